"""How much plain text, Markdown, TeX or HTML is read. The figures keep any one file to a second or two."""

import re

from grader.files import limits
from grader.files.errors import InputError

LINES = 10_000
# Tags, commands, brackets, cells and the like. A long worked solution has a few thousand.
MARKS = 30_000
_MARK = re.compile(r"[\\{<$^\[|│&`]|[*_~=]+")
_PRINTED_LINE = re.compile(r"\S[^\n]*")
_LINE_END = re.compile("\r\n?")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\xad\u200b\ufeff\ufdd0-\ufdef]")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


def printable(text: str) -> str:
    """Text with `\\n` line ends, and without the characters that show as nothing."""
    return _HALF_CHARACTER.sub("\ufffd", _UNPRINTABLE.sub("", _LINE_END.sub("\n", text)))


def check_size(size: int, limit: int = limits.TEXT_BYTES) -> None:
    if size > limit:
        raise InputError(
            f"is too long: {size / limits.MB:.1f} MB, over the limit of {limit // limits.MB} MB. Use a smaller file."
        )


def marks(text: str) -> int:
    return len(_MARK.findall(text))


def check_marks(count: int) -> None:
    if count > MARKS:
        raise too_intricate()


def check_lines(count: int) -> None:
    if count > LINES:
        raise InputError(f"is over the limit of {LINES} lines. Hand in only the working and the answers.")


def checked(text: str) -> str:
    """The printable text, if it is within every limit."""
    check_size(len(text))
    text = printable(text)
    check_lines(len(_PRINTED_LINE.findall(text)))
    check_marks(marks(text))
    return text


def too_intricate() -> InputError:
    return InputError("is too heavily formatted or too deeply nested to be read. Save it as a PDF.")
