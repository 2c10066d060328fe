"""Blackboard Learn (Original): the names in its submissions zip, and its Grade Center upload."""

import re
from datetime import datetime

from grader.files.spreadsheet import Cell, to_csv
from grader.intake.submission import Sender
from grader.lms.prefix import Prefix
from grader.lms.upload import Column, Upload, number

_NAMED = re.compile(r"(.+?_.+?)_attempt_(\d{4}(?:-\d\d){5})(?=_.|\.txt$)")
_DOWNLOAD = re.compile(r"gradebook_.+_\d{4}(?:-\d\d){5}(?: ?\(\d+\))?(?:\.zip)?", re.IGNORECASE)
_FIELD = re.compile(r"^Submission Field:\n(.*?)^Comments:\n(.*?)(?:^Files:|\Z)", re.DOTALL | re.MULTILINE)
_GRADE = re.compile(r"(.*?) \[Total Pts: (?:up to )?([\d.,]+)[^\]]*\] ?\|\d+")


def prefix(name: str) -> Prefix | None:
    if not (match := _NAMED.match(name)):
        return None
    try:
        time = datetime.strptime(match[2], "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None
    # <assignment>_<username>, and either may hold underscores.
    usernames = tuple(match[1][at + 1 :] for at, letter in enumerate(match[1]) if letter == "_")
    sender = Sender("blackboard", match[1], "", time, identities=usernames)
    return Prefix(sender, match.end(), is_receipt=name[match.end() :] == ".txt")


def is_the_download(name: str) -> bool:
    """Its course id may look like the numbers in another system's names."""
    return bool(_DOWNLOAD.fullmatch(name)) and not _NAMED.match(name)


def typed_text(receipt: str) -> str:
    """What the student typed into Blackboard's own boxes."""
    match = _FIELD.search(receipt)
    return match[1] + match[2] if match else ""


def export(upload: Upload) -> dict[str, bytes]:
    table = upload.template.table
    upload.require("username", download="a Blackboard Grade Center download")
    columns = [
        Column(header, match[1], number(match[2])) for header in table.header if (match := _GRADE.fullmatch(header))
    ]
    column = upload.choose(columns, must_exist=True)
    assert column
    maximum = upload.scale(column.maximum)
    kept = [at for name in ("lastname", "firstname", "username", "studentid") if (at := table.column(name)) is not None]
    rows: list[list[Cell]] = [[*(table.header[at] for at in kept), column.header]]
    rows += [[*map(row.cell, kept), mark] for row, mark in upload.marks(maximum)]
    return {"blackboard-grades.csv": to_csv(rows, quoted=True)}
