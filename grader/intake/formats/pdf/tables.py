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
# A table with more rules than under its head and over its total has one between all its rows.
_FEW_RULED_ROWS = 3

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
    if len(rows[start].cells) < 2:
        return None
    extents = [(cell.left, cell.right) for cell in rows[start].cells]
    stop = start + 1
    for at in range(start + 1, len(rows)):
        row = rows[at]
        wider = _widened(extents, row)
        if wider is None or row.base - rows[at - 1].base > _ROW_PITCH * row.size:
            break
        if len(row.cells) == 1 and _is_bold(row) and not _is_bold(rows[at - 1]):
            break
        extents = wider
        # A lone cell in the first column is only part of the table if the table goes on after it.
        if len(row.cells) > 1 or (at == stop and row.cells[0].left > extents[0][1] and _is_close(rows[at - 1], row)):
            stop = at + 1
    body = rows[start:stop]
    return (_sorted_into(extents, body), stop) if _is_table(body) else None


def _widened(extents: list[Extent], row: Row) -> list[Extent] | None:
    """The columns with a row's cells added, or None if the cells do not keep to them."""
    wider, used = list(extents), set()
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


def _is_table(rows: list[Row]) -> bool:
    """A list lines up too, and so do equations."""
    texts = [[text_of(cell) for cell in row.cells] for row in rows if len(row.cells) > 1]
    if len(texts) < 2:
        return False
    is_list = all(len(row) == 2 and _LIST_MARKER.fullmatch(row[0]) for row in texts)
    is_numbered = all(_EQUATION_NUMBER.fullmatch(row[-1]) for row in texts)
    are_equations = all(any(_RELATION.search(text) for text in row) for row in texts)
    return not (is_list or is_numbered or are_equations)


def _sorted_into(extents: list[Extent], rows: list[Row]) -> Cells:
    table: Cells = []
    for at, row in enumerate(rows):
        if not (at and _carries_on(rows[at - 1], row, extents)):
            table.append([[] for _ in extents])
        for cell in row.cells:
            table[-1][_column_of(cell, extents)].append(Row([cell], row.base, row.size))
    return table


def _column_of(cell: Phrase, extents: list[Extent]) -> int:
    return max(at for at, (left, _) in enumerate(extents) if left <= cell.left)


def _carries_on(before: Row, row: Row, extents: list[Extent]) -> bool:
    """Whether a line holds only the rest of cells that wrapped."""
    if not _is_close(before, row):
        return False
    has_label = _column_of(row.cells[0], extents) == 0
    if has_label and len(row.cells) == len(extents):
        return False
    is_prose = all(_CARRIES_ON.match(text_of(cell)) for cell in row.cells)
    return is_prose or (not has_label and not any(re.search(r"\d", text_of(cell)) for cell in row.cells))


def _is_close(before: Row, row: Row) -> bool:
    return row.base - before.base < _LINE_PITCH * row.size


def _is_bold(row: Row) -> bool:
    return all(word.style & BOLD for word in row.words)
