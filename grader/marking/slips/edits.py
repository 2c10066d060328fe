"""The slips of algebra that can be made at any one place in a formula."""

import math
from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import NamedTuple

from grader.bank.expression import Apply, Name, Node, Number, apply, constant, names
from grader.marking.slips.anatomy import Anatomy, in_words
from grader.marking.slips.formulas import (
    ONE,
    Member,
    factors,
    is_product,
    is_sum,
    product,
    reciprocal,
    replaced,
    scaled,
    terms,
    times,
    total,
    without,
)
from grader.marking.slips.slip import Kind
from grader.units.unit import LENGTH
from grader.units.writing import rounded

_SIBLINGS = {
    "ln": {"log10": 0.03},
    "log10": {"ln": 0.02},
    "sin": {"cos": 0.02, "tan": 0.005},
    "cos": {"sin": 0.02, "tan": 0.003},
    "tan": {"sin": 0.005, "tanh": 0.002},
    "sinh": {"sin": 0.015, "cosh": 0.004},
    "cosh": {"cos": 0.015, "sinh": 0.004, "tanh": 0.002, "exp": 0.002},
    "tanh": {"tan": 0.02, "atan": 0.002, "sinh": 0.001},
    "asin": {"acos": 0.01, "atan": 0.004},
    "acos": {"asin": 0.01, "atan": 0.004},
    "atan": {"asin": 0.004, "acos": 0.004, "tan": 0.004},
    "min": {"max": 0.03},
    "max": {"min": 0.03},
}
_FUNCTION_WORDS = {"ln": "the natural logarithm, ln", "log10": "log₁₀"}
_CIRCULAR = ("sin", "cos", "tan")
_POWER_WORDS = {2.0: "the square", 3.0: "the cube"}
_LIKE_NUMBERS = {0.5: 0.004, 2: 0.004, 0.25: 0.002, 4: 0.001, 1.5: 0.001, 1 / 3: 0.002, 2 / 3: 0.002, 3: 0.001}
_LIKE_POWERS = {0.4: (0.3, 1 / 3), 0.3: (0.4,), 0.8: (0.5,), 0.5: (0.8,), 1 / 3: (0.25, 0.4, 3), 0.25: (1 / 3, 0.5)}


class Edit(NamedTuple):
    """`node` takes the place of the one that was edited. Edits with one `habit` may be made in several steps."""

    kind: Kind
    what: str
    weight: float
    node: Node
    habit: Hashable = None


class Editor:
    """For the formulas of one step."""

    def __init__(self, anatomy: Anatomy, step: str) -> None:
        self._anatomy, self._text, self._known = anatomy, anatomy.text, anatomy.known_before(step)

    def edits(self, node: Node) -> Iterator[Edit]:
        """Each with the whole formula as it then stands."""
        if is_sum(node) or is_product(node):
            members, rebuild = (terms(node), total) if is_sum(node) else (factors(node), product)
            yield from self._of_a_sum(members) if is_sum(node) else self._of_a_product(members)
            for at, (side, inner) in enumerate(members):
                for edit in self.edits(inner):
                    yield edit._replace(node=rebuild(replaced(members, at, Member(side, edit.node))))
        elif isinstance(node, Apply):
            yield from self._of_a_power(node) if node.op in ("^", "sqrt") else self._of_a_function(node)
            for at, arg in enumerate(node.args):
                for edit in () if node.op == "^" and constant(arg) else self.edits(arg):
                    yield edit._replace(node=Apply(node.op, (*node.args[:at], edit.node, *node.args[at + 1 :])))
        elif isinstance(node, Name) and node.name in self._anatomy.measures:
            yield from self._of_a_quantity(node)
        elif isinstance(node, Number):
            yield from self._of_a_number(node)

    def _of_a_sum(self, members: list[Member]) -> Iterator[Edit]:
        is_of_temperatures = any(self._anatomy.is_temperature(node) for _, node in members)
        for at, member in enumerate(members):
            yield from self._of_a_term(members, at, member, is_of_temperatures)
        for group in self._groups(members):
            what = f"{in_words([self._anatomy.called(members[at].node) for at in group])} left out"
            habit = tuple(members[at].node for at in group)
            yield Edit(Kind.TERM, what, 0.015 if len(group) == 2 else 0.004, total(without(members, group)), habit)
            if len(group) == 2 and len(set(habit)) == 2:
                twice = total([*members, *(members[at] for at in group)])
                yield Edit(Kind.TERM, what.replace(" left out", " counted twice"), 0.003, twice, ("twice", habit))
        if all(side > 0 for side, _ in members):
            yield from self._other_ways_to_combine(members, is_of_temperatures)
        elif len(members) == 2:
            yield from self._of_a_difference(members)
        yield from self._powers_gathered(members)

    def _of_a_term(self, members: list[Member], at: int, member: Member, is_of_temperatures: bool) -> Iterator[Edit]:
        side, node = member
        words, is_a_temperature = self._anatomy.called(node), self._anatomy.is_temperature(node)
        is_repeated = members.count(member) > 1
        dropped = f"{words} counted only once" if is_repeated else f"{words} left out"
        yield Edit(Kind.TERM, dropped, 0.012, total(without(members, [at])), ("term", node))
        if at or side < 0:
            flipped = total(replaced(members, at, member.flipped))
            if is_of_temperatures and not is_a_temperature:
                what = f"the change of temperature, {self._text(node)}, taken the wrong way round"
                yield Edit(Kind.SIGN, what, 0.015, flipped, "drop")
            else:
                what = f"{words} {'subtracted, not added' if side > 0 else 'added, not subtracted'}"
                yield Edit(
                    Kind.SIGN, what, 0.006 if len(members) == 2 or side < 0 else 0.001, flipped, ("sign", side, at)
                )
        if not is_a_temperature and constant(node) is None:
            weight = 0.004 if len(members) == 2 and isinstance(node, Name) else 0.0015
            for factor, how in ((2, "counted twice"), (0.5, "halved")):
                changed = total(replaced(members, at, Member(side, scaled(node, factor))))
                yield Edit(Kind.TERM, f"{words} {how}", weight, changed, ("term scaled", at, factor))

    def _groups(self, members: list[Member]) -> list[list[int]]:
        """Terms that go together, as both films do, and all the terms but one."""
        by_law: dict[str, list[int]] = {}
        for at, (_, node) in enumerate(members):
            by_law.setdefault(self._anatomy.law(node.name) if isinstance(node, Name) else "", []).append(at)
        groups = [group for law, group in by_law.items() if law]
        groups += [[other for other in range(len(members)) if other != at] for at in range(len(members))]
        groups += [[at for at, each in enumerate(members) if each == member] for member in dict.fromkeys(members)]
        return [group for at, group in enumerate(groups) if 1 < len(group) < len(members) and group not in groups[:at]]

    def _other_ways_to_combine(self, members: list[Member], is_of_temperatures: bool) -> Iterator[Edit]:
        if is_of_temperatures:
            return
        mean = apply("/", total(members), Number(float(len(members))))
        yield Edit(Kind.TERM, "the terms averaged, not added", 0.0007, mean)
        inverted = total([Member(1, reciprocal(node)) for _, node in members])
        yield Edit(Kind.INVERTED, "the reciprocals of the terms added", 0.003, reciprocal(inverted), "reciprocals")
        yield Edit(Kind.INVERTED, "each term upside down", 0.001, inverted, "each inverted")
        for group in (group for group in self._groups(members) if len(group) == 2):
            pair = reciprocal(total([Member(1, reciprocal(members[at].node)) for at in group]))
            what = f"{in_words([self._anatomy.called(members[at].node) for at in group])} combined by their reciprocals"
            yield Edit(Kind.INVERTED, what, 0.002, total([*without(members, group), Member(1, pair)]), what)
        for _, node in members[:1]:
            others = self._anatomy.alike(node.name, self._known) if isinstance(node, Name) else []
            for other in (Name(each) for each in others if Member(1, Name(each)) not in members):
                what = f"{self._anatomy.called(other)} included, where it does not belong"
                yield Edit(Kind.TERM, what, 0.002, total([*members, Member(1, other)]), ("extra", other))

    def _of_a_difference(self, members: list[Member]) -> Iterator[Edit]:
        backwards = total([each.flipped for each in reversed(members)])
        yield Edit(Kind.SIGN, f"the difference {self._text(total(members))} the wrong way round", 0.006, backwards)
        own = [node.name for _, node in members if isinstance(node, Name) and self._anatomy.is_temperature(node)]
        if not own:
            what = f"{self._anatomy.called(members[1].node)} alone in place of {self._text(total(members))}"
            yield Edit(Kind.TERM, what, 0.006 if members[0].node == ONE else 0.002, members[1].node)
        known = [own[0], *self._anatomy.alike(own[0], self._known)[:5]] if own[1:] else []
        for pair in (pair for pair in combinations(known, 2) if set(pair) != set(own)):
            other = apply("abs", apply("-", *map(Name, pair)))
            what = f"the difference between {self._anatomy.listed(pair)} in place of {self._text(total(members))}"
            yield Edit(Kind.ANOTHER_QUANTITY, what, 0.0005, other)

    def _powers_gathered(self, members: list[Member]) -> Iterator[Edit]:
        powers = [node for _, node in members if isinstance(node, Apply) and node.op == "^"]
        if len(powers) == len(members) and len({power.args[1] for power in powers}) == 1:
            bases = total([Member(side, power.args[0]) for (side, _), power in zip(members, powers, strict=True)])
            gathered = apply("^", bases, powers[0].args[1])
            yield Edit(Kind.BRACKET, f"{self._text(gathered)} for {self._text(total(members))}", 0.012, gathered, "^")

    def _of_a_product(self, members: list[Member]) -> Iterator[Edit]:
        below = [at for at, (side, _) in enumerate(members) if side < 0]
        for at, member in enumerate(members):
            yield from self._of_a_factor(members, at, member)
        for group in self._clusters(members):
            words = self._text(product([Member(1, members[at].node) for at in group]))
            yield Edit(
                Kind.FACTOR, f"{words} left out", 0.005, product(without(members, group)), ("factors", len(group))
            )
        if below:
            is_a_reciprocal = len(below) == len(members)
            what = "the reciprocal forgotten" if is_a_reciprocal else "the fraction upside down"
            weight = 0.012 if is_a_reciprocal else 0.006
            yield Edit(Kind.INVERTED, what, weight, product([each.flipped for each in members]), "inverted")
        yield from self._across_the_line(members, below)
        if [(side, self._anatomy.dimension(node)) for side, node in members] == [(1, LENGTH)] * 2:
            yield Edit(Kind.LOOK_ALIKE, "the perimeter in place of the area", 0.004, scaled(total(members), 2))

    def _of_a_factor(self, members: list[Member], at: int, member: Member) -> Iterator[Edit]:
        side, node = member
        words, habit = self._text(node), (side, node if _is_a_constant(node) else self._anatomy.dimension(node))
        is_plain = not is_sum(node) or not self._anatomy.dimension(node)
        what = f"the factor {words} left out" if not isinstance(node, Name) else f"{words} left out"
        yield Edit(Kind.FACTOR, what, 0.008 if is_plain else 0.001, product(without(members, [at])), ("factor", habit))
        what = f"{words} {'multiplying, where it should divide' if side < 0 else 'dividing, where it should multiply'}"
        weight = (0.005 if side < 0 else 0.002) * (0.3 if _is_a_constant(node) else 1)
        yield Edit(Kind.INVERTED, what, weight, product(replaced(members, at, member.flipped)), ("moved", habit))
        if isinstance(node, Name):
            squared = Member(side, apply("^", node, Number(2.0)))
            yield Edit(
                Kind.POWER, f"{words} squared", 0.0008, product(replaced(members, at, squared)), ("twice", habit)
            )
        if is_sum(inner := self._anatomy.rules.get(node.name, node) if isinstance(node, Name) and side < 0 else node):
            yield from self._bracket_lost(replaced(members, at, Member(side, inner)), at)

    def _clusters(self, members: list[Member]) -> list[list[int]]:
        """Factors that are thought of as one: 2π, or an area such as 2π r."""
        found = []
        for side in (1, -1):
            own = [at for at, member in enumerate(members) if member.side == side]
            numbers = [at for at in own if _is_a_constant(members[at].node)]
            lengths = [at for at in own if dict(self._anatomy.dimension(members[at].node)).keys() == {"[length]"}]
            found += [numbers, numbers + lengths] if lengths else [numbers]
            found += [numbers[-2:]] if len(numbers) > 2 else []
        return [group for group in found if 1 < len(group) < len(members)]

    def _across_the_line(self, members: list[Member], below: list[int]) -> Iterator[Edit]:
        if len(below) > 1:
            first_only = [member.flipped if at in below[1:] else member for at, member in enumerate(members)]
            words = self._text(product([members[at].flipped for at in below]))
            yield Edit(Kind.BRACKET, f"no brackets round {words}", 0.006, product(first_only), "denominator")
        above = [at for at, (side, node) in enumerate(members) if side > 0 and not _is_a_constant(node)]
        for top in above if len(members) > 2 else ():
            for bottom in (at for at in below if not _is_a_constant(members[at].node)):
                turned = [member.flipped if at in (top, bottom) else member for at, member in enumerate(members)]
                words = self._text(product([members[top], members[bottom]]))
                yield Edit(Kind.INVERTED, f"{words} upside down", 0.002, product(turned), ("ratio", top, bottom))

    def _bracket_lost(self, members: list[Member], at: int) -> Iterator[Edit]:
        """As a calculator takes it: the other factors bind to the first term or to the last."""
        side, node = members[at]
        inner, what = terms(node), f"no brackets round {self._text(node)}"
        if all(self._anatomy.is_temperature(term) for _, term in inner):
            inner = [Member(sign, apply("celsius", term)) for sign, term in inner]
        for end in (0, len(inner) - 1) if side > 0 else (0,):
            bound = product(replaced(members, at, Member(side, inner[end].node)))
            yield Edit(Kind.BRACKET, what, 0.003, total(replaced(inner, end, Member(inner[end].side, bound))), "sum")

    def _of_a_power(self, node: Apply) -> Iterator[Edit]:
        base, exponent = node.args[0], Number(0.5) if node.op == "sqrt" else node.args[1]
        power, words = constant(exponent), self._text(base)
        name = "the square root" if power == 0.5 else _POWER_WORDS.get(power or 0, "the power")
        yield Edit(
            Kind.POWER, f"{name} of {words} forgotten", 0.012 if power in (0.5, 2) else 0.004, base, ("^", power)
        )
        for other in _other_powers(power):
            what = f"{words} to the power {rounded(other, 3)}, not {rounded(power or 0, 3)}"
            yield Edit(Kind.POWER, what, 0.003, apply("^", base, Number(other)), ("^", power, other))
        if power is None:
            yield Edit(Kind.POWER, "the exponent upside down", 0.003, apply("^", base, reciprocal(exponent)), "^/")
        if power and power > 1:
            yield Edit(Kind.POWER, f"{words} multiplied by its exponent", 0.001, times(exponent, base), "^*")
        if is_sum(base):
            apart = total([Member(side, apply("^", term, exponent)) for side, term in terms(base)])
            yield Edit(Kind.BRACKET, f"{name} taken term by term", 0.005, apart, "term by term")
        if is_product(base):
            members = factors(base)
            for at in {0, len(members) - 1} if len(members) > 1 else ():
                alone = replaced(members, at, Member(members[at].side, apply("^", members[at].node, exponent)))
                yield Edit(Kind.BRACKET, f"{name} taken of {self._text(members[at].node)} alone", 0.001, product(alone))

    def _of_a_function(self, node: Apply) -> Iterator[Edit]:
        op, argument = node.op, node.args[0]
        for sibling, weight in _SIBLINGS.get(op, {}).items():
            what = f"{_FUNCTION_WORDS.get(sibling, sibling)} in place of {_FUNCTION_WORDS.get(op, op)}"
            yield Edit(Kind.FUNCTION, what, weight, Apply(sibling, node.args), frozenset((op, sibling)))
        if op == "neg":
            yield Edit(Kind.SIGN, f"the minus sign before {self._text(argument)} lost", 0.008, argument, "neg")
        elif op != "=" and len(node.args) == 1:
            yield Edit(Kind.FUNCTION, f"{op} never taken", 0.003, argument, (op, None))
        if op == "ln" and is_product(argument) and len(pair := factors(argument)) == 2:
            apart = product([Member(side, apply("ln", factor)) for side, factor in pair])
            yield Edit(Kind.BRACKET, f"{self._text(apart)} for {self._text(node)}", 0.0005, apart, "ln")
        if op == "exp":
            yield Edit(Kind.FUNCTION, "a straight line in place of the exponential", 0.003, apply("+", ONE, argument))
            yield Edit(Kind.FUNCTION, "a power of 10 in place of exp", 0.002, apply("^", Number(10.0), argument))
        if op in _CIRCULAR:
            for factor, mode, weight in ((180 / math.pi, "radian", 0.02), (math.pi / 180, "degree", 0.001)):
                what = f"the calculator in {mode} mode"
                yield Edit(Kind.UNIT, what, weight, apply(op, scaled(argument, factor)), mode)
        if op in ("tanh", "cosh", "sinh"):
            in_degrees = apply(op[:-1], scaled(argument, math.pi / 180))
            yield Edit(Kind.FUNCTION, f"{op[:-1]}, in degrees, in place of {op}", 0.006, in_degrees, "hyperbolic")

    def _of_a_quantity(self, node: Name) -> Iterator[Edit]:
        anatomy, words = self._anatomy, self._text(node)
        others = anatomy.alike(node.name, self._known)
        for other in map(Name, others):
            is_a_sibling = anatomy.family(other.name) == anatomy.family(node.name)
            # The more there are to mistake it for, the less likely is each.
            share = (1 if is_a_sibling else 0.4) * min(1, 2.5 / len(others))
            what = f"{self._text(other)} used for {words}"
            yield Edit(Kind.ANOTHER_QUANTITY, what, 0.007 * share, other, ("for", node, other))
            for both, weight in self._combinations(node, other):
                yield Edit(Kind.ANOTHER_QUANTITY, f"{self._text(both)} used for {words}", weight * share, both)
        measure = anatomy.measures[node.name]
        if not measure.unit.dimension and measure.unit.kind != "angle":
            weight = 0.004 if measure.unit.kind == "ratio" else 0.0005
            yield Edit(Kind.ANOTHER_QUANTITY, f"1 − {words} used for {words}", weight, apply("-", ONE, node))

    def _combinations(self, own: Name, other: Name) -> list[tuple[Node, float]]:
        both = apply("+", own, other)
        if own.name in self._anatomy.upstream.get(other.name, ()):
            return []
        if self._anatomy.is_temperature(own):
            return [(scaled(both, 0.5), 0.002)]
        return [(both, 0.0015), (apply("-", other, own), 0.0004), (apply("-", own, other), 0.0004)]

    def _of_a_number(self, node: Number) -> Iterator[Edit]:
        if node.unit or node == ONE:
            return
        if node.value.is_integer():
            others = {node.value * factor: weight for factor, weight in _LIKE_NUMBERS.items()}
            others = {round(other): weight for other, weight in others.items() if round(other, 6).is_integer()}
        else:
            others = {node.value * 10: 0.003, node.value / 10: 0.003}
        for other, weight in others.items():
            what = f"{rounded(other)} in place of {rounded(node.value)}"
            yield from [Edit(Kind.FACTOR, what, weight, Number(float(other)), (node, other))] if other != 1 else []


def _is_a_constant(node: Node) -> bool:
    return all(name.rstrip("'") == "pi" for name in names(node))


def _other_powers(power: float | None) -> list[float]:
    if power is None:
        return []
    near = (power - 1, power + 1, power / 2, power * 2) if power.is_integer() else _LIKE_POWERS.get(power, ())
    return [float(each) for each in dict.fromkeys(near) if each not in (0, 1, 1.5)]
