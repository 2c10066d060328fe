"""A table of any orientation as lines, each one value with its unit, after the headings of its row and column."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.intake.finding.cells import Box, Kind, boxes
from grader.intake.formats.document import Line, Span, Style, Table, joined
from grader.units.claims import POWER_BEFORE_A_UNIT, unit_in_name

_OF_UNITS = re.compile(r"(?i)units?\W*")
_OF_ANSWERS = re.compile(r"(?i)(?:my |final )*(?:answers?|results?|ans)\b")
_OF_VALUES = re.compile(r"(?i)(?:my |final |numerical )*(?:answers?|results?|ans|values?|number|magnitude)\W*")
_OF_WORKING = re.compile(r"(?i)(?:formula|equation|working|work|calculation|substitution|expression|method)s?\W*")
_A_FORMULA = re.compile(r"^=|= ?0$|^(?!.*\b(?:or|maybe|if)\b).*=.*[*/+^]")
_OPENS_WITH_A_LABEL = re.compile(r"\(?\d?\d?[a-h]\)|\d\d?[a-h]\b")
_ONLY_A_NUMBER = re.compile(r"[\d.,+ =eE*x^()-]+")
_UNIT_AND_SYMBOL = re.compile(r"[^WK%$]")
_SCRIPTS = int(Style.RAISED | Style.LOWERED | Style.STRUCK)
_ROWS_UNDER_A_HEADER, _LONGEST_NAME = 4, 30


class Row(NamedTuple):
    """`tabled` says that the line was put together round a value."""

    line: Line
    tabled: bool = False


def table_lines(table: Table) -> Iterator[Row]:
    return _Grid(boxes(table)).lines()


class _Grid:
    def __init__(self, rows: list[list[Box]]) -> None:
        self.rows = rows
        self.headers: list[list[Box]] = []

    def lines(self) -> Iterator[Row]:
        is_after_values = False
        for at, row in enumerate(self.rows):
            below = self.rows[at + 1 : at + 1 + _ROWS_UNDER_A_HEADER]
            if any(box.kind is Kind.VALUE for box in row):
                yield from self._values(row, below[0] if below and _is_of_units(below[0]) else None)
                is_after_values = True
            elif is_after_values and _is_of_units(row):
                continue
            elif _is_header(row, below):
                self.headers = [row] if is_after_values else [*self.headers[-2:], row]
                is_after_values = False
                yield from _plain([box for box in row[:1] if re.search(r"\d", box.text)])
            else:
                self.headers = self.headers if any(box.text for box in row) else []
                yield from _plain(row)

    def _above(self, column: int) -> list[Box]:
        return [header[column] for header in self.headers if header[column].kind is not Kind.EMPTY]

    def _values(self, row: list[Box], units_below: list[Box] | None) -> Iterator[Row]:
        columns = [at for at, box in enumerate(row) if box.kind is Kind.VALUE]
        names: list[Box] = []
        used = -1
        for at in columns:
            own = [row[each] for each in range(used + 1, at) if row[each].text and not self._is_formula(row, each)]
            names = own or names  # several values under one name, or pairs side by side
            unit, used = self._unit(row, at, names, units_below)
            yield from _working(own, row[at].line)
            remarks = [box for box in row[used + 1 :] if box.text and not _A_FORMULA.search(box.text)]
            called = [box for box in (*names, *self._above(at)) if box.text != unit] + self._problem_spanning(at)
            yield Row(_sentence(row[at], called, unit, remarks if at == columns[-1] else []), tabled=True)

    def _is_formula(self, row: list[Box], column: int) -> bool:
        return "=" not in row[column].text and any(_OF_WORKING.fullmatch(box.text) for box in self._above(column))

    def _unit(self, row: list[Box], at: int, names: list[Box], units_below: list[Box] | None) -> tuple[str, int]:
        """The unit of a value that has none in its cell, and the last column used."""
        if not _ONLY_A_NUMBER.fullmatch(row[at].text):
            return "", at
        beside = next((each for each in range(at + 1, min(at + 3, len(row))) if row[each].text), at)
        # In `5 | L | 0.3` the L names the next value.
        is_a_name = _UNIT_AND_SYMBOL.fullmatch(row[beside].text) and _is_value(row, beside + 1)
        if beside > at and row[beside].is_unit and not is_a_name:
            return row[beside].text, beside
        above = self._above(at)
        in_cells = [*(names[-1:] if len(names) > 1 else ()), *(units_below or ())[at : at + 1], *above[1:][-1:]]
        in_own_cell = (box.text for box in in_cells if box.is_unit and not _UNIT_AND_SYMBOL.fullmatch(box.text))
        in_a_name = (unit_in_name(box.text) for box in (*reversed(above), *reversed(names)))
        return next(in_own_cell, "") or next(filter(None, in_a_name), ""), at

    def _problem_spanning(self, column: int) -> list[Box]:
        """A problem's heading that is merged across the columns of its parts."""
        for header in self.headers:
            filled = [box for box in header[: column + 1] if box.text]
            if filled and not header[column].text and re.match(r"Problem \d", filled[-1].text):
                return filled[-1:]
        return []


def _is_value(row: list[Box], column: int) -> bool:
    return column < len(row) and row[column].kind is Kind.VALUE


def _is_of_units(row: list[Box]) -> bool:
    filled = [box for box in row if box.kind is not Kind.EMPTY]
    return bool(filled) and (bool(_OF_UNITS.fullmatch(filled[0].text)) or all(box.is_unit for box in filled))


def _is_header(row: list[Box], below: list[list[Box]]) -> bool:
    filled = [at for at, box in enumerate(row) if box.kind is not Kind.EMPTY]
    if not filled or any(box.kind is Kind.WORKING for box in row):
        return False
    if len(filled) == 1:
        return filled[0] > 0 and bool(below) and _is_value(below[0], filled[0])
    is_a_part_with_no_value = row[filled[0]].kind is Kind.LABEL and row[filled[-1]].kind is not Kind.LABEL
    return not is_a_part_with_no_value and any(_is_value(each, at) for each in below for at in filled)


def _plain(row: list[Box]) -> Iterator[Row]:
    filled = [box for box in row if box.lines]
    if any(len(box.lines) > 1 for box in filled):
        yield from (Row(line) for box in filled for line in box.lines)
    elif filled:
        yield Row(joined((box.line for box in filled), "\t"))


def _working(names: list[Box], place: Line) -> Iterator[Row]:
    """Cells of working to the left of a value, under the row's label."""
    working = [box for box in names if box.kind is Kind.WORKING]
    if working and (label := _label(names)):
        yield Row(place._replace(spans=(Span(label),)))
    yield from (Row(line) for box in working for line in box.lines)


def _label(called: list[Box]) -> str:
    """The labels of a row and a column as one. A letter alone may yet be a symbol, so it gets no brackets."""
    labels = sorted((box.text for box in called if box.kind is Kind.LABEL), key=lambda text: not re.search(r"\d", text))
    if len(labels) == 1 and len(labels[0]) == 1:
        return f"{labels[0]}:"
    return " ".join(f"({label})" if label.isalpha() and len(label) < 4 else label for label in labels)


def _name(box: Box) -> str:
    if box.kind is Kind.WORKING and "=" not in box.text[:_LONGEST_NAME]:
        return ""
    return box.text.partition("=")[0].rstrip(": ")


def _sentence(value: Box, called: list[Box], unit: str, remarks: list[Box]) -> Line:
    """Labels come first, so that the line opens its part."""
    words = [_name(box) for box in called if box.kind is not Kind.LABEL]
    names = sorted(
        (word for word in words if not _OF_VALUES.fullmatch(word)), key=lambda word: not _OPENS_WITH_A_LABEL.match(word)
    )
    lead = " ".join(filter(None, [_label(called + remarks), *names]))
    is_declared = any(map(_OF_ANSWERS.match, words))
    after = ["(answer)"] * is_declared + [box.text for box in remarks if box.kind is not Kind.LABEL]
    line = value.line
    unit = POWER_BEFORE_A_UNIT.sub(r"* \1 ", unit, count=1) if POWER_BEFORE_A_UNIT.match(unit) else unit
    unit_span = Span(f" {unit}", Style(int(line.spans[-1].style) & ~_SCRIPTS))
    return line._replace(
        spans=(Span(f"{lead}: " if lead else ""), *line.spans, unit_span, *(Span(f", {each}") for each in after))
    )
