"""One quantity or number in the place of another."""

from collections.abc import Iterator

from grader.bank.expression import Name, Node, Number, apply
from grader.marking.slips.edits.edit import Edit, Editing
from grader.marking.slips.formulas import (
    ONE,
    scaled,
)
from grader.marking.slips.slip import Kind
from grader.units.writing import rounded

_LIKE_NUMBERS = {0.5: 0.004, 2: 0.004, 0.25: 0.002, 4: 0.001, 1.5: 0.001, 1 / 3: 0.002, 2 / 3: 0.002, 3: 0.001}


class Leaves(Editing):
    def of_a_quantity(self, node: Name) -> Iterator[Edit]:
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

    def of_a_number(self, node: Number) -> Iterator[Edit]:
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
