"""Reading zip files in memory, within the limits. Nothing is ever unpacked to disk."""

import contextlib
import io
import zipfile
import zlib
from pathlib import Path

from grader.files import limits
from grader.files.errors import InputError

_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, RuntimeError)
_DIRECTORY_BYTES = 20 * limits.MB


def open_zip(source: Path | bytes, place: object = "", unpacked: int = limits.ZIP_UNPACKED_BYTES) -> zipfile.ZipFile:
    """Open a zip whose member count and stated sizes are within the limits."""
    try:
        size = len(source) if isinstance(source, bytes) else source.stat().st_size
        limits.check_size(size, limits.ZIP_BYTES, place)
        _check_directory(source, size, place)
        archive = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except _DAMAGED:
        raise InputError(
            "is damaged, or is not the kind of file that its name says. Download or save it again.", place
        ) from None
    total = sum(member.file_size for member in archive.infolist())
    try:
        if len(archive.infolist()) > limits.ZIP_MEMBERS:
            raise _too_many(place)
        # Members over the file limit are refused one by one, unread, so that they stop nobody else.
        readable = sum(member.file_size for member in archive.infolist() if member.file_size <= limits.FILE_BYTES)
        limits.check_size(total if unpacked < limits.ZIP_UNPACKED_BYTES else readable, unpacked, place, "unpacked, it")
        if readable > max(limits.OFFICE_UNPACKED_BYTES, size * limits.ZIP_GROWTH):
            raise InputError(
                f"unpacks to over the limit of {limits.ZIP_GROWTH} times its size. Check what it holds.",
                place,
            )
    except InputError:
        archive.close()
        raise
    return archive


def _too_many(place: object) -> InputError:
    return InputError(f"is over the limit of {limits.ZIP_MEMBERS} members. Split it.", place)


def _check_directory(source: Path | bytes, size: int, place: object) -> None:
    """Refuse a huge list of members before zipfile spends minutes on it."""
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
        file.seek(max(0, size - 66_000))
        tail = file.read()
    end = tail.rfind(b"PK\x05\x06")
    if end >= 0 and _DIRECTORY_BYTES < int.from_bytes(tail[end + 12 : end + 16], "little") < 0xFFFFFFFF:
        raise _too_many(place)


def open_small_zip(data: bytes, place: object = "") -> zipfile.ZipFile:
    """Open a zip that one student made: a docx, an xlsx, or their files packed together."""
    return open_zip(data, place, limits.OFFICE_UNPACKED_BYTES)


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int = limits.FILE_BYTES) -> bytes:
    """One member's content."""
    limits.check_size(member.file_size, limit)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("is packed by an unusual method. Unpack the zip, and grade the folder.")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size)
    except _DAMAGED:
        raise InputError("is damaged or password-protected in its zip. Download it again.") from None


def member_name(member: zipfile.ZipInfo) -> str:
    """The member's path. Many zips hold UTF-8 names without saying so."""
    name = member.filename
    if not member.flag_bits & 0x800:
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")
