"""One part, worked out as a student might: from their own earlier answers, and with some rules changed.

Diagnosis tries a thousand of these on a problem, so each is put together from closures and is not compiled.
"""

import math
import operator
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from grader.bank.expression import Apply, Name, Node, Number, is_equation, names, walk
from grader.bank.functions import CALLABLE, CONSTANTS, expand
from grader.bank.graph import NO_SOLUTION, CycleError, Values
from grader.bank.problem import Problem
from grader.physics.balances import solve_balances

Changes: TypeAlias = Mapping[str, Node]
_Function: TypeAlias = Callable[[Values], float]

_MOST_NODES = 200
_PRECISION = 1e-5
"""Of the last step towards a balance, which leaves an error of about its square."""


def _rounded(number: float, figures: float) -> float:
    return float(f"{number:.{int(figures)}g}")


def _transposed(number: float, at: float) -> float:
    """With two neighbouring digits exchanged, counted from the first that is not zero."""
    text = list(f"{number:.10g}")
    places = [place for place, character in enumerate(text) if character.isdigit() and "e" not in text]
    first = next((index for index, place in enumerate(places) if text[place] != "0"), len(places))
    one, other = places[first + int(at) :][:2]  # too few digits raise ValueError: there is no such slip
    text[one], text[other] = text[other], text[one]
    return float("".join(text))


_OPERATIONS: dict[str, Callable[..., float]] = {
    "-": operator.sub,
    "=": operator.sub,
    "^": math.pow,
    "neg": operator.neg,
    "rounded": _rounded,
    "to_places": lambda number, places: round(number, int(places)),
    "transposed": _transposed,
    **CALLABLE,
}


def written_out(rule: Node) -> Node:
    """With its laws as formulas, which accept the impossible values of a slip. A huge one is left as it is."""
    expanded = expand(rule)
    return rule if next(islice(walk(expanded), _MOST_NODES, None), None) else expanded


@lru_cache(maxsize=256)
def _own_rules(problem: Problem) -> dict[str, tuple[_Function, list[str]]]:
    """Each step's function, and the names that it uses."""
    rules = problem.graph.rules
    return {name: (problem.graph.function(written_out(rule)), names(rule)) for name, rule in rules.items()}


def _function(node: Node, index: Mapping[str, int]) -> _Function:
    if isinstance(node, Name) and node.name in index:
        return operator.itemgetter(index[node.name])
    if isinstance(node, Name | Number):
        value = CONSTANTS[node.name.rstrip("'")][0] if isinstance(node, Name) else _in_si(node)
        return lambda _: value
    arguments = [_function(arg, index) for arg in node.args]
    match node.op, arguments:  # the commonest, without a call for the operator
        case "*", [left, right]:
            return lambda values: left(values) * right(values)
        case "/", [left, right]:
            return lambda values: left(values) / right(values)
        case "+", [left, right]:
            return lambda values: left(values) + right(values)
    operation = _OPERATIONS[node.op]
    if len(arguments) == 2:
        first, second = arguments
        return lambda values: operation(first(values), second(values))
    return lambda values: operation(*[argument(values) for argument in arguments])


def _in_si(number: Number) -> float:
    return number.unit.to_si(number.value) if number.unit else number.value


class Working:
    """The steps towards `target` that are affected by the `changes`, or by the values that have `moved`.

    A `pinned` step keeps the value passed in. In a changed formula, the step's own name stands for what it would
    have been. Raises CycleError.
    """

    def __init__(
        self, problem: Problem, target: str, changes: Changes, pinned: Collection[str], moved: Collection[str] = ()
    ) -> None:
        self._problem, self._changes, self._pinned = problem, changes, pinned
        self._own, index = _own_rules(problem), problem.graph.index
        self.at = index[target]
        self._needs: dict[str, list[str]] = {}
        self._order: list[str] = []
        self._unknowns: list[str] = []
        self._afterwards: list[tuple[int, _Function]] = []
        self._visit(target, ())
        for unknown in self._unknowns:  # which may grow
            for used in self._needs[unknown]:
                self._visit(used, ())
        self.used = {used for needs in self._needs.values() for used in needs} | {target}
        givens = [name for name in changes if name in problem.givens and name in self.used]
        self.affected = self._affected({*givens, *moved})
        self._givens = [(index[name], _function(changes[name], index)) for name in givens]
        self._steps = [each for name in self._order if name in self.affected for each in self._functions(name)]
        within = self._within_the_balances()
        self._steps_within = [(at, function) for at, function in self._steps if at in within]
        self._balances = [each for name in self._unknowns if name in self.affected for each in self._functions(name)]

    @property
    def is_changed(self) -> bool:
        return any(name in self.affected for name in self._changes)

    @property
    def is_uneven(self) -> bool:
        """Whether it changes digits, so that one variant says nothing of another."""
        nodes = (node for rule in self._changes.values() for node in walk(rule))
        return any(isinstance(node, Apply) and node.op in ("transposed", "rounded", "to_places") for node in nodes)

    @property
    def has_a_balance(self) -> bool:
        return bool(self._balances)

    def _visit(self, name: str, path: tuple[str, ...]) -> None:
        if name in path:
            raise CycleError(path)
        if name in self._needs or name in self._pinned or name not in self._own:
            return
        needs = self._own[name][1]
        if rule := self._changes.get(name):
            used = names(rule)
            needs = [*(each for each in used if each != name), *(needs if self._wraps(name, rule) else ())]
        if is_equation(rule or self._problem.graph.rules[name]) or self._is_a_wrapped_balance(name):
            self._needs[name] = needs
            self._unknowns.append(name)
            return
        for each in needs:
            self._visit(each, (*path, name))
        self._needs[name] = needs
        self._order.append(name)

    def _wraps(self, name: str, rule: Node) -> bool:
        return not is_equation(rule) and name in names(rule)

    def _is_a_wrapped_balance(self, name: str) -> bool:
        rule = self._changes.get(name)
        return bool(rule and self._wraps(name, rule) and is_equation(self._problem.graph.rules[name]))

    def _affected(self, sources: set[str]) -> set[str]:
        """Balances are solved together, so all are affected if one is."""
        affected = sources | {name for name in self._needs if name in self._changes}
        for _ in range(2):
            for name in self._order:
                if not affected.isdisjoint(self._needs[name]):
                    affected.add(name)
            if not any(name in affected or not affected.isdisjoint(self._needs[name]) for name in self._unknowns):
                break
            affected.update(self._unknowns)
        return affected

    def _within_the_balances(self) -> set[int]:
        """The places of the steps that must be worked out again for each guess."""
        needed = {used for name in self._unknowns for used in self._needs[name]}
        for name in reversed(self._order) if needed else ():
            needed.update(self._needs[name] if name in needed else ())
        return {self._problem.graph.index[name] for name in needed.intersection(self._order)}

    def _functions(self, name: str) -> list[tuple[int, _Function]]:
        index, rule = self._problem.graph.index, self._changes.get(name)
        own = index[name], self._own[name][0]
        if rule is None:
            return [own]
        # A balance is worked out many times over, so it is worth compiling.
        changed = index[name], self._problem.graph.function(rule) if is_equation(rule) else _function(rule, index)
        if self._is_a_wrapped_balance(name):
            self._afterwards.append(changed)
            return [own]
        return [own, changed] if self._wraps(name, rule) else [changed]

    def values(self, before: Values) -> list[float]:
        """Raises one of graph.NO_SOLUTION."""
        values = list(before)
        for at, function in self._givens:
            values[at] = function(before)
        if self._balances:
            self._balance(values)
        for at, function in self._steps:
            values[at] = function(values)
        return values

    def _balance(self, values: list[float]) -> None:
        def imbalance(*unknowns: float) -> list[float]:
            for (at, _), value in zip(self._balances, unknowns, strict=True):
                values[at] = value
            for at, function in self._steps_within:
                values[at] = function(values)
            return [function(values) for _, function in self._balances]

        imbalance(*solve_balances(imbalance, [values[at] for at, _ in self._balances], _PRECISION))
        for at, function in self._afterwards:
            values[at] = function(values)

    def result(self, before: Values) -> float:
        """The target's value, or NaN if it has none."""
        try:
            return self.values(before)[self.at]
        except NO_SOLUTION:
            return math.nan


def working(
    problem: Problem, target: str, changes: Changes, pinned: Collection[str], moved: Collection[str] = ()
) -> Working | None:
    """None if the changes make a cycle."""
    try:
        return Working(problem, target, changes, pinned, moved)
    except CycleError:
        return None
