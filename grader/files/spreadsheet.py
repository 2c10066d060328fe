"""Writing CSV and xlsx in which text stays text and numbers stay numbers."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from grader.files.errors import InputError

Cell: TypeAlias = str | float | None
Rows: TypeAlias = Iterable[Sequence[Cell]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_HARMLESS = re.compile(r"-|[+-]?[0-9]+(?:[.,][0-9]+)?(?:[eE][+-]?[0-9]+)?")
CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def guard(text: str) -> str:
    """Text that a spreadsheet will not run as a formula.

    >>> guard("=1+1"), guard("-7.9")
    ("'=1+1", '-7.9')
    """
    text = CONTROL.sub("\ufffd", text)
    return f"'{text}" if _FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo `guard`, for a row that was pasted from one of our own tables."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def to_csv(rows: Rows, *, quoted: bool = False) -> bytes:
    """UTF-8 CSV. Excel needs a byte-order mark to see UTF-8, so any file beyond ASCII gets one."""
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL).writerows(
        [_csv_cell(cell) for cell in row] for row in rows
    )
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    return guard(cell) if isinstance(cell, str) else repr(cell).removesuffix(".0")


def to_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook with one sheet per entry, each with a bold, frozen header row."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, source in sheets.items():
        rows = list(source)
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for index, column in enumerate(zip(*rows[:200], strict=True), 1):
            widest = max(len(str(cell or "")) for cell in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(widest + 3, 60)
        for number, row in enumerate(rows):
            cells = [
                WriteOnlyCell(sheet, CONTROL.sub("\ufffd", value) if isinstance(value, str) else value) for value in row
            ]
            for cell in cells:
                if isinstance(cell.value, str):
                    cell.data_type = "s"
                if number == 0:
                    cell.font = Font(bold=True)
            sheet.append(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def refuse_if_open(path: Path) -> None:
    """A spreadsheet that has a file open would save its own copy over ours."""
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if path.with_name(lock).exists():
            cure = f"Close it and run the command again. If it is closed, delete {lock} beside it."
            raise InputError(f"is open in a spreadsheet. {cure}", path)
