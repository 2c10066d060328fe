"""Canvas: the names in its submissions zip, and its gradebook import."""

import re
import unicodedata

from grader.assignment.roster import Roster
from grader.files.spreadsheet import Cell, to_csv
from grader.intake.submission import Sender
from grader.intake.tables import Table
from grader.lms.prefix import Prefix
from grader.lms.sent_marks import EXCUSED
from grader.lms.upload import Column, Upload, columns_called, number, scaled

_AFTER_THE_SENDER = r"_(?:(?P<upload>\d+)_(?=.)|(?=(?:text|link)\.html$))"
_NAMED = re.compile(rf"(?P<name>\S*?)(?P<late>_late)?_(?P<id>\d+){_AFTER_THE_SENDER}", re.IGNORECASE)
_ANONYMOUS = re.compile(
    r"(?P<late>late_)?anon_(?P<id>[^\W_]+)_(?:(?P<upload>\d+)_(?=.)|(?=(?:text|link)\.html$))", re.I
)
_ASSIGNMENT = re.compile(r"(.*) \(\d+\)")
_HEADING = re.compile(rb"(?is)<title>.*?</title>|<h1>[^<]*: [^<]*</h1>")
# The importer drops any column whose header holds one of these.
_A_TOTAL = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)")
_USUAL_DIGITS = 3
_EXCUSED = "EX"


def prefix(name: str) -> Prefix | None:
    if match := _ANONYMOUS.match(name):
        sender = Sender("canvas", "", "", late=bool(match["late"]), download=match["id"].lower())
        return Prefix(sender, match.end(), match["upload"] or "")
    match = _NAMED.match(name)
    if not match or not all(map(_is_a_word_character, match["name"])):
        return None
    is_unusual = "_" in match["name"]
    if is_unusual and match["name"] != match["name"].lower():
        return None
    sender = Sender("canvas", match["id"], match["name"], late=bool(match["late"]))
    is_short = 0 < len(match["upload"] or "") < _USUAL_DIGITS and not sender.late  # as in hw_1_2_final.pdf
    return Prefix(sender, match.end(), match["upload"] or "", needs_the_id=is_unusual, needs_the_name=is_short)


def _is_a_word_character(letter: str) -> bool:
    """As Ruby has it, with the marks that Hindi and Thai set on their letters."""
    return unicodedata.category(letter).startswith(("L", "M", "N", "Pc")) or letter in "\u200c\u200d"


def without_its_heading(text_entry: bytes) -> bytes:
    """Canvas heads what was typed with `<title>: <student>`, which would be taken for a label and its answer."""
    return _HEADING.sub(b"", text_entry, count=2)


def _columns(table: Table) -> list[Column]:
    section = table.column("section")
    points = next((row for row in table.rows if row.cell(0).lower() == "points possible"), None)
    return [
        Column(header, match[1], number(points.cell(at)) if points else None)
        for at, header in enumerate(table.header)
        if section is not None and at > section and (match := _ASSIGNMENT.fullmatch(header))
    ]


def excused_in(roster: Roster, title: str) -> set[str]:
    """Those who have EX under this assignment, if the roster is a Canvas gradebook."""
    own = columns_called(title, _columns(roster.table))
    at = roster.table.header.index(own[0].header) if len(own) == 1 else None
    return {student.id for student in roster.students if student.row.cell(at).upper() == _EXCUSED}


def export(upload: Upload) -> dict[str, bytes]:
    table, download = upload.template.table, "a Canvas gradebook export"
    identity, section = upload.require("id", download=download), upload.require("section", download=download)
    column = upload.choose(_columns(table), must_exist=False)
    own = table.header.index(column.header) if column else None
    if column is None:
        column = Column(upload.title, upload.title, None)
        upload.notes.append(f"Canvas has no “{upload.title}” yet, and will offer to create it. Or use --column.")
    maximum = upload.scale(column.maximum)
    # Canvas matches by the id in brackets, so the letter case of the title may change.
    header = _A_TOTAL.sub(lambda phrase: phrase[0].capitalize(), column.header)
    rows: list[list[Cell]] = [
        ["Student", *table.header[identity : section + 1], header],
        ["    Points Possible", *[""] * (section + 1 - identity), maximum],
    ]
    left_excused, late = [], []
    for row, result in upload.rows(excused=True):
        there = upload.there(result, row.cell(own))
        stays_excused = there.upper() == _EXCUSED and result.id not in upload.not_excused
        mark: Cell = _EXCUSED if stays_excused or result.status == "excused" else scaled(result, maximum)
        if not upload.sends(result, EXCUSED if mark == _EXCUSED else scaled(result, maximum), there):
            continue
        left_excused += [result.id] if stays_excused and result.status != "excused" else []
        late += [result.id] if result.late_penalty and mark != _EXCUSED else []
        rows.append([", ".join(row.cells[:identity]), *map(row.cell, range(identity, section + 1)), mark])
    if left_excused:
        upload.notes.append(
            f"Excused in Canvas, and left so: {', '.join(left_excused)}. "
            "To give one their mark, write `no` under `excused` in overrides.csv."
        )
    if late:
        upload.notes.append(
            f"These marks already bear a late penalty: {', '.join(late)}. "
            "If the course has a late policy in Canvas, it will charge them again. Turn one of the two off."
        )
    return {"canvas-grades.csv": to_csv(rows)}
