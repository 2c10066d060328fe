"""The units that a student may well want for an answer, as a short list to pick from."""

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


def unit_choices(measure: Measure) -> list[str]:
    """The asked unit, others of its family, and that of SI. The caller must check that each reads as it should.

    >>> from grader.units.grammar import parse_unit
    >>> unit_choices(Measure(parse_unit("kW/m^2")))
    ['kW/m²', 'W/m²', 'MW/m²']
    """
    unit = measure.unit
    in_si = [si_symbol(unit.dimension)] if unit.dimension and not (unit.datum or unit.counting) else []
    return list(dict.fromkeys([measure.symbol, *_relatives(measure), *in_si]))


def _relatives(measure: Measure) -> Iterator[str]:
    """With another unit in place of its first factor."""
    (first, power), *rest = measure.unit.as_factors()
    own = first.symbol.removeprefix("Δ")
    for symbol in next((family for family in _FAMILIES if own in family), ()):
        if not rest and power == 1:
            yield symbol
        elif other := defined(symbol):
            yield combine([(other, power), *rest]).symbol
