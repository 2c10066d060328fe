"""What a slip is: a change to the solution graph, with how common it is and what to tell the student."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from enum import StrEnum

from grader.bank.expression import Node
from grader.marking.working import Changes


class Kind(StrEnum):
    DECLARED = "declared"
    LOOK_ALIKE = "look-alike formula"
    UNIT = "unit"
    TEMPERATURE_SCALE = "temperature scale"
    DIAMETER = "diameter"
    MISCOPIED = "miscopied"
    ANOTHER_QUANTITY = "another quantity"
    TERM = "term"
    FACTOR = "factor"
    INVERTED = "inverted"
    SIGN = "sign"
    BRACKET = "bracket"
    POWER = "power"
    FUNCTION = "function"
    ANOTHER_RESULT = "another result"
    ROUNDING = "rounding"
    POWER_OF_TEN = "power of ten"


@dataclass(frozen=True, eq=False)
class Slip:
    """`weight` is roughly its share of all wrong answers to a part that it affects.

    With `shows`, the changed formula of that step is quoted after `say`, beside its rule or the
    `route` that was changed. Slips with one `habit` are the same mistake, made in different places.
    One that `is_of_an_answer` is not made in a part that was left blank.
    """

    kind: Kind
    say: str
    weight: float
    changes: Changes
    shows: str = ""
    habit: Hashable = None
    credit: float = 0.0
    is_of_an_answer: bool = False
    route: Node | None = None


def changes_of(slips: Iterable[Slip]) -> Changes:
    """Of slips that are made together. Where two change one step, the later holds."""
    return {name: rule for slip in slips for name, rule in slip.changes.items()}


def outcome_of(what: str, cure: str = "") -> str:
    return f"This is what comes out with {what}. {cure}".rstrip()
