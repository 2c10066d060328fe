"""Whose numbers does a page show? Every sheet has its own givens, and students copy them out.

Only givens are compared, never answers. A page full of numbers holds some of anyone's givens by chance, so a sheet
stands out only if chance would seldom give so good a match to anyone in the class.
"""

import math
from collections import Counter, defaultdict
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.intake.finding.problems import given_numerals, numerals_in
from grader.intake.formats.document import Document

_SHOWN = 0.75
"""The share of a problem's givens that a page must have for it to count."""
_SELDOM, _HARDLY_EVER = 0.05, 0.003
_FEW_NUMERALS = 15
"""On a page with more, it takes a closer match to go against a name."""
_FEWEST_VALUES = 20
"""A small class has drawn only a few of the values that a given may take."""


class _Value(NamedTuple):
    """One value of a given: the sizes in which it may be written, and whose sheets have it."""

    sizes: set[float]
    students: set[str]


class SheetNumbers:
    """The class by its givens. The index is only built once a page is in question."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment

    def owner(self, document: Document | None, named: str | None = None) -> str | None:
        """The one student whose numbers the page plainly shows. If it shows those of `named`, that is the one."""
        if document is None:
            return None
        numerals = numerals_in(" ".join(line.text for line in document.lines()))
        if named and self._shows_the_whole_sheet(numerals, named):
            return named
        chances = self._chances(numerals)
        if named and chances.get(named, 1) < _SELDOM:
            return named
        return self._standing_out(chances, _HARDLY_EVER if named and len(numerals) > _FEW_NUMERALS else _SELDOM)

    def second_owner(self, document: Document, named: str) -> str | None:
        """Another student whose numbers the page plainly shows, beside those of `named`."""
        chances = self._chances(numerals_in(" ".join(line.text for line in document.lines())))
        return self._standing_out(chances, _HARDLY_EVER) if chances.pop(named, 1) < _SELDOM else None

    def _standing_out(self, chances: dict[str, float], by_chance: float) -> str | None:
        best, *rest = sorted(chances, key=chances.__getitem__) or [""]
        next_best = chances[rest[0]] if rest else 1
        for_anyone = by_chance / len(self._assignment.students)
        stands_out = best and chances[best] < min(for_anyone, _SELDOM * next_best)
        return best if stands_out else None

    def _shows_the_whole_sheet(self, numerals: set[float], student: str) -> bool:
        givens = [sizes for outline in self._assignment.outlines(student) for sizes in given_numerals(outline)]
        return sum(bool(sizes & numerals) for sizes in givens) > _SHOWN * len(givens) > 0

    def _chances(self, numerals: set[float]) -> dict[str, float]:
        """For each student with a problem on the page, the chance that any other sheet would fit as well."""
        scarcity = max(1, _FEWEST_VALUES / len(self._assignment.students))
        chances: dict[str, float] = {}
        for givens in self._givens.values():
            shown = [[value.students for value in given if not value.sizes.isdisjoint(numerals)] for given in givens]
            shares = [len(values) / (len(given) * scarcity) for values, given in zip(shown, givens, strict=True)]
            holders = [set[str]().union(*values) for values in shown]
            least = max(2, _SHOWN * len(givens))
            for student in (each for each, times in Counter(chain(*holders)).items() if times >= least):
                own = [share for share, students in zip(shares, holders, strict=True) if student in students]
                chance = math.prod(own) * math.comb(len(givens), len(own))
                chances[student] = chances.get(student, 1) * min(chance, 1)
        return chances

    @cached_property
    def _givens(self) -> dict[str, list[list[_Value]]]:
        """By problem, each given that differs between sheets, as the values that were drawn for it."""
        drawn: defaultdict[tuple[str, str], dict[str, _Value]] = defaultdict(dict)
        for student in self._assignment.students:
            for wording, numbers in self._assignment.outlines(student.id):
                for given in wording.givens:
                    values, text = drawn[wording.id, given.name], numbers[given.name]
                    if text not in values:
                        in_si = round(given.measure.to_si(float(text)), 9)
                        values[text] = _Value({abs(float(text)), abs(in_si)}, set())
                    values[text].students.add(student.id)
        givens: defaultdict[str, list[list[_Value]]] = defaultdict(list)
        for (problem, _), values in drawn.items():
            givens[problem] += [list(values.values())] if len(values) > 1 else []
        return givens
