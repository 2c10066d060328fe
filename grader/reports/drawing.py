"""An SVG drawing that grows to fit what is put on it."""

import html
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from markupsafe import Markup

from grader.bank.symbols import Symbol
from grader.files.spreadsheet import CONTROL
from grader.reports.stencil import hole

Point: TypeAlias = tuple[float, float]

INK, FAINT, HEAT = "#1f2933", "#7b8794", "#b4441c"
LINE_HEIGHT = 19
_SIZE = 13
# An average character of the widest common sans-serif font, so that labels keep clear in any of them.
_CHARACTER = 0.6 * _SIZE
_FONTS = "Helvetica,Arial,'Liberation Sans','Noto Sans','DejaVu Sans','Libertinus Serif',sans-serif"


class Label(NamedTuple):
    """Text for a drawing: its markup and its greatest width."""

    svg: str = ""
    width: float = 0.0


@lru_cache(maxsize=65536)
def words(text: str, bold: bool = False) -> Label:
    markup = html.escape(CONTROL.sub("", text))
    width = sum(
        1.6 if letter in "WMm%" or letter > "\u2e7f" else 0.6 if letter in " .,·()/il" else 1.05 for letter in text
    )
    return Label(
        f'<tspan font-weight="bold">{markup}</tspan>' if bold else markup,
        width * _CHARACTER * (1.1 if bold else 1),
    )


@lru_cache(maxsize=4096)
def letter(symbol: Symbol) -> Label:
    base, subscript = words(symbol.base), words(symbol.subscript)
    lowered = f'<tspan baseline-shift="-3" font-size="10">{subscript.svg}</tspan>' if symbol.subscript else ""
    return Label(f'<tspan font-style="italic">{base.svg}</tspan>{lowered}', base.width + 0.8 * subscript.width)


def blank(key: str, digits: int) -> Label:
    """Room for a number that a Stencil will fill in."""
    return Label(hole(key), words("0" * digits).width)


def join(*labels: Label) -> Label:
    return Label("".join([label.svg for label in labels]), sum([label.width for label in labels]))


class Drawing:
    """y runs downward. The picture is cropped to its content."""

    def __init__(self) -> None:
        self._elements: list[str] = []
        self._xs: list[float] = []
        self._ys: list[float] = []

    @property
    def left(self) -> float:
        return min(self._xs)

    @property
    def bottom(self) -> float:
        return max(self._ys)

    def line(
        self,
        points: Sequence[Point],
        colour: str = INK,
        width: float = 1.3,
        fill: str = "",
        dashed: bool = False,
    ) -> None:
        """A line through the points; with a `fill`, a closed shape."""
        xs, ys = zip(*points, strict=True)
        self._xs += xs
        self._ys += ys
        path = " ".join([f"{x:.1f},{y:.1f}" for x, y in points])
        self._elements.append(
            f'<{"polygon" if fill else "polyline"} points="{path}" fill="{fill or "none"}" stroke="{colour}" '
            f'stroke-width="{width}"{_DASHES if dashed else ""}/>'
        )

    def box(self, x: float, y: float, width: float, height: float, fill: str) -> None:
        self.line([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], fill=fill)

    def oval(self, centre: Point, rx: float, ry: float, fill: str, colour: str = INK, dashed: bool = False) -> None:
        x, y = centre
        self._xs += (x - rx, x + rx)
        self._ys += (y - ry, y + ry)
        self._elements.append(
            f'<ellipse cx="{x:.1f}" cy="{y:.1f}" rx="{rx:.1f}" ry="{ry:.1f}" fill="{fill}" stroke="{colour}"'
            f"{_DASHES if dashed else ''}/>"
        )

    def dot(self, centre: Point, colour: str = INK) -> None:
        self.oval(centre, 2.4, 2.4, colour, colour)

    def arrow(self, start: Point, end: Point) -> None:
        """An arrow for the flow of heat."""
        length = math.dist(start, end)
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        x, y = end[0] - 9 * dx, end[1] - 9 * dy
        self.line([start, (x, y)], HEAT, 2.2)
        self.line([end, (x - 4 * dy, y + 4 * dx), (x + 4 * dy, y - 4 * dx)], HEAT, 1, HEAT)

    def text(self, x: float, y: float, label: Label, anchor: str = "start", turned: bool = False) -> None:
        """A label whose middle is at height y. A `turned` one reads upward, centred on the point."""
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if turned else ""
        if not turned:
            left = x - label.width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            self._xs += (left, left + label.width)
            self._ys += (y - 9, y + 10)
        self._elements.append(f'<text x="{x:.1f}" y="{y + 4.5:.1f}" text-anchor="{anchor}"{turn}>{label.svg}</text>')

    def leave(self, key: str) -> None:
        """A hole for elements that lie within what is already drawn."""
        self._elements.append(hole(key))

    def elements(self) -> str:
        return "".join(self._elements)

    def stack(self, x: float, top: float, labels: Sequence[Label], anchor: str = "start") -> None:
        for at, label in enumerate(labels):
            self.text(x, top + at * LINE_HEIGHT, label, anchor)

    def svg(self, description: str) -> Markup:
        left, top = self.left - 6, min(self._ys) - 6
        width, height = max(self._xs) + 6 - left, self.bottom + 6 - top
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" '
            f'width="{width:.0f}" height="{height:.0f}" role="img" aria-label="{words(description).svg}" '
            f'font-family="{_FONTS}" font-size="{_SIZE}" fill="{INK}" stroke-linejoin="round">'
            f"{self.elements()}</svg>"
        )


_DASHES = ' stroke-dasharray="4 3"'
