"""How an office program draws a run of text, and what a reader makes of that: a style, or nothing to see."""

import re
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from grader.intake.formats.document import Span, Style
from grader.intake.formats.office import symbol_font

BLACK = 0x000000
WHITE = 0xFFFFFF
# For a fill that cannot be worked out, such as a gradient. Both black and white text show on it.
SOME_COLOUR = 0x4472C4

_SMALLEST_POINTS = 3
_SAME_COLOUR = 24
_GREY = 48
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
    ground = next(layer for layer in (look.marker, look.shade, look.fill, look.paper) if layer is not None)
    if look.hidden or look.points < _SMALLEST_POINTS or (look.ink is not None and _alike(look.ink, ground)):
        return None
    marks = {
        Style.BOLD: look.bold,
        Style.UNDERLINED: look.underlined,
        Style.BOXED: look.boxed or look.framed,
        Style.STRUCK: look.struck or look.double_struck,
        Style.HIGHLIGHTED: _is_coloured(look.ink) or _apart(ground, look.paper) > _SAME_COLOUR // 3,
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


def _apart(first: int, second: int) -> int:
    return max(abs(one - two) for one, two in zip(first.to_bytes(3), second.to_bytes(3), strict=True))


def _alike(first: int, second: int) -> bool:
    return _apart(first, second) <= _SAME_COLOUR


def _is_coloured(ink: int | None) -> bool:
    return ink is not None and max(ink.to_bytes(3)) - min(ink.to_bytes(3)) > _GREY
