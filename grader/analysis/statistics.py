"""How the class did: part by part, and mistake by mistake."""

import math
import statistics
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader.gradebook.outcome import Result
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict
from grader.units.writing import rounded, with_unit

_FEWEST_FOR_CORRELATION = 5
_FEWEST_TO_AGREE = 3
_NEARLY_ALL = 0.9
_SAME_RATIO = 0.015
_MOST_MISTAKES = 30


class PartStatistics(NamedTuple):
    """`facility` is the mean share of the points earned; `discrimination` its correlation with the rest."""

    problem: str
    part: str
    label: str
    students: int
    facility: float
    discrimination: float | None
    verdicts: Counter[Verdict]
    warning: str | None


class CommonMistake(NamedTuple):
    """`labels` are those of the parts in which it was made, and `students` are ids."""

    problem: str
    say: str
    labels: list[str]
    students: list[str]


def part_statistics(results: Sequence[Result], titles: Mapping[str, str]) -> list[PartStatistics]:
    """`titles` are by problem, in the assignment's order."""
    problems = list(titles)
    marks: defaultdict[tuple[str, str], list[PartMark]] = defaultdict(list)
    rests: defaultdict[tuple[str, str], list[float]] = defaultdict(list)
    for result in results:
        own = [(problem, mark) for problem, each in result.marks.items() for mark in each]
        earned = math.fsum(mark.score for _, mark in own)
        for problem, mark in own:
            marks[problem, mark.part.name].append(mark)
            rests[problem, mark.part.name].append((earned - mark.score) / (result.max_score - mark.max_score or 1))
    found = []
    for (problem, part), each in sorted(marks.items(), key=lambda item: problems.index(item[0][0])):
        shares = [
            mark.score / mark.max_score if mark.max_score else float(mark.verdict is Verdict.CORRECT) for mark in each
        ]
        rest = rests[problem, part]
        varies = len(each) >= _FEWEST_FOR_CORRELATION and all(max(row) - min(row) > 1e-9 for row in (shares, rest))
        label = " or ".join(sorted({mark.label for mark in each}))  # a pool may number a problem differently
        found.append(
            PartStatistics(
                problem=problem,
                part=part,
                label=label,
                students=len(each),
                facility=statistics.fmean(shares),
                discrimination=statistics.correlation(shares, rest) if varies else None,
                verdicts=Counter(mark.verdict for mark in each),
                warning=_against_the_key(f"{label} ({titles[problem]})", each),
            )
        )
    return found


def common_mistakes(results: Sequence[Result]) -> list[CommonMistake]:
    """A student counts once for a mistake, however many parts it spoils."""
    made: defaultdict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for result in results:
        for problem, marks in result.marks.items():
            for mark in marks:
                if mark.diagnosis:
                    made[problem, mark.diagnosis.cause].setdefault(result.student.id, mark.label)
    commonest = sorted(made.items(), key=lambda item: -len(item[1]))[:_MOST_MISTAKES]
    return [CommonMistake(*what, sorted(set(labels.values())), list(labels)) for what, labels in commonest]


def _against_the_key(name: str, marks: list[PartMark]) -> str | None:
    """Everyone has their own numbers, so agreement is the same ratio, offset or named mistake."""
    answered = [mark for mark in marks if mark.value is not None]
    wrong = [mark for mark in answered if mark.verdict is Verdict.INCORRECT]
    most = max(_FEWEST_TO_AGREE, len(answered) // 2 + 1)
    if len(wrong) < most:
        return None
    measure = wrong[0].part.measure
    if measure.is_temperature:
        errors = sorted((mark.value or 0) - mark.expected for mark in wrong)
        ends = [error + 0.5 for error in errors]
    else:
        errors = sorted((mark.value or 0) / (mark.expected or math.inf) for mark in wrong)
        ends = [error + _SAME_RATIO * abs(error) for error in errors]
    alike, start = max((bisect_right(errors, end) - at, at) for at, end in enumerate(ends))
    error = errors[start + alike // 2]
    named = Counter(mark.diagnosis.cause for mark in wrong if mark.diagnosis).most_common(1)
    cure = "Check the key and the statement."
    if alike >= most and error and math.isfinite(error):
        how = f"{rounded(error, 3)} times the key"
        if measure.is_temperature:
            how = f"{with_unit(rounded(error / measure.unit.scale, 3), measure.symbol)} from the key"
        return f"{name}: {alike} of {len(answered)} answers agree with each other, at {how}. {cure}"
    if named and named[0][1] >= most:
        return f"{name}: {named[0][1]} of {len(answered)} answers agree on one reading: “{named[0][0]}” {cure}"
    if len(wrong) >= max(_FEWEST_FOR_CORRELATION, _NEARLY_ALL * len(answered)):
        return f"{name}: {len(wrong)} of {len(answered)} answers disagree with the key. {cure}"
    return None
