"""Sorting submissions into each student's attempts, with their times."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from grader.course.directory import Directory
from grader.course.overrides import Overrides
from grader.course.receipts import verified_time
from grader.course.review import Review
from grader.course.sheets import Course
from grader.intake.submission import Entry, Sender, Submission
from grader.intake.times import read_time


@dataclass
class Attempt:
    """What a student handed in at one go."""

    sources: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    time: datetime | None = None
    sender: Sender | None = None
    notes: list[Review] = field(default_factory=list)

    @property
    def source(self) -> str:
        return "; ".join(self.sources)


def sort_submissions(
    submissions: Iterable[Submission], course: Course, directory: Directory, overrides: Overrides
) -> tuple[dict[str, list[Attempt]], list[Review]]:
    """Attempts by student id, and whatever belongs to nobody."""
    attempts: defaultdict[str, dict[object, Attempt]] = defaultdict(dict)
    review: list[Review] = []
    for number, submission in enumerate(submissions):
        source, sender = submission.source, submission.sender
        student, doubt = directory.identify(submission)
        if not student and source in overrides.owners:
            student, doubt = directory.by_id[overrides.owners[source]], None
        if student and student.id not in course.record.students:
            doubt = f"{student.id} is on the roster but has no sheet. Run `grader issue`."
        if not student or student.id not in course.record.students:
            claim = student.id if student else next(iter(submission.claims), submission.name)
            causes = submission.notes if submission.failed else [doubt or ""]
            review.append(Review(claim, " ".join(causes), source))
            continue
        # An LMS hands over several files of one attempt.
        attempt = attempts[student.id].setdefault(sender if sender else number, Attempt())
        attempt.sources.append(source)
        attempt.entries += submission.entries
        attempt.sender = sender
        attempt.notes += [Review(student.id, cause, source) for cause in (doubt, *submission.notes) if cause]
        attempt.time = _time(submission, student.id, course, review)
    return {student: list(found.values()) for student, found in attempts.items()}, list(dict.fromkeys(review))


def _time(submission: Submission, student: str, course: Course, review: list[Review]) -> datetime | None:
    policy, source = course.assignment.policy, submission.source
    if sender := submission.sender:
        return sender.time and sender.time.replace(tzinfo=sender.time.tzinfo or policy.zone).astimezone(UTC)
    if submission.receipt:
        if not (time := verified_time(course.record.key, student, submission)):
            cause = "Its receipt does not match its answers, so its time was not used. Has the file been edited?"
            review.append(Review(student, cause, source))
        return time
    if not submission.time:
        return None
    readings = read_time(submission.time, policy.zone)
    if not readings:
        cause = "Its time cannot be read. Give it under `submitted` in overrides.csv."
        review += [Review(student, cause, source, given=submission.time)] if policy.due else []
        return None
    if not policy.dates and len({policy.lateness(time, None) for time in readings}) > 1:
        cause = (
            "Its dates could be month-first or day-first, and the reading nearer the due date was used. "
            "Set `dates` in assignment.yaml."
        )
        review.append(Review("", cause, source.rpartition(" row ")[0]))
    return policy.choose_time(readings)
