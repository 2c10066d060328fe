"""The assignment as the server sees it, reloaded when the instructor changes its files."""

import hashlib
import logging
import threading
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.links import Links, token
from grader.assignment.paths import Folder
from grader.assignment.roster import Student
from grader.files.errors import InputError
from grader.files.stamps import stamp
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.overrides import Overrides
from grader.gradebook.results import load_results, under_present_ids
from grader.gradebook.saved_work import SavedWork


def _lookup_key(link: str) -> bytes:
    """Links are looked up by hash, so that the time a lookup takes says nothing about them."""
    return hashlib.sha256(link.encode("utf-8", "replace")).digest()


@dataclass(frozen=True)
class State:
    """`marked` holds the students whose feedback shows marks."""

    assignment: Assignment
    overrides: Overrides
    links: dict[bytes, Student]
    marked: frozenset[str]

    def owner(self, link: str) -> Student | None:
        return self.links.get(_lookup_key(link))


class LiveAssignment:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._turn = threading.Lock()
        assignment = open_assignment(folder)
        self.links, self.saved = Links(folder.database), SavedWork(folder.database)
        self._stamp = self._stamps(assignment.roster.path)
        self._revocations = self.links.revocations()
        self._state = self._load(assignment)

    def close(self) -> None:
        self.links.close()
        self.saved.close()

    def _stamps(self, roster: Path) -> list[object]:
        folder = self.folder
        paths = (folder.assignment, folder.record, folder.overrides, roster, folder.results / "results.json")
        return list(map(stamp, paths))

    def _load(self, assignment: Assignment) -> State:
        results = load_results(self.folder.results) if (self.folder.results / "results.json").exists() else {}
        index = NameIndex(assignment.roster.students)
        marked = (
            each.id
            for each in under_present_ids(results, assignment.record).values()
            if (each.parts or each.manual_total) and each.status != "needs_review"
        )
        return State(assignment, load_overrides(assignment, index), self._links(assignment), frozenset(marked))

    def _links(self, assignment: Assignment) -> dict[bytes, Student]:
        seeds = ((assignment.seed(student.id), student) for student in assignment.students)
        key = assignment.record.key
        return {_lookup_key(token(key, seed, self._revocations.get(seed, 0))): student for seed, student in seeds}

    def current(self) -> State:
        """While a file is half edited, the last good state goes on being served."""
        with self._turn:
            if (revocations := self.links.revocations()) != self._revocations:
                self._revocations = revocations
                self._state = replace(self._state, links=self._links(self._state.assignment))
            if (stamps := self._stamps(self._state.assignment.roster.path)) != self._stamp:
                self._stamp = stamps
                try:
                    self._state = self._load(open_assignment(self.folder))
                except InputError as error:
                    logging.getLogger("grader").warning("Still serving the earlier version. %s", error)
            return self._state
