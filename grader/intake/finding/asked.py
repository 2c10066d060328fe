"""One part of a problem, as a judge of which values could answer it."""

import re
from dataclasses import replace
from functools import cache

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
_A_CHECK_AGREES = 0.03
_MOST_WORDS_IN_A_NAME, _LEAST_WORDS = 4, 3
_SIMPLE_FACTORS = (1, 1.8, 2, 3, 4, 6, 10, 24, 60, 100, 1000)
_SIDES = frozenset(("inner", "outer"))
_DEGREES = re.compile(r"°|deg(?:rees)?")


class Asked:
    def __init__(self, part: Quantity, wording: Wording, decimal: DecimalMark) -> None:
        self.part, self.wording, self.decimal = part, wording, decimal
        self.label, self.measure = part.label, part.measure
        self.likes = alike(wording, part)
        self.is_a_change = self.measure.difference or bool({"drop", "extra"} & words_of(part))
        self._size = cache(self._measured)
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
        if self.is_other_kind(candidate) or self._is_on_the_other_side(candidate):
            return True
        to_beat = max(self.likeness(candidate), NAMED) + CLEARLY_BETTER
        return any(likeness(candidate, other, self.wording) > to_beat for other in self.likes)

    def _is_on_the_other_side(self, candidate: Candidate) -> bool:
        sides, own = _SIDES & words_in(candidate.name), _SIDES & words_of(self.part)
        is_a_route = "from " in candidate.name  # as in `from outdoors I get`
        return (
            len(sides) == len(own) == 1 and sides != own and not (candidate.symbol or candidate.computed or is_a_route)
        )

    def has_name_of_another_part(self, candidate: Candidate) -> bool:
        """A numbered subscript does not count, as students number the faces in their own way."""
        symbol = candidate.symbol
        if self._is_on_the_other_side(candidate):
            return True
        if not symbol or not "".join(symbol.subscript).isalpha() or not self.is_called_something_else(candidate):
            return False
        return any(other.label and symbol.same_as(read_symbol(other.symbol)) for other in self.likes)

    def is_other_kind(self, candidate: Candidate) -> bool:
        """Whether it is called a difference and the part is none, or the other way round."""
        symbol, claim = candidate.symbol, candidate.claim
        if self.measure.unit.dimension != TEMPERATURE:
            # `Δx` is a thickness, and `Δk/k` a share.
            may_be_one = self.measure.unit.dimension in ((), LENGTH) or self.is_a_change
            is_relative = (RELATIVE.match(claim.tail) or cues.SAVING.search(claim.lead)) and not self.is_a_change
            return bool(is_relative or (symbol and symbol.change and not may_be_one))
        is_a_temperature = symbol is not None and symbol.base in "Tt" and not symbol.change
        if (symbol and (symbol.change or "drop" in symbol.meanings)) or RELATIVE.match(claim.tail):
            return not self.measure.difference
        in_words = bool(cues.DIFFERENCE.search(candidate.name)) and not cues.LEVEL.search(claim.lead)
        if self.measure.difference:
            is_at_a_level = not symbol and claim.lead.endswith((" is at ", " side at ", " face at "))
            return (is_a_temperature or is_at_a_level) and not in_words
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

    def lacks_a_unit(self, candidate: Candidate) -> bool:
        """`Degrees` with no scale is as good as none."""
        return not candidate.claim.has_unit or bool(_DEGREES.fullmatch(candidate.claim.values[-1].unit))

    def is_only_mentioned_after(self, later: Candidate, result: Candidate) -> bool:
        """Not so if anything ties it to this part or to the result: a name, a pronoun, or a simple factor."""
        lead = later.claim.lead
        is_plain = not (
            later.computed or later.symbol or later.is_marked or later.hedged or later.corrects or later.revisits
        )
        if not is_plain or later.at < result.at or later.draft != result.draft or len(lead.split()) < _LEAST_WORDS:
            return False
        is_tied = any(
            cue.search(lead) for cue in (cues.THE_SAME_THING, cues.ANOTHER_RESULT, cues.CONCLUSION, cues.GOES_ON)
        )
        is_named = likeness(replace(later, context=""), self.part, self.wording) > NAMED
        return not (is_tied or is_named or self.are_simply_related(later, result))

    def are_simply_related(self, first: Candidate, second: Candidate) -> bool:
        sizes = self._size(first), self._size(second)
        if None in sizes:
            return True
        small, large = sorted(abs(size or 0) for size in sizes)
        return any(abs(large - factor * small) <= _ANOTHER_ROUTE * 2 * large for factor in _SIMPLE_FACTORS)

    def _measured(self, candidate: Candidate) -> float | None:
        try:
            value = settle(candidate.claim, self.measure, self.decimal)
            return self.measure.from_si(value.si(self.measure, self.decimal)) if value.fits(self.measure) else None
        except UnreadableError:
            return None

    def are_close(self, first: Candidate, second: Candidate) -> bool:
        """As close as a check by an approximate method may come."""
        one, other = self._size(first), self._size(second)
        return self.are_same(first, second) or bool(one and other and abs(one / other - 1) < _A_CHECK_AGREES)

    def are_same(self, first: Candidate, second: Candidate) -> bool:
        """Whether two values are one answer. If either has a fault in its unit, only their numbers are compared."""
        if first is second:
            return True
        sizes = self._size(first), self._size(second)
        if sizes[0] and sizes[1] and not self.measure.is_temperature and not 0.8 < sizes[0] / sizes[1] < 1.25:
            return False  # most pairs, and much quicker than what follows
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
