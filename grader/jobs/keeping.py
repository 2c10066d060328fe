"""Receiving: each source is copied into submissions/, which is all that a mark depends on."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from grader.assignment.paths import Folder
from grader.files import atomic, limits
from grader.files.errors import InputError
from grader.gradebook.arrivals import Arrivals, Filed, load_arrivals, save_arrivals
from grader.intake.sources import NOT_KEPT, Located, Upload, files_under, opened, shown_name

_VERSION = re.compile(r"version-\d+")
_CHUNK = 1 << 20


class Source(NamedTuple):
    """A file that was named, or lies in a folder that was. `relative` is its place under submissions/."""

    file: Located
    relative: Path
    is_named: bool


@dataclass(frozen=True)
class Received:
    """The `files` to mark, each with its digest and run, from the oldest. A later receipt waits its turn.

    Of the sources, `added` were copied and `repeated` were there already. `withdrawn` were once there, and stay out,
    unlike the `restored`. `overtaken` has each repeated one that a later file of its name has replaced, with that file.
    """

    files: list[tuple[Located, Filed]]
    arrivals: Arrivals
    added: Sequence[str] = ()
    repeated: Sequence[str] = ()
    withdrawn: Sequence[str] = ()
    restored: Sequence[str] = ()
    overtaken: Sequence[tuple[str, str]] = ()

    def uploads(self) -> Iterator[Upload]:
        return (upload._replace(run=filed.run) for file, filed in self.files for upload in opened(file))


def as_paths(sources: Sequence[str | Path]) -> list[Path]:
    """A single path stands for a list of one."""
    return [Path(sources)] if isinstance(sources, str | Path) else [Path(source) for source in sources]


def _shown(relative: Path) -> str:
    return "/".join(shown_name(Path(name)) for name in relative.parts)


def named_sources(folder: Folder, sources: Sequence[str | Path]) -> list[Source]:
    """Raises InputError before anything is copied."""
    paths = as_paths(sources)
    root, found = folder.root.resolve(), []
    for path in paths:
        if not path.exists():
            raise InputError("there is no such file or folder. Check the name.", path)
    wanted = {path.resolve(): path for path in paths}
    for path, typed in wanted.items():
        if root.is_relative_to(path):
            raise InputError("holds the assignment itself. Name only the submissions.", path)
        if path in (folder.private.resolve(), folder.results.resolve()):
            raise InputError("is the grader's own. Name only the submissions.", typed)
        if wanted.keys().isdisjoint(path.parents):
            top = path.relative_to(root) if path.is_relative_to(root) else Path(path.name)
            shown = _shown(top)
            found += [
                Source(file, top / file.path.relative_to(path), file.path == path) for file in files_under(path, shown)
            ]
    return found


def just_these(sources: Sequence[Source]) -> Received:
    """For `--only`: they are read where they lie, as one run, and nothing is remembered."""
    files = [(source.file, Filed(_digest(source.file), 1)) for source in sources]
    return Received(files, Arrivals({file.shown: filed for file, filed in files}))


def look_at_submissions(folder: Folder) -> Received:
    """What is kept, with whatever is new since the last run as a run of its own. Nothing is written."""
    return _received(_kept(folder), load_arrivals(folder.arrivals), None)


def keep(folder: Folder, sources: Sequence[Source], came_first: Callable[[str], bool] | None) -> Received:
    """Copy what is not there yet. Nothing is replaced: a new file under an old name goes into `version-2/`, and so on.

    Their run is noted first, so that a run which is cut short and repeated leaves the order that it would have left.
    `came_first` tells the files of an earlier run that left no note of them.
    """
    shelf, arrivals = _Shelf(folder), load_arrivals(folder.arrivals)
    outside = [each for each in sources if not each.file.path.resolve().is_relative_to(folder.submissions.resolve())]
    deleted = shelf.once_deleted(outside, arrivals)
    withdrawn = set(filter(shelf.stays_out, deleted))
    placed = [(source, shelf.place(source)) for source in outside if source not in withdrawn]
    copies = [copy for _, copy in placed if copy]
    received = _received(shelf.files, arrivals, came_first)
    save_arrivals(folder.arrivals, received.arrivals)
    atomic.sweep_drafts_of(copy.target.path for copy in copies)
    for copy in copies:
        copy.write()
    save_arrivals(folder.arrivals, _with_copies_made(arrivals, received))
    return replace(
        received,
        added=[copy.target.shown for copy in copies],
        repeated=[source.file.shown for source, copy in placed if not copy],
        overtaken=[pair for source, copy in placed if not copy and (pair := shelf.overtaken(source, received))],
        withdrawn=sorted(source.file.shown for source in withdrawn),
        restored=[source.file.shown for source in deleted if source not in withdrawn],
    )


def _with_copies_made(arrivals: Arrivals, received: Received) -> Arrivals:
    """Only a file that has really been there can have been withdrawn."""
    arrivals.kept = sorted({*arrivals.kept, *(file.shown for file, _ in received.files)})
    return arrivals


def _kept(folder: Folder) -> dict[Located, str]:
    files = files_under(folder.submissions, folder.submissions.name) if folder.submissions.exists() else ()
    return {file: _digest(file) for file in files}


def _received(digests: Mapping[Located, str], arrivals: Arrivals, came_first: Callable[[str], bool] | None) -> Received:
    run = max(arrivals.latest_run, 1 if came_first else 0) + 1
    for file, digest in digests.items():
        if file.shown not in arrivals.files or arrivals.files[file.shown].digest != digest:
            arrivals.files[file.shown] = Filed(digest, 1 if came_first and came_first(file.shown) else run)
    files = [(file, arrivals.files[file.shown]) for file in digests]
    return Received(sorted(files, key=lambda each: (each[1].run, each[0].shown.split("/"))), arrivals)


class _Copy(NamedTuple):
    """With a `note`, the source cannot be copied, and the note stands in for it so that it is not forgotten."""

    source: Path
    target: Located
    note: str

    def write(self) -> None:
        atomic.write(self.target.path, self.note or _chunks(self.source), durable=True)


class _Shelf:
    """submissions/, as it will be once the copies are made."""

    def __init__(self, folder: Folder) -> None:
        self._root = folder.submissions
        self.files = _kept(folder)
        self._contents = {(self._unversioned(file.path), digest) for file, digest in self.files.items()}
        self._planned: set[str] = set()
        self._by_name: dict[tuple[str, ...], list[tuple[Located, Filed]]] = {}

    def once_deleted(self, sources: Sequence[Source], arrivals: Arrivals) -> list[Source]:
        """Those whose copy has been taken out of submissions/."""
        once_kept = {
            (self._unversioned(self._root.parent / name), arrivals.files[name].digest) for name in arrivals.kept
        }
        gone = once_kept - self._contents
        names = {name for name, _ in gone}
        alike = ((each, self._relative(each).parts) for each in sources)
        return [each for each, name in alike if name in names and (name, _digest(each.file)) in gone]

    def stays_out(self, deleted: Source) -> bool:
        """A folder that is graded again does not bring it back, unless the folder's whole copy was deleted."""
        top = self._relative(deleted).parts[0]
        copies = (self._root / top, *(version / top for version in self._root.glob("version-*")))
        return not deleted.is_named and (deleted.relative.parts[0] == self._root.name or any(map(Path.is_dir, copies)))

    def _relative(self, source: Source) -> Path:
        top, *rest = source.relative.parts
        return Path(*rest) if rest and top == self._root.name else source.relative

    def place(self, source: Source) -> _Copy | None:
        """None if the same content is there under the same name."""
        relative, note = self._relative(source), _why_it_cannot_be_kept(source.file)
        digest = hashlib.sha256(note.encode()).hexdigest() if note else _digest(source.file)
        if note:
            relative = relative.with_name(relative.name + NOT_KEPT)
        if (content := (self._unversioned(self._root / relative), digest)) in self._contents:
            return None
        self._contents.add(content)
        places = (self._root / (f"version-{number}" if number > 1 else "") / relative for number in count(1))
        path = next(path for path in places if self._is_free(path))
        self._planned.add(str(path).casefold())
        target = Located(path, _shown(path.relative_to(self._root.parent)))
        self.files[target] = digest
        return _Copy(source.file.path, target, note)

    def overtaken(self, source: Source, received: Received) -> tuple[str, str] | None:
        name = self._unversioned(self._root / self._relative(source))
        if len(versions := self._versions(received).get(name, [])) < 2:
            return None
        latest, filed = versions[-1]
        return (source.file.shown, latest.shown) if filed.digest != _digest(source.file) else None

    def _versions(self, received: Received) -> dict[tuple[str, ...], list[tuple[Located, Filed]]]:
        if not self._by_name:
            for file, filed in received.files:
                self._by_name.setdefault(self._unversioned(file.path), []).append((file, filed))
        return self._by_name

    def _is_free(self, path: Path) -> bool:
        is_under_a_file = any(each.is_file() or str(each).casefold() in self._planned for each in path.parents)
        return not (path.exists() or path.is_symlink() or is_under_a_file or str(path).casefold() in self._planned)

    def _unversioned(self, path: Path) -> tuple[str, ...]:
        parts = path.relative_to(self._root).parts
        return parts[1:] if len(parts) > 1 and _VERSION.fullmatch(parts[0]) else parts


def _why_it_cannot_be_kept(file: Located) -> str:
    try:
        if file.refusal or not file.path.is_file():
            return file.refusal or "is not an ordinary file. Look at it."
        most = limits.ZIP_BYTES if file.path.suffix.lower() == ".zip" else limits.KEPT_BYTES
        if (size := file.path.stat().st_size) > most:
            limits.check_size(size, most if file.path.suffix.lower() in (".zip", ".pdf") else limits.FILE_BYTES)
        file.path.open("rb").close()
    except InputError as error:
        return error.cause
    except OSError as error:
        return f"cannot be read ({error.strerror}). Check its permissions."
    return ""


def _digest(file: Located) -> str:
    if cause := _why_it_cannot_be_kept(file):
        return cause
    with file.path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            yield chunk
