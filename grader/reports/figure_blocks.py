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


def box(scene: Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (130, 110), (48, 34), FILLS[layer.fill])
    scene.box(14, 14, 102, 82, "#fdf3ee")
    for start, end in (((14, 96), (56, 66)), ((56, 66), (56, 14)), ((56, 66), (116, 66))):
        scene.line([start, end], FAINT, 1)
    items: list[tuple[Point, list[Label]]] = [((150, -24), scene.side(spec.outside) + scene.face(1))]
    items += [((123, 46), scene.described(layer)), ((96, 82), scene.side(spec.inside) + scene.face(0))]
    scene.callouts(222, 40, items)
    scene.text(65, 126, words("Front cut away"), "middle")
    scene.notes(160)


def fin(scene: Scene) -> None:
    spec, layer = scene.spec, scene.spec.layers[0]
    _block(scene, (0, 0), (22, 130), (56, 40), FILLS["solid"])
    _block(scene, (22, 64), (128, 11), (56, 40), FILLS[layer.fill])
    items: list[tuple[Point, list[Label]]] = [((150, -6), scene.side(spec.outside))]
    items += [
        ((150, 46), scene.described(layer) + scene.face(1)),
        ((44, 98), scene.side(spec.inside) + scene.face(0)),
    ]
    scene.callouts(244, 44, items)
    scene.notes(160)
