"""What CSS properties mean to a reader of the page: emphasis, or text that cannot be seen."""

import re
from typing import NamedTuple

from grader.intake.formats.colours import BLACK, WHITE, Colour, colour
from grader.intake.formats.document import Role, Style
from grader.intake.formats.html.css import Properties
from grader.intake.formats.html.tree import BLOCKS

_LENGTH = re.compile(r"(-?\d{0,6}\.?\d{1,6})(px|pt|r?em|%|in|cm|)")
_PIXELS = {"px": 1, "": 1, "pt": 4 / 3, "em": 16, "rem": 16, "%": 0.16, "in": 96, "cm": 38}
_SMALLEST_PIXELS = 3
_OFF_THE_PAGE = -900
_DRAWN = re.compile(r"solid|double|dashed|dotted|groove|ridge|inset|outset")
_NOT_DRAWN = re.compile(r"(?:^| )(?:0(?:px|pt|in|cm)?|none|transparent|white|#fff(?:fff)?)(?: |$)")
_BACKGROUND_WORD = re.compile(r"(?:rgb|hsl)a?\([^)]*\)|#?\w+")
_SIDES = ("top", "bottom", "left", "right")
_SHIFTS = {"super": Style.RAISED, "sub": Style.LOWERED}
_SCRIPTS = Style.RAISED | Style.LOWERED


class Look(NamedTuple):
    """No `ink` is transparent ink. No `paper` is one that cannot be worked out, such as a photo."""

    style: Style = Style.PLAIN
    ink: Colour | None = BLACK
    paper: Colour | None = WHITE
    invisible: bool = False
    tiny: bool = False
    preformatted: bool = False
    font: str = ""
    role: Role = Role.BODY

    @property
    def shows_text(self) -> bool:
        if self.invisible or self.tiny or self.ink is None:
            return False
        return self.paper is None or not self.ink.hides_on(self.paper)


def pixels(value: str) -> float | None:
    length = _LENGTH.fullmatch(value)
    return float(length[1]) * _PIXELS[length[2]] if length else None


def is_removed(properties: Properties) -> bool:
    """Whether nothing in the element shows, whatever the properties of its children."""
    if properties.get("display") == "none" or properties.get("mso-hide") == "all":
        return True
    opacity, height = (pixels(properties.get(name, "")) for name in ("opacity", "height"))
    if opacity is not None and opacity < 0.05:
        return True
    if height is not None and height <= 1 and properties.get("overflow") in ("hidden", "clip"):
        return True
    is_placed = properties.get("position") in ("absolute", "fixed", "relative")
    shifts = ("text-indent", "left", "top") if is_placed else ("text-indent",)
    return any((pixels(properties.get(name, "")) or 0) < _OFF_THE_PAGE for name in shifts)


def changed(look: Look, properties: Properties, tag: str, *, stands_out: bool) -> Look:
    """The look within an element. A colour or frame round most of a page is a design, and nothing `stands_out`."""
    ink, paper = _ink(properties.get("color", ""), look.ink), _paper(properties.get("background", ""), look.paper)
    is_cell = tag in ("td", "th", "tr", "table")
    style = _lettering(look.style, properties, is_cell)
    if stands_out:
        is_shaded = paper and look.paper and paper.shades(look.paper)
        if is_shaded or (ink and ink != look.ink and ink.is_vivid):
            style |= Style.HIGHLIGHTED
        if not is_cell:
            # A line under a whole block parts it from the next.
            style |= _frame(properties) & (Style.BOXED if tag in BLOCKS else Style.BOXED | Style.UNDERLINED)
    return look._replace(
        style=style,
        ink=ink,
        paper=paper,
        invisible=properties["visibility"] in ("hidden", "collapse") if "visibility" in properties else look.invisible,
        tiny=_is_tiny(properties.get("font-size", ""), look.tiny),
        preformatted=properties["white-space"].startswith("pre") if "white-space" in properties else look.preformatted,
        font=properties["font-family"].split(",")[0].strip("\"' ") if "font-family" in properties else look.font,
    )


def _ink(value: str, inherited: Colour | None) -> Colour | None:
    if value == "transparent" or re.fullmatch(r"(?:rgb|hsl)a?\([\d\s.,%/]+\)|#[0-9a-f]{8}", value):
        return colour(value)
    return colour(value) or inherited


def _paper(value: str, inherited: Colour | None) -> Colour | None:
    if "url(" in value or "gradient" in value or "var(" in value:
        return None
    first = _BACKGROUND_WORD.match(value)
    return (first and colour(first[0])) or inherited


def _is_tiny(size: str, inherited: bool) -> bool:
    height = pixels(size)
    if height is None or (inherited and size.endswith(("em", "%")) and not size.endswith("rem")):
        return inherited
    return height < _SMALLEST_PIXELS


def _lettering(style: Style, properties: Properties, is_cell: bool) -> Style:
    if weight := properties.get("font-weight") or properties.get("font"):
        is_bold = re.search(r"bold|\b[6-9]00\b", weight)
        style = style | Style.BOLD if is_bold else style if weight == "inherit" else style & ~Style.BOLD
    decoration = properties.get("text-decoration", "")
    if "line-through" in decoration:
        style |= Style.STRUCK
    if "underline" in decoration:
        style |= Style.UNDERLINED
    if not is_cell and (shift := _SHIFTS.get(properties.get("vertical-align", ""))):
        style = style & ~_SCRIPTS | shift
    return style


def _frame(properties: Properties) -> Style:
    if not any(name.startswith("border") for name in properties):
        return Style.PLAIN
    borders = (properties.get(f"border-{side}", properties.get("border", "")) for side in _SIDES)
    drawn = [bool(_DRAWN.search(border)) and not _NOT_DRAWN.search(re.sub(r"\(.*\)", "", border)) for border in borders]
    if all(drawn):
        return Style.BOXED
    return Style.UNDERLINED if drawn == [side == "bottom" for side in _SIDES] else Style.PLAIN
