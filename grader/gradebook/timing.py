"""When a submission was handed in, and on whose word."""

from datetime import UTC, datetime
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.gradebook.receipts import verified
from grader.gradebook.review import Review
from grader.intake.submission import Submission
from grader.intake.times import read_time


class Stamp(NamedTuple):
    """`question` is for a person, if the time is in doubt."""

    time: datetime | None = None
    is_typed: bool = False
    question: Review | None = None
    is_a_draft: bool = False


def stamp_of(submission: Submission, student: str, assignment: Assignment) -> Stamp:
    """The LMS's time, else a receipt's, else one that is typed in a table."""
    policy = assignment.settings.policy
    if sender := submission.sender:
        return Stamp(sender.time and sender.time.replace(tzinfo=sender.time.tzinfo or policy.zone).astimezone(UTC))
    if not submission.receipt:
        return _typed(submission, student, policy) if submission.time else Stamp()
    sheets = assignment.record.students
    for sheet in filter(None, (sheets[student], sheets.get(sheets[student].holder.other_sheet))):
        if signed := verified(assignment.record.key, sheet.holder.seed, submission):
            return Stamp(signed.time, is_a_draft=signed.is_a_draft)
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
