"""Scores that were typed into results/gradebook.csv. Nothing reads that file, so they would vanish unnoticed."""

import math
from collections.abc import Mapping

from grader.assignment.paths import Folder
from grader.assignment.roster import loose_id
from grader.files.errors import InputError, listed, shorten
from grader.files.text import read_bytes
from grader.gradebook.results import Stored
from grader.intake.tables import find_table, read_sheets

_AS_A_SPREADSHEET_ROUNDS = 0.0051


def about_typed_scores(folder: Folder, results: Mapping[str, Stored]) -> list[str]:
    """`results` are those that the gradebook was written from."""
    path = folder.results / "gradebook.csv"
    try:
        table = find_table(read_sheets(read_bytes(path), path)[0], lambda cells: "score" in cells)
    except InputError:
        return []
    if table is None:
        return []
    by_loose_id = {loose_id(student): result for student, result in results.items()}
    id_column, score_column = table.column("id"), table.column("score")
    typed = []
    for row in table.rows:
        student, score = row.cell(id_column), row.cell(score_column)
        result = results.get(student) or by_loose_id.get(loose_id(student))
        if result and score and not _is_the_same(score, result.score):
            typed.append(f"{result.id}: {shorten(score)}")
    if not typed:
        return []
    return [f"Scores that were typed into {path} are not used ({listed(typed, 50)}). Put them in overrides.csv."]


def _is_the_same(text: str, score: float | None) -> bool:
    try:
        return score is not None and math.isclose(
            float(text.replace(",", ".")), score, abs_tol=_AS_A_SPREADSHEET_ROUNDS
        )
    except ValueError:
        return False
