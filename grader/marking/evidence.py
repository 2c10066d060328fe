"""How likely a typed number is: if the student worked out a certain value, and if nothing is known of their slip."""

import math
from typing import NamedTuple

from grader.bank.problem import Part, Variant
from grader.marking.verdict import Form, Verdict

# How far rounding on the way moves a result, as a share of it, and how often it moves it no further than that.
_DRIFTS = ((0.0002, 0.62), (0.0015, 0.28), (0.005, 0.1))
_WIDEST_ROUNDING = 0.05
_USUAL_LOG_ERROR = 0.7
_WRONG_SIGN = 0.06
_LEAST_SPAN = 10.0


class Typed(NamedTuple):
    """A wrong answer in SI. `rounding` is half of its last digit, and `span` is that of the problem's temperatures."""

    part: Part
    value: float
    rounding: float
    span: float

    def _size(self, value: float) -> float:
        """What drift is a share of. For a temperature, that is the change which was worked out."""
        return max(self.span, abs(value - self.value) + _LEAST_SPAN) if self.part.measure.is_temperature else abs(value)

    def reach(self) -> float:
        """No value further from it than this fits."""
        return self.rounding + 1.01 * _DRIFTS[-1][0] * self._size(self.value) + 0.01 * self.rounding

    def density(self, value: float, blur: float = 0.0) -> float:
        """Of this answer, from a student whose working gives `value`. Rounded earlier answers may add a `blur`."""
        distance, size, found = abs(self.value - value), self._size(value), 0.0
        for drift, share in _DRIFTS:
            for width in (self.rounding + drift * size, self.rounding + drift * size + blur):
                found += share / (4 * width) if distance <= width and width else 0.0
        return found

    def density_by_chance(self, right: float) -> float:
        """From a student who should have got `right`. Most unknown slips move a result by less than a factor of two."""
        if self.part.measure.is_temperature:
            return _cauchy(self.value - right, 0.15 * max(self.span, _LEAST_SPAN))
        ratio = self.value / right if right else 1.0
        error = math.log(abs(ratio)) if 0 < abs(ratio) < math.inf else 700
        return _cauchy(error, _USUAL_LOG_ERROR) * (1 if ratio > 0 else _WRONG_SIGN) / abs(self.value)


def _cauchy(error: float, scale: float) -> float:
    return scale / (math.pi * (scale * scale + min(abs(error), 1e100) ** 2))


def typed_answer(variant: Variant, part: Part, form: Form) -> Typed | None:
    """None for a zero, which any number of slips would give."""
    reading = form.reading
    if reading is None or not reading.number:
        return None
    value, scale = form.values[0], reading.unit.scale
    if form.fault is Verdict.WRONG_UNIT:
        value = reading.unit.to_si(reading.number, part.measure.difference)
    elif form.fault:
        scale = part.measure.unit.scale
    if not 1e-200 < abs(value) < 1e200:
        return None
    low, high = variant.temperature_span()
    most = 0.5 if part.measure.is_temperature else _WIDEST_ROUNDING * abs(value)
    return Typed(part, value, min(reading.rounding() * scale, most), high - low)
