"""Replacing results/ as a whole, and keeping the results that it replaces."""

import filecmp
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.assignment.paths import Folder
from grader.files import atomic
from grader.files.errors import InputError
from grader.files.spreadsheet import refuse_if_open
from grader.jobs.freshness import INPUTS
from grader.jobs.typed_decisions import REVIEW, REVIEW_AS_WRITTEN, as_it_stands

_OURS = ("gradebook.csv", "results.json", REVIEW, "changes.csv", "class-report.html")
_MADE_AFRESH = (*_OURS, "feedback", INPUTS, REVIEW_AS_WRITTEN)
_SPREADSHEET_LOCKS = (".~lock.*#", "~$*")


def recover(folder: Folder) -> None:
    """Clear up after a run that was cut short."""
    stage, aside = _stage(folder), _aside(folder)
    if aside.exists() and not folder.results.exists():
        aside.rename(folder.results)
    for leftover in (stage, aside, folder.history / ".unfinished"):
        if leftover.exists():
            shutil.rmtree(leftover)


@contextmanager
def new_results(folder: Folder, review_as_read: bytes) -> Iterator[Path]:
    """A folder to fill. If that succeeds, it becomes results/ in one step."""
    stage = _stage(folder)
    try:
        stage.mkdir()
        yield stage
        if not folder.results.exists():
            stage.rename(folder.results)
            return
        refuse_open_results(folder)
        if as_it_stands(folder.results) != review_as_read:
            raise InputError("was changed during this run. Run the command again.", folder.results / REVIEW)
        _keep(folder, stage)
        if not atomic.exchange(stage, folder.results):
            try:
                folder.results.rename(_aside(folder))
            except OSError as error:  # Windows, while a file in it is open
                raise atomic.cannot_write(error, folder.results / "gradebook.csv") from error
            stage.rename(folder.results)
    finally:
        recover(folder)


def _stage(folder: Folder) -> Path:
    return folder.private / "results-in-progress"


def _aside(folder: Folder) -> Path:
    return folder.private / "results-being-replaced"


def refuse_open_results(folder: Folder) -> None:
    for lock in (path for pattern in _SPREADSHEET_LOCKS for path in folder.results.glob(pattern)):
        refuse_if_open(folder.results / lock.name.removeprefix(".~lock.").removeprefix("~$").removesuffix("#"))


def _keep(folder: Folder, stage: Path) -> None:
    """Carry over the instructor's own files, and put the old marks in the history if they differ or were written on."""
    for path in folder.results.iterdir():
        if path.name not in _MADE_AFRESH:
            (shutil.copytree if path.is_dir() else shutil.copy2)(path, stage / path.name)
    old = [path for name in _OURS if (path := folder.results / name).is_file()]
    marks = [path for path in old if path.name in ("gradebook.csv", "results.json")]
    written = folder.results / REVIEW_AS_WRITTEN
    has_notes = written.exists() and as_it_stands(folder.results) not in (b"", written.read_bytes())
    if not has_notes and all(filecmp.cmp(path, stage / path.name, shallow=False) for path in marks):
        return
    copy = folder.history / ".unfinished"
    copy.mkdir(parents=True)
    for path in old:
        shutil.copy2(path, copy)
    copy.rename(folder.in_history())
