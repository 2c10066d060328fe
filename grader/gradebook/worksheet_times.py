"""Times for Moodle's downloads, whose names have none. Each download and worksheet shows only the latest upload."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import reduce
from itertools import pairwise
from math import inf
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.gradebook.attempts import Attempt
from grader.gradebook.review import Hold, Review
from grader.intake.submission import Sender, Submission

_A_DRAFT = "Moodle has this as a draft that was never submitted. It was marked."
NO_WORKSHEET = "No worksheet has the time of this upload, so it may be late. Grade a new worksheet."
_HANDED_IN_AGAIN = (
    "A worksheet shows that this student has handed in again, on {}. Download the submissions again, and grade them. "
    "If you have, add a comment."
)
_HAS_RETURNED = (
    "This file had been replaced, but a newer download has it as the latest again. It was not counted again. "
    "If the student has gone back to it, grade a new worksheet. If the download is an old one, delete it."
)


class Listing(NamedTuple):
    """What a worksheet said of one sender's latest submission, in the run in which that was first seen."""

    time: datetime
    is_draft: bool
    run: int


class Downloads:
    """What each run's download had from each sender. The files must come from the oldest."""

    def __init__(self, runs_by_upload: Mapping[str, set[int]]) -> None:
        self._runs_by_upload = runs_by_upload
        self._runs_ever: dict[str, set[int]] = {}
        self._digests: defaultdict[tuple[str, bool], dict[int, set[str]]] = defaultdict(dict)
        self._answers: dict[tuple[str, str], Attempt] = {}

    def note(self, file: Submission) -> None:
        if file.sender:
            self._runs_ever[file.sender.id] = self._runs_by_upload.get(file.sent_as, set())
            self._digests[_who(file.sender)].setdefault(file.run, set()).add(file.digest)

    def note_answers(self, file: Submission, answers: Attempt) -> None:
        if file.sender and file.sender.kind == "moodle":
            self._answers.setdefault((file.sender.id, file.digest), answers)

    def runs_ever(self, sender: Sender) -> set[int]:
        """Also of downloads that have been deleted, whose times must not pass to another."""
        return self._runs_ever.get(sender.id, set())

    def last_run(self, sender: Sender) -> int:
        return max(self._digests[_who(sender)], default=0)

    def returns(self, sender: Sender) -> Iterator[Attempt]:
        """Files that were there before, and are the latest word again: put back, or left when others were deleted."""
        for (_, before), (run, now) in pairwise(self._digests[_who(sender)].items()):
            back = sorted(now if now < before else now - before)
            old = [each for digest in back if (each := self._answers.get((sender.id, digest))) and each.run < run]
            if old:
                yield replace(reduce(Attempt.joined, old), run=run, has_returned=True)


def _who(sender: Sender) -> tuple[str, bool]:
    return sender.id or sender.download, sender.late


def with_listed_times(
    attempts: list[Attempt],
    listings: Mapping[str, Sequence[Listing]],
    downloads: Downloads,
    student: str,
    policy: Policy,
) -> list[Attempt]:
    """`listings` is by sender. One who is there with none was listed, but with no time."""
    senders = {each.sender.id: each.sender for each in attempts if each.sender and each.sender.kind == "moodle"}
    for sender in senders.values():
        theirs = [each for each in attempts if each.sender and each.sender.id == sender.id]
        others = [each for each in attempts if each not in theirs]
        needs_a_time = sender.id in listings and bool(policy.due and policy.penalty)
        theirs += downloads.returns(sender)
        listed = listings.get(sender.id, ())
        attempts = [*others, *_timed(theirs, listed, downloads, sender, needs_a_time, student, policy)]
    return attempts


def _timed(
    attempts: list[Attempt],
    listings: Sequence[Listing],
    downloads: Downloads,
    sender: Sender,
    needs_a_time: bool,
    student: str,
    policy: Policy,
) -> Iterator[Attempt]:
    by_age = sorted(listings, key=lambda listing: (listing.run, listing.time))
    runs = sorted({attempt.run for attempt in attempts})
    spoken_of = _spoken_of(sorted({*runs, *downloads.runs_ever(sender)}), by_age)
    last_download = downloads.last_run(sender)
    for attempt in attempts:
        listing, is_its_own = spoken_of.get(attempt.run, (None, False))
        if attempt.has_returned and not is_its_own:
            row = Review(student, _HAS_RETURNED, attempt.source, hold=Hold.IF_MARKS_ARE_LOST)
            yield Attempt((Submission(attempt.source),), run=attempt.run, notes=(row,))
            continue
        is_last = attempt.run == runs[-1]
        is_overtaken = is_last and listing and listing.time < by_age[-1].time and last_download < by_age[-1].run
        questions = (
            (is_last and needs_a_time and not is_its_own, NO_WORKSHEET, Hold.ALWAYS),
            (listing and is_its_own and listing.is_draft, _A_DRAFT, Hold.NEVER),
            (is_overtaken, _HANDED_IN_AGAIN.format(policy.write(by_age[-1].time) if by_age else ""), Hold.ALWAYS),
        )
        rows = (Review(student, cause, attempt.source, hold=hold) for is_asked, cause, hold in questions if is_asked)
        yield replace(attempt, time=listing.time if listing else None).noting(*rows)


def _spoken_of(runs: list[int], by_age: list[Listing]) -> dict[int, tuple[Listing, bool]]:
    """By run, the listing that times it, and whether that is its own.

    A worksheet knows only the latest submission, so it speaks of the last download up to its own run. A download that
    has none is no earlier than the last time that was listed before it, which may be one that was listed ahead of it.
    """
    found: dict[int, tuple[Listing, bool]] = {}
    for run, following in zip(runs, [*runs[1:], inf], strict=True):
        before = [each for each in by_age if each.run < run and run != runs[0]]
        own = [each for each in by_age if each.run < following and each not in before]
        ahead = [each for each in before[-1:] if all(each.time > used.time for used, _ in found.values())]
        came_with_it = [each for each in own if each.run <= run][-1:]
        if candidates := (came_with_it or ahead) + own:
            found[run] = next((each for each in candidates if not each.is_draft), candidates[-1]), True
        elif before:
            found[run] = before[-1], False
    return found
