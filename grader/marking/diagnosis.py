"""Putting the likeliest cause of a wrong answer into words, no more surely than the evidence allows."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from grader.bank.expression import is_equation, names
from grader.bank.problem import Problem
from grader.bank.symbols import symbol
from grader.marking.slips.formulas import text
from grader.marking.slips.slip import Kind, Slip
from grader.marking.suspects import Suspect
from grader.marking.working import written_out

_SURE, _WORTH_SAYING = 0.96, 0.52
_AN_EQUAL, _A_RIVAL, _A_CAUSE_OF_A_POWER_OF_TEN = 0.6, 0.2, 0.05
_RARE = 0.003
_LONGEST_FORMULA = 60
_CURE = ", where it should be "
_OUTCOME = "This is what comes out with "


class Diagnosis(NamedTuple):
    """`cause` is the likeliest one, in the same words for every student. The solution shows the cure at `step`."""

    say: str
    cause: str
    step: str
    is_sure: bool
    credit: float = 0.0


def diagnosis_from(problem: Problem, suspects: Sequence[Suspect]) -> Diagnosis | None:
    """`suspects` have the likeliest first, and are scored against an unknown slip, whose score is 1."""
    if not suspects:
        return None
    best, everything = suspects[0], 1 + sum(suspect.score for suspect in suspects)
    groups = _grouped(problem, suspects)
    first = groups[0]
    rivals = sorted((group for group in groups[1:] if _is_a_rival(group, best)), key=_score, reverse=True)[:1]
    told = sum(map(_score, (first, *rivals)))
    twins = _score([each for each in suspects if _give_one_number(each, best)])
    if max(told, twins) / everything < _WORTH_SAYING:
        return None
    is_sure = told / everything >= _SURE or (twins / everything >= _SURE and told >= twins / 2)
    is_sure &= all(_score(group) < _AN_EQUAL * _score(first) for group in rivals)
    is_sure &= len(best.slips) == 1  # among so many pairs, one may fit by the arithmetic of its units
    plainest = _plainest(first)
    cause = _sentences(problem, plainest)
    say = cause if is_sure else _hedged(cause)
    for other in (_sentences(problem, _plainest(group)) for group in rivals):
        lead = "A likely cause" if best.slips[0].kind is Kind.POWER_OF_TEN else "Another explanation"
        say += f" {lead}: {_in_lower_case(other)}"
    credit = best.slips[0].credit if len(best.slips) == 1 else 0.0
    return Diagnosis(say, cause, first_step(problem, plainest[0]), is_sure, credit)


def _is_a_rival(group: Sequence[Suspect], best: Suspect) -> bool:
    """A power of ten wants its cause, but adds nothing to one. A rare slip only distracts, unless it is as likely."""
    slip, share = group[0].slips[0], _score(group) / best.score
    if Kind.POWER_OF_TEN in (slip.kind, best.slips[0].kind):
        return slip.kind is not Kind.POWER_OF_TEN and share >= _A_CAUSE_OF_A_POWER_OF_TEN
    return share >= (_A_RIVAL if slip.weight >= _RARE else _AN_EQUAL)


def _score(group: Sequence[Suspect]) -> float:
    return sum(suspect.score for suspect in group)


def _grouped(problem: Problem, suspects: Sequence[Suspect]) -> list[list[Suspect]]:
    """Each group is one mistake, in different words or made in more or fewer places."""
    groups: list[list[Suspect]] = []
    for suspect in suspects:
        if own := next((group for group in groups if _are_one_mistake(problem, group[0], suspect)), None):
            own.append(suspect)
        else:
            groups.append([suspect])
    return groups


def _give_one_number(one: Suspect, other: Suspect) -> bool:
    return math.isclose(one.value, other.value, rel_tol=1e-9)


def _are_one_mistake(problem: Problem, one: Suspect, other: Suspect) -> bool:
    """They give the same number, by a change in the same place."""
    if [slip.say for slip in one.slips] == [slip.say for slip in other.slips]:
        return True
    if _differ_by_a_trifle(one, other):
        return True
    kinds = {one.slips[0].kind, other.slips[0].kind}
    if not _give_one_number(one, other) or Kind.POWER_OF_TEN in kinds or kinds == {Kind.DIAMETER, Kind.LOOK_ALIKE}:
        return False
    changed, other_changed = ({name for slip in each.slips for name in slip.changes} for each in (one, other))
    if (changed | other_changed) <= problem.givens.keys():
        return not changed.isdisjoint(other_changed) and len(kinds) == 1
    return not (
        _with_users(problem, changed).isdisjoint(other_changed)
        and _with_users(problem, other_changed).isdisjoint(changed)
    )


def _differ_by_a_trifle(one: Suspect, other: Suspect) -> bool:
    """As leaving out both films does from leaving out a negligible wall with them."""
    first, second = one.slips[0], other.slips[0]
    is_alike = first.kind is second.kind is Kind.TERM and first.changes.keys() == second.changes.keys()
    return is_alike and math.isclose(one.value, other.value, rel_tol=5e-4) and not _give_one_number(one, other)


def _with_users(problem: Problem, changed: set[str]) -> set[str]:
    return changed | {step for step, rule in problem.graph.rules.items() if not changed.isdisjoint(names(rule))}


def _plainest(group: Sequence[Suspect]) -> tuple[Slip, ...]:
    """A habit may reach steps that have no bearing on this part. Then only those that do are spoken of."""
    best = group[0].slips
    if len(best) > 1 or best[0].habit is None:
        return best
    alike = (
        each.slips
        for each in group
        if [(slip.kind, slip.habit) for slip in each.slips] == [(best[0].kind, best[0].habit)]
    )
    return min(alike, key=lambda slips: (len(slips[0].changes), len(slips[0].say)))


def _sentences(problem: Problem, slips: tuple[Slip, ...]) -> str:
    first, *others = (f"{slip.say}{_formula(problem, slip)}" for slip in slips)
    if not others:
        return first
    return "This is the result of two slips. " + " ".join(
        f"{ordinal}: {_as_a_clause(each)}" for ordinal, each in zip(("First", "Second"), (first, *others), strict=True)
    )


def _as_a_clause(say: str) -> str:
    return say.removeprefix(_OUTCOME) if say.startswith(_OUTCOME) else _in_lower_case(say)


def _in_lower_case(sentence: str) -> str:
    """Unless it starts with a symbol or a material's letter."""
    first, rest = sentence.split(" ", 1) if " " in sentence else (sentence, "")
    return f"{first.lower()} {rest}" if first[1:].islower() and first.isalpha() else sentence


def _hedged(say: str) -> str:
    if say.startswith("This is "):
        return f"This may be {say.removeprefix('This is ')}"
    return f"This may be a common slip. {say}"


def _formula(problem: Problem, slip: Slip) -> str:
    """The student's formula, where words alone would not show the place."""
    if not slip.shows:
        return ""
    rule, own = slip.changes[slip.shows], symbol(problem, slip.shows).plain
    wrong, right = (
        text(written_out(each), lambda name: symbol(problem, name).plain)
        for each in (rule, slip.route or problem.graph.rules[slip.shows])
    )
    if is_equation(rule) or len(wrong) > _LONGEST_FORMULA:
        return "" if own in slip.say else f" The slip is in {own}."
    return f" That is {own} = {wrong}" + (f"{_CURE}{right}." if len(right) <= _LONGEST_FORMULA else ".")


def without_the_cure(say: str) -> str:
    """For a hint before the deadline, which should not print the right formula.

    >>> without_the_cure("That is R = L k, where it should be 0.5 L/k. Another explanation: L halved.")
    'That is R = L k. Another explanation: L halved.'
    """
    return re.sub(rf"{_CURE}.*?(?=\.(?: |$))", "", say)


def first_step(problem: Problem, slip: Slip) -> str:
    order = [name for group in problem.graph.groups for name in group]
    changed = [name for name in order if name in slip.changes]
    return (changed or [name for name in order if slip.changes.keys() & names(problem.graph.rules[name])] or order)[0]
