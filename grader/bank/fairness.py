"""Whether a variant is fair to issue."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from grader.bank.graph import NO_SOLUTION, Program, Values
from grader.bank.problem import Part, Problem, Variant
from grader.units.cleanup import clean_characters
from grader.units.measure import Measure
from grader.units.numerals import read_numeral
from grader.units.unit import ZERO_CELSIUS, UnreadableError
from grader.units.values import values_in


def unphysical(problem: Problem, values: Values) -> str | None:
    """What is impossible about these values, if anything."""
    if not all(map(math.isfinite, values)):
        return "every result must be finite"
    for places, rule in ((problem.temperatures, "above absolute zero"), (problem.positive, "positive")):
        for at in places:
            if values[at] <= 0:
                return f"{list(problem.measures)[at]} must be {rule}"
    return None


def unfair(variant: Variant) -> str | None:
    """The first rule of fairness that a physical variant breaks, if any."""
    problem, values = variant.problem, variant.values
    asked = [
        (part, values[part.at], variant.tolerance(part).margin(values[part.at])) for part in problem.parts.values()
    ]
    numbers = [0.0, *map(float, variant.numbers.values())]
    for part, expected, margin in asked:
        if any(abs(value - expected) <= margin for value in _lazy_answers(variant, part, numbers)):
            return f"writing down a given, or zero, must earn nothing on part {part.name}"
        if any(abs(value - expected) <= margin for value in _printed_answers(problem, part.name)):
            return f"a number in the wording must earn nothing on part {part.name}"
    givens = values[: len(problem.givens)]
    for program, measures, shifts in _careful_students(problem):
        try:
            worked = program([value + shift for value, shift in zip(givens, shifts, strict=False)])
        except NO_SOLUTION:
            return "a student who rounds each step must reach an answer"
        for part, expected, margin in asked:
            written = part.measure.to_si(_round(measures[part.at].from_si(worked[part.at]), part.measure, 3))
            # One who used 273 may also hand in the kelvin.
            if not abs(written - expected) <= margin or (shifts[part.at] and abs(worked[part.at] - expected) > margin):
                return f"a student who rounds each step must pass part {part.name}"
    for number, mistake in enumerate(problem.mistakes, 1):
        try:
            mistaken = mistake.program(values)
        except NO_SOLUTION:
            continue
        if all(_passes(mistaken[part.at], part.measure, expected, margin) for part, expected, margin in asked):
            return f"mistake {number} must fail on at least one part"
    return None


def _passes(value: float, measure: Measure, expected: float, margin: float) -> bool:
    """Whether a value passes, either in full or as a student would round it."""
    if abs(value - expected) <= margin:
        return True
    near = abs(value - expected) <= margin + 0.1 + 0.006 * abs(expected)
    return near and abs(measure.to_si(_round(measure.from_si(value), measure, 3)) - expected) <= margin


def _lazy_answers(variant: Variant, part: Part, numbers: list[float]) -> list[float]:
    """What the givens would be taken for, with their units and without."""
    measure = part.measure
    values = numbers + [measure.to_si(number) for number in numbers]
    if not part.demand_unit:
        values += [
            given.measure.unit.to_si(float(variant.numbers[name]), measure.difference)
            for name, given in variant.problem.givens.items()
            if given.measure.unit.dimension == measure.unit.dimension
        ]
    return values


@lru_cache(maxsize=1024)
def _printed_answers(problem: Problem, name: str) -> list[float]:
    """What the numbers in the author's own words would be taken for, with their units and without."""
    measure, found = problem.parts[name].measure, []
    for prose in (*problem.statement, *(part.ask for part in problem.parts.values())):
        text = clean_characters(" ; ".join(span for span in prose if isinstance(span, str)))
        for value in values_in(text):
            with suppress(UnreadableError):
                sign = "-" if text[: value.start].endswith(("-", "minus ")) else ""
                number = read_numeral(sign + value.number, "point").value
                found += [number, measure.to_si(number)]
                found += [value.unit_like(measure).to_si(number, measure.difference)] if value.fits(measure) else []
    return found


def _round(number: float, measure: Measure, figures: int) -> float:
    return round(number, 1) if measure.is_temperature else float(f"{number:.{figures}g}")


def _rounding(measure: Measure) -> Callable[[float], float]:
    return lambda value: measure.to_si(_round(measure.from_si(value), measure, 4))


@lru_cache(maxsize=256)
def _careful_students(problem: Problem) -> list[tuple[Program, list[Measure], list[float]]]:
    """One who adds 273.15, and one who adds 273: how each works, and how far each is shifted."""
    true = list(problem.measures.values())
    rough = [
        Measure(replace(each.unit, offset=273.0)) if each.is_temperature and each.unit.offset == ZERO_CELSIUS else each
        for each in true
    ]
    students = []
    for measures in [true] if rough == true else [true, rough]:
        roundings = {name: _rounding(measures[problem.graph.index[name]]) for name in problem.steps}
        shifts = [mine.to_si(0) - real.to_si(0) for mine, real in zip(measures, true, strict=True)]
        students.append((problem.graph.rounded(roundings), measures, shifts))
    return students
