"""What the review page shows of one question: the work, the candidates, like cases and earlier decisions."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from grader.gradebook.name_index import NameIndex
from grader.gradebook.open_questions import Question
from grader.gradebook.override_table import OverrideRow
from grader.gradebook.overrides import is_about_a_mark
from grader.gradebook.paper_rows import HANDWRITTEN, NO_GREYS, is_about_a_page
from grader.gradebook.review import Review
from grader.intake.reader import digest_of
from grader.jobs.deciding import scores_for
from grader.jobs.showing import Shown, show
from grader.reports.notation import HTML
from grader.reports.views import problem_view
from grader.web.instructor.candidates import candidates, values_in
from grader.web.instructor.decision_forms import described, parts_of
from grader.web.instructor.workspace import Workspace

_MOST_FILES, _MOST_ALIKE = 8, 200


def files_of(source: str) -> list[str]:
    """A source lists several files. Each starts with the folder's name, unless the mark is part of a file's own."""
    first, *others = source.split("; submissions/")
    return [first, *(f"submissions/{each}" for each in others)] if source else []


@dataclass(frozen=True)
class QuestionView:
    workspace: Workspace
    question: Question

    def values(self) -> dict[str, Any]:
        """For the template."""
        workspace, row = self.workspace, self.question.row
        assignment, scores = workspace.assignment, self.scores()
        parts, result = parts_of(assignment, row.student), workspace.results.get(row.student)
        own = parts.get(row.label) if row.part else None
        files = self._files([value.number for value in values_in(row, own.part.measure)] if own else [])
        earlier = (described(each, assignment) for each in (*scores, *workspace.replies.to(row)))
        with_gaps = [each.row.student for each in workspace.questions if _is_about_a_gap(each.row)]
        return {
            "question": self.question,
            "student": workspace.index.by_id.get(row.student) if parts else None,
            "students": assignment.students,
            "own": own,
            "view": own and next(each for each in problem_view(own.assigned, HTML).parts if each.label == row.label),
            "candidates": candidates(row, own.part.measure, assignment.settings.rules.decimal) if own else [],
            "parts": parts if self._may_be_read() else {},
            "read": {part.label: part.given for part in result.parts} if result else {},
            "files": files,
            "own_files": files_of(row.source),
            "is_cropped": row.cause == HANDWRITTEN and row.label in files[0].boxes,
            "alike": self.alike(),
            "earlier": list(dict.fromkeys(earlier)),
            "has_a_mark": bool(scores) and is_about_a_mark(row.cause),
            "is_about_a_gap": _is_about_a_gap(row),
            "with_gaps": [] if row.student else with_gaps,
            "suggested": _suggested_owner(row, workspace.index),
            "seen": self.seen(),
            "comments": workspace.comments,
            "groups": _groups(workspace.open_questions),
            "neighbours": (self.beside(-1), self.beside(1)),
        }

    def scores(self) -> list[OverrideRow]:
        return scores_for(self.question.row, self.workspace.decisions(), self.workspace.index)

    def alike(self) -> list[Question]:
        """Handwriting must be looked at, one box after another, and so must a file."""
        own, row = self.question, self.question.row
        if not (row.part and (row.given or row.cause == NO_GREYS)):
            return []
        others = (each for each in self.workspace.open_questions if each.row.part == row.part)
        return [each for each in others if each.id != own.id and each.kind == own.kind][:_MOST_ALIKE]

    def seen(self) -> str:
        """It changes when the question is decided, in whichever tab."""
        return digest_of(repr(sorted(each.id for each in self.workspace.replies.to(self.question.row))))

    def beside(self, step: int) -> str:
        """The id of the next open question in that direction, going round."""
        order, waiting = self.workspace.questions, {each.id for each in self.workspace.open_questions}
        at = next((at for at, each in enumerate(order) if each.id == self.question.id), -1)
        further = (order[(at + step * far) % len(order)].id for far in range(1, len(order) + 1))
        return next((each for each in further if each in waiting and each != self.question.id), "")

    def _files(self, numbers: Sequence[str]) -> list[Shown]:
        """The question's own, and any other of the student's that it speaks of."""
        row = self.question.row
        result, sources = self.workspace.results.get(row.student), files_of(row.source)
        others = [result.source, *result.other_submissions] if result else []
        cause = f"{row.cause}.".replace(",", ".")
        sources += [file for each in others for file in files_of(each) if not row.source or f"{file}." in cause]
        shown = list(dict.fromkeys(sources))[:_MOST_FILES]
        return [show(self.workspace.assignment, source, numbers, row.label) for source in shown]

    def _may_be_read(self) -> bool:
        """A reading of a file that was passed over would not count."""
        row = self.question.row
        result = self.workspace.results.get(row.student)
        passed_over = {file for each in result.other_submissions for file in files_of(each)} if result else set()
        is_about_its_content = not (is_about_a_page(row) or is_about_a_mark(row.cause) or "`submitted`" in row.cause)
        return bool(row.source) and passed_over.isdisjoint(files_of(row.source)) and is_about_its_content


def _is_about_a_gap(row: Review) -> bool:
    return is_about_a_page(row) and "is missing" in row.cause


def _suggested_owner(row: Review, index: NameIndex) -> str:
    found = re.search(r"It has the numbers of (.+?)'s sheet", row.cause)
    student = index.by_id.get(found[1]) if found and not row.student else None
    return f"{student.id} · {student.name}" if student else ""


def _groups(waiting: Sequence[Question]) -> list[tuple[str, int, str]]:
    """Each part's label, how many questions it has, and the first one's id."""
    labels = [each.row.label if each.row.part else "Files" for each in waiting]
    firsts = dict(reversed(list(zip(labels, waiting, strict=True))))
    return [(label, number, firsts[label].id) for label, number in Counter(labels).items()]
