"""Marks that came from files which were never kept, as under format 1 or `--only`. They go with those files."""

from collections.abc import Mapping

from grader.assignment.paths import Folder
from grader.files.errors import InputError, count, listed
from grader.gradebook.outcome import Result
from grader.gradebook.results import Stored
from grader.jobs.freshness import load_inputs, not_kept


def about_unkept_sources(folder: Folder, before: Mapping[str, Stored], results: list[Result]) -> list[str]:
    """Raises InputError if marks of format 1 would be lost. After `--only`, that was asked for."""
    inputs = load_inputs(folder)
    if inputs and not inputs.only:
        return []
    unkept = not_kept(folder, before)
    theirs = [each for each in results if each.student.id in unkept]
    gone = [each.student.id for each in theirs if not each.source]
    poorer = [each.student.id for each in theirs if each.source and _lacks_work(each, before[each.student.id])]
    sources = sorted({unkept[student] for student in gone + poorer})
    cause = f"The last marks of {count(len(gone + poorer), 'student')} came from {listed(sources)}, not kept here."
    # A file of that name may be the one, with marks that differ for some other reason.
    missed = gone + [student for student in poorer if not (folder.submissions / unkept[student]).exists()]
    if not inputs and any(not unkept[student].startswith(f"{folder.submissions.name}/") for student in missed):
        raise InputError(
            f"{cause} Name that as a source once, and it will be. To drop those marks, delete results/results.json.",
            folder.submissions,
        )
    return [f"{cause} To count it for {listed(gone + poorer, 20)}, name it as a source."] if sources else []


def _lacks_work(now: Result, before: Stored) -> bool:
    """Whether an answer that earned points is now another that earns fewer, or is now late."""
    for old in (part for part in before.parts if part.score and part.label in now.by_label):
        mark, is_newly_late = now.by_label[old.label], old.label in now.charges and not before.late_penalty
        if is_newly_late or (mark.given != old.given and mark.score < old.score):
            return True
    return False
