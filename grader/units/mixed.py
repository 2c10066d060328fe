"""One quantity that is written with several numbers: `5 ft 6 in`, `2 h 30 min`, `1 1/2 in`."""

import math
import re
from typing import NamedTuple

# Each unit's spellings, and how many of the last one it holds.
_SYSTEMS = {
    "in": ((r"ft\.?|feet|foot|'(?!')", 12), (r"inch(?:es)?|in\.?|''", 1)),
    "s": (("d|days?", 86400), ("h|hrs?|hours?", 3600), ("min(?:ute)?s?|m", 60), ("s|secs?|seconds?", 1)),
    "oz": (("lbs?|pounds?", 16), ("oz|ounces?", 1)),
    "arcsec": (("°|deg(?:rees?)?", 3600), ("'(?!')|(?:arc)?min", 60), ("''|(?:arc)?sec", 1)),
}
_COMMON_FRACTION = r"(?:(?P<whole>\d{1,4})[ -])?(?P<above>[1-9]\d?) ?/ ?(?P<below>128|100|[1-9]\d?)(?![\d^]|[.,]\d)"
_FRACTION = re.compile(_COMMON_FRACTION)
_TERM = re.compile(
    rf"(?:{_COMMON_FRACTION}|(?P<plain>\d{{1,6}}(?:\.\d{{1,6}})?)) ?(?P<unit>''|['°]|[A-Za-z]+(?:\.(?= \d))?|$)"
    r"(?![\w]*[/^·*])(?P<joint>,? and |[ ,-]{0,2})"
)
_QUOTE_MARK = re.compile("[\"“”″'’′]")
_INCH_MARK = re.compile("(?<=[\\d¼-¾⅐-⅞]) ?(?:[\"”″]|''|’’|′′)")
_FOOT_MARK = re.compile(r"(?<=\d) ?['’′](?!\d{3})")


class Mixed(NamedTuple):
    """`number` is the whole amount in `unit`, and `end` is where it ends in the text."""

    number: str
    unit: str
    end: int


def fraction_at(text: str, start: int = 0) -> Mixed | None:
    """A common fraction, whose unit is yet to be read. Larger numbers are a division that was left undone.

    >>> fraction_at("1 1/2 in")
    Mixed(number='1.5', unit='', end=5)
    """
    found = _FRACTION.match(text, start)
    size = _size(found) if found else None
    return Mixed(f"{size:.10g}", "", found.end()) if found and size else None


def _size(found: re.Match[str]) -> float | None:
    if not found["below"]:
        return float(found["plain"])
    share = int(found["above"]) / int(found["below"])
    return int(found["whole"] or 0) + share if share < 1 or not (found["whole"] or share.is_integer()) else None


def mixed_at(text: str, start: int = 0) -> Mixed | None:
    """Whole numbers of the larger units, then less than one more in a smaller unit.

    >>> mixed_at("5 ft 6 in tall"), mixed_at("1 h 60 min")
    (Mixed(number='66', unit='in', end=9), None)
    """
    terms: list[re.Match[str]] = []
    while term := _TERM.match(text, terms[-1].end() if terms else start):
        terms.append(term)
    for unit, steps in _SYSTEMS.items() if len(terms) > 1 and terms[0]["unit"] != "m" else ():
        total, used = _add_up(terms, steps)
        if used > 1:
            return Mixed(f"{total:.10g}", unit, terms[used - 1].end("unit"))
    return None


def _add_up(terms: list[re.Match[str]], steps: tuple[tuple[str, int], ...]) -> tuple[float, int]:
    """The total of the first terms that belong together, and how many they are."""
    total, last_step = 0.0, math.inf
    for used, term in enumerate(terms):
        step = next((each for words, each in steps if re.fullmatch(words, term["unit"], re.IGNORECASE)), 0)
        size = _size(term)
        if not step or size is None or max(size, 1) * step >= last_step or total % last_step:
            return total, used
        total, last_step = total + size * step, step
    return total, len(terms)


def with_marks_as_units(text: str, feet: str, inches: str) -> str:
    """For raw text, as cleaning drops double quotes. A text that opens a quotation is left as it is.

    >>> with_marks_as_units("5' 6\\"", "ft", "in")
    '5 ft  6 in '
    """
    first = _QUOTE_MARK.search(text)
    if not first or not re.search(r"[\d¼-¾⅐-⅞] ?$", text[: first.start()]):
        return text
    return _FOOT_MARK.sub(f" {feet} ", _INCH_MARK.sub(f" {inches} ", text))
