"""What all the pages have in common: the folder, the running job, notices, and the frame round each page."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from flask import redirect, request, url_for
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from grader.assignment.paths import Folder
from grader.files.errors import InputError, listed
from grader.gradebook.override_table import OverrideRow
from grader.gradebook.review import Review
from grader.jobs.deciding import Edit, apply, scores_for
from grader.reports.pages import environment
from grader.reports.views import Page
from grader.web.instructor.background import Background, Work
from grader.web.instructor.decision_forms import described
from grader.web.instructor.notices import Notice, Notices
from grader.web.instructor.wording import for_the_page
from grader.web.instructor.workspace import Workspace

_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]')
_LONGEST_NAME, _MOST_NAMED = 200, 12


class Site:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.workspace = folder, Workspace(folder)
        self.notices, self.background = Notices(), Background()

    def render(self, template: str, title: str, error: str = "", **values: Any) -> str:
        """With an `error`, the page's fields show what was posted."""
        said = request.values.get("said", "")
        try:
            subtitle, waiting = self.workspace.settings.spec.title, len(self.workspace.open_questions)
        except InputError:  # nothing is issued yet, or the page is about this very fault
            subtitle, waiting = self.folder.root.resolve().name, 0
        return (
            environment(Path(__file__).parent / "templates")
            .get_template(template)
            .render(
                page=Page(title, subtitle, "", [], []),
                url=url_for,
                plain=for_the_page,
                here=request.endpoint or "",
                is_issued=self.workspace.is_issued,
                has_results=(self.folder.results / "results.json").exists(),
                waiting=waiting,
                said=said,
                notice=self.notices.get(said),
                errors=error.splitlines(),
                posted=request.form,
                **values,
            )
        )

    def go(self, endpoint: str, notice: Notice | None = None, **values: Any) -> Response:
        return self.go_to(url_for(endpoint, **values), notice)

    def go_to(self, address: str, notice: Notice | None) -> Response:
        said = f"{'&' if '?' in address else '?'}said={self.notices.add(notice)}" if notice else ""
        return redirect(address + said, 303)

    def keep(self, edit: Edit, back: str) -> Notice:
        """The caller holds the lock on the overrides. Undoing it leads `back` to that address."""
        assignment = self.workspace.assignment
        done = apply(edit, assignment, self.workspace.index, self.workspace.decisions)
        saved, removed = ([described(row, assignment) for row in rows] for rows in (edit.added, done.removed))
        lines = [f"Saved {listed(saved, _MOST_NAMED)}."] if saved else []
        lines += [f"Removed {listed(removed, _MOST_NAMED)}."] if removed else []
        undo, before = done if any(done) else None, request.form.get("said", "")
        warnings = self._about_totals(edit.added)
        return Notice(lines or ["That was gone already."], warnings, edit=undo, back=back, before=before)

    def _about_totals(self, added: Sequence[OverrideRow]) -> list[str]:
        students = dict.fromkeys(row.cells["student"] for row in added if row.cells["part"])
        rows, index = self.workspace.decisions(), self.workspace.index
        return [
            f"{student} has a total of {totals[-1].cells['score']}, which outranks the parts. Remove it on their page."
            for student in students
            if (totals := scores_for(Review(student, ""), rows, index))
        ]

    def start(self, doing: str, then: str, work: Work) -> Response:
        return self.go("job", number=self.background.start(doing, then, work))


class Dropped:
    """Files from the browser, under their own names in a folder that lasts until `discard`."""

    def __init__(self, uploads: Iterable[FileStorage]) -> None:
        self._root, self.paths = Path(tempfile.mkdtemp(prefix="grader-")), list[Path]()
        for at, upload in enumerate(each for each in uploads if each.filename):
            name = _NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", upload.filename or "")[-1]).strip(". ") or "file"
            path = self._root / str(at) / name.encode("utf-8", "replace")[-_LONGEST_NAME:].decode("utf-8", "ignore")
            path.parent.mkdir()
            upload.save(path)
            self.paths.append(path)

    def discard(self) -> None:
        shutil.rmtree(self._root, ignore_errors=True)
