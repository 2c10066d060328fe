"""Taking a student's worked pages and photos. Each is in submissions/ before it is listed, and is never served back."""

import hashlib
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import PurePosixPath

from werkzeug.datastructures import FileStorage

from grader.files import atomic, limits
from grader.files.errors import shorten
from grader.gradebook.saved_work import Attached
from grader.lms.attachments import AttachmentFolders
from grader.web.student_work import StudentWork

SUFFIXES = ".pdf .jpg .jpeg .png .heic .heif .webp .docx .odt .rtf .txt .md .tex .xlsx .ods .ipynb".split()  # noqa: SIM905
_LONGEST_STEM = 60


def attach(work: StudentWork, uploads: Iterable[FileStorage]) -> list[str]:
    """Returns a sentence for each file that was refused. One that is attached already is passed over."""
    now, submissions, refusals = datetime.now(UTC), work.assignment.folder.submissions, []
    folder = AttachmentFolders(work.assignment).name(work.student.id, now)
    for upload in uploads:
        name, data = upload.filename or "", upload.read(limits.FILE_BYTES + 1)
        digest, attached = hashlib.sha256(data).hexdigest(), work.attachments()
        if any(each.digest == digest for each in attached):
            continue
        if cause := _why_not(name, len(data), attached):
            refusals.append(f"{shorten(name)} was not attached: {cause}")
            continue
        path = f"{folder}/{_safe_name(name, len(attached) + 1)}"
        atomic.write(submissions / path, data, durable=True)
        work.saved.add_attachment(work.seed, Attached(now, path, len(data), digest))
    return refusals


def _why_not(name: str, size: int, attached: list[Attached]) -> str:
    if PurePosixPath(name).suffix.lower() not in SUFFIXES:
        return "the grader cannot open that kind of file. Save it as a PDF."
    if not size:
        return "it is empty. Save it again, or choose another copy."
    if size > limits.FILE_BYTES:
        return f"it is over {limits.FILE_BYTES // limits.MB} MB. Make it smaller, or split it."
    if len(attached) >= limits.ATTACHMENTS or size + sum(each.size for each in attached) > limits.ATTACHED_BYTES:
        most = f"{limits.ATTACHMENTS} files and {limits.ATTACHED_BYTES // limits.MB} MB"
        return f"you have reached the limit of {most}. Send it to your instructor."
    return ""


def _safe_name(name: str, number: int) -> str:
    """The number keeps apart photos of one name, and makes any name fit for any system.

    >>> _safe_name("..\\\\my work/<é>?.PDF", 2)
    '2 my work é.pdf'
    """
    stem, _, suffix = name.rpartition(".")
    words = " ".join(re.findall(r"[\w-]+", stem))
    return f"{number} {words.encode()[:_LONGEST_STEM].decode('utf-8', 'ignore')}".strip() + f".{suffix.lower()}"
