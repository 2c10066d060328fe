"""Which of a problem's candidates is each part's final answer, as a teaching assistant would decide."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.intake.finding import cues
from grader.intake.finding.candidates import Candidate, Stress
from grader.intake.finding.naming import (
    CLEARLY_BETTER,
    NAMED,
    alike,
    is_called_something_else,
    is_other_kind_of_temperature,
    likeness,
)
from grader.intake.finding.outline import Quantity, Wording
from grader.intake.finding.words import read_symbol
from grader.intake.submission import Certainty
from grader.units.claims import agree, best_of, settle
from grader.units.numerals import DecimalMark
from grader.units.sentence import is_qualified
from grader.units.unit import UnreadableError
from grader.units.values import Value

_ANOTHER_ROUTE = 0.004
"""Two workings of one quantity differ by this share, for their rounding on the way."""

SEVERAL = "More than one value could be the final answer."
HEDGED = "This is given as a choice, a range or a doubt."
TAKEN_BACK = "The value is called wrong or a first try, and no other was found in its place."
UNREAD = "The unit could not be read."
UNCLEAR = "No value here is plainly the final answer."


class Choice(NamedTuple):
    """With a `doubt` there is no `value`, and `candidates` are what a person must choose from."""

    candidates: tuple[Candidate, ...]
    value: Value | None = None
    certainty: Certainty = Certainty.BY_PLACE
    doubt: str = ""


def choose(candidates: Sequence[Candidate], wording: Wording, decimal: DecimalMark) -> dict[str, Choice]:
    """By label, for the parts that have an answer or a doubt."""
    results = [each for each in candidates if not each.given]
    parts = [_Part(part, wording, decimal) for part in wording.parts]
    pools = {part.label: [each for each in results if part.is_under_its_label(each)] for part in parts}
    loose = [each for each in results if len(each.letters) != 1 and len(parts) > 1]
    ordered = _share_out(loose, parts, pools)
    choices = {}
    for part in parts:
        if choice := part.decide(sorted(pools[part.label], key=lambda each: each.at)):
            choices[part.label] = choice._replace(certainty=Certainty.BY_ORDER) if part.label in ordered else choice
    return choices


class _Part:
    def __init__(self, part: Quantity, wording: Wording, decimal: DecimalMark) -> None:
        self.part, self.wording, self.decimal = part, wording, decimal
        self.label, self.measure = part.label, part.measure
        self.likes = alike(wording, part)

    def is_under_its_label(self, candidate: Candidate) -> bool:
        return len(self.wording.parts) == 1 or candidate.letters == self.part.letter

    def likeness(self, candidate: Candidate) -> float:
        return likeness(candidate, self.part, self.wording)

    def fits(self, candidate: Candidate) -> bool:
        """A bare number could be anything, so it fits only if it is named or stressed."""
        if not candidate.claim.fits(self.measure):
            return False
        return candidate.claim.has_unit or candidate.stress >= Stress.EMPHASISED or self.likeness(candidate) > NAMED

    def is_called_something_else(self, candidate: Candidate) -> bool:
        return is_called_something_else(candidate, self.part, self.wording)

    def has_only_its_unit_wrong(self, candidate: Candidate) -> bool:
        """Whether a value with no unit, or with one of another kind, is offered as this part all the same."""
        if candidate.claim.has_unit and any(candidate.claim.fits(other.measure) for other in self.wording.parts):
            return candidate.stress is Stress.DECLARED and candidate.letters == self.part.letter
        symbol, own = candidate.symbol, read_symbol(self.part.symbol)
        has_its_letter = symbol is not None and (symbol.base.lower(), symbol.change) == (own.base.lower(), own.change)
        is_named = has_its_letter or self.likeness(candidate) > 2 * NAMED
        if candidate.stress >= Stress.EMPHASISED and self.is_under_its_label(candidate):
            return is_named or symbol is None or candidate.stress is Stress.DECLARED
        is_unread = not candidate.claim.has_unit
        return is_unread and is_named and not self.is_called_something_else(candidate)

    def decide(self, pool: list[Candidate]) -> Choice | None:
        fitting = [each for each in pool if self.fits(each)]
        live = _without_bare_steps(self._live(fitting))
        faulty = [each for each in self._live(pool) if not self.fits(each) and self.has_only_its_unit_wrong(each)]
        if faulty and (not live or self._outranks(faulty[-1], live)):
            live = [each for each in faulty if each.stress == faulty[-1].stress][-1:]
        if not live:
            last_resort = [each for each in fitting if not each.trial and not self.is_called_something_else(each)]
            if len(last_resort) == 1 and last_resort[0].aside and self.part.words.count(" would "):
                return self._read(last_resort, Certainty.BY_PLACE)
            cause = TAKEN_BACK if any(each.given_up for each in last_resort) else UNCLEAR
            return Choice(tuple(last_resort), doubt=cause) if last_resort else None
        working, summary = ([each for each in live if each.summary is wanted] for wanted in (False, True))
        if not (working and summary):
            return self._final(live, pool)
        stated, worked = self._final(summary, pool), self._final(working, pool)
        return self._reconcile(stated, worked)

    def _live(self, pool: list[Candidate]) -> list[Candidate]:
        """Without checks, first tries, and steps on the way that are called by another name."""
        live = [each for each in pool if not (each.aside or each.given_up or each.trial)]
        own = [each for each in live if not self.is_called_something_else(each)]
        if own or not live:
            declared = [each for each in live if each.stress is Stress.DECLARED and not each.summary]
            return own if not declared or any(each.stress >= Stress.EMPHASISED for each in own) else live
        # Under the part's own label, the student's name for it may just differ from the sheet's.
        return [
            each
            for each in live
            if each.stress >= Stress.EMPHASISED or not is_other_kind_of_temperature(each, self.part)
        ]

    def _outranks(self, faulty: Candidate, live: list[Candidate]) -> bool:
        """Whether the values that fit are only steps on the way to this one."""
        strongest = max(each.stress for each in live)
        if any(self._same(faulty, each) for each in live):
            return False
        if faulty.stress >= Stress.EMPHASISED and faulty.stress > strongest:
            return True
        return faulty.at > live[-1].at and strongest < Stress.EMPHASISED and not faulty.claim.has_unit

    def _reconcile(self, stated: Choice, worked: Choice) -> Choice:
        """A summary is the last word, unless the working plainly ends elsewhere."""
        if stated.doubt:
            return stated
        final = worked.candidates[-1]
        if worked.doubt == HEDGED:
            return (
                Choice(worked.candidates + stated.candidates, doubt=HEDGED)
                if final.at > stated.candidates[-1].at
                else stated
            )
        if worked.value and stated.value and self._same(final, stated.candidates[-1]):
            return self._read([final, stated.candidates[-1]], Certainty.STATED)
        is_plain = final.stress >= Stress.EMPHASISED or self.likeness(final) > NAMED or bool(final.letters)
        if worked.value and is_plain:
            return Choice((final, stated.candidates[-1]), doubt="The summary and the working give different values.")
        return stated

    def _final(self, live: list[Candidate], pool: list[Candidate]) -> Choice:
        latest = [each for each in live if each.draft == live[-1].draft]
        strongest = max(each.stress for each in latest)
        for earlier in live[: -len(latest)]:
            # `Actually` alone does not undo a boxed answer.
            if earlier.stress >= Stress.EMPHASISED > strongest and not earlier.taken_back:
                latest = live
        stressed = [each for each in latest if each.stress >= Stress.EMPHASISED]
        declared = [each for each in stressed if each.stress is Stress.DECLARED]
        final = self._last_word(declared or stressed or latest)
        same = [each for each in latest if self._same(each, final)]
        rivals = [each for each in latest if each not in same and self._rivals(each, final)]
        hedges = [
            each
            for each in pool
            if each.hedged
            and (self.fits(each) or not each.claim.has_unit)
            and not each.given_up
            and each.at >= final.at
        ]
        if final.stress < Stress.EMPHASISED:
            hedges += [each for each in latest if each.hedged and each not in same]
        if hedges or is_qualified(final.claim, self.measure):
            return Choice(_in_order(final, *rivals, *hedges), doubt=HEDGED)
        if rivals:
            return Choice(_in_order(final, *rivals), doubt=SEVERAL)
        if same[-1].taken_back and final.stress < Stress.DECLARED and not self._only_recalls_a_slip(same[-1], pool):
            return Choice((final,), doubt=TAKEN_BACK)
        is_stated = final.stress >= Stress.EMPHASISED or len(latest) < len(live)
        return self._read(
            [*(each for each in same if each is not final), final],
            Certainty.STATED if is_stated else Certainty.BY_PLACE,
        )

    def _only_recalls_a_slip(self, final: Candidate, pool: list[Candidate]) -> bool:
        return any(each.given_up and each.at == final.at + 1 for each in pool)

    def _last_word(self, equals: list[Candidate]) -> Candidate:
        """The last, unless it is a remark and an earlier one has the part's name."""
        last = equals[-1]
        best = max(reversed(equals), key=self.likeness)
        is_a_remark = self._is_better_named(best, last)
        return best if is_a_remark and (best.stress >= Stress.CONCLUDED or not _is_worked_from(last, best)) else last

    def _is_better_named(self, candidate: Candidate, other: Candidate) -> bool:
        if candidate.symbol and other.symbol and candidate.symbol.same_as(other.symbol):
            return False
        return self.likeness(candidate) > max(self.likeness(other), NAMED) + CLEARLY_BETTER

    def _rivals(self, other: Candidate, final: Candidate) -> bool:
        """Whether a different value has as good a claim to be the answer."""
        same_name = other.symbol.same_as(final.symbol) if other.symbol and final.symbol else None
        if other.at > final.at:
            if other.stress >= Stress.EMPHASISED:
                return same_name is not False or self.likeness(other) >= self.likeness(final)
            is_offered = other.computed or other.line is final.line or other.stress >= Stress.CONCLUDED
            is_named_apart = other.symbol is not None and self._is_better_named(final, other)
            return bool(same_name) or (same_name is None and is_offered and not is_named_apart)
        if other.taken_back or cues.ITERATION.search(f"{other.context} {other.name} {final.context} {final.name}"):
            return False
        if final.stress >= Stress.EMPHASISED:
            is_as_stressed = other.stress >= final.stress
            return (
                is_as_stressed
                and (same_name is not False or self.likeness(other) > self.likeness(final))
                and not _is_worked_from(final, other)
            )
        if _is_worked_from(final, other):
            return self.likeness(other) > max(self.likeness(final), NAMED) + 2 * CLEARLY_BETTER
        return bool(same_name) or (
            same_name is None
            and other.at == final.at - 1
            and other.line is final.line
            and not final.claim.lead.strip(" ,/;and")
        )

    def _same(self, first: Candidate, second: Candidate) -> bool:
        try:
            one, other = (settle(each.claim, self.measure, self.decimal) for each in (first, second))
            if not (one.fits(self.measure) and other.fits(self.measure)):
                one, other = one._replace(unit=""), other._replace(unit="")
            sizes = one.si(self.measure, self.decimal), other.si(self.measure, self.decimal)
            slack = 0.1 if self.measure.is_temperature else _ANOTHER_ROUTE * abs(sizes[0])
            return abs(sizes[0] - sizes[1]) <= slack or agree(one, other, self.measure, self.decimal)
        except UnreadableError:
            return first is second

    def _read(self, same: list[Candidate], certainty: Certainty) -> Choice:
        """The value of candidates that agree. The last is the final one, but an earlier may have more figures."""
        final = same[-1]
        if final.claim.values[-1].garbled:
            return Choice((final,), doubt=UNREAD)
        try:
            values = [settle(each.claim, self.measure, self.decimal, self.part.demand_unit) for each in same]
            fitting = [value for value in values if value.fits(self.measure)]
            sound = [value for value in fitting if value.unit] or fitting
            value = best_of(sound, self.measure, self.decimal, self.part.demand_unit) if sound else values[-1]
        except UnreadableError as error:
            return Choice((final,), doubt=str(error))
        source = [each for each, own in zip(same, values, strict=True) if own is value][-1]
        return Choice((*(each for each in same if each is not source), source), value, certainty)


def _without_bare_steps(live: list[Candidate]) -> list[Candidate]:
    """Where a percentage or a sum of money is given, the plain numbers round it are steps."""
    last = next((each for each in reversed(live) if each.claim.has_unit), None)
    if last is None:
        return live
    return [each for each in live if each.claim.has_unit or each.stress > last.stress or each.draft > last.draft]


def _in_order(*candidates: Candidate) -> tuple[Candidate, ...]:
    return tuple(sorted({each.at: each for each in candidates}.values(), key=lambda each: each.at))


def _is_worked_from(later: Candidate, earlier: Candidate) -> bool:
    """Whether the earlier value's digits stand in the later one's arithmetic."""
    working = later.claim.lead.partition("=")[2]
    return any(
        value.number.lstrip("-").rstrip("0.")[:4] in working for value in earlier.claim.values if len(value.number) > 1
    )


def _share_out(loose: list[Candidate], parts: list[_Part], pools: dict[str, list[Candidate]]) -> set[str]:
    """Add to the pools the values that stand under no one part. Returns the labels that only order decided."""
    unnamed: dict[tuple[str, ...], list[Candidate]] = {}
    for candidate in loose:
        open_to = [part for part in parts if not candidate.letters or part.part.letter in candidate.letters]
        fitting = [part for part in open_to if part.fits(candidate)] or [
            part for part in open_to if part.has_only_its_unit_wrong(candidate)
        ]
        possible = [part for part in fitting if not part.is_called_something_else(candidate)]
        best = _best_named(candidate, possible)
        if len(best) == 1:
            if _adds_to(candidate, best[0], pools[best[0].label]):
                pools[best[0].label].append(candidate)
        elif best and not (candidate.aside or candidate.given_up or candidate.trial):
            unnamed.setdefault(tuple(part.label for part in best), []).append(candidate)
    ordered: set[str] = set()
    for labels, group in unnamed.items():
        waiting = [part for part in parts if part.label in labels and not any(map(part.fits, pools[part.label]))]
        answered = [(part, each) for part in parts if part.label in labels for each in pools[part.label]]
        group = [each for each in group if not any(part._same(each, known) for part, known in answered)]
        for part, candidate in _by_order(group, waiting):
            pools[part.label].append(candidate)
            ordered.add(part.label)
    return ordered


def _best_named(candidate: Candidate, parts: list[_Part]) -> list[_Part]:
    scores = [part.likeness(candidate) for part in parts] if len(parts) > 1 else [0.0] * len(parts)
    return [part for part, score in zip(parts, scores, strict=True) if score > max(scores) - CLEARLY_BETTER]


def _adds_to(candidate: Candidate, part: _Part, pool: list[Candidate]) -> bool:
    """Working that is shared by all parts does not compete with what stands under a part's label."""
    labelled = [each for each in pool if each.letters == part.part.letter and part.fits(each)]
    if not labelled:
        return True
    return (candidate.summary or all(each.summary for each in labelled)) and (
        part.likeness(candidate) > NAMED or not part.likes
    )


def _by_order(group: list[Candidate], waiting: list[_Part]) -> list[tuple[_Part, Candidate]]:
    """Values that no name tells apart go to the parts in turn, if there are just as many."""
    if not waiting:
        return []
    for least in (Stress.DECLARED, Stress.EMPHASISED, Stress.CONCLUDED, Stress.NONE):
        distinct: list[Candidate] = []
        for each in (each for each in group if each.stress >= least and not each.taken_back):
            repeats = [
                at
                for at, known in enumerate(distinct)
                if waiting[0]._same(each, known)
                or (each.symbol and known.symbol and each.symbol.same_as(known.symbol) and each.symbol.subscript)
            ]
            distinct[slice(repeats[0], repeats[0] + 1) if repeats else slice(len(distinct), None)] = [each]
        if len(distinct) == len(waiting):
            return list(zip(waiting, distinct, strict=True))
    return []
