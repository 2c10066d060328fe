"""Values that stand under one problem but belong to another: late corrections, and a solver's list of results."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.intake.finding import cues
from grader.intake.finding.candidates import Candidate, Stress
from grader.intake.finding.sections import Placed
from grader.intake.finding.words import Symbol, read_symbol

_VARIABLE = re.compile(r"(?<![\w)])[^\W\d_]+_\w+")


class _Reference(NamedTuple):
    problem: int
    letters: str


def refer(placed: Sequence[Placed], stated: Sequence[Candidate], numbers: Collection[int]) -> None:
    """Move such candidates to their own problems, which have these `numbers`."""
    _send_results_home(placed, stated)
    by_claim = {id(each.claim): each for each in stated}
    for run in _corrections(placed):
        _follow_references(run, by_claim, stated, numbers)


def _send_results_home(placed: Sequence[Placed], stated: Sequence[Candidate]) -> None:
    """An equation solver lists every variable at the end. Each belongs to the problem whose equations use it."""
    homes: defaultdict[Symbol | None, set[int | None]] = defaultdict(set)
    for equation in (each for each in placed if not each.claims and "=" in each.passage.text):
        for name in _VARIABLE.findall(equation.passage.text):
            homes[read_symbol(name)].add(equation.problem)
    listed = (each for each in stated if len(homes[each.symbol]) == 1 and not (each.computed or each.given))
    strays = {each: home for each in listed for home in homes[each.symbol] - {None, each.problem}}
    # A symbol or two that are used again prove nothing.
    if len({each.symbol for each in strays}) > 2:
        for stray, home in strays.items():
            stray.problem, stray.letters = home, ""


def _corrections(placed: Sequence[Placed]) -> Iterator[list[Placed]]:
    """Each run of passages from words of second thoughts to the next heading."""
    run: list[Placed] = []
    for each in placed:
        if run and (each.opens or each.problem != run[0].problem):
            yield run
            run = []
        if run or cues.TAKEN_BACK.search(each.passage.text) or cues.REPLACED.search(each.passage.text):
            run.append(each)
    yield run


def _follow_references(
    run: list[Placed], by_claim: dict[int, Candidate], stated: Sequence[Candidate], numbers: Collection[int]
) -> None:
    """As in `Correction: in 2a I slipped. It should be 5 W.`"""
    reference: _Reference | None = None
    is_first = True
    for each in run:
        position = 0
        for claim in each.claims:
            reference = _reference_in(each.passage.text[position : claim.start], numbers) or reference
            position, candidate = claim.end, by_claim[id(claim)]
            if reference and is_first and candidate.at:
                stated[candidate.at - 1].taken_back = False  # the words were about the other problem
            is_first = False
            if reference and not candidate.given:
                candidate.problem, candidate.letters = reference
                candidate.corrects = True
                if cues.NEW_VALUE.search(claim.lead) and claim.has_unit:
                    candidate.stress = max(candidate.stress, Stress.EMPHASISED)
        reference = _reference_in(each.passage.text[position:], numbers) or reference


def _reference_in(text: str, numbers: Collection[int]) -> _Reference | None:
    found = [each for each in cues.REFERENCE.finditer(text) if not cues.AS_BEFORE.search(text[: each.start()])]
    if not found or int(found[-1]["number"]) not in numbers:
        return None
    return _Reference(int(found[-1]["number"]), (found[-1]["letter"] or "").lower())
