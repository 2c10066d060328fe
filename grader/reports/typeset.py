"""A problem's statement, questions and worked solution in one notation."""

import math
import re
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from markupsafe import Markup

from grader.bank.expression import Apply, Name, Node, is_equation, names
from grader.bank.functions import expand
from grader.bank.graph import NO_SOLUTION
from grader.bank.problem import Problem, Step
from grader.bank.prose import Maths, Prose
from grader.bank.symbols import Symbol, symbol
from grader.physics.rates import SIGMA
from grader.reports.maths import Layout
from grader.reports.notation import Notation
from grader.reports.numbers import Numbers, Scale, in_scale
from grader.reports.stencil import Stencil, hole
from grader.units.writing import rounded, si_symbol, with_unit


class WorkedStep(NamedTuple):
    """`name` is empty for the line that converts the givens."""

    name: str
    why: Markup
    working: Markup


class Typesetter:
    """Use `typesetter`, which keeps one for each problem and notation."""

    def __init__(self, problem: Problem, notation: Notation) -> None:
        self.problem = problem
        self.notation = notation
        self._symbols = Layout(notation, lambda name, _: self._symbol(name))
        self._statement = [self._prose(paragraph) for paragraph in problem.statement]
        self._asks = [self._prose(part.ask) for part in problem.parts.values()]

    def statement(self, numbers: Numbers) -> list[Markup]:
        """The paragraphs."""
        return [stencil.fill(numbers) for stencil in self._statement]

    def asks(self, numbers: Numbers) -> list[Markup]:
        return [stencil.fill(numbers) for stencil in self._asks]

    def solution(self, numbers: Numbers) -> list[WorkedStep]:
        return [WorkedStep(name, why.fill(numbers), working.fill(numbers)) for name, why, working in self._steps]

    def sentence(self, text: str) -> Markup:
        """Plain words of ours or the author's, with each symbol such as `D_i` set as it is on the sheet."""
        pieces = self._subscripted.split(text)
        notation = self.notation
        return Markup(
            "".join(
                notation.inline(notation.symbol(self._by_plain_form[piece])) if at % 2 else notation.text(piece)
                for at, piece in enumerate(pieces)
            )
        )

    @cached_property
    def _by_plain_form(self) -> dict[str, Symbol]:
        symbols = (symbol(self.problem, name) for name in (*self.problem.givens, *self.problem.steps))
        return {each.plain: each for each in symbols if each.subscript}

    @cached_property
    def _subscripted(self) -> re.Pattern[str]:
        longest_first = sorted(self._by_plain_form, key=len, reverse=True)
        return re.compile(rf"\b({'|'.join(map(re.escape, longest_first)) or '(?!)'})\b")

    def step_number(self, name: str) -> int:
        return [each for each, _, _ in self._steps].index(name) + 1

    def _symbol(self, name: str) -> str:
        return self.notation.symbol(symbol(self.problem, name))

    def _prose(self, prose: Prose) -> Stencil:
        notation, pieces = self.notation, []
        for span in prose:
            if isinstance(span, str):
                pieces.append(notation.text(span))
            elif isinstance(span, Maths):
                pieces.append(notation.inline(self._symbols.write(span.tree)))
            elif span.name in self.problem.materials:
                pieces.append(hole(f"{notation.name}:{span.name}"))
            else:
                value = with_unit(hole(f"own:{span.name}"), self.problem.measures[span.name].symbol)
                pieces.append(notation.quantity(self._symbol(span.name) if span.named else "", value))
        return Stencil("".join(pieces))

    @cached_property
    def _steps(self) -> list[tuple[str, Stencil, Stencil]]:
        problem = self.problem
        steps = []
        converted: set[str] = set()
        for group in problem.graph.groups:
            for step in (problem.steps[name] for name in group):
                rule = expand(step.rule)
                scale = self._scale(step, rule)
                converted.update(name for name in names(rule) if self._differs(name, scale))
                steps.append((step.name, self._prose(step.why), self._line(self._working(step, rule, scale, group))))
        conversions = [
            self.notation.row([self._symbol(name), self._equals("own", name), self._equals("si", name)])
            for name in problem.givens
            if name in converted
        ]
        if conversions:
            why = Stencil(self.notation.text("Convert to SI units where they are needed."))
            line = self.notation.gap.join(self.notation.inline(piece, True) for piece in conversions)
            steps.insert(0, ("", why, Stencil(line)))
        return steps

    def _line(self, pieces: Iterator[str]) -> Stencil:
        return Stencil(" ".join(self.notation.inline(piece, True) for piece in pieces))

    def _differs(self, name: str, scale: Scale) -> bool:
        measure = self.problem.measures.get(name)
        if measure is None or scale == "own":
            return False
        return not math.isclose(in_scale(1000, measure, scale), in_scale(1000, measure, "own"))

    def _scale(self, step: Step, rule: Node) -> Scale:
        """The most familiar units in which the printed numbers really give the printed result."""
        values = self.problem.textbook().values
        sides = rule.args if isinstance(rule, Apply) and is_equation(rule) else (rule, Name(step.name))
        scales: tuple[Scale, ...] = ("own", "celsius")
        for scale in scales:
            shown = [
                in_scale(value, each, scale) for value, each in zip(values, self.problem.measures.values(), strict=True)
            ]
            try:
                if math.isclose(*(self.problem.graph.function(side)(shown) for side in sides), rel_tol=1e-7):
                    return scale
            except NO_SOLUTION:
                continue
        return "si"

    def _equals(self, scale: Scale, name: str) -> str:
        measure = self.problem.measures[name]
        unit = measure.symbol if scale == "own" else si_symbol(measure.unit.dimension)
        unit = "°C" if scale == "celsius" and measure.is_temperature else unit
        return self._symbols.after("=", self.notation.upright(with_unit(hole(f"{scale}:{name}"), unit)))

    def _working(self, step: Step, rule: Node, scale: Scale, group: list[str]) -> Iterator[str]:
        problem, notation = self.problem, self.notation

        def number(name: str, touching: bool) -> str:
            if name in problem.measures and not (is_equation(rule) and name in group):
                return notation.upright(hole(f"{'!' * touching}{scale}:{name}"))
            if name.rstrip("'") == "sigma" and name not in problem.measures:
                return notation.upright(rounded(SIGMA))
            return self._symbol(name)

        numeric = Layout(notation, number, numeric=True)
        if is_equation(rule):
            yield from self._symbols.pieces(rule)
            first, *rest = numeric.pieces(rule)
            yield from (
                self._symbols.after("⇒", first),
                *rest,
                self._symbols.after("⇒", self._symbol(step.name)),
            )
        else:
            yield self._symbol(step.name)
            for layout in (self._symbols, numeric) if isinstance(rule, Apply) else (self._symbols,):
                first, *rest = layout.pieces(rule)
                yield from (layout.after("=", first), *rest)
        if self._differs(step.name, scale):
            yield self._equals(scale, step.name)
        yield self._equals("own", step.name)


typesetter = lru_cache(maxsize=512)(Typesetter)
