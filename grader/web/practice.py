"""Practice variants for the web page: fresh, and never the student's own."""

from grader.assignment.issued import Assigned
from grader.bank.draw import draw
from grader.bank.problem import Variant
from grader.reports.views import unassigned
from grader.web.student_work import StudentWork

_MOST_DRAWS = 50


def practice_variant(work: StudentWork, problem: str, number: int) -> Assigned | None:
    """None if the problem varies too little for any variant to keep the student's answers secret."""
    record = work.assignment.record
    own = [assigned for assigned in work.sheet if assigned.variant.problem.id == problem]
    for attempt in range(_MOST_DRAWS):
        # No student's id holds a line break, so this is nobody's seed.
        variant = draw(record.problems[problem].problem, record.key, f"{work.seed}\n{number}\n{attempt}")
        if not any(_shares_an_answer(variant, assigned) for assigned in own):
            return unassigned(variant)._replace(terms=work.assignment.terms[problem])
    return None


def _shares_an_answer(variant: Variant, own: Assigned) -> bool:
    return any(
        abs(variant.values[part.at] - (expected := own.variant.values[part.at]))
        <= 2 * own.tolerance(part).margin(expected)
        for part in variant.problem.parts.values()
    )
