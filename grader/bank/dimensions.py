"""The dimension of an expression, and whether it is a temperature or a difference."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.bank.expression import COMPARISONS, Apply, ExpressionError, Name, Node, Number, constant
from grader.bank.functions import ALIKE, CALLABLE, CONSTANTS, LAWS, PURE, expand
from grader.files.errors import suggest
from grader.units.grammar import parse_unit
from grader.units.measure import Measure
from grader.units.unit import AREA, LENGTH, Dimension, Unit, multiply
from grader.units.writing import si_symbol

_PARAMETER_UNITS = {
    **dict.fromkeys(("L", "length", "r_in", "r_out", "P", "x"), "m"),
    **dict.fromkeys(("dT", "T_s", "T_surr"), "K"),
    **dict.fromkeys(("A", "A_c"), "m^2"),
    **{"k": "W/(m*K)", "h": "W/(m^2*K)", "R_c": "m^2*K/W", "m": "1/m", "emissivity": ""},
    **{"rho": "kg/m^3", "c_p": "J/(kg*K)"},
}


class Shape(NamedTuple):
    """`level` counts absolute temperatures: 1 in `T + dT`, 0 in `T1 - T2`, None where it cannot be told."""

    dimension: Dimension
    level: float | None = None


def check_names(node: Node, known: Mapping[str, Measure]) -> None:
    """Check that every name and function exists, and that each call has the right number of arguments."""
    if isinstance(node, Name) and node.name not in known and node.name.rstrip("'") not in CONSTANTS:
        cure = suggest(node.name, known) or " Add it to givens or steps."
        raise ExpressionError(f"uses `{node.name}`, which is not a given or a step.{cure}")
    if not isinstance(node, Apply):
        return
    if node.op in (*COMPARISONS, "=", "and", "or"):
        raise ExpressionError("holds a comparison where a value is needed.")
    if node.op not in ("+", "-", "*", "/", "^", "neg"):
        _check_call(node)
    for arg in node.args:
        check_names(arg, known)


def _check_call(call: Apply) -> None:
    if call.op not in CALLABLE:
        cure = " Write ln or log10." if call.op == "log" else suggest(call.op, CALLABLE)
        raise ExpressionError(f"calls `{call.op}`, which is not a function.{cure or ' Is a * missing?'}")
    given = len(call.args)
    if law := LAWS.get(call.op):
        if not len(law.parameters) - law.optional <= given <= len(law.parameters):
            raise ExpressionError(f"calls {call.op} wrongly. Write {call.op}({', '.join(law.parameters)}).")
    elif call.op in ALIKE:
        if not 2 <= given <= 30:
            raise ExpressionError(f"calls {call.op} wrongly. Give it from 2 to 30 values.")
    elif given != 1:
        raise ExpressionError(f"calls {call.op} wrongly. Give it one value.")


def shape(node: Node, known: Mapping[str, Measure]) -> Shape:
    """The shape of an expression whose names have been checked."""
    if isinstance(node, Number):
        return (
            _shape_of(Measure(node.unit))
            if node.unit and node.unit.offset
            else Shape(node.unit.dimension if node.unit else ())
        )
    if isinstance(node, Name):
        return _shape_of(known.get(node.name) or Measure(parse_unit(CONSTANTS[node.name.rstrip("'")][1])))
    shapes = [shape(arg, known) for arg in node.args]
    first = shapes[0]
    if law := LAWS.get(node.op):
        for parameter, found in zip(law.parameters, shapes, strict=False):
            unit = _PARAMETER_UNITS.get(parameter)
            if parameter == "A" and found.dimension == LENGTH:
                continue  # an area per unit length, for a pipe
            if unit is not None and found.dimension != (needed := parse_unit(unit).dimension):
                raise ExpressionError(
                    f"gives {node.op} a value in {describe(found.dimension)} for {parameter}, which needs "
                    f"{describe(needed)}. The order is {node.op}({', '.join(law.parameters)})."
                )
        # Stand-ins keep the work linear when laws are nested.
        stand_ins = {f"_{at}": Measure(_unit_of(found)) for at, found in enumerate(shapes)}
        return Shape(shape(expand(Apply(node.op, tuple(map(Name, stand_ins)))), stand_ins).dimension)
    if node.op in ("+", "-") or node.op in ALIKE:
        for other in shapes[1:]:
            if other.dimension != first.dimension:
                raise ExpressionError(
                    f"combines {describe(first.dimension)} with {describe(other.dimension)}. "
                    + (mismatch_hint(first.dimension, other.dimension) or "Both terms need the same unit.")
                )
        if node.op in ALIKE:
            return first
        left, right = first.level, shapes[1].level
        if not left and not right and None in (left, right):
            return Shape(first.dimension)
        # An unknown term beside a temperature is a difference, as in T_in - q * R.
        return Shape(first.dimension, (left or 0) + (right or 0) * (1 if node.op == "+" else -1))
    if node.op in ("*", "/"):
        dimension = multiply([(first.dimension, 1), (shapes[1].dimension, 1 if node.op == "*" else -1)])
        factor = constant(node.args[1])
        if factor and first.level is not None:
            return Shape(dimension, first.level * (factor if node.op == "*" else 1 / factor))
        return Shape(dimension)
    if node.op in ("^", "sqrt"):
        power = 0.5 if node.op == "sqrt" else constant(node.args[1])
        if (power is None and first.dimension) or (node.op == "^" and shapes[1].dimension):
            raise ExpressionError("raises a value with a unit to a power that is not a plain number.")
        return Shape(multiply([(first.dimension, power or 0)]))
    if node.op in PURE and first.dimension:
        raise ExpressionError(f"takes {node.op} of a value in {describe(first.dimension)}. Use a ratio.")
    return Shape(first.dimension, 0 if first.level == 0 else None)


def _shape_of(measure: Measure) -> Shape:
    return Shape(measure.unit.dimension, 1 if measure.is_temperature else 0 if measure.difference else None)


def _unit_of(found: Shape) -> Unit:
    return Unit("", "", dimension=found.dimension)


def describe(dimension: Dimension) -> str:
    return si_symbol(dimension) or "a plain number"


def mismatch_hint(found: Dimension, needed: Dimension) -> str:
    """A guess at the missing factor."""
    for factor, name in ((AREA, "an area"), (LENGTH, "a length")):
        if needed in (multiply([(found, 1), (factor, 1)]), multiply([(found, 1), (factor, -1)])):
            return f"Is {name} missing?"
    return ""
