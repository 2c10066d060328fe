"""Every way in which a part can follow from a student's own earlier answers, and from the slips behind them."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grader.bank.expression import Node, names
from grader.bank.problem import Problem, Variant
from grader.marking.slips.slip import Slip, changes_of
from grader.marking.working import Working, working

_MOST_DERIVATIONS = 400
_MOST_WITH_A_SLIP = 12


class _Derivation(NamedTuple):
    """One way to reach a part: from these earlier parts, by these routes."""

    pinned: frozenset[str]
    routes: Mapping[str, Node]


class Outcome(NamedTuple):
    """What a part comes to, and the earlier parts that it is worked from."""

    value: float
    sources: frozenset[str]


def outcomes(
    variant: Variant, target: str, own: Mapping[str, float], slips: tuple[Slip, ...] = ()
) -> Iterator[Outcome]:
    """The usual ways first. `own` has the student's SI values for earlier parts.

    With `slips`, only the ways in which they are made again.
    """
    problem = variant.problem
    for pinned, way in _workings(problem, target, slips):
        if pinned <= own.keys():
            values = list(variant.values)
            for name in pinned:
                values[problem.parts[name].at] = own[name]
            yield Outcome(way.result(values), pinned)


@lru_cache(maxsize=1536)
def _workings(problem: Problem, target: str, slips: tuple[Slip, ...]) -> list[tuple[frozenset[str], Working]]:
    changes = changes_of(slips)
    found = []
    for pinned, routes in _derivations(problem, target)[: _MOST_WITH_A_SLIP if slips else None]:
        way = working(problem, target, {**routes, **changes}, pinned, moved=pinned)
        if way and (not way.affected.isdisjoint(changes.keys() - pinned) if slips else pinned):
            found.append((pinned, way))
    return found


@lru_cache(maxsize=1024)
def _derivations(problem: Problem, target: str) -> list[_Derivation]:
    """Walking back from the part, each earlier part is taken as answered or worked out, and by each route."""
    order = list(problem.parts)
    earlier = order[: order.index(target)]

    def explore(
        waiting: tuple[str, ...], seen: frozenset[str], pinned: frozenset[str], routes: dict[str, Node]
    ) -> Iterator[_Derivation]:
        waiting = tuple(name for name in waiting if name in problem.steps and name not in seen)
        if not waiting:
            yield _Derivation(pinned, routes)
            return
        name, step = waiting[0], problem.steps[waiting[0]]
        if name in earlier:
            yield from explore(waiting[1:], seen | {name}, pinned | {name}, routes)
        yield from explore((*waiting[1:], *names(step.rule)), seen | {name}, pinned, routes)
        for route in step.routes:
            yield from explore((*waiting[1:], *names(route)), seen | {name}, pinned, {**routes, name: route})

    found = islice(explore((target,), frozenset(), frozenset(), {}), 50 * _MOST_DERIVATIONS)
    return sorted(found, key=lambda derivation: len(derivation.routes))[:_MOST_DERIVATIONS]
