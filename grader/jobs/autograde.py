"""Marking one submission inside Gradescope: `python -m grader.jobs.autograde /autograder`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import reduce
from pathlib import Path
from typing import Any

from grader.assignment.identity import follow_roster
from grader.assignment.issued import Assignment
from grader.assignment.paths import Folder
from grader.assignment.record import load_record
from grader.assignment.roster import Student, read_roster
from grader.assignment.settings import load_settings
from grader.files import atomic
from grader.files.errors import InputError
from grader.gradebook.attempts import Attempt, find_answers
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import Result, Status
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.sheet_numbers import SheetNumbers
from grader.gradebook.student_result import grade_student
from grader.intake.reader import failure, read_submissions
from grader.intake.sources import uploads
from grader.intake.submission import Submission
from grader.lms import gradescope
from grader.marking.verdict import inspect


def autograde(root: Path) -> None:
    """Write results/results.json, whatever was submitted."""
    metadata = json.loads((root / "submission_metadata.json").read_bytes())
    try:
        report = _mark(root, metadata)
    except InputError as error:
        report = gradescope.Report([f"This submission was not marked: {error}"])
    points = gradescope.points_set(root / "source")
    atomic.write(root / "results" / "results.json", gradescope.results(report, metadata, points))


def _mark(root: Path, metadata: dict[str, Any]) -> gradescope.Report:
    assignment = _open(Folder(root / "source" / "assignment"))
    index, files = NameIndex(assignment.students), list(_files(root, assignment))
    student, form = _whose_sheet(metadata, files, assignment, index)
    found = (find_answers(file, student.id, assignment) for file in files)
    attempt = replace(reduce(Attempt.joined, found, Attempt()), time=datetime.fromisoformat(metadata["created_at"]))
    seed = assignment.seed(student.id)
    earlier = [Attempt((file,), time) for file, time in gradescope.earlier_answers(metadata, seed)]
    overrides = load_overrides(assignment, NameIndex(assignment.roster.students))
    result = grade_student(assignment, student, assignment.sheet(student.id), [*earlier, attempt], overrides)
    form += _about_the_form(result, attempt, assignment)
    return gradescope.Report(form, result, seed, attempt.entries)


def _open(folder: Folder) -> Assignment:
    settings, record = load_settings(folder), load_record(folder)
    roster = read_roster(folder.root / "roster", settings.spec.encoding, record.ids_ever_used)
    return Assignment(folder, settings, *follow_roster(record, roster))


def _files(root: Path, assignment: Assignment) -> Iterator[Submission]:
    for upload in uploads(root / "submission", "submission"):
        try:
            yield from read_submissions(upload.source, upload.read(), assignment.settings.spec.encoding)
        except InputError as error:
            yield failure(upload.source, error.cause)


def _whose_sheet(
    metadata: dict[str, Any], files: list[Submission], assignment: Assignment, index: NameIndex
) -> tuple[Student, list[str]]:
    """The student whose numbers the work is marked on, and what to tell them of that."""
    members = {each.id: each for user in gradescope.identities(metadata) if (each := index.find_any(user))}
    if not members:
        raise InputError("your Gradescope id and email address are not on the roster. Tell your instructor.")
    if len(members) == 1:
        (student,) = members.values()
        others = [file.source for file in files if file.claims and index.resolve(file.claims[0]) is not student]
        return student, [f"{source} names another student, but was marked as yours." for source in others]
    numbers = SheetNumbers(assignment)
    shown = {numbers.owner(file.document) for file in files} & members.keys()
    named = {each.id for file in files if (each := index.identify(file).student)} & members.keys()
    if len(meant := shown or named) != 1:
        raise InputError(
            "each member of a group has their own numbers. Say whose sheet you worked from, "
            f"in a first line such as `student: {next(iter(members))}`, and hand in again."
        )
    student = members[str(meant.pop())]
    return student, [f"This is a group's submission. It was marked on the numbers of {student.name}'s sheet."]


def _about_the_form(result: Result, attempt: Attempt, assignment: Assignment) -> Iterator[str]:
    """Nothing here says whether an answer is right."""
    yield from (f"{item.source}: {item.cause}" for item in result.review if not item.part)
    if result.status is Status.NEEDS_REVIEW:
        yield "Some of this could not be read for certain. Make it plain and hand in again, or tell your instructor."
    labels = assignment.labels(result.student.id)
    answered_now = labels.sort(attempt.entries)[0]
    for mark in result.by_label.values():
        seen = inspect(mark.given, mark.part.measure, mark.part.demand_unit, assignment.settings.rules.decimal)
        read = f"Read as {seen.read_as}. " if seen.read_as else ""
        kept = "It is from an earlier submission. " if mark.given and mark.label not in answered_now else ""
        yield f"{mark.label}: {read}{kept}{seen.message}".strip()
    if result.lateness and result.submitted == attempt.time:
        yield f"This is {result.lateness.text}."


if __name__ == "__main__":
    autograde(Path(sys.argv[1]))
