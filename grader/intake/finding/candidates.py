"""Every result that a page states, with all that the page says about it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from grader.intake.finding import cues
from grader.intake.finding.headings import trailing_label
from grader.intake.finding.outline import Outline, Quantity
from grader.intake.finding.sections import Placed
from grader.intake.finding.words import Symbol, read_symbol
from grader.intake.formats.document import Line
from grader.units.claims import Claim, claims_in
from grader.units.numerals import DecimalMark
from grader.units.sentence import DOUBTFUL
from grader.units.unit import UnreadableError

_SENTENCE_END = re.compile(r"(?<!\beq)(?<!\bans)(?<!approx)(?<!i\.e)[.!?](?: |$)", re.IGNORECASE)
_NEXT_EQUATION = re.compile(r"[,;:] |\b(?:and|so|then|therefore|thus|hence|gives?|giving)\b|[=-]>|[⇒→⟹∴]")
_SYMBOL_AT_END = re.compile(
    r"((?:Δ |[Dd]elta )?[^\W\d][\w'\u0307]*(?:[_^]?\((?:[^()]|\([^()]*\))*\)|,\w+|/[Ll]\b|['\w])*)(?: \(.*\))? ?$"
)
_ARITHMETIC = re.compile(r"[=:].*(?:[*/+^·]|[\w)] ?[-x] ?[\w(]).*=")
_CONVERSION = re.compile(r"273|/ ?100+\b")
_CONTEXT_LENGTH = 240


class Stress(IntEnum):
    """How plainly a value is offered as an answer."""

    NONE = 0
    CONCLUDED = 1
    EMPHASISED = 2
    DECLARED = 3


@dataclass(frozen=True, slots=True)
class Candidate:
    """`at` counts through the page. `name` is the text that calls it something, and `context` what led up to that.

    A later `draft` follows words such as `that was wrong`. A value that is `taken_back` stands just before them.
    """

    claim: Claim
    line: Line
    at: int
    problem: int | None
    letters: str
    symbol: Symbol | None
    name: str
    context: str
    stress: Stress
    summary: bool
    computed: bool
    draft: int
    given: bool = False
    aside: bool = False
    trial: bool = False
    given_up: bool = False
    hedged: bool = False
    taken_back: bool = False


class _Reader:
    """Walks the passages, keeping what earlier ones say of those that follow."""

    def __init__(self, outlines: Sequence[Outline], decimal: DecimalMark) -> None:
        self.givens = {outline.wording.number: _Givens(outline, decimal) for outline in outlines}
        self.found: list[Candidate] = []
        self.section: tuple[int | None, str] = (None, "")
        self.since_last_value = ""
        self.in_a_check = False
        self.draft = 0

    def read(self, placed: Placed) -> None:
        text = placed.passage.text
        if placed.opens or (placed.problem, placed.letters) != self.section:
            self.section, self.since_last_value, self.in_a_check = (placed.problem, placed.letters), "", False
        if placed.summary or (placed.passage.stands_out and "=" not in text):
            self.in_a_check = False
        claims = [claim for claim in claims_in(text) if _may_be_a_result(claim, text)]
        position = 0
        for claim in claims:
            self._between(text[position : claim.start])
            self.found.append(self._candidate(claim, placed, is_alone=len(claims) == 1))
            self.since_last_value, position = "", claim.end
        self._between(text[position:])
        if claims:
            self.since_last_value = "".join(_SENTENCE_END.split(self.since_last_value, maxsplit=1)[1:])
        else:
            self.in_a_check = self.in_a_check or bool(cues.CHECK.match(text) and (len(text) < 40 or text.endswith(":")))
        self.since_last_value = f"{self.since_last_value[-_CONTEXT_LENGTH:]}\n"

    def _between(self, text: str) -> None:
        self.since_last_value += text
        if not re.search(r"[a-zA-Z]{4}", text):
            return
        taken_back = cues.TAKEN_BACK.search(text)
        if taken_back or cues.REPLACED.search(text):
            self.draft, self.in_a_check = self.draft + 1, False
        undecided = cues.UNDECIDED.search(text) and not re.search(
            r"(?i)which is (?!right|correct|the right)|either (?:side|face|end|way)", text
        )
        if (
            (taken_back or undecided)
            and self.found
            and (self.found[-1].problem, self.found[-1].letters) == self.section
        ):
            last = self.found[-1]
            self.found[-1] = replace(
                last, taken_back=last.taken_back or bool(taken_back), hedged=last.hedged or bool(undecided)
            )

    def _candidate(self, claim: Claim, placed: Placed, is_alone: bool) -> Candidate:
        passage, text = placed.passage, placed.passage.text
        before = _SENTENCE_END.split(text[max(0, claim.start - 400) : claim.start])[-1]
        ending = _SENTENCE_END.search(text, claim.end)
        after = text[claim.end : ending.end() if ending else None][:200]
        context = self.since_last_value.removesuffix(claim.lead)[-_CONTEXT_LENGTH:]
        symbol, name = _name(claim, context)
        problem, letters = placed.problem, placed.letters
        stress = _stress(claim, placed, context, is_alone)
        if (label := trailing_label(text[claim.end :] if is_alone else claim.tail)) and claim.has_unit:
            problem, letters, stress = label[0] or problem, label[1], Stress.DECLARED
        computed = bool(_ARITHMETIC.search(claim.lead))
        candidate = Candidate(
            claim=claim,
            line=passage.piece_at(claim.values[-1].start).line,
            at=len(self.found),
            problem=problem,
            letters=letters,
            symbol=symbol,
            name=name,
            context=context,
            stress=stress,
            summary=placed.summary,
            computed=computed,
            draft=self.draft,
            aside=stress < Stress.DECLARED and self._is_aside(text[: claim.start], before, stress),
            trial=stress < Stress.EMPHASISED and not computed and bool(cues.TRIAL.search(claim.lead)),
            given_up=_is_given_up(claim, before, context),
            hedged=bool(DOUBTFUL.search(before + after) or cues.ALTERNATIVE.search(before)),
        )
        givens = self.givens.get(problem or 0)
        sources = [givens] if givens else self.givens.values()
        return (
            replace(candidate, given=True) if any(each.include(candidate, is_alone) for each in sources) else candidate
        )

    def _is_aside(self, earlier: str, sentence: str, stress: Stress) -> bool:
        corrected = cues.TAKEN_BACK.search(earlier) or cues.REPLACED.search(earlier)
        is_in_check = self.in_a_check or any(map(cues.CHECK.match, _SENTENCE_END.split(earlier[-600:])))
        return not corrected and stress < Stress.EMPHASISED and bool(is_in_check or cues.ASIDE.search(sentence))


def candidates(placed: Sequence[Placed], outlines: Sequence[Outline], decimal: DecimalMark) -> list[Candidate]:
    reader = _Reader(outlines, decimal)
    for each in placed:
        reader.read(each)
    return reader.found


def _may_be_a_result(claim: Claim, text: str) -> bool:
    """A bare number in a sentence is a date, a page or a count. After an equals sign, or alone, it may be more."""
    if claim.has_unit or re.search(r"(?:[=:>→⇒]|\b(?:is|of|be|costs?|to|or|maybe)(?: about)?) ?\(?$", claim.lead):
        return True
    return not claim.lead.strip() and claim.start == 0 and not re.fullmatch(r"\d\d?\.?", text) and len(claim.tail) < 20


def _name(claim: Claim, context: str) -> tuple[Symbol | None, str]:
    """The symbol that the value's chain starts with, and the words round the value that are no formula."""
    pieces = _NEXT_EQUATION.split(claim.lead)
    named = next((piece for piece in reversed(pieces) if "=" in piece), None)
    if named is None and re.search(r": ?$", claim.lead):
        named = claim.lead.rstrip(": ").rpartition(": ")[2]
    words = " ".join(piece.partition("=")[0] for piece in pieces)
    if named is None and len(words) < 25:
        # The equation may stand on the line above its value.
        above = context.strip().rpartition("\n")[2]
        named = next((piece for piece in reversed(_NEXT_EQUATION.split(above)) if "=" in piece), None)
    found = _SYMBOL_AT_END.search((named or "").partition("=")[0][-40:].strip())
    is_a_word = (
        found
        and re.fullmatch(r"[A-Za-z][a-z]+", found[1])
        and not re.fullmatch(r"[TQqRUhkdr][a-z]{1,5}|eta|alpha", found[1])
    )
    tail = re.split(r"[,;=]|\b(?:and|so|while|which|but|then)\b", claim.tail)[0] if "=" not in claim.tail else ""
    symbol = read_symbol(found[1]) if found and not is_a_word else None
    return symbol, f"{words} {tail[:60]}".replace("_", " ") if symbol is None or len(
        symbol.base
    ) > 1 else f"{words} {tail[:60]}"


def _stress(claim: Claim, placed: Placed, context: str, is_alone: bool) -> Stress:
    passage = placed.passage
    above = context.strip().rpartition("\n")[2]
    is_all_of_its_part = placed.opens and is_alone and not re.search(r"[^\s(=]", claim.lead)
    is_in_a_table_of_parts = passage.tabled and placed.opens and bool(placed.letters)
    if cues.ANSWER_BEFORE.search(claim.lead) and not re.search(
        r"(?i)\b(?:from|using|with|use) (?:the|my|this|that)\b", claim.lead
    ):
        return Stress.DECLARED
    if (
        cues.ANSWER_AFTER.search(claim.tail[:40])
        or cues.ANSWER_ALONE.fullmatch(above)
        or placed.summary
        or is_all_of_its_part
    ):
        return Stress.DECLARED
    for value in claim.values:
        marked = passage.piece_at(value.start).marked
        if marked and re.search(rf"(?<![\d.]){re.escape(value.number.lstrip('-'))}(?!\.?\d)", marked):
            return Stress.EMPHASISED
    return Stress.CONCLUDED if is_in_a_table_of_parts or cues.CONCLUSION.search(claim.lead) else Stress.NONE


def _is_given_up(claim: Claim, sentence: str, context: str) -> bool:
    """The last cue decides: in `my first try was wrong, it should be 5 W` the value stands."""
    if cues.GIVEN_UP_AFTER.match(claim.tail):
        return True
    cue = list(cues.GIVEN_UP.finditer(claim.lead.rstrip()))
    if not cue:
        return False
    rest = claim.lead[cue[-1].end() :]
    is_reused = re.search(r"(?i)\b(?:from|using|with|use|found)\b", sentence[: -len(rest) or None])
    return not (is_reused or cues.REPLACED.search(rest) or cues.CONCLUSION.search(rest) or "," in rest)


class _Givens:
    """Tells a given that was copied out, or only converted, from a result."""

    def __init__(self, outline: Outline, decimal: DecimalMark) -> None:
        self.decimal = decimal
        self.values = [
            (given, given.measure, given.measure.to_si(float(outline.numbers[given.name])))
            for given in outline.wording.givens
        ]
        self.conversions = [part.measure for part in outline.wording.parts if part.demand_unit]

    def include(self, candidate: Candidate, is_alone: bool) -> bool:
        claim = candidate.claim
        if candidate.computed and not _CONVERSION.search(claim.lead):
            return False
        try:
            if any(value.unit and value.is_in(measure) for measure in self.conversions for value in claim.values):
                return False
            given = next(self._equal(claim), None)
        except UnreadableError:
            return False
        if given is None or candidate.stress < Stress.DECLARED or not is_alone:
            return given is not None
        return candidate.symbol is not None and candidate.symbol.same_as(read_symbol(given.symbol))

    def _equal(self, claim: Claim) -> Iterator[Quantity]:
        value = claim.values[0]
        for given, measure, size in self.values:
            if not value.unit or value.fits(measure):
                sizes = (size,) if value.unit else (size, measure.from_si(size))
                slack = (
                    0.151 if measure.is_temperature and value.unit and not value.is_in(measure) else 1e-6 * abs(size)
                )
                own = value.si(measure, self.decimal)
                if any(abs(own - each) <= slack for each in sizes):
                    yield given
