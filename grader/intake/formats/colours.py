"""What a colour means to a reader: ordinary ink, bare paper, or a mark. And how CSS and LaTeX write one."""

import colorsys
import re
from collections.abc import Mapping
from typing import NamedTuple

# Out of 255, in the channel that differs most.
_FAINTEST_INK = 24
_FAINTEST_TINT = 10
_GREY = 48


class Colour(NamedTuple):
    """Each share is from 0 to 1."""

    red: float
    green: float
    blue: float

    @classmethod
    def of(cls, packed: int) -> "Colour":
        """From 0xRRGGBB."""
        return cls(*(byte / 255 for byte in packed.to_bytes(3)))

    @property
    def is_vivid(self) -> bool:
        """Whether ink of this colour stands out from the blacks and greys of ordinary text."""
        return round(255 * (max(self) - min(self))) > _GREY

    def hides_on(self, paper: "Colour") -> bool:
        return self._contrast(paper) <= _FAINTEST_INK

    def shades(self, paper: "Colour") -> bool:
        """Whether a patch of this colour shows. It needs less contrast than writing does."""
        return self._contrast(paper) > _FAINTEST_TINT

    def _contrast(self, other: "Colour") -> int:
        return round(255 * max(abs(ours - theirs) for ours, theirs in zip(self, other, strict=True)))


BLACK, WHITE = Colour(0, 0, 0), Colour(1, 1, 1)
_NAMED = {
    **dict.fromkeys(("black", "windowtext", "canvastext"), "#000"),
    **dict.fromkeys(("white", "window", "canvas"), "#fff"),
    **dict.fromkeys(("gray", "grey", "darkgray", "darkgrey", "dimgray", "dimgrey", "slategray"), "#888"),
    **dict.fromkeys(("silver", "lightgray", "lightgrey", "gainsboro"), "#ccc"),
    **{"snow": "#fffafa", "ghostwhite": "#f8f8ff", "whitesmoke": "#f5f5f5", "red": "#f00", "lime": "#0f0"},
    **{"blue": "#00f", "yellow": "#ff0", "cyan": "#0ff", "aqua": "#0ff", "magenta": "#f0f", "fuchsia": "#f0f"},
    **{"green": "#008000", "navy": "#000080", "maroon": "#800000", "purple": "#800080", "teal": "#008080"},
}
_NOT_COLOURS = {"transparent", "none", "inherit", "initial", "unset", "revert", "currentcolor", "auto", "normal"}
_HEX = re.compile(r"#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})")
_NUMBER = re.compile(r"(\d{1,3}(?:\.\d+)?|\.\d+)(%?)")


def colour(value: str) -> Colour | None:
    """The colour, or None if there is none to see.

    >>> colour("rgb(255, 255, 255)") == colour("#FFF") == colour("White") == WHITE, colour("rgba(0,0,0,0)")
    (True, None)
    """
    value = value.strip().lower()[:60]
    value = _NAMED.get(value, value)
    if match := _HEX.fullmatch(value):
        digits = match[1] if len(match[1]) > 4 else "".join(digit * 2 for digit in match[1])
        return None if digits[6:] == "00" else Colour.of(int(digits[:6], 16))
    if value.startswith(("rgb", "hsl")):
        return _from_function(value)
    if value.isalpha() and value not in _NOT_COLOURS:
        # Any other name is some colour, and which one does not matter. It must only differ from the next name's.
        return Colour(*colorsys.hsv_to_rgb(sum(map(ord, value)) % 97 / 97, 0.8, 0.8))
    return None


def _from_function(value: str) -> Colour | None:
    found = _NUMBER.findall(value)
    if len(found) < 3 or (len(found) > 3 and float(found[3][0]) == 0):
        return None
    if value.startswith("rgb"):
        return Colour(*(min(float(number) / (100 if percent else 255), 1) for number, percent in found[:3]))
    hue, saturation, lightness = (float(number) for number, _ in found[:3])
    return Colour(*colorsys.hls_to_rgb(hue / 360, min(lightness / 100, 1), min(saturation / 100, 1)))


def latex_colour(model: str, value: str, defined: Mapping[str, Colour]) -> Colour | None:
    """A colour as the xcolor package takes it: `red`, a tint such as `red!20`, or numbers in a model such as `RGB`."""
    if model == "HTML":
        return colour(f"#{value}")
    if model:
        shares = [min(float(number) / (255 if model == "RGB" else 1), 1) for number, _ in _NUMBER.findall(value[:60])]
        if len(shares) == 4:
            return Colour(*((1 - share) * (1 - shares[3]) for share in shares[:3]))
        return Colour(*(shares * 3)[:3]) if shares else None
    name, percent, other, *_ = [*value.split("!"), "", ""]
    first, second = (defined.get(each) or colour(each) for each in (name, other or "white"))
    if not (first and second and re.fullmatch(r"\d{1,2}", percent)):
        return first
    share = int(percent) / 100
    return Colour(*(share * ours + (1 - share) * theirs for ours, theirs in zip(first, second, strict=True)))
