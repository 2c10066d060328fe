"""The slips that would give a wrong answer, each with how well it accounts for all the student's answers."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from grader.bank.graph import NO_SOLUTION, Values
from grader.bank.problem import Problem
from grader.marking.answers import Answers
from grader.marking.carry import outcomes
from grader.marking.evidence import Typed
from grader.marking.slips.slip import Kind, Slip, changes_of
from grader.marking.trials import Trial, effect, trials
from grader.marking.working import Working, working

# Of students with a wrong answer, the share who ...
_UNKNOWN = 0.2  # made none of the slips that are tried
_A_SECOND_SLIP = 0.2  # made two in this part, against what chance alone would give
_AFRESH = 0.25  # worked it without their own earlier answers, or without a slip that they made before
_UNNOTICED = 0.2  # worked on with a term that their slip had shrunk to nothing
_SIGN_DROPPED = 0.4  # handed in the size of a result that their slip had made negative
_SPOILS_A_RIGHT_PART = 0.12  # did not make their slip in another part that it bears on, and got that right
_NOT_MADE_AGAIN = 0.35  # the same, and got that wrong in some other way
_ANOTHER_SLIP = 0.15  # made a new slip in a later part

_FIRST_OF_A_PAIR, _SECOND_OF_A_PAIR = 30, 70
_NEGLIGIBLE = 0.02
_BEYOND_DOUBT, _AS_COMMON = 100.0, 0.1
_MOST_FOR_A_LATER_SLIP, _COST_OF_A_BALANCE = 150, 10
_MOST_WEIGHED = 12
_MOST_SUPPORT = 1000.0
_USUAL_SUPPORT = 50.0


class Suspect(NamedTuple):
    """One slip, or two, and the `value` that they give. `score` is against that of an unknown slip."""

    slips: tuple[Slip, ...]
    value: float
    score: float


class _Start(NamedTuple):
    """What the student may have had in hand, and how likely that is."""

    likelihood: float
    values: Values


@lru_cache(maxsize=2048)
def _plain(problem: Problem, target: str, pinned: frozenset[str], made: tuple[Slip, ...]) -> Working | None:
    return working(problem, target, changes_of(made), pinned, moved=pinned)


class Search:
    """For one wrong part. The slips that were `made` in earlier parts may have been made here too.

    Each earlier part that is `unexplained` makes an unknown slip likelier here as well.
    A `least_weight` leaves out the rarer slips, for speed.
    """

    def __init__(
        self, answers: Answers, typed: Typed, made: tuple[Slip, ...], unexplained: int, least_weight: float = 0
    ) -> None:
        self._answers, self._typed, self._made = answers, typed, made
        self._variant, self._part = answers.variant, typed.part
        self._earlier = answers.before(self._part.name)
        self._is_first = self._part.name == answers.wrong[0]
        self._trials = trials(self._variant.problem, self._part.name, frozenset(self._earlier), least_weight)
        self._starts = self._starting_values()
        self._chance = _UNKNOWN * (1 + 2 * unexplained) * typed.density_by_chance(self._starts[0].values[self._part.at])
        self._blur = answers.blur(typed)
        self._reach, self._peak = typed.reach() + self._blur, typed.density(typed.value) / self._chance
        self._plainly = [(each, self._density(each, ()) or 0.0) for each in answers.wrong_after(self._part.name)]
        self.later_parts = [each for each, density in self._plainly if not density]
        """The wrong ones that do not simply follow from the student's own answers."""

    def suspects(self) -> list[Suspect]:
        """The likeliest first."""
        found = self.single_suspects()
        if self._is_first and sum(suspect.score for suspect in found) < 2:
            found += self._weighed(list(self._pairs()))
        return sorted(found, key=lambda suspect: -suspect.score)

    def single_suspects(self) -> list[Suspect]:
        found = self._weighed(_with_vanished_terms_discounted(list(self._singles())))
        return sorted(found, key=lambda suspect: -suspect.score)

    def _starting_values(self) -> list[_Start]:
        problem, at, own = self._variant.problem, self._part.at, self._answers.values_before(self._part.name)
        found: list[Values] = []
        for made in dict.fromkeys((self._made, ())):
            way = _plain(problem, self._part.name, frozenset(self._earlier), made)
            try:
                found.append(way.values(own) if way and (made or own != self._variant.values) else own)
            except NO_SOLUTION:
                found.append(own)
        starts: list[_Start] = []
        for values in (*found, self._variant.values):
            if math.isfinite(values[at]) and not any(math.isclose(values[at], each.values[at]) for each in starts):
                starts.append(_Start(_AFRESH if starts else 1.0, values))
        return starts

    def _score(self, share: float, value: float) -> float:
        return share * self._typed.density(value, self._blur) / self._chance

    def _within_reach(self, values: Values) -> list[Trial]:
        """From values that are not the key's, only a plain factor is sure to have its usual effect."""
        right, typed = values[self._part.at], self._typed.value
        low, high = sorted(effect(self._part, typed + side * self._reach, right) for side in (-1, 1))
        if not low <= high:
            return []
        if math.isclose(right, self._variant.values[self._part.at]):
            found = [trial for trial in self._trials if trial.least <= high and low <= trial.most]
        else:
            found = [each for each in self._trials if not each.is_a_plain_factor or low <= each.least <= high]
        return found if self._is_first else _commonest(found)

    def _singles(self) -> Iterator[Suspect]:
        """Once one fits beyond doubt, only those as common, or with just the same effect, are worth trying."""
        best, lead = 0.0, None
        boost = _USUAL_SUPPORT if self.later_parts else 1
        for likelihood, values in self._starts:
            for trial in self._within_reach(values):
                share = likelihood * trial.share
                if share * self._peak * boost < _NEGLIGIBLE * max(best, 1):
                    break
                if lead and share < _AS_COMMON * lead.share and not trial.has_the_effect_of(lead):
                    continue
                if suspect := self._suspect(trial, share, values):
                    best = max(best, suspect.score)
                    lead = lead or (trial if best > _BEYOND_DOUBT else None)
                    yield suspect

    def _suspect(self, trial: Trial, share: float, values: Values) -> Suspect | None:
        value, typed, unharmed = trial.working.result(values), self._typed.value, values[self._part.at]
        if abs(value - typed) <= self._reach and not math.isclose(value, unharmed):
            return Suspect((trial.slip,), value, self._score(share, value))
        if abs(value + typed) <= self._reach and value < 0 < unharmed and trial.slip.kind is not Kind.SIGN:
            return Suspect((trial.slip,), -value, self._score(_SIGN_DROPPED * share, -value))
        return None

    def _pairs(self) -> Iterator[Suspect]:
        values, seen = self._starts[0].values, set()
        least = 1 / (_A_SECOND_SLIP * self._peak * (_USUAL_SUPPORT if self.later_parts else 2))
        if not self._trials or self._trials[0].share ** 2 < least:
            return
        common = list(islice(self._with_an_effect_alone(values), _SECOND_OF_A_PAIR))
        for first in common[:_FIRST_OF_A_PAIR]:
            after = first.working.values(values)
            for second in common:
                if first.share * second.share < least:
                    break
                if not second.working.affected.isdisjoint(first.slip.changes):
                    continue
                value = second.working.result(after)
                if abs(value - self._typed.value) <= self._reach and (second.slip, first.slip) not in seen:
                    seen.add((first.slip, second.slip))
                    score = self._score(_A_SECOND_SLIP * first.share * second.share, value)
                    yield Suspect((first.slip, second.slip), value, score)

    def _with_an_effect_alone(self, values: Values) -> Iterator[Trial]:
        """Those that move the answer, but do not explain it."""
        for trial in (trial for trial in self._trials if not trial.working.has_a_balance):
            value = trial.working.result(values)
            has_an_effect = abs(effect(self._part, value, values[self._part.at])) > 1e-4
            if has_an_effect and abs(value - self._typed.value) > self._reach:
                yield trial

    def _weighed(self, suspects: Sequence[Suspect]) -> list[Suspect]:
        likeliest = sorted((each for each in suspects if each.score), key=lambda each: -each.score)[:_MOST_WEIGHED]
        least = likeliest[0].score / _MOST_SUPPORT if likeliest else 0
        least *= 1 if self.later_parts else _USUAL_SUPPORT / 2
        return [each._replace(score=each.score * self.support(each.slips)) for each in likeliest if each.score >= least]

    def support(self, suspected: tuple[Slip, ...]) -> float:
        """How much likelier the other parts are with these slips than with an unknown one."""
        answers, support = self._answers, 1.0
        for name in answers.right:
            way = _plain(self._variant.problem, name, frozenset(answers.before(name)), suspected)
            if way and way.is_changed and not answers.accepts(name, way.result(self._variant.values)):
                support *= _SPOILS_A_RIGHT_PART
        for typed, plainly in self._plainly:
            if (density := self._density(typed, (*self._made, *suspected))) is not None:
                chance = _ANOTHER_SLIP * typed.density_by_chance(self._variant.values[typed.part.at])
                not_made = _SPOILS_A_RIGHT_PART if plainly else _NOT_MADE_AGAIN
                support *= min(not_made + density / (plainly + chance), _MOST_SUPPORT)
        return support

    def _density(self, typed: Typed, made: tuple[Slip, ...]) -> float | None:
        """Of a later answer, by the way that suits it best. None if the slips have no bearing on it."""
        name, blur = typed.part.name, self._answers.blur(typed)
        found = outcomes(self._variant, name, self._answers.before(name), made)
        return max((typed.density(value, blur) for value, _ in found if math.isfinite(value)), default=None)


def _commonest(found: list[Trial]) -> list[Trial]:
    """A slip after the first is searched for less widely."""
    costs = accumulate(_COST_OF_A_BALANCE if trial.working.has_a_balance else 1 for trial in found)
    return [
        trial for trial, _ in zip(found, takewhile(lambda cost: cost <= _MOST_FOR_A_LATER_SLIP, costs), strict=False)
    ]


def _with_vanished_terms_discounted(suspects: list[Suspect]) -> list[Suspect]:
    """Many a slip makes a term a thousand times too small, and so gives nearly what leaving it out does."""
    dropped = [each.value for each in suspects if each.slips[0].kind in (Kind.TERM, Kind.DECLARED)]

    def is_a_near_miss(suspect: Suspect) -> bool:
        is_gross = suspect.slips[0].kind in (Kind.UNIT, Kind.INVERTED, Kind.BRACKET, Kind.POWER, Kind.FACTOR)
        return is_gross and any(1e-12 < abs(suspect.value / (value or 1) - 1) < 0.003 for value in dropped)

    return [each._replace(score=each.score * _UNNOTICED) if is_a_near_miss(each) else each for each in suspects]
