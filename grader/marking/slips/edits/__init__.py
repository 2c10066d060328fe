"""The slips of algebra that can be made at any one place in a formula."""

from collections.abc import Iterator

from grader.bank.expression import Apply, Name, Node, Number, constant
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.edits.edit import Edit
from grader.marking.slips.edits.functions import Functions
from grader.marking.slips.edits.leaves import Leaves
from grader.marking.slips.edits.products import Products
from grader.marking.slips.edits.sums import Sums
from grader.marking.slips.formulas import Member, factors, is_product, is_sum, product, replaced, terms, total


class Editor:
    """For the formulas of one step."""

    def __init__(self, anatomy: Anatomy, step: str) -> None:
        self._anatomy = anatomy
        self._sums, self._products = Sums(anatomy, step), Products(anatomy, step)
        self._functions, self._leaves = Functions(anatomy, step), Leaves(anatomy, step)

    def edits(self, node: Node) -> Iterator[Edit]:
        """Each with the whole formula as it then stands."""
        if is_sum(node) or is_product(node):
            members, rebuild = (terms(node), total) if is_sum(node) else (factors(node), product)
            yield from self._sums.of_a_sum(members) if is_sum(node) else self._products.of_a_product(members)
            for at, (side, inner) in enumerate(members):
                for edit in self.edits(inner):
                    yield edit._replace(node=rebuild(replaced(members, at, Member(side, edit.node))))
        elif isinstance(node, Apply):
            yield from (
                self._functions.of_a_power(node) if node.op in ("^", "sqrt") else self._functions.of_a_function(node)
            )
            for at, arg in enumerate(node.args):
                for edit in () if node.op == "^" and constant(arg) else self.edits(arg):
                    yield edit._replace(node=Apply(node.op, (*node.args[:at], edit.node, *node.args[at + 1 :])))
        elif isinstance(node, Name) and node.name in self._anatomy.measures:
            yield from self._leaves.of_a_quantity(node)
        elif isinstance(node, Number):
            yield from self._leaves.of_a_number(node)
