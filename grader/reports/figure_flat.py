"""Figures of plane layers: a wall and a plate."""

import math
from itertools import accumulate

from markupsafe import Markup

from grader.files.errors import shorten
from grader.reports.drawing import FAINT, LINE_HEIGHT, Label, join, words
from grader.reports.figure_scene import FILLS, Scene

_WALL_HEIGHT = 144


def wall(scene: Scene) -> None:
    spec, count = scene.spec, len(scene.spec.layers)
    edges = [0.0, *accumulate(scene.thicknesses(min(70 + 40 * (count - 1), 190) + 10 * (count > 1), 26))]
    legend: dict[str, tuple[str, Label]] = {}
    for layer, left, right in zip(spec.layers, edges, edges[1:], strict=False):
        height = _WALL_HEIGHT / len(layer.split or [layer])
        for at, section in enumerate(layer.split or [layer]):
            scene.box(left, at * height, right - left, height, FILLS[section.fill])
            name = scene.name(section)
            if name.width > height - 4 and "\0" not in name.svg:
                name = words(shorten(Markup(name.svg).striptags(), max(2, int(height / 11))), True)
            scene.text((left + right) / 2, (at + 0.5) * height, name, "middle", name.width > right - left - 6)
            if section.labels:
                values = scene.listed([scene.label(text) for text in section.labels])
                row = join(scene.name(section), words(" \xa0"), values)
                legend[row.svg] = FILLS[section.fill], row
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
    scene.notes(edges[-1] / 2)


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
    items = [((172.0, 30.0), scene.side(spec.inside)), ((180.0, 0.0), scene.face(0))]
    for at, layer in enumerate(spec.layers):
        scene.box(0, levels[at + 1], 190, levels[at] - levels[at + 1], FILLS[layer.fill])
        items += [
            ((180, (levels[at] + levels[at + 1]) / 2), scene.described(layer)),
            ((180, levels[at + 1]), scene.face(at + 1)),
        ]
    for x in (35, 85, 135):
        scene.flow((x, levels[-1] - 6), (x, levels[-1] - 50))
    scene.callouts(236, levels[-1] / 2 - 10, [*items, ((172, levels[-1] - 36), scene.side(spec.outside))][::-1])
    scene.notes(190)
