"""Individual engineering homework, marked with units, follow-through and diagnosis.

The names in `__all__` are the public interface. Every module below is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.api import mark, solve
    from grader.files.errors import InputError
    from grader.jobs.grade import grade
    from grader.jobs.issue import issue
    from grader.marking.verdict import Verdict

__all__ = ["InputError", "Verdict", "grade", "issue", "mark", "solve"]

_HOMES = {
    "InputError": "files.errors",
    "Verdict": "marking.verdict",
    "grade": "jobs.grade",
    "issue": "jobs.issue",
    "mark": "api",
    "solve": "api",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the command line starts at once.
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"grader.{_HOMES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return __all__
