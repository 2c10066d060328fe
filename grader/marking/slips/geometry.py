"""Slips of shape: a diameter for a radius, one area for another, a total for an amount per area."""

import re
from collections.abc import Callable, Iterator
from itertools import product as pairs

from grader.bank.expression import Apply, Name, Node, Number, apply, parse, substitute, walk
from grader.bank.functions import LAWS
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.conversions import in_one_step
from grader.marking.slips.formulas import Member, factors, is_product, product, scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.units.unit import AREA, LENGTH

_DIAMETER = re.compile(r"[Dd](_\w+|\d+|[io])?|(?i:\w*diam\w*)")
_RADIUS = re.compile(r"r(_\w+|\d+|[io])?|R(_\w+|\d+)?|(?i:\w*radius\w*)")
_ROUND_MEASURES = {
    "a circumference, 2πr": "2 * pi * r",
    "the area of a circle, πr²": "pi * r^2",
    "the area of a sphere, 4πr²": "4 * pi * r^2",
    "the volume of a sphere": "4 * pi * r^3 / 3",
}


def diameter_for_radius(anatomy: Anatomy) -> Iterator[Slip]:
    lengths = [name for name, measure in anatomy.measures.items() if measure.unit.dimension == LENGTH]
    diameters, radii = ([name for name in lengths if kind.fullmatch(name)] for kind in (_DIAMETER, _RADIUS))
    for members, factor, weight, slip in (
        (diameters, 2, 0.035, "used as a radius. Halve a diameter where the formula needs a radius"),
        (diameters, 0.5, 0.006, "halved once too often. A radius has gone where the diameter belongs"),
        (radii, 0.5, 0.02, "taken for a diameter. It is already a radius"),
        (radii, 2, 0.012, "doubled. A diameter has gone where the radius belongs"),
    ):
        givens = [name for name in members if name in anatomy.problem.givens]
        for group in [*([givens] if len(givens) > 1 else []), *([name] for name in members)]:
            changes = {name: scaled(Name(name), factor) for name in group}
            say = f"This is what comes out with {anatomy.listed(group)} {slip}."
            whole = Slip(Kind.DIAMETER, say, weight * (1 if group == givens else 0.3), changes, habit=factor)
            yield from [whole] if group[0] in givens else []
            yield from in_one_step(anatomy, whole) if group[0] in givens else _at_each_use(anatomy, whole)
    for name in anatomy.problem.parts:
        if name in radii:
            say = "This is the diameter. The question asks for the radius."
            yield Slip(Kind.DIAMETER, say, 0.02, {name: scaled(Name(name), 2)})
        elif name in diameters:
            say = "This is the radius. The question asks for the diameter."
            yield Slip(Kind.DIAMETER, say, 0.02, {name: scaled(Name(name), 0.5)})


def _at_each_use(anatomy: Anatomy, slip: Slip) -> Iterator[Slip]:
    (name,) = slip.changes
    for step in anatomy.users(name):
        changes = {step: substitute(anatomy.rules[step], slip.changes)}
        yield Slip(slip.kind, slip.say, slip.weight * 2, changes, step, slip.habit)


def inner_for_outer(anatomy: Anatomy) -> Iterator[Slip]:
    """A diameter that is given for one side of a wall, taken for the other."""
    lengths = [name for name in anatomy.problem.givens if anatomy.measures[name].unit.dimension == LENGTH]
    walls = [name for name in lengths if anatomy.family(name) == "t"]
    for diameter, wall in pairs(filter(_DIAMETER.fullmatch, lengths), walls[:1]):
        for op, side in (("-", "outer"), ("+", "inner")):
            say = outcome_of(f"{anatomy.symbol(diameter)} taken for the {side} diameter")
            yield Slip(Kind.DIAMETER, say, 0.004, {diameter: apply(op, Name(diameter), scaled(Name(wall), 2))})


def another_round_measure(anatomy: Anatomy) -> Iterator[Slip]:
    """A circumference, a disc and a sphere, each for the others."""
    for words, formula in _ROUND_MEASURES.items():

        def change(node: Node, formula: str = formula) -> Node:
            return _with_another_measure(anatomy, node, parse(formula))

        changes = {step: new for step, rule in anatomy.rules.items() if (new := _outermost(rule, change)) != rule}
        say = outcome_of(f"{words}, in place of the area that is needed")
        for step, rule in changes.items():
            yield Slip(Kind.LOOK_ALIKE, say, 0.012 if "circle" in words else 0.005, {step: rule}, step, words)
        if len(changes) > 1:
            yield Slip(Kind.LOOK_ALIKE, say, 0.006, changes, next(iter(changes)), words)


def _with_another_measure(anatomy: Anatomy, node: Node, formula: Node) -> Node:
    """π, with the numbers and the round length on its side of the line, is taken for one measure."""
    members = factors(node)
    side = next((side for side, each in members if isinstance(each, Name) and each.name.rstrip("'") == "pi"), 0)
    sizes = [(member, radius) for member in members if member.side == side and (radius := _radius(anatomy, member))]
    if len(sizes) != 1:
        return node
    ((size, radius),) = sizes
    rest = [each for each in members if each != size and not isinstance(each.node, Number)]
    rest = [each for each in rest if each.node not in (Name("pi"), Name("pi'"))]
    is_an_area = anatomy.dimension(size.node) == LENGTH and formula != parse("2 * pi * r")
    lengths = [each for each in rest if is_an_area and each.side == side and anatomy.dimension(each.node) == LENGTH]
    measure = substitute(formula, {"r": radius, "pi": Name("pi'")})
    return product([*(each for each in rest if each not in lengths), Member(side, measure)])


def _radius(anatomy: Anatomy, member: Member) -> Node | None:
    node = member.node
    base = node.args[0] if isinstance(node, Apply) and node.op == "^" and node.args[1] == Number(2.0) else node
    if not isinstance(base, Name) or anatomy.dimension(base) != LENGTH:
        return None
    return base if _RADIUS.fullmatch(base.name) else scaled(base, 0.5) if _DIAMETER.fullmatch(base.name) else None


def _outermost(node: Node, change: Callable[[Node], Node]) -> Node:
    if not is_product(node):
        return Apply(node.op, tuple(_outermost(arg, change) for arg in node.args)) if isinstance(node, Apply) else node
    if (changed := change(node)) != node:
        return changed
    inner = [Member(side, _outermost(factor, change)) for side, factor in factors(node)]
    return node if inner == factors(node) else product(inner)


def per_area(anatomy: Anatomy) -> Iterator[Slip]:
    """The total for the amount per area or length, and the reverse."""
    for (name, part), extent in pairs(anatomy.problem.parts.items(), _extents(anatomy)):
        mass_power = dict(part.measure.unit.dimension).get("[mass]")
        if not mass_power:
            continue
        # Rates grow with the area, and resistances fall with it.
        grow, shrink = "*/" if mass_power > 0 else "/*"
        if any(unit.dimension == LENGTH and power * mass_power < 0 for unit, power in part.measure.unit.as_factors()):
            ways = [(grow, 0.012, f"This is the total for the whole of {anatomy.text(extent)}. Divide by that.")]
            ways.append((shrink, 0.004, outcome_of(f"a further division by the area, {anatomy.text(extent)}")))
        else:
            each = "length" if isinstance(extent, Name) and anatomy.dimension(extent) == LENGTH else "area"
            ways = [(shrink, 0.015, f"This is per unit {each}. The answer should be the total.")]
            ways.append((grow, 0.004, outcome_of(f"the {each}, {anatomy.text(extent)}, applied twice")))
        for op, weight, say in ways:
            yield Slip(Kind.ANOTHER_RESULT, say, weight, {name: apply(op, Name(name), extent)}, habit=("extent", op))


def _extents(anatomy: Anatomy) -> list[Node]:
    """The named areas and lengths, and the round areas that are written into a law."""
    named = [
        Name(name)
        for name, measure in anatomy.measures.items()
        if measure.unit.dimension == AREA or (measure.unit.dimension == LENGTH and re.match("A|length", name))
    ]
    nodes = (node for rule in anatomy.problem.graph.rules.values() for node in walk(rule))
    arguments = (arg for node in nodes if isinstance(node, Apply) and node.op in LAWS for arg in node.args)
    return list(dict.fromkeys([*named, *(arg for arg in arguments if Member(1, Name("pi")) in factors(arg))]))
