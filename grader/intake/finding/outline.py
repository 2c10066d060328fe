"""What the finder may know of a student's sheet: all that is printed on it, and the names of its steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from grader.units.grammar import parse_unit
from grader.units.measure import Measure, measure_of
from grader.units.values import fits


class Quantity(NamedTuple):
    """A part, a step or a given. `words` describe it. Only a part has a `label`."""

    name: str
    symbol: str
    words: str
    unit: str
    difference: bool
    label: str = ""
    demand_unit: bool = False

    @property
    def measure(self) -> Measure:
        return _measure(self.unit, self.difference)

    @property
    def letter(self) -> str:
        return self.label[-1:]


@lru_cache(maxsize=4096)
def _measure(unit: str, difference: bool) -> Measure:
    return measure_of(parse_unit(unit), difference)


@dataclass(frozen=True, eq=False)
class Wording:
    """A problem, as it stands on every sheet that gives it this number. `steps` are those that no part asks for."""

    number: int
    id: str
    title: str
    statement: str
    parts: tuple[Quantity, ...]
    steps: tuple[Quantity, ...]
    givens: tuple[Quantity, ...]

    def givens_in(self, unit: str) -> list[tuple[Quantity, Measure]]:
        """Those that this unit could measure; all of them, if there is no unit."""
        return _givens_in(self, unit)


@lru_cache(maxsize=4096)
def _givens_in(wording: Wording, unit: str) -> list[tuple[Quantity, Measure]]:
    return [(given, given.measure) for given in wording.givens if not unit or fits(unit, given.measure.unit)]


class Outline(NamedTuple):
    """One problem with one student's numbers, which are by the names of the givens and in their units."""

    wording: Wording
    numbers: Mapping[str, str]

    def as_json(self) -> dict[str, Any]:
        return {**vars(self.wording), "numbers": dict(self.numbers)}


def read_outline(data: Mapping[str, Any]) -> Outline:
    """Undo `as_json`. Raises ValueError, LookupError or TypeError if the data is damaged."""
    parts, steps, givens = (tuple(Quantity(*each) for each in data[key]) for key in ("parts", "steps", "givens"))
    wording = Wording(
        int(data["number"]), str(data["id"]), str(data["title"]), str(data["statement"]), parts, steps, givens
    )
    return Outline(wording, {given.name: repr(float(data["numbers"][given.name])) for given in givens})
