"""A sheet of ours that comes back filled in: its boxes are the answers, and what is typed round them is a doubt."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grader.files.errors import listed
from grader.files.spot import Spot
from grader.intake.elsewhere import side_note
from grader.intake.finding.outline import Outline
from grader.intake.formats.document import AnswerBox, Document, readable
from grader.intake.outside_the_boxes import OutsideTheBoxes
from grader.intake.submission import Certainty, Entry, Found, Quote, Submission
from grader.marking.verdict import inspect
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark

_ONLY_PICTURES = "Nothing is typed in this sheet's boxes, and it has handwriting or pictures. Mark it in overrides.csv."
_A_REMARK = re.compile(r"\d\S*(?: (?!per |square|cubic|degree)[^\d ]+){5,}$")
# One value, rounded in two ways.
_SAME_SHARE, _SAME_KELVINS = 0.01, 0.5


def with_its_boxes(
    searched: Submission, document: Document, outlines: Sequence[Outline], decimal: DecimalMark
) -> Submission:
    """`searched` has what a search of the rest of the pages found."""
    outside = OutsideTheBoxes(document, outlines)
    found = {label: _added_by_the_student(each, outside) for label, each in searched.found.items()}
    loose = tuple(outside.values(searched.source))
    found = {label: each._replace(others=each.others + loose) for label, each in found.items()}
    filled = [box for box in document.boxes if box.text]
    own_loose_end = searched.side_note if outside.has_new_numbers(searched.side_note) else ""
    sheet = replace(searched, side_note=side_note(document) or outside.correction() or own_loose_end)
    doubts = {box.label: doubt for box in document.boxes if (doubt := _doubt_about(box))}
    is_all_in_boxes = not any(each != Found() for each in found.values())
    if is_all_in_boxes and not filled and (searched.picture_pages or doubts):
        return replace(sheet, entries=[], found=found, failed=True, notes=[_ONLY_PICTURES])
    overtyping = outside.overtyping(each.answer.text for each in found.values() if each.answer)
    notes = [*_about_missing_boxes(found.keys(), document), *overtyping]
    sheet = replace(sheet, failed=False, notes=notes, strays=notes)
    quotes = _by_label(filled, searched.source)
    if (is_all_in_boxes and not doubts) or not quotes.keys() <= found.keys():
        spots = {Entry(box.label, box.text): _spot(box, searched.source) for box in filled}
        return replace(sheet, entries=[Entry(box.label, box.text) for box in document.boxes], spots=spots, found={})
    measures = {part.label: part.measure for wording, _ in outlines for part in wording.parts}
    found |= {label: _beside_the_rest(quote, found[label], measures[label], decimal) for label, quote in quotes.items()}
    for label in doubts.keys() & found.keys():
        found[label] = _in_doubt(doubts[label], found[label], measures[label], decimal)
    return replace(sheet, entries=[Entry(label, each.text) for label, each in found.items()], found=found)


def _spot(box: AnswerBox, source: str) -> Spot:
    return Spot(source, box.page, "", readable(box.text))


def _by_label(filled: Sequence[AnswerBox], source: str) -> dict[str, Quote]:
    """A page may have come twice, with different answers."""
    texts = {box.label: dict.fromkeys(each.text for each in filled if each.label == box.label) for box in filled}
    return {box.label: Quote(" or ".join(texts[box.label]), _spot(box, source)) for box in filled}


def _doubt_about(box: AnswerBox) -> str:
    """A note that is typed beside a box runs into its answer."""
    if box.has_ink:
        return "There is handwriting or a picture in or by its box."
    return "Its box has a remark after the value." if _A_REMARK.search(box.text) else ""


def _about_missing_boxes(labels: Iterable[str], document: Document) -> list[str]:
    present = {box.label for box in document.boxes}
    missing = [label for label in labels if label not in present]
    return [f"This sheet has no box for {listed(missing)}. A page may be missing."] if missing else []


def _added_by_the_student(found: Found, outside: OutsideTheBoxes) -> Found:
    """Without the quotes that have only the sheet's own numbers."""

    def own(*quotes: Quote | None) -> tuple[Quote, ...]:
        return tuple(quote for quote in quotes if quote and outside.has_new_numbers(quote.text))

    if own(found.answer):
        return found._replace(neighbours=own(*found.neighbours), afterthoughts=own(*found.afterthoughts))
    candidates = own(*found.candidates)
    return Found(doubt=found.doubt if candidates else "", candidates=candidates, others=own(*found.others))


def _beside_the_rest(boxed: Quote, found: Found, measure: Measure, decimal: DecimalMark) -> Found:
    """The box counts. Another answer to its part sends it to a person, and so does a right value beside a wrong box."""
    answers = [found.answer] if found.answer else []
    stated = found.candidates if found.doubt else answers if found.certainty > Certainty.BY_ORDER else ()
    rivals = tuple(each for each in (*stated, *found.afterthoughts) if _differ(boxed, each, measure, decimal))
    return Found(boxed, Certainty.STATED, others=(*answers, *found.candidates, *found.others), afterthoughts=rivals)


def _in_doubt(doubt: str, found: Found, measure: Measure, decimal: DecimalMark) -> Found:
    """What is typed by a box may be meant in its place."""
    fitting = (each for each in found.others if not inspect(each.text, measure, False, decimal).fault)
    nearby = (each for each in fitting if found.answer and each.spot.page == found.answer.spot.page)
    return Found(doubt=doubt, candidates=(*([found.answer] if found.answer else found.candidates), *nearby))


def _differ(first: Quote, second: Quote, measure: Measure, decimal: DecimalMark) -> bool:
    ones, others = (inspect(quote.text, measure, False, decimal).values for quote in (first, second))
    share, kelvins = (0.0, _SAME_KELVINS) if measure.is_temperature else (_SAME_SHARE, 0.0)
    return not any(math.isclose(one, other, rel_tol=share, abs_tol=kelvins) for one in ones for other in others)
