"""Units in a problem file that may not mean what their author thinks, though every dimension agrees."""

import math
import re
from collections.abc import Iterator

from grader.bank.expression import Apply, Name, Number, constant, names, walk
from grader.bank.hand_conversions import hand_conversions
from grader.bank.problem import Problem
from grader.bank.revolutions import out_by_two_pi
from grader.bank.schema import ProblemSpec
from grader.units.measure import Measure
from grader.units.unit import Counting, Datum

_DEGREES = re.compile(r"(?<![A-Za-z_°])[CF](?![A-Za-z_])")
_WEIGHTS = re.compile(r"(?<![a-z_])(?:lbs?|pounds?|tons?)(?![a-z_]|[ -](?:mol|force|mass|of))")
_CIRCULAR = ("sin", "cos", "tan")
_A_CHANGE = re.compile(r"^(?:dT|DT|TD)|(?i:delta|(?<![a-z])(?:rise|drop|change|diff|increase))")
_TWO_SIZES = {
    r"\b(?:bbl|barrels?)\b": "this barrel is 31.5 gallons. For oil, write oil_barrel.",
    r"\bCal\b": "Cal is read as cal. For the food calorie, write kcal.",
    r"\bMlb\b": "Mlb is a million pounds. For a thousand, write klb.",
    r"\bMBtu\b": "MBtu is a million Btu. For a thousand, write kBtu.",
}
_DEGREES_CURE = "C and F alone are degrees. Write degC or degF, or else coulomb or farad."
_REVOLUTIONS_CURE = (
    "That suits a torque or a radius. Give a displacement or a feed a unit such as cm^3/rev, and write a period "
    "as 2 * pi over the speed."
)
_WEIGHTS_CURE = "lb and ton alone are masses. Write lbm or short_ton, or else lbf, tonne or TR."


def _units(spec: ProblemSpec) -> Iterator[tuple[str, str, str]]:
    """The section, the name and the unit's text of each given and step."""
    yield from (("givens", name, given.textbook or "") for name, given in spec.givens.items())
    yield from (("steps", name, step.unit) for name, step in spec.steps.items())


def cure_for_a_mismatch(spec: ProblemSpec) -> str:
    """For dimensions that do not agree, in a problem that has such a unit."""
    cures = ((_DEGREES, _DEGREES_CURE), (_WEIGHTS, _WEIGHTS_CURE))
    return " ".join(cure for pattern, cure in cures if any(pattern.search(text) for _, _, text in _units(spec)))


def misleading_units(problem: Problem) -> list[str]:
    """Those that most likely give a wrong key."""
    return [
        *_ambiguous_degrees(problem),
        *_differences_as_temperatures(problem),
        *out_by_two_pi(problem),
        *_degrees_as_radians(problem),
        *_slips_of_scale(problem),
        *hand_conversions(problem),
    ]


def doubtful_units(problem: Problem) -> list[str]:
    """Those that may."""
    notes = _about_pounds(problem)
    for section, name, text in _units(problem.spec):
        place, unit = problem.document.place(section, name), problem.measures[name].unit
        notes += [f"{place}: {name}: {note}" for pattern, note in _TWO_SIZES.items() if re.search(pattern, text)]
        if unit.counting is Counting.TURNS and unit.dimension and section == "givens":
            notes.append(f"{place}: in a formula, {name} is in rad/s. {_REVOLUTIONS_CURE}")
        if unit.counting is Counting.CYCLES and section == "steps" and not _has_pi_behind_it(problem, name):
            notes.append(f"{place}: {name} is in cycles. If its formula gives rad/s, divide that by 2 * pi.")
        if unit.datum is Datum.GAUGE:
            notes.append(f"{place}: in a formula, {name} is the gauge number. For an absolute one, add the atmosphere.")
    return notes


def _differences_as_temperatures(problem: Problem) -> list[str]:
    return [
        f"{problem.document.place('givens', name)}: {name} is named as a difference, but is read as a temperature, "
        "so that 273 is added. Add `difference: true`."
        for name, given in problem.givens.items()
        if given.measure.is_temperature and given.measure.unit.offset and _A_CHANGE.search(name)
    ]


def _has_pi_behind_it(problem: Problem, step: str) -> bool:
    """Or a given that is in cycles already."""
    is_given = any(given.measure.unit.counting is Counting.CYCLES for given in problem.givens.values())
    return is_given or "pi" in names(problem.graph.rules[step])


def _degrees_as_radians(problem: Problem) -> list[str]:
    nodes = (node for rule in problem.graph.rules.values() for node in walk(rule))
    angles = {node.args[0] for node in nodes if isinstance(node, Apply) and node.op in _CIRCULAR}
    return [
        f"{problem.document.place('givens', name)}: {name} has no unit, and so is in radians. Add `degree`."
        for name, given in problem.givens.items()
        if Name(name) in angles and not given.measure.symbol and abs(float(given.textbook)) > math.tau
    ]


def _slips_of_scale(problem: Problem) -> Iterator[str]:
    """Formulas are in plain fractions and radians, whatever the unit that they are shown in."""
    for name, rule in problem.graph.rules.items():
        place, calls = problem.document.place("steps", name), [node for node in walk(rule) if isinstance(node, Apply)]
        if problem.measures[name].symbol == "%" and any(
            call.op == "*" and Number(100.0) in call.args for call in calls
        ):
            yield f"{place}: step {name} is multiplied by 100, but its unit, %, does that already. Remove the 100."
        if any(call.op in _CIRCULAR and abs(constant(call.args[0]) or 0) > math.tau for call in calls):
            yield f"{place}: step {name} takes a plain number as an angle in radians. Write it like '30 degree'."


def _ambiguous_degrees(problem: Problem) -> list[str]:
    """Beside electrical quantities, C may be the coulomb though the dimensions agree."""
    is_electrical = any(_has(measure, "[current]") for measure in problem.measures.values())
    return [
        f"{problem.document.place(section, name)}: the unit of {name} is ambiguous. {_DEGREES_CURE}"
        for section, name, text in _units(problem.spec)
        if is_electrical and _DEGREES.search(text) and _has(problem.measures[name], "[temperature]")
    ]


def _has(measure: Measure, base: str) -> bool:
    return base in dict(measure.unit.dimension)


def _about_pounds(problem: Problem) -> list[str]:
    """A problem that has every force in lb agrees with itself, but would refuse an answer in lbf or N."""
    return [
        f"{problem.document.place(section, name)}: {name} is asked for as a mass. {_WEIGHTS_CURE}"
        for section, name, text in _units(problem.spec)
        if name in problem.parts and _WEIGHTS.search(text) and "/" not in text
    ]
