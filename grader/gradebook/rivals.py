"""Questions that several submissions raise. An answer is never passed over on an order that nobody vouches for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from grader.assignment.issued import Assignment
from grader.files.errors import shorten
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Arrival, Counted
from grader.gradebook.history import Answer, History
from grader.gradebook.order import is_surely_before
from grader.gradebook.overrides import Overrides
from grader.gradebook.review import Hold, Review
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict, inspect, one_answer

_NO_ORDER = "No times put them in order"
_CURE = "Mark those parts in overrides.csv, or add a comment to let this stand."


@dataclass(frozen=True)
class Rivals:
    """`counted` is by label, and leaves out the parts that a person has marked. `attempts` all have answers."""

    student: str
    attempts: list[Attempt]
    history: History
    counted: Mapping[str, Counted]
    arrivals: Mapping[Attempt, Arrival]
    assignment: Assignment
    overrides: Overrides

    def questions(self) -> list[Review]:
        if len(self.attempts) < 2:
            return []
        return [*self._about_typed_times(), *self._about_the_order(), *self._about_going_back()]

    def doubt(self, label: str) -> str | None:
        """Why a part needs a person, though the answer that counts is plain."""
        answer, _, points = counted = self.counted[label]
        if points >= answer.mark.max_score:
            return None
        attached = (each for each in self.history.answers[label] if each.attempt.is_attached)
        better = next((each for each in attached if each.mark.score > answer.mark.score), None)
        if better and not answer.attempt.is_attached:
            return (
                f"An attached file, {shorten(better.attempt.source, 120)}, does better: {shorten(better.mark.given)}."
            )
        is_best = self.assignment.settings.policy.counts == "best"
        unclear = [(each.attempt, each.mark.doubt) for each in self.history.answers[label] if each is not answer]
        for attempt, doubt in (*unclear, *self.history.traces.get(label, ())):
            could_be_in_time = points < answer.mark.score and self.arrivals[attempt].kept > counted.since.kept
            could_count = answer.mark.score < answer.mark.max_score and (is_best or not self._outranks(answer, attempt))
            if doubt and (could_be_in_time or could_count):
                return f"Another submission, {shorten(attempt.source, 120)}, may do better. {doubt}"
        return None

    def _outranks(self, answer: Answer, other: Attempt) -> bool:
        if self._counts_the_first:
            return is_surely_before(answer.attempt, other)
        repeats = () if other.is_attached else answer.repeats  # Submit sends every box again, touched or not
        return any(is_surely_before(other, own) for own in (answer.attempt, *repeats))

    def _about_typed_times(self) -> Iterator[Review]:
        """Anyone can type a time in a table, so it must not displace, or backdate, what is vouched for."""
        outranked: dict[Attempt, dict[str, Attempt]] = {}
        for label, (answer, since, _) in self.counted.items():
            is_typed = answer.attempt.is_typed and not any(each.is_vouched_for for each in answer.repeats)
            for other in self.history.answers[label]:
                for vouched in (each for each in (other.attempt, *other.repeats) if each.is_vouched_for):
                    if is_typed and not self._agree(answer, other):
                        outranked.setdefault(answer.attempt, {})[label] = vouched
                    elif since.attempt.is_typed and answer.mark.score and self.arrivals[vouched].kept < since.kept:
                        outranked.setdefault(since.attempt, {})[label] = vouched
        for typed, others in outranked.items():
            sources = "; ".join(dict.fromkeys(each.source for each in others.values()))
            cause = (
                f"Its time is only typed, but would outrank {sources} in {', '.join(others)}. "
                "If it is genuine, add a comment. If not, write - under `student`."
            )
            yield Review(self.student, cause, typed.source, hold=Hold.ALWAYS)

    def _about_the_order(self) -> Iterator[Review]:
        contests = [
            (label, counted.answer, other)
            for label, counted in self.counted.items()
            for other in self.history.answers[label]
            if other is not counted.answer and self._is_open(counted.answer, other)
        ]
        serious = [(label, own, other) for label, own, other in contests if _needs_a_person(own, other)]
        winners = "; ".join(dict.fromkeys(own.attempt.source for _, own, _ in contests))
        came_together = list(dict.fromkeys(each for pair in self._pairs_that_came_together() for each in pair))
        is_by_merit = all(own.attempt.run == other.attempt.run and not other.attempt.time for _, own, other in contests)
        is_against_dates = all(own.attempt.dated and other.attempt.dated for _, own, other in contests)
        reason = "They came out of the order of their dates" if is_against_dates and not is_by_merit else _NO_ORDER
        outcome = f"{reason}, so {'the best' if is_by_merit else 'this'} was marked: {winners}."
        listed = self._listed(came_together, outcome) if contests else self._without_a_contest(came_together)
        is_worked = any(own.attempt.is_worked or other.attempt.is_worked for _, own, other in serious)
        if serious and (is_worked or not any(map(self.overrides.settles, listed))):
            labels = ", ".join(dict.fromkeys(label for label, _, _ in serious))
            cause = f"There are {len(self.attempts)} submissions from this student. {outcome} They differ in {labels}."
            passed_over = "; ".join(dict.fromkeys(other.attempt.source for _, _, other in serious))
            yield Review(self.student, f"{cause} {_CURE}", passed_over, hold=Hold.ALWAYS)
        else:
            yield from listed or self._about_an_older_upload(contests)

    def _about_an_older_upload(self, contests: list[tuple[str, Answer, Answer]]) -> list[Review]:
        older = (
            own.attempt for _, own, other in contests if 0 < (own.attempt.upload or 0) < (other.attempt.upload or 0)
        )
        cause = (
            "This came in a later run and was marked, but Canvas's numbers show a newer upload. Is its download old?"
        )
        return [Review(self.student, cause, attempt.source) for attempt in dict.fromkeys(older)]

    def _about_going_back(self) -> Iterator[Review]:
        """A copy counts once, as of the first. But the student may have meant to go back to it."""
        if self.assignment.settings.policy.counts != "last":
            return
        outdone: dict[Attempt, list[str]] = {}
        for label, (own, _, _) in self.counted.items():
            better = (each for each in self.history.answers[label] if each.mark.score > own.mark.score)
            if any(_came_again(old, own.attempt) for each in better for old in (each.attempt, *each.repeats)):
                outdone.setdefault(own.attempt, []).append(label)
        for attempt, labels in outdone.items():
            cause = (
                f"The work that this replaced has come again, and does better in {', '.join(labels)}. If the student "
                "has gone back to it, write - under `student`. If not, add a comment."
            )
            yield Review(self.student, cause, attempt.source, hold=Hold.ALWAYS)

    def _is_open(self, own: Answer, other: Answer) -> bool:
        if self.assignment.settings.policy.counts == "best" or self._agree(own, other):
            return False
        if other.attempt.is_a_draft and (other.mark.score <= own.mark.score or self._counts_the_first):
            return False
        if own.attempt.is_a_draft and own.mark.score >= other.mark.score:
            return False
        if self._is_resent_over(own, other):
            return True
        return not self._outranks(own, other.attempt if self._counts_the_first else (other.attempt, *other.repeats)[-1])

    @property
    def _counts_the_first(self) -> bool:
        return self.assignment.settings.policy.counts == "first"

    def _is_resent_over(self, own: Answer, other: Answer) -> bool:
        """The LMS got the same answer twice, and so cannot show that a correction sent by other means was withdrawn."""
        answers = self.history.answers[own.mark.label]
        before = answers[: answers.index(other)] if own.attempt.sender and not other.attempt.sender else []
        return any(each is not own and each.attempt.sender and self._agree(own, each) for each in before)

    def _pairs_that_came_together(self) -> Iterator[tuple[Attempt, Attempt]]:
        """Where a later run has answered every part of both, they no longer matter."""
        counting = {
            each for counted in self.counted.values() for each in (counted.answer.attempt, *counted.answer.repeats)
        }
        for one, other in combinations((each for each in self.attempts if not each.is_a_draft), 2):
            is_unordered = one.run == other.run and not (is_surely_before(one, other) or is_surely_before(other, one))
            if is_unordered and counting & {one, other}:
                yield one, other

    def _without_a_contest(self, attempts: list[Attempt]) -> list[Review]:
        """Plain files with no part in common may be two students'. Where one has a time, lateness hangs on it."""
        labels = [mark.label for attempt in attempts for mark in self.history.marks[attempt]]
        is_apart = len(labels) == len(set(labels))
        if is_apart and not any(attempt.is_worked or attempt.is_read_by_hand for attempt in attempts):
            return self._listed(attempts, "They answer different parts, so they were marked together.")
        if len({self.arrivals[attempt].kept for attempt in attempts}) > 1:
            return self._listed(attempts, "They differ in lateness, and no times put them in order.")
        return []

    def _listed(self, attempts: list[Attempt], outcome: str) -> list[Review]:
        cause = f"There are {len(attempts)} submissions from this student. {outcome}"
        return [Review(self.student, cause, attempt.source) for attempt in attempts]

    def _agree(self, own: Answer, other: Answer) -> bool:
        """A worked page often has more figures than the answer that was copied from it."""
        marks: tuple[PartMark, PartMark] = own.mark, other.mark
        measure, decimal = own.mark.part.measure, self.assignment.settings.rules.decimal
        is_worked = own.attempt.is_worked or other.attempt.is_worked
        if not is_worked or own.mark.value is None or other.mark.value is None:
            return not one_answer([mark.given for mark in marks], measure, decimal)[1]
        readings = (inspect(mark.given, measure, False, decimal).reading for mark in marks)
        slack = sum(reading.rounding() * reading.unit.scale for reading in readings if reading)
        are_both_right_or_wrong = (own.mark.verdict is Verdict.CORRECT) == (other.mark.verdict is Verdict.CORRECT)
        return abs(own.mark.value - other.mark.value) <= slack and are_both_right_or_wrong


def _came_again(old: Attempt, newer: Attempt) -> bool:
    """Whether a copy came after the newer work, and is not merely the same old file in another download."""
    if not old.copy or old.copy.run <= max(newer.run, newer.copy.run if newer.copy else 0):
        return False
    if old.sender and old.copy.is_from_the_lms:
        return old.would_be_flagged and newer.would_be_flagged  # Canvas gives only the latest
    return True


def _needs_a_person(own: Answer, other: Answer) -> bool:
    """Worked pages that came together do even if the best is right, as it may be the one that was withdrawn."""
    is_worked = own.attempt.is_worked or other.attempt.is_worked
    return other.mark.score > own.mark.score or (is_worked and own.attempt.run == other.attempt.run)
