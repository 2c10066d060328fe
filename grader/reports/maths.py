"""Laying out an expression, with only the brackets that it needs."""

from collections.abc import Callable
from dataclasses import dataclass

from grader.bank.expression import COMPARISONS, Apply, Name, Node, Number
from grader.reports.notation import Notation
from grader.units.writing import rounded, with_unit

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "and": ",", "or": "∨"}
_CHAINS = ("+", "-", "=", "and", "or", *COMPARISONS)


@dataclass(frozen=True)
class Layout:
    """`name` writes a name, as a symbol or as its number, and is told whether it touches a sign.

    With `numeric`, products show their × sign.
    """

    notation: Notation
    name: Callable[[str, bool], str]
    numeric: bool = False

    def pieces(self, node: Node) -> list[str]:
        """The expression, cut wherever a line may break."""
        match node:
            case Apply("*", (Apply("*") as left, Apply("+" | "-") as right)) if self.numeric:
                return [*self.pieces(left), self.after("×", self.bracketed(right, ("+", "-")))]
        if not isinstance(node, Apply) or node.op not in _CHAINS:
            return [self.write(node)]
        pieces = self.pieces(node.args[0])
        for arg in node.args[1:]:
            signed = node.op == "-" or (node.op == "+" and isinstance(arg, Name))
            first, *rest = [self.bracketed(arg, ("+", "-", "neg"))] if signed else self.pieces(arg)
            pieces += [self.after(_SIGNS.get(node.op, node.op), first), *rest]
        return pieces

    def after(self, sign: str, piece: str) -> str:
        return self.notation.row([self.notation.operator(sign), piece])

    def bracketed(self, node: Node, loose: tuple[str, ...]) -> str:
        written = self.name(node.name, True) if isinstance(node, Name) else self.write(node)
        return self.notation.brackets(written) if isinstance(node, Apply) and node.op in loose else written

    def write(self, node: Node) -> str:
        notation = self.notation
        match node:
            case Name(name):
                return self.name(name, False)
            case Number(value, unit) if unit and not self.numeric:
                return notation.upright(with_unit(rounded(value, 9), unit.symbol))
            case Number(value, unit):
                return notation.upright(rounded(unit.to_si(value) if unit else value, 9))
            case Apply(op) if op in _CHAINS:
                return notation.row(self.pieces(node))
            case Apply("*", (left, right)):
                sign = "×" if self.numeric or _starts_with_number(right) else ""
                first, second = self.bracketed(left, ("+", "-")), self.bracketed(right, ("+", "-", "neg"))
                return notation.row([first, notation.operator(sign), second])
            case Apply("/", (top, bottom)):
                return notation.fraction(
                    self.write(top), self.write(bottom) if notation.stacks else self.bracketed(bottom, ())
                )
            case Apply("^", (base, exponent)):
                return notation.power(self.bracketed(base, ("+", "-", "*", "/", "^", "neg")), self.write(exponent))
            case Apply("neg", (inner,)):
                return notation.row([notation.upright("−"), self.bracketed(inner, ("+", "-", "neg"))])
            case Apply("sqrt", (inner,)):
                return notation.root(self.write(inner))
        assert isinstance(node, Apply)
        arguments = [piece for arg in node.args for piece in (notation.operator(","), self.write(arg))][1:]
        return notation.row([notation.upright(node.op), notation.brackets(notation.row(arguments))])


def _starts_with_number(node: Node) -> bool:
    if isinstance(node, Apply) and node.op in ("*", "^"):
        return _starts_with_number(node.args[0])
    return isinstance(node, Number)
