"""What the makers of slips need to know of a problem: its formulas, which quantities are alike, and their words."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import cached_property

from grader.bank import dimensions
from grader.bank.expression import Apply, Name, Node, names, rewrite
from grader.bank.problem import Problem
from grader.bank.symbols import symbol
from grader.marking.slips.formulas import text
from grader.marking.working import written_out
from grader.units.unit import Dimension, Unit

_MOST_ALIKE = 10


class Anatomy:
    """`rules` have their laws written out."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.measures = problem, problem.measures
        self.rules = {name: written_out(rule) for name, rule in problem.graph.rules.items()}

    def symbol(self, name: str) -> str:
        return symbol(self.problem, name).plain

    def text(self, node: Node) -> str:
        return text(node, self.symbol)

    def called(self, node: Node) -> str:
        """By the author's words for a step, if there are any."""
        step = self.problem.spec.steps.get(node.name) if isinstance(node, Name) else None
        return (step and step.name) or self.text(node)

    def listed(self, members: Iterable[str]) -> str:
        return in_words([self.symbol(name) for name in members])

    def dimension(self, node: Node) -> Dimension:
        return dimensions.shape(node, self.measures).dimension

    def is_temperature(self, node: Node) -> bool:
        return isinstance(node, Name) and node.name in self.measures and self.measures[node.name].is_temperature

    def family(self, name: str) -> str:
        """The same for r_i and r_o, and for k1 and k2."""
        return re.sub(r"\d+$", "", symbol(self.problem, name).base)

    def law(self, name: str) -> str:
        """The function that a step is a call of, if it is one."""
        rule = self.problem.graph.rules.get(name)
        return rule.op if isinstance(rule, Apply) and rule.op.isidentifier() else ""

    @cached_property
    def is_customary(self) -> bool:
        """Whether it is in US units, which students do not put in SI."""
        return any(unit.symbol in ("ft", "in") for unit in self.units)

    @cached_property
    def units(self) -> set[Unit]:
        """Those that the units of the givens and the parts are made of."""
        stated = (name for name in self.measures if name in self.problem.givens or name in self.problem.parts)
        return {unit for name in stated for unit, _ in self.measures[name].unit.as_factors()}

    @cached_property
    def keeps_its_units(self) -> bool:
        """Whether students work in the sheet's own units, as they do with moles in a litre too."""
        return self.is_customary or any(unit.symbol in ("mol", "M", "molar") for unit in self.units)

    @cached_property
    def upstream(self) -> dict[str, set[str]]:
        """Everything that each step is worked out from."""
        found: dict[str, set[str]] = {}
        for group in self.problem.graph.groups:
            direct = {used for name in group for used in names(self.rules[name]) if used in self.measures}
            found |= dict.fromkeys(group, direct.union(*(found.get(used, ()) for used in direct)))
        return found

    def known_before(self, step: str) -> list[str]:
        """What a student can have in hand when they come to a step."""
        return [name for name in self.measures if name != step and step not in self.upstream.get(name, ())]

    def alike(self, name: str, among: Collection[str]) -> list[str]:
        """Other quantities of the same sort, those of its own family first."""
        if not (own := self.measures.get(name)):  # a constant
            return []
        same = [
            other
            for other in among
            if other != name
            and self.measures[other].unit.dimension == own.unit.dimension
            and self.measures[other].is_temperature == own.is_temperature
        ]
        return sorted(same, key=lambda other: self.family(other) != self.family(name))[:_MOST_ALIKE]

    def everywhere(self, change: Callable[[Node], Node]) -> dict[str, Node]:
        """The rules that a change alters, after it."""
        return {name: after for name, rule in self.rules.items() if (after := rewrite(rule, change)) != rule}

    def users(self, name: str) -> list[str]:
        return [step for step, rule in self.rules.items() if name in names(rule)]


def in_words(items: list[str]) -> str:
    *others, last = dict.fromkeys(items)
    return f"{', '.join(others)} and {last}" if others else last
