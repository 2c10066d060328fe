import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grader

DATA = Path(__file__).parents[1] / "data/written-answers.jsonl"
ROWS = [json.loads(line) for line in DATA.read_text("utf-8").splitlines()]


def cases(table):
    return [
        (text.strip(), expected)
        for expected, texts in table.items()
        for line in texts.strip().splitlines()
        for text in line.split(" | ")
    ]


RIGHT = {
    "768 W": r"""
        Q = (0.8 W/m·K)(12 m²)(20 K)/(0.25 m) = 768 W | Q = 64 W/m2 x 12 m2 = 768 W | R = 0.026 K/W, so Q = 768 W
        Q = \frac{20}{0.02604} = 768\,\mathrm{W} | 768 W or 0.768 kW | 768 W, i.e. 0.77 kW | Q = 768 = 0.768 kW
        768 W (2620 Btu/h) | Q = 768.2 W ≈ 770 W | Q [kW] = 0.768 | Heat loss in W: 768 | 768 W at the wall
        768 W in total | It loses 768 W as heat | Q = 768 W (from Eq. 3) | Q = 768 W to 3 sig figs, outwards
        For 1-D flow through layer 2 the loss is 768 W | Q = 20/0.026 => 768 W | A = 12 m2; Q = 64*12 = 768 W
        With ΔT = 20 K the wall loses 768 watts. | Q=0.8*12*20/0.25=768W | Bi = 0.04, so Q = 768 W | 768 joules a second
    """,
    "-7.9 degC": """
        T = -10 + 64.3/30 = -7.9 °C | T = 265.25 K = −7.9 °C | The outer face sits at -7.9 °C in winter
        -7.9 °C (265 K) | T(x = 0.3 m) = -7.9 C | it is at minus 7.9 degrees Celsius outside | T = 2.1 - 10 = - 7.9 C
        outer surface -7.9 °C | T=2.1-10=-7.9 C | 265.1 K = -7.9 °C | T = 24 − 31.9 = −7.9 °C ≈ −8 °C
    """,
    "121 W/m": "121 W per metre of pipe length | 121 W for each metre | q' = 315/2.6 = 121 W m-1 of pipe",
    "26.87": "cost = 22.39 × $1.20 = $26.87 | It costs $26.87 per night | 22.39 therms, which cost 26.87 dollars",
    "84.1 percent": "η = 0.841 = 84.1 % | The fin is 84.1% efficient | η (%) = 84.1",
}
NOT_PASSED = {
    "768 W": """
        768 W (or 850 W) | 770 W or 768 W | 768 W, 850 W | Q = 850 W = 768 W | Q = 768 W = 850 W
        from 768 W to 900 W | 700 - 768 W
        768 W if it is one wall, otherwise 1536 W | Q = 768 W, then Q = 1536 W | twice 768 W | 2 × 768 W | 768 W × 2
        768 W + 20 W | 768 W plus radiation | more than 768 W | up to 768 W | it is not 768 W | 768 W is wrong
        768 W or more | Q = 768 W ± 50 W | Q = 20/0.026 = 768 W? | 768 W per m | 768 W per unit area | Q = -768 W out
        Q = 768 W h lost | the loss is 768 kW in total | Q = 850 = 768 W | 768 W too low | Loss [kW] = 768
        I think it is 768 W in all | 768 W / 2 | 768 thousand W lost | 768 W, and times 4 = 3072 W | Q = 768 W - Q_rad
    """,
    "5 degC": "5 °C below zero | 5 °C above the room air | T = 5 K = 5 °C | T = 20 - 5 °C | T=2-7=-5 C",
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: ascii(row["given"]))
def test_each_labelled_sentence_gets_its_verdict(row):
    verdict = grader.mark(row["given"], row["expected"], row["tolerance"], row["difference"]).verdict
    assert verdict in ([row["verdict"]] if isinstance(row["verdict"], str) else row["verdict"])


@pytest.mark.parametrize(("text", "expected"), cases(RIGHT), ids=ascii)
def test_a_chain_or_a_sentence_is_read_for_its_result(text, expected):
    assert grader.mark(text, expected).verdict == "correct"


@pytest.mark.parametrize(("text", "expected"), cases(NOT_PASSED), ids=ascii)
def test_the_right_number_is_not_enough_if_the_sentence_says_something_else(text, expected):
    assert grader.mark(text, expected).verdict != "correct"


def test_values_that_disagree_are_named():
    assert "553 K and 310 °C, which disagree" in grader.mark("T = 553 K = 310 °C", "553 K").message


def test_a_difference_is_the_same_in_kelvin_and_celsius():
    assert grader.mark("ΔT = 44.8 K = 44.8 °C", "44.8 K", difference=True).verdict == "correct"
    assert grader.mark("ΔT = 44.8 °C = 317.95 K", "44.8 K", difference=True).verdict == "unreadable"


@given(
    st.integers(100, 9999),
    st.integers(100, 9999),
    st.sampled_from(["{} W or {} W", "{} W = {} W", "{} W ({} W)", "Q = {} W, Q = {} W", "{} to {} W", "{} W / {} W"]),
)
def test_two_values_that_differ_pass_for_neither(first, second, form):
    if abs(first - second) > 0.07 * max(first, second):
        assert all(grader.mark(form.format(first, second), f"{key} W").verdict != "correct" for key in (first, second))


@given(st.floats(1e-3, 1e7), st.sampled_from(cases(RIGHT)[:22]))
def test_the_expected_value_never_changes_how_a_sentence_is_read(key, case):
    assert grader.mark(case[0], f"{key:.6e} W").read_as == grader.mark(*case).read_as


@pytest.mark.parametrize("typed", ["0.915 K W^-1", "0.915 K W⁻¹", "0.915 K W-1"])
def test_kelvin_per_watt_is_no_kilowatt(typed):
    assert grader.mark(typed, "0.915 K/W").verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("α = 90.44 (×10⁻⁶ m²/s)", "9.044e-5 m^2/s"),
        ("T = (-)8.6 °C", "-8.6 degC"),
        ("8.6 °C (below zero)", "-8.6 degC"),
        ("8.6 °C below zero", "-8.6 degC"),
    ],
)
def test_a_sign_or_a_power_may_stand_in_brackets_or_words(typed, expected):
    assert grader.mark(typed, expected).verdict == "correct"


@pytest.mark.parametrize("typed", ["It boils off 12 litres a day.", "12 L a day", "So 0.5 L an hour goes"])
def test_a_rate_may_be_said_with_an_article(typed):
    assert grader.mark(typed, "12 L/day").verdict == "correct"
