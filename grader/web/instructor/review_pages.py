"""Review: one question at a time, beside the student's page. A decision is kept at once, and marked at the next run."""

from collections.abc import Sequence
from functools import partial

from flask import abort, request, url_for
from werkzeug.wrappers import Response

from grader.files.errors import InputError
from grader.gradebook.open_questions import Question
from grader.gradebook.override_table import OverrideRow
from grader.jobs.deciding import Edit, moving, without_its_score
from grader.jobs.progress import Progress
from grader.web.instructor.class_pages import regrade
from grader.web.instructor.decision_forms import owner_row, reply_to
from grader.web.instructor.notices import Notice
from grader.web.instructor.question_view import QuestionView
from grader.web.instructor.site import Site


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
        return self._site.render("review.html", "Review", error, **QuestionView(self._workspace, question).values())

    def decide(self) -> Response | tuple[str, int]:
        question = self._workspace.asked.get(request.form["q"]) or abort(404)
        try:
            with self._site.folder.overrides_locked():
                edit = self._edit(question)
                self._refuse_if_overtaken(question, edit.added)
                notice = self._site.keep(edit, url_for("review", q=question.id))
        except InputError as error:
            return self._page(question, str(error)), 400
        is_still_open = question in self._workspace.open_questions
        if following := question.id if is_still_open else QuestionView(self._workspace, question).beside(1):
            return self._site.go("review", notice, q=following)
        return self._finish(notice)

    def _edit(self, question: Question) -> Edit:
        form, workspace = request.form, self._workspace
        if "drop" in form:
            scores = QuestionView(workspace, question).scores()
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
        alike = (each for each in QuestionView(self._workspace, question).alike() if each.id in chosen)
        return rows + [row for each in alike for row in reply_to(each.row, form, assignment)]

    def _refuse_if_overtaken(self, question: Question, rows: Sequence[OverrideRow]) -> None:
        """The same decision twice, as from a key that is held down, is no clash."""
        is_the_same = {each.id for each in rows} & {each.id for each in self._workspace.replies.to(question.row)}
        seen = QuestionView(self._workspace, question).seen()
        if request.form.get("seen", seen) != seen and not is_the_same:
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
