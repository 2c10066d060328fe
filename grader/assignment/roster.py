"""The class list, as an instructor types it or an LMS exports it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader.assignment.paths import Folder
from grader.assignment.settings import Settings
from grader.files import limits
from grader.files.errors import InputError, shorten
from grader.files.text import read_bytes
from grader.intake.labels import fold
from grader.intake.tables import Row, Table, find_table, heading, read_sheets

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".txt")
EMAIL = ("email", "emailaddress", "mail", "studentemail")
# Any of these can name a student. The first that every row has is the id.
_IDS = (
    *(
        "id",
        "studentid",
        "studentnumber",
        "studentno",
        "sid",
        "orgdefinedid",
        "idnumber",
        "matriculationnumber",
    ),
    *(
        "rollnumber",
        "rollno",
        "userid",
        "sisuserid",
        "username",
        "netid",
        "login",
        "sisloginid",
        *EMAIL,
        "identifier",
    ),
)
_MOST_WARNINGS = 10
_FULL_NAME = ("name", "fullname", "studentname", "student")
_FIRST_NAME = ("firstname", "givenname", "forename", "first")
_LAST_NAME = ("lastname", "surname", "familyname", "last")


@dataclass(frozen=True, slots=True)
class Student:
    """`aliases` are the student's other ids and logins."""

    id: str
    name: str
    email: str
    aliases: tuple[str, ...]
    row: Row
    former_names: tuple[str, ...] = ()


class Roster(NamedTuple):
    students: list[Student]
    table: Table
    path: Path
    warnings: list[str]
    id_column: int


def roster_files(folder: Folder) -> list[Path]:
    return sorted(path for path in folder.root.iterdir() if path.name.lower() in [f"roster{s}" for s in SUFFIXES])


def load_roster(folder: Folder, settings: Settings, issued: Collection[str] = ()) -> Roster:
    """The assignment's roster."""
    if settings.spec.roster:
        return read_roster(folder.root / settings.spec.roster, settings.spec.encoding, issued)
    found = roster_files(folder)
    if len(found) != 1:
        cause = f"has {' and '.join(path.name for path in found)}. Keep one" if found else "has no roster.csv. Add it"
        raise InputError(f"{cause}, or name the file under `roster` in assignment.yaml.", folder.root)
    return read_roster(found[0], settings.spec.encoding, issued)


def read_roster(path: Path, code_page: str | None = None, issued: Collection[str] = ()) -> Roster:
    """Read a roster. The column that holds the ids already `issued` stays the id column."""
    sheets, guess = read_sheets(read_bytes(path), path, code_page)
    table = find_table(sheets, lambda cells: any(heading(cell) in (*_IDS, "student") for cell in cells))
    if table is None:
        raise InputError("has no header row with an id column. Start it with: id,name,email", path)
    rows = [row for row in table.rows if not _is_filler(table, row)]
    if not rows:
        raise InputError("lists no students. Add a row for each.", path)
    columns = [at for name in _IDS if (at := table.column(name)) is not None] or [table.column("student") or 0]
    column = _id_column(table, rows, columns, issued)
    full, first, last, email = (table.column(*names) for names in (_FULL_NAME, _FIRST_NAME, _LAST_NAME, EMAIL))
    students: dict[str, Student] = {}
    for row in rows:
        place = f"{path} row {row.number}"
        identity = _identifier(row, column)
        _check_row(table, row, identity, place)
        if identity in students:
            rows_named = f"{path} rows {students[identity].row.number} and {row.number}"
            raise InputError(f"both have the id {identity}. Remove or correct one.", rows_named)
        name = " ".join(f"{row.cell(first)} {row.cell(last)}".split())
        if full is not None and (first is None or last is None):
            name = " ".join(f"{row.cell(full)} {row.cell(last)}".split())
        aliases = tuple(alias for at in columns if at != column and (alias := _identifier(row, at)))
        address = row.cell(email) or next((alias for alias in (identity, *aliases) if "@" in alias), "")
        students[identity] = Student(identity, name or identity, address, aliases, row)
    warnings = list(_shared_addresses(students.values(), path))
    if guess and (foreign := [each.name for each in students.values() if not each.name.isascii()]):
        warnings.append(
            f"{path} is not Unicode, so its code page was guessed as {guess}, which gives names such as "
            f"{foreign[0]}. If that is wrong, save it as UTF-8, or set `encoding` in assignment.yaml."
        )
    return Roster(list(students.values()), table, path, warnings, column)


def loose_id(text: str) -> str:
    """An id without what a spreadsheet or a typist may change in it.

    >>> loose_id("007"), loose_id("7.0"), loose_id("#AB12"), loose_id("000")
    ('7', '7', 'ab12', '0')
    """
    text = fold(text).casefold().lstrip("#'")
    number = re.fullmatch(r"0*([0-9]+)(?:[.,]0+)?", text)
    return number[1] if number else text


def _shared_addresses(students: Iterable[Student], path: Path) -> Iterator[str]:
    users: defaultdict[str, list[Student]] = defaultdict(list)
    for student in (each for each in students if "@" in each.email):
        users[loose_id(student.email)].append(student)
    for address, same in islice(((address, same) for address, same in users.items() if len(same) > 1), _MOST_WARNINGS):
        rows = " and ".join(str(each.row.number) for each in same[:_MOST_WARNINGS])
        yield (
            f"{path} rows {rows} have the same email address, {address}, so it identifies none of them. "
            "If they are one student, remove a row."
        )


def _identifier(row: Row, column: int) -> str:
    return fold(row.cell(column)).removeprefix("#")  # Brightspace writes #000001


def _is_filler(table: Table, row: Row) -> bool:
    """Canvas's rows that are not students."""
    if table.column("section") is None or heading(table.header[0]) not in ("student", "lastname"):
        return False
    start = ", ".join(cell for cell in row.cells[: table.column("id")] if cell).casefold()
    return start in ("points possible", "student, test", "test student") or not any(
        row.cells[: table.column("section")]
    )


def _id_column(table: Table, rows: list[Row], columns: list[int], issued: Collection[str]) -> int:
    known = set(map(loose_id, issued))

    def already_issued(column: int) -> int:
        return sum(loose_id(row.cell(column)) in known for row in rows)

    if known and already_issued(best := max(columns, key=already_issued)):
        return best
    if heading(table.header[columns[0]]) == "id":
        return columns[0]
    return next((column for column in columns if all(row.cell(column) for row in rows)), columns[0])


def _check_row(table: Table, row: Row, identity: str, place: str) -> None:
    if not identity:
        raise InputError("has no id. Add one, or remove the row.", place)
    if len(identity) > limits.ID_LENGTH:
        raise InputError(f"has an id over the limit of {limits.ID_LENGTH} characters. Shorten it.", place)
    if re.fullmatch(r"\d[.,]\d+E\+\d+", identity, re.IGNORECASE):
        raise InputError(f"has the id {identity}, which a spreadsheet has rounded. Save the ids as text.", place)
    if any(row.cells[len(table.header) :]):
        raise InputError(
            f"has more cells than the header, from “{shorten(row.cells[-1])}”. Put quotes round a name with a comma.",
            place,
        )
