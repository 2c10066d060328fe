"""Checking a problem's givens and materials. Faults are ValueErrors that continue `given L ...`."""

import re
from collections.abc import Mapping
from decimal import Decimal

from grader.bank.problem import Given, Property, Range
from grader.bank.schema import GivenSpec, MaterialSpec
from grader.files.errors import suggest
from grader.units.grammar import parse_unit
from grader.units.measure import Measure
from grader.units.reading import read_answer, read_quantity
from grader.units.unit import UnreadableError
from grader.units.writing import exact

_MOST_VALUES = 10**12


def material_rows(spec: MaterialSpec) -> tuple[str, ...]:
    """The rows that a material is drawn from."""
    for row in (spec.textbook, *spec.only):
        if row not in spec.table.rows:
            cure = suggest(row, spec.table.rows) or f" Its rows are: {', '.join(spec.table.rows)}."
            raise ValueError(f"names `{row}`, which is not in its table.{cure}")
    return tuple(spec.only or spec.table.rows)


def build_given(
    name: str, spec: GivenSpec, earlier: Mapping[str, Given], materials: Mapping[str, MaterialSpec]
) -> Given:
    """A given, with the values it can take."""
    ranged = any(value is not None for value in (spec.low, spec.high, spec.step, spec.plus))
    if ranged + bool(spec.choose) + bool(spec.property) > 1:
        raise ValueError("has more than one of a range, `choose` and `property`. Keep one.")
    if spec.property:
        return _from_table(name, spec, materials)
    if spec.textbook is None:
        raise ValueError("has no `textbook` value. Add one with its unit, such as 0.3 m.")
    reading = read_quantity(spec.textbook)
    measure = Measure(reading.unit, spec.difference)
    textbook = exact(reading.number)
    if ranged:
        return Given(name, measure, textbook, _range(spec, measure, earlier))
    return Given(name, measure, textbook, tuple(number_in(each, measure) for each in spec.choose or [textbook]))


def number_in(text: str, measure: Measure, is_step: bool = False) -> str:
    """A bare number, or a quantity in any fitting unit, as a number in the given's own unit."""
    reading = read_answer(text, measure.unit)
    if reading is None:
        raise UnreadableError("A number is missing.")
    if not reading.unit.symbol or reading.unit == measure.unit:
        return exact(reading.number)
    if not reading.unit.measures(measure.unit):
        raise UnreadableError(f"{reading.text()} cannot be converted to {measure.symbol or 'a plain number'}.")
    difference = is_step or measure.difference
    number = measure.unit.from_si(reading.unit.to_si(reading.number, difference), difference)
    return exact(float(f"{round(number, 9) if measure.is_temperature else number:.12g}"))


def _range(spec: GivenSpec, measure: Measure, earlier: Mapping[str, Given]) -> Range:
    if spec.low is None or spec.high is None or spec.step is None:
        raise ValueError("has half a range. Give all of `from`, `to` and `step`.")
    low, high = (Decimal(number_in(end, measure, bool(spec.plus))) for end in (spec.low, spec.high))
    step = Decimal(number_in(spec.step, measure, is_step=True))
    if low > high:
        raise ValueError(f"runs from {low} down to {high}. Swap `from` and `to`.")
    if not step.is_finite() or step <= 0 or not high - low <= step * _MOST_VALUES:
        raise ValueError(f"has a step of {step}. Use a larger, positive step.")
    if low < high < low + step:
        raise ValueError(f"has a step of {step}, which is wider than its range. Use a smaller step.")
    if spec.plus and (spec.plus not in earlier or earlier[spec.plus].measure.unit != measure.unit):
        raise ValueError(f"is added to `{spec.plus}`, which must be an earlier given in the same unit.")
    return Range(low, step, int((high - low) / step) + 1, spec.plus)


def _from_table(name: str, spec: GivenSpec, materials: Mapping[str, MaterialSpec]) -> Given:
    match = re.fullmatch(r"(\w+)\.(\w+)", spec.property or "")
    if not match or match[1] not in materials:
        raise ValueError("needs a property like metal.k, where `metal` is listed under `materials`.")
    material, column = materials[match[1]], match[2]
    if column not in material.table.columns:
        raise ValueError(f"uses the column `{column}`. The table has: {', '.join(material.table.columns)}.")
    if spec.textbook:
        raise ValueError("takes its textbook value from its material. Remove `textbook`.")
    measure = Measure(parse_unit(material.table.columns[column]), spec.difference)
    values = {}
    for row in (material.textbook, *material_rows(material)):
        if column not in material.table.rows[row]:
            raise ValueError(f"needs `{column}` for {row}. Add it to the table, or leave the row out with `only`.")
        values[row] = number_in(material.table.rows[row][column], measure)
    return Given(name, measure, values[material.textbook], Property(match[1], values))
