"""The verdict on one typed answer. Its form is inspected first, without the expected value."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from grader.units.familiar import THERMAL
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark, significant_figures
from grader.units.reading import Reading, read_written
from grader.units.tolerance import Tolerance
from grader.units.unit import TEMPERATURE, Unit, UnreadableError
from grader.units.writing import rounded

# Words after the unit, or another unit in the name's brackets, as in `Answer [W/m] = 5 per m`.
_MORE_OF_THE_UNIT = re.compile(r"\d \S+(?: [a-z]+){2}|\[[^\]]+\] ?=")
_A_DIRECTION = re.compile(
    r"(?i)(?<![a-z])(?:compress\w+|tensi\w+|(?:up|down|in|out)wards?|up|down|left|right|(?:counter|anti)?-?clockwise"
    r"|c?cw|lag\w*|lead\w*|capacitive|inductive|released|rejected|removed|absorbed|added|supplied|los[st]|gain\w*"
    r"|out|output|input|into|leav\w+|enter\w*|done (?:on|by)|(?:in|de)crease|drop|rise|(?:ex|end)othermic|hogging"
    r"|sagging|decel\w+|opposite)\b|_in\b|(?-i:\([CT]\)|[NaIis] [CT]$)|[↓←↑]|[-−] ?j ?\d"
)
_A_PREFIX_ALONE = re.compile(r"\d ?([MG])$")


class Verdict(StrEnum):
    """What an answer is. Each compares equal to its string."""

    CORRECT = "correct"
    CARRIED_FORWARD = "carried_forward"
    NO_UNIT = "no_unit"
    WRONG_UNIT = "wrong_unit"
    INCORRECT = "incorrect"
    UNREADABLE = "unreadable"
    BLANK = "blank"


@dataclass(frozen=True, slots=True)
class Mark:
    """A verdict, how the answer was read (None if it could not be), and a sentence for the student."""

    verdict: Verdict
    read_as: str | None
    message: str


class Form(NamedTuple):
    """What can be said without the key: `fault` is None if only the value remains to be judged.

    `values` are the SI values that the answer may stand for: one if its unit is sound, else the
    number taken in the asked unit and in SI. A wrong unit `is_a_guess` if it may have been misread.
    """

    fault: Verdict | None
    message: str = ""
    reading: Reading | None = None
    read_as: str | None = None
    values: tuple[float, ...] = ()
    is_a_guess: bool = False
    typed: str = ""


class Judgement(NamedTuple):
    """`number_matches` earns a unit fault its part credit. `doubt` is a reason for a person to look."""

    verdict: Verdict
    message: str
    number_matches: bool = False
    doubt: str | None = None


def inspect(text: str, measure: Measure, demand_unit: bool = False, decimal: DecimalMark = "point") -> Form:
    """Read an answer and check its unit."""
    try:
        reading = read_written(text, measure, decimal, demand_unit)
    except UnreadableError as error:
        return Form(Verdict.UNREADABLE, str(error))
    if reading is None:
        return Form(Verdict.BLANK, "No answer was given.")
    if reading.other is None and text.startswith("Answer [%]") and "%" not in text.partition("=")[2]:
        reading = reading._replace(other=reading._replace(number=100 * reading.number))  # a sheet offers only %
    fault, message = _unit_fault(reading.unit, measure, demand_unit)
    values: tuple[float, ...]
    if fault:
        values = (measure.to_si(reading.number), reading.number)
    else:
        values = (reading.unit.to_si(reading.number, measure.difference),)
        if _bare_percentage(reading, measure):
            message = f"With no % sign this is a fraction, {rounded(reading.number * 100)} %."
    is_a_guess = fault is Verdict.WRONG_UNIT and (
        bool(reading.other and reading.other.unit != reading.unit)
        or bool(_MORE_OF_THE_UNIT.search(text))
        or _has_another_case(reading.unit, text, measure)
        or _may_be_a_trade_spelling(reading.unit, text, measure)
    )
    if fault and (prefix := _A_PREFIX_ALONE.search(text)):
        values, is_a_guess = (*values, *(value * {"M": 1e6, "G": 1e9}[prefix[1]] for value in values)), True
    return Form(fault, message, reading, reading.text(decimal), values, is_a_guess, text)


def _has_another_case(unit: Unit, text: str, asked: Measure) -> bool:
    strange = (factor.symbol.lstrip("Δ°") for factor, _ in unit.as_factors() if factor.symbol not in asked.symbol)
    words = re.findall(r"[^\W\d]+", text)
    return any(symbol not in words and symbol.casefold() in map(str.casefold, words) for symbol in strange)


def _may_be_a_trade_spelling(unit: Unit, text: str, asked: Measure) -> bool:
    """Letters that run into the asked unit, as in `shp` or `lb-m`, are read as a factor, but may only qualify it."""
    own = {factor.symbol for factor, _ in asked.unit.as_factors()}
    extra = [factor.symbol for factor, _ in unit.as_factors() if factor.symbol not in own]
    is_attached = len(extra) == 1 and not re.search(rf"[/*·.] ?\(?{re.escape(extra[0])}", text)
    return is_attached and len(unit.as_factors()) > len(asked.unit.as_factors()) and unit.dimension not in THERMAL


def one_answer(texts: Sequence[str], measure: Measure, decimal: DecimalMark) -> tuple[str, str | None]:
    """The answer that several texts for one part amount to. If they differ it is unreadable, with this cause."""
    if len(set(texts)) > 1:
        first, *others = (inspect(text, measure, False, decimal) for text in texts)
        if first.fault or any(other.fault or not math.isclose(first.values[0], other.values[0]) for other in others):
            return " or ".join(texts), "This part was answered twice, with different values."
    return (texts[0] if texts else ""), None


def judge(form: Form, measure: Measure, expected: float, tolerance: Tolerance) -> Judgement:
    """Compare an inspected answer with the expected SI value."""
    reading = form.reading
    if reading is None:
        verdict = form.fault or Verdict.BLANK
        return Judgement(verdict, form.message, doubt=form.message if verdict is Verdict.UNREADABLE else None)
    margin = tolerance.margin(expected)
    if form.fault:
        matches = any(abs(value - expected) <= margin for value in form.values)
        faulted = Judgement(form.fault, form.message + (" The number is right." if matches else ""), matches)
        question = f"The number is right. Is the unit meant as {reading.unit.symbol}?"
        return faulted._replace(doubt=question) if matches and form.is_a_guess else faulted
    if abs(form.values[0] - expected) <= margin:
        return _CORRECT
    if _bare_percentage(reading, measure):
        matches = abs(measure.to_si(reading.number) - expected) <= margin
        if matches or abs(reading.number) > 1:
            return Judgement(Verdict.NO_UNIT, f"{form.message} Add the % sign to a percentage.", matches)
    is_right_but_for_its_sign = abs(reading.unit.to_si(-reading.number, measure.difference) - expected) <= margin
    doubt = None
    if (other := reading.other) and abs(other.unit.to_si(other.number, measure.difference) - expected) <= margin:
        doubt = f"Read as {reading.text()}, but it would be right as {other.text()}."
    elif is_right_but_for_its_sign and _A_DIRECTION.search(form.typed):  # which may stand for that sign
        doubt = f"Read as {reading.text()}, but it would be right as {reading._replace(number=-reading.number).text()}."
    elif measure.unit.kind == "angle" and abs(abs(form.values[0] - expected) - math.tau) <= margin:
        doubt = f"Read as {reading.text()}, which is right if a whole turn makes no difference."
    message = _how_far(form.values[0], expected, measure)
    fewest, _ = significant_figures(reading.digits)
    if 0 < fewest < 3:
        right = reading.unit.from_si(expected, measure.difference)
        if float(f"{right:.{fewest}g}") == reading.number:
            message += " It may only be rounded too far: keep at least 3 significant figures."
    return Judgement(Verdict.INCORRECT, message, doubt=doubt)


_CORRECT = Judgement(Verdict.CORRECT, "Correct.")


def _bare_percentage(reading: Reading, measure: Measure) -> bool:
    return measure.unit.kind == "ratio" and not reading.unit.symbol


def _unit_fault(unit: Unit, measure: Measure, demanded: bool) -> tuple[Verdict | None, str]:
    asked = measure.unit
    if not unit.symbol and (asked.dimension or (asked.kind == "angle" and asked.scale != 1)):
        return Verdict.NO_UNIT, f"The unit is missing. Give one, such as {measure.symbol}."
    if unit.symbol == "°" and asked.dimension == TEMPERATURE:
        return Verdict.NO_UNIT, "Say which degrees these are: °C, °F or K."
    if not unit.measures(asked):
        needed = f"a unit like {measure.symbol}" if measure.symbol else "a number with no unit"
        return Verdict.WRONG_UNIT, f"{unit.symbol} measures something else. This needs {needed}."
    if {_sort_of_power(unit), _sort_of_power(asked)} == {"reactive", "real"}:
        return Verdict.WRONG_UNIT, f"var is for reactive power, and for no other. This needs {measure.symbol}."
    if unit.difference and measure.is_temperature:
        return (
            Verdict.WRONG_UNIT,
            f"{unit.symbol} is a difference. This needs a temperature in {measure.symbol}.",
        )
    if demanded and not measure.is_own(unit):
        return Verdict.WRONG_UNIT, f"This must be given in {measure.symbol}."
    return None, ""


def _sort_of_power(unit: Unit) -> str:
    """Reactive power is given in volt-amperes too."""
    return "reactive" if unit.symbol.endswith("var") else "either" if unit.symbol.endswith("A") else "real"


def _how_far(value: float, expected: float, measure: Measure) -> str:
    side = "high" if value > expected else "low"
    if measure.is_temperature or not expected or value * expected <= 0:
        distance = abs(value - expected) / measure.unit.scale
        amount = f"{rounded(distance, 3)} {measure.symbol}".strip() if distance < 1e100 else "far"
        return f"This is {amount} too {side}."
    ratio = value / expected
    size = "large" if ratio > 1 else "small"
    if 0.5 < ratio < 2:
        return f"This is {abs(ratio - 1) * 100:.3g}% too {size}."
    if not 1e-100 < ratio < 1e100:
        return f"This is far too {size}."
    return f"This is {rounded(max(ratio, 1 / ratio), 3)} times too {size}."
