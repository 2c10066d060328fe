"""The three laws of heat transfer, and the properties that go with them. Temperatures are in kelvin."""

SIGMA = 5.67e-8
"""The Stefan-Boltzmann constant in W/(m²·K⁴), to the three figures that textbooks use."""


def conduction(k: float, dT: float, L: float, A: float = 1.0) -> float:
    """Fourier's law for a plane layer, in W: k A dT / L.

    >>> round(conduction(1.6, 300, 0.15, 1.5))
    4800
    """
    return k * A * dT / L


def convection(h: float, dT: float, A: float = 1.0) -> float:
    """Newton's law of cooling, in W: h A dT.

    >>> convection(75, 100, 2)
    15000
    """
    return h * A * dT


def radiation(emissivity: float, T_s: float, T_surr: float, A: float = 1.0) -> float:
    """Net radiation from a grey surface to large surroundings, in W: ε σ A (T_s⁴ - T_surr⁴).

    >>> round(radiation(1, 333.15, 293.15), 1)
    279.7
    """
    _check_radiator(emissivity, T_s, T_surr)
    return emissivity * SIGMA * A * (T_s**4 - T_surr**4)


def h_radiation(emissivity: float, T_s: float, T_surr: float) -> float:
    """The radiation coefficient, in W/(m²·K): ε σ (T_s² + T_surr²) (T_s + T_surr).

    >>> round(h_radiation(0.9, 343.15, 293.15), 2)
    6.61
    """
    _check_radiator(emissivity, T_s, T_surr)
    return emissivity * SIGMA * (T_s**2 + T_surr**2) * (T_s + T_surr)


def diffusivity(k: float, rho: float, c_p: float) -> float:
    """Thermal diffusivity, in m²/s: k / (ρ c_p).

    >>> round(diffusivity(401, 8933, 385), 7)
    0.0001166
    """
    return k / (rho * c_p)


def _check_radiator(emissivity: float, T_s: float, T_surr: float) -> None:
    if not 0 <= emissivity <= 1:
        raise ValueError("an emissivity must be from 0 to 1")
    if T_s < 0 or T_surr < 0:
        raise ValueError("a temperature is below absolute zero")
