"""CSV, TSV, xlsx, xls and ods as rows of text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from grader.files import limits
from grader.files.errors import InputError
from grader.files.spreadsheet import unguard
from grader.files.text import decode
from grader.intake.labels import fold

if TYPE_CHECKING:
    from grader.intake.formats.spreadsheet.workbook import Entry, Sheet

_HEADER_SEARCH = 30
_HAS_A_DELIMITER = re.compile(r"[\t;,|]")
_OLE_MARK = b"\xd0\xcf\x11\xe0"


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
    header_row: int = 0

    def column(self, *names: str) -> int | None:
        """The place of the first of these headings that the table has. Names are as `heading` gives them."""
        headings = [heading(cell) for cell in self.header]
        return next((headings.index(name) for name in names if name in headings), None)


def heading(text: str) -> str:
    """A heading without its letter case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", fold(text).casefold())


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK", _OLE_MARK))


def read_sheets(data: bytes, place: object = "", code_page: str | None = None) -> tuple[list[list[Row]], str | None]:
    """The non-empty rows of each sheet, and the code page if it was guessed."""
    if is_workbook(data):
        return _read_workbook(data, place), None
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
            return Table(header, [row for row in rows[at + 1 :] if row.cells != header], guess, rows[at].number)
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


def delimited(text: str) -> tuple[str, str]:
    """The mark between cells, and the text with any line that declares it left blank."""
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text, re.IGNORECASE):
        return declared[1], text[declared.end() :]
    return max(
        "\t;,|", key=lambda mark: (_regularity(text[:20_000], mark), mark == "," and not _HAS_A_DELIMITER.search(text))
    ), text


def _read_delimited(text: str, place: object) -> list[Row]:
    delimiter, text = delimited(text)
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
    # The readers are imported on demand, so that a course with only CSV files starts quickly.
    from grader.intake.formats.isolation import isolated

    try:
        return isolated(_workbook_rows, data) if data.startswith(_OLE_MARK) else _workbook_rows(data)
    except InputError as error:
        raise InputError(error.cause, place) from None


def _workbook_rows(data: bytes) -> list[list[Row]]:
    from grader.intake.formats.office import package as office_package
    from grader.intake.formats.spreadsheet import workbook

    with office_package.refusing(workbook.UNREADABLE):
        return [_rows(_sheet_rows(sheet.entries), "") for sheet in _sheets(data)]


def _sheets(data: bytes) -> Iterator["Sheet"]:
    from grader.intake.formats import ods, xls, xlsx
    from grader.intake.formats.office import package as office_package

    if data.startswith(_OLE_MARK):
        return xls.sheets(data)
    package = office_package.Package(data, limits.OFFICE_UNPACKED_BYTES)
    return ods.sheets(package) if "content.xml" in package else xlsx.sheets(package)


def _sheet_rows(entries: Iterable["Entry"]) -> Iterator[tuple[int, list[str]]]:
    """Rows by their numbers, hidden ones too: a filter left on must not drop students from a roster."""
    for row, in_row in groupby(entries, attrgetter("row")):
        texts = {entry.column: entry.content.text for entry in in_row}
        yield row + 1, [texts.get(column, "") for column in range(max(texts) + 1)]
