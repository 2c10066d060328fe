"""Exporting: files for an LMS, written to export/."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.assignment.roster import read_roster
from grader.bank.draw import draw
from grader.files import atomic
from grader.files.spreadsheet import Cell, to_xlsx
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import total
from grader.gradebook.results import Stored, load_results
from grader.lms import blackboard, brightspace, canvas, gradescope, moodle, moodle_xml
from grader.lms.upload import Upload, scaled
from grader.reports.notation import HTML
from grader.reports.views import problem_view, unassigned


@dataclass(frozen=True)
class Exported:
    files: list[Path]
    notes: list[str]


def export(
    directory: Path,
    target: str,
    template: Path | None,
    column: str | None,
    maximum: float | None,
    variants: int,
) -> Exported:
    """`template` is the LMS's own download, if the roster is not."""
    folder = Folder(directory)
    with folder.locked():
        assignment = open_assignment(folder)
        title = assignment.settings.spec.title
        if target == "moodle-xml":
            files = {"moodle-questions.xml": moodle_xml.quiz(title, _questions(assignment, variants))}
            notes = ["Moodle checks only the number, in the unit shown, and gives no follow-through marks."]
        elif target == "gradescope":
            files = {"autograder.zip": gradescope.autograder(assignment)}
            notes = ["This zip holds the key and the roster. Give it to Gradescope only."]
        else:
            roster = read_roster(template, assignment.settings.spec.encoding) if template else assignment.roster
            results = load_results(folder.results)
            upload = Upload(title, results, NameIndex(assignment.roster.students), roster, column, maximum)
            files, notes = _marks(target, upload, assignment), upload.notes
        for name, content in files.items():
            atomic.write(folder.export / name, content)
    return Exported([folder.export / name for name in files], notes)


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
        for number in range(variants):
            # No student's id holds a line break, so these variants are nobody's.
            variant = draw(frozen.problem, assignment.record.key, f"pool\n{number}")
            assigned = unassigned(variant)._replace(terms=assignment.terms[name])
            view = problem_view(assigned, HTML)
            statement = "".join(f"<p>{paragraph}</p>" for paragraph in view.statement)
            image = ("figure.svg", view.figure.encode()) if view.figure else None
            yield moodle_xml.Question(assigned, statement, [str(part.ask) for part in view.parts], image)
