"""A slip at one place in a formula."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from grader.bank.expression import Name, Node, Number
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.formulas import factors, times
from grader.marking.slips.slip import Kind
from grader.units.unit import Unit, combine


class Edit(NamedTuple):
    """`node` takes the place of the one that was edited. Edits with one `habit` may be made in several steps."""

    kind: Kind
    what: str
    weight: float
    node: Node
    habit: Hashable = None


class Editing:
    """For the formulas of one step. `_known` is what a student can have in hand by then."""

    def __init__(self, anatomy: Anatomy, step: str) -> None:
        self._anatomy, self._text, self._known = anatomy, anatomy.text, anatomy.known_before(step)

    def _in_own_units(self, edited: Node, base: Node, lost: float) -> Node:
        """The `lost` power of the base counts as 1 in the units that the student works in, which need not be SI."""
        measures, powers = self._anatomy.measures, Counter[Unit]()
        for side, node in factors(base) if self._anatomy.keeps_its_units else ():
            if isinstance(node, Name) and node.name in measures and not measures[node.name].is_temperature:
                powers[measures[node.name].unit] += side
        left = [(unit, power * lost) for unit, power in powers.items() if unit.dimension and power * lost]
        return times(edited, Number(1.0, replace(combine(left), offset=0.0))) if left else edited
