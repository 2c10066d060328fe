"""What grading gives for one student."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from grader.assignment.deadlines import Lateness
from grader.assignment.roster import Student
from grader.gradebook.review import Review
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict


class Status(StrEnum):
    GRADED = "graded"
    LATE = "late"
    MISSING = "missing"
    EXCUSED = "excused"
    NEEDS_REVIEW = "needs_review"
    NOT_ISSUED = "not_issued"


class Charge(NamedTuple):
    """What it cost that a part's answer came late. `time` is None if the LMS did not give it."""

    lateness: Lateness
    time: datetime | None
    points: float


@dataclass(frozen=True, slots=True)
class Result:
    """`score` is None where there is no mark to give. `marks` is by problem id, and `charges` by label.

    `source` names the submissions whose answers count, and `submitted` is the time of the last of them.
    `drafted` has the labels whose answers were saved on the web page, but never submitted.
    """

    student: Student
    status: Status
    score: float | None = None
    max_score: float = 0.0
    marks: Mapping[str, list[PartMark]] = field(default_factory=dict)
    charges: Mapping[str, Charge] = field(default_factory=dict)
    manual_total: bool = False
    earned_before_a_total: float = 0.0
    comments: tuple[str, ...] = ()
    source: str = ""
    submitted: datetime | None = None
    lacks_a_time: bool = False
    participant: str = ""
    seed: str = ""
    drafted: tuple[str, ...] = ()
    passed_over: tuple[str, ...] = ()
    review: tuple[Review, ...] = ()

    @property
    def earned(self) -> float:
        """The points of the parts, after any late penalty."""
        scores = [mark.score for marks in self.marks.values() for mark in marks]
        return total(scores + [-charge.points for charge in self.charges.values()])

    @property
    def lateness(self) -> Lateness | None:
        """That of the latest part."""
        charges = self.charges.values()
        latest = max(
            charges, key=lambda each: (each.lateness.penalty, each.time.timestamp() if each.time else 0), default=None
        )
        return latest.lateness if latest else None

    @property
    def by_label(self) -> dict[str, PartMark]:
        return {mark.label: mark for marks in self.marks.values() for mark in marks}

    @property
    def blank(self) -> list[str]:
        """The labels of the parts that have neither an answer nor a manual mark."""
        return [label for label, mark in self.by_label.items() if mark.verdict is Verdict.BLANK and not mark.manual]

    def held(self) -> "Result":
        return replace(self, status=Status.NEEDS_REVIEW, score=None)


def total(scores: list[float]) -> float:
    return round(math.fsum(scores), 4) + 0.0  # never -0.0
