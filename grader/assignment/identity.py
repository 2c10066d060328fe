"""A sheet belongs to a person. This finds each one's row in today's roster, whatever has become of their id."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.record import Holder, Issued, Record
from grader.assignment.roster import Roster, Student, loose_id
from grader.files.errors import InputError, listed
from grader.intake.labels import fold

_MOST_LISTED = 10


class Followed(NamedTuple):
    """The record under the roster's ids, and the roster with each student's earlier ids among their aliases."""

    record: Record
    roster: Roster


def follow_roster(record: Record, roster: Roster) -> Followed:
    """Raises InputError if it is not plain whose a sheet is."""
    _refuse_exchanged_ids(record, roster)
    new_ids = _changed_ids(record, roster)
    sheets = dict(
        (new_ids[old], with_new_id(sheet, old, new_ids[old])) if old in new_ids else (old, sheet)
        for old, sheet in record.students.items()
    )
    in_use = {student.id for student in roster.students}
    students = [_with_former_ids(student, sheets.get(student.id), in_use) for student in roster.students]
    warnings = list(roster.warnings)
    if new_ids:
        changed = listed([f"{old} is now {new}" for old, new in new_ids.items()])
        warnings.append(f"Ids have changed in {roster.path.name}: {changed}. Each student keeps their sheet.")
    return Followed(replace(record, students=sheets), roster._replace(students=students, warnings=warnings))


def with_new_id(sheet: Issued, old: str, new: str) -> Issued:
    former = tuple(each for each in dict.fromkeys((*sheet.holder.former_ids, old)) if each != new)
    return sheet._replace(holder=sheet.holder._replace(former_ids=former))


def described_as(holder: Holder, student: Student) -> Holder:
    """What the roster says of them now. A column that it has lost is not forgotten."""
    return holder._replace(
        name=_name(student) or holder.name,
        email=student.email or holder.email,
        aliases=tuple(each for each in student.aliases if each not in holder.former_ids) or holder.aliases,
    )


def with_todays_details(record: Record, roster: Roster) -> Record:
    sheets = dict(record.students)
    for student in roster.students:
        sheets[student.id] = sheets[student.id]._replace(holder=described_as(sheets[student.id].holder, student))
    return replace(record, students=sheets)


def is_same_person(student: Student, holder: Holder) -> bool:
    """By an email address, a login or the name."""
    return _shares_a_contact(student, holder) or bool(
        _words(holder.name) and _words(holder.name) == _words(_name(student))
    )


def is_someone_else(student: Student, holder: Holder) -> bool:
    """Whether there is something to compare, and none of it agrees."""
    is_comparable = (holder.name and _name(student)) or (holder.email and student.email and student.email != student.id)
    return bool(is_comparable) and not is_same_person(student, holder)


def refuse_second_sheets(record: Record, roster: Roster) -> None:
    """Before drawing: a newcomer with the name of someone who has just left is most likely that person."""
    departed = {
        _words(sheet.holder.name): old for old, sheet in _unclaimed(record, roster).items() if sheet.holder.name
    }
    faults = [
        f"{roster.path} row {student.row.number}: {student.id} is new, but has the name of {old}, who has a sheet and "
        f"is no longer listed. If they are one person, run `grader rename {roster.path.parent} {old} {student.id}`. "
        "If not, list both for one run of `grader issue`."
        for student in roster.students
        if student.id not in record.students and (old := departed.get(_words(_name(student))))
    ]
    if faults:
        raise InputError("\n".join(faults[:_MOST_LISTED]))


def roster_warnings(record: Record, roster: Roster) -> list[str]:
    """What the instructor should know of a roster that is about to be issued to."""
    warnings = []
    is_growing = any(student.id not in record.students for student in roster.students)
    if is_growing and (left := sorted(_unclaimed(record, roster))):
        warnings.append(
            f"No longer on the roster: {listed(left)}. If one of them only has a new id, it has drawn new numbers: "
            "run `grader rename` with both ids to give back the old sheet."
        )
    taken_over = [
        f"{student.id} ({sheet.holder.name or sheet.holder.email}, now {_name(student) or student.email})"
        for student in roster.students
        if (sheet := record.students.get(student.id)) and is_someone_else(student, sheet.holder)
    ]
    if taken_over:
        warnings.append(
            f"These ids have another name than when they were issued, and keep their sheets: {listed(taken_over)}."
        )
    return warnings


def _unclaimed(record: Record, roster: Roster) -> dict[str, Issued]:
    present = {student.id for student in roster.students}
    return {old: sheet for old, sheet in record.students.items() if old not in present}


def _changed_ids(record: Record, roster: Roster) -> dict[str, str]:
    """From the id on a sheet to the id on the roster: by its spelling, then by an email address or login."""
    sheets = _unclaimed(record, roster)
    rows = [student for student in roster.students if student.id not in record.students]
    new_ids: dict[str, str] = {}

    def pair(
        of_sheet: Callable[[str, Holder], Iterable[str]],
        of_row: Callable[[Student], Iterable[str]],
        is_possible: Callable[[Student, Holder], bool],
    ) -> list[tuple[Student, list[str]]]:
        """Pairs off those who share a key with only each other, and returns the rows that are left in doubt."""
        index = defaultdict(set)
        for old in sheets.keys() - new_ids.keys():
            for key in of_sheet(old, sheets[old].holder):
                index[key].add(old)
        taken = set(new_ids.values())
        fits = [
            (row, sorted({old for key in of_row(row) for old in index[key] if is_possible(row, sheets[old].holder)}))
            for row in rows
            if row.id not in taken
        ]
        claims = defaultdict(list)
        for row, olds in fits:
            for old in olds:
                claims[old].append(row)
        new_ids.update({olds[0]: row.id for row, olds in fits if len(olds) == 1 and len(claims[olds[0]]) == 1})
        return [(row, olds) for row, olds in fits if olds and olds[0] not in new_ids]

    def spellings(old: str, holder: Holder) -> Iterable[str]:
        return map(loose_id, (old, *holder.former_ids))

    pair(spellings, lambda row: [loose_id(row.id)], is_same_person)
    in_doubt = pair(lambda old, holder: _contacts(holder.email, *holder.aliases), _contacts_of, lambda *_: True)
    in_doubt += pair(spellings, lambda row: [loose_id(row.id)], lambda row, holder: not is_someone_else(row, holder))
    for row, olds in in_doubt:
        if row.id not in new_ids.values() and (open_ones := [old for old in olds if old not in new_ids]):
            raise InputError(
                f"{row.id} has no sheet, and may be the student who was issued to as {' or '.join(open_ones)}. "
                f"Say who is who with `grader rename {roster.path.parent} OLD NEW`, or put the old ids back.",
                f"{roster.path} row {row.row.number}",
            )
    return new_ids


def _refuse_exchanged_ids(record: Record, roster: Roster) -> None:
    """An id that has passed to another student must not take its sheet along."""
    strangers = [
        student
        for student in roster.students
        if (sheet := record.students.get(student.id)) and is_someone_else(student, sheet.holder)
    ]
    if not strangers:
        return
    adrift = [*strangers, *(student for student in roster.students if student.id not in record.students)]
    unheld = {**_unclaimed(record, roster), **{student.id: record.students[student.id] for student in strangers}}
    rows_by_sign = {sign: row for row in adrift for sign in _signs(_name(row), _contacts_of(row))}
    stranger_ids = {student.id for student in strangers}
    for old, sheet in unheld.items():
        holder = sheet.holder
        signs = _signs(holder.name, _contacts(holder.email, *holder.aliases))
        row = next((rows_by_sign[sign] for sign in sorted(signs) if sign in rows_by_sign), None)
        if row and stranger_ids & {old, row.id}:
            folder = roster.path.parent
            raise InputError(
                f"{row.name} was issued to as {old}, but now has the id {row.id}, and one of those ids is another "
                f"student's. If the rows have slipped, mend the roster. If the id has changed, run `grader rename "
                f"{folder} {old} {row.id}`. If only the names were wrong, run `grader rename {folder} {old} {old}`.",
                f"{roster.path} row {row.row.number}",
            )


def _with_former_ids(student: Student, sheet: Issued | None, in_use: Collection[str]) -> Student:
    former = [each for each in sheet.holder.former_ids if each not in in_use] if sheet else []
    return replace(student, aliases=(*student.aliases, *former)) if former else student


def _name(student: Student) -> str:
    return "" if student.name == student.id else student.name


def _words(name: str) -> str:
    """In any order, as exports differ in which name comes first."""
    return " ".join(sorted(re.findall(r"[^\W_]+", fold(name).casefold())))


def _contacts(*texts: str) -> set[str]:
    return {loose_id(text) for text in texts if text}


def _contacts_of(student: Student) -> set[str]:
    return _contacts(student.email, *student.aliases)


def _shares_a_contact(student: Student, holder: Holder) -> bool:
    return not _contacts_of(student).isdisjoint(_contacts(holder.email, *holder.aliases))


def _signs(name: str, contacts: set[str]) -> set[str]:
    return {*contacts, _words(name)} - {""}
