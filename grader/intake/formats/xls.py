"""An Excel 97-2003 workbook. xlrd trusts the counts and offsets in a file, so it runs in the worker process."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Document, Picture, Style
from grader.intake.formats.isolation import isolated
from grader.intake.formats.office.looks import BLACK, Changes, Look
from grader.intake.formats.office.package import OLD_OR_LOCKED, OLE_MARK, refusing
from grader.intake.formats.spreadsheet import workbook
from grader.intake.formats.spreadsheet.excel_styles import CellStyle, cell_style, value_text
from grader.intake.formats.spreadsheet.workbook import Content, Entry, Sheet

_SHIFTS = {1: Style.RAISED, 2: Style.LOWERED}
_SOLID = 1
# The start of an OBJ record's first field, for a chart, a picture or OLE object, a freehand shape and a text box.
_DRAWN = tuple(b"\x15\x00\x12\x00" + bytes([kind, 0]) for kind in (5, 8, 9, 6))


def read(data: bytes) -> Document:
    return isolated(read_in_worker, data)


def read_in_worker(data: bytes) -> Document:
    with refusing(workbook.UNREADABLE):
        blocks = workbook.document(sheets(data)).blocks
    # xlrd skips drawings, so all that is known is that there are some.
    return Document((*blocks, Picture()) if any(mark in data for mark in _DRAWN) else blocks)


def sheets(data: bytes) -> Iterator[Sheet]:
    """The visible sheets. To be called in the worker process only."""
    book = _open(data)
    styles = [_style(book, style) for style in book.xf_list]
    for sheet in book.sheets():
        if not sheet.visibility:
            yield Sheet(
                name=sheet.name[: workbook.NAME_LENGTH],
                entries=_entries(book, sheet, styles),
                hidden_rows=[range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden],
                hidden_columns=[range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden],
                merged=[(range(*area[:2]), range(*area[2:])) for area in sheet.merged_cells],
            )


def _open(data: bytes) -> Any:
    import xlrd  # type: ignore[import-untyped]

    try:
        _check_chains(data)
        return xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except MemoryError:
        raise
    except Exception as error:  # xlrd passes on whatever its record parsers raise
        # Old Word files, and newer files that have a password, come in the same container.
        has_workbook = any(name.encode("utf-16-le") in data for name in ("Workbook\0", "Book\0"))
        is_other = (data.startswith(OLE_MARK) and not has_workbook) or "encrypted" in str(error)
        raise InputError(OLD_OR_LOCKED if is_other else workbook.UNREADABLE) from None


def _check_chains(data: bytes) -> None:
    """xlrd notices a loop among a file's large sectors, but follows one among its small sectors for ever."""
    from xlrd.compdoc import CompDoc  # type: ignore[import-untyped]

    if not data.startswith(OLE_MARK):
        return
    container = CompDoc(data, logfile=io.StringIO())
    for stream in container.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < container.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("the sectors loop")
                seen.add(sector)
                sector = container.SSAT[sector]


def _entries(book: Any, sheet: Any, styles: list[CellStyle]) -> Iterator[Entry]:
    if sheet.ncols > limits.TABLE_COLUMNS:
        raise InputError(workbook.TOO_BIG)
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value != "":
                style = styles[cell.xf_index]
                runs = sheet.rich_text_runlist_map.get((row, column), ())
                yield Entry(row, column, _content(book, cell, style.number_format, runs), style.look)


def _content(book: Any, cell: Any, number_format: str, runs: list[tuple[int, int]]) -> Content:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_TEXT:
        starts = [(0, {}), *((at, _font(book, font)) for at, font in runs), (len(cell.value), {})]
        return workbook.rich((cell.value[start:end], font) for (start, font), (end, _) in pairwise(starts))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Content(str(bool(cell.value)))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Content(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return Content(value_text(cell.value, number_format, from_1904=bool(book.datemode)))


def _style(book: Any, style: Any) -> CellStyle:
    is_filled = style.background.fill_pattern == _SOLID
    look = Look(
        fill=_colour(book, style.background.pattern_colour_index) if is_filled else None,
        framed=bool(style.border.top_line_style and style.border.bottom_line_style),
        **_font(book, style.font_index),
    )
    number_format = book.format_map.get(style.format_key)
    return cell_style(look, (number_format and number_format.format_str) or "General")


def _font(book: Any, index: int) -> Changes:
    if index >= len(book.font_list):
        return {}
    font = book.font_list[index]
    return {
        "bold": font.weight >= 600,
        "underlined": bool(font.underline_type),
        "struck": bool(font.struck_out),
        "shift": _SHIFTS.get(font.escapement, Style.PLAIN),
        "points": font.height / 20,
        "font": font.name,
        "ink": _colour(book, font.colour_index) or BLACK,
    }


def _colour(book: Any, index: int) -> int | None:
    shares = book.colour_map.get(index)
    return int.from_bytes(shares) if shares else None
