"""Writing what follows from the record: each student's folder, the key, and the mail-merge table."""

from collections.abc import Container, Iterator
from pathlib import Path

from grader.assignment import sheet_files
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.files import atomic
from grader.files.spreadsheet import Cell, to_csv
from grader.files.text import read_bytes
from grader.gradebook.overrides import Overrides
from grader.intake.reader import read_submissions
from grader.jobs.links import write_mail_merge
from grader.jobs.printing import PrintRun
from grader.jobs.progress import Progress
from grader.reports.notation import HTML, TYPST
from grader.reports.pages import page_html
from grader.reports.views import sheet_page, whose


def write_sheets(
    assignment: Assignment, overrides: Overrides, rewrite: Container[str], pdf: bool, progress: Progress
) -> list[str]:
    """Write the files that are missing, and all those of the students in `rewrite`. Returns warnings.

    There are PDFs if `pdf` is set, or if there have been before.
    """
    folder = assignment.folder
    class_sheets = folder.private / "class-sheets.pdf"
    run = PrintRun(assignment) if pdf or class_sheets.exists() or any(folder.issued.glob("*/sheet.pdf")) else None
    writer = _Writer(assignment, overrides, rewrite, run)
    atomic.write(folder.private / "answer-key.csv", to_csv(writer.write_all(progress)), secret=True)
    if run:
        run.bind(class_sheets, writer.printed)
        run.write_key(folder.private / "answer-key.pdf", writer.key)
    write_mail_merge(assignment)
    atomic.sweep(folder.private)
    return run.warnings() if run else []


class _Writer:
    def __init__(
        self, assignment: Assignment, overrides: Overrides, rewrite: Container[str], run: PrintRun | None
    ) -> None:
        self.assignment, self.overrides, self.rewrite, self.run = assignment, overrides, rewrite, run
        self.printed: list[Path] = []
        self.key: list[tuple[str, list[tuple[str, str]]]] = []

    def write_all(self, progress: Progress) -> Iterator[list[Cell]]:
        """Write each student's files, and yield the rows of the answer key."""
        yield sheet_files.ANSWER_KEY_COLUMNS
        for student in progress(self.assignment.students, "Writing sheets"):
            sheet = self.assignment.sheet(student.id)
            self.write_student(student, sheet)
            yield from sheet_files.answer_key_rows(student.id, sheet)

    def write_student(self, student: Student, sheet: list[Assigned]) -> None:
        assignment, personal = self.assignment, self.overrides.of(student.id)
        own = assignment.folder.issued / assignment.record.students[student.id].folder

        def is_wanted(path: Path) -> bool:
            return student.id in self.rewrite or not path.exists()

        atomic.sweep(own)
        if is_wanted(own / "sheet.html"):
            atomic.write(own / "sheet.html", page_html(sheet_page(assignment, student, sheet, personal, HTML)))
        if is_wanted(answers := own / "answers.txt") and not _is_filled_in(answers):
            atomic.write(answers, sheet_files.answer_file(assignment, student.id, sheet))
        if assignment.settings.spec.self_check == "none":
            if student.id in self.rewrite:
                (own / "check.json").unlink(missing_ok=True)
        elif is_wanted(own / "check.json"):
            atomic.write(own / "check.json", sheet_files.check_file(assignment, student.id, sheet, student.aliases))
        if self.run:
            self.printed.append(printed := own / "sheet.pdf")
            self.key.append((whose(student), sheet_files.rounded_answers(sheet)))
            if is_wanted(printed):
                self.run.write(printed, sheet_page(assignment, student, sheet, personal, TYPST))


def _is_filled_in(path: Path) -> bool:
    if not path.exists():
        return False
    found = read_submissions(path.name, read_bytes(path))
    return any(each.failed or any(entry.text for entry in each.entries) for each in found)
