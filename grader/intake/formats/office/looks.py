"""How an office program draws a run of text, and what a reader makes of that: a style, or nothing to see."""

import re
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from grader.intake.formats.colours import Colour
from grader.intake.formats.document import Span, Style
from grader.intake.formats.office import symbol_font

BLACK = 0x000000
WHITE = 0xFFFFFF
# For a fill that cannot be worked out, such as a gradient. Both black and white text show on it.
SOME_COLOUR = 0x4472C4

_SMALLEST_POINTS = 3
_NO_WIDTH = dict.fromkeys(map(ord, "\xad\u200b\u2060\u2061\u2062\u2063\u2064\ufeff"))

Changes: TypeAlias = dict[str, Any]
"""The fields of a Look that a style sets."""


class Look(NamedTuple):
    """Colours are 0xRRGGBB. With no `ink`, the program picks one that shows.

    Behind the text lie the `marker`, the run's `shade`, the `fill` of its paragraph, cell or frame, and the `paper`.
    """

    bold: bool = False
    underlined: bool = False
    boxed: bool = False
    framed: bool = False
    struck: bool = False
    double_struck: bool = False
    shift: Style = Style.PLAIN
    hidden: bool = False
    points: float = 11
    font: str = ""
    ink: int | None = None
    marker: int | None = None
    shade: int | None = None
    fill: int | None = None
    paper: int = WHITE

    def changed(self, changes: Changes) -> "Look":
        return self._replace(**changes) if changes else self


def seen(text: str, look: Look) -> Span:
    """What shows of a run. Text in the colour of its background leaves a gap.

    >>> seen("768 W", Look(ink=WHITE)).text, seen("768 W", Look(ink=WHITE, fill=BLACK)).text
    (' ', '768 W')
    """
    if look.hidden or not text:
        return Span("")
    style = style_of(look)
    if style is None:
        return Span(text if text.isspace() else " " * (look.points >= _SMALLEST_POINTS))
    return Span(symbol_font.shown(text, look.font).translate(_NO_WIDTH), style)


@lru_cache(maxsize=1024)
def style_of(look: Look) -> Style | None:
    """The style of text with this look, or None if it cannot be seen."""
    ground = Colour.of(next(layer for layer in (look.marker, look.shade, look.fill, look.paper) if layer is not None))
    ink = None if look.ink is None else Colour.of(look.ink)
    if look.hidden or look.points < _SMALLEST_POINTS or (ink is not None and ink.hides_on(ground)):
        return None
    marks = {
        Style.BOLD: look.bold,
        Style.UNDERLINED: look.underlined,
        Style.BOXED: look.boxed or look.framed,
        Style.STRUCK: look.struck or look.double_struck,
        Style.HIGHLIGHTED: (ink is not None and ink.is_vivid) or ground.shades(Colour.of(look.paper)),
    }
    return look.shift | Style(sum(style for style, is_set in marks.items() if is_set))


def colour(text: str | None) -> int | None:
    """A colour written `RRGGBB`, `#RRGGBB` or `AARRGGBB`. Others, such as `auto` and `transparent`, are None."""
    found = re.match(r"#?(?:[0-9a-f]{2})?([0-9a-f]{6})\b", text or "", re.IGNORECASE)
    return int(found[1], 16) if found else None


def mixed(base: int, other: int, share: float) -> int:
    """The base colour with a share of another in it."""
    share = min(max(share, 0), 1)
    pairs = zip(base.to_bytes(3), other.to_bytes(3), strict=True)
    return int.from_bytes(round(one + (two - one) * share) for one, two in pairs)
