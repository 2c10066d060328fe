"""The solution graph: steps put in order and turned into fast functions on SI floats.

A function's source is generated from checked trees. It holds only numbered variables, floats and
the names in `functions.CALLABLE`, so no text from a problem file reaches it.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeAlias

from grader.bank.expression import Apply, Name, Node, Number, is_equation, names, substitute
from grader.bank.functions import CALLABLE, CONSTANTS
from grader.physics.balances import solve_balances

Values: TypeAlias = Sequence[float]
Program: TypeAlias = Callable[[Values], Values]

NO_SOLUTION = (ValueError, ArithmeticError)
"""What a program raises when its inputs have no solution."""


class CycleError(Exception):
    """Steps that need each other, with no balance among them."""

    def __init__(self, steps: Sequence[str]) -> None:
        self.steps = list(steps)


class Graph:
    """Givens and the rule of each step. Values are a list: givens first, then steps, in file order."""

    def __init__(self, givens: Sequence[str], rules: Mapping[str, Node], guesses: Mapping[str, Node]) -> None:
        self.givens = tuple(givens)
        self.rules = dict(rules)
        self.guesses = dict(guesses)
        self.index = {name: at for at, name in enumerate([*givens, *rules])}
        self.groups = self._order(self.rules, list(self.rules))
        self.solve = self.rounded({})

    def rounded(self, roundings: Mapping[str, Callable[[float], float]]) -> Program:
        """From the givens to all values, with each named step passed through its rounding."""
        lines = [f"[{self._list(self.givens)}] = values"]
        for group in self.groups:
            lines += self._group(group, self.rules, self.index, self.guesses)
            lines += [f"x{self.index[n]} = r{self.index[n]}(x{self.index[n]})" for n in group if n in roundings]
        hooks = {f"r{self.index[name]}": rounding for name, rounding in roundings.items()}
        return _define([*lines, f"return [{self._list(self.index)}]"], hooks)

    def altered(self, changes: Mapping[str, Node], pinned: Collection[str] = (), target: str | None = None) -> Program:
        """From a variant's values to its values with some rules changed. Raises CycleError.

        In a changed rule, the step's own name stands for what it would have been. A pinned step
        keeps the value passed in. With a `target`, only what that step needs is worked out.
        """
        rules = {name: rule for name, rule in self.rules.items() if name not in pinned}
        index = dict(self.index)
        guesses: dict[str, Node] = {}
        for name, rule in changes.items():
            if name in self.rules and name in names(rule) and not is_equation(rule):
                original = Name(f"{name} as it was")
                index[original.name] = index[name] + len(self.index)
                guesses[original.name] = Name(name)
                rules[original.name] = substitute(self.rules[name], {name: original})
                rules[name] = substitute(rule, {name: original})
            elif name in self.rules:
                rules[name] = rule
        lines = [f"[{self._list(self.index)}] = values"]
        if givens := [name for name in changes if name in self.givens]:
            lines.append(f"[{self._list(givens)}] = [{', '.join(_code(changes[n], index) for n in givens)}]")
        stale = {*changes, *pinned, *guesses}
        for group in self._order(rules, [target] if target else list(rules), guessed=False):
            if any(name in stale or stale.intersection(names(rules[name])) for name in group):
                stale.update(group)
                lines += self._group(group, rules, index, guesses)
        return _define([*lines, f"return [{self._list(self.index)}]"], {})

    def function(self, node: Node, *extra: str) -> Callable[..., float]:
        """An expression or condition as a function of the values, then of any extra names."""
        index = {**self.index, **{name: len(self.index) + at for at, name in enumerate(extra)}}
        used = [name for name in names(node) if name in self.index and name not in extra]
        lines = [f"x{index[name]} = values[{index[name]}]" for name in used]
        arguments = "".join(f", x{index[name]}" for name in extra)
        return _define([*lines, f"return {_code(node, index)}"], {}, arguments)

    def _list(self, members: Collection[str]) -> str:
        return ", ".join(f"x{self.index[name]}" for name in members)

    def _order(self, rules: Mapping[str, Node], wanted: list[str], guessed: bool = True) -> list[list[str]]:
        """Groups of steps, each after what it needs. A group of several is one system of balances."""
        needs = {name: [used for used in names(rule) if used in rules] for name, rule in rules.items()}
        for name, guess in self.guesses.items() if guessed else ():
            needs[name] += [used for used in names(guess) if used in rules]
        reach = {name: _reachable(name, needs) for name in rules}
        groups: list[list[str]] = []
        done: set[str] = set()

        def visit(name: str) -> None:
            if name in done:
                return
            group = [each for each in rules if each == name or (each in reach[name] and name in reach[each])]
            done.update(group)
            for member in group:
                for used in needs[member]:
                    visit(used)
            ordered = [member for member in group if is_equation(rules[member])]
            if guessed and any(set(names(self.guesses[unknown])) & set(group) for unknown in ordered):
                raise CycleError(group)
            while left := [member for member in group if member not in ordered]:
                ready = [member for member in left if not set(needs[member]) & set(left)]
                if not ready:
                    raise CycleError(left)
                ordered += ready
            groups.append(ordered)

        for name in wanted:
            visit(name)
        return groups

    @staticmethod
    def _group(
        group: list[str], rules: Mapping[str, Node], index: Mapping[str, int], guesses: Mapping[str, Node]
    ) -> list[str]:
        unknowns = [name for name in group if is_equation(rules[name])]
        lines = [f"x{index[name]} = {_code(rules[name], index)}" for name in group if name not in unknowns]
        if not unknowns:
            return lines
        variables = ", ".join(f"x{index[name]}" for name in unknowns)
        start = ", ".join(_code(guesses.get(name, Name(name)), index) for name in unknowns)
        return [
            f"def imbalance({variables}):",
            *(f"    {line}" for line in lines),
            f"    return [{', '.join(_code(rules[name], index) for name in unknowns)}]",
            f"[{variables}] = solve_balances(imbalance, [{start}])",
            *lines,
        ]


def _reachable(start: str, needs: Mapping[str, list[str]]) -> set[str]:
    found: set[str] = set()
    waiting = list(needs[start])
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += needs[name]
    return found


def _code(node: Node, index: Mapping[str, int]) -> str:
    if isinstance(node, Number):
        return f"({node.unit.to_si(node.value) if node.unit else node.value!r})"
    if isinstance(node, Name):
        return f"x{index[node.name]}" if node.name in index else repr(CONSTANTS[node.name.rstrip("'")][0])
    args = [_code(arg, index) for arg in node.args]
    match node:
        case Apply("neg"):
            return f"(-{args[0]})"
        case Apply("^"):
            return f"power({args[0]}, {args[1]})"
        case Apply("="):
            return f"({args[0]} - {args[1]})"
        case Apply("+" | "-" | "*" | "/" | "<" | "<=" | ">" | ">=" | "and" | "or"):
            return "(" + f" {node.op} ".join(args) + ")"
    assert node.op in CALLABLE
    return f"{node.op}({', '.join(args)})"


def _define(lines: list[str], hooks: Mapping[str, object], arguments: str = "") -> Callable[..., Any]:
    scope: dict[str, Any] = {**CALLABLE, **hooks, "__builtins__": {}}
    scope.update(power=math.pow, inf=math.inf, solve_balances=solve_balances)
    exec(f"def program(values{arguments}):\n" + "".join(f"    {line}\n" for line in lines), scope)
    program: Callable[..., Any] = scope["program"]
    return program
