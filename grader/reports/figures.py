"""A problem's figure, labelled with one student's values. Every label has a slot of its own."""

import math
from collections.abc import Callable
from functools import lru_cache

from markupsafe import Markup

from grader.bank.problem import Variant
from grader.bank.schema import FigureSpec, LayerSpec
from grader.reports.drawing import words
from grader.reports.figure_blocks import box, fin
from grader.reports.figure_flat import plate, wall
from grader.reports.figure_round import rings
from grader.reports.figure_scene import Plan, Scene
from grader.reports.numbers import Numbers
from grader.reports.stencil import Stencil
from grader.units.unit import LENGTH

_LEAST_DIGITS = 5
_KINDS: dict[str, Callable[[Scene], None]] = {
    "wall": wall,
    "plate": plate,
    "pipe": rings,
    "sphere": rings,
    "box": box,
    "fin": fin,
}


def figure(numbers: Numbers) -> Markup | None:
    """The figure as SVG, if the problem has one."""
    variant, problem = numbers.variant, numbers.variant.problem
    if not (spec := problem.spec.figure):
        return None
    digits = [max(len(numbers[f"own:{name}"]), _LEAST_DIGITS) for name in problem.givens]
    splits = tuple(_split(layer, variant) for layer in spec.layers)
    plan = Plan(problem, tuple(variant.materials.items()), tuple(digits), _shares(spec, variant), splits)
    return _stencil(plan).fill(numbers)


def _shares(spec: FigureSpec, variant: Variant) -> tuple[int, ...]:
    sizes = [
        math.sqrt(abs(variant.value(layer.size)))
        if layer.size and variant.problem.measures[layer.size].unit.dimension == LENGTH
        else 0
        for layer in spec.layers
    ]
    if not any(sizes):
        return tuple(3 if layer.fill in ("gap", "insulation") else 1 for layer in spec.layers)
    return tuple(round(6 * size / max(sizes)) for size in sizes)


def _split(layer: LayerSpec, variant: Variant) -> tuple[int, ...]:
    sizes = [abs(variant.value(section.size)) if section.size else 0 for section in layer.split]
    if not any(sizes):
        return (1,) * max(1, len(sizes))
    # The least share leaves room for a name.
    return tuple(max(2, round(6 * size / max(sizes))) for size in sizes)


@lru_cache(maxsize=2048)
def _stencil(plan: Plan) -> Stencil:
    spec = plan.problem.spec.figure
    assert spec
    description = spec.alt or f"Figure: {plan.problem.spec.title}. Its values are all in the text."
    if not spec.kind:
        # Inside an image element, no script in an author's own SVG can run.
        return Stencil(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 480 280" width="480" height="280" role="img" '
            f'aria-label="{words(description).svg}"><image width="480" height="280" href="{spec.image}"/></svg>'
        )
    scene = Scene(spec, plan)
    _KINDS[spec.kind](scene)
    return Stencil(str(scene.svg(description)))
