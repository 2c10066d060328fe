"""Submissions as downloaded: each file read, and given the sender that its name reveals."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.assignment.paper import PaperReader
from grader.files.errors import InputError
from grader.files.text import decode
from grader.gradebook.name_index import NameIndex
from grader.intake.ahead import read_ahead
from grader.intake.elsewhere import correction_in, is_only_a_greeting
from grader.intake.reader import digest_of, failure, is_handout, is_picture, photo, read_submissions
from grader.intake.sources import Upload
from grader.intake.submission import Sender, Submission
from grader.intake.tables import Table, find_table, heading, read_sheets
from grader.lms import blackboard, canvas, moodle
from grader.lms.attachments import AttachmentFolders
from grader.lms.prefix import Prefix
from grader.lms.senders import Senders


class Survey(NamedTuple):
    """What must be known of the whole before any one file is read.

    `worksheets` are Moodle's, from the oldest. `not_work` are their sources, and the LMS's indexes.
    """

    sources: list[str]
    senders: Senders
    worksheets: list[tuple[Upload, Table]]
    not_work: set[str]


def survey(uploads: Iterable[Upload], assignment: Assignment, index: NameIndex) -> Survey:
    sources, tables = [], []
    for upload in uploads:
        sources.append(upload.source)
        if table := worksheet_in(upload, assignment.settings.spec.encoding):
            tables.append((upload, table))
    senders = Senders(sources, index, AttachmentFolders(assignment).prefix)
    worksheets = [(upload, table) for upload, table in tables if not senders.of(upload.source)]
    indexes = {
        f"{prefix.sender.download}/index.html"
        for source in (sources if any(each.endswith("/index.html") for each in sources) else ())
        if (prefix := senders.of(source)) and prefix.sender.kind == "brightspace"
    }
    return Survey(
        sources,
        senders,
        worksheets,
        indexes | {upload.source for upload, _ in worksheets},
    )


def read_downloads(
    uploads: Iterable[Upload],
    surveyed: Survey,
    identities: Mapping[str, tuple[str, ...]],
    code_page: str | None,
    paper: PaperReader,
) -> Iterator[Submission]:
    """Every submission, each as soon as it is read, so that the caller works on it while the next PDF is read.

    `identities` has, by sender, the other ids that a worksheet gives them.
    """
    origins: set[Sender | str] = set()
    named: set[tuple[Sender | str, str]] = set()
    companions: list[Submission] = []  # worth a look only if nothing else came with them
    for upload in read_ahead(each for each in uploads if each.source not in surveyed.not_work):
        prefix = surveyed.senders.of(upload.source)
        found, is_companion = _read(upload, prefix, code_page)
        found = paper.in_place_of(found, upload, is_one_students=bool(prefix))
        found = [_as_sent(each, upload, prefix, identities) for each in found]
        if is_companion and found[0].failed and is_only_a_greeting(found[0]):
            companions += found
        else:
            origins.update(map(_origin, found))
            named.update((_origin(each), claim) for each in found for claim in each.claims)
            yield from found
    yield from (each for each in companions if _origin(each) not in origins or _is_a_strangers(each, named))


def _is_a_strangers(sheet: Submission, named: set[tuple[Sender | str, str]]) -> bool:
    """Whether a sheet lies in a folder that is not its student's, and has no other file of theirs."""
    origin = _origin(sheet)
    if not (sheet.claims and isinstance(origin, str)):
        return False
    return (origin, sheet.claims[0]) not in named and sheet.claims[0] not in origin.rpartition("/")[2]


def _read(upload: Upload, prefix: Prefix | None, code_page: str | None) -> tuple[list[Submission], bool]:
    """A file's submissions, and whether it is of a kind that comes along with the real work."""
    source = upload.source
    try:
        data = upload.read()
        if prefix and prefix.is_receipt:
            text = blackboard.typed_text(decode(data, "", code_page).text)
            data = (f"<html>{text}" if "</" in text else text).encode()
        elif prefix and prefix.sender.kind == "canvas" and not prefix.upload:
            data = canvas.without_its_heading(data)
    except InputError as error:
        unread = photo(source) if is_picture(source) else failure(source, error.cause)
        return [replace(unread, digest=digest_of(f"{source.rpartition('/')[2]} {error.cause}"))], False
    found = read_submissions(source, data, code_page)
    if prefix and len(found) > 1:
        several = failure(source, "names more than one student, but was handed in by one. Look at it.")
        return [replace(several, digest=digest_of(data))], False
    is_online_text = moodle.is_online_text(source) and bool(found[0].document)
    is_a_note = bool(prefix and prefix.is_receipt) or is_online_text
    if is_a_note and found[0].document:
        found = [replace(found[0], may_correct=correction_in(found[0].document))]
    return found, is_a_note or is_handout(data)


def _as_sent(
    file: Submission, upload: Upload, prefix: Prefix | None, identities: Mapping[str, tuple[str, ...]]
) -> Submission:
    if not prefix:
        enclosed = [replace(each, run=upload.run, dated=file.dated) for each in file.enclosed]
        return replace(file, run=upload.run, enclosed=enclosed)
    sender = prefix.sender._replace(identities=identities.get(prefix.sender.id, prefix.sender.identities))
    enclosed = [replace(each, run=upload.run, sent_as=prefix.sent_as) for each in file.enclosed]
    return replace(file, run=upload.run, sender=sender, sent_as=prefix.sent_as, dated=None, enclosed=enclosed)


def _origin(submission: Submission) -> Sender | str:
    """Who sent it; else its folder, unless that is the whole class's."""
    folder = submission.source.rpartition("/")[0]
    return submission.sender or (folder if "/" in folder else submission.source)


def worksheet_in(upload: Upload, code_page: str | None) -> Table | None:
    """Moodle's worksheet, if that is what the file is. One that cannot be read is reported with the submissions."""
    with suppress(InputError):
        data = upload.read() if upload.source.lower().endswith(".csv") else b""
        if re.search(rb"(?i)i\0?d\0?e\0?n\0?t\0?i\0?f\0?i", data[:500]):
            table = find_table(read_sheets(data, "", code_page)[0], lambda cells: "identifier" in map(heading, cells))
            return table if table and moodle.is_worksheet(table) else None
    return None
