"""What needs a person. Its columns lead those of overrides.csv, so that a row can be pasted there."""

from typing import NamedTuple

REVIEW_COLUMNS = ("student", "problem", "part", "score", "comment", "cause", "given", "label", "source")


class Review(NamedTuple):
    student: str
    cause: str
    source: str = ""
    problem: str = ""
    part: str = ""
    label: str = ""
    given: str = ""

    def row(self) -> list[str]:
        return [getattr(self, column, "") for column in REVIEW_COLUMNS]
