"""Any one file to its submissions. It never raises: what cannot be read comes back with its cause."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC
from pathlib import PurePosixPath

from grader.files.errors import InputError
from grader.files.spot import Spot
from grader.files.text import decode, without_fences
from grader.intake.byline import byline_in, byline_of
from grader.intake.elsewhere import side_note, sign_of_answers_in_a_picture, without_directions
from grader.intake.extract import WORKBOOKS, binary_format, extract, text_format
from grader.intake.formats.document import Attachment, Document, Line, Role, Span, Table, readable
from grader.intake.labels import is_full_label
from grader.intake.lines import read_lines
from grader.intake.submission import Submission

_PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*")
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".heic", ".heif", ".webp", ".tif", ".tiff", ".bmp")
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
_OTHER_PROGRAMS = (".pages", ".numbers", ".pptx", ".odp", ".rar", ".7z", ".gz", ".msg")
_SHORTCUTS = (".gdoc", ".gsheet", ".gslides", ".gdraw", ".url", ".webloc", ".lnk", ".desktop")
_NESTED = re.compile(
    r"\A\s*(?:\{|\[\s*[{\[])|^answers: *(?:\{|\n(?:.*\n)? +[\w-]+: *(?:\{|\n))|^[\w-]+: *\n +\D", re.I | re.M
)
_CLASS_TABLE = re.compile(r"(?im)^\W?(?:student|id|timestamp)[\w ]{0,8}\W?[\t;,].*[\t;,].*\w")
_HIDING_MARKUP = re.compile(r"~~|<[!a-z]|!\[|\\(?:cancel|sout|phantom|color)")
_NEXT_EMAIL = re.compile(rb"(?m)^From [^\n]{0,300}\n(?=[\w-]+:)")
_OWNER_OF_A_SHEET = re.compile(rb"\\nformat: 1\\nstudent: (.{1,1200}?)\\n\\n# ")
_MOST_ROWS_OF_WORKING = 5_000
OUR_FAULT = "The grader failed on this file"


def is_picture(name: str, data: bytes = b"") -> bool:
    return name.lower().endswith(_PICTURES) or data.startswith(_PICTURE_MARKS)


def is_a_mailbox(name: str) -> bool:
    return name.lower().endswith(".mbox") or PurePosixPath(name).name == "mbox"


def is_handout(data: bytes) -> bool:
    """Whether this is a sheet or check file of our own. Students often upload their whole folder."""
    return b'<meta name="generator" content="grader">' in data[:400] or (
        data.startswith(b'{"format": ') and b'"salt": "' in data[:2000]
    )


def failure(source: str, cause: str) -> Submission:
    """A file that could not be read."""
    sentence = f"This file {cause}" if cause.startswith(("is ", "names ", "cannot ", "unpacks ")) else cause
    return Submission(source, notes=[sentence[0].upper() + sentence[1:]], failed=True)


def photo(source: str) -> Submission:
    unread = failure(source, "is a photo or scan, which needs a person. Mark it in overrides.csv.")
    return replace(unread, picture_pages=[None])


def our_failure(source: str, error: Exception) -> Submission:
    """A fault of ours, met in one file, must not stop the class."""
    return failure(source, f"{OUR_FAULT} ({type(error).__name__}). Mark it by hand, or save it as plain text.")


def read_submissions(source: str, data: bytes, code_page: str | None = None) -> list[Submission]:
    """The submissions in a file. `source` is its name, and is only ever used as text."""
    found = _read_or_fail(source, data, code_page)
    for submission in (each for each in found if not each.digest):
        # A form's table grows between downloads, so a row is known by what it says.
        is_a_row = submission.source != source
        submission.digest = digest_of(_what_a_row_says(submission) if is_a_row else data or source.rpartition("/")[2])
    return found


def _what_a_row_says(row: Submission) -> str:
    """Without what a spreadsheet changes when it saves: leading zeros, and how a time is written."""
    from grader.intake.times import read_time

    readings = read_time(row.time, UTC)[:1] if row.time else []
    times = [(time.year, *sorted((time.month, time.day)), time.hour, time.minute) for time in readings]
    claims = [claim.casefold().lstrip("0") for claim in row.claims]
    return repr((claims, row.name, times or row.time, row.entries, row.notes))


def digest_of(content: str | bytes) -> str:
    return hashlib.sha256(content.encode("utf-8", "replace") if isinstance(content, str) else content).hexdigest()[:24]


def _read_or_fail(source: str, data: bytes, code_page: str | None) -> list[Submission]:
    try:
        found = _read(source, data, code_page)
    except InputError as error:
        return [failure(source, str(error))]
    except Exception as error:
        return [our_failure(source, error)]
    if len(found) > 1:
        return found
    submission = found[0] if found else Submission(source)
    if not submission.entries and not submission.failed:
        submission.failed = True
        submission.notes.append("No answers were found in this file. They should be lines like 1a: 4.8 kW.")
    return [submission]


def _read(source: str, data: bytes, code_page: str | None) -> list[Submission]:
    suffix = PurePosixPath(source).suffix.lower()
    if is_picture(source, data):
        return [photo(source)]
    if suffix in _SHORTCUTS:
        raise InputError(
            "is a shortcut to a document that is kept elsewhere, and holds none of the work. "
            "Download the document as PDF or docx, and hand that in."
        )
    if not data:
        raise InputError(
            "No answers were found in this file: it is empty. Its upload may have failed. Ask for a new copy."
        )
    if is_handout(data) and (owner := _OWNER_OF_A_SHEET.search(data)):
        unread = failure(source, "is the sheet itself. Ask for the file that its “Save my answers” button writes.")
        return [replace(unread, claims=[json.loads(b'"' + owner[1] + b'"')])]
    if is_handout(data):
        raise InputError("is one of the grader's own handouts, not an answer file. Hand in answers.txt.")
    if is_a_mailbox(source):
        return [
            each for name, email in emails_in(data) for each in read_submissions(f"{source}/{name}", email, code_page)
        ]
    kind = binary_format(source, data)
    if suffix in _OTHER_PROGRAMS or (suffix == ".doc" and kind == "xls"):
        raise InputError(f"is a {suffix} file, which the grader cannot open. Save it as PDF, docx or text.")
    if kind in WORKBOOKS or (not kind and suffix in _TABLES):
        return _read_table(source, data, code_page, kind)
    if kind:
        return [_read_document(extract(kind, data), source, code_page)]
    return _read_text(source, data, code_page)


def emails_in(mailbox: bytes) -> Iterator[tuple[str, bytes]]:
    """Each is named by its content too, so that a row of overrides.csv cannot pass to another in a later export."""
    for number, email in enumerate(filter(bytes.strip, _NEXT_EMAIL.split(mailbox)), 1):
        tag = "".join(chr(ord("a") + byte % 26) for byte in hashlib.sha256(email.strip()).digest()[:8])
        yield f"part {number} {tag}.eml", re.sub(rb"(?m)^>(>*From )", rb"\1", email)


def _read_text(source: str, data: bytes, code_page: str | None) -> list[Submission]:
    text = decode(data, "", code_page, keep_fences=text_format(source, "") == "markdown").text
    kind = text_format(source, text)
    if kind not in ("plain", "markdown") or (_HIDING_MARKUP.search(text) and kind == "markdown") or "~~" in text:
        return [_read_document(extract(kind, text), source, code_page)]
    is_data = source.lower().endswith((".yaml", ".yml", ".json"))
    if is_data or _NESTED.search(text[:5000]):
        if (nested := _read_nested(text, source, is_data)) and (
            is_data or _is_only_answers(nested) or not re.search("=", text)
        ):
            return [nested]
    elif _CLASS_TABLE.search(text[:2000]) and (found := _read_table(source, data, code_page, None))[0].document is None:
        return found
    submission = read_lines(without_fences(text), source)
    submission.byline = byline_in(
        [line for line in text.split("\n", 200)[:200] if not is_full_label(line.partition(":")[0])]
    )
    if not _is_only_answers(submission):
        submission.document = extract(kind, text)
        submission.side_note = side_note(submission.document) or submission.side_note
    return [submission]


def _read_nested(text: str, source: str, is_data: bool) -> Submission | None:
    from grader.intake.nested import read_nested

    try:
        return read_nested(text, source)
    except InputError:
        if is_data or text.lstrip().startswith(("{", "[{", "[[")):
            raise
        return None


def _is_only_answers(submission: Submission) -> bool:
    """Whether it is `1a: ...` lines and nothing more, which need no search."""
    entries = submission.entries
    has_more = submission.strays or submission.has_prose
    return bool(entries) and not has_more and all(is_full_label(entry.label) for entry in entries)


def _read_document(document: Document, source: str, code_page: str | None) -> Submission:
    document = without_directions(document)
    lines = [line for line in document.lines() if line.role is not Role.CODE and line.role is not Role.MARGIN]
    spots = [Spot(source, line.page, line.place, readable(" ".join(line.text.split()))) for line in lines]
    submission = read_lines("\n".join(line.text.replace("\n", " ") for line in lines), source, spots)
    submission.byline = byline_of(document)
    submission.picture_pages = [picture.page for picture in document.pictures]
    submission.picture_doubt = sign_of_answers_in_a_picture(document)
    needs_no_search = _is_only_answers(submission) and not (_has_several_in_a_line(submission) or document.boxes)
    submission.document = None if needs_no_search else document
    submission.side_note = side_note(document) or submission.side_note
    submission.dated = document.dated
    submission.enclosed = [each for attached in document.attachments for each in _attached(attached, source, code_page)]
    return submission


def _has_several_in_a_line(submission: Submission) -> bool:
    """As in a row of a table with a description or a unit in a column of its own."""
    return any("\t" in entry.text or len(entry.text) > 40 for entry in submission.entries)


def _attached(attachment: Attachment, email: str, code_page: str | None) -> Iterator[Submission]:
    from grader.intake.sources import attached_files

    for upload in attached_files(attachment.data, f"{email}/{attachment.name}"):
        try:
            if upload.source.lower().endswith((".eml", "mbox")):
                raise InputError("is an email within an email. Save it, and grade it as a file of its own.")
            found = read_submissions(upload.source, upload.read(), code_page)
        except InputError as error:
            found = [failure(upload.source, error.cause)]
        file = found[0] if len(found) == 1 else failure(upload.source, "names more than one student. Look at it.")
        yield replace(
            file,
            digest=file.digest
            or digest_of(attachment.data + upload.source.rpartition("/")[2].encode("utf-8", "replace")),
        )


def _read_table(source: str, data: bytes, code_page: str | None, kind: str | None) -> list[Submission]:
    from grader.intake.answer_tables import read_answer_table
    from grader.intake.tables import read_sheets

    sheets = read_sheets(data, "", code_page)[0]
    found = read_answer_table(sheets, source)
    is_a_class = len(found) > 1 and any(each.claims or each.name for each in found)
    if is_a_class or (found and found[0].failed) or sum(map(len, sheets)) > _MOST_ROWS_OF_WORKING:
        return found
    submission = found[0] if len(found) == 1 else Submission(source)
    rows = (tuple((Line((Span(cell),), place=f"row {row.number}"),) for cell in row.cells) for row in sheets[0])
    document = extract(kind, data) if kind else Document((Table(tuple(rows)),))
    shown = " ".join(line.text for line in document.lines())
    if any(entry.text.partition(" ")[0].partition(",")[0] not in shown for entry in submission.entries):
        submission = Submission(source)  # it has answers in hidden cells
    submission.byline = byline_of(document)
    submission.picture_pages = [picture.page for picture in document.pictures]
    submission.picture_doubt = sign_of_answers_in_a_picture(document)
    is_a_form = bool(submission.claims) and submission.source != source
    submission.document = None if is_a_form and _is_only_answers(submission) else document
    return [submission]
