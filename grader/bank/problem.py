"""A checked problem, and one variant of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from grader.bank.expression import Node
from grader.bank.graph import Graph, Program, Values
from grader.bank.prose import Prose
from grader.bank.schema import ProblemSpec
from grader.files.yamltext import Document
from grader.units.measure import Measure
from grader.units.tolerance import Tolerance, default_tolerance


class Range(NamedTuple):
    """`size` evenly spaced values, added to the given `plus` if there is one."""

    low: Decimal
    step: Decimal
    size: int
    plus: str | None


class Property(NamedTuple):
    """A given's value for each row that its material can take."""

    material: str
    values: Mapping[str, str]


@dataclass(frozen=True)
class Given:
    """Numbers are kept as text, in the given's own unit: the sheet shows exactly what the key used."""

    name: str
    measure: Measure
    textbook: str
    source: Range | Property | tuple[str, ...]


@dataclass(frozen=True)
class Step:
    name: str
    measure: Measure
    rule: Node
    routes: tuple[Node, ...]
    why: Prose


@dataclass(frozen=True)
class Part:
    """`at` is its place in a variant's values. With no `tolerance`, the default applies."""

    name: str
    at: int
    measure: Measure
    ask: Prose
    points: float
    tolerance: Tolerance | None
    credit: Mapping[str, float]
    demand_unit: bool


@dataclass(frozen=True)
class Mistake:
    say: str
    credit: float
    changes: Mapping[str, Node]
    program: Program


class Condition(NamedTuple):
    """A `require` line. An `early` one needs only the givens."""

    text: str
    holds: Callable[[Values], float]
    early: bool


@dataclass(frozen=True, eq=False)
class Problem:
    """`positive` holds the places of the values that may not be zero or negative."""

    spec: ProblemSpec
    document: Document
    statement: tuple[Prose, ...]
    materials: Mapping[str, tuple[str, ...]]
    givens: Mapping[str, Given]
    steps: Mapping[str, Step]
    parts: Mapping[str, Part]
    mistakes: tuple[Mistake, ...]
    conditions: tuple[Condition, ...]
    graph: Graph
    positive: tuple[int, ...]

    @property
    def id(self) -> str:
        return self.spec.id

    @cached_property
    def definition(self) -> str:
        """The same for problems that are written the same."""
        return repr(self.document.data)

    @cached_property
    def measures(self) -> dict[str, Measure]:
        """Every given and step, in the order of a variant's values."""
        givens = {name: given.measure for name, given in self.givens.items()}
        return givens | {name: step.measure for name, step in self.steps.items()}

    @cached_property
    def temperatures(self) -> tuple[int, ...]:
        """The places of the absolute temperatures."""
        return tuple(at for at, measure in enumerate(self.measures.values()) if measure.is_temperature)

    def given_values(self, numbers: Mapping[str, str]) -> list[float]:
        """The givens in SI."""
        return [given.measure.to_si(float(numbers[name])) for name, given in self.givens.items()]

    def variant(self, numbers: Mapping[str, str], materials: Mapping[str, str]) -> "Variant":
        """Solve for these givens. Raises one of graph.NO_SOLUTION."""
        return Variant(self, numbers, materials, self.graph.solve(self.given_values(numbers)))

    def textbook(self) -> "Variant":
        """The nominal variant."""
        numbers = {name: given.textbook for name, given in self.givens.items()}
        return self.variant(numbers, {name: each.textbook for name, each in self.spec.materials.items()})


class Variant(NamedTuple):
    """One set of givens, solved. `values` are in SI, in the order of `problem.measures`."""

    problem: Problem
    numbers: Mapping[str, str]
    materials: Mapping[str, str]
    values: Values

    def value(self, name: str) -> float:
        return self.values[self.problem.graph.index[name]]

    def answer(self, part: Part) -> float:
        """A part's answer in the unit that it is asked in."""
        return part.measure.from_si(self.values[part.at])

    def temperature_span(self) -> tuple[float, float]:
        """The lowest and highest temperature, in kelvin."""
        temperatures = [self.values[at] for at in self.problem.temperatures] or [0.0]
        return min(temperatures), max(temperatures)

    def tolerance(self, part: Part) -> Tolerance:
        if part.tolerance:
            return part.tolerance
        low, high = self.temperature_span() if part.measure.is_temperature else (0, 0)
        return default_tolerance(part.measure, high - low)
