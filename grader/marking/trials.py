"""The slips that bear on one part, each with how far it usually moves the answer, so that few need working out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.bank.draw import seeded
from grader.bank.graph import Values
from grader.bank.problem import Part, Problem
from grader.files.errors import InputError
from grader.marking.slips import slips
from grader.marking.slips.slip import Kind, Slip
from grader.marking.working import Working, working

_MOST_OF_A_KIND = 0.2
_MOST_BALANCES = 110
_SAMPLES = 8
_TEMPERATURE_STEP = 2.0


class Trial(NamedTuple):
    """`share` is of all wrong answers to the part. Its `effect` lies between `least` and `most` in any variant."""

    share: float
    slip: Slip
    working: Working
    least: float
    most: float

    @property
    def is_a_plain_factor(self) -> bool:
        return self.most - self.least < 1e-6

    def has_the_effect_of(self, other: "Trial") -> bool:
        return abs(self.least - other.least) + abs(self.most - other.most) < 1e-6


def effect(part: Part, value: float, right: float) -> float:
    """How far a value is from the right one, on a scale for both small and gross slips. Signs are passed over."""
    if part.measure.is_temperature:
        return math.asinh((value - right) / _TEMPERATURE_STEP)
    return math.log(abs(value / right)) if right and value / right else math.nan


@lru_cache(maxsize=512)
def trials(problem: Problem, target: str, pinned: frozenset[str], least_weight: float = 0) -> list[Trial]:
    """The commonest first. A large formula has more slips of each kind, but that kind is no likelier for it."""
    found = list(_that_bear_on(problem, target, pinned, least_weight))
    of_kind: defaultdict[Kind, float] = defaultdict(float)
    for slip, _ in found:
        of_kind[slip.kind] += slip.weight
    part, samples = problem.parts[target], _samples(problem)
    weighed = (
        Trial(slip.weight * min(1, _MOST_OF_A_KIND / of_kind[slip.kind]), slip, way, *_reach(part, way, samples))
        for slip, way in found
    )
    return sorted(weighed, key=lambda trial: -trial.share)


def _that_bear_on(
    problem: Problem, target: str, pinned: frozenset[str], least: float
) -> Iterator[tuple[Slip, Working]]:
    """Solving a balance is slow, so only the commoner slips are tried in one."""
    plain, balances = working(problem, target, {}, pinned), 0
    steps = plain.used - pinned if plain else set()
    for slip in (slip for slip in slips(problem) if slip.weight >= least or slip.kind is Kind.POWER_OF_TEN):
        if target not in slip.changes and (slip.is_of_an_answer or steps.isdisjoint(slip.changes)):
            continue
        if (way := working(problem, target, slip.changes, pinned)) and way.is_changed:
            balances += way.has_a_balance
            if not way.has_a_balance or balances <= _MOST_BALANCES:
                yield slip, way


@lru_cache(maxsize=256)
def _samples(problem: Problem) -> list[Values]:
    with suppress(InputError):
        return [seeded(problem, seed).values for seed in range(_SAMPLES)]
    return []


def _reach(part: Part, way: Working, samples: Sequence[Values]) -> tuple[float, float]:
    """What the samples show, with at least as much again on each side. One that some escape has no bounds."""
    effects: list[float] = []
    for values in samples:
        effects.append(effect(part, way.result(values), values[part.at]))
        if not abs(effects[-1]) < math.inf or (not effects[-1] and part.measure.is_temperature):
            return -math.inf, math.inf
        if len(effects) == 3 and max(effects) - min(effects) < 1e-9 < abs(effects[0]):
            break
    if not effects or way.is_uneven:
        return -math.inf, math.inf
    spread = max(effects) - min(effects)
    margin = spread * (1 + spread)
    return min(effects) - margin, max(effects) + margin
