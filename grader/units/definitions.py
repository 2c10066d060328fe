"""What pint defines a word to be."""

import math
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from grader.units.unit import TEMPERATURE, ZERO_CELSIUS, Counting, Unit

if TYPE_CHECKING:
    import pint

EVERYDAY = """
    m cm mm km µm nm ft in s ms min h day yr kg g mg lb L mL gal mol kmol K W kW MW mW GW hp
    J kJ MJ GJ Wh kWh MWh Btu cal kcal N kN MN lbf Pa kPa MPa GPa bar atm psi ksi Hz kHz rad
    A mA V mV kV Ω kΩ MΩ
""".split()  # noqa: SIM905
"""The symbols of an engineering course."""

_DEGREES = {
    "degree_Celsius": ("°C", "degC", 1.0, ZERO_CELSIUS),
    "degree_Fahrenheit": ("°F", "degF", 5 / 9, 459.67 * 5 / 9),
    "degree_Rankine": ("°R", "degR", 5 / 9, 0.0),
}
_KINDS = {
    **dict.fromkeys(("percent", "permille", "ppm"), "ratio"),
    **dict.fromkeys(("degree", "radian", "turn"), "angle"),
}
_COUNTING = {
    "hertz": Counting.CYCLES,
    **dict.fromkeys(("radian", "degree"), Counting.ANGLE),
    **dict.fromkeys(("turn", "revolutions_per_minute", "revolutions_per_second"), Counting.TURNS),
}
_SYMBOLS = {"percent": "%", "degree": "°", "turn": "rev", "revolutions_per_minute": "rpm"}
# With these, ordinary words are units: `rev` would be a rontoelectronvolt.
_UNHEARD_OF = ("quecto", "ronto", "yocto", "zepto", "zetta", "yotta", "ronna", "quetta")
_A_TORQUE = re.compile("[mkM]?Nms?")  # to pint, Nm is a count of yarn


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    """Our own, as a caller may have changed pint's shared one."""
    import pint

    return pint.UnitRegistry()


@cache
def _everyday_symbols() -> dict[str, str]:
    return {_registry().get_name(symbol): symbol for symbol in EVERYDAY}


@lru_cache(maxsize=4096)
def defined(word: str) -> Unit | None:
    """pint's meaning of exactly this word."""
    import pint

    try:
        name = _registry().get_name(word)
        if not name:
            return Unit("", "")
        if degree := _DEGREES.get(name.removeprefix("delta_")):
            symbol, short, scale, offset = degree
            if name.startswith("delta_"):
                return Unit(f"Δ{symbol}", f"delta_{short}", scale, TEMPERATURE, difference=True)
            return Unit(symbol, short, scale, TEMPERATURE, offset)
        one, two = (_registry().Quantity(number, name).to_base_units() for number in (1.0, 2.0))
    except (pint.PintError, ValueError, ArithmeticError):
        return None
    if name.startswith(_UNHEARD_OF) or _A_TORQUE.fullmatch(word):
        return None
    if not math.isclose(two.magnitude, 2 * one.magnitude):
        # Decibels and their like have no scale factor: each compares only with itself.
        return Unit(word, name, 1.0, ((f"[{name}]", 1),))
    everyday = _everyday_symbols().get(name)
    return Unit(
        _SYMBOLS.get(name) or everyday or word,
        everyday if everyday and everyday.isascii() and everyday != "h" else name,
        # pint's releases differ in the last bit, and marks must not.
        float(f"{one.magnitude:.14e}") if math.isfinite(one.magnitude) else 1.0,
        tuple(sorted((base, float(power)) for base, power in one.dimensionality.items())),  # type: ignore[arg-type]
        kind=_KINDS.get(name, ""),
        counting=next((counting for stem, counting in _COUNTING.items() if name.endswith(stem)), Counting.NOTHING),
    )


def is_plural_of_a_symbol(word: str) -> bool:
    """pint takes `Ws` and `mPas` for plurals."""
    unit, singular = defined(word), defined(word.removesuffix("s"))
    if not (unit and singular and word.endswith("s") and singular.name == unit.name):
        return False
    return word[:-1] != word[:-1].lower() or len(word) <= 2
