"""Passages cut at their labels, each with the values that it states."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.intake.finding import cues
from grader.intake.finding.headings import Heading, heading_of, next_heading
from grader.intake.finding.outline import Outline, Wording
from grader.intake.finding.passages import Passage
from grader.intake.finding.subjects import OPENING, subject_of
from grader.units.claims import Claim, claims_in
from grader.units.values import is_unit

_SUMMARY = re.compile(
    r"""(?:\d\.?\ )?(?:here\ are\ |in\ )?(?:my\ |the\ |all\ |final\ |table\ \d\W+|table\ of\ |collected\ )*
    (?:summary|answers|results|findings|recap|to\ sum\ up|conclusions?|answer\ (?:sheet|table|summary|key))
    (?:\ (?:of|for|to|table|summary|my|the|all|final|answers|results|are|first|below|at\ a\ glance))*
    (?:\ ?[:.,]|$|\ \()""",
    re.IGNORECASE | re.VERBOSE,
)
_WORKING = re.compile(r"=[^=]*\d[ )]*[*/·+][^=]*=|(?i:^(?:data|given|known|working|solution|calculations?|details)\b)")
_NEXT_SENTENCE = re.compile(r"\. (?=[A-Z])")
_A_LABEL = re.compile(r"\d[a-f]\b")
_INTRODUCES_A_NUMBER = re.compile(r"(?:[=:>→⇒]|\b(?:is|of|be|costs?|costing|go with|to|or|maybe)(?: about)?) ?\(?$")


class Item(NamedTuple):
    """A passage without its label. It is in a `summary` from such a heading until working starts again."""

    passage: Passage
    heading: Heading | None
    claims: list[Claim]
    summary: bool = False
    opens_summary: bool = False


def items(passages: Sequence[Passage], outlines: Sequence[Outline]) -> list[Item]:
    last_letter = max(part.letter for outline in outlines for part in outline.wording.parts)
    # A problem with one part is often worked in lettered steps.
    cut = [each for passage in passages for each in _cut(passage, max(last_letter, "d"))]
    wordings = tuple(outline.wording for outline in outlines)
    cut = [each for passage, heading in cut for each in _by_subject(passage, heading, wordings)]
    counts_problems = _indexes_count_problems([heading for _, heading in cut if heading], outlines)
    found = []
    for passage, heading in cut:
        heading = _without_index(heading, counts_problems) if heading and heading.minor else heading
        claims = [claim for claim in claims_in(passage.text) if _may_be_a_result(claim, passage.text)]
        found.append(Item(passage, heading, claims))
    return list(_with_summaries(found))


def _cut(passage: Passage, last_letter: str) -> Iterator[tuple[Passage, Heading | None]]:
    while True:
        heading = heading_of(passage.text, last_letter)
        if heading and heading.form == "N.N" and _is_a_number(passage, heading):
            heading = None
        if heading and heading.end:
            passage = passage.cut(heading.end)
            part = None if heading.letters else heading_of(passage.text, last_letter)
            if part and part.number is None:
                heading = heading._replace(letters=part.letters, declares=part.declares)
                passage = passage.cut(part.end)
        end = next_heading(passage.text, last_letter, heading.letters if heading else "")
        yield passage.cut(0, end) if end else passage, heading
        if not end:
            return
        passage = passage.cut(end)


def _by_subject(
    passage: Passage, heading: Heading | None, wordings: tuple[Wording, ...]
) -> Iterator[tuple[Passage, Heading | None]]:
    """One paragraph may run through several problems. It is cut where a sentence turns to another."""
    text, start = passage.text, 0
    subject = None
    for at in (0, *(found.end() for found in _NEXT_SENTENCE.finditer(text))) if ". " in text else ():
        turns_to = subject_of(text[at : at + OPENING].partition(". ")[0], wordings)
        if turns_to and subject and turns_to != subject:
            yield passage.cut(start, at - 1), heading
            start, heading = at, None
        subject = turns_to or subject
    yield passage.cut(start) if start else passage, heading


def _is_a_number(passage: Passage, heading: Heading) -> bool:
    """`2.1 W` is no label, but `2.1 Q = 5 W` and `2.1) 5 W` have one."""
    label, rest = passage.text[: heading.end], passage.text[heading.end :]
    if re.search(r"\d[):;]|\d ;", label) or (not rest and passage.is_title and not passage.tabled):
        return False
    first = rest.partition(" ")[0]
    is_a_symbol = rest[len(first) :].lstrip().startswith("=")
    return (
        not re.match(r"[^\W\d]", first)
        or "=" in label
        or first in ("x", "times")
        or (is_unit(first.rstrip(".,")) and not is_a_symbol)
    )


def _indexes_count_problems(headings: list[Heading], outlines: Sequence[Outline]) -> bool:
    """In `4.1`, `4.2`, `4.3` the 4 may be the homework's number."""
    indexed = {(heading.number, heading.minor) for heading in headings if heading.minor}
    is_otherwise_numbered = any(heading.number and not (heading.minor or heading.form) for heading in headings)
    has_one_stem = len({number for number, _ in indexed}) == 1
    return has_one_stem and len(indexed) > 1 and len(outlines) > 1 and not is_otherwise_numbered


def _without_index(heading: Heading, counts_problems: bool) -> Heading:
    if counts_problems:
        return heading._replace(number=heading.minor, minor=0)
    return heading._replace(letters=heading.letters or chr(ord("a") + heading.minor - 1), minor=0, form="")


def _may_be_a_result(claim: Claim, text: str) -> bool:
    """A bare number in a sentence is a date, a page or a count. After an equals sign, or alone, it may be more."""
    is_a_label = _A_LABEL.match(text, claim.start) and not claim.lead.rstrip().endswith(("=", " is"))
    is_set_in_a_program = not claim.has_unit and text.endswith(";") and text.startswith(";", claim.end)
    if is_a_label or is_set_in_a_program:
        return False
    if claim.has_unit or _INTRODUCES_A_NUMBER.search(claim.lead[-20:]):
        return True
    return claim.start == 0 and not re.match(r"\d\d?(?:\.?$| \D)", text) and len(claim.tail) < 20


def _with_summaries(found: list[Item]) -> Iterator[Item]:
    summary = False
    for item in found:
        passage, heading = item.passage, item.heading
        opens = bool(_SUMMARY.match(passage.text)) and not (heading and heading.letters)
        is_a_row = passage.tabled or bool(heading and heading.letters)
        if opens or cues.CHECK.match(passage.text):
            summary = opens
        elif summary and not is_a_row and _WORKING.search(passage.text):
            summary = False
        yield item._replace(summary=summary, opens_summary=opens)
