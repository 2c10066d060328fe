"""The jobs that a worker process does on a scan or a photo."""

from pathlib import Path

from PIL import Image

from grader.intake.paper.alignment import Sighting, codes_in, upright
from grader.intake.paper.ink import darkness, has_working, has_writing, is_blank
from grader.intake.paper.pictures import as_jpeg, is_a_pdf, page_picture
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
    return [_ours(picture, each, number) for each in sightings] or [(ScannedPage(number), b"")]


def _ours(picture: Image.Image, sighting: Sighting, number: int) -> tuple[ScannedPage, bytes]:
    page, is_aligned = upright(picture, sighting)
    dark = darkness(page)
    written = [label for label, top in sighting.code.boxes if not is_aligned or has_writing(dark, top)]
    is_worked = bool(sighting.code.boxes) and has_working(dark, sighting.code)
    scanned = ScannedPage(number, sighting.code.text(), written, is_aligned, is_worked)
    return scanned, as_jpeg(page)


def shown_page(path: Path, number: int, turns: int) -> bytes:
    """For a person to read, with any quarter turns to the right."""
    return as_jpeg(page_picture(path, number, _LONG_SIDE).rotate(-90 * turns, expand=True))
