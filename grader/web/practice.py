"""Practice variants for the web page. None has the student's answers, and the gap that this leaves gives nothing away.

Answers near a few decoys are left out just as the student's own are, and the variants are too few to map the gaps.
"""

from functools import lru_cache

from grader.assignment.issued import Assigned
from grader.bank.draw import draw
from grader.bank.problem import Problem, Variant
from grader.reports.views import unassigned
from grader.web.student_work import StudentWork

_DRAWS, _MOST_DECOYS, _MOST_VARIANTS = 80, 8, 24


def practice_variant(work: StudentWork, problem: str, number: int) -> Assigned | None:
    """None if the problem varies too little for any variant to keep the student's answers secret."""
    record = work.assignment.record
    variants = _drawn(record.problems[problem].problem, record.key, work.seed)
    for own in (assigned for assigned in work.sheet if assigned.variant.problem.id == problem):
        variants = _apart_from(own.variant, variants, own)
        for _ in range(_MOST_DECOYS):
            if variants and len(fewer := _apart_from(variants[-1], variants, own)) >= _MOST_VARIANTS // 2:
                variants = fewer
    if not (variants := variants[:_MOST_VARIANTS]):
        return None
    return unassigned(variants[number % len(variants)])._replace(terms=work.assignment.terms[problem])


@lru_cache(maxsize=256)
def _drawn(problem: Problem, key: bytes, seed: str) -> list[Variant]:
    # No student's id holds a line break, so these are nobody's seeds.
    return [draw(problem, key, f"{seed}\n{number}") for number in range(_DRAWS)]


def _apart_from(hidden: Variant, variants: list[Variant], own: Assigned) -> list[Variant]:
    """Those that share no answer with it, at twice the student's tolerance."""
    answers = [(part.at, hidden.values[part.at], own.tolerance(part)) for part in hidden.problem.parts.values()]
    return [
        variant
        for variant in variants
        if all(abs(variant.values[at] - answer) > 2 * tolerance.margin(answer) for at, answer, tolerance in answers)
    ]
