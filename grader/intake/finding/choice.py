"""Which of the values in a part's pool is its final answer, as a teaching assistant would decide."""

import re
from typing import NamedTuple

from grader.files.errors import shorten
from grader.intake.finding import cues
from grader.intake.finding.asked import CLEARLY_BETTER, Asked
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.pools import MOST_CANDIDATES, Pool
from grader.intake.submission import Certainty
from grader.units.claims import best_of, settle
from grader.units.sentence import is_qualified
from grader.units.unit import UnreadableError
from grader.units.values import Value

_LONGEST_QUOTE = 160
_SEVERAL = "More than one value could be the final answer."
_HEDGED = "This is given as a choice, a range or a doubt."
_TAKEN_BACK = "The value is called wrong or a first try, and no other was found in its place."
_MISNAMED = "This stands under the part's label, but has the name of another part."
_UNREAD = "The unit could not be read."
_UNCLEAR = "No value here is plainly the final answer."
_SUMMARY_DIFFERS = "The summary and the working give different values."


class Choice(NamedTuple):
    """With a `doubt` there is no `value`, and `candidates` are what a person must choose from.

    Else they all say the same, and the value is the last one's.
    """

    candidates: tuple[Candidate, ...]
    value: Value | None = None
    certainty: Certainty = Certainty.BY_PLACE
    doubt: str = ""


def choose(pool: Pool) -> Choice | None:
    """None if the part has no answer."""
    if len(pool.candidates) > MOST_CANDIDATES:
        return Choice(tuple(pool.candidates), doubt=_SEVERAL)
    choice = _Chooser(pool.asked, pool.candidates).choose()
    return choice._replace(certainty=Certainty.BY_ORDER) if choice and pool.by_order else choice


class _Chooser:
    def __init__(self, asked: Asked, pool: list[Candidate]) -> None:
        self.asked, self.pool = asked, pool

    def choose(self) -> Choice | None:
        live = self._live()
        if not live:
            return self._last_resort()
        working, summary = [each for each in live if not each.summary], [each for each in live if each.summary]
        if working and summary:
            return self._reconcile(self._final(summary), self._final(working))
        return self._final(live)

    # Which values are in the running

    def _live(self) -> list[Candidate]:
        asked = self.asked
        standing = [each for each in self.pool if not each.is_set_aside]
        sound = _without_bare_steps(self._of_this_part([each for each in standing if asked.fits(each)]))
        if asked.part.demand_unit:
            sound = [each for each in sound if self._is_in_the_unit(each)] or sound
        faulty = self._of_this_part([e for e in standing if not asked.fits(e) and asked.has_only_its_unit_wrong(e)])
        return faulty[-1:] if faulty and (not sound or self._outranks(faulty[-1], sound)) else sound

    def _of_this_part(self, values: list[Candidate]) -> list[Candidate]:
        """Without the steps on the way that are called by another name."""
        own = [each for each in values if not self.asked.is_called_something_else(each)]
        is_declared_anyway = any(each.stress is Stress.DECLARED and not each.summary for each in values)
        if own and (any(each.is_marked for each in own) or not is_declared_anyway):
            return own
        # Under the part's own label, the student's name for it may just differ from the sheet's.
        return [each for each in values if each.is_marked or not self.asked.is_other_kind(each)]

    def _is_in_the_unit(self, candidate: Candidate) -> bool:
        return any(value.is_in(self.asked.measure) for value in candidate.claim.values)

    def _outranks(self, faulty: Candidate, sound: list[Candidate]) -> bool:
        """Whether the values that fit are only steps on the way to one whose unit is wrong or missing."""
        if any(self.asked.are_same(faulty, each) for each in sound):
            return False
        strongest = max(each.stress for each in sound)
        if faulty.is_marked and faulty.stress > strongest:
            return True
        return faulty.at > sound[-1].at and strongest < Stress.EMPHASISED and self.asked.lacks_a_unit(faulty)

    def _last_resort(self) -> Choice | None:
        """All that fits is in a check, a supposition or a first try."""
        asked = self.asked
        left = [e for e in self.pool if asked.fits(e) and not e.trial and not asked.is_called_something_else(e)]
        is_disowned = any(each.given_up or each.hedged or each.hearsay or each.contests for each in left)
        if len(left) == 1 and not is_disowned and asked.is_named(left[0]) and not left[0].bracketed:
            return self._final(left)
        cause = _TAKEN_BACK if any(each.given_up for each in left) else _UNCLEAR
        return Choice(tuple(left), doubt=cause) if left else None

    # Which of them is final

    def _final(self, live: list[Candidate]) -> Choice:
        latest = self._without_mentions(_latest_draft(live))
        declared = [each for each in latest if each.stress is Stress.DECLARED]
        final = self._last_word(declared or [each for each in latest if each.is_marked] or latest)
        same = [each for each in latest if self.asked.are_same(each, final)]
        rivals = [each for each in latest if each not in same and self._is_a_rival(each, final)]
        rivals += [each for each in self.pool if each.at > same[-1].at and self._is_a_second_result(each, final)]
        hedges = self._hedges(final, latest)
        if hedges or is_qualified(final.claim, self.asked.is_a_change):
            return Choice(_in_order(final, *rivals, *hedges, *self._beside(hedges)), doubt=_HEDGED)
        if rivals:
            return Choice(_in_order(final, *rivals), doubt=_SEVERAL)
        if self.asked.has_name_of_another_part(final) and final.letters:
            return Choice((final,), doubt=_MISNAMED)
        if self._is_taken_back(same[-1]):
            # They may be about another part than the one that they follow.
            words = shorten(" ".join(same[-1].words_against.strip(" .,;\n").split()), _LONGEST_QUOTE)
            return Choice((final,), doubt=_TAKEN_BACK + (f" The page says: “{words}”." if words else ""))
        is_named = self.asked.fits(final) and (self.asked.is_named(final) or bool(final.letters))
        certainty = Certainty.NAMED if is_named else Certainty.BY_PLACE
        certainty = Certainty.STATED if final.is_marked or final.draft > live[0].draft else certainty
        return self._read([*(each for each in same if each is not final), final], certainty)

    def _without_mentions(self, values: list[Candidate]) -> list[Candidate]:
        """Once the part has been worked out, a sentence may mention other things of its kind."""
        asked = self.asked
        results = [each for each in values if each.computed and (each.letters or asked.is_named(each))]
        return [each for each in values if not (results and asked.is_only_mentioned_after(each, results[-1]))]

    def _last_word(self, equals: list[Candidate]) -> Candidate:
        """The last, unless it is a remark and an earlier one has the part's name."""
        last, best = equals[-1], max(reversed(equals), key=self.asked.likeness)
        goes_on_from_it = last.is_worked_from(best) and best.stress is Stress.NONE
        return best if self.asked.is_better_named(best, last) and not goes_on_from_it else last

    def _is_a_rival(self, other: Candidate, final: Candidate) -> bool:
        """Whether a different value has as good a claim to be the answer."""
        return self._rivals_from_below(other, final) if other.at > final.at else self._rivals_from_above(other, final)

    def _rivals_from_below(self, later: Candidate, final: Candidate) -> bool:
        asked, same_symbol = self.asked, later.has_symbol_of(final)
        if later.is_marked:
            return same_symbol is not False or asked.likeness(later) >= asked.likeness(final)
        if same_symbol is not None:
            return same_symbol
        is_a_result = later.computed or later.stress > final.stress or cues.ANOTHER_RESULT.search(later.claim.lead)
        is_an_afterthought = later.revisits > final.revisits or (later.draft > final.draft and is_a_result)
        if is_an_afterthought or _is_listed_with(later, final):
            return True
        is_offered = bool(is_a_result) or (asked.is_named(later) and final.stress < Stress.DECLARED)
        return is_offered and not (final.is_marked and asked.is_better_named(final, later))

    def _rivals_from_above(self, earlier: Candidate, final: Candidate) -> bool:
        asked, same_symbol = self.asked, earlier.has_symbol_of(final)
        if earlier.taken_back or (
            final.iterated and not earlier.is_marked and (same_symbol or final.computed or final.stress)
        ):
            return False
        if final.is_marked:
            is_as_well_named = same_symbol is not False or asked.likeness(earlier) > asked.likeness(final)
            return earlier.stress >= final.stress and is_as_well_named and not final.is_worked_from(earlier)
        if final.is_worked_from(earlier):
            return False
        if final.draft > earlier.draft:
            return True
        is_better_named = asked.likeness(final) > asked.likeness(earlier) + CLEARLY_BETTER
        only_comes_later = not (final.computed or final.stress > earlier.stress or is_better_named)
        return bool(same_symbol) or only_comes_later or final.unsure or _is_listed_with(final, earlier)

    def _is_a_second_result(self, later: Candidate, final: Candidate) -> bool:
        """Even in a check or after `Answer:`, the same quantity with another value means that one of them is wrong."""
        asked, lead = self.asked, later.claim.lead
        is_disowned = later.given_up or later.hearsay or later.trial or later.supposed or later.summary != final.summary
        if is_disowned or not (later.claim.has_unit and asked.fits(later)) or asked.is_called_something_else(later):
            return False
        if asked.are_close(later, final) or later.has_symbol_of(final) is False:
            return False
        is_tied = cues.RESTATES.search(lead) or asked.are_simply_related(later, final)
        is_restated = is_tied and not cues.A_SHARE.match(later.claim.tail)
        is_corrected = later.draft > final.draft or bool(cues.OWN_RESULT.search(lead))
        is_worked_again = later.has_symbol_of(final) and (later.computed or not later.aside)
        is_announced = not later.aside and asked.is_named(later) and (later.symbol or cues.ANNOUNCED.search(lead))
        return bool(is_corrected or is_worked_again or is_announced or (is_restated and not later.compared))

    def _hedges(self, final: Candidate, latest: list[Candidate]) -> list[Candidate]:
        """Words of doubt on the final value or after it. Those before it are settled by marking an answer."""
        possible = (each for each in self.pool if self.asked.fits(each) or not each.claim.has_unit)
        hedged = [each for each in possible if (each.hedged or self._is_other_case(each, final)) and not each.given_up]
        if final.conditional and (before := self._unconditional(final)):
            return before
        # A correction may also stand at the top of the page.
        above = (each for each in self.pool if each.corrects and each.at < final.at and self.asked.fits(each))
        if not final.corrects and (differing := [each for each in above if not self.asked.are_same(each, final)]):
            return differing
        is_open = (each for each in hedged if each.conditional or each.contests or each in latest)
        return [each for each in hedged if each.at >= final.at] + ([] if final.is_marked else list(is_open))

    def _unconditional(self, final: Candidate) -> list[Candidate]:
        """The results that stand before the likes of `If you meant both faces, my answer is 10 W`."""
        standing = (each for each in self.pool if each.at < final.at and not (each.is_set_aside or each.taken_back))
        results = (
            each for each in standing if self.asked.fits(each) and (each.is_marked or each.computed or each.symbol)
        )
        return [each for each in results if not (self.asked.are_same(each, final) or final.is_worked_from(each))]

    def _is_other_case(self, other: Candidate, final: Candidate) -> bool:
        """As in `5 W if it is one face, 10 W if it is two`, or a later value that may be meant in its place."""
        return (other.contests or (other.conditional and final.conditional)) and not self.asked.are_same(other, final)

    def _beside(self, hedges: list[Candidate]) -> list[Candidate]:
        """The other values in their lines, for the person who chooses."""
        lines = {id(each.line) for each in hedges}
        return [each for each in self.pool if id(each.line) in lines and self.asked.fits(each)]

    def _is_taken_back(self, final: Candidate) -> bool:
        """Not so in `5 W. My first try, 7 W, was wrong.`"""
        recalls_a_slip = any(each.given_up and each.at == final.at + 1 for each in self.pool)
        return final.taken_back and not recalls_a_slip

    def _reconcile(self, stated: Choice, worked: Choice) -> Choice:
        """A summary is the last word, unless the working plainly ends elsewhere."""
        summed_up, final = stated.candidates[-1], worked.candidates[-1]
        if stated.doubt:
            return stated
        if worked.doubt:
            is_reopened = worked.doubt == _HEDGED and final.at > summed_up.at
            return worked._replace(candidates=_in_order(summed_up, *worked.candidates)) if is_reopened else stated
        if self.asked.are_same(final, summed_up):
            return self._read([final, summed_up], Certainty.STATED)
        if final.is_marked or final.letters or self.asked.is_named(final):
            return Choice(_in_order(final, summed_up), doubt=_SUMMARY_DIFFERS)
        return stated

    def _read(self, same: list[Candidate], certainty: Certainty) -> Choice:
        """The value of candidates that agree. The last is the final one, but an earlier may have more figures."""
        measure, decimal, demanded = self.asked.measure, self.asked.decimal, self.asked.part.demand_unit
        last = same[-1].claim
        if last.values[-1].garbled or (not last.fits(measure) and re.match(r"\W*(?:x ?)?\d", last.tail)):
            return Choice((same[-1],), doubt=_UNREAD)
        try:
            values = [settle(each.claim, measure, decimal, demanded) for each in same]
            fitting = [value for value in values if value.fits(measure)]
            sound = [value for value in fitting if value.unit] or fitting
            value = best_of(sound, measure, decimal, demanded) if sound else values[-1]
        except UnreadableError as error:
            return Choice((same[-1],), doubt=str(error))
        source = next(each for each, own in zip(same, values, strict=True) if own is value)
        return Choice((*(each for each in same if each is not source), source), value, certainty)


def _latest_draft(live: list[Candidate]) -> list[Candidate]:
    """What follows the last correction. A word such as `actually` does not by itself undo an answer."""
    latest = [each for each in live if each.draft == live[-1].draft]
    standing = [each for each in live[: -len(latest)] if not each.taken_back]
    if any(each.is_marked for each in latest) or not standing:
        return latest
    is_only_said = not any(each.computed or each.symbol for each in latest)
    return live if is_only_said or any(each.is_marked for each in standing) else latest


def _without_bare_steps(live: list[Candidate]) -> list[Candidate]:
    """Where a percentage or a sum of money is given, the plain numbers round it are steps."""
    last = next((each for each in reversed(live) if each.claim.has_unit), None)
    if last is None:
        return live
    return [each for each in live if each.claim.has_unit or each.stress > last.stress or each.draft > last.draft]


def _is_listed_with(later: Candidate, earlier: Candidate) -> bool:
    """As in `5 W, 7 W`, with nothing said of the second."""
    is_next = later.at == earlier.at + 1 and (later.line is earlier.line or not later.context.strip())
    return is_next and later.claim.lead.strip(" ,/;:()*") in ("", "and")


def _in_order(*candidates: Candidate) -> tuple[Candidate, ...]:
    return tuple(sorted(set(candidates), key=lambda each: each.at))
