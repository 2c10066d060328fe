"""Units in a problem file that have two meanings: C and F, the pound and the ton."""

import re
from collections.abc import Iterator

from grader.bank.problem import Problem
from grader.bank.schema import ProblemSpec
from grader.units.measure import Measure

_DEGREES = re.compile(r"(?<![A-Za-z_°])[CF](?![A-Za-z_])")
_WEIGHTS = re.compile(r"(?<![a-z_])(?:lbs?|pounds?|tons?)(?![a-z_]|[ -](?:mol|force|mass|of))")
_DEGREES_CURE = "C and F alone are degrees. Write degC or degF, or else coulomb or farad."
_WEIGHTS_CURE = "lb and ton alone are masses. Write lbm or short_ton, or else lbf, tonne or TR."


def _units(spec: ProblemSpec) -> Iterator[tuple[str, str, str]]:
    """The section, the name and the unit's text of each given and step."""
    yield from (("givens", name, given.textbook or "") for name, given in spec.givens.items())
    yield from (("steps", name, step.unit) for name, step in spec.steps.items())


def cure_for_a_mismatch(spec: ProblemSpec) -> str:
    """For dimensions that do not agree, in a problem that has such a unit."""
    cures = ((_DEGREES, _DEGREES_CURE), (_WEIGHTS, _WEIGHTS_CURE))
    return " ".join(cure for pattern, cure in cures if any(pattern.search(text) for _, _, text in _units(spec)))


def ambiguous_degrees(problem: Problem) -> list[str]:
    """Beside electrical quantities, C may be the coulomb though the dimensions agree."""
    is_electrical = any(_has(measure, "[current]") for measure in problem.measures.values())
    return [
        f"{problem.document.place(section, name)}: the unit of {name} is ambiguous. {_DEGREES_CURE}"
        for section, name, text in _units(problem.spec)
        if is_electrical and _DEGREES.search(text) and _has(problem.measures[name], "[temperature]")
    ]


def _has(measure: Measure, base: str) -> bool:
    return base in dict(measure.unit.dimension)


def about_pounds(problem: Problem) -> list[str]:
    """A problem that has every force in lb agrees with itself, but would refuse an answer in lbf or N."""
    return [
        f"{problem.document.place(section, name)}: {name} is asked for as a mass. {_WEIGHTS_CURE}"
        for section, name, text in _units(problem.spec)
        if name in problem.parts and _WEIGHTS.search(text)
    ]
