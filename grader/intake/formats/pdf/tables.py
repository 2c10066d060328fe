"""Sorting text into a table's cells, by its rules or by how it lines up."""

import re
from itertools import pairwise
from typing import TypeAlias

from grader.intake.formats.pdf.grids import Grid, Place
from grader.intake.formats.pdf.phrases import Phrase, find_phrases
from grader.intake.formats.pdf.rows import Row, find_rows, text_of
from grader.intake.formats.pdf.words import BOLD, Word

Cells: TypeAlias = list[list[list[Row]]]
Extent: TypeAlias = tuple[float, float]

# In ems, from one baseline to the next.
_ROW_PITCH = 3.0
_LINE_PITCH = 1.5
# In ems.
_NOTE_INDENT = 2
# A table with more rules than under its head and over its total has one between all its rows.
_FEW_RULED_ROWS = 3
# In lines.
_TALLEST_CELL = 4

_LIST_MARKER = re.compile(r"[^\w(]|o|\(?([a-zA-Z]|[ivx]+|\d{1,2})[.)]|(In|Out)?\[\d*\]:")
_EQUATION_NUMBER = re.compile(r"\(\d+(\.\d+)?[a-z]?\)")
_RELATION = re.compile(r"[=≈]")
_CARRIES_ON = re.compile(r"[a-z]{2}|[(\[]\D{2,}[)\]]$")


def ruled_cells(grid: Grid, words: dict[Place, list[Word]]) -> Cells:
    rows = sorted({row for row, _ in words})
    columns = sorted({column for _, column in grid.first.values()})
    cells = [[find_rows(find_phrases(words.get((row, column), []))) for column in columns] for row in rows]
    return cells if len(rows) > _FEW_RULED_ROWS else [part for row in cells for part in _unruled_rows(row)]


def _unruled_rows(cells: list[list[Row]]) -> Cells:
    """Several rows may share the space between two rules. Then each has its label, and some column has numbers."""
    labels, *others = cells

    def level(lines: list[Row], label: Row) -> list[Row]:
        return [line for line in lines if abs(line.base - label.base) < 1]

    rows = [[level(lines, label) for lines in cells] for label in labels]
    all_placed = sum(len(cell) for row in rows for cell in row) == sum(map(len, cells))
    numbers = any(
        len(lines) > 1 and all(re.search(r"\d", text_of(line.cells[0])) for line in lines) for lines in others
    )
    return rows if all_placed and numbers else [cells]


def aligned_cells(rows: list[Row], start: int) -> tuple[Cells, int] | None:
    """The table with no upright rules that begins at a row, if any, and the row after its last."""
    anchor = _anchor(rows, start)
    if anchor is None:
        return None
    extents = columns = [(cell.left, cell.right) for cell in anchor.cells]
    stop = start
    for at in range(start, len(rows)):
        row = rows[at]
        wider = _widened(extents, row)
        if wider is None or (at > start and row.base - rows[at - 1].base > _ROW_PITCH * row.size):
            break
        alone, in_first = len(row.cells) == 1, row.cells[0].left < extents[0][1]
        if alone and in_first and at > start and not _may_stand_alone(rows[start : at + 1]):
            break
        extents = wider
        # A lone cell is part of the table if it is the rest of one that wrapped, or the table goes on after it.
        if not alone or (at == stop > start and _is_rest_of_cell(row, rows[start:at])):
            stop, columns = at + 1, extents
    body = rows[start:stop]
    if not _is_table(body):
        return None
    return _as_drawn(columns, body) or _as_printed(columns, body), stop


def _anchor(rows: list[Row], start: int) -> Row | None:
    """The first line with several cells. A cell that is centred in its row may begin above it."""
    for at in range(start, min(start + _TALLEST_CELL, len(rows))):
        row = rows[at]
        if len(row.cells) > 1:
            label = row.cells[0]
            above = [lone.cells[0] for lone in rows[start:at]]
            return row if all(cell.order > label.order and cell.left > label.right for cell in above) else None
    return None


def _is_rest_of_cell(row: Row, above: list[Row]) -> bool:
    (cell,) = row.cells
    others = [other for line in above[-_TALLEST_CELL:] for other in line.cells]
    is_inside = cell.left > min(other.right for other in others) or any(other.order > cell.order for other in others)
    return is_inside and _is_close(above[-1], row)


def _widened(extents: list[Extent], row: Row) -> list[Extent] | None:
    """The columns with a row's cells added, or None if the cells do not keep to them."""
    wider = list(extents)
    used: set[int] = set()
    for cell in row.cells:
        met = [at for at, (left, right) in enumerate(extents) if cell.left < right and left < cell.right]
        if len(met) > 1 or used.intersection(met):
            return None
        if met:
            used.add(met[0])
            wider[met[0]] = (min(extents[met[0]][0], cell.left), max(extents[met[0]][1], cell.right))
        else:
            wider.append((cell.left, cell.right))
    if len(used) < min(2, len(row.cells)):
        return None
    wider.sort()
    apart = all(after[0] - before[1] > 0.5 * row.size for before, after in pairwise(wider))
    return wider if apart else None


def _may_stand_alone(rows: list[Row]) -> bool:
    """Whether the last row, of one cell, keeps the table's step and is no heading."""
    *_, before, row = rows
    in_step = len(rows) > 2 and abs(row.base - 2 * before.base + rows[-3].base) < 1
    return (in_step or _is_close(before, row)) and (_is_bold(before) or not _is_bold(row))


def _is_table(rows: list[Row]) -> bool:
    """A list lines up too, and so do equations and footnotes."""
    texts = [[text_of(cell) for cell in row.cells] for row in rows if len(row.cells) > 1]
    if len(texts) < 2:
        return False
    is_list = all(len(row) == 2 and _LIST_MARKER.fullmatch(row[0]) for row in texts)
    is_numbered = all(_EQUATION_NUMBER.fullmatch(row[-1]) for row in texts)
    are_equations = all(any(_RELATION.search(text) for text in row) for row in texts)
    return not (is_list or is_numbered or are_equations or all(_is_note(row) for row in rows if len(row.cells) > 1))


def _is_note(row: Row) -> bool:
    """Whether a row is a bare number with a sentence hanging just after it."""
    mark, text, *others = row.cells
    is_near = text.left - mark.left < _NOTE_INDENT * row.size
    return is_near and not others and text_of(mark).isdigit() and text_of(text)[:1].isalpha()


def _as_drawn(extents: list[Extent], rows: list[Row]) -> Cells | None:
    """Most programs draw a table cell by cell, which shows which lines wrapped. None if this one was not."""
    table: Cells = []
    last_column, last_line = len(extents), rows[0]
    lines = [Row([cell], row.base, row.size) for row in rows for cell in row.cells]
    for line in sorted(lines, key=lambda line: line.cells[0].order):
        column = _column_of(line.cells[0], extents)
        wrapped = _is_close(last_line, line) and (column > 0 or _CARRIES_ON.match(text_of(line.cells[0])))
        if column < last_column or (column == last_column and not wrapped):
            table.append([[] for _ in extents])
        table[-1][column].append(line)
        last_column, last_line = column, line
    bases = [[line.base for cell in cells for line in cell] for cells in table]
    return table if len(table) > 1 and all(max(upper) < min(lower) for upper, lower in pairwise(bases)) else None


def _as_printed(extents: list[Extent], rows: list[Row]) -> Cells:
    table: Cells = [[[] for _ in extents] for _ in rows]
    for cells, row in zip(table, rows, strict=True):
        for cell in row.cells:
            cells[_column_of(cell, extents)].append(Row([cell], row.base, row.size))
    return table


def _column_of(cell: Phrase, extents: list[Extent]) -> int:
    return max(at for at, (left, _) in enumerate(extents) if left <= cell.left)


def _is_close(before: Row, row: Row) -> bool:
    return row.base - before.base < _LINE_PITCH * row.size


def _is_bold(row: Row) -> bool:
    return all(word.style & BOLD for word in row.words)
