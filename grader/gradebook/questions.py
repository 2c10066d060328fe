"""The rows of the review list for one student, and whether they hold back the score."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf

from grader.assignment.issued import Assigned, Assignment
from grader.files.errors import shorten
from grader.gradebook import doubts
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Arrival, Counted
from grader.gradebook.history import History
from grader.gradebook.order import is_surely_before
from grader.gradebook.outcome import Result
from grader.gradebook.overrides import Overrides, Personal
from grader.gradebook.review import Hold, Review
from grader.intake.labels import sheet_label
from grader.marking.verdict import Verdict

_ENOUGH_TO_TELL = 3
"""So many readings, all wrong, suggest that a photo was given to the wrong student."""


def nothing_to_mark(student: str, source: str) -> Review:
    cause = (
        "Nothing from this student could be read, and no marks have been given. "
        "Give a total under `score` in overrides.csv, or ask for a new copy."
    )
    return Review(student, cause, source, hold=Hold.ALWAYS)


def about_no_answers(student: str, attempt: Attempt) -> Iterator[Review]:
    """For an attempt that answers no part: a row for each file that has labels."""
    for file in attempt.files:
        if unknown := [label for label, text in file.entries if text.strip()]:
            cause = (
                f"No answers were found in this file: the label “{shorten(unknown[0])}” is unknown, and no part of "
                "the sheet is answered. Mark it in overrides.csv, or ask for lines like 1a: 4.8 kW."
            )
            yield Review(student, cause, file.source, hold=Hold.IF_MARKS_ARE_LOST)
        elif file.entries:
            cause = "Every answer in this file is blank. It may be an unsaved or a wrong copy."
            yield Review(student, cause, file.source, hold=Hold.IF_BLANK, quiet=True)


@dataclass(frozen=True)
class Inquiry:
    """`result` has the marks. `counted` is by label, and the `readable` attempts answer some part."""

    result: Result
    attempts: list[Attempt]
    readable: list[Attempt]
    history: History
    counted: Mapping[str, Counted]
    arrivals: Mapping[Attempt, Arrival]
    assignment: Assignment
    sheet: list[Assigned]
    personal: Personal

    def open_rows(
        self, about_times: list[Review], about_rivals: list[Review], overrides: Overrides
    ) -> tuple[list[Review], bool]:
        """The rows that no override settles, and whether any of them could change the score."""
        about_files = {row: attempt for attempt in self.attempts for row in self._about_files(attempt)}
        rows = [*about_files, *self._about_parts(overrides), *about_times, *about_rivals]
        rows += self._about_a_second_sheet()
        rows = [row for row in rows if not overrides.settles(row)]
        may_have_more = any(attempt.disputed for attempt in self.attempts) and bool(self._lost())
        if not self.readable:  # there are only manual marks, so a person has looked at what had come by then
            last_look = max((each.run for each in self.personal.parts.values() if each.run is not None), default=inf)
            unread = [attempt for row in rows if (attempt := about_files.get(row)) and not row.quiet]
            unseen = [row for row in rows if (attempt := about_files.get(row)) and attempt.run > last_look]
            is_all_marked = all(mark.manual for mark in self.result.by_label.values())
            is_half_marked = bool(unread) and not is_all_marked
            if is_all_marked:
                rows = [row for row in rows if row in unseen or row not in about_files or row.hold is Hold.ALWAYS]
            return [row._replace(hold=Hold.NEVER) for row in rows], may_have_more or bool(unseen) or is_half_marked
        holding = [row for row in rows if self._holds(row, about_files.get(row))]
        asked = {row.source for row in rows if row.hold is Hold.ALWAYS and not row.label}
        listed = [row for row in rows if not row.quiet or (row in holding and row.source not in asked)]
        return listed, bool(holding) or may_have_more

    @property
    def _student(self) -> str:
        return self.result.student.id

    def _lost(self) -> list[str]:
        return [
            label for label, mark in self.result.by_label.items() if mark.score < mark.max_score and not mark.manual
        ]

    def _holds(self, row: Review, about: Attempt | None) -> bool:
        if row.hold is Hold.IF_MARKS_ARE_LOST:
            return self._could_do_better(about) if about else bool(self._lost())
        if row.hold is Hold.IF_MOST_MARKS_ARE_LOST:
            return 2 * len(self._lost()) >= len(self.result.by_label)
        if row.hold is Hold.IF_BLANK:
            is_a_correction = about and about.time and self.result.submitted and about.time > self.result.submitted
            may_be_in_time = about and about.is_attached and self._is_before_a_charge(about)
            return bool(self.result.blank or may_be_in_time or (is_a_correction and self._lost()))
        return row.hold is Hold.ALWAYS

    def _could_do_better(self, attempt: Attempt) -> bool:
        """Whether what was not read in it could win back a mark. A new copy replaces it, but may be later."""
        counts_last = self.assignment.settings.policy.counts == "last"

        def is_replaced(label: str) -> bool:
            if not (counts_last and label in self.counted):
                return False
            own = self.counted[label].answer.attempt
            is_the_same_upload = own.sender and own.sender == attempt.sender and own.sender.kind == "moodle"
            return is_surely_before(attempt, own) and not is_the_same_upload

        at_stake = self._lost() + self._marked_down_before(attempt)
        return self._is_before_a_charge(attempt) or not all(map(is_replaced, at_stake))

    def _is_before_a_charge(self, attempt: Attempt) -> bool:
        """Whether some part paid more for lateness than it would have in this attempt."""
        kept = self.arrivals[attempt].kept
        return any(each.points and kept > 1 - each.lateness.penalty for each in self.result.charges.values())

    def _marked_down_before(self, attempt: Attempt) -> list[str]:
        """The parts that a person gave less than their points without having seen this attempt."""
        marks, parts = self.result.by_label, self.personal.parts
        return [
            label
            for label, manual in parts.items()
            if manual.run is not None and manual.run < attempt.run and marks[label].score < marks[label].max_score
        ]

    def _about_files(self, attempt: Attempt) -> Iterator[Review]:
        is_replaced = self._is_wholly_replaced(attempt)
        yield from (row for row in attempt.notes if not (is_replaced and row.hold is Hold.ALWAYS))
        for note in (file for file in attempt.files if file.may_correct and len(attempt.files) > 1 and not is_replaced):
            cause = f"These words may change an answer: “{note.may_correct}”. Look at them."
            yield Review(self._student, cause, note.source, hold=Hold.ALWAYS)
        if attempt not in self.readable:
            yield from about_no_answers(self._student, attempt)
            return
        for source, (typed, text) in self.history.unknown[attempt]:
            if not (is_replaced or self._is_withdrawn(typed)):
                cause = f"The label “{shorten(typed)}” is unknown: it is not one part of this student's sheet."
                yield Review(self._student, cause, source, label=typed, given=text, hold=Hold.IF_MARKS_ARE_LOST)

    def _is_wholly_replaced(self, attempt: Attempt) -> bool:
        """Whether later work, no later for the penalty, answers every part of the sheet."""
        if len(self.attempts) == 1 or self.assignment.settings.policy.counts != "last" or self.result.blank:
            return False
        latest = [(each.answer.attempt, *each.answer.repeats)[-1] for each in self.counted.values()]
        is_charged = any(charge.points for charge in self.result.charges.values())
        return bool(latest) and not is_charged and all(is_surely_before(attempt, each) for each in latest)

    def _is_withdrawn(self, typed: str) -> bool:
        """A record may have only the gap that a withdrawn problem left in the numbers."""
        number = int((sheet_label(typed) or "0").rstrip("abcdefghijklmnopqrstuvwxyz"))
        last = self.assignment.record.students[self._student].last_number
        return 0 < number <= last and all(assigned.number != number for assigned in self.sheet)

    def _about_parts(self, overrides: Overrides) -> Iterator[Review]:
        """One row for each part in doubt, unless a single question about its whole submission comes first."""
        wholes = {
            attempt: row
            for attempt in self.history.order
            if (row := self._about_the_whole(attempt)) and not overrides.settles(row)
        }
        yield from wholes.values()
        for problem, marks in self.result.marks.items():
            for mark in (mark for mark in marks if mark.doubt):
                attempt = self._attempt_in_doubt(mark.label)
                if mark.doubt and attempt not in wholes:
                    source = mark.spot.source if mark.spot else attempt.source
                    row = Review(self._student, mark.doubt, source, given=mark.given, hold=Hold.ALWAYS)
                    yield row._replace(problem=problem, part=mark.part.name, label=mark.label)
        yield from self._about_work_unseen([attempt for attempt in self.readable if attempt not in wholes])

    def _attempt_in_doubt(self, label: str) -> Attempt:
        if label in self.counted:
            return self.counted[label].answer.attempt
        # With no trace of an answer either, the doubt is about a person's mark.
        return self.history.traces[label][-1][0] if label in self.history.traces else self.history.order[-1]

    def _about_the_whole(self, attempt: Attempt) -> Review | None:
        manual = {label for label, mark in self.result.by_label.items() if mark.manual}
        counts = any(each.answer.attempt is attempt and label not in manual for label, each in self.counted.items())
        is_known = any(file.paper and file.paper.number for file in attempt.files)
        if not counts or (attempt.is_read_by_hand and (is_known or len(attempt.entries) < _ENOUGH_TO_TELL)):
            return None
        marks = [mark for mark in self.history.marks[attempt] if mark.label not in manual]
        cause = doubts.other_homework(self.assignment, self._student, attempt, marks) or doubts.rival_files(
            attempt, marks
        )
        return Review(self._student, cause, attempt.source, hold=Hold.ALWAYS) if cause else None

    def _about_work_unseen(self, attempts: list[Attempt]) -> Iterator[Review]:
        """Answers that may be in a picture, or in some other place."""
        if not any(attempt.elsewhere or any(file.picture_pages for file in attempt.files) for attempt in self.attempts):
            return
        marks = self.result.by_label
        blank = [label for label in self.result.blank if not marks[label].doubt]
        lost = [label for label in self._lost() if not marks[label].doubt]
        for attempt in attempts:
            unread = [label for label in blank if label not in attempt.readings]
            open_to_it = [each for each in lost if each not in attempt.readings and self._could_do_better(attempt)]
            pictures = list(doubts.pictures_with_blanks(self._student, attempt, unread))
            yield from pictures or doubts.pictures_with_lost_marks(self._student, attempt, open_to_it)
        yield from doubts.work_elsewhere(self._student, self.attempts, blank) if self.readable else ()

    def _about_a_second_sheet(self) -> Iterator[Review]:
        """Work on the other sheet's numbers is right here only by chance, or by following through."""
        holder = self.assignment.record.students[self._student].holder
        other = holder.other_sheet or next(filter(None, map(self.assignment.departed, holder.may_have_been)), None)
        for attempt in self.readable if other else ():
            marks = self.history.marks[attempt]
            counts = any(counted.answer.attempt is attempt for counted in self.counted.values())
            if counts and 2 * sum(mark.verdict is Verdict.CORRECT for mark in marks) < len(marks):
                cause = (
                    f"Most of this is wrong, and the student may have had the sheet {other} too. If they worked only "
                    f"from that, run `grader rename DIR {other} {self._student}`. If from both, give a total. If from "
                    "their own, add a comment."
                )
                yield Review(self._student, cause, attempt.source, hold=Hold.ALWAYS)
