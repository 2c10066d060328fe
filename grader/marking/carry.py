"""Error carried forward: is a part right, given the student's own earlier answers?"""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import islice

from grader.bank.expression import Node, names
from grader.bank.graph import NO_SOLUTION, CycleError, Program
from grader.bank.problem import Part, Problem, Variant

_MOST_DERIVATIONS = 400
# Millimetres left unconverted is the largest honest slip.
_LARGEST_SLIP = 1050.0
_MODEST_SLIP = 2.0


class _Derivation:
    """One way to reach a part: from these earlier parts, by these routes."""

    def __init__(self, problem: Problem, target: str, pinned: frozenset[str], routes: Mapping[str, Node]) -> None:
        self.problem, self.target, self.pinned, self.routes = problem, target, pinned, routes

    @cached_property
    def program(self) -> Program | None:
        try:
            return self.problem.graph.altered(self.routes, self.pinned, self.target)
        except CycleError:
            return None


def carried_from(
    variant: Variant,
    part: Part,
    value: float,
    margin: Callable[[float], float],
    earlier: Mapping[str, float],
    wrong: Collection[str],
) -> tuple[str, ...]:
    """The wrong earlier parts from which `value` follows, or nothing.

    `earlier` holds the student's own SI values for earlier parts; `margin` gives the tolerance round a value.
    """
    problem = variant.problem
    usable = {name for name, own in earlier.items() if _within(variant, problem.parts[name], own, _LARGEST_SLIP)}
    if not usable.intersection(wrong):
        return ()
    for derivation in _derivations(problem, part.name):
        sources = derivation.pinned.intersection(wrong)
        if not sources or not derivation.pinned <= usable or not derivation.program:
            continue
        values = list(variant.values)
        for name in derivation.pinned:
            values[problem.parts[name].at] = earlier[name]
        try:
            follows = derivation.program(values)[part.at]
        except NO_SOLUTION:
            continue
        if not abs(value - follows) <= margin(follows) or not _possible(problem, part, follows):
            continue
        # A tiny flux makes every surface as warm as the room, which must not reward copying out a given.
        if _is_a_given(variant, part, value, margin(follows)) and not all(
            _within(variant, problem.parts[name], earlier[name], _MODEST_SLIP) for name in sources
        ):
            continue
        return tuple(name for name in problem.parts if name in sources)
    return ()


def _possible(problem: Problem, part: Part, value: float) -> bool:
    return 0 < value < 1e300 or (value < 0 and part.at not in problem.positive + problem.temperatures)


def _within(variant: Variant, part: Part, value: float, factor: float) -> bool:
    """Whether an answer is physical, not zero, and within a factor of the key."""
    if not _possible(variant.problem, part, value) or part.measure.from_si(value) == 0:
        return False
    if part.measure.is_temperature:
        low, high = variant.temperature_span()
        return low / _MODEST_SLIP <= value <= high * _MODEST_SLIP
    return 1 / factor <= abs(value) / (abs(variant.values[part.at]) or 1e-300) <= factor


def _is_a_given(variant: Variant, part: Part, value: float, margin: float) -> bool:
    return any(
        given.measure.unit.dimension == part.measure.unit.dimension and abs(variant.value(name) - value) <= margin
        for name, given in variant.problem.givens.items()
    )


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
            yield _Derivation(problem, target, pinned, routes)
            return
        name, step = waiting[0], problem.steps[waiting[0]]
        if name in earlier:
            yield from explore(waiting[1:], seen | {name}, pinned | {name}, routes)
        yield from explore((*waiting[1:], *names(step.rule)), seen | {name}, pinned, routes)
        for route in step.routes:
            yield from explore((*waiting[1:], *names(route)), seen | {name}, pinned, {**routes, name: route})

    found = islice(explore((target,), frozenset(), frozenset(), {}), 50 * _MOST_DERIVATIONS)
    useful = [derivation for derivation in found if derivation.pinned]
    return sorted(useful, key=lambda derivation: len(derivation.routes))[:_MOST_DERIVATIONS]
