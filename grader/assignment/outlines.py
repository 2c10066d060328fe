"""A problem as the finder of answers may know it."""

from collections.abc import Mapping

from grader.bank.problem import Problem
from grader.intake.finding.outline import Quantity, Wording


def wording_of(problem: Problem, number: int, labels: Mapping[str, str]) -> Wording:
    """`labels` is by part name."""

    def quantity(name: str, words: str) -> Quantity:
        spec, measure = problem.spec.givens.get(name) or problem.spec.steps[name], problem.measures[name]
        unit = problem.spec.steps[name].unit if name in problem.steps else measure.unit.name
        return Quantity(name, spec.symbol or name, words, unit, measure.difference)

    parts = tuple(
        quantity(name, problem.spec.parts[name].ask)._replace(label=labels[name], demand_unit=part.demand_unit)
        for name, part in problem.parts.items()
    )
    steps = tuple(quantity(name, step.name) for name, step in problem.spec.steps.items() if name not in problem.parts)
    givens = tuple(quantity(name, "") for name in problem.givens)
    return Wording(number, problem.id, problem.spec.title, problem.spec.statement, parts, steps, givens)
