"""Review: one question at a time, beside the student's page. A decision is kept at once, and marked at the next run."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from flask import abort, request, url_for
from werkzeug.wrappers import Response

from grader.files.errors import InputError
from grader.gradebook.name_index import NameIndex
from grader.gradebook.open_questions import Question
from grader.gradebook.override_table import OverrideRow
from grader.gradebook.overrides import is_about_a_mark
from grader.gradebook.paper_rows import HANDWRITTEN, NO_GREYS, is_about_a_page
from grader.gradebook.review import Review
from grader.intake.reader import digest_of
from grader.jobs.deciding import Edit, moving, scores_for, without_its_score
from grader.jobs.progress import Progress
from grader.jobs.showing import Shown, show
from grader.reports.notation import HTML
from grader.reports.views import problem_view
from grader.web.instructor.candidates import candidates, values_in
from grader.web.instructor.class_pages import regrade
from grader.web.instructor.decision_forms import described, owner_row, parts_of, reply_to
from grader.web.instructor.notices import Notice
from grader.web.instructor.site import Site

_MOST_FILES, _MOST_ALIKE = 8, 200


def files_of(source: str) -> list[str]:
    """A source lists several files. Each starts with the folder's name, unless the mark is part of a file's own."""
    first, *others = source.split("; submissions/")
    return [first, *(f"submissions/{each}" for each in others)] if source else []


class ReviewPages:
    def __init__(self, site: Site) -> None:
        self._site, self._workspace = site, site.workspace

    def review(self) -> str:
        waiting = self._workspace.open_questions
        if question := self._workspace.asked.get(request.args.get("q", "")) or next(iter(waiting), None):
            return self._page(question)
        is_behind = bool(self._workspace.results) and self._workspace.is_behind
        return self._site.render("reviewed.html", "Review", is_behind=is_behind)

    def _page(self, question: Question, error: str = "") -> str:
        workspace, row = self._workspace, question.row
        assignment, waiting = workspace.assignment, workspace.open_questions
        parts, result = parts_of(assignment, row.student), workspace.results.get(row.student)
        own, rules = parts.get(row.label) if row.part else None, assignment.settings.rules
        numbers = [value.number for value in values_in(row, own.part.measure)] if own else []
        files, scores = self._files(row, numbers), self._scores(row)
        return self._site.render(
            "review.html",
            "Review",
            error,
            question=question,
            student=workspace.index.by_id.get(row.student) if parts else None,
            students=assignment.students,
            own=own,
            view=own and next(each for each in problem_view(own.assigned, HTML).parts if each.label == row.label),
            candidates=candidates(row, own.part.measure, rules.decimal) if own else [],
            parts=parts if self._may_be_read(row) else {},
            read={part.label: part.given for part in result.parts} if result else {},
            files=files,
            own_files=files_of(row.source),
            is_cropped=row.cause == HANDWRITTEN and row.label in files[0].boxes,
            alike=self._alike(question),
            earlier=list(dict.fromkeys(described(each, assignment) for each in (*scores, *workspace.replies.to(row)))),
            has_a_mark=bool(scores) and is_about_a_mark(row.cause),
            is_about_a_gap=_is_about_a_gap(row),
            with_gaps=[]
            if row.student
            else [each.row.student for each in workspace.questions if _is_about_a_gap(each.row)],
            suggested=_suggested_owner(row, workspace.index),
            seen=self._seen(row),
            comments=list(dict.fromkeys(filter(None, (each.cells["comment"] for each in workspace.decisions())))),
            groups=_groups(waiting),
            neighbours=(self._beside(question, -1), self._beside(question, 1)),
        )

    def _files(self, row: Review, numbers: Sequence[str]) -> list[Shown]:
        """The question's own, and any other of the student's that it speaks of."""
        result, sources = self._workspace.results.get(row.student), files_of(row.source)
        others = (
            [file for each in (result.source, *result.other_submissions) for file in files_of(each)] if result else []
        )
        sources += [file for file in others if not sources or f"{file}." in f"{row.cause}.".replace(",", ".")]
        shown = list(dict.fromkeys(sources))[:_MOST_FILES]
        return [show(self._workspace.assignment, source, numbers, row.label) for source in shown]

    def _may_be_read(self, row: Review) -> bool:
        """A reading of a file that was passed over would not count."""
        result = self._workspace.results.get(row.student)
        passed_over = {file for each in result.other_submissions for file in files_of(each)} if result else set()
        is_about_its_content = not (is_about_a_page(row) or is_about_a_mark(row.cause) or "`submitted`" in row.cause)
        return bool(row.source) and passed_over.isdisjoint(files_of(row.source)) and is_about_its_content

    def _alike(self, question: Question) -> list[Question]:
        """Handwriting must be looked at, one box after another, and so must a file."""
        if not (question.row.part and (question.row.given or question.row.cause == NO_GREYS)):
            return []
        others = (each for each in self._workspace.open_questions if each.row.part == question.row.part)
        return [each for each in others if each.id != question.id and each.kind == question.kind][:_MOST_ALIKE]

    def _seen(self, row: Review) -> str:
        return digest_of(repr(sorted(each.id for each in self._workspace.replies.to(row))))

    def _beside(self, question: Question, step: int) -> str:
        """The id of the next open question in that direction, going round."""
        order, waiting = self._workspace.questions, {each.id for each in self._workspace.open_questions}
        at = next((at for at, each in enumerate(order) if each.id == question.id), -1)
        further = (order[(at + step * far) % len(order)].id for far in range(1, len(order) + 1))
        return next((each for each in further if each in waiting and each != question.id), "")

    def decide(self) -> Response | tuple[str, int]:
        question = self._workspace.asked.get(request.form["q"]) or abort(404)
        try:
            with self._site.folder.overrides_locked():
                edit = self._edit(question)
                self._refuse_if_overtaken(question.row, edit.added)
                notice = self._site.keep(edit, url_for("review", q=question.id))
        except InputError as error:
            return self._page(question, str(error)), 400
        is_still_open = question in self._workspace.open_questions
        if following := question.id if is_still_open else self._beside(question, 1):
            return self._site.go("review", notice, q=following)
        return self._finish(notice)

    def _scores(self, row: Review) -> list[OverrideRow]:
        return scores_for(row, self._workspace.decisions(), self._workspace.index)

    def _edit(self, question: Question) -> Edit:
        form, workspace = request.form, self._workspace
        if "drop" in form:
            scores = self._scores(question.row)
            return Edit([rest for each in scores for rest in without_its_score(each)], scores)
        if form.get("action") in ("owner", "strike"):
            return moving(owner_row(form, workspace.assignment, workspace.index), workspace.decisions())
        return Edit(self._replies(question))

    def _replies(self, question: Question) -> list[OverrideRow]:
        form, assignment = request.form, self._workspace.assignment
        rows = reply_to(question.row, form, assignment)
        if not (chosen := form.getlist("alike")):
            return rows
        if (form.get("reading", "").strip() or "candidate" in form) and not form.get("action"):
            raise InputError("A reading is for one student, as each has their own numbers. Untick the like cases.")
        alike = (each for each in self._alike(question) if each.id in chosen)
        return rows + [row for each in alike for row in reply_to(each.row, form, assignment)]

    def _refuse_if_overtaken(self, row: Review, rows: Sequence[OverrideRow]) -> None:
        """The same decision twice, as from a key that is held down, is no clash."""
        is_the_same = {each.id for each in rows} & {each.id for each in self._workspace.replies.to(row)}
        if request.form.get("seen", self._seen(row)) != self._seen(row) and not is_the_same:
            raise InputError("Nothing was saved, as this was decided elsewhere meanwhile. Save again to replace that.")

    def _finish(self, last: Notice) -> Response:
        """The last decision can still be undone after the run."""

        def work(progress: Progress) -> Notice:
            graded = regrade(self._site, progress)
            return last._replace(lines=[*last.lines, *graded.lines], warnings=graded.warnings)

        if self._site.background.is_busy:
            return self._site.go("review", last)
        return self._site.start("Grading", url_for("review"), work)

    def regrade(self) -> Response:
        then = url_for("student", id=request.args["id"]) if "id" in request.args else url_for("review")
        return self._site.start("Grading", then, partial(regrade, self._site))

    def undo(self) -> Response:
        notice = self._site.notices.get(request.form["said"])
        if not (notice and notice.edit):
            raise InputError("That can no longer be undone from here. Remove it on the student's page.")
        with self._site.folder.overrides_locked():
            if not {row.id for row in notice.edit.added} <= {row.id for row in self._workspace.decisions()}:
                raise InputError("Nothing was undone, as that has been changed since. See the student's page.")
            done = self._site.keep(notice.edit.reverse, "")
        before = self._site.notices.get(notice.before) or Notice()
        earlier = [f"Before that: {line}" for line in before.lines[:1] if before.edit]
        return self._site.go_to(
            notice.back, before._replace(lines=[" ".join(["Undone.", *done.lines]), *earlier], warnings=(), files=())
        )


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
