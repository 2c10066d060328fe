"""The slips that would give a wrong answer, each with how well it accounts for all the student's answers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.bank.graph import NO_SOLUTION, Values
from grader.bank.problem import Problem
from grader.marking.answers import Answers
from grader.marking.carry import outcomes
from grader.marking.evidence import Typed
from grader.marking.slips import slips
from grader.marking.slips.slip import Kind, Slip
from grader.marking.working import Working, working

_UNKNOWN = 0.2
"""The share of wrong answers whose slip is none of those that are tried."""
_MOST_OF_A_KIND = 0.2
_MOST_BALANCES = 160
_FIRST_OF_A_PAIR, _SECOND_OF_A_PAIR = 45, 90
_A_SECOND_SLIP = 0.2
_UNNOTICED = 0.2
"""The share of students who work on with a term that their slip has shrunk to nothing."""
_SIGN_DROPPED = 0.4
"""The share of students who hand in the size of a result that their slip has made negative."""
_NEGLIGIBLE = 0.02
_MOST_WEIGHED = 24
_AFRESH = 0.25
"""The share of students who work a part without their own earlier answers, or without a slip that they made before."""
_SPOILS_A_RIGHT_PART, _NOT_MADE_AGAIN, _ANOTHER_SLIP = 0.12, 0.35, 0.15


class Suspect(NamedTuple):
    """One slip, or two, and the `value` that they give. `score` is against that of an unknown slip."""

    slips: tuple[Slip, ...]
    value: float
    score: float


class _Trial(NamedTuple):
    share: float
    slip: Slip
    working: Working


@lru_cache(maxsize=512)
def _trials(problem: Problem, target: str, pinned: frozenset[str]) -> list[_Trial]:
    """The slips that bear on a part, the commonest first. A large formula has more of each kind, but no likelier."""
    found, balances = [], 0
    for slip in (slip for slip in slips(problem) if target in slip.changes or not slip.is_of_an_answer):
        way = working(problem, target, slip.changes, pinned)
        if way and way.is_changed:
            balances += way.has_a_balance
            if not way.has_a_balance or balances <= _MOST_BALANCES:
                found.append(_Trial(slip.weight, slip, way))
    of_kind: defaultdict[Kind, float] = defaultdict(float)
    for trial in found:
        of_kind[trial.slip.kind] += trial.share
    found = [each._replace(share=each.share * min(1, _MOST_OF_A_KIND / of_kind[each.slip.kind])) for each in found]
    return sorted(found, key=lambda trial: -trial.share)


@lru_cache(maxsize=4096)
def _plain(problem: Problem, target: str, pinned: frozenset[str], made: tuple[Slip, ...]) -> Working | None:
    changes = {name: rule for slip in made for name, rule in slip.changes.items()}
    return working(problem, target, changes, pinned, moved=pinned)


class Search:
    """For one wrong part. The slips that were `made` in earlier parts may have been made here too.

    Each earlier part that is `unexplained` makes an unknown slip likelier here as well.
    """

    def __init__(self, answers: Answers, typed: Typed, made: tuple[Slip, ...], unexplained: int) -> None:
        self._answers, self._typed, self._made = answers, typed, made
        self._variant, self._name = answers.variant, typed.part.name
        self._earlier = answers.before(self._name)
        self._trials = _trials(self._variant.problem, self._name, frozenset(self._earlier))
        self._starts = self._starting_values()
        self._chance = _UNKNOWN * (1 + 2 * unexplained) * typed.density_by_chance(self._starts[0][1][typed.part.at])
        self._blur = self._blur_of(typed)
        self._later = [each for each in answers.wrong_after(self._name) if not self._density(each, ())]

    @property
    def has_later_parts_to_explain(self) -> bool:
        return bool(self._later)

    def suspects(self) -> list[Suspect]:
        """The likeliest first."""
        found = self._weighed(_with_vanished_terms_discounted(list(self._singles())))
        if sum(suspect.score for suspect in found) < 2:
            found += self._weighed(list(self._pairs()))
        return sorted(found, key=lambda suspect: -suspect.score)

    def _starting_values(self) -> list[tuple[float, Values]]:
        """What the student may have had in hand, each with how likely that is."""
        problem, at = self._variant.problem, self._typed.part.at
        own = list(self._variant.values)
        for name, value in self._earlier.items():
            own[problem.parts[name].at] = value
        found: list[Values] = []
        for made in dict.fromkeys((self._made, ())):
            way = _plain(problem, self._name, frozenset(self._earlier), made)
            try:
                found.append(way.values(own) if way else own)
            except NO_SOLUTION:
                found.append(own)
        starts: list[tuple[float, Values]] = []
        for values in (*found, self._variant.values):
            if not any(math.isclose(values[at], other[at]) for _, other in starts) and math.isfinite(values[at]):
                starts.append((_AFRESH if starts else 1.0, values))
        return starts

    def _blur_of(self, typed: Typed) -> float:
        """How far the part moves between working on from a rounded answer and from its full value."""
        earlier = self._answers.before(typed.part.name)
        shares = [each.rounding / abs(each.value) for name, each in self._answers.typed.items() if name in earlier]
        share = 2 * max([0.001, *shares]) if earlier else 0.0
        return min(share, 0.01) * (typed.span if typed.part.measure.is_temperature else abs(typed.value))

    def _singles(self) -> Iterator[Suspect]:
        typed, best = self._typed, 0.0
        reach, peak = typed.reach() + self._blur, typed.density(typed.value) / self._chance
        for likelihood, values in self._starts:
            unharmed = values[typed.part.at]
            for share, slip, way in self._trials:
                if not self._later and likelihood * share * peak < _NEGLIGIBLE * best:
                    break
                value = way.result(values)
                if abs(value - typed.value) <= reach and not math.isclose(value, unharmed):
                    score = likelihood * share * typed.density(value, self._blur) / self._chance
                    best = max(best, score)
                    yield Suspect((slip,), value, score)
                elif abs(value + typed.value) <= reach and value < 0 < unharmed and slip.kind is not Kind.SIGN:
                    score = likelihood * share * typed.density(-value, self._blur) / self._chance
                    yield Suspect((slip,), -value, _SIGN_DROPPED * score)

    def _pairs(self) -> Iterator[Suspect]:
        typed, (_, values) = self._typed, self._starts[0]
        reach, peak = typed.reach() + self._blur, typed.density(typed.value) / self._chance
        least = 0.2 / (200 if self._later else 1)
        quick = [trial for trial in self._trials if not trial.working.has_a_balance]
        effective = [
            each for each in quick[:200] if abs(each.working.result(values) / (values[each.working.at] or 1) - 1) > 1e-4
        ]
        seen = set()
        for first in effective[:_FIRST_OF_A_PAIR]:
            after = first.working.values(values)
            for second in effective[:_SECOND_OF_A_PAIR]:
                share = _A_SECOND_SLIP * first.share * second.share
                if share * peak < least:
                    break
                if not second.working.affected.isdisjoint(first.slip.changes):
                    continue
                value, pair = second.working.result(after), frozenset((first.slip, second.slip))
                if abs(value - typed.value) <= reach and pair not in seen and self._needs_both(value, first, second):
                    seen.add(pair)
                    yield Suspect(
                        (first.slip, second.slip), value, share * typed.density(value, self._blur) / self._chance
                    )

    def _needs_both(self, value: float, *pair: _Trial) -> bool:
        values = self._starts[0][1]
        return not any(self._typed.density(each.working.result(values), self._blur) for each in pair)

    def _weighed(self, suspects: Sequence[Suspect]) -> list[Suspect]:
        likeliest = sorted((each for each in suspects if each.score), key=lambda each: -each.score)[:_MOST_WEIGHED]
        return [each._replace(score=each.score * self.support(each.slips)) for each in likeliest]

    def support(self, suspected: tuple[Slip, ...]) -> float:
        """How much likelier the other parts are with these slips than with an unknown one."""
        answers, support = self._answers, 1.0
        for name in answers.right:
            way = _plain(self._variant.problem, name, frozenset(answers.before(name)), suspected)
            if way and way.is_changed and not answers.accepts(name, way.result(self._variant.values)):
                support *= _SPOILS_A_RIGHT_PART
        for typed in answers.wrong_after(self._name):
            if (density := self._density(typed, (*self._made, *suspected))) is not None:
                chance = _ANOTHER_SLIP * typed.density_by_chance(self._variant.values[typed.part.at])
                without = (self._density(typed, ()) or 0.0) + chance
                support *= min(_NOT_MADE_AGAIN + density / without, 1000)
        return support

    def _density(self, typed: Typed, made: tuple[Slip, ...]) -> float | None:
        """Of a later answer, by the way that suits it best. None if the slips have no bearing on it."""
        name, blur = typed.part.name, self._blur_of(typed)
        found = outcomes(self._variant, name, self._answers.before(name), made)
        return max((typed.density(value, blur) for value, _ in found if math.isfinite(value)), default=None)


def _with_vanished_terms_discounted(suspects: list[Suspect]) -> list[Suspect]:
    """Many a slip makes a term a thousand times too small, and so gives nearly what leaving it out does."""
    dropped = [each.value for each in suspects if each.slips[0].kind is Kind.TERM]

    def is_a_near_miss(suspect: Suspect) -> bool:
        is_gross = suspect.slips[0].kind in (Kind.UNIT, Kind.INVERTED, Kind.BRACKET, Kind.POWER)
        return is_gross and any(1e-12 < abs(suspect.value / (value or 1) - 1) < 0.003 for value in dropped)

    return [each._replace(score=each.score * _UNNOTICED) if is_a_near_miss(each) else each for each in suspects]
