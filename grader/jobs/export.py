"""Exporting: files for an LMS, written to export/."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.assignment.roster import read_roster
from grader.assignment.settings import load_settings
from grader.bank.draw import draw
from grader.files import atomic
from grader.files.errors import listed
from grader.files.spreadsheet import Cell, to_xlsx
from grader.gradebook.arrivals import load_arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import total
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.results import Stored
from grader.jobs.grade import Graded
from grader.jobs.lms_template import keep_template, newest_template
from grader.jobs.progress import Progress, quietly
from grader.jobs.refresh import fresh_results
from grader.lms import blackboard, brightspace, canvas, gradescope, moodle, moodle_xml
from grader.lms.class_lists import news_in
from grader.lms.sent_marks import load_sent_marks, save_sent_marks
from grader.lms.upload import Upload, scaled
from grader.reports.notation import HTML
from grader.reports.views import problem_view, unassigned


@dataclass(frozen=True)
class Exported:
    """`held` has the ids of those who wait for a person. `regraded` is set if the results were stale."""

    files: list[Path]
    notes: list[str]
    held: list[str] = field(default_factory=list)
    regraded: Graded | None = None
    warnings: list[str] = field(default_factory=list)


def export(
    directory: Path,
    target: str,
    template: Path | None,
    column: str | None,
    maximum: float | None,
    variants: int,
    progress: Progress = quietly,
    *,
    replace: bool = False,
) -> Exported:
    """`template` is the LMS's own download, if the roster is not. With `replace`, marks changed there are not left."""
    folder = Folder(directory)
    with folder.locked():
        if target == "moodle-xml":
            return Exported(*_quiz(open_assignment(folder), variants))
        if target == "gradescope":
            return Exported(*_autograder(open_assignment(folder), maximum))
        code_page = load_settings(folder).spec.encoding
        download = read_roster(template, code_page) if template else None
        fresh = fresh_results(folder, progress)
        assignment, index = fresh.assignment, NameIndex(fresh.assignment.roster.students)
        table, notes = (download, []) if download else newest_template(assignment, target)
        personal = load_overrides(assignment, index).personal
        upload = Upload(
            title=assignment.settings.spec.title,
            results=fresh.results,
            index=index,
            template=table,
            column=column,
            maximum=maximum,
            folder=folder.root.resolve().name,
            notes=notes,
            not_excused={student for student, own in personal.items() if own.excused is False},
            sent=load_sent_marks(folder.sent_marks(target), may_replace=replace),
            is_fresh=bool(template),
        )
        contents = _marks(target, upload, assignment)
        if upload.sent.seen:
            save_sent_marks(folder.sent_marks(target), upload.sent)
        files = _written(folder, contents)
        if template:
            keep_template(assignment, target, template)
        warnings = (
            fresh.warnings
            + upload.sent.warnings()
            + _about_lost_zeros(upload, assignment)
            + _about_a_newer_worksheet(upload, folder)
        )
    return Exported(files, upload.notes, fresh.held, fresh.regraded, warnings)


def _about_lost_zeros(upload: Upload, assignment: Assignment) -> list[str]:
    """A spreadsheet drops them when it saves the table, and the LMS then knows no such student."""
    seeds = (sheet.holder.seed for sheet in assignment.record.students.values())
    padded = {seed.lstrip("0"): seed for seed in seeds if seed.startswith("0")}
    if not (upload.sent.seen and (short := [row.id for row in upload.template.students if row.id in padded])):
        return []
    return [
        f"{upload.template.path.name} has {listed(short)} without the leading zeros of their sheets. If the LMS "
        "has them, it will not match these rows. Pass a fresh download with --template."
    ]


def _about_a_newer_worksheet(upload: Upload, folder: Folder) -> list[str]:
    table = upload.template.table
    if not (moodle.is_worksheet(table) and (news := news_in(table, upload.index, load_arrivals(folder.arrivals)))):
        return []
    return [
        f"{upload.template.path.name} has times or extensions that have not been graded, for {listed(news)}. "
        "Pass it to `grader grade` with a new download, and export again."
    ]


def _written(folder: Folder, files: dict[str, bytes]) -> list[Path]:
    for name, content in files.items():
        atomic.write(folder.export / name, content)
    return [folder.export / name for name in files]


def _quiz(assignment: Assignment, variants: int) -> tuple[list[Path], list[str]]:
    quiz = moodle_xml.quiz(assignment.settings.spec.title, _questions(assignment, variants))
    notes = ["Moodle checks only the number, in the unit shown, and gives no follow-through marks."]
    if any(not terms.points for problem in assignment.terms.values() for terms in problem.values()):
        notes.append("A part worth 0 points has no box, and a problem worth 0 points is left out.")
    return _written(assignment.folder, {"moodle-questions.xml": quiz}), notes


def _autograder(assignment: Assignment, maximum: float | None) -> tuple[list[Path], list[str]]:
    points = maximum or max((assignment.points(student.id) for student in assignment.students), default=0)
    notes = [
        "This zip holds the key and the roster. Give it to Gradescope only.",
        f"It marks out of {points:g}. Set the autograder's points to that, or give them with --max.",
    ]
    return _written(assignment.folder, {"autograder.zip": gradescope.autograder(assignment, maximum)}), notes


def _marks(target: str, upload: Upload, assignment: Assignment) -> dict[str, bytes]:
    if target == "xlsx":
        return {
            "grades.xlsx": _workbook(list(upload.results.values()), list(assignment.record.problems), upload.maximum)
        }
    if target == "moodle":
        return moodle.export(
            upload, {student: _feedback_files(assignment, student) for student in assignment.record.students}
        )
    return {"canvas": canvas.export, "blackboard": blackboard.export, "brightspace": brightspace.export}[target](upload)


def _feedback_files(assignment: Assignment, student: str) -> list[Path]:
    paths = (assignment.folder.results / assignment.feedback(student, suffix) for suffix in (".html", ".pdf"))
    return [path for path in paths if path.exists()]


def _workbook(results: list[Stored], problems: list[str], maximum: float | None) -> bytes:
    marks: list[list[Cell]] = [["id", "name", "score", "max_score", "status", *problems]]
    parts: list[list[Cell]] = [["id", "problem", "part", "label", "given", "verdict", "score", "max_score"]]
    for result in results:
        scores = [[part.score for part in result.parts if part.problem == problem] for problem in problems]
        score = scaled(result, maximum) if maximum and result.score is not None else result.score
        by_problem = [total(each) if each else None for each in scores]
        marks.append([result.id, result.name, score, maximum or result.max_score, result.status, *by_problem])
        parts += [[result.id, *part[:7]] for part in result.parts]
    return to_xlsx({"Gradebook": marks, "Parts": parts})


def _questions(assignment: Assignment, variants: int) -> Iterator[moodle_xml.Question]:
    for name, frozen in assignment.record.problems.items():
        for number in range(variants if any(part.points for part in frozen.parts.values()) else 0):
            # No student's id holds a line break, so these variants are nobody's.
            variant = draw(frozen.problem, assignment.record.key, f"pool\n{number}")
            assigned = unassigned(variant)._replace(terms=assignment.terms[name])
            view = problem_view(assigned, HTML)
            statement = "".join(f"<p>{paragraph}</p>" for paragraph in view.statement)
            image = ("figure.svg", view.figure.encode()) if view.figure else None
            yield moodle_xml.Question(assigned, statement, [str(part.ask) for part in view.parts], image)
