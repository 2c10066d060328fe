"""Slips in a product: a factor dropped or on the wrong side of the line, or a bracket lost."""

from collections.abc import Iterator

from grader.bank.expression import Name, Node, Number, apply, names
from grader.marking.slips.edits.edit import Edit, Editing
from grader.marking.slips.formulas import (
    Member,
    is_sum,
    product,
    replaced,
    scaled,
    terms,
    total,
    without,
)
from grader.marking.slips.slip import Kind
from grader.units.unit import LENGTH


class Products(Editing):
    def of_a_product(self, members: list[Member]) -> Iterator[Edit]:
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
        role = "" if isinstance(node, Name) else "the factor " if side > 0 else "the division by "
        what = f"{role}{words} left out"
        dropped = self._in_own_units(product(without(members, [at])), node, side)
        yield Edit(Kind.FACTOR, what, 0.008 if is_plain else 0.001, dropped, ("factor", habit))
        what = f"{words} {'multiplying, where it should divide' if side < 0 else 'dividing, where it should multiply'}"
        weight = (0.005 if side < 0 else 0.002) * (0.3 if _is_a_constant(node) else 1)
        moved = self._in_own_units(product(replaced(members, at, member.flipped)), node, 2 * side)
        yield Edit(Kind.INVERTED, what, weight, moved, ("moved", habit))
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


def _is_a_constant(node: Node) -> bool:
    return all(name.rstrip("'") == "pi" for name in names(node))
