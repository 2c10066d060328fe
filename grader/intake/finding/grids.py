"""A table of any orientation as lines, each one value with its unit, after the headings of its row and column."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache

from grader.intake.formats.document import Cell, Line, Span, Style, Table, joined
from grader.units.claims import unit_in_name
from grader.units.cleanup import clean_characters
from grader.units.values import is_unit, values_in

_NUMBERING = re.compile(r"(?i)(?:problem|question|prob|exercise|task|q|p|no|nr|#|part|item)s?\W*(?:no\W*|number|#)?")
_LABEL = re.compile(
    r"(?i:problem|question|prob\.?|q|p|part)? ?\(?(?:\d\d?[ .-]{0,2}\(?[a-fA-B]|\d\d?[.(]?[gDE]|\d\d? ?\([gh]|[a-g]|(?<=\()h|i{1,3}|iv|vi{0,2})[.):]*"
    r"|(?i:problem|question|prob\.?|q|p) ?\d\d?[.):]?|\d\d?[.)]|\(\d\d?\)"
)
_OF_UNITS = re.compile(r"(?i)units?\W*")
_OF_ANSWERS = re.compile(r"(?i)(?:my |final )*(?:answers?|results?|ans)\b")
_OF_VALUES = re.compile(r"(?i)(?:my |final |numerical )*(?:answers?|results?|ans|values?|number|magnitude)\W*")
_OF_WORKING = re.compile(r"(?i)(?:formula|equation|working|work|calculation|substitution|expression|method)s?\W*")
_A_FORMULA = re.compile(r"^=|= ?0$|^(?!.*\b(?:or|maybe|if)\b).*=.*[*/+^]")
_LONGEST_VALUE, _LONGEST_UNIT = 60, 12


class _Kind(Enum):
    EMPTY = auto()
    LABEL = auto()
    WORDS = auto()
    VALUE = auto()
    WORKING = auto()


@lru_cache(maxsize=4096)
def _kind_of(text: str) -> _Kind:
    if not text.strip("-= "):
        return _Kind.EMPTY
    if _LABEL.fullmatch(text):
        return _Kind.LABEL
    first = next(values_in(text[:_LONGEST_VALUE]), None)
    if first and re.fullmatch(r"[-+=( ]*", text[: first.start]) and not re.match(r"[.)]? ?\w{3}", text[first.end :]):
        return _Kind.WORDS if re.match(r"\)? ?[*/+^(-]", text[first.end :]) and not first.unit else _Kind.VALUE
    return _Kind.WORKING if first and (re.search(r"[=:]", text) or len(text) > _LONGEST_VALUE) else _Kind.WORDS


def _opening(labels: list[str]) -> str:
    """The labels of a value's row and column as one. A letter alone may yet be a symbol, so it gets no brackets."""
    if len(labels) == 1 and len(labels[0]) == 1:
        return f"{labels[0]}:"
    in_order = sorted(labels, key=lambda label: not re.search(r"\d", label))
    return " ".join(f"({label})" if label.isalpha() and len(label) < 4 else label for label in in_order)


def table_lines(table: Table) -> Iterator[tuple[Line, bool]]:
    """Each line, and whether it was put together round a value."""
    return _Grid(table).lines()


class _Grid:
    def __init__(self, table: Table) -> None:
        width = max(map(len, table.rows), default=0)
        self.cells: list[list[Cell]] = [[*row, *[()] * (width - len(row))] for row in table.rows]
        self.texts = [[clean_characters(joined(cell, " ").text) if cell else "" for cell in row] for row in self.cells]
        self.kinds = [[_kind_of(text) for text in row] for row in self.texts]
        self.headings: dict[int, list[int]] = {}
        """The rows of the headings above each column."""
        self.numbers_problems = False
        self._find_problem_numbers()

    def _find_problem_numbers(self) -> None:
        """A whole number is a label, not a value, under `Problem`, beside it, or before a part's letter."""
        numbering: set[int] = set()
        for texts, kinds in zip(self.texts, self.kinds, strict=True):
            across = bool(texts and _NUMBERING.fullmatch(texts[0]) and len(texts[0]) > 1)
            first = next((at for at, kind in enumerate(kinds) if kind is not _Kind.EMPTY), 0)
            for at, text in enumerate(texts):
                leads = at == first and any(
                    len(each) > _LONGEST_UNIT or kind in (_Kind.VALUE, _Kind.LABEL)
                    for each, kind in zip(texts[at + 1 :], kinds[at + 1 :], strict=True)
                )
                if re.fullmatch(r"\d\d?", text) and (across or at in numbering or (leads and at == 0)):
                    is_sure = across or at in numbering or _Kind.LABEL in kinds[at + 1 :]
                    kinds[at], texts[at] = _Kind.LABEL, f"Problem {text}" if is_sure else f"{text}."
                elif at in numbering and re.fullmatch(r"\d\d?[.)]", text):
                    texts[at] = f"Problem {text[:-1]}"
                elif at < 2 and _NUMBERING.fullmatch(text) and _Kind.VALUE not in kinds:
                    numbering |= set() if text.lower().startswith("item") else {at}

    def lines(self) -> Iterator[tuple[Line, bool]]:
        after_values = False
        for row, kinds in enumerate(self.kinds):
            if _Kind.VALUE in kinds:
                yield from self._values(row)
                after_values = True
            elif not (after_values and self._is_of_units(row)):
                is_header = self._is_header(row)
                if (is_header and after_values) or not any(self.texts[row]):
                    self.headings, after_values = {}, False
                if is_header:
                    for at in (at for at, kind in enumerate(kinds) if kind is not _Kind.EMPTY):
                        self.headings.setdefault(at, []).append(row)
                else:
                    yield from ((line, False) for line in self._plain_row(row))

    def _is_header(self, row: int) -> bool:
        filled = [at for at, kind in enumerate(self.kinds[row]) if kind is not _Kind.EMPTY]
        if len(filled) < 2 or _Kind.WORKING in self.kinds[row]:
            return False
        if self.kinds[row][filled[0]] is _Kind.LABEL and self.kinds[row][filled[-1]] is not _Kind.LABEL:
            return self.texts[row][filled[0]] in ("Q", "P")  # else a part that has no value
        below = self.kinds[row + 1 : row + 5]
        return any(kinds[at] is _Kind.VALUE for kinds in below for at in filled)

    def _is_of_units(self, row: int) -> bool:
        texts = [text for text in self.texts[row] if text.strip("- ")]
        return bool(texts) and (bool(_OF_UNITS.fullmatch(texts[0])) or all(map(is_unit, texts)))

    def _plain_row(self, row: int) -> Iterator[Line]:
        cells = [cell for cell in self.cells[row] if cell]
        if all(len(cell) == 1 for cell in cells):
            yield joined((self._line(row, at) for at, cell in enumerate(self.cells[row]) if cell), "\t")
        else:
            yield from (line for cell in cells for line in cell)

    def _line(self, row: int, at: int) -> Line:
        line = joined(self.cells[row][at], " ")
        return line._replace(spans=(Span(self.texts[row][at]),)) if self.kinds[row][at] is _Kind.LABEL else line

    def _values(self, row: int) -> Iterator[tuple[Line, bool]]:
        kinds = self.kinds[row]
        columns = [at for at, kind in enumerate(kinds) if kind is _Kind.VALUE]
        names: list[int] = []
        taken = -1
        for at, following in zip(columns, [*columns[1:], len(kinds)], strict=True):
            own = [each for each in range(taken + 1, at) if kinds[each] is not _Kind.EMPTY]
            names = own or names  # several values under one name, or pairs side by side
            unit, taken = self._unit(row, at, names)
            if working := [each for each in own if kinds[each] is _Kind.WORKING]:
                if labels := [self.texts[row][each] for each in own if kinds[each] is _Kind.LABEL]:
                    yield self.cells[row][at][0]._replace(spans=(Span(_opening(labels)),)), False
                yield from ((line, False) for each in working for line in self.cells[row][each])
            remarks = range(taken + 1, following) if following == len(kinds) else ()
            remarks = [
                each for each in remarks if self.texts[row][each] and not _A_FORMULA.search(self.texts[row][each])
            ]
            yield self._sentence(row, at, names, unit, remarks), True

    def _unit(self, row: int, at: int, names: list[int]) -> tuple[str, int]:
        """The unit of a value that has none in its cell, and the last column used."""
        texts = self.texts[row]
        if re.search(r"[^\d.,+ =eE*x^()-]", texts[at]):
            return "", at
        beside = next((each for each in range(at + 1, min(at + 3, len(texts))) if texts[each]), at)
        names_the_next = self.kinds[row][beside + 1 : beside + 2] == [_Kind.VALUE] and len(texts[beside]) == 1
        if beside > at and is_unit(texts[beside]) and (not names_the_next or texts[beside] in "WK%$"):
            return texts[beside], beside
        for each in names:
            if any(_OF_UNITS.fullmatch(self.texts[above][each]) for above in self.headings.get(each, ())):
                return texts[each], at
        if row + 1 < len(self.texts) and self._is_of_units(row + 1) and is_unit(self.texts[row + 1][at]):
            return self.texts[row + 1][at], at
        above = self.headings.get(at, [])
        for each in reversed(above):
            if len(above) > 1 and each != above[0] and self._is_of_units(each) and is_unit(self.texts[each][at]):
                return self.texts[each][at], at
        headings = [self.texts[each][at] for each in reversed(above)] + [texts[each] for each in reversed(names)]
        return next(filter(None, map(unit_in_name, headings)), ""), at

    def _sentence(self, row: int, at: int, names: list[int], unit: str, remarks: list[int]) -> Line:
        """Labels first, so that the line opens its part."""
        places = [(row, each) for each in names]
        places += [(above, at) for above in self.headings.get(at, ())]
        places += [(row, each) for each in remarks if self.kinds[row][each] is _Kind.LABEL]
        if not any(re.search(r"\d", self.texts[r][c]) for r, c in places if self.kinds[r][c] is _Kind.LABEL):
            places += self._problem_spanning(at)
        labels = [self.texts[r][c] for r, c in places if self.kinds[r][c] is _Kind.LABEL]
        words = [
            self.texts[r][c].partition("=")[0].rstrip(": ")
            if self.kinds[r][c] is not _Kind.WORKING or "=" in self.texts[r][c][:30]
            else ""
            for r, c in places
            if self.kinds[r][c] is not _Kind.LABEL and self.texts[r][c] != unit and not self._is_formula(r, c)
        ]
        answer = "Answer " if any(map(_OF_ANSWERS.match, words)) else ""
        name = " ".join(word for word in words if not _OF_VALUES.fullmatch(word))
        opening = _opening(labels)
        value = joined(self.cells[row][at], " ")
        after = " ".join(self.texts[row][each] for each in remarks if self.kinds[row][each] is not _Kind.LABEL)
        # A bold heading is no emphasis on the value, and the unit shares the value's.
        style = Style(int(value.spans[-1].style) & ~int(Style.RAISED | Style.LOWERED | Style.STRUCK))
        lead = f"{opening} {answer}{name}".strip()
        spans = (
            Span(f"{lead}: " if lead else ""),
            *value.spans,
            Span(f" {unit}", style),
            Span(f", {after}" * bool(after)),
        )
        return value._replace(spans=spans)

    def _problem_spanning(self, at: int) -> list[tuple[int, int]]:
        """A problem's heading that is merged across the columns of its parts."""
        for each in range(at - 1, -1, -1):
            for above in self.headings.get(each, ()):
                if self.texts[above][each].startswith("Problem ") and not self.texts[above][at]:
                    return [(above, each)]
        return []

    def _is_formula(self, row: int, at: int) -> bool:
        under_working = any(_OF_WORKING.fullmatch(self.texts[above][at]) for above in self.headings.get(at, ()))
        return under_working and "=" not in self.texts[row][at]
