"""Which of a student's saves on the web page are to be marked, though Submit was never pressed for them."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.gradebook.saved_work import HandedIn, Save


class Draft(NamedTuple):
    """The boxes as they stood at `time`, by label."""

    time: datetime | None
    answers: dict[str, str]


def unsubmitted(
    saves: Sequence[Save], receipts: Sequence[HandedIn], policy: Policy, extension: datetime | None
) -> Iterator[Draft]:
    """The last state before each step of the late penalty, so that later typing costs the earlier nothing.

    A state is passed over if it was submitted for no higher penalty.
    """
    cost = _cost(policy, extension)
    boxes: dict[str, str] = {}
    for level, run in groupby(saves, lambda save: cost(save.time)):
        *_, last = own = list(run)
        boxes |= {save.label: save.text for save in own}
        times = (each.receipt.time for each in receipts)
        is_submitted = any(cost(time) <= level and (not last.time or time >= last.time) for time in times)
        if not is_submitted and (answers := {label: text for label, text in boxes.items() if text}):
            yield Draft(last.time, answers)


def _cost(policy: Policy, extension: datetime | None) -> Callable[[datetime | None], tuple[bool, float]]:
    """Work may be late with no penalty, and is still to be told from work in time."""

    def of(time: datetime | None) -> tuple[bool, float]:
        lateness = time and policy.lateness(time, extension)
        return (True, lateness.penalty) if lateness else (False, 0.0)

    return of
