"""Whose submission is this?"""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import PurePosixPath

from grader.course.roster import Student
from grader.files.errors import shorten
from grader.intake.labels import fold
from grader.intake.submission import Sender, Submission


def _key(text: str) -> str:
    return fold(text).casefold().removeprefix("#")


def _name_words(name: str) -> list[str]:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", plain.casefold())


class Directory:
    """The class, by every id and name that its members go by."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.by_id: dict[str, Student] = {}
        self._ids: dict[str, list[Student]] = {}
        self._aliases: dict[str, list[Student]] = {}
        self._unpadded: dict[str, list[Student]] = {}
        self._names: dict[str, list[Student]] = {}
        for student in students:
            self.by_id[student.id] = student
            words = _name_words(student.name)
            for index, keys in (
                (self._ids, {_key(student.id)}),
                (self._aliases, {_key(alias) for alias in (*student.aliases, student.email) if alias}),
                (
                    self._unpadded,
                    {each.lstrip("0") for each in (student.id, *student.aliases) if each.isdigit()},
                ),
                # Some systems put the family name first.
                (self._names, {"".join(words[at:] + words[:at]) for at in range(len(words))}),
            ):
                for key in keys:
                    index.setdefault(key, []).append(student)

    def add_alias(self, alias: str, student: Student) -> None:
        self._aliases[_key(alias)] = [student]

    def find(self, identity: str) -> Student | None:
        """The one student with this id, login or email address."""
        if identity in self.by_id:
            return self.by_id[identity]
        key = _key(identity)
        return _only(self._ids.get(key) or self._aliases.get(key, []))

    def find_any(self, identities: Iterable[str]) -> Student | None:
        """The student that the first known one of these names."""
        return next(filter(None, map(self.find, identities)), None)

    def named(self, name: str) -> list[Student]:
        return self._names.get("".join(_name_words(name)), []) if name else []

    def identify(self, submission: Submission) -> tuple[Student | None, str | None]:
        """The student, and a reason for a person to look."""
        claimed = [student for claim in submission.claims if (student := self.find(claim) or _only(self.named(claim)))]
        typed = shorten(submission.claims[0]) if submission.claims else ""
        sender = submission.sender
        if sender and (student := self._sender(sender, claimed)):
            padded = student in self._unpadded.get(_key(typed).lstrip("0"), [])
            if typed and (claimed[:1] != [student] if claimed else not padded):
                return (
                    student,
                    f"The LMS says this is from {student.id}, but the file says {typed}. The LMS was believed.",
                )
            return student, None
        if claimed:
            student, other = claimed[0], next((each for each in claimed if each is not claimed[0]), None)
            other = other or (None if sender or submission.from_class_table else self._by_path(submission.source))
            if other and other is not student:
                return (
                    student,
                    f"This names both {student.id} and {other.id}. It was marked as {student.id}'s.",
                )
            if sender and (sender.name or sender.id):
                who = sender.name or sender.id
                return (
                    student,
                    f"The LMS's sender, {who}, is not on the roster. It was marked by the id in the file.",
                )
            return student, None
        return self._guess(submission, typed)

    def _guess(self, submission: Submission, typed: str) -> tuple[Student | None, str | None]:
        by_path = None if submission.from_class_table or submission.sender else self._by_path(submission.source)
        student = by_path or _only(self.named(submission.name))
        if typed:
            student = _only(self._unpadded.get(_key(typed).lstrip("0"), [])) or student
            if student:
                return student, f"The student id “{typed}” is unknown. It was marked as {student.id}'s."
        if student:
            return student, None
        cause = (
            f"The student id “{typed}” is unknown: it is not on the roster." if typed else "No student id was found."
        )
        return None, f"{cause} To mark it, paste this row into overrides.csv with the right student."

    def _by_path(self, source: str) -> Student | None:
        path = PurePosixPath(source)
        stem = path.name.rpartition(".")[0] or path.name
        return self.find(stem) or self.find(path.parent.name)

    def _sender(self, sender: Sender, claimed: list[Student]) -> Student | None:
        identities = [sender.id]
        if sender.kind == "blackboard":
            # <assignment>_<username>, and either may hold underscores.
            identities = [sender.id[at + 1 :] for at, letter in enumerate(sender.id) if letter == "_"]
        by_id = self.find_any(filter(None, identities))
        namesakes = self.named(sender.name)
        if by_id and (by_id in namesakes or not namesakes):
            return by_id
        return _only(namesakes) or next((student for student in claimed if student in namesakes), None)


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None
