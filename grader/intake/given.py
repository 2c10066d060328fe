"""The one answer that a part is given, from however many files."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.files.spot import Spot
from grader.intake.labels import Labels
from grader.intake.submission import Certainty, Entry, Found, Quote, Submission
from grader.marking.verdict import inspect, one_answer
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark


class Given(NamedTuple):
    """`clash` says why `text` cannot be marked. `found` is set if the part was looked for in a worked page."""

    text: str
    spot: Spot | None = None
    clash: str | None = None
    found: Found | None = None


class Answers:
    """The answers in files that were handed in together. One that is typed beside its label outranks a worked page."""

    def __init__(self, files: Sequence[Submission], labels: Labels, decimal: DecimalMark) -> None:
        self.decimal = decimal
        self.worked = [file for file in files if file.found]
        self.typed: dict[str, list[tuple[str, Spot]]] = {}
        self.unknown: list[tuple[str, Entry]] = []
        """Each entry with an unknown label, after its file."""
        for file in (file for file in files if not file.found):
            plain = Spot(file.source)
            self.unknown += [(file.source, entry) for entry in labels.sort(file.entries)[1]]
            for entry in file.entries:
                if entry.text.strip() and (label := labels.find(entry.label)):
                    self.typed.setdefault(label, []).append((entry.text, file.spots.get(entry, plain)))

    def given(self, label: str, measure: Measure) -> Given:
        searched = [file.found[label] for file in self.worked]
        if typed := self.typed.get(label):
            text, clash = one_answer([text for text, _ in typed], measure, self.decimal)
            others = tuple(found.answer for found in searched if found.answer)
            return Given(
                text,
                typed[0][1],
                clash,
                Found(Quote(text, typed[0][1]), Certainty.STATED, others=others) if others else None,
            )
        if not searched:
            return Given("")
        found = self._together(searched, measure)
        spot = (
            found.answer.spot
            if found.answer
            else found.candidates[-1].spot
            if found.doubt and found.candidates
            else None
        )
        return Given(found.text, spot, found.doubt or None, found)

    def _together(self, searched: list[Found], measure: Measure) -> Found:
        """The same pages often come twice, as a docx and as its PDF."""
        answered = sorted((found for found in searched if found.answer), key=lambda found: -found.certainty)
        answers = [found.answer for found in answered if found.answer]
        others = tuple(quote for found in searched for quote in found.others)
        if doubted := [found for found in searched if found.doubt]:
            return doubted[0]._replace(candidates=(*answers, *doubted[0].candidates))
        if not answered:
            return Found(candidates=tuple(quote for found in searched for quote in found.candidates), others=others)
        if any(self._differ(answers[0].text, other.text, measure) for other in answers[1:]):
            return Found(doubt="The files give different values.", candidates=tuple(answers))
        return answered[0]._replace(others=others)

    def _differ(self, first: str, second: str, measure: Measure) -> bool:
        one, other = (inspect(text, measure, False, self.decimal) for text in (first, second))
        if not (one.reading and other.reading):
            return True
        slack = sum(reading.rounding() * reading.unit.scale for reading in (one.reading, other.reading))
        return abs(one.values[0] - other.values[0]) > slack
