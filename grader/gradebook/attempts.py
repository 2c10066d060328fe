"""What a student handed in at one go, with the answers found in it."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from grader.assignment.issued import Assignment
from grader.gradebook.review import Hold, Review
from grader.intake.answers import with_answers
from grader.intake.elsewhere import sign_of_work_elsewhere
from grader.intake.reader import our_failure
from grader.intake.submission import Entry, Sender, Submission

_PRINTED_SHEET = re.compile(r"(?i)(?:^|[/_])sheet(?:[ -]\(?\d\)?)?\.pdf$")


@dataclass
class Attempt:
    """What a student handed in at one go. `disputed` is work that may be someone else's, and was not read.

    `elsewhere` has, by source, each sign that answers are to be found in some other place.
    """

    files: list[Submission] = field(default_factory=list)
    time: datetime | None = None
    sender: Sender | None = None
    notes: list[Review] = field(default_factory=list)
    disputed: bool = False
    elsewhere: dict[str, str] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return "; ".join(file.source for file in self.files)

    @property
    def entries(self) -> list[Entry]:
        return [entry for file in self.files for entry in file.entries]

    def add(self, submission: Submission, student: str, assignment: Assignment) -> None:
        """Find the answers in a file, and in whatever it encloses."""
        files = [_answered(file, student, assignment) for file in (submission, *submission.enclosed)]
        for file in (submission, *submission.enclosed):
            if sign := sign_of_work_elsewhere(file, is_a_covering_note=bool(file.enclosed)):
                self.elsewhere[file.source] = sign
        for file in (each for each in files if each.side_note):
            cause = f"These words may change an answer: “{file.side_note}”. Look at them."
            self.notes.append(Review(student, cause, file.source, hold=Hold.ALWAYS))
        is_a_remark = submission.side_note and any(file.has_answers for file in files[1:])
        if submission.enclosed and (files[0].failed or is_a_remark) and not files[0].picture_pages:
            del files[0]  # a covering note
        self.files += files
        self.notes += [_note(student, cause, file) for file in files for cause in file.notes]


def _note(student: str, cause: str, file: Submission) -> Review:
    if file.failed and file.found and not file.picture_pages and _PRINTED_SHEET.search(file.source):
        has_numbers = any(re.search("[0-9]", quote.text) for found in file.found.values() for quote in found.candidates)
        hold = Hold.IF_MARKS_ARE_LOST if has_numbers else Hold.IF_BLANK
        return Review(student, cause, file.source, hold=hold, quiet=True)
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
