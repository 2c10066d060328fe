"""The search of one worked page for every part of one sheet."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.files.errors import shorten
from grader.files.spot import Spot
from grader.intake.finding.candidates import Candidate, Stress, candidates
from grader.intake.finding.choice import Choice, choose
from grader.intake.finding.naming import is_called_something_else
from grader.intake.finding.outline import Outline, Quantity, Wording
from grader.intake.finding.passages import passages
from grader.intake.finding.sections import Placed, given_numerals, numerals_in, place
from grader.intake.formats.document import Document, Line, readable
from grader.intake.submission import Certainty, Found, Quote
from grader.units.numerals import DecimalMark
from grader.units.values import Value

_LONGEST_QUOTE = 300
_OTHER_MARKS = str.maketrans(".,", ",.")
_DECIMAL = re.compile(r"(?<![\w.,])(?:0([.,])\d+|\d+([.,])(?:\d\d?|\d{4,}))(?![.,]?\d)")
_LEAST_DECIMALS = 3
_SHARE_OF_GIVENS = 0.5


class Findings(NamedTuple):
    """`parts` is by label."""

    parts: dict[str, Found]
    shows_its_givens: bool


def search(document: Document, outlines: Sequence[Outline], decimal: DecimalMark, source: str) -> Findings:
    placed = place(passages(document), outlines)
    text = " ".join(each.passage.text for each in placed)
    course_decimal, decimal = decimal, _decimal_mark(text) or decimal
    results = candidates(placed, outlines, decimal)
    choices: dict[str, Choice] = {}
    for wording, _ in outlines:
        choices |= choose([each for each in results if each.problem == wording.number], wording, decimal)
    page = _Page(
        source,
        placed,
        results,
        choices,
        {outline.wording.number for outline in outlines},
        swaps_marks=decimal != course_decimal,
    )
    parts = {part.label: page.found(part, wording) for wording, _ in outlines for part in wording.parts}
    numerals = numerals_in(text)
    shown = (sum(bool(sizes & numerals) for sizes in own) / len(own) for own in map(given_numerals, outlines) if own)
    return Findings(parts, max(shown, default=1) > _SHARE_OF_GIVENS)


def _decimal_mark(text: str) -> DecimalMark | None:
    """The mark that the page keeps to, in the numbers that can be read only one way."""
    marks = Counter(first or second for first, second in _DECIMAL.findall(text))
    if marks[","] >= max(_LEAST_DECIMALS, 4 * marks["."]):
        return "comma"
    return "point" if marks["."] >= max(_LEAST_DECIMALS, 4 * marks[","]) else None


class _Page:
    def __init__(
        self,
        source: str,
        placed: list[Placed],
        results: list[Candidate],
        choices: dict[str, Choice],
        numbers: set[int],
        swaps_marks: bool,
    ) -> None:
        self.source, self.placed, self.choices, self.numbers = source, placed, choices, numbers
        self.results = [each for each in results if not each.given]
        self.givens = [each for each in results if each.given]
        self.taken = {each.at for choice in choices.values() for each in choice.candidates}
        self.surely_taken = {
            each.at
            for choice in choices.values()
            for each in choice.candidates
            if choice.certainty is Certainty.STATED and each.letters
        }
        self.swaps_marks = swaps_marks
        self.spots: dict[int, Spot] = {}

    def found(self, part: Quantity, wording: Wording) -> Found:
        choice = self.choices.get(part.label)
        if choice is None:
            unplaced = tuple(self._unplaced(part, wording)) or tuple(self._unread(part, wording))
            return Found(candidates=unplaced, others=tuple(self._others(part, wording, None)))
        if choice.value is None:
            quotes = (
                self._quote(each, value)
                for each in choice.candidates
                for value in each.claim.values
                if value.unit or not each.claim.has_unit
            )
            return Found(doubt=choice.doubt, candidates=tuple(quotes))
        answer = self._quote(choice.candidates[-1], choice.value)
        return Found(answer, choice.certainty, others=tuple(self._others(part, wording, choice)))

    def _unplaced(self, part: Quantity, wording: Wording) -> Iterator[Quote]:
        """Results that no part took, and that this one might."""
        for each in self.results:
            is_in_reach = each.problem == wording.number or each.problem not in self.numbers
            if not is_in_reach or each.at in self.taken or each.aside or each.trial or each.given_up:
                continue
            is_under_its_label = each.problem == wording.number and each.letters == part.letter
            has_no_part = not each.letters or each.stress >= Stress.EMPHASISED
            is_bare_result = each.problem is not None and (each.computed or not each.name.strip()) and not each.symbol
            could_fit = each.claim.fits(part.measure) if each.claim.has_unit else is_bare_result
            is_free = has_no_part and not each.taken_back and not is_called_something_else(each, part, wording)
            if is_under_its_label or (could_fit and is_free):
                yield self._quote(each, each.claim.values[-1])

    def _unread(self, part: Quantity, wording: Wording) -> Iterator[Quote]:
        """The last line of a part's working, if it has some and it came to no result."""
        own = [
            each.passage
            for each in self.placed
            if each.problem == wording.number and (part.letter in each.letters or len(wording.parts) == 1)
        ]
        is_working = re.compile(r"=.*[*/+^-].*\d|\d ?[*/+^] ?\(?\d|\ufffd|\d[.,]\d")
        if working := [each for each in own if is_working.search(each.text) and not _is_prose(each.text)]:
            spot = self._spot(working[-1].pieces[-1].line)
            yield Quote(shorten(spot.line), spot)

    def _others(self, part: Quantity, wording: Wording, choice: Choice | None) -> Iterator[Quote]:
        own = {each.at for each in choice.candidates} if choice else set()
        is_stated = choice is not None and choice.certainty is Certainty.STATED
        for each in self.results + [each for each in self.givens if each.letters == part.letter]:
            if each.at in own:
                if each.claim.dashed:
                    yield self._quote(each, each.claim.values[0]._replace(number=f"-{each.claim.values[0].number}"))
                continue
            is_under_its_label = each.problem == wording.number and (
                each.letters == part.letter or len(wording.parts) == 1
            )
            is_overruled = each.given_up or (is_under_its_label and is_stated and each.at < max(own))
            if each.at in self.surely_taken or (choice and is_overruled):
                continue
            if each.claim.fits(part.measure) or (not each.claim.has_unit and each.problem == wording.number):
                yield from (self._quote(each, value) for value in each.claim.values)

    def _quote(self, candidate: Candidate, value: Value) -> Quote:
        if self.swaps_marks:
            value = value._replace(number=value.number.translate(_OTHER_MARKS))
        return Quote(readable(value.text), self._spot(candidate.line))

    def _spot(self, line: Line) -> Spot:
        if id(line) not in self.spots:
            written = readable(" ".join(line.text.split()))
            shown = written if len(written) <= _LONGEST_QUOTE else "…" + written[-_LONGEST_QUOTE:]
            self.spots[id(line)] = Spot(self.source, line.page, line.place, shown)
        return self.spots[id(line)]


def _is_prose(text: str) -> bool:
    return len(re.findall(r"[a-z]{3,} ", text)) > 4
