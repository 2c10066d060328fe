"""Making a part's self-check from its variant."""

from collections.abc import Mapping
from dataclasses import replace

from grader.bank.problem import Part, Variant
from grader.marking.check import NEAR, CheckPart
from grader.marking.hints import WINDOW, hints
from grader.marking.seal import rough_seal, seal
from grader.units.tolerance import Tolerance


def sealed_part(
    variant: Variant, part: Part, labels: Mapping[str, str], tolerance: Tolerance, salt: str | None
) -> CheckPart:
    """The check of one part, for the sheet, check.json and the web page alike. With no `salt`, it knows only the form.

    `labels` are by part name.
    """
    label = labels[part.name]
    unsealed = CheckPart(label, variant.problem.id, part.name, part.measure, part.demand_unit, "", None, [])
    if salt is None:
        return unsealed
    own = salt + label
    multiples, others = hints(variant, part, labels, tolerance)
    expected = variant.values[part.at]
    return replace(
        unsealed,
        salt=own,
        right=seal(expected, tolerance, own),
        near=rough_seal(expected, WINDOW, own + NEAR) if multiples and expected else None,
        multiples=multiples,
        hints=[(say, rough_seal(value, window, own + say)) for say, value, window in others],
    )
