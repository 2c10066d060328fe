"""Figures of concentric layers: a pipe and a sphere."""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from grader.reports.drawing import FAINT, INK, Label, words
from grader.reports.figure_scene import FILLS, Scene

_CORE = 44.0
_ROOM_FOR_PROBE = 10


class _Stop(NamedTuple):
    """Labels, and how far from the centre the thing they describe lies."""

    radius: float
    labels: list[Label]
    is_probe: bool = False


def rings(scene: Scene) -> None:
    spec, radii = scene.spec, _radii(scene)
    for layer, radius in reversed(list(zip(spec.layers, radii[1:], strict=True))):
        scene.oval((0, 0), radius, radius, FILLS[layer.fill])
    if not spec.solid:
        scene.oval((0, 0), radii[0], radii[0], "#f1f7fb")
    if spec.kind == "sphere" and not spec.solid:
        # The far wall of the cavity. The cut face of a ball is flat, and hides what is behind it.
        scene.oval((0, 0), radii[0], 13, "none", FAINT, dashed=True)
        scene.oval((0, 0), 13, radii[0], "none", FAINT, dashed=True)
    else:
        scene.line([(-8, 0), (8, 0)], FAINT, 1)
        scene.line([(0, -8), (0, 8)], FAINT, 1)
    scene.flow((-19, 19), (-0.71 * radii[-1] - 20, 0.71 * radii[-1] + 20))
    _point_at(scene, _stops(scene, radii), radii[-1] + 56)
    scene.text(0, radii[-1] + 34, words("Section of a sphere" if spec.kind == "sphere" else "Cross-section"), "middle")
    scene.notes(radii[-1])


def _radii(scene: Scene) -> list[float]:
    """The radius of each face, from the inside out. The first of a solid body is its centre."""
    layers = scene.spec.layers
    widths = scene.thicknesses(min(22 * len(layers), 50), 9)
    widths = [width + _ROOM_FOR_PROBE * len(layer.probes) for layer, width in zip(layers, widths, strict=True)]
    radii = list(accumulate([_CORE, *widths]))
    return [0.0, *radii[1:]] if scene.spec.solid else radii


def _stops(scene: Scene, radii: list[float]) -> list[_Stop]:
    """All that has a label, from the outside in."""
    spec = scene.spec
    stops = [_Stop(28, scene.space(spec.inside)), _Stop(radii[0], scene.surface(0))]
    for at, (layer, (inner, outer)) in enumerate(zip(spec.layers, pairwise(radii), strict=True)):
        pitch = (outer - inner) / (len(layer.probes) + 1)
        stops.append(_Stop(inner + pitch / 2, scene.described(layer)))
        stops += [_Stop(inner + pitch * n, [scene.label(text)], True) for n, text in enumerate(layer.probes, 1) if text]
        stops.append(_Stop(outer, scene.surface(at + 1)))
    stops.append(_Stop(radii[-1] + 20, scene.space(spec.outside)))
    return [stop for stop in reversed(stops) if stop.labels]


def _point_at(scene: Scene, stops: list[_Stop], x: float) -> None:
    """Each leader runs along a radius, so that none crosses another or passes over another's dot."""
    for stop in stops:
        if stop.is_probe:
            scene.oval((0, 0), stop.radius, stop.radius, "none", FAINT, dashed=True)
    for stop, bend in zip(stops, scene.column(x, 0, [stop.labels for stop in stops]), strict=True):
        scale = stop.radius / math.hypot(*bend)
        point = bend[0] * scale, bend[1] * scale
        if stop.is_probe:
            scene.oval(point, 4.6, 4.6, "#ffffff", INK)
        scene.leader(point, bend)
