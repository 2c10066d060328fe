"""Figures of plane layers: a wall and a plate."""

import math
from itertools import accumulate, pairwise

from markupsafe import Markup

from grader.bank.schema import LayerSpec, SectionSpec
from grader.files.errors import shorten
from grader.reports.drawing import FAINT, LINE_HEIGHT, Label, join, words
from grader.reports.figure_scene import FILLS, Scene
from grader.units.unit import LENGTH

_WALL_HEIGHT = 144
_JOINT = 5.0


def wall(scene: Scene) -> None:
    spec, count = scene.spec, len(scene.spec.layers)
    widths = scene.thicknesses(min(70 + 40 * (count - 1), 190) + 10 * (count > 1), 26)
    widths = [_JOINT if _is_joint(scene, layer) else width for layer, width in zip(spec.layers, widths, strict=True)]
    edges = [0.0, *accumulate(widths)]
    for layer, shares, (left, right) in zip(spec.layers, scene.plan.splits, pairwise(edges), strict=True):
        levels = [_WALL_HEIGHT * share / sum(shares) for share in (0, *accumulate(shares))]
        for section, (top, bottom) in zip(layer.split or [layer], pairwise(levels), strict=True):
            scene.box(left, top, right - left, bottom - top, FILLS[section.fill])
            if not _is_joint(scene, layer):
                name = _fitted(scene.name(section), bottom - top)
                scene.text((left + right) / 2, (top + bottom) / 2, name, "middle", name.width > right - left - 6)
    scene.stack(-14, 16, scene.side(spec.inside), "end")
    scene.stack(edges[-1] + 14, 16, scene.side(spec.outside))
    _arrows(scene, edges)
    _faces(scene, edges)
    _legend(scene, edges[-1] / 2)
    scene.notes(edges[-1] / 2)


def _is_joint(scene: Scene, layer: LayerSpec) -> bool:
    """A gap that is sized by a resistance has no thickness. Its labels put its name in the legend."""
    if layer.fill != "gap" or not layer.size or not layer.labels or layer.split:
        return False
    return scene.problem.measures[layer.size].unit.dimension != LENGTH


def _fitted(name: Label, height: float) -> Label:
    if name.width > height - 4 and "\0" not in name.svg:
        return words(shorten(Markup(name.svg).striptags(), max(2, int(height / 11))), True)
    return name


def _arrows(scene: Scene, edges: list[float]) -> None:
    spec = scene.spec
    level = max(_WALL_HEIGHT - 30, 20 + LINE_HEIGHT * max(len(spec.inside), len(spec.outside)))
    gaps = [
        (left + 6, right - 6)
        for layer, (left, right) in zip(spec.layers[1:-1], pairwise(edges[1:-1]), strict=True)
        if layer.fill == "gap" and not _is_joint(scene, layer)
    ]
    if gaps and not (spec.inside or spec.outside or scene.face(0) or scene.face(-1)):
        # Nothing is said of the far sides, so the heat in question is what the layers exchange.
        spans, level = gaps, _WALL_HEIGHT - 14
    else:
        spans = [(-52, -6), (edges[-1] + 6, edges[-1] + 52)]
    for start, end in spans:
        scene.flow((start, level), (end, level))


def _faces(scene: Scene, edges: list[float]) -> None:
    """Each dot is halfway down its face: at a corner it would belong to the top edge as much."""
    faces = [(x, scene.listed(labels)) for at, x in enumerate(edges) if (labels := scene.face(at))]
    for (x, label), centre in zip(faces, _spread([(x, label.width) for x, label in faces]), strict=True):
        scene.line([(x, 0), (centre, -20)], FAINT, 1)
        scene.dot((x, _WALL_HEIGHT / 2))
        scene.text(centre, -32, label, "middle")


def _legend(scene: Scene, middle: float) -> None:
    sections: list[SectionSpec] = [section for layer in scene.spec.layers for section in layer.split or [layer]]
    legend: dict[str, tuple[str, Label]] = {}
    for section in sections:
        if section.labels:
            values = scene.listed([scene.label(text) for text in section.labels])
            row = join(scene.name(section), words(" \xa0"), values)
            legend[row.svg] = FILLS[section.fill], row
    x = middle - max((row.width for _, row in legend.values()), default=0) / 2 + 16
    for fill, row in legend.values():
        y = max(scene.bottom, _WALL_HEIGHT + 8) + 11
        scene.box(x - 20, y - 6, 12, 12, fill)
        scene.text(x, y, row)


def _spread(wanted: list[tuple[float, float]]) -> list[float]:
    """Centres for labels of these widths, in order, near where they are wanted and clear of each other."""
    centres: list[float] = []
    end = -math.inf
    for x, width in wanted:
        centres.append(max(x, end + 10 + width / 2))
        end = centres[-1] + width / 2
    drift = (centres[-1] - wanted[-1][0]) / 2 if wanted else 0
    return [centre - drift for centre in centres]


def plate(scene: Scene) -> None:
    spec = scene.spec
    levels = [-level for level in (0.0, *accumulate(scene.thicknesses(34, 14)))]
    items = [((172.0, 30.0), scene.space(spec.inside)), ((180.0, 0.0), scene.surface(0))]
    for at, layer in enumerate(spec.layers):
        scene.box(0, levels[at + 1], 190, levels[at] - levels[at + 1], FILLS[layer.fill])
        items += [
            ((180, (levels[at] + levels[at + 1]) / 2), scene.described(layer)),
            ((180, levels[at + 1]), scene.surface(at + 1)),
        ]
    for x in (35, 85, 135):
        scene.flow((x, levels[-1] - 6), (x, levels[-1] - 50))
    scene.callouts(236, levels[-1] / 2 - 10, [*items, ((172, levels[-1] - 36), scene.space(spec.outside))][::-1])
    scene.notes(190)
