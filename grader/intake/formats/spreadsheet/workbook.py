"""A spreadsheet's cells, whatever its format, and the Document that shows them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Block, Cell, Document, Line, Role, Span, Style, Table
from grader.intake.formats.notation import BREAK, rows
from grader.intake.formats.office.flow import MOST_CELLS
from grader.intake.formats.office.looks import Changes, Look, seen

UNREADABLE = "is not a workbook that can be opened. Save it again as xlsx or CSV."
TOO_BIG = (
    f"is over the limit of {limits.TABLE_ROWS} rows, {limits.TABLE_COLUMNS} columns or "
    f"{limits.TABLE_CELLS} cells. Remove what is not needed."
)
NAME_LENGTH = 100
_TOO_MUCH_TO_SHOW = (
    f"is over the limit of {MOST_CELLS} cells or {limits.DOCUMENT_XML_BYTES // limits.MB} MB of text. "
    "Remove what is not needed."
)
_FORMAT_LENGTH = 255
_LITERAL = r'"[^"]*"|\\.'

Runs = tuple[tuple[str, Changes], ...]


class Content(NamedTuple):
    """`runs` are the pieces of a text that has more than one look, each with how it differs from its cell."""

    text: str
    runs: Runs = ()


class Entry(NamedTuple):
    """One cell. Rows and columns count from 0."""

    row: int
    column: int
    content: Content
    look: Look


@dataclass
class Sheet:
    """`entries` come row by row, and only once. The other fields are complete when the entries are used up.

    `merged` has the rows and columns of each merged area. `drawn` gives the text boxes and pictures over the cells.
    """

    name: str
    entries: Iterable[Entry] = ()
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)
    drawn: Callable[[], Iterable[Block]] = tuple


def rich(runs: Iterable[tuple[str, Changes]]) -> Content:
    """A cell's content. Its plain text has powers spelled out, and nothing that is struck out."""
    runs = tuple(runs)
    if not any(changes for _, changes in runs):
        return Content("".join(text for text, _ in runs).strip())
    spans = (
        Span(text, changes.get("shift", Style.PLAIN) & Style.RAISED)
        for text, changes in runs
        if not changes.get("struck")
    )
    return Content(Line(tuple(spans)).text.strip(), runs)


def number_text(value: float, number_format: str) -> str:
    """A number as its author sees it, but with no digits dropped.

    >>> number_text(0.8412, "0.0%"), number_text(4800, '0 "W"'), number_text(7, "000")
    ('84.12 %', '4800 W', '007')
    """
    digits, before, unit, scale = _parts(number_format[:_FORMAT_LENGTH])
    if digits and value % 1 == 0:
        return f"{int(value):0{digits}d}"
    number = f"{value * scale:.15g}"
    # A fourth decimal keeps 1.286 from being read as 1286 in a course that writes decimal commas.
    if re.fullmatch(r"-?[1-9][0-9]{0,2}[.][0-9]{3}", number):
        number += "0"
    return f"{before} {number} {unit}".strip()


@lru_cache(maxsize=256)
def _parts(number_format: str) -> tuple[int, str, str, int]:
    """A format's count of padded digits, its `Q =` before the number, its unit, and the factor that it shows."""
    if re.fullmatch("0+", number_format):
        return len(number_format), "", "", 1
    positive = number_format.split(";")[0]
    words = [
        re.sub(r'"([^"]*)"|\\(.)', r"\1\2", group).strip()
        for group in re.findall(f"(?:{_LITERAL})+", positive)
        # Brackets and dashes are escaped too, and are no unit.
        if '"' in group or re.search(r"[^\W\d_]|[°%]", group)
    ]
    before = words.pop(0) if words and words[0].endswith(("=", ":")) else ""
    unit = " ".join(words).strip()
    if "%" in re.sub(_LITERAL, "", positive):
        return 0, before, f"% {unit}".strip(), 100
    return 0, before, unit, 1


def document(sheets: Iterable[Sheet]) -> Document:
    """Each sheet's name, its cells as one table, and what is drawn over them."""
    allowance = _Allowance()
    blocks: list[Block] = []
    for sheet in sheets:
        cells = _shown_cells(sheet, allowance)
        blocks.append(Line((Span(sheet.name),), Role.HEADING, place=sheet.name))
        if table := _table(cells, sheet, allowance):
            blocks.append(table)
        blocks += [block._replace(place=sheet.name) if isinstance(block, Line) else block for block in sheet.drawn()]
    return Document(tuple(blocks))


class _Allowance:
    """What is left of the limits. A few bytes can repeat a long text over a million cells."""

    def __init__(self) -> None:
        self._cells = MOST_CELLS
        self._places = limits.TABLE_CELLS
        self._characters = limits.DOCUMENT_XML_BYTES

    def take(self, cells: int = 0, places: int = 0, characters: int = 0) -> None:
        self._cells -= cells
        self._places -= places
        self._characters -= characters
        if self._places < 0:
            raise InputError(TOO_BIG)
        if self._cells < 0 or self._characters < 0:
            raise InputError(_TOO_MUCH_TO_SHOW)


def _shown_cells(sheet: Sheet, allowance: _Allowance) -> dict[tuple[int, int], Cell]:
    entries = {}
    for entry in sheet.entries:
        if entry.content.text or entry.content.runs:
            runs = entry.content.runs or ((entry.content.text, {}),)
            for text, _ in runs:
                allowance.take(cells=1 + text.count("\n"), characters=len(text))
            entries[entry.row, entry.column] = (runs, entry.look)
    for place in _covered(sheet.merged, sorted({row for row, _ in entries}), allowance):
        entries.pop(place, None)
    cells = {}
    for (row, column), (runs, look) in entries.items():
        name = f"{sheet.name}!{_letters(column)}{row + 1}"
        cells[row, column] = tuple(Line(tuple(spans), place=name) for spans in rows(_spans(runs, look)))
    return {place: cell for place, cell in cells.items() if cell}


def _covered(merged: list[tuple[range, range]], used: list[int], allowance: _Allowance) -> Iterator[tuple[int, int]]:
    """The places in the used rows that a merged cell hides. LibreOffice keeps what they held."""
    for area_rows, columns in merged:
        inside = used[bisect_left(used, area_rows.start) : bisect_left(used, area_rows.stop)]
        allowance.take(places=len(inside) * max(1, len(columns)))
        first = (area_rows.start, columns.start)
        yield from ((row, column) for row in inside for column in columns if (row, column) != first)


def _spans(runs: Runs, look: Look) -> Iterator[Span]:
    for text, changes in runs:
        for at, piece in enumerate(text.split("\n")):
            if at:
                yield BREAK
            yield seen(piece, look.changed(changes))


def _table(cells: dict[tuple[int, int], Cell], sheet: Sheet, allowance: _Allowance) -> Table | None:
    row_at, column_at = _positions(sheet.hidden_rows), _positions(sheet.hidden_columns)
    grid: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in cells.items():
        if (down := row_at(row)) is not None and (across := column_at(column)) is not None:
            grid.setdefault(down, {})[across] = cell
    if not grid:
        return None
    columns = range(min(map(min, grid.values())), max(map(max, grid.values())) + 1)
    allowance.take(places=len(grid) * len(columns))
    blank: tuple[Cell, ...] = ((),) * len(columns)
    table: list[tuple[Cell, ...]] = []
    for down in sorted(grid):
        if table and down - 1 not in grid:
            table.append(blank)
        table.append(tuple(grid[down].get(across, ()) for across in columns))
    return Table(tuple(table))


def _positions(hidden: list[range]) -> Callable[[int], int | None]:
    """Where a row or column stands among those that show, or None if it is hidden."""
    hidden = sorted(hidden, key=lambda run: run.start)
    starts, totals = [run.start for run in hidden], [0, *accumulate(map(len, hidden))]

    def position(index: int) -> int | None:
        before = bisect_right(starts, index)
        return None if before and index in hidden[before - 1] else index - totals[before]

    return position


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
