"""An Excel workbook.

The sheets are not read by openpyxl. Its streaming mode drops superscripts and hidden rows, and its other mode makes an
object for every place in a merged area, however large.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.intake.formats.document import Block, Document, Style
from grader.intake.formats.office import drawings
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import Look
from grader.intake.formats.office.package import Package, linked, refusing, whole
from grader.intake.formats.spreadsheet import workbook
from grader.intake.formats.spreadsheet.excel_styles import CellStyle, Styles, value_text
from grader.intake.formats.spreadsheet.workbook import Content, Entry, Sheet
from grader.intake.formats.word import omml

_TRUE = ("1", "true")
_AREA = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_ESCAPED = re.compile("_x(00[0-9A-F]{2})_")
_EMPTY = Content("")
_PLAIN = CellStyle()


def read(data: bytes) -> Document:
    with refusing(workbook.UNREADABLE):
        return workbook.document(sheets(Package(data)))


def sheets(package: Package) -> Iterator[Sheet]:
    """The visible sheets."""
    return _Workbook(package).sheets()


class _Workbook:
    def __init__(self, package: Package) -> None:
        main = linked(package.links(""), "officeDocument", "xl/workbook.xml")
        self._package = package
        self._root = package.part(main)
        self._links = package.links(main)
        styles, theme, strings = (
            linked(self._links, kind, f"xl/{kind}.xml") for kind in ("styles", "theme", "sharedStrings")
        )
        self._styles = Styles(package.optional_part(styles), package.optional_part(theme))
        self._strings = [self._text(item) for item, _ in package.stream(strings, {"si"})] if strings in package else []
        self._from_1904 = any(item.get("date1904") in _TRUE for item in self._root.iterfind("workbookPr"))
        self._flow = Flow()

    def sheets(self) -> Iterator[Sheet]:
        if self._root.tag != "workbook":
            raise ValueError("no workbook")
        # Each part once, however many sheets name it.
        names = {
            self._links[item.get("id", "")].part: item.get("name", "")[: workbook.NAME_LENGTH]
            for item in self._root.iterfind("sheets/sheet")
            if item.get("state", "visible") == "visible" and item.get("id")
        }
        for part, name in names.items():
            sheet = Sheet(name, drawn=partial(self._drawn, part))
            sheet.entries = self._entries(part, sheet)
            yield sheet

    def _entries(self, part: str, sheet: Sheet) -> Iterator[Entry]:
        row = -1
        for element, _ in self._package.stream(part, {"row", "col", "mergeCell"}):
            if element.tag == "row":
                row = max(whole(element.get("r")) - 1, row + 1)
                if _is_hidden(element, "ht"):
                    sheet.hidden_rows.append(range(row, row + 1))
                yield from self._row(element, row)
            elif element.tag == "col" and _is_hidden(element, "width"):
                sheet.hidden_columns.append(range(whole(element.get("min")) - 1, whole(element.get("max"))))
            elif area := _AREA.fullmatch(element.get("ref", "")):
                columns = range(_column(area[1]), min(_column(area[3]) + 1, limits.TABLE_COLUMNS))
                sheet.merged.append((range(int(area[2]) - 1, int(area[4])), columns))

    def _row(self, element: Element, row: int) -> Iterator[Entry]:
        column = -1
        for cell in element.findall("c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column(letters) if letters else column + 1
            style = self._styles.cells.get(cell.get("s", "0"), _PLAIN)
            yield Entry(row, column, self._content(cell, style.number_format), style.look)

    def _content(self, cell: Element, number_format: str) -> Content:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        if kind == "inlineStr" and (inline := cell.find("is")) is not None:
            return self._text(inline)
        if not value:
            formula = cell.findtext("f")
            # A formula that was never calculated has no value, and must not pass for a blank.
            return _EMPTY if formula is None or (kind == "str" and value is not None) else Content(f"={formula}")
        match kind:
            case "s":
                return self._strings[int(value)]
            case "n":
                return Content(value_text(float(value), number_format, self._from_1904))
            case "b":
                return Content(str(value in _TRUE))
            case "d" if "-" in value:
                return Content(datetime.fromisoformat(value).replace(tzinfo=None).isoformat(" ", "seconds"))
        return Content(_unescaped(value).strip())

    def _text(self, item: Element) -> Content:
        runs = [
            (item.findtext("t") or "", None),
            *((run.findtext("t") or "", run.find("rPr")) for run in item.findall("r")),
        ]
        return workbook.rich(
            (_unescaped(text), {} if font is None else self._styles.font(font)) for text, font in runs if text
        )

    def _drawn(self, part: str) -> list[Block]:
        links = self._package.links(part).values()
        with self._flow.apart() as blocks:
            for name in dict.fromkeys(link.part for link in links if link.kind == "drawing"):
                for box in drawings.contents(self._package.optional_part(name)):
                    if box is None:
                        self._flow.picture()
                    else:
                        self._text_box(box)
            if any(link.kind in ("oleObject", "package") for link in links):
                self._flow.picture()
        return blocks

    def _text_box(self, box: drawings.TextBox) -> None:
        look = Look(framed=box.is_framed, fill=box.fill)
        for paragraph in box.content.iterfind("p"):
            for run in paragraph:
                if run.tag == "br":
                    self._flow.end_line()
                elif (equation := run.find(".//oMath")) is not None:
                    self._flow.count_equation(equation)
                    self._flow.add_lines(omml.lines(equation, lambda _: look))
                else:
                    self._flow.write(run.findtext("t") or "", _drawn_look(run.find("rPr"), look))
            self._flow.end_paragraph()


def _drawn_look(properties: Element | None, around: Look) -> Look:
    if properties is None:
        return around
    height = whole(properties.get("baseline"))
    return around._replace(
        bold=properties.get("b") in _TRUE,
        underlined=properties.get("u", "none") != "none",
        struck=properties.get("strike", "noStrike") != "noStrike",
        shift=Style.RAISED if height > 0 else Style.LOWERED if height else Style.PLAIN,
        points=whole(properties.get("sz"), 1100) / 100,
        ink=drawings.solid_colour(properties),
    )


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _TRUE or element.get(size) in ("0", "0.0")


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=limits.TABLE_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return sum((ord(letter) - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters))) - 1
