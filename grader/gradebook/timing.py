"""When a submission was handed in, and on whose word."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.gradebook.attempts import Attempt
from grader.gradebook.receipts import verified_time
from grader.gradebook.review import Review
from grader.intake.submission import Submission
from grader.intake.times import read_time


class Stamp(NamedTuple):
    """`question` is for a person, if the time is in doubt."""

    time: datetime | None = None
    is_typed: bool = False
    question: Review | None = None


class Listing(NamedTuple):
    """What an LMS's worksheet said of one sender's latest submission, in the run in which that was first seen."""

    time: datetime
    is_draft: bool
    run: int


def stamp_of(submission: Submission, student: str, assignment: Assignment) -> Stamp:
    """The LMS's time, else a receipt's, else one that is typed in a table."""
    policy = assignment.settings.policy
    if sender := submission.sender:
        return Stamp(sender.time and sender.time.replace(tzinfo=sender.time.tzinfo or policy.zone).astimezone(UTC))
    if not submission.receipt:
        return _typed(submission, student, policy) if submission.time else Stamp()
    if time := verified_time(assignment.record.key, assignment.seed(student), submission):
        return Stamp(time)
    cause = "Its receipt does not match its answers, so its time was not used. Has the file been edited?"
    return Stamp(question=Review(student, cause, submission.source))


def _typed(submission: Submission, student: str, policy: Policy) -> Stamp:
    readings = read_time(submission.time, policy.zone)
    if not readings:
        cause = "Its time cannot be read. Give it under `submitted` in overrides.csv."
        return Stamp(question=Review(student, cause, submission.source, given=submission.time) if policy.due else None)
    stamp = Stamp(policy.choose_time(readings), is_typed=True)
    if policy.dates or len({policy.lateness(time, None) for time in readings}) == 1:
        return stamp
    cause = (
        "Its dates could be month-first or day-first, and the reading nearer the due date was used. "
        "Set `dates` in assignment.yaml."
    )
    return stamp._replace(question=Review("", cause, submission.source.rpartition(" row ")[0]))


def with_listed_times(attempts: Sequence[Attempt], listings: Sequence[Listing], student: str) -> list[Attempt]:
    """A worksheet knows only the latest submission, so it speaks of the last download up to its own run."""
    runs = sorted({attempt.run for attempt in attempts})

    def run_spoken_of(listing: Listing) -> int:
        return max((run for run in runs if run <= listing.run), default=runs[0])

    by_age = sorted(listings, key=lambda listing: (listing.run, listing.time))
    return [
        _as_listed(attempt, [each for each in by_age if run_spoken_of(each) == attempt.run], student)
        for attempt in attempts
    ]


def _as_listed(attempt: Attempt, listings: list[Listing], student: str) -> Attempt:
    if not listings:
        return attempt
    own = next((each for each in listings if not each.is_draft), listings[-1])
    causes = ["Moodle has this as a draft that was never submitted. It was marked."] if own.is_draft else []
    if own is not listings[-1]:
        causes.append("A worksheet shows that this student has handed in again. If you have not, download it again.")
    return replace(attempt, time=own.time).noting(*(Review(student, cause, attempt.source) for cause in causes))
