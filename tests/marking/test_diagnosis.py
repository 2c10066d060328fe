"""Slips of each kind, worked by hand from the textbook givens."""

import math
import random

import pytest

from grader.bank.draw import seeded
from grader.bank.library import Bank
from tests.marking.test_marks import mark, pipe, verdicts

RAMP = """\
id: ramp
title: A crate on a ramp
statement: A crate of {m} slides {s} down a ramp at {theta}, with {mu} and {g}, from {v0}, onto a spring of {k}.
givens:
  m: {textbook: 24 kg, from: 10, to: 40, step: 1}
  s: {textbook: 4.5 m, from: 3, to: 6, step: 0.1}
  theta: {textbook: 31 degree, from: 25, to: 40, step: 1}
  mu: {textbook: 0.24, from: 0.1, to: 0.3, step: 0.01}
  g: 9.81 m/s^2
  v0: {textbook: 1.5 m/s, from: 1, to: 3, step: 0.1}
  k: {textbook: 18 kN/m, from: 10, to: 30, step: 1}
steps:
  a: {is: g * (sin(theta) - mu * cos(theta)), unit: m/s^2}
  v: {is: sqrt(v0^2 + 2 * a * s), unit: m/s}
  x: {is: v * sqrt(m / k), unit: cm}
parts: {v: The speed, x: The spring's compression}
"""
SINE, COSINE = math.sin(math.radians(31)), math.cos(math.radians(31))
A = 9.81 * (SINE - 0.24 * COSINE)


def speed(a=A, v0=1.5):
    return math.sqrt(v0**2 + 9 * a)


@pytest.mark.parametrize(
    ("v", "says"),
    [
        (speed() ** 2, "square root"),
        (1.5 + math.sqrt(9 * A), "term by term"),
        (speed(9.81 * (COSINE - 0.24 * SINE)), "sine and cosine"),
        (speed(9.81 * (SINE + 0.24 * COSINE)), "added, not subtracted"),
        (speed(9.81 * SINE - 0.24 * COSINE), "no brackets"),
        (speed(9.81 * (SINE - 0.24)), "cos(θ) left out"),
        (speed(A / 2), "2 left out"),
        (speed(v0=0), "v_0² left out"),
    ],
)
def test_a_slip_at_one_place_is_named_in_any_field_and_charged_once(tmp_path, v, says):
    (path := tmp_path / "ramp.yaml").write_text(RAMP, "utf-8")
    marks = mark(path, v=f"{v:.4g} m/s", x=f"{v * math.sqrt(24 / 18000):.4g} m")
    assert verdicts(marks) == ["incorrect", "carried_forward"]
    assert says in marks["v"].diagnosis.say


def wall(h_i=10, L=0.3, k=0.9, h_o=30, dT=30):
    return dT / (1 / h_i + L / k + 1 / h_o)


FIN_M = math.sqrt(25 * 0.204 / (237 * 0.0002))


@pytest.mark.parametrize(
    ("problem", "part", "text", "says"),
    [
        ("house-wall", "q", f"{wall(L=0.9, k=0.3):.4g} W/m2", "upside down"),
        ("house-wall", "q", f"{wall(dT=10):.4g} W/m2", "minus sign of T_out"),
        ("house-wall", "q", f"{wall(h_i=100):.4g} W/m2", "ten times"),
        ("house-wall", "T_i", "-7.857 C", "T_o"),
        ("insulated-steam-pipe", "q_L", f"{315 / (315 / pipe() - 0.1061 - 0.15377):.4g} W/m", "film and the air film"),
        ("rectangular-fin", "efficiency", f"{math.tan(FIN_M * 0.05) / (FIN_M * 0.05):.4g}", "tan in place of tanh"),
        ("six-section-wall", "dT_F", "277.95 K", "not a difference"),
        ("concrete-wall-english", "q", f"{50 / (0.5 + 12 + 0.1):.4g} Btu/h.ft2", "feet and inches"),
        ("four-layer-wall", "U", f"{1 / (0.2 + 0.4 + 0 + 0.2 + 0 + 0.1):.5g} W/m2K", "rounded"),
    ],
)
def test_a_slip_in_the_bank_is_named(problem, part, text, says):
    assert says in mark(problem, **{part: text})[part].diagnosis.say


def test_two_slips_are_named_only_with_enough_digits():
    both = 315 / (1 / (18 * 2 * math.pi * 0.0575) + math.log10(1.1) / 502.65 + math.log10(0.0575 / 0.0275) / 0.31416)
    say = mark("insulated-steam-pipe", q_L=f"{both:.7g} W/m")["q_L"].diagnosis.say
    assert all(words in say for words in ("two slips", "log₁₀", "steam film left out"))
    rough = mark("insulated-steam-pipe", q_L=f"{both:.3g} W/m")["q_L"].diagnosis
    assert not (rough and "two slips" in rough.say)


def test_a_rare_cause_is_offered_and_two_that_fit_are_both_given():
    say = mark("hot-plate-cooling", Q=f"{25 * 50 * 0.75 * 238:.4g} W")["Q"].diagnosis.say
    assert all(words in say for words in ("w left in cm", "Another explanation", "ℓ left in cm"))
    assert "may be" in mark("thermal-diffusivity", rho_c=f"{9833 * 385:.3g} J/m3K")["rho_c"].diagnosis.say


def test_an_unknown_slip_in_a_step_that_no_part_asks_for_is_charged_once():
    films = 0.1 + 0.02 + 0.0533  # the outside film is wrong by no rule
    typed = [60 / (films + glass) for glass in (0.41282, 0.00641, 0.01282)]
    marks = mark(
        "thermopane-window",
        **dict(zip(("q_double", "q_single", "q_no_gap"), (f"{q:.4g} W/m2" for q in typed), strict=True)),
    )
    assert verdicts(marks) == ["incorrect", "carried_forward", "carried_forward"]
    assert marks["q_double"].diagnosis is None and "would fit" in marks["q_double"].message


def test_with_no_cause_the_first_wrong_part_and_an_impossible_value_are_pointed_out():
    marks = mark("house-wall", q="64.3 W/m2", Q="1777.7 W", T_i="43.3 C")
    assert marks["Q"].message.endswith("Your work is right up to 1a, and first goes wrong here.")
    assert "first goes wrong in 1b" in marks["T_i"].message and "cannot be above 20 °C" in marks["T_i"].message


def test_a_carried_value_earns_nothing_if_it_is_impossible_or_a_given_nudged():
    impossible = mark("house-wall", q="400 W/m2", T_i="-20 C")["T_i"]
    assert (impossible.score, "cannot be below −10 °C" in impossible.message) == (0, True)
    marks = mark("house-wall", q="3.1 W/m2", Q="62 W", T_i="19.69 C", T_o="-9.69 C")
    assert [each.score for each in marks.values()] == [0, 1, 0, 0]


def test_a_heated_surface_may_be_hotter_than_every_given():
    # 100 kW/m² at 30 mm is 18,850 W/m, which drops 102.2 K across the wall.
    assert mark("heated-cylinder-in-fluid", T_o="400 C", T_i="502.2 C")["T_i"].verdict == "carried_forward"


def test_a_number_in_the_wording_earns_no_part():
    problem = Bank().load("iced-water-tank")
    assert all(abs(seeded(problem, seed).value("T_o") - 278.15) > 0.3 for seed in range(100))


def test_random_answers_are_seldom_given_a_sure_cause():
    rng, sure, count = random.Random(12), 0, 0
    for name in ("house-wall", "insulated-steam-pipe", "furnace-wall", "rectangular-fin"):
        problem = Bank().load(name)
        part = next(iter(problem.parts.values()))
        for seed in range(75):
            typed = f"{seeded(problem, seed).answer(part) * 5 ** rng.uniform(-1, 1):.3g} {part.measure.name}"
            diagnosis = mark(name, seed=seed, **{part.name: typed})[part.name].diagnosis
            sure, count = sure + bool(diagnosis and diagnosis.is_sure), count + 1
    assert sure <= 0.03 * count
