"""private/arrivals.json: what `grade` remembers between runs: when each thing was first seen, and whose it was."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.files import atomic
from grader.files.errors import InputError, refuse_newer
from grader.intake.submission import Submission

FORMAT = 1


class Filed(NamedTuple):
    digest: str
    run: int


@dataclass
class Arrivals:
    """`files` is by path in the assignment's folder. Those in `kept` have really been there.

    `work` is by content, so that a student's file keeps its place when the zip round it is downloaded again, or is
    deleted and put back. A key is a digest, then the seed of the student whom it names, then the LMS's name for it.
    Manual marks and the rows of an LMS's worksheet are noted in the same way.

    `contents` has the `content_key` of each source that overrides.csv has named. `owners` is by that key, and has the
    seeds of those whom such a file named when it first named anyone. `meant` has the seed for each row of
    overrides.csv, and `dues` the due date under which each run was first graded. `out_of` has what the sheet or
    part was worth, and what lateness cost, when each manual mark was first seen. `graded_as` has, by source, the seed
    on whose sheet results of format 1 marked it. `last_graded` is the latest run whose results have been written.
    """

    files: dict[str, Filed] = field(default_factory=dict)
    kept: list[str] = field(default_factory=list)
    work: dict[str, int] = field(default_factory=dict)
    contents: dict[str, str] = field(default_factory=dict)
    owners: dict[str, list[str]] = field(default_factory=dict)
    meant: dict[str, str] = field(default_factory=dict)
    dues: dict[str, str] = field(default_factory=dict)
    out_of: dict[str, str] = field(default_factory=dict)
    graded_as: dict[str, str] = field(default_factory=dict)
    last_graded: int = 0

    @property
    def latest_run(self) -> int:
        return max((*(each.run for each in self.files.values()), *self.work.values()), default=0)

    def runs_by_upload(self) -> dict[str, set[int]]:
        """By the LMS's name for an upload, each run that has brought something new under it."""
        runs: dict[str, set[int]] = {}
        for key, run in self.work.items():
            if sent_as := key.split("\n")[2:]:
                runs.setdefault(sent_as[0], set()).add(run)
        return runs

    def due_at(self, run: int, due: datetime) -> datetime:
        """The due date as it was when this run was first graded. Else `due`, which is noted."""
        return datetime.fromisoformat(self.dues.setdefault(str(run), due.isoformat()))

    def first_seen(self, run: int, digest: str, seed: str = "", sent_as: str = "") -> int:
        """The run in which this first came, if only as a loose or a nameless copy. Else `run`, which is noted."""
        own, *vaguer = _key(digest, seed, sent_as), _key(digest, seed), _key(digest)
        if own not in self.work:
            self.work[own] = min(run, next((self.work[key] for key in vaguer if key in self.work), run))
        return self.work[own]


def content_key(file: Submission) -> str:
    """The same for a file in every download. Two students' files may be equal, so any name counts too.

    The same attachment in another email is other work, as it came at another time.
    """
    name = "" if " row " in file.source else file.source.rpartition("/")[2]
    return f"{file.digest} {file.sent_as or name}" + (f" {file.dated.isoformat()}" if file.dated else "")


def _key(digest: str, seed: str = "", sent_as: str = "") -> str:
    return "\n".join((digest, seed, sent_as)).rstrip("\n")


def load_arrivals(path: Path) -> Arrivals:
    """With no file, everything counts as having come in one run."""
    if not path.exists():
        return Arrivals()
    try:
        data = json.loads(path.read_bytes())
        refuse_newer(data["format"], FORMAT, path)
        files = {name: Filed(str(digest), int(run)) for name, (digest, run) in data["files"].items()}
        return Arrivals(
            files=files,
            last_graded=int(data.get("last_graded", 0)),
            kept=[name for name in data.get("kept", ()) if name in files],
            work={key: int(run) for key, run in data["work"].items()},
            owners={key: list(map(str, seeds)) for key, seeds in data.get("owners", {}).items()},
            **{
                name: {key: str(text) for key, text in data.get(name, {}).items()}
                for name in ("contents", "meant", "dues", "out_of", "graded_as")
            },
        )
    except (ValueError, LookupError, TypeError, AttributeError, OSError, RecursionError):
        raise InputError(
            "is damaged. Restore it from a backup, or delete it: submissions that have no times and disagree "
            "will then go to review.",
            path,
        ) from None


def save_arrivals(path: Path, arrivals: Arrivals) -> None:
    content = json.dumps({"format": FORMAT, **vars(arrivals)}, sort_keys=True) + "\n"
    if not path.exists() or path.read_bytes() != content.encode():
        atomic.write(path, content, durable=True)
