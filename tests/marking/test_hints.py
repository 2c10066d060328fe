import pytest

from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.marking.marks import mark_problem
from grader.marking.rules import Rules
from grader.marking.sealing import sealed_part
from grader.reports.views import unassigned


def hint_and_feedback(variant, name, text):
    assigned, part = unassigned(variant), variant.problem.parts[name]
    hint = sealed_part(variant, part, assigned.labels, variant.tolerance(part), "salt").check(text, Rules()).hint
    marks = mark_problem(variant, {name: text}, assigned.labels, assigned.terms, Rules())
    diagnosis = next(mark.diagnosis for mark in marks if mark.part is part)
    return hint, diagnosis and diagnosis.say


@pytest.mark.parametrize("seed", range(5))
def test_a_check_says_what_the_feedback_would(seed):
    variant = seeded(Bank().load("furnace-wall"), seed)
    k, w, H, L, T1, T2 = (float(variant.numbers[name]) for name in ("k", "width", "height", "L", "T1", "T2"))
    for slipped, words in ((k * w / 100 * H * (T1 - T2) / L, "L left in cm"), (k * w * H * (T1 - T2 + 273) / L, "273")):
        hint, feedback = hint_and_feedback(variant, "Q", f"{slipped:.4g} W")
        assert words in hint and hint == feedback


def test_a_slip_in_an_earlier_part_points_there():
    variant = seeded(Bank().load("house-wall"), 1)
    k, w, H, L, T_in, T_out = (float(variant.numbers[name]) for name in ("k", "width", "height", "L", "T_in", "T_out"))
    without_films = k * (T_in - T_out) / L
    assert "air films" in hint_and_feedback(variant, "q", f"{without_films:.4g} W/m2")[0]
    hint, _ = hint_and_feedback(variant, "Q", f"{without_films * w * H:.4g} W")
    assert hint == "This may follow from a slip in 1a. Check that first."


def test_no_hint_prints_the_right_formula(problem_id):
    variant = seeded(Bank().load(problem_id), 0)
    for part in variant.problem.parts.values():
        check = sealed_part(variant, part, unassigned(variant).labels, variant.tolerance(part), "")
        hints = [*check.multiples, *check.hints]
        assert hints and not any(
            "should be " in say and "That is" in say.partition("should be ")[0] for say, _ in hints
        )
