"""results/inputs.json: a fingerprint of all that the results were made from, so that none goes out stale."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.assignment.paths import Folder
from grader.files.errors import InputError, refuse_newer
from grader.files.text import read_bytes
from grader.gradebook.results import Stored, load_results
from grader.jobs.keeping import Received

FORMAT = 1
INPUTS = "inputs.json"


class Inputs(NamedTuple):
    """`only` has the paths that were marked, if they were not kept."""

    fingerprint: str
    only: Sequence[str] = ()

    def as_json(self) -> str:
        return json.dumps({"format": FORMAT, **self._asdict()}) + "\n"


def fingerprint(assignment: Assignment, received: Received | None) -> str:
    """A word for the assignment's own files, then one for the submissions, if they are given."""
    folder, digest = assignment.folder, hashlib.sha256()
    for path in (folder.assignment, assignment.roster.path, folder.overrides):
        digest.update(hashlib.sha256(read_bytes(path) if path.exists() else b"").digest())
    with folder.record.open("rb") as record:
        digest.update(hashlib.file_digest(record, "sha256").digest())
    if received is None:
        return digest.hexdigest()
    # Only the order of the runs matters, not how many there have been.
    rank = {run: at for at, run in enumerate(sorted({filed.run for _, filed in received.files}))}
    files = json.dumps([(file.shown, filed.digest, rank[filed.run]) for file, filed in received.files])
    return f"{digest.hexdigest()} {hashlib.sha256(files.encode()).hexdigest()}"


def load_inputs(folder: Folder) -> Inputs | None:
    """None if the results do not say, as those of format 1 do not. If the file is damaged, they count as stale."""
    path = folder.results / INPUTS
    if not path.exists():
        return None
    try:
        data = json.loads(path.read_bytes())
        refuse_newer(data["format"], FORMAT, path)
        return Inputs(str(data["fingerprint"]), [str(each) for each in data["only"]])
    except (ValueError, LookupError, TypeError, OSError, RecursionError):
        return Inputs("")


def not_kept(folder: Folder, results: Mapping[str, Stored]) -> dict[str, str]:
    """By student, the file, folder or zip that their result came from, if it is not in submissions/."""
    found = {}
    for result in results.values():
        for source in filter(None, result.source.split("; ")):
            names = source.partition(" row ")[0].split("/")
            is_inside = names[0] == folder.submissions.name
            if not (is_inside and Path(folder.root, *names[:2]).exists()):
                found[result.id] = "/".join(names[: 2 if is_inside else 1])
    return found


def results_of_format_1(folder: Folder) -> dict[str, Stored] | None:
    """The last results, if they are from before runs were noted, and can be read."""
    if load_inputs(folder) or not (folder.results / "results.json").exists():
        return None
    try:
        return load_results(folder.results)
    except InputError:
        return None


def may_be_behind(results: Mapping[str, Stored], folder: Folder) -> Callable[[str], bool]:
    """A test for the files that the results may have come from.

    Where some of those were never kept, any file may be a copy of one, and so nothing counts as later.
    """
    return (lambda _: True) if not_kept(folder, results) else files_behind(results).__contains__


def sheets_by_source(results: Mapping[str, Stored]) -> dict[str, str]:
    """The seed on whose sheet each file was marked."""
    return {file: result.sheet for result in results.values() for file in _sources(result)}


def _sources(result: Stored) -> list[str]:
    return [file for source in (result.source, *result.other_submissions) for file in source.split("; ") if file]


def files_behind(results: Mapping[str, Stored]) -> set[str]:
    """Each file that the results name, and the zips and folders round it."""
    paths = (PurePosixPath(file.partition(" row ")[0]) for each in results.values() for file in _sources(each))
    return {str(each) for path in paths for each in (path, *path.parents)}
