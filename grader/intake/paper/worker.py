"""The jobs that a worker process does on a scan or a photo."""

import io
from pathlib import Path

from PIL import Image

from grader.intake.paper.alignment import Sighting, codes_in, upright
from grader.intake.paper.ink import darkness, has_other_writing, has_writing, is_blank, is_in_place
from grader.intake.paper.pictures import as_jpeg, is_a_pdf, is_black_and_white, page_count, page_picture
from grader.intake.paper.scanned_page import ScannedPage

# In pixels. The first is 150 dpi. A photo has its desk round it, and a fine scan may need a second look.
_LONG_SIDE, _CLOSER = 1754, 2800


def scan_page(path: Path, number: int) -> list[tuple[ScannedPage, bytes]]:
    """Each of our pages in it with its picture, as two may have been copied onto one. Else the page as it is."""
    picture = page_picture(path, number, _LONG_SIDE if is_a_pdf(path) else _CLOSER).convert("L")
    if is_blank(picture):
        return [(ScannedPage(number, is_blank=True), b"")]
    sightings = codes_in(picture)
    if not sightings and is_a_pdf(path):
        picture = page_picture(path, number, _CLOSER).convert("L")
        sightings = codes_in(picture)
    found = [_ours(picture, each, number) for each in sightings]
    has_no_greys = any(page.empty for page, _ in found) and is_black_and_white(path, number)
    return [(page._replace(has_no_greys=has_no_greys), jpeg) for page, jpeg in found] or [(ScannedPage(number), b"")]


def _ours(picture: Image.Image, sighting: Sighting, number: int) -> tuple[ScannedPage, bytes]:
    page, is_aligned = upright(picture, sighting)
    dark = darkness(page)
    is_aligned = is_aligned and all(is_in_place(dark, top) for _, top in sighting.code.boxes)
    written = [label for label, top in sighting.code.boxes if not is_aligned or has_writing(dark, top)]
    return ScannedPage(number, sighting.code.text(), written, is_aligned), as_jpeg(page)


def is_written_on(jpeg: bytes, scanned: ScannedPage, sheet: Path) -> bool:
    """Outside its boxes. Where the `sheet` is no longer as the page was printed, that cannot be ruled out."""
    code, page = scanned.code, Image.open(io.BytesIO(jpeg))
    if not code or code.number > page_count(sheet):
        return True
    printed = page_picture(sheet, code.number, page.height).convert("L")
    return [each.code for each in codes_in(printed)] != [code] or has_other_writing(
        page, printed, code, scanned.written
    )


def shown_page(path: Path, number: int, turns: int) -> bytes:
    """For a person to read, with any quarter turns to the right."""
    return as_jpeg(page_picture(path, number, _LONG_SIDE).rotate(-90 * turns, expand=True))
