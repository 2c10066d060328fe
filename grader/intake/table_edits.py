"""Changing a few cells of a table that a person keeps, and leaving the rest of it as they saved it."""

import codecs
import csv
import io
import zipfile
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from grader.files.errors import InputError
from grader.files.spreadsheet import guard
from grader.files.text import decode, read_bytes
from grader.intake.tables import delimited, is_workbook, read_sheets


def edited(
    path: Path,
    code_page: str | None,
    cells: Mapping[tuple[int, int], str],
    added: Sequence[Sequence[str]] = (),
    removed: Collection[int] = (),
) -> bytes:
    """The file with these `cells`, by `Row.number` and column, with rows `added` at its end, and others `removed`."""
    data = read_bytes(path) if path.exists() else b""
    if is_workbook(data):
        return _workbook(data, path, cells, bool(added or removed))
    text, guess = decode(data, path, code_page)
    delimiter, body = delimited(text)
    rows = list(csv.reader(io.StringIO(body), delimiter=delimiter, skipinitialspace=delimiter != "\t"))
    for (number, column), cell in cells.items():
        row = rows[number - 1]
        row += [""] * (column + 1 - len(row))
        row[column] = guard(cell)
    rows = [row for number, row in enumerate(rows, 1) if number not in removed]
    rows += [[guard(cell) for cell in row] for row in added]
    out = io.StringIO()
    out.write(text[: len(text) - len(body)])  # a `sep=` line
    csv.writer(out, delimiter=delimiter, lineterminator="\r\n" if b"\r" in data else "\n").writerows(rows)
    return _encoded(out.getvalue(), data, guess or code_page)


def _encoded(text: str, before: bytes, code_page: str | None) -> bytes:
    if before.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return text.encode("utf-16")
    was_unicode = b"\0" in before or before.decode("utf-8", "ignore").encode() == before
    if code_page and not was_unicode and text.encode(code_page, "ignore").decode(code_page) == text:
        return text.encode(code_page)
    needs_a_mark = before.startswith(codecs.BOM_UTF8) or (not text.isascii() and (before.isascii() or not was_unicode))
    return text.encode("utf-8-sig" if needs_a_mark else "utf-8", "replace")


def _workbook(data: bytes, path: Path, cells: Mapping[tuple[int, int], str], changes_rows: bool) -> bytes:
    from openpyxl import load_workbook

    refusal = InputError("cannot be changed without risk to what else it holds. Make the change there yourself.", path)
    if changes_rows or not _is_plain_xlsx(data) or sum(map(bool, read_sheets(data, path)[0])) != 1:
        raise refusal
    book, out = load_workbook(io.BytesIO(data)), io.BytesIO()
    filled = [
        [cell for row in sheet.iter_rows() for cell in row if cell.value is not None] for sheet in book.worksheets
    ]
    if any(cell.data_type == "f" for own in filled for cell in own):
        raise refusal  # their results would be lost until a spreadsheet next opened it
    sheet = next(sheet for sheet, own in zip(book.worksheets, filled, strict=True) if own)
    for (number, column), text in cells.items():
        cell = sheet.cell(number, column + 1, text)
        cell.data_type, cell.number_format = "s", "@"
    book.save(out)
    return out.getvalue()


def _is_plain_xlsx(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return False
    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    return "xl/workbook.xml" in names and not any(name.startswith(("xl/drawings/", "xl/vba")) for name in names)
