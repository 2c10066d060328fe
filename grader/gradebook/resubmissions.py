"""Which of a student's submissions counts. None is passed over in silence if it has something to add."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from grader.assignment.issued import Assignment
from grader.gradebook.attempts import Attempt
from grader.gradebook.outcome import Result
from grader.gradebook.overrides import Overrides
from grader.gradebook.review import Hold, Review
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict, inspect, one_answer


@dataclass(frozen=True)
class Chooser:
    assignment: Assignment
    student: str
    overrides: Overrides
    mark: Callable[[Attempt], Result]

    def choose(self, attempts: list[Attempt]) -> Result:
        if len(attempts) == 1:
            return self.mark(attempts[0])
        # Most forms have no clock finer than a second, and two copies of one file are one submission.
        distinct = list({(attempt.time, tuple(attempt.entries)): attempt for attempt in attempts}.values())
        times = {attempt.time for attempt in distinct if attempt.time}
        result = self._by_time(distinct) if len(times) == len(distinct) else self._without_order(attempts)
        sources = "; ".join(attempt.source for attempt in attempts)
        result.passed_over = [each.source for each in attempts if result.source not in (each.source, sources)]
        return result

    def _by_time(self, attempts: list[Attempt]) -> Result:
        ordered = sorted(attempts, key=lambda attempt: attempt.time or datetime.min)
        counts = self.assignment.settings.policy.counts
        eligible = {"first": ordered[:1], "last": ordered[-1:], "best": ordered}[counts]
        result = _best([self.mark(attempt) for attempt in eligible])
        others = [self.mark(attempt) for attempt in ordered if result.blank and attempt.source != result.source]
        if lost := _still_open(_answered_only_in(others, result), result):
            why = f"The {counts} one counts, {result.source}, but only another answers {lost}."
            result.review.append(self._question(others, why))
        return result

    def _without_order(self, attempts: list[Attempt]) -> Result:
        """Together if they agree. Otherwise the best, for a person to confirm."""
        results = [self.mark(attempt) for attempt in attempts]
        is_worked = any(file.found for attempt in attempts for file in attempt.files)
        pairs = _answered_twice(results)
        conflicts = {one.label for one, other in pairs if not self._agree(one, other, is_worked)}
        # Where a time or the LMS may make one of them late, it matters which copy counts.
        is_untimed = not any(attempt.time or (attempt.sender and attempt.sender.late) for attempt in attempts)
        if conflicts or (pairs and not is_untimed):
            return self._best_of(attempts, results, conflicts if is_worked else set())
        files = [file for attempt in attempts for file in attempt.files]
        result = self.mark(Attempt(files, max((each.time for each in attempts if each.time), default=None)))
        if not (is_untimed and (is_worked or pairs)):
            result.review += self._listed(attempts, "They answer different parts, so they were marked together.")
        return result

    def _best_of(self, attempts: list[Attempt], results: list[Result], in_doubt: set[str]) -> Result:
        """The parts `in_doubt` need a person even if the best has them right, as it may be the one withdrawn."""
        result = _best(results)
        others = [other for other in results if other is not result]
        outcome = f"No times put them in order, so the best was marked: {result.source}."
        listed = self._listed(attempts, outcome)
        differing = _still_open(in_doubt | _answered_only_in(others, result) | _better_in(others, result), result)
        if differing and (in_doubt or not any(map(self.overrides.settles, listed))):
            result.review.append(self._question(others, f"{outcome} They differ in {differing}."))
        elif not in_doubt:
            result.review += listed
        return result

    def _agree(self, one: PartMark, other: PartMark, is_worked: bool) -> bool:
        """A worked page often has more figures than the answer that was copied from it."""
        measure, decimal = one.part.measure, self.assignment.settings.rules.decimal
        if not is_worked or one.value is None or other.value is None:
            return not one_answer([one.given, other.given], measure, decimal)[1]
        readings = (inspect(mark.given, measure, False, decimal).reading for mark in (one, other))
        slack = sum(reading.rounding() * reading.unit.scale for reading in readings if reading)
        are_both_right_or_wrong = (one.verdict is Verdict.CORRECT) == (other.verdict is Verdict.CORRECT)
        return abs(one.value - other.value) <= slack and are_both_right_or_wrong

    def _listed(self, attempts: list[Attempt], outcome: str) -> list[Review]:
        cause = f"There are {len(attempts)} submissions from this student. {outcome}"
        return [Review(self.student, cause, attempt.source) for attempt in attempts]

    def _question(self, passed_over: list[Result], why: str) -> Review:
        cause = (
            f"There are {len(passed_over) + 1} submissions from this student. {why} "
            "Mark those parts in overrides.csv, or add a comment to let this stand."
        )
        return Review(self.student, cause, "; ".join(other.source for other in passed_over), hold=Hold.ALWAYS)


def _best(results: list[Result]) -> Result:
    return max(results, key=lambda result: result.score or 0)


def _answered_twice(results: Sequence[Result]) -> list[tuple[PartMark, PartMark]]:
    """Each further answer to a part, with its first."""
    by_part = zip(*(result.by_label.values() for result in results), strict=True)
    answered = ([mark for mark in marks if mark.verdict is not Verdict.BLANK] for marks in by_part)
    return [(marks[0], further) for marks in answered for further in marks[1:]]


def _answered_only_in(others: Sequence[Result], counted: Result) -> set[str]:
    marks = (mark for other in others for mark in other.by_label.values())
    return {mark.label for mark in marks if mark.verdict is not Verdict.BLANK or mark.doubt} & set(counted.blank)


def _better_in(others: Sequence[Result], counted: Result) -> set[str]:
    own = counted.by_label
    return {label for other in others for label, mark in other.by_label.items() if mark.score > own[label].score}


def _still_open(labels: Collection[str], result: Result) -> str:
    """Those that no person has marked, in the sheet's order."""
    return ", ".join(label for label, mark in result.by_label.items() if label in labels and not mark.manual)
