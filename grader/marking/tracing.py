"""Going through the wrong parts in order: each follows from an earlier slip, or has one of its own."""

import math
from collections.abc import Hashable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from grader.bank.problem import Part
from grader.marking.answers import Answers
from grader.marking.carry import outcomes
from grader.marking.diagnosis import Diagnosis, diagnosis_from
from grader.marking.hidden_step import wrong_values
from grader.marking.merit import Merit
from grader.marking.possible import impossibility
from grader.marking.slips import in_other_steps
from grader.marking.slips.slip import Slip
from grader.marking.suspects import Search, Suspect

_AGREEMENT = 40.0
_SURE_ENOUGH_TO_CREDIT = 4.0
_A_CLOSE_SECOND = 0.02


class Finding(NamedTuple):
    """What is known of a wrong part. `remark` is for the student. `credit` is that of a declared mistake behind it."""

    is_carried: bool = False
    remark: str = ""
    diagnosis: Diagnosis | None = None
    credit: float = 0.0


class _Charged(NamedTuple):
    """The slips behind a part that has lost its marks for them, and `others` that would explain it nearly as well."""

    part: str
    slips: tuple[Slip, ...]
    habits: frozenset[Hashable] = frozenset()
    others: tuple[tuple[Slip, ...], ...] = ()


def trace(answers: Answers, labels: Mapping[str, str]) -> dict[str, Finding]:
    """A finding for each wrong part."""
    tracer = _Tracer(answers, labels)
    for name in answers.wrong:
        tracer.findings[name] = tracer.finding(answers.variant.problem.parts[name])
    return tracer.findings


class _Tracer:
    def __init__(self, answers: Answers, labels: Mapping[str, str]) -> None:
        self._answers, self._variant, self._labels = answers, answers.variant, labels
        self.findings: dict[str, Finding] = {}
        self._charged: list[_Charged] = []
        self._explained: set[str] = set()
        self._certain: set[str] = set()
        self._unexplained = 0
        self._merit = Merit(answers, labels, self._explained, self._certain)

    def finding(self, part: Part) -> Finding:
        refusal = None
        for sources, words in self._ways_it_follows(part):
            if not (fault := self._merit.fault(part, sources)):
                self._explained.update([part.name] if self._explained.issuperset(sources) else [])
                credit = max(self.findings[name].credit for name in sources)
                return Finding(True, f"This follows correctly from {words}.", credit=credit)
            refusal = refusal or Finding(remark=f"This follows from {words}, but earns nothing: {fault}.")
        return refusal or self._diagnosed(part)

    def _ways_it_follows(self, part: Part) -> Iterator[tuple[list[str], str]]:
        """Each with the wrong parts that it rests on, and words for them."""
        answers, earlier = self._answers, self._answers.before(part.name)
        if not self.findings:
            return
        for outcome in outcomes(self._variant, part.name, earlier):
            sources = [name for name in self.findings if name in outcome.sources]
            if sources and answers.accepts(part.name, outcome.value):
                yield sources, f"your answer to {self._listed(sources)}"
        ways = [(made, [each.part]) for each in self._charged for made in (each.slips, *each.others)]
        if len(self._charged) > 1:
            ways.append((self._made(), [each.part for each in self._charged]))
        for made, charged in ways:
            for outcome in outcomes(self._variant, part.name, earlier, made):
                if answers.accepts(part.name, outcome.value):
                    sources = [name for name in self.findings if name in outcome.sources or name in charged]
                    yield sources, f"the same slip as in {self._listed(charged)}"

    def _made(self) -> tuple[Slip, ...]:
        return tuple(slip for each in self._charged for slip in each.slips)

    def _listed(self, parts: list[str]) -> str:
        return " and ".join(self._labels[name] for name in dict.fromkeys(parts))

    def _diagnosed(self, part: Part) -> Finding:
        answers, typed = self._answers, self._answers.typed.get(part.name)
        if typed is None:
            return Finding(remark=self._without_a_cause(part, ""))
        search = Search(answers, typed, self._made(), self._unexplained)
        suspects = search.suspects()
        if diagnosis := diagnosis_from(self._variant.problem, suspects):
            return self._with_a_cause(part, suspects, diagnosis)
        where, self._unexplained = "", self._unexplained + 1
        if search.later_parts and not self.findings:
            supported = [(search.support((slip,)), slip) for slip in wrong_values(answers, typed, search.later_parts)]
            support, slip = max(supported, key=lambda each: round(each[0], 6), default=(0, None))
            if slip and support >= _AGREEMENT:
                self._charged.append(_Charged(part.name, (slip,)))
                self._explained.add(part.name)
                where = f"This and a later answer would fit {slip.say}, so check that first."
        return Finding(remark=self._without_a_cause(part, where))

    def _with_a_cause(self, part: Part, suspects: list[Suspect], diagnosis: Diagnosis) -> Finding:
        slips, fault = suspects[0].slips, impossibility(self._variant, part, self._answers.own[part.name])
        is_well_founded = sum(each.score for each in suspects) >= _SURE_ENOUGH_TO_CREDIT
        self._explained.add(part.name)
        self._certain.update([part.name] if diagnosis.is_sure and not slips[0].is_of_an_answer else [])
        twins = (
            each.slips for each in suspects if math.isclose(each.value, suspects[0].value) and len(each.slips) == 1
        )
        habits = frozenset((slip.kind, slip.habit) for (slip,) in islice(twins, 3) if slip.habit is not None)
        before = [each.part for each in self._charged if each.habits & habits]
        if before or is_well_founded or len(slips) == 1:
            close = [each.slips for each in suspects[1:4] if each.score >= _A_CLOSE_SECOND * suspects[0].score]
            close += [(slip,) for slip in in_other_steps(self._variant.problem, slips[0])] if len(slips) == 1 else []
            self._charged.append(_Charged(before[0] if before else part.name, slips, habits, tuple(close)))
        if before and not self._merit.fault(part, before):
            return Finding(True, f"This follows correctly from the same slip as in {self._listed(before[:1])}.")
        return Finding(remark=_that_it_is_impossible(fault), diagnosis=diagnosis, credit=diagnosis.credit)

    def _without_a_cause(self, part: Part, where: str) -> str:
        answers = self._answers
        if self.findings:
            first = self._labels[next(iter(self.findings))]
            place = f"Your work first goes wrong in {first}, and this does not follow from that."
        elif right := list(answers.before(part.name)):
            place = f"Your work is right up to {self._labels[right[-1]]}, and first goes wrong here."
        else:
            place = "Your work first goes wrong here." if len(answers.own) > 1 else ""
        fault = impossibility(self._variant, part, answers.own[part.name])
        return " ".join(filter(None, (place, where, _that_it_is_impossible(fault))))


def _that_it_is_impossible(fault: str | None) -> str:
    return f"The value is impossible, as it {fault}." if fault else ""
