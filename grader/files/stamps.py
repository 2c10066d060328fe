"""Telling that a file has changed, without reading it."""

from pathlib import Path


def stamp(path: Path) -> object:
    """It differs once the file has been written, replaced or removed."""
    try:
        status = path.stat()
    except OSError:
        return None
    return path, status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
