"""Issuing: from the roster to each student's folder.

The record is saved before any sheet is written, and the sheets follow from the record, so a run
that is cut short is finished by running it again.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment import draws, identity
from grader.assignment.issued import Assignment
from grader.assignment.paths import Folder
from grader.assignment.record import Frozen, open_record, save_record
from grader.assignment.roster import load_roster, loose_id
from grader.assignment.settings import load_settings
from grader.bank.ambiguity import misleading_units
from grader.bank.lint import unshown_givens, zero_tolerances
from grader.files import atomic
from grader.files.errors import InputError
from grader.gradebook.arrivals import load_arrivals, save_arrivals
from grader.gradebook.manual_marks import with_their_runs
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.override_table import read_override_table
from grader.jobs.progress import Progress, quietly
from grader.jobs.sheet_writing import write_sheets
from grader.jobs.typed_decisions import typed_decisions


@dataclass(frozen=True)
class Issued:
    """`students` counts all who have a sheet; `added` lists the ids that are new in this run."""

    students: int
    added: list[str]
    warnings: list[str]


def issue(directory: str | Path, *, pdf: bool = False, update: bool = False, progress: Progress = quietly) -> Issued:
    """Give a sheet to everyone on the roster who has none. Raises InputError.

    With `update`, adopt changed problems and terms for everyone, keeping their givens.
    """
    folder = Folder(directory)
    with folder.locked():
        settings, stored = load_settings(folder), open_record(folder)
        record, roster = identity.follow_roster(stored, load_roster(folder, settings, stored.ids_ever_used))
        identity.refuse_second_sheets(record, roster)
        warnings = [*roster.warnings, *identity.roster_warnings(record, roster)]
        if update and record.students:
            _note_what_marks_were_out_of(Assignment(folder, settings, record, roster))
        if adopting := update or not record.students:
            record = draws.adopt(settings, record)
            warnings += [line for frozen in record.problems.values() for line in _about_the_problem(frozen)]
        else:
            warnings += draws.out_of_date(settings, record)
        added, newcomers = (
            [each.id for each in roster.students if each.id not in record.students],
            draws.Newcomers(record),
        )
        for student in progress(added, "Drawing variants"):
            newcomers.add(student)
        record = identity.with_possible_predecessors(identity.with_todays_details(record, roster), roster, set(added))
        assignment = Assignment(folder, settings, record, roster)
        _refuse_inherited_overrides(assignment, added)
        overrides = load_overrides(assignment, NameIndex(roster.students))
        unfinished = folder.update_unfinished
        if update:
            atomic.write(unfinished, "", durable=True)
        if adopting or record.students != stored.students or not stored.names_its_holders:
            save_record(folder, record)
        warnings += write_sheets(assignment, overrides, record.students if unfinished.exists() else (), pdf, progress)
        unfinished.unlink(missing_ok=True)
    return Issued(len(assignment.students), added, warnings)


def _note_what_marks_were_out_of(before: Assignment) -> None:
    """Scores that are typed but not yet graded were given for the points as they stood."""
    folder = before.folder
    if not (folder.results / "results.json").exists():
        return
    with suppress(InputError):  # `grade` reports a faulty row, and a score may be for the new points already
        typed = typed_decisions(folder, before.settings.spec.encoding)
        overrides = load_overrides(before, NameIndex(before.roster.students), typed)
        arrivals, noted = load_arrivals(folder.arrivals), load_arrivals(folder.arrivals)
        with_their_runs(overrides, before, noted, {})
        save_arrivals(folder.arrivals, replace(arrivals, out_of=noted.out_of))


def _about_the_problem(frozen: Frozen) -> list[str]:
    tolerances = {name: part.tolerance for name, part in frozen.parts.items()}
    return (
        unshown_givens(frozen.problem) + misleading_units(frozen.problem) + zero_tolerances(frozen.problem, tolerances)
    )


def _refuse_inherited_overrides(assignment: Assignment, added: Sequence[str]) -> None:
    """A newcomer who is given another's old id must not get that student's marks with it."""
    sheets, new = assignment.record.students, set(map(loose_id, added))
    earlier = {loose_id(old): now for now, sheet in sheets.items() for old in sheet.holder.former_ids}
    if not new & earlier.keys():
        return
    for row in read_override_table(assignment.folder.overrides, assignment.settings.spec.encoding).rows():
        if (who := loose_id(row.cells["student"])) in new & earlier.keys():
            raise InputError(
                f"is for {row.cells['student']}, which was the id of {earlier[who]} and is now a newcomer's. "
                f"Write {earlier[who]} there, or remove the row until the newcomer has a sheet.",
                row.place,
            )
