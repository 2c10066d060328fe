"""Which answer counts for each part, and what its lateness costs."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from grader.assignment.deadlines import Lateness, Policy
from grader.gradebook.attempts import Attempt
from grader.gradebook.history import Answer, History
from grader.gradebook.overrides import Personal


class Arrival(NamedTuple):
    """When an attempt counts as handed in. With no time, it is on time unless the LMS says otherwise,
    or it follows late work. `kept_by_others` is the share that it would keep with no extension.
    """

    attempt: Attempt
    time: datetime | None
    lateness: Lateness | None
    kept_by_others: float = 1.0

    @property
    def kept(self) -> float:
        """The share of its points that it keeps."""
        return 1 - self.lateness.penalty if self.lateness else 1.0


class Counted(NamedTuple):
    """`since` is when its points were earned, which is earlier than the answer if that only restates them.

    `points` is what is left of them after any penalty.
    """

    answer: Answer
    since: Arrival
    points: float


def arrivals_of(history: History, policy: Policy, personal: Personal) -> dict[Attempt, Arrival]:
    """No work that came before a time under `submitted` can be later than it."""
    times = {attempt: attempt.time for attempt in history.order}
    if personal.submitted and (last := _timed_by_hand(history, personal)):
        for attempt in history.order[: history.order.index(last)]:
            if attempt.time or (
                attempt.is_flagged_late and not policy.lateness(personal.submitted, personal.extension)
            ):
                times[attempt] = min(attempt.time or personal.submitted, personal.submitted)
        times[last] = personal.submitted
    arrivals, worst = {}, None
    for attempt, time in times.items():
        lateness = lateness_of(attempt, time, policy, personal)
        if worst and not time and _is_no_less_late(attempt, lateness, policy, personal):
            lateness = lateness._replace(penalty=max(lateness.penalty, worst.penalty)) if lateness else worst
        if lateness and not (worst and worst.penalty > lateness.penalty):
            worst = lateness
        usual = policy.lateness(time, None) if time and personal.extension else lateness
        arrivals[attempt] = Arrival(attempt, time, lateness, 1 - usual.penalty if usual else 1.0)
    return arrivals


def _is_no_less_late(untimed: Attempt, lateness: Lateness | None, policy: Policy, personal: Personal) -> bool:
    """Than the work before it. An LMS may say that it was not late, and so may an email's date."""
    if lateness or untimed.sender:
        return bool(lateness)
    return not untimed.dated or bool(policy.lateness(untimed.dated, personal.extension))


def _timed_by_hand(history: History, personal: Personal) -> Attempt | None:
    """What a time that names no file is for: the last work that had come when it was typed, and has none of its own."""
    seen = (each for each in history.order if personal.submitted_run is None or each.run <= personal.submitted_run)
    possible = [each for each in seen if not personal.time_of(each.source)]
    news = {answer.attempt for answers in history.answers.values() for answer in answers}
    untimed = [each for each in possible if not each.time]
    if untimed:
        return max(reversed(untimed), key=lambda each: (each.run, each in news))
    last = possible[-1] if possible else None
    is_for_its_copy = last and last.copy and not last.copy.is_from_the_lms and last.copy.run > last.run
    return None if is_for_its_copy else last


def lateness_of(attempt: Attempt, time: datetime | None, policy: Policy, personal: Personal) -> Lateness | None:
    if time:
        return policy.lateness(time, personal.extension)
    if attempt.is_flagged_late and not personal.extension:
        return Lateness("marked late by the LMS", min(policy.penalty, policy.most))
    return None


def count(answers: Sequence[Answer], arrivals: Mapping[Attempt, Arrival], policy: Policy) -> Counted:
    """Of one part's answers, from the earliest."""
    if len(answers) == 1 or policy.counts == "first":
        if (first := next((each for each in answers if not each.was_only_saved), None)) is None:
            return _last(answers, arrivals)
        since = arrivals[first.attempt]
        return Counted(first, since, first.mark.score * since.kept)
    if policy.counts == "last":
        return _last(answers, arrivals)
    in_turn = [_last(answers[:end], arrivals) for end in range(1, len(answers) + 1)]
    return max(in_turn, key=lambda counted: (round(counted.points, 9), not counted.answer.mark.doubt))


def _last(answers: Sequence[Answer], arrivals: Mapping[Attempt, Arrival]) -> Counted:
    """The last answer counts. Of its points, those that the part already had at a deadline are charged as of then.

    So a right answer with one more digit is not late, and a unit that is added late cannot lower the mark.
    The class's deadlines count beside an extension, or that could cost points.
    """
    usual = [arrivals[answer.attempt].kept_by_others for answer in answers]
    last, kept = answers[-1], [arrivals[answer.attempt].kept for answer in answers]
    best, held = Counted(last, arrivals[last.attempt], 0.0), last.mark.score
    for at in reversed(range(len(answers))):
        stood_at_a_deadline = at + 1 < len(answers) and (kept[at] > kept[at + 1] or usual[at] > usual[at + 1])
        held = min(last.mark.score if stood_at_a_deadline else held, answers[at].mark.score)
        was_held_before = at > 0 and answers[at - 1].mark.score >= held
        if held and not was_held_before and held * kept[at] >= best.points:
            best = Counted(last, arrivals[answers[at].attempt], held * kept[at])
    return best
