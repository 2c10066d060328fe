"""Writing what follows from the record: each student's folder, the key, and the mail-merge table."""

import re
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
from grader.reports import directions
from grader.reports.notation import HTML, TYPST, Notation
from grader.reports.offline_sheet import offline_sheet
from grader.reports.views import Page, sheet_page, whose

_HEAD_OF_A_CHECK_FILE = 4096
_VERDICTS_ARE_OUT = (
    "The sheets were written again with a check that does not tell right from wrong. Any that you have sent out "
    "still do, with no limit on tries. To keep that check, set `self_check: verdict`."
)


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
    return (run.warnings() if run else []) + ([_VERDICTS_ARE_OUT] if writer.lost_their_verdicts else [])


class _Writer:
    def __init__(
        self, assignment: Assignment, overrides: Overrides, rewrite: Container[str], run: PrintRun | None
    ) -> None:
        self.assignment, self.overrides, self.rewrite, self.run = assignment, overrides, rewrite, run
        self.directions = directions.for_a_handout(assignment.settings, has_a_pdf=bool(run))
        self.lost_their_verdicts = 0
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
        own, mode = (
            assignment.folder.issued / assignment.record.students[student.id].folder,
            assignment.settings.self_check,
        )
        html, answers, check, pdf = (own / name for name in ("sheet.html", "answers.txt", "check.json", "sheet.pdf"))
        written_mode = _mode_of(check)
        self.lost_their_verdicts += written_mode == "verdict" != mode
        is_outdated = student.id in self.rewrite or written_mode != mode

        def is_wanted(path: Path) -> bool:
            return is_outdated or not path.exists()

        def page(notation: Notation) -> Page:
            return sheet_page(assignment, student, sheet, personal, notation, self.directions)

        atomic.sweep(own)
        parts = sheet_files.sealed_parts(assignment, student.id, sheet) if is_wanted(html) else []
        if is_wanted(html):
            atomic.write(html, offline_sheet(assignment, student.id, sheet, page(HTML), parts))
        if is_wanted(answers) and not _is_filled_in(answers):
            atomic.write(answers, sheet_files.answer_file(assignment, student.id, sheet))
        if self.run:
            self.printed.append(pdf)
            self.key.append((whose(student), sheet_files.rounded_answers(sheet)))
            if is_wanted(pdf) and not _is_filled_in_form(pdf):
                self.run.write_form(pdf, page(TYPST), student.id)
        # Last, as it tells the next run which check the others have.
        if mode == "none":
            check.unlink(missing_ok=True)
        elif is_outdated:
            atomic.write(check, sheet_files.check_file(assignment, student, parts))


def _mode_of(check: Path) -> str:
    if not check.exists():
        return "none"
    with check.open("rb") as file:
        found = re.search(rb'"mode": "(\w+)"', file.read(_HEAD_OF_A_CHECK_FILE))
    return found[1].decode() if found else ""


def _is_filled_in_form(path: Path) -> bool:
    from grader.reports.pdf_form import is_filled_in

    return path.exists() and is_filled_in(path)


def _is_filled_in(path: Path) -> bool:
    if not path.exists():
        return False
    found = read_submissions(path.name, read_bytes(path))
    return any(each.failed or any(entry.text for entry in each.entries) for each in found)
