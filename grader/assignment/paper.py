"""An assignment's printed pages: the tags in their codes, and a scan of them as one submission for each page."""

from base64 import b32encode
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from grader.assignment.issued import Assignment
from grader.bank.draw import keyed
from grader.files.errors import InputError
from grader.intake.formats.document import Role
from grader.intake.paper.page_code import HOMEWORK_LETTERS, STUDENT_LETTERS, PageCode
from grader.intake.paper.scans import Scan, Scans
from grader.intake.reader import digest_of, failure, is_picture, photo
from grader.intake.sources import Upload
from grader.intake.submission import PaperPage, Submission

_LONGEST_STAMP = 40
"""A scanner may print its name on each page."""


class PaperTags:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self.homework = self._tag("paper")[:HOMEWORK_LETTERS]

    def of(self, student: str) -> str:
        """It outlasts a new id. A folder that is copied with its key for the next homework has another problem 1."""
        sheet = self._assignment.record.students[student]
        first = min(sheet.problems + sheet.withdrawn, key=lambda drawn: drawn.number, default=None)
        return self._tag("paper of", sheet.holder.seed, first.problem if first else "")[:STUDENT_LETTERS]

    def student(self, code: PageCode) -> str | None:
        return self._students.get(code.student) if code.homework == self.homework else None

    @cached_property
    def _students(self) -> dict[str, str]:
        tags = {student: self.of(student) for student in self._assignment.record.students}
        uses = Counter(tags.values())
        return {tag: student for student, tag in tags.items() if uses[tag] == 1}

    def _tag(self, *words: str) -> str:
        return b32encode(keyed(self._assignment.record.key, *words)).decode()


class PaperReader:
    def __init__(self, assignment: Assignment, scans: Scans) -> None:
        self._assignment, self._tags, self._scans = assignment, PaperTags(assignment), scans

    def _sheet_of(self, code: PageCode) -> Path | None:
        sheet = self._assignment.record.students.get(self._tags.student(code) or "")
        return self._assignment.folder.issued / sheet.folder / "sheet.pdf" if sheet else None

    def in_place_of(self, found: list[Submission], upload: Upload, is_one_students: bool) -> list[Submission]:
        """Its pages, if the file is a scan or a photo of our sheets. Else what was `found` in it as text."""
        if len(found) != 1 or not _may_be_on_paper(found[0]):
            return found
        try:
            scan = self._scans.of(upload, self._sheet_of)
        except InputError as error:
            is_too_much = "over the limit" in error.cause and not is_picture(upload.source)
            return [replace(found[0], notes=failure(upload.source, error.cause).notes)] if is_too_much else found
        pages = list(self._pages(scan, upload.source)) if scan else []
        if is_one_students and len({claim for page in pages for claim in page.claims}) > 1:
            cause = "has the pages of more than one student, but was handed in by one. Look at it."
            return [replace(failure(upload.source, f"This file {cause}"), digest=found[0].digest)]
        return pages or found

    def _pages(self, scan: Scan, source: str) -> Iterator[Submission]:
        """One for each page that is not blank."""
        owners = [self._tags.student(page.code) if page.code else None for page in scan.pages]
        for at, (name, page, student) in enumerate(zip(scan.names(source), scan.pages, owners, strict=True)):
            digest, code = digest_of(scan.digest + name.removeprefix(source)), page.code
            if code and student:
                boxes = tuple(page.written), page.empty
                paper = PaperPage(code.number, code.pages, *boxes, page.has_working, page.has_no_greys)
                yield Submission(name, claims=[student], paper=paper, digest=digest)
            elif not page.is_blank:
                nearest = (next(filter(None, side), None) for side in (reversed(owners[:at]), owners[at:]))
                paper = PaperPage(beside=tuple(dict.fromkeys(filter(None, nearest))), is_foreign=bool(code))
                yield replace(photo(name), paper=paper, digest=digest)


def _may_be_on_paper(file: Submission) -> bool:
    """A picture, a PDF of nothing else, one too large to be anything else, or a form that is filled in with a pen."""
    if not (document := file.document):
        return file.failed and (bool(file.picture_pages) or file.source.lower().endswith(".pdf"))
    if document.boxes:
        return any(box.has_ink for box in document.boxes) and not any(box.text for box in document.boxes)
    has_text = any(line.role is not Role.MARGIN and len(line.text) > _LONGEST_STAMP for line in document.lines())
    return any(file.picture_pages) and not (has_text or file.has_answers)
