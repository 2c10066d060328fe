"""A figure in the making: its labels, leaders and arrows, whatever its kind."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.bank.problem import Problem
from grader.bank.prose import Prose, Slot, parse_prose
from grader.bank.schema import FigureSpec, SectionSpec
from grader.bank.symbols import symbol
from grader.reports.drawing import FAINT, LINE_HEIGHT, Drawing, Label, Point, blank, join, letter, words
from grader.reports.maths import Layout
from grader.reports.notation import PLAIN
from grader.units.writing import with_unit

FILLS = {
    "solid": "#e9e4d8",
    "metal": "#c3ccd6",
    "masonry": "#e8bda4",
    "insulation": "#f7e7a6",
    "glass": "#cde9f2",
    "gap": "#ffffff",
}
_SURFACE = re.compile(r"(the )?(\w+ )?(surface|face|underside)s?", re.IGNORECASE)


@lru_cache(maxsize=4096)
def _prose(problem: Problem, text: str) -> Prose:
    return (Slot(text, True),) if text in problem.measures else parse_prose(text, [*problem.givens, *problem.materials])


class Plan(NamedTuple):
    """All that a drawing depends on but the numbers themselves, so that many students share one.

    `digits` is the room for each given's number, `shares` are the layers' relative thicknesses, and `splits` are
    the relative heights of each layer's sections.
    """

    problem: Problem
    materials: tuple[tuple[str, str], ...]
    digits: tuple[int, ...]
    shares: tuple[int, ...]
    splits: tuple[tuple[int, ...], ...]


def _names_surface(side: Sequence[str]) -> bool:
    return bool(side and _SURFACE.fullmatch(side[0].strip()))


class Scene(Drawing):
    def __init__(self, spec: FigureSpec, plan: Plan) -> None:
        super().__init__()
        self.spec, self.plan, self.problem = spec, plan, plan.problem

    def label(self, text: str, heading: bool = False) -> Label:
        problem, pieces = self.problem, []
        for span in _prose(problem, text):
            if isinstance(span, str):
                pieces.append(words(span, heading))
            elif not isinstance(span, Slot):
                pieces.append(words(Layout(PLAIN, lambda name, _: name).write(span.tree)))
            elif span.name in problem.materials:
                row = dict(self.plan.materials)[span.name]
                pieces.append(words(row if pieces else row[:1].upper() + row[1:], heading))
            else:
                pieces += [letter(symbol(problem, span.name)), words(" = ")] if span.named else []
                if span.name in problem.givens:
                    digits = self.plan.digits[problem.graph.index[span.name]]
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
        return [self.label(text) for text in self.spec.faces[at] if text] if self.spec.faces else []

    def space(self, side: Sequence[str]) -> list[Label]:
        """The labels of a side that lies off the body, as a fluid does."""
        return [] if _names_surface(side) else self.side(side)

    def surface(self, at: int) -> list[Label]:
        """The labels of a face, after those of a side whose heading names it, such as `Outer surface`."""
        side = {0: self.spec.inside, len(self.spec.layers): self.spec.outside}.get(at, [])
        return (self.side(side) if _names_surface(side) else []) + self.face(at)

    def thicknesses(self, total: float, least: float) -> list[float]:
        """Thicker layers are drawn thicker, but never so thin that they cannot be seen."""
        shares = self.plan.shares
        return [least + max(0.0, total - least * len(shares)) * share / sum(shares) for share in shares]

    def flow(self, inner: Point, outer: Point) -> None:
        if self.spec.flow:
            self.arrow(*((inner, outer) if self.spec.flow == "out" else (outer, inner)))

    def column(self, x: float, middle: float, blocks: Sequence[list[Label]]) -> list[Point]:
        """Blocks of labels, one under another. Returns the point where the leader of each bends."""
        bends = []
        y = middle - sum(len(labels) * LINE_HEIGHT + 8 for labels in blocks) / 2 + 14
        for labels in blocks:
            self.stack(x, y, labels)
            bends.append((x - 18, y))
            y += len(labels) * LINE_HEIGHT + 8
        return bends

    def leader(self, point: Point, bend: Point) -> None:
        self.line([point, bend, (bend[0] + 13, bend[1])], FAINT, 1)
        self.dot(point)

    def callouts(self, x: float, middle: float, items: Sequence[tuple[Point, list[Label]]]) -> None:
        """A column of label blocks, each with a leader to its point. Points run from top to bottom."""
        items = [(point, labels) for point, labels in items if labels]
        for (point, _), bend in zip(items, self.column(x, middle, [labels for _, labels in items]), strict=True):
            self.leader(point, bend)

    def listed(self, labels: Sequence[Label]) -> Label:
        return join(*[piece for label in labels for piece in (words(", \xa0"), label)][1:])

    def notes(self, middle: float) -> None:
        if self.spec.notes:
            self.text(middle, self.bottom + 12, self.listed([self.label(text) for text in self.spec.notes]), "middle")
