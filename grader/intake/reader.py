"""Any one file to its submissions. It never raises: what cannot be read comes back with its cause."""

import re
from pathlib import PurePosixPath

from grader.files.errors import InputError
from grader.files.text import decode
from grader.intake.lines import read_lines
from grader.intake.submission import Submission

_PICTURE_MARKS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*")
_PICTURES = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".heic", ".heif", ".webp", ".tif", ".tiff", ".bmp")
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
_OTHER_PROGRAMS = (".doc", ".odt", ".ods", ".pages", ".numbers", ".pptx", ".rar", ".7z", ".gz")
_NESTED = re.compile(
    r"\A\s*(?:\{|\[\s*[{\[])|^answers: *(?:\{|\n(?:.*\n)? +[\w-]+: *(?:\{|\n))|^[\w-]+: *\n +\D", re.I | re.M
)
OUR_FAULT = "The grader failed on this file"
NEEDS_A_PERSON = "is a photo, scan or PDF, which needs a person. Mark it in overrides.csv."


def is_picture(name: str) -> bool:
    return name.lower().endswith(_PICTURES)


def is_handout(data: bytes) -> bool:
    """Whether this is a sheet or check file of our own. Students often upload their whole folder."""
    return b'<meta name="generator" content="grader">' in data[:400] or (
        data.startswith(b'{"format": ') and b'"salt": "' in data[:2000]
    )


def failure(source: str, cause: str) -> Submission:
    """A file that could not be read."""
    sentence = f"This file {cause}" if cause.startswith(("is ", "names ", "cannot ", "unpacks ")) else cause
    return Submission(source, notes=[sentence[0].upper() + sentence[1:]], failed=True)


def read_submissions(source: str, data: bytes, code_page: str | None = None) -> list[Submission]:
    """The submissions in a file. `source` is its name, and is only ever used as text."""
    try:
        found = _read(source, data, code_page)
    except InputError as error:
        return [failure(source, str(error))]
    except Exception as error:  # a fault of ours, met in one file, must not stop the class
        return [failure(source, f"{OUR_FAULT} ({type(error).__name__}). Mark it by hand, or save it as plain text.")]
    if len(found) > 1:
        return found
    submission = found[0] if found else Submission(source)
    if not submission.entries and not submission.failed:
        submission.failed = True
        submission.notes.append("No answers were found in this file. They should be lines like 1a: 4.8 kW.")
    return [submission]


def _read(source: str, data: bytes, code_page: str | None) -> list[Submission]:
    # The heavier readers are imported on demand, so that `grader check` starts quickly.
    suffix = PurePosixPath(source).suffix.lower()
    if data.startswith(_PICTURE_MARKS) or is_picture(source):
        raise InputError(NEEDS_A_PERSON)
    if is_handout(data):
        raise InputError("is one of the grader's own handouts, not an answer file. Hand in answers.txt.")
    if suffix in _OTHER_PROGRAMS:
        raise InputError(f"is a {suffix} file, which the grader cannot open. Save it as text, docx or xlsx.")
    is_zip = data.startswith(b"PK\x03\x04")
    if data.startswith(b"{\\rtf") or (is_zip and b"word/document.xml" in data):
        from grader.intake.documents import docx_text, rtf_text

        return [read_lines(docx_text(data) if is_zip else rtf_text(data), source)]
    if is_zip or suffix in _TABLES:
        return _read_table(source, data, code_page)
    text = decode(data, "", code_page).text
    if suffix in (".html", ".htm") or text.lstrip()[:15].lower().startswith(("<!doctype html", "<html")):
        from grader.intake.documents import html_text

        text = html_text(text).replace("\xa0", " ")
    elif suffix in (".yaml", ".yml", ".json") or _NESTED.search(text[:5000]):
        from grader.intake.nested import read_nested

        if nested := read_nested(text, source):
            return [nested]
    elif re.search(r"(?im)^\W?(?:student|id|timestamp)[\w ]{0,8}\W?[\t;,].*[\t;,].*\w", text[:2000]):
        return _read_table(source, data, code_page)
    return [read_lines(text, source)]


def _read_table(source: str, data: bytes, code_page: str | None) -> list[Submission]:
    from grader.intake.answer_tables import read_answer_table
    from grader.intake.tables import read_sheets

    return read_answer_table(read_sheets(data, "", code_page)[0], source)
