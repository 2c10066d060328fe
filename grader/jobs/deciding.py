"""Adding decisions to overrides.csv and taking them out again, without waiting for a run of `grade`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.files import limits
from grader.files.errors import InputError
from grader.files.spreadsheet import CONTROL
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_rows import follow_rows
from grader.gradebook.override_table import ACTIONS, STANDS, OverrideRow
from grader.gradebook.overrides import NOBODY, files_in
from grader.gradebook.review import Review
from grader.jobs.typed_decisions import keep_decisions

_PLACE = "This decision"
_OF_A_READING = ("problem", "part", "label", "source", "reading")


class Edit(NamedTuple):
    """To undo one, make its `reverse`."""

    added: Sequence[OverrideRow] = ()
    removed: Sequence[OverrideRow] = ()

    @property
    def reverse(self) -> "Edit":
        return Edit(self.removed, self.added)


def new_row(cells: Mapping[str, str]) -> OverrideRow:
    """With its cells as they will read back."""
    plain = {column: CONTROL.sub("\ufffd", text.replace("\r", "").strip()) for column, text in cells.items()}
    if too_long := [column for column in ACTIONS if len(plain.get(column, "")) > limits.COMMENT_LENGTH]:
        raise InputError(f"The {too_long[0]} is over the limit of {limits.COMMENT_LENGTH} characters. Shorten it.")
    return OverrideRow(_PLACE, defaultdict(str, {column: text for column, text in plain.items() if text}))


def apply(edit: Edit, assignment: Assignment, index: NameIndex, present: Callable[[], Sequence[OverrideRow]]) -> Edit:
    """`present` reads the file's rows. A new row takes the place of one that says another thing of the same.

    Returns what was really done. Raises InputError, and changes nothing, if `grade` would refuse the outcome.
    The caller holds the lock on the overrides.
    """
    rows, changed = present(), [*edit.added, *edit.removed]
    students = {_student_of(row, index) for row in changed}
    named = {row.cells["student"] for row in rows}
    concerned = {who for who in named if _id_for(who, index) in students} | students
    files = {row.cells["source"] for row in edit.added if only_names_an_owner(row)}
    own = [row for row in rows if row.cells["student"] in concerned or row.cells["source"] in files]
    ids, unwanted = {row.id for row in own}, {each.id for each in edit.removed}
    # What only comes along with its file displaces nothing.
    meant = list(filter(only_names_an_owner, edit.added)) or edit.added
    replaced = [row for row in own if any(_is_replaced(row, new, index) for new in meant)]
    unwanted |= {each.id for each in replaced} - {each.id for each in edit.added}
    added = [row._replace(place=_PLACE) for row in edit.added if row.id not in ids]
    removed = [row for row in own if row.id in unwanted]
    if added:
        follow_rows(assignment, index, [*(row for row in own if row.id not in unwanted), *added])
    if added or removed:
        keep_decisions(assignment.folder, assignment.settings.spec.encoding, added, {row.number for row in removed})
    return Edit(added, removed)


def rows_of(student: str, rows: Iterable[OverrideRow], index: NameIndex) -> list[OverrideRow]:
    return [row for row in rows if _student_of(row, index) == student]


def moving(owner: OverrideRow, rows: Iterable[OverrideRow]) -> Edit:
    """A file goes to its new student with what has been read in it."""
    student, file = owner.cells["student"], files_in(owner.cells["source"])
    readings = (row for row in rows if row.cells["reading"] and not row.cells["score"] and student != NOBODY)
    theirs = [row for row in readings if files_in(row.cells["source"]) == file and row.cells["student"] != student]
    written = (row.cells for row in theirs if row.cells["label"] and row.cells["reading"].casefold() != STANDS)
    kept = ({"student": student, **{name: cells[name] for name in _OF_A_READING}} for cells in written)
    return Edit([owner, *map(new_row, kept)], theirs)


def scores_for(question: Review, rows: Iterable[OverrideRow], index: NameIndex) -> list[OverrideRow]:
    """The rows that give its student a score for its part, or a total if it has none."""
    asked = new_row({"problem": question.problem, "part": question.part, "label": question.part and question.label})
    scored = (row for row in rows if row.cells["score"] and _is_about_the_same_part(row, asked))
    return rows_of(question.student, scored, index)


def without_its_score(row: OverrideRow) -> list[OverrideRow]:
    """What else it says, if anything."""
    rest = {**row.cells, "score": "", "comment": "", "cause": ""}
    return [new_row(rest)] if any(rest.get(column) for column in ACTIONS) else []


def _student_of(row: OverrideRow, index: NameIndex) -> str:
    return _id_for(row.cells["student"], index)


def _id_for(who: str, index: NameIndex) -> str:
    student = index.by_id.get(who) or index.resolve(who) or next(iter(index.named(who)), None)
    return student.id if student else who


def _is_replaced(old: OverrideRow, new: OverrideRow, index: NameIndex) -> bool:
    """A row that also says something else is left, and the instructor is told of any clash."""
    if only_names_an_owner(old) and only_names_an_owner(new):
        return files_in(old.cells["source"]) == files_in(new.cells["source"])
    before, now = _topics(old), _topics(new)
    if not before or _student_of(old, index) != _student_of(new, index):
        return False
    if not _is_about_the_same_part(old, new):
        return False
    is_the_same_file = files_in(old.cells["source"]) == files_in(new.cells["source"])
    if "reading" in now:  # it is marked, so a score would hide it
        return before <= {"score"} or (before == {"reading"} and is_the_same_file)
    if "submitted" in before:
        files = [files_in(row.cells["source"]) for row in (old, new)]
        return before <= now and ({""} in files or not files[0].isdisjoint(files[1]))
    return before <= now and ("reading" not in before or is_the_same_file)


def only_names_an_owner(row: OverrideRow) -> bool:
    return bool(row.cells["source"]) and not any(row.cells[column] for column in ACTIONS)


def _topics(row: OverrideRow) -> set[str]:
    topics = {column for column in ACTIONS if row.cells[column]} - {"comment"}
    return topics - {"reading"} if row.cells["reading"].casefold() == STANDS else topics


def _is_about_the_same_part(one: OverrideRow, other: OverrideRow) -> bool:
    def names(row: OverrideRow) -> set[str]:
        problem, part, label = (row.cells[column] for column in ("problem", "part", "label"))
        return {f"{problem}.{part}" if problem else part, label} - {""} or {"the total"}

    return not names(one).isdisjoint(names(other))
