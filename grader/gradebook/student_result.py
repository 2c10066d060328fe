"""One student's result: their answers are put in order, marked, counted part by part, and decided."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.files.errors import shorten
from grader.gradebook import questions
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Arrival, Counted, arrivals_of, count
from grader.gradebook.history import History, mark_in_turn
from grader.gradebook.order import in_order
from grader.gradebook.outcome import Charge, Result, Status
from grader.gradebook.overrides import Manual, Overrides, Personal
from grader.gradebook.review import Hold
from grader.gradebook.rivals import Rivals
from grader.intake.labels import Labels
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict


def grade_student(
    assignment: Assignment, student: Student, sheet: list[Assigned], attempts: list[Attempt], overrides: Overrides
) -> Result:
    """Nothing that was handed in goes unmentioned."""
    personal, labels = overrides.of(student.id), assignment.labels(student.id)
    attempts = [_as_the_instructor_timed_it(attempt, overrides) for attempt in attempts]
    readable = [attempt for attempt in attempts if _answers_a_part(attempt, labels)]
    if readable or personal.has_own_marks:
        own = [attempt for attempt in attempts if not attempt.disputed]
        history = mark_in_turn(in_order(own), student.id, sheet, assignment)
        result = _Decision(assignment, student, sheet, attempts, readable, history, overrides).result()
    else:
        result = _without_marks(student, attempts, overrides)
    participants = [attempt.sender.id for attempt in attempts if attempt.sender and attempt.sender.kind == "moodle"]
    result = replace(
        result,
        max_score=assignment.points(student.id),
        comments=tuple(personal.comments),
        participant=participants[-1] if participants else "",
    )
    return _with_the_last_word(result, personal, attempts, overrides)


def _as_the_instructor_timed_it(attempt: Attempt, overrides: Overrides) -> Attempt:
    time = overrides.time_of(attempt.source) if overrides.times else None
    return replace(attempt, time=time, is_typed=False) if time and not attempt.disputed else attempt


def _answers_a_part(attempt: Attempt, labels: Labels) -> bool:
    return any(text.strip() and labels.find(label) for label, text in attempt.entries)


def _without_marks(student: Student, attempts: list[Attempt], overrides: Overrides) -> Result:
    if not attempts:
        return Result(student, Status.MISSING)
    source = "; ".join(attempt.source for attempt in attempts)
    rows = [row for attempt in attempts for row in (*attempt.notes, *questions.about_no_answers(student.id, attempt))]
    rows = [row for row in rows if not overrides.settles(row)]
    if not (rows or any(attempt.disputed for attempt in attempts)):
        rows = [questions.nothing_to_mark(student.id, source)]
    return Result(student, Status.NEEDS_REVIEW, source=source, review=tuple(rows))


def _with_the_last_word(result: Result, personal: Personal, attempts: list[Attempt], overrides: Overrides) -> Result:
    """An excuse or a manual total, which make most questions idle."""
    if not personal.is_final:
        return result
    rows = tuple(row for row in result.review if row.hold is not Hold.ALWAYS and not row.quiet)
    result = replace(result, charges={}, review=rows, manual_total=personal.total is not None)
    if personal.excused:
        return replace(result, status=Status.EXCUSED, score=None)
    outdated = questions.about_work_since_the_total(result.student.id, personal, attempts)
    if unsettled := [row for row in outdated if not overrides.settles(row)]:
        return replace(result, manual_total=False, review=(*rows, *unsettled)).held()
    return replace(result, status=Status.GRADED, score=personal.total)


@dataclass(frozen=True)
class _Decision:
    """For a student who has answers or manual marks. The `readable` attempts answer some part."""

    assignment: Assignment
    student: Student
    sheet: list[Assigned]
    attempts: list[Attempt]
    readable: list[Attempt]
    history: History
    overrides: Overrides

    def result(self) -> Result:
        counting = self._attempts_that_count()
        times = [self.arrivals[attempt].time for attempt in counting]
        result = Result(
            student=self.student,
            status=Status.GRADED,
            marks={
                each.variant.problem.id: [self.marks[label] for label in each.labels.values()] for each in self.sheet
            },
            charges=self._charges(),
            source="; ".join(attempt.source for attempt in counting),
            submitted=max(filter(None, times), default=None),
            lacks_a_time=any(
                each.files and not (self.arrivals[each].time or each.is_flagged_late) for each in counting
            ),
            passed_over=tuple(attempt.source for attempt in self.readable if attempt not in counting),
        )
        result = replace(result, score=result.earned, status=Status.LATE if result.charges else Status.GRADED)
        inquiry = questions.Inquiry(
            result, self.attempts, self.readable, self.history, self.counted, self.arrivals, self.assignment, self.sheet
        )
        rows, is_held = inquiry.open_rows(self.rivals.questions(), self.overrides)
        result = replace(result, review=tuple(rows)) if rows else result
        return result.held() if is_held else result

    @cached_property
    def personal(self) -> Personal:
        return self.overrides.of(self.student.id)

    @cached_property
    def arrivals(self) -> dict[Attempt, Arrival]:
        return arrivals_of(self.history, self.assignment.settings.policy, self.personal)

    @cached_property
    def counted(self) -> dict[str, Counted]:
        """By label, in the sheet's order, for the parts that have an answer."""
        answers, policy = self.history.answers, self.assignment.settings.policy
        labels = (label for each in self.sheet for label in each.labels.values())
        return {label: count(answers[label], self.arrivals, policy) for label in labels if label in answers}

    @cached_property
    def shown_from(self) -> dict[str, Attempt]:
        """By label. A new version is named for the answers that it repeats too, if it is no later for the penalty."""
        answers = {label: counted.answer for label, counted in self.counted.items()}
        with_news = {answer.attempt for answer in answers.values()}

        def latest(first: Attempt, repeats: Sequence[Attempt]) -> Attempt:
            lateness = self.arrivals[first].lateness
            same = (
                each for each in reversed(repeats) if each in with_news and self.arrivals[each].lateness == lateness
            )
            return next(same, first)

        return {
            label: latest(each.attempt, each.repeats) if each.repeats else each.attempt
            for label, each in answers.items()
        }

    @cached_property
    def manual(self) -> Mapping[str, Manual]:
        return {label: manual for label, manual in self.personal.parts.items() if manual.score is not None}

    @cached_property
    def rivals(self) -> Rivals:
        automatic = {label: counted for label, counted in self.counted.items() if label not in self.manual}
        return Rivals(
            self.student.id, self.readable, self.history, automatic, self.arrivals, self.assignment, self.overrides
        )

    @cached_property
    def marks(self) -> dict[str, PartMark]:
        labels = (label for each in self.sheet for label in each.labels.values())
        return {label: self._overridden(self._automatic(label)) for label in labels}

    def _automatic(self, label: str) -> PartMark:
        if label not in self.counted:
            traces = self.history.traces.get(label)
            return self.history.blanks[label]._replace(doubt=traces[-1][1] if traces else None)
        answer = self.counted[label].answer
        mark = answer.mark
        if len(self.history.order) == 1 or mark.doubt or label in self.manual:
            return mark
        if (shown := self.shown_from[label]) is not answer.attempt:
            mark = mark._replace(spot=next(each.spot for each in self.history.marks[shown] if each.label == label))
        return mark._replace(doubt=self.rivals.doubt(label))

    def _overridden(self, mark: PartMark) -> PartMark:
        if not (manual := self.personal.parts.get(mark.label)):
            return mark
        if manual.score is None:
            return mark._replace(comment=manual.comment)
        return mark._replace(
            score=manual.score, manual=True, comment=manual.comment, doubt=self._outdated(manual, mark)
        )

    def _outdated(self, manual: Manual, mark: PartMark) -> str | None:
        """Why a manual mark may not be meant for the answer that now counts."""
        if mark.verdict is Verdict.BLANK or manual.is_for_everyone:
            return None
        if manual.given:
            is_same = manual.given.split() == mark.given.split()
            return None if is_same else f"Its manual mark was given for another answer, “{shorten(manual.given)}”."
        seen, own = self._named_in(manual), self.counted[mark.label].answer.attempt
        if seen and own.run > max(each.run for each in seen) and mark.score != manual.score:
            return f"Its manual mark was given for {shorten(manual.source, 120)}, before this answer came."
        return None

    def _named_in(self, manual: Manual) -> list[Attempt]:
        return questions.named_by(manual.source, self.history.order)

    def _attempts_that_count(self) -> Sequence[Attempt]:
        counting = set(self.shown_from.values())
        return [attempt for attempt in self.history.order if attempt in counting] or self.history.order

    def _charges(self) -> dict[str, Charge]:
        if not any(arrival.lateness for arrival in self.arrivals.values()):
            return {}
        charges = {}
        for label, mark in self.marks.items():
            if label in self.manual:
                since = self._arrival_of_a_manual_mark(label)
                points = mark.score * since.kept
            elif label in self.counted:
                _, since, points = self.counted[label]
            else:
                continue
            if points < mark.score and not since.lateness:
                since = self.arrivals[self.counted[label].answer.attempt]  # it keeps only what it had on time
            if since.lateness:
                charges[label] = Charge(since.lateness, since.time, mark.score - points)
        return charges

    def _arrival_of_a_manual_mark(self, label: str) -> Arrival:
        """That of the file that its row names, else of the answer, else of the earliest work."""
        manual, counted = self.manual[label], self.counted.get(label)
        answered = [counted.answer.attempt] if counted and not manual.is_for_everyone else []
        possible = self._named_in(manual) or answered or self.history.order
        return max((self.arrivals[attempt] for attempt in possible), key=lambda each: (each.kept, not each.lateness))
