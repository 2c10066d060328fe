"""What a sheet or a feedback page says, before it is poured into HTML or typst."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.bank.problem import Part, Variant
from grader.files import limits
from grader.files.errors import count, shorten
from grader.files.spot import Spot
from grader.gradebook.outcome import Result, Status, total
from grader.gradebook.overrides import Personal
from grader.marking.marks import PartMark, own_terms
from grader.marking.rules import DEFAULT_CREDIT
from grader.marking.verdict import Verdict
from grader.reports.diagrams import Diagram, diagrams
from grader.reports.figures import figure
from grader.reports.notation import Notation
from grader.reports.numbers import Numbers
from grader.reports.typeset import Typesetter, WorkedStep, typesetter
from grader.units.numerals import DecimalMark
from grader.units.writing import with_unit

VERDICTS = {
    Verdict.CORRECT: ("✓", "Correct"),
    Verdict.CARRIED_FORWARD: ("→", "Carried forward"),
    Verdict.NO_UNIT: ("!", "No unit"),
    Verdict.WRONG_UNIT: ("!", "Wrong unit"),
    Verdict.INCORRECT: ("✗", "Incorrect"),
    Verdict.UNREADABLE: ("?", "Unreadable"),
    Verdict.BLANK: ("–", "Blank"),
}
_BY_HAND = (Verdict.BLANK, "✎", "Marked by hand")
_NO_MARKS = {
    Status.MISSING: "No submission was found. If you handed one in, tell your instructor.",
    Status.NEEDS_REVIEW: "Your submission was received, but could not be read automatically. A person will look at it.",
    Status.EXCUSED: "You are excused from this assignment.",
}
_HELD = (
    "Some of your submission could not be read for certain, so it has no mark yet. A person will look at it. "
    "What was read is shown below, and may change."
)
_LONGEST_FILE_NAME = 80
_CREDIT_WORDS = {
    "carried_forward": "an answer that follows from your own earlier slip",
    "no_unit": "the right number with no unit",
    "wrong_unit": "the right number with the wrong unit",
}


class MarkView(NamedTuple):
    verdict: str
    icon: str
    word: str
    given: str
    read_as: str
    points: str
    notes: list[str]
    found: str
    line: str


class PartView(NamedTuple):
    """`terms` states the unit, tolerance and points. `answer` is empty unless solutions are shown."""

    label: str
    ask: Markup
    terms: str
    answer: str
    mark: MarkView | None


class ProblemView(NamedTuple):
    number: int
    title: str
    points: str
    statement: list[Markup]
    figure: Markup | None
    parts: list[PartView]
    solution: list[WorkedStep]
    diagrams: list[Diagram]
    full_marks: bool


class Page(NamedTuple):
    """A sheet, a feedback page or a preview."""

    title: str
    subtitle: str
    headline: str
    notes: list[str]
    problems: list[ProblemView]


def unassigned(variant: Variant, number: int = 1) -> Assigned:
    """A variant outside any assignment, on its problem's own terms."""
    parts = variant.problem.parts
    labels = {name: f"{number}{chr(ord('a') + at)}" for at, name in enumerate(parts)}
    return Assigned(number, variant, labels, {name: own_terms(part) for name, part in parts.items()})


def problem_view(
    assigned: Assigned,
    notation: Notation,
    decimal: DecimalMark = "point",
    solved: bool = False,
    marks: Sequence[PartMark] = (),
    usual_credit: Mapping[str, float] = DEFAULT_CREDIT,
) -> ProblemView:
    """One problem. Unless it is `solved`, nothing in the view reveals an answer."""
    variant, problem = assigned.variant, assigned.variant.problem
    setter, numbers = typesetter(problem, notation), Numbers(variant, decimal)
    parts = []
    for at, (part, ask) in enumerate(zip(problem.parts.values(), setter.asks(numbers), strict=True)):
        terms, unit = assigned.terms[part.name], part.measure.symbol
        stated = [f"must be in {unit}" if part.demand_unit else f"in {unit}"] if unit else []
        stated += [
            f"within {numbers.local(_stated_tolerance(assigned, part))}",
            _points(terms.points),
        ]
        if terms.credit != usual_credit:
            stated += [
                f"{share:.0%} for {_CREDIT_WORDS[key]}"
                for key, share in terms.credit.items()
                if share != usual_credit[key]
            ]
        answer = with_unit(numbers[f"own:{part.name}"], unit) if solved else ""
        mark = _mark_view(marks[at], setter, solved) if marks else None
        parts.append(PartView(assigned.labels[part.name], ask, " · ".join(stated), answer, mark))
    most = total([terms.points for terms in assigned.terms.values()])
    earned = total([mark.score for mark in marks])
    return ProblemView(
        assigned.number,
        problem.spec.title,
        f"{_figure(earned)} / {_figure(most)}" if marks else _points(most),
        setter.statement(numbers),
        figure(numbers),
        parts,
        setter.solution(numbers) if solved else [],
        diagrams(numbers) if solved else [],
        bool(marks) and all(mark.verdict is Verdict.CORRECT for mark in marks),
    )


def _stated_tolerance(assigned: Assigned, part: Part) -> str:
    tolerance = assigned.tolerance(part)
    if part.measure.is_temperature and not (part.tolerance or assigned.terms[part.name].tolerance):
        # It comes from the spread of the temperatures, so all its digits would give an answer away.
        digit = 10 ** math.floor(math.log10(tolerance.amount))
        tolerance = tolerance._replace(amount=math.floor(tolerance.amount / digit + 1e-9) * digit)
    return tolerance.describe(part.measure)


def _figure(points: float) -> str:
    return f"{round(points, 2):g}"


def _points(points: float) -> str:
    return count(round(points, 2), "point")


def _mark_view(mark: PartMark, setter: Typesetter, solved: bool) -> MarkView:
    is_by_hand = mark.manual and mark.verdict in (Verdict.UNREADABLE, Verdict.BLANK)
    message = "" if is_by_hand else mark.message.removeprefix("Correct.").strip()
    if mark.verdict is Verdict.INCORRECT and (mark.diagnosis or not solved):
        message = "" if mark.diagnosis else "This is outside the tolerance."  # how far off would give the answer away
    notes: list[str] = [setter.sentence(message)] if message else []
    if diagnosis := mark.diagnosis:
        step = f" See step {setter.step_number(diagnosis.step)}." if solved else ""
        notes.append(setter.sentence(f"{diagnosis.say}{step} {mark.remark}".rstrip()))
    if mark.doubt:
        notes.append("Your instructor will look at this part.")
    if mark.manual:
        notes.append("Your instructor set these points.")
    if mark.comment:
        notes.append(f"Instructor: {mark.comment}")
    points = f"{_figure(mark.score)} / {_figure(mark.max_score)}"
    typed = shorten(mark.given, limits.ANSWER_LENGTH)
    return MarkView(
        *(_BY_HAND if is_by_hand else (mark.verdict, *VERDICTS[mark.verdict])),
        typed,
        mark.read_as or "",
        points,
        [note for note in notes if note],
        _where(mark.spot) if mark.spot else "",
        mark.spot.line if mark.spot and mark.spot.line != typed else "",
    )


def _where(spot: Spot) -> str:
    """The file by its own name: an LMS's folders say nothing to the student."""
    if "/web-drafts/" in spot.source:
        return "your saved draft"
    return ", ".join(filter(None, (shorten(spot.source.rpartition("/")[2], _LONGEST_FILE_NAME), spot.within_file)))


def whose(student: Student) -> str:
    return student.id if student.name == student.id else f"{student.name} · {student.id}"


def sheet_page(
    assignment: Assignment,
    student: Student,
    sheet: list[Assigned],
    personal: Personal,
    notation: Notation,
    directions: Sequence[str],
) -> Page:
    spec, policy, credit = assignment.settings.spec, assignment.settings.policy, assignment.usual_credit
    example = "4,8 kW" if spec.decimal == "comma" else "4.8 kW"
    notes = [" ".join(paragraph.split()) for paragraph in spec.instructions.split("\n\n") if paragraph.strip()]
    if due := personal.extension or policy.due:
        notes.append(f"Due {policy.write(due)}. {policy.describe_penalty()}".strip())
    notes += directions
    notes.append(
        f"These numbers are yours alone. Give each answer as one number and its unit, like {example}. Any fitting "
        "unit will do, unless a part demands one. Keep four significant figures as you work; give three in an "
        "answer, and temperatures to a tenth of a degree."
    )
    notes.append(f"Part credit: {'; '.join(f'{share:.0%} for {_CREDIT_WORDS[key]}' for key, share in credit.items())}.")
    if (figures := spec.significant_figures).penalty and (figures.least or figures.most):
        bounds = " or ".join(f"{word} than {n}" for word, n in (("fewer", figures.least), ("more", figures.most)) if n)
        notes.append(f"An answer with {bounds} significant figures loses {figures.penalty:.0%} of its points.")
    problems = [problem_view(assigned, notation, spec.decimal, usual_credit=credit) for assigned in sheet]
    points = total([terms.points for assigned in sheet for terms in assigned.terms.values()])
    return Page(spec.title, whose(student), _points(points), notes, problems)


def _about_lateness(result: Result, policy: Policy) -> Iterator[str]:
    """A sentence for each time at which some parts came late."""
    marks, groups = result.by_label, defaultdict(list)
    for label, charge in result.charges.items():
        groups[charge.lateness, charge.time].append(label)
    answered = [mark for mark in marks.values() if mark.verdict is not Verdict.BLANK or mark.manual]
    for (late, time), labels in groups.items():
        is_everything = len(labels) == len(answered)
        what = "Handed in" if is_everything else f"{', '.join(labels)}: handed in"
        when = f" on {policy.write(time)}" if time else ""
        earned, lost = (
            total([marks[each].score for each in labels]),
            total([result.charges[each].points for each in labels]),
        )
        cost = f" This takes {late.penalty * 100:g}% off your {_points(earned)}{'' if is_everything else ' there'}."
        if not math.isclose(lost, earned * late.penalty, abs_tol=1e-3):
            cost = f" This costs {_points(lost)}: you keep what you had earned on time."
        yield f"{what}{when}, {late.text}.{cost if lost else ''}"


def feedback_page(assignment: Assignment, result: Result, sheet: list[Assigned], notation: Notation) -> Page:
    spec, policy, credit = assignment.settings.spec, assignment.settings.policy, assignment.usual_credit
    is_held = result.status is Status.NEEDS_REVIEW and bool(result.marks)
    notes = [_HELD if is_held else _NO_MARKS[result.status]] if result.status in _NO_MARKS else []
    notes += _about_lateness(result, policy)
    if result.drafted:
        notes.append(f"{', '.join(result.drafted)}: saved but never submitted, and marked as last saved.")
    if result.manual_total:
        notes.append("Your instructor set this total.")
    notes += [f"Instructor: {comment}" for comment in result.comments]
    if result.review and result.marks and not is_held:
        notes.append("Some of your submission has been listed for your instructor to look at, so this mark may change.")
    if result.marks and spec.solutions == "hold":
        notes.append("The worked solutions are being held back for now.")
    # A held student may yet be asked for a new copy.
    solved = spec.solutions == "show" and not is_held
    shown = {
        problem: [mark._replace(diagnosis=None) for mark in marks] if is_held else marks
        for problem, marks in result.marks.items()
    }
    problems = [
        problem_view(assigned, notation, spec.decimal, solved, marks, credit)
        for assigned in sheet
        if (marks := shown.get(assigned.variant.problem.id))
    ]
    score = "" if result.score is None else f"{_figure(result.score)} / {_figure(result.max_score)}"
    return Page(f"{spec.title}: feedback", whose(result.student), score, notes, problems)
