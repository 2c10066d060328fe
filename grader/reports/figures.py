"""A problem's figure, labelled with one student's values. Every label has a slot of its own."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from markupsafe import Markup

from grader.bank.problem import Problem, Variant
from grader.bank.prose import Prose, Slot, parse_prose
from grader.bank.schema import FigureSpec, SectionSpec
from grader.bank.symbols import symbol
from grader.files.errors import shorten
from grader.reports.drawing import FAINT, LINE_HEIGHT, Drawing, Label, Point, blank, join, letter, words
from grader.reports.maths import Layout
from grader.reports.notation import PLAIN
from grader.reports.numbers import Numbers
from grader.reports.stencil import Stencil
from grader.units.unit import LENGTH
from grader.units.writing import with_unit

_FILLS = {
    "solid": "#e9e4d8",
    "metal": "#c3ccd6",
    "masonry": "#e8bda4",
    "insulation": "#f7e7a6",
    "glass": "#cde9f2",
    "gap": "#ffffff",
}
_WALL_HEIGHT = 144
_LEAST_DIGITS = 5


@lru_cache(maxsize=4096)
def _prose(problem: Problem, text: str) -> Prose:
    return (Slot(text, True),) if text in problem.measures else parse_prose(text, [*problem.givens, *problem.materials])


class _Layout(NamedTuple):
    """All that a drawing depends on but the numbers themselves, so that many students share one.

    `digits` is the room for each given's number, and `shares` are the layers' relative thicknesses.
    """

    problem: Problem
    materials: tuple[tuple[str, str], ...]
    digits: tuple[int, ...]
    shares: tuple[int, ...]


class _Scene(Drawing):
    def __init__(self, spec: FigureSpec, layout: _Layout) -> None:
        super().__init__()
        self.spec, self.layout, self.problem = spec, layout, layout.problem

    def label(self, text: str, heading: bool = False) -> Label:
        problem, pieces = self.problem, []
        for span in _prose(problem, text):
            if isinstance(span, str):
                pieces.append(words(span, heading))
            elif not isinstance(span, Slot):
                pieces.append(words(Layout(PLAIN, lambda name, _: name).write(span.tree)))
            elif span.name in problem.materials:
                row = dict(self.layout.materials)[span.name]
                pieces.append(words(row if pieces else row[:1].upper() + row[1:], heading))
            else:
                pieces += [letter(symbol(problem, span.name)), words(" = ")] if span.named else []
                if span.name in problem.givens:
                    digits = self.layout.digits[problem.graph.index[span.name]]
                    pieces += [
                        blank(f"own:{span.name}", digits),
                        words(with_unit("", problem.measures[span.name].symbol)),
                    ]
                else:
                    pieces.append(words("?"))
        return join(*pieces)

    def name(self, section: SectionSpec) -> Label:
        """A section's name is never taken for a given's, though both may be `A`."""
        return self.label(section.name, True) if "{" in section.name else words(section.name, True)

    def side(self, texts: Sequence[str]) -> list[Label]:
        return [self.label(text, heading=at == 0) for at, text in enumerate(texts) if text]

    def described(self, section: SectionSpec) -> list[Label]:
        return [label for label in (self.name(section), *map(self.label, section.labels)) if label.svg]

    def face(self, at: int) -> list[Label]:
        return [self.label(self.spec.faces[at])] if self.spec.faces and self.spec.faces[at] else []

    def thicknesses(self, total: float, least: float) -> list[float]:
        """Thicker layers are drawn thicker, but never so thin that they cannot be seen."""
        shares = self.layout.shares
        return [least + max(0.0, total - least * len(shares)) * share / sum(shares) for share in shares]

    def flow(self, inner: Point, outer: Point) -> None:
        if self.spec.flow:
            self.arrow(*((inner, outer) if self.spec.flow == "out" else (outer, inner)))

    def callouts(self, x: float, middle: float, items: Sequence[tuple[Point, list[Label]]]) -> None:
        """A column of label blocks, each with a leader to its point. Points run from top to bottom."""
        items = [(point, labels) for point, labels in items if labels]
        y = middle - sum(len(labels) * LINE_HEIGHT + 8 for _, labels in items) / 2 + 14
        for point, labels in items:
            self.line([point, (x - 18, y), (x - 5, y)], FAINT, 1)
            self.dot(point)
            self.stack(x, y, labels)
            y += len(labels) * LINE_HEIGHT + 8

    def listed(self, labels: Sequence[Label]) -> Label:
        return join(*[piece for label in labels for piece in (words(", \xa0"), label)][1:])


def _wall(scene: _Scene) -> None:
    spec, count = scene.spec, len(scene.spec.layers)
    edges = [0.0, *accumulate(scene.thicknesses(min(70 + 40 * (count - 1), 190) + 10 * (count > 1), 26))]
    legend: dict[str, tuple[str, Label]] = {}
    for layer, left, right in zip(spec.layers, edges, edges[1:], strict=False):
        height = _WALL_HEIGHT / len(layer.split or [layer])
        for at, section in enumerate(layer.split or [layer]):
            scene.box(left, at * height, right - left, height, _FILLS[section.fill])
            name = scene.name(section)
            if name.width > height - 4 and "\0" not in name.svg:
                name = words(shorten(Markup(name.svg).striptags(), max(2, int(height / 11))), True)
            scene.text((left + right) / 2, (at + 0.5) * height, name, "middle", name.width > right - left - 6)
            if section.labels:
                values = scene.listed([scene.label(text) for text in section.labels])
                row = join(scene.name(section), words(" \xa0"), values)
                legend[row.svg] = _FILLS[section.fill], row
    scene.stack(-14, 16, scene.side(spec.inside), "end")
    scene.stack(edges[-1] + 14, 16, scene.side(spec.outside))
    level = max(_WALL_HEIGHT - 30, 20 + LINE_HEIGHT * max(len(spec.inside), len(spec.outside)))
    scene.flow((-52, level), (-6, level))
    scene.flow((edges[-1] + 6, level), (edges[-1] + 52, level))
    faces = [(x, label) for at, x in enumerate(edges) for label in scene.face(at)]
    for (x, label), centre in zip(faces, _spread([(x, label.width) for x, label in faces]), strict=True):
        scene.line([(x, 0), (centre, -20)], FAINT, 1)
        scene.dot((x, 0))
        scene.text(centre, -32, label, "middle")
    x = edges[-1] / 2 - max((row.width for _, row in legend.values()), default=0) / 2 + 16
    for fill, row in legend.values():
        y = max(scene.bottom, _WALL_HEIGHT + 8) + 11
        scene.box(x - 20, y - 6, 12, 12, fill)
        scene.text(x, y, row)
    _notes(scene, edges[-1] / 2)


def _spread(wanted: list[tuple[float, float]]) -> list[float]:
    """Centres for labels of these widths, in order, near where they are wanted and clear of each other."""
    centres: list[float] = []
    end = -math.inf
    for x, width in wanted:
        centres.append(max(x, end + 10 + width / 2))
        end = centres[-1] + width / 2
    drift = (centres[-1] - wanted[-1][0]) / 2 if wanted else 0
    return [centre - drift for centre in centres]


def _notes(scene: _Scene, middle: float) -> None:
    if scene.spec.notes:
        scene.text(
            middle,
            scene.bottom + 12,
            scene.listed([scene.label(text) for text in scene.spec.notes]),
            "middle",
        )


def _plate(scene: _Scene) -> None:
    spec = scene.spec
    levels = [-level for level in (0.0, *accumulate(scene.thicknesses(34, 14)))]
    items = [((172.0, 30.0), scene.side(spec.inside)), ((180.0, 0.0), scene.face(0))]
    for at, layer in enumerate(spec.layers):
        scene.box(0, levels[at + 1], 190, levels[at] - levels[at + 1], _FILLS[layer.fill])
        items += [
            ((180, (levels[at] + levels[at + 1]) / 2), scene.described(layer)),
            ((180, levels[at + 1]), scene.face(at + 1)),
        ]
    for x in (35, 85, 135):
        scene.flow((x, levels[-1] - 6), (x, levels[-1] - 50))
    scene.callouts(236, levels[-1] / 2 - 10, [*items, ((172, levels[-1] - 36), scene.side(spec.outside))][::-1])
    _notes(scene, 190)


def _rings(scene: _Scene) -> None:
    spec = scene.spec
    radii = list(accumulate([44.0, *scene.thicknesses(min(22 * len(spec.layers), 50), 9)]))
    for layer, radius in reversed(list(zip(spec.layers, radii[1:], strict=True))):
        scene.oval((0, 0), radius, radius, _FILLS[layer.fill])
    scene.oval((0, 0), radii[0], radii[0], "#f1f7fb")
    if spec.kind == "sphere":
        scene.oval((0, 0), radii[0], 13, "none", FAINT, dashed=True)
        scene.oval((0, 0), 13, radii[0], "none", FAINT, dashed=True)
    else:
        scene.line([(-8, 0), (8, 0)], FAINT, 1)
        scene.line([(0, -8), (0, 8)], FAINT, 1)
    scene.flow((-19, 19), (-0.71 * radii[-1] - 20, 0.71 * radii[-1] + 20))
    stops = [(radii[-1] + 14, scene.side(spec.outside))]
    for at in reversed(range(len(spec.layers))):
        stops += [
            (radii[at + 1], scene.face(at + 1)),
            ((radii[at] + radii[at + 1]) / 2, scene.described(spec.layers[at])),
        ]
    stops = [stop for stop in (*stops, (radii[0], scene.face(0)), (28, scene.side(spec.inside))) if stop[1]]
    angles = [-0.9 + 1.7 * at / max(1, len(stops) - 1) for at in range(len(stops))]
    items = [
        ((r * math.cos(angle), r * math.sin(angle)), labels) for (r, labels), angle in zip(stops, angles, strict=True)
    ]
    scene.callouts(radii[-1] + 50, 0, items)
    scene.text(
        0,
        radii[-1] + 34,
        words("Section of a sphere" if spec.kind == "sphere" else "Cross-section"),
        "middle",
    )
    _notes(scene, radii[-1])


def _block(scene: _Scene, corner: Point, size: Point, depth: Point, fill: str) -> None:
    """A cuboid seen from the front, the right and above."""
    (x, y), (width, height), (dx, dy) = corner, size, depth
    scene.line([(x, y), (x + dx, y - dy), (x + width + dx, y - dy), (x + width, y)], fill=fill)
    scene.line(
        [
            (x + width, y),
            (x + width + dx, y - dy),
            (x + width + dx, y + height - dy),
            (x + width, y + height),
        ],
        fill=fill,
    )
    scene.box(x, y, width, height, fill)


def _box(scene: _Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (130, 110), (48, 34), _FILLS[layer.fill])
    scene.box(14, 14, 102, 82, "#fdf3ee")
    for start, end in (((14, 96), (56, 66)), ((56, 66), (56, 14)), ((56, 66), (116, 66))):
        scene.line([start, end], FAINT, 1)
    items: list[tuple[Point, list[Label]]] = [((150, -24), scene.side(spec.outside) + scene.face(1))]
    items += [((123, 46), scene.described(layer)), ((96, 82), scene.side(spec.inside) + scene.face(0))]
    scene.callouts(222, 40, items)
    scene.text(65, 126, words("Front cut away"), "middle")
    _notes(scene, 160)


def _fin(scene: _Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (22, 130), (56, 40), _FILLS["solid"])
    _block(scene, (22, 64), (128, 11), (56, 40), _FILLS[layer.fill])
    items: list[tuple[Point, list[Label]]] = [((150, -6), scene.side(spec.outside))]
    items += [
        ((150, 46), scene.described(layer) + scene.face(1)),
        ((44, 98), scene.side(spec.inside) + scene.face(0)),
    ]
    scene.callouts(244, 44, items)
    _notes(scene, 160)


_KINDS: dict[str, Callable[[_Scene], None]] = {
    "wall": _wall,
    "plate": _plate,
    "pipe": _rings,
    "sphere": _rings,
    "box": _box,
    "fin": _fin,
}


def figure(numbers: Numbers) -> Markup | None:
    """The figure as SVG, if the problem has one."""
    variant, problem = numbers.variant, numbers.variant.problem
    if not (spec := problem.spec.figure):
        return None
    digits = [max(len(numbers[f"own:{name}"]), _LEAST_DIGITS) for name in problem.givens]
    layout = _Layout(problem, tuple(variant.materials.items()), tuple(digits), _shares(spec, variant))
    return _stencil(layout).fill(numbers)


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


@lru_cache(maxsize=2048)
def _stencil(layout: _Layout) -> Stencil:
    spec = layout.problem.spec.figure
    assert spec
    description = spec.alt or f"Figure: {layout.problem.spec.title}. Its values are all in the text."
    if not spec.kind:
        # Inside an image element, no script in an author's own SVG can run.
        return Stencil(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 480 280" width="480" height="280" role="img" '
            f'aria-label="{words(description).svg}"><image width="480" height="280" href="{spec.image}"/></svg>'
        )
    scene = _Scene(spec, layout)
    _KINDS[spec.kind](scene)
    return Stencil(str(scene.svg(description)))
