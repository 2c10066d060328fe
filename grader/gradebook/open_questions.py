"""The rows of the review list as a queue: which are still open, in what order, and which are alike."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from grader.gradebook.override_table import ACTIONS, STANDS, YES, OverrideRow
from grader.gradebook.overrides import NOBODY, files_in, question_key
from grader.gradebook.paper_rows import is_about_a_page
from grader.gradebook.review import REVIEW_COLUMNS, Review
from grader.intake.reader import digest_of

_PARTICULARS = re.compile(r"“[^”]*”|Candidates:.*|-?\d[\d.,]*")


class Question(NamedTuple):
    """Its `id` is the same for as long as the same thing is asked."""

    id: str
    row: Review

    @property
    def kind(self) -> tuple[str, str, str]:
        return self.row.problem, self.row.part, _PARTICULARS.sub("", self.row.cause)

    @property
    def place(self) -> tuple[int, int, str]:
        """Whose a file is comes first, then whole files, then the class part by part."""
        if not (label := re.fullmatch(r"(\d+)([a-z])", self.row.label) if self.row.part else None):
            return 0 if is_about_a_page(self.row) or not self.row.student else 1, 0, ""
        return 2, int(label[1]), label[2]


def in_order(rows: Iterable[OverrideRow]) -> list[Question]:
    """From the rows of review.csv."""
    columns = [column for column in REVIEW_COLUMNS if column in Review._fields]
    reviews = (Review(**{column: row.cells[column] for column in columns}) for row in rows)  # type: ignore[arg-type]
    questions = (Question(digest_of(repr((each.student, question_key(each)))), each) for each in reviews)
    return sorted({each.id: each for each in questions}.values(), key=lambda each: each.place)


class Replies:
    """The rows of overrides.csv, by what they may be an answer to."""

    def __init__(self, rows: Sequence[OverrideRow]) -> None:
        self._rows = rows

    @cached_property
    def _by_subject(self) -> dict[tuple[str, str], list[OverrideRow]]:
        found = defaultdict(list)
        for row in self._rows:
            cells = row.cells
            if cells["student"] == NOBODY or not any(cells[column] for column in ACTIONS):
                for file in files_in(cells["source"]):
                    found["file", file].append(row)
            else:
                found[cells["student"], cells["label"]].append(row)
        return found

    def to(self, question: Review) -> list[OverrideRow]:
        subjects = self._by_subject
        about_the_file = [row for file in files_in(question.source) for row in subjects.get(("file", file), ())]
        labels = {question.label, ""}
        own = [row for label in labels for row in subjects.get((question.student, label), ())]
        moves = [row for row in about_the_file if row.cells["student"] != question.student or not question.label]
        return moves + [row for row in own if _answers(row, question)]


def _answers(row: OverrideRow, question: Review) -> bool:
    cells = row.cells
    is_a_total = cells["score"] and not (cells["problem"] or cells["part"] or cells["label"])
    is_moot = cells["excused"].lower() in YES or (is_a_total and question.label)
    is_its_part = (
        question.label and cells["label"] == question.label and files_in(cells["source"]) & files_in(question.source)
    )
    is_read = cells["score"] or cells["reading"].casefold() not in ("", STANDS)
    is_the_same = question_key(Review("", cells["cause"], cells["source"], label=cells["label"])) == question_key(
        question
    )
    return bool(is_the_same or is_moot or (is_its_part and is_read))
