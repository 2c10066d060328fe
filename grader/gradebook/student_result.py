"""One student's result: their answers are put in order, marked, counted part by part, and decided."""

from dataclasses import replace

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.gradebook import manual_marks, questions
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import lateness_of
from grader.gradebook.decision import Decision
from grader.gradebook.history import mark_in_turn
from grader.gradebook.order import in_order
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import Overrides, Personal, files_in
from grader.gradebook.paper_rows import with_paper_rows
from grader.gradebook.readings import with_readings
from grader.gradebook.review import Hold, Review
from grader.gradebook.worksheet_times import NO_WORKSHEET
from grader.intake.labels import Labels


def grade_student(
    assignment: Assignment, student: Student, sheet: list[Assigned], attempts: list[Attempt], overrides: Overrides
) -> Result:
    """Nothing that was handed in goes unmentioned."""
    personal, labels = overrides.of(student.id), assignment.labels(student.id)
    attempts = [_as_the_instructor_timed_it(attempt, personal) for attempt in attempts]
    attempts = with_paper_rows(attempts, student.id, sheet, personal)
    attempts = with_readings(
        attempts, student.id, personal, [label for each in sheet for label in each.labels.values()]
    )
    readable = [attempt for attempt in attempts if _answers_a_part(attempt, labels)]
    if readable or personal.has_own_marks:
        own = [attempt for attempt in attempts if not attempt.disputed]
        history = mark_in_turn(in_order(own), student.id, sheet, assignment)
        result = Decision(assignment, student, sheet, attempts, readable, history, overrides).result()
    else:
        result = _without_marks(student, attempts, overrides)
    participants = [attempt.sender.id for attempt in attempts if attempt.sender and attempt.sender.kind == "moodle"]
    result = replace(
        result,
        max_score=assignment.points(student.id),
        seed=assignment.seed(student.id),
        comments=tuple(personal.comments),
        participant=participants[-1] if participants else "",
        review=tuple(_with_its_lateness(row, attempts, assignment.settings.policy, personal) for row in result.review),
    )
    result = _with_the_last_word(result, personal, attempts, overrides)
    if personal.excused or not overrides.owners:
        return result
    moved = [row for row in manual_marks.about_moved_files(result, overrides) if not overrides.settles(row)]
    return replace(result, review=(*result.review, *moved), manual_total=False).held() if moved else result


def _as_the_instructor_timed_it(attempt: Attempt, personal: Personal) -> Attempt:
    time = personal.time_of(attempt.source)
    if not time or attempt.disputed:
        return attempt
    notes = tuple(note for note in attempt.notes if note.cause != NO_WORKSHEET)
    return replace(attempt, time=time, is_typed=False, notes=notes)


def _with_its_lateness(row: Review, attempts: list[Attempt], policy: Policy, personal: Personal) -> Review:
    """A score in a row about a whole file is a total, from which nothing is taken off."""
    own = [] if row.label or row.given else [each for each in attempts if row.source in each.source.split("; ")]
    late = own and lateness_of(own[0], own[0].time or own[0].dated, policy, personal)
    if not (late and late.penalty):
        return row
    hint = f"{late.text}: a total bears no penalty, so take off {late.penalty:.0%} yourself"
    if own[0].dated and not own[0].time:
        return row._replace(given=f"dated {hint}. A part's mark bears one once you give the time under `submitted`")
    if len(attempts) > 1:
        return row._replace(given=f"{hint}. A part's mark bears it if its row names this file under `source`")
    return row._replace(given=hint)


def _answers_a_part(attempt: Attempt, labels: Labels) -> bool:
    return any(text.strip() and labels.find(label) for label, text in attempt.entries)


def _without_marks(student: Student, attempts: list[Attempt], overrides: Overrides) -> Result:
    if not attempts:
        return Result(student, Status.MISSING)
    source = "; ".join(attempt.source for attempt in attempts)
    rows = [row for attempt in attempts for row in (*attempt.notes, *questions.about_no_answers(student.id, attempt))]
    rows = [row for row in rows if not overrides.settles(row)]
    if not (rows or any(attempt.disputed for attempt in attempts)):
        rows = [questions.nothing_to_mark(student.id, source)]
    return Result(student, Status.NEEDS_REVIEW, source=source, review=tuple(rows))


def _with_the_last_word(result: Result, personal: Personal, attempts: list[Attempt], overrides: Overrides) -> Result:
    """An excuse or a manual total, which make most questions idle."""
    if not personal.is_final:
        return result
    rows = tuple(row for row in result.review if row.hold is not Hold.ALWAYS and not row.quiet)
    outdated = list(manual_marks.about_the_total(result, personal, attempts))
    # That question is the one to answer about those files.
    asked = {file for row in outdated for file in files_in(row.source)} | files_in(personal.total_source)
    rows = tuple(row for row in rows if row.hold is Hold.NEVER or asked.isdisjoint(files_in(row.source) - {""}))
    result = replace(
        result, charges={}, earned_before_a_total=result.earned, review=rows, manual_total=personal.total is not None
    )
    if personal.excused:
        return replace(result, status=Status.EXCUSED, score=None)
    unsettled = [row for row in outdated if not overrides.settles(row)]
    result = replace(result, review=(*rows, *unsettled))
    if any(row.hold is Hold.ALWAYS for row in unsettled):
        return replace(result, manual_total=False).held()
    return replace(result, status=Status.GRADED, score=personal.total)
