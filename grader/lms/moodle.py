"""Moodle: the names in its submissions zip, its grading worksheet, and its feedback zip."""

import html
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from grader.assignment.roster import EMAIL
from grader.files.errors import InputError
from grader.files.spreadsheet import Cell, to_csv
from grader.files.zips import to_zip
from grader.gradebook.results import Stored
from grader.intake.submission import Sender
from grader.intake.tables import Row, Table
from grader.lms.prefix import Prefix
from grader.lms.upload import Upload, number, scaled

_NAMED = re.compile(r"([^_]*)_(\d+)_assignsubmission_(?:file|onlinetext)(?=_|$)")
_EXTENSION = re.compile(r"Extension granted until:? ?(.+?)(?= - | -$|$)", re.IGNORECASE)
_OUR_COMMENT = re.compile(
    r"Score: \S+ out of \S+\.(?: Points were lost on [^.]*\.)?(?: A late penalty of \S+ applies[^.]*\.)?"
)


class Participant(NamedTuple):
    """A row of the grading worksheet. `identities` can find the student on another roster.

    `deadlines` are their own due date and the end of their extension, where the worksheet gives them.
    """

    id: str
    identities: tuple[str, ...]
    time: str
    draft: bool
    deadlines: list[str]


def prefix(name: str) -> Prefix | None:
    match = _NAMED.match(name)
    return Prefix(Sender("moodle", f"Participant {match[2]}", match[1]), match.end()) if match else None


def is_online_text(source: str) -> bool:
    return "_assignsubmission_onlinetext" in source and source.endswith("onlinetext.html")


def is_worksheet(table: Table) -> bool:
    return table.column("identifier") is not None and table.column("lastmodifiedgrade") is not None


def participants(table: Table) -> Iterator[Participant]:
    identifier, status, time = (table.column(name) for name in ("identifier", "status", "lastmodifiedsubmission"))
    identities = [table.column(*EMAIL), table.column("idnumber"), table.column("username"), identifier]
    due = table.column("duedate")
    for row in table.rows:
        deadlines = [row.cell(due), *_EXTENSION.findall(row.cell(status))]
        yield Participant(
            id=row.cell(identifier),
            identities=tuple(text for at in identities if (text := row.cell(at))),
            time=row.cell(time),
            draft=row.cell(status).lower().startswith("draft"),
            deadlines=[text for text in deadlines if text.strip("- ")],
        )


def export(upload: Upload, feedback: Mapping[str, list[Path]]) -> dict[str, bytes]:
    """The marks, and the feedback zip for those whose participant number is known. `feedback` is by student."""
    table = upload.template.table
    numbers = {each.id: each.moodle_participant for each in upload.results.values() if each.moodle_participant}
    if is_worksheet(table):
        marked = list(upload.rows())
        listed = {result.id: row.cell(table.column("identifier")) for row, result in marked}
        _refuse_another_assignments(listed, numbers, upload)
        numbers.update(listed)
        files = {"moodle-worksheet.csv": _worksheet(upload, marked)}
    else:
        files = {"moodle-grades.csv": _gradebook(upload)}
    members = {
        _feedback_name(upload.results[student].name, participant) + path.suffix: path
        for student, participant in numbers.items()
        for path in feedback.get(student, ())
        if re.fullmatch(r"\w+ \d+", participant)
    }
    if members:
        files["moodle-feedback.zip"] = to_zip(members)
    else:
        upload.notes.append("There is no feedback zip: it needs the grading worksheet, passed with --template.")
    return files


def _refuse_another_assignments(listed: Mapping[str, str], sent: Mapping[str, str], upload: Upload) -> None:
    """A participant's number belongs to one assignment. Both are by student."""
    both = [student for student in listed if student in sent]
    differing = [student for student in both if listed[student].split()[-1:] != sent[student].split()[-1:]]
    if 2 * len(differing) > len(both):
        student = differing[0]
        raise InputError(
            f"is another assignment's worksheet: it has {student} as {listed[student]}, and the submissions as "
            f"{sent[student]}. Download this assignment's, and pass it with --template.",
            upload.template.path,
        )


def _feedback_name(name: str, participant: str) -> str:
    plain = " ".join(re.findall(r"[^\W_]+", name))[:60] or "Student"
    return f"{plain}_{participant.split()[-1]}_assignsubmission_file_feedback"


def _comment(result: Stored, maximum: float) -> str:
    text = f"Score: {scaled(result, maximum):g} out of {maximum:g}."
    if lost := [part.label for part in result.parts if part.score < part.max_score and not result.manual_total]:
        text += f" Points were lost on {', '.join(lost)}."
    if not result.late_penalty:
        return text
    is_partly_on_time = any(part.score and part.late_points == 0 for part in result.parts)
    late = ", ".join(part.label for part in result.parts if part.late_points)
    if is_partly_on_time and not late:
        return text
    return f"{text} A late penalty of {result.late_penalty:.0%} applies{f' to {late}' if is_partly_on_time else ''}."


def _worksheet(upload: Upload, marked: list[tuple[Row, Stored]]) -> bytes:
    table = upload.template.table
    if table.column("scale") is not None:
        raise InputError(
            "grades on a scale. Set the Moodle assignment to points, and download it again.",
            upload.template.path,
        )
    grade, comments = (
        upload.require("grade", download="a Moodle grading worksheet"),
        table.column("feedbackcomments"),
    )
    rows: list[list[Cell]] = [list(table.header)]
    for row, result in marked:
        limit = number(row.cell(table.column("maximumgrade")))
        maximum = upload.scale(limit)
        if limit and maximum > limit:
            raise InputError(f"Moodle skips grades above its maximum of {limit:g}. Leave out --max.")
        if not upload.sends(result, scaled(result, maximum), upload.there(result, row.cell(grade))):
            continue
        if row.cell(table.column("gradecanbechanged")).lower() == "no":
            upload.notes.append(f"Moodle has locked or overridden the grade of {result.id}, and will skip it.")
        cells: list[Cell] = [row.cell(at) for at in range(len(table.header))]
        cells[grade] = scaled(result, maximum)
        if comments is not None:
            # Uploading replaces the comment, so what the instructor wrote there is written back.
            theirs = _OUR_COMMENT.sub("", row.cell(comments)).strip()
            cells[comments] = "".join(
                f"<p>{html.escape(text)}</p>" for text in (theirs, _comment(result, maximum)) if text
            )
        rows.append(cells)
    return to_csv(rows)


def _gradebook(upload: Upload) -> bytes:
    key = upload.require(*EMAIL, "username", "idnumber", download="a Moodle participants list or grading worksheet")
    title, maximum = upload.column or upload.title, upload.scale(None)
    if not upload.maximum:
        upload.notes.append(f"Marks are out of {maximum:g}. If the Moodle item's maximum differs, give it with --max.")
    rows: list[list[Cell]] = [[upload.template.table.header[key], title, f"{title} feedback"]]
    for row, result in upload.rows():
        if row.cell(key):
            rows.append([row.cell(key), scaled(result, maximum), _comment(result, maximum)])
        else:
            upload.notes.append(
                f"{result.id} has no {rows[0][0]}, and is left out: Moodle would refuse the whole file."
            )
    return to_csv(rows)
