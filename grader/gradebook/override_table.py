"""overrides.csv as a table: its columns, and its rows as cells by column."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from grader.files.text import read_bytes
from grader.gradebook.review import REVIEW_COLUMNS
from grader.intake.reader import digest_of
from grader.intake.tables import Row, Table, find_table, heading, read_sheets

OVERRIDE_COLUMNS = (*REVIEW_COLUMNS, "extension", "excused", "submitted", "reading")
ACTIONS = ("score", "comment", "extension", "excused", "submitted", "reading")
BLANK, STANDS = "blank", "ok"
"""Under `reading`: the part has no answer; a person has looked, and what was read stands."""
YES = ("yes", "y", "true", "1", "x", "ex", "excused")
_OTHER_HEADINGS = {
    "id": "student",
    "studentid": "student",
    "points": "score",
    "mark": "score",
    "due": "extension",
    "comments": "comment",
}
_A_TIME_OR_LENGTH = re.compile(r"\+?\d{1,3} ?(?:d|days?|h|hours?|w|weeks?)|\d{1,4}[-/.]\d\d?[-/.]\d.{0,25}", re.I)
_NEARLY_THE_SAME = 0.8


class OverrideRow(NamedTuple):
    """`cells` is by column, and has only what is filled in. `fault` is a reason to refuse the row as it stands."""

    place: str
    cells: defaultdict[str, str]
    fault: str = ""
    number: int = 0

    @property
    def id(self) -> str:
        """It stays the same when other rows come and go."""
        return digest_of(repr(sorted(each for each in self.cells.items() if each[1])))


class OverrideTable(NamedTuple):
    """`columns` are our names for the table's headings. Any that we do not know are the instructor's own."""

    path: Path
    table: Table
    columns: list[str]

    @property
    def header_row(self) -> int:
        """0 if there is none."""
        return self.table.header_row

    def rows(self) -> Iterator[OverrideRow]:
        for row in self.table.rows:
            if tuple(row.cells[: len(REVIEW_COLUMNS)]) != REVIEW_COLUMNS and not row.cells[0].startswith("# "):
                cells = self.cells_of(row)
                yield OverrideRow(f"{self.path} row {row.number}", cells, self._fault(row, cells), row.number)

    def cells_of(self, row: Row) -> defaultdict[str, str]:
        cells = defaultdict(str, {column: text for column, text in zip(self.columns, row.cells, strict=False) if text})
        if not cells["source"]:
            _mend_a_short_row(cells)
        return cells

    def _fault(self, row: Row, cells: dict[str, str]) -> str:
        if len(self.columns) < len(row.cells) and any(row.cells[len(self.columns) :]):
            if not len(self.columns) < len(REVIEW_COLUMNS) <= len(row.cells):
                return (
                    "has more cells than the header. Give the column a heading, or put quotes round text with a comma."
                )
            if tuple(self.columns[:5]) != REVIEW_COLUMNS[:5]:
                return f"has more cells than the header. A row of review.csv needs these: {','.join(REVIEW_COLUMNS)}."
        # A file from before there were readings may have a column of its own with a name like that, such as `grading`.
        absent = [column for column in OVERRIDE_COLUMNS if column not in (*self.columns, "reading")]
        for own in sorted(column for column in cells.keys() - set(OVERRIDE_COLUMNS) if cells[column]):
            if meant := difflib.get_close_matches(own, absent, n=1, cutoff=_NEARLY_THE_SAME):
                return f"has a value in the unknown column `{own}`. Did you mean {meant[0]}?"
        return ""


def read_override_table(path: Path, code_page: str | None) -> OverrideTable:
    """This reads review.csv too. With no file, the table is empty."""
    sheets = read_sheets(read_bytes(path), path, code_page)[0] if path.exists() else []
    table = find_table(sheets, lambda cells: any(heading(cell) in ("student", "id", "studentid") for cell in cells))
    table = table or Table(list(OVERRIDE_COLUMNS), sheets[0] if sheets else [])
    return OverrideTable(path, table, _columns(table.header))


def _columns(header: Iterable[str]) -> list[str]:
    """`points` is the score, unless there is a `score` too. Only the first of two equal headings counts."""
    headings, columns = [heading(cell) for cell in header], []
    for own in headings:
        ours = _OTHER_HEADINGS.get(own, own)
        name = own if ours in headings else ours
        columns.append(f"further {name}" if name in columns else name)
    return columns


def _mend_a_short_row(cells: defaultdict[str, str]) -> None:
    """People write `extension,excused,submitted` straight after `comment`, also under the header of a review row."""
    if _A_TIME_OR_LENGTH.fullmatch(cells["cause"]) and not cells["extension"]:
        cells["extension"] = cells.pop("cause")
    if cells["given"].lower() in YES and not (cells["excused"] or cells["problem"] or cells["part"] or cells["cause"]):
        cells["excused"] = cells.pop("given")
    if _A_TIME_OR_LENGTH.fullmatch(cells["label"]) and len(cells["label"]) > 5 and not cells["submitted"]:
        cells["submitted"] = cells.pop("label")
