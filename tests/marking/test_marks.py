"""Expected values are worked by hand from each problem's textbook givens."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.marking.marks import mark_problem
from grader.marking.rules import Figures, Rules
from grader.marking.seal import seal
from grader.reports.views import unassigned
from grader.units.tolerance import Tolerance


def mark(problem, rules=None, seed=None, **answers):
    assigned = unassigned(seeded(Bank().load(str(problem)), seed))
    marks = mark_problem(assigned.variant, answers, assigned.labels, assigned.terms, rules or Rules())
    return {each.part.name: each for each in marks}


def verdicts(marks):
    return [each.verdict for each in marks.values()]


@pytest.mark.parametrize(
    ("problem", "part", "text", "verdict", "score"),
    [
        ("furnace-wall", "Q", "4800", "no_unit", 0.5),
        ("furnace-wall", "Q", "4.8", "no_unit", 0),
        ("furnace-wall", "Q", "4800 J", "wrong_unit", 0.5),
        ("critical-radius", "r_c", "0.0567", "no_unit", 0.5),
        ("house-wall", "T_i", "286.7", "no_unit", 0.5),
        ("cold-store-wall", "share_2", "84.1", "no_unit", 0.5),
        ("roof-at-night", "cost", "26.8 $", "correct", 1),
        ("roof-at-night", "cost", "26.8 EUR", "wrong_unit", 0.5),
        ("steel-tank", "T_o", "95 °C", "incorrect", 0),
        ("english-to-si", "k_si", "26 Btu/h.ft.F", "wrong_unit", 0),
        ("english-to-si", "k_si", "45 W/m°C", "correct", 1),
        ("english-to-si", "T_si", "449.8 K", "wrong_unit", 0.5),
        ("english-to-si", "dT_si", "50 K", "correct", 1),
        # The spread is 250 K, so the tolerance is 1.25 K round 277.95 °C.
        ("six-section-wall", "T_BDE", "279.1 C", "correct", 1),
        ("six-section-wall", "T_BDE", "279.3 C", "incorrect", 0),
    ],
)
def test_verdict_and_credit(problem, part, text, verdict, score):
    found = mark(problem, **{part: text})[part]
    assert (found.verdict, found.score) == (verdict, score)


@pytest.mark.parametrize("T_o", ["-8.17 C", "-3.83 C"], ids=["from outside", "from inside"])
def test_an_error_is_carried_along_a_chain_by_either_route(T_o):
    marks = mark("house-wall", q="55 W/m2", Q="1100 W", T_i="14.5 C", T_o=T_o)
    assert verdicts(marks) == ["incorrect", *["carried_forward"] * 3]
    assert [each.score for each in marks.values()] == [0, 1, 1, 1]
    assert "your answer to 1a" in marks["Q"].message


def test_a_second_slip_is_not_carried_and_a_missing_unit_still_costs():
    marks = mark("house-wall", q="80 W/m2", Q="1600", T_i="11 C")
    assert [(marks[name].verdict, marks[name].score) for name in ("Q", "T_i")] == [("no_unit", 0.5), ("incorrect", 0)]


@pytest.mark.parametrize(
    ("q", "Q", "T_i"),
    [("0", "0", "20"), ("1e-9", "2e-8", "20"), ("-64", "-1280", "26.4"), ("1e9", "2e10", "-1e8"), ("1", "99", "20")],
)
def test_zero_absurd_or_unphysical_answers_carry_nothing(q, Q, T_i):
    assert sum(each.score for each in mark("house-wall", q=f"{q} W/m2", Q=f"{Q} W", T_i=f"{T_i} C").values()) == 0


def test_an_error_is_carried_through_a_nonlinear_balance():
    # 30 kW through 0.00025 K/W is 7.5 K, and costs 30/37.5 of 26.87 dollars.
    marks = mark("roof-at-night", Q="30 kW", T_i="9.9 C", T_o="2.4 C", cost="$21.50")
    assert verdicts(marks) == ["incorrect", *["carried_forward"] * 3]


def test_a_sheet_of_zeros_scores_nothing(problem_id):
    zeros = {name: f"0 {part.measure.symbol}" for name, part in Bank().load(problem_id).parts.items()}
    assert not any(each.score for seed in range(20) for each in mark(problem_id, seed=seed, **zeros).values())


def pipe(r1=0.025, r2=0.0275, r3=0.0575, log=math.log):
    films = 1 / (60 * 2 * math.pi * r1) + 1 / (18 * 2 * math.pi * r3)
    return 315 / (films + log(r2 / r1) / (2 * math.pi * 80) + log(r3 / r2) / (2 * math.pi * 0.05))


@pytest.mark.parametrize(
    ("problem", "part", "text", "says"),
    [
        ("black-radiator", "q", "0.726 W/m2", "left in °C"),
        ("grey-surface", "h_rad", f"{0.9 * 5.67e-8 * (70**2 + 20**2) * 90:.3g} W/m2K", "left in °C"),
        ("furnace-wall", "Q", "48 W", "L left in cm"),
        ("insulated-steam-pipe", "q_L", f"{pipe(0.05, 0.055, 0.085):.4g} W/m", "used as a radius"),
        ("heated-cylinder", "T_i", "110.4 C", "taken for a diameter"),
        ("critical-radius", "r_c", "11.3 cm", "This is the diameter"),
        ("insulated-steam-pipe", "q_L", f"{pipe(log=math.log10):.3g} W/m", "natural logarithm"),
        ("house-wall", "q", f"{30 / (0.1 + 0.3 / 0.9):.3g} W/m2", "outside air film left out"),
        ("series-parallel-wall", "R", f"{0.02 + 0.8889 + 0.1758 + 0.1:.3g} K/W", "as if in series"),
        ("furnace-wall", "Q", "-4800 W", "sign is wrong"),
        ("house-wall", "T_i", "26.4 C", "wrong way round"),
        ("plate-in-hot-air", "Q", "15 W", "1000 times too small"),
        ("insulated-steam-pipe", "dT_ins", "556.7 K", "273 added"),
        ("plate-in-hot-air", "Q", f"{150 * 373} W", "273 added"),
        ("house-wall", "q", "1286 W", "This is the total"),
        ("house-wall", "Q", "64.3 W", "This is per unit area"),
        ("house-wall", "q", "90 W/m2", "air films on both sides"),
    ],
)
def test_a_mistake_is_named(problem, part, text, says):
    assert says in mark(problem, **{part: text})[part].diagnosis.say


def test_with_no_match_only_the_distance_is_given():
    found = mark("furnace-wall", Q="5900 W")["Q"]
    assert (found.diagnosis, found.message) == (None, "This is 22.9% too large.")


def test_one_slip_in_parallel_parts_is_named_and_charged_once():
    # With no films: 60 K over 0.4128, 0.00641 and 0.01282 m²·K/W.
    marks = mark("thermopane-window", q_double="145.3 W/m2", q_single="9360 W/m2", q_no_gap="4680 W/m2")
    assert "air films" in marks["q_double"].diagnosis.say
    assert verdicts(marks) == ["incorrect", "carried_forward", "carried_forward"]
    assert marks["q_no_gap"].message == "This follows correctly from the same slip as in 1a."


def test_a_declared_mistake_can_earn_credit(data):
    found = mark(data / "beam-deflection.yaml", I=f"{100 * 50**3 / 12} mm^4")["I"]
    assert (found.verdict, found.score, found.diagnosis.say) == ("incorrect", 0.25, "Cube the depth.")


def test_significant_figures_cost_marks_only_when_the_assignment_says_so():
    free = mark("furnace-wall", Q="4800.00001 W")["Q"]
    assert free.score == 1 and "significant figures" in free.message
    strict = Rules(figures=Figures(least=3, penalty=0.2))
    assert [mark("furnace-wall", strict, Q=text)["Q"].score for text in ("4.8 kW", "4.80 kW", "4800 W")] == [0.8, 1, 1]


@settings(max_examples=500)
@given(
    st.floats(1e-6, 1e9),
    st.sampled_from([1, -1]),
    st.booleans(),
    st.sampled_from([0, 0.5, 1, -1, 1.000001, -1.000001, 3, -200]),
)
def test_a_seal_opens_for_exactly_the_accepted_values(size, sign, relative, distance):
    expected = sign * size
    tolerance = Tolerance(0.01 if relative else 0.02 * size, relative)
    value = expected + distance * tolerance.amount * (size if relative else 1)
    assert seal(expected, tolerance, "salt").opens(value, "salt") == (abs(distance) <= 1)
