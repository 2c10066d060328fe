"""What one word can mean as a unit."""

from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from grader.units.definitions import EVERYDAY, defined, is_plural_of_a_symbol
from grader.units.trade import second_senses, trade_unit, with_datum
from grader.units.unit import Datum, Unit

# Like the everyday symbols, these outrank pint's rarer meanings, may be typed in the wrong case,
# and may be run together (`kgK`).
_ALIASES = {
    **dict.fromkeys(("C", "°C", "degC", "celsius", "celcius", "centigrade"), "degC"),
    **dict.fromkeys(("F", "°F", "degF", "fahrenheit", "farenheit"), "degF"),
    **dict.fromkeys(("R", "°R", "degR", "rankine"), "degR"),
    **dict.fromkeys(("°K", "degK"), "K"),
    **dict.fromkeys(("hr", "hrs"), "h"),
    **dict.fromkeys(("sec", "secs"), "s"),
    **dict.fromkeys(("lbm", "lbs", "lb_m"), "lb"),
    **dict.fromkeys(("rev", "revs"), "turn"),
    **{"coul": "coulomb", "amps": "A", "psid": "psi", "mls": "mL", "kBtu": "kBtu"},
    **dict.fromkeys(("kilohm", "kilohms"), "kΩ"),
    **dict.fromkeys(("megohm", "megohms"), "MΩ"),
    **{"lb_f": "lbf", "rpm": "rpm"},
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
# pint reads these as physical constants, or as milliarcseconds, which no student means.
_CONSTANTS = frozenset(("e", "k", "c", "pi", "π", "mass"))
# Unlike the K of W/Km, this one is never the kelvin.
_KILO_IN_CAPITALS = frozenset(("KJ", "Kg", "Kmol", "KN", "KPa", "KWh", "Kcal"))

# What a meaning costs; the cheapest one of the right dimension wins. A word that pint knows is cheaper than a
# split, and any meaning in the typed letter case is cheaper than any in another.
KNOWN, SECOND_SENSE, JOINED, FOLDED = 1, 2, 4, 40


class Meaning(NamedTuple):
    """A word as one unit, or as several run together."""

    cost: int
    units: tuple[Unit, ...]


@cache
def _everyday() -> dict[str, str]:
    return {**{symbol: symbol for symbol in EVERYDAY}, **_ALIASES}


@cache
def _by_folded_case() -> dict[str, list[str]]:
    spellings: dict[str, list[str]] = {}
    for spelling in _everyday():
        spellings.setdefault(spelling.casefold(), []).append(spelling)
    return spellings


def _everyday_meanings(word: str) -> list[Meaning]:
    found = []
    for spelling in _by_folded_case().get(word.casefold(), ()):
        changed = sum(typed != known for typed, known in zip(word, spelling, strict=False))
        if unit := defined(_everyday()[spelling]):
            unit = replace(unit, symbol="lbm") if spelling in ("lbm", "lb_m") else unit  # which is never a force
            found.append(Meaning(FOLDED + changed if changed else 0, (unit,)))
    return found


def _known_meanings(word: str) -> list[Meaning]:
    if unit := trade_unit(word):
        return [Meaning(KNOWN, (unit,))]
    spellings = {word: KNOWN}
    if len(word) > 3 or word in ("Ohm", "OHM", "Amp", "AMP"):
        spellings.setdefault(word.lower(), FOLDED + JOINED)
    elif len(word) > 1:
        spellings.setdefault(word[:-1] + word[-1].swapcase(), FOLDED + JOINED)
    found = []
    for spelling, cost in spellings.items():
        if spelling not in _CONSTANTS and (unit := defined(spelling)):
            found.append(Meaning(cost + 2 * JOINED * is_plural_of_a_symbol(spelling), (unit,)))
    return found


def _pieces(word: str) -> list[Meaning]:
    """What may be run together with another symbol."""
    found = _everyday_meanings(word)
    found += [Meaning(SECOND_SENSE, (unit,)) for unit in second_senses(word) if word == "lb"]
    if word in ("mPa", "mN", "lbmol", "kgmol", "kip"):
        found += _known_meanings(word)
    return found


def _joined_meanings(word: str, pieces: int) -> list[Meaning]:
    found = []
    for cut in range(1, min(len(word), 8)):
        for head in _pieces(word[:cut]):
            tails = _pieces(word[cut:])
            if pieces > 2:
                tails += _joined_meanings(word[cut:], pieces - 1)
            found += [Meaning(head.cost + tail.cost + JOINED, head.units + tail.units) for tail in tails]
    return [meaning for meaning in found if all(unit.dimension for unit in meaning.units)]


def has_an_engineering_meaning(word: str) -> bool:
    """Such as C, R and cfm, which pint takes for the coulomb, the gas constant and a hundredth of a fermi."""
    return word in _ALIASES or word in _CONSTANTS or bool(trade_unit(word))


def _pressures(word: str, datum: Datum) -> tuple[Meaning, ...]:
    whole = (meaning for meaning in meanings(word) if len(meaning.units) == 1)
    return tuple(Meaning(cost, (unit,)) for cost, (plain,) in whole if (unit := with_datum(plain, datum)))


@lru_cache(maxsize=4096)
def meanings(word: str) -> tuple[Meaning, ...]:
    """Everything that the word can mean, likeliest first."""
    if code := CURRENCIES.get(word.lower()):
        return (Meaning(0, (Unit(code, "", kind=code),)),)
    if word.lower() in ("cent", "cents", "¢"):
        return (Meaning(0, (Unit("cents", "percent", 0.01, kind="USD"),)),)
    stem, _, suffix = word.rpartition("_")
    if stem and suffix in (Datum.GAUGE, Datum.ABSOLUTE):
        return _pressures(stem, Datum(suffix))
    found = _everyday_meanings(word)
    first_sense = min((meaning.cost for meaning in found), default=0)
    found += [Meaning(first_sense + SECOND_SENSE, (unit,)) for unit in second_senses(word)]
    if not any(meaning.cost == 0 for meaning in found):
        found += _known_meanings(word) + (_joined_meanings(word, 4) if word not in _KILO_IN_CAPITALS else [])
    elif word in ("C", "F"):
        found += [Meaning(SECOND_SENSE, (unit,)) for unit in [defined({"C": "coulomb", "F": "farad"}[word])] if unit]
    elif word == "ms":
        found += _joined_meanings(word, 2)
    return tuple(sorted(found, key=lambda meaning: meaning.cost)[:8])
