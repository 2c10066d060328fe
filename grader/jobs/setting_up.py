"""Changing an assignment's settings and roster on the instructor's behalf. What is replaced goes into the history."""

from collections.abc import Mapping
from pathlib import Path

from grader.assignment import draws
from grader.assignment.paths import Folder
from grader.assignment.record import open_record
from grader.assignment.roster import SUFFIXES, read_roster, roster_files
from grader.assignment.settings import load_settings, settings_in
from grader.assignment.settings_edits import edited_settings
from grader.files import atomic, limits, yamltext
from grader.files.errors import InputError, count, listed
from grader.files.spreadsheet import refuse_if_open
from grader.files.text import decode, read_bytes


def change_settings(folder: Folder, values: Mapping[str, str], points: Mapping[str, str] | None) -> None:
    """Raises InputError, and changes nothing, if the outcome could not be issued."""
    with folder.locked():
        path = folder.assignment
        before = decode(read_bytes(path, limits.TEXT_BYTES), path).text
        text = edited_settings(before, values, points)
        draws.freeze(settings_in(yamltext.loads(text, path.name), folder), open_record(folder))
        if text != before:
            _remember(folder, path)
            atomic.write(path, text, durable=True)


def replace_roster(folder: Folder, new: Path) -> list[str]:
    """Returns what the instructor should know."""
    with folder.locked():
        spec, sheets = load_settings(folder).spec, open_record(folder).students
        try:
            roster = read_roster(new, spec.encoding, sheets)
        except InputError as error:
            raise InputError(str(error).replace(str(new), new.name)) from None
        suffix = new.suffix.lower() if new.suffix.lower() in SUFFIXES else ".csv"
        target = folder.root / (spec.roster or f"roster{suffix}")
        if spec.roster and not target.resolve().is_relative_to(folder.root.resolve()):
            raise InputError("lies outside this folder, and other homework may use it. Replace it there.", target)
        olds = [target] if spec.roster else roster_files(folder)
        for old in filter(Path.exists, olds):
            refuse_if_open(old)
            _remember(folder, old)
        atomic.write(target, read_bytes(new), durable=True)
        for old in (each for each in olds if each.exists() and not each.samefile(target)):
            old.unlink()
    notes = [f"The roster has {count(len(roster.students), 'student')}."]
    notes += [warning.replace(str(new), new.name) for warning in roster.warnings]
    if absent := sorted(sheets.keys() - {student.id for student in roster.students}):
        notes.append(f"These have a sheet, but their ids are not on it: {listed(absent)}.")
    return notes


def _remember(folder: Folder, path: Path) -> None:
    atomic.write(folder.in_history() / path.name, read_bytes(path))
