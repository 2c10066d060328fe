"""Sharing a problem's results among its parts: by label, else by dimension and name, else by order."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.intake.finding import cues
from grader.intake.finding.asked import CLEARLY_BETTER, Asked
from grader.intake.finding.candidate import Candidate, Stress

MOST_CANDIDATES = 120


@dataclass(eq=False)
class Pool:
    """The values that may answer one part. `by_order` says that only its place in turn gave it one."""

    asked: Asked
    candidates: list[Candidate]
    by_order: bool = False

    @property
    def is_waiting(self) -> bool:
        return not any(self.asked.fits(each) and not each.is_set_aside for each in self.candidates)


def pools(results: Sequence[Candidate], parts: Sequence[Asked]) -> list[Pool]:
    found = [Pool(part, [each for each in results if part.is_under_its_label(each)]) for part in parts]
    if len(parts) == 1:
        return found
    if len(results) > MOST_CANDIDATES:
        # A long printout. The plainest and latest values are shared, and the rest can still hold the student.
        kept = sorted(results, key=lambda each: (each.stress, each.at))[-MOST_CANDIDATES:]
        results = sorted(kept, key=lambda each: each.at)
    unnamed = _share_by_name(results, found)
    for among, group in unnamed.items():
        _share_by_order(group, among)
    for pool in found:
        if pool.is_waiting:
            _complete_by_order(results, [each for each in found if each.asked.measure == pool.asked.measure])
    for among, group in unnamed.items():
        _contest(group, among)
    for pool in found:
        pool.candidates.sort(key=lambda each: each.at)
    return found


def _share_by_name(results: Sequence[Candidate], found: list[Pool]) -> dict[tuple[Pool, ...], list[Candidate]]:
    """Returns the values that suit several pools equally well."""
    unanswered = [pool for pool in found if pool.is_waiting and not any(each.is_marked for each in pool.candidates)]
    unnamed: dict[tuple[Pool, ...], list[Candidate]] = {}
    for candidate in results:
        best = _best_named(candidate, _open_to(candidate, found, unanswered))
        if candidate.corrects or _is_a_new_value(candidate, best):
            candidate.contests = candidate.contests or len(best) > 1
            for pool in () if candidate.contests and _is_taken(candidate, best) else best:
                pool.candidates.append(candidate)
        elif len(best) == 1 and _adds_to(candidate, best[0]):
            best[0].candidates.append(candidate)
        elif len(best) > 1 and (candidate.hedged or not candidate.is_set_aside):
            unnamed.setdefault(tuple(best), []).append(candidate)
    return unnamed


def _is_taken(candidate: Candidate, among: Sequence[Pool]) -> bool:
    return any(pool.asked.are_same(candidate, each) for pool in among for each in pool.candidates)


def _contest(group: list[Candidate], among: Sequence[Pool]) -> None:
    """A value that went to no part may still be the one that is meant, if it is offered more plainly than another."""
    for doubted in (each for each in group if each.hedged and not any(each in pool.candidates for pool in among)):
        doubted.contests = True
        if nearest := _nearest(doubted, among):
            nearest.candidates.append(doubted)
    for spare in (each for each in group if not each.taken_back and not _is_taken(each, among)):
        for pool in (each for each in among if each.candidates):
            if all(_gives_way_to(each, spare) for each in pool.candidates):
                spare.contests = True
                pool.candidates.append(spare)


def _gives_way_to(placed: Candidate, spare: Candidate) -> bool:
    is_a_second_thought = spare.draft > placed.draft and spare.at > placed.at and not spare.computed
    return is_a_second_thought or (spare.stress > placed.stress and not (placed.letters or placed.computed))


def _nearest(candidate: Candidate, among: Sequence[Pool]) -> Pool | None:
    """The pool that has the same value, or else the last one before it."""
    earlier = [(pool, each) for pool in among for each in pool.candidates if each.at < candidate.at]
    nearest = max(earlier, key=lambda pair: (pair[0].asked.are_same(pair[1], candidate), pair[1].at), default=None)
    return nearest[0] if nearest else None


def _is_a_new_value(candidate: Candidate, among: list[Pool]) -> bool:
    """As in `Update: it should read 5 W`, where it is not plain which part is meant."""
    is_later = any(candidate.draft > each.draft for pool in among for each in pool.candidates)
    is_new = not candidate.computed and not candidate.is_set_aside and cues.NEW_VALUE.search(candidate.claim.lead)
    return is_later and bool(is_new) and not candidate.letters


def _open_to(candidate: Candidate, found: list[Pool], unanswered: list[Pool]) -> list[Pool]:
    """The pools that a value may go to, beside that of its own label."""
    if len(candidate.letters) == 1:
        # Its own label may be missing, or the working may have run on under another.
        own = [pool.asked for pool in found if pool.asked.part.letter == candidate.letters]
        is_spare = not any(asked.fits(candidate) for asked in own)
        open_ones = [pool for pool in unanswered if is_spare and pool.asked.part.letter != candidate.letters]
        reach = [pool for pool in open_ones if candidate.stress > Stress.NONE or pool.asked.is_named(candidate)]
    else:
        reach = [pool for pool in found if not candidate.letters or pool.asked.part.letter in candidate.letters]
    fitting = [pool for pool in reach if pool.asked.fits(candidate)]
    possible = fitting or [pool for pool in reach if pool.asked.has_only_its_unit_wrong(candidate)]
    is_offered_anyway = candidate.stress is Stress.DECLARED and len(fitting) == 1 and not candidate.summary
    return [pool for pool in possible if is_offered_anyway or not pool.asked.is_called_something_else(candidate)]


def _best_named(candidate: Candidate, possible: list[Pool]) -> list[Pool]:
    best = max((pool.asked.likeness(candidate) for pool in possible), default=0)
    return [pool for pool in possible if pool.asked.likeness(candidate) > best - CLEARLY_BETTER]


def _adds_to(candidate: Candidate, pool: Pool) -> bool:
    """Working that all parts share does not compete with what stands under a part's label. A summary does."""
    asked = pool.asked
    labelled = [each for each in pool.candidates if asked.is_under_its_label(each) and asked.fits(each)]
    is_beside_a_summary = candidate.summary or all(each.summary for each in labelled)
    return not labelled or (is_beside_a_summary and (asked.is_named(candidate) or not asked.likes))


def _share_by_order(group: list[Candidate], among: Sequence[Pool]) -> None:
    """Values that no name tells apart go to the parts in turn, if there are just as many."""
    waiting = [pool for pool in among if pool.is_waiting]
    free = [each for each in group if not (each.taken_back or each.is_set_aside or _is_taken(each, among))]
    for least in reversed(Stress) if waiting else ():
        distinct = _distinct([each for each in free if each.stress >= least], waiting[0].asked)
        if len(distinct) == len(waiting):
            for pool, candidate in zip(waiting, distinct, strict=True):
                pool.candidates.append(candidate)
                pool.by_order = True
            return


def _complete_by_order(results: Sequence[Candidate], alike: list[Pool]) -> None:
    """Names can mislead. If there is one value for each part and no name is out of turn, the order holds."""
    asked = alike[0].asked
    standing = (each for each in results if not (each.letters or each.is_set_aside or each.taken_back))
    fitting = [each for each in standing if asked.fits(each) and not asked.is_other_kind(each)]
    distinct = _distinct([each for each in fitting if each.is_marked] or fitting, asked)
    if len(distinct) != len(alike):
        return
    in_turn = list(zip(alike, distinct, strict=True))
    named = {each for pool in alike for each in pool.candidates}
    if all(each in pool.candidates or (pool.is_waiting and each not in named) for pool, each in in_turn):
        for pool, candidate in (each for each in in_turn if each[0].is_waiting):
            pool.candidates.append(candidate)
            pool.by_order = True


def _distinct(candidates: list[Candidate], asked: Asked) -> list[Candidate]:
    """A quantity that is stated again keeps its place in the order, with its later value."""
    distinct: list[Candidate] = []
    for new in candidates:
        has_own_symbol = bool(new.symbol and new.symbol.subscript)
        repeats = (asked.are_same(new, old) or (has_own_symbol and new.has_symbol_of(old)) for old in distinct)
        at = next((at for at, is_repeat in enumerate(repeats) if is_repeat), len(distinct))
        distinct[at : at + 1] = [new]
    return distinct
