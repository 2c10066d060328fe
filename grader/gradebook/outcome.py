"""What grading gives for one student."""

import math
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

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


@dataclass(slots=True)
class Result:
    """`score` is None where there is no mark to give. `marks` is by problem id."""

    student: Student
    status: Status
    score: float | None = None
    max_score: float = 0.0
    marks: dict[str, list[PartMark]] = field(default_factory=dict)
    lateness: Lateness | None = None
    manual_total: bool = False
    comments: list[str] = field(default_factory=list)
    source: str = ""
    submitted: datetime | None = None
    participant: str = ""
    passed_over: list[str] = field(default_factory=list)
    review: list[Review] = field(default_factory=list)

    @property
    def earned(self) -> float:
        """The points of the parts, after any late penalty."""
        kept = 1 - self.lateness.penalty if self.lateness else 1
        return total([mark.score * kept for marks in self.marks.values() for mark in marks])

    @property
    def by_label(self) -> dict[str, PartMark]:
        return {mark.label: mark for marks in self.marks.values() for mark in marks}

    @property
    def blank(self) -> list[str]:
        """The labels of the parts that have neither an answer nor a manual mark."""
        return [label for label, mark in self.by_label.items() if mark.verdict is Verdict.BLANK and not mark.manual]

    def hold(self) -> None:
        self.status, self.score = Status.NEEDS_REVIEW, None


def total(scores: list[float]) -> float:
    return round(math.fsum(scores), 4)
