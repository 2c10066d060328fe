"""A unit that is stated once for several answers, as in `All fluxes are in W/m².`"""

import re
from collections.abc import Sequence

from grader.intake.finding.outline import Wording
from grader.intake.finding.sections import Placed
from grader.units.values import fits, is_unit

_STATEMENT = re.compile(r"(?i)(?:\b(?:all|both|are|answers|results)\b[^.=]{0,30}?\bin|^units?:) (\S+(?: [CFK]\b)?)")


def with_stated_units(placed: Sequence[Placed], wordings: Sequence[Wording]) -> list[Placed]:
    """A bare number that ends a part's own line takes the one stated unit that suits the part."""
    found = ((each.problem, _STATEMENT.search(each.passage.text)) for each in placed if not each.claims)
    stated = [(problem, unit) for problem, match in found if match and is_unit(unit := _without_stop(match[1]))]
    if not stated:
        return list(placed)
    parts = {(wording.number, part.letter): part for wording in wordings for part in wording.parts}

    def with_unit(each: Placed) -> Placed:
        part = parts.get((each.problem or 0, each.letters))
        if not (part and each.opens and each.claims) or each.claims[-1].has_unit or each.claims[-1].tail:
            return each
        units = {unit for problem, unit in stated if problem in (None, each.problem) and fits(unit, part.measure.unit)}
        *steps, last = each.claims
        values = tuple(value._replace(unit=unit) for value in last.values[-1:] for unit in units)
        return each._replace(claims=[*steps, last._replace(values=values)]) if len(units) == 1 else each

    return list(map(with_unit, placed))


def _without_stop(unit: str) -> str:
    unit = unit.rstrip(".,:")
    return unit[:-1] if unit.count(")") > unit.count("(") else unit
