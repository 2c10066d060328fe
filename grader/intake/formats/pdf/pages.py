"""Opening a PDF and reading it page by page."""

from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import AnswerBox, Document, Picture
from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.annotations import Annotations, read_annotations
from grader.intake.formats.pdf.answer_boxes import take_boxes
from grader.intake.formats.pdf.characters import UNKNOWN
from grader.intake.formats.pdf.drawing import Drawing, read_drawing
from grader.intake.formats.pdf.geometry import View
from grader.intake.formats.pdf.glyphs import Glyphs
from grader.intake.formats.pdf.layout import Page, Sized
from grader.intake.formats.pdf.objects import Objects
from grader.intake.formats.pdf.pixels import Pixels
from grader.intake.formats.pdf.roles import with_roles
from grader.intake.formats.pdf.visibility import visible
from grader.intake.formats.pdf.words import HIDDEN, Word

_DAMAGED = "is a damaged PDF. Ask for a new copy."
_LOCKED = "is a PDF that needs a password. Ask for a copy without one."
# With more of its words unknown than this, a page's writing is as good as a picture.
_UNREADABLE_SHARE = 0.3


def read_pages(data: bytes) -> Document:
    try:
        with closing(pypdfium2.PdfDocument(data)) as pdf:
            return _document(pdf)
    except pypdfium2.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise InputError(_LOCKED if locked else _DAMAGED) from None


def _document(pdf: Any) -> Document:
    if len(pdf) > limits.PDF_PAGES:
        raise InputError(f"is a PDF of {len(pdf)} pages, over the limit of {limits.PDF_PAGES}. Ask for a shorter one.")
    if pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
        pdf.init_forms()
    pages = []
    for at in range(len(pdf)):
        with closing(pdf[at]) as page:
            pages.append(_page(page, at + 1))
    return Document(
        tuple(with_roles([page.blocks for page in pages])),
        fields=tuple(dict.fromkeys(field for page in pages for field in page.fields)),
        comments=tuple(comment for page in pages for comment in page.comments),
        boxes=tuple(box for page in pages for box in page.boxes),
    )


class _Content(NamedTuple):
    blocks: list[Sized]
    fields: list[tuple[str, str]]
    boxes: list[AnswerBox]
    comments: list[str]


def _page(page: Any, number: int) -> _Content:
    """Text that runs another way than most, such as a sideways table, comes after the rest."""
    crop, shown_turn = page.get_bbox(), page.get_rotation() // 90
    blocks, fields, boxes, comments = content = _Content([], [], [], [])
    if not (crop[0] < crop[2] and crop[1] < crop[3]):
        return content
    glyphs = Glyphs(page.get_textpage())
    marked = glyphs.has_askew()
    for at, turn in enumerate(glyphs.turns() or [shown_turn]):
        view = View.of(crop, turn)
        objects = Objects(native.handle(page.raw), view)
        drawing = read_drawing(objects.graphics)
        added = Annotations() if at else read_annotations(page, view, drawing)
        layout = Page(number, view, shown_turn)
        seen = added.marked_up(_seen_words(page, view, glyphs, objects, drawing))
        comments += added.remarks(seen)
        filled, seen = take_boxes(layout, seen, added, drawing)
        words = added.with_notes(seen)
        if at:
            drawing.pictures.clear()
        elif _is_unreadable(words):
            drawing.pictures.append(view.page)
        blocks += layout.lay_out(words, drawing)
        boxes += filled
        fields += added.fields
        marked |= drawing.marked
    if marked and not blocks:
        blocks.append(Sized(Picture(number)))
    return content


def _seen_words(page: Any, view: View, glyphs: Glyphs, objects: Objects, drawing: Drawing) -> list[Word]:
    """PDFium drops a letter that repeats one under it. So a correction is read again without what it covers."""
    pixels = Pixels(page, view)
    words = glyphs.words(view, objects)
    seen = visible(words, drawing.fills, view.page, pixels)
    buried = {word.order for word in words if word.style & HIDDEN}
    if not buried or not seen:
        return seen
    objects.switch_off(buried - {word.order for word in seen})
    return visible(Glyphs(page.get_textpage()).words(view, objects), drawing.fills, view.page, pixels)


def _is_unreadable(words: list[Word]) -> bool:
    return sum([UNKNOWN in word.chars for word in words]) > _UNREADABLE_SHARE * len(words)
