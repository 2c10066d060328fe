"""The plain files that go with a sheet: answers.txt, check.json, and the instructor's key."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from grader.assignment.issued import Assigned, Assignment
from grader.bank.draw import keyed
from grader.files.spreadsheet import Cell
from grader.marking.check import FORMAT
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


def check_file(assignment: Assignment, student: str, sheet: list[Assigned], aliases: tuple[str, ...]) -> str:
    """check.json. Unless the mode is `verdict`, nothing in it depends on an answer."""
    rules, mode = assignment.settings.rules, assignment.settings.spec.self_check
    salt = letters(keyed(assignment.record.key, "salt", assignment.seed(student))[:8])
    parts = [part for assigned in sheet for part in _check_parts(assigned, salt if mode == "verdict" else None)]
    return json.dumps(
        {
            "format": FORMAT,
            "student": student,
            "aliases": aliases,
            "mode": mode,
            "salt": salt,
            "decimal": rules.decimal,
            "figures": asdict(rules.figures),
            "parts": parts,
            "outlines": [outline.as_json() for outline in assignment.outlines(student, with_withdrawn=False)],
        }
    )


def _check_parts(assigned: Assigned, salt: str | None) -> Iterator[dict[str, Any]]:
    variant = assigned.variant
    for name, part in variant.problem.parts.items():
        check = sealed_part(variant, part, assigned.labels[name], assigned.tolerance(part), salt)
        entry: dict[str, Any] = {
            "label": check.label,
            "problem": check.problem,
            "part": name,
            "unit": variant.problem.spec.steps[name].unit,
            "difference": part.measure.difference,
            "demand_unit": part.demand_unit,
        }
        if check.right:
            entry |= {"right": check.right, "hints": [{"say": say, "when": when} for say, when in check.hints]}
        yield entry
