"""One part of a problem, as a judge of which values could answer it."""

import re

from grader.intake.finding import cues
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.naming import alike, likeness, words_of
from grader.intake.finding.outline import Quantity, Wording
from grader.intake.finding.words import read_symbol, words_in
from grader.units.claims import RELATIVE, agree, settle
from grader.units.numerals import DecimalMark
from grader.units.unit import LENGTH, TEMPERATURE, UnreadableError

NAMED = 0.7
"""A likeness above this is more than a shared letter."""
CLEARLY_BETTER = 0.6
# Two workings of one quantity differ by this much, for their rounding on the way.
_ANOTHER_ROUTE, _ANOTHER_ROUTE_KELVIN = 0.004, 0.1
_MOST_WORDS_IN_A_NAME = 4
_DEGREES = re.compile(r"°|deg(?:rees)?")


class Asked:
    def __init__(self, part: Quantity, wording: Wording, decimal: DecimalMark) -> None:
        self.part, self.wording, self.decimal = part, wording, decimal
        self.label, self.measure = part.label, part.measure
        self.likes = alike(wording, part)
        self.is_a_change = self.measure.difference or bool({"drop", "extra"} & words_of(part))
        self._likeness: dict[Candidate, float] = {}

    def is_under_its_label(self, candidate: Candidate) -> bool:
        is_its_letter = len(self.wording.parts) == 1 or candidate.letters == self.part.letter
        return is_its_letter and candidate.problem == self.wording.number

    def likeness(self, candidate: Candidate) -> float:
        if candidate not in self._likeness:
            self._likeness[candidate] = likeness(candidate, self.part, self.wording)
        return self._likeness[candidate]

    def is_named(self, candidate: Candidate) -> bool:
        return self.likeness(candidate) > NAMED

    def is_better_named(self, candidate: Candidate, other: Candidate) -> bool:
        to_beat = max(self.likeness(other), NAMED) + CLEARLY_BETTER
        return not candidate.has_symbol_of(other) and self.likeness(candidate) > to_beat

    def fits(self, candidate: Candidate) -> bool:
        """A bare number could be anything, so it fits only if it is named or marked."""
        claim = candidate.claim
        return claim.fits(self.measure) and (claim.has_unit or candidate.is_marked or self.is_named(candidate))

    def is_called_something_else(self, candidate: Candidate) -> bool:
        if self.is_other_kind(candidate):
            return True
        to_beat = max(self.likeness(candidate), NAMED) + CLEARLY_BETTER
        return any(likeness(candidate, other, self.wording) > to_beat for other in self.likes)

    def has_symbol_of_another_part(self, candidate: Candidate) -> bool:
        """A numbered subscript does not count, as students number the faces in their own way."""
        symbol = candidate.symbol
        if not symbol or not "".join(symbol.subscript).isalpha() or not self.is_called_something_else(candidate):
            return False
        return any(other.label and symbol.same_as(read_symbol(other.symbol)) for other in self.likes)

    def is_other_kind(self, candidate: Candidate) -> bool:
        """Whether it is called a difference and the part is none, or the other way round."""
        symbol, claim = candidate.symbol, candidate.claim
        if self.measure.unit.dimension != TEMPERATURE:
            # `Δx` is a thickness, and `Δk/k` a share.
            may_be_one = self.measure.unit.dimension in ((), LENGTH) or self.is_a_change
            is_relative = RELATIVE.match(claim.tail) and not self.is_a_change
            return bool(is_relative or (symbol and symbol.change and not may_be_one))
        is_a_temperature = symbol is not None and symbol.base in "Tt" and not symbol.change
        if (symbol and (symbol.change or "drop" in symbol.meanings)) or RELATIVE.match(claim.tail):
            return not self.measure.difference
        in_words = bool(cues.DIFFERENCE.search(candidate.name)) and not cues.LEVEL.search(claim.lead)
        if self.measure.difference:
            return is_a_temperature and not in_words
        return in_words and not is_a_temperature

    def has_only_its_unit_wrong(self, candidate: Candidate) -> bool:
        """Whether a value with no unit, or with one of another kind, is offered as this part all the same."""
        claim, symbol = candidate.claim, candidate.symbol
        if claim.has_unit and any(claim.fits(other.measure) for other in self.wording.parts):
            return candidate.stress is Stress.DECLARED and candidate.letters == self.part.letter
        own = read_symbol(self.part.symbol)
        has_its_letter = symbol is not None and (symbol.base.lower(), symbol.change) == (own.base.lower(), own.change)
        letters_of_steps = {read_symbol(step.symbol).base for step in self.wording.steps} - {own.base}
        if symbol and symbol.base in letters_of_steps - {"q", "Q"} and candidate.stress < Stress.DECLARED:
            return False  # students mix up q and Q, but not r and R
        is_named = has_its_letter or self.likeness(candidate) > 2 * NAMED
        if candidate.is_marked and self.is_under_its_label(candidate):
            return is_named or symbol is None or candidate.stress is Stress.DECLARED
        is_only_called_so = has_its_letter or (is_named and len(words_in(candidate.name)) <= _MOST_WORDS_IN_A_NAME)
        is_offered = is_only_called_so and not claim.has_unit
        if self.measure.unit.dimension == TEMPERATURE and _DEGREES.fullmatch(claim.values[-1].unit):
            is_offered = is_named or self.is_under_its_label(candidate)
        return is_offered and not self.is_called_something_else(candidate)

    def are_same(self, first: Candidate, second: Candidate) -> bool:
        """Whether two values are one answer. If either has a fault in its unit, only their numbers are compared."""
        if first is second:
            return True
        measure, decimal = self.measure, self.decimal
        try:
            one, other = settle(first.claim, measure, decimal), settle(second.claim, measure, decimal)
            if not (one.fits(measure) and other.fits(measure)):
                one, other = one._replace(unit=""), other._replace(unit="")
            size = one.si(measure, decimal)
            slack = _ANOTHER_ROUTE_KELVIN if measure.is_temperature else _ANOTHER_ROUTE * abs(size)
            return abs(size - other.si(measure, decimal)) <= slack or agree(one, other, measure, decimal)
        except UnreadableError:
            return False
