"""What sheet.html needs to check and save answers by itself. It reads only a plain number, and units from a list."""

from dataclasses import asdict
from functools import lru_cache
from typing import Any, NamedTuple

from grader.marking.check import CARRY_NOTE, CheckPart
from grader.marking.rules import Rules
from grader.marking.verdict import inspect
from grader.units.choices import spellings, unit_choices
from grader.units.measure import Measure


class Choice(NamedTuple):
    """A number in this unit is `number * scale + offset` in SI, to the last bit. `spellings` may be typed."""

    symbol: str
    scale: float
    offset: float
    spellings: list[str]


@lru_cache(maxsize=1024)
def choices(measure: Measure, demand_unit: bool) -> list[Choice]:
    """The asked unit first. Each is converted as the marker would read it."""
    found = []
    for symbol in unit_choices(measure):
        if conversion := _conversion(symbol, measure, demand_unit):
            same = [each for each in spellings(symbol) if _conversion(each, measure, demand_unit) == conversion]
            found.append(Choice(symbol, *conversion, same))
    return found


def _conversion(text: str, measure: Measure, demand_unit: bool) -> tuple[float, float] | None:
    """The scale and the offset, if the text is a sound unit that can be read only one way."""
    form = inspect(f"7 {text}", measure, demand_unit)
    if form.fault or not form.reading or form.reading.number != 7 or (form.reading.other and text != measure.symbol):
        return None
    return form.reading.unit.scale, 0.0 if measure.difference else form.reading.unit.offset


def sheet_check(parts: list[CheckPart], rules: Rules) -> dict[str, Any]:
    """A hint's words are given once, and then by their place in the list."""
    said = dict.fromkeys(say for part in parts for say, _ in (*part.multiples, *part.hints))
    sentences = {say: at for at, say in enumerate(said)}
    return {
        "decimal": "," if rules.decimal == "comma" else ".",
        "figures": asdict(rules.figures),
        "carryNote": CARRY_NOTE,
        "sentences": list(sentences),
        "parts": {
            part.label: {
                "name": f"{part.problem}.{part.part}",
                "units": choices(part.measure, part.demand_unit),
                "salt": part.salt,
                "right": part.right and part.right.as_letters(),
                "near": part.near and part.near.as_letters(),
                "multiples": [(sentences[say], factor) for say, factor in part.multiples if part.near],
                "hints": [(sentences[say], when.as_letters()) for say, when in part.hints],
            }
            for part in parts
        },
    }
