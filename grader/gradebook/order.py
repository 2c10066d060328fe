"""The order of a student's submissions: by their times, and for those with none, by the run that brought them."""

from collections.abc import Sequence
from itertools import groupby
from math import inf
from typing import TypeAlias

from grader.gradebook.attempts import Attempt

_Place: TypeAlias = tuple[float, bool, int, bool, float]


def in_order(attempts: Sequence[Attempt]) -> list[list[Attempt]]:
    """The earliest first. Those in one list cannot be told apart."""
    if len(attempts) == 1:
        return [list(attempts)]
    places = {attempt: _place(attempt, attempts) for attempt in attempts}
    return [list(same) for _, same in groupby(sorted(attempts, key=places.__getitem__), places.__getitem__)]


def _place(attempt: Attempt, attempts: Sequence[Attempt]) -> _Place:
    """Work with no time comes after all the timed work that had come by then."""
    if attempt.time:
        return attempt.time.timestamp(), False, attempt.run, False, 0
    run = attempt.run
    if attempt.is_flagged_late:  # it follows what that LMS had on time, whichever download was graded first
        run = max(each.run for each in attempts if each is attempt or (each.sender and not each.sender.late))
    before = (each for each in attempts if each.run <= run and not _is_uploaded_later(attempt, each))
    after = max((each.time.timestamp() for each in before if each.time), default=-inf)
    return after, True, run, attempt.is_flagged_late, attempt.dated.timestamp() if attempt.dated else 0


def _is_uploaded_later(loose: Attempt, upload: Attempt) -> bool:
    """An upload of a file that had come loose shares its run, but did not come before it."""
    runs = {file.digest: file.run for file in loose.files}
    return not loose.sender and any(file.run > runs.get(file.digest, inf) for file in upload.files)


def is_surely_before(earlier: Attempt, later: Attempt) -> bool:
    """Whether there is evidence for it. The run that brought a file says nothing against another's time."""
    if earlier.time and later.time:
        return (earlier.time, earlier.run) < (later.time, later.run)
    if earlier.sender and later.sender and earlier.sender.late != later.sender.late:
        return later.sender.late
    if earlier.dated and later.dated and earlier.dated != later.dated:
        return earlier.dated < later.dated and earlier.run <= later.run
    if earlier.time or later.time:
        is_one_sender = earlier.sender and later.sender  # two downloads, of which one came with a worksheet
        return bool(is_one_sender) and earlier.run < later.run
    if earlier.upload and later.upload and earlier.upload > later.upload:  # an old download, graded after a new one
        return False
    for email, upload in ((earlier, later), (later, earlier)):
        if email.dated and upload.would_be_flagged and not upload.is_flagged_late:  # either may have waited for days
            return False
    return earlier.run < later.run
