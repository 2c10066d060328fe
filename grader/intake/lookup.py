"""From a source's name, as results give it, back to its file: in a folder, a zip, a mailbox or an email."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from grader.files.errors import InputError
from grader.files.spot import lies_in
from grader.intake.extract import extract
from grader.intake.reader import emails_in, is_a_mailbox
from grader.intake.sources import NOT_KEPT, Upload, attached_files, files_under, opened


class Place(NamedTuple):
    """`within` is what the name has beyond the file's own, such as `/page 3` or ` row 12`."""

    upload: Upload
    within: str


def look_up(source: str, submissions: Path) -> Place:
    """The name is only ever compared with those of the files, and never used as a path. Raises InputError."""
    files = files_under(submissions, submissions.name) if submissions.exists() else ()
    for file in (each for each in files if lies_in(source, each.shown.removesuffix(NOT_KEPT))):
        if found := _among(opened(file), source):
            return found
    raise InputError("This file is not among the submissions. It has been withdrawn, or was marked with --only.")


def _among(uploads: Iterator[Upload], source: str) -> Place | None:
    for upload in (each for each in uploads if lies_in(source, each.source)):
        if not upload.path:  # its zip is about to be closed
            upload = _in_hand(upload.source, upload.read())
        within = source.removeprefix(upload.source)
        return (_among(_enclosed(upload), source) if within else None) or Place(upload, within)
    return None


def _in_hand(source: str, data: bytes) -> Upload:
    return Upload(source, lambda: data)


def _enclosed(upload: Upload) -> Iterator[Upload]:
    if is_a_mailbox(upload.source):
        yield from (_in_hand(f"{upload.source}/{name}", email) for name, email in emails_in(upload.read()))
    elif upload.source.lower().endswith(".eml"):
        for attachment in extract("eml", upload.read()).attachments:
            yield from attached_files(attachment.data, f"{upload.source}/{attachment.name}")
