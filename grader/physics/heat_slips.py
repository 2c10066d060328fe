"""The formulas of heat transfer that students use in place of one another."""

from grader.physics.look_alike import LookAlike

_TUBE, _SHELL = "cylinder(a, b, k, L)", "sphere(a, b, k)"
_FIN, _LOG_MEAN = "fin_heat(m, L, k, A, dT)", "(a - b) / ln(a / b)"

_NO_RADIATION = "This is what comes out with the radiation left out. It acts beside the convection."
_NO_ROOT = "This is what comes out with the square root forgotten in the fin parameter m."


def _as_a_plane(right: str, shape: str, areas: dict[str, str]) -> list[LookAlike]:
    return [
        LookAlike(
            right,
            f"(b - a) / (k * {area})",
            0.002 if area == "1" else 0.006,
            f"This is the result for a plane layer {which}. The area of the {shape} grows with the radius.",
        )
        for which, area in areas.items()
    ]


LOOK_ALIKES = [
    *_as_a_plane(
        _TUBE,
        "cylindrical layer",
        {
            "of the inner area": "2 * pi * a * L",
            "of the outer area": "2 * pi * b * L",
            "of the mean area": "pi * (a + b) * L",
            "of unit area": "1",
        },
    ),
    *_as_a_plane(
        _SHELL,
        "shell",
        {
            "of the inner area": "4 * pi * a^2",
            "of the outer area": "4 * pi * b^2",
            "of the mean of the two areas": "2 * pi * (a^2 + b^2)",
            "of the area at the mean radius": "pi * (a + b)^2",
        },
    ),
    LookAlike(_TUBE, "sphere(a, b, k)", 0.002, "This is the result for a sphere. A tube's resistance is logarithmic."),
    LookAlike(_SHELL, "cylinder(a, b, k)", 0.01, "This is the result for a cylinder. A sphere has its own formula."),
    LookAlike(_SHELL, "ln(b / a) / (4 * pi * k)", 0.004, "This is the result of a logarithm, which is for a cylinder."),
    LookAlike(
        _SHELL,
        "(b - a) / (4 * pi * k)",
        0.004,
        "This is the result for a shell whose resistance is not divided by its radii.",
    ),
    LookAlike(
        "critical_radius(k, h)", "2 * k / h", 0.02, "This is the critical radius of a sphere. A cylinder's is k/h."
    ),
    LookAlike(
        "critical_radius_sphere(k, h)", "k / h", 0.02, "This is the critical radius of a cylinder. A sphere's is 2k/h."
    ),
    LookAlike(_FIN, "k * A * m * dT", 0.02, "This is the result for an infinitely long fin, without the tanh."),
    LookAlike(_FIN, "k * A * m^2 * L * dT", 0.01, "This is the loss if the whole fin were at its base temperature."),
    LookAlike(_FIN, "k * A * dT / L", 0.004, "This is plain conduction along the fin, which loses heat on the way."),
    LookAlike(
        "fin_efficiency(m, L)",
        "1 / (m * L)",
        0.01,
        "This is the efficiency of an infinitely long fin, without the tanh.",
    ),
    LookAlike(
        "fin_excess(m, L, x, dT)",
        "dT * exp(-m * x)",
        0.02,
        "This is the result for an infinitely long fin. This one ends at an insulated tip.",
    ),
    LookAlike(
        "fin_efficiency(m, L)",
        "fin_efficiency(m, L) * P * L / A_c",
        0.01,
        "This is the fin's effectiveness, which compares it with the bare base. The efficiency is asked for.",
    ),
    LookAlike(_FIN, "k * A * m * dT * tanh(m^2 * L)", 0.03, _NO_ROOT),
    LookAlike("fin_efficiency(m, L)", "fin_efficiency(m^2, L)", 0.03, _NO_ROOT),
    LookAlike("cosh(m * L)", "cosh(m^2 * L)", 0.03, _NO_ROOT),
    LookAlike("radiation(e, a, b, A)", "0", 0.03, _NO_RADIATION),
    LookAlike("h_radiation(e, a, b)", "1e-12", 0.03, _NO_RADIATION),
    LookAlike(
        "h_radiation(e, a, b)",
        "e * sigma * a^4 / (a - b)",
        0.01,
        "This is what the surface emits. Subtract what it absorbs from its surroundings.",
    ),
    LookAlike(_LOG_MEAN, "(a + b) / 2", 0.03, "This is the arithmetic mean. The logarithmic mean is needed."),
]
