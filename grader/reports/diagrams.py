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
from grader.bank.symbols import symbol
from grader.physics.resistances import parallel
from grader.reports.drawing import FAINT, HEAT, Drawing, blank, join, letter, words
from grader.reports.numbers import Numbers
from grader.reports.stencil import Stencil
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
        found += [_network(spec.network, numbers)] if spec.network else []
        found += [_curve(spec.profile, numbers)] if spec.profile else []
    return found


def _network(spec: NetworkSpec, numbers: Numbers) -> Diagram:
    variant, problem = numbers.variant, numbers.variant.problem
    degrees, unit = problem.measures[spec.start], problem.measures[spec.through[0][0]]
    drops = [0.0, *accumulate([parallel(*map(variant.value, stage)) for stage in spec.through])]
    shares = [drop / drops[-1] for drop in drops]
    first, last = variant.value(spec.start), variant.value(spec.end)
    texts = {str(at): degrees.number(first + (last - first) * share) for at, share in enumerate(shares)}
    texts |= {name: unit.number(variant.value(name), 3) for stage in spec.through for name in stage}
    stencil, pitch, top, caption = _network_stencil(problem, max(map(len, texts.values())))
    profile = Drawing()
    if not problem.spec.profile:
        heights = shares if first > last else [1 - share for share in shares]
        profile.line([(at * pitch, top + _PLOT_HEIGHT * height) for at, height in enumerate(heights)], HEAT, 2.4)
    texts = {key: numbers.local(text) for key, text in texts.items()}
    return Diagram(stencil.fill({**texts, "the profile": profile.elements()}), caption)


@lru_cache(maxsize=1024)
def _network_stencil(problem: Problem, digits: int) -> tuple[Stencil, float, float, str]:
    """The drawing, the distance between its nodes, the top of its profile, and its caption."""
    spec, drawing = problem.spec.network, Drawing()
    assert spec
    names = [letter(symbol(problem, name)) for stage in spec.through for name in stage]
    pitch = max(max(label.width for label in (*names, blank("", digits))) + 12, 220 / len(spec.through), 78)
    for at, stage in enumerate(spec.through):
        left, middle, right = at * pitch, (at + 0.5) * pitch, (at + 1) * pitch
        for branch, name in enumerate(stage):
            y = (branch - (len(stage) - 1) / 2) * _BRANCH
            zigzag = [(middle + dx, y + dy) for dx, dy in _ZIGZAG]
            drawing.line([(left, 0), (left + 5, 0), (left + 5, y), *zigzag, (right - 5, y), (right - 5, 0), (right, 0)])
            drawing.text(middle, y - 19, letter(symbol(problem, name)), "middle")
            drawing.text(middle, y + 18, blank(name, digits), "middle")
    drawing.text(-9, 0, letter(symbol(problem, spec.start)), "end")
    drawing.text(len(spec.through) * pitch + 9, 0, letter(symbol(problem, spec.end)))
    top = drawing.bottom + 12
    base = top - 14 if problem.spec.profile else top + _PLOT_HEIGHT
    for at in range(len(spec.through) + 1):
        drawing.line([(at * pitch, 0), (at * pitch, base + 8)], FAINT, 0.7, dashed=True)
        drawing.dot((at * pitch, 0))
        drawing.text(at * pitch, base + 20, blank(str(at), digits), "middle")
    drawing.leave("the profile")
    unit, degrees = (problem.measures[name].symbol for name in (spec.through[0][0], spec.start))
    caption = f"Resistance network in {unit}, and the temperature at each node in {degrees}."
    return Stencil(str(drawing.svg(caption))), pitch, top, caption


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
