"""Boxes and transformations. On an upright page, lengths are in points and y grows downwards."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol


class Placed(Protocol):
    @property
    def left(self) -> float: ...
    @property
    def top(self) -> float: ...
    @property
    def right(self) -> float: ...
    @property
    def bottom(self) -> float: ...


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def empty(self) -> bool:
        return not (self.left <= self.right and self.top <= self.bottom)

    def within(self, other: "Box") -> "Box":
        """The part inside the other box, which may be empty."""
        left, top, right, bottom = other
        return Box(max(self.left, left), max(self.top, top), min(self.right, right), min(self.bottom, bottom))

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, other: Placed) -> bool:
        left, top, right, bottom = self
        return left <= other.left and other.right <= right and top <= other.top and other.bottom <= bottom


def around(things: Iterable[Placed]) -> Box:
    boxes = [(one.left, one.top, one.right, one.bottom) for one in things]
    if len(boxes) == 1:
        return Box(*boxes[0])
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def centre(thing: Placed) -> float:
    return (thing.left + thing.right) / 2


def middle(thing: Placed) -> float:
    return (thing.top + thing.bottom) / 2


class Matrix(NamedTuple):
    """As in PDF: x' = a x + c y + e, and y' = b x + d y + f."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float

    def then(self, outer: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        p, q, r, s, t, u = outer
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u)

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """The box round what a rectangle becomes."""
        a, b, c, d, e, f = self
        xs = (a * x0 + c * y0, a * x1 + c * y1, a * x0 + c * y1, a * x1 + c * y0)
        ys = (b * x0 + d * y0, b * x1 + d * y1, b * x0 + d * y1, b * x1 + d * y0)
        return Box(min(xs) + e, min(ys) + f, max(xs) + e, max(ys) + f)


class View(NamedTuple):
    """A page turned clockwise by some quarter turns, so that its text is upright."""

    turn: int
    matrix: Matrix
    page: Box

    @classmethod
    def of(cls, crop: tuple[float, float, float, float], turn: int) -> "View":
        left, bottom, right, top = crop
        matrix = (
            Matrix(1, 0, 0, -1, -left, top),
            Matrix(0, 1, 1, 0, -bottom, -left),
            Matrix(-1, 0, 0, 1, right, -bottom),
            Matrix(0, -1, -1, 0, top, right),
        )[turn]
        return cls(turn, matrix, matrix.box(*crop))

    def shares(self, box: Box, shown_turn: int) -> tuple[float, float, float, float]:
        """A box as shares of the page, the way up that a viewer shows it."""
        width, height = self.page.right, self.page.bottom
        shares = (box.left / width, box.top / height, box.right / width, box.bottom / height)
        left, top, right, bottom = [share if 0 <= share <= 1 else float(share > 1) for share in shares]
        for _ in range((shown_turn - self.turn) % 4):
            left, top, right, bottom = 1 - bottom, left, 1 - top, right
        return left, top, right, bottom
