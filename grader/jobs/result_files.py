"""The files of one results folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.analysis.similarity import Flag, KeyIndex
from grader.analysis.statistics import PartStatistics, part_statistics
from grader.assignment.issued import Assigned, Assignment
from grader.files import atomic
from grader.files.spreadsheet import to_csv
from grader.gradebook.changes import Change
from grader.gradebook.outcome import Result, Status
from grader.gradebook.override_table import OVERRIDE_COLUMNS
from grader.gradebook.results import gradebook, results_json
from grader.gradebook.review import REVIEW_COLUMNS, Review
from grader.jobs.freshness import INPUTS, Inputs
from grader.jobs.printing import PrintRun
from grader.jobs.typed_decisions import REVIEW, REVIEW_AS_WRITTEN
from grader.reports.class_report import class_report
from grader.reports.notation import HTML, TYPST
from grader.reports.pages import page_html
from grader.reports.views import feedback_page


class Analysis(NamedTuple):
    parts: list[PartStatistics]
    similar: list[Flag]

    @property
    def warnings(self) -> list[str]:
        return [part.warning for part in self.parts if part.warning]


class ResultFiles:
    """Writes into `stage`. Feedback is a PDF too if `pdf` is set, or if it was last time."""

    def __init__(self, assignment: Assignment, stage: Path, pdf: bool) -> None:
        self._assignment, self._stage, self._keys = assignment, stage, KeyIndex()
        has_pdfs = any(assignment.folder.results.glob("feedback/*.pdf"))
        self._run = PrintRun(assignment) if pdf or has_pdfs else None

    def write_feedback(self, result: Result, sheet: list[Assigned]) -> None:
        assignment, student = self._assignment, result.student.id
        self._keys.add(student, [assigned.variant for assigned in sheet])
        page = page_html(feedback_page(assignment, result, sheet, HTML))
        atomic.write(self._stage / assignment.feedback(student, ".html"), page)
        if self._run:
            printed = feedback_page(assignment, result, sheet, TYPST)
            self._run.write(self._stage / assignment.feedback(student, ".pdf"), printed)

    def analyse(self, results: Sequence[Result]) -> Analysis:
        """Once all the feedback is written. The class's keys are then let go."""
        similar, self._keys = self._keys.flags(results), KeyIndex()
        settled = [result for result in results if result.status is not Status.NEEDS_REVIEW]
        titles = {name: frozen.problem.spec.title for name, frozen in self._assignment.record.problems.items()}
        return Analysis(part_statistics(settled, titles), similar)

    def write_class_files(
        self,
        results: Sequence[Result],
        review: Sequence[Review],
        analysis: Analysis,
        changed: Sequence[Change],
        inputs: Inputs,
    ) -> None:
        stage, problems = self._stage, list(self._assignment.record.problems)
        flags = [flag._asdict() for flag in analysis.similar]
        atomic.write(stage / "results.json", results_json(results, flags), durable=True)
        atomic.write(stage / "gradebook.csv", to_csv(gradebook(results, problems)), durable=True)
        columns = _review_columns(review)
        questions = to_csv([columns, *(row.cells(columns) for row in review)])
        for name in (REVIEW, REVIEW_AS_WRITTEN):
            atomic.write(stage / name, questions)
        report = class_report(self._assignment, results, analysis.parts, review, analysis.similar)
        atomic.write(stage / "class-report.html", report)
        if changed:
            rows = [(*change[:4], "yes" if change.fell else "", change.why) for change in changed]
            atomic.write(stage / "changes.csv", to_csv([Change._fields, *rows]))
        atomic.write(stage / INPUTS, inputs.as_json())

    def warnings(self) -> list[str]:
        return self._run.warnings() if self._run else []


def _review_columns(review: Sequence[Review]) -> Sequence[str]:
    """As far as the last column of overrides.csv that some row asks for."""
    asked = (each for each in ("reading", "submitted") if any(f"`{each}`" in row.cause for row in review))
    return OVERRIDE_COLUMNS[: OVERRIDE_COLUMNS.index(next(asked, REVIEW_COLUMNS[-1])) + 1]
