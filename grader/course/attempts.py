"""Sorting submissions into each student's attempts, with their times."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial

from grader.course.directory import Directory
from grader.course.overrides import Overrides
from grader.course.receipts import verified_time
from grader.course.review import Hold, Review
from grader.course.roster import Student
from grader.course.sheets import Course
from grader.files import limits
from grader.files.errors import shorten
from grader.intake.answers import with_answers
from grader.intake.reader import our_failure
from grader.intake.submission import Entry, Sender, Submission
from grader.intake.times import read_time

_LONGEST_HINT = 200


@dataclass
class Attempt:
    """What a student handed in at one go. `disputed` is work that may be someone else's, and was not read."""

    files: list[Submission] = field(default_factory=list)
    time: datetime | None = None
    sender: Sender | None = None
    notes: list[Review] = field(default_factory=list)
    disputed: bool = False

    @property
    def source(self) -> str:
        return "; ".join(file.source for file in self.files)

    @property
    def entries(self) -> list[Entry]:
        return [entry for file in self.files for entry in file.entries]

    def add(self, submission: Submission, student: str, course: Course) -> None:
        """Find the answers in a file, and in whatever it encloses."""
        files = [_answered(file, student, course) for file in (submission, *submission.enclosed)]
        if submission.enclosed and files[0].failed and not files[0].picture_pages:
            del files[0]  # a covering note
        self.files += files
        for file in files:
            for cause in file.notes:
                hold = Hold.IF_MARKS_ARE_LOST if cause in file.strays else Hold.IF_BLANK if file.failed else Hold.NEVER
                self.notes.append(Review(student, cause, file.source, hold=hold))


def _answered(file: Submission, student: str, course: Course) -> Submission:
    try:
        return with_answers(
            file, course.labels(student), partial(course.outlines, student), course.assignment.rules.decimal
        )
    except Exception as error:
        return our_failure(file.source, error)


def sort_submissions(
    submissions: Iterable[Submission], course: Course, directory: Directory, overrides: Overrides
) -> tuple[dict[str, list[Attempt]], list[Review]]:
    """Attempts by student id, and whatever belongs to nobody."""
    attempts: defaultdict[str, dict[object, Attempt]] = defaultdict(dict)
    review: list[Review] = []
    nameless: list[Review] = []
    for number, submission in enumerate(submissions):
        source, sender = submission.source, submission.sender
        student, doubt, disputed = directory.identify(submission)
        if (not student or disputed) and source in overrides.owners:
            student, doubt, disputed = directory.by_id[overrides.owners[source]], None, ()
        if student and student.id not in course.record.students:
            doubt = f"{student.id} is on the roster but has no sheet. Run `grader issue`."
        if not student or student.id not in course.record.students:
            row = _unclaimed(submission, student, doubt or "", bool(disputed))
            is_a_scan = submission.picture_pages and submission.failed and not (student or disputed or sender)
            (nameless if is_a_scan and not overrides.settles(row) else review).append(row)
            for each in () if overrides.settles(row) else disputed:
                attempts[each.id][number] = Attempt([Submission(source)], disputed=True)
            continue
        # An LMS hands over several files of one attempt.
        attempt = attempts[student.id].setdefault(sender if sender else number, Attempt(sender=sender))
        if doubt:
            attempt.notes.append(Review(student.id, doubt, source, hold=Hold.ALWAYS if disputed else Hold.NEVER))
        attempt.notes += [Review(student.id, remark, source) for remark in submission.remarks]
        attempt.add(submission, student.id, course)
        attempt.time = _time(submission, student.id, course, review)
    absent = [
        student.id
        for student in course.students
        if student.id not in attempts and not overrides.of(student.id).is_decided
    ]
    if 0 < len(absent) <= len(nameless):
        # There is a scan for each of them, so none is called missing until a person has looked.
        attempts.update({student: {None: Attempt(disputed=True)} for student in absent})
    hint = f"nothing else from: {shorten(', '.join(absent), _LONGEST_HINT)}" if absent else ""
    review += [row._replace(given=hint) for row in nameless]
    return {student: list(found.values()) for student, found in attempts.items()}, list(dict.fromkeys(review))


def _unclaimed(submission: Submission, student: Student | None, doubt: str, is_disputed: bool) -> Review:
    claim = student.id if student else "" if is_disputed else next(iter(submission.claims), submission.name)
    could_not_be_opened = submission.failed and submission.document is None and not submission.enclosed
    causes = submission.notes if could_not_be_opened and not is_disputed else [doubt]
    if submission.failed and submission.picture_pages and not (submission.byline or is_disputed):
        causes = [
            "This file is a photo or scan, and names no student in any text. Look at it, and mark it in overrides.csv."
        ]
    return Review(shorten(claim, limits.ID_LENGTH), " ".join(causes), submission.source)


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
