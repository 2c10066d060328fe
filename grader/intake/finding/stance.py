"""How a value's own sentence offers it: as the answer, in passing, in doubt, or as something given up."""

import re

from grader.intake.finding import cues
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.passages import Passage
from grader.intake.finding.sections import Placed
from grader.units.claims import Claim
from grader.units.sentence import DOUBTFUL

_LONGEST_SENTENCE, _LONGEST_CAPTION, _LONGEST_MARK = 400, 40, 50


def sentences_before(claim: Claim, passage: Passage) -> list[str]:
    """Those that lead up to the value. The last is its own."""
    return cues.SENTENCE_END.split(passage.text[max(0, claim.start - _LONGEST_SENTENCE) : claim.start])


def stress_of(claim: Claim, placed: Placed, above: str) -> Stress:
    passage, lead = placed.passage, claim.lead
    is_all_of_its_part = placed.opens and len(placed.claims) == 1 and not lead.strip(" (=")
    is_called_the_answer = (
        (cues.ANSWER_BEFORE.search(lead) and not cues.EARLIER_ANSWER.search(lead))
        or cues.POINTER.search(lead)
        or cues.ANSWER_AFTER.search(passage.text[claim.end : claim.end + _LONGEST_CAPTION])
        or cues.ANSWER_ALONE.fullmatch(above)
    )
    if is_called_the_answer or is_all_of_its_part or placed.summary or placed.declares:
        return Stress.DECLARED
    if placed.opens and cues.SHOULD_BE.search(lead):
        return Stress.EMPHASISED
    for value in claim.values:
        marked = passage.piece_at(value.start).marked
        if marked and re.search(rf"(?<![\d.]){re.escape(value.number.lstrip('-'))}(?!\.?\d)", marked):
            return Stress.EMPHASISED
    is_in_a_table_of_parts = passage.tabled and placed.opens and placed.letters
    return Stress.CONCLUDED if is_in_a_table_of_parts or cues.CONCLUSION.search(lead) else Stress.NONE


def weigh(candidate: Candidate, passage: Passage, *, in_a_check: bool, is_after_a_value: bool) -> None:
    """Set the flags that the words round a value call for."""
    claim = candidate.claim
    sentences = sentences_before(claim, passage)
    own, later = sentences[-1], passage.text[claim.end : claim.end + _LONGEST_SENTENCE]
    ending = cues.SENTENCE_END.search(later)
    candidate.hedged = bool(DOUBTFUL.search(own + later[: ending.end() if ending else None]))
    # A box round a whole paragraph says nothing of a remark within it.
    is_marked_in_bulk = (
        candidate.stress is Stress.EMPHASISED and len(passage.piece_at(claim.start).marked) > _LONGEST_MARK
    )
    if not candidate.is_marked or is_marked_in_bulk:
        candidate.aside = _is_aside(claim, sentences, in_a_check)
        candidate.trial = not candidate.computed and bool(cues.TRIAL.search(claim.lead))
    if cues.WORDS.search(own + claim.tail) or "or" in own:
        candidate.hedged |= bool(claim.lead and cues.ALTERNATIVE.search(own))
        candidate.given_up = _is_given_up(claim, own)
        candidate.conditional = bool(cues.CONDITION.search(f"{claim.lead} {claim.tail}"))
        if not candidate.computed:
            candidate.aside |= is_after_a_value and bool(cues.COMPARED_WITH.search(claim.lead))
            candidate.hearsay = bool(cues.HEARSAY.search(own))
    # `1 Btu/h = 0.293 W` is a factor of conversion.
    candidate.aside |= len(claim.values) > 1 and claim.values[0].number == "1"


def _is_aside(claim: Claim, sentences: list[str], in_a_check: bool) -> bool:
    earlier = " ".join(sentences)
    if not cues.WORDS.search(earlier):
        return in_a_check
    in_a_check = in_a_check or any(map(cues.CHECK.match, sentences))
    is_aside = in_a_check or cues.ASIDE_IN_SENTENCE.search(sentences[-1]) or cues.ASIDE_BEFORE.search(claim.lead)
    return bool(is_aside) and not (cues.TAKEN_BACK.search(earlier) or cues.REPLACED.search(earlier))


def _is_given_up(claim: Claim, sentence: str) -> bool:
    """The last cue decides: in `my first try was wrong, it should be 5 W` the value stands."""
    if cues.GIVEN_UP_AFTER.match(claim.tail):
        return True
    found = list(cues.GIVEN_UP_BEFORE.finditer(claim.lead.rstrip()))
    if not found:
        return False
    rest = claim.lead[found[-1].end() :]
    has_moved_on = "," in rest and not cues.WHAT_IT_CAME_TO.match(rest.rpartition(",")[2])
    is_reused = cues.REUSED.search(sentence.removesuffix(rest))
    return not (is_reused or cues.REPLACED.search(rest) or cues.CONCLUSION.search(rest) or has_moved_on)
