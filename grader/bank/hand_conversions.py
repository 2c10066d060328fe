"""Formulas that convert a unit by hand. They are worked out in SI, so the key would have the conversion twice."""

import math
from collections.abc import Iterator
from contextlib import suppress

from grader.bank.expression import Apply, Name, Node, Number, is_equation, names, rewrite, walk
from grader.bank.graph import NO_SOLUTION
from grader.bank.problem import Problem
from grader.bank.revolutions import rates
from grader.units.measure import Measure
from grader.units.unit import TEMPERATURE, Counting, Datum, multiply

_ZEROS_OF_A_SCALE = (273.0, 273.15, 459.67, 460.0)
_PER_DEGREE = multiply([(TEMPERATURE, -1)])
_ONLY_EVER_CONVERT = (32.17, 32.174, 550, 746, 778, 1714, 1728, 3960, 5252, 9549, 9550, 33000, 63025)
_PREFIXES = (1e3, 1e6, 1e9, 3600.0, 3.6e6)
_AS_ROUNDED = 0.002
"""32.2 stands for 32.174."""


def hand_conversions(problem: Problem) -> list[str]:
    return [
        f"{problem.document.place('steps', step)}: step {step} {fault}"
        for step, rule in problem.graph.rules.items()
        for find in (_factors, _added_zeros, _coefficients, _bare_degrees, _gauge_in_a_gas_law)
        for fault in dict.fromkeys(find(problem, step, rule))
    ]


def _factors(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    """A number is a conversion if the step gives, without it, what the sheet's own numbers give with it."""
    factors = [node for node in walk(rule) if isinstance(node, Number) and not node.unit and node.value > 2]
    if is_equation(rule) or not factors or problem.measures[step].symbol == "%":  # which has a finding of its own
        return
    graph, in_si, measure = problem.graph, problem.textbook().values, problem.measures[step]
    as_printed = list(in_si)
    for name, at in graph.index.items():
        as_printed[at] = problem.measures[name].from_si(in_si[at])
    for factor in factors:
        with suppress(*NO_SOLUTION):
            by_hand = graph.function(rule)(as_printed)
            without = (measure.from_si(graph.function(each)(in_si)) for each in _without(rule, factor))
            is_the_key = math.isclose(by_hand, measure.from_si(in_si[graph.index[step]]), rel_tol=_AS_ROUNDED)
            fits = not is_the_key and any(math.isclose(by_hand, each, rel_tol=_AS_ROUNDED) for each in without)
            is_for_minutes = factor.value == 60 and rates(problem, rule, Counting.TURNS)
            is_a_divisor = any(call.args[1] == factor for call in _calls(rule, "/"))
            is_the_prefix = is_a_divisor and factor.value in _PREFIXES and measure.unit.scale % factor.value == 0
            if fits or is_for_minutes or is_the_prefix or factor.value in _ONLY_EVER_CONVERT:
                yield f"converts a unit with {factor.value:g}, but units are converted for you. Remove that factor."


def _without(rule: Node, factor: Number) -> list[Node]:
    """Also without any π that goes with it, as in 180 / pi and 2 * pi / 60."""

    def with_instead(number: float) -> Node:
        return rewrite(rule, lambda node: Number(number) if node == factor else node)

    return [with_instead(number) for number in ((1.0, math.pi, math.tau) if "pi" in names(rule) else (1.0,))]


def _measures(problem: Problem, nodes: tuple[Node, ...]) -> dict[str, Measure]:
    own = (node.name for node in nodes if isinstance(node, Name))
    return {name: problem.measures[name] for name in own if name in problem.measures}


def _calls(node: Node, *operators: str) -> list[Apply]:
    return [each for each in walk(node) if isinstance(each, Apply) and each.op in operators]


def _added_zeros(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    for addition in _calls(rule, "+"):
        zeros = [arg.value for arg in addition.args if isinstance(arg, Number) and arg.value in _ZEROS_OF_A_SCALE]
        for name, measure in _measures(problem, addition.args).items():
            if zeros and measure.is_temperature:
                yield f"adds {zeros[0]:g} to {name}, which is in kelvin already in a formula. Remove that term."


def _coefficients(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    """In 1 + alpha * T, a temperature that is given in °C is meant to count from 0 °C."""
    sums = (each for each in _calls(rule, "+", "-") if Number(1.0) in each.args)
    for product in (arg for each in sums for arg in each.args if isinstance(arg, Apply) and arg.op == "*"):
        measures = _measures(problem, product.args)
        coefficients = [each for each in measures.values() if each.unit.dimension == _PER_DEGREE]
        for name, measure in measures.items():
            if measure.is_temperature and measure.unit.offset and any("°" in each.symbol for each in coefficients):
                yield (
                    f"multiplies {name} by a coefficient, but {name} is in kelvin in a formula. "
                    f"To count from zero on its own scale, write ({name} - '0 {measure.symbol}')."
                )


def _bare_degrees(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    """In 90 - theta, the 90 would be radians."""

    def has_an_angle(node: Node) -> bool:
        if isinstance(node, Apply) and node.op.isidentifier() and node.op != "neg":
            return node.op in ("asin", "acos", "atan")
        if isinstance(node, Apply):
            return any(map(has_an_angle, node.args))
        return any(each.unit.kind == "angle" for each in _measures(problem, (node,)).values())

    for addition in filter(has_an_angle, _calls(rule, "+", "-")):
        for bare in (arg for arg in addition.args if isinstance(arg, Number) and not arg.unit and arg.value > math.tau):
            yield f"adds {bare.value:g} to an angle, where it would be radians. Write '{bare.value:g} degree'."


def _gauge_in_a_gas_law(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    """A pressure that is a factor beside an absolute temperature must be absolute too."""
    measures = _measures(problem, tuple(_members(rule)))
    if any(measure.is_temperature for measure in measures.values()):
        for name in (name for name, measure in measures.items() if measure.unit.datum is Datum.GAUGE):
            yield f"has the gauge pressure {name} beside a temperature. Add the atmosphere to it."


def _members(node: Node) -> Iterator[Node]:
    if isinstance(node, Apply) and node.op in ("*", "/"):
        yield from (member for arg in node.args for member in _members(arg))
    else:
        yield node
