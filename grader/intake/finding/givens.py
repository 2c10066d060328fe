"""Telling a given that was copied out, or only converted, from a result."""

import re
from collections.abc import Iterator, Sequence

from grader.intake.finding.outline import Outline, Quantity
from grader.intake.finding.words import Symbol, read_symbol
from grader.units.claims import Claim
from grader.units.numerals import DecimalMark
from grader.units.unit import UnreadableError
from grader.units.values import Value

_RADIATION_CONSTANT = re.compile(r"5[.,]670?\d* ?(?:[eE]|[*x·] ?10\^)\(?-0?8\b")
_CONVERSION = re.compile(r"273|/ ?100+\b")
_KELVIN_ROUNDED = 0.151


class Givens:
    """The numbers on one student's sheet."""

    def __init__(self, outlines: Sequence[Outline], decimal: DecimalMark) -> None:
        self.outlines, self.decimal = outlines, decimal

    def include(self, claim: Claim, problem: int | None, symbol: Symbol | None, computed: bool, offered: bool) -> bool:
        """A value that is `offered` as an answer may equal a given by chance, unless it has that given's symbol."""
        if _RADIATION_CONSTANT.match(claim.values[0].number):
            return True
        if computed and not _CONVERSION.search(claim.lead):
            return False
        try:
            equal = list(self.equal_to(claim.values[0], problem))
            if equal and self._is_a_conversion_asked_for(claim, problem):
                return False
        except UnreadableError:
            return False
        return any(not offered or (symbol and symbol.same_as(read_symbol(given.symbol))) for given in equal)

    def equal_to(self, value: Value, problem: int | None) -> Iterator[Quantity]:
        """Raises UnreadableError."""
        for wording, numbers in self._of(problem):
            for given, measure in wording.givens_in(value.unit):
                printed, own = float(numbers[given.name]), value.si(measure, self.decimal)
                size = measure.to_si(printed)
                is_other_scale = measure.is_temperature and value.unit and not value.is_in(measure)
                slack = _KELVIN_ROUNDED if is_other_scale else 1e-6 * abs(size)
                if abs(own - size) <= slack or (not value.unit and own == printed):
                    yield given

    def _is_a_conversion_asked_for(self, claim: Claim, problem: int | None) -> bool:
        parts = (part for wording, _ in self._of(problem) for part in wording.parts if part.demand_unit)
        return any(value.unit and value.is_in(part.measure) for part in parts for value in claim.values)

    def _of(self, problem: int | None) -> list[Outline]:
        return [outline for outline in self.outlines if problem in (None, outline.wording.number)]
