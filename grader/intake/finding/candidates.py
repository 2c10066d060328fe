"""Every result that a page states, with all that the page says about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from grader.intake.finding import cues
from grader.intake.finding.givens import Givens
from grader.intake.finding.headings import trailing_label
from grader.intake.finding.sections import Placed
from grader.intake.finding.words import Symbol, name_in
from grader.intake.formats.document import Line
from grader.units.claims import Claim
from grader.units.sentence import DOUBTFUL

_ARITHMETIC = re.compile(r"[\w)'] ?(?:[*/+^·:]|[-x] ) ?[-\w(√.].*(?:=|[→⇒]|->)|=.*\d-\d.*=")
_NEXT_IN_A_LIST = re.compile(r"(?: ?[,;]|,? and) (?:\S+ ?= ?)?")
_HAS_WORDS = re.compile(r"[a-zA-Z]{3}")
_CONTEXT_LENGTH, _LONGEST_SENTENCE, _LONGEST_CAPTION, _LONGEST_MARK = 240, 400, 40, 50


class Stress(IntEnum):
    """How plainly a value is offered as an answer."""

    NONE = 0
    CONCLUDED = 1
    EMPHASISED = 2
    DECLARED = 3


@dataclass(slots=True, eq=False)
class Candidate:
    """`at` counts through the page. `name` is the text that calls it something, and `context` what led up to that.

    A later `draft` follows words such as `that was wrong`. A value that is `taken_back` stands just before them.
    One that is `conditional` comes with an `if`, and one that is `unsure` has words of doubt in a later sentence.
    One that `corrects` was added further on, and names the problem that it is for. If it is not plain which
    answer it is for, it only `contests` those that differ.
    """

    claim: Claim
    line: Line
    at: int
    problem: int | None
    letters: str
    summary: bool
    symbol: Symbol | None
    name: str
    context: str
    stress: Stress
    computed: bool
    draft: int
    iterated: bool
    given: bool = False
    aside: bool = False
    trial: bool = False
    given_up: bool = False
    hedged: bool = False
    conditional: bool = False
    unsure: bool = False
    corrects: bool = False
    contests: bool = False
    hearsay: bool = False
    taken_back: bool = False

    @property
    def is_marked(self) -> bool:
        return self.stress >= Stress.EMPHASISED

    @property
    def is_set_aside(self) -> bool:
        return self.aside or self.trial or self.given_up or self.hearsay or self.contests

    def has_symbol_of(self, other: "Candidate") -> bool | None:
        """None if either has no symbol."""
        return self.symbol.same_as(other.symbol) if self.symbol and other.symbol else None

    def is_worked_from(self, earlier: "Candidate") -> bool:
        """Whether the earlier value's digits stand in this one's arithmetic, or words say that it was added."""
        if self.at == earlier.at + 1 and not self.symbol and cues.GOES_ON.search(self.claim.lead):
            return True
        working = self.claim.lead.partition("=")[2] or self.claim.lead
        numbers = (value.number.lstrip("-") for value in earlier.claim.values if len(value.number) > 1)
        return self.computed and any((number.rstrip("0.") or number)[:4] in working for number in numbers)


def candidates(placed: Sequence[Placed], givens: Givens) -> list[Candidate]:
    reader = _Reader(givens)
    for each in placed:
        reader.read(each)
    return reader.found


class _Reader:
    """Walks the passages, keeping what earlier ones say of those that follow."""

    def __init__(self, givens: Givens) -> None:
        self.givens = givens
        self.found: list[Candidate] = []
        self.section: tuple[int | None, str] = (None, "")
        self.since_last_value = ""
        self.in_a_check = False
        self.iterating: set[int | None] = set()
        self.draft = 0
        self.is_after_a_value = self.is_after_a_struck_value = self.is_after_corrections = False

    def read(self, placed: Placed) -> None:
        text = placed.passage.text
        if placed.opens and self.is_after_corrections and self.found:
            self.found[-1].taken_back = False  # the word was a heading for what follows
        self.is_after_corrections = bool(cues.CORRECTIONS_FOLLOW.fullmatch(text))
        if placed.opens or (placed.problem, placed.letters) != self.section:
            self.section, self.since_last_value, self.in_a_check = (placed.problem, placed.letters), "", False
        self.in_a_check = self.in_a_check and not (placed.summary or placed.passage.is_title)
        self.is_after_a_struck_value |= placed.passage.has_struck_number
        position = 0
        for claim in placed.claims:
            self.is_after_a_value = position > 0
            self._read_words(text[position : claim.start])
            self.found.append(self._candidate(claim, placed))
            self.since_last_value, position, self.is_after_a_struck_value = "", claim.end, False
        self._read_words(text[position:])
        if "respectively" in text:
            _name_in_turn(self.found[len(self.found) - len(placed.claims) :])
        if placed.claims:
            self.since_last_value = "".join(cues.SENTENCE_END.split(self.since_last_value, maxsplit=1)[1:])
        elif cues.CHECK.match(text) and (len(text) < _LONGEST_CAPTION or text.endswith(":")):
            self.in_a_check = True
        self.since_last_value = f"{self.since_last_value[-_CONTEXT_LENGTH:]}\n"

    def _read_words(self, text: str) -> None:
        """What stands between two values may take back the first, or leave the choice open."""
        self.since_last_value += text
        if not _HAS_WORDS.search(text):
            return
        if cues.ITERATION.search(text):
            self.iterating.add(self.section[0])
        takes_back = bool(cues.TAKEN_BACK.search(text)) and not cues.RECALLS_A_SLIP.match(text)
        if takes_back or cues.REPLACED.search(text):
            self.draft, self.in_a_check = self.draft + 1, False
        if self.found and ((last := self.found[-1]).problem, last.letters) == self.section:
            last.taken_back = last.taken_back or (takes_back and not self.is_after_a_struck_value)
            last.hedged = last.hedged or bool(cues.UNDECIDED.search(text))
            last.unsure = last.unsure or bool(DOUBTFUL.search(text))

    def _candidate(self, claim: Claim, placed: Placed) -> Candidate:
        passage, is_alone = placed.passage, len(placed.claims) == 1
        earlier = passage.text[max(0, claim.start - _LONGEST_SENTENCE) : claim.start]
        sentences = cues.SENTENCE_END.split(earlier)
        context = self.since_last_value.removesuffix(claim.lead)[-_CONTEXT_LENGTH:]
        above = context.strip().rpartition("\n")[2]
        shares_its_clause = self.is_after_a_value and claim.lead == self.found[-1].claim.tail
        symbol, name = name_in(claim, above, shares_its_clause)
        candidate = Candidate(
            claim=claim,
            line=passage.piece_at(claim.values[-1].start).line,
            at=len(self.found),
            problem=placed.problem,
            letters=placed.letters,
            summary=placed.summary,
            symbol=symbol,
            name=name,
            context=f"{context}{sentences[-1].removesuffix(claim.lead)}",
            stress=_stress(claim, placed, above),
            computed=bool(_ARITHMETIC.search(claim.lead)),
            draft=self.draft,
            iterated=placed.problem in self.iterating,
        )
        may_end_in_its_label = claim.has_unit and not (placed.opens and placed.letters)
        if may_end_in_its_label and (label := trailing_label(passage.text[claim.end :] if is_alone else claim.tail)):
            candidate.problem, candidate.letters = label[0] or placed.problem, label[1]
            candidate.stress = Stress.DECLARED
        if self.is_after_a_value and self._continues_a_list_of_answers(claim, passage.text):
            candidate.stress = Stress.DECLARED
        is_offered = candidate.stress is Stress.DECLARED and is_alone
        candidate.given = self.givens.include(claim, placed.problem, symbol, candidate.computed, is_offered)
        if not candidate.given:
            later = passage.text[claim.end : claim.end + _LONGEST_SENTENCE]
            self._weigh_words(candidate, sentences, later, passage.piece_at(claim.start).marked)
        return candidate

    def _continues_a_list_of_answers(self, claim: Claim, text: str) -> bool:
        last = self.found[-1]
        return last.stress is Stress.DECLARED and bool(_NEXT_IN_A_LIST.fullmatch(text, last.claim.end, claim.start))

    def _weigh_words(self, candidate: Candidate, sentences: list[str], later: str, marked: str) -> None:
        """`sentences` lead up to the value, and the last is its own. `marked` is what its line emphasises."""
        claim, ending = candidate.claim, cues.SENTENCE_END.search(later)
        own = sentences[-1]
        candidate.hedged = bool(DOUBTFUL.search(own + later[: ending.end() if ending else None]))
        # A box round a whole paragraph says nothing of a remark within it.
        if not candidate.is_marked or (candidate.stress is Stress.EMPHASISED and len(marked) > _LONGEST_MARK):
            candidate.aside = self._is_aside(claim, sentences)
            candidate.trial = not candidate.computed and bool(cues.TRIAL.search(claim.lead))
        if _HAS_WORDS.search(own + claim.tail) or "or" in own:
            candidate.hedged = candidate.hedged or bool(claim.lead and cues.ALTERNATIVE.search(own))
            candidate.given_up = _is_given_up(claim, own)
            is_compared = self.is_after_a_value and not candidate.computed and cues.COMPARED_WITH.search(claim.lead)
            candidate.aside = candidate.aside or bool(is_compared)
            candidate.conditional = bool(cues.CONDITION.search(f"{claim.lead} {claim.tail}"))
            candidate.hearsay = not candidate.computed and bool(cues.HEARSAY.search(own))
        # `1 Btu/h = 0.293 W` is a factor of conversion.
        candidate.aside = candidate.aside or (len(claim.values) > 1 and claim.values[0].number == "1")

    def _is_aside(self, claim: Claim, sentences: list[str]) -> bool:
        earlier = " ".join(sentences)
        if not _HAS_WORDS.search(earlier):
            return self.in_a_check
        is_in_a_check = self.in_a_check or any(map(cues.CHECK.match, sentences))
        is_aside = is_in_a_check or cues.ASIDE_IN_SENTENCE.search(sentences[-1]) or cues.ASIDE_BEFORE.search(claim.lead)
        return bool(is_aside) and not (cues.TAKEN_BACK.search(earlier) or cues.REPLACED.search(earlier))


def _name_in_turn(stated: list[Candidate]) -> None:
    """In `the inner and the outer face are at 5 °C and 7 °C respectively`, each name goes to its value."""
    end = next((at + 1 for at, each in enumerate(stated) if "respectively" in each.claim.tail), 0)
    start = end - 1
    while start > 0 and _NEXT_IN_A_LIST.fullmatch(stated[start].claim.lead):
        start -= 1
    listed = stated[start:end]
    names = re.split(r",? and |, ", listed[0].claim.lead)[-len(listed) :] if listed else []
    for at, each in enumerate(listed):
        each.name, each.context = names[at] if len(names) == len(listed) else "", ""


def _stress(claim: Claim, placed: Placed, above: str) -> Stress:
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
