"""The functions and constants that an expression may use."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from grader.bank.expression import Apply, Name, Node, Number, apply, parse, rewrite, substitute
from grader.physics import fins, rates, resistances
from grader.units.unit import ZERO_CELSIUS

CONSTANTS = {"pi": (math.pi, ""), "sigma": (rates.SIGMA, "W/(m^2*K^4)")}
_ONE = Number(1.0)


@dataclass(frozen=True)
class Law:
    """A physics function. `formula` is what the worked solution prints and what diagnosis alters.

    With `optional`, the last parameter may be left out for a result per unit area or length.
    """

    compute: Callable[..., float]
    parameters: tuple[str, ...]
    formula: str
    optional: bool = False


def _law(compute: Callable[..., float], parameters: str, formula: str) -> Law:
    return Law(compute, tuple(parameters.rstrip("?").split()), formula, parameters.endswith("?"))


LAWS = {
    "conduction": _law(rates.conduction, "k dT L A?", "k * A * dT / L"),
    "convection": _law(rates.convection, "h dT A?", "h * A * dT"),
    "radiation": _law(rates.radiation, "emissivity T_s T_surr A?", "emissivity * sigma * A * (T_s^4 - T_surr^4)"),
    "h_radiation": _law(
        rates.h_radiation, "emissivity T_s T_surr", "emissivity * sigma * (T_s^2 + T_surr^2) * (T_s + T_surr)"
    ),
    "diffusivity": _law(rates.diffusivity, "k rho c_p", "k / (rho * c_p)"),
    "slab": _law(resistances.slab, "L k A?", "L / (k * A)"),
    "cylinder": _law(resistances.cylinder, "r_in r_out k length?", "ln(r_out / r_in) / (2 * pi * k * length)"),
    "sphere": _law(resistances.sphere, "r_in r_out k", "(r_out - r_in) / (4 * pi * k * r_in * r_out)"),
    "film": _law(resistances.film, "h A?", "1 / (h * A)"),
    "contact": _law(resistances.contact, "R_c A?", "R_c / A"),
    "overall": _law(resistances.overall, "R A?", "1 / (R * A)"),
    "critical_radius": _law(resistances.critical_radius, "k h", "k / h"),
    "critical_radius_sphere": _law(resistances.critical_radius_sphere, "k h", "2 * k / h"),
    "fin_parameter": _law(fins.fin_parameter, "h P k A_c", "sqrt(h * P / (k * A_c))"),
    "fin_heat": _law(fins.fin_heat, "m length k A_c dT", "k * A_c * m * dT * tanh(m * length)"),
    "fin_efficiency": _law(fins.fin_efficiency, "m length", "tanh(m * length) / (m * length)"),
    "fin_excess": _law(fins.fin_excess, "m length x dT", "dT * cosh(m * (length - x)) / cosh(m * length)"),
}

# Functions of one number without a dimension.
PURE: dict[str, Callable[..., float]] = {
    "ln": math.log,
    **{name: getattr(math, name) for name in "log10 exp sin cos tan asin acos atan sinh cosh tanh".split()},  # noqa: SIM905
}
# Functions of several values of one dimension.
ALIKE: dict[str, Callable[..., float]] = {
    "series": resistances.series,
    "parallel": resistances.parallel,
    "min": min,
    "max": max,
}
CALLABLE: dict[str, Callable[..., float]] = {
    **{name: law.compute for name, law in LAWS.items()},
    **PURE,
    **ALIKE,
    "sqrt": math.sqrt,
    "abs": abs,
    "celsius": lambda kelvin: kelvin - ZERO_CELSIUS,
}
# A law's own constants are marked, so that a problem may use `sigma` for a stress.
BUILT_IN = {name: Name(f"{name}'") for name in CONSTANTS}


def expand(node: Node) -> Node:
    """The expression with laws and networks written out as formulas."""
    return rewrite(node, _expand_one)


def _expand_one(node: Node) -> Node:
    if not isinstance(node, Apply):
        return node
    if node.op == "series":
        return _sum(list(node.args))
    if node.op == "parallel":
        return apply("/", _ONE, _sum([apply("/", _ONE, arg) for arg in node.args]))
    if law := LAWS.get(node.op):
        formula = parse(law.formula)
        if len(node.args) < len(law.parameters):
            formula = rewrite(formula, lambda each: _without(each, Name(law.parameters[-1])))
        return substitute(formula, {**BUILT_IN, **dict(zip(law.parameters, node.args, strict=False))})
    return node


def _without(node: Node, factor: Name) -> Node:
    omitted = isinstance(node, Apply) and node.op in ("*", "/") and node.args[1] == factor
    return node.args[0] if isinstance(node, Apply) and omitted else node


def _sum(terms: list[Node]) -> Node:
    return reduce(lambda total, term: apply("+", total, term), terms)
