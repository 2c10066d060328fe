"""What the instructor typed straight into results/review.csv. It is moved to overrides.csv, where it lasts."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from grader.assignment.paths import Folder
from grader.assignment.roster import loose_id
from grader.files import atomic
from grader.files.spreadsheet import refuse_if_open, to_csv
from grader.files.text import read_bytes
from grader.gradebook.override_table import ACTIONS, OVERRIDE_COLUMNS, OverrideRow, read_override_table
from grader.gradebook.review import REVIEW_COLUMNS
from grader.intake.table_edits import edited

REVIEW = "review.csv"
REVIEW_AS_WRITTEN = ".review-as-written.csv"


def typed_decisions(folder: Folder, code_page: str | None) -> list[OverrideRow]:
    """The rows that were filled in, or given to another student, and are not in overrides.csv yet."""
    typed, written = folder.results / REVIEW, folder.results / REVIEW_AS_WRITTEN
    if not typed.exists() or (written.exists() and read_bytes(written) == read_bytes(typed)):
        return []
    originals = defaultdict(list)
    for row in read_override_table(written, code_page).rows():
        originals[_question(row)].append(row)
    kept = {_content(row) for row in read_override_table(folder.overrides, code_page).rows()}
    rows = read_override_table(typed, code_page).rows()
    return [new for row in rows for new in _decisions(row, originals[_question(row)]) if _content(new) not in kept]


def _question(row: OverrideRow) -> tuple[str, str, str]:
    return row.cells["source"], row.cells["label"], row.cells["cause"]


def _content(row: OverrideRow) -> tuple[str, ...]:
    return tuple(row.cells[column] for column in OVERRIDE_COLUMNS)


def _decisions(row: OverrideRow, originals: Sequence[OverrideRow]) -> Iterator[OverrideRow]:
    """A spreadsheet may have changed the id or the answer by itself, so those are taken as they were written."""
    cells = row.cells.copy()
    own = [each for each in originals if loose_id(each.cells["student"]) == loose_id(cells["student"])]
    if originals:
        cells["given"] = (own or originals)[0].cells["given"]
        cells["student"] = own[0].cells["student"] if own else cells["student"]
    if originals and not own and cells["student"] and cells["source"]:
        yield OverrideRow(row.place, defaultdict(str, student=cells["student"], source=cells["source"]))
    if row.fault or any(cells[column] for column in ACTIONS):
        yield row._replace(cells=cells)


def keep_decisions(
    folder: Folder, code_page: str | None, rows: Sequence[OverrideRow], removed: Collection[int] = ()
) -> None:
    """Add them to overrides.csv, with any column that it lacks, and take out the rows with the `removed` numbers."""
    path = folder.overrides
    refuse_if_open(path)
    table = read_override_table(path, code_page)
    if not table.table.rows and not table.header_row:
        atomic.write(path, to_csv([OVERRIDE_COLUMNS, *map(_content, rows)]), durable=True)
        return
    used = {column for row in rows for column, text in row.cells.items() if text}
    lacking = [column for column in OVERRIDE_COLUMNS if column in used and column not in table.columns]
    headings = {(table.header_row, len(table.columns) + at): column for at, column in enumerate(lacking)}
    added = [[row.cells[column] for column in (*table.columns, *lacking)] for row in rows]
    atomic.write(path, edited(path, code_page, headings, added, removed), durable=True)


def move_decisions(folder: Folder, code_page: str | None) -> None:
    """For a job that does not write a new review list. The one that was typed in is kept in the history."""
    if rows := typed_decisions(folder, code_page):
        keep_decisions(folder, code_page, rows)
        atomic.write(folder.in_history() / REVIEW, as_it_stands(folder.results))
        written = folder.results / REVIEW_AS_WRITTEN
        atomic.write(folder.results / REVIEW, read_bytes(written) if written.exists() else to_csv([REVIEW_COLUMNS]))


def as_it_stands(results: Path) -> bytes:
    return read_bytes(results / REVIEW) if (results / REVIEW).exists() else b""
