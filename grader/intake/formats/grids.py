"""Rows with merged cells, as HTML and LaTeX write them, laid out so that their columns line up."""

from typing import NamedTuple

from grader.intake.formats import markup_limits
from grader.intake.formats.document import Block, Cell, Table

# A merged cell costs a few bytes to write, so the empty places that it may leave are tied to the cells written.
_PLACES_PER_CELL = 40


class Merged(NamedTuple):
    cell: Cell
    columns: int = 1
    rows: int = 1


def grid(rows: list[list[Merged]]) -> list[Block]:
    """The table, or nothing if it is empty."""
    rows = [row for row in rows if row]
    widest = _PLACES_PER_CELL * sum(map(len, rows)) // max(len(rows), 1)
    covered_until: dict[int, int] = {}
    laid_out: list[list[Cell]] = []
    for number, row in enumerate(rows):
        places: list[Cell] = []
        for merged in row:
            while covered_until.get(len(places), 0) > number:
                places.append(())
            # Authors write a huge span for "the whole width".
            columns = min(merged.columns, _PLACES_PER_CELL)
            if merged.rows > 1:
                covered_until.update(dict.fromkeys(range(len(places), len(places) + columns), number + merged.rows))
            places += [merged.cell, *[()] * (columns - 1)]
        if len(places) > widest:
            raise markup_limits.too_intricate()
        laid_out.append(places)
    width = max(map(len, laid_out), default=0)
    filled = tuple((*places, *[()] * (width - len(places))) for places in laid_out if any(places))
    return [Table(filled)] if filled else []
