"""overrides.csv: manual marks, comments, extensions and excused students."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from enum import IntEnum
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.files.errors import InputError, suggest
from grader.files.text import read_bytes
from grader.gradebook.name_index import NameIndex
from grader.gradebook.review import REVIEW_COLUMNS, Review
from grader.intake.tables import Table, find_table, heading, read_sheets
from grader.intake.times import read_time

OVERRIDE_COLUMNS = (*REVIEW_COLUMNS, "extension", "excused", "submitted")
_OTHER_HEADINGS = {
    "id": "student",
    "studentid": "student",
    "points": "score",
    "mark": "score",
    "due": "extension",
}
# What can be read of a file differs between releases. Once a person has dealt with one, it stays dealt with.
_WHOLE_FILE_MARKED_BY_HAND = ("This file is a", "No answers were found in this file")
_TABLE_ROW = re.compile(r" row \d+(?:$|; )")
_YES, _NO = ("yes", "y", "true", "1", "x", "ex", "excused"), ("", "no", "n", "false", "0")


class Manual(NamedTuple):
    """`given` is the answer that the instructor was looking at, if the row was pasted."""

    score: float | None
    comment: str
    given: str = ""


class Word(IntEnum):
    """How plainly a row says whose a file is. One that says it `IN_PASSING` only settles an open question."""

    IN_PASSING = 0
    AMONG_FILES = 1
    WITH_A_SCORE = 2
    PLAIN = 3


class Owner(NamedTuple):
    student: str
    word: Word


@dataclass
class Personal:
    """Everything set for one student. `parts` is by label."""

    parts: dict[str, Manual] = field(default_factory=dict)
    total: float | None = None
    comments: list[str] = field(default_factory=list)
    extension: datetime | None = None
    submitted: datetime | None = None
    excused: bool = False

    @property
    def is_final(self) -> bool:
        """Whether nothing that was handed in can change the outcome."""
        return self.excused or self.total is not None

    @property
    def is_decided(self) -> bool:
        """Whether a person has given marks, or excused the student."""
        return self.is_final or any(each.score is not None for each in self.parts.values())


@dataclass
class Overrides:
    """`owners` gives files their student. `settled` holds the source and cause of rows that were dealt with."""

    personal: defaultdict[str, Personal] = field(default_factory=lambda: defaultdict(Personal))
    owners: dict[str, Owner] = field(default_factory=dict)
    settled: set[tuple[str, str, str]] = field(default_factory=set)
    marked_by_hand: set[str] = field(default_factory=set)

    def of(self, student: str) -> Personal:
        return self.personal.get(student) or _NOTHING

    def settles(self, item: Review) -> bool:
        is_about_the_file = not item.label and item.source in self.marked_by_hand
        return is_about_the_file or (item.source, item.label, item.cause) in self.settled


_NOTHING = Personal()


def load_overrides(assignment: Assignment, index: NameIndex) -> Overrides:
    """Read the file, if there is one. A row that cannot be followed is an error, as marks hang on it."""
    path, overrides = assignment.folder.overrides, Overrides()
    if not path.exists():
        return overrides
    sheets, _ = read_sheets(read_bytes(path), path, assignment.settings.spec.encoding)
    table = find_table(sheets, lambda cells: any(heading(cell) in ("student", "id", "studentid") for cell in cells))
    table = table or Table(list(OVERRIDE_COLUMNS), sheets[0] if sheets else [])
    columns = [_OTHER_HEADINGS.get(heading(cell), heading(cell)) for cell in table.header]
    faults = []
    for row in table.rows:
        if tuple(row.cells[: len(REVIEW_COLUMNS)]) == REVIEW_COLUMNS:
            continue
        cells = defaultdict(str, {column: text for column, text in zip(columns, row.cells, strict=False) if text})
        try:
            for column in cells.keys() - {*OVERRIDE_COLUMNS, "name", "note", "notes"}:
                cure = suggest(column, OVERRIDE_COLUMNS) or f" The columns are: {', '.join(OVERRIDE_COLUMNS)}."
                raise ValueError(f"has a value in the unknown column `{column}`.{cure}")
            if len(columns) < len(row.cells) < len(REVIEW_COLUMNS) and any(row.cells[len(columns) :]):
                raise ValueError("has more cells than the header. Put quotes round text that has a comma.")
            _take_row(cells, overrides, assignment, index)
        except ValueError as error:
            faults.append(f"{path} row {row.number}: {error}")
    if faults:
        raise InputError("\n".join(faults[:20]))
    return overrides


def _take_row(cells: defaultdict[str, str], overrides: Overrides, assignment: Assignment, index: NameIndex) -> None:
    if cells["cause"] and (cells["score"] or cells["comment"]):
        overrides.settled.add((cells["source"], cells["label"], cells["cause"]))
        if cells["cause"].startswith(_WHOLE_FILE_MARKED_BY_HAND):
            overrides.marked_by_hand.add(cells["source"])
    student = index.find(cells["student"])
    if not student:
        acts = any(cells[column] for column in ("score", "extension", "excused", "submitted"))
        if (acts or (cells["comment"] and not cells["cause"])) and cells["student"] not in assignment.record.students:
            cure = suggest(cells["student"], index.by_id) or " Correct the id."
            raise ValueError(f"the student “{cells['student']}” is not on the roster.{cure}")
        return
    if student.id not in assignment.record.students:
        return
    personal = overrides.personal[student.id]
    if cells["source"]:
        _take_owner(cells, overrides.owners, student.id)
    if cells["excused"].lower() not in _YES + _NO:
        raise ValueError(f"`excused` is “{cells['excused']}”. Write yes, or leave it empty.")
    personal.excused |= cells["excused"].lower() in _YES
    if cells["extension"]:
        personal.extension = _extension(cells["extension"], assignment)
    if cells["submitted"]:
        personal.submitted = _time(cells["submitted"], assignment)
    if cells["score"] or cells["comment"]:
        _take_mark(cells, personal, student.id, assignment)


def _take_owner(cells: defaultdict[str, str], owners: dict[str, Owner], student: str) -> None:
    """Of the rows about one file, the plainest counts, and then the last."""
    source, word = cells["source"], _word(cells)
    words = {**dict.fromkeys(source.split("; "), min(word, Word.AMONG_FILES)), source: word}
    for file, own in words.items():
        if file not in owners or own >= owners[file].word:
            owners[file] = Owner(student, own)


def _word(cells: defaultdict[str, str]) -> Word:
    """A pasted row has a student and a source, whatever it was pasted for. A table's rows shift between downloads."""
    is_about_a_part = cells["label"] and (cells["score"] or cells["comment"])
    if is_about_a_part or (_TABLE_ROW.search(cells["source"]) and (cells["cause"] or cells["score"])):
        return Word.IN_PASSING
    return Word.WITH_A_SCORE if cells["score"] else Word.PLAIN


def _take_mark(cells: defaultdict[str, str], personal: Personal, student: str, assignment: Assignment) -> None:
    sheet = assignment.sheet(student)
    points = {each.labels[part]: terms.points for each in sheet for part, terms in each.terms.items()}
    named = ".".join(cell for cell in (cells["problem"], cells["part"]) if cell)
    if not named and cells["label"] and (cells["score"] or not cells["cause"]):
        named = cells["label"]
    if not named:
        if cells["score"]:
            if personal.total is not None:
                raise ValueError(f"gives {student} a second total. Remove one.")
            personal.total = _score(cells["score"], sum(points.values()))
        personal.comments += [cells["comment"]] if cells["comment"] else []
        return
    label = assignment.labels(student).find(named) or assignment.labels(student).find(cells["part"])
    whole = (each.labels.values() for each in sheet if named.lower() in (each.variant.problem.id, str(each.number)))
    labels = [label] if label else list(next(whole, ()))
    if not labels:
        known = [f"{each.variant.problem.id}.{part}" for each in sheet for part in each.labels]
        raise ValueError(f"{student}'s sheet has no part “{named}”.{suggest(named, known) or ' Correct it.'}")
    most = sum(points[label] for label in labels)
    score = _score(cells["score"], most) if cells["score"] else None
    # In a row about a whole file, `given` is a hint and no answer.
    given = "" if cells["cause"] and not cells["label"] else cells["given"]
    for label in labels:
        share = None if score is None else round(score * points[label] / (most or 1), 9)
        before = personal.parts.get(label, Manual(None, ""))
        if None not in (share, before.score) and share != before.score:
            raise ValueError(f"gives {student} a second score for {label}. Remove one.")
        comment = cells["comment"] if label == labels[0] and cells["comment"] != before.comment else ""
        personal.parts[label] = Manual(
            before.score if share is None else share, f"{before.comment} {comment}".strip(), given
        )


def _score(text: str, most: float) -> float:
    match = re.fullmatch(r"(\d*[.,]?\d+) ?(%?)", text)
    score = float(match[1].replace(",", ".")) * (most / 100 if match[2] else 1) if match else -1
    if not 0 <= score <= most + 1e-6:
        raise ValueError(f"the score is “{text}”. Give points from 0 to {most:g}, or a percentage.")
    return score


def _time(text: str, assignment: Assignment) -> datetime:
    policy = assignment.settings.policy
    readings = read_time(text, policy.zone)
    if len(readings) != 1 and not (readings and policy.dates):
        raise ValueError(f"“{text}” is not one clear time. Write it like 2027-03-04 17:00, or set `dates`.")
    return policy.choose_time(readings)


def _extension(text: str, assignment: Assignment) -> datetime:
    policy = assignment.settings.policy
    if not policy.due:
        raise ValueError("gives an extension, but assignment.yaml has no `due`. Add it.")
    if length := re.fullmatch(r"\+?(\d{1,3}) ?(d|days?|h|hours?)", text, re.IGNORECASE):
        if length[2][0] in "dD":  # the same time of day, even across a change of the clocks
            return (policy.due.astimezone(policy.zone) + timedelta(days=int(length[1]))).astimezone(UTC)
        return policy.due + timedelta(hours=int(length[1]))
    return _time(text, assignment)
