"""The number of an answer: signs, digit grouping, decimal marks and powers of ten."""

import math
import re
from typing import Literal, NamedTuple, TypeAlias

from grader.units.unit import UnreadableError

DecimalMark: TypeAlias = Literal["point", "comma"]

_EXPONENT = r"\ ?(?:\(\ ?[+-]?\ ?\d+\ ?\)|[+-]?\ ?\d+)"
_SEPARATOR = r"(?:[.,٫'_·]|\ (?=\d{3}(?!\d))|(?<=\d\d\d)\ (?=\d)(?!1\ ?/))"
NUMBER = re.compile(
    rf"""(?P<sign>[+-]|minus|negative)?\ ?
    (?: 10\ ?\^(?P<alone>{_EXPONENT})
      | (?P<digits>[.,٫]?\d+(?:{_SEPARATOR}(?!10\ ?\^)\d+)*(?:\.(?!\d))?)
        (?: \ ?[eE]\^?(?P<e>{_EXPONENT})
          | \ ?(?:(?:[*xX·.\ ]|times)\ ?\(?|\()10\)?\ ?(?:\^|(?=-\d))(?P<ten>{_EXPONENT})\)?
          | \ (?P<word>thousand|million|billion)\b
        )?
    )""",
    re.VERBOSE | re.ASCII | re.IGNORECASE,
)
_WORDS = {"thousand": "3", "million": "6", "billion": "9"}
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' _])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FRACTION = re.compile(r"\d*|(?:\d{3}[ _])+\d{1,3}")


class Numeral(NamedTuple):
    """`digits` is the mantissa with a decimal point. `other` is the value under the other decimal mark."""

    value: float
    digits: str
    other: float | None
    rest: str


def read_numeral(text: str, decimal: DecimalMark) -> Numeral:
    """The number at the start of cleaned text, and what follows it."""
    match = NUMBER.match(text)
    if not match:
        if re.search(r"\d", text):
            raise UnreadableError("Start with the number, then give its unit, like 4.8 kW.")
        raise UnreadableError("There is no number here. Give a number and its unit, like 4.8 kW.")
    sign = "" if match["sign"] in (None, "+") else "-"
    power = match["alone"] or match["e"] or match["ten"] or _WORDS.get((match["word"] or "").lower(), "0")
    power = re.sub(r"[() ]", "", power)
    digits, other = _mantissa(match["digits"] or "1", decimal)
    other = (
        None if match["e"] and "." in (match["digits"] or "") and decimal == "point" else other
    )  # as programs print it
    value = float(f"{sign}{digits}e{power}")
    if not math.isfinite(value) or (value == 0 and digits.strip("0.")):
        raise UnreadableError("This number is too large or too small to read. Check its power of ten.")
    return Numeral(value, digits, float(f"{sign}{other}e{power}") if other else None, text[match.end() :])


def _mantissa(typed: str, decimal: DecimalMark) -> tuple[str, str | None]:
    if _EITHER_WAY.fullmatch(typed):
        as_decimal, as_whole = typed.replace(",", "."), typed[:-4] + typed[-3:]
        is_decimal = ("." in typed) == (decimal == "point")
        return (as_decimal, as_whole) if is_decimal else (as_whole, as_decimal)
    typed = typed.removesuffix(".") if re.search(r"[.,]\d", typed) else typed
    if _GROUPED.fullmatch(typed):
        return re.sub(r"\D", "", typed), None
    cut = max(typed.rfind(mark) for mark in ".,٫·")
    whole, fraction = (typed[:cut], typed[cut + 1 :]) if cut >= 0 else (typed, "")
    whole_is_sound = not whole or whole.isdigit() or (_GROUPED.fullmatch(whole) and typed[cut] not in whole)
    if not whole_is_sound or not _FRACTION.fullmatch(fraction):
        raise UnreadableError(f"“{typed[:30]}” is not one number. Check its points, commas and spaces.")
    return re.sub(r"\D", "", whole) + ("." + re.sub(r"\D", "", fraction) if cut >= 0 else ""), None


def significant_figures(digits: str) -> tuple[int, int]:
    """The fewest and most figures that typed digits can stand for.

    >>> significant_figures("4800"), significant_figures("0.0230")
    ((2, 4), (3, 3))
    """
    figures = digits.replace(".", "").lstrip("0")
    return (len(figures) if "." in digits else len(figures.rstrip("0"))), len(figures)


def rounding(number: float, digits: str, least: int = 3) -> float:
    """Half of the last typed digit. Trailing zeros count as figures until there are `least`.

    >>> rounding(4800, "4800"), rounding(4800, "4800", least=1)
    (5.0, 50.0)
    """
    if not number:
        return 0.0
    fewest, most = significant_figures(digits)
    figures = min(most, max(fewest, least))
    return float(0.5 * 10.0 ** (math.floor(math.log10(abs(number))) + 1 - figures))
