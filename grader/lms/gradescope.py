"""Gradescope: the autograder zip, and the results.json that it writes."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from importlib.metadata import requires
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from grader.assignment.issued import Assignment
from grader.files.shipped import PACKAGE
from grader.files.zips import to_zip
from grader.gradebook.outcome import Result, Status
from grader.intake.submission import Entry, Submission
from grader.marking.marks import PartMark

_SETUP = """#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
[ -f requirements.txt ] || cd /autograder/source
python=python3
if ! python3 -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    # Ubuntu 22.04 comes with Python 3.10; later images lack only venv.
    apt-get update
    if python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        apt-get install -y python3-venv
    else
        apt-get install -y python3.11 python3.11-venv
        python=python3.11
    fi
fi
"$python" -m venv venv
venv/bin/pip install --quiet -r requirements.txt
"""
_RUN = """#!/usr/bin/env bash
set -euo pipefail
root="$(cd "$(dirname "$0")" && pwd)"
[ -d "$root/source" ] || root="$(dirname "$root")"
python="$root/source/venv/bin/python"
[ -x "$python" ] || python=python3
PYTHONPATH="$root/source" exec "$python" -P -m grader.jobs.autograde "$root"
"""
_NOT_NEEDED = ("flask", "pypdf>", "typst", "waitress")
_POINTS = "assignment/points"


class Report(NamedTuple):
    """`form` is shown at once, and holds nothing about right or wrong. `entries` are this submission's own answers."""

    form: list[str]
    result: Result | None = None
    seed: str = ""
    entries: Sequence[Entry] = ()


def autograder(assignment: Assignment, points: float | None) -> bytes:
    """The zip: this grader's code, and the assignment with its record and key. `points` are what it marks out of."""
    folder = assignment.folder
    needs = [need for need in requires("grader") or () if "extra ==" not in need and not need.startswith(_NOT_NEEDED)]
    members: dict[str, Path | str] = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN,
        "requirements.txt": "\n".join(needs) + "\n",
    }
    members.update({f"grader/{path.relative_to(PACKAGE).as_posix()}": path for path in sorted(PACKAGE.rglob("*.py"))})
    for path in (folder.assignment, folder.overrides, folder.key, folder.record):
        if path.exists():
            members[f"assignment/{path.relative_to(folder.root).as_posix()}"] = path
    members["assignment/roster"] = assignment.roster.path
    return to_zip(members | ({_POINTS: repr(points)} if points else {}))


def points_set(source: Path) -> float | None:
    return float((source / _POINTS).read_text("ascii")) if (source / _POINTS).exists() else None


def identities(metadata: Mapping[str, Any]) -> list[list[str]]:
    """The student id and email address of each who submitted."""
    return [[str(user[key]) for key in ("sid", "email") if user.get(key)] for user in metadata.get("users") or ()]


def earlier_answers(metadata: Mapping[str, Any], seed: str) -> Iterator[tuple[Submission, datetime]]:
    """Gradescope gives back the results of earlier submissions, in which `results` left their answers."""
    for earlier in metadata.get("previous_submissions") or ():
        left = (earlier.get("results") or {}).get("extra_data") or {}
        if left.get("sheet") == seed and left.get("answers"):
            time = datetime.fromisoformat(earlier["submission_time"])
            yield (
                Submission(f"the submission of {time:%Y-%m-%d %H:%M}", [Entry(*each) for each in left["answers"]]),
                time,
            )


def _test(mark: PartMark, scale: float) -> dict[str, Any]:
    return {
        "number": mark.label,
        "name": f"Part {mark.label}",
        "score": round(mark.score * scale, 4),
        "max_score": round(mark.max_score * scale, 4),
        "status": "passed" if mark.score >= mark.max_score else "failed",
        "output": "\n".join(filter(None, (mark.message, mark.diagnosis and mark.diagnosis.say, mark.comment))),
        "output_format": "text",
        "visibility": "after_published",
    }


def _earned(result: Result) -> float:
    """Gradescope must have a number, so a held student gets the parts that were read, until a person adjusts it."""
    return result.earned if result.status is Status.NEEDS_REVIEW else result.score or 0


def _scale(result: Result, metadata: Mapping[str, Any], points: float | None) -> float:
    """Gradescope's total includes any points for manual grading, so it is only a ceiling."""
    ceiling = float((metadata.get("assignment") or {}).get("total_points") or 0) or inf
    return min(points or result.max_score, ceiling) / result.max_score


def results(outcome: Report, metadata: Mapping[str, Any], points: float | None) -> str:
    """Marks wait until they are published."""
    report: dict[str, Any] = {
        "score": 0,
        "output": "\n".join(outcome.form),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": {"sheet": outcome.seed, "answers": outcome.entries},
    }
    if (result := outcome.result) and result.max_score:
        scale = _scale(result, metadata, points)
        report["score"] = round(_earned(result) * scale, 4)
        report["tests"] = [_test(mark, scale) for marks in result.marks.values() for mark in marks]
        if result.status is Status.NEEDS_REVIEW and result.marks:
            causes = "\n".join(f"{item.label or item.source}: {item.cause}" for item in result.review)
            report["tests"].append(
                {
                    "name": "Needs review",
                    "status": "failed",
                    "output": causes,
                    "output_format": "text",
                    "visibility": "hidden",
                }
            )
    return json.dumps(report, indent=2)
