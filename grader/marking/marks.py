"""Marking one student's answers to one problem."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.bank.problem import Part, Variant
from grader.files.spot import Spot
from grader.marking.carry import carried_from
from grader.marking.diagnosis import Diagnosis, diagnose
from grader.marking.rules import DEFAULT_CREDIT, Rules, Terms
from grader.marking.verdict import Form, Verdict, inspect, judge


@dataclass(slots=True)
class PartMark:
    """`value` is the answer in SI if its unit is sound. `doubt` is a reason for a person to look."""

    part: Part
    label: str
    given: str
    read_as: str | None
    verdict: Verdict
    message: str
    score: float
    max_score: float
    expected: float
    margin: float
    value: float | None
    rounding: float
    doubt: str | None
    diagnosis: Diagnosis | None = None
    manual: bool = False
    comment: str = ""
    spot: Spot | None = None


def own_terms(part: Part) -> Terms:
    """A part's terms when no assignment changes them."""
    return Terms(part.points, None, {**DEFAULT_CREDIT, **part.credit})


def mark_problem(
    variant: Variant,
    answers: Mapping[str, str],
    labels: Mapping[str, str],
    terms: Mapping[str, Terms],
    rules: Rules,
) -> list[PartMark]:
    """A mark for every part, in order. All three mappings are by part name."""
    marks: dict[str, PartMark] = {}
    own: dict[str, float] = {}
    wrong: dict[str, Form] = {}
    for name, part in variant.problem.parts.items():
        points, tolerance, credit = terms[name]
        tolerance = tolerance or variant.tolerance(part)
        expected, given = variant.values[part.at], answers.get(name, "")
        form = inspect(given, part.measure, part.demand_unit, rules.decimal)
        verdict, message, number_matches, doubt = judge(form, part.measure, expected, tolerance)
        share = 1.0 if verdict is Verdict.CORRECT else credit[verdict] if number_matches else 0.0
        if form.values and verdict is not Verdict.CORRECT and not number_matches:
            sources = carried_from(variant, part, form.values[0], tolerance.margin, own, wrong) if wrong else ()
            wrong[name] = form
            if sources:
                follows = f"This follows correctly from your answer to {' and '.join(labels[n] for n in sources)}."
                share = credit[Verdict.CARRIED_FORWARD]
                if verdict is Verdict.INCORRECT:
                    verdict, message, doubt = Verdict.CARRIED_FORWARD, follows, None
                else:
                    share, message = share * credit[verdict], f"{message} {follows}"
        if form.values:
            own[name] = expected if number_matches else form.values[0]
        if share:
            remark, penalty = rules.figures.remark(form)
            share, message = share * (1 - penalty), f"{message} {remark}".rstrip()
        value = form.values[0] if form.values and not form.fault else None
        marks[name] = PartMark(
            part,
            labels[name],
            given,
            form.read_as,
            verdict,
            message,
            round(points * share, 6),
            points,
            expected,
            tolerance.margin(expected),
            value,
            form.reading.rounding() * form.reading.unit.scale if form.reading and name in wrong else 0.0,
            doubt,
        )
    if wrong:
        right = [name for name, mark in marks.items() if mark.verdict is Verdict.CORRECT]
        for name, diagnosis in diagnose(variant, wrong, right).items():
            mark = marks[name]
            if mark.verdict is not Verdict.CARRIED_FORWARD:
                mark.diagnosis = diagnosis
            if mark.verdict in (Verdict.INCORRECT, Verdict.CARRIED_FORWARD):
                mark.score = max(mark.score, round(mark.max_score * diagnosis.credit, 6))
    return list(marks.values())
