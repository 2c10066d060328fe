"""How near an answer must be."""

from functools import lru_cache
from typing import NamedTuple

from grader.units.measure import Measure
from grader.units.reading import read_quantity
from grader.units.writing import rounded, si_symbol, with_unit

# The limits are included, whichever way a unit conversion rounds.
_SLACK = 1 + 1e-9
_LEAST_KELVIN = 0.3
_SHARE_OF_SPREAD = 0.005


class Tolerance(NamedTuple):
    """A share of the expected value, or an amount in SI."""

    amount: float
    relative: bool

    def margin(self, expected: float) -> float:
        """The largest accepted distance from the expected value, in SI."""
        return self.amount * _SLACK * (abs(expected) if self.relative else 1)

    def accepts(self, value: float, expected: float) -> bool:
        return abs(value - expected) <= self.margin(expected)

    def describe(self, measure: Measure) -> str:
        """As the sheet states it: `1%` or `0.3 °C`."""
        if self.relative:
            return f"{self.amount * 100:g}%" + (" of its value" if measure.symbol == "%" else "")
        symbol = "percentage points" if measure.symbol == "%" else measure.symbol
        return with_unit(rounded(self.amount / measure.unit.scale), symbol)


DEFAULT = Tolerance(0.01, relative=True)


@lru_cache(maxsize=1024)
def parse_tolerance(text: str, measure: Measure) -> Tolerance | None:
    """Read `2%` or `0.3 K`. None for a percentage on a temperature, which never takes one.

    Raises ValueError with a sentence for the author.
    """
    reading = read_quantity(text)
    amount = reading.unit.to_si(reading.number, difference=True)
    if amount < 0:
        raise ValueError("A tolerance cannot be negative.")
    if reading.unit.symbol == "%":
        if amount >= 1:
            raise ValueError("A relative tolerance must be under 100%.")
        return None if measure.is_temperature else Tolerance(amount, relative=True)
    if reading.unit.dimension != measure.unit.dimension:
        example = with_unit("0.5", measure.symbol or si_symbol(measure.unit.dimension))
        raise ValueError(f"Give a percentage, such as 1%, or an amount in the answer's unit, such as {example}.")
    return Tolerance(amount, relative=False)


def default_tolerance(measure: Measure, spread: float = 0.0) -> Tolerance:
    """1%; for a temperature, the larger of 0.3 K and 0.5% of the spread of the problem's temperatures."""
    if measure.is_temperature:
        return Tolerance(max(_LEAST_KELVIN, _SHARE_OF_SPREAD * spread), relative=False)
    return DEFAULT
