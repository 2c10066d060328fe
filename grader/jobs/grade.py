"""Grading: receive, mark, and publish to results/."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.assignment.draws import out_of_date
from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.assignment.record import save_record
from grader.files.errors import InputError, count, listed
from grader.gradebook.arrivals import save_arrivals
from grader.gradebook.changes import Change, changes
from grader.gradebook.class_warnings import class_warnings
from grader.gradebook.idle_rows import check_sources, refuse_unfilled_rows
from grader.gradebook.name_index import NameIndex
from grader.gradebook.outcome import Result, Status
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.overrides import Overrides
from grader.gradebook.results import load_results, under_present_ids
from grader.intake.paper.scans import Scans
from grader.jobs import keeping
from grader.jobs.freshness import (
    Inputs,
    fingerprint,
    may_be_behind,
    results_of_format_1,
    sheets_by_source,
)
from grader.jobs.gradebook_edits import about_typed_scores
from grader.jobs.marking import mark_class
from grader.jobs.progress import Progress, quietly
from grader.jobs.publishing import new_results, recover, refuse_open_results
from grader.jobs.result_files import ResultFiles
from grader.jobs.typed_decisions import as_it_stands, keep_decisions, typed_decisions
from grader.jobs.unkept import about_unkept_sources
from grader.jobs.web_drafts import mirror_drafts


@dataclass(frozen=True)
class Graded:
    """`scores` is by student id, and `statuses` counts students. `review` and `similar` count their lists.

    `held` has the ids of those who wait for a person. `notes` say what was kept, and need no action.
    """

    scores: dict[str, float | None]
    statuses: dict[str, int]
    review: int
    similar: int
    changes: list[Change]
    warnings: list[str]
    held: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def grade(
    directory: str | Path,
    sources: Sequence[str | Path] = (),
    *,
    pdf: bool = False,
    progress: Progress = quietly,
    only: bool = False,
) -> Graded:
    """Keep these files, folders and zips in `directory`/submissions, mark everything there, and write results/.

    With `only`, mark just the sources, and keep nothing. Raises InputError.
    """
    folder = Folder(directory)
    with folder.locked():
        return grade_locked(folder, sources, pdf=pdf, progress=progress, only=only)


def grade_locked(
    folder: Folder, sources: Sequence[str | Path], *, pdf: bool = False, progress: Progress, only: bool = False
) -> Graded:
    with folder.overrides_locked():  # the fingerprint must be that of the overrides which were followed
        with _saying_what_is_not_kept(() if only else sources):
            recover(folder)
            refuse_open_results(folder)
            assignment = open_assignment(folder)
            index, named = NameIndex(assignment.roster.students), keeping.named_sources(folder, sources)
            review_as_read = as_it_stands(folder.results)
            overrides, notes = _decisions(assignment, index)
        if only:
            received = keeping.just_these(named) if sources else keeping.look_at_submissions(folder)
        else:
            mirror_drafts(assignment, overrides)
            received = _keep(assignment, named)
        unkept = [str(path.resolve()) for path in keeping.as_paths(sources)] if only else []
        inputs = Inputs(fingerprint(assignment, received), unkept)
    warnings = [*assignment.roster.warnings, *out_of_date(assignment.settings, assignment.record), *overrides.warnings]
    warnings += [
        f"{source} is the same as an earlier file, which {later} has replaced. To go back to it, delete that."
        for source, later in received.overtaken
    ]
    with new_results(folder, review_as_read) as stage:
        files, scans = ResultFiles(assignment, stage, pdf), Scans(folder.scans, progress)
        marked = mark_class(assignment, index, overrides, received, scans, files.write_feedback, progress)
        refuse_unfilled_rows(overrides, marked.review)
        if not only:
            warnings += check_sources(overrides, marked.sources, received.arrivals.files)
            arrivals = replace(received.arrivals, meant=overrides.meant, last_graded=received.arrivals.latest_run)
            save_arrivals(folder.arrivals, arrivals)
            scans.forget_the_rest()
        analysis = files.analyse(marked.results)
        warnings += [*marked.warnings, *analysis.warnings, *class_warnings(assignment, marked.results, overrides)]
        changed = _changes(assignment, marked.results, warnings, only=only)
        files.write_class_files(marked.results, marked.review, analysis, changed, inputs)
    return Graded(
        scores={result.student.id: result.score for result in marked.results},
        statuses=dict(Counter(result.status.value for result in marked.results)),
        review=len(marked.review),
        similar=len(analysis.similar),
        changes=changed,
        warnings=warnings + files.warnings(),
        held=[result.student.id for result in marked.results if result.status is Status.NEEDS_REVIEW],
        notes=notes + _what_was_kept(received),
    )


@contextmanager
def _saying_what_is_not_kept(sources: Sequence[str | Path]) -> Iterator[None]:
    """Once the fault is mended, a plain `grade` would go on without them."""
    try:
        yield
    except InputError as error:
        if names := listed([path.name for path in keeping.as_paths(sources)]):
            error.args = (f"{error}\nNothing was kept. Name {names} again when you next run `grader grade`.",)
        raise


def _keep(assignment: Assignment, named: Sequence[keeping.Source]) -> keeping.Received:
    folder = assignment.folder
    if assignment.record.has_unsaved_ids:  # the next roster may have lost what showed who they are
        save_record(folder, assignment.record)
    if (earlier := results_of_format_1(folder)) is None:
        return keeping.keep(folder, named, None)
    received = keeping.keep(folder, named, may_be_behind(earlier, folder))
    return replace(received, arrivals=replace(received.arrivals, graded_as=sheets_by_source(earlier), last_graded=1))


def _decisions(assignment: Assignment, index: NameIndex) -> tuple[Overrides, list[str]]:
    """The overrides, once whatever was typed into review.csv has been checked and added to them."""
    folder, code_page = assignment.folder, assignment.settings.spec.encoding
    typed = typed_decisions(folder, code_page)
    overrides = load_overrides(assignment, index, typed)
    if not typed:
        return overrides, []
    keep_decisions(folder, code_page, typed)
    rows = count(len({row.place for row in typed}), "row")
    return load_overrides(assignment, index), [f"Moved {rows} that you filled in from review.csv to overrides.csv."]


def _what_was_kept(received: keeping.Received) -> list[str]:
    notes = [f"Kept {count(len(received.added), 'file')}: {listed(received.added, 3)}."] if received.added else []
    if received.repeated:
        notes.append(f"Already kept, so it counts as of its first arrival: {listed(received.repeated, 3)}.")
    if received.withdrawn:
        notes.append(f"Left out, as you had withdrawn it: {listed(received.withdrawn)}. Name a file to bring it back.")
    if received.restored:
        notes.append(f"Brought back, though you had deleted it: {listed(received.restored)}.")
    return notes


def _changes(assignment: Assignment, results: list[Result], warnings: list[str], *, only: bool) -> list[Change]:
    folder = assignment.folder
    if not (folder.results / "results.json").exists():
        return []
    try:
        before = under_present_ids(load_results(folder.results), assignment.record)
    except InputError:
        warnings.append("The last results could not be read, so changes are not listed. They are in private/history.")
        return []
    warnings += about_typed_scores(folder, before)
    warnings += [] if only else about_unkept_sources(folder, before, results)
    changed = changes(before, results)
    held = {result.student.id for result in results if result.status is Status.NEEDS_REVIEW}
    if fallen := [change.student for change in changed if change.fell and change.student not in held]:
        warnings.append(f"{count(len(fallen), 'mark')} fell: {listed(fallen, 20)}.")
    return changed
