"""Writing many PDFs."""

from collections.abc import Iterable
from pathlib import Path

from grader.assignment.issued import Assignment
from grader.assignment.paper import PaperTags
from grader.files import atomic
from grader.reports.views import Page


class PrintRun:
    """The PDFs of one job."""

    def __init__(self, assignment: Assignment) -> None:
        from grader.reports.pdf import Printer

        self.assignment, self.tags = assignment, PaperTags(assignment)
        self.printer = Printer(assignment.settings.spec.paper)

    def write(self, path: Path, page: Page) -> None:
        atomic.write(path, self.printer.compile(self.printer.source(page)))

    def write_form(self, path: Path, page: Page, student: str) -> None:
        from grader.reports.pdf_form import as_a_form

        plain = self.printer.compile(self.printer.source(page, has_boxes=True))
        atomic.write(
            path, as_a_form(plain, self.assignment.settings.spec.paper, self.tags.homework, self.tags.of(student))
        )

    def bind(self, path: Path, sheets: Iterable[Path]) -> None:
        from grader.reports.pdf import bind

        atomic.write(path, bind(sheets))

    def write_key(self, path: Path, students: Iterable[tuple[str, list[tuple[str, str]]]]) -> None:
        source = self.printer.key_source(f"{self.assignment.settings.spec.title}: key", list(students))
        atomic.write(path, self.printer.compile(source), secret=True)

    def warnings(self) -> list[str]:
        names = [self.assignment.settings.spec.title, *(student.name for student in self.assignment.students)]
        missing = self.printer.uncovered(names)
        cure = "Install one that does, such as Noto, then make the PDFs again."
        return (
            [f"No installed font covers {', '.join(missing)}, so the PDFs show boxes there. {cure}"] if missing else []
        )
