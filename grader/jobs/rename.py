"""Changing a student's id. Their numbers, link, work and overrides follow.

The old id stays one of their names, so every step leaves a folder that grades as before, and a run that is cut short
is finished by running it again.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.identity import follow_roster
from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.assignment.record import load_record, save_record
from grader.assignment.renaming import Renaming, renaming
from grader.assignment.roster import Roster, load_roster, loose_id
from grader.assignment.settings import load_settings
from grader.files import atomic
from grader.files.errors import InputError
from grader.files.spreadsheet import refuse_if_open
from grader.gradebook.arrivals import load_arrivals, save_arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_rows import load_overrides
from grader.gradebook.override_table import read_override_table
from grader.intake.table_edits import edited
from grader.jobs.grade import Graded
from grader.jobs.progress import Progress, quietly
from grader.jobs.publishing import recover, refuse_open_results
from grader.jobs.refresh import fresh_results
from grader.jobs.sheet_writing import write_sheets
from grader.jobs.typed_decisions import move_decisions


@dataclass(frozen=True)
class Renamed:
    new: str
    regraded: Graded | None
    warnings: list[str]


def rename(directory: Path, old: str, new: str, progress: Progress = quietly) -> Renamed:
    folder = Folder(directory)
    with folder.locked():
        recover(folder)
        refuse_open_results(folder)
        settings, record = load_settings(folder), load_record(folder)
        roster, code_page = load_roster(folder, settings, record.ids_ever_used), settings.spec.encoding
        with suppress(InputError):  # this may be the very cure for what it refuses
            record = follow_roster(record, roster).record
        plan = renaming(record, roster, old, new)
        # Either edit may be refused, so both are made ready before the id is changed.
        tables = _roster_edit(plan, roster, code_page)
        with folder.overrides_locked():
            move_decisions(folder, code_page)
            tables |= _overrides_edit(plan, folder.overrides, code_page)
            _move_folders(plan, folder)
            save_record(folder, plan.record)
            for path, content in tables.items():
                atomic.write(path, content, durable=True)
        _forget_rewritten_rows(plan, folder)
        return _bring_up_to_date(folder, plan, progress)


def _roster_edit(plan: Renaming, roster: Roster, code_page: str | None) -> dict[Path, bytes]:
    if not plan.row or plan.row.id == plan.new:
        return {}
    refuse_if_open(roster.path)
    mark = "#" if plan.row.row.cell(roster.id_column).startswith("#") else ""
    return {roster.path: edited(roster.path, code_page, {(plan.row.row.number, roster.id_column): mark + plan.new})}


def _overrides_edit(plan: Renaming, path: Path, code_page: str | None) -> dict[Path, bytes]:
    sheets, table = plan.record.students, read_override_table(path, code_page)
    others = {loose_id(student) for student in sheets if student != plan.new}
    own = set(map(loose_id, sheets[plan.new].holder.former_ids)) - others
    column = table.columns.index("student")
    rows = (row for row in table.table.rows if loose_id(row.cell(column)) in own and row.cell(column) != plan.new)
    if cells := {(row.number, column): plan.new for row in rows}:
        refuse_if_open(path)
        return {path: edited(path, code_page, cells)}
    return {}


def _forget_rewritten_rows(plan: Renaming, folder: Folder) -> None:
    """Another student's row may now come to read as one of theirs did."""
    arrivals, seed = load_arrivals(folder.arrivals), plan.record.students[plan.new].holder.seed
    if seed in arrivals.meant.values():
        meant = {row: own for row, own in arrivals.meant.items() if own != seed}
        save_arrivals(folder.arrivals, replace(arrivals, meant=meant))


def _move_folders(plan: Renaming, folder: Folder) -> None:
    for before, after in plan.moves:
        _move(folder.issued / before, folder.issued / after)
        for suffix in (".html", ".pdf"):
            _move(folder.results / "feedback" / f"{before}{suffix}", folder.results / "feedback" / f"{after}{suffix}")


def _move(source: Path, target: Path) -> None:
    """Where the system ignores letter case, the two may be one."""
    if source.exists() and (not target.exists() or target.samefile(source)):
        source.rename(target)


def _bring_up_to_date(folder: Folder, plan: Renaming, progress: Progress) -> Renamed:
    warnings = []
    if plan.set_aside:
        warnings.append(
            f"A second sheet had been drawn for {plan.new}. It is set aside as {plan.set_aside}, with its link. "
            f"Their link is the one in {folder.mail_merge.name}. "
            f"If that is the one which they worked from, run `grader rename {folder.root} {plan.set_aside} {plan.new}`."
        )
    try:
        assignment = open_assignment(folder)
        overrides = load_overrides(assignment, NameIndex(assignment.roster.students))
    except InputError as error:
        cure = f"The id is changed, but the sheets and results are not yet: {error}"
        atomic.write(folder.update_unfinished, "", durable=True)
        return Renamed(plan.new, None, [*warnings, cure])
    is_unfinished = folder.update_unfinished.exists()
    rewrite = assignment.record.students if is_unfinished else {plan.new}
    warnings += write_sheets(assignment, overrides, rewrite, False, progress)
    folder.update_unfinished.unlink(missing_ok=True)
    if not (folder.results / "results.json").exists():
        return Renamed(plan.new, None, warnings)
    fresh = fresh_results(folder, progress)
    return Renamed(plan.new, fresh.regraded, warnings + fresh.warnings)
