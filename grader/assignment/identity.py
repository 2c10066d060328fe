"""A sheet belongs to a person. This finds each one's row in today's roster, whatever has become of their id."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.persons import (
    contacts,
    described_as,
    has_a_wholly_new_name,
    has_contacts_to_compare,
    is_plainly_someone_else,
    is_same_person,
    is_someone_else,
    name_key,
    name_of,
)
from grader.assignment.record import Holder, Issued, Record
from grader.assignment.roster import Roster, Student, loose_id
from grader.files.errors import InputError, listed

_MOST_LISTED = 10


class Followed(NamedTuple):
    """The record under the roster's ids, and the roster with each student's earlier ids among their aliases."""

    record: Record
    roster: Roster


def follow_roster(record: Record, roster: Roster) -> Followed:
    """Raises InputError if it is not plain whose a sheet is."""
    _refuse_exchanged_ids(record, roster)
    new_ids = _changed_ids(record, roster)
    _refuse_an_inherited_address(new_ids, record, roster)
    sheets = dict(
        (new_ids[old], with_new_id(sheet, old, new_ids[old])) if old in new_ids else (old, sheet)
        for old, sheet in record.students.items()
    )
    students, warnings = _with_former_names(roster, sheets), [*roster.warnings, *_warnings(new_ids, sheets, roster)]
    return Followed(
        replace(record, students=sheets, has_unsaved_ids=bool(new_ids)),
        roster._replace(students=students, warnings=warnings),
    )


def with_new_id(sheet: Issued, old: str, new: str) -> Issued:
    former = tuple(each for each in dict.fromkeys((*sheet.holder.former_ids, old)) if each != new)
    return sheet._replace(holder=sheet.holder._replace(former_ids=former))


def with_todays_details(record: Record, roster: Roster) -> Record:
    sheets = dict(record.students)
    for student in roster.students:
        sheets[student.id] = sheets[student.id]._replace(holder=described_as(sheets[student.id].holder, student))
    return replace(record, students=sheets, names_its_holders=True)


def with_possible_predecessors(record: Record, roster: Roster, added: Collection[str]) -> Record:
    """A newcomer may be someone who has just left, and work from that sheet."""
    sheets, departed = dict(record.students), _unclaimed(record, roster)
    for student in (each for each in roster.students if departed and each.id in added):
        alike = tuple(old for old, sheet in departed.items() if not has_a_wholly_new_name(student, sheet.holder))
        sheet = sheets[student.id]
        sheets[student.id] = sheet._replace(holder=sheet.holder._replace(may_have_been=alike[:_MOST_LISTED]))
    return replace(record, students=sheets)


def refuse_second_sheets(record: Record, roster: Roster) -> None:
    """Before drawing: a newcomer with the name of someone who has just left is most likely that person."""
    departed = {
        name_key(sheet.holder.name): old for old, sheet in _unclaimed(record, roster).items() if sheet.holder.name
    }
    faults = [
        f"{roster.path} row {student.row.number}: {student.id} is new, but has the name of {old}, who has a sheet and "
        f"is no longer listed. If they are one person, run `grader rename {roster.path.parent} {old} {student.id}`. "
        "If not, list both for one run of `grader issue`."
        for student in roster.students
        if student.id not in record.students and (old := departed.get(name_key(name_of(student))))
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
    in_doubt = pair(lambda old, holder: contacts(holder), contacts, lambda *_: True)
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
    rows_by_sign = {sign: row for row in adrift for sign in _signs(name_of(row), row)}
    stranger_ids = {student.id for student in strangers}
    for old, sheet in unheld.items():
        holder = sheet.holder
        signs = _signs(holder.name, holder)
        row = next((rows_by_sign[sign] for sign in sorted(signs) if sign in rows_by_sign), None)
        if row and stranger_ids & {old, row.id}:
            folder = roster.path.parent
            by_way_of = (
                f", after renaming {row.id} to `spare`; then rename `spare` too" if row.id in record.students else ""
            )
            raise InputError(
                f"{row.name} was issued to as {old}, but now has the id {row.id}, and one of those ids is another "
                f"student's. If the rows have slipped, mend the roster. If the id has changed, run `grader rename "
                f"{folder} {old} {row.id}`{by_way_of}. If only the names were wrong, run `grader rename {folder} {old} "
                f"{old}`.",
                f"{roster.path} row {row.row.number}",
            )
    _refuse_a_new_holder(strangers, record, roster)


def _refuse_an_inherited_address(new_ids: Mapping[str, str], record: Record, roster: Roster) -> None:
    rows = {student.id: student for student in roster.students}
    names = {name_key(sheet.holder.name) for sheet in record.students.values()} - {""} if new_ids else set()
    for old, new in new_ids.items():
        holder, name = record.students[old].holder, name_key(name_of(rows[new]))
        if name in names and name != name_key(holder.name) and holder.name:
            raise InputError(
                f"{new} has one student's name, {rows[new].name}, and the email address or id of {holder.name}. "
                "Have the rows slipped? If not, say whose sheet is whose with `grader rename`.",
                f"{roster.path} row {rows[new].row.number}",
            )
        if has_a_wholly_new_name(rows[new], holder) and 2 * len(new_ids) <= len(rows):
            raise InputError(
                f"{new}, {rows[new].name}, has the email address or login of {old}, {holder.name}. If they are one "
                f"student, run `grader rename {roster.path.parent} {old} {new}`. If not, list both for one run of "
                "`grader issue`.",
                f"{roster.path} row {rows[new].row.number}",
            )


def _signs(name: str, person: Student | Holder) -> set[str]:
    return {*contacts(person), name_key(name)} - {""}


def _refuse_a_new_holder(strangers: list[Student], record: Record, roster: Roster) -> None:
    """The one who had the id has gone. Their work, marks and link must not pass to whoever has it now.

    Where most names are new and nothing else can be compared, the roster is only written in another way.
    """
    folder, is_rewritten = roster.path.parent, 2 * len(strangers) > len(roster.students)
    faults = [
        f"{roster.path} row {row.row.number}: {row.id} was issued to {holder.name}, and is now {row.name}. If that is "
        f"another student, run `grader rename {folder} {row.id} {row.id}-left`, and then `grader issue`. If it is the "
        f"same, run `grader rename {folder} {row.id} {row.id}`."
        for row in strangers
        if is_plainly_someone_else(row, holder := record.students[row.id].holder)
        and (has_contacts_to_compare(row, holder) or not is_rewritten)
    ]
    if faults:
        raise InputError("\n".join(faults[:_MOST_LISTED]))


def _with_former_names(roster: Roster, sheets: Mapping[str, Issued]) -> list[Student]:
    """Each still answers to the ids, addresses and names that they have had, unless another has them now."""
    students = roster.students
    holders = {each.id: described_as(sheets[each.id].holder, each) for each in students if each.id in sheets}
    if not any(each.former_ids or each.former_emails or each.former_names for each in holders.values()):
        return students
    in_use = {text for each in students for text in (each.id, each.email.casefold(), name_key(each.name))}

    def remembered(student: Student, holder: Holder) -> Student:
        ids = (each for each in holder.former_ids if each not in in_use)
        emails = (each for each in holder.former_emails if each.casefold() not in in_use)
        names = tuple(each for each in holder.former_names if name_key(each) not in in_use)
        return replace(student, aliases=(*student.aliases, *ids, *emails), former_names=names)

    return [remembered(each, holders[each.id]) if each.id in holders else each for each in students]


def _warnings(new_ids: Mapping[str, str], sheets: Mapping[str, Issued], roster: Roster) -> Iterator[str]:
    pairs = [(each, sheets[each.id].holder) for each in roster.students if each.id in sheets]
    if new_ids:
        changed = listed([f"{old} is now {new}" for old, new in new_ids.items()])
        yield f"Ids have changed in {roster.path.name}: {changed}. Each student keeps their sheet."
    renamed = [
        f"{each.id} ({holder.name}, now {each.name})"
        for each, holder in pairs
        if holder.name and name_of(each) and name_key(holder.name) != name_key(each.name)
    ]
    if renamed:
        yield f"Names have changed in {roster.path.name}: {listed(renamed)}. Each keeps their sheet and their work."
    bearers = {name_key(holder.name) for _, holder in pairs if holder.name}
    swapped = [
        each.id for each, holder in pairs if name_key(holder.name) != (name := name_key(each.name)) and name in bearers
    ]
    if len(swapped) > 1:
        yield f"Names have passed between {listed(swapped)}. Have the rows slipped?"
    addressees = {holder.email.casefold(): each.id for each, holder in pairs if holder.email}
    moved = [
        f"{each.email} (was {other}'s, now {each.id}'s)"
        for each, holder in pairs
        if each.email.casefold() != holder.email.casefold() and (other := addressees.get(each.email.casefold()))
    ]
    if moved:
        yield f"Email addresses have passed between students: {listed(moved)}. Have the rows slipped?"
