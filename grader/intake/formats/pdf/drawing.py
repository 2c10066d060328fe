"""What a page's paths and images amount to: rules, fills, frames, slashes and pictures."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from pypdfium2 import raw

from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.geometry import Box, Matrix
from grader.intake.formats.pdf.objects import Drawn
from grader.intake.formats.pdf.strokes import Stroke, is_loop, is_squiggle, read_strokes, root_sign, slants
from grader.intake.paper.page_code import CODE_SIDE

Colour: TypeAlias = tuple[int, int, int]

WHITE = (255, 255, 255)

# In points.
_THICKEST_RULE = 3.2
_LEVEL = 0.6
_JOIN = 0.8
_SMALLEST_PICTURE = (24, 7)
_SMALLEST_FRAME = 8


_PALEST_INK = 245
_FAINTEST_ALPHA = 16
# A longer path is a graph or a pen stroke. Only its bounds are looked at.
_MOST_POINTS = 2_000
_LEAST_IN_A_CODE = 300

_SQUIGGLES_IN_A_WORD = 3
_ENOUGH_SQUIGGLES = 100


class Rule(NamedTuple):
    """A level or an upright line: where it lies, and where it starts and ends."""

    at: float
    start: float
    end: float


class Fill(NamedTuple):
    """A painted area. `colour` is None for an image. `square` says that it fills its box."""

    box: Box
    order: int
    colour: Colour | None
    opaque: bool
    square: bool
    image: Drawn | None = None


@dataclass
class Drawing:
    """`slashes` are the boxes round slanting lines. `squiggles` are those round pen strokes and outlined letters.

    `freehand` are those round any stroke that is not straight and square, whatever else it is taken for.
    """

    levels: list[Rule] = field(default_factory=list)
    uprights: list[Rule] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)
    frames: list[Box] = field(default_factory=list)
    slashes: list[Box] = field(default_factory=list)
    roots: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    squiggles: list[Box] = field(default_factory=list)
    freehand: list[Box] = field(default_factory=list)
    marked: bool = False


def read_drawing(graphics: list[Drawn]) -> Drawing:
    drawing = Drawing()
    for drawn in graphics:
        if drawn.setting.opacity * 255 < _FAINTEST_ALPHA:
            continue
        if drawn.type == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, drawn)
        else:
            _add_image(drawing, drawn)
    drawing.levels, drawing.uprights = _joined(drawing.levels), _joined(drawing.uprights)
    drawing.frames += _borders(drawing.fills)
    drawing.pictures += _handwriting(drawing.squiggles)
    return drawing


def _add_image(drawing: Drawing, drawn: Drawn) -> None:
    box = drawn.bounds().within(drawn.setting.clip)
    if box.empty:
        return
    drawing.marked = True
    # Ghostscript draws TeX's rules as images.
    if _add_rule(drawing, box):
        return
    is_image = drawn.type == raw.FPDF_PAGEOBJ_IMAGE
    opaque = drawn.is_opaque()
    drawing.fills.append(
        Fill(box, drawn.order, None, opaque, is_image and drawn.setting.square, drawn if is_image else None)
    )
    if is_image and box.width >= _SMALLEST_PICTURE[0] and box.height >= _SMALLEST_PICTURE[1]:
        drawing.pictures.append(box)


def _add_path(drawing: Drawing, drawn: Drawn) -> None:
    count = native.path_count(drawn.handle)
    if count > _LEAST_IN_A_CODE and _is_a_page_code(drawn.bounds()):
        return
    if count > _MOST_POINTS or (count > 12 and len(drawing.squiggles) > _ENOUGH_SQUIGGLES):
        drawing.marked = True
        drawing.squiggles += [drawn.bounds()] * (_SQUIGGLES_IN_A_WORD if count > _MOST_POINTS else 1)
        drawing.freehand.append(drawn.bounds())
        return
    filled, outlined = native.PAIR.one(native.path_mode, drawn.handle) or (0, 0)
    matrix = Matrix(*native.MATRIX.one(native.object_matrix, drawn.handle)).then(drawn.setting.matrix)
    strokes = read_strokes(drawn, count, matrix)
    drawing.freehand += [stroke.box for stroke in strokes if (filled or outlined) and _is_freehand(stroke)]
    if filled:
        red, green, blue, alpha = native.COLOUR.one(native.fill_colour, drawn.handle) or native.BLACK
        if alpha >= _FAINTEST_ALPHA:
            _add_filled(drawing, drawn, strokes, (red, green, blue))
    if outlined:
        red, green, blue, alpha = native.COLOUR.one(native.stroke_colour, drawn.handle) or native.BLACK
        (width,) = native.NUMBER.one(native.stroke_width, drawn.handle) or (1,)
        width *= math.sqrt(abs(matrix.a * matrix.d - matrix.b * matrix.c))
        if alpha >= _FAINTEST_ALPHA:
            for stroke in strokes:
                _add_outlined(drawing, drawn, stroke, (red, green, blue), width)


def _is_a_page_code(box: Box) -> bool:
    """The QR code of our own sheet, which a printer may have scaled."""
    return 0.4 * CODE_SIDE < box.width < 1.2 * CODE_SIDE and abs(box.width - box.height) < 0.1


def _is_freehand(stroke: Stroke) -> bool:
    """A viewer may round the corners of a field, and a student may ring an answer."""
    is_a_frame = stroke.box.width > _SMALLEST_PICTURE[0] and stroke.curves and is_loop(stroke)
    return bool(stroke.curves or slants(stroke)) and not is_a_frame


def _add_filled(drawing: Drawing, drawn: Drawn, strokes: list[Stroke], colour: Colour) -> None:
    inked = min(colour) < _PALEST_INK
    clip = drawn.setting.clip
    if len(strokes) == 2 and inked and (ring := _ring(strokes[0].box, strokes[1].box)):
        _add_sides(drawing, ring)
        return
    for stroke in strokes:
        box = stroke.box if clip.holds(stroke.box) else stroke.box.within(clip)
        if box.empty:
            continue
        drawing.marked |= inked
        if min(box.width, box.height) <= _THICKEST_RULE:
            if inked:
                _add_rule(drawing, box)
        elif inked and stroke.curves and (sign := root_sign(stroke)):
            drawing.roots.append(sign)
            drawing.levels.append(Rule(sign.top, sign.right, box.right))
        elif inked and is_squiggle(stroke, filled=True):
            drawing.squiggles.append(box)
        else:
            opaque = drawn.is_opaque()
            square = not stroke.curves and 3 <= len(stroke.lines) <= 5 and not slants(stroke) and drawn.setting.square
            # One part of a path may be a hole in another.
            drawing.fills.append(Fill(box, drawn.order, colour, opaque, square and len(strokes) == 1))


def _add_outlined(drawing: Drawing, drawn: Drawn, stroke: Stroke, colour: Colour, width: float) -> None:
    box, clip = stroke.box, drawn.setting.clip
    if width > 2 * _THICKEST_RULE and min(box.width, box.height) <= width:
        # A marker pen, or correcting fluid.
        opaque = drawn.is_opaque()
        band = Box(box.left, box.top - width / 2, box.right, box.bottom + width / 2)
        drawing.fills.append(Fill(band, drawn.order, colour, opaque, square=False))
        return
    if min(colour) >= _PALEST_INK or box.within(clip.grown(width)).empty:
        return
    drawing.marked = True
    if box.height <= _LEVEL or box.width <= _LEVEL:
        _add_rule(drawing, box.within(clip.grown(width)))
    elif stroke.curves and is_loop(stroke):
        drawing.frames.append(box)
    elif is_squiggle(stroke, filled=False):
        drawing.squiggles.append(box)
    elif len(stroke.points) == 2:
        drawing.slashes.append(box)
    else:
        for (x0, y0), (x1, y1) in stroke.lines:
            if abs(y1 - y0) <= _LEVEL or abs(x1 - x0) <= _LEVEL:
                _add_rule(drawing, Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))


def _add_rule(drawing: Drawing, box: Box) -> bool:
    left, top, right, bottom = box
    if bottom - top <= _THICKEST_RULE and right - left > 1.5 * (bottom - top):
        drawing.levels.append(Rule((top + bottom) / 2, left, right))
    elif right - left <= _THICKEST_RULE and bottom - top > 1.5 * (right - left):
        drawing.uprights.append(Rule((left + right) / 2, top, bottom))
    else:
        return False
    return True


def _add_sides(drawing: Drawing, box: Box) -> None:
    drawing.marked = True
    drawing.levels += [Rule(y, box.left, box.right) for y in (box.top, box.bottom)]
    drawing.uprights += [Rule(x, box.top, box.bottom) for x in (box.left, box.right)]


def _ring(one: Box, other: Box) -> Box | None:
    """The outer of two shapes, if the other lies just inside it and there is room for a word."""
    outer, inner = (one, other) if one.width > other.width else (other, one)
    snug = outer.grown(-0.05).holds(inner) and inner.grown(_THICKEST_RULE + 1).holds(outer)
    return outer if snug and inner.width > 2 * _SMALLEST_FRAME and inner.height > _SMALLEST_FRAME else None


def _borders(fills: list[Fill]) -> list[Box]:
    """A frame may be a dark shape with a paler one painted over all but its edge, and perhaps a title bar."""
    return [
        under.box
        for under, over in pairwise(fills)
        if under.colour and over.colour and sum(over.colour) - sum(under.colour) > 60
        and _ring(under.box, over.box._replace(top=min(over.box.top, under.box.top + 1)))
    ]  # fmt: skip


def _handwriting(squiggles: list[Box]) -> list[Box]:
    """One picture for the page, if a few squiggles that were drawn in turn lie together."""
    for at in range(len(squiggles) - _SQUIGGLES_IN_A_WORD + 1):
        few = squiggles[at : at + _SQUIGGLES_IN_A_WORD]
        if all(not one.grown(2 * one.height).within(other).empty for one, other in pairwise(few)):
            return [few[0]]
    return []


def _joined(rules: list[Rule]) -> list[Rule]:
    """Rules that continue each other, as one. A table's are often drawn cell by cell."""
    lanes: list[list[Rule]] = []
    for rule in sorted(rules):
        if lanes and rule.at - lanes[-1][0].at <= _LEVEL:
            lanes[-1].append(rule)
        else:
            lanes.append([rule])
    joined: list[Rule] = []
    for lane in lanes:
        lane.sort(key=lambda rule: rule.start)
        joined.append(lane[0])
        for rule in lane[1:]:
            last = joined[-1]
            if rule.start <= last.end + _JOIN:
                joined[-1] = Rule(last.at, last.start, max(last.end, rule.end))
            else:
                joined.append(rule)
    return joined
