"""Files that a student attaches on our own web page. As in an LMS's download, their folder's name says who and when."""

import hmac
import re
from datetime import UTC, datetime
from functools import cached_property

from grader.assignment.issued import Assignment
from grader.bank.draw import keyed
from grader.intake.submission import WEB, Sender
from grader.lms.prefix import Prefix

_TIME = "%Y%m%dT%H%M%S%f"
_FOLDER = re.compile(r"attached-.*-(?P<time>\d{8}T\d{12})-(?P<tag>[0-9a-f]{10})(?P<code>[0-9a-f]{12})")


class AttachmentFolders:
    """A name is signed, so that nobody can backdate a file by sending it in a folder of that name."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment

    def name(self, student: str, time: datetime) -> str:
        sheet, stamp = self._assignment.record.students[student], f"{time.astimezone(UTC):{_TIME}}"
        return f"attached-{sheet.folder}-{stamp}-{self._tag(student)}{self._code(student, stamp)}"

    def prefix(self, name: str) -> Prefix | None:
        found = _FOLDER.fullmatch(name)
        student = self._by_tag.get(found["tag"]) if found else None
        if not (found and student and hmac.compare_digest(found["code"], self._code(student, found["time"]))):
            return None
        time = datetime.strptime(found["time"], _TIME).replace(tzinfo=UTC)
        return Prefix(Sender(WEB, student, "", time), len(name))

    @cached_property
    def _by_tag(self) -> dict[str, str]:
        return {self._tag(student): student for student in self._assignment.record.students}

    def _tag(self, student: str) -> str:
        """Which stays the same if the student's id changes."""
        return keyed(self._assignment.record.key, "attached by", self._assignment.seed(student)).hex()[:10]

    def _code(self, student: str, stamp: str) -> str:
        return keyed(self._assignment.record.key, "attached at", self._assignment.seed(student), stamp).hex()[:12]
