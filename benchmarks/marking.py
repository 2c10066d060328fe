"""Seeded simulations of diagnosis, follow-through and copy detection: python benchmarks/marking.py

Every answer is typed as text, rounded as a student would, and marked by the real marker.
"""

import json
import math
import random
import tempfile
from collections import Counter
from pathlib import Path

from classroom import TEN_PROBLEMS, hand_in, start_class

import grader
from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.bank.draw import seeded
from grader.bank.graph import NO_SOLUTION
from grader.bank.library import Bank
from grader.marking.marks import mark_problem
from grader.marking.rules import Rules
from grader.marking.slips import slips
from grader.reports.views import unassigned

SEEDS = 30
rng = random.Random(4)


def typed(part, value):
    number = part.measure.from_si(value)
    text = f"{number:.1f}" if part.measure.is_temperature else f"{number:.{rng.choice([3, 4])}g}"
    return f"{text} {part.measure.name}"


def marked(variant, values, only=None):
    assigned = unassigned(variant)
    parts = variant.problem.parts
    answers = {name: typed(part, values[part.at]) for name, part in parts.items() if only in (None, name)}
    return mark_problem(variant, answers, assigned.labels, assigned.terms, Rules())


def planted_mistakes(variant):
    """Each declared and automatic slip, then a wrong sign and a power of ten on each part."""
    for slip in slips(variant.problem):
        try:
            yield slip.kind, slip.say, slip.program(variant.values)
        except NO_SOLUTION:
            continue
    for part in variant.problem.parts.values():
        for kind, factor in (("sign", -1), ("power of ten", 10.0 ** rng.choice([-3, -2, -1, 1, 2, 3]))):
            values = list(variant.values)
            values[part.at] = part.measure.to_si(part.measure.from_si(values[part.at]) * factor)
            yield kind, None, values


def diagnosis(variants):
    planted, named, first, twin = Counter(), Counter(), Counter(), Counter()
    for variant in variants:
        declared = [(say, values) for kind, say, values in planted_mistakes(variant) if kind == "declared"]
        for kind, say, values in planted_mistakes(variant):
            wrong = [mark for mark in marked(variant, values) if mark.verdict == "incorrect"]
            if not wrong:
                continue
            planted[kind] += 1
            if found := wrong[0].diagnosis:
                is_named = found.say.startswith(say) if kind == "declared" else kind in found.kinds
                # An author's own words for the very same slip, such as °C in a fourth power.
                parts = variant.problem.parts.values()
                is_twin = not is_named and any(
                    found.say.startswith(other) and all(math.isclose(values[p.at], own[p.at]) for p in parts)
                    for other, own in declared
                )
                named[kind] += is_named or is_twin
                twin[kind] += is_twin
                first[kind] += is_twin or (is_named and found.kinds[0] == kind)
    for kind, total in planted.items():
        print(f"  {kind:<14}{named[kind] / total:>7.1%} of {total}")
    total = planted.total()
    print(f"planted mistakes named rightly: {named.total() / total:.1%} of {total} (target 95%)")
    print(f"  named first: {first.total() / total:.1%}; in a declared mistake's words: {twin.total() / total:.1%}")


def false_diagnosis(variants):
    for spread, factor in (("uniform", lambda: rng.uniform(0.2, 5)), ("log-uniform", lambda: 5 ** rng.uniform(-1, 1))):
        outcomes = []
        for variant in variants * 5:
            values = list(variant.values)
            for part in variant.problem.parts.values():
                values[part.at] = part.measure.to_si(part.measure.from_si(values[part.at]) * factor())
            outcomes += [bool(mark.diagnosis) for mark in marked(variant, values) if mark.verdict == "incorrect"]
        print(
            f"random wrong answers given a name, {spread}: "
            f"{sum(outcomes) / len(outcomes):.1%} of {len(outcomes)} (target 5%)"
        )


def slipped(variant, name, factor):
    """The values of a student who gets one part wrong, and works on from it."""
    problem, values = variant.problem, list(variant.values)
    part, order = problem.parts[name], list(problem.parts)
    low, high = variant.temperature_span()
    values[part.at] += (factor - 1) * ((high - low) / 5 if part.measure.is_temperature else values[part.at])
    return problem.graph.altered({}, order[: order.index(name) + 1])(values)


def follow_through(variants):
    costs, building, zeros = Counter(), set(), 0
    for variant in variants:
        problem = variant.problem
        for at, name in enumerate(problem.parts):
            values = slipped(variant, name, rng.choice([0.7, 0.85, 1.15, 1.3]))
            marks = marked(variant, values)
            if marks[at].verdict != "correct" and any(mark.verdict != "correct" for mark in marks[at + 1 :]):
                building.add(problem.id)
                costs[sum(mark.score < mark.max_score for mark in marks)] += 1
        nothing = [measure.to_si(0) for measure in problem.measures.values()]
        zeros += sum(mark.score for mark in marked(variant, nothing))
    print(f"one slip costs exactly one part: {costs[1]} of {costs.total()} sheets, on {len(building)} problems")
    print(f"points earned by {len(variants)} sheets of zeros: {zeros:g}")


def honest_values(variant):
    chance = rng.random()
    if chance < 0.6:
        return variant.values
    if chance < 0.8:
        return rng.choice(list(planted_mistakes(variant)))[2]
    return slipped(variant, rng.choice(list(variant.problem.parts)), 2 ** rng.uniform(-1, 1))


def class_of_500(root, key, problems, copiers):
    grader.issue(start_class(root, 500, problems, key))
    assignment = open_assignment(Folder(root))
    sources = {f"s{n}": f"s{rng.randrange(copiers, 500)}" for n in range(copiers)}
    for student in assignment.record.students:
        copied = rng.sample(range(len(problems)), rng.choice([3, 3, 4, 5])) if student in sources else ()
        answers = {}
        for at, own in enumerate(assignment.sheet(student)):
            try:
                values = (
                    assignment.sheet(sources[student])[at].variant.values
                    if at in copied
                    else honest_values(own.variant)
                )
            except NO_SOLUTION:
                continue
            answers |= {
                own.labels[name]: typed(part, values[part.at]) for name, part in own.variant.problem.parts.items()
            }
        hand_in(root, student, answers)
    grader.grade(root)
    flags = json.loads((root / "results/results.json").read_text())["similar"]
    found = sum(sources.get(flag["student"]) == flag["matches"] for flag in flags)
    return found, len(flags) - found


def copying():
    everything = list(Bank().paths)
    single = [problem.id for problem in Bank().all() if len(problem.parts) == 1]
    for title, choose in (
        ("the ten problems", lambda: TEN_PROBLEMS),
        ("eight problems at random", lambda: rng.sample(everything, 8)),
        ("six one-part problems", lambda: rng.sample(single, 6)),
    ):
        found = false = 0
        for key in range(6):
            with tempfile.TemporaryDirectory() as folder:
                caught, wrongly = class_of_500(Path(folder), key, choose(), 40 * (key % 2))
            found, false = found + caught, false + wrongly
        print(f"6 classes of 500, {title}: {found} of 120 copiers flagged (target 95%), {false} others (target 0)")


if __name__ == "__main__":
    bank = [seeded(problem, seed) for problem in Bank().all() for seed in range(SEEDS)]
    diagnosis(bank)
    false_diagnosis(bank)
    follow_through(bank)
    copying()
