"""The wrong values at which a check gives a hint. The words are those that the feedback would use."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from grader.bank.problem import Part, Problem, Variant
from grader.marking.answers import Answers
from grader.marking.diagnosis import diagnosis_from, without_the_cure
from grader.marking.evidence import Typed
from grader.marking.slips.slip import Kind, Slip
from grader.marking.suspects import Search
from grader.marking.trials import Trial, trials
from grader.marking.working import Working, working
from grader.units.tolerance import Tolerance

_MOST = {"multiple": 20, "power of ten": 6, "other": 20, "balance": 8, "inherited": 3}
"""Of each sort of slip. A multiple costs nothing to issue, and a balance must be solved for every sheet."""
_LARGEST_POWER = 2000
_LEAST_SHARE = 0.003
WINDOW, _KELVIN_WINDOW = Tolerance(0.006, relative=True), Tolerance(0.25, relative=False)
"""Wide enough for an answer of three figures."""


class Hint(NamedTuple):
    say: str
    value: float
    window: Tolerance


class Multiple(NamedTuple):
    """A slip that gives `factor` times the key, whatever the numbers."""

    say: str
    factor: float


class _Plan(NamedTuple):
    """A slip's effect, and what to say of it. With a `source`, the slip belongs to that earlier part."""

    way: Working
    say: str
    source: str
    factor: float | None

    def words(self, labels: Mapping[str, str]) -> str:
        return f"This may follow from a slip in {labels[self.source]}. Check that first." if self.source else self.say


@dataclass(frozen=True)
class _Defined:
    """Plans are slow to make, and serve for a problem however often it is loaded."""

    definition: str
    problem: Problem = field(compare=False)


def hints(
    variant: Variant, part: Part, labels: Mapping[str, str], tolerance: Tolerance
) -> tuple[list[Multiple], list[Hint]]:
    """Each list has the commonest first. `labels` are by part name."""
    plans = _plans(_Defined(variant.problem.definition, variant.problem), part.name)
    expected, narrow = variant.values[part.at], _KELVIN_WINDOW if part.measure.is_temperature else WINDOW
    values = ((plan, plan.way.result(variant.values)) for plan in plans if not plan.factor)
    return (
        [Multiple(plan.words(labels), plan.factor) for plan in plans if plan.factor],
        [
            Hint(plan.words(labels), value, narrow)
            for plan, value in values
            if abs(value) < 1e300 and not tolerance.accepts(value, expected)
        ],
    )


@lru_cache(maxsize=1024)
def _plans(defined: _Defined, target: str) -> list[_Plan]:
    """They are worded once, on the textbook's numbers."""
    problem = defined.problem
    textbook, part = problem.textbook(), problem.parts[target]
    plans: list[_Plan] = []
    seen, room = [textbook.values[part.at]], dict(_MOST)
    for trial, right_before in _commonest(problem, target):
        value, is_declared = trial.working.result(textbook.values), trial.slip.kind is Kind.DECLARED
        is_new = math.isfinite(value) and value and not any(math.isclose(value, each, rel_tol=1e-6) for each in seen)
        source = _source(problem, target, trial.slip) if is_new else ""
        sort = "inherited" if source else _sort_of(trial, part)
        if not (is_new and (room[sort] > 0 or is_declared)):
            continue
        seen.append(value)
        say = "" if source else _as_the_feedback_says(textbook, part, value, right_before)
        if source or say or is_declared:
            is_a_multiple = _is_a_multiple(trial, part) and not is_declared
            factor = float(f"{value / seen[0]:.4g}") if is_a_multiple and seen[0] else None
            plans.append(_Plan(trial.working, say or trial.slip.say, source, factor))
            room[sort] -= 1
    return sorted(plans, key=lambda plan: bool(plan.source))


def _is_a_multiple(trial: Trial, part: Part) -> bool:
    return trial.is_a_plain_factor and not part.measure.is_temperature


def _sort_of(trial: Trial, part: Part) -> str:
    if _is_a_multiple(trial, part):
        return "power of ten" if trial.slip.kind is Kind.POWER_OF_TEN else "multiple"
    return "balance" if trial.working.has_a_balance else "other"


def _earlier(problem: Problem, target: str) -> list[str]:
    order = list(problem.parts)
    return order[: order.index(target)]


def _commonest(problem: Problem, target: str) -> list[tuple[Trial, frozenset[str]]]:
    """Each slip as it comes out when made throughout, and when the earlier parts, which it is given with, are right."""
    ways = dict.fromkeys((frozenset[str](), frozenset(_earlier(problem, target))))
    found = [
        (trial, right) for right in ways for trial in trials(problem, target, right, _LEAST_SHARE) if _is_common(trial)
    ]
    return sorted(found, key=lambda each: -each[0].share)


def _is_common(trial: Trial) -> bool:
    if trial.slip.kind is Kind.POWER_OF_TEN:
        return abs(trial.least) < math.log(_LARGEST_POWER)
    return trial.share >= _LEAST_SHARE or trial.slip.kind is Kind.DECLARED


def _source(problem: Problem, target: str, slip: Slip) -> str:
    """The first part that a slip spoils, if it reaches this one only through the earlier ones."""
    earlier = _earlier(problem, target)

    def bears_on(name: str, pinned: list[str]) -> bool:
        way = working(problem, name, slip.changes, pinned)
        return bool(way and way.is_changed)

    if not earlier or bears_on(target, earlier):
        return ""
    return next((name for name in earlier if bears_on(name, [])), "")


def _as_the_feedback_says(variant: Variant, part: Part, value: float, right_before: frozenset[str]) -> str:
    """Of an answer of four figures."""
    problem, (low, high) = variant.problem, variant.temperature_span()
    typed = Typed(part, value, 0.05 if part.measure.is_temperature else 2e-4 * abs(value), high - low)
    own = {name: value if name == part.name else variant.value(name) for name in (*right_before, part.name)}
    tolerances = {name: variant.tolerance(problem.parts[name]) for name in own}
    answers = Answers(variant=variant, own=own, wrong=(part.name,), typed={part.name: typed}, tolerances=tolerances)
    suspects = Search(answers, typed, (), 0, _LEAST_SHARE).single_suspects()
    about_this_part = [each for each in suspects if not _source(problem, part.name, each.slips[0])]
    diagnosis = diagnosis_from(problem, about_this_part)
    return without_the_cure(diagnosis.say) if diagnosis else ""
