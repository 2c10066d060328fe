"""The LMS's own table that an export fills in. An old one would undo what has been done in the LMS since."""

from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.assignment.roster import Roster, read_roster
from grader.files import atomic
from grader.files.text import read_bytes
from grader.intake.sources import opened
from grader.jobs import keeping
from grader.lms import moodle
from grader.lms.downloads import worksheet_in


class Template(NamedTuple):
    table: Roster
    notes: list[str]


def newest_template(assignment: Assignment, target: str) -> Template:
    """The last to be written of: the roster, the last `--template`, and a worksheet that was graded."""
    roster = assignment.roster
    paths = [roster.path, *_graded_worksheets(assignment, target), _kept(assignment, target)]
    newest = max((path for path in paths if path.exists()), key=lambda path: path.stat().st_mtime_ns)
    if newest == roster.path:
        note = f"This follows {roster.path}, which is newer than the last --template. To use that, pass it again."
        return Template(roster, [note] if _kept(assignment, target).exists() else [])
    note = f"This follows {newest}, the newest table from the LMS. To use another, pass it with --template."
    return Template(read_roster(newest, assignment.settings.spec.encoding), [note])


def keep_template(assignment: Assignment, target: str, template: Path) -> None:
    atomic.write(_kept(assignment, target), read_bytes(template), secret=True)


def _kept(assignment: Assignment, target: str) -> Path:
    return assignment.folder.private / f"last-{target}-template"


def _graded_worksheets(assignment: Assignment, target: str) -> list[Path]:
    """With any other roster, the export is for Moodle's gradebook and not for the worksheet."""
    if target != "moodle" or not moodle.is_worksheet(assignment.roster.table):
        return []
    files = (file for file, _ in keeping.look_at_submissions(assignment.folder).files if file.path.suffix == ".csv")
    code_page = assignment.settings.spec.encoding
    return [file.path for file in files if any(worksheet_in(each, code_page) for each in opened(file))]
