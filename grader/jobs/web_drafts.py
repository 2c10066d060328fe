"""submissions/web-drafts/ mirrors the drafts that were never submitted, so that a mark still follows from files."""

from collections.abc import Iterator
from contextlib import closing

from grader.assignment.draws import folder_name
from grader.assignment.issued import Assignment
from grader.files import atomic
from grader.gradebook.arrivals import load_arrivals, save_arrivals
from grader.gradebook.drafts import unsubmitted
from grader.gradebook.overrides import Overrides
from grader.gradebook.receipts import draft_file
from grader.gradebook.saved_work import SavedWork


def mirror_drafts(assignment: Assignment, overrides: Overrides) -> None:
    """One that has since been submitted or changed is removed. One that the instructor deleted is not put back."""
    folder = assignment.folder
    if not folder.database.exists():
        return
    by_student, arrivals = dict(_files(assignment, overrides)), load_arrivals(folder.arrivals)
    wanted = {name: content for files in by_student.values() for name, content in files.items()}
    shown, once_kept = f"{folder.submissions.name}/{folder.web_drafts.name}/", set(arrivals.kept)
    for name, content in wanted.items():
        if shown + name not in once_kept and not (folder.web_drafts / name).exists():
            atomic.write(folder.web_drafts / name, content, durable=True)
    # A file stays if the database has nothing of its student's, as that may have been lost.
    present = (path for path in folder.web_drafts.glob("*.json") if path.stem.rpartition("-")[0] in by_student)
    if outdated := [path for path in present if path.name not in wanted]:
        arrivals.kept = sorted(once_kept - {shown + path.name for path in outdated})
        save_arrivals(folder.arrivals, arrivals)
        for path in outdated:
            path.unlink()


def _files(assignment: Assignment, overrides: Overrides) -> Iterator[tuple[str, dict[str, str]]]:
    """For each student with any save: how their files' names start, and the content of each by its name."""
    key, policy = assignment.record.key, assignment.settings.policy
    with closing(SavedWork(assignment.folder.database)) as saved:
        for student in assignment.students:
            seed, extension = assignment.seed(student.id), overrides.of(student.id).extension
            if not (saves := saved.saves(seed)):
                continue
            start, files = f"draft-{folder_name(seed, ())}", {}  # which no change of id alters
            for time, answers in unsubmitted(saves, saved.receipts(seed), policy, extension):
                when = f"{time:%Y%m%dT%H%M%S%f}" if time else "undated"
                files[f"{start}-{when}.json"] = draft_file(key, student.id, seed, time, answers)
            yield start, files
