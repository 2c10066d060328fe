"""D2L Brightspace: the names in its submissions zip, and its grade import."""

import re
from datetime import UTC

from grader.files.spreadsheet import Cell, to_csv
from grader.intake.submission import Sender
from grader.intake.times import read_time
from grader.lms.prefix import Prefix
from grader.lms.upload import Column, Upload, number

# Some sites put the student's id before the name, and no space after it.
_NAMED = re.compile(
    r"\d+-\d+ - (?:(?P<id>\S+) - )??(?P<name>(?:(?! - ).)+?) ?- (?P<date>[^-]*\d{4}) (?P<hour>\d\d?)(?P<minute>\d\d)"
    r"(?P<half>\s[AP]M)?(?= - .|$)",
    re.IGNORECASE,
)
_GRADE = re.compile(r"(.*) Points Grade(?: <.*?MaxPoints:([\d.,]+).*>| <.*>)?")


def prefix(name: str) -> Prefix | None:
    """The first two numbers are Brightspace's own, and say nothing of who this is."""
    if not (match := _NAMED.match(name)):
        return None
    times = read_time(f"{match['date']} {match['hour']}:{match['minute']}{match['half'] or ''}", UTC)
    time = times[0].replace(tzinfo=None) if len(times) == 1 else None
    return Prefix(Sender("brightspace", match["id"] or "", match["name"], time), match.end())


def export(upload: Upload) -> dict[str, bytes]:
    table = upload.template.table
    upload.require("orgdefinedid", "username", download="a Brightspace grades export")
    columns = [
        Column(header, match[1], number(match[2] or ""))
        for header in table.header
        if (match := _GRADE.fullmatch(header))
    ]
    column = upload.choose(columns, must_exist=bool(columns)) or Column("", upload.title, None)
    maximum = upload.scale(column.maximum)
    kept = [at for name in ("orgdefinedid", "username") if (at := table.column(name)) is not None]
    header = column.header or f"{column.title} Points Grade"
    rows: list[list[Cell]] = [[*(table.header[at] for at in kept), header, "End-of-Line Indicator"]]
    rows += [[*map(row.cell, kept), mark, "#"] for row, mark in upload.marks(maximum)]
    return {"brightspace-grades.csv": to_csv(rows)}
