"""Figures of concentric layers: a pipe and a sphere."""

import math
from itertools import accumulate

from grader.reports.drawing import FAINT, words
from grader.reports.figure_scene import FILLS, Scene


def rings(scene: Scene) -> None:
    spec = scene.spec
    radii = list(accumulate([44.0, *scene.thicknesses(min(22 * len(spec.layers), 50), 9)]))
    for layer, radius in reversed(list(zip(spec.layers, radii[1:], strict=True))):
        scene.oval((0, 0), radius, radius, FILLS[layer.fill])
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
    scene.notes(radii[-1])
