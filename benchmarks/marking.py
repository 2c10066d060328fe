"""Seeded simulations of random and lazy answers, follow-through and copy detection: python benchmarks/marking.py

Every answer is typed as text, rounded as a student would, and marked by the real marker.
"""

import json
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
from grader.marking.working import working
from grader.reports.views import unassigned

SEEDS = 30
rng = random.Random(4)


def typed(part, value):
    number = part.measure.from_si(value)
    text = f"{number:.1f}" if part.measure.is_temperature else f"{number:.{rng.choice([3, 4])}g}"
    return f"{text} {part.measure.name}"


def marked(variant, values):
    assigned = unassigned(variant)
    parts = variant.problem.parts
    answers = {name: typed(part, values[part.at]) for name, part in parts.items()}
    return mark_problem(variant, answers, assigned.labels, assigned.terms, Rules())


def mistaken(variant):
    """The values that one of the commoner slips leads to."""
    slip = rng.choice(slips(variant.problem)[:25])
    values = list(variant.values)
    for name, part in variant.problem.parts.items():
        way = working(variant.problem, name, slip.changes, ())
        values[part.at] = way.values(variant.values)[part.at] if way else values[part.at]
    return values


def false_diagnosis(variants):
    for spread, factor in (("uniform", lambda: rng.uniform(0.2, 5)), ("log-uniform", lambda: 5 ** rng.uniform(-1, 1))):
        marks = []
        for variant in variants * 2:
            values = list(variant.values)
            for part in variant.problem.parts.values():
                values[part.at] = part.measure.to_si(part.measure.from_si(values[part.at]) * factor())
            marks += marked(variant, values)
        causes = [mark.diagnosis for mark in marks if mark.verdict == "incorrect"]
        sure, named = sum(bool(each and each.is_sure) for each in causes), sum(map(bool, causes))
        carried = sum(mark.verdict == "carried_forward" for mark in marks)
        print(
            f"{len(causes)} random wrong answers, {spread}: {sure / len(causes):.1%} get a sure cause (target 3%), "
            f"{named / len(causes):.1%} any; {carried / len(marks):.1%} of all are carried"
        )


def lazy_sheets(variant):
    """Zeros, ones, and for each part a given of its sort, or else any given: as printed, and nudged."""
    problem = variant.problem
    for number in (0, 1):
        yield f"{number}s", {name: f"{number} {part.measure.name}" for name, part in problem.parts.items()}
    for kind, nudge in (
        ("copied givens", lambda: 0),
        ("nudged givens", lambda: rng.choice([-1, 1]) * rng.uniform(0.3, 1)),
    ):
        answers = {}
        for name, part in problem.parts.items():
            alike = [each for each, given in problem.givens.items() if given.measure.unit.measures(part.measure.unit)]
            chosen = rng.choice(alike or list(problem.givens))
            number, unit = float(variant.numbers[chosen]), (problem.measures[chosen] if alike else part.measure).name
            number += nudge() * (1 if part.measure.is_temperature else 0.05 * number)
            answers[name] = f"{number:.4g} {unit}"
        yield kind, answers


def lazy_and_honest(variants):
    earned, possible = Counter(), Counter()
    for variant in variants:
        assigned = unassigned(variant)
        sheets = {
            kind: mark_problem(variant, answers, assigned.labels, assigned.terms, Rules())
            for kind, answers in lazy_sheets(variant)
        }
        for kind, marks in (*sheets.items(), ("honest work", marked(variant, variant.values))):
            earned[kind] += sum(mark.score for mark in marks)
            possible[kind] += sum(mark.max_score for mark in marks)
    print("share of the points: " + ", ".join(f"{kind} {earned[kind] / possible[kind]:.2%}" for kind in possible))


def slipped(variant, name, factor):
    """The values of a student who gets one part wrong, and works on from it."""
    problem, values = variant.problem, list(variant.values)
    part, order = problem.parts[name], list(problem.parts)
    low, high = variant.temperature_span()
    values[part.at] += (factor - 1) * ((high - low) / 5 if part.measure.is_temperature else values[part.at])
    return problem.graph.altered({}, order[: order.index(name) + 1])(values)


def follow_through(variants):
    costs, building, impossible = Counter(), set(), 0
    for variant in variants:
        problem = variant.problem
        for at, name in enumerate(problem.parts):
            values = slipped(variant, name, rng.choice([0.7, 0.85, 1.15, 1.3]))
            marks = marked(variant, values)
            if marks[at].verdict != "correct" and any(mark.verdict != "correct" for mark in marks[at + 1 :]):
                building.add(problem.id)
                is_impossible = any("impossible" in mark.remark for mark in marks[at + 1 :])
                impossible += is_impossible
                costs[sum(mark.score < mark.max_score for mark in marks)] += not is_impossible
    print(f"one slip costs exactly one part: {costs[1]} of {costs.total()} sheets, on {len(building)} problems")
    print(f"  apart from {impossible} on which it leads to an impossible value")


def honest_values(variant):
    chance = rng.random()
    if chance < 0.6:
        return variant.values
    if chance < 0.8:
        return mistaken(variant)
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
    false_diagnosis(bank)
    lazy_and_honest(bank)
    follow_through(bank)
    copying()
