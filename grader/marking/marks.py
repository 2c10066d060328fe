"""Marking one student's answers to one problem."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.bank.problem import Part, Variant
from grader.files.spot import Spot
from grader.marking.answers import Answers
from grader.marking.diagnosis import Diagnosis
from grader.marking.evidence import typed_answer
from grader.marking.rules import DEFAULT_CREDIT, Rules, Terms
from grader.marking.tracing import Finding, trace
from grader.marking.verdict import Form, Judgement, Verdict, inspect, judge
from grader.units.tolerance import Tolerance


class PartMark(NamedTuple):
    """`value` is the answer in SI if its unit is sound. `doubt` is a reason for a person to look.

    `remark` is the end of `message` that traces a wrong answer, and does not tell how far off it is.
    """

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
    remark: str = ""


class _Judged(NamedTuple):
    """An answer against the key alone."""

    part: Part
    given: str
    form: Form
    judgement: Judgement
    tolerance: Tolerance

    @property
    def is_wrong(self) -> bool:
        """Whether it has a number, and that is not the key's."""
        is_right = self.judgement.verdict is Verdict.CORRECT or self.judgement.number_matches
        return bool(self.form.values) and not is_right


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
    judged = {
        name: _judge(variant, part, answers.get(name, ""), terms[name], rules)
        for name, part in variant.problem.parts.items()
    }
    findings = trace(_answers(variant, judged), labels) if any(each.is_wrong for each in judged.values()) else {}
    return [_mark(variant, each, findings.get(name), labels[name], terms[name], rules) for name, each in judged.items()]


def _judge(variant: Variant, part: Part, given: str, terms: Terms, rules: Rules) -> _Judged:
    tolerance = terms.tolerance or variant.tolerance(part)
    form = inspect(given, part.measure, part.demand_unit, rules.decimal)
    return _Judged(part, given, form, judge(form, part.measure, variant.values[part.at], tolerance), tolerance)


def _answers(variant: Variant, judged: Mapping[str, _Judged]) -> Answers:
    readable = {name: each for name, each in judged.items() if each.form.values}
    wrong = {name: typed_answer(variant, each.part, each.form) for name, each in readable.items() if each.is_wrong}
    return Answers(
        variant=variant,
        own={name: each.form.values[0] if name in wrong else variant.value(name) for name, each in readable.items()},
        wrong=tuple(wrong),
        typed={name: typed for name, typed in wrong.items() if typed},
        tolerances={name: each.tolerance for name, each in readable.items()},
    )


def _mark(
    variant: Variant, judged: _Judged, finding: Finding | None, label: str, terms: Terms, rules: Rules
) -> PartMark:
    part, given, form, against_key, tolerance = judged
    judgement, share = _credited(against_key, finding, terms)
    about_figures, penalty = rules.figures.remark(form) if share else ("", 0.0)
    is_in_a_sound_unit = not form.fault
    declared = finding.credit if finding and is_in_a_sound_unit else 0.0
    return PartMark(
        part=part,
        label=label,
        given=given,
        read_as=form.read_as,
        verdict=judgement.verdict,
        message=f"{judgement.message} {about_figures}" if about_figures else judgement.message,
        score=round(terms.points * max(share * (1 - penalty), declared), 6),
        max_score=terms.points,
        expected=variant.values[part.at],
        margin=tolerance.margin(variant.values[part.at]),
        value=form.values[0] if form.values and is_in_a_sound_unit else None,
        rounding=form.reading.rounding() * form.reading.unit.scale if form.reading and finding else 0.0,
        doubt=judgement.doubt,
        diagnosis=finding.diagnosis if finding else None,
        remark=finding.remark if finding else "",
    )


def _credited(against_key: Judgement, finding: Finding | None, terms: Terms) -> tuple[Judgement, float]:
    """With its share of the points. A wrong number that is carried forward earns them, less any unit fault."""
    if finding is None:
        if against_key.verdict is Verdict.CORRECT:
            return against_key, 1.0
        return against_key, terms.credit[against_key.verdict] if against_key.number_matches else 0.0
    remarked = against_key._replace(message=f"{against_key.message} {finding.remark}".rstrip())
    if not finding.is_carried:
        return remarked, 0.0
    share = terms.credit[Verdict.CARRIED_FORWARD]
    if against_key.verdict is Verdict.INCORRECT:
        return Judgement(Verdict.CARRIED_FORWARD, finding.remark), share
    return remarked, share * terms.credit[against_key.verdict]
