"""An issued assignment, opened: each student's variants, labels and terms."""

import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.assignment.outlines import wording_of
from grader.assignment.paths import Folder
from grader.assignment.record import Record, load_record
from grader.assignment.roster import Roster, Student, load_roster
from grader.assignment.settings import Settings, load_settings
from grader.bank.build import credits
from grader.bank.problem import Part, Variant
from grader.intake.finding.outline import Outline, Wording
from grader.intake.labels import Labels
from grader.marking.rules import DEFAULT_CREDIT, Terms
from grader.units.tolerance import Tolerance


class Assigned(NamedTuple):
    """One problem on one student's sheet. `labels` and `terms` are by part name."""

    number: int
    variant: Variant
    labels: dict[str, str]
    terms: dict[str, Terms]

    def tolerance(self, part: Part) -> Tolerance:
        return self.terms[part.name].tolerance or self.variant.tolerance(part)


@dataclass(frozen=True)
class Assignment:
    """An assignment with its class. Problems, points and tolerances are as issued; the rest is as it stands."""

    folder: Folder
    settings: Settings
    record: Record
    roster: Roster

    @cached_property
    def students(self) -> list[Student]:
        """Those on the roster who have a sheet."""
        return [student for student in self.roster.students if student.id in self.record.students]

    def sheet(self, student: str) -> list[Assigned]:
        return [
            Assigned(
                drawn.number,
                self.record.problems[drawn.problem].problem.variant(drawn.givens, drawn.materials),
                self._labels(drawn.problem, drawn.number),
                self.terms[drawn.problem],
            )
            for drawn in self.record.students[student].problems
        ]

    def feedback(self, student: str, suffix: str) -> Path:
        """Where a student's feedback is, within a results folder."""
        return Path("feedback", self.record.students[student].folder + suffix)

    def labels(self, student: str) -> Labels:
        """Students with the same problems share one."""
        layout = tuple((drawn.problem, drawn.number) for drawn in self.record.students[student].problems)
        if layout not in self._layouts:
            self._layouts[layout] = Labels(
                (label, problem, part)
                for problem, number in layout
                for part, label in self._labels(problem, number).items()
            )
        return self._layouts[layout]

    def outlines(self, student: str) -> list[Outline]:
        """The sheet, as the finder of answers may know it."""
        outlines = []
        for problem, number, givens, _ in self.record.students[student].problems:
            if (problem, number) not in self._wordings:
                frozen = self.record.problems[problem].problem
                self._wordings[problem, number] = wording_of(frozen, number, self._labels(problem, number))
            outlines.append(Outline(self._wordings[problem, number], givens))
        return outlines

    def _labels(self, problem: str, number: int) -> dict[str, str]:
        return {
            name: sys.intern(f"{number}{part.letter}") for name, part in self.record.problems[problem].parts.items()
        }

    @cached_property
    def usual_credit(self) -> dict[str, float]:
        """The credits that hold where no problem or part sets its own."""
        return {**DEFAULT_CREDIT, **credits(self.settings.spec)}

    @cached_property
    def _layouts(self) -> dict[tuple[tuple[str, int], ...], Labels]:
        return {}

    @cached_property
    def _wordings(self) -> dict[tuple[str, int], Wording]:
        return {}

    @cached_property
    def terms(self) -> dict[str, dict[str, Terms]]:
        """By problem, then by part."""
        terms: dict[str, dict[str, Terms]] = {}
        for name, frozen in self.record.problems.items():
            listed = self.settings.listed[name].terms if name in self.settings.listed else ()
            terms[name] = {}
            for part, (_, points, tolerance) in frozen.parts.items():
                own = credits(*listed, *(each.parts[part] for each in listed if part in each.parts))
                terms[name][part] = Terms(
                    points, tolerance, {**self.usual_credit, **frozen.problem.parts[part].credit, **own}
                )
        return terms


def open_assignment(folder: Folder) -> Assignment:
    """Load an assignment that has been issued."""
    settings = load_settings(folder)
    record = load_record(folder)
    return Assignment(folder, settings, record, load_roster(folder, settings, record.students))
