"""Marking one submission inside Gradescope: `python -m grader.jobs.autograde /autograder`."""

import json
import sys
from datetime import datetime
from pathlib import Path
from typing import Any

from grader.assignment.issued import Assignment
from grader.assignment.paths import Folder
from grader.assignment.record import load_record
from grader.assignment.roster import read_roster
from grader.assignment.settings import load_settings
from grader.files import atomic
from grader.files.errors import InputError
from grader.gradebook.attempts import Attempt
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import load_overrides
from grader.gradebook.student_result import grade_student
from grader.intake.reader import failure, read_submissions
from grader.intake.sources import uploads
from grader.lms import gradescope
from grader.marking.verdict import inspect


def autograde(root: Path) -> None:
    """Write results/results.json, whatever was submitted."""
    metadata = json.loads((root / "submission_metadata.json").read_bytes())
    try:
        result, form = _mark(root, metadata)
    except InputError as error:
        result, form = None, [f"This submission was not marked: {error}"]
    atomic.write(root / "results" / "results.json", gradescope.results(result, form, metadata))


def _mark(root: Path, metadata: dict[str, Any]) -> tuple[Result, list[str]]:
    folder = Folder(root / "source" / "assignment")
    settings, record = load_settings(folder), load_record(folder)
    assignment = Assignment(
        folder,
        settings,
        record,
        read_roster(folder.root / "roster", settings.spec.encoding, record.students),
    )
    index = NameIndex(assignment.students)
    student = index.find_any(gradescope.identities(metadata))
    if student is None:
        raise InputError("your Gradescope id and email address are not on the roster. Tell your instructor.")
    attempt = Attempt(time=datetime.fromisoformat(metadata["created_at"]))
    form = []
    for upload in uploads(root / "submission", "submission"):
        try:
            found = read_submissions(upload.source, upload.read(), settings.spec.encoding)
        except InputError as error:
            found = [failure(upload.source, error.cause)]
        for submission in found:
            attempt.add(submission, student.id, assignment)
            if submission.claims and index.find(submission.claims[0]) is not student:
                form.append(f"{submission.source} names another student, but was marked as yours.")
    overrides = load_overrides(assignment, NameIndex(assignment.roster.students))
    result = grade_student(assignment, student, assignment.sheet(student.id), [attempt], overrides)
    form += [f"{item.source}: {item.cause}" for item in result.review if not item.part]
    if result.status is Status.NEEDS_REVIEW:
        form.append(
            "Some of this could not be read for certain. Make it plain and hand in again, or tell your instructor."
        )
    for mark in (mark for marks in result.marks.values() for mark in marks):
        seen = inspect(mark.given, mark.part.measure, mark.part.demand_unit, settings.rules.decimal)
        form.append(f"{mark.label}: {f'Read as {seen.read_as}. ' if seen.read_as else ''}{seen.message}".strip())
    return result, form + ([f"This is {result.lateness.text}."] if result.lateness else [])


if __name__ == "__main__":
    autograde(Path(sys.argv[1]))
