"""Slips along a problem's network of resistances: the temperature of another place, or a wrong path to it."""

import math
from collections.abc import Iterator

from grader.bank.expression import Name, Node, Number, apply
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.formulas import Member, times, total
from grader.marking.slips.slip import Kind, Slip
from grader.marking.working import written_out
from grader.units.unit import ZERO_CELSIUS


def another_place(anatomy: Anatomy) -> Iterator[Slip]:
    for say, weight, temperature in _temperatures(anatomy):
        for name, part in anatomy.problem.parts.items():
            if part.measure.is_temperature:
                yield Slip(Kind.ANOTHER_RESULT, f"This is {say}.", weight, {name: temperature})
            elif part.measure.difference:
                celsius = apply("-", temperature, Number(ZERO_CELSIUS))
                yield Slip(Kind.ANOTHER_RESULT, f"This is {say}, not a difference.", weight / 2, {name: celsius})


def _temperatures(anatomy: Anatomy) -> Iterator[tuple[str, float, Node]]:
    """Each with its words and its weight. They are reached from either end, by the student's own heat flow."""
    network = anatomy.problem.spec.network
    if not network or not (flow := _flow(anatomy)):
        return
    stages = [list(map(Name, stage)) for stage in network.through]
    values = anatomy.problem.textbook()
    falls = values.value(network.start) > values.value(network.end)
    for end, ordered, op in ((network.start, stages, "+-"[falls]), (network.end, stages[::-1], "-+"[falls])):
        for count in range(1, len(stages) + 1):
            *passed, last = ordered[:count]
            words = " and ".join(dict.fromkeys(map(anatomy.called, last)))
            ways = [(f"the temperature just past {words}, coming from {anatomy.symbol(end)}", 0.008, last)]
            for branch in dict.fromkeys(last) if len(last) > 1 else ():
                ways.append(
                    (
                        f"the temperature if {anatomy.called(branch)} carried all the heat, which it shares",
                        0.006,
                        [branch],
                    )
                )
            for say, weight, stage in ways:
                drop = times(flow, total([Member(1, _resistance(each)) for each in (*passed, stage)]))
                yield say, weight if count < len(stages) or stage is not last else 0.001, apply(op, Name(end), drop)
            backwards = times(flow, total([Member(1, _resistance(each)) for each in ordered[::-1][:count]]))
            say = f"the temperature if the layers came in the opposite order from {anatomy.symbol(end)}"
            yield from [(say, 0.003, apply(op, Name(end), backwards))] if count < len(stages) else []


def _resistance(stage: list[Name]) -> Node:
    return stage[0] if len(stage) == 1 else written_out(apply("parallel", *stage))


def _flow(anatomy: Anatomy) -> Node | None:
    """The step that is the heat flow through the whole network."""
    problem, network = anatomy.problem, anatomy.problem.spec.network
    assert network
    textbook = problem.textbook()
    whole = total([Member(1, _resistance(list(map(Name, stage)))) for stage in network.through])
    resistance = problem.graph.function(whole)(textbook.values)
    flow = abs(textbook.value(network.start) - textbook.value(network.end)) / (resistance or math.inf)
    return next((Name(name) for name in problem.steps if math.isclose(textbook.value(name), flow, rel_tol=1e-6)), None)
