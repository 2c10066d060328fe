"""One student: their work beside their feedback, and whatever the instructor decides for them alone."""

from collections.abc import Iterator, Mapping

from flask import abort, request, url_for
from werkzeug.wrappers import Response

from grader.assignment.roster import Student
from grader.files.errors import InputError
from grader.gradebook.override_table import OverrideRow
from grader.gradebook.overrides import short_name
from grader.jobs.deciding import Edit, moving, new_row, only_names_an_owner, rows_of
from grader.jobs.progress import Progress
from grader.jobs.rename import rename
from grader.jobs.showing import show
from grader.web.instructor.class_pages import about_grading
from grader.web.instructor.decision_forms import described, owner_row, parts_of, typed_readings
from grader.web.instructor.notices import Notice
from grader.web.instructor.question_view import files_of
from grader.web.instructor.site import Site

_MOST_FILES = 30


class StudentPages:
    def __init__(self, site: Site) -> None:
        self._site, self._workspace = site, site.workspace

    def _student(self) -> Student:
        student = self._workspace.index.by_id.get(request.args.get("id", ""))
        if not (student and student.id in self._workspace.assignment.record.students):
            abort(
                404, "No student with this id has a sheet. The id may have changed, or the sheet is yet to be issued."
            )
        return student

    def student(self, error: str = "") -> str:
        workspace, student = self._workspace, self._student()
        assignment, result = workspace.assignment, workspace.results.get(student.id)
        questions = [each for each in workspace.open_questions if each.row.student == student.id]
        rows = rows_of(student.id, workspace.decisions(), workspace.index)
        feedback = assignment.feedback(student.id, ".html")
        sources = self._sources(student.id)
        return self._site.render(
            "student.html",
            student.name,
            error,
            student=student,
            students=assignment.students,
            result=result,
            is_behind=bool(result) and workspace.is_behind,
            parts=parts_of(assignment, student.id),
            marks={part.label: part for part in result.parts} if result else {},
            files=[show(assignment, source) for source in sources[:_MOST_FILES]],
            feedback=feedback.as_posix() if (self._site.folder.results / feedback).exists() else "",
            questions=questions,
            decisions=[(row.id, described(row, assignment)) for row in rows],
            comments=workspace.comments,
            last_file=self._counted(student.id).rpartition("; ")[2],
            has_a_due_date=bool(assignment.settings.policy.due),
        )

    def _sources(self, student: str) -> list[str]:
        """Those that count come first. A file that could not be read is only named by its question."""
        result = self._workspace.results.get(student)
        sources = [result.source, *result.other_submissions] if result else []
        sources += [each.row.source for each in self._workspace.questions if each.row.student == student]
        owners = {short_name(row.cells["source"]): row.cells["student"] for row in self._moves()}
        sources += [f"submissions/{file}" for file, owner in owners.items() if owner == student]
        files = dict.fromkeys(file for each in sources for file in files_of(each) if file != "overrides.csv")
        return [file for file in files if owners.get(short_name(file), student) == student]

    def _moves(self) -> list[OverrideRow]:
        """The results may not have them yet."""
        return list(filter(only_names_an_owner, self._workspace.decisions())) if self._workspace.is_behind else []

    def decide(self) -> Response | tuple[str, int]:
        student = self._student().id
        try:
            with self._site.folder.overrides_locked():
                notice = self._site.keep(self._edit(student, request.form), url_for("student", id=student))
        except InputError as error:
            return self.student(str(error)), 400
        return self._site.go("student", notice, id=student)

    def _edit(self, student: str, form: Mapping[str, str]) -> Edit:
        workspace = self._workspace
        if "remove" in form:
            return Edit(removed=[row for row in workspace.decisions() if row.id == form["remove"]])
        if form.get("action") in ("owner", "strike"):
            return moving(owner_row(form, workspace.assignment, workspace.index), workspace.decisions())
        rows = [*self._about_parts(student, form), *self._about_the_whole(student, form)]
        if not rows:
            raise InputError("Nothing was typed, so nothing was saved.")
        return Edit(rows)

    def _about_parts(self, student: str, form: Mapping[str, str]) -> Iterator[OverrideRow]:
        """A reading is of the file whose answer counts. Where there is none, it is of the last work that came."""
        assignment, result = self._workspace.assignment, self._workspace.results.get(student)
        marks = {part.label: part for part in result.parts} if result else {}
        sources = {label: part.file for label, part in marks.items() if part.given and part.file != "overrides.csv"}
        asked = (each.row for each in self._workspace.questions if each.row.student == student and each.row.part)
        yield from typed_readings(student, form, sources | {row.label: row.source for row in asked}, assignment)
        # A score names its file, so that it is asked about if that goes. A blank part bears no late file's penalty.
        whole = "" if not result or result.late_penalty else self._counted(student)
        for label, own in parts_of(assignment, student).items():
            cells = {name: form.get(f"{name}-{label}", "").strip() for name in ("score", "comment")}
            if any(cells.values()):
                source = sources.get(label, whole) if cells["score"] else ""
                yield new_row({"student": student, **own.names, **cells, "source": source})

    def _counted(self, student: str) -> str:
        result, own = self._workspace.results.get(student), self._sources(student)
        return "; ".join(file for file in files_of(result.source) if file in own) if result else ""

    def _about_the_whole(self, student: str, form: Mapping[str, str]) -> Iterator[OverrideRow]:
        """A row for each thing, so that each can be taken back alone."""
        typed = {name: form.get(name, "").strip() for name in ("score", "comment", "extension", "excused", "submitted")}
        counted = self._counted(student)
        last = form.get("timed") or counted.rpartition("; ")[2]
        rows = (
            {"score": typed["score"], "comment": typed["comment"], "source": typed["score"] and counted},
            {"extension": typed["extension"]},
            {"excused": typed["excused"]},
            {"submitted": typed["submitted"], "source": typed["submitted"] and last},
        )
        return (new_row({"student": student, **cells}) for cells in rows if any(cells.values()))

    def rename(self) -> Response | tuple[str, int]:
        old, new = self._student().id, request.form.get("new", "").strip()

        def work(progress: Progress) -> Notice:
            renamed = rename(self._site.folder.root, old, new, progress)
            graded = about_grading(renamed.regraded)
            line = f"{old} is now {renamed.new}, with the same numbers, link, work and decisions."
            return Notice([line, *graded.lines], [*renamed.warnings, *graded.warnings])

        return (
            self._site.start("Renaming", url_for("class_list"), work)
            if new
            else (self.student("Type the new id."), 400)
        )
