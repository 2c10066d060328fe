"""How a name such as `T_in`, `k1` or `dT_pipe` is typeset."""

import re
from functools import lru_cache
from typing import NamedTuple

from grader.bank.problem import Problem

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφχψω", strict=True))
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()} | {"dT": "ΔT", "l": "ℓ"}


class Symbol(NamedTuple):
    base: str
    subscript: str

    @property
    def plain(self) -> str:
        return f"{self.base}_{self.subscript}" if self.subscript else self.base


@lru_cache(maxsize=4096)
def symbol(problem: Problem, name: str) -> Symbol:
    """The symbol of a name, which an author may have set."""
    spec = problem.spec.givens.get(name) or problem.spec.steps.get(name)
    base, _, subscript = ((spec and spec.symbol) or name.rstrip("'")).partition("_")
    if not subscript and (numbered := re.fullmatch(r"(\D+)(\d+)", base)):
        base, subscript = numbered.groups()
    return Symbol(_GREEK.get(base, base), subscript.replace("_", ","))
