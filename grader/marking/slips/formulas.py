"""A formula as a sum of terms or a product of factors, and as plain text."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from grader.bank.expression import Apply, Name, Node, Number, apply, constant
from grader.units.unit import SUPERSCRIPT
from grader.units.writing import rounded, with_unit

ONE, ZERO = Number(1.0), Number(0.0)


class Member(NamedTuple):
    """A term, whose `side` is its sign, or a factor, whose `side` is its power."""

    side: int
    node: Node

    @property
    def flipped(self) -> "Member":
        return Member(-self.side, self.node)


def is_sum(node: Node) -> bool:
    return isinstance(node, Apply) and node.op in ("+", "-")


def is_product(node: Node) -> bool:
    return isinstance(node, Apply) and node.op in ("*", "/")


def terms(node: Node, side: int = 1) -> list[Member]:
    if isinstance(node, Apply) and is_sum(node):
        return terms(node.args[0], side) + terms(node.args[1], side if node.op == "+" else -side)
    return [Member(side, node)]


def factors(node: Node, side: int = 1) -> list[Member]:
    if isinstance(node, Apply) and is_product(node):
        return factors(node.args[0], side) + factors(node.args[1], side if node.op == "*" else -side)
    return [] if node == ONE else [Member(side, node)]


def total(members: Sequence[Member]) -> Node:
    (side, first), *rest = members or [Member(1, ZERO)]
    start = first if side > 0 else apply("neg", first)
    return reduce(lambda so_far, term: apply("+" if term.side > 0 else "-", so_far, term.node), rest, start)


def product(members: Sequence[Member]) -> Node:
    above, below = ([node for side, node in members if side == wanted] for wanted in (1, -1))
    top = reduce(times, above or [ONE])
    return apply("/", top, reduce(times, below)) if below else top


def times(left: Node, right: Node) -> Node:
    return apply("*", left, right)


def scaled(node: Node, factor: float) -> Node:
    return apply("/", node, Number(2.0)) if factor == 0.5 else times(Number(float(factor)), node)


def reciprocal(node: Node) -> Node:
    return product([each.flipped for each in factors(node)])


def replaced(members: Sequence[Member], at: int, *new: Member) -> list[Member]:
    return [*members[:at], *new, *members[at + 1 :]]


def without(members: Sequence[Member], places: Iterable[int]) -> list[Member]:
    dropped = set(places)
    return [member for at, member in enumerate(members) if at not in dropped]


def text(node: Node, symbol: Callable[[str], str]) -> str:
    """
    >>> from grader.bank.expression import parse
    >>> text(parse("ln(b / a) / (2 * k) - (a + b)^2"), str)
    'ln(b/a)/(2 k) − (a + b)²'
    """

    def inner(child: Node, loose: tuple[str, ...]) -> str:
        written = text(child, symbol)
        return f"({written})" if isinstance(child, Apply) and child.op in loose else written

    match node:
        case Name(name):
            return symbol(name)
        case Number(value, unit):
            return with_unit(rounded(value, 6), unit.symbol if unit else "")
        case Apply("+" | "=", (left, right)):
            return f"{inner(left, ())} {node.op} {inner(right, ())}"
        case Apply("-", (left, right)):
            return f"{inner(left, ())} − {inner(right, ('+', '-', 'neg'))}"
        case Apply("*", (left, Number(1.0, unit))) if unit:  # which only keeps a slip in the sheet's units
            return text(left, symbol)
        case Apply("*", (left, right)):
            second = inner(right, ("+", "-", "neg", "/"))
            return f"{inner(left, ('+', '-', '/'))}{' × ' if second[0].isdigit() else ' '}{second}"
        case Apply("/", (left, right)):
            return f"{inner(left, ('+', '-', '/'))}/{inner(right, ('+', '-', '*', '/', 'neg'))}"
        case Apply("^", (base, power)):
            everything, number = ("+", "-", "*", "/", "^", "neg"), constant(power)
            is_whole = number is not None and number.is_integer()
            raised = f"{number:g}".translate(SUPERSCRIPT) if is_whole else f"^{inner(power, everything)}"
            return inner(base, everything) + raised
        case Apply("neg", (child,)):
            return f"−{inner(child, ('+', '-', 'neg'))}"
    assert isinstance(node, Apply)
    return f"{'√' if node.op == 'sqrt' else node.op}({', '.join(text(arg, symbol) for arg in node.args)})"
