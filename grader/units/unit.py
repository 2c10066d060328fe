"""What a unit is: a scale to SI, a dimension, and its spellings."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

Dimension: TypeAlias = tuple[tuple[str, float], ...]

TEMPERATURE: Dimension = (("[temperature]", 1),)
LENGTH: Dimension = (("[length]", 1),)
AREA: Dimension = (("[length]", 2),)
FORCE: Dimension = (("[length]", 1), ("[mass]", 1), ("[time]", -2))
PRESSURE: Dimension = (("[length]", -1), ("[mass]", 1), ("[time]", -2))
ZERO_CELSIUS = 273.15

SUPERSCRIPT = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


class UnreadableError(ValueError):
    """Text that is not one number with a known unit. The message is written for a student."""


class Counting(StrEnum):
    """What a rate counts. Turns are an angle too, of 2π each."""

    NOTHING = ""
    CYCLES = "cycles"
    ANGLE = "angle"
    TURNS = "turns"


class Datum(StrEnum):
    """What a pressure is measured from."""

    UNSAID = ""
    GAUGE = "gauge"
    ABSOLUTE = "abs"


@dataclass(frozen=True, slots=True)
class Unit:
    """`symbol` is for people and `name` for pint.

    `kind` tells apart units that have no dimension: "ratio", "angle", or a currency code.
    """

    symbol: str
    name: str
    scale: float = 1.0
    dimension: Dimension = ()
    offset: float = 0.0
    difference: bool = False
    kind: str = ""
    counting: Counting = Counting.NOTHING
    datum: Datum = Datum.UNSAID
    factors: tuple[tuple["Unit", float], ...] = field(default=(), compare=False, repr=False)

    def as_factors(self) -> tuple[tuple["Unit", float], ...]:
        """The units that it is made of, with their powers."""
        return self.factors or ((self, 1),)

    def to_si(self, number: float, difference: bool = False) -> float:
        return number * self.scale if difference else number * self.scale + self.offset

    def from_si(self, value: float, difference: bool = False) -> float:
        return value / self.scale if difference else (value - self.offset) / self.scale

    def measures(self, other: "Unit") -> bool:
        """Whether both units are for the same sort of quantity."""
        return self.dimension == other.dimension and (self.kind == other.kind or not (self.kind and other.kind))


ONE = Unit("", "")


def multiply(factors: Iterable[tuple[Dimension, float]]) -> Dimension:
    """The dimension of a product of powers."""
    total: dict[str, float] = {}
    for dimension, power in factors:
        for base, exponent in dimension:
            total[base] = total.get(base, 0) + exponent * power
    return tuple(sorted((base, round(power, 6)) for base, power in total.items() if abs(power) > 1e-6))


def combine(factors: Sequence[tuple[Unit, float]]) -> Unit:
    """A product of powers of units. A degree inside a compound unit is a difference."""
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    symbols = [(unit.symbol.removeprefix("Δ"), power) for unit, power in factors]
    names = [(f"delta_{unit.name}" if unit.offset else unit.name or "1", power) for unit, power in factors]
    dimension = multiply((unit.dimension, power) for unit, power in factors)
    return Unit(
        _spell(symbols, "·"),
        _spell(names, "*"),
        math.prod(unit.scale**power for unit, power in factors),
        dimension,
        difference=dimension == TEMPERATURE,
        counting=next((unit.counting for unit, power in factors if unit.counting and power == 1), Counting.NOTHING),
        factors=tuple(factors),
    )


def _spell(factors: Sequence[tuple[str, float]], times: str) -> str:
    def raised(word: str, power: float) -> str:
        if power == 1:
            return word
        if times == "*":
            return f"{word}**{power:g}"
        return word + (f"{power:g}".translate(SUPERSCRIPT) if power == int(power) else f"^{power:g}")

    above = times.join(raised(word, power) for word, power in factors if power >= 0) or "1"
    below = [raised(word, -power) for word, power in factors if power < 0]
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({times.join(below)})"
