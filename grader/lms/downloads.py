"""Submissions as downloaded: each file read, and given the sender that its name reveals."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import tzinfo

from grader.assignment.issued import Assignment
from grader.files.errors import InputError
from grader.files.text import decode
from grader.gradebook.name_index import NameIndex
from grader.intake.ahead import read_ahead
from grader.intake.elsewhere import is_only_a_greeting
from grader.intake.reader import failure, is_handout, is_picture, read_submissions
from grader.intake.sources import Upload
from grader.intake.submission import Sender, Submission
from grader.intake.tables import Table, find_table, heading, read_sheets
from grader.intake.times import read_time
from grader.lms import blackboard, brightspace, canvas, moodle

_RECOGNISERS = (moodle.sender, blackboard.sender, brightspace.sender, canvas.sender)


def read_downloads(
    uploads: Callable[[], Iterable[Upload]], assignment: Assignment, index: NameIndex
) -> Iterator[Submission]:
    """Every submission, each as soon as it is read, so that the caller works on it while the next PDF is read.

    A Moodle worksheet among the files, or as the roster, supplies identities and times. It may come last, so the
    uploads are walked twice.
    """
    code_page = assignment.settings.spec.encoding
    worksheets, indexes = _survey(uploads(), code_page)
    if moodle.is_worksheet(assignment.roster.table):
        worksheets.insert(0, assignment.roster.table)
    participants = {each.id: each for table in worksheets for each in moodle.participants(table)}
    for participant in participants.values():
        if student := index.find_any(participant.identities):
            index.add_alias(participant.id, student)
    for submission in _submissions(uploads(), code_page):
        if submission.source not in indexes:
            _apply_worksheet(submission, participants, assignment.settings.policy.zone)
            yield submission


def _survey(uploads: Iterable[Upload], code_page: str | None) -> tuple[list[Table], set[str]]:
    """Moodle's worksheets, and the sources of Brightspace's indexes."""
    worksheets, indexes = [], set()
    for upload in uploads:
        sender = _sender(upload.source)
        if sender and sender.kind == "brightspace":
            indexes.add(f"{sender.download}/index.html")
        elif not sender and upload.source.lower().endswith(".csv"):
            # A file that cannot be read is reported with the submissions.
            with suppress(InputError):
                if worksheet := _worksheet(upload.source, upload.read(), code_page):
                    worksheets.append(worksheet)
    return worksheets, indexes


def _submissions(uploads: Iterable[Upload], code_page: str | None) -> Iterator[Submission]:
    origins: set[Sender | str] = set()
    companions: list[Submission] = []  # worth a look only if nothing else came with them
    for upload in read_ahead(uploads):
        sender = _sender(upload.source)
        try:
            data = b"" if is_picture(upload.source) else upload.read()
            if not sender and _worksheet(upload.source, data, code_page):
                continue
            if is_receipt := blackboard.is_receipt(upload.source.rpartition("/")[2]):
                text = blackboard.typed_text(decode(data, "", code_page).text)
                data = (f"<html>{text}" if "</" in text else text).encode()
            found = read_submissions(upload.source, data, code_page)
            is_companion = (
                is_receipt or is_handout(data) or (moodle.is_online_text(upload.source) and bool(found[0].document))
            )
        except InputError as error:
            found, is_companion = [failure(upload.source, error.cause)], False
        if sender and len(found) > 1:
            found = [failure(upload.source, "names more than one student, but was handed in by one. Look at it.")]
        for submission in found:
            submission.sender = sender
        if is_companion and found[0].failed and is_only_a_greeting(found[0]):
            companions += found
        else:
            origins.update(map(_origin, found))
            yield from found
    yield from (companion for companion in companions if _origin(companion) not in origins)


def _origin(submission: Submission) -> Sender | str:
    """Who sent it; else its folder, unless that is the whole class's."""
    folder = submission.source.rpartition("/")[0]
    return submission.sender or (folder if "/" in folder else submission.source)


def _sender(source: str) -> Sender | None:
    """The outermost name decides, as a student chooses the names inside it."""
    names = source.split("/")
    for at, name in enumerate(names):
        for recognise in _RECOGNISERS:
            if sender := recognise(name):
                return sender._replace(download="/".join(names[:at]) + sender.download)
    return None


def _worksheet(source: str, data: bytes, code_page: str | None) -> Table | None:
    if not source.lower().endswith(".csv") or not re.search(rb"(?i)i\0?d\0?e\0?n\0?t\0?i\0?f\0?i", data[:500]):
        return None
    table = find_table(read_sheets(data, "", code_page)[0], lambda cells: "identifier" in map(heading, cells))
    return table if table and moodle.is_worksheet(table) else None


def _apply_worksheet(submission: Submission, participants: dict[str, moodle.Participant], zone: tzinfo) -> None:
    if submission.sender and (row := participants.get(submission.sender.id)):
        times = read_time(row.time, zone)
        submission.sender = submission.sender._replace(time=times[0] if len(times) == 1 else None)
        if row.draft:
            submission.remarks.append("Moodle has this as a draft that was never submitted. It was marked.")
