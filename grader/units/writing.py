"""Writing numbers and quantities for people."""

from grader.units.unit import SUPERSCRIPT, Dimension, Unit, combine, multiply

_BASES = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[current]": "A",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
_DERIVED: dict[str, Dimension] = {
    "": (),
    "W": (("[length]", 2), ("[mass]", 1), ("[time]", -3)),
    "J": (("[length]", 2), ("[mass]", 1), ("[time]", -2)),
    "N": (("[length]", 1), ("[mass]", 1), ("[time]", -2)),
    "Pa": (("[length]", -1), ("[mass]", 1), ("[time]", -2)),
}
_ELECTRICAL = {
    multiply([(_DERIVED["W"], watts), ((("[current]", 1),), amperes), ((("[time]", 1),), seconds)]): symbol
    for symbol, watts, amperes, seconds in (("V", 1, -1, 0), ("Ω", 1, -2, 0), ("H", 1, -2, 1), ("farad", -1, 2, 1))
}


def exact(number: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(number + 0.0).removesuffix(".0")


def rounded(number: float, figures: int = 4) -> str:
    """A number as a textbook prints it.

    >>> rounded(1285.714), rounded(108548.0), rounded(-0.000116597)
    ('1286', '108500', '−1.166×10⁻⁴')
    """
    text = f"{number + 0.0:.{figures}g}"
    size = abs(number)
    if "e" in text and 1 <= size < 1e6:
        text = f"{float(text):.0f}"
    elif "e" in text or 0 < size < 1e-3:
        mantissa, power = f"{number:.{figures - 1}e}".split("e")
        text = f"{mantissa.rstrip('0').rstrip('.')}×10{str(int(power)).translate(SUPERSCRIPT)}"
    return text.replace("-", "−")


def with_unit(number: str, symbol: str) -> str:
    """A written number followed by a unit's symbol, if there is one."""
    return f"{number} {symbol}" if symbol else number


def si_symbol(dimension: Dimension) -> str:
    """The shortest SI unit of a dimension, such as W/(m²·K)."""

    def spelled(derived: str, power: int) -> tuple[tuple[int, float], str]:
        rest = dict(multiply([(dimension, 1), (_DERIVED[derived], -power)]))
        order = [*_BASES, *(base for base in rest if base not in _BASES)]
        factors = [(_BASES.get(base, base.strip("[]")), rest[base]) for base in order if base in rest]
        factors = [(derived, power), *factors] if derived else factors
        cost = (len(factors), sum(abs(exponent) for _, exponent in factors))
        return cost, combine([(Unit(name, name), exponent) for name, exponent in factors]).symbol

    if dimension == (("[length]", 1), ("[time]", -2)):
        return "m/s²"  # rather than N/kg
    if not dimension or dimension in _ELECTRICAL:
        return _ELECTRICAL.get(dimension, "")
    return min((spelled(derived, power) for derived in _DERIVED for power in (1, -1)), key=lambda x: x[0])[1]
