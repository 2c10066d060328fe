"""Marking one submission inside Gradescope: `python -m grader.jobs.autograde /autograder`."""

import json
import sys
from datetime import datetime
from pathlib import Path
from typing import Any

from grader.course.assignment import load_assignment
from grader.course.attempts import Attempt
from grader.course.directory import Directory
from grader.course.folder import Folder
from grader.course.grading import grade_student
from grader.course.outcome import Result, Status
from grader.course.overrides import load_overrides
from grader.course.record import load_record
from grader.course.roster import read_roster
from grader.course.sheets import Course
from grader.files import atomic
from grader.files.errors import InputError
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
    assignment, record = load_assignment(folder), load_record(folder)
    course = Course(
        folder,
        assignment,
        record,
        read_roster(folder.root / "roster", assignment.spec.encoding, record.students),
    )
    directory = Directory(course.students)
    student = directory.find_any(gradescope.identities(metadata))
    if student is None:
        raise InputError("your Gradescope id and email address are not on the roster. Tell your instructor.")
    attempt = Attempt(time=datetime.fromisoformat(metadata["created_at"]))
    form = []
    for upload in uploads(root / "submission", "submission"):
        try:
            found = read_submissions(upload.source, upload.read(), assignment.spec.encoding)
        except InputError as error:
            found = [failure(upload.source, error.cause)]
        for submission in found:
            attempt.add(submission, student.id, course)
            if submission.claims and directory.find(submission.claims[0]) is not student:
                form.append(f"{submission.source} names another student, but was marked as yours.")
    overrides = load_overrides(course, Directory(course.roster.students))
    result = grade_student(course, student, course.sheet(student.id), [attempt], overrides)
    form += [f"{item.source}: {item.cause}" for item in result.review if not item.part]
    if result.status is Status.NEEDS_REVIEW:
        form.append(
            "Some of this could not be read for certain. Make it plain and hand in again, or tell your instructor."
        )
    for mark in (mark for marks in result.marks.values() for mark in marks):
        seen = inspect(mark.given, mark.part.measure, mark.part.demand_unit, assignment.rules.decimal)
        form.append(f"{mark.label}: {f'Read as {seen.read_as}. ' if seen.read_as else ''}{seen.message}".strip())
    return result, form + ([f"This is {result.lateness.text}."] if result.lateness else [])


if __name__ == "__main__":
    autograde(Path(sys.argv[1]))
