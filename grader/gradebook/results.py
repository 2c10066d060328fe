"""The gradebook and results.json, written and read back."""

import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC
from pathlib import Path
from typing import Any, NamedTuple

from grader.assignment.record import Record
from grader.files.errors import InputError, refuse_newer
from grader.files.spreadsheet import Cell
from grader.gradebook.outcome import Charge, Result, total
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict

FORMAT = 1
_OPENING = f'{{"format": {FORMAT}, "students": ['


def gradebook(results: Sequence[Result], problems: Sequence[str]) -> Iterator[list[Cell]]:
    """A problem's column is empty if the student did not have it, and is before any late penalty."""
    yield ["id", "name", "score", "max_score", "status", *problems]
    for result in results:
        scores = {problem: total([mark.score for mark in marks]) for problem, marks in result.marks.items()}
        student = result.student
        yield [
            student.id,
            student.name,
            result.score,
            result.max_score,
            result.status,
            *map(scores.get, problems),
        ]


def results_json(results: Sequence[Result], similar: Sequence[dict[str, Any]]) -> Iterator[str]:
    """The file in pieces, a student to a line. It holds no clock time of its own."""
    yield _OPENING
    for at, result in enumerate(results):
        yield ("," if at else "") + "\n" + json.dumps(_student_json(result))
    yield f'\n], "similar": {json.dumps(similar)}}}\n'


def _student_json(result: Result) -> dict[str, Any]:
    return {
        "id": result.student.id,
        "name": result.student.name,
        "status": result.status,
        "score": result.score,
        "max_score": result.max_score,
        "late_penalty": result.lateness.penalty if result.lateness else 0.0,
        "manual_total": result.manual_total,
        "comments": result.comments,
        "source": result.source,
        "submitted": result.submitted and result.submitted.astimezone(UTC).isoformat(),
        "other_submissions": result.passed_over,
        "moodle_participant": result.participant,
        "sheet": result.seed,
        "parts": [
            _part_json(problem, mark, result.charges.get(mark.label))
            for problem, marks in result.marks.items()
            for mark in marks
        ],
    }


def _key(mark: PartMark) -> tuple[float, float]:
    measure = mark.part.measure
    return float(f"{measure.from_si(mark.expected):.10g}"), float(f"{mark.margin / measure.unit.scale:.6g}")


def _part_json(problem: str, mark: PartMark, charge: Charge | None) -> dict[str, Any]:
    expected, tolerance = _key(mark)
    follows = mark.message if mark.verdict is Verdict.CARRIED_FORWARD else None
    return {
        "problem": problem,
        "part": mark.part.name,
        "label": mark.label,
        "given": mark.given,
        "read_as": mark.read_as,
        "verdict": mark.verdict,
        "score": mark.score,
        "max_score": mark.max_score,
        "diagnosis": mark.diagnosis.say if mark.diagnosis else follows,
        "message": mark.message,
        "expected": expected,
        "tolerance": tolerance,
        "unit": mark.part.measure.name,
        "manual": mark.manual,
        "comment": mark.comment,
        "found": _found_json(mark),
        "late": charge and charge.lateness.text,
        "late_points": round(charge.points, 6) if charge else 0.0,
    }


def _found_json(mark: PartMark) -> dict[str, Any] | None:
    if not (spot := mark.spot):
        return None
    return {
        "file": spot.source,
        "page": spot.page,
        "place": spot.place,
        "line": spot.line or f"{mark.label}: {mark.given}",
    }


class StoredPart(NamedTuple):
    problem: str
    part: str
    label: str
    given: str
    verdict: str
    score: float
    max_score: float
    expected: float
    tolerance: float
    manual: bool
    late_points: float | None  # format 1 may not have them
    file: str = ""  # where the answer stands


class Stored(NamedTuple):
    """A student's result as an earlier run left it."""

    id: str
    name: str
    status: str
    score: float | None
    max_score: float
    late_penalty: float
    manual_total: bool
    source: str
    other_submissions: list[str]
    moodle_participant: str
    parts: list[StoredPart]
    sheet: str  # its seed. In format 1 that is the id


def _condense(entry: dict[str, Any]) -> Any:
    """Keep only what is read back, so that a large class fits in memory twice."""
    if "verdict" in entry:
        for key in ("problem", "part", "label", "verdict"):
            entry[key] = sys.intern(str(entry[key]))
        entry.setdefault("late_points", None)
        entry["file"] = sys.intern(str((entry.get("found") or {}).get("file", "")))
        return StoredPart(*map(entry.__getitem__, StoredPart._fields))
    if "status" in entry:
        entry.setdefault("sheet", entry["id"])
        return Stored(*map(entry.__getitem__, Stored._fields))
    return entry


def as_stored(result: Result) -> Stored:
    """A new result, in the form in which old ones are read."""
    entry = _student_json(result)
    stored: Stored = _condense({**entry, "parts": [_condense(part) for part in entry["parts"]]})
    return stored


def _read(path: Path) -> Any:
    """A student at a time, if the file is still laid out as it was written: whole, it may be 100 MB."""
    decode = json.JSONDecoder(object_hook=_condense).decode
    with path.open(encoding="utf-8") as file:
        if (opening := file.readline()) != _OPENING + "\n":
            return decode(opening + file.read())
        students = []
        while not (line := file.readline()).startswith("]"):
            students.append(decode(line.rstrip(",\n")))
        return {**decode(opening + line), "students": students}


def load_results(folder: Path) -> dict[str, Stored]:
    """The last results, by student id."""
    path = folder / "results.json"
    if not path.exists():
        raise InputError("there are no results yet. Run `grader grade` first.", folder)
    try:
        data = _read(path)
        refuse_newer(data["format"], FORMAT, path)
        return {student.id: student for student in data["students"]}
    except (ValueError, LookupError, TypeError, AttributeError, OSError):
        raise InputError("is damaged. Run `grader grade` to write it again.", path) from None


def under_present_ids(results: Mapping[str, Stored], record: Record) -> dict[str, Stored]:
    """An id may have changed since. A result goes with its sheet."""
    present = {sheet.holder.seed: student for student, sheet in record.students.items()}
    renamed = (result._replace(id=present.get(result.sheet, result.id)) for result in results.values())
    return {result.id: result for result in renamed}
