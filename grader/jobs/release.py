"""Showing the feedback on the web page, and hiding it again."""

from contextlib import closing
from pathlib import Path

from grader.assignment.issued import open_assignment
from grader.assignment.links import Links
from grader.assignment.paths import Folder
from grader.jobs.progress import Progress, quietly
from grader.jobs.refresh import Fresh, fresh_results


def release(directory: Path, progress: Progress = quietly) -> Fresh:
    folder = Folder(directory)
    with folder.locked():
        fresh = fresh_results(folder, progress)
        with closing(Links(folder.database)) as links:
            links.set("released", "yes")
    return fresh


def hide_feedback(directory: Path) -> None:
    with closing(Links(open_assignment(Folder(directory)).folder.database)) as links:
        links.set("released", "")
