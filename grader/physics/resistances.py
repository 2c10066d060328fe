"""Thermal resistances and their networks. With no area or length, each is for one m² or one metre."""

import math


def slab(L: float, k: float, A: float = 1.0) -> float:
    """Conduction resistance of a plane layer, in K/W: L / (k A).

    >>> slab(0.3, 0.75, 20)
    0.02
    """
    return L / (k * A)


def cylinder(r_in: float, r_out: float, k: float, length: float = 1.0) -> float:
    """Conduction resistance of a tube wall, in K/W: ln(r_out / r_in) / (2 π k length).

    >>> round(cylinder(0.05, 0.1, 0.04), 3)
    2.758
    """
    _check_radii(r_in, r_out)
    return math.log(r_out / r_in) / (2 * math.pi * k * length)


def sphere(r_in: float, r_out: float, k: float) -> float:
    """Conduction resistance of a spherical shell, in K/W: (r_out - r_in) / (4 π k r_in r_out).

    >>> round(sphere(0.25, 0.275, 0.0017), 2)
    17.02
    """
    _check_radii(r_in, r_out)
    return (r_out - r_in) / (4 * math.pi * k * r_in * r_out)


def film(h: float, A: float = 1.0) -> float:
    """Resistance of a convection or radiation film, in K/W: 1 / (h A)."""
    return 1 / (h * A)


def contact(R_c: float, A: float = 1.0) -> float:
    """Resistance of a joint whose unit area resists with R_c, in K/W: R_c / A."""
    return R_c / A


def series(*resistances: float) -> float:
    """Resistances that the same heat crosses in turn: their sum."""
    return math.fsum(resistances)  # sum() rounds differently from Python 3.12 on


def parallel(*resistances: float) -> float:
    """Resistances side by side: 1 / (1/R1 + 1/R2 + ...).

    >>> parallel(3, 6)
    2.0
    """
    return 1 / math.fsum([1 / resistance for resistance in resistances])


def overall(R: float, A: float = 1.0) -> float:
    """The overall coefficient U on the area A, inner or outer, in W/(m²·K): 1 / (R A)."""
    return 1 / (R * A)


def critical_radius(k: float, h: float) -> float:
    """The outer radius at which an insulated cylinder loses most heat, in m: k / h."""
    return k / h


def critical_radius_sphere(k: float, h: float) -> float:
    """The outer radius at which an insulated sphere loses most heat, in m: 2 k / h."""
    return 2 * k / h


def _check_radii(r_in: float, r_out: float) -> None:
    if not 0 < r_in <= r_out:
        raise ValueError("the inner radius must be positive and no larger than the outer")
