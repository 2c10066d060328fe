"""The folder as the page sees it. Each thing is read again when its files change, whoever has changed them."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.paths import Folder
from grader.assignment.roster import roster_files
from grader.assignment.settings import Settings, load_settings
from grader.files.stamps import stamp
from grader.gradebook.arrivals import load_arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.open_questions import Question, Replies, in_order
from grader.gradebook.override_table import OverrideRow, read_override_table
from grader.gradebook.overrides import is_about_a_mark
from grader.gradebook.results import Stored, load_results, under_present_ids
from grader.gradebook.review import Review
from grader.jobs.deciding import scores_for
from grader.jobs.freshness import INPUTS, fingerprint, load_inputs
from grader.jobs.typed_decisions import REVIEW, REVIEW_AS_WRITTEN

T = TypeVar("T")


class Workspace:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.asked: dict[str, Question] = {}
        """Every question so far, as a tab may answer one that a later run has dropped."""
        self._turn = threading.RLock()
        self._read: dict[str, tuple[list[object], Any]] = {}

    def _cached(self, name: str, paths: list[Path], read: Callable[[], T]) -> T:
        with self._turn:
            stamps = list(map(stamp, paths))
            if name not in self._read or self._read[name][0] != stamps:
                self._read[name] = stamps, read()
            value: T = self._read[name][1]
            return value

    @property
    def is_issued(self) -> bool:
        return self.folder.record.exists()

    @property
    def settings(self) -> Settings:
        return self._cached("settings", [self.folder.assignment], lambda: load_settings(self.folder))

    @property
    def _class_files(self) -> list[Path]:
        folder, roster = self.folder, self.settings.spec.roster
        return [folder.assignment, folder.record, *([folder.root / roster] if roster else roster_files(folder))]

    @property
    def assignment(self) -> Assignment:
        return self._cached("assignment", self._class_files, lambda: open_assignment(self.folder))

    @property
    def index(self) -> NameIndex:
        return self._cached("index", self._class_files, lambda: NameIndex(self.assignment.roster.students))

    @property
    def results(self) -> dict[str, Stored]:
        path = self.folder.results / "results.json"

        def read() -> dict[str, Stored]:
            return under_present_ids(load_results(path.parent), self.assignment.record) if path.exists() else {}

        return self._cached("results", [path, *self._class_files], read)

    def decisions(self) -> list[OverrideRow]:
        path, code_page = self.folder.overrides, self.settings.spec.encoding
        return self._cached("decisions", [path], lambda: list(read_override_table(path, code_page).rows()))

    @property
    def comments(self) -> list[str]:
        """Those that have been used, to be offered again."""
        return list(dict.fromkeys(filter(None, (each.cells["comment"] for each in self.decisions()))))

    @property
    def replies(self) -> Replies:
        return self._cached("replies", [self.folder.overrides], lambda: Replies(self.decisions()))

    @property
    def is_behind(self) -> bool:
        """Whether a decision or a setting has changed since the last results."""

        def read() -> bool:
            inputs = load_inputs(self.folder)
            return not inputs or inputs.fingerprint.partition(" ")[0] != fingerprint(self.assignment, None)

        return self._cached("behind", [*self._class_files, self.folder.overrides, self.folder.results / INPUTS], read)

    @property
    def questions(self) -> list[Question]:
        """All that the last run asked."""
        written = self.folder.results / REVIEW_AS_WRITTEN
        path = written if written.exists() else self.folder.results / REVIEW

        def read() -> list[Question]:
            questions = in_order(read_override_table(path, None).rows())
            self.asked.update((each.id, each) for each in questions)
            return questions

        return self._cached("questions", [path], read)

    @property
    def open_questions(self) -> list[Question]:
        """What the last run asked in spite of a decision is still open."""

        def read() -> list[Question]:
            graded = self._cached("graded", [self.folder.arrivals], lambda: load_arrivals(self.folder.arrivals).meant)
            replies = self.replies if self.is_behind else Replies([])
            unanswered = (each for each in self.questions if all(row.id in graded for row in replies.to(each.row)))
            return [each for each in unanswered if not self._has_lost_its_mark(each.row)]

        paths = [*self._class_files, self.folder.overrides, *(self.folder.results / each for each in (INPUTS, REVIEW))]
        return self._cached("open", paths, read)

    def _has_lost_its_mark(self, row: Review) -> bool:
        """Then whether that mark still holds is no longer a question."""
        return self.is_behind and is_about_a_mark(row.cause) and not scores_for(row, self.decisions(), self.index)
