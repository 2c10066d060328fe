"""Answers that a person has read off a student's page. Each takes the place of what was found, and is then marked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.files.spot import Spot, lies_in
from grader.gradebook.attempts import Attempt
from grader.gradebook.overrides import Personal, Reading, files_in
from grader.gradebook.paper_rows import is_about_a_page
from grader.gradebook.review import Hold, Review
from grader.intake.submission import Quote, Submission

_NO_FILE = "overrides.csv"
_ASTRAY = "Readings of this file were not used, as it is not among this student's work, and some parts are blank."
_PLACE = "your instructor's reading"


def with_readings(
    attempts: Sequence[Attempt], student: str, personal: Personal, labels: Sequence[str]
) -> list[Attempt]:
    """`labels` are all those of the sheet. Work that is in no file becomes an attempt of its own."""
    if not personal.readings:
        return list(attempts)
    own: dict[Attempt, list[Reading]] = {attempt: [] for attempt in attempts}
    astray = []
    for reading in personal.readings:
        if not (reading.source or any(_may_hold(each, reading) for each in own)):
            own[Attempt((Submission(_NO_FILE),), run=reading.run or 0)] = []
        if holders := [each for each in own if _may_hold(each, reading)]:
            own[max(reversed(holders), key=_how_late)].append(reading)
        else:
            astray.append(reading)
    read = [_read(attempt, readings, labels) if readings else attempt for attempt, readings in own.items()]
    used = {(each.label, each.text) for readings in own.values() for each in readings}  # as for a copy of a file
    unused = dict.fromkeys(each.source for each in astray if (each.label, each.text) not in used)
    rows = [Review(student, _ASTRAY, source, hold=Hold.IF_BLANK, quiet=True) for source in unused]
    return [*read[:-1], *(last.noting(*rows) for last in read[-1:])]


def _how_late(attempt: Attempt) -> tuple[int, float]:
    return attempt.run, attempt.time.timestamp() if attempt.time else 0


def _may_hold(attempt: Attempt, reading: Reading) -> bool:
    """A row that names no file is for the last work that had come when it was first graded."""
    if attempt.disputed:
        return False
    if not reading.source:
        return reading.run is None or attempt.run <= reading.run
    return any(_is_named(file, reading) for file in attempt.files)


def _is_named(file: Submission, reading: Reading) -> bool:
    return any(lies_in(own, named) for own in files_in(file.source) for named in files_in(reading.source))


def _read(attempt: Attempt, readings: Sequence[Reading], labels: Sequence[str]) -> Attempt:
    """Of one file's readings of a part the last holds. A blank in one file leaves another file's answer."""
    by_file = {(file.source, each.label): each.text for each in readings for file in _files_of(attempt, each)}
    quotes: dict[str, Quote] = {}
    for label in dict.fromkeys(each.label for each in readings):
        own = {source: text for (source, read), text in by_file.items() if read == label}
        if written := {source: text for source, text in own.items() if text}:
            quotes[label] = Quote(" or ".join(dict.fromkeys(written.values())), Spot("; ".join(written), place=_PLACE))
        elif not all(_is_answered_elsewhere(attempt, source, label, by_file) for source in own):
            quotes[label] = Quote("", Spot("; ".join(own), place=_PLACE))

    def is_answered(row: Review) -> bool:
        asked = [row.label] if row.label else labels
        return all((row.source, label) in by_file for label in asked) and not is_about_a_page(row)

    return replace(attempt, readings=quotes, notes=tuple(row for row in attempt.notes if not is_answered(row)))


def _files_of(attempt: Attempt, reading: Reading) -> Iterator[Submission]:
    return (file for file in attempt.files if not reading.source or _is_named(file, reading))


def _is_answered_elsewhere(attempt: Attempt, source: str, label: str, by_file: dict[tuple[str, str], str]) -> bool:
    """A photo that lacks a part says nothing against the typed file that came with it."""
    others = (file for file in attempt.files if file.source != source and (file.source, label) not in by_file)
    is_unread = next(file.failed for file in attempt.files if file.source == source)
    return is_unread and any(file.has_answers for file in others)
