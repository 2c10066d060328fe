"""A student's file for a person to look at: as pictures that we have drawn, or as plain text. Never as it came."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from PIL import Image

from grader.assignment.issued import Assignment
from grader.files.errors import InputError
from grader.files.text import decode
from grader.intake.archives import open_small_zip, read_member
from grader.intake.extract import binary_format, extract, text_format
from grader.intake.formats.document import Document, readable
from grader.intake.lookup import Place, look_up
from grader.intake.paper.page_code import BOX_HEIGHT, Area
from grader.intake.paper.scanned_page import ScannedPage
from grader.intake.paper.scans import Scans, in_a_worker, on_disk
from grader.intake.reader import is_picture, read_submissions
from grader.intake.sources import Upload

_MOST_LINES, _MOST_PAGES = 2_000, 60
_EMBEDDED = re.compile(r"(?i)(?:word/media|xl/media|Pictures)/.*\.(?:png|jpe?g|gif|bmp|tiff?|webp)")
_PAGE = re.compile(r"/page (\d+)")
# In points round a box: enough for its question above, and for writing that has missed it.
_ABOVE, _BELOW, _BESIDE = 42, 22, 24


class ShownLine(NamedTuple):
    text: str
    is_marked: bool


class ShownPage(NamedTuple):
    """`marks` are the doubtful places, as shares of the page."""

    number: int
    marks: Sequence[Area] = ()


class Shown(NamedTuple):
    """`boxes` are those of a printed page that can be cut out. `trouble` says why there is nothing to see."""

    source: str
    pages: Sequence[ShownPage] = ()
    lines: Sequence[ShownLine] = ()
    boxes: Sequence[str] = ()
    enclosed: Sequence[str] = ()
    trouble: str = ""


def show(assignment: Assignment, source: str, sought: Sequence[str] = (), label: str = "") -> Shown:
    """The lines that have any `sought` number, and the answer box with this `label`, are marked."""
    try:
        place = look_up(source, assignment.folder.submissions)
        if scanned := _scanned(assignment, place, source):
            page, code = scanned[0], scanned[0].code
            boxes = [label for label, _ in code.boxes] if code and page.is_aligned else []
            return Shown(source, [ShownPage(page.number)], boxes=boxes)
        return _as_it_reads(place, source, _Finder(sought, label), assignment.settings.spec.encoding)
    except InputError as error:
        return Shown(source, trouble=error.cause if error.cause[0].isupper() else f"This file {error.cause}")


def picture(assignment: Assignment, source: str, number: int, turns: int = 0, box: str = "") -> bytes:
    """A JPEG of one of the `Shown.pages`, or of one box on it. Raises InputError."""
    place = look_up(source, assignment.folder.submissions)
    if (scanned := _scanned(assignment, place, source)) and (code := scanned[0].code) and scanned[0].is_aligned:
        top = dict(code.boxes).get(box)
        return scanned[1] if top is None else _strip(scanned[1], top, code.size[0])
    upload = place.upload
    if not _is_drawn_whole(upload):
        archive = open_small_zip(upload.read())
        members = [each for each in archive.infolist() if _EMBEDDED.fullmatch(each.filename)][number - 1 : number]
        if not members:
            raise InputError("There is no such picture.")
        upload, number = Upload(source, lambda: read_member(archive, members[0])), 1
    with on_disk(upload) as path:
        drawn: bytes = in_a_worker("worker.shown_page", path, number, turns)
        return drawn


def original(assignment: Assignment, source: str) -> Upload:
    return look_up(source, assignment.folder.submissions).upload


def _scanned(assignment: Assignment, place: Place, source: str) -> tuple[ScannedPage, bytes] | None:
    """The page of a scan that `grade` has been through, with its picture if it is one of ours."""
    scan = Scans(assignment.folder.scans).already_seen(place.upload)
    if not (scan and any(page.text for page in scan.pages)) or source not in (names := scan.names(place.upload.source)):
        return None
    page = scan.pages[at := names.index(source)]
    return page, scan.picture(at).read_bytes() if page.text else b""


def _strip(jpeg: bytes, top: float, width: float) -> bytes:
    page, out = Image.open(io.BytesIO(jpeg)), io.BytesIO()
    area = (_BESIDE, top - _ABOVE, width - _BESIDE / 2, top + BOX_HEIGHT + _BELOW)
    left, upper, right, lower = (round(edge * page.width / width) for edge in area)
    page.crop((left, upper, right, lower)).save(out, "JPEG", quality=90)
    return out.getvalue()


def _start_of(upload: Upload) -> bytes:
    if not upload.path:
        return upload.read()[:1024]
    with upload.path.open("rb") as file:
        return file.read(1024)


def _is_drawn_whole(upload: Upload) -> bool:
    start = _start_of(upload)
    return b"%PDF-" in start or is_picture(upload.source, start)


class _Finder:
    def __init__(self, numbers: Sequence[str], label: str) -> None:
        self.label = label
        signed = (re.escape(number).replace(r"\-", "[-−–] ?") for number in numbers)
        patterns = [rf"(?<![\d.,]){number}(?![.,]?\d)" for number in signed]
        patterns += [rf"^\W*{re.escape(label)}\b"] if label else []
        self._pattern = re.compile("|".join(patterns) or "(?!)")

    def finds(self, text: str) -> bool:
        return bool(self._pattern.search(text))

    def marks(self, document: Document, page: int) -> list[Area]:
        boxes = [box.area for box in document.boxes if box.page == page and box.label == self.label and box.area]
        lines = (line for line in document.lines() if line.page == page and self.finds(line.text))
        return boxes + [line.box for line in lines if line.box]


def _as_it_reads(place: Place, source: str, finder: _Finder, code_page: str | None) -> Shown:
    upload = place.upload
    if one_page := _PAGE.match(place.within):
        return Shown(source, [ShownPage(int(one_page[1]))])
    if _is_drawn_whole(upload):
        return Shown(source, _pages(upload, finder))
    data, document = upload.read(), Document(())
    if place.within:  # one row of a table, whose others are not this student's
        rows = (each for each in read_submissions(upload.source, data, code_page) if each.source == source)
        texts = [
            f"{label}: {text}" for row in rows for label, text in (("student", " ".join(row.claims)), *row.entries)
        ]
    elif kind := binary_format(upload.source, data):
        document = extract(kind, data)
        texts = [readable(line.text) for line in document.lines()] + [f"Comment: {each}" for each in document.comments]
    else:
        text = decode(data, "", code_page).text
        is_markup = (kind := text_format(upload.source, text)) in ("html", "notebook")
        texts = [readable(line.text) for line in extract(kind, text).lines()] if is_markup else text.split("\n")
    members = open_small_zip(data).namelist() if document.pictures and data.startswith(b"PK") else []
    return Shown(
        source,
        pages=[ShownPage(number) for number, _ in enumerate(filter(_EMBEDDED.fullmatch, members), 1)][:_MOST_PAGES],
        lines=[ShownLine(text, finder.finds(text)) for text in texts[:_MOST_LINES]],
        enclosed=[f"{source}/{each.name}" for each in document.attachments],
    )


def _pages(upload: Upload, finder: _Finder) -> list[ShownPage]:
    with on_disk(upload) as path:
        count = in_a_worker("pictures.page_count", path)
    document = Document(())
    if b"%PDF-" in _start_of(upload):
        with suppress(InputError):  # it can still be looked at
            document = extract("pdf", upload.read())
    return [ShownPage(number, finder.marks(document, number)) for number in range(1, min(count, _MOST_PAGES) + 1)]
