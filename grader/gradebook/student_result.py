"""One student's result: the marks of the attempt that counts, overrides, lateness and holds."""

from dataclasses import dataclass

from grader.assignment.deadlines import Lateness
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.files.errors import shorten
from grader.gradebook.attempts import Attempt
from grader.gradebook.doubts import (
    doubt_about,
    other_homework,
    pictures_with_blanks,
    pictures_with_lost_marks,
    rival_files,
    work_elsewhere,
)
from grader.gradebook.outcome import Result, Status, total
from grader.gradebook.overrides import Overrides, Personal
from grader.gradebook.resubmissions import Chooser
from grader.gradebook.review import Hold, Review
from grader.intake.given import Answers, Given
from grader.intake.labels import Labels
from grader.marking.marks import PartMark, mark_problem
from grader.marking.verdict import Verdict
from grader.units.numerals import DecimalMark

_NOTHING_TO_MARK = (
    "Nothing from this student could be read, and no marks have been given. "
    "Give a total under `score` in overrides.csv, or ask for a new copy."
)


def grade_student(
    assignment: Assignment, student: Student, sheet: list[Assigned], attempts: list[Attempt], overrides: Overrides
) -> Result:
    """Mark the attempt that counts. Nothing that was handed in goes unmentioned."""
    personal = overrides.of(student.id)
    labels = assignment.labels(student.id)
    readable = [attempt for attempt in attempts if _answers_a_part(attempt, labels)]
    marker = _Marker(assignment, student, sheet, personal, overrides)
    notes = [note for attempt in attempts for note in attempt.notes] + _unanswered(student, attempts, labels)
    if readable:
        result = Chooser(assignment, student.id, overrides, marker.mark).choose(readable)
        result.review[:0] = notes
        blank = [label for label in result.blank if not result.by_label[label].doubt]
        result.review += work_elsewhere(student.id, attempts, blank)
    elif any(manual.score is not None for manual in personal.parts.values()):
        result = marker.mark(attempts[-1] if attempts else Attempt())
        result.review = [note._replace(hold=Hold.NEVER) for note in notes + result.review]  # a person has looked
    else:
        result = Result(student, Status.NEEDS_REVIEW if attempts else Status.MISSING, review=notes)
        result.source = "; ".join(attempt.source for attempt in attempts)
    result.review = [item for item in result.review if not overrides.settles(item)]
    if readable:
        _hold_if_in_doubt(result, attempts)
    elif result.status is Status.NEEDS_REVIEW and not (result.review or any(each.disputed for each in attempts)):
        result.review = [Review(student.id, _NOTHING_TO_MARK, result.source, hold=Hold.ALWAYS)]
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
        result.review = [item for item in result.review if item.hold is not Hold.ALWAYS and not item.quiet]
    return result


def _answers_a_part(attempt: Attempt, labels: Labels) -> bool:
    return any(text.strip() and labels.find(label) for label, text in attempt.entries)


def _unanswered(student: Student, attempts: list[Attempt], labels: Labels) -> list[Review]:
    """A row for each file of an attempt that has labels, but answers no part."""
    rows = []
    for file in (file for attempt in attempts if not _answers_a_part(attempt, labels) for file in attempt.files):
        if unknown := [label for label, text in file.entries if text.strip()]:
            cause = (
                f"No answers were found in this file: the label “{shorten(unknown[0])}” is unknown, and no part of "
                "the sheet is answered. Mark it in overrides.csv, or ask for lines like 1a: 4.8 kW."
            )
            rows.append(Review(student.id, cause, file.source, hold=Hold.IF_MARKS_ARE_LOST))
        elif file.entries:
            cause = "Every answer in this file is blank. It may be an unsaved or a wrong copy."
            rows.append(Review(student.id, cause, file.source, hold=Hold.IF_BLANK, quiet=True))
    return rows


def _hold_if_in_doubt(result: Result, attempts: list[Attempt]) -> None:
    """Hold the student if a row that is still open could change the score, and drop the quiet rows that could not."""
    has_lost_marks = any(mark.score < mark.max_score and not mark.manual for mark in result.by_label.values())
    later = [attempt for attempt in attempts if attempt.time and result.submitted and attempt.time > result.submitted]
    corrections = [note for attempt in later for note in attempt.notes]

    def holds(row: Review) -> bool:
        if row.hold is Hold.IF_BLANK:
            return bool(result.blank) or (has_lost_marks and row in corrections)
        return row.hold is Hold.ALWAYS or (row.hold is Hold.IF_MARKS_ARE_LOST and has_lost_marks)

    asked = {row.source for row in result.review if row.hold is Hold.ALWAYS and not row.label}
    result.review = [row for row in result.review if not row.quiet or (holds(row) and row.source not in asked)]
    if any(map(holds, result.review)) or (has_lost_marks and any(attempt.disputed for attempt in attempts)):
        result.hold()


def _as_found(mark: PartMark, given: Given, has_pictures: bool, decimal: DecimalMark) -> PartMark:
    mark = mark._replace(spot=given.spot)
    if given.clash:
        mark = mark._replace(given=given.text, verdict=Verdict.UNREADABLE, message=given.clash, doubt=given.clash)
    if not given.found:
        return mark
    return mark._replace(
        doubt=doubt_about(mark, given.found, has_pictures, decimal) or mark.doubt,
        message="No answer was found." if mark.verdict is Verdict.BLANK else mark.message,
    )


@dataclass(frozen=True)
class _Marker:
    assignment: Assignment
    student: Student
    sheet: list[Assigned]
    personal: Personal
    overrides: Overrides

    def mark(self, attempt: Attempt) -> Result:
        result = Result(self.student, Status.GRADED, source=attempt.source)
        answers = Answers(
            attempt.files, self.assignment.labels(self.student.id), self.assignment.settings.rules.decimal
        )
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
        rules, parts = self.assignment.settings.rules, assigned.variant.problem.parts
        givens = {name: answers.given(label, parts[name].measure) for name, label in assigned.labels.items()}
        texts = {name: given.text for name, given in givens.items() if not given.clash}
        marks = mark_problem(assigned.variant, texts, assigned.labels, assigned.terms, rules)
        return [
            self.overridden(_as_found(mark, given, has_pictures, rules.decimal))
            for mark, given in zip(marks, givens.values(), strict=True)
        ]

    def questions(self, attempt: Attempt, result: Result) -> list[Review]:
        """One row for each part in doubt, unless a single question about the whole file comes first."""
        student = self.student.id
        marks = [mark for marks in result.marks.values() for mark in marks]
        automatic = [mark for mark in marks if not mark.manual]
        if cause := other_homework(self.assignment, self.sheet, attempt, automatic) or rival_files(attempt, automatic):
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
        lost = [mark.label for mark in automatic if mark.score < mark.max_score and not mark.doubt]
        pictures = [*pictures_with_blanks(student, attempt, blank)] or pictures_with_lost_marks(student, attempt, lost)
        return [*result.review, *rows, *pictures]

    def overridden(self, mark: PartMark) -> PartMark:
        manual = self.personal.parts.get(mark.label)
        if not manual or manual.score is None:
            return mark._replace(comment=manual.comment) if manual else mark
        is_outdated = manual.given and manual.given.split() != mark.given.split() and mark.verdict is not Verdict.BLANK
        doubt = f"Its manual mark was given for another answer, “{shorten(manual.given)}”." if is_outdated else None
        return mark._replace(score=manual.score, manual=True, comment=manual.comment, doubt=doubt)

    def lateness(self, attempt: Attempt, result: Result) -> Lateness | None:
        policy, extension = self.assignment.settings.policy, self.personal.extension
        if result.submitted:
            return policy.lateness(result.submitted, extension)
        if not (attempt.sender and attempt.sender.late):
            return None
        if policy.penalty and (extension or policy.per != "once"):
            applied = "No penalty was applied, for the extension" if extension else f"One {policy.per} was charged"
            cause = f"The LMS says late, with no time. {applied}. Give the time under `submitted` in overrides.csv."
            result.review.append(Review(self.student.id, cause, attempt.source))
        return None if extension else Lateness("marked late by the LMS", min(policy.penalty, policy.most))
