"""The map from a page to a picture of it, which may be turned, skewed or taken at a slant."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.intake.paper.page_code import Point
from grader.physics.balances import solve_linear


class Projection(NamedTuple):
    """x′ = (ax + by + c) / (gx + hy + 1), and y′ likewise with d, e and f. Pillow takes them in this order."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float
    g: float = 0.0
    h: float = 0.0

    def of(self, point: Point) -> Point:
        x, y = point
        depth = self.g * x + self.h * y + 1
        return (self.a * x + self.b * y + self.c) / depth, (self.d * x + self.e * y + self.f) / depth

    def from_pixels(self, scale: float) -> "Projection":
        """The same for a page that is measured in pixels, `scale` of them to a point."""
        a, b, c, d, e, f, g, h = self
        return Projection(a / scale, b / scale, c, d / scale, e / scale, f, g / scale, h / scale)


def through(pairs: Sequence[tuple[Point, Point]]) -> Projection:
    """Three pairs give a map with no slant, and four one with it. Raises ValueError if they lie in a line.

    >>> through([((0, 0), (1, 1)), ((1, 0), (3, 1)), ((0, 1), (1, 3))]).of((2, 2))
    (5.0, 5.0)
    """
    unknowns, rows = 2 * len(pairs), []
    for (x, y), (u, v) in pairs:
        rows.append([*(x, y, 1.0, 0.0, 0.0, 0.0, -u * x, -u * y)[:unknowns], u])
        rows.append([*(0.0, 0.0, 0.0, x, y, 1.0, -v * x, -v * y)[:unknowns], v])
    return Projection(*solve_linear(rows))
