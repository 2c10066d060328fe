"""From every answer that a student gave to their marks: what counts, what a person set, and what lateness costs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.gradebook import manual_marks, questions
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Arrival, Counted, arrivals_of, count
from grader.gradebook.history import History
from grader.gradebook.outcome import Charge, Result, Status
from grader.gradebook.overrides import Manual, Overrides, Personal
from grader.gradebook.rivals import Rivals
from grader.gradebook.time_questions import TimeQuestions
from grader.marking.marks import PartMark


@dataclass(frozen=True)
class Decision:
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
                each.files and not (self.arrivals[each].time or self.arrivals[each].lateness or each.would_be_flagged)
                for each in counting
            ),
            drafted=tuple(
                label for label, each in self.counted.items() if each.answer.was_only_saved and label not in self.manual
            ),
            passed_over=tuple(attempt.source for attempt in self.readable if attempt not in counting),
        )
        result = replace(result, score=result.earned, status=Status.LATE if result.charges else Status.GRADED)
        inquiry = questions.Inquiry(
            result,
            self.attempts,
            self.readable,
            self.history,
            self.counted,
            self.arrivals,
            self.assignment,
            self.sheet,
            self.personal,
        )
        policy = self.assignment.settings.policy
        about_times = TimeQuestions(result, self.history, self.counted, self.arrivals, policy, self.personal).rows()
        rows, is_held = inquiry.open_rows(about_times, self.rivals.questions(), self.overrides)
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
        parts, attempts = self.personal.parts, self.history.order
        return {
            label: manual_marks.overridden(self._automatic(label), parts.get(label), self.counted.get(label), attempts)
            for label in labels
        }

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

    def _attempts_that_count(self) -> Sequence[Attempt]:
        counting = set(self.shown_from.values())
        return [attempt for attempt in self.history.order if attempt in counting] or self.history.order

    def _charges(self) -> dict[str, Charge]:
        if not any(arrival.lateness for arrival in self.arrivals.values()):
            return {}
        charges = {}
        for label, mark in self.marks.items():
            if label in self.manual and self._was_never_handed_in(label):
                continue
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

    def _was_never_handed_in(self, label: str) -> bool:
        """Then its mark is for work that came in some other way. A gift to everyone is charged as their work is."""
        manual = self.manual[label]
        is_all_read = all(not each.notes and each in self.readable and not each.is_worked for each in self.attempts)
        is_unanswered = label not in self.history.answers and label not in self.history.traces
        has_strays = any(self.history.unknown[attempt] for attempt in self.history.order)
        return is_all_read and is_unanswered and not (has_strays or manual.is_for_everyone or manual.source)

    def _arrival_of_a_manual_mark(self, label: str) -> Arrival:
        answers = self.history.answers.get(label, ())
        possible = manual_marks.attempts_marked(self.manual[label], answers, self.history.order)
        return max((self.arrivals[attempt] for attempt in possible), key=lambda each: (each.kept, not each.lateness))
