"""A slip at one place in a formula."""

from collections.abc import Hashable
from typing import NamedTuple

from grader.bank.expression import Node
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.slip import Kind


class Edit(NamedTuple):
    """`node` takes the place of the one that was edited. Edits with one `habit` may be made in several steps."""

    kind: Kind
    what: str
    weight: float
    node: Node
    habit: Hashable = None


class Editing:
    """For the formulas of one step. `_known` is what a student can have in hand by then."""

    def __init__(self, anatomy: Anatomy, step: str) -> None:
        self._anatomy, self._text, self._known = anatomy, anatomy.text, anatomy.known_before(step)
