"""Telling a file's format, and handing it to the module that reads that format.

The readers are imported on demand, so that `grader check` starts quickly.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import PurePosixPath

from grader.files.errors import InputError
from grader.intake.archives import open_small_zip, read_member
from grader.intake.formats.document import Document

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BY_SUFFIX = {
    **dict.fromkeys((".md", ".markdown", ".rmd", ".qmd"), "markdown"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    ".tex": "tex",
    ".ipynb": "notebook",
}
_ZIPPED_BY_SUFFIX = {".docx": "docx", ".docm": "docx", ".odt": "odt", ".ods": "ods"}
WORKBOOKS = ("xlsx", "ods", "xls")


def binary_format(source: str, data: bytes) -> str | None:
    """The format of a file that is not plain text. Content outranks the name."""
    suffix = PurePosixPath(source).suffix.lower()
    if data.startswith(_ZIP):
        return _zipped_format(data) or _ZIPPED_BY_SUFFIX.get(suffix, "xlsx")
    if data.startswith(_OLE):
        return "xls"
    if data.startswith(b"{\\rtf"):
        return "rtf"
    if data.startswith(b"%PDF") or (suffix == ".pdf" and (b"%PDF-" in data[:1024] or b"\0" in data or not data)):
        return "pdf"
    return "eml" if suffix == ".eml" else None


def _zipped_format(data: bytes) -> str | None:
    try:
        archive = open_small_zip(data)
        members = {member.filename.lower(): member for member in archive.infolist()}
        kind = read_member(archive, members["mimetype"], 200) if "mimetype" in members else b""
    except InputError:
        return None  # the reader that its name suggests will say what is wrong
    if b"opendocument" in kind:
        return "ods" if b"spreadsheet" in kind else "odt"
    folders = {name.partition("/")[0] for name in members}
    return "docx" if "word" in folders else "xlsx" if "xl" in folders else None


def text_format(source: str, text: str) -> str:
    start = text.lstrip()[:200].lower()
    if start.startswith(("<!doctype html", "<html")):
        return "html"
    if start.startswith("{") and '"nbformat"' in text and '"cell_type"' in text:
        return "notebook"
    return _BY_SUFFIX.get(PurePosixPath(source).suffix.lower(), "plain")


def extract(format_name: str, content: bytes | str) -> Document:
    """Raises InputError."""
    read: Callable[[bytes | str], Document] = import_module(f"grader.intake.formats.{format_name}").read
    return read(content)
