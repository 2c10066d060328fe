"""What was added on top of a page: typed notes, filled fields, marker strokes and ink."""

import ctypes
import sys
from dataclasses import dataclass, field
from typing import Any

from pypdfium2 import raw

from grader.intake.formats.pdf.drawing import Drawing, Fill
from grader.intake.formats.pdf.geometry import Box, View, middle
from grader.intake.formats.pdf.words import ASCENT, AXIS, HIDDEN, HIGHLIGHTED, STRUCK, UNDERLINED, Shelf, Word, unhidden

_MARKUP = {
    raw.FPDF_ANNOT_HIGHLIGHT: HIGHLIGHTED,
    raw.FPDF_ANNOT_UNDERLINE: UNDERLINED,
    raw.FPDF_ANNOT_SQUIGGLY: UNDERLINED,
    raw.FPDF_ANNOT_STRIKEOUT: STRUCK,
}
_WITH_A_COMMENT = (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_CARET, *_MARKUP)
_PICTURES = (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP)
_SHAPES = (raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE)
_TYPED_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_TICKED_FIELDS = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_LAST = sys.maxsize
# A note's own font is not read. It is set in points, with letters this many ems wide.
_NOTE_SIZE = 10
_LETTER_WIDTH = 0.5


@dataclass
class Annotations:
    notes: list[tuple[Box, str]] = field(default_factory=list)
    markup: list[tuple[Box, int]] = field(default_factory=list)
    fields: list[tuple[str, str]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)

    def remarks(self, words: list[Word]) -> list[str]:
        """The comments, but for those in which a viewer has only copied the marked text."""
        printed = "".join(word.text for word in words) if self.comments else ""
        return [comment for comment in self.comments if "".join(comment.split()) not in printed]

    def marked_up(self, words: list[Word]) -> list[Word]:
        """The page's words with the markup on them."""
        shelf = Shelf(words if self.markup else ())
        for box, style in self.markup:
            for word in shelf.near(box.left, box.top, box.right, box.bottom + box.height / 2):
                if box.top <= word.base - AXIS * word.size <= box.bottom:
                    word.mark(style, box.left, box.right)
        return words

    def with_notes(self, words: list[Word]) -> list[Word]:
        """The page's words, and those of the notes among them."""
        if not self.notes:
            return words
        shelf = Shelf(words)
        typed = [word for box, text in self.notes for word in _note_words(box, text, shelf)]
        return unhidden(words) + typed


def read_annotations(page: Any, view: View, drawing: Drawing) -> Annotations:
    """Shapes and ink are added to the drawing."""
    found = Annotations()
    for at in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        if annotation := raw.FPDFPage_GetAnnot(page.raw, at):
            try:
                _add(found, drawing, annotation, view, page.formenv)
            finally:
                raw.FPDFPage_CloseAnnot(annotation)
    return found


def _add(found: Annotations, drawing: Drawing, annotation: Any, view: View, form: Any) -> None:
    subtype, rect = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
    if raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN or not raw.FPDFAnnot_GetRect(annotation, rect):
        return
    box = view.matrix.box(rect.left, rect.bottom, rect.right, rect.top).within(view.page)
    if box.width <= 0 or box.height <= 0:
        return
    if subtype in _WITH_A_COMMENT and (comment := _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")):
        found.comments.append(comment)
    if subtype in _MARKUP:
        found.markup += [(quad, _MARKUP[subtype]) for quad in _quads(annotation, view) or [box]]
    elif subtype == raw.FPDF_ANNOT_FREETEXT and (
        text := _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
    ):
        found.notes.append((box, text))
    elif subtype == raw.FPDF_ANNOT_WIDGET:
        name, value, typed = _field(annotation, form)
        if value and (name, value) not in found.fields:
            found.fields.append((name, value))
        if value and typed:
            found.notes.append((box, value))
    elif subtype in _PICTURES or subtype == raw.FPDF_ANNOT_FREETEXT:
        drawing.pictures.append(box)
    elif subtype in _SHAPES:
        drawing.frames.append(box)
        if raw.FPDFAnnot_HasKey(annotation, b"IC"):
            drawing.fills.append(Fill(box, _LAST, None, opaque=True, square=False))
    elif subtype == raw.FPDF_ANNOT_LINE:
        drawing.slashes.append(box)


def _field(widget: Any, form: Any) -> tuple[str, str, bool]:
    """A field's name and value, and whether the value shows as text."""
    kind = raw.FPDFAnnot_GetFormFieldType(form.raw, widget) if form else -1
    if kind not in _TYPED_FIELDS + _TICKED_FIELDS:
        # Some programs lose the form's list of fields when they save, and keep the fields.
        is_text = _string(raw.FPDFAnnot_GetStringValue, widget, b"FT") == "Tx"
        name, value = (_string(raw.FPDFAnnot_GetStringValue, widget, key) for key in (b"T", b"V"))
        return name, value if is_text else "", True
    name = _string(raw.FPDFAnnot_GetFormFieldName, form.raw, widget)
    value = _string(raw.FPDFAnnot_GetFormFieldValue, form.raw, widget)
    return name, "" if kind in _TICKED_FIELDS and value == "Off" else value, kind in _TYPED_FIELDS


def _string(function: Any, *arguments: object) -> str:
    size = function(*arguments, None, 0)
    room = ctypes.create_string_buffer(size + 2)
    function(*arguments, ctypes.cast(room, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return room.raw[:size].decode("utf-16-le", "replace").replace("\0", "").strip()


def _quads(annotation: Any, view: View) -> list[Box]:
    boxes, quad = [], raw.FS_QUADPOINTSF()
    for at in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        if raw.FPDFAnnot_GetAttachmentPoints(annotation, at, quad):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            boxes.append(view.matrix.box(min(xs), min(ys), max(xs), max(ys)))
    return boxes


def _note_words(box: Box, text: str, shelf: Shelf) -> list[Word]:
    """One word for each line of a note. A short one joins the printed line that it was typed on."""
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    base = box.top + 2 + ASCENT * _NOTE_SIZE
    if len(lines) == 1 and box.height < 3 * _NOTE_SIZE:
        base = middle(box) + AXIS * _NOTE_SIZE
        beside = shelf.near(box.left - 10 * _NOTE_SIZE, base - 0.7 * _NOTE_SIZE, box.right, base + 0.7 * _NOTE_SIZE)
        base = max(beside, key=lambda word: word.left).base if beside else base
    _rub_out_blanks(box, shelf)
    words = []
    for at, line in enumerate(lines):
        right = min(box.left + _LETTER_WIDTH * _NOTE_SIZE * len(line), box.right)
        word = Word.spread(line, box.left, right, base + 1.2 * _NOTE_SIZE * at, _NOTE_SIZE, _LAST)
        word.spaced = True
        words.append(word)
    return words


def _rub_out_blanks(box: Box, shelf: Shelf) -> None:
    """A row of underscores or dots under a note would come between the label and its value."""
    for word in shelf.near(box.left, box.top, box.right, box.bottom + _NOTE_SIZE / 2):
        blank = [at for at, char in enumerate(word.chars) if char in "_.…"]
        if len(blank) >= 3 and blank[-1] - blank[0] == len(blank) - 1:
            word.mark(HIDDEN, word.lefts[blank[0]], word.rights[blank[-1]])
