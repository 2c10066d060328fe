"""Reaching students: the mail-merge table, their personal links, and the release of feedback."""

from contextlib import closing
from pathlib import Path

from grader.course.directory import Directory
from grader.course.folder import Folder
from grader.course.portal import Portal, token
from grader.course.results import load_results
from grader.course.sheets import Course, open_course
from grader.files import atomic
from grader.files.errors import InputError, suggest
from grader.files.spreadsheet import to_csv

_HANDOUTS = ("sheet.html", "sheet.pdf", "answers.txt", "check.json")
_USUAL_ADDRESS = "http://127.0.0.1:8000"


def _personal_links(course: Course) -> dict[str, str]:
    revocations: dict[str, int] = {}
    address = None
    if course.folder.database.exists():
        with closing(Portal(course.folder.database)) as portal:
            revocations, address = portal.revocations(), portal.setting("address")
    base = (course.assignment.spec.url or address or _USUAL_ADDRESS).rstrip("/")
    return {
        student.id: f"{base}/s/{token(course.record.key, student.id, revocations.get(student.id, 0))}/"
        for student in course.students
    }


def write_mail_merge(course: Course) -> Path:
    """File paths are relative to the assignment folder."""
    links = _personal_links(course)
    rows = [["email", "name", "files", "id", "link"]]
    for student in course.students:
        own = course.record.students[student.id].folder
        files = [f"issued/{own}/{name}" for name in _HANDOUTS if (course.folder.issued / own / name).exists()]
        rows.append([student.email, student.name, ";".join(files), student.id, links[student.id]])
    path = course.folder.private / "mail-merge.csv"
    atomic.write(path, to_csv(rows), secret=True)
    return path


def replace_link(directory: Path, identity: str) -> str:
    """Revoke a student's link, and return the new one."""
    course = open_course(Folder(directory))
    students = Directory(course.students)
    if not (student := students.find(identity)):
        raise InputError(f"no student `{identity}` has a sheet.{suggest(identity, students.by_id)}", directory)
    with closing(Portal(course.folder.database)) as portal:
        portal.revoke(student.id)
    write_mail_merge(course)
    return _personal_links(course)[student.id]


def set_released(directory: Path, released: bool) -> None:
    folder = open_course(Folder(directory)).folder
    if released:
        load_results(folder.results)
    with closing(Portal(folder.database)) as portal:
        portal.set("released", "yes" if released else "")
