"""Slips in a power, a root or a function."""

import math
from collections.abc import Iterator

from grader.bank.expression import Apply, Number, apply, constant
from grader.marking.slips.edits.edit import Edit, Editing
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
)
from grader.marking.slips.slip import Kind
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
_LIKE_POWERS = {0.4: (0.3, 1 / 3), 0.3: (0.4,), 0.8: (0.5,), 0.5: (0.8,), 1 / 3: (0.25, 0.4, 3), 0.25: (1 / 3, 0.5)}


class Functions(Editing):
    def of_a_power(self, node: Apply) -> Iterator[Edit]:
        base, exponent = node.args[0], Number(0.5) if node.op == "sqrt" else node.args[1]
        power, words = constant(exponent), self._text(base)
        name = "the square root" if power == 0.5 else _POWER_WORDS.get(power or 0, "the power")
        weight, bare = 0.012 if power in (0.5, 2) else 0.004, self._in_own_units(base, base, (power or 1) - 1)
        yield Edit(Kind.POWER, f"{name} of {words} forgotten", weight, bare, ("^", power))
        for other in _other_powers(power):
            what = f"{words} to the power {rounded(other, 3)}, not {rounded(power or 0, 3)}"
            raised = self._in_own_units(apply("^", base, Number(other)), base, (power or 0) - other)
            yield Edit(Kind.POWER, what, 0.003, raised, ("^", power, other))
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

    def of_a_function(self, node: Apply) -> Iterator[Edit]:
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


def _other_powers(power: float | None) -> list[float]:
    if power is None:
        return []
    near = (power - 1, power + 1, power / 2, power * 2) if power.is_integer() else _LIKE_POWERS.get(power, ())
    return [float(each) for each in dict.fromkeys(near) if each not in (0, 1, 1.5)]
