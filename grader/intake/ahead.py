"""Looking a few uploads ahead, so that the next PDF is being read while this file is dealt with."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NoReturn

from grader.files.errors import InputError
from grader.intake.formats import pdf
from grader.intake.formats.isolation import JOBS_AHEAD
from grader.intake.sources import Upload

# The files that wait are held in memory.
_MOST_WAITING = 6


def read_ahead(uploads: Iterable[Upload]) -> Iterator[Upload]:
    """The same uploads in the same order."""
    waiting: deque[tuple[Upload, bool]] = deque()
    for upload in uploads:
        waiting.append(_fetched(upload))
        while waiting and _is_due([begun for _, begun in waiting]):
            yield waiting.popleft()[0]
    yield from (upload for upload, _ in waiting)


def _is_due(begun: list[bool]) -> bool:
    """Only a PDF that is being read is worth waiting for, and only while there is room to start another."""
    return not begun[0] or sum(begun) >= JOBS_AHEAD or len(begun) >= _MOST_WAITING


def _fetched(upload: Upload) -> tuple[Upload, bool]:
    """The upload with its data in hand, since its zip may soon be closed, and whether its reading has begun."""
    try:
        data = upload.read()
    except InputError as error:
        refusal = error

        def refuse() -> NoReturn:
            raise refusal

        return upload._replace(read=refuse), False
    if is_pdf := data.startswith(b"%PDF"):
        pdf.read_soon(data)
    return upload._replace(read=lambda: data), is_pdf
