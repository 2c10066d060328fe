"""The slips that are tried on every problem, each as a change to its solution graph."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

from grader.bank import dimensions
from grader.bank.expression import Apply, Name, Node, Number, apply, constant, names, rewrite, walk
from grader.bank.functions import expand
from grader.bank.graph import CycleError, Program
from grader.bank.problem import Problem
from grader.bank.symbols import symbol
from grader.units.grammar import parse_unit
from grader.units.unit import AREA, LENGTH, ZERO_CELSIUS, Dimension, multiply
from grader.units.writing import si_symbol

_DIAMETER = re.compile(r"[Dd](_\w+|\d+|[io])?|(?i:\w*diam\w*)")
_RADIUS = re.compile(r"r(_\w+|\d+|[io])?|R(_\w+|\d+)?|(?i:\w*radius\w*)")


class Slip(NamedTuple):
    """`kind` groups slips in the class report; `step` is where the worked solution shows the cure."""

    kind: str
    say: str
    step: str
    program: Program
    credit: float = 0.0


# kind, what to say, changes
_Idea: TypeAlias = tuple[str, str, Mapping[str, Node]]


@lru_cache(maxsize=256)
def slips(problem: Problem) -> list[Slip]:
    """The declared mistakes, then the automatic ones, likeliest first."""
    found = [
        Slip("declared", mistake.say, _first_step(problem, mistake.changes), mistake.program, mistake.credit)
        for mistake in problem.mistakes
    ]
    tried: list[Mapping[str, Node]] = [{}]
    for source in _SOURCES:
        for kind, say, changes in source(problem):
            if changes not in tried:
                tried.append(changes)
                try:
                    found.append(Slip(kind, say, _first_step(problem, changes), problem.graph.altered(changes)))
                except CycleError:
                    continue
    return found


def _first_step(problem: Problem, changes: Mapping[str, Node]) -> str:
    order = [name for group in problem.graph.groups for name in group]
    changed = [name for name in order if name in changes]
    return (changed or [name for name in order if changes.keys() & names(problem.graph.rules[name])] or order)[0]


def _everywhere(problem: Problem, change: Callable[[Node], Node], expanded: bool = True) -> dict[str, Node]:
    """The rules that a change alters, after it."""
    before = {name: expand(rule) if expanded else rule for name, rule in problem.graph.rules.items()}
    return {name: after for name, rule in before.items() if (after := rewrite(rule, change)) != rule}


def _each_and_all(changes: dict[str, Node]) -> list[dict[str, Node]]:
    return [changes, *({name: rule} for name, rule in changes.items())]


def _scaled(members: list[str], factor: float) -> dict[str, Node]:
    return {name: apply("*", Name(name), Number(factor)) for name in members}


def _listed(problem: Problem, members: Mapping[str, object]) -> str:
    *others, last = (symbol(problem, name).plain for name in members)
    return f"{', '.join(others)} and {last}" if others else last


def _called(problem: Problem, name: str) -> str:
    """By the author's words for a step, if there are any."""
    step = problem.spec.steps.get(name)
    return (step and step.name) or symbol(problem, name).plain


def _is_temperature(problem: Problem, node: Node) -> bool:
    return isinstance(node, Name) and node.name in problem.measures and problem.measures[node.name].is_temperature


def _dimension(problem: Problem, node: Node) -> Dimension:
    return dimensions.shape(node, problem.measures).dimension


def _left_in_celsius(problem: Problem) -> Iterator[_Idea]:
    def as_shown(node: Node) -> Node:
        if not isinstance(node, Name) or not _is_temperature(problem, node):
            return node
        unit = problem.measures[node.name].unit
        return apply("/", apply("-", node, Number(unit.offset)), Number(unit.scale)) if unit.offset else node

    def in_celsius(node: Node) -> Node:
        return apply("celsius", node) if _is_temperature(problem, node) else node

    def radiating(convert: Callable[[Node], Node]) -> Callable[[Node], Node]:
        def change(node: Node) -> Node:
            match node:
                case Apply("^", (base, power)) if constant(power) in (3, 4):
                    return apply("^", convert(base), power)
                case Apply("radiation" | "h_radiation" as law, args):
                    return expand(Apply(law, tuple(map(convert, args))))
            return node

        return change

    scale = "°F" if any(each.symbol == "°F" for each in problem.measures.values()) else "°C"
    say = f"This is what comes out with the temperatures left in {scale}. Radiation needs an absolute scale."
    for convert in (as_shown, in_celsius):
        yield "celsius", say, _everywhere(problem, radiating(convert), expanded=False)


def _unconverted(problem: Problem) -> Iterator[_Idea]:
    by_unit: dict[str, dict[str, Node]] = {}
    for name, given in problem.givens.items():
        unit = given.measure.unit
        if unit.scale != 1 and not given.measure.is_temperature:
            by_unit.setdefault(unit.symbol, {}).update(_scaled([name], 1 / unit.scale))
    for group in by_unit.values():
        for changes in _each_and_all(group):
            measure = problem.measures[next(iter(changes))]
            target = si_symbol(measure.unit.dimension) or "a plain number"
            left = f"{_listed(problem, changes)} left in {measure.symbol}"
            say = f"This is what comes out with {left}. Convert to {target} first."
            yield "unconverted", say, changes


def _diameter_for_radius(problem: Problem) -> Iterator[_Idea]:
    lengths = [name for name, given in problem.givens.items() if given.measure.unit.dimension == LENGTH]
    diameters = [name for name in lengths if _DIAMETER.fullmatch(name)]
    radii = [name for name in lengths if _RADIUS.fullmatch(name)]
    for members, factor, slip in (
        (diameters, 2, "used as a radius. Halve a diameter where the formula needs a radius"),
        (diameters, 0.5, "halved once too often. A radius has gone where the diameter belongs"),
        (radii, 0.5, "taken for a diameter. It is already a radius"),
        (radii, 2, "doubled. A diameter has gone where the radius belongs"),
    ):
        for changes in _each_and_all(_scaled(members, factor)) if members else ():
            yield "diameter", f"This is what comes out with {_listed(problem, changes)} {slip}.", changes
    for name, part in problem.parts.items():
        if part.measure.unit.dimension == LENGTH and _RADIUS.fullmatch(name):
            yield "diameter", "This is the diameter. The question asks for the radius.", _scaled([name], 2)
        elif part.measure.unit.dimension == LENGTH and _DIAMETER.fullmatch(name):
            yield "diameter", "This is the radius. The question asks for the diameter.", _scaled([name], 0.5)


def _renamed(old: str, new: str) -> Callable[[Node], Node]:
    return lambda node: Apply(new, node.args) if isinstance(node, Apply) and node.op == old else node


def _wrong_logarithm(problem: Problem) -> Iterator[_Idea]:
    for changes in _each_and_all(_everywhere(problem, _renamed("ln", "log10"))):
        yield "log10", "This is what comes out with log₁₀ in place of the natural logarithm, ln.", changes


def _parallel_as_series(problem: Problem) -> Iterator[_Idea]:
    say = "This is what comes out with side-by-side resistances added as if in series. Add their reciprocals."
    for changes in _each_and_all(_everywhere(problem, _renamed("parallel", "series"), expanded=False)):
        yield "parallel", say, changes


def _resistance_left_out(problem: Problem) -> Iterator[_Idea]:
    resistances = [parse_unit(unit).dimension for unit in ("K/W", "m*K/W", "m^2*K/W")]

    def terms(node: Node) -> list[Node]:
        if isinstance(node, Apply) and node.op in ("+", "series", "parallel"):
            return [term for arg in node.args for term in terms(arg) or [arg]]
        return []

    def without(term: Node) -> Callable[[Node], Node]:
        def change(node: Node) -> Node:
            if not isinstance(node, Apply) or term not in node.args or not terms(node):
                return node
            kept = tuple(arg for arg in node.args if arg != term) or (term,)
            return kept[0] if len(kept) == 1 else Apply(node.op, kept)

        return change

    for rule in problem.graph.rules.values():
        for term in (term for node in walk(rule) for term in terms(node)):
            if _dimension(problem, term) in resistances:
                used = ", ".join(_called(problem, name) for name in names(term))
                what = f"the resistance of {used}" if " " in used and "," not in used else f"the resistance ({used})"
                say = f"This is what comes out with {what} left out."
                yield "resistance", say, _everywhere(problem, without(term), expanded=False)


def _offset_difference(problem: Problem) -> Iterator[_Idea]:
    say = "This is what comes out with 273 added to a temperature difference. A difference is the same in K and °C."

    def change(node: Node) -> Node:
        if isinstance(node, Apply) and node.op == "-" and all(_is_temperature(problem, arg) for arg in node.args):
            return apply("+", node, Number(ZERO_CELSIUS))
        return node

    for changes in _each_and_all(_everywhere(problem, change, expanded=False)):
        yield "offset", say, changes
    for name, measure in problem.measures.items():
        if measure.difference:
            yield "offset", say, {name: apply("+", Name(name), Number(ZERO_CELSIUS))}


def _drop_the_wrong_way(problem: Problem) -> Iterator[_Idea]:
    say = "This has the sign of the temperature drop the wrong way round. Heat flows from hot to cold."
    for name, rule in problem.graph.rules.items():
        if isinstance(rule, Apply) and rule.op in ("+", "-") and problem.measures[name].is_temperature:
            yield "sign", say, {name: Apply("+" if rule.op == "-" else "-", rule.args)}


def _per_area(problem: Problem) -> Iterator[_Idea]:
    extents: list[tuple[Node, Dimension]] = [
        (Name(name), measure.unit.dimension)
        for name, measure in problem.measures.items()
        if measure.unit.dimension == AREA or (measure.unit.dimension == LENGTH and re.match("A|length", name))
    ]
    extents += [
        (node.args[1], _dimension(problem, node.args[1]))
        for rule in problem.graph.rules.values()
        for node in walk(rule)
        if isinstance(node, Apply) and node.op == "film" and len(node.args) == 2
    ]
    flows = [parse_unit(unit).dimension for unit in ("W", "W/m", "W/m^2")]
    conductances = [parse_unit(unit).dimension for unit in ("W/K", "W/(m*K)", "W/(m^2*K)")]
    words = ("the total", "per unit length", "per unit area")
    for family in (flows, conductances, [multiply([(each, -1)]) for each in conductances]):
        for name, part in problem.parts.items():
            asked = part.measure.unit.dimension
            # A conductivity shares its unit with a conductance per length, and has no total.
            if asked not in family or asked == conductances[1]:
                continue
            for (extent, dimension), op in product(extents, "*/"):
                if (found := multiply([(asked, 1), (dimension, 1 if op == "*" else -1)])) in family:
                    say = f"This is {words[family.index(found)]}. The answer should be {words[family.index(asked)]}."
                    yield "extent", say, {name: apply(op, Name(name), extent)}


_SOURCES = (
    _left_in_celsius,
    _unconverted,
    _diameter_for_radius,
    _wrong_logarithm,
    _parallel_as_series,
    _resistance_left_out,
    _per_area,
    _offset_difference,
    _drop_the_wrong_way,
)
