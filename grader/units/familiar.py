"""The dimensions that engineering has a use for. Symbols run together are believed only if they give one."""

from grader.units.unit import Dimension, multiply

_BASES = ("[mass]", "[length]", "[time]", "[temperature]", "[current]", "[substance]")


def _dimensions(*rows: tuple[int, ...]) -> frozenset[Dimension]:
    """Each row has the powers of kg, m, s, K, A and mol. Reciprocals are familiar too."""
    bases = [((base, 1.0),) for base in _BASES]
    return frozenset(
        multiply((base, sign * power) for base, power in zip(bases, row, strict=False))
        for row in rows
        for sign in (1, -1)
    )


THERMAL = _dimensions(
    *((1, length, -3, -1) for length in (-1, 0, 1, 2)),  # W/(m³·K) to W/K
    *((1, length, -3) for length in (-1, 0, 1)),  # W/m³ to W/m
    *((1, length, -2, -1) for length in (-1, 0, 2)),  # J/(m³·K), J/(m²·K), J/K
    (0, 2, -2, -1),  # J/(kg·K)
    (1, 2, -2, -1, 0, -1),  # J/(mol·K)
    (1, 0, -3, -4),  # W/(m²·K⁴)
)
"""Those in which textbooks run symbols together, as in W/mC and Btu/hft²F."""

ELECTROSTATIC = _dimensions(
    (1, 1, -3, 0, -1),  # N/C
    (1, 3, -3, 0, -1),  # N·m²/C
    (1, 3, -4, 0, -2),  # N·m²/C²
    (1, 2, -4, 0, -2),  # V/C
    *((0, length, 1, 0, 1) for length in (-2, -3)),  # C/m², C/m³
    (-1, 0, 1, 0, 1),  # C/kg
    (0, 0, 1, 0, 1, -1),  # C/mol
)
"""Those in which C can only be the coulomb."""

FAMILIAR = (
    THERMAL
    | ELECTROSTATIC
    | _dimensions(
        *((1, length, time) for length in (-3, -2, -1, 0, 1, 2, 3) for time in (0, -1, -2, -3)),
        *((0, length, time) for length in (0, 1, 2, 3) for time in (0, -1, -2)),
        *((0, length, 0, 1) for length in (-1, 0, 1)),  # K/m, K, m·K
        *((0, 0, time, 0, 1) for time in (0, 1)),  # A, A·h
        *((0, length, 0, 0, 0, 1) for length in (0, -3)),  # mol, mol/L
        *((mass, 0, time, 0, 0, 1) for mass, time in ((-1, 0), (0, -1))),  # mol/kg, mol/s
        (0, 4),
        (0, 0, -1, 1),  # K/s
        (1, 2, -4, 0, -2),  # 1/F
        (0, 2, 0, 0, 1),  # A·m²
        *((1, 2, time, 0, -1) for time in (-2, -3)),  # V·s, V
        *((1, length, -3, 0, -2) for length in (1, 2, 3)),  # Ω/m, Ω, Ω·m
    )
)
