"""The resistance network and temperature profile that go with a worked solution."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from markupsafe import Markup

from grader.bank.expression import parse
from grader.bank.graph import NO_SOLUTION
from grader.bank.problem import Problem
from grader.bank.schema import NetworkSpec, ProfileSpec
from grader.physics.resistances import parallel
from grader.reports.drawing import FAINT, HEAT, Drawing, join, letter, words
from grader.reports.numbers import Numbers
from grader.reports.symbols import symbol
from grader.units.writing import rounded

_BRANCH = 62
_ZIGZAG = ((-18, 0), (-15, -6), (-9, 6), (-3, -6), (3, 6), (9, -6), (15, 6), (18, 0))
_PLOT_HEIGHT = 90
_SAMPLES = 20


class Diagram(NamedTuple):
    svg: Markup
    caption: str


def diagrams(numbers: Numbers) -> list[Diagram]:
    """Those that the problem declares, and that can be drawn for these numbers."""
    spec, found = numbers.variant.problem.spec, []
    with suppress(*NO_SOLUTION):
        found += [_network(spec.network, numbers, with_profile=not spec.profile)] if spec.network else []
        found += [_curve(spec.profile, numbers)] if spec.profile else []
    return found


def _network(spec: NetworkSpec, numbers: Numbers, with_profile: bool) -> Diagram:
    variant, problem = numbers.variant, numbers.variant.problem
    degrees, unit = problem.measures[spec.start], problem.measures[spec.through[0][0]]
    drops = [0.0, *accumulate(parallel(*map(variant.value, stage)) for stage in spec.through)]
    first, last = variant.value(spec.start), variant.value(spec.end)
    temperatures = [words(numbers.local(degrees.number(first + (last - first) * drop / drops[-1]))) for drop in drops]
    stages = [
        [(letter(symbol(problem, name)), words(numbers.local(unit.number(variant.value(name), 3)))) for name in stage]
        for stage in spec.through
    ]
    widest = max(
        label.width for label in (*temperatures, *(label for stage in stages for pair in stage for label in pair))
    )
    pitch = max(widest + 14, 220 / len(stages), 78)
    drawing = Drawing()
    for at, stage in enumerate(stages):
        left, middle, right = at * pitch, (at + 0.5) * pitch, (at + 1) * pitch
        for branch, (name, value) in enumerate(stage):
            y = (branch - (len(stage) - 1) / 2) * _BRANCH
            zigzag = [(middle + dx, y + dy) for dx, dy in _ZIGZAG]
            drawing.line([(left, 0), (left + 5, 0), (left + 5, y), *zigzag, (right - 5, y), (right - 5, 0), (right, 0)])
            drawing.text(middle, y - 19, name, "middle")
            drawing.text(middle, y + 18, value, "middle")
    drawing.text(-9, 0, letter(symbol(problem, spec.start)), "end")
    drawing.text(len(stages) * pitch + 9, 0, letter(symbol(problem, spec.end)))
    top = drawing.bottom + 12
    base = top + _PLOT_HEIGHT if with_profile else top - 14
    shares = [drop / drops[-1] if first > last else 1 - drop / drops[-1] for drop in drops]
    points = [(at * pitch, top + _PLOT_HEIGHT * share) for at, share in enumerate(shares)]
    for point, temperature in zip(points, temperatures, strict=True):
        drawing.line([(point[0], 0), (point[0], base + 8)], FAINT, 0.7, dashed=True)
        drawing.dot((point[0], 0))
        drawing.text(point[0], base + 20, temperature, "middle")
        if with_profile:
            drawing.dot(point, HEAT)
    if with_profile:
        drawing.line(points, HEAT, 2.2)
    caption = f"Resistance network in {unit.symbol}, and the temperature at each node in {degrees.symbol}."
    return Diagram(drawing.svg(caption), caption)


@lru_cache(maxsize=256)
def _profile_functions(problem: Problem) -> list[Callable[..., float]]:
    spec, graph = problem.spec.profile, problem.graph
    assert spec
    return [
        graph.function(parse(spec.start)),
        graph.function(parse(spec.end)),
        graph.function(parse(spec.formula), "x"),
    ]


def _curve(spec: ProfileSpec, numbers: Numbers) -> Diagram:
    problem, values = numbers.variant.problem, numbers.variant.values
    start_of, end_of, temperature_at = _profile_functions(problem)
    start, end = start_of(values), end_of(values)
    temperatures = [temperature_at(values, start + (end - start) * at / _SAMPLES) for at in range(_SAMPLES + 1)]
    low, high = min(temperatures), max(temperatures)
    if not math.isfinite(high - low) or not problem.temperatures:
        raise ValueError("there is no profile to draw")
    degrees = list(problem.measures.values())[problem.temperatures[0]]
    points = [
        (260 * at / _SAMPLES, _PLOT_HEIGHT * (high - value) / (high - low)) for at, value in enumerate(temperatures)
    ]
    drawing, axis = Drawing(), _PLOT_HEIGHT + 16
    drawing.line([(0, -10), (0, axis), (260, axis)], FAINT, 1)
    drawing.line(points, HEAT, 2.2)
    for at, position, shift, anchor in ((0, start, -9, "end"), (-1, end, 9, "start")):
        x, y = points[at]
        drawing.dot((x, y), HEAT)
        drawing.text(x + shift, y, words(numbers.local(degrees.write(temperatures[at]))), anchor)
        drawing.text(x, axis + 14, join(words(numbers.local(rounded(position))), words(" m")), "middle")
    drawing.text(130, axis + 34, words(spec.along), "middle")
    return Diagram(drawing.svg("The temperature profile."), "The temperature profile.")
