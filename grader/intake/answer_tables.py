"""Answers in a table: a row per student, a row per answer, or one student's two columns."""

import re
from collections.abc import Callable

from grader.intake.labels import NUMBERED, fold, sheet_label
from grader.intake.lines import read_lines
from grader.intake.submission import Entry, Submission
from grader.intake.tables import Row, Table, find_table, heading

# Best first. A form's own sign-in outranks an id that was typed into it.
_SIGNED_IN = ("email", "emailaddress", "username")
_TYPED_ID = ("student", "studentid", "studentnumber", "studentno", "sid", "idnumber", "yourstudentid", "id")
_TIME = ("completiontime", "timestamp", "submitted", "submittedat", "submissiontime")
_LONGEST_HEADING = 200
_ANSWER = ("answer", "answers", "value", "given", "response")
_NOT_ANSWERS = re.compile(
    r".*\[(?:Score|Feedback)\]|(?:Points|Feedback) - .*|(?:total )?(?:score|points)|quiz feedback|start time"
    r"|last modified time|(?:first|last|full|student|your)? ?name|section|group|comments?|remarks?|notes?",
    re.IGNORECASE,
)
_HEADED = re.compile(rf"({NUMBERED})\)?(?:[.:)]? .*|[:(\[].*)|([a-z][\w-]*\.\w+)(?:[ :(\[].*)?", re.IGNORECASE)
_UNIT_IN_HEADING = re.compile(r"\S+ ?(?:\((?:in )?(.+)\)|\[(?:in )?(.+)\])")


def read_answer_table(sheets: list[list[Row]], source: str) -> list[Submission]:
    """The submissions in a workbook or CSV file."""
    table = find_table(sheets, _is_header)
    if table is None:
        return [_two_columns([row for rows in sheets for row in rows], source)]
    if table.column(*_ANSWER) is not None and table.column("part", "label", "question", "problem") is not None:
        submissions = _row_per_answer(table, source)
    else:
        submissions = _row_per_student(table, source)
    if len(submissions) == 1 and not submissions[0].claims:
        above = [row for row in sheets[0] if table.rows and row.number < table.rows[0].number]
        submissions[0].claims = _two_columns(above + table.rows, source).claims
        submissions[0].entries = [entry for entry in submissions[0].entries if heading(entry.label) not in _TYPED_ID]
    for submission in submissions:
        submission.from_class_table = len(submissions) > 1
    return submissions


def _label_of(cell: str) -> str | None:
    if sheet_label(cell):
        return cell
    match = _HEADED.fullmatch(fold(cell[:_LONGEST_HEADING]))
    return None if not match or _NOT_ANSWERS.fullmatch(cell) else match[1] or match[4]


def _is_header(cells: list[str]) -> bool:
    headings = {heading(cell) for cell in cells}
    if headings.intersection(_ANSWER) and headings & {"part", "label", "question", "problem"}:
        return True
    labels = [cell for cell in cells if _label_of(cell)]
    if headings.intersection((*_SIGNED_IN, *_TYPED_ID, "name")):
        # In `student,007` or `student,q7` the second cell is an id, not the label of problem 7.
        may_be_an_id = len(headings - {""}) == 2 and labels and re.fullmatch(r"\D?\d+", labels[0])
        return bool(labels) and not may_be_an_id
    return len(labels) > 1 and all(re.match(r"\d+\W*[a-z]\W*$|\D.*\.", label, re.IGNORECASE) for label in labels)


def _identity_columns(table: Table) -> list[int]:
    is_form = table.column(*_TIME) is not None
    names = _SIGNED_IN + _TYPED_ID if is_form else _TYPED_ID + _SIGNED_IN
    # In Microsoft Forms, ID counts the responses.
    counter = table.column("starttime") is not None
    return [at for name in names if (at := table.column(name)) is not None and not (name == "id" and counter)]


def _starts(table: Table, source: str) -> Callable[[Row], Submission]:
    identities, name, time = _identity_columns(table), table.column("name", "fullname"), table.column(*_TIME)

    def start(row: Row) -> Submission:
        claims = [row.cell(at) for at in identities if row.cell(at) not in ("", "anonymous")]
        return Submission(f"{source} row {row.number}", claims=claims, name=row.cell(name), time=row.cell(time))

    return start


def _overflows(table: Table, row: Row) -> bool:
    return any(row.cells[len(table.header) :])


def _row_per_student(table: Table, source: str) -> list[Submission]:
    known = {table.column(name) for name in _SIGNED_IN + _TYPED_ID + _TIME}
    columns = [
        (
            at,
            _label_of(cell) or cell,
            _UNIT_IN_HEADING.fullmatch(cell[:_LONGEST_HEADING]) if not sheet_label(cell) else None,
        )
        for at, cell in enumerate(table.header)
        if at not in known and not _NOT_ANSWERS.fullmatch(cell)
    ]
    start, submissions = _starts(table, source), []
    for row in table.rows:
        submissions.append(submission := start(row))
        if _overflows(table, row):
            submission.failed = True
            submission.notes.append("This row has more cells than the header. Put quotes round answers with commas.")
            continue
        for at, label, unit in columns:
            if text := row.cell(at):
                bare = unit and re.fullmatch(r"[-+−\d.,eE ]+", text)
                submission.entries.append(Entry(label, f"{text} {unit[1] or unit[2]}" if unit and bare else text))
    return submissions


def _row_per_answer(table: Table, source: str) -> list[Submission]:
    problem, part = table.column("problem", "question"), table.column("part")
    label, answer, unit = table.column("label"), table.column(*_ANSWER), table.column("unit", "units")
    start = _starts(table, source)
    submissions: dict[tuple[str, ...], Submission] = {}
    for row in table.rows:
        fresh = start(row)
        if not fresh.claims and not fresh.name and submissions:
            submission = next(reversed(submissions.values()))  # an id written once, beside its first answer
        else:
            submission = submissions.setdefault((*fresh.claims, fresh.name, fresh.time), fresh)
        text = row.cell(answer)
        if _overflows(table, row):
            text = ",".join(row.cells[answer:]).rstrip(",")
        elif text:
            text = f"{text} {row.cell(unit)}".strip()
        named = ".".join(cell for cell in (row.cell(problem), row.cell(part)) if cell)
        submission.entries.append(Entry(named if part is not None and named else row.cell(label) or named, text))
    return list(submissions.values())


def _two_columns(rows: list[Row], source: str) -> Submission:
    def line(cells: list[str]) -> str:
        label, *rest = (cell for cell in cells if cell)
        # A comma inside a number has split it into two cells.
        answer = "".join(("," if at and cell[0].isdigit() else " ") + cell for at, cell in enumerate(rest))
        if re.search(r"[:=]\s*\S", label):
            return ",".join([label, *rest])
        return f"{label.rstrip(':')}:{answer}" if rest or sheet_label(label) else label

    return read_lines("\n".join(line(row.cells).replace("\n", " ") for row in rows), source)
