"""Naming the mistake behind a wrong answer."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from grader.bank.graph import NO_SOLUTION, Values
from grader.bank.problem import Part, Variant
from grader.marking.slips import Slip, slips
from grader.marking.verdict import Form, Verdict
from grader.units.writing import rounded

# A match must be closer than the marking tolerance, or wild guesses would be given names.
# These allow for rounding on the way; the rounding of the typed number is added.
_SLACK = 0.002
_SLACK_KELVIN = 0.1
_LARGEST_POWER = 12


class Diagnosis(NamedTuple):
    """`kinds` holds the kind that is named first, then any other that `say` mentions."""

    kinds: tuple[str, ...]
    say: str
    step: str
    credit: float = 0.0


class _Typed(NamedTuple):
    part: Part
    value: float
    rounding: float

    def matches(self, value: float) -> bool:
        slack = _SLACK_KELVIN if self.part.measure.is_temperature else _SLACK * abs(value)
        return abs(self.value - value) <= self.rounding + slack < math.inf


class _Match(NamedTuple):
    """`rank` is minus the number of parts explained, then the number of right parts spoiled."""

    rank: tuple[int, int]
    slip: Slip
    explained: list[str]
    answers: list[float]

    def rivals(self, best: "_Match") -> bool:
        """Whether this fits as well, and is not the author's declared mistake in other words."""
        same = best.slip.kind == "declared" and all(map(math.isclose, self.answers, best.answers))
        return self.rank == best.rank and self.slip.kind != best.slip.kind and not same


def diagnose(variant: Variant, wrong: Mapping[str, Form], right: Collection[str]) -> dict[str, Diagnosis]:
    """A diagnosis for each of the `wrong` parts that has one.

    Of the slips that match a part, the one that explains the most parts wins, then the one that
    spoils the fewest `right` parts, then the likeliest.
    """
    parts = variant.problem.parts
    typed = {name: answer for name, form in wrong.items() if (answer := _typed(parts[name], form))}
    matches: list[_Match] = []
    for slip in slips(variant.problem) if typed else ():
        try:
            values = slip.program(variant.values)
        except NO_SOLUTION:
            continue
        explained = [
            name
            for name, answer in typed.items()
            if answer.matches(values[answer.part.at]) and not _unharmed(variant, answer.part, values)
        ]
        if explained:
            spoiled = sum(not _unharmed(variant, parts[name], values) for name in right)
            matches.append(
                _Match((-len(explained), spoiled), slip, explained, [values[each.at] for each in parts.values()])
            )
    matches.sort(key=lambda match: match.rank)
    found = {}
    for name, answer in typed.items():
        fitting = [match for match in matches if name in match.explained]
        if diagnosis := _word(fitting, _slip_of_the_pen(answer, variant.values[answer.part.at])):
            found[name] = diagnosis
    return found


def _typed(part: Part, form: Form) -> _Typed | None:
    reading = form.reading
    if reading is None or not reading.number:
        return None
    value, scale = form.values[0], reading.unit.scale
    if form.fault is Verdict.WRONG_UNIT:
        value = reading.unit.to_si(reading.number, part.measure.difference)
    elif form.fault:
        scale = part.measure.unit.scale
    # A number typed to one or two figures is taken as exact, or it would match too much.
    most = 0.5 if part.measure.is_temperature else 0.005 * abs(value)
    return _Typed(part, value, min(reading.rounding() * scale, most)) if math.isfinite(value) else None


def _unharmed(variant: Variant, part: Part, values: Values) -> bool:
    return variant.tolerance(part).accepts(values[part.at], variant.values[part.at])


def _word(fitting: list[_Match], simple: Diagnosis | None) -> Diagnosis | None:
    if not fitting:
        return simple
    best = fitting[0]
    if simple and len(best.explained) == 1 and best.rank[1]:
        return simple  # the slip would have spoiled parts that the student got right
    kinds, say = [best.slip.kind], best.slip.say
    rivals = [(match.slip.kind, match.slip.say) for match in fitting if match.rivals(best)][:1]
    for kind, other in rivals + ([(simple.kinds[0], simple.say)] if simple else []):
        kinds.append(kind)
        say += f" Another explanation: {other[0].lower()}{other[1:]}"
    return Diagnosis(tuple(kinds), say, best.slip.step, best.slip.credit)


def _slip_of_the_pen(answer: _Typed, expected: float) -> Diagnosis | None:
    """A wrong sign or power of ten in the final number."""
    measure, name = answer.part.measure, answer.part.name
    number, right = measure.from_si(answer.value), measure.from_si(expected)
    if not right or not number or not math.isfinite(number / right) or not number / right:
        return None
    if answer.matches(measure.to_si(-right)):
        return Diagnosis(("sign",), "The size is right, but the sign is wrong.", name)
    power = round(math.log10(abs(number / right)))
    if 0 < abs(power) <= _LARGEST_POWER and answer.matches(measure.to_si(right * 10.0**power)):
        size = f"{rounded(10.0 ** abs(power)).removeprefix('1×')} times too {'large' if power > 0 else 'small'}"
        return Diagnosis(("power of ten",), f"The digits are right, but a power of ten is not: this is {size}.", name)
    if measure.is_temperature and any(answer.matches(expected + shift) for shift in (-273.15, 273.15, -273, 273)):
        return Diagnosis(("scale",), "This is 273 degrees out. Check whether your number is in K or in °C.", name)
    return None
