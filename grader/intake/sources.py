"""Walking files, folders and zips for everything that was handed in."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple, NoReturn

from grader.files.errors import InputError, shorten
from grader.files.text import read_bytes
from grader.intake.archives import member_name, open_small_zip, open_zip, read_member

NOT_KEPT = ".not-kept"
"""Ends the name of a note that stands in for a file which could not be copied."""
_LONGEST_NOTE = 200
_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git", ".gitkeep", ".gitignore")
_ZIPS_WITHIN_ZIPS = 1
_INNER_ZIP_MEMBERS = 200


class Upload(NamedTuple):
    """A file's path for messages, with `/` into zips too, and a way to read it. `read` may raise InputError.

    `run` is that of `grade` which first saw the file, or the zip round it. `path` is set if it is a file on disk.
    """

    source: str
    read: Callable[[], bytes]
    run: int = 0
    path: Path | None = None


class Located(NamedTuple):
    """A file on disk, with its name for messages. With a `refusal`, it is a folder that cannot be gone into."""

    path: Path
    shown: str
    refusal: str = ""


def uploads(path: Path, shown: str) -> Iterator[Upload]:
    """Every file at or under `path`, in name order. Read each before asking for the next."""
    return (upload for file in files_under(path, shown) for upload in opened(file))


def files_under(path: Path, shown: str) -> Iterator[Located]:
    if not path.is_dir():
        yield Located(path, shown)
        return
    try:
        children = sorted(path.iterdir(), key=lambda child: os.fsencode(child.name))
    except OSError as error:
        yield Located(path, shown, f"cannot be opened ({error.strerror}). Check its permissions.")
        return
    for child in children:
        name = f"{shown}/{shown_name(child)}"
        if child.is_symlink() and child.is_dir():
            yield Located(child, name, "is a link to a folder. Name that folder as a source.")
        elif not _is_clutter(child.name):
            yield from files_under(child, name)


def opened(file: Located) -> Iterator[Upload]:
    """The file, or the files in it if it is a zip."""
    path, shown, refusal = file
    if refusal:
        yield _refused(shown, refusal)
    elif path.suffix == NOT_KEPT:
        yield Upload(shown.removesuffix(NOT_KEPT), partial(_refuse_as_noted, path))
    elif path.suffix.lower() == ".zip" and path.is_file():
        yield from _members(path, shown, 0)
    else:
        yield Upload(shown, partial(read_bytes, path), path=path if path.is_file() else None)


def _refuse_as_noted(note: Path) -> NoReturn:
    cause = shorten(read_bytes(note).decode("utf-8", "replace"), _LONGEST_NOTE) or "cannot be read."
    raise InputError(f"{cause} No copy of it was kept.")


def attached_files(data: bytes, shown: str) -> Iterator[Upload]:
    """An email's attachment, or the files in it if it is a zip."""
    if shown.lower().endswith(".zip"):
        yield from _members(data, shown, _ZIPS_WITHIN_ZIPS)
    else:
        yield Upload(shown, lambda: data)


def shown_name(path: Path) -> str:
    """A file's name as text, the same in every locale."""
    return os.fsencode(path.name).decode("utf-8", "replace")


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or name.startswith(("._", "~$", ".~lock.")) or (name[:1] == "." and name.endswith(".draft"))


def _refused(source: str, cause: str) -> Upload:
    def refuse() -> NoReturn:
        raise InputError(cause)

    return Upload(source, refuse)


def _members(content: Path | bytes, shown: str, depth: int) -> Iterator[Upload]:
    try:
        archive = open_small_zip(content) if isinstance(content, bytes) else open_zip(content)
    except InputError as error:
        yield _refused(shown, error.cause)
        return
    with archive:
        named = sorted(((member_name(member), member) for member in archive.infolist()), key=lambda pair: pair[0])
        files = [
            (name, member)
            for name, member in named
            if not name.endswith("/") and not any(map(_is_clutter, PurePosixPath(name).parts))
        ]
        if not files:
            yield _refused(shown, "is an empty zip. Download it again.")
        elif depth and len(files) > _INNER_ZIP_MEMBERS:
            yield _refused(shown, f"is a zip within a zip, and over the limit of {_INNER_ZIP_MEMBERS} members.")
            return
        for name, member in files:
            source = f"{shown}/{name}"
            if not name.lower().endswith(".zip"):
                yield Upload(source, partial(read_member, archive, member))
            elif depth >= _ZIPS_WITHIN_ZIPS:
                yield _refused(source, "is a zip within a zip within a zip. Unpack it.")
            else:
                try:
                    inner = read_member(archive, member)
                except InputError as error:
                    yield _refused(source, error.cause)
                else:
                    yield from _members(inner, source, depth + 1)
