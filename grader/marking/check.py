"""Checking an answer against a check file, which holds seals in place of answers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.marking.rules import Figures, Rules
from grader.marking.seal import Seal, from_letters
from grader.marking.verdict import inspect
from grader.units.grammar import parse_unit
from grader.units.measure import Measure

FORMAT = 1
NEAR = "near"
NOT_YET = "not_yet"
WELL_FORMED = "well_formed"
WORDS = {
    "correct": "right",
    NOT_YET: "not yet",
    WELL_FORMED: "well formed",
    **{fault: fault.replace("_", " ") for fault in ("no_unit", "wrong_unit", "unreadable", "blank")},
}
CARRY_NOTE = "A part that is “not yet” may still earn its marks if it follows from your own earlier answer."


class Checked(NamedTuple):
    """`verdict` is `correct`, `not_yet`, `well_formed`, or the verdict for a fault of form."""

    verdict: str
    read_as: str | None
    message: str
    loses_marks: bool
    hint: str = ""


@dataclass(frozen=True)
class CheckPart:
    """Each of the `hints` has a seal. Each of the `multiples` has a factor, by which a value is then `near` the key."""

    label: str
    problem: str
    part: str
    measure: Measure
    demand_unit: bool
    salt: str
    right: Seal | None
    hints: Sequence[tuple[str, Seal]]
    near: Seal | None = None
    multiples: Sequence[tuple[str, float]] = ()

    def check(self, text: str, rules: Rules) -> Checked:
        form = inspect(text, self.measure, self.demand_unit, rules.decimal)
        if form.fault:
            return Checked(form.fault.value, form.read_as, form.message, True)
        remark, penalty = rules.figures.remark(form)
        value, verdict, hint = form.values[0], WELL_FORMED, ""
        if self.right and self.right.opens(value, self.salt):
            verdict = "correct"
        elif self.right:
            verdict = NOT_YET
            hint = next(self._hints_at(value), "")
        message = " ".join(filter(None, (form.message, hint, remark)))
        return Checked(verdict, form.read_as, message, verdict == NOT_YET or penalty > 0, hint)

    def _hints_at(self, value: float) -> Iterator[str]:
        if near := self.near:
            yield from (say for say, factor in self.multiples if near.opens(value / factor, self.salt + NEAR))
        yield from (say for say, when in self.hints if when.opens(value, self.salt + say))


class CheckFile(NamedTuple):
    student: str
    aliases: list[str]
    rules: Rules
    parts: list[CheckPart]


def read_check_file(data: Mapping[str, Any]) -> CheckFile:
    """Raises ValueError, LookupError or TypeError if the data is damaged."""

    def read_seal(stored: list[Any], limits: str = "") -> Seal:
        logarithmic, width, start, digest = stored
        if not float(width) > 0:
            raise ValueError("a grid has no width")
        if len(from_letters(limits)) not in (0, 16):
            raise ValueError("the limits are cut short")
        return Seal(bool(logarithmic), float(width), float(start), str(digest), limits)

    parts = [
        CheckPart(
            str(part["label"]),
            str(part["problem"]),
            str(part["part"]),
            Measure(parse_unit(str(part["unit"])), bool(part["difference"])),
            bool(part["demand_unit"]),
            data["salt"] + part["label"],
            read_seal(part["right"], str(part.get("limits", ""))) if data["mode"] == "verdict" else None,
            [(str(hint["say"]), read_seal(hint["when"])) for hint in (part["hints"] if "right" in part else ())],
            read_seal(part["near"]) if part.get("near") else None,
            [(str(say), float(factor)) for say, factor in part.get("multiples", ()) if factor],
        )
        for part in data["parts"]
    ]
    rules = Rules(data["decimal"], Figures(**data["figures"]))
    return CheckFile(str(data["student"]), [str(alias) for alias in data["aliases"]], rules, parts)
