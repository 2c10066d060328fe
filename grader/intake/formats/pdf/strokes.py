"""The strokes that a path is made of, and what their shapes suggest."""

import math
from ctypes import c_void_p
from itertools import pairwise, repeat
from typing import NamedTuple, TypeAlias

from pypdfium2 import raw

from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.geometry import Box, Matrix, centre, middle
from grader.intake.formats.pdf.objects import Drawn

Point: TypeAlias = tuple[float, float]

# In points.
_CLOSED = 0.8
_TALLEST_WRITING = 70
_THICKEST_BAR = 1.5

_MOST_FRAME_POINTS = 200


class Stroke(NamedTuple):
    """A path from one lift of the pen to the next. `lines` are its straight stretches."""

    box: Box
    points: list[Point]
    lines: list[tuple[Point, Point]]
    curves: int


def read_strokes(drawn: Drawn, count: int, matrix: Matrix) -> list[Stroke]:
    segments = list(map(c_void_p, map(native.path_segment, repeat(drawn.handle), range(count))))
    a, b, c, d, e, f = matrix
    xs, ys = native.POINT.many(native.segment_point, len(segments), segments)
    xs, ys = (
        [a * x + c * y + e for x, y in zip(xs, ys, strict=True)],
        [b * x + d * y + f for x, y in zip(xs, ys, strict=True)],
    )
    points, types = list(zip(xs, ys, strict=True)), list(map(native.segment_type, segments))
    starts = [at for at, type_ in enumerate(types) if type_ == raw.FPDF_SEGMENT_MOVETO]
    strokes = []
    for start, stop in pairwise([*starts, count]):
        box = Box(min(xs[start:stop]), min(ys[start:stop]), max(xs[start:stop]), max(ys[start:stop]))
        if stop - start > 1 and math.isfinite(sum(box)):
            lines = [
                (points[at - 1], points[at]) for at in range(start + 1, stop) if types[at] == raw.FPDF_SEGMENT_LINETO
            ]
            strokes.append(Stroke(box, points[start:stop], lines, (stop - start - 1 - len(lines)) // 3))
    return strokes


def slants(stroke: Stroke) -> int:
    return sum(abs(x1 - x0) > 0.05 and abs(y1 - y0) > 0.05 for (x0, y0), (x1, y1) in stroke.lines)


def is_loop(stroke: Stroke) -> bool:
    """Whether it is closed and keeps to the outside of its box, as an ellipse or a rounded rectangle does."""
    box = stroke.box
    if (
        len(stroke.points) > _MOST_FRAME_POINTS
        or min(box.width, box.height) <= 0
        or math.dist(stroke.points[0], stroke.points[-1]) > _CLOSED
    ):
        return False
    x0, y0, across, down = centre(box), middle(box), box.width / 2, box.height / 2
    return all(math.hypot((x - x0) / across, (y - y0) / down) > 0.93 for x, y in stroke.points)


def is_squiggle(stroke: Stroke, filled: bool) -> bool:
    bends = stroke.curves + slants(stroke) / 2
    return bends >= (4 if filled else 2) and 2 < stroke.box.height < _TALLEST_WRITING and not is_loop(stroke)


def root_sign(stroke: Stroke) -> Box | None:
    """The tick of a root sign that is drawn in one piece with its bar, as KaTeX does it."""
    box = stroke.box
    tick = [x for x, y in stroke.points if y > box.top + _THICKEST_BAR]
    if not tick or stroke.curves < 2 or box.height > _TALLEST_WRITING or max(tick) > box.left + box.height:
        return None
    start = min(x for x, y in stroke.points if y <= box.top + _THICKEST_BAR)
    has_bar = box.right - start > box.height and start - box.left > 2 * _THICKEST_BAR
    return box._replace(right=start) if has_bar else None
