"""The marking rules that an assignment can set."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.marking.verdict import Form
from grader.units.numerals import DecimalMark, significant_figures
from grader.units.tolerance import Tolerance

DEFAULT_CREDIT = {"carried_forward": 1.0, "no_unit": 0.5, "wrong_unit": 0.5}
_MOST_SENSIBLE_FIGURES = 6


class Terms(NamedTuple):
    """What one part is worth and how strictly it is marked. With no tolerance, the problem's applies."""

    points: float
    tolerance: Tolerance | None
    credit: Mapping[str, float]


@dataclass(frozen=True)
class Figures:
    """How many significant figures an answer should have, and the share of its points lost otherwise."""

    least: int | None = None
    most: int | None = None
    penalty: float = 0.0

    def remark(self, form: Form) -> tuple[str, float]:
        """A sentence on the figures typed, and the penalty."""
        if form.reading is None or not form.reading.number:
            return "", 0.0
        fewest, most = significant_figures(form.reading.digits)
        if self.least and most < self.least:
            return f"Give at least {self.least} significant figures.", self.penalty
        if self.most and fewest > self.most:
            return f"Give at most {self.most} significant figures.", self.penalty
        if not self.most and fewest > _MOST_SENSIBLE_FIGURES:
            return "Three or four significant figures would do: the data are no better than that.", 0.0
        return "", 0.0


@dataclass(frozen=True)
class Rules:
    """What holds for every part."""

    decimal: DecimalMark = "point"
    figures: Figures = field(default_factory=Figures)
