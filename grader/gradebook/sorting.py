"""Sorting submissions into each student's attempts, with their times."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.assignment.roster import Student
from grader.files import limits
from grader.files.errors import shorten
from grader.gradebook.attempts import Attempt
from grader.gradebook.file_names import outward_words
from grader.gradebook.name_index import Attribution, NameIndex
from grader.gradebook.overrides import Overrides
from grader.gradebook.ownership import Ownership
from grader.gradebook.receipts import verified_time
from grader.gradebook.review import Hold, Review
from grader.intake.submission import Submission
from grader.intake.times import read_time


class Nameless(NamedTuple):
    """A file that could be anyone's. `labels` are the parts that it answers, if it could be read.

    `words` are those that may hint at its owner, and `suggested` the ids of the students whom they do hint at.
    """

    row: Review
    labels: frozenset[str]
    words: frozenset[str] = frozenset()
    suggested: tuple[str, ...] = ()


class Sorted(NamedTuple):
    """`attempts` is by student id. `review` has the rows that belong to no one student, but for the `nameless`."""

    attempts: dict[str, list[Attempt]]
    review: list[Review]
    nameless: list[Nameless]


def sort_submissions(
    submissions: Iterable[Submission], assignment: Assignment, index: NameIndex, overrides: Overrides
) -> Sorted:
    ownership, sorter = Ownership(assignment, index, overrides), _Sorter(assignment, overrides)
    for submission in submissions:
        for piece, attribution in ownership.attribute(submission):
            sorter.take(piece, attribution)
    sorter.suggest_owners(index)
    attempts = {student: list(found.values()) for student, found in sorter.attempts.items()}
    return Sorted(attempts, list(dict.fromkeys(sorter.review)), sorter.nameless)


class _Sorter:
    def __init__(self, assignment: Assignment, overrides: Overrides) -> None:
        self.assignment, self.overrides = assignment, overrides
        self.attempts: defaultdict[str, dict[object, Attempt]] = defaultdict(dict)
        self.review: list[Review] = []
        self.nameless: list[Nameless] = []
        self.users_of_word: defaultdict[str, set[str]] = defaultdict(set)

    def take(self, submission: Submission, attribution: Attribution) -> None:
        student = attribution.student
        if not student:
            self._set_aside(submission, attribution)
        elif student.id in self.assignment.record.students:
            self._give(submission, student, attribution)
        else:
            doubt = f"{student.id} is on the roster but has no sheet. Run `grader issue`."
            self._ask(_unclaimed(submission, student, doubt, bool(attribution.disputed)))

    def suggest_owners(self, index: NameIndex) -> None:
        """Hold those whom a nameless file hints at: by their first name, or a word that only their files have."""
        for at, file in enumerate(self.nameless):
            ids = {student.id for word in file.words for student in index.with_first_name(word)}
            ids.update(*(users for word in file.words if len(users := self.users_of_word[word]) == 1))
            self.nameless[at] = file._replace(suggested=tuple(sorted(ids)))
            self._hold((index.by_id[each] for each in ids), file.row.source)

    def _give(self, submission: Submission, student: Student, attribution: Attribution) -> None:
        for word in () if submission.from_class_table else outward_words(submission):
            self.users_of_word[word].add(student.id)
        source, sender = submission.source, submission.sender
        # An LMS hands over several files of one attempt.
        attempt = self.attempts[student.id].setdefault(sender or object(), Attempt(sender=sender))
        attempt.add(submission, student.id, self.assignment)
        attempt.notes[:0] = [Review(student.id, remark, source) for remark in submission.remarks]
        times: list[Review] = []
        attempt.time = _time(submission, student.id, self.assignment, times)
        self._ask(*times)
        if not attribution.doubt:
            return
        row = Review(student.id, attribution.doubt, source)
        if attribution.disputed:
            row = row._replace(hold=Hold.ALWAYS)
            if not (self.overrides.settles(row) or self.overrides.of(student.id).is_final):
                self._hold([each for each in attribution.disputed if each is not student], source)
        elif attribution.is_a_guess:
            row = row._replace(hold=Hold.IF_MARKS_ARE_LOST, quiet=not submission.claims)
        if not row.quiet or any(file.has_answers for file in attempt.files):
            attempt.notes.insert(0, row)

    def _set_aside(self, submission: Submission, attribution: Attribution) -> None:
        disputed = attribution.disputed
        row = _unclaimed(submission, None, attribution.doubt or "", bool(disputed))
        if attribution.is_shared:
            # A score in the pasted row marks one of them, and says nothing of the others.
            disputed = tuple(each for each in disputed if not self.overrides.of(each.id).is_decided)
            if not disputed:
                return
        elif self.overrides.settles(row):
            return
        if disputed or submission.sender or submission.claims or submission.from_class_table:
            self.review.append(row)
            self._hold(disputed, submission.source)
        else:
            self.nameless.append(Nameless(row, self._labels_answered(submission), frozenset(outward_words(submission))))

    def _ask(self, *rows: Review) -> None:
        self.review += [row for row in rows if not self.overrides.settles(row)]

    def _hold(self, students: Iterable[Student], source: str) -> None:
        for student in students:
            self.attempts[student.id][object()] = Attempt([Submission(source)], disputed=True)

    def _labels_answered(self, submission: Submission) -> frozenset[str]:
        """As far as anyone's sheet can tell."""
        if not self.assignment.students:
            return frozenset()
        anyone, attempt = self.assignment.students[0].id, Attempt()
        attempt.add(submission, anyone, self.assignment)
        return frozenset(self.assignment.labels(anyone).sort(attempt.entries)[0])


def _unclaimed(submission: Submission, student: Student | None, doubt: str, is_disputed: bool) -> Review:
    claim = student.id if student else "" if is_disputed else next(iter(submission.claims), submission.name)
    could_not_be_opened = submission.failed and submission.document is None and not submission.enclosed
    causes = submission.notes if could_not_be_opened and not is_disputed else [doubt]
    if submission.failed and submission.picture_pages and not (submission.byline or is_disputed):
        causes = [
            "This file is a photo or scan, and names no student in any text. Look at it, and mark it in overrides.csv."
        ]
    return Review(shorten(claim, limits.ID_LENGTH), " ".join(causes), submission.source)


def _time(submission: Submission, student: str, assignment: Assignment, review: list[Review]) -> datetime | None:
    policy, source = assignment.settings.policy, submission.source
    if sender := submission.sender:
        return sender.time and sender.time.replace(tzinfo=sender.time.tzinfo or policy.zone).astimezone(UTC)
    if submission.receipt:
        if not (time := verified_time(assignment.record.key, student, submission)):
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
