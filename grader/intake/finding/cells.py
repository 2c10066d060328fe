"""What each cell of a table is: a label, words, a value, or a piece of working."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from grader.intake.formats.document import Cell, Line, Span, Table, joined
from grader.units.claims import POWER_BEFORE_A_UNIT, is_scaled_unit
from grader.units.cleanup import clean_characters
from grader.units.values import values_in

_NUMBERING = re.compile(r"(?i)(?:problem|question|prob|exercise|task|q|p|no|nr|#|part)s?\W*(?:no\W*|number|#)?")
_LABEL = re.compile(
    r"""(?i:problem|question|prob\.?|q|p|part)?\ ?\(?
        (?: \d\d?[ .-]{0,2}\(?[a-fA-B] | \d\d?[.(]?[gDE] | \d\d?\ ?\([gh] | [a-g] | (?<=\()h | i{1,3}|iv|vi{0,2} )[.):]*
    | (?i:problem|question|prob\.?|q|p)\ ?\(?\d\d?[.):]?
    | \d\d?[.)] | \(\d\d?\)""",
    re.VERBOSE,
)
_COUNT = re.compile(r"\d\d?")
_LONGEST_VALUE, _LONGEST_UNIT = 60, 12


class Kind(Enum):
    EMPTY = auto()
    LABEL = auto()
    WORDS = auto()
    VALUE = auto()
    WORKING = auto()


@dataclass(slots=True, eq=False)
class Box:
    """A cell, with its text cleaned."""

    lines: Cell
    text: str
    kind: Kind

    @property
    def is_unit(self) -> bool:
        return 0 < len(self.text) <= 2 * _LONGEST_UNIT and is_scaled_unit(self.text)

    @property
    def line(self) -> Line:
        line = joined(self.lines, " ")
        return line._replace(spans=(Span(self.text),)) if self.kind is Kind.LABEL else line


def boxes(table: Table) -> list[list[Box]]:
    """Rows of equal length."""
    width = max(map(len, table.rows), default=0)
    rows = [[_box(cell) for cell in (*row, *[()] * (width - len(row)))] for row in table.rows]
    numbering: set[int] = set()
    for row in rows:
        _label_counts(row, numbering)
        if not any(box.kind is Kind.VALUE for box in row):
            numbering |= {at for at, box in enumerate(row[:2]) if _NUMBERING.fullmatch(box.text)}
    return rows


def _box(cell: Cell) -> Box:
    text = clean_characters(joined(cell, " ").text) if cell else ""
    return Box(cell, text, _kind_of(text))


@lru_cache(maxsize=4096)
def _kind_of(text: str) -> Kind:
    if not text.strip("-= "):
        return Kind.EMPTY
    if _LABEL.fullmatch(text):
        return Kind.LABEL
    if POWER_BEFORE_A_UNIT.match(text) and is_scaled_unit(text):
        return Kind.WORDS
    first = next(values_in(text[:_LONGEST_VALUE]), None)
    if first is None:
        return Kind.WORDS
    rest = text[first.end :]
    if re.fullmatch(r"[-+=( ]*", text[: first.start]) and not re.match(r"[.)]? ?\w{3}", rest):
        return Kind.WORDS if re.match(r"\)? ?[*/+^(-]", rest) and not first.unit else Kind.VALUE
    return Kind.WORKING if re.search(r"[=:]", text) or len(text) > _LONGEST_VALUE else Kind.WORDS


def _label_counts(row: list[Box], numbering: set[int]) -> None:
    """A whole number is a label, not a value, under `Problem`, beside it, or at the start of a fuller row."""
    is_row_of_problems = bool(row and len(row[0].text) > 1 and _NUMBERING.fullmatch(row[0].text))
    for at, box in enumerate(row):
        if not _COUNT.fullmatch(count := box.text.rstrip(".)")):
            continue
        leads_a_part = at == 0 and any(each.kind is Kind.LABEL for each in row[1:])
        if is_row_of_problems or at in numbering or leads_a_part:
            box.kind, box.text = Kind.LABEL, f"Problem {count}"
        elif at == 0 and any(each.kind is Kind.VALUE or (each.text and not each.is_unit) for each in row[1:]):
            box.kind, box.text = Kind.LABEL, f"{count}."
