"""A result that a page states, with all that the page says about it."""

from dataclasses import dataclass
from enum import IntEnum

from grader.intake.finding import cues
from grader.intake.finding.words import Symbol
from grader.intake.formats.document import Line
from grader.units.claims import Claim, are_alike


class Stress(IntEnum):
    """How plainly a value is offered as an answer."""

    NONE = 0
    CONCLUDED = 1
    EMPHASISED = 2
    DECLARED = 3


@dataclass(slots=True, eq=False)
class Candidate:
    """`at` counts through the page. `name` is the text that calls it something, and `context` what led up to that."""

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
    computed: bool  # it ends a chain of arithmetic
    draft: int  # how often the student has had second thoughts by now
    iterated: bool  # its problem is being solved by iteration
    revisits: bool  # other problems have come between
    given: bool = False
    aside: bool = False  # a check, a what-if or a comparison
    bracketed: bool = False  # an aside in brackets
    supposed: bool = False  # an aside on what `would` be
    compared: bool = False  # an aside on something else
    trial: bool = False  # a guess to start from
    hearsay: bool = False  # the book's, or a friend's
    given_up: bool = False  # `at first I got 5 W`
    taken_back: bool = False  # `5 W. That is wrong.`
    words_against: str = ""  # the words that took it back
    hedged: bool = False
    conditional: bool = False  # it comes with an `if`
    unsure: bool = False  # a later sentence has words of doubt
    corrects: bool = False  # it was added further on, for an earlier place
    contests: bool = False  # it may be meant in place of an answer, but it is not plain which

    @property
    def is_marked(self) -> bool:
        return self.stress >= Stress.EMPHASISED

    @property
    def is_set_aside(self) -> bool:
        return self.aside or self.trial or self.given_up or self.hearsay or self.contests

    @property
    def is_accounted_for(self) -> bool:
        """Whether the page says what it is instead of an answer: a given, a what-if, a guess, someone else's."""
        return self.given or self.supposed or self.compared or self.hearsay or self.trial or self.given_up

    def is_like(self, other: "Candidate") -> bool:
        """Whether their units measure the same."""
        first, second = self.claim.values[-1], other.claim.values[-1]
        return bool(first.unit and second.unit) and are_alike(first, second)

    def has_symbol_of(self, other: "Candidate") -> bool | None:
        """None if either has no symbol."""
        return self.symbol.same_as(other.symbol) if self.symbol and other.symbol else None

    def is_worked_from(self, earlier: "Candidate") -> bool:
        """Whether the earlier value's digits stand in this one's arithmetic, or words say that it was added."""
        is_a_sum = cues.IN_ALL.match(self.claim.tail) or (
            self.at == earlier.at + 1 and cues.GOES_ON.search(self.claim.lead)
        )
        if is_a_sum and not self.symbol:
            return True
        working = self.claim.lead.partition("=")[2] or self.claim.lead
        numbers = (value.number.lstrip("-") for value in earlier.claim.values if len(value.number) > 1)
        return self.computed and any((number.rstrip("0.") or number)[:4] in working for number in numbers)
