"""From the received files to each student's result. Each stage hands on to the next, and none calls back."""

from collections.abc import Callable
from typing import NamedTuple

from grader.assignment.issued import Assigned, Assignment
from grader.assignment.paper import PaperReader
from grader.gradebook.manual_marks import with_their_runs
from grader.gradebook.moved_files import MovedFiles
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import Overrides
from grader.gradebook.ownership import Ownership
from grader.gradebook.review import Review
from grader.gradebook.sorting import Sorted, sort_submissions
from grader.gradebook.student_result import grade_student
from grader.gradebook.unclaimed import could_gain, waiting_for
from grader.intake.paper.scans import Scans
from grader.jobs.keeping import Received
from grader.jobs.progress import Progress
from grader.lms.class_lists import read_class_lists, with_allowances
from grader.lms.downloads import read_downloads, survey


class Marked(NamedTuple):
    """`results` are in the roster's order. `sources` names every file and row that was seen."""

    results: list[Result]
    review: list[Review]
    sources: set[str]
    warnings: list[str]


def mark_class(
    assignment: Assignment,
    index: NameIndex,
    overrides: Overrides,
    received: Received,
    scans: Scans,
    publish: Callable[[Result, list[Assigned]], None],
    progress: Progress,
) -> Marked:
    """Each result is given to `publish` with its sheet as soon as it is final, as the sheets are not kept."""
    surveyed = survey(received.uploads(), assignment, index)
    lists = read_class_lists(surveyed, assignment, index, received.arrivals)
    overrides = with_allowances(overrides, lists, assignment.settings.policy)
    paper = PaperReader(assignment, scans)

    def sort() -> tuple[Sorted, MovedFiles]:
        files, code_page = MovedFiles(overrides, received.arrivals, surveyed.sources), assignment.settings.spec.encoding
        submissions = files.watch(read_downloads(received.uploads(), surveyed, lists.identities, code_page, paper))
        ownership = Ownership(assignment, index, overrides, received.arrivals)
        owned = (piece for submission in submissions for piece in ownership.attribute(submission))
        return sort_submissions(owned, lists.listings, assignment, index, overrides, received.arrivals), files

    handed_in, files = sort()
    warnings = lists.warnings + files.warnings
    if files.has_missed_a_copy:
        handed_in, files = sort()
    overrides = with_their_runs(overrides, assignment, received.arrivals, handed_in.attempts)
    results, about_nameless = _results(assignment, handed_in, overrides, publish, progress)
    review = [*handed_in.review, *about_nameless, *(row for result in results for row in result.review)]
    return Marked(results, review, files.sources, warnings)


def _results(
    assignment: Assignment,
    handed_in: Sorted,
    overrides: Overrides,
    publish: Callable[[Result, list[Assigned]], None],
    progress: Progress,
) -> tuple[list[Result], list[Review]]:
    """Those who may be waiting for a nameless file are decided last. The rows are about those files."""
    results, undecided = {}, []
    for student in progress(assignment.roster.students, "Marking"):
        if student.id not in assignment.record.students:
            results[student.id] = Result(student, Status.NOT_ISSUED)
            continue
        sheet, attempts = assignment.sheet(student.id), handed_in.attempts.pop(student.id, [])
        results[student.id] = result = grade_student(assignment, student, sheet, attempts, overrides)
        if handed_in.nameless and could_gain(result):
            undecided.append(result)
        else:
            publish(result, sheet)
    waiting = waiting_for(handed_in.nameless, undecided)
    for student_id in (result.student.id for result in undecided):
        if student_id in waiting.held:
            results[student_id] = results[student_id].held()
        publish(results[student_id], assignment.sheet(student_id))
    return list(results.values()), waiting.rows
