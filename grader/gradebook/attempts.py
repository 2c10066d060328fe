"""What a student handed in at one go, with the answers found in it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.gradebook.review import Hold, Review
from grader.intake.answers import with_answers
from grader.intake.elsewhere import sign_of_work_elsewhere
from grader.intake.reader import our_failure
from grader.intake.submission import WEB, Entry, Quote, Sender, Submission

_PRINTED_SHEET = re.compile(r"(?i)(?:^|[/_])sheet(?:[ -]\(?\d\)?)?\.pdf$")


class Copy(NamedTuple):
    run: int
    is_from_the_lms: bool


@dataclass(frozen=True, eq=False)
class Attempt:
    """`time` is from the LMS, a receipt or the instructor, unless it `is_typed` in a table that anyone could write.

    `run` counts the runs of `grade` up to the one that first saw it. `dated` is an email's date, which may put it in
    order but never makes it late. `disputed` is work that may be someone else's, and was not read. `elsewhere` has
    the source and the words of each sign that answers are to be found in some other place. Work that
    `has_returned` was in an earlier download, then replaced, and is now the latest again. `late_for` is the due date as
    it was when the LMS last flagged it late. `copy` is from the last time that the same work came again.
    One that `is_a_draft` was saved on the web page, and never submitted. `readings` are a person's, by label.
    """

    files: tuple[Submission, ...] = ()
    time: datetime | None = None
    is_typed: bool = False
    sender: Sender | None = None
    run: int = 0
    dated: datetime | None = None
    notes: tuple[Review, ...] = ()
    disputed: bool = False
    has_returned: bool = False
    late_for: datetime | None = None
    elsewhere: tuple[tuple[str, str], ...] = ()
    copy: Copy | None = None
    is_a_draft: bool = False
    readings: Mapping[str, Quote] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return "; ".join(file.source for file in self.files)

    @property
    def entries(self) -> list[Entry]:
        read = [Entry(label, quote.text) for label, quote in self.readings.items()]
        return [entry for file in self.files for entry in file.entries] + read

    @property
    def is_read_by_hand(self) -> bool:
        """Whether all that is known of it comes from a person."""
        return bool(self.readings) and not any(file.has_answers for file in self.files)

    @property
    def is_vouched_for(self) -> bool:
        return bool(self.sender or (self.time and not (self.is_typed or self.is_a_draft)))

    @property
    def is_attached(self) -> bool:
        """Whether it is a file that the student added to their answers on the web page."""
        return bool(self.sender and self.sender.kind == WEB)

    @property
    def is_flagged_late(self) -> bool:
        """By an LMS that gives no time."""
        return bool(self.sender and self.sender.late and not self.time)

    @property
    def would_be_flagged(self) -> bool:
        """Whether it came through an LMS that gives no time, but says so if work is late."""
        return bool(self.sender and self.sender.kind == "canvas")

    @property
    def upload(self) -> int | None:
        """Canvas numbers the files that it is sent, in rising order."""
        numbers = [file.sent_as.rpartition(" ")[2] for file in self.files if self.would_be_flagged]
        return max((int(number) for number in numbers if number.isdecimal()), default=None)

    @property
    def is_worked(self) -> bool:
        return any(file.found for file in self.files)

    def noting(self, *rows: Review) -> "Attempt":
        return replace(self, notes=(*rows, *self.notes)) if rows else self

    def joined(self, other: "Attempt") -> "Attempt":
        """With further files that came at the same time."""
        return replace(
            self,
            files=self.files + other.files,
            notes=self.notes + other.notes,
            elsewhere=self.elsewhere + other.elsewhere,
            has_returned=self.has_returned and other.has_returned,
        )


def find_answers(submission: Submission, student: str, assignment: Assignment) -> Attempt:
    """The answers in a file, and in whatever it encloses."""
    unread = (submission, *submission.enclosed)
    files = [_answered(file, student, assignment) for file in unread]
    signs = ((file.source, sign_of_work_elsewhere(file, is_a_covering_note=bool(file.enclosed))) for file in unread)
    notes = [
        Review(
            student,
            f"These words may change an answer: “{file.side_note}”. Look at them.",
            file.source,
            hold=Hold.ALWAYS,
        )
        for file in files
        if file.side_note
    ]
    is_a_remark = submission.side_note and any(file.has_answers for file in files[1:])
    if submission.enclosed and (files[0].failed or is_a_remark) and not files[0].picture_pages:
        del files[0]  # a covering note
    notes += [_note(student, cause, file) for file in files for cause in file.notes]
    return Attempt(
        # Their documents have been searched, and need not stay in memory.
        files=tuple(replace(file, enclosed=[]) if file.enclosed else file for file in files),
        sender=submission.sender,
        dated=submission.dated,
        notes=tuple(notes),
        elsewhere=tuple((source, sign) for source, sign in signs if sign),
    )


def _note(student: str, cause: str, file: Submission) -> Review:
    if file.failed and file.found and not file.picture_pages and _PRINTED_SHEET.search(file.source):
        has_numbers = any(re.search("[0-9]", quote.text) for found in file.found.values() for quote in found.candidates)
        hold = Hold.IF_MARKS_ARE_LOST if has_numbers else Hold.IF_BLANK
        return Review(student, cause, file.source, hold=hold, quiet=True)
    if file.failed and file.sender and file.sender.kind == WEB:  # the working behind answers that were typed
        return Review(student, cause, file.source, hold=Hold.IF_BLANK, quiet=True)
    # What could not be read may correct what was.
    hold = Hold.IF_MARKS_ARE_LOST if file.failed or cause in file.strays else Hold.NEVER
    return Review(student, cause, file.source, hold=hold)


def _answered(file: Submission, student: str, assignment: Assignment) -> Submission:
    try:
        return with_answers(
            file, assignment.labels(student), partial(assignment.outlines, student), assignment.settings.rules.decimal
        )
    except Exception as error:
        return our_failure(file.source, error)
