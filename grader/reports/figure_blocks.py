"""Figures seen at an angle: a box and a fin."""

from grader.reports.drawing import FAINT, Label, Point, words
from grader.reports.figure_scene import FILLS, Scene


def _block(scene: Scene, corner: Point, size: Point, depth: Point, fill: str) -> None:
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


def _beside(scene: Scene, side: list[str], at: int, on: Point, off: Point) -> list[tuple[Point, list[Label]]]:
    """A side of a box stands for its surface, unless that face has labels of its own."""
    return [(off, scene.space(side)), (on, scene.surface(at))] if scene.face(at) else [(on, scene.side(side))]


def box(scene: Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (130, 110), (48, 34), FILLS[layer.fill])
    scene.box(14, 14, 102, 82, "#fdf3ee")
    for start, end in (((14, 96), (56, 66)), ((56, 66), (56, 14)), ((56, 66), (116, 66))):
        scene.line([start, end], FAINT, 1)
    scene.flow((30, 46), (-26, 46))
    outer, inner = (
        _beside(scene, spec.outside, 1, (150, -24), (186, -52)),
        _beside(scene, spec.inside, 0, (96, 88), (84, 58)),
    )
    scene.callouts(222, 40, [*outer, ((123, 30), scene.described(layer)), *inner])
    scene.text(65, 126, words("Front cut away"), "middle")
    scene.notes(160)


def fin(scene: Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (22, 130), (56, 40), FILLS["solid"])
    _block(scene, (22, 64), (128, 11), (56, 40), FILLS[layer.fill])
    scene.flow((72, 44), (128, 44))
    items: list[tuple[Point, list[Label]]] = [
        ((150, -6), scene.side(spec.outside)),
        ((160, 32), scene.described(layer)),
        ((164, 59.5), scene.face(1)),
        ((22, 75), scene.side(spec.inside) + scene.face(0)),
    ]
    scene.callouts(244, 44, items)
    scene.notes(160)
