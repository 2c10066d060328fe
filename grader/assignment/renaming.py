"""Giving a sheet a new id, on the instructor's word."""

from dataclasses import replace
from typing import NamedTuple

from grader.assignment.draws import folder_name
from grader.assignment.identity import with_new_id
from grader.assignment.persons import (
    described_as,
    has_a_wholly_new_name,
    is_plainly_someone_else,
    is_same_person,
    is_someone_else,
)
from grader.assignment.record import Holder, Record
from grader.assignment.roster import Roster, Student, loose_id
from grader.files import limits
from grader.files.errors import InputError, suggest
from grader.intake.labels import fold


class Renaming(NamedTuple):
    """`row` is the student's on the roster. `moves` are folder names, from and to, in the order to make them.

    `set_aside` is the id now given to a second sheet that had been drawn for the same student.
    """

    record: Record
    new: str
    row: Student | None
    moves: list[tuple[str, str]]
    set_aside: str = ""


def renaming(record: Record, roster: Roster, old: str, new: str) -> Renaming:
    """The record with the sheet of `old` under `new`. If that is so already, nothing is left to do in it."""
    old, new = _sheet_called(old, record), _checked(new)
    row = _row_of(old, new, record, roster)
    _refuse_if_taken(old, new, row, record, roster)
    spare = _spare_id(new, record) if new != old and new in record.students else ""
    sheets, moves = dict(record.students), []
    for before, after in ((new, spare), (old, new)) if spare else ((old, new),):
        in_use = {sheet.folder.casefold() for student, sheet in sheets.items() if student != before}
        sheet = sheets[before] if after == spare else with_new_id(sheets[before], before, after)
        moved = sheet._replace(folder=folder_name(after, in_use))
        moves += [(sheet.folder, moved.folder)] if sheet.folder != moved.folder else []
        sheets = dict((after, moved) if student == before else (student, each) for student, each in sheets.items())
    if spare:  # it must not be taken for theirs again
        sheets[spare] = sheets[spare]._replace(holder=Holder(sheets[spare].holder.seed))
        sheets[new] = sheets[new]._replace(holder=sheets[new].holder._replace(other_sheet=spare))
    if row:
        sheets[new] = sheets[new]._replace(holder=described_as(sheets[new].holder, row))
    return Renaming(replace(record, students=sheets), new, row, moves, spare)


def _sheet_called(typed: str, record: Record) -> str:
    if typed in record.students:
        return typed
    by_former_id = [student for student, sheet in record.students.items() if typed in sheet.holder.former_ids]
    alike = [
        student
        for student, sheet in record.students.items()
        if loose_id(typed) in map(loose_id, filter(None, (student, sheet.holder.email, *sheet.holder.aliases)))
    ]
    found = by_former_id or alike
    if len(found) > 1:
        raise InputError(f"`{typed}` could be {' or '.join(found)}. Give one of those ids.")
    if not found:
        raise InputError(f"no student `{typed}` has a sheet.{suggest(typed, record.students) or ' Check the id.'}")
    return found[0]


def _checked(typed: str) -> str:
    new = fold(typed).removeprefix("#")
    if new in ("", "*", "-") or len(new) > limits.ID_LENGTH or not new.isprintable():
        raise InputError(f"`{typed[: limits.ID_LENGTH]}` cannot be an id. Use the one that the student goes by.")
    return new


def _row_of(old: str, new: str, record: Record, roster: Roster) -> Student | None:
    """The roster may have been changed already, and the old id may have gone to someone else."""
    holder, by_id = record.students[old].holder, {student.id: student for student in roster.students}
    if old in by_id and (old == new or not is_someone_else(by_id[old], holder)):
        return by_id[old]
    if new in by_id and is_same_person(by_id[new], holder):
        return by_id[new]
    without_a_sheet = (
        student
        for student in roster.students
        if student.id not in record.students or is_someone_else(student, record.students[student.id].holder)
    )
    same = [student for student in without_a_sheet if is_same_person(student, holder)]
    if len(same) == 1:
        return same[0]
    return by_id[old] if old in by_id and not is_plainly_someone_else(by_id[old], holder) else by_id.get(new)


def _refuse_if_taken(old: str, new: str, row: Student | None, record: Record, roster: Roster) -> None:
    cure = "Rename that student first; to exchange two ids, go by way of a spare one."
    is_as_listed = row and row.id == new
    for other in (student for student in roster.students if student is not row and new != old and not is_as_listed):
        if loose_id(new) in map(loose_id, filter(None, (other.id, other.email, *other.aliases))):
            raise InputError(f"{new} already stands for {other.name}. {cure}", f"{roster.path} row {other.row.number}")
    if new != old and new in record.students:
        if not (row and row.id == new) or is_plainly_someone_else(row, record.students[new].holder):
            raise InputError(f"{new} is the id of another student's sheet. {cure}")
        holder = record.students[old].holder
        if has_a_wholly_new_name(row, holder) and not is_same_person(row, holder):
            raise InputError(
                f"{new} is {row.name}, who has a sheet, and {old} was {holder.name}. Check both ids. If they are one "
                "student, put the old name in this row, run the command again, and then change the name back.",
                f"{roster.path} row {row.row.number}",
            )


def _spare_id(new: str, record: Record) -> str:
    spare = f"{new}-unused"
    while spare in record.students:
        spare += "-again"
    return spare
