"""Straight fins of constant section with an insulated tip."""

import math


def fin_parameter(h: float, P: float, k: float, A_c: float) -> float:
    """The fin parameter m for perimeter P and section A_c, in 1/m: sqrt(h P / (k A_c)).

    >>> round(fin_parameter(25, 0.204, 237, 0.0002), 2)
    10.37
    """
    return math.sqrt(h * P / (k * A_c))


def fin_heat(m: float, length: float, k: float, A_c: float, dT: float) -> float:
    """Heat through a fin whose base is dT above the fluid, in W: k A_c m dT tanh(m length)."""
    return k * A_c * m * dT * math.tanh(m * length)


def fin_efficiency(m: float, length: float) -> float:
    """The fin's heat as a share of what it would shed at its base temperature: tanh(m length) / (m length)."""
    return math.tanh(m * length) / (m * length)


def fin_excess(m: float, length: float, x: float, dT: float) -> float:
    """How far above the fluid the fin is at x from its base, in K: dT cosh(m (length - x)) / cosh(m length)."""
    return dT * math.cosh(m * (length - x)) / math.cosh(m * length)
