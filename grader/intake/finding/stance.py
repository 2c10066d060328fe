"""How a value's own sentence offers it: as the answer, in passing, in doubt, or as something given up."""

import re
from itertools import pairwise

from grader.intake.finding import cues
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.passages import Passage
from grader.intake.finding.sections import Placed
from grader.units.claims import Claim
from grader.units.sentence import DOUBTFUL

_ENDS_IN_A_DIGIT, _GOES_ON = re.compile(r"[\d.]$"), re.compile(r"\.?\d")
_CLOSED_BRACKETS = re.compile(r"\([^()]*\)")
_OPEN_REMARK = re.compile(r"(?:^|[^=:] )\(")
_LONGEST_SENTENCE, _LONGEST_CAPTION, _LONGEST_MARK = 400, 40, 50


def sentences_before(claim: Claim, passage: Passage) -> list[str]:
    """Those that lead up to the value. The last is its own."""
    earlier = passage.text[max(0, claim.start - _LONGEST_SENTENCE) : claim.start]
    return cues.SENTENCE_END.split(earlier)


def stress_of(claim: Claim, placed: Placed, above: str) -> Stress:
    passage, lead = placed.passage, claim.lead
    is_all_of_its_part = placed.opens and len(placed.claims) == 1 and not lead.strip(" (=")
    is_called_the_answer = (
        (cues.ANSWER_BEFORE.search(lead) and not (cues.EARLIER_ANSWER.search(lead) or "would" in lead))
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
        if marked and _stands_in(value.number.lstrip("-"), marked):
            return Stress.EMPHASISED
    is_in_a_table_of_parts = passage.tabled and placed.opens and placed.letters
    return Stress.CONCLUDED if is_in_a_table_of_parts or cues.CONCLUSION.search(lead) else Stress.NONE


def _stands_in(number: str, text: str) -> bool:
    """Whole, and not as a piece of a longer number."""
    return any(
        not _ENDS_IN_A_DIGIT.search(before) and not _GOES_ON.match(after)
        for before, after in pairwise(text.split(number))
    )


def weigh(candidate: Candidate, passage: Passage, *, in_a_check: bool, is_after_a_value: bool) -> None:
    """Set the flags that the words round a value call for."""
    claim = candidate.claim
    sentences = sentences_before(claim, passage)
    own = sentences[-1]
    # A box round a whole paragraph says nothing of a remark within it.
    is_marked_in_bulk = (
        candidate.stress is Stress.EMPHASISED and len(passage.piece_at(claim.start).marked) > _LONGEST_MARK
    )
    if not candidate.is_marked or is_marked_in_bulk:
        candidate.bracketed = _is_in_brackets(" ".join(sentences), claim)
        candidate.aside = candidate.bracketed or _is_aside(claim, sentences, in_a_check)
        candidate.trial = not candidate.computed and bool(cues.TRIAL.search(claim.lead))
        candidate.supposed = candidate.aside and bool(cues.WOULD.search(f"{own} {claim.tail}"))
        candidate.compared = candidate.aside and bool(cues.ASIDE_BEFORE.search(claim.lead))
    has_words = cues.WORDS.search(own + claim.tail) or "or" in own
    if has_words:
        candidate.given_up = _is_given_up(claim, own)
        candidate.conditional = bool(cues.CONDITION.search(f"{own} {claim.tail}"))
    if has_words and not candidate.computed:
        candidate.compared |= is_after_a_value and bool(cues.COMPARED_WITH.search(claim.lead.rpartition(", ")[2]))
        candidate.aside |= candidate.compared
        candidate.hearsay = bool(cues.HEARSAY.search(own) or cues.HEARSAY_BY_NAME.search(claim.lead))
    candidate.hedged = _is_hedged(candidate, own, passage.text[claim.end :][:_LONGEST_SENTENCE])
    # `1 Btu/h = 0.293 W` is a factor of conversion.
    candidate.aside |= claim.values[0].number == "1" and (len(claim.values) > 1 or claim.tail.startswith(" is "))


def _is_hedged(candidate: Candidate, own: str, later: str) -> bool:
    """One sentence may be sure of one value and not of the next, so each has only its own side of a comma."""
    claim = candidate.claim
    rest = cues.SENTENCE_END.split(later, maxsplit=1)[0] + "?" * bool(re.match(r"[^.!]*\?", later))
    is_last = len(rest.rstrip("?")) <= len(claim.tail) or not re.search(r"\d", rest)
    after = rest if is_last else claim.tail.partition(", ")[0]
    before = claim.lead.replace("?", " ")
    if candidate.aside or candidate.hearsay:
        after = ""  # the doubt is about the remark
        before = "" if candidate.conditional else before
    if (claim.lead and cues.ALTERNATIVE.search(own)) or cues.UNDECIDED.search(before):
        return True
    return bool(
        DOUBTFUL.search(f"{before} {after}") or (candidate.conditional and cues.OTHER_CASE.search(after + claim.tail))
    )


def _is_aside(claim: Claim, sentences: list[str], in_a_check: bool) -> bool:
    earlier = " ".join(sentences)
    if not cues.WORDS.search(earlier):
        return in_a_check or bool(cues.ASIDE_AFTER.match(claim.tail))
    supposed = cues.BACK_TO_FACTS.split(sentences[-1])[-1]
    if cues.SECOND_THOUGHTS.search(earlier):
        return "would" in supposed and not cues.SECOND_THOUGHTS.search(sentences[-1])
    return bool(
        in_a_check
        or any(map(cues.CHECK.match, sentences))
        or cues.ASIDE_IN_SENTENCE.search(supposed)
        or cues.ASIDE_BEFORE.search(claim.lead)
        or cues.ASIDE_AFTER.match(claim.tail)
    )


def _is_in_brackets(earlier: str, claim: Claim) -> bool:
    """Those of a remark, which open after a space and not after an equals sign."""
    if (
        earlier.count("(") <= earlier.count(")")
        or not cues.WORDS.search(earlier)
        or cues.SECOND_THOUGHTS.search(earlier)
    ):
        return False
    outside = earlier
    while (fewer := _CLOSED_BRACKETS.sub("", outside)) != outside:
        outside = fewer
    return claim.has_unit and bool(_OPEN_REMARK.search(outside))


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
