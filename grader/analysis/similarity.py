"""Wrong answers that are right for one classmate's variant, or for the textbook's.

Each part's keys are sorted once, and a wrong answer looks up its neighbours, so no pairs of
students are compared. docs/class-report.md derives the chance.
"""

import math
from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.bank.problem import Problem, Variant
from grader.gradebook.outcome import Result
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict

TEXTBOOK = "textbook"
MOST_CHANCE = 0.01
_WINDOW = 0.01
# However many digits agree, a match is never counted as closer than this share of the window.
_CLOSEST = 0.02
# A key copied to three figures is never further off than this share of it.
_LOOSEST = 0.6
# A match counts for this much less where a named slip of the student's own explains the answers too.
_EXPLAINED = 10
# Two chances multiply to a small number in many more ways than one, so two problems alone prove less.
_TWO_PROBLEMS = 30
# Past this size two problems can hardly be significant, and looking would cost more than the marking.
_LARGE_CLASS = 1000


class Flag(NamedTuple):
    """`chance` is how often an honest class of this size would show so close a match."""

    student: str
    matches: str
    chance: float
    evidence: list[str]


class _Wrong(NamedTuple):
    """A wrong answer, and the classmates whose key is within `window` of it."""

    mark: PartMark
    value: float
    window: float
    near: set[int]

    def closeness(self, key: float) -> float:
        # A copied 64.0 is typed as 64, and is no less of a coincidence for that.
        third_figure = (
            0.05 if self.mark.part.measure.is_temperature else 0.005 * 10 ** (math.log10(abs(self.value)) // 1)
        )
        return max(abs(key - self.value), min(self.mark.rounding, third_figure)) / self.window


def _is_explained(answers: list[_Wrong]) -> bool:
    marks = (answer.mark for answer in answers)
    return all((mark.diagnosis and mark.diagnosis.is_sure) or mark.verdict is Verdict.CARRIED_FORWARD for mark in marks)


class KeyIndex:
    """Every student's answers to every part."""

    def __init__(self) -> None:
        self.students: list[str] = []
        self.problems: dict[str, Problem] = {}
        self.keys: defaultdict[tuple[str, int], array[float]] = defaultdict(lambda: array("d"))
        self.rows: defaultdict[str, dict[int, int]] = defaultdict(dict)
        self._sorted: dict[tuple[str, int], tuple[list[float], list[int]]] = {}
        self._textbook: dict[str, Variant] = {}

    def add(self, student: str, variants: Sequence[Variant]) -> None:
        for variant in variants:
            problem = self.problems.setdefault(variant.problem.id, variant.problem)
            rows = self.rows[problem.id]
            rows[len(self.students)] = len(rows)
            for part in problem.parts.values():
                self.keys[problem.id, part.at].append(variant.values[part.at])
        self.students.append(student)

    def flags(self, results: Sequence[Result]) -> list[Flag]:
        """At most one flag for each student: the least likely by chance."""
        self._textbook = {name: problem.textbook() for name, problem in self.problems.items()}
        for (problem, at), keys in self.keys.items():
            ordered = sorted(zip(keys, self.rows[problem], strict=True))
            self._sorted[problem, at] = [key for key, _ in ordered], [owner for _, owner in ordered]
        numbers = {student: number for number, student in enumerate(self.students)}
        found = []
        for result in results:
            flags = self._candidates(result, numbers[result.student.id]) if result.marks else ()
            if (flag := min(flags, key=lambda flag: flag.chance, default=None)) and flag.chance <= MOST_CHANCE:
                found.append(flag)
        return found

    def _candidates(self, result: Result, own: int) -> Iterator[Flag]:
        wrong: dict[str, list[_Wrong]] = {}
        for problem, marks in result.marks.items():
            for mark in marks:
                if mark.value and abs(mark.value) < 1e300 and mark.verdict is not Verdict.CORRECT:
                    window = mark.margin if mark.part.measure.is_temperature else _WINDOW * abs(mark.value)
                    keys, owners = self._sorted[problem, mark.part.at]
                    near = owners[bisect_left(keys, mark.value - window) : bisect_right(keys, mark.value + window)]
                    if window:
                        wrong.setdefault(problem, []).append(_Wrong(mark, mark.value, window, set(near)))
        hits: Counter[int] = Counter()
        for answers in wrong.values():
            hits.update(set().union(*(answer.near for answer in answers)))
        least = 3 if len(self.students) > _LARGE_CLASS else 2
        for other in (
            None,
            *sorted(other for other, count in hits.items() if count >= least and other != own),
        ):
            if flag := self._weigh(result, wrong, other):
                yield flag

    def _key(self, problem: str, mark: PartMark, owner: int | None) -> float:
        if owner is None:
            return self._textbook[problem].values[mark.part.at]
        row = self.rows[problem].get(owner)
        return math.inf if row is None else self.keys[problem, mark.part.at][row]

    def _weigh(self, result: Result, wrong: dict[str, list[_Wrong]], other: int | None) -> Flag | None:
        matches = []
        for problem, answers in wrong.items():
            matched = [
                each for each in answers if abs(self._key(problem, each.mark, other) - each.value) <= each.window
            ]
            if any(each.closeness(self._key(problem, each.mark, other)) <= _LOOSEST for each in matched):
                chance = self._chance(problem, matched, other) * math.comb(len(answers), len(matched))
                matches.append((chance * (_EXPLAINED if _is_explained(answers) else 1), problem, matched))
        if len(matches) < 2:
            return None
        matches.sort(key=lambda match: match[0])
        size = len(self.students)
        open_to_doubt = len(
            {match[1] for match in matches} | {name for name in wrong if not _is_explained(wrong[name])}
        )
        chance = (size if other is None else size * (size - 1)) * min(
            math.comb(open_to_doubt, taken)
            * (_TWO_PROBLEMS if taken == 2 else 1)
            * math.prod(match[0] for match in matches[:taken])
            for taken in range(2, len(matches) + 1)
        )
        if chance > MOST_CHANCE:
            return None
        evidence = [
            f"{each.mark.label} ({problem}): typed {each.mark.read_as}; "
            f"own key {each.mark.part.measure.write(each.mark.expected)}; "
            f"their key {each.mark.part.measure.write(self._key(problem, each.mark, other))}"
            for problem in wrong
            for _, name, matched in matches
            for each in matched
            if name == problem
        ]
        source = TEXTBOOK if other is None else self.students[other]
        return Flag(result.student.id, source, float(f"{chance:.2g}"), evidence)

    def _chance(self, problem: str, matched: list[_Wrong], other: int | None) -> float:
        """How likely a classmate taken at random is to match these answers as closely."""

        def closeness(owner: int | None) -> float:
            return min(each.closeness(self._key(problem, each.mark, owner)) for each in matched)

        rivals = set.intersection(*(each.near for each in matched)) - {other}
        found = min(1.0, max(_CLOSEST, closeness(other)))
        # Round givens make some answers exactly equal far more often than a smooth spread would.
        as_close = sum(closeness(rival) <= found for rival in rivals)
        return max(as_close, (len(rivals) + 1) * found) / len(self.rows[problem])
