"""Making a part's self-check from its variant."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from grader.bank.graph import NO_SOLUTION, Values
from grader.bank.problem import Part, Variant
from grader.marking.check import CheckPart
from grader.marking.seal import seal
from grader.units.tolerance import Tolerance


def sealed_part(variant: Variant, part: Part, label: str, tolerance: Tolerance, salt: str | None) -> CheckPart:
    """The check of one part, for check.json and the web page alike. With no `salt`, it knows only the form."""
    unsealed = CheckPart(label, variant.problem.id, part.name, part.measure, part.demand_unit, "", None, [])
    if salt is None:
        return unsealed
    own, expected = salt + label, variant.values[part.at]
    mistaken = ((say, values[part.at]) for say, values in _declared_outcomes(variant))
    hints = [
        (say, seal(value, tolerance, own + say))
        for say, value in mistaken
        if abs(value) < 1e300 and not tolerance.accepts(value, expected)
    ]
    return replace(unsealed, salt=own, right=seal(expected, tolerance, own), hints=hints)


def _declared_outcomes(variant: Variant) -> Iterator[tuple[str, Values]]:
    """What each declared mistake says, and the values that it leads to. Self-checks hint only at these."""
    for mistake in variant.problem.mistakes:
        with suppress(*NO_SOLUTION):
            yield mistake.say, mistake.program(variant.values)
