"""Whom does a submission name?"""

from collections.abc import Collection, Iterable
from functools import cached_property
from pathlib import PurePosixPath
from typing import NamedTuple

from grader.assignment.roster import Student, loose_id
from grader.files.errors import shorten
from grader.gradebook.file_names import telling_words
from grader.gradebook.mentions import Mentions, common, file_name_words, name_words, spellings
from grader.gradebook.review import Hold
from grader.intake.labels import fold
from grader.intake.submission import Sender, Submission

TO_MARK_IT = "To mark it, paste this row into overrides.csv with the right student."
_MOST_NAMED = 5
_SAFE_ID = 5


def _key(text: str) -> str:
    return fold(text).casefold().removeprefix("#")


class Attribution(NamedTuple):
    """`doubt` is a reason for a person to look. `disputed` holds those it could belong to, if that is open.

    A guess rests on too little to take marks away. A shared file has the work of all who are `disputed`.
    A file that `is_struck_off` is, by the instructor's word, not to be marked. One from a
    student who is no longer on the roster has their id as `leaver`.
    """

    student: Student | None
    doubt: str | None = None
    disputed: tuple[Student, ...] = ()
    is_a_guess: bool = False
    is_shared: bool = False
    hold: Hold = Hold.NEVER
    is_struck_off: bool = False
    leaver: str = ""


def either(students: list[Student]) -> str:
    return " or ".join(student.id for student in students[:_MOST_NAMED])


class NameIndex:
    """The class, by every id and name that its members go by."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.by_id: dict[str, Student] = {}
        self._ids: dict[str, list[Student]] = {}
        self._aliases: dict[str, list[Student]] = {}
        self._unpadded: dict[str, list[Student]] = {}
        self._names: dict[str, list[Student]] = {}
        for student in students:
            self.by_id[student.id] = student
            forms = [words for name in (student.name, *student.former_names) for words in spellings(name)]
            for index, keys in (
                (self._ids, {_key(student.id)}),
                (self._aliases, {_key(alias) for alias in (*student.aliases, student.email) if alias}),
                (
                    self._unpadded,
                    {loose_id(each) for each in (student.id, *student.aliases) if each.isdigit()},
                ),
                # Some systems put the family name first.
                (self._names, {"".join(words[at:] + words[:at]) for words in forms for at in range(len(words))}),
            ):
                for key in keys:
                    index.setdefault(key, []).append(student)

    def find(self, identity: str) -> Student | None:
        """The one student with this id, login or email address."""
        if identity in self.by_id:
            return self.by_id[identity]
        key = _key(identity)
        return _only(self._ids.get(key) or self._aliases.get(key, []))

    def resolve(self, text: str) -> Student | None:
        """The one student whom an instructor means: also by an id without its leading zeros, or by the full name."""
        return self.find(text) or _only(self._padded(text)) or _only(self.named(text))

    def find_any(self, identities: Iterable[str]) -> Student | None:
        """The student that the first known one of these names."""
        return next(filter(None, map(self.find, identities)), None)

    def named(self, name: str) -> list[Student]:
        return self._names.get("".join(name_words(name)), []) if name else []

    def identify(self, submission: Submission) -> Attribution:
        """The LMS's word outranks the file's. Among the file's own signs, none may name someone else."""
        files = [submission, *submission.enclosed]
        claims = [claim for file in files for claim in file.claims]
        claimed = [student for claim in claims if (student := self.find(claim) or _only(self.named(claim)))]
        typed = shorten(claims[0]) if claims else ""
        sender = submission.sender
        if sender and (student := self._sender(sender, claimed)):
            doubt = self._contradiction(student, submission, claimed, typed)
            is_a_classmates = doubt and any(each is not student for each in claimed)
            return Attribution(student, doubt, hold=Hold.IF_MOST_MARKS_ARE_LOST if is_a_classmates else Hold.NEVER)
        mentions = [[student] for student in claimed] + [each for file in files for each in self._mentions(file)]
        namesakes = self.named(sender.name) if sender else []
        mentions = mentions or self._weak_mentions(submission, typed)
        students = common([*mentions, namesakes] if namesakes else mentions)
        if len(students) > 1:
            return self._dispute(students, claimed[0] if claimed and not submission.document else None)
        if not students:
            return self._guess(submission, typed)
        (student,) = students
        if sender and not namesakes and (who := sender.name or sender.id):
            return Attribution(
                student, f"The LMS's sender, {who}, is not on the roster. It was marked by the id in the file."
            )
        if typed and not claimed and not common(self._index.in_lines([f"id {claim}" for claim in claims])):
            return Attribution(student, f"The student id “{typed}” is unknown. It was marked as {student.id}'s.")
        return Attribution(student)

    def heading(self, lines: list[str]) -> Student | None:
        """The one student whom these lines name."""
        return _only(common(self._index.in_lines(lines)))

    def has_family_name(self, source: str, student: Student) -> bool:
        """Whether it is any word of the file's name."""
        return any(student in self._index.by_family_name(word) for word in file_name_words(_stem(source)))

    def rivals_in_file_name(self, source: str, named: Student, title_words: Collection[str]) -> list[Student]:
        """Whom a name like `ben_p3` suggests, if it is no name or nickname of the student whom the page names."""
        words = telling_words(_stem(source), title_words)
        own = [word for words in spellings(f"{named.name} {named.email.partition('@')[0]}") for word in words]
        if len(words) != 1 or any(words[0] in word or words[0][:3] == word[:3] for word in own):
            return []
        rivals = self._index.by_first_name(words[0]) or self._index.by_family_name(words[0])
        return [] if named in rivals else rivals[:_MOST_NAMED]

    def with_first_name(self, word: str) -> list[Student]:
        """Nobody, if it is too common to say anything."""
        students = self._index.by_first_name(word)
        return students if len(students) <= _MOST_NAMED else []

    @cached_property
    def _index(self) -> Mentions:
        return Mentions(self.by_id.values())

    def _contradiction(self, sender: Student, submission: Submission, claimed: list[Student], typed: str) -> str | None:
        named = claimed[:1] or common(self._index.in_lines(submission.byline))
        if sender in named or (not named and (not typed or sender in self._padded(typed))):
            return None
        return (
            f"The LMS says this is from {sender.id}, but the file says {typed or named[0].name}. The LMS was believed."
        )

    def _mentions(self, file: Submission) -> list[list[Student]]:
        """Who is named by the first lines, by a `name:` field, and by the path."""
        if file.from_class_table:
            return []
        # A field that holds exactly one id is settled, though a piece of it may be another's.
        exact_ids = {claim for claim in file.claims if self.find(claim)}
        unsettled = [line for line in file.byline if line.partition(":")[2].strip() not in exact_ids]
        mentions = [*self._index.in_lines(unsettled), self.named(file.name)]
        if not file.sender:
            stem, folders = _stem(file.source), _folders(file.source)
            # Further up, a short number is more likely to count homeworks or weeks.
            exact = self.find_any([stem, *folders[:1], *(name for name in folders if len(name) >= _SAFE_ID)])
            mentions += [[exact]] if exact else self._index.in_file_name(stem)
        return [students for students in mentions if students]

    def _weak_mentions(self, submission: Submission, typed: str) -> list[list[Student]]:
        """For a file that names nobody plainly."""
        if students := self._aliases.get(_key(typed)) or self._padded(typed) or self.named(typed):
            return [students]
        if submission.from_class_table or submission.sender:
            return [named] if (named := self.named(submission.name)) else []
        *own_folders, _ = _folders(submission.source) or [""]
        found = [*map(self._index.in_file_name, own_folders), *map(self._index.run_into, own_folders)]
        return self._index.run_into(_stem(submission.source)) or next(filter(None, found), [])

    def _guess(self, submission: Submission, typed: str) -> Attribution:
        """Many family names are also words, so one counts only where the file's name has no other word."""
        words = [] if submission.from_class_table or submission.sender else telling_words(_stem(submission.source))
        students = self._index.by_family_name("".join(words))
        if len(students) > 1:
            return self._dispute(students, None)
        unknown = f"The student id “{typed}” is unknown: it is not on the roster." if typed else ""
        if not students:
            return Attribution(None, f"{unknown or 'No student id was found.'} {TO_MARK_IT}")
        cause = (
            f"{unknown} Only a word in its file's name says that this is {students[0].id}'s. "
            "Paste this row into overrides.csv with the right student."
        )
        return Attribution(students[0], cause.lstrip(), is_a_guess=True)

    def _padded(self, typed: str) -> list[Student]:
        return self._unpadded.get(loose_id(typed), []) if typed else []

    def _dispute(self, students: list[Student], claimant: Student | None) -> Attribution:
        """An answer file is marked for the id in its `student:` line, to be confirmed."""
        ids = " and ".join(student.id for student in students[:_MOST_NAMED])
        if claimant:
            return Attribution(claimant, f"This names both {ids}. It was marked as {claimant.id}'s.", tuple(students))
        return Attribution(None, f"This could belong to {either(students)}. {TO_MARK_IT}", tuple(students))

    def sent_by(self, sender: Sender) -> Student | None:
        """By the LMS's word alone."""
        return self._sender(sender, [])

    def _sender(self, sender: Sender, claimed: list[Student]) -> Student | None:
        identities = [each for each in (*sender.identities, sender.id) if each]
        by_id = self.find_any(identities)
        namesakes = self.named(sender.name)
        if by_id and (by_id in namesakes or not namesakes):
            return by_id
        return _only(namesakes) or next((student for student in claimed if student in namesakes), None)


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None


def _stem(source: str) -> str:
    name = PurePosixPath(source).name
    return name.rpartition(".")[0] or name


def _folders(source: str) -> list[str]:
    """The folders and zips round a file, the nearest first. The last is the whole class's."""
    return [_stem(name) if name.lower().endswith(".zip") else name for name in reversed(source.split("/")[:-1])]
