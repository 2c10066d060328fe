"""The one value in an answer that is written as a sentence or as a chain of equalities."""

import re

from grader.units.claims import RELATIVE, Claim, claims_in, settle, without_remarks
from grader.units.cleanup import clean_characters
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark
from grader.units.trade import with_powers_raised
from grader.units.unit import UnreadableError

DOUBTFUL = re.compile(
    r"\?|±|\+ ?/? ?-(?= ?\d)|\b(?:maybe|perhaps|probably|possibly"
    r"|either(?! (?:way|side|face|end|case))|unsure|uncertain|not (?:\w+ )?(?:sure|certain)"
    r"|(?:can'?t|cannot|could ?n[o']t|can not) (?:\w+ )?(?:tell|decide|choose|say|work out|figure)|do ?n[o']?t know"
    r"|no idea|might"
    r"|could (?:also |equally |just as well )?be|may (?:also )?be|somewhere|one of (?:these|them|the two)|idk)\b",
    re.IGNORECASE,
)
_NOT_THE_VALUE_ITSELF = re.compile(
    r"(?:(?<![-=])>=?|<=?|[≤≥≠]|!=|\b(?:than|least|most|over|under"
    r"|(?<!from )(?<!see )(?<!as )(?<!the )above|below|beyond|exceeds?|up to|within|between"
    r"|not|isn't|never|twice|double|triple|times|half(?: of)?|(?:third|quarter|fraction|percent|%) of|plus))"
    r" ?(?:about |approx\w* |= ?)?$",
    re.IGNORECASE,
)
_CHANGED_AFTERWARDS = re.compile(
    r"[ ,(]*(?:or\b|to ?-?\d|and up|plus\b|minus\b|less the|times\b|divided|multiplied|at (?:least|most)|give or take"
    r"|±|\+ ?/? ?-|(?<![,(])(?<!, )too\b|[*/x] ?-?\d|is (?:wrong|incorrect|not)"
    r"|thousand|million|vacuum\b|peak\b|p-p\b|(?:more|less|higher|lower)\W*$|more or less)",
    re.IGNORECASE,
)
_UNSURE_OR_DENIED = re.compile(r"\b(?:guess|think|not|no|wrong|if|unless|depending|would)\b|n't\b", re.IGNORECASE)
SECOND_THOUGHTS = re.compile(
    r"(?i)\b(?:correction(?! factor)|corrected(?! (?:length|radius))|sorry|oops|meant|should (?:be|read|say|have)"
    r"|(?:is|are|was) wrong|mistake|typo|actually|scratch that|forgot|swap\w*|(?:other|wrong) way|units? (?:is|are)"
    r"|(?:ignore|disregard) (?:this|that|it|my|the above)|(?:ignore|disregard|not|than|of) (?:\w+ ){0,4}box)\b"
)
"""Words that may take back a value which stands before them."""
_UNREADABLE_NUMBER = re.compile(r"--|\d ?[⁄/] ?\d+ [^\W\d][^=]*$")


def is_qualified(claim: Claim, is_a_change: bool) -> bool:
    """Whether words next to the value make it a bound, an end of a range, or something to work on further.

    What `is_a_change` may be given as `3 K lower`, and so may a percentage.
    """
    if claim.ranged or _NOT_THE_VALUE_ITSELF.search(claim.lead[-30:]):
        return True
    if RELATIVE.match(claim.tail) and not claim.tail.startswith((" above the surface", " below the surface")):
        return not (is_a_change or claim.values[-1].unit in ("%", "percent"))
    return bool(_CHANGED_AFTERWARDS.match(claim.tail))


def read_sentence(text: str, measure: Measure, decimal: DecimalMark, demanded: bool = False) -> str | None:
    """The value as a number and its unit, or None if the text does not come down to one.

    Raises UnreadableError if it gives values that disagree. Only the dimension chooses among its numbers.

    >>> from grader.units.grammar import parse_unit
    >>> read_sentence("After 2 hours the ball is at 41 degree C", Measure(parse_unit("K")), "point")
    '41 degree C'
    """
    if len(pieces := re.split(r"\d", text)) > 1 and SECOND_THOUGHTS.search(pieces[-1]):
        raise UnreadableError("The words after the value may change it. Give only the result and its unit.")
    text = with_powers_raised(without_remarks(clean_characters(text)))
    text = re.sub(r"(?<== )[(\[]([-+]?[\d.,]+)[)\]]$", r"\1", text)
    if DOUBTFUL.search(text) or _UNSURE_OR_DENIED.search(text) or _UNREADABLE_NUMBER.search(text):
        return None
    claims = claims_in(text)
    fitting = [claim for claim in claims if claim.fits(measure)]
    if len(claims) > 1 and any(not claim.has_unit for claim in claims) and len(fitting) < len(claims):
        fitting = fitting if all(claim.has_unit or _is_a_step(claim) for claim in claims) else []
    chosen = fitting or (claims if len(claims) == 1 else [])
    if not chosen or any(
        claim.dashed or is_qualified(claim, measure.difference) or _runs_on(claim) for claim in chosen
    ):
        return None
    if _is_left_unfinished(chosen[-1]):
        return None
    together = chosen[0]._replace(values=tuple(value for claim in chosen for value in claim.values))
    value = settle(together, measure, decimal, demanded)
    if len(chosen) > 1 and not all(claim.has_unit for claim in chosen):
        raise UnreadableError("There is more than one number here. Give only the result and its unit.")
    return value.text


def _is_a_step(claim: Claim) -> bool:
    """A named number on the way, as in `Bi = 0.04, so T = 41 °C`."""
    return claim.lead.rstrip().endswith("=")


def _runs_on(claim: Claim) -> bool:
    unread_unit = claim.values[-1].garbled or (
        not claim.has_unit and (claim.tail.strip(" .,)") or not _is_a_step(claim))
    )
    return bool(unread_unit or re.search(r"\d[ .]*$", claim.lead))


def _is_left_unfinished(claim: Claim) -> bool:
    """Whether arithmetic or another number follows, as in `768 W = 2*384 W` or `768 W, then * 2`."""
    return bool(re.search(r"(?<![\w(^])\d.*[*/+]|[*/+] ?\d|^ ?=|^ ?\(?\d", claim.tail))
