"""The numbers and units of LaTeX's siunitx package, rewritten as ordinary LaTeX."""

import re
from dataclasses import dataclass

_PREFIXES = {"nano": "n", "micro": "µ", "milli": "m", "centi": "c", "deci": "d", "kilo": "k", "mega": "M", "giga": "G"}
_UNITS = {
    **{"metre": "m", "meter": "m", "gram": "g", "kilogram": "kg", "second": "s", "minute": "min", "hour": "h"},
    **{"day": "d", "kelvin": "K", "celsius": "°C", "degreeCelsius": "°C", "fahrenheit": "°F", "degree": "°"},
    **{"watt": "W", "joule": "J", "newton": "N", "pascal": "Pa", "litre": "L", "liter": "L", "tonne": "t"},
    **{"mole": "mol", "ampere": "A", "volt": "V", "ohm": "Ω", "hertz": "Hz", "radian": "rad", "steradian": "sr"},
    **{"percent": r"\%", "um": "µm", "degreeFahrenheit": "°F", "coulomb": "C", "farad": "F"},
}
_POWERS_BEFORE = {"square": "2", "cubic": "3"}
_POWERS_AFTER = {"squared": "2", "cubed": "3"}
_WORD = re.compile(r"\\(tothe|raiseto) *\{([^{}]*)\}|\\([A-Za-z]+)|([^\\\s.~]+)")
_EXPONENT = re.compile(r"([\d.]?) ?[eEdD] ?\+?(-?\d+)")


@dataclass
class _Factor:
    symbol: str = ""
    power: str = ""
    divides: bool = False

    def __str__(self) -> str:
        return f"{self.symbol}^{{{self.power}}}" if self.power else self.symbol


def number(source: str) -> str:
    """
    >>> number("4.8e3")
    '4.8 × 10^{3}'
    """
    written = _EXPONENT.sub(lambda match: f"{match[1]}{' × ' * bool(match[1])}10^{{{match[2]}}}", source)
    return written.replace("+-", " ± ")


def unit(source: str) -> str:
    r"""
    >>> unit(r"\kilo\watt\per\square\metre\per\kelvin"), unit("W/(m^2.K)")
    ('kW/(m^{2}·K)', 'W/(m^2·K)')
    """
    if "\\" not in source or re.search(r"[/^(]|\\(?:cdot|text|mathrm)", source):
        return _literal(source)
    factors = _factors(source)
    above = "·".join(str(factor) for factor in factors if not factor.divides)
    below = [str(factor) for factor in factors if factor.divides]
    if not below:
        return above
    return f"{above or 1}/{below[0]}" if len(below) == 1 else f"{above or 1}/({'·'.join(below)})"


def _literal(source: str) -> str:
    spellings = {**_PREFIXES, **_UNITS, "per": "/", "squared": "^2", "cubed": "^3"}
    source = re.sub(r"\\([A-Za-z]+) ?", lambda word: _abbreviated(word, spellings), source)
    return re.sub(r"(?<!\d)\.|\.(?!\d)|~", "·", source)


def _abbreviated(word: re.Match[str], spellings: dict[str, str]) -> str:
    # The package's short forms, such as \kW, are spelled as they print.
    return spellings.get(word[1], word[1] if len(word[1]) <= 2 and word[1] != "mu" else word[0])


def _factors(source: str) -> list[_Factor]:
    factors: list[_Factor] = []
    coming = _Factor()
    for raiser, power, name, literal in _WORD.findall(source):
        if raiser == "tothe" or name in _POWERS_AFTER:
            (factors[-1] if factors else coming).power = _POWERS_AFTER.get(name, power)
        elif raiser or name in _POWERS_BEFORE:
            coming.power = _POWERS_BEFORE.get(name, power)
        elif name == "per":
            coming.divides = True
        elif name in _PREFIXES:
            coming.symbol = _PREFIXES[name]
        else:
            coming.symbol += _UNITS.get(name, name or literal)
            factors.append(coming)
            coming = _Factor()
    return factors
