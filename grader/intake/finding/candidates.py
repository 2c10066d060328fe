"""The walk through a page that gathers every result that it states."""

import re
from collections.abc import Sequence

from grader.intake.finding import cues
from grader.intake.finding.candidate import Candidate, Stress
from grader.intake.finding.givens import Givens
from grader.intake.finding.headings import label_in_passing, trailing_label
from grader.intake.finding.sections import Placed
from grader.intake.finding.stance import sentences_before, stress_of, weigh
from grader.intake.finding.words import name_in
from grader.units.claims import Claim
from grader.units.sentence import DOUBTFUL

_ARITHMETIC = re.compile(r"[\w)'] ?(?:[*/+^·]|[-x] |(?<=[\d)] ):) ?[-\w(√.].*(?:=|[→⇒]|->|comes to $)|=.*\d-\d.*=")
_SET_AFTERWARDS = re.compile(
    r"(?:,|\b(?:where|with|and)) [^\W\d][\w'()]* ?= ?$"
)  # as in `T = T_out + q/h, T_out = 5 °C`
_NEXT_IN_A_LIST = re.compile(r"(?: ?[,;]|,? and) (?:\S+ ?= ?)?")
_CONTEXT_LENGTH, _LONGEST_CAPTION = 240, 40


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
        self.left: set[int | None] = set()
        self.draft = 0
        self.is_after_a_value = self.is_after_a_struck_value = self.is_after_corrections = False

    def read(self, placed: Placed) -> None:
        text = placed.passage.text
        if placed.opens and self.is_after_corrections and self.found:
            self.found[-1].taken_back = False  # the word was a heading for what follows
        self.is_after_corrections = bool(cues.CORRECTIONS_FOLLOW.fullmatch(text))
        if self.found and self.found[-1].problem not in (None, placed.problem) and not self.found[-1].summary:
            self.left.add(self.found[-1].problem)
        if placed.opens or (placed.problem, placed.letters) != self.section:
            self.section, self.since_last_value, self.in_a_check = (placed.problem, placed.letters), "", False
        self.in_a_check = self.in_a_check and not (placed.summary or placed.passage.is_title)
        self.is_after_a_struck_value |= placed.passage.has_struck_number
        position = 0
        for claim in placed.claims:
            self.is_after_a_value = position > 0
            self._read_words(text[position : claim.start], leads_to_a_value=True)
            self.found.append(self._candidate(claim, placed))
            self.since_last_value, position, self.is_after_a_struck_value = "", claim.end, False
        self._read_words(text[position:])
        self._follow_a_change_in_words(placed)
        if "respectively" in text:
            _name_in_turn(self.found[len(self.found) - len(placed.claims) :])
        if placed.claims:
            self.since_last_value = "".join(cues.SENTENCE_END.split(self.since_last_value, maxsplit=1)[1:])
        elif cues.CHECK.match(text) and (len(text) < _LONGEST_CAPTION or text.endswith(":")):
            self.in_a_check = True
        self.in_a_check |= text.endswith(":") and "would" in text.rpartition(". ")[2]
        self.since_last_value = f"{self.since_last_value[-_CONTEXT_LENGTH:]}\n"

    def _follow_a_change_in_words(self, placed: Placed) -> None:
        """As in `the daily figure is 24 times this`, with no new value after it."""
        last = next((each for each in reversed(self.found[-4:]) if each.claim.has_unit and not each.given), None)
        if not last or last.problem != placed.problem:
            return
        rest = placed.passage.text[last.claim.end if any(last.claim is each for each in placed.claims) else 0 :]
        sentences = cues.SENTENCE_END.split(rest) if cues.CHANGED_IN_WORDS.search(rest) else ()
        last.taken_back |= any(cues.CHANGED_IN_WORDS.search(each) and not cues.WOULD.search(each) for each in sentences)

    def _read_words(self, text: str, *, leads_to_a_value: bool = False) -> None:
        """What stands between two values may take back the first, or leave the choice open."""
        self.since_last_value += text
        if not cues.WORDS.search(text):
            return
        if cues.ITERATION.search(text):
            self.iterating.add(self.section[0])
        takes_back = bool(cues.TAKEN_BACK.search(text)) and not cues.RECALLS_A_SLIP.match(text)
        if takes_back or cues.REPLACED.search(text):
            self.draft, self.in_a_check = self.draft + 1, False
        last = next((each for each in reversed(self.found[-3:]) if not each.given), None)
        if last and (last.problem, last.letters) == self.section:
            last.taken_back = last.taken_back or (takes_back and not self.is_after_a_struck_value)
            last.words_against = text if takes_back else last.words_against
            # The words of the next value's own clause are weighed with it, unless a choice has just been set out.
            is_one_of_two = len(self.found) > 1 and self.found[-2].line is last.line and self.found[-2].is_like(last)
            about_the_last = text.rpartition(". ")[0] if leads_to_a_value and not is_one_of_two else text
            last.hedged = last.hedged or bool(cues.UNDECIDED.search(about_the_last))
            last.unsure = last.unsure or bool(DOUBTFUL.search(text))

    def _candidate(self, claim: Claim, placed: Placed) -> Candidate:
        passage, is_alone = placed.passage, len(placed.claims) == 1
        context = self.since_last_value.removesuffix(claim.lead)[-_CONTEXT_LENGTH:]
        above = context.strip().rpartition("\n")[2]
        shares_its_clause = self.is_after_a_value and claim.lead == self.found[-1].claim.tail
        symbol, name = name_in(claim, above, shares_its_clause)
        opening = sentences_before(claim, passage)[-1].removesuffix(claim.lead)
        candidate = Candidate(
            claim=claim,
            line=passage.piece_at(claim.values[-1].start).line,
            at=len(self.found),
            problem=placed.problem,
            letters=placed.letters,
            summary=placed.summary,
            symbol=symbol,
            name=name,
            context=context + (opening if not shares_its_clause or len(claim.lead.split()) < 3 else ""),
            stress=stress_of(claim, placed, above),
            computed=bool(_ARITHMETIC.search(claim.lead) and not _SET_AFTERWARDS.search(claim.lead)),
            draft=self.draft,
            iterated=placed.problem in self.iterating,
            revisits=placed.problem in self.left,
        )
        may_end_in_its_label = claim.has_unit and not (placed.opens and placed.letters)
        if may_end_in_its_label and (label := trailing_label(passage.text[claim.end :] if is_alone else claim.tail)):
            candidate.problem, candidate.letters = label[0] or placed.problem, label[1]
            candidate.stress = Stress.DECLARED
        elif claim.has_unit and (letter := label_in_passing(claim.lead, claim.tail)):
            candidate.letters = letter
        if self.is_after_a_value and self._continues_a_list_of_answers(claim, passage.text):
            candidate.stress = Stress.DECLARED
        candidate.corrects = placed.opens and bool(cues.SHOULD_BE.search(claim.lead))
        is_offered = candidate.stress is Stress.DECLARED and is_alone
        candidate.given = self.givens.include(claim, placed.problem, symbol, candidate.computed, is_offered)
        if not candidate.given:
            weigh(candidate, passage, in_a_check=self.in_a_check, is_after_a_value=self.is_after_a_value)
        return candidate

    def _continues_a_list_of_answers(self, claim: Claim, text: str) -> bool:
        last = self.found[-1]
        return last.stress is Stress.DECLARED and bool(_NEXT_IN_A_LIST.fullmatch(text, last.claim.end, claim.start))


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
