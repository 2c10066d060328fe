"""A student's offline check of their answer file. It imports nothing heavier than pint."""

import json
from pathlib import Path
from typing import NamedTuple

from grader.files.errors import InputError, refuse_newer, shorten
from grader.files.text import decode, read_bytes
from grader.intake.labels import Labels, fold
from grader.intake.reader import read_submissions
from grader.marking.check import FORMAT, Checked, CheckFile, read_check_file
from grader.marking.verdict import one_answer


class CheckReport(NamedTuple):
    """`parts` is by label. `warnings` are about the file as a whole."""

    parts: dict[str, Checked]
    warnings: list[str]


def check(answers: Path, check_file: Path | None = None) -> CheckReport:
    """By default, check.json is looked for beside the answers, then in the current folder."""
    submission, *others = read_submissions(answers.name, read_bytes(answers))
    beside = answers.with_name("check.json")
    sheet = _load(check_file or (Path("check.json") if not beside.exists() and Path("check.json").exists() else beside))
    if submission.failed or others:
        raise InputError(" ".join(submission.notes) or "holds more than one student's answers.", answers)
    warnings = list(submission.notes)
    if not submission.claims:
        warnings.append(f"The student id is missing. Add the line: student: {sheet.student}")
    elif fold(submission.claims[0]).casefold() not in [each.casefold() for each in (sheet.student, *sheet.aliases)]:
        warnings.append(f"The file says student {shorten(submission.claims[0])}, but this sheet is {sheet.student}'s.")
    texts, unknown = Labels((part.label, part.problem, part.part) for part in sheet.parts).sort(submission.entries)
    warnings += [
        f"The label “{shorten(entry.label)}” is unknown, so its answer would not be marked." for entry in unknown
    ]
    parts = {}
    for part in sheet.parts:
        text, clash = one_answer(texts.get(part.label, []), part.measure, sheet.rules.decimal)
        checked = part.check(text, sheet.rules)
        parts[part.label] = checked._replace(message=clash) if clash else checked
    return CheckReport(parts, warnings)


def _load(path: Path) -> CheckFile:
    if not path.exists():
        raise InputError(
            "is missing. Put your answers in the folder that you were given, or name the file with --check-file. "
            "If you were given none, this assignment has no self-check.",
            path,
        )
    try:
        data = json.loads(decode(read_bytes(path), path).text)
        refuse_newer(data["format"], FORMAT, path)
        return read_check_file(data)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("is damaged. Get a fresh copy from your instructor.", path) from None
