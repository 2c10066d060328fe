"""Results that are fit to leave the tool: they are graded again first if anything that they depend on has changed."""

from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.files.errors import InputError, count, listed
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.override_table import read_override_table
from grader.gradebook.results import Stored, load_results, under_present_ids
from grader.jobs import keeping
from grader.jobs.freshness import Inputs, files_behind, fingerprint, load_inputs, not_kept
from grader.jobs.grade import Graded, grade_locked
from grader.jobs.gradebook_edits import about_typed_scores
from grader.jobs.progress import Progress
from grader.jobs.publishing import recover
from grader.jobs.typed_decisions import REVIEW, typed_decisions
from grader.jobs.web_drafts import mirror_drafts


class Fresh(NamedTuple):
    """`results` is by present id. `regraded` is set if they were stale."""

    assignment: Assignment
    results: dict[str, Stored]
    regraded: Graded | None
    warnings: list[str]

    @property
    def held(self) -> list[str]:
        return [result.id for result in self.results.values() if result.status == "needs_review"]


def fresh_results(folder: Folder, progress: Progress) -> Fresh:
    """The caller holds the lock. Raises InputError if nothing has been graded."""
    recover(folder)
    assignment, inputs = open_assignment(folder), load_inputs(folder)
    regraded, warnings = None, []
    if folder.database.exists() and inputs and not inputs.only:
        mirror_drafts(assignment, load_overrides(assignment, NameIndex(assignment.roster.students)))
    if inputs is None and (unkept := not_kept(folder, load_results(folder.results))):
        warnings.append(_about_unkept_results(assignment, sorted(set(unkept.values()))))
    elif inputs is None or _is_stale(assignment, inputs):
        only = inputs.only if inputs else ()
        regraded = grade_locked(folder, only, progress=progress, only=bool(only))
    if inputs and inputs.only:
        warnings.append(
            f"These results are of `grade --only`, and cover just {listed([Path(each).name for each in inputs.only])}. "
            "Run `grader grade` to mark everything that is kept."
        )
    if rows := list(read_override_table(folder.results / REVIEW, None).rows()):
        students = list(dict.fromkeys(filter(None, (row.cells["student"] for row in rows))))
        about = f", about {listed(students, 10)}" if students else ""
        warnings.append(f"{folder.results / REVIEW} still has {count(len(rows), 'row')} to look at{about}.")
    results = under_present_ids(load_results(folder.results), assignment.record)
    if inputs and inputs.only and (partial := [each.id for each in results.values() if _has_only_manual_marks(each)]):
        warnings.append(f"The marks of {listed(partial, 20)} are only those in overrides.csv, without their own work.")
    if not regraded:
        warnings += about_typed_scores(folder, results)
    return Fresh(assignment, results, regraded, warnings)


def _has_only_manual_marks(result: Stored) -> bool:
    return result.score is not None and not (result.source or result.manual_total)


def _about_unkept_results(assignment: Assignment, sources: list[str]) -> str:
    """They cannot be made again, so they are refused if they plainly lack some work, decision or change of points."""
    folder = assignment.folder
    results = under_present_ids(load_results(folder.results), assignment.record)
    was_graded = files_behind(results)
    waiting = [file.shown for file, _ in keeping.look_at_submissions(folder).files if file.shown not in was_graded]
    waiting += [REVIEW] if typed_decisions(folder, assignment.settings.spec.encoding) else []
    waiting += [folder.assignment.name] if _have_other_points(results, assignment) else []
    cause = f"These results came from {listed(sources)}, not kept in submissions/"
    if waiting:
        cure = "Run `grader grade` with that as a source."
        raise InputError(f"{cause}, and lack what is in {listed(waiting, 3)}. {cure}", folder.results)
    return f"{cause}, so they are used as they stand. If anything has changed, run `grader grade` with that source."


def _have_other_points(results: dict[str, Stored], assignment: Assignment) -> bool:
    marked = (each for each in results.values() if each.parts and each.id in assignment.record.students)
    return any(
        each.max_score != assignment.points(each.id)
        or {part.problem for part in each.parts}
        != {one.problem for one in assignment.record.students[each.id].problems}
        for each in marked
    )


def is_stale(assignment: Assignment) -> bool:
    """Whether `grade` has anything new to mark, other than drafts on the web page."""
    inputs = load_inputs(assignment.folder)
    return inputs is None or _is_stale(assignment, inputs)


def _is_stale(assignment: Assignment, inputs: Inputs) -> bool:
    folder = assignment.folder
    has_decisions = bool(typed_decisions(folder, assignment.settings.spec.encoding))
    if gone := [each for each in inputs.only if not Path(each).exists()]:
        if fingerprint(assignment, None) == inputs.fingerprint.partition(" ")[0] and not has_decisions:
            return False
        raise InputError(
            "was marked with --only and is gone, and the results are out of date. Run `grader grade` again.", gone[0]
        )
    if inputs.only:
        received = keeping.just_these(keeping.named_sources(folder, inputs.only))
    else:
        received = keeping.look_at_submissions(folder)
    is_whole = (folder.results / "results.json").exists()
    return not is_whole or fingerprint(assignment, received) != inputs.fingerprint or has_decisions
