"""What may be wrong with a problem that loads: loose ends, recorded answers, and its draws."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.bank.ambiguity import doubtful_units, misleading_units
from grader.bank.draw import seeded
from grader.bank.expression import names
from grader.bank.givens import number_in
from grader.bank.library import load_problem
from grader.bank.problem import Problem, Variant
from grader.bank.prose import Slot
from grader.files.errors import InputError
from grader.units.tolerance import Tolerance
from grader.units.unit import UnreadableError

MOST_COPY_RATE = 0.02
MOST_REDRAW_RATE = 0.9


@dataclass
class LintReport:
    """`findings` must be mended; `notes` are advice. The figures are None if nothing could be drawn."""

    problem: str
    findings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    seeds: int = 0
    distinct: int | None = None
    redraw_rate: float | None = None
    copy_rate: float | None = None
    ranges: dict[str, str] = field(default_factory=dict)


def lint(path: Path, seeds: int) -> LintReport:
    """Check one problem file over this many seeds."""
    report = LintReport(path.stem, seeds=seeds)
    refusals: Counter[str] = Counter()
    try:
        problem = load_problem(path)
        report.findings += unshown_givens(problem) + _unused_givens(problem) + _recorded_answers(problem)
        report.findings += misleading_units(problem)
        report.notes += doubtful_units(problem) + zero_tolerances(
            problem, {n: p.tolerance for n, p in problem.parts.items()}
        )
        variants = [seeded(problem, seed, refusals) for seed in range(seeds)]
    except InputError as error:
        report.findings += str(error).splitlines()
        return report
    place = problem.document.place("givens")
    report.distinct = len({tuple(variant.numbers.values()) for variant in variants})
    report.redraw_rate = refusals.total() / (refusals.total() + seeds)
    report.copy_rate = copy_rate(variants)
    for name, part in problem.parts.items():
        answers = [variant.values[part.at] for variant in variants]
        report.ranges[name] = f"{part.measure.number(min(answers), 3)} to {part.measure.write(max(answers), 3)}"
    if report.copy_rate > MOST_COPY_RATE:
        report.notes.append(
            f"{place}: a classmate's answers earn full marks {report.copy_rate:.1%} of the time. "
            f"Widen the ranges to bring it under {MOST_COPY_RATE:.0%}."
        )
    if report.redraw_rate > MOST_REDRAW_RATE:
        report.notes.append(
            f"{place}: {report.redraw_rate:.0%} of draws are thrown away, most because "
            f"{refusals.most_common(1)[0][0]}. Fit the ranges to that rule."
        )
    return report


def copy_rate(variants: Sequence[Variant]) -> float:
    """The share of ordered pairs in which one variant's answers earn full marks on the other."""
    parts = list(variants[0].problem.parts.values())
    ordered = sorted(variants, key=lambda variant: variant.values[parts[0].at])
    firsts = [variant.values[parts[0].at] for variant in ordered]
    copies = 0
    for own, first in zip(ordered, firsts, strict=True):
        margins = [(part.at, own.tolerance(part).margin(own.values[part.at])) for part in parts]
        near = ordered[bisect_left(firsts, first - margins[0][1]) : bisect_right(firsts, first + margins[0][1])]
        copies += sum(
            other is not own and all(abs(other.values[at] - own.values[at]) <= margin for at, margin in margins)
            for other in near
        )
    return copies / max(1, len(variants) * (len(variants) - 1))


def unshown_givens(problem: Problem) -> list[str]:
    """Givens that a student needs and is never told."""
    texts = [*problem.statement, *(part.ask for part in problem.parts.values())]
    shown = {span.name for text in texts for span in text if isinstance(span, Slot)}
    needed = _needed(problem)
    return [
        f"{problem.document.place('givens', name)}: given {name} is never shown. Put {{{name}}} in the statement."
        for name in problem.givens
        if name not in shown and name in needed
    ]


def zero_tolerances(problem: Problem, tolerances: Mapping[str, Tolerance | None]) -> list[str]:
    """`tolerances` are by part."""
    exact = [name for name, tolerance in tolerances.items() if tolerance and not tolerance.amount]
    cure = "so a rounded answer will be marked wrong. Unless the answer is a whole number, allow at least 0.5%."
    return [f"The tolerance of {problem.id} is zero for {', '.join(exact)}, {cure}"] if exact else []


def _needed(problem: Problem) -> set[str]:
    needed = set(problem.parts)
    for group in reversed(problem.graph.groups):
        if needed.intersection(group):
            needed.update(used for name in group for used in names(problem.graph.rules[name]))
    return needed


def _unused_givens(problem: Problem) -> list[str]:
    used = {name for step in problem.steps.values() for name in names(step.rule)}
    return [
        f"{problem.document.place('givens', name)}: given {name} is not used by any step. Use it or remove it."
        for name in problem.givens
        if name not in used
    ]


def _recorded_answers(problem: Problem) -> list[str]:
    textbook = problem.textbook()
    findings = []
    for name, part in problem.parts.items():
        if (recorded := problem.spec.parts[name].textbook) is None:
            continue
        place = problem.document.place("parts", name, "textbook")
        try:
            value = part.measure.to_si(float(number_in(recorded, part.measure)))
        except UnreadableError as error:
            findings.append(f"{place}: the textbook answer of part {name} cannot be read. {error}")
            continue
        if not textbook.tolerance(part).accepts(value, textbook.values[part.at]):
            findings.append(
                f"{place}: part {name} comes out as {part.measure.write(textbook.values[part.at])}, "
                f"but its textbook answer is {recorded}. Correct the steps or that answer."
            )
    return findings
