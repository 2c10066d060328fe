"""What one word can mean as a unit. pint supplies the definitions."""

import math
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from grader.units.unit import TEMPERATURE, ZERO_CELSIUS, Unit

if TYPE_CHECKING:
    import pint

# The symbols of an engineering course. They outrank pint's rarer meanings, may be typed in the
# wrong case, and may be run together (`kgK`).
_EVERYDAY = """
    m cm mm km µm nm ft in s ms min h day yr kg g mg lb L mL gal mol kmol K W kW MW mW GW hp
    J kJ MJ GJ Wh kWh MWh Btu cal kcal N kN MN lbf Pa kPa MPa GPa bar atm psi ksi Hz kHz rad
    A mA V mV kV Ω kΩ MΩ
"""
_ALIASES = {
    **dict.fromkeys(("C", "°C", "degC", "celsius", "celcius", "centigrade"), "degC"),
    **dict.fromkeys(("F", "°F", "degF", "fahrenheit", "farenheit"), "degF"),
    **dict.fromkeys(("R", "°R", "degR", "rankine"), "degR"),
    **dict.fromkeys(("°K", "degK"), "K"),
    **dict.fromkeys(("hr", "hrs"), "h"),
    **dict.fromkeys(("sec", "secs"), "s"),
    **dict.fromkeys(("lbm", "lbs"), "lb"),
    **dict.fromkeys(("l", "ltr", "lit"), "L"),
    **dict.fromkeys(("BTU", "Btus", "BTUs"), "Btu"),
    **dict.fromkeys(("%", "pct"), "percent"),
    **{"kgs": "kg", "cms": "cm", "d": "day", "um": "µm", "°": "degree", "kilo": "kg", "kilos": "kg"},
    **dict.fromkeys(("wat", "wats", "wattts", "watss"), "W"),
    **dict.fromkeys(("kilowat", "kilowats", "killowatt", "killowatts"), "kW"),
    **dict.fromkeys(("joul", "jouls", "joles"), "J"),
    **dict.fromkeys(("kelven", "kelvens", "kalvin"), "K"),
    **dict.fromkeys(("celsious", "celcious", "celsuis", "centigrades"), "degC"),
    **dict.fromkeys(("fahrenhiet", "farenhiet", "fahrenheight"), "degF"),
    **{"واط": "W", "وات": "W", "كيلوواط": "kW", "Вт": "W", "кВт": "kW", "м": "m", "кг": "kg"},
}
CURRENCIES = {
    **dict.fromkeys(("$", "usd", "dollar", "dollars"), "USD"),
    **dict.fromkeys(("€", "eur", "euro", "euros"), "EUR"),
    **dict.fromkeys(("£", "gbp"), "GBP"),
    **dict.fromkeys(("₹", "inr", "rupee", "rupees"), "INR"),
    **dict.fromkeys(("¥", "jpy", "yen"), "JPY"),
    **{code.lower(): code for code in ("AED", "AUD", "CAD", "CHF", "CNY", "EGP", "IQD", "SAR")},
}
_DEGREES = {
    "degree_Celsius": ("°C", "degC", 1.0, ZERO_CELSIUS),
    "degree_Fahrenheit": ("°F", "degF", 5 / 9, 459.67 * 5 / 9),
    "degree_Rankine": ("°R", "degR", 5 / 9, 0.0),
}
_KINDS = {"percent": "ratio", "permille": "ratio", "ppm": "ratio", "degree": "angle", "radian": "angle"}
_SYMBOLS = {"percent": "%", "degree": "°"}
# pint reads these as physical constants, which no student means.
_CONSTANTS = frozenset(("e", "k", "c", "pi", "π"))

# What a meaning costs; the cheapest one of the right dimension wins. Any meaning in the typed
# letter case is cheaper than any in another.
JOINED, RARE, FOLDED = 2, 7, 20


class Meaning(NamedTuple):
    """A word as one unit, or as several run together."""

    cost: int
    units: tuple[Unit, ...]


@cache
def registry() -> "pint.UnitRegistry[Any]":
    """pint's shared registry, so that our quantities mix with a caller's `pint.Quantity`."""
    import pint

    shared: pint.UnitRegistry[Any] = pint.get_application_registry().get()  # type: ignore[no-untyped-call]
    return shared


@cache
def _everyday() -> dict[str, str]:
    return {**{symbol: symbol for symbol in _EVERYDAY.split()}, **_ALIASES}


@cache
def _by_folded_case() -> dict[str, list[str]]:
    spellings: dict[str, list[str]] = {}
    for spelling in _everyday():
        spellings.setdefault(spelling.casefold(), []).append(spelling)
    return spellings


@cache
def _everyday_symbols() -> dict[str, str]:
    return {registry().get_name(symbol): symbol for symbol in _EVERYDAY.split()}


@lru_cache(maxsize=4096)
def _defined(word: str) -> Unit | None:
    """pint's meaning of exactly this word."""
    import pint

    units = registry()
    try:
        name = units.get_name(word)
        if not name:
            return Unit("", "")
        if degree := _DEGREES.get(name.removeprefix("delta_")):
            symbol, short, scale, offset = degree
            if name.startswith("delta_"):
                return Unit(f"Δ{symbol}", f"delta_{short}", scale, TEMPERATURE, difference=True)
            return Unit(symbol, short, scale, TEMPERATURE, offset)
        one = units.Quantity(1.0, units.UnitsContainer({name: 1}))
        if not one._is_multiplicative:
            # Decibels and their like have no scale factor: each compares only with itself.
            return Unit(word, name, 1.0, ((f"[{name}]", 1),))
        scale = float(one.to_base_units().magnitude)
    except (pint.PintError, ValueError, ArithmeticError):
        return None
    everyday = _everyday_symbols().get(name)
    return Unit(
        _SYMBOLS.get(name) or everyday or word,
        everyday if everyday and everyday.isascii() and everyday != "h" else name,
        # pint's releases differ in the last bit, and marks must not.
        float(f"{scale:.14e}") if math.isfinite(scale) else 1.0,
        tuple(sorted((base, float(power)) for base, power in one.dimensionality.items())),  # type: ignore[arg-type]
        kind=_KINDS.get(name, ""),
    )


def _everyday_meanings(word: str) -> list[Meaning]:
    found = []
    for spelling in _by_folded_case().get(word.casefold(), ()):
        changed = sum(typed != known for typed, known in zip(word, spelling, strict=False))
        if unit := _defined(_everyday()[spelling]):
            found.append(Meaning(FOLDED + changed if changed else 0, (unit,)))
    return found


def _rare_meanings(word: str) -> list[Meaning]:
    spellings = {word: RARE}
    if len(word) > 3:
        spellings.setdefault(word.lower(), FOLDED + RARE)
    elif len(word) > 1:
        spellings.setdefault(word[:-1] + word[-1].upper(), FOLDED + RARE)
    found = []
    for spelling, cost in spellings.items():
        unit = None if spelling in _CONSTANTS else _defined(spelling)
        # pint takes `Ws` for a plural of W.
        plural_symbol = unit and len(spelling) <= 3 and spelling.endswith("s") and spelling[:-1] == unit.symbol
        if unit and not plural_symbol:
            found.append(Meaning(cost, (unit,)))
    return found


def _joined_meanings(word: str, pieces: int) -> list[Meaning]:
    found = []
    for cut in range(1, min(len(word), 8)):
        for head in _everyday_meanings(word[:cut]):
            tails = _everyday_meanings(word[cut:])
            if pieces > 2:
                tails += _joined_meanings(word[cut:], pieces - 1)
            found += [Meaning(head.cost + tail.cost + JOINED, head.units + tail.units) for tail in tails]
    return [meaning for meaning in found if all(unit.dimension for unit in meaning.units)]


@lru_cache(maxsize=4096)
def meanings(word: str) -> tuple[Meaning, ...]:
    """Everything that the word can mean, likeliest first."""
    if code := CURRENCIES.get(word.lower()):
        return (Meaning(0, (Unit(code, "", kind=code),)),)
    if word.lower() in ("cent", "cents", "¢"):
        return (Meaning(0, (Unit("cents", "percent", 0.01, kind="USD"),)),)
    found = _everyday_meanings(word)
    if not any(meaning.cost == 0 for meaning in found):
        found += _joined_meanings(word, 4) + _rare_meanings(word)
    elif word in ("C", "F"):
        found += [Meaning(RARE, (unit,)) for unit in [_defined({"C": "coulomb", "F": "farad"}[word])] if unit]
    elif word == "ms":
        found += _joined_meanings(word, 2)
    return tuple(sorted(found, key=lambda meaning: meaning.cost)[:8])
