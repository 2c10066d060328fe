"""A slip of unknown cause in a step that no part asks for. Two wrong answers may agree on what it came to."""

import math
from collections.abc import Iterator, Sequence

from grader.bank.expression import Name, Number, apply
from grader.bank.graph import NO_SOLUTION
from grader.bank.symbols import symbol
from grader.marking.answers import Answers
from grader.marking.evidence import Typed
from grader.marking.slips.slip import Kind, Slip
from grader.marking.working import Working, working
from grader.physics.balances import solve_balances

_LARGEST_FACTOR = 30.0
_MOST_TRIED = 12


def wrong_values(answers: Answers, typed: Typed, later: Sequence[Typed]) -> Iterator[Slip]:
    """For each given or step behind both a wrong part and a later one, the value that would explain the first."""
    problem, target = answers.variant.problem, typed.part.name
    earlier, own = answers.before(target), answers.values_before(target)
    shared = _behind(answers, typed) & set[str]().union(*(_behind(answers, each) for each in later))
    behind = [name for name in problem.measures if name in shared and name not in problem.parts]
    for name in behind[::-1][:_MOST_TRIED]:
        way, at = working(problem, target, {}, {*earlier, name}, {*earlier, name}), problem.graph.index[name]
        value = _value_for(typed.value, way, own, at) if way and not way.has_a_balance else math.nan
        if own[at] and 1 / _LARGEST_FACTOR < value / own[at] < _LARGEST_FACTOR:
            say = f"{symbol(problem, name).plain} = {problem.measures[name].write(value, 3)}"
            yield Slip(Kind.MISCOPIED, say, 0.0, {name: apply("*", Name(name), Number(value / own[at]))})


def _behind(answers: Answers, typed: Typed) -> set[str]:
    way = working(answers.variant.problem, typed.part.name, {}, answers.before(typed.part.name))
    return way.used if way else set()


def _value_for(result: float, way: Working, own: list[float], at: int) -> float:
    def miss(value: float) -> list[float]:
        return [way.values([*own[:at], value, *own[at + 1 :]])[way.at] - result]

    try:
        return solve_balances(miss, [own[at]])[0]
    except NO_SOLUTION:
        return math.nan
