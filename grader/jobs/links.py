"""Reaching students: the mail-merge table, their personal links, and the release of feedback."""

from contextlib import closing
from pathlib import Path

from grader.assignment.issued import Assignment, open_assignment
from grader.assignment.links import Links, token
from grader.assignment.paths import Folder
from grader.assignment.record import keep_who_was_issued_to
from grader.files import atomic
from grader.files.errors import InputError, suggest
from grader.files.spreadsheet import to_csv
from grader.gradebook.name_index import NameIndex

_HANDOUTS = ("sheet.html", "sheet.pdf", "answers.txt", "check.json")
_USUAL_ADDRESS = "http://127.0.0.1:8000"


def _personal_links(assignment: Assignment) -> dict[str, str]:
    revocations: dict[str, int] = {}
    address = None
    if assignment.folder.database.exists():
        with closing(Links(assignment.folder.database)) as links:
            revocations, address = links.revocations(), links.setting("address")
    base = (assignment.settings.spec.url or address or _USUAL_ADDRESS).rstrip("/")
    seeds = {student.id: assignment.seed(student.id) for student in assignment.students}
    key = assignment.record.key
    return {student: f"{base}/s/{token(key, seed, revocations.get(seed, 0))}/" for student, seed in seeds.items()}


def write_mail_merge(assignment: Assignment) -> Path:
    """File paths are relative to the assignment folder."""
    links = _personal_links(assignment)
    rows = [["email", "name", "files", "id", "link"]]
    for student in assignment.students:
        own = assignment.record.students[student.id].folder
        files = [f"issued/{own}/{name}" for name in _HANDOUTS if (assignment.folder.issued / own / name).exists()]
        rows.append([student.email, student.name, ";".join(files), student.id, links[student.id]])
    path = assignment.folder.mail_merge
    keep_who_was_issued_to(assignment.folder, assignment.record)
    atomic.write(path, to_csv(rows), secret=True)
    return path


def replace_link(directory: Path, identity: str) -> str:
    """Revoke a student's link, and return the new one."""
    assignment = open_assignment(Folder(directory))
    students = NameIndex(assignment.students)
    if not (student := students.find(identity)):
        raise InputError(f"no student `{identity}` has a sheet.{suggest(identity, students.by_id)}", directory)
    with closing(Links(assignment.folder.database)) as links:
        links.revoke(assignment.seed(student.id))
    write_mail_merge(assignment)
    return _personal_links(assignment)[student.id]
