"""An issued assignment, opened: each student's variants, labels and terms."""

import math
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.assignment.identity import follow_roster
from grader.assignment.outlines import wording_of
from grader.assignment.paths import Folder
from grader.assignment.record import Drawn, Frozen, Record, load_record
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

    def points(self, student: str) -> float:
        problems = self.record.students[student].problems
        return round(math.fsum(terms.points for drawn in problems for terms in self.terms[drawn.problem].values()), 4)

    def feedback(self, student: str, suffix: str) -> Path:
        """Where a student's feedback is, within a results folder."""
        return Path("feedback", self.record.students[student].folder + suffix)

    def seed(self, student: str) -> str:
        """What stands for a student in their link, their receipts and the web page's tables. It never changes."""
        return self.record.students[student].holder.seed

    @cached_property
    def by_seed(self) -> dict[str, str]:
        """Each seed's present id. A second sheet that was set aside is its student's still."""
        sheets = self.record.students
        seconds = ((student, sheets.get(sheet.holder.other_sheet)) for student, sheet in sheets.items())
        own = {sheet.holder.seed: student for student, sheet in sheets.items()}
        return own | {second.holder.seed: student for student, second in seconds if second}

    def departed(self, identity: str) -> str | None:
        """The id of the sheet that this names, if its student is no longer on the roster."""
        return None if identity in self._present else self._departed.get(identity.casefold())

    @cached_property
    def _present(self) -> set[str]:
        return {student.id for student in self.roster.students}

    @cached_property
    def _departed(self) -> dict[str, str]:
        sheets = ((student, sheet) for student, sheet in self.record.students.items() if student not in self._present)
        return {each.casefold(): student for student, sheet in sheets for each in (student, *sheet.holder.former_ids)}

    def labels(self, student: str) -> Labels:
        """Those of withdrawn problems and parts too. Students with the same problems share one."""
        layout = tuple((drawn.problem, drawn.number) for drawn in self._ever_drawn(student))
        if layout not in self._layouts:
            self._layouts[layout] = Labels(
                (label, problem, part)
                for problem, number in layout
                for part, label in self._labels(problem, number, with_retired=True).items()
            )
        return self._layouts[layout]

    def outlines(self, student: str, *, with_withdrawn: bool = True) -> list[Outline]:
        """The sheet, as the finder of answers may know it. A page may still have work on a withdrawn problem."""
        outlines = []
        drawn = self._ever_drawn(student) if with_withdrawn else self.record.students[student].problems
        for problem, number, givens, _ in drawn:
            if (problem, number) not in self._wordings:
                frozen = self._frozen[problem].problem
                self._wordings[problem, number] = wording_of(frozen, number, self._labels(problem, number))
            outlines.append(Outline(self._wordings[problem, number], givens))
        return outlines

    def _ever_drawn(self, student: str) -> list[Drawn]:
        sheet = self.record.students[student]
        return (
            sorted(sheet.problems + sheet.withdrawn, key=lambda drawn: drawn.number)
            if sheet.withdrawn
            else sheet.problems
        )

    def _labels(self, problem: str, number: int, *, with_retired: bool = False) -> dict[str, str]:
        frozen = self._frozen[problem]
        letters = {name: part.letter for name, part in frozen.parts.items()} | dict(
            frozen.retired if with_retired else ()
        )
        return {name: sys.intern(f"{number}{letter}") for name, letter in letters.items()}

    @cached_property
    def _frozen(self) -> dict[str, Frozen]:
        return self.record.withdrawn | self.record.problems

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
    """Load an assignment that has been issued. Each sheet is under the id that its student has in today's roster."""
    settings = load_settings(folder)
    record = load_record(folder)
    return Assignment(folder, settings, *follow_roster(record, load_roster(folder, settings, record.ids_ever_used)))
