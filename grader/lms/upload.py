"""What every gradebook export starts from, and what it gives back."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.assignment.roster import Roster
from grader.assignment.settings import title_for
from grader.files.errors import InputError
from grader.gradebook.name_index import NameIndex
from grader.gradebook.results import Stored
from grader.intake.tables import Row, heading
from grader.lms.sent_marks import EXCUSED, SentMarks


class Column(NamedTuple):
    """A grade column of the LMS's own file."""

    header: str
    title: str
    maximum: float | None


@dataclass
class Upload:
    """`template` is the LMS's own download. `notes` gathers what the instructor should be told.

    `folder` is the name of the assignment's folder. Those who are `not_excused` are so by the instructor's word.
    The template `is_fresh` if it was named for this export.
    """

    title: str
    results: Mapping[str, Stored]
    index: NameIndex
    template: Roster
    column: str | None = None
    maximum: float | None = None
    folder: str = ""
    not_excused: Collection[str] = ()
    notes: list[str] = field(default_factory=list)
    sent: SentMarks = field(default_factory=SentMarks)
    is_fresh: bool = False
    _column: int | None = None

    def require(self, *headings: str, download: str) -> int:
        """The place of one of these columns in the template."""
        if (column := self.template.table.column(*headings)) is None:
            raise InputError(f"is not {download}. Download that, and pass it with --template.", self.template.path)
        return column

    def matched(self) -> Iterator[tuple[Row, Stored]]:
        """Each template row that belongs to a graded student, with that result."""
        seen = set()
        for entry in self.template.students:
            found = self.index.find_any((entry.id, *entry.aliases))
            if found and found.id in self.results and found.id not in seen:
                seen.add(found.id)
                yield entry.row, self.results[found.id]
        if lost := [each.id for each in self.results.values() if each.score is not None and each.id not in seen]:
            self.notes.append(f"Not in {self.template.path.name}, so their marks are not exported: {', '.join(lost)}.")

    def rows(self, excused: bool = False) -> Iterator[tuple[Row, Stored]]:
        """The rows that get a mark. The rest are left out, as an empty cell would clear a grade."""
        left_out = []
        for row, result in self.matched():
            if result.score is not None or (excused and result.status == "excused"):
                yield row, result
            else:
                there = row.cell(self._column)
                has = f", and has {there} there" if number(there) is not None else ""
                left_out.append(f"{result.id} ({result.status.replace('_', ' ')}{has})")
        if left_out:
            self.notes.append(
                f"Left out, so that their grades stay as they are: {', '.join(left_out)}. "
                "If an earlier upload gave one of them a mark, clear it in the LMS."
            )

    def there(self, result: Stored, cell: str) -> str:
        """What the LMS has for the student, given their cell in the template."""
        return self.sent.latest(result.sheet, cell, self.is_fresh)

    def sends(self, result: Stored, mark: float, there: str) -> bool:
        """Whether a mark goes out. It would replace what is `there`."""
        is_exempt = there.casefold() in ("exempt", "exempted", "excused")
        return self.sent.send(result.id, result.sheet, mark, EXCUSED if is_exempt else number(there))

    def marks(self, maximum: float) -> Iterator[tuple[Row, float]]:
        """The rows that get a mark in the chosen column, with that mark."""
        for row, result in self.rows():
            if self.sends(result, mark := scaled(result, maximum), self.there(result, row.cell(self._column))):
                yield row, mark

    def choose(self, columns: list[Column], must_exist: bool) -> Column | None:
        """The column named by --column or by the assignment's title, and never one that is merely there."""
        found = columns_called(self.column or self.title, columns)
        meant = title_for(self.folder)
        is_a_copy = meant[-1:].isdigit() and columns_called(meant, columns) not in ([], found)
        if found and is_a_copy and not self.column:
            raise InputError(
                f"has “{self.title}”, which is this assignment's title, and “{meant}”, which its folder suggests. "
                "Correct `title` in assignment.yaml, or name the column with --column.",
                self.template.path,
            )
        if len(found) > 1 or (not found and (must_exist or self.column)):
            listed = "; ".join(column.header for column in columns) or "none"
            raise InputError(
                f"has no single column for “{self.column or self.title}”. Create it in the LMS and download "
                f"again, or name it with --column. The columns are: {listed}.",
                self.template.path,
            )
        self._column = self.template.table.header.index(found[0].header) if found else None
        return found[0] if found else None

    def scale(self, maximum: float | None) -> float:
        """What marks are out of: --max, else the LMS's maximum, else the assignment's own."""
        if maximum and not self.maximum:
            self._refuse_an_old_maximum(maximum)
        return self.maximum or maximum or max((each.max_score for each in self.results.values()), default=0)

    def _refuse_an_old_maximum(self, maximum: float) -> None:
        """A roster that was only edited is newer than the last --template, but may be months behind the LMS."""
        seen = self.sent.seen.setdefault(f"maximum\n{self.column or self.title}", [])
        if self.is_fresh:
            seen[:] = [f"{maximum:g}"]
        elif seen and seen != [f"{maximum:g}"]:
            raise InputError(
                f"has this assignment out of {maximum:g}, but the last --template had it out of {seen[0]}. "
                "Pass a fresh download with --template, or give the maximum with --max.",
                self.template.path,
            )


def columns_called(name: str, columns: list[Column]) -> list[Column]:
    """Letter case, spaces and punctuation are passed over, but `1.1` is not `11`."""

    def plain(text: str) -> tuple[str, list[str]]:
        return heading(text), re.findall(r"\d+", text)

    return [column for column in columns if plain(name) in (plain(column.title), plain(column.header))]


def scaled(result: Stored, maximum: float) -> float:
    """The score out of the LMS's maximum, to two decimals and never above it."""
    share = (result.score or 0) / result.max_score if result.max_score else 0
    return min(round(share * maximum, 2), maximum)


def number(text: str) -> float | None:
    """A number from an LMS's file, in which the last point or comma is the decimal mark."""
    match = re.fullmatch(r"([\d., ]*?)(?:[.,](\d+))?", text.strip())
    whole = re.sub(r"\D", "", match[1]) if match else ""
    return float(f"{whole}.{match[2] or 0}") if match and whole else None
