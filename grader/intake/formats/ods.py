"""An OpenDocument spreadsheet."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import partial
from itertools import groupby
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Block, Document
from grader.intake.formats.odf.styles import Styles, has_borders
from grader.intake.formats.odf.text import GAPS, NOT_SHOWN, SHAPES, Text, repeats, spaced
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import Changes, Look
from grader.intake.formats.office.package import Package, refusing, whole
from grader.intake.formats.spreadsheet import workbook
from grader.intake.formats.spreadsheet.workbook import Content, Entry, Sheet

_PIECES = {"automatic-styles", "table-column", "table-row", "shapes"}
_VALUES = {"value", "date-value", "boolean-value", "string-value", "formula"}
_MOST_SPACES = 10


def read(data: bytes) -> Document:
    with refusing(workbook.UNREADABLE):
        return workbook.document(sheets(Package(data)))


def sheets(package: Package) -> Iterator[Sheet]:
    """The visible sheets. Each must be used up before the next is asked for."""
    return _Workbook(package).sheets()


class _Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = Styles(package.optional_part("styles.xml").findall("styles"))
        self._cell_styles: dict[str, tuple[Look, str]] = {}
        self._formats: dict[str, str] = {}
        self._flow = Flow()
        self._drawing = Text(package, self._styles, self._flow)
        self._cells = 0

    def sheets(self) -> Iterator[Sheet]:
        has_sheet = False
        pieces = self._package.stream("content.xml", _PIECES)
        for table, group in groupby(pieces, lambda piece: _table_among(piece[1])):
            elements = (element for element, _ in group)
            if table is None:
                for element in elements:
                    self._styles.add(element)
                continue
            has_sheet = True
            if self._styles.settings("table", table.get("style-name", "")).get("table.display") != "false":
                shapes: list[Element] = []
                sheet = Sheet(table.get("name", "")[: workbook.NAME_LENGTH], drawn=partial(self._drawn, shapes))
                sheet.entries = self._entries(elements, sheet, shapes)
                yield sheet
        if not has_sheet:
            raise ValueError("no sheet")

    def _entries(self, elements: Iterable[Element], sheet: Sheet, shapes: list[Element]) -> Iterator[Entry]:
        column_styles: list[str] = []
        row = column = 0
        for element in elements:
            is_hidden = element.get("visibility", "visible") != "visible"
            if element.tag == "shapes":
                shapes += element
            elif element.tag == "table-column":
                times = repeats(element, "columns")
                sheet.hidden_columns += [range(column, column + times)] * is_hidden
                kept = min(times, limits.TABLE_COLUMNS - column)
                column_styles += [element.get("default-cell-style-name", "Default")] * kept
                column += times
            elif element.tag == "table-row":
                rows = range(row, row + repeats(element, "rows"))
                if is_hidden:
                    sheet.hidden_rows.append(rows)
                else:
                    shapes += [child for cell in element for child in cell if child.tag in SHAPES]
                yield from self._rows(element, rows, column_styles)
                row = rows.stop

    def _rows(self, element: Element, rows: range, column_styles: list[str]) -> Iterator[Entry]:
        found = list(self._row(element, rows.start, column_styles))
        if not found:
            return
        self._cells += len(rows) * (found[-1].column + 1)
        if rows.stop > limits.TABLE_ROWS or self._cells > limits.TABLE_CELLS:
            raise InputError(workbook.TOO_BIG)
        yield from found
        yield from (entry._replace(row=row) for row in rows[1:] for entry in found)

    def _row(self, element: Element, row: int, column_styles: list[str]) -> Iterator[Entry]:
        columns = range(0)
        for cell in element:
            columns = range(columns.stop, columns.stop + repeats(cell, "columns"))
            if cell.find("p") is None and _VALUES.isdisjoint(cell.attrib):
                continue
            if columns.stop > limits.TABLE_COLUMNS:
                raise InputError(workbook.TOO_BIG)
            own_style = cell.get("style-name") or element.get("default-cell-style-name")
            contents: dict[str, Content] = {}
            for column in columns:
                name = own_style or (column_styles[column] if column < len(column_styles) else "Default")
                look, number_format = self._cell_style(name)
                # A text is the same in every style, so it is read only once.
                key = number_format if _is_number(cell) else ""
                if key not in contents:
                    contents[key] = self._content(cell, look, number_format)
                is_covered = cell.tag != "table-cell"
                yield Entry(row, column, contents[key], look._replace(hidden=True) if is_covered else look)

    def _cell_style(self, name: str) -> tuple[Look, str]:
        if name not in self._cell_styles:
            settings = self._styles.settings("table-cell", name)
            is_boxed = has_borders(settings, "table-cell", ("top", "bottom"))
            number_format = self._number_format(settings.get("data-style-name", ""))
            look = self._styles.look("table-cell", name, Look(framed=is_boxed))
            self._cell_styles[name] = (look, number_format)
        return self._cell_styles[name]

    def _number_format(self, name: str) -> str:
        """A number style as Excel would write it. One with a case for each sign names the positive one first."""
        if name not in self._formats:
            style = self._styles.others.get(name, Element(""))
            if (case := style.find("map")) is not None:
                style = self._styles.others.get(case.get("apply-style-name", ""), style)
            self._formats[name] = "".join(_format_piece(piece, style.tag) for piece in style[:20])
        return self._formats[name]

    def _content(self, cell: Element, look: Look, number_format: str) -> Content:
        paragraphs = cell.findall("p")
        match cell.get("value-type"):
            case kind if _is_number(cell):
                is_bare_percentage = kind == "percentage" and "%" not in number_format
                text = workbook.number_text(float(cell.attrib["value"]), "0%" if is_bare_percentage else number_format)
                # A number format can print nothing at all.
                is_blanked = len(paragraphs) == 1 and not paragraphs[0].text and not len(paragraphs[0])
                return Content(text, runs=((text, {"hidden": True}),) if is_blanked else ())
            case "date" if re.match(r"\d{4}-", date := cell.get("date-value", "")):
                return Content(datetime.fromisoformat(date).replace(tzinfo=None).isoformat(" ", "seconds"))
            case "boolean":
                return Content(str(cell.get("boolean-value") == "true"))
        if not paragraphs:
            # A formula that was never calculated has no value, and must not pass for a blank.
            formula = "" if "value-type" in cell.attrib else cell.get("formula", "").removeprefix("of:")
            return Content(cell.get("string-value", formula))
        runs = [run for paragraph in paragraphs for run in (("\n", {}), *self._runs(paragraph, look, look))]
        return workbook.rich(run for run in runs[1:] if run[0])

    def _runs(self, element: Element, look: Look, cell: Look) -> Iterator[tuple[str, Changes]]:
        changes = (
            {} if look == cell else {name: own for name, own in look._asdict().items() if own != getattr(cell, name)}
        )
        yield element.text or "", changes
        for child in element:
            if child.tag in GAPS:
                yield GAPS[child.tag] * min(whole(child.get("c"), 1), _MOST_SPACES), changes
            elif child.tag not in NOT_SHOWN:
                yield from self._runs(child, self._styles.look("text", child.get("style-name", ""), look), cell)
            yield child.tail or "", changes

    def _drawn(self, shapes: list[Element]) -> list[Block]:
        with self._flow.apart() as blocks:
            self._drawing.blocks(shapes, Look())
        return blocks


def _is_number(cell: Element) -> bool:
    return "value" in cell.attrib and cell.get("value-type") in ("float", "percentage", "currency")


def _table_among(ancestors: list[Element]) -> Element | None:
    """The sheet that an element is in. The others that a file may hold are cached copies of linked data."""
    is_in_sheet = len(ancestors) > 3 and ancestors[2].tag == "spreadsheet" and ancestors[3].tag == "table"
    return ancestors[3] if is_in_sheet else None


def _format_piece(piece: Element, style: str) -> str:
    if piece.tag == "text":
        text = spaced(piece.text).replace('"', "″")[:100]
        before, sign, after = text.partition("%") if style == "percentage-style" else (text, "", "")
        return sign.join(f'"{words}"' if words.strip() else "" for words in (before, after))
    if piece.tag == "number" and piece.get("decimal-places") == "0" and piece.get("grouping") != "true":
        return "0" * min(whole(piece.get("min-integer-digits"), 1), 30)
    return "0.0" if piece.tag.endswith(("number", "fraction")) else ""
