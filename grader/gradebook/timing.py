"""When a submission was handed in, and on whose word."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from math import inf
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.gradebook.attempts import Attempt
from grader.gradebook.receipts import verified_time
from grader.gradebook.review import Hold, Review
from grader.intake.submission import Submission
from grader.intake.times import read_time

_A_DRAFT = "Moodle has this as a draft that was never submitted. It was marked."
_NO_WORKSHEET = (
    "No worksheet has the time of this download, so the last that was listed was used. Grade a new worksheet."
)
_HANDED_IN_AGAIN = (
    "A worksheet shows that this student has handed in again. Download the submissions again, and grade them."
)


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


def with_listed_times(
    attempts: Sequence[Attempt], listings: Sequence[Listing], last_download: int, student: str
) -> list[Attempt]:
    """One sender's attempts, with the times that worksheets give. `last_download` is the run that last had them."""
    by_age = sorted(listings, key=lambda listing: (listing.run, listing.time))
    runs = sorted({attempt.run for attempt in attempts})
    spoken_of = _spoken_of(runs, by_age)
    timed = []
    for attempt in attempts:
        own, is_its_own = spoken_of.get(attempt.run, (None, False))
        rows = [] if is_its_own or not own else [Review(student, _NO_WORKSHEET, attempt.source)]
        if own and own.is_draft and is_its_own:
            rows.append(Review(student, _A_DRAFT, attempt.source))
        if attempt.run == runs[-1] and own and own.time < by_age[-1].time and last_download < by_age[-1].run:
            rows.append(Review(student, _HANDED_IN_AGAIN, attempt.source, hold=Hold.IF_MARKS_ARE_LOST))
        timed.append(replace(attempt, time=own.time).noting(*rows) if own else attempt)
    return timed


def _spoken_of(runs: list[int], by_age: list[Listing]) -> dict[int, tuple[Listing, bool]]:
    """By run, the listing that times it, and whether that is its own.

    A worksheet knows only the latest submission, so it speaks of the last download up to its own run. A download that
    has none is no earlier than the last time that was listed before it, which may be one that was listed ahead of it.
    """
    found: dict[int, tuple[Listing, bool]] = {}
    for run, following in zip(runs, [*runs[1:], inf], strict=True):
        before = [each for each in by_age if each.run < run and run != runs[0]]
        own = [each for each in by_age if each.run < following and each not in before]
        ahead = [each for each in before[-1:] if all(each.time > used.time for used, _ in found.values())]
        came_with_it = [each for each in own if each.run <= run][-1:]
        if candidates := (came_with_it or ahead) + own:
            found[run] = next((each for each in candidates if not each.is_draft), candidates[-1]), True
        elif before:
            found[run] = before[-1], False
    return found
