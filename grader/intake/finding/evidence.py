"""What to show for each part: its answer with its line, and the values that a person might take in its place."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from grader.files.errors import shorten
from grader.files.spot import Spot
from grader.intake.finding.asked import Asked
from grader.intake.finding.candidate import Candidate
from grader.intake.finding.choice import Choice
from grader.intake.finding.givens import Givens
from grader.intake.finding.sections import Placed
from grader.intake.formats.document import Line, readable
from grader.intake.submission import Certainty, Found, Quote
from grader.units.unit import UnreadableError
from grader.units.values import Value, all_values

_LONGEST_LINE, _LONGEST_LEAD, _NEAR = 300, 100, 2
_OTHER_MARKS = str.maketrans(".,", ",.")
_WORKING = re.compile(r"=.*[*/+^-].*\d|(?<![\^(])\d ?[*/+^] ?\(?\d|\ufffd|\d[.,]\d")
_PROSE = re.compile(r"(?:[a-z]{3,} .*?){5}")


class Evidence:
    """With `swaps_marks`, the page's decimal mark is not the assignment's, and values are respelled."""

    def __init__(
        self,
        source: str,
        placed: Sequence[Placed],
        stated: Sequence[Candidate],
        choices: Mapping[Asked, Choice | None],
        givens: Givens,
        swaps_marks: bool,
    ) -> None:
        self.source, self.placed, self.stated = source, placed, stated
        self.choices, self.givens, self.swaps_marks = choices, givens, swaps_marks
        made = [choice for choice in choices.values() if choice]
        self.taken = {each for choice in made for each in choice.candidates}
        self.known = {value.number.lstrip("-") for each in stated for value in each.claim.values}
        self.quotes: dict[Candidate, list[Quote]] = {}
        self.spots: dict[int, Spot] = {}

    def found(self, asked: Asked) -> Found:
        choice = self.choices[asked]
        if choice is None:
            searches = (self._unplaced, self._in_arithmetic, self._unread, self._left_over)
            unplaced = next(filter(None, (tuple(search(asked)) for search in searches)), ())
            return Found(candidates=unplaced, others=(*self._others(asked, None), *self._every_number(asked)))
        if choice.value is None:
            return Found(doubt=choice.doubt, candidates=tuple(self._all_of(choice.candidates)))
        answer = self._quote(choice.value, choice.candidates[-1].line)
        others = (*self._others(asked, choice), *self._in_arithmetic(asked))
        neighbours, afterthoughts = tuple(self._neighbours(asked, choice)), tuple(self._afterthoughts(asked))
        return Found(answer, choice.certainty, others=others, neighbours=neighbours, afterthoughts=afterthoughts)

    def _after_the_last_answer(self, problem: int) -> list[Candidate]:
        """These lead up to nothing, so unless the page says what they are, they are meant as answers."""
        own = [each for each in self.stated if each.problem == problem and not each.summary]
        last = max((each.at for each in own if each in self.taken), default=len(self.stated))
        spare = (each for each in own if each.at > last and not (each.is_accounted_for or each.taken_back))
        return [each for each in spare if each.claim.has_unit and not each.aside]

    def _afterthoughts(self, asked: Asked) -> Iterator[Quote]:
        """A change of mind needs no special words: a new value for the part, when the problem was finished."""
        for each in self._after_the_last_answer(asked.wording.number):
            if asked.fits(each) and not asked.is_called_something_else(each):
                known = (other for other in self.stated[: each.at] if other.claim.has_unit and asked.fits(other))
                if not any(asked.are_close(each, other) for other in known):
                    yield from self._all_of([each])

    def _left_over(self, asked: Asked) -> Iterator[Quote]:
        """For a blank part: what ends its problem and fits no part, as when half of a unit is in words."""
        last_answer = {id(each.line) for each in self.taken if each.problem == asked.wording.number}
        for each in self._after_the_last_answer(asked.wording.number):
            is_a_result = each.computed or id(each.line) in last_answer
            if is_a_result and not any(each.claim.fits(part.measure) for part in asked.wording.parts):
                yield self._quote(each.claim.values[-1], each.line)

    def _neighbours(self, asked: Asked, choice: Choice) -> Iterator[Quote]:
        if any(each.computed or each.is_marked for each in choice.candidates):
            return
        final = max(choice.candidates, key=lambda each: each.at)
        for each in self.stated[max(0, final.at - _NEAR) : final.at + _NEAR + 1]:
            is_elsewhere = (each.problem, each.letters) != (final.problem, final.letters)
            if each.is_accounted_for or each in self.taken or is_elsewhere:
                continue
            is_a_step = each.taken_back or each.symbol or final.is_worked_from(each) or asked.is_other_kind(each)
            if each.claim.has_unit and asked.fits(each) and not is_a_step and not asked.are_close(each, final):
                yield from self._all_of([each])

    def words_of(self, candidate: Candidate) -> str:
        return readable(f"{candidate.claim.lead[-_LONGEST_LEAD:]}{candidate.claim.values[-1].text}".strip())

    def _all_of(self, candidates: Sequence[Candidate]) -> Iterator[Quote]:
        for each in candidates:
            if each not in self.quotes:
                values = (value for value in each.claim.values if value.unit or not each.claim.has_unit)
                self.quotes[each] = [self._quote(value, each.line) for value in values]
            yield from self.quotes[each]

    def _unplaced(self, asked: Asked) -> Iterator[Quote]:
        """Results that no part took, and that this one might."""
        for each in self.stated:
            is_spare = not (each in self.taken or each.given or each.trial or each.given_up)
            if not is_spare or each.problem not in (asked.wording.number, None):
                continue
            is_bare_result = each.problem is not None and not each.symbol and (each.computed or not each.name.strip())
            could_fit = each.claim.fits(asked.measure) if each.claim.has_unit else is_bare_result
            has_no_part = (not each.letters or each.is_marked) and not (each.taken_back or each.aside)
            is_under_its_label = each.problem is not None and each.letters == asked.part.letter
            if is_under_its_label or (could_fit and has_no_part and not asked.is_called_something_else(each)):
                yield self._quote(each.claim.values[-1], each.line)

    def _in_arithmetic(self, asked: Asked) -> Iterator[Quote]:
        """Values with the part's unit that were not taken for results, as in `5 W / 7 W`."""
        for each in self.placed:
            if each.problem != asked.wording.number or each.letters not in ("", asked.part.letter):
                continue
            for value in all_values(each.passage.text):
                is_new = value.unit and value.number not in self.known and value.fits(asked.measure)
                if is_new and not self._is_a_given(value, asked):
                    yield self._quote(value, each.passage.piece_at(value.start).line)

    def _every_number(self, asked: Asked) -> Iterator[Quote]:
        """Those in its problem that were not taken for results, as a blank part may be among them."""
        for each in (each for each in self.placed if each.problem == asked.wording.number):
            for value in all_values(each.passage.text):
                if not value.unit and value.number not in self.known and len(value.number) > 2:
                    yield self._quote(value, each.passage.piece_at(value.start).line)

    def _is_a_given(self, value: Value, asked: Asked) -> bool:
        with suppress(UnreadableError):
            signed = (value, value._replace(number=f"-{value.number}"))
            return any(any(self.givens.equal_to(each, asked.wording.number)) for each in signed)
        return False

    def _unread(self, asked: Asked) -> Iterator[Quote]:
        """The last line of a part's working, if it has some and it came to no result."""
        is_only_part = len(asked.wording.parts) == 1
        in_problem = (each for each in self.placed if each.problem == asked.wording.number)
        own = [each.passage for each in in_problem if is_only_part or asked.part.letter in each.letters]
        copied = {id(each.line) for each in self.stated if each.given and not each.computed}
        own = [each for each in own if id(each.pieces[-1].line) not in copied]
        if working := [each for each in own if _WORKING.search(each.text) and not _PROSE.search(each.text[:300])]:
            spot = self._spot(working[-1].pieces[-1].line)
            yield Quote(shorten(spot.line), spot)

    def _others(self, asked: Asked, choice: Choice | None) -> Iterator[Quote]:
        """Anywhere on the page, in case it was misjudged which problem or part a value is under."""
        own = choice.candidates if choice else ()
        for each in self.stated:
            if each.claim.dashed:
                first = each.claim.values[0]
                yield self._quote(first._replace(number=f"-{first.number}"), each.line)
            if each in own or (each.given and not each.letters) or not self._could_be_meant(each, asked):
                continue
            if not (choice and _is_overruled(each, choice, asked)):
                yield from self._all_of([each])

    def _could_be_meant(self, candidate: Candidate, asked: Asked) -> bool:
        has_unit = candidate.claim.has_unit
        # In its own problem, its unit may be missing or partly in words.
        if (
            candidate.problem == asked.wording.number
            and not candidate.given
            and not (has_unit and candidate in self.taken)
        ):
            return True
        is_free = not candidate.given or asked.is_under_its_label(candidate)
        return has_unit and is_free and candidate.claim.fits(asked.measure)

    def _quote(self, value: Value, line: Line) -> Quote:
        if self.swaps_marks:
            value = value._replace(number=value.number.translate(_OTHER_MARKS))
        return Quote(readable(value.text), self._spot(line))

    def _spot(self, line: Line) -> Spot:
        if id(line) not in self.spots:
            written = readable(" ".join(line.text.split()))
            shown = written if len(written) <= _LONGEST_LINE else "…" + written[-_LONGEST_LINE:]
            self.spots[id(line)] = Spot(self.source, line.page, line.place, shown)
        return self.spots[id(line)]


def _is_overruled(passed_over: Candidate, choice: Choice, asked: Asked) -> bool:
    """Whether the page itself plainly rules a value out. A bare correction does not, as it may be for another part."""
    final = choice.candidates[-1]
    if passed_over.given_up:
        return True
    if (
        choice.certainty is not Certainty.STATED
        or not asked.is_under_its_label(passed_over)
        or passed_over.at > final.at
    ):
        return False
    if final.draft > passed_over.draft:
        return final.computed and not final.corrects
    return passed_over.taken_back or not passed_over.is_marked
