"""A submission's answers, once its sheet is known: as its labels give them if it is tidy, else by a search."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.intake.finding.outline import Outline
from grader.intake.labels import Labels, is_full_label
from grader.intake.submission import Entry, Found, Submission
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
    if _is_tidy(submission, labels, outlines, decimal):
        return replace(submission, document=None)
    # Imported here, so that a check of a tidy file starts quickly.
    from grader.intake.finding.search import search

    parts, shows_its_givens = search(document, outlines, decimal, submission.source)
    entries = [Entry(label, text) for label, found in parts.items() if (text := text_of(found))]
    return replace(
        submission,
        document=None,
        entries=entries,
        found=parts,
        shows_its_givens=shows_its_givens,
        spots={},
        strays=[],
        notes=[] if entries else [_nothing_found(submission)],
        failed=not entries,
    )


def text_of(found: Found) -> str:
    """The answer, or the candidates that are in doubt."""
    if found.answer:
        return found.answer.text
    return " or ".join(dict.fromkeys(quote.text for quote in found.candidates)) if found.doubt else ""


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
