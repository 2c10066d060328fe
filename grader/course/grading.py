"""One student's result: which attempt counts, its marks, overrides and lateness."""

import math
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from grader.course.attempts import Attempt
from grader.course.overrides import Personal
from grader.course.policy import Lateness
from grader.course.review import Review
from grader.course.roster import Student
from grader.course.sheets import Assigned, Course
from grader.files.errors import shorten
from grader.marking.marks import PartMark, mark_problem
from grader.marking.verdict import Verdict, one_answer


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


def total(scores: list[float]) -> float:
    return round(math.fsum(scores), 4)


def grade_student(
    course: Course, student: Student, sheet: list[Assigned], attempts: list[Attempt], personal: Personal
) -> Result:
    """Mark the attempt that counts. Nothing that was handed in goes unmentioned."""
    readable = [attempt for attempt in attempts if attempt.entries]
    marker = _Marker(course, student, sheet, personal)
    if readable:
        result = marker.choose(readable)
    elif any(manual.score is not None for manual in personal.parts.values()):
        result = marker.mark(attempts[-1] if attempts else Attempt())
    else:
        result = Result(student, Status.NEEDS_REVIEW if attempts else Status.MISSING)
        result.source = "; ".join(attempt.source for attempt in attempts)
    result.review[:0] = [note for attempt in attempts for note in attempt.notes]
    result.max_score = total([terms.points for each in sheet for terms in each.terms.values()])
    result.comments = personal.comments
    senders = [attempt.sender for attempt in attempts if attempt.sender and attempt.sender.kind == "moodle"]
    result.participant = senders[-1].id if senders else ""
    if personal.total is not None:
        result.status, result.score, result.manual_total, result.lateness = (
            Status.GRADED,
            personal.total,
            True,
            None,
        )
    if personal.excused:
        result.status, result.score, result.lateness = Status.EXCUSED, None, None
    return result


@dataclass(frozen=True)
class _Marker:
    course: Course
    student: Student
    sheet: list[Assigned]
    personal: Personal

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
                entries = [entry for attempt in attempts for entry in attempt.entries]
                times = [attempt.time for attempt in attempts if attempt.time]
                result = self.mark(Attempt([sources], entries, max(times, default=None)))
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
        rules = self.course.assignment.rules
        texts, unknown = self.course.labels(self.student.id).sort(attempt.entries)
        for typed, text in unknown:
            cause = f"The label “{shorten(typed)}” is unknown: it is not one part of this student's sheet."
            result.review.append(Review(self.student.id, cause, attempt.source, label=typed, given=text))
        for assigned in self.sheet:
            problem = assigned.variant.problem
            answers, clashes = {}, {}
            for name, label in assigned.labels.items():
                answers[name], clashes[label] = one_answer(
                    texts.get(label, ()), problem.parts[name].measure, rules.decimal
                )
            marks = mark_problem(assigned.variant, answers, assigned.labels, assigned.terms, rules)
            for mark in marks:
                if clash := clashes[mark.label]:
                    mark.message = mark.doubt = clash
                self.override(mark)
                if mark.doubt:
                    result.review.append(
                        Review(
                            self.student.id,
                            mark.doubt,
                            result.source,
                            problem.id,
                            mark.part.name,
                            mark.label,
                            mark.given,
                        )
                    )
            result.marks[problem.id] = marks
        result.submitted = self.personal.submitted or attempt.time
        result.lateness = self.lateness(attempt, result)
        kept = 1 - result.lateness.penalty if result.lateness else 1
        result.score = total([mark.score * kept for marks in result.marks.values() for mark in marks])
        result.status = Status.LATE if result.lateness else Status.GRADED
        return result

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
