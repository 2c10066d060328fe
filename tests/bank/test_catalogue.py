"""The built-in bank, against the catalogue and against formulas written independently here."""

import math

import ht
import pint
import pytest

import grader
from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.marking.verdict import inspect, judge

EXPLAINED = {
    ("insulated-steam-pipe", "dT_pipe"),
    ("insulation-order", "reduction"),
    ("furnace-contact-resistance", "dT_contact"),
}


def test_the_bank_is_the_catalogue(catalogue):
    assert sorted(Bank().paths) == sorted(catalogue)
    assert sum(len(problem.parts) for problem in Bank().all()) == 84


def test_textbook_givens_and_answers_match(problem_id, catalogue):
    entry, solution = catalogue[problem_id], grader.solve(problem_id)
    assert list(solution.answers) == list(entry["parts"])
    assert set(solution.givens) == set(entry["givens"])
    for name, text in entry["givens"].items():
        number, _, unit = text.partition(" ")
        assert solution.givens[name].to(unit).magnitude == pytest.approx(float(number))
    for name, part in entry["parts"].items():
        assert solution.answers[name].to(part["unit"]).magnitude == pytest.approx(part["exact"], rel=2e-4)


def test_printed_answers_earn_full_marks_but_for_the_three_explained(problem_id, catalogue):
    variant = Bank().load(problem_id).textbook()
    for name, entry in catalogue[problem_id]["parts"].items():
        part = variant.problem.parts[name]
        form = inspect(f"{entry.get('printed', entry['exact'])} {entry['unit']}", part.measure, part.demand_unit)
        verdict = judge(form, part.measure, variant.values[part.at], variant.tolerance(part)).verdict
        assert (verdict == "correct") == ((problem_id, name) not in EXPLAINED)


def test_writing_down_a_given_or_zero_earns_nothing(problem_id):
    for seed in range(15):
        variant = seeded(Bank().load(problem_id), seed)
        texts = ["0", *variant.numbers.values()]
        texts += [f"{variant.numbers[name]} {given.measure.symbol}" for name, given in variant.problem.givens.items()]
        for part in variant.problem.parts.values():
            for text in texts:
                form = inspect(text, part.measure, part.demand_unit)
                judgement = judge(form, part.measure, variant.values[part.at], variant.tolerance(part))
                assert judgement.verdict != "correct" and not judgement.number_matches, (seed, part.name, text)


def si(solution):
    return [
        {name: each.to_base_units().magnitude for name, each in side.items()}
        for side in (solution.givens, solution.answers)
    ]


@pytest.mark.parametrize("seed", range(20))
def test_drawn_variants_agree_with_ht(seed):
    g, a = si(grader.solve("insulated-steam-pipe", seed))
    thicknesses = [(g["D_o"] - g["D_i"]) / 2, g["t_ins"]]
    oracle = ht.cylindrical_heat_transfer(
        g["T_steam"], g["T_air"], g["h_i"], g["h_o"], g["D_i"], thicknesses, [g["k_pipe"], g["k_ins"]]
    )
    assert a["q_L"] == pytest.approx(oracle["Q"])
    g, a = si(grader.solve("roof-at-night", seed))
    flux = a["Q"] / (g["width"] * g["length"])
    assert flux == pytest.approx(g["k"] * (a["T_i"] - a["T_o"]) / g["L"])
    inside = g["h_i"] * (g["T_room"] - a["T_i"]) + ht.q_rad(g["emissivity"], g["T_room"], a["T_i"])
    outside = g["h_o"] * (a["T_o"] - g["T_air"]) + ht.q_rad(g["emissivity"], a["T_o"], g["T_sky"])
    assert [inside, outside] == pytest.approx([flux, flux], rel=2e-4)


@pytest.mark.parametrize("seed", range(100))
def test_one_pass_from_a_guess_of_five_degrees_passes_the_iced_tank(seed):
    g, a = si(grader.solve("iced-water-tank", seed))
    r_i, r_o = g["D_i"] / 2, g["D_i"] / 2 + g["t"]
    h_rad = g["emissivity"] * 5.67e-8 * (g["T_room"] ** 2 + 278**2) * (g["T_room"] + 278)
    inner = 1 / (g["h_i"] * 4 * math.pi * r_i**2) + g["t"] / (4 * math.pi * g["k"] * r_i * r_o)
    Q = (g["T_room"] - g["T_in"]) / (inner + 1 / ((g["h_o"] + h_rad) * 4 * math.pi * r_o**2))
    assert float(f"{Q:.3g}") == pytest.approx(a["Q"], rel=0.01)
    assert g["T_in"] + Q * inner == pytest.approx(a["T_o"], abs=0.25)


def test_quantities_mix_with_the_callers_pint():
    total = grader.solve("furnace-wall").answers["Q"] + pint.Quantity(200, "W")
    assert total.to("kW").magnitude == pytest.approx(5)
