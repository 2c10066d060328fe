"""A unit together with what it is used for: a temperature, a difference, or anything else."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

from grader.units.unit import TEMPERATURE, Unit
from grader.units.writing import rounded, with_unit


@dataclass(frozen=True, slots=True)
class Measure:
    """How a given, a step or a part is expressed. 20 °C is 293.15 K, unless it is a `difference`."""

    unit: Unit
    difference: bool = False
    is_temperature: bool = field(init=False)
    symbol: str = field(init=False)

    def __post_init__(self) -> None:
        degrees = self.unit.dimension == TEMPERATURE
        difference = degrees and (self.difference or self.unit.difference)
        object.__setattr__(self, "difference", difference)
        object.__setattr__(self, "is_temperature", degrees and not difference)
        object.__setattr__(self, "symbol", self.unit.symbol.removeprefix("Δ"))

    @property
    def name(self) -> str:
        """The unit as pint spells it."""
        return f"delta_{self.unit.name}" if self.difference and self.unit.offset else self.unit.name

    def is_own(self, unit: Unit) -> bool:
        """Whether a unit of the same dimension is this one. For a difference, K will do for °C."""
        return math.isclose(unit.scale, self.unit.scale) and (self.difference or unit.offset == self.unit.offset)

    def to_si(self, number: float) -> float:
        return self.unit.to_si(number, self.difference)

    def from_si(self, value: float) -> float:
        return self.unit.from_si(value, self.difference)

    def number(self, value: float, figures: int = 4) -> str:
        """An SI value as a rounded number in this unit. A temperature keeps two decimals."""
        number = self.from_si(value)
        if self.is_temperature:
            return rounded(round(number, 2), 6)
        if self.unit.kind.isupper() and 1 <= abs(number) < 1e6:
            return f"{number:.2f}".replace("-", "−")
        return rounded(number, figures)

    def write(self, value: float, figures: int = 4) -> str:
        """An SI value as a rounded number with this unit."""
        return with_unit(self.number(value, figures), self.symbol)


measure_of = lru_cache(maxsize=1024)(Measure)
"""Measure, for a hot path."""
