"""The class at a glance, and the jobs that are done to all of it: grading, exporting and releasing."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

from flask import abort, jsonify, request, url_for
from werkzeug.wrappers import Response

from grader.assignment.links import Links
from grader.files.errors import InputError, count, listed
from grader.gradebook.override_rows import follow_rows
from grader.gradebook.override_table import OverrideRow
from grader.gradebook.overrides import NOBODY, Overrides, short_name
from grader.gradebook.saved_work import Activity, SavedWork
from grader.jobs.deciding import Edit
from grader.jobs.export import export
from grader.jobs.grade import Graded, grade
from grader.jobs.progress import Progress
from grader.jobs.refresh import fresh_results, is_stale
from grader.jobs.release import hide_feedback, release
from grader.web.instructor.background import Work
from grader.web.instructor.notices import Notice
from grader.web.instructor.site import Dropped, Site

_TARGETS = {
    "xlsx": "A spreadsheet",
    "canvas": "Canvas",
    "moodle": "Moodle",
    "blackboard": "Blackboard",
    "brightspace": "Brightspace",
}
_STATUSES = {"needs_review": "held", "not_issued": "no sheet", "missing": "nothing marked"}
_QUIZ_VARIANTS = 20


class _Row(NamedTuple):
    """`online` is how far they have come on the students' web page, and `since` is when."""

    id: str
    name: str
    status: str
    score: str
    online: str
    since: str
    extension: str
    questions: int


def about_grading(graded: Graded | None) -> Notice:
    if not graded:
        return Notice()
    statuses = ", ".join(f"{number} {_STATUSES.get(status, status)}" for status, number in graded.statuses.items())
    lines = [*graded.notes, f"Graded {count(len(graded.scores), 'student')}: {statuses}."]
    if graded.changes:
        lines.append(f"Marks changed for {listed([change.student for change in graded.changes])}.")
    if graded.similar:
        lines.append(f"{count(graded.similar, 'student')} may have another's answers. See the report.")
    return Notice(lines, graded.warnings)


def regrade(site: Site, progress: Progress) -> Notice:
    """The same files as last time, if those were marked with --only."""
    with site.folder.locked():
        return about_grading(fresh_results(site.folder, progress).regraded)


def _held(students: list[str], meanwhile: str) -> list[str]:
    return [f"Held for review, {meanwhile}: {listed(students, 30)}."] if students else []


class ClassPages:
    def __init__(self, site: Site) -> None:
        self._site, self._workspace, self._folder = site, site.workspace, site.folder

    def home(self) -> Response:
        return self._site.go("class_list" if self._workspace.is_issued else "setup")

    def class_list(self, error: str = "") -> str:
        rows, shown = list(self._rows()), request.args.get("show", "")
        return self._site.render(
            "class.html",
            "Class",
            error,
            rows=[row for row in rows if shown in ("", row.status, row.online)],
            tallies=Counter(word for row in rows for word in (row.status, row.online) if word),
            shown=shown,
            everyone=len(rows),
            is_stale=bool(self._workspace.results) and is_stale(self._workspace.assignment),
            is_released=self._is_released(),
            targets=_TARGETS,
            struck=[(row.id, short_name(row.cells["source"])) for row in self._struck()],
        )

    def _rows(self) -> Iterator[_Row]:
        assignment, results, activity = self._workspace.assignment, self._workspace.results, self._activity()
        questions = Counter(each.row.student for each in self._workspace.open_questions)
        overrides, write = self._extensions(), assignment.settings.policy.write
        for student in assignment.roster.students:
            has_a_sheet, result = student.id in assignment.record.students, results.get(student.id)
            status = result.status if result else "missing" if has_a_sheet else "not_issued"
            own = activity.get(assignment.seed(student.id), Activity()) if has_a_sheet else Activity()
            steps = (("handed in", own.handed_in), ("drafted", own.drafted), ("opened", own.opened))
            online, since = next(((word, write(time)) for word, time in steps if time), ("", ""))
            extension = overrides.of(student.id).extension
            yield _Row(
                id=student.id,
                name=student.name,
                status=_STATUSES.get(status, status),
                score=f"{result.score:g} / {result.max_score:g}" if result and result.score is not None else "",
                online=online,
                since=since,
                extension=write(extension) if extension else "",
                questions=questions[student.id],
            )

    def _struck(self) -> list[OverrideRow]:
        return [row for row in self._workspace.decisions() if row.cells["student"] == NOBODY]

    def bring_back(self) -> Response:
        with self._folder.overrides_locked():
            edit = Edit(removed=[row for row in self._struck() if row.id == request.form["remove"]])
            return self._site.go("class_list", self._site.keep(edit, url_for("class_list")))

    def _extensions(self) -> Overrides:
        rows = [row for row in self._workspace.decisions() if row.cells["extension"]]
        return follow_rows(self._workspace.assignment, self._workspace.index, rows)

    def _activity(self) -> dict[str, Activity]:
        if not self._folder.database.exists():
            return {}
        with closing(SavedWork(self._folder.database)) as saved:
            return saved.activity()

    def _is_released(self) -> bool:
        if not self._folder.database.exists():
            return False
        with closing(Links(self._folder.database)) as links:
            return bool(links.setting("released"))

    def grade(self) -> Response | tuple[str, int]:
        dropped = Dropped(request.files.getlist("files"))

        def work(progress: Progress) -> Notice:
            try:
                return about_grading(grade(self._folder.root, dropped.paths, progress=progress))
            except InputError as error:
                again = "\nDrop the files again once that is mended." if dropped.paths else ""
                raise InputError(str(error).partition("\nNothing was kept.")[0] + again) from None
            finally:
                dropped.discard()

        return self._start("Grading", work, dropped)

    def export(self) -> Response | tuple[str, int]:
        form, dropped = request.form, Dropped(request.files.getlist("template"))
        target, column, most = form.get("target", ""), form.get("column", "").strip(), form.get("max", "").strip()
        may_replace = "replace" in form

        def work(progress: Progress) -> Notice:
            try:
                template, maximum = next(iter(dropped.paths), None), _maximum(most)
                root = self._folder.root
                done = export(
                    root, target, template, column or None, maximum, _QUIZ_VARIANTS, progress, replace=may_replace
                )
            finally:
                dropped.discard()
            graded = about_grading(done.regraded)
            warnings = [*graded.warnings, *_held(done.held, "and so without a mark"), *done.warnings]
            return Notice([*graded.lines, "Exported.", *done.notes], warnings, [path.name for path in done.files])

        return self._start("Exporting", work, dropped) if target in _TARGETS else abort(400)

    def release(self) -> Response | tuple[str, int]:
        if "hide" in request.form:
            hide_feedback(self._folder.root)
            return self._site.go("class_list", Notice(["The feedback is hidden."]))

        def work(progress: Progress) -> Notice:
            fresh = release(self._folder.root, progress)
            graded = about_grading(fresh.regraded)
            warnings = [*graded.warnings, *_held(fresh.held, "and so shown no score"), *fresh.warnings]
            return Notice([*graded.lines, "The feedback is released on the students' web page."], warnings)

        return self._start("Releasing", work)

    def _start(self, doing: str, work: Work, dropped: Dropped | None = None) -> Response | tuple[str, int]:
        try:
            return self._site.start(doing, url_for("class_list"), work)
        except InputError as error:
            if dropped:
                dropped.discard()
            return self.class_list(str(error)), 409

    def job(self, number: int) -> Response | str:
        job = self._site.background.jobs[number] if number < len(self._site.background.jobs) else abort(404)
        if "state" in request.args:
            return jsonify(doing=job.doing, done=job.done, total=job.total, has_ended=bool(job.notice))
        if job.notice:
            return self._site.go_to(job.then, job.notice)
        return self._site.render("job.html", "Working", job=job)


def _maximum(text: str) -> float | None:
    try:
        maximum = float(text.replace(",", ".")) if text else None
    except ValueError:
        maximum = math.nan
    if maximum is not None and not 0 < maximum <= 1e6:
        raise InputError(f"“{text}” cannot be the maximum. Give a number above 0, or leave it empty.")
    return maximum
