"""Where a student stands, in the words of the top of their page and of its Submit button."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from grader.files.errors import count
from grader.web.student_work import Box, StudentWork


class Standing(NamedTuple):
    """`late` is a warning, if Submit would be. The page is to ask again in `refresh_in` seconds at the latest."""

    headline: str
    saved: str
    late: str
    has_unsent_changes: bool
    is_closed: bool
    refresh_in: float


def standing(work: StudentWork, boxes: Mapping[str, Box], now: datetime) -> Standing:
    policy, receipts = work.assignment.settings.policy, work.receipts
    due, last_save = work.personal.extension or policy.due, work.saved.last_save(work.seed)
    has_unsent = bool(receipts) and any(box.text not in ("", _last_sent(label, work)) for label, box in boxes.items())
    handed_in = "changes not handed in" if has_unsent else "handed in" if receipts else "not handed in"
    if not receipts and (attached := work.attachments()):
        handed_in = f"{count(len(attached), 'file')} handed in"
    elif work.closed:
        handed_in = ""  # whatever was saved has been marked
    state = [_progress(work, boxes), handed_in, "closed" if work.closed else _due_in(due - now) if due else ""]
    return Standing(
        headline=", ".join(filter(None, state)),
        saved=f"Saved at {policy.write(last_save)}." if last_save else "",
        late=_about_lateness(work, now),
        has_unsent_changes=has_unsent,
        is_closed=work.closed,
        refresh_in=60.1 - now.second - now.microsecond / 1e6,  # lateness goes by the minute
    )


def _last_sent(label: str, work: StudentWork) -> str:
    return next((answers[label] for _, answers in work.receipts if answers.get(label)), "")


def _progress(work: StudentWork, boxes: Mapping[str, Box]) -> str:
    """Only an answer that has been checked counts as right, or this line would be a check with no limit."""
    answered = sum(bool(box.text) for box in boxes.values())
    unchecked = sum(bool(box.text) and box.verdict in ("", "blank") for box in boxes.values())
    if answered == unchecked or work.closed:
        return f"{answered} of {len(boxes)} answered"
    right = sum(box.verdict == "correct" for box in boxes.values())
    return f"{right} of {len(boxes)} right" + (f", {unchecked} not checked" if unchecked else "")


def _due_in(left: timedelta) -> str:
    """Rounded down, so that it never promises time that is not there.

    >>> [_due_in(timedelta(minutes=each)) for each in (179, 59, 0.5, -0.5, -3000)]
    ['due in 2 h', 'due in 59 min', 'due in under a minute', 'due now', 'was due 2 days ago']
    """
    minutes = int(abs(left) / timedelta(minutes=1))
    if not minutes:
        return "due in under a minute" if left > timedelta() else "due now"
    hours, days = minutes // 60, minutes // (24 * 60)
    length = count(days, "day") if days > 1 else f"{hours} h" if hours else f"{minutes} min"
    return f"due in {length}" if left > timedelta() else f"was due {length} ago"


def _about_lateness(work: StudentWork, now: datetime) -> str:
    late = work.assignment.settings.policy.lateness(now, work.personal.extension)
    if not late or work.closed:
        return ""
    cost = (
        f" An answer that you type or attach now loses {late.penalty * 100:g}% of its points." if late.penalty else ""
    )
    return f"It is now {late.text}.{cost} What you saved or handed in on time stays on time."
