"""The search of one worked page for every part of one sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.finding.asked import Asked
from grader.intake.finding.candidates import candidates
from grader.intake.finding.choice import Choice, choose
from grader.intake.finding.copied import without_copied
from grader.intake.finding.evidence import Evidence
from grader.intake.finding.givens import Givens
from grader.intake.finding.loose_ends import loose_end
from grader.intake.finding.outline import Outline
from grader.intake.finding.passages import passages
from grader.intake.finding.pools import pools
from grader.intake.finding.problems import given_numerals, numerals_in
from grader.intake.finding.referrals import refer
from grader.intake.finding.sections import place
from grader.intake.finding.stated_units import with_stated_units
from grader.intake.formats.document import Document
from grader.intake.submission import Found
from grader.units.numerals import DecimalMark

_NUMBER = re.compile(r"\d[\d.,]*")
_DECIMAL = re.compile(r"(?<![\w.,])(?:0([.,])\d+|\d+([.,])(?:\d\d?|\d{4,}))(?![.,]?\d)")
_LEAST_DECIMALS, _CLEAR_MAJORITY = 3, 4
_SHARE_OF_GIVENS = 0.5


class Findings(NamedTuple):
    """`parts` is by label. A page `shows_its_givens` if it has most of the numbers of some problem on the sheet.

    `loose_end` is a line whose value went to no part, but may change one.
    """

    parts: dict[str, Found]
    shows_its_givens: bool
    loose_end: str


def search(document: Document, outlines: Sequence[Outline], decimal: DecimalMark, source: str) -> Findings:
    """`decimal` is the assignment's, and the answers are spelled by it. Raises InputError."""
    lines = passages(document)
    if sum(len(_NUMBER.findall(each.text)) for each in lines) > limits.PAGE_NUMBERS:
        raise InputError(f"This file is over the limit of {limits.PAGE_NUMBERS} numbers. Mark it in overrides.csv.")
    placed = place(lines, outlines)
    text = " ".join(each.passage.text for each in placed)
    wordings = [wording for wording, _ in outlines]
    placed = with_stated_units(without_copied(placed, wordings), wordings)
    own_decimal = _decimal_mark(text) or decimal
    givens = Givens(outlines, own_decimal)
    stated = candidates(placed, givens)
    refer(placed, stated, wordings)
    choices: dict[Asked, Choice | None] = {}
    for wording in wordings:
        results = [each for each in stated if each.problem == wording.number and not each.given]
        parts = [Asked(part, wording, own_decimal) for part in wording.parts]
        choices |= {pool.asked: choose(pool) for pool in pools(results, parts)}
    evidence = Evidence(source, placed, stated, choices, givens, swaps_marks=own_decimal != decimal)
    found, loose = {asked.label: evidence.found(asked) for asked in choices}, loose_end(stated, evidence.taken, choices)
    return Findings(found, _shows_its_givens(text, outlines), evidence.words_of(loose) if loose else "")


def _decimal_mark(text: str) -> DecimalMark | None:
    """The mark that the page keeps to, in the numbers that can be read only one way."""
    marks = Counter(first or second for first, second in _DECIMAL.findall(text))
    if marks[","] >= max(_LEAST_DECIMALS, _CLEAR_MAJORITY * marks["."]):
        return "comma"
    return "point" if marks["."] >= max(_LEAST_DECIMALS, _CLEAR_MAJORITY * marks[","]) else None


def _shows_its_givens(text: str, outlines: Sequence[Outline]) -> bool:
    numerals = numerals_in(text)
    shown = (sum(bool(sizes & numerals) for sizes in own) / len(own) for own in map(given_numerals, outlines) if own)
    return max(shown, default=1) > _SHARE_OF_GIVENS
