"""A student's offline check of their answer file. It imports nothing heavier than pint."""

import json
import re
from pathlib import Path
from typing import NamedTuple

from grader.files.errors import InputError, refuse_newer, shorten
from grader.files.text import decode, read_bytes
from grader.intake.answers import with_answers
from grader.intake.finding.outline import Outline, read_outline
from grader.intake.given import Answers
from grader.intake.labels import Labels, fold
from grader.intake.reader import read_submissions
from grader.intake.submission import Submission
from grader.marking.check import FORMAT, Checked, CheckFile, read_check_file
from grader.marking.verdict import Verdict


class CheckReport(NamedTuple):
    """`parts` is by label. `warnings` are about the file as a whole."""

    parts: dict[str, Checked]
    warnings: list[str]


def check(answers: Path, check_file: Path | None = None) -> CheckReport:
    """By default, check.json is looked for beside the answers, then in the current folder."""
    submission, *others = read_submissions(answers.name, read_bytes(answers))
    beside = answers.with_name("check.json")
    sheet, outlines = _load(
        check_file or (Path("check.json") if not beside.exists() and Path("check.json").exists() else beside)
    )
    labels = Labels((part.label, part.problem, part.part) for part in sheet.parts)
    if outlines:  # an older check file has none, and knows only labelled lines
        submission = with_answers(submission, labels, lambda: outlines, sheet.rules.decimal)
    if submission.failed or others:
        raise InputError(" ".join(submission.notes) or "holds more than one student's answers.", answers)
    answered = Answers([submission], labels, sheet.rules.decimal)
    warnings = [*submission.notes, *_whose(submission, sheet)]
    warnings += [
        f"The label “{shorten(entry.label)}” is unknown, so its answer would not be marked."
        for _, entry in answered.unknown
    ]
    parts = {}
    for part in sheet.parts:
        given = answered.given(part.label, part.measure)
        if given.clash:
            parts[part.label] = Checked(Verdict.UNREADABLE.value, None, given.clash, True)
        else:
            parts[part.label] = part.check(given.text, sheet.rules)
    return CheckReport(parts, warnings)


def _whose(submission: Submission, sheet: CheckFile) -> list[str]:
    own = [each.casefold() for each in (sheet.student, *sheet.aliases)]
    text = fold(" ".join([submission.source, *submission.byline])).casefold()
    is_mentioned = any(re.search(rf"(?<![^\W_]){re.escape(each)}(?![^\W_])", text) for each in own)
    if is_mentioned and (submission.found or not submission.claims):
        return []
    if not submission.claims or submission.found:
        return [f"The student id is missing. Add the line: student: {sheet.student}"]
    if fold(submission.claims[0]).casefold() not in own:
        return [f"The file says student {shorten(submission.claims[0])}, but this sheet is {sheet.student}'s."]
    return []


def _load(path: Path) -> tuple[CheckFile, list[Outline]]:
    if not path.exists():
        raise InputError(
            "is missing. Put your answers in the folder that you were given, or name the file with --check-file. "
            "If you were given none, this assignment has no self-check.",
            path,
        )
    try:
        data = json.loads(decode(read_bytes(path), path).text)
        refuse_newer(data["format"], FORMAT, path)
        return read_check_file(data), [read_outline(each) for each in data.get("outlines", ())]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("is damaged. Get a fresh copy from your instructor.", path) from None
