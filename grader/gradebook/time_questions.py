"""The rows of the review list about when a student's work came, where that bears on a late penalty."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.assignment.deadlines import Policy
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Arrival, Counted
from grader.gradebook.history import History
from grader.gradebook.outcome import Result
from grader.gradebook.overrides import Personal
from grader.gradebook.review import Hold, Review

_CURE = "Give the time under `submitted` in overrides.csv."


@dataclass(frozen=True)
class TimeQuestions:
    """`counted` is by label."""

    result: Result
    history: History
    counted: Mapping[str, Counted]
    arrivals: Mapping[Attempt, Arrival]
    policy: Policy
    personal: Personal

    def rows(self) -> list[Review]:
        if not self.policy.penalty:
            return []
        untimed = [attempt for attempt in self.history.order if not self.arrivals[attempt].time]
        charged_from = {counted.since.attempt for counted in self.counted.values()} or set(self.history.order)
        rows = [row for attempt in untimed for row in self._about_an_email_in_time(attempt)]
        return rows + [row for attempt in untimed if attempt in charged_from for row in self._about_its_time(attempt)]

    def _row(self, attempt: Attempt, cause: str, hold: Hold = Hold.NEVER) -> Review:
        given = f"dated: {self.policy.write(attempt.dated)}" if attempt.dated and not attempt.sender else ""
        return Review(self.result.student.id, cause, attempt.source, given=given, hold=hold)

    def _about_an_email_in_time(self, email: Attempt) -> Iterator[Review]:
        """Students send their work by email when the LMS is down, and upload it later."""
        if not email.dated or self.arrivals[email].lateness:
            return
        lateness = self.policy.lateness(email.dated, self.personal.extension)
        penalty = lateness.penalty if lateness else 0
        own = (self.result.charges.get(mark.label) for mark in self.history.marks[email] if mark.score)
        if any(charge and charge.points and charge.lateness.penalty > penalty for charge in own):
            cause = (
                "This email is dated before the submission for which its answers were charged as late. "
                "If it counts, give its time under `submitted` in overrides.csv. If not, add a comment."
            )
            yield self._row(email, cause, Hold.ALWAYS)

    def _about_its_time(self, attempt: Attempt) -> Iterator[Review]:
        if attempt.is_flagged_late:
            yield from self._about_a_late_flag(attempt)
        elif self.arrivals[attempt].lateness:
            if self._is_charged(attempt):
                cause = (
                    "This has no time, and came after late work of the same student, so it was charged as that was. "
                    "Give its time under `submitted`, or add a comment to keep the penalty."
                )
                yield self._row(attempt, cause, Hold.ALWAYS)
        elif attempt.dated and not attempt.sender and self.policy.lateness(attempt.dated, self.personal.extension):
            yield self._row(attempt, f"This email is dated after the due date, but was counted as on time. {_CURE}")

    def _is_charged(self, attempt: Attempt) -> bool:
        charges = self.result.charges
        own = (label for label, counted in self.counted.items() if counted.since.attempt is attempt)
        return any(charges[label].points for label in own if label in charges)

    def _about_a_late_flag(self, attempt: Attempt) -> Iterator[Review]:
        policy, extension = self.policy, self.personal.extension
        if attempt.late_for and policy.due and attempt.late_for < policy.due and not extension:
            cause = (
                f"The LMS flagged this late before the due date moved to {policy.write(policy.due)}. Download it "
                "again, give its time under `submitted` in overrides.csv, or add a comment to keep the penalty."
            )
            yield self._row(attempt, cause, Hold.ALWAYS)
        elif extension:
            yield self._row(
                attempt, f"The LMS says late, with no time. No penalty was applied, for the extension. {_CURE}"
            )
        elif policy.per != "once":
            is_one = self.arrivals[attempt].kept >= 1 - policy.penalty
            applied = f"One {policy.per} was charged" if is_one else "It was charged as the work before it was"
            yield self._row(attempt, f"The LMS says late, with no time. {applied}. {_CURE}")
