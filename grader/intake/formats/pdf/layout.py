"""From a page's words and drawing to its lines, tables and pictures, in reading order."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from grader.intake.formats.document import Block, Line, Picture, Role, Table
from grader.intake.formats.pdf.columns import Column, find_columns
from grader.intake.formats.pdf.drawing import Drawing
from grader.intake.formats.pdf.emphasis import emphasise
from grader.intake.formats.pdf.fractions import take_bars
from grader.intake.formats.pdf.geometry import Box, View, around
from grader.intake.formats.pdf.grids import Grid, Place, find_grids
from grader.intake.formats.pdf.phrases import Phrase, find_phrases
from grader.intake.formats.pdf.rows import Row, find_rows
from grader.intake.formats.pdf.signs import settle_signs, take_minus_signs
from grader.intake.formats.pdf.spelling import spell
from grader.intake.formats.pdf.tables import Cells, aligned_cells, ruled_cells
from grader.intake.formats.pdf.words import BY_LEFT, Word, usual_size

# In ems. Double spacing is 2.3.
_PARAGRAPH_PITCH = 2.5
_PROMPT = re.compile(r"(In ?)?\[[\d *]*\] ?:")


class Sized(NamedTuple):
    """A block, with the size of its type if it is a line."""

    block: Block
    size: float = 0
    is_note: bool = False


@dataclass(frozen=True)
class Page:
    """`shown_turn` is the way up that a viewer shows it."""

    number: int
    view: View
    shown_turn: int

    def lay_out(self, words: list[Word], drawing: Drawing) -> list[Sized]:
        size = usual_size(words)
        shelf = settle_signs(words, drawing, size)
        grids = find_grids(drawing, shelf)
        drawing.levels = take_minus_signs(take_bars(drawing.levels, shelf, size), shelf)
        emphasise(shelf, drawing, size)

        # A table or a picture goes through the columns as a phrase that stands in for it.
        stand_ins: dict[Phrase, Block] = {_stand_in(box, [], size): Picture(self.number) for box in drawing.pictures}
        words = shelf.words
        for grid in grids:
            inside, words = _part(words, grid)
            if inside:
                first = min((word for cell in inside.values() for word in cell), key=lambda word: word.order)
                stand_ins[_stand_in(grid.box, [first], size)] = self._table(ruled_cells(grid, inside))
        phrases = [*find_phrases(words), *stand_ins]
        if not phrases:
            return []
        text = around(phrases)
        # Where no line is long, the right margin is taken to be about as wide as the left.
        right = max(text.right, self.view.page.right - text.left - 2 * size)
        columns = find_columns(Column(phrases, right), right - text.left)
        return [block for column in columns for block in self._column(column, stand_ins)]

    def _column(self, column: Column, stand_ins: dict[Phrase, Block]) -> list[Sized]:
        placed = [(phrase.base, Sized(stand_ins[phrase])) for phrase in column.phrases if phrase in stand_ins]
        rows = find_rows([phrase for phrase in column.phrases if phrase not in stand_ins])
        left = min(phrase.left for phrase in column.phrases)
        at, in_code = 0, False
        while at < len(rows):
            row = rows[at]
            if not in_code and (table := aligned_cells(rows, at)):
                cells, at = table
                placed.append((row.base, Sized(self._table(cells))))
                continue
            at += 1
            line = self._line(row, _wraps(row, rows[at] if at < len(rows) else None, left, column.right))
            # A notebook shades its code, which starts at a prompt, and leaves the output plain.
            in_code = row.cells[-1].words[-1].shaded and (in_code or bool(_PROMPT.match(line.text)))
            placed.append((row.base, Sized(line._replace(role=Role.CODE) if in_code else line, row.size)))
        return [block for _, block in sorted(placed, key=lambda pair: pair[0])]

    def _table(self, cells: Cells) -> Table:
        return Table(tuple(tuple(self._cell(cell) for cell in row) for row in cells))

    def _cell(self, rows: list[Row]) -> tuple[Line, ...]:
        if len(rows) < 2:
            return tuple(self._line(row, False) for row in rows)
        box = around(row.box for row in rows)
        wraps = [_wraps(row, following, box.left, box.right) for row, following in pairwise(rows)]
        return tuple(map(self._line, rows, [*wraps, False]))

    def _line(self, row: Row, wraps: bool) -> Line:
        box = self.view.shares(row.box, self.shown_turn)
        return Line(spell(row.words, row.size), page=self.number, box=box, wraps=wraps)


def _stand_in(box: Box, words: list[Word], size: float) -> Phrase:
    return Phrase(words, *box, min(box.top + size, box.bottom), size, words[0].order if words else 0)


def _part(words: list[Word], grid: Grid) -> tuple[dict[Place, list[Word]], list[Word]]:
    """The words in each cell of a grid, and those outside it."""
    inside: dict[Place, list[Word]] = {}
    outside = []
    top, bottom = grid.ys[0], grid.ys[-1]
    for word in words:
        if word.bottom > top and word.top < bottom and (place := grid.place_of(word)):
            inside.setdefault(place, []).append(word)
        else:
            outside.append(word)
    return inside, outside


def _wraps(row: Row, following: Row | None, left: float, right: float) -> bool:
    """Whether the next line's first word would not have fitted on this one."""
    last = row.cells[-1]
    if last.right - last.left < 0.4 * (right - left):
        return False
    if following is None:
        return right - last.right < 3 * row.size
    # The edge is only known to an em or two, and the first word may have a script or a bracket tied to it.
    first = min(following.cells[0].words, key=BY_LEFT)
    needed = first.right - first.left + 2 * row.size
    return following.base - row.base < _PARAGRAPH_PITCH * row.size and right - last.right < needed
