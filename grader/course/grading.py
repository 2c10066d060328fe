"""One student's result: which attempt counts, its marks, overrides and lateness."""

import math
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from grader.course.attempts import Attempt
from grader.course.doubts import doubt_about, other_homework, pictures_with_blanks
from grader.course.overrides import Overrides, Personal
from grader.course.policy import Lateness
from grader.course.review import Hold, Review
from grader.course.roster import Student
from grader.course.sheets import Assigned, Course
from grader.files.errors import shorten
from grader.intake.given import Answers
from grader.marking.marks import PartMark, mark_problem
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


def total(scores: list[float]) -> float:
    return round(math.fsum(scores), 4)


def grade_student(
    course: Course, student: Student, sheet: list[Assigned], attempts: list[Attempt], overrides: Overrides
) -> Result:
    """Mark the attempt that counts. Nothing that was handed in goes unmentioned."""
    personal = overrides.of(student.id)
    readable = [attempt for attempt in attempts if any(file.has_answers for file in attempt.files)]
    marker = _Marker(course, student, sheet, personal, overrides)
    notes = [note for attempt in attempts for note in attempt.notes] + _untouched(student, attempts)
    if readable:
        result = marker.choose(readable)
        result.review[:0] = notes
    elif any(manual.score is not None for manual in personal.parts.values()):
        result = marker.mark(attempts[-1] if attempts else Attempt())
        result.review = [note._replace(hold=Hold.NEVER) for note in notes + result.review]  # a person has looked
    else:
        result = Result(student, Status.NEEDS_REVIEW if attempts else Status.MISSING, review=notes)
        result.source = "; ".join(attempt.source for attempt in attempts)
    result.review = [item for item in result.review if not overrides.settles(item)]
    if readable and _is_held(result, attempts):
        result.status, result.score = Status.NEEDS_REVIEW, None
    result.max_score = total([terms.points for each in sheet for terms in each.terms.values()])
    result.comments = personal.comments
    senders = [attempt.sender for attempt in attempts if attempt.sender and attempt.sender.kind == "moodle"]
    result.participant = senders[-1].id if senders else ""
    if personal.total is not None:
        result.status, result.score, result.lateness = Status.GRADED, personal.total, None
        result.manual_total = True
    if personal.excused:
        result.status, result.score, result.lateness = Status.EXCUSED, None, None
    if result.manual_total or personal.excused:
        result.review = [item for item in result.review if item.hold is not Hold.ALWAYS]
    return result


def _untouched(student: Student, attempts: list[Attempt]) -> list[Review]:
    cause = "Every answer in this file is blank. It may be an unsaved or a wrong copy."
    return [
        Review(student.id, cause, file.source, hold=Hold.IF_BLANK)
        for attempt in attempts
        if not any(file.has_answers for file in attempt.files)
        for file in attempt.files
        if file.entries
    ]


def _is_held(result: Result, attempts: list[Attempt]) -> bool:
    """Whether a row that is still open could change the score."""
    automatic = [mark for marks in result.marks.values() for mark in marks if not mark.manual]
    holds = {item.hold for item in result.review}
    holds |= {Hold.IF_BLANK for attempt in attempts if attempt.disputed}
    unread = [attempt for attempt in attempts if attempt.time and result.submitted and attempt.time > result.submitted]
    if any(note.hold is Hold.IF_BLANK and note in result.review for attempt in unread for note in attempt.notes):
        holds.add(Hold.IF_MARKS_ARE_LOST)  # what came later may correct what was marked
    return (
        Hold.ALWAYS in holds
        or (Hold.IF_BLANK in holds and any(mark.verdict is Verdict.BLANK for mark in automatic))
        or (Hold.IF_MARKS_ARE_LOST in holds and any(mark.score < mark.max_score for mark in automatic))
    )


@dataclass(frozen=True)
class _Marker:
    course: Course
    student: Student
    sheet: list[Assigned]
    personal: Personal
    overrides: Overrides

    def choose(self, attempts: list[Attempt]) -> Result:
        if len(attempts) == 1:
            return self.mark(attempts[0])
        counts = self.course.assignment.policy.counts
        # Most forms have no clock finer than a second, and two copies of one file are one submission.
        timed = {(attempt.time, tuple(attempt.entries)): attempt for attempt in attempts}
        in_order = sorted((attempt.time, at) for at, attempt in enumerate(timed.values()) if attempt.time)
        sources = "; ".join(attempt.source for attempt in attempts)
        if len({time for time, _ in in_order}) == len(timed):
            ordered = [list(timed.values())[at] for _, at in in_order]
            result = self.best({"first": ordered[:1], "last": ordered[-1:], "best": ordered}[counts])
        else:
            answered = [set(self.course.labels(self.student.id).sort(each.entries)[0]) for each in attempts]
            if sum(map(len, answered)) == len(set().union(*answered)):
                files = [file for attempt in attempts for file in attempt.files]
                times = [attempt.time for attempt in attempts if attempt.time]
                result = self.mark(Attempt(files, max(times, default=None)))
                outcome = "They answer different parts, so they were marked together."
            else:
                result = self.best(attempts)
                outcome = f"No times put them in order, so the best was marked: {result.source}."
            cause = f"There are {len(attempts)} submissions from this student. {outcome}"
            result.review += [Review(self.student.id, cause, attempt.source) for attempt in attempts]
        result.passed_over = [each.source for each in attempts if result.source not in (each.source, sources)]
        return result

    def best(self, attempts: list[Attempt]) -> Result:
        return max(map(self.mark, attempts), key=lambda result: result.score or 0)

    def mark(self, attempt: Attempt) -> Result:
        result = Result(self.student, Status.GRADED, source=attempt.source)
        answers = Answers(attempt.files, self.course.labels(self.student.id), self.course.assignment.rules.decimal)
        for source, (typed, text) in answers.unknown:
            cause = f"The label “{shorten(typed)}” is unknown: it is not one part of this student's sheet."
            result.review.append(
                Review(self.student.id, cause, source, label=typed, given=text, hold=Hold.IF_MARKS_ARE_LOST)
            )
        has_pictures = any(file.picture_pages for file in attempt.files if not file.failed)
        for assigned in self.sheet:
            result.marks[assigned.variant.problem.id] = self.mark_problem(assigned, answers, has_pictures)
        result.review = self.questions(attempt, result)
        result.submitted = self.personal.submitted or attempt.time
        result.lateness = self.lateness(attempt, result)
        result.score = result.earned
        result.status = Status.LATE if result.lateness else Status.GRADED
        return result

    def mark_problem(self, assigned: Assigned, answers: Answers, has_pictures: bool) -> list[PartMark]:
        rules, parts = self.course.assignment.rules, assigned.variant.problem.parts
        givens = {name: answers.given(label, parts[name].measure) for name, label in assigned.labels.items()}
        texts = {name: given.text for name, given in givens.items() if not given.clash}
        marks = mark_problem(assigned.variant, texts, assigned.labels, assigned.terms, rules)
        for mark, given in zip(marks, givens.values(), strict=True):
            mark.spot = given.spot
            if given.clash:
                mark.given, mark.verdict, mark.message, mark.doubt = (
                    given.text,
                    Verdict.UNREADABLE,
                    given.clash,
                    given.clash,
                )
            if given.found:
                mark.doubt = doubt_about(mark, given.found, has_pictures, rules.decimal) or mark.doubt
                mark.message = "No answer was found." if mark.verdict is Verdict.BLANK else mark.message
            self.override(mark)
        return marks

    def questions(self, attempt: Attempt, result: Result) -> list[Review]:
        """One row for each part in doubt, unless a single question about the whole file comes first."""
        student = self.student.id
        marks = [mark for marks in result.marks.values() for mark in marks]
        if cause := other_homework(self.course, self.sheet, attempt, [mark for mark in marks if not mark.manual]):
            whole = Review(student, cause, attempt.source, hold=Hold.ALWAYS)
            if not self.overrides.settles(whole):
                return [whole]
        rows = [
            Review(
                student,
                mark.doubt,
                mark.spot.source if mark.spot else attempt.source,
                problem,
                mark.part.name,
                mark.label,
                mark.given,
                Hold.ALWAYS,
            )
            for problem, marks in result.marks.items()
            for mark in marks
            if mark.doubt
        ]
        blank = [mark.label for mark in marks if mark.verdict is Verdict.BLANK and not (mark.manual or mark.doubt)]
        return [*result.review, *rows, *pictures_with_blanks(student, attempt, blank)]

    def override(self, mark: PartMark) -> None:
        if manual := self.personal.parts.get(mark.label):
            mark.comment = manual.comment
            if manual.score is not None:
                mark.score, mark.manual, mark.doubt = manual.score, True, None
                if manual.given and manual.given.split() != mark.given.split() and mark.verdict is not Verdict.BLANK:
                    mark.doubt = f"Its manual mark was given for another answer, “{shorten(manual.given)}”."

    def lateness(self, attempt: Attempt, result: Result) -> Lateness | None:
        policy, extension = self.course.assignment.policy, self.personal.extension
        if result.submitted:
            return policy.lateness(result.submitted, extension)
        if not (attempt.sender and attempt.sender.late):
            return None
        if policy.penalty and (extension or policy.per != "once"):
            applied = "No penalty was applied, for the extension" if extension else f"One {policy.per} was charged"
            cause = f"The LMS says late, with no time. {applied}. Give the time under `submitted` in overrides.csv."
            result.review.append(Review(self.student.id, cause, attempt.source))
        return None if extension else Lateness("marked late by the LMS", min(policy.penalty, policy.most))
