"""An RTF table, which is only a run of rows, each with its own cell edges."""

from bisect import bisect_right
from typing import NamedTuple

from grader.intake.formats.document import Block
from grader.intake.formats.office.flow import Flow, Story

# Rows of one table differ by a rounding error in where they put an edge. In twentieths of a point.
_SAME_EDGE = 30


class _Shape(NamedTuple):
    """A cell as its row defines it. One that `is_covered` is merged into the one above or before it."""

    right: int = 0
    fill: int | None = None
    is_covered: bool = False


class Rows:
    """Gathers the cells that are read into a flow, and gives them back to it as a table."""

    def __init__(self, flow: Flow, colours: dict[int, int | None]) -> None:
        self._flow = flow
        self._colours = colours
        self._shapes: list[_Shape] = []
        self._next_shape = _Shape()
        self._held: Story | None = None
        self._cells: list[list[Block]] = []
        self._rows: list[list[tuple[_Shape, list[Block]]]] = []

    @property
    def fill(self) -> int | None:
        """That of the open cell."""
        at = len(self._cells)
        return self._shapes[at].fill if self._held and at < len(self._shapes) else None

    def define(self, word: str, number: int) -> None:
        match word:
            case "trowd":
                self._shapes, self._next_shape = [], _Shape()
            case "clcbpat":
                self._next_shape = self._next_shape._replace(fill=self._colours.get(number))
            case "clmrg" | "clvmrg":
                self._next_shape = self._next_shape._replace(is_covered=True)
            case "cellx":
                self._shapes.append(self._next_shape._replace(right=number))
                self._next_shape = _Shape()

    def prepare(self, in_table: bool) -> None:
        """Before anything is written: open a cell, or end the table, as its paragraph says."""
        if self._held is None and in_table:
            self._held = self._flow.suspend()
        elif self._held is None and self._rows and not self._cells:
            self.finish()

    def end_cell(self) -> None:
        self._flow.count_cells(1)
        self._cells.append(self._flow.resume(self._held or self._flow.suspend()))
        self._held = None

    def end_row(self) -> None:
        if self._held:
            blocks, self._held = self._flow.resume(self._held), None
            self._cells += [blocks] if blocks else []
        shapes = self._shapes[: len(self._cells)]
        shapes += [_Shape()] * (len(self._cells) - len(shapes))
        if self._cells:
            self._rows.append(list(zip(shapes, self._cells, strict=True)))
        self._cells = []

    def finish(self) -> None:
        self.end_row()
        edges: list[int] = []
        for right in sorted({shape.right for row in self._rows for shape, _ in row if shape.right}):
            if not edges or right - edges[-1] > _SAME_EDGE:
                edges.append(right)
        if self._rows:
            self._flow.table([self._lined_up(row, edges) for row in self._rows])
        self._rows = []

    def _lined_up(self, row: list[tuple[_Shape, list[Block]]], edges: list[int]) -> list[list[Block]]:
        cells: list[list[Block]] = []
        for shape, blocks in row:
            cells.append([] if shape.is_covered else blocks)
            spanned = max(0, bisect_right(edges, shape.right) - len(cells))
            self._flow.count_cells(spanned)
            cells += [[]] * spanned
        return cells
