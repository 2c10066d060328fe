"""CSV, TSV and xlsx as rows of text."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from grader.files import limits
from grader.files.errors import InputError
from grader.files.spreadsheet import unguard
from grader.files.text import decode
from grader.intake.archives import open_small_zip
from grader.intake.labels import fold

_HEADER_SEARCH = 30


class Row(NamedTuple):
    """`number` is the row's number in a spreadsheet."""

    number: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(NamedTuple):
    """A header and the rows under it. `guess` names the code page, if that had to be guessed."""

    header: list[str]
    rows: list[Row]
    guess: str | None = None

    def column(self, *names: str) -> int | None:
        """The place of the first of these headings that the table has. Names are as `heading` gives them."""
        headings = [heading(cell) for cell in self.header]
        return next((headings.index(name) for name in names if name in headings), None)


def heading(text: str) -> str:
    """A heading without its letter case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", fold(text).casefold())


def read_sheets(data: bytes, place: object = "", code_page: str | None = None) -> tuple[list[list[Row]], str | None]:
    """The non-empty rows of each sheet, and the code page if it was guessed."""
    if data.startswith(b"PK"):
        return _read_workbook(data, place), None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is in an old or password-protected Office format. Save it as xlsx, docx or CSV.", place)
    text, guess = decode(data, place, code_page)
    return [_read_delimited(text, place)], guess


def find_table(
    sheets: list[list[Row]], is_header: Callable[[list[str]], bool], guess: str | None = None
) -> Table | None:
    """The first table in any sheet, skipping whatever stands above its header."""
    for rows in sheets:
        found = [at for at, row in enumerate(rows[:_HEADER_SEARCH]) if is_header(row.cells)]
        if found:
            # A one-word title such as `Students` can look like a header itself.
            at = next((at for at in found if sum(map(bool, rows[at].cells)) > 1), found[0])
            header = rows[at].cells
            return Table(header, [row for row in rows[at + 1 :] if row.cells != header], guess)
    return None


def _rows(numbered: Iterable[tuple[int, list[str]]], place: object) -> list[Row]:
    rows, cells = [], 0
    for number, row in numbered:
        cells += len(row)
        if number > limits.TABLE_ROWS or len(row) > limits.TABLE_COLUMNS or cells > limits.TABLE_CELLS:
            raise InputError(
                f"is over the limit of {limits.TABLE_ROWS} rows, {limits.TABLE_COLUMNS} columns or "
                f"{limits.TABLE_CELLS} cells. Remove what is not needed.",
                place,
            )
        row = [unguard(cell.strip()) for cell in row]
        if any(row):
            rows.append(Row(number, row))
    return rows


def _read_delimited(text: str, place: object) -> list[Row]:
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = max("\t;,|", key=lambda mark: _regularity(text[:20_000], mark))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        rows = _rows(enumerate(reader, 1), place)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be read as CSV ({error}). Check its quotes.", place) from None
    if text.count('"') % 2 and rows and "\n" in rows[-1].cells[-1]:
        raise InputError(f"row {rows[-1].number} opens a quote that never closes. Close or remove it.", place)
    return rows


def _regularity(sample: str, delimiter: str) -> int:
    """How many of the first rows this delimiter cuts into the same number of cells, if more than one."""
    try:
        widths = [len(row) for row in csv.reader(sample.split("\n")[:50], delimiter=delimiter)]
    except csv.Error:
        return 0
    return max(Counter(width for width in widths if width > 1).values(), default=0)


def _read_workbook(data: bytes, place: object) -> list[list[Row]]:
    from openpyxl import load_workbook

    open_small_zip(data, place)
    try:
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            )
            return [
                _rows(_sheet_rows(sheet, twin), place)
                for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True)
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip, XML and style parsers raise
        raise InputError("is not a workbook that can be opened. Save it again as xlsx or CSV.", place) from None


def _sheet_rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    values.reset_dimensions()
    formulas.reset_dimensions()
    for number, (row, typed) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        # A formula that was never calculated has no value, and must not pass for a blank.
        yield (
            number,
            [_cell_text(cell if cell.value is not None else twin) for cell, twin in zip(row, typed, strict=True)],
        )


def _cell_text(cell: Any) -> str:
    """A cell as its author sees it, but with no digits dropped."""
    value = cell.value
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    style = cell.number_format or ""
    if re.fullmatch("0+", style) and value == int(value):
        return f"{int(value):0{len(style)}d}"
    quoted = " ".join(re.findall(r'"([^"]*)"', style.split(";")[0])).strip()
    if "%" in style and not quoted:
        value, quoted = value * 100, "%"
    number = f"{value:.15g}"
    # A fourth decimal keeps 1.286 from being read as 1286 in a course that writes decimal commas.
    return f"{number}{'0' if re.fullmatch(r'-?[1-9][0-9]{0,2}[.][0-9]{3}', number) else ''} {quoted}".strip()
