"""A saved email: who sent it, what it says, and its attachments."""

import re
from datetime import UTC, datetime
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header
from email.message import Message
from email.policy import Compat32
from email.utils import parseaddr, parsedate_to_datetime
from mimetypes import guess_extension

from grader.files import limits
from grader.files.errors import InputError
from grader.files.text import decode
from grader.intake.formats import markup_limits, replies
from grader.intake.formats.document import Attachment, Block, Document, Line, Picture, Role, Span
from grader.intake.formats.html import tree as html_tree

_MOST_PARTS = 200
_MOST_LINES = 400_000
# The parser tries each line against the boundary of every part that it lies in.
_MOST_BOUNDARY_TESTS = 3_000_000
_HEADER_LENGTH = 2_000
_NAME_LENGTH = 150
_SIGNATURES = ("application/pkcs7-signature", "application/x-pkcs7-signature", "application/pgp-signature")
_SEALED = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime")
# Mail programs name the narrow standard, and use Windows' wider one.
_WIDER = {"iso-8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949"}
_DAMAGED = "is not an email that can be opened. Save it again as .eml, or hand in its attachments."


class _Lenient(Compat32):
    """Headers as plain text of a bounded length. The newer policies raise on damaged ones, or take minutes."""

    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_HEADER_LENGTH]

    def header_fetch_parse(self, name: str, value: str) -> str:
        return value if value.isascii() else _decoded(value.encode("utf-8", "surrogateescape"), None)


def read(data: bytes) -> Document:
    markup_limits.check_size(len(data), limits.FILE_BYTES)
    _check_structure(data)
    mail = _Mail()
    try:
        message = message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip(), policy=_Lenient())
        if not any(name in message for name in ("From", "To", "Subject", "Content-Type")):
            raise InputError(_DAMAGED)
        mail.read_message(message)
    except (MessageError, ValueError, LookupError, TypeError, RecursionError):
        raise InputError(_DAMAGED) from None
    return Document(tuple(mail.blocks), attachments=tuple(mail.attachments), dated=_date(message))


def _date(message: Message) -> datetime | None:
    try:
        date = parsedate_to_datetime(message.get("Date", ""))
        return date.replace(tzinfo=date.tzinfo or UTC).astimezone(UTC) if 1970 < date.year < 3000 else None
    except (ValueError, TypeError, OverflowError):
        return None


def _check_structure(data: bytes) -> None:
    lines = max(data.count(b"\n"), data.count(b"\r"))
    lower = data.lower()
    containers = lower.count(b"multipart/") + lower.count(b"message/")
    boundaries = lower.count(b"\n--") + lower.count(b"\r--")
    if lines > _MOST_LINES or containers * lines > _MOST_BOUNDARY_TESTS or boundaries > 20 * _MOST_PARTS:
        raise _too_many_parts()


def _too_many_parts() -> InputError:
    return InputError("is an email with too many parts or lines. Hand in its attachments by themselves.")


class _Mail:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.attachments: list[Attachment] = []
        self._parts = self._characters = self._marks = self._lines = 0
        self._shown_images: set[str] = set()

    def read_message(self, message: Message) -> None:
        name, address = parseaddr(message.get("From", ""))
        sender = f"{_header(name)} <{address}>" if name and address else _header(message.get("From", ""))
        subject = _header(message.get("Subject", ""))
        for label, value in (("From", sender), ("Subject", subject)):
            if value:
                self.blocks.append(Line((Span(markup_limits.printable(f"{label}: {value}")),), Role.MARGIN))
        self._read_part(message, subject)

    def _read_part(self, part: Message, subject: str, shows_text: bool = True) -> None:
        self._parts += 1
        if self._parts > _MOST_PARTS:
            raise _too_many_parts()
        kind, children = part.get_content_type(), _children(part)
        if kind in _SEALED:
            raise InputError("is an encrypted or sealed email. Open it in a mail program, and save what it holds.")
        if kind == "message/rfc822" and children:
            self.read_message(children[0])
        elif children:
            chosen = _preferred(children) if kind == "multipart/alternative" else None
            for child in children:
                self._read_part(child, subject, shows_text and (chosen is None or child is chosen))
        elif kind.startswith("multipart/"):
            raise InputError(_DAMAGED)
        elif _is_body(part):
            self.blocks += self._body(part, subject) if shows_text else ()
        elif kind.startswith("image/") and part.get_content_disposition() != "attachment":
            self.blocks += [] if part.get("Content-ID", "").strip("<> ") in self._shown_images else [Picture()]
        elif kind not in _SIGNATURES and (part.get_filename() or not kind.startswith("text/") or shows_text):
            self.attachments.append(Attachment(_file_name(part), _content(part)))

    def _body(self, part: Message, subject: str) -> list[Block]:
        text = html_tree.without_embedded_files(_decoded(_content(part), part.get_content_charset()))
        self._characters += len(text)
        markup_limits.check_size(self._characters)
        self._marks += markup_limits.marks(text)
        markup_limits.check_marks(self._marks)
        self._lines += len(re.findall(r"\S[^\n]*", text))
        markup_limits.check_lines(self._lines)
        if part.get_content_subtype() == "html":
            self._shown_images.update(re.findall(r"cid:([^\s\"'<>]+)", text))
            return list(replies.from_html(text, subject))
        if str(part.get_param("format", "")).lower() == "flowed":
            text = _unflowed(text, deletes_space=str(part.get_param("delsp", "")).lower() == "yes")
        return list(replies.from_plain(text, subject))


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)] if part.is_multipart() else []


def _is_body(part: Message) -> bool:
    is_file = part.get_content_disposition() == "attachment" or part.get_filename()
    return part.get_content_type() in ("text/plain", "text/html") and not is_file


def _preferred(alternatives: list[Message]) -> Message:
    def rank(alternative: Message) -> int:
        kinds = {part.get_content_type() for part in alternative.walk() if _is_body(part) and _content(part).strip()}
        return 2 if "text/html" in kinds else len(kinds)

    return max(reversed(alternatives), key=rank)


def _content(part: Message) -> bytes:
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _decoded(data: bytes, charset: str | None) -> str:
    """Text in the character set that it names, or if that is wrong, in the likeliest."""
    # These two are Python's, not mail's, and take very long.
    if charset and not re.search("puny|idna", charset):
        try:
            return data.decode(_WIDER.get(charset, charset))
        except (ValueError, LookupError):
            pass
    try:
        return decode(data).text
    except InputError:
        return data.decode("utf-8", "replace")


def _header(value: str) -> str:
    value = " ".join(value.split())
    try:
        words = decode_header(value) if value.isascii() else [(value, None)]
    except MessageError:
        return value
    text = "".join(word if isinstance(word, str) else _decoded(word, charset) for word, charset in words)
    return " ".join(markup_limits.printable(text).split())


def _file_name(part: Message) -> str:
    name = re.split(r"[/\\]", _header(part.get_filename() or ""))[-1].strip(". ")
    return name[-_NAME_LENGTH:] or f"attachment{guess_extension(part.get_content_type()) or ''}"


def _unflowed(text: str, deletes_space: bool) -> str:
    """Join the lines that the sender's program wrapped, each of which it left ending in a space (RFC 3676)."""
    pieces: list[str] = []
    flowing: int | None = None
    for line in markup_limits.printable(text).split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        words = line[depth:].removeprefix(" ")
        if flowing != depth:
            pieces.append("\n" + ">" * depth + " " * bool(depth or words.startswith(">")))
        flowing = depth if words.endswith(" ") and words != "-- " else None
        pieces.append(words[:-1] if flowing is not None and deletes_space else words)
    return "".join(pieces).removeprefix("\n")
