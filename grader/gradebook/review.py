"""What needs a person. Its columns lead those of overrides.csv, so that a row can be pasted there."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

REVIEW_COLUMNS = ("student", "problem", "part", "score", "comment", "cause", "given", "label", "source")


class Hold(Enum):
    """When a row keeps its student from having a score."""

    NEVER = auto()
    IF_BLANK = auto()
    IF_MOST_MARKS_ARE_LOST = auto()
    IF_MARKS_ARE_LOST = auto()
    ALWAYS = auto()


class Review(NamedTuple):
    """A `quiet` row is listed only while it holds its student."""

    student: str
    cause: str
    source: str = ""
    problem: str = ""
    part: str = ""
    label: str = ""
    given: str = ""
    hold: Hold = Hold.NEVER
    quiet: bool = False

    def cells(self, columns: Sequence[str]) -> list[str]:
        return [getattr(self, column, "") for column in columns]
