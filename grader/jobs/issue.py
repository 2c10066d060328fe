"""Issuing: from the roster to each student's folder.

The record is saved before any sheet is written, and the sheets follow from the record, so a run
that is cut short is finished by running it again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from grader.assignment import draws, sheet_files
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.paths import Folder
from grader.assignment.record import open_record, save_record
from grader.assignment.roster import Student, load_roster
from grader.assignment.settings import load_settings
from grader.bank.lint import unshown_givens
from grader.files import atomic
from grader.files.spreadsheet import Cell, to_csv
from grader.files.text import read_bytes
from grader.gradebook.name_index import NameIndex
from grader.gradebook.overrides import Overrides, load_overrides
from grader.intake.reader import read_submissions
from grader.jobs.links import write_mail_merge
from grader.jobs.printing import PrintRun
from grader.jobs.progress import Progress, quietly
from grader.reports.notation import HTML, TYPST
from grader.reports.pages import page_html
from grader.reports.views import sheet_page, whose


@dataclass(frozen=True)
class Issued:
    """`students` counts all who have a sheet; `added` lists the ids that are new in this run."""

    students: int
    added: list[str]
    warnings: list[str]


def issue(directory: str | Path, *, pdf: bool = False, update: bool = False, progress: Progress = quietly) -> Issued:
    """Give a sheet to everyone on the roster who has none. Raises InputError.

    With `update`, adopt changed problems and terms for everyone, keeping their givens.
    """
    folder = Folder(directory)
    with folder.locked():
        settings = load_settings(folder)
        record = open_record(folder)
        roster = load_roster(folder, settings, record.students)
        # While this file exists, some sheets may be older than the record.
        unfinished = folder.private / "update-unfinished"
        warnings = list(roster.warnings)
        if adopting := update or not record.students:
            record = draws.adopt(settings, record)
            warnings += [line for frozen in record.problems.values() for line in unshown_givens(frozen.problem)]
        else:
            warnings += draws.out_of_date(settings, record)
        added = [student.id for student in roster.students if student.id not in record.students]
        if added and (left := sorted(record.students.keys() - {student.id for student in roster.students})):
            warnings.append(
                f"No longer on the roster: {', '.join(left[:10])}. If an id was only retyped, change it back, "
                "since the new id has drawn new numbers."
            )
        folders = {sheet.folder.casefold() for sheet in record.students.values()}
        for student in progress(added, "Drawing variants"):
            draws.add_student(record, student, folders)
        assignment = Assignment(folder, settings, record, roster)
        overrides = load_overrides(assignment, NameIndex(roster.students))
        if update:
            atomic.write(unfinished, "", durable=True)
        if adopting or added:
            save_record(folder, record)
        writer = _Writer(assignment, overrides, unfinished.exists(), pdf)
        atomic.write(folder.private / "answer-key.csv", to_csv(writer.write_all(progress)), secret=True)
        if writer.run:
            writer.write_class_pdfs(writer.run)
            warnings += writer.run.warnings()
        write_mail_merge(assignment)
        unfinished.unlink(missing_ok=True)
        atomic.sweep(folder.private)
    return Issued(len(assignment.students), added, warnings)


class _Writer:
    def __init__(self, assignment: Assignment, overrides: Overrides, rewrite: bool, pdf: bool) -> None:
        self.assignment, self.overrides, self.rewrite = assignment, overrides, rewrite
        stale_pdfs = rewrite and (assignment.folder.private / "class-sheets.pdf").exists()
        self.run = PrintRun(assignment) if pdf or stale_pdfs else None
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
        atomic.sweep(own)
        if self.wanted(own / "sheet.html"):
            atomic.write(own / "sheet.html", page_html(sheet_page(assignment, student, sheet, personal, HTML)))
        if self.wanted(answers := own / "answers.txt") and not _is_filled_in(answers):
            atomic.write(answers, sheet_files.answer_file(assignment, student.id, sheet))
        if assignment.settings.spec.self_check == "none":
            if self.rewrite:
                (own / "check.json").unlink(missing_ok=True)
        elif self.wanted(own / "check.json"):
            atomic.write(own / "check.json", sheet_files.check_file(assignment, student.id, sheet, student.aliases))
        if self.run:
            self.printed.append(printed := own / "sheet.pdf")
            self.key.append((whose(student), sheet_files.rounded_answers(sheet)))
            if self.wanted(printed):
                self.run.write(printed, sheet_page(assignment, student, sheet, personal, TYPST))

    def wanted(self, path: Path) -> bool:
        return self.rewrite or not path.exists()

    def write_class_pdfs(self, run: PrintRun) -> None:
        run.bind(self.assignment.folder.private / "class-sheets.pdf", self.printed)
        run.write_key(self.assignment.folder.private / "answer-key.pdf", self.key)


def _is_filled_in(path: Path) -> bool:
    if not path.exists():
        return False
    found = read_submissions(path.name, read_bytes(path))
    return any(each.failed or any(entry.text for entry in each.entries) for each in found)
