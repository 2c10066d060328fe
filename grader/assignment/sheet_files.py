"""The plain files that go with a sheet: answers.txt, check.json, and the instructor's key."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.bank.draw import keyed
from grader.bank.problem import Problem
from grader.files.spreadsheet import Cell
from grader.marking.check import FORMAT, CheckPart
from grader.marking.seal import letters
from grader.marking.sealing import sealed_part

ANSWER_KEY_COLUMNS: list[Cell] = ["student", "problem", "part", "label", "value", "unit"]


def answer_key_rows(student: str, sheet: list[Assigned]) -> Iterator[list[Cell]]:
    for assigned in sheet:
        problem = assigned.variant.problem
        for name, part in problem.parts.items():
            value = assigned.variant.answer(part)
            yield [student, problem.id, name, assigned.labels[name], value, part.measure.name]


def rounded_answers(sheet: list[Assigned]) -> list[tuple[str, str]]:
    """Each label with its answer, for the printed key."""
    return [
        (assigned.labels[name], part.measure.write(assigned.variant.values[part.at]))
        for assigned in sheet
        for name, part in assigned.variant.problem.parts.items()
    ]


def answer_file(assignment: Assignment, student: str, sheet: list[Assigned]) -> str:
    """The file that a student fills in."""
    lines = [
        f"# {' '.join(assignment.settings.spec.title.split())}",
        "# After each label, type one number and its unit.",
        "format: 1",
        f"student: {student}",
    ]
    for assigned in sheet:
        lines += ["", f"# {assigned.number}. {' '.join(assigned.variant.problem.spec.title.split())}"]
        lines += [f"{label}: " for label in assigned.labels.values()]
    return "\n".join(lines) + "\n"


def check_salt(assignment: Assignment, student: str) -> str:
    return letters(keyed(assignment.record.key, "salt", assignment.seed(student))[:8])


def sealed_parts(assignment: Assignment, student: str, sheet: list[Assigned]) -> list[CheckPart]:
    """Unless the self-check gives verdicts, nothing in them depends on an answer."""
    salt = check_salt(assignment, student) if assignment.settings.self_check == "verdict" else None
    return [
        sealed_part(assigned.variant, part, assigned.labels, assigned.tolerance(part), salt)
        for assigned in sheet
        for part in assigned.variant.problem.parts.values()
    ]


def check_file(assignment: Assignment, student: Student, parts: list[CheckPart]) -> str:
    """check.json."""
    rules = assignment.settings.rules
    return json.dumps(
        {
            "format": FORMAT,
            "student": student.id,
            "aliases": student.aliases,
            "mode": assignment.settings.self_check,
            "salt": check_salt(assignment, student.id),
            "decimal": rules.decimal,
            "figures": asdict(rules.figures),
            "parts": [_as_json(part, assignment.record.problems[part.problem].problem) for part in parts],
            "outlines": [outline.as_json() for outline in assignment.outlines(student.id, with_withdrawn=False)],
        }
    )


def _as_json(check: CheckPart, problem: Problem) -> dict[str, Any]:
    """A seal is a list of four, as the first readers of this format expect."""
    entry: dict[str, Any] = {
        "label": check.label,
        "problem": check.problem,
        "part": check.part,
        "unit": problem.spec.steps[check.part].unit,
        "difference": check.measure.difference,
        "demand_unit": check.demand_unit,
    }
    if check.right:
        hints = [{"say": say, "when": when[:4]} for say, when in check.hints]
        entry |= {"right": check.right[:4], "limits": check.right.limits, "hints": hints}
        entry |= {"near": check.near[:4], "multiples": check.multiples} if check.near else {}
    return entry
