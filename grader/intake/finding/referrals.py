"""Values that stand under one problem but belong to another: late corrections, and a solver's list of results."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, takewhile
from typing import NamedTuple

from grader.intake.finding import cues
from grader.intake.finding.asked import CLEARLY_BETTER, NAMED
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.naming import likeness
from grader.intake.finding.outline import Wording
from grader.intake.finding.sections import Placed
from grader.intake.finding.subjects import subject_of
from grader.intake.finding.words import Symbol, read_symbol

_CLOSING_VALUES = 2
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_REFERENCE = re.compile(
    rf"""\b(?:(?:problem|question|prob|exercise|task|aufgabe|e[sx]|q|p)\.?\ ?[#]?
            |answer\ (?:to|for)\ |(?<![\d.,*/+-])(?=\d\ ?\([a-h]\)|\d[a-h]\b))
        (?P<number>\d\d?)(?:,?\ ?(?:part\ )?\(?(?P<letter>(?<=[\d(])[a-h]|(?<=part\ )[a-h])\b)?(?![.,]?\d|\w|\ ?=)
    | \b(?P<ordinal>{"|".join(_ORDINALS)})\ (?:problem|question)
    | (?:(?<!\w)\((?=.\))|\bpart\ \(?)(?P<part>[a-h])\b(?!\ ?[-+*/=])""",
    re.IGNORECASE | re.VERBOSE,
)
_MENTION = re.compile(r"(?i)\b(?:in|for|to) (?:problem |question |q)?\d ?\(?[a-h]?\)? (?:is|comes to) [^,\d]{0,15}$")
_PROSE = re.compile(r"[a-z]{3} |[a-z]{4}|^\W*\d?\W*[OoPp]|[A-Z]{4}")
# In `using the outer radius gives 5 °C`, outer is said of the radius and not of the value.
_SIDE_OF_A_SIZE = re.compile(r"(?i)\b(?:using|used|with) (?:the )?\w+ \w+|\b\w+ (?:radius|diameter|area|film)\b")
_ABOUT = re.compile(r"(?i)\b(?:for|in|on|of|to|at|about|redid) the (\w+(?: \w+)?)")
_MISPRINT = re.compile(r"(-?\d[\d.,]{1,15}\d)(?: [^\s\d]\S{0,9})?(?: above)? should (?:be|read|have been) -?\d")
_VARIABLE = re.compile(r"(?<![\w)])[^\W\d_]+_\w+")


class _Reference(NamedTuple):
    problem: int
    letters: str


def refer(placed: Sequence[Placed], stated: Sequence[Candidate], wordings: Sequence[Wording]) -> None:
    """Move such candidates to their own problems."""
    _send_results_home(placed, stated)
    afterthoughts = _Afterthoughts(placed, stated, tuple(wordings))
    for run in _second_thoughts(placed):
        afterthoughts.follow(run)
    for each in placed:
        afterthoughts.follow_mentions(each)
        afterthoughts.follow_swap(each)
        afterthoughts.follow_misprint(each)
    # Whatever its words or its language, a closing remark with a value for an earlier problem may be a correction.
    for last in takewhile(lambda each: not each.computed, reversed(stated[-_CLOSING_VALUES:])):
        is_placed = last.given or last.is_set_aside or last.corrects or last.summary
        if not is_placed and (home := afterthoughts.home_of(last)):
            _move(last, home, is_named=False)


def _send_results_home(placed: Sequence[Placed], stated: Sequence[Candidate]) -> None:
    """An equation solver lists every variable at the end. Each belongs to the problem whose equations use it."""
    homes: defaultdict[Symbol | None, set[int | None]] = defaultdict(set)
    for equation in (each for each in placed if not each.claims and "=" in each.passage.text):
        for name in _VARIABLE.findall(equation.passage.text):
            homes[read_symbol(name)].add(equation.problem)
    listed = (each for each in stated if len(homes[each.symbol]) == 1 and not (each.computed or each.given))
    strays = {each: home for each in listed for home in homes[each.symbol] - {None, each.problem}}
    # A symbol or two that are used again prove nothing.
    if len({each.symbol for each in strays}) > 2:
        for stray, home in strays.items():
            stray.problem, stray.letters = home, ""


def _second_thoughts(placed: Sequence[Placed]) -> Iterator[list[Placed]]:
    """Each run of passages from such words to the next heading."""
    run: list[Placed] = []
    for each in placed:
        if run and (each.opens or each.problem != run[0].problem):
            yield run
            run = []
        if run or (_PROSE.search(each.passage.text) and cues.SECOND_THOUGHTS.search(each.passage.text)):
            run.append(each)
    yield from [run] if run else []


class _Afterthoughts:
    """As in `Correction: in 2a I slipped. It should be 5 W.`, or `Please ignore Problem 1.`"""

    def __init__(self, placed: Sequence[Placed], stated: Sequence[Candidate], wordings: tuple[Wording, ...]) -> None:
        self.stated, self.wordings = stated, wordings
        self.by_number = {wording.number: wording for wording in wordings}
        self.by_claim = {id(each.claim): each for each in stated}
        counts = accumulate((len(each.claims) for each in placed), initial=0)
        self.stated_before = dict(zip(map(id, placed), counts, strict=False))

    def follow(self, run: list[Placed]) -> None:
        reference: _Reference | None = None
        # The words are about the place that they name, not about the value that they happen to follow.
        is_about_elsewhere, followed = False, None
        for placed in run:
            text = placed.passage.text
            for candidate in (self.by_claim[id(claim)] for claim in placed.claims):
                named = self._reference_in(_up_to_its_stop(text, candidate), placed) or reference
                named = named or self._part_named(candidate, text)
                target = named or self.home_of(candidate)
                if target and not candidate.given and self._could_answer(candidate, target):
                    # The first value is for the part that was named. Those after it may be for the next parts.
                    _move(
                        candidate, target._replace(letters="") if target == followed else target, is_named=bool(named)
                    )
                    followed, is_about_elsewhere = target, True
            reference = self._reference_in(text, placed) or reference
        earlier = [each for each in self.stated[: self.stated_before[id(run[0])]] if not each.given]
        if not reference and run[0].opens and run[0].problem in self.by_number and run[0].letters:
            reference = _Reference(run[0].problem or 0, run[0].letters)  # as in `My 2(b) is a guess. Do not count it.`
        if reference and not any(placed.claims for placed in run) and cues.TAKEN_BACK.search(run[0].passage.text):
            is_about_elsewhere = True
            for each in earlier:
                is_there = reference.letters in ("", each.letters) or (
                    not each.letters and self._could_answer(each, reference)
                )
                each.taken_back |= each.problem == reference.problem and is_there
        for last in earlier[-1:] if is_about_elsewhere else ():
            if (last.problem, last.letters) == (run[0].problem, run[0].letters) != reference:
                last.taken_back = last.hedged = False

    def follow_mentions(self, placed: Placed) -> None:
        """As in `the heat flow in problem 1 is 5 W`, with no word of second thoughts."""
        for candidate in (self.by_claim[id(claim)] for claim in placed.claims if _MENTION.search(claim.lead)):
            target = self._reference_in(candidate.claim.lead, placed)
            is_free = not (candidate.corrects or candidate.given or candidate.is_set_aside)
            if target and target.problem != placed.problem and is_free and self._could_answer(candidate, target):
                _move(candidate, target, is_named=False)

    def follow_swap(self, placed: Placed) -> None:
        """`(a) and (b) are the other way round` leaves both for a person."""
        text = placed.passage.text
        if placed.claims or not (_PROSE.search(text) and cues.SWAPPED.search(text)):
            return
        reference = self._reference_in(text, placed)
        letters = {*placed.letters, *re.findall(r"(?<![^\W\d])[a-h]\b", text)}
        for each in self.stated[: self.stated_before[id(placed)]]:
            if each.problem == (reference or placed).problem and (len(letters) < 2 or each.letters in {"", *letters}):
                each.taken_back = True

    def follow_misprint(self, placed: Placed) -> None:
        """`165.9 should be 258.3` is about wherever 165.9 stands."""
        for misprint in _MISPRINT.finditer(placed.passage.text) if "should" in placed.passage.text else ():
            for each in self.stated[: self.stated_before[id(placed)]]:
                each.taken_back |= any(value.number == misprint[1] for value in each.claim.values)

    def _reference_in(self, text: str, placed: Placed) -> _Reference | None:
        """The last that the text makes to somewhere else: by a label, or else by a word of a title."""
        for found in reversed(list(_REFERENCE.finditer(text))):
            ordinal = found["ordinal"] and _ORDINALS.index(found["ordinal"].lower()) + 1
            number = int(found["number"] or ordinal or placed.problem or 0)
            reference = _Reference(number, (found["letter"] or found["part"] or "").lower())
            if number in self.by_number and not cues.AS_BEFORE.search(text[: found.start()]):
                return reference if number != placed.problem or reference.letters not in ("", placed.letters) else None
        phrases = _ABOUT.findall(text) if cues.SECOND_THOUGHTS.search(text) else []
        subject = subject_of(" ".join(phrases), self.wordings)
        return _Reference(subject, "") if subject and subject < (placed.problem or 0) else None

    def _part_named(self, candidate: Candidate, text: str) -> _Reference | None:
        """As in `Correction: T_tip = 70 °C` at the foot of a page, where only an earlier problem has a tip."""
        if (
            candidate.computed
            or candidate.given
            or not candidate.claim.has_unit
            or not cues.SECOND_THOUGHTS.search(text)
        ):
            return None
        words = f"{text[: candidate.claim.start]} {candidate.name}"
        in_full = replace(candidate, name=_SIDE_OF_A_SIZE.sub("", words), context="")
        scores = {
            _Reference(wording.number, part.letter): likeness(in_full, part, wording)
            for wording in self.wordings
            for part in wording.parts
            if candidate.claim.fits(part.measure) and wording.number <= (candidate.problem or 0)
        }
        best = max(scores, key=scores.__getitem__, default=None)
        here = max((score for each, score in scores.items() if each.problem == candidate.problem), default=0)
        return best if best and scores[best] > max(here, NAMED) + CLEARLY_BETTER else None

    def _could_answer(self, candidate: Candidate, target: _Reference) -> bool:
        parts = (part for part in self.by_number[target.problem].parts if target.letters in ("", part.letter))
        return not candidate.claim.has_unit or any(candidate.claim.fits(part.measure) for part in parts)

    def home_of(self, candidate: Candidate) -> _Reference | None:
        """The one earlier problem that asks for its like, if its own has no use for it."""
        claim, own = candidate.claim, candidate.problem or 0
        quantities = (each for w in self.wordings if w.number == own for each in (*w.parts, *w.steps, *w.givens))
        if candidate.computed or not claim.has_unit or any(claim.fits(each.measure) for each in quantities):
            return None
        homes = [w.number for w in self.wordings if w.number < own and any(claim.fits(p.measure) for p in w.parts)]
        return _Reference(homes[-1], "") if homes else None


def _up_to_its_stop(text: str, candidate: Candidate) -> str:
    return text[: candidate.claim.end + len(candidate.claim.tail.partition(",")[0])]


def _move(candidate: Candidate, target: _Reference, is_named: bool) -> None:
    """Only a value that is plainly a new one for a named place replaces what stood there. Others cast doubt on it."""
    candidate.problem, candidate.letters = target
    candidate.corrects, candidate.aside = True, False
    candidate.contests = not is_named
    if is_named and candidate.claim.has_unit and cues.NEW_VALUE.search(f"{candidate.context} {candidate.claim.lead}"):
        candidate.stress, candidate.draft = max(candidate.stress, Stress.EMPHASISED), candidate.draft + 1
