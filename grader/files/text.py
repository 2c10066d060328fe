"""Bytes to text, in whatever encoding an editor or spreadsheet saved them."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from grader.files import east_asian, limits
from grader.files.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NON_LATIN_WORD = re.compile(rb"(?<![A-Za-z])[\xc0-\xff]{3,}(?![A-Za-z])")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_LINE_END = re.compile("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")


class Decoded(NamedTuple):
    """Text with `\\n` line ends. `guess` names the code page if the file did not say which it uses."""

    text: str
    guess: str | None


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """The content of an ordinary file that is within the size limit."""
    try:
        if not path.is_file():
            raise InputError("there is no such file. Check the name.", path)
        limits.check_size(path.stat().st_size, limit, path)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}). Check its permissions.", path) from error


def decode(data: bytes, place: object = "", code_page: str | None = None, *, keep_fences: bool = False) -> Decoded:
    """Decode Unicode if the bytes are that, else `code_page`, else the likeliest code page."""
    guess = None
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _bare_utf16(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked:
            raise InputError(f"is damaged {marked} text. Save it again as UTF-8.", place) from None
        guess = None if code_page else _guess_code_page(data)
        text = data.decode(code_page or guess or "", errors="replace")
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError("is not a text file. Save it as plain text.", place)
    text = _LINE_END.sub("\n", text)
    return Decoded(text if keep_fences else without_fences(text), guess)


def without_fences(text: str) -> str:
    """Text pasted from a chat or a wiki brings its code fence along. Only in Markdown does a fence mean something."""
    return _FENCE.sub("", text)


def _bare_utf16(data: bytes) -> str | None:
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 6 and min(even, odd) < len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess_code_page(data: bytes) -> str:
    return east_asian.code_page(data, rival=_guess_single_bytes(data))


def _guess_single_bytes(data: bytes) -> str:
    if words := _NON_LATIN_WORD.findall(data[:100_000]):
        letters = b"".join(words).decode("cp1256")
        return "cp1256" if all("\u0600" <= letter <= "\u06ff" for letter in letters) else "cp1251"
    # The degree sign is the one character that nearly every answer file needs.
    if re.search(rb"\xf8[CF]\b|(?:/m|ft)\xfd", data):
        return "cp850"
    if re.search(rb"\xa1[CF]\b", data):
        return "mac_roman"
    return "cp1252"
