"""Marking one answer and solving one problem, from Python."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.files.errors import InputError
from grader.marking.verdict import Mark, inspect, judge
from grader.units.measure import measure_of
from grader.units.numerals import DecimalMark
from grader.units.reading import read_quantity
from grader.units.tolerance import default_tolerance, parse_tolerance

if TYPE_CHECKING:
    import pint


def mark(
    given: str,
    expected: str,
    tolerance: str = "1%",
    difference: bool = False,
    *,
    decimal: DecimalMark = "point",
) -> Mark:
    """Mark a typed answer. No `given` makes it raise; a bad `expected` or `tolerance` raises InputError.

    `tolerance` is a percentage or a quantity. A temperature takes 0.3 K in place of a percentage,
    unless `difference` says that it is a temperature difference.

    >>> mark("4,8 kW", "4800 W").verdict == "correct"
    True
    """
    fault = "expected"
    try:
        key = read_quantity(expected if isinstance(expected, str) else str(expected))
        measure = measure_of(key.unit, difference)
        fault = "tolerance"
        within = parse_tolerance(tolerance, measure) or default_tolerance(measure)
        value = measure.to_si(key.number)
        if value == 0 and within.relative:
            raise ValueError("An expected zero needs an absolute tolerance, such as 0.1 W.")
    except ValueError as error:
        raise InputError(str(error), fault) from None
    form = inspect(given, measure, False, decimal)
    judgement = judge(form, measure, value, within)
    return Mark(judgement.verdict, form.read_as, judgement.message)


@dataclass(frozen=True)
class Solution:
    """A solved variant: its givens and answers as pint quantities, and the materials it names."""

    givens: "Mapping[str, pint.Quantity[Any]]"
    answers: "Mapping[str, pint.Quantity[Any]]"
    materials: Mapping[str, str]


def solve(problem: str, seed: int | None = None, *, bank: str | Path | None = None) -> Solution:
    """Solve a problem, named by its id or its file. With no seed, for the textbook values.

    >>> round(solve("furnace-wall").answers["Q"].to("kW").magnitude, 3)
    4.8
    """
    import pint

    from grader.bank.draw import seeded
    from grader.bank.library import Bank

    found = Bank([Path(bank)] if bank else []).load(str(problem))
    variant = seeded(found, seed)
    quantity = pint.get_application_registry().Quantity  # type: ignore[no-untyped-call]
    return Solution(
        {name: quantity(float(variant.numbers[name]), given.measure.name) for name, given in found.givens.items()},
        {name: quantity(variant.answer(part), part.measure.name) for name, part in found.parts.items()},
        variant.materials,
    )
