"""The demo: a made-up class, really issued, graded and regraded."""

from collections.abc import Iterable
from pathlib import Path

from grader.assignment.paths import Folder
from grader.files import atomic
from grader.files.errors import InputError
from grader.files.shipped import shipped
from grader.files.text import read_bytes
from grader.jobs.grade import Graded, grade
from grader.jobs.issue import issue

_SAMPLE = Path(__file__).parent / "sample_class"
# Public on purpose: the sample answers were written for the variants that this key draws.
_KEY = b"de" * 32


def run_demo(root: Path) -> Graded:
    """Works in a new folder, or in an earlier demo, where whatever was edited is kept."""
    folder = Folder(root)
    is_demo = folder.key.is_file() and read_bytes(folder.key).strip() == _KEY
    if not is_demo and root.exists() and any(root.iterdir()):
        raise InputError("is not empty. Name a new folder for the demo.", root)
    atomic.write(folder.key, _KEY + b"\n")
    _copy([_SAMPLE / "assignment.yaml", _SAMPLE / "roster.csv"], root)
    _copy(shipped("submissions").iterdir(), folder.submissions)
    issue(root)
    grade(root)
    _copy([_SAMPLE / "overrides.csv"], root)
    return grade(root)


def _copy(files: Iterable[Path], target: Path) -> None:
    for path in files:
        if not (target / path.name).exists():
            atomic.write(target / path.name, path.read_bytes())
