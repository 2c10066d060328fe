"""A sheet of ours that comes back filled in: its boxes are the answers, and what is typed round them is a doubt."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile

from grader.files.errors import listed, shorten
from grader.files.spot import Spot
from grader.intake.elsewhere import AFTER_THE_DIRECTIONS, side_note
from grader.intake.finding.outline import Outline
from grader.intake.finding.problems import numerals_in
from grader.intake.formats.document import Document, Line, Role, readable
from grader.intake.submission import Certainty, Entry, Found, Quote, Submission
from grader.units.cleanup import clean_characters
from grader.units.values import all_values

_A_PROBLEM = re.compile(r"\d+\. ")
_TERMS = re.compile(r"within [\d.,]+|[\d.]+ points?|\d+% for|^\d+(?:[a-z]|\.(?!\d))")
_TWO_DIGITS = re.compile(r"\d+[.,]?\d+")
_CORRECTS = re.compile(r"(?i)correction(?! factor)|corrected|sorry|oops|I meant|should (?:be|read)|is wrong|my mistake")
_ONLY_PICTURES = "Nothing is typed in this sheet's boxes, and it has handwriting or pictures. Mark it in overrides.csv."


def with_its_boxes(searched: Submission, document: Document, outlines: Sequence[Outline]) -> Submission:
    """`searched` has what a search of the rest of the pages found."""
    printed = set[float]().union(*map(_printed_numbers, outlines))
    found = {label: _added_by_the_student(each, printed) for label, each in searched.found.items()}
    loose = tuple(_loose_values(document, printed, searched.source))
    found = {label: each._replace(others=each.others + loose) for label, each in found.items()}
    filled = [box for box in document.boxes if box.text]
    inked = ", ".join(box.label for box in document.boxes if box.has_ink)
    own_loose_end = searched.side_note if numerals_in(searched.side_note) - printed else ""
    sheet = replace(
        searched,
        picture_doubt=f"there is a picture or handwriting in box {inked}" if inked else searched.picture_doubt,
        side_note=side_note(document) or _correction(document, outlines) or own_loose_end,
    )
    is_all_in_boxes = not any(each != Found() for each in found.values())
    if is_all_in_boxes and not filled and searched.picture_pages:
        return replace(sheet, entries=[], found=found, failed=True, notes=[_ONLY_PICTURES])
    notes = [*_about_missing_boxes(found.keys(), document), *_about_overtyping(document, printed, found.values())]
    sheet = replace(sheet, failed=False, notes=notes, strays=notes)
    quotes = {box.label: Quote(box.text, Spot(searched.source, box.page, "", readable(box.text))) for box in filled}
    if is_all_in_boxes or not quotes.keys() <= found.keys():
        spots = {Entry(label, quote.text): quote.spot for label, quote in quotes.items()}
        return replace(sheet, entries=[Entry(box.label, box.text) for box in document.boxes], spots=spots, found={})
    found |= {label: _beside_the_rest(quote, found[label]) for label, quote in quotes.items()}
    return replace(sheet, entries=[Entry(label, each.text) for label, each in found.items()], found=found)


def _correction(document: Document, outlines: Sequence[Outline]) -> str:
    """A line of the student's that may take a box back. The instructor's own words stand above ours."""
    lines = list(document.lines())
    ours = next((at for at, line in enumerate(lines) if line.text.startswith(AFTER_THE_DIRECTIONS)), 0)
    added = (line for at, line in enumerate(lines) if at >= ours or line.page != lines[ours].page)
    asked = " ".join(text for each, _ in outlines for text in (each.statement, *(part.words for part in each.parts)))
    for line in added:
        if any(words.casefold() not in asked.casefold() for words in _CORRECTS.findall(line.text)):
            return shorten(readable(line.text), 80)
    return ""


def _about_missing_boxes(labels: Iterable[str], document: Document) -> list[str]:
    present = {box.label for box in document.boxes}
    missing = [label for label in labels if label not in present]
    return [f"This sheet has no box for {listed(missing)}. A page may be missing."] if missing else []


def _among_the_problems(document: Document) -> Iterator[Line]:
    lines = dropwhile(lambda line: not _A_PROBLEM.match(line.text), document.lines())
    return (line for line in lines if line.role is not Role.MARGIN)


def _about_overtyping(document: Document, printed: set[float], found: Iterable[Found]) -> list[str]:
    """A number that is typed on top of a question is jumbled with its words, and may be read as nothing at all."""
    known = printed.union(*(numerals_in(each.answer.text) for each in found if each.answer))
    pages = {box.page for box in document.boxes}
    for line in (line for line in _among_the_problems(document) if line.page in pages):
        numbers = {float(each.replace(",", ".")) for each in _TWO_DIGITS.findall(_TERMS.sub("", line.text))}
        if unknown := numbers - known:
            return [f"{max(unknown):g} is typed outside the boxes on page {line.page}. It may be an answer."]
    return []


def _loose_values(document: Document, printed: set[float], source: str) -> Iterator[Quote]:
    """Whatever was typed between the boxes. It runs into the sheet's own lines, where no search would trust it."""
    for line in _among_the_problems(document):
        text = _TERMS.sub("", line.text)
        for value in all_values(clean_characters(text)):
            if numerals_in(value.number) - printed and len(value.number) > 1:
                yield Quote(value.text, Spot(source, line.page, "", readable(line.text)))


def _printed_numbers(outline: Outline) -> set[float]:
    wording, numbers = outline
    words = " ".join([wording.title, wording.statement, *(part.words for part in wording.parts), *numbers.values()])
    return numerals_in(words) | {wording.number}


def _added_by_the_student(found: Found, printed: set[float]) -> Found:
    """Without the quotes that have only the sheet's own numbers."""

    def own(*quotes: Quote | None) -> tuple[Quote, ...]:
        return tuple(quote for quote in quotes if quote and numerals_in(quote.text) - printed)

    if own(found.answer):
        return found._replace(neighbours=own(*found.neighbours), afterthoughts=own(*found.afterthoughts))
    candidates = own(*found.candidates)
    return Found(doubt=found.doubt if candidates else "", candidates=candidates, others=own(*found.others))


def _beside_the_rest(boxed: Quote, found: Found) -> Found:
    """The box counts. A value in the margin can only send a wrong one to a person."""
    others = (*([found.answer] if found.answer else []), *found.candidates, *found.others)
    return Found(boxed, Certainty.STATED, others=others)
