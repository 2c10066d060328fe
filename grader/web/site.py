"""The assignment as the server sees it, reloaded when the instructor changes its files."""

import hashlib
import logging
import threading
from dataclasses import dataclass, replace
from pathlib import Path

from grader.course.directory import Directory
from grader.course.folder import Folder
from grader.course.overrides import Overrides, load_overrides
from grader.course.portal import Portal, token
from grader.course.results import load_results
from grader.course.roster import Student
from grader.course.sheets import Course, open_course
from grader.files.errors import InputError


def _lookup_key(link: str) -> bytes:
    """Links are looked up by hash, so that the time a lookup takes says nothing about them."""
    return hashlib.sha256(link.encode("utf-8", "replace")).digest()


@dataclass(frozen=True)
class State:
    """`marked` holds the students whose feedback shows marks."""

    course: Course
    overrides: Overrides
    links: dict[bytes, Student]
    marked: frozenset[str]

    def owner(self, link: str) -> Student | None:
        return self.links.get(_lookup_key(link))


class Site:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._turn = threading.Lock()
        course = open_course(folder)
        self.portal = Portal(folder.database)
        self._stamp = self._stamps(course.roster.path)
        self._revocations = self.portal.revocations()
        self._state = self._load(course)

    def _stamps(self, roster: Path) -> list[tuple[int, int, int] | None]:
        folder = self.folder
        paths = (folder.assignment, folder.record, folder.overrides, roster, folder.results / "results.json")
        stamps: list[tuple[int, int, int] | None] = []
        for path in paths:
            try:
                status = path.stat()
                stamps.append((status.st_mtime_ns, status.st_size, status.st_ino))
            except OSError:
                stamps.append(None)
        return stamps

    def _load(self, course: Course) -> State:
        results = load_results(self.folder.results) if (self.folder.results / "results.json").exists() else {}
        marked = frozenset(result.id for result in results.values() if result.parts or result.manual_total)
        return State(course, load_overrides(course, Directory(course.roster.students)), self._links(course), marked)

    def _links(self, course: Course) -> dict[bytes, Student]:
        return {
            _lookup_key(token(course.record.key, student.id, self._revocations.get(student.id, 0))): student
            for student in course.students
        }

    def current(self) -> State:
        """While a file is half edited, the last good state goes on being served."""
        with self._turn:
            if (revocations := self.portal.revocations()) != self._revocations:
                self._revocations = revocations
                self._state = replace(self._state, links=self._links(self._state.course))
            if (stamp := self._stamps(self._state.course.roster.path)) != self._stamp:
                self._stamp = stamp
                try:
                    self._state = self._load(open_course(self.folder))
                except InputError as error:
                    logging.getLogger("grader").warning("Still serving the earlier version. %s", error)
            return self._state
