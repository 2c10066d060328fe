"""Marking one student's answers to one problem."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.bank.problem import Part, Variant
from grader.files.spot import Spot
from grader.marking.carry import carried_from
from grader.marking.diagnosis import Diagnosis, diagnose
from grader.marking.rules import DEFAULT_CREDIT, Rules, Terms
from grader.marking.verdict import Form, Judgement, Verdict, inspect, judge
from grader.units.tolerance import Tolerance


class PartMark(NamedTuple):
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


class _Credited(NamedTuple):
    """`share` is of the part's points."""

    judgement: Judgement
    share: float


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
    marker = _Marker(variant, labels, rules)
    marks = [marker.mark(part, answers.get(name, ""), terms[name]) for name, part in variant.problem.parts.items()]
    if not marker.wrong:
        return marks
    right = [mark.part.name for mark in marks if mark.verdict is Verdict.CORRECT]
    diagnoses = diagnose(variant, marker.wrong, right)
    return [_diagnosed(mark, diagnoses.get(mark.part.name)) for mark in marks]


class _Marker:
    """Marks the parts in order, and remembers the values that later ones may follow from."""

    def __init__(self, variant: Variant, labels: Mapping[str, str], rules: Rules) -> None:
        self.variant, self.labels, self.rules = variant, labels, rules
        self.own: dict[str, float] = {}
        self.wrong: dict[str, Form] = {}

    def mark(self, part: Part, given: str, terms: Terms) -> PartMark:
        tolerance, expected = terms.tolerance or self.variant.tolerance(part), self.variant.values[part.at]
        form = inspect(given, part.measure, part.demand_unit, self.rules.decimal)
        against_key = judge(form, part.measure, expected, tolerance)
        is_wrong = bool(form.values) and against_key.verdict is not Verdict.CORRECT and not against_key.number_matches
        if is_wrong:
            credited = self._followed_through(part, form, against_key, tolerance, terms)
            self.wrong[part.name] = form
        else:
            credited = _Credited(against_key, _share(against_key, terms))
        if form.values:
            self.own[part.name] = expected if against_key.number_matches else form.values[0]
        judgement, share = credited
        remark, penalty = self.rules.figures.remark(form) if share else ("", 0.0)
        return PartMark(
            part=part,
            label=self.labels[part.name],
            given=given,
            read_as=form.read_as,
            verdict=judgement.verdict,
            message=f"{judgement.message} {remark}" if remark else judgement.message,
            score=round(terms.points * (share * (1 - penalty)), 6),
            max_score=terms.points,
            expected=expected,
            margin=tolerance.margin(expected),
            value=form.values[0] if form.values and not form.fault else None,
            rounding=form.reading.rounding() * form.reading.unit.scale if form.reading and is_wrong else 0.0,
            doubt=judgement.doubt,
        )

    def _followed_through(
        self, part: Part, form: Form, against_key: Judgement, tolerance: Tolerance, terms: Terms
    ) -> _Credited:
        """A wrong number earns its credit if it follows from the student's earlier ones. A unit fault still costs."""
        value = form.values[0]
        sources = carried_from(self.variant, part, value, tolerance.margin, self.own, self.wrong) if self.wrong else ()
        if not sources:
            return _Credited(against_key, 0.0)
        follows = f"This follows correctly from your answer to {' and '.join(self.labels[name] for name in sources)}."
        share = terms.credit[Verdict.CARRIED_FORWARD]
        if against_key.verdict is Verdict.INCORRECT:
            return _Credited(Judgement(Verdict.CARRIED_FORWARD, follows), share)
        with_fault = against_key._replace(message=f"{against_key.message} {follows}")
        return _Credited(with_fault, share * terms.credit[against_key.verdict])


def _share(judgement: Judgement, terms: Terms) -> float:
    if judgement.verdict is Verdict.CORRECT:
        return 1.0
    return terms.credit[judgement.verdict] if judgement.number_matches else 0.0


def _diagnosed(mark: PartMark, diagnosis: Diagnosis | None) -> PartMark:
    """A declared mistake may be worth some credit. A part that was carried forward has no mistake of its own."""
    if diagnosis is None:
        return mark
    earns_credit = mark.verdict in (Verdict.INCORRECT, Verdict.CARRIED_FORWARD)
    return mark._replace(
        score=max(mark.score, round(mark.max_score * diagnosis.credit, 6)) if earns_credit else mark.score,
        diagnosis=None if mark.verdict is Verdict.CARRIED_FORWARD else diagnosis,
    )
