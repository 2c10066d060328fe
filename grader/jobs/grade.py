"""Grading: from the submissions to results/."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.analysis.similarity import KeyIndex
from grader.analysis.statistics import part_statistics
from grader.assignment.draws import out_of_date
from grader.assignment.issued import Assigned, Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.files import atomic
from grader.files.errors import InputError, count
from grader.files.spreadsheet import to_csv
from grader.gradebook.changes import Change, changes
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import Result, Status
from grader.gradebook.overrides import load_overrides
from grader.gradebook.results import gradebook, load_results, results_json
from grader.gradebook.review import REVIEW_COLUMNS, Review
from grader.gradebook.sorting import sort_submissions
from grader.gradebook.student_result import grade_student
from grader.gradebook.unclaimed import could_gain, waiting_for
from grader.intake.sources import Upload, shown_name, uploads
from grader.jobs.printing import PrintRun
from grader.jobs.progress import Progress, quietly
from grader.jobs.publishing import new_results, recover
from grader.lms.downloads import read_downloads
from grader.reports.class_report import class_report
from grader.reports.notation import HTML, TYPST
from grader.reports.pages import page_html
from grader.reports.views import feedback_page


@dataclass(frozen=True)
class Graded:
    """`scores` is by student id, and `statuses` counts students. `review` and `similar` count their lists."""

    scores: dict[str, float | None]
    statuses: dict[str, int]
    review: int
    similar: int
    changes: list[Change]
    warnings: list[str]


def grade(
    directory: str | Path,
    sources: Sequence[str | Path] = (),
    *,
    pdf: bool = False,
    progress: Progress = quietly,
) -> Graded:
    """Mark `directory`/submissions, or the given files, folders and zips, and write results/. Raises InputError."""
    folder = Folder(directory)
    with folder.locked():
        recover(folder)
        assignment = open_assignment(folder)
        warnings = assignment.roster.warnings + out_of_date(assignment.settings, assignment.record)
        run = PrintRun(assignment) if pdf else None
        with new_results(folder) as stage:
            keys = KeyIndex()
            results, review = _mark_class(assignment, partial(_uploads, folder, sources), stage, keys, run, progress)
            similar = keys.flags(results)
            del keys
            problems = list(assignment.record.problems)
            parts = part_statistics(
                [result for result in results if result.status is not Status.NEEDS_REVIEW], problems
            )
            warnings += [part.warning for part in parts if part.warning] + _class_warnings(assignment, results)
            changed = _changes(folder, results, warnings)
            atomic.write(
                stage / "results.json", results_json(results, [flag._asdict() for flag in similar]), durable=True
            )
            atomic.write(stage / "gradebook.csv", to_csv(gradebook(results, problems)), durable=True)
            atomic.write(stage / "review.csv", to_csv([REVIEW_COLUMNS, *(item.row() for item in review)]))
            atomic.write(
                stage / "class-report.html",
                class_report(assignment, results, parts, review, similar),
            )
            if changed:
                rows = [(*change[:4], "yes" if change.fell else "", change.why) for change in changed]
                atomic.write(stage / "changes.csv", to_csv([Change._fields, *rows]))
    return Graded(
        {result.student.id: result.score for result in results},
        dict(Counter(result.status.value for result in results)),
        len(review),
        len(similar),
        changed,
        warnings + (run.warnings() if run else []),
    )


def _uploads(folder: Folder, sources: Sequence[str | Path]) -> Iterator[Upload]:
    paths = [Path(sources)] if isinstance(sources, str | Path) else [Path(source) for source in sources]
    for path in paths:
        if not path.exists():
            raise InputError("there is no such file or folder. Check the name.", path)
    root = folder.root.resolve()
    wanted = dict.fromkeys(path.resolve() for path in paths or [folder.submissions] if path.exists())
    for path in wanted:
        if root.is_relative_to(path):
            raise InputError("holds the assignment itself. Name only the submissions.", path)
        if not wanted.keys() & set(path.parents):
            inside = path.relative_to(root).parts if path.is_relative_to(root) else [path.name]
            yield from uploads(path, "/".join(shown_name(Path(name)) for name in inside))


def _mark_class(
    assignment: Assignment,
    files: Callable[[], Iterator[Upload]],
    stage: Path,
    keys: KeyIndex,
    run: PrintRun | None,
    progress: Progress,
) -> tuple[list[Result], list[Review]]:
    index = NameIndex(assignment.roster.students)
    overrides = load_overrides(assignment, index)
    attempts, review, nameless = sort_submissions(
        read_downloads(files, assignment, index), assignment, index, overrides
    )
    results, undecided = [], []
    for student in progress(assignment.roster.students, "Marking"):
        if student.id not in assignment.record.students:
            results.append(Result(student, Status.NOT_ISSUED))
            continue
        sheet = assignment.sheet(student.id)
        keys.add(student.id, [assigned.variant for assigned in sheet])
        result = grade_student(assignment, student, sheet, attempts.pop(student.id, []), overrides)
        results.append(result)
        if nameless and could_gain(result):
            undecided.append(result)
        else:
            _write_feedback(assignment, result, sheet, stage, run)
    waiting = waiting_for(nameless, undecided)
    for result in undecided:
        if result.student.id in waiting.held:
            result.hold()
        _write_feedback(assignment, result, assignment.sheet(result.student.id), stage, run)
    return results, review + waiting.rows + [item for result in results for item in result.review]


def _write_feedback(
    assignment: Assignment, result: Result, sheet: list[Assigned], stage: Path, run: PrintRun | None
) -> None:
    student = result.student.id
    atomic.write(
        stage / assignment.feedback(student, ".html"), page_html(feedback_page(assignment, result, sheet, HTML))
    )
    if run:
        run.write(stage / assignment.feedback(student, ".pdf"), feedback_page(assignment, result, sheet, TYPST))


def _class_warnings(assignment: Assignment, results: list[Result]) -> list[str]:
    warnings, policy = [], assignment.settings.policy
    if waiting := [result.student.id for result in results if result.status is Status.NOT_ISSUED]:
        warnings.append(f"On the roster but with no sheet: {', '.join(waiting[:10])}. Run `grader issue`.")
    untimed = sum(
        bool(result.source and result.marks) and not (result.submitted or result.lateness) for result in results
    )
    if policy.due and policy.penalty and untimed:
        warnings.append(f"No time came with {count(untimed, 'submission')}, which therefore counted as on time.")
    warnings += [
        f"overrides.csv gives {result.student.id} a total of {result.score:g}, but their parts have earned "
        f"{result.earned:g}. If the score is for one part, name it under `part`."
        for result in results
        if result.manual_total and result.score is not None and result.score < result.earned
    ]
    return warnings


def _changes(folder: Folder, results: list[Result], warnings: list[str]) -> list[Change]:
    if not (folder.results / "results.json").exists():
        return []
    try:
        changed = changes(load_results(folder.results), results)
    except InputError:
        warnings.append("The last results could not be read, so changes are not listed. They are in private/history.")
        return []
    if fallen := [change.student for change in changed if change.fell]:
        more = " and others" if len(fallen) > 20 else ""
        warnings.append(f"{count(len(fallen), 'mark')} fell: {', '.join(fallen[:20])}{more}.")
    return changed
