"""How each text object is drawn: its font, size, ink and direction."""

import math
from collections.abc import Container
from ctypes import c_size_t, c_void_p, create_string_buffer
from dataclasses import dataclass, replace

from pypdfium2 import raw

from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.characters import Family, classify_font
from grader.intake.formats.pdf.native import Handle
from grader.intake.formats.pdf.objects import Drawn
from grader.intake.formats.pdf.words import BOLD

# Text further than this from a right angle is a watermark.
_MOST_DEGREES_ASKEW = 12
_FILLED = (raw.FPDF_TEXTRENDERMODE_FILL, raw.FPDF_TEXTRENDERMODE_FILL_CLIP, raw.FPDF_TEXTRENDERMODE_UNKNOWN)
_OUTLINED = (raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_STROKE_CLIP)
_THICKENED = (raw.FPDF_TEXTRENDERMODE_FILL_STROKE, raw.FPDF_TEXTRENDERMODE_FILL_STROKE_CLIP)
_FONT_NAME_BYTES = 256
# A second print is this many points off at most, and within this many objects of the first.
_REPRINT_SHIFT = 1.5
_REPRINT_DELAY = 6


@dataclass(slots=True, eq=False)
class Pen:
    """How some text is drawn. `turn` is the quarter turns that make it upright, or None if it is askew."""

    family: Family
    size: float
    style: int
    colour: tuple[int, int, int]
    opacity: float
    turn: int | None


def reprinted(first: Drawn, again: Drawn, pen: Pen) -> tuple[Drawn, Pen]:
    """The later print is the one seen. A little to one side in the same ink, it makes bold."""
    red, green, blue, alpha = native.COLOUR.one(native.fill_colour, again.handle) or native.BLACK
    if native.text_mode(again.handle) not in _FILLED + _OUTLINED + _THICKENED or not alpha:
        return first, pen
    thicker = first.bounds() != again.bounds() or native.text_mode(again.handle) not in _FILLED
    style = pen.style | BOLD if thicker and (red, green, blue) == pen.colour else pen.style
    return again, replace(pen, style=style, colour=(red, green, blue), opacity=alpha / 255)


def find_pens(handles: list[Handle], matrices: list[tuple[float, float, float, float]]) -> list[Pen]:
    """One pen for each text object. Objects that are drawn alike share theirs."""
    (sizes,) = native.NUMBER.many(native.text_size, len(handles), handles)
    colours = native.COLOUR.many(native.fill_colour, len(handles), handles)
    keys = list(
        zip(map(native.text_font, handles), sizes, matrices, map(native.text_mode, handles), *colours, strict=True)
    )
    pens = {key: _pen(handle, *key[:3]) for key, handle in dict(zip(keys, handles, strict=True)).items()}
    return [pens[key] for key in keys]


def _pen(text: Handle, font: int, size: float, matrix: tuple[float, float, float, float]) -> Pen:
    name = create_string_buffer(_FONT_NAME_BYTES)
    native.font_name(c_void_p(font), name, c_size_t(_FONT_NAME_BYTES))
    family, bold = classify_font(name.value.decode("latin-1"), native.font_weight(c_void_p(font)))
    mode = native.text_mode(text)
    paint = native.stroke_colour if mode in _OUTLINED else native.fill_colour
    red, green, blue, alpha = native.COLOUR.one(paint, text) or native.BLACK
    opacity = alpha / 255 if mode in _FILLED + _OUTLINED + _THICKENED else 0
    a, b, c, d = (size * number for number in matrix)
    along = math.hypot(a, b)
    if not 0 < along < math.inf or not math.isfinite(a * d - b * c):
        return Pen(family, 0, 0, (red, green, blue), 0, None)
    angle = math.degrees(math.atan2(b, a))
    turn = round(angle / 90)
    upright = abs(angle - 90 * turn) <= _MOST_DEGREES_ASKEW
    # A bracket may be stretched to any height, but keeps about the width of its line's letters.
    size = round(min(abs(a * d - b * c) / along, 1.3 * along), 2)
    style = BOLD if bold or mode in _THICKENED else 0
    return Pen(family, size, style, (red, green, blue), opacity, turn % 4 if upright else None)


def find_reprints(texts: dict[int, Drawn], read: Container[int]) -> dict[int, Drawn]:
    """The second print of each text that has one. PDFium gives such a print no characters, so it is not `read`."""
    reprints = {}
    firsts: list[int] = []
    for address, drawn in texts.items():
        if address in read:
            firsts.append(address)
            continue
        left, _, right, _ = native.BOUNDS.one(native.object_bounds, drawn.handle) or (0, 0, 0, 0)
        # Most are spaces.
        if right > left:
            box = drawn.bounds()
            for first in firsts[-_REPRINT_DELAY:]:
                if all(
                    abs(one - other) <= _REPRINT_SHIFT for one, other in zip(box, texts[first].bounds(), strict=True)
                ):
                    reprints[first] = drawn
    return reprints
