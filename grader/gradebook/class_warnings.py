"""What the instructor should know of a whole run, though it holds nobody."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from grader.assignment.issued import Assignment
from grader.files.errors import count, listed
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import Overrides
from grader.marking.verdict import Verdict

_HARDLY_ANY = 0.25


def class_warnings(assignment: Assignment, results: Sequence[Result], overrides: Overrides) -> Iterator[str]:
    policy = assignment.settings.policy
    if waiting := [result.student.id for result in results if result.status is Status.NOT_ISSUED]:
        yield f"On the roster but with no sheet: {listed(waiting)}. Run `grader issue`."
    untimed = [result.student.id for result in results if result.lacks_a_time]
    if policy.due and policy.penalty and untimed:
        submissions = count(len(untimed), "submission")
        yield f"No time came with {submissions}, which therefore counted as on time: {listed(untimed)}."
    if drafted := [result.student.id for result in results if result.drafted]:
        yield (
            f"Drafts that were never submitted were marked as of their last save, for {listed(drafted, 20)}. "
            "To leave one out, delete it from submissions/web-drafts."
        )
    yield from _about_a_wrong_download(results)
    if lowered := [result.student.id for result in results if _is_lowered_for_everyone(result, overrides)]:
        yield f"A row for `*` gives less than their right answers earn to {listed(lowered, 20)}."
    for result in results:
        student = result.student.id
        if result.manual_total and result.score is not None and result.score < result.earned_before_a_total:
            yield (
                f"overrides.csv gives {student} a total of {result.score:g}, but their parts have earned "
                f"{result.earned_before_a_total:g}. If the score is for one part, name it under `part`."
            )
        if unmarked := _left_unmarked(result):
            yield (
                f"{student} has work that was not read, and no manual mark for {listed(unmarked)}. "
                "Mark those too, or add a comment to the file's row to leave them at 0."
            )
        if overrides.of(student).submitted and (result.passed_over or "; " in result.source):
            yield (
                f"{student} has several files, so the time under `submitted` is for the last that had come "
                "when it was first graded. To give it to another, name that under `source`."
            )


def _left_unmarked(result: Result) -> list[str]:
    """The blank parts of a student whose only marks are by hand, while a row about their file is open."""
    marks = result.by_label
    is_by_hand = result.review and result.status is Status.NEEDS_REVIEW and any(each.manual for each in marks.values())
    if not (is_by_hand and all(mark.manual or mark.verdict is Verdict.BLANK for mark in marks.values())):
        return []
    return [label for label, mark in marks.items() if not mark.manual]


def _is_lowered_for_everyone(result: Result, overrides: Overrides) -> bool:
    parts = overrides.of(result.student.id).parts.items()
    marks = (result.by_label.get(label) for label, manual in parts if manual.is_for_everyone)
    return any(
        mark and mark.manual and mark.verdict is Verdict.CORRECT and mark.score < mark.max_score for mark in marks
    )


def _about_a_wrong_download(results: Sequence[Result]) -> Iterator[str]:
    """Another homework's answers may bear this one's labels. Then a whole zip replaces work, and is nowhere right."""
    by_download = defaultdict(list)
    for result in results:
        has_answers = any(mark.given for mark in result.by_label.values())
        if has_answers and (found := re.match(r"[^;]*?\.zip(?=/)", result.source)):
            by_download[found[0]].append(result)
    for download, own in by_download.items():
        poor = [result for result in own if result.earned < _HARDLY_ANY * result.max_score]
        shares = [result.earned / (result.max_score or 1) for result in own if result.passed_over]
        if len(poor) == len(own) > 2 and not shares:
            yield f"Nearly every answer in {download} is wrong. If it is another homework's, delete it."
        if len(shares) > 1 and (max(shares) < _HARDLY_ANY or (len(shares) > 3 and median(shares) < _HARDLY_ANY)):
            yield (
                f"{download} replaced the work of {len(shares)} students with answers that are nearly all wrong. "
                "If it is another homework's, delete it."
            )
