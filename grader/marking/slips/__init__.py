"""The slips that are tried on every problem, each as a change to its solution graph."""

from dataclasses import replace
from functools import lru_cache
from itertools import islice

from grader.bank.problem import Problem
from grader.marking.slips import algebra, answers, conversions, copying, geometry, look_alikes, network, temperatures
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.slip import Kind, Slip

_DECLARED_WEIGHT = 0.07
_MOST_OF_ONE_SOURCE = 4000
_SOURCES = (
    conversions.of_givens,
    conversions.of_steps,
    conversions.in_kilojoules,
    conversions.gravity_in_metres,
    conversions.weight_as_mass,
    conversions.of_frequencies,
    conversions.spread_as_total,
    conversions.of_pressures,
    conversions.of_alternating_values,
    temperatures.left_in_celsius,
    temperatures.of_differences,
    temperatures.without_their_zero,
    geometry.diameter_for_radius,
    geometry.inner_for_outer,
    geometry.another_round_measure,
    look_alikes.of_each_field,
    look_alikes.of_networks,
    algebra.in_formulas,
    algebra.exchanged,
    algebra.at_every_use,
    algebra.for_one_use,
    algebra.sine_for_cosine,
    algebra.doubled_or_halved,
    copying.of_givens,
    copying.of_constants,
    copying.of_results,
    answers.without_the_last_root,
)
_OF_AN_ANSWER = (
    conversions.of_customary_answers,
    geometry.per_area,
    answers.another_quantity,
    answers.once_too_often,
    answers.of_the_pen,
    network.another_place,
)


@lru_cache(maxsize=256)
def slips(problem: Problem) -> list[Slip]:
    """The declared mistakes and the automatic ones, the commonest first."""
    found = [
        Slip(Kind.DECLARED, mistake.say, _DECLARED_WEIGHT, mistake.changes, habit=mistake.say, credit=mistake.credit)
        for mistake in problem.mistakes
    ]
    anatomy = Anatomy(problem)
    found += [slip for source in _SOURCES for slip in islice(source(anatomy), _MOST_OF_ONE_SOURCE)]
    found += [replace(slip, is_of_an_answer=True) for source in _OF_AN_ANSWER for slip in source(anatomy)]
    return sorted(found, key=lambda slip: -slip.weight)


@lru_cache(maxsize=4096)
def in_other_steps(problem: Problem, slip: Slip) -> list[Slip]:
    """One who takes a quantity for another in one formula does so in the next."""
    if slip.kind is not Kind.ANOTHER_QUANTITY:
        return []
    return [each for each in slips(problem) if each.say == slip.say and slip.changes.keys().isdisjoint(each.changes)]
