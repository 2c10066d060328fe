"""Whether an answer that follows from an earlier slip deserves its marks. Lazy answers often follow by chance."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from grader.bank.problem import Part
from grader.marking.answers import Answers
from grader.marking.possible import impossibility
from grader.units.numerals import significant_figures

# Millimetres left unconverted is the largest slip that is believed without a diagnosis.
_LARGEST_SLIP = 1050.0
_MODEST_SLIP = 2.0
_THREE_FIGURES = 0.0051
_NEAR_A_PRINTED_NUMBER, _MANY = 0.035, 3
# How near a temperature may be to a given, as a share of the key's distance from it.
_NUDGED, _NUDGED_AFTER_A_KNOWN_SLIP = 0.4, 0.05


@dataclass(frozen=True)
class Merit:
    """The parts that are `explained` have a likely cause, and so are believed however far off they are.

    The cause of those that are `certain` is beyond doubt.
    """

    answers: Answers
    labels: Mapping[str, str]
    explained: Collection[str]
    certain: Collection[str]

    def fault(self, part: Part, sources: Sequence[str]) -> str | None:
        """Why it earns nothing, though it follows from the `sources`."""
        if impossible := impossibility(self.answers.variant, part, self.answers.own[part.name]):
            return f"the value is impossible, as it {impossible}"
        if absurd := next((name for name in sources if not self._is_believable(name)), None):
            return f"your answer to {self.labels[absurd]} is not one that can be built on"
        if self._is_a_round_guess(part, sources):
            return "neither has enough figures to show any working"
        if self._is_printed(part) and not self._has_worked_sources(part, sources):
            return "it is a number from the sheet"
        if not self.certain and self._are_mostly_printed():
            return "most of these answers hardly differ from numbers on the sheet"
        if (repeated := self._repeated(part)) and not self._may_repeat(part, sources):
            return f"it only repeats your answer to {self.labels[repeated]}"
        return "it hardly differs from a given" if self._is_a_given_nudged(part, sources) else None

    def _is_believable(self, name: str) -> bool:
        problem, value = self.answers.variant.problem, self.answers.own[name]
        part = problem.parts[name]
        if part.measure.from_si(value) == 0:
            return False
        is_possible = not impossibility(self.answers.variant, part, value)
        return name in self.explained or (is_possible and self._is_within(name, _LARGEST_SLIP))

    def _is_within(self, name: str, factor: float) -> bool:
        variant, value = self.answers.variant, self.answers.own[name]
        if variant.problem.parts[name].measure.is_temperature:
            low, high = variant.temperature_span()
            return low / _MODEST_SLIP <= value <= high * _MODEST_SLIP
        return 1 / factor <= abs(value) / (abs(variant.value(name)) or 1e-300) <= factor

    def _repeated(self, part: Part) -> str | None:
        """An earlier part that has the very same number, though its key is another."""
        variant, own = self.answers.variant, self.answers.own
        for name in self.answers.before(part.name):
            other = variant.problem.parts[name]
            is_the_same = math.isclose(part.measure.from_si(own[part.name]), other.measure.from_si(own[name]))
            if is_the_same and not math.isclose(variant.answer(part), variant.answer(other), rel_tol=0.02):
                return name
        return None

    def _may_repeat(self, part: Part, sources: Sequence[str]) -> bool:
        """Two results may honestly come out equal, as the reactions under a load that is taken to be central do."""
        has_sound_sources = all(name in self.explained or self._is_modest(name) for name in sources)
        return has_sound_sources and self._figures(part) > 1 and not part.measure.is_temperature

    def _figures(self, part: Part) -> int:
        return _figures_of(part.measure.from_si(self.answers.own[part.name]))

    def _is_a_round_guess(self, part: Part, sources: Sequence[str]) -> bool:
        """Among numbers such as 20 and 100, one often follows from another. A round key makes them honest."""
        variant = self.answers.variant
        chain = [part, *(variant.problem.parts[name] for name in sources)]
        has_round_keys = all(_figures_of(variant.answer(each)) < 3 for each in chain)
        is_round = all(self._figures(each) == 1 and not self._has_zeros_for_figures(each) for each in chain)
        return is_round and not has_round_keys

    def _has_zeros_for_figures(self, part: Part) -> bool:
        """As 0.0200 has, and 200 has not."""
        return self._is_worked_out(part) and self.answers.typed[part.name].rounding < 0.1 * part.measure.unit.scale

    def _are_mostly_printed(self) -> bool:
        """Among many numbers that are taken from the sheet and nudged, one may follow from the others by chance."""
        answers, parts = self.answers, self.answers.variant.problem.parts
        printed = [float(number) for number in answers.variant.numbers.values()]
        measures = {name: parts[name].measure for name in answers.wrong if not parts[name].measure.is_temperature}
        numbers = [measure.from_si(answers.own[name]) for name, measure in measures.items()]
        near = sum(any(math.isclose(own, each, rel_tol=_NEAR_A_PRINTED_NUMBER) for each in printed) for own in numbers)
        return near >= max(_MANY, 0.6 * len(answers.own))

    def _has_worked_sources(self, part: Part, sources: Sequence[str]) -> bool:
        """Then a result that happens to be printed on the sheet was not copied from it."""
        variant = self.answers.variant
        if self._figures(part) > 2 and all(name in self.certain for name in sources):
            return True
        return all(
            self._figures(source) > 2
            and (self._is_modest(source.name) or (source.name in self.explained and self._has_zeros_for_figures(part)))
            and not (self._is_printed(source) or self._is_near_a_given(source, _NUDGED))
            for source in (variant.problem.parts[name] for name in sources)
        )

    def _is_a_given_nudged(self, part: Part, sources: Sequence[str]) -> bool:
        """A tiny flux makes every surface as warm as the room, which must not reward copying out a given."""
        is_explained = all(name in self.explained for name in sources)
        if all(map(self._is_modest, sources)):
            return self._is_a_given(part) and not is_explained
        if not part.measure.is_temperature:
            return self._is_near_a_given(part, 0) and not (is_explained and self._is_worked_out(part))
        return self._is_near_a_given(part, _NUDGED_AFTER_A_KNOWN_SLIP if is_explained else _NUDGED)

    def _is_printed(self, part: Part) -> bool:
        """A temperature may come to a given honestly, and is judged apart."""
        number = part.measure.from_si(self.answers.own[part.name])
        printed = map(float, self.answers.variant.numbers.values())
        return not part.measure.is_temperature and any(math.isclose(number, each) for each in printed)

    def _is_worked_out(self, part: Part) -> bool:
        """Whether it has three figures or more."""
        typed = self.answers.typed.get(part.name)
        return bool(typed and typed.rounding <= _THREE_FIGURES * abs(typed.value))

    def _is_a_given(self, part: Part) -> bool:
        value = self.answers.own[part.name]
        return part.measure.is_temperature and any(math.isclose(value, given) for given in self._givens_like(part))

    def _givens_like(self, part: Part) -> list[float]:
        variant, dimension = self.answers.variant, part.measure.unit.dimension
        givens = variant.problem.givens.items()
        return [variant.value(name) for name, given in givens if given.measure.unit.dimension == dimension]

    def _is_modest(self, name: str) -> bool:
        part = self.answers.variant.problem.parts[name]
        is_a_given = part.measure.is_temperature and self._is_near_a_given(part, _NUDGED_AFTER_A_KNOWN_SLIP)
        return self._is_within(name, _MODEST_SLIP) and not is_a_given

    def _is_near_a_given(self, part: Part, share: float) -> bool:
        variant, value = self.answers.variant, self.answers.own[part.name]
        key, margin = variant.values[part.at], self.answers.tolerances[part.name].margin(value)
        return any(abs(value - given) <= max(margin, share * abs(key - given)) for given in self._givens_like(part))


def _figures_of(number: float) -> int:
    return significant_figures(f"{abs(number):.5e}".partition("e")[0].replace(".", ""))[0]
