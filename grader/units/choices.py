"""The units that a student may well want for an answer, as a short list to pick from."""

import math
from collections.abc import Iterator

from grader.units.definitions import defined
from grader.units.measure import Measure
from grader.units.unit import combine
from grader.units.writing import si_symbol

_FAMILIES = [
    family.split()
    for family in (
        *("W kW MW", "mW W", "J kJ MJ", "kWh kJ MJ", "N kN MN", "Pa kPa MPa bar", "GPa MPa", "g kg", "L mL m³"),
        *("mm cm m", "µm mm", "km m", "s min h", "ms s", "A mA", "V mV kV", "Ω kΩ", "° rad", "rpm rad/s", "Hz kHz"),
        *("in ft", "lbf kip", "psi ksi", "Btu kBtu", "hp kW", "K °C °F", "°R °F K"),
    )
]
_ON_A_KEYBOARD = {"²": ("2", "^2"), "³": ("3", "^3"), "·": ("", "*"), "°": ("", "deg"), "Ω": ("ohm",), "µ": ("u",)}


def unit_choices(measure: Measure) -> list[str]:
    """The asked unit, others of its family, and that of SI. The caller must check that each reads as it should.

    >>> from grader.units.grammar import parse_unit
    >>> unit_choices(Measure(parse_unit("kW/m^2")))
    ['kW/m²', 'W/m²', 'MW/m²']
    """
    unit, relatives = measure.unit, list(_relatives(measure))
    has_a_metric_family = relatives and math.log10(unit.scale) % 1 == 0
    is_in_si_or_has_none = unit.scale == 1 or not unit.dimension or unit.datum or unit.counting
    in_si = [] if has_a_metric_family or is_in_si_or_has_none else [si_symbol(unit.dimension)]
    if in_si == ["J"] and len(unit.as_factors()) == 2:  # a moment
        in_si = ["N·m"]
    return list(dict.fromkeys([measure.symbol, *relatives, *in_si]))


def spellings(symbol: str) -> list[str]:
    """How it is typed on a plain keyboard. The caller must check these too.

    >>> spellings("°C")
    ['°C', '°c', 'C', 'c', 'degC', 'degc']
    """
    found = [symbol] if symbol else []
    for sign, typed in _ON_A_KEYBOARD.items():
        found += [each.replace(sign, keys) for each in found if sign in each for keys in typed]
    found += [each.replace("(", "").replace(")", "") for each in found]
    return list(dict.fromkeys(case for each in found for case in (each, each.lower())))


def _relatives(measure: Measure) -> Iterator[str]:
    """With another unit in place of its first factor."""
    (first, power), *rest = measure.unit.as_factors()
    own = first.symbol.removeprefix("Δ")
    for symbol in next((family for family in _FAMILIES if own in family), ()):
        if not rest and power == 1:
            yield symbol
        elif other := defined(symbol):
            yield combine([(other, power), *rest]).symbol
