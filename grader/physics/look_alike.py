"""How a field declares that students use one formula in place of another."""

from typing import NamedTuple


class LookAlike(NamedTuple):
    """`right` is a pattern, in which each name stands for any formula. `wrong` is written in those names.
    Any other name in it must be one of the problem's own.

    `weight` is roughly its share of all wrong answers to a part that it affects.
    """

    right: str
    wrong: str
    weight: float
    say: str
