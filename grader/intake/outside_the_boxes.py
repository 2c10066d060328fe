"""What a student has typed on a sheet of ours, other than in its boxes, told apart from what the sheet prints."""

import re
from collections.abc import Iterable, Iterator, Sequence

from grader.files.errors import shorten
from grader.files.spot import Spot
from grader.intake.elsewhere import AFTER_THE_DIRECTIONS
from grader.intake.finding.outline import Outline
from grader.intake.finding.problems import numerals_in
from grader.intake.formats.document import Document, Line, Role, readable
from grader.intake.submission import Quote
from grader.units.cleanup import clean_characters
from grader.units.sentence import SECOND_THOUGHTS
from grader.units.values import all_values

_A_PROBLEM = re.compile(r"\d+\. ")
_TERMS = re.compile(r"within [\d.,]+|[\d.]+ points?|\d+% for|_\(\w+\)|^\d+(?:[a-z]|\.(?!\d))")
_PENALTY = re.compile(r"(?:loses|up to) [\d.]+%")
_AN_ID = re.compile(r" · \S+")
_TWO_DIGITS = re.compile(r"\d+[.,]?\d+")
_WORD_BEFORE, _WORD_AFTER = re.compile(r"\w+\W*$"), re.compile(r"\W*\w+")


class OutsideTheBoxes:
    def __init__(self, document: Document, outlines: Sequence[Outline]) -> None:
        self.boxed_pages = {box.page for box in document.boxes}
        self.asked = " ".join(map(_wording, outlines)).casefold()
        self.printed = set[float]().union(*map(_printed_numbers, outlines))
        lines = list(document.lines())
        # The title, the student's name and the instructor's own words stand above ours. The name is the footer too.
        starts = {line.page: at for at, line in enumerate(lines) if line.text.startswith(AFTER_THE_DIRECTIONS)}
        front = {line for at, line in enumerate(lines) if at < starts.get(line.page, 0)}
        footers = {line.text for line in front}
        self.printed.update(*(numerals_in(each) for line in front for each in _PENALTY.findall(line.text)))
        self.printed.update(*(numerals_in(each) for line in front for each in _AN_ID.findall(line.text)))
        self.first_pages = starts.keys()
        self.lines = [line for line in lines if line not in front and line.text.rpartition("\t")[0] not in footers]

    def has_new_numbers(self, text: str) -> bool:
        return bool(numerals_in(text) - self.printed)

    def correction(self) -> str:
        """A line that may take a box back."""
        for line in self.lines:
            if any(not self._is_printed(words) for words in SECOND_THOUGHTS.finditer(line.text)):
                return shorten(readable(line.text), 80)
        return ""

    def _is_printed(self, words: re.Match[str]) -> bool:
        """A statement may have the same word. It then has one of its neighbours too, wherever the line wraps."""
        line = words.string
        before, after = _WORD_BEFORE.search(line[: words.start()][-40:]), _WORD_AFTER.match(line, words.end())
        phrases = [before[0] + words[0]] if before else []
        phrases += [words[0] + after[0]] if after else []
        return any(phrase.casefold() in self.asked for phrase in phrases or [line])

    def overtyping(self, answers: Iterable[str]) -> list[str]:
        """A number that is typed on top of a question is jumbled with its words, and may be read as nothing at all."""
        known = self.printed.union(*map(numerals_in, answers))
        for line in (line for line in self._among_the_problems() if line.page in self.boxed_pages):
            numbers = {float(each.replace(",", ".")) for each in _TWO_DIGITS.findall(_TERMS.sub("", line.text))}
            if unknown := numbers - known:
                return [f"{max(unknown):g} is typed outside the boxes on page {line.page}. It may be an answer."]
        return []

    def values(self, source: str) -> Iterator[Quote]:
        """Whatever was typed between the boxes. It runs into the sheet's own lines, where no search would trust it."""
        for line in self._among_the_problems():
            for value in all_values(clean_characters(_TERMS.sub("", line.text))):
                if self.has_new_numbers(value.number) and len(value.number) > 1:
                    yield Quote(value.text, Spot(source, line.page, "", readable(line.text)))

    def _among_the_problems(self) -> Iterator[Line]:
        in_the_directions = set(self.first_pages)
        for line in self.lines:
            if _A_PROBLEM.match(line.text):
                in_the_directions.discard(line.page)
            if line.page not in in_the_directions and line.role is not Role.MARGIN:
                yield line


def _wording(outline: Outline) -> str:
    wording = outline.wording
    return " ".join(" ".join([wording.title, wording.statement, *(part.words for part in wording.parts)]).split())


def _printed_numbers(outline: Outline) -> set[float]:
    return numerals_in(" ".join([_wording(outline), *outline.numbers.values()])) | {outline.wording.number}
