"""A figure in the making: its labels, leaders and arrows, whatever its kind."""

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


@lru_cache(maxsize=4096)
def _prose(problem: Problem, text: str) -> Prose:
    return (Slot(text, True),) if text in problem.measures else parse_prose(text, [*problem.givens, *problem.materials])


class Plan(NamedTuple):
    """All that a drawing depends on but the numbers themselves, so that many students share one.

    `digits` is the room for each given's number, and `shares` are the layers' relative thicknesses.
    """

    problem: Problem
    materials: tuple[tuple[str, str], ...]
    digits: tuple[int, ...]
    shares: tuple[int, ...]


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
        return [self.label(self.spec.faces[at])] if self.spec.faces and self.spec.faces[at] else []

    def thicknesses(self, total: float, least: float) -> list[float]:
        """Thicker layers are drawn thicker, but never so thin that they cannot be seen."""
        shares = self.plan.shares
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

    def notes(self, middle: float) -> None:
        if self.spec.notes:
            self.text(middle, self.bottom + 12, self.listed([self.label(text) for text in self.spec.notes]), "middle")
