"""What the instructor has decided: manual marks, comments, extensions, excuses, and whose a file is."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

from grader.files.spot import lies_in
from grader.gradebook.review import Review

NOBODY = "-"
SINCE_THE_MARK = "Its manual mark was given"
WORTH_HAS_CHANGED = "The sheet's points have changed since the student was given a total."
LATENESS_HAS_CHANGED = "The late penalty has changed since the student was given a total."
SINCE_THE_TOTAL = "This came after the student was given a total."
FILE_HAS_MOVED = "The student's total was given for a file that is no longer theirs"
ABOUT_A_TOTAL = (SINCE_THE_TOTAL, WORTH_HAS_CHANGED, LATENESS_HAS_CHANGED, FILE_HAS_MOVED)


class Manual(NamedTuple):
    """`given` and `source` are the answer and the file that the instructor was looking at, if the row was pasted.

    `run` is that of `grade` which first saw the score, and `out_of` what the part was worth then. `typed_after` is
    the latest run whose results its author can have seen. One that `is_confirmed` has been asked about, and stands.
    """

    score: float | None
    comment: str
    given: str = ""
    source: str = ""
    is_for_everyone: bool = False
    is_pasted: bool = False
    run: int | None = None
    typed_after: int | None = None
    out_of: float | None = None
    is_confirmed: bool = False


class Reading(NamedTuple):
    """What a person says is written for a part in `source`. `run` is that of `grade` which first saw the row."""

    label: str
    text: str
    source: str
    run: int | None = None


class Word(IntEnum):
    """How plainly a row says whose a file is. One that says it `IN_PASSING` only settles an open question."""

    IN_PASSING = 0
    AMONG_FILES = 1
    WITH_A_SCORE = 2
    PLAIN = 3


class Owner(NamedTuple):
    """With no `student`, the file is not to be marked."""

    student: str | None
    word: Word


class Mention(NamedTuple):
    """A row that names a file. `question` is the one that it was pasted from, if nothing was filled in.

    `actions` are the columns that are.
    """

    place: str
    source: str
    is_pasted: bool
    actions: tuple[str, ...]
    question: Review | None = None


@dataclass
class Personal:
    """Everything set for one student. `parts` is by label, and `times` by file.

    `submitted` is a time that names no file. `excused` is None unless someone has said.
    `penalties_of_the_total` are those of the work that it was given for: at that time, and now.
    """

    parts: dict[str, Manual] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)
    total: float | None = None
    total_source: str = ""
    total_out_of: float | None = None
    penalties_of_the_total: tuple[float, float] = (0.0, 0.0)
    total_run: int | None = None
    total_typed_after: int | None = None
    comments: list[str] = field(default_factory=list)
    extension: datetime | None = None
    submitted: datetime | None = None
    submitted_run: int | None = None
    times: dict[str, datetime] = field(default_factory=dict)
    excused: bool | None = None

    def time_of(self, source: str) -> datetime | None:
        """The time that was given for one of these files, or for the email, folder or zip round it."""
        times = (time for named, time in self.times.items() if any(lies_in(file, named) for file in files_in(source)))
        return max(times, default=None)

    @property
    def is_final(self) -> bool:
        """Whether nothing that was handed in can change the outcome."""
        return bool(self.excused) or self.total is not None

    @property
    def has_own_marks(self) -> bool:
        """Marks for everyone do not show that anybody has looked at this student's work, or that there is any."""
        scored = (each for each in self.parts.values() if each.score is not None)
        return any(each.is_pasted or not each.is_for_everyone for each in scored)

    @property
    def is_decided(self) -> bool:
        """Whether a person has given marks, or excused the student."""
        return self.is_final or self.has_own_marks


@dataclass
class Overrides:
    """`personal` is by student id. `owners` and `marked_by_hand` are by file, as `files_in` names it.

    `settled` has the `question_key` of each row that was dealt with. `meant` is as `RowOwners` has it.
    """

    personal: defaultdict[str, Personal] = field(default_factory=lambda: defaultdict(Personal))
    owners: dict[str, Owner] = field(default_factory=dict)
    settled: set[tuple[str, str, str]] = field(default_factory=set)
    marked_by_hand: set[str] = field(default_factory=set)
    mentions: list[Mention] = field(default_factory=list)
    meant: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def of(self, student: str) -> Personal:
        return self.personal.get(student) or _NOTHING

    def owner_of(self, source: str) -> Owner | None:
        return self.owners.get(short_name(source))

    def carry_over(self, old: str, new: str) -> None:
        """What was decided of one file, to its copy. Both are short names."""
        if old in self.owners:
            self.owners.setdefault(new, self.owners[old])
        for personal in (each for each in self.personal.values() if old in each.times):
            personal.times.setdefault(new, personal.times[old])
        for personal in (each for each in self.personal.values() if each.readings):
            copies = [each._replace(source=new) for each in personal.readings if old in files_in(each.source)]
            personal.readings[:0] = [each for each in copies if each not in personal.readings]
        self.marked_by_hand |= {new} if old in self.marked_by_hand else set()
        self.settled |= {
            (source.replace(old, new), label, cause.replace(old, new))
            for source, label, cause in self.settled
            if old in files_in(source)
        }

    def settles(self, item: Review) -> bool:
        if not (self.settled or self.marked_by_hand):
            return False
        is_about_its_content = not item.label and "`submitted`" not in item.cause
        is_about_the_file = is_about_its_content and short_name(item.source) in self.marked_by_hand
        return is_about_the_file or question_key(item) in self.settled


_NOTHING = Personal()


def is_about_a_mark(cause: str) -> bool:
    """Whether it asks if a person's score or total still holds."""
    return cause.startswith((SINCE_THE_MARK, *ABOUT_A_TOTAL))


def short_name(text: str) -> str:
    """A row holds for a file whether it was graded where it lay or from its copy in submissions/."""
    return text.replace("submissions/", "")


def files_in(source: str) -> set[str]:
    """A source may list several files, or be one whose name has the same mark in it."""
    return {short_name(each) for each in (source, *source.split("; "))}


def question_key(item: Review) -> tuple[str, str, str]:
    return short_name(item.source), item.label, short_name(item.cause)
