"""What the instructor should know of a whole run, though it holds nobody."""

from collections.abc import Iterator, Sequence

from grader.assignment.issued import Assignment
from grader.files.errors import count, listed
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import Overrides


def class_warnings(assignment: Assignment, results: Sequence[Result], overrides: Overrides) -> Iterator[str]:
    policy = assignment.settings.policy
    if waiting := [result.student.id for result in results if result.status is Status.NOT_ISSUED]:
        yield f"On the roster but with no sheet: {listed(waiting)}. Run `grader issue`."
    untimed = sum(result.lacks_a_time for result in results)
    if policy.due and policy.penalty and untimed:
        yield f"No time came with {count(untimed, 'submission')}, which therefore counted as on time."
    for result in results:
        student = result.student.id
        if result.manual_total and result.score is not None and result.score < result.earned:
            yield (
                f"overrides.csv gives {student} a total of {result.score:g}, but their parts have earned "
                f"{result.earned:g}. If the score is for one part, name it under `part`."
            )
        if overrides.of(student).submitted and (result.passed_over or "; " in result.source):
            yield (
                f"{student} has several files, so the time under `submitted` was given to the last that brought "
                "a new answer. To give it to another, name that under `source`."
            )
