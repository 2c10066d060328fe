"""A variant's numbers as they are printed, each worked out when first asked for."""

from functools import lru_cache
from typing import Literal, TypeAlias

from grader.bank.problem import Variant
from grader.reports.notation import NOTATIONS
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark
from grader.units.unit import ZERO_CELSIUS
from grader.units.writing import rounded

Scale: TypeAlias = Literal["own", "celsius", "si"]
"""A value in its own unit; in SI but for temperatures in °C; or wholly in SI."""


def in_scale(value: float, measure: Measure, scale: str) -> float:
    if scale == "own":
        return measure.from_si(value)
    return value - ZERO_CELSIUS if scale == "celsius" and measure.is_temperature else value


@lru_cache(maxsize=65536)
def _as_drawn(number: str) -> str:
    return rounded(float(number), 15) if "e" in number else number.replace("-", "−")


class Numbers(dict[str, str]):
    """By keys such as `own:L` or `si:T_in`. With `!` first, a number that needs brackets has them.

    A key such as `html:metal` gives a material's name, escaped for that notation.
    """

    def __init__(self, variant: Variant, decimal: DecimalMark = "point") -> None:
        self.variant = variant
        self.decimal = decimal

    def __missing__(self, key: str) -> str:
        if key[0] == "!":
            text = self[key[1:]]
            text = f"({text})" if text[0] == "−" or "×" in text else text
        else:
            scale, _, name = key.partition(":")
            variant = self.variant
            if scale in NOTATIONS:
                return NOTATIONS[scale].text(variant.materials[name])
            measure, drawn = variant.problem.measures[name], variant.numbers.get(name)
            if scale == "own":
                text = _as_drawn(drawn) if drawn else measure.number(variant.value(name))
            elif measure.is_temperature:
                text = rounded(round(in_scale(variant.value(name), measure, scale), 2), 6)
            else:
                text = rounded(variant.value(name), 6 if drawn else 4)
            text = self.local(text)
        self[key] = text
        return text

    def local(self, number: str) -> str:
        """A number with the course's decimal mark."""
        return number.replace(".", ",") if self.decimal == "comma" else number
