"""Canvas: the names in its submissions zip, and its gradebook import."""

import re

from grader.files.spreadsheet import Cell, to_csv
from grader.intake.submission import Sender
from grader.lms.upload import Column, Upload, number, scaled

_NAMED = re.compile(r"([^\W_]*)(_late)?_(\d+)_(?:\d{3,}_.+|(?:text|link)\.html)", re.IGNORECASE)
_ANONYMOUS = re.compile(r"(late_)?anon_[^\W_]+_(?:\d+_.+|(?:text|link)\.html)", re.IGNORECASE)
_ASSIGNMENT = re.compile(r"(.*) \(\d+\)")


def sender(name: str) -> Sender | None:
    if match := _ANONYMOUS.fullmatch(name):
        return Sender("canvas", "", "", late=bool(match[1]), download=name.lower().split("anon_")[1].split("_")[0])
    match = _NAMED.fullmatch(name)
    return Sender("canvas", match[3], match[1], late=bool(match[2])) if match else None


def export(upload: Upload) -> dict[str, bytes]:
    table, download = upload.template.table, "a Canvas gradebook export"
    identity, section = upload.require("id", download=download), upload.require("section", download=download)
    points = next((row for row in table.rows if row.cell(0).lower() == "points possible"), None)
    columns = [
        Column(header, match[1], number(points.cell(at)) if points else None)
        for at, header in enumerate(table.header)
        if at > section and (match := _ASSIGNMENT.fullmatch(header))
    ]
    column = upload.choose(columns, must_exist=False)
    if column is None:
        column = Column(upload.title, upload.title, None)
        upload.notes.append(f"Canvas has no “{upload.title}” yet, and will offer to create it. Or use --column.")
    # Canvas ignores any column that looks like one of its totals. It matches by the id in brackets.
    header = re.sub(
        r"(?i)\b(current|final)\b(?=.*(?:score|points|grade))", lambda word: f"{word[0][:3]}.", column.header
    )
    maximum = upload.scale(column.maximum)
    rows: list[list[Cell]] = [
        ["Student", *table.header[identity : section + 1], header],
        ["    Points Possible", *[""] * (section + 1 - identity), maximum],
    ]
    for row, result in upload.rows(excused=True):
        mark: Cell = "EX" if result.status == "excused" else scaled(result, maximum)
        rows.append([", ".join(row.cells[:identity]), *map(row.cell, range(identity, section + 1)), mark])
    return {"canvas-grades.csv": to_csv(rows)}
