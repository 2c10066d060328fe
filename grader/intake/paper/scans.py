"""Going through a scan once. What was seen is kept by the scan's content, and can be deleted at any time."""

import hashlib
import json
import pickle
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from grader.files import atomic, limits
from grader.files.errors import InputError
from grader.intake.formats.isolation import JOBS_AHEAD, begin, isolated
from grader.intake.paper.page_code import PageCode
from grader.intake.paper.scanned_page import ScannedPage
from grader.intake.sources import Upload

SheetFinder: TypeAlias = Callable[[PageCode], Path | None]
"""Gives the PDF that a page was printed from."""
_METHOD = 5
"""Raise this when pages would be seen differently."""
_PAGES_TRIED = 12
"""A PDF with no code of ours among its first pages that are not blank is taken for something else."""


class Scan(NamedTuple):
    """`folder` has a picture of each page of ours."""

    digest: str
    pages: list[ScannedPage]
    folder: Path

    def picture(self, at: int) -> Path:
        return self.folder / f"{at}.jpg"

    def names(self, source: str) -> list[str]:
        """Each page's, as a source. A photo of one page keeps its own."""
        if len(self.pages) == 1:
            return [source]
        firsts = {page.number: at for at, page in reversed(list(enumerate(self.pages)))}
        places = ((page.number, at - firsts[page.number]) for at, page in enumerate(self.pages))
        return [f"{source}/page {number}" + (f".{further + 1}" if further else "") for number, further in places]


class Scans:
    def __init__(self, root: Path, progress: Callable[[Sequence[int], str], Iterable[int]] | None = None) -> None:
        self._root, self._progress, self._used = root, progress, set[Path]()

    def of(self, upload: Upload, sheet_of: SheetFinder) -> Scan | None:
        """None if no page has a code of ours. Raises InputError."""
        new = self._new(upload)
        scan = _kept(new) or self._look_at(upload, new, sheet_of)
        self._used.add(scan.folder)
        return scan if any(page.text for page in scan.pages) else None

    def already_seen(self, upload: Upload) -> Scan | None:
        return _kept(self._new(upload))

    def _new(self, upload: Upload) -> Scan:
        digest = _digest_of(upload)
        return Scan(digest, [], self._root / f"{digest}-{_METHOD}")

    def forget_the_rest(self) -> None:
        """The pictures of a scan go when it is withdrawn."""
        for folder in set(self._root.glob("*")) - self._used:
            shutil.rmtree(folder, ignore_errors=True)

    def _look_at(self, upload: Upload, scan: Scan, sheet_of: SheetFinder) -> Scan:
        with on_disk(upload) as path:
            numbers = range(1, in_a_worker("pictures.page_count", path) + 1)
            if len(numbers) > limits.SCAN_PAGES:
                cause = f"has {len(numbers)} pages, over the limit of {limits.SCAN_PAGES}. Split it."
                raise InputError(cause)
            shown = self._progress(numbers, "Reading a scan") if self._progress and len(numbers) > 9 else numbers
            for page, picture in _pages(path, numbers, shown):
                if picture:
                    atomic.write(scan.picture(len(scan.pages)), picture)
                scan.pages.append(page._replace(has_working=_has_working(page, picture, sheet_of)))
                inked = [each for each in scan.pages[: 4 * _PAGES_TRIED] if not each.is_blank]
                if len(inked) == _PAGES_TRIED and not any(each.text for each in scan.pages):
                    break
        atomic.write(scan.folder / "pages.json", json.dumps(scan.pages))
        return scan


def _pages(path: Path, numbers: range, shown: Iterable[int]) -> Iterator[tuple[ScannedPage, bytes]]:
    """A page that cannot be drawn is an unknown one, and does not stop the rest."""
    waiting = iter(numbers if len(numbers) > 1 else ())

    def begin_the_next() -> None:
        if number := next(waiting, None):
            begin(_work, pickle.dumps(("worker.scan_page", path, number)))

    for _ in range(JOBS_AHEAD):
        begin_the_next()
    for number in shown:
        try:
            found = in_a_worker("worker.scan_page", path, number)
        except InputError:
            found = [(ScannedPage(number), b"")]
        begin_the_next()
        yield from found


def _has_working(page: ScannedPage, picture: bytes, sheet_of: SheetFinder) -> bool:
    """It matters only beside an empty box. With no print to compare the page with, it may have."""
    if not (page.code and page.empty):
        return False
    with suppress(InputError, OSError):
        sheet = sheet_of(page.code)
        return not (sheet and sheet.is_file()) or in_a_worker("worker.is_written_on", picture, page, sheet.resolve())
    return True


def _kept(empty: Scan) -> Scan | None:
    with suppress(OSError, ValueError, TypeError):
        pages = json.loads((empty.folder / "pages.json").read_bytes())
        scan = empty._replace(pages=[ScannedPage(*each) for each in pages])
        pictures = {path.name for path in scan.folder.iterdir()}
        if all(scan.picture(at).name in pictures for at, page in enumerate(scan.pages) if page.text):
            return scan
    return None


def _digest_of(upload: Upload) -> str:
    if not upload.path:
        return hashlib.sha256(upload.read()).hexdigest()[:24]
    status = upload.path.stat()
    limits.check_size(status.st_size, limits.KEPT_BYTES)
    return _digest_on_disk(upload.path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


@lru_cache(maxsize=4096)
def _digest_on_disk(path: Path, *_stamp: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


@contextmanager
def on_disk(upload: Upload) -> Iterator[Path]:
    """A worker is told a path, as a stack is too large to send it for each page."""
    if upload.path:
        yield upload.path.resolve()
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "scan")).write_bytes(upload.read())
        yield path


def in_a_worker(function: str, *arguments: object) -> Any:
    """It is named, so that only the worker loads the picture libraries. Raises InputError."""
    return isolated(_work, pickle.dumps((function, *arguments)))


def _work(request: bytes) -> object:
    function, *arguments = pickle.loads(request)
    module, _, name = function.partition(".")
    return getattr(import_module(f"{__package__}.{module}"), name)(*arguments)
