"""How wrong solutions are diagnosed and credited: python benchmarks/mistakes.py SET.jsonl [--list]

Each line has a problem, a seed, a student's answers, and the `mistake` behind them. Whether a diagnosis names it is a
matter of reading, so the line also has what was `said` on its first try, and how that was `judged`. --list prints
each case that was not judged right, or whose diagnosis has changed since.
"""

import json
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.marking.diagnosis import without_the_cure
from grader.marking.marks import mark_problem
from grader.marking.rules import Rules
from grader.marking.sealing import sealed_part
from grader.reports.views import unassigned


@cache
def problem(folder, name):
    return Bank([folder] if folder.exists() else []).load(name)


def marks_of(case, folder):
    assigned = unassigned(seeded(problem(folder, case["problem"]), case["seed"]))
    marks = mark_problem(assigned.variant, case["answers"], assigned.labels, assigned.terms, Rules())
    return {mark.part.name: mark for mark in marks}


def said(marks):
    """Each diagnosis, after its part's name."""
    return [f"{name}: {mark.diagnosis.say}" for name, mark in marks.items() if mark.diagnosis]


def hint_for(case, folder, marks):
    """How the self-check's hint for the first wrong part compares with its feedback."""
    assigned = unassigned(seeded(problem(folder, case["problem"]), case["seed"]))
    mark = next((each for each in marks.values() if each.verdict == "incorrect"), None)
    if not mark:
        return "none"
    check = sealed_part(assigned.variant, mark.part, assigned.labels, assigned.tolerance(mark.part), "")
    if not (hint := check.check(mark.given, Rules()).hint):
        return "none"
    feedback = without_the_cure(mark.diagnosis.cause).rstrip(".").removeprefix("This is ") if mark.diagnosis else None
    return "with the feedback's cause" if feedback and feedback.lower() in hint.lower() else "another"


def main(path, is_listing):
    judged, credited, hints, changed = Counter(), Counter(), Counter(), 0
    for case in map(json.loads, path.read_text("utf-8").splitlines()):
        marks = marks_of(case, path.parent / "bank")
        credited.update(marks[name].score == marks[name].max_score for name in case["reuses"])
        outcome, has_changed = case.get("judged", "not judged"), said(marks) != case.get("said")
        judged[outcome] += 1
        hints[hint_for(case, path.parent / "bank", marks)] += 1
        changed += has_changed
        if is_listing and (outcome != "right" or has_changed):
            print(f"{case['id']} {outcome}{', changed' * has_changed}: {case['mistake']}", *said(marks), sep="\n    ")
    for outcome, number in judged.most_common():
        print(f"{outcome:<12}{number:>4} of {judged.total()}  {number / judged.total():.1%}")
    print(f"diagnoses that have changed since they were judged: {changed}")
    print(f"parts that reuse one slip, credited: {credited[True]} of {credited.total()}")
    print(f"hints of the self-check: {dict(hints)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--list" in sys.argv)
