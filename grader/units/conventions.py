"""Units of one dimension that still differ in what they count: cycles or radians, gauge or absolute pressure."""

import math
from dataclasses import replace

from grader.units.unit import Counting, Datum, Unit

_ATMOSPHERE = 101325.0
_PER_TIME = (("[time]", -1),)


def as_asked(unit: Unit, asked: Unit) -> tuple[Unit, Unit | None]:
    """The typed unit as it converts to the asked one, and a second way if the two leave that open.

    The key of a part in Hz counts cycles, and that of a part in rpm or rad/s counts radians.
    """
    if unit.datum:
        return _pressure(unit, asked)
    if unit.dimension == _PER_TIME:
        return _rate(unit, asked)
    if (turns := _turns_in(unit) - _turns_in(asked)) and not _has_radians(unit, asked):
        return _counted(unit, turns)
    return unit, None


def _turns_in(unit: Unit) -> float:
    return sum(power for factor, power in unit.as_factors() if factor.counting is Counting.TURNS)


def _has_radians(*units: Unit) -> bool:
    return any(factor.counting is Counting.ANGLE for unit in units for factor, _ in unit.as_factors())


def _counted(unit: Unit, turns: float) -> tuple[Unit, Unit | None]:
    """Where only one of the two says `cycles` or `per revolution`, it is a word for what is counted, and not 2π."""
    counted = replace(unit, scale=unit.scale / math.tau**turns)
    return counted, replace(unit, symbol=f"{unit.symbol}, with 2π radians to a revolution".lstrip(", "))


def _pressure(unit: Unit, asked: Unit) -> tuple[Unit, Unit | None]:
    converted = replace(unit, offset=_ATMOSPHERE if unit.datum is Datum.GAUGE else -_ATMOSPHERE)
    if asked.datum:
        return (unit if asked.datum is unit.datum else converted), None
    other = "an absolute" if unit.datum is Datum.GAUGE else "a gauge"
    return unit, replace(converted, symbol=f"{unit.symbol}, converted to {other} pressure")


def _rate(unit: Unit, asked: Unit) -> tuple[Unit, Unit | None]:
    in_radians, in_cycles = replace(unit, scale=unit.scale * math.tau), replace(unit, scale=unit.scale / math.tau)
    match unit.counting, asked.counting:
        case Counting.CYCLES, Counting.ANGLE | Counting.TURNS:
            return in_radians, None
        case Counting.ANGLE | Counting.TURNS, Counting.CYCLES:
            return in_cycles, None
        case Counting.NOTHING, Counting.ANGLE | Counting.TURNS if unit.scale != 1:  # 1/min is rpm
            return in_radians, None
        case Counting.NOTHING, Counting.TURNS:
            return unit, replace(in_radians, symbol="rev/s")
        case Counting.TURNS, Counting.NOTHING:
            other = replace(in_cycles, symbol=f"{unit.symbol}, counted in revolutions")
            return (unit, other) if asked.scale == 1 else (in_cycles, None)
    return unit, None
