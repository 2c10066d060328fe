"""Writing files and folders so that a reader sees the old or the new, never a part."""

import ctypes
import os
import sys
import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from grader.files.errors import InputError

_DRAFT_NAME = 50
"""How much of a file's name its draft bears. A name that is as long as the system allows leaves room for no more."""


def write(
    path: Path, content: str | bytes | Iterator[str] | Iterator[bytes], *, durable: bool = False, secret: bool = False
) -> None:
    """Replace one file. `durable` also survives a power cut; `secret` is for the owner's eyes only."""
    draft = path.with_name(f".{path.name[:_DRAFT_NAME]}.{os.getpid()}-{threading.get_ident()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        mode = 0o600 if secret else 0o666
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            for piece in [content] if isinstance(content, str | bytes) else content:
                file.write(piece.encode("utf-8", "replace") if isinstance(piece, str) else piece)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
        if durable:
            _sync_folder(path.parent)
    except OSError as error:
        raise cannot_write(error, path) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def sweep(folder: Path) -> None:
    """Remove the drafts that a killed run left in a folder that nobody else is writing to."""
    for draft in folder.glob(".*.draft"):
        draft.unlink()


def sweep_drafts_of(paths: Iterable[Path]) -> None:
    """Remove a killed run's drafts of just these files, in folders where others may be writing."""
    names: defaultdict[Path, set[str]] = defaultdict(set)
    for path in paths:
        names[path.parent].add(path.name[:_DRAFT_NAME])
    for folder, own in names.items():
        for draft in folder.glob(".*.draft"):
            if draft.name[1:].rsplit(".", 2)[0] in own:
                draft.unlink()


def cannot_write(error: OSError, path: object) -> InputError:
    """The message for a failed write."""
    cure = "Check the path and the free disk space"
    if isinstance(error, PermissionError):
        cure = "If a spreadsheet or another program has it open, close it; else check its permissions"
    return InputError(f"cannot be written ({error.strerror}). {cure}, then run the command again.", path)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. False where the system cannot."""
    if sys.platform == "win32":
        return False
    libc = ctypes.CDLL(None)
    here, swap = -100, 2  # AT_FDCWD, and both RENAME_EXCHANGE (Linux) and RENAME_SWAP (macOS)
    if hasattr(libc, "renameat2"):
        return bool(libc.renameat2(here, bytes(first), here, bytes(second), swap) == 0)
    return hasattr(libc, "renamex_np") and libc.renamex_np(bytes(first), bytes(second), swap) == 0


def _sync_folder(folder: Path) -> None:
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
