"""Which values a part can have at all, as far as its problem shows."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.bank.graph import NO_SOLUTION, Values
from grader.bank.problem import Part, Problem, Variant

_STRETCH = 6.0
_LARGEST = 1e300
_ENERGY_PER_MASS = (("[length]", 2), ("[time]", -2))
_POWER = (("[length]", 2), ("[mass]", 1), ("[time]", -3))


class _Bounds(NamedTuple):
    low: float
    high: float


def _natural_bounds(problem: Problem, part: Part, values: Values) -> _Bounds | None:
    """What limits it in a problem where nothing drives it further."""
    given = [values[at] for at in problem.temperatures if at < len(problem.givens)]
    if part.measure.is_temperature and given:
        return _Bounds(min(given), max(given))
    if part.measure.difference and len(given) > 1:
        return _Bounds(min(given) - max(given), max(given) - min(given))
    return _Bounds(-math.inf, 1.0) if part.measure.unit.kind == "ratio" else None


def _stretched(problem: Problem) -> Iterator[Values]:
    """The textbook's values, and those with any one given far larger or smaller."""
    textbook = problem.textbook().values
    yield textbook
    for at in (at for at in range(len(problem.givens)) if at not in problem.temperatures):
        for factor in (_STRETCH, 1 / _STRETCH):
            givens = list(textbook[: len(problem.givens)])
            givens[at] *= factor
            with suppress(*NO_SOLUTION):
                values = problem.graph.solve(givens)
                if all(values[each] > 0 for each in problem.positive):
                    yield values


@lru_cache(maxsize=1024)
def _bounds_that_hold(problem: Problem, name: str) -> tuple[bool, bool]:
    """Whether the lower and the upper natural bound hold, however the givens are stretched."""
    part = problem.parts[name]
    cases = [(values[part.at], _natural_bounds(problem, part, values)) for values in _stretched(problem)]
    return (
        all(bounds and value >= bounds.low for value, bounds in cases),
        all(bounds and value <= bounds.high for value, bounds in cases),
    )


def _has_a_sign_convention(problem: Problem, part: Part) -> bool:
    """A force, a moment or a reactance may be counted either way. A size or a heat loss may not."""
    unit = part.measure.unit
    powers = dict(unit.dimension)
    is_mechanical = powers.get("[time]") == -2 and powers.keys() <= {"[mass]", "[length]", "[time]"}
    is_a_circuit = any("[current]" in dict(each.unit.dimension) for each in problem.measures.values())
    is_electrical = "[current]" in powers or (is_a_circuit and unit.symbol.casefold().endswith(("var", "va", "v·a")))
    has_specific_work = any(each.measure.unit.dimension == _ENERGY_PER_MASS for each in problem.parts.values())
    is_shaft_power = has_specific_work and unit.dimension == _POWER
    return is_mechanical or is_electrical or is_shaft_power or unit.kind == "angle"


def impossibility(variant: Variant, part: Part, value: float) -> str | None:
    """Why no student should have believed this value, as words that follow `it`."""
    problem, key, write = variant.problem, variant.values[part.at], part.measure.write
    if part.measure.is_temperature and value <= 0:
        return "is below absolute zero"
    if not abs(value) < _LARGEST:
        return "is too large"
    if bounds := _natural_bounds(problem, part, variant.values):
        margin = variant.tolerance(part).margin(key)
        has_a_floor, has_a_ceiling = _bounds_that_hold(problem, part.name)
        if has_a_floor and value < bounds.low - margin and key >= bounds.low:
            return f"cannot be below {write(bounds.low)} here"
        if has_a_ceiling and value > bounds.high + margin and key <= bounds.high:
            return f"cannot be above {write(bounds.high)} here"
    must_be_positive = part.at in problem.positive and not _has_a_sign_convention(problem, part)
    return "must be positive" if value <= 0 and must_be_positive else None
