"""A submission's answers, once its sheet is known: as its labels give them if it is tidy, else by a search."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.files.errors import InputError
from grader.files.spot import Spot
from grader.intake.finding.outline import Outline
from grader.intake.formats.document import Document
from grader.intake.labels import Labels, is_full_label
from grader.intake.submission import Certainty, Entry, Found, Quote, Submission
from grader.marking.verdict import inspect
from grader.units.numerals import DecimalMark

NOTHING_FOUND = "No answers were found in this file. Mark it in overrides.csv, or ask for lines like 1a: 4.8 kW."


def with_answers(
    submission: Submission, labels: Labels, sheet: Callable[[], Sequence[Outline]], decimal: DecimalMark
) -> Submission:
    """The submission with its document read and let go. `sheet` is only called if it has one."""
    document = submission.document
    if document is None:
        return submission
    outlines = sheet()
    is_tidy = not document.boxes and _is_tidy(submission, labels, outlines, decimal)
    if is_tidy and (labels.sort(submission.entries)[1] or not submission.has_prose):
        return replace(submission, document=None)
    try:
        from grader.intake.own_sheet import with_its_boxes  # as with the search, a tidy file need not wait for it

        searched = _searched(submission, document, _typed(submission, labels) if is_tidy else {}, outlines, decimal)
        return with_its_boxes(searched, document, outlines, decimal) if document.boxes else searched
    except InputError as error:
        return replace(submission, document=None, entries=[], strays=[], notes=[str(error)], failed=True)


def _searched(
    submission: Submission,
    document: Document,
    typed: dict[str, Quote],
    outlines: Sequence[Outline],
    decimal: DecimalMark,
) -> Submission:
    # Imported here, so that a check of a tidy file starts quickly.
    from grader.intake.finding.search import search

    parts, shows_its_givens, loose_end = search(document, outlines, decimal, submission.source)
    parts |= {label: _as_typed(quote, parts[label]) for label, quote in typed.items()}
    entries = [Entry(label, text) for label, found in parts.items() if (text := found.text)]
    # Among lines like `1a: 5 W` a stray line is worth a note. Among `(a) 5 W` and working it is not.
    is_an_answer_file = bool(typed) and not any(quote.spot.line[:1] in "(abcdefgh" for quote in typed.values())
    notes = submission.notes if is_an_answer_file else []
    return replace(
        submission,
        document=None,
        entries=entries,
        found=parts,
        shows_its_givens=shows_its_givens,
        side_note=submission.side_note or loose_end,
        spots={},
        strays=submission.strays if is_an_answer_file else [],
        notes=notes if entries else [_nothing_found(submission)],
        failed=not entries,
    )


def _typed(submission: Submission, labels: Labels) -> dict[str, Quote]:
    return {
        label: Quote(text, submission.spots.get(Entry(typed, text), Spot(submission.source, line=f"{typed}: {text}")))
        for typed, text in submission.entries
        if text.strip() and (label := labels.find(typed))
    }


def _as_typed(typed: Quote, found: Found) -> Found:
    """An answer beside its label stands as it was typed, unless other lines take it back, replace it or rival it."""
    is_another_line = found.answer and found.answer.spot.line.split()[-2:] != typed.spot.line.split()[-2:]
    is_replaced = found.answer and is_another_line and found.answer.text.split()[0] not in typed.text
    is_given_a_unit = found.answer and typed.text.endswith(found.answer.text.split()[0]) and " " in found.answer.text
    if is_replaced or is_given_a_unit or found.doubt:
        return found
    return Found(typed, Certainty.STATED, others=found.others, afterthoughts=found.afterthoughts)


def _nothing_found(submission: Submission) -> str:
    if submission.picture_pages and not submission.byline:
        return "This file is a scan, which needs a person. Mark it in overrides.csv."
    if submission.picture_pages:
        return "No answers were found in this file's text, and it has pictures. Mark it in overrides.csv."
    return NOTHING_FOUND


def _is_tidy(submission: Submission, labels: Labels, outlines: Sequence[Outline], decimal: DecimalMark) -> bool:
    """Whether each line with a label is just one part's answer, and nothing else could be one."""
    texts, unknown = labels.sort(submission.entries)
    fully_labelled = all(is_full_label(entry.label) for entry in submission.entries if entry.text)
    if not texts or (not fully_labelled and (unknown or submission.strays)):
        return False
    if submission.strays and len(texts) < len(submission.strays):
        return False
    measures = {part.label: part.measure for outline in outlines for part in outline.wording.parts}
    faults = [inspect(text, measures[label], False, decimal).fault for label, own in texts.items() for text in own]
    if submission.strays:
        return not any(faults) and len(texts) == len(measures)
    return "unreadable" not in faults and len(faults) == len(texts)
