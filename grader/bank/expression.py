"""Expressions in a problem file, parsed into a tree of the few allowed forms."""

import ast
import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from grader.files.errors import shorten
from grader.units.reading import read_quantity
from grader.units.unit import Unit, UnreadableError

MOST_CHARACTERS = 1000
MOST_DEPTH = 40
NAME = r"[A-Za-z][A-Za-z0-9_]{0,39}"


class ExpressionError(ValueError):
    """A fault in an expression. The message is written for the author."""


@dataclass(frozen=True, slots=True)
class Number:
    """A plain number, or a quoted quantity such as '105500 kJ'."""

    value: float
    unit: Unit | None = None


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator (`+ - * / ^ neg`, a comparison, `=`, `and`, `or`) or a function, with its arguments."""

    op: str
    args: tuple["Node", ...]


Node: TypeAlias = Number | Name | Apply

COMPARISONS = ("<", "<=", ">", ">=")
_OPERATORS: dict[type[ast.AST], str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.And: "and", ast.Or: "or"},
}
_TYPOGRAPHY = str.maketrans({"−": "-", "×": "*", "·": "*", "‘": "'", "’": "'", "≤": "<=", "≥": ">="})
# Every name gets a prefix before Python's parser sees it, so that `lambda` and `in` can be givens.
_WORD = re.compile(r"""('[^']*'|"[^"]*"|\b(?:and|or)\b)|(?<![\w.])([A-Za-z]\w*)|\^|(?<![<>=!])=(?!=)""")


def apply(op: str, *args: Node) -> Apply:
    return Apply(op, args)


def parse(text: str) -> Node:
    """The tree of a formula, an equation or a condition. Nothing in the text is ever run."""
    if len(text) > MOST_CHARACTERS:
        raise ExpressionError(f"is over the limit of {MOST_CHARACTERS} characters. Split it into steps.")
    source = _WORD.sub(
        lambda match: match[1] or (f"_{match[2]}" if match[2] else {"^": "**", "=": "=="}[match[0]]),
        " ".join(text.translate(_TYPOGRAPHY).split()),
    )
    try:
        if "#" in source:
            raise SyntaxError
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ExpressionError(
            f"cannot be read: `{shorten(text)}`. Check the brackets, and write every product with *."
        ) from None
    return _convert(tree.body, 0)


def _convert(node: ast.expr, depth: int) -> Node:
    if depth > MOST_DEPTH:
        raise ExpressionError(f"is nested over {MOST_DEPTH} deep. Split it into steps.")

    def convert(*children: ast.expr) -> tuple[Node, ...]:
        return tuple(_convert(child, depth + 1) for child in children)

    match node:
        case ast.Constant(value=str(text)):
            try:
                reading = read_quantity(text)
            except UnreadableError as error:
                raise ExpressionError(f"holds a quantity that cannot be read. {error}") from None
            return Number(reading.number, reading.unit)
        case ast.Constant(value=int(number) | float(number)) if abs(number) < 1e300:
            return Number(float(number))
        case ast.Name(id=name) if re.fullmatch(f"_{NAME}", name):
            return Name(name[1:])
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return Apply("neg", convert(operand))
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return convert(operand)[0]
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return Apply(_OPERATORS[type(op)], convert(left, right))
        case ast.BoolOp(op, values):
            return Apply(_OPERATORS[type(op)], convert(*values))
        case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
            sides = convert(left, *others)
            links = tuple(Apply(_OPERATORS[type(op)], sides[at : at + 2]) for at, op in enumerate(ops))
            return links[0] if len(links) == 1 else Apply("and", links)
        case ast.Call(ast.Name(id=name), args, []) if re.fullmatch(f"_{NAME}", name) and name != "_neg":
            return Apply(name[1:], convert(*args))
    raise ExpressionError("may hold only numbers, names, + - * / ^, brackets and the listed functions.")


def is_equation(node: Node) -> bool:
    return isinstance(node, Apply) and node.op == "="


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it."""
    yield node
    if isinstance(node, Apply):
        for arg in node.args:
            yield from walk(arg)


def names(node: Node) -> list[str]:
    """The names in an expression, once each, in order."""
    return list(dict.fromkeys(each.name for each in walk(node) if isinstance(each, Name)))


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """Apply `change` to every node, from the leaves up."""
    if isinstance(node, Apply):
        node = Apply(node.op, tuple(rewrite(arg, change) for arg in node.args))
    return change(node)


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """Put expressions in place of names."""
    return rewrite(node, lambda each: values.get(each.name, each) if isinstance(each, Name) else each)


def constant(node: Node) -> float | None:
    """The value of a plain number, its negative or a ratio of two; else None."""
    match node:
        case Number(value, None):
            return value
        case Apply("neg", (inner,)) if (size := constant(inner)) is not None:
            return -size
        case Apply("/", (top, bottom)) if (above := constant(top)) and (below := constant(bottom)):
            return above / below if math.isfinite(above / below) else None
    return None
