"""One student's answers to one problem, as follow-through and diagnosis see them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.bank.problem import Variant
from grader.marking.evidence import Typed
from grader.units.tolerance import Tolerance

_USUAL_ROUNDING, _MOST_BLUR = 0.001, 0.01


@dataclass(frozen=True)
class Answers:
    """All are by part name, in the sheet's order, and values are in SI.

    `own` has every readable answer, with the key's value for those that are right. `typed` has the `wrong` ones
    that a slip could explain.
    """

    variant: Variant
    own: Mapping[str, float]
    wrong: tuple[str, ...]
    typed: Mapping[str, Typed]
    tolerances: Mapping[str, Tolerance]

    @cached_property
    def right(self) -> list[str]:
        return [name for name in self.own if name not in self.wrong]

    def before(self, name: str) -> dict[str, float]:
        """The student's values for the earlier parts."""
        order = list(self.own)
        return {each: self.own[each] for each in order[: order.index(name)]}

    def values_before(self, name: str) -> list[float]:
        """The key's values, with the student's own for the earlier parts."""
        values = list(self.variant.values)
        for earlier, value in self.before(name).items():
            values[self.variant.problem.parts[earlier].at] = value
        return values

    def blur(self, typed: Typed) -> float:
        """How far a part moves between working on from a rounded earlier answer and from its full value."""
        if not (earlier := self.before(typed.part.name)):
            return 0.0
        shares = [each.rounding / abs(each.value) for name, each in self.typed.items() if name in earlier]
        share = min(2 * max([_USUAL_ROUNDING, *shares]), _MOST_BLUR)
        return share * (typed.span if typed.part.measure.is_temperature else abs(typed.value))

    def wrong_after(self, name: str) -> list[Typed]:
        return [self.typed[each] for each in self.wrong[self.wrong.index(name) + 1 :] if each in self.typed]

    def accepts(self, name: str, value: float) -> bool:
        """Whether the student's answer would be right if this were the key."""
        return self.tolerances[name].accepts(self.own[name], value)
