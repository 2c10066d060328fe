"""Every answer that a student gave to each part, marked beside the answers that stood when it was given."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from grader.assignment.issued import Assigned, Assignment
from grader.files.errors import shorten
from grader.gradebook.attempts import Attempt
from grader.gradebook.doubts import doubt_about, in_another_answer
from grader.intake.given import Answers, Given
from grader.intake.submission import Entry
from grader.marking.marks import PartMark, mark_problem
from grader.marking.verdict import Verdict


class Answer(NamedTuple):
    """`attempt` first gave it. `repeats` gave it again, word for word, before any other answer came."""

    attempt: Attempt
    mark: PartMark
    repeats: tuple[Attempt, ...] = ()

    @property
    def was_only_saved(self) -> bool:
        return all(each.is_a_draft for each in (self.attempt, *self.repeats))


class History(NamedTuple):
    """`order` is that of the attempts. `marks` are those of each one's own answers, and `unknown` its stray labels.

    The rest is by label. `answers` run from the earliest. `traces` are doubts about attempts that gave no answer,
    but have working or loose values. `blanks` has a mark for each part that was never answered.
    """

    order: list[Attempt]
    marks: dict[Attempt, list[PartMark]]
    unknown: dict[Attempt, list[tuple[str, Entry]]]
    answers: dict[str, list[Answer]]
    traces: dict[str, list[tuple[Attempt, str]]]
    blanks: dict[str, PartMark]


class _Standing(NamedTuple):
    given: Given
    has_pictures: bool = False
    is_attached: bool = False


_UNANSWERED = _Standing(Given(""))
_ByLabel: TypeAlias = dict[str, _Standing]


def mark_in_turn(
    rounds: Sequence[Sequence[Attempt]], student: str, sheet: Sequence[Assigned], assignment: Assignment
) -> History:
    """Among attempts that cannot be told apart, the best is put where it counts."""
    is_first = assignment.settings.policy.counts == "first"

    @cache
    def points_alone(attempt: Attempt) -> float:
        return sum(mark.score for mark in _Historian(student, sheet, assignment).follow([attempt]).marks[attempt])

    order = [
        attempt
        for same in rounds
        for attempt in (sorted(same, key=points_alone, reverse=is_first) if len(same) > 1 else same)
    ]
    return _Historian(student, sheet, assignment).follow(order)


class _Historian:
    def __init__(self, student: str, sheet: Sequence[Assigned], assignment: Assignment) -> None:
        self._sheet, self._labels, self._rules = sheet, assignment.labels(student), assignment.settings.rules
        self._standing: dict[str, _Standing] = {}
        self._history = History([], {}, {}, {}, {}, {})

    def follow(self, order: Sequence[Attempt]) -> History:
        for attempt in order or [Attempt()]:
            self._take(attempt)
        return self._history

    def _take(self, attempt: Attempt) -> None:
        history, answers = self._history, Answers(attempt.files, self._labels, self._rules.decimal)
        history.order.append(attempt)
        history.marks[attempt], history.unknown[attempt] = [], answers.unknown
        has_pictures = any(file.picture_pages for file in attempt.files if not file.failed)
        for assigned in self._sheet:
            parts = assigned.variant.problem.parts
            givens = {label: answers.given(label, parts[name].measure) for name, label in assigned.labels.items()}
            givens |= {label: Given(*quote) for label, quote in attempt.readings.items() if label in givens}
            silences = {label: _Standing(given, has_pictures, attempt.is_attached) for label, given in givens.items()}
            new = {label: each for label, each in silences.items() if each.given.text.strip()}
            if attempt.is_attached:
                new, silences = self._beside_typed_answers(attempt, assigned, new, silences)
            elif attempt.is_a_draft:
                new = self._that_lose_nothing(attempt, assigned, new)
            is_marked_already = len(history.order) > 1
            if is_marked_already and not new and not attempt.is_worked:
                continue
            self._standing |= new
            for mark in self._marks(assigned, {}):
                if mark.label in new:
                    self._note_answer(attempt, mark)
                else:
                    self._note_silence(attempt, mark, silences[mark.label])
                    self._look_among_the_others(attempt, mark, new)

    def _look_among_the_others(self, attempt: Attempt, silent: PartMark, new: _ByLabel) -> None:
        texts = {label: each.given.text for label, each in new.items() if not each.given.found}
        is_open = silent.label not in self._standing and silent.label not in attempt.readings
        if is_open and (doubt := in_another_answer(silent, texts, self._rules.decimal)):
            self._note_doubt(attempt, silent.label, doubt)

    def _that_lose_nothing(self, draft: Attempt, assigned: Assigned, new: _ByLabel) -> _ByLabel:
        """A draft may be half typed, so it replaces an answer only where it can be read and is no worse."""

        def loses(mark: PartMark) -> bool:
            answers = self._history.answers.get(mark.label)
            return bool(answers and (mark.score < answers[-1].mark.score or mark.doubt))

        while worse := {mark.label: mark for mark in self._marks(assigned, new) if mark.label in new and loses(mark)}:
            new = {label: each for label, each in new.items() if label not in worse}
            for mark in (mark for mark in worse.values() if mark.doubt):
                doubt = f"It is a draft, and has “{shorten(mark.given)}”. {mark.doubt}"
                self._note_doubt(draft, mark.label, doubt)
        return new

    def _beside_typed_answers(
        self, attempt: Attempt, assigned: Assigned, new: _ByLabel, silences: _ByLabel
    ) -> tuple[_ByLabel, _ByLabel]:
        """An attached page answers only the parts that were not typed. Doing better in one is a doubt."""
        typed = {label for label in silences if label in self._standing and not self._standing[label].is_attached}
        for mark in (mark for mark in self._marks(assigned, new) if mark.label in typed & new.keys()):
            if mark.score > self._history.answers[mark.label][-1].mark.score:
                doubt = f"It has {shorten(mark.given)}, and was attached after the answer was typed."
                self._note_doubt(attempt, mark.label, doubt)
        return {label: new[label] for label in new if label not in typed}, silences | dict.fromkeys(typed, _UNANSWERED)

    def _marks(self, assigned: Assigned, new: _ByLabel) -> list[PartMark]:
        """Of the answers that stand, with any `new` ones in their places."""
        standing = {
            name: new.get(label) or self._standing.get(label, _UNANSWERED) for name, label in assigned.labels.items()
        }
        texts = {name: each.given.text for name, each in standing.items() if not each.given.clash}
        marks = mark_problem(assigned.variant, texts, assigned.labels, assigned.terms, self._rules)
        return [self._as_found(mark, each) for mark, each in zip(marks, standing.values(), strict=True)]

    def _as_found(self, mark: PartMark, standing: _Standing) -> PartMark:
        given = standing.given
        if given.spot:
            mark = mark._replace(spot=given.spot)
        if given.clash:
            mark = mark._replace(given=given.text, verdict=Verdict.UNREADABLE, message=given.clash, doubt=given.clash)
        if not given.found:
            return mark
        return mark._replace(
            doubt=doubt_about(mark, given.found, standing.has_pictures, self._rules.decimal) or mark.doubt,
            message="No answer was found." if mark.verdict is Verdict.BLANK else mark.message,
        )

    def _note_doubt(self, attempt: Attempt, label: str, doubt: str) -> None:
        self._history.traces.setdefault(label, []).append((attempt, doubt))

    def _note_answer(self, attempt: Attempt, mark: PartMark) -> None:
        self._history.marks[attempt].append(mark)
        self._history.blanks.pop(mark.label, None)
        answers = self._history.answers.setdefault(mark.label, [])
        if answers and answers[-1].mark.given.split() == mark.given.split():
            last = answers[-1]
            answers[-1] = Answer(last.attempt, _marked_again(last.mark, mark), (*last.repeats, attempt))
        else:
            answers.append(Answer(attempt, mark))

    def _note_silence(self, attempt: Attempt, mark: PartMark, silence: _Standing) -> None:
        """`mark` is that of the answer which stands, beside this attempt's answers to other parts."""
        history, label = self._history, mark.label
        blank = self._as_found(mark._replace(verdict=Verdict.BLANK, score=0, doubt=None), silence)
        if blank.doubt:
            self._note_doubt(attempt, label, blank.doubt)
        if answers := history.answers.get(label):
            answers[-1] = answers[-1]._replace(mark=_marked_again(answers[-1].mark, mark))
        elif silence.given.found or label not in history.blanks:
            history.blanks[label] = blank._replace(doubt=None, score=mark.score)


def _marked_again(old: PartMark, new: PartMark) -> PartMark:
    """An unchanged answer keeps the follow-through that it earned, though the slip before it is mended."""
    if new.score < old.score:
        return old._replace(message=old.message.replace("from your answer", "from your earlier answer"))
    return new._replace(spot=old.spot) if new.score > old.score or new.doubt != old.doubt else old
