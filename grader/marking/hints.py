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

_MOST = {"own": 24, "power of ten": 6, "inherited": 3}
_LARGEST_POWER = 2000
_LEAST_SHARE = 0.003
_WINDOW, _KELVIN_WINDOW = 0.006, 0.25
"""Wide enough for an answer of three figures."""


class Hint(NamedTuple):
    say: str
    value: float
    window: Tolerance


class _Plan(NamedTuple):
    """A slip's effect, and what to say of it. With a `source`, the slip belongs to that earlier part."""

    way: Working
    say: str
    source: str = ""
    is_declared: bool = False


@dataclass(frozen=True)
class _Defined:
    """Plans are slow to make, and serve for a problem however often it is loaded."""

    definition: str
    problem: Problem = field(compare=False)


def hints(variant: Variant, part: Part, labels: Mapping[str, str], tolerance: Tolerance) -> list[Hint]:
    """The commonest first. `labels` are by part name."""
    expected, found = variant.values[part.at], []
    narrow = Tolerance(_KELVIN_WINDOW, False) if part.measure.is_temperature else Tolerance(_WINDOW, True)
    for plan in _plans(_Defined(variant.problem.definition, variant.problem), part.name):
        value = plan.way.result(variant.values)
        if abs(value) < 1e300 and not tolerance.accepts(value, expected):
            say = (
                f"This may follow from a slip in {labels[plan.source]}. Check that first." if plan.source else plan.say
            )
            found.append(Hint(say, value, tolerance if plan.is_declared else narrow))
    return found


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
        sort = "inherited" if source else "power of ten" if trial.slip.kind is Kind.POWER_OF_TEN else "own"
        if not (is_new and (room[sort] > 0 or is_declared)):
            continue
        seen.append(value)
        say = "" if source else _as_the_feedback_says(textbook, part, value, right_before)
        if source or say or is_declared:
            plans.append(_Plan(trial.working, say or trial.slip.say, source, is_declared))
            room[sort] -= 1
    return sorted(plans, key=lambda plan: bool(plan.source))


def _earlier(problem: Problem, target: str) -> list[str]:
    order = list(problem.parts)
    return order[: order.index(target)]


def _commonest(problem: Problem, target: str) -> list[tuple[Trial, frozenset[str]]]:
    """Each slip as it comes out when made throughout, and when the earlier parts, which it is given with, are right."""
    ways = dict.fromkeys((frozenset[str](), frozenset(_earlier(problem, target))))
    found = [(trial, right) for right in ways for trial in trials(problem, target, right) if _is_common(trial)]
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
    suspects = Search(answers, typed, (), 0).single_suspects()
    about_this_part = [each for each in suspects if not _source(problem, part.name, each.slips[0])]
    diagnosis = diagnosis_from(problem, about_this_part)
    return without_the_cure(diagnosis.say) if diagnosis else ""
