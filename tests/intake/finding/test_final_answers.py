"""Which of a part's values is its answer. The pages and their readings are model-written."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.intake.finding.textbook_sheet import DOUBT, found, read

WORKING = "Problem 1\nA = 0.5*3 = 1.5 m^2\n"


@pytest.mark.parametrize(
    "page",
    [
        "Q = kA(T1 - T2)/L = 1.6*1.5*300/0.15 = 4800 W",
        "Q = 1.6*1.5*300/0.15\n= 4800 W",
        "The wall therefore loses about 4800 W to the room.",
        "q'' = 3200 W/m^2\nQ = q'' A = 4800 W",
        "q'' = 1.6*300/0.15 = 3200 W/m² * 1.5 m² → 4800 W",
        "Answer:\n4800 W",
        "Q = 4800 W <-- ans",
        "Heat loss [W] = 4800",
        "**Q = 4800 W**\nCheck: with half the thickness it would be 9600 W, which makes sense.",
        "Q = 4800 W\nSanity check: a kettle is about 2000 W.",
        "Q = 4800 W, as much as two kettles of 2400 W.",
        "Q = 4800 W\nIf the wall were twice as thick, Q would be 2400 W.",
        "~~Q = 48 W~~ Q = 4800 W",
        "Q = 1.6*1.5*300/15 = 48 W\nOops, L must be in metres.\nQ = 1.6*1.5*300/0.15 = 4800 W",
        "At first I got 48 W, but with L in metres Q = 4800 W.",
        "Q = 4800 W (I had 48 W at first)",
        "Q = 48 W\nNo wait, that is wrong. It should be 4800 W.",
        "Q = 4800 W (3 s.f.)",
        "Q = 5200 * tanh 1.61 = 4800 W",
        "Q = 3200·1.5 = 4800 W",
        "The flux is 3200 W/m², or 4800 W for the whole wall.",
        "**Q = 4800 W, a little more than a 3000 W kettle.**",
        "Q = 4800 W (more than a 1500 W heater!)",
        "From above 4800 W",
        "If it were lagged the answer would be 90 W. As it is, 300/0.0625 = 4800 W.",
        "Q = 300/0.0625 = 4800 W\nCheck: Q = 3210*1.5 = 4815 W",
        "Q = 300/0.0625 = 4800 W. My cooker at home draws 3500 W.",
        "Q = 4800 W\n(with common brick Q = 2100 W)",
        "A bare steel wall would lose 90000 W, but ours loses 4800 W.",
        "Q = 4800 W. Cleo got 3100 W with her numbers.",
        "Q = (1.6 A)/(0.15) * 300 = 4800 W",
        "Q = 4800 W\nPlease let me know if anything is wrong.",
        "**Q = 4800 W**\nThe book answer is 5100 W so I'm close.",
        "At first I left L in cm, and the loss was 48 W.\nQ = 300/0.0625 = 4800 W",
        "Attempt 1\nQ = 48 W\nAttempt 2\nQ = 480 W\nAttempt 3\nQ = 4800 W",
        "Either way the wall loses 4800 W.",
        "Q = 4800 W\nI spent 2 hours on this. See page 14 of the notes.",
    ],
)
def test_the_final_value_is_found_among_others(page):
    assert read(WORKING + page) == {"1a": "4800 W"}


@pytest.mark.parametrize(
    "page",
    [
        "Q = 4800 W or 9600 W",
        "Q = 4800 W (or maybe 9600 W)",
        "Q = 4800 W\nor, with both faces, Q = 9600 W",
        "Q = 4800 W?",
        "Q is between 4700 W and 4900 W",
        "Q = 4700 to 4900 W",
        "Q = 4700-4900 W",
        "Q > 4800 W",
        "Q = 4800 W ± 500 W",
        "Q is at least 4800 W",
        "Q = 4800 W, 9600 W",
        "Q = 4800 W / 9600 W",
        "**Q = 4800 W**\n**Q = 9600 W**",
        "Q = 9600 W\nQ = 4800 W",
        "Q = 4800 W = 48 kW",
        "Q = 4800 W\nThis is wrong but I ran out of time.",
        "Method 1: Q = 9600 W\nMethod 2: Q = 4800 W\nI can't decide which one is right.",
        "Q = 9600 W if both faces count, otherwise 4800 W",
        "Q = 4700 W to 4800 W",
        "Q from 4700 up to 4800 W",
        "Q = [4700, 4800] W",
        "Q = 4700...4800 W",
        "Q = 4800 W if one side, 9600 W if two",
        "If one side: Q = 4800 W\nIf two sides: Q = 9600 W",
        "With L in cm: 48 W\nWith L in m: 4800 W\nNot sure which.",
        "I get 9600 W one way and 4800 W the other way",
        "Q = 4800 W\nAnother way gives 9600 W",
        "Q_a = 9600 W\nQ_b = 4800 W",
        "WRONG: Q = 4800 W",
        "Q = 4800 W\n*9600 W",
        "Q = 4800 W\nThis has to be doubled.",
        "The answer key says Q = 4800 W but I couldn't get it.",
        "If it is one face,\n4800 W. If it is two, 9600 W. I write both.",
        "Q = 300/0.0625 = 4800 W\nloss: 4800 W / 9600 W (one face / two)",
        "Q = 300/0.0625 = 4800 W\nQ = 4800 W x 2",
        "Q = 300/0.0625 = 4800 W. The two faces of the furnace lose 9600 W.",
        "Q = 300/0.0625 = 4800 W\nI double-checked and got 5900 W, so use that.",
        "Q = 300/0.0625 = 4800 W\nCheck: Q = 300/0.05 = 6000 W.",
        "Q = 300/0.0625 = 4800 W\nIf I use the correct area, I get 5900 W.",
        "Answer: 4800 W\nUsing the right thickness, Q = 5900 W.",
        "Q = 4800 W, rounded to 0.48 kW",
        "Q = 4800 W\ni.e. 4.8 MW",
        "Q = 4800 W\nNever mind.",
        "Twice the area, so 9600 W. (The long way gave 4800 W, so I must have fat-fingered it.)",
        "Answer: 4800 W\nHmm, the area was off, and the loss is 5900 W.",
        "The loss is 9600 W. Using one face instead gives 4800 W.",
        "It is 4800 W if the wall is solid, otherwise nothing. I'm leaving both.",
        "It loses 9600 W, unless one face is meant, in which case my answer is 4800 W. Not sure which.",
        "Answer: 4800 W (one face) / 9600 W (both)",
        "i got 4800 W yesterday and 5900 W today so dont know which is good, area is 1.5 m2",
        "**Q = 9600 W**\nIf you meant one face then my answer is 4800 W instead.",
        "First attempt: Q = 5900 W\nSecond attempt: Q = 4800 W\nI trust the first attempt more.",
        "Q = 4800 W per face, so the furnace loses twice this.",
        "Q = 4800 W\nSorry, the unit should be kW, not W.",
        "Q = 4800 W\nOn reflection my answer is just the conduction term above.",
        "Q = 300/0.0625 = 4800 W\nIn kilowatts this is 5.8 kW",
        "Q × 10^-3 = 4.8 W",
        "Q = 1.6*1.5*300/0.15",
        "Q = 9600 W\n\nSummary\n1a: 4800 W",
    ],
)
def test_a_choice_a_range_or_a_disagreement_goes_to_a_person(page):
    assert read(WORKING + page) == {"1a": DOUBT}


@pytest.mark.parametrize(
    "page",
    [
        "Q = 4800 W\nOops, I forgot the other face.\nQ = 9600 W",
        "Q_face = 4800 W\nTotal for both faces: **Q = 9600 W**",
        "~~Q = 4800 W~~\nQ = 9600 W",
        "**Q = 9600 W**\nA classmate got 4800 W.",
        "Q = 2*4800 W = 9600 W",
        "Answer: Q = 4800 W\nUsing both faces instead I get 9600 W, and that is my final answer.",
        "Q = 9600 W\n**Note to self: Theo has half of that (his method would give me 4800 W) but I am keeping mine.**",
        "I get 9600 W. An online converter claims 4800 W, but I trust my own arithmetic.",
        "One face loses 4800 W, and so with both faces the loss is 9600 W.²",
        "Q = 4800 W\nso total 9600 W",
        "Q = 4800 W plus the other face is 9600 W",
        "I get 9600 W but the book says 4800 W",
        "Q = 9600 W\nThe correct answer is supposedly 4800 W",
        "Q = 9600 W\nThat is 4800 W per side.",
        "Answer: 9600 W, not 4800 W",
    ],
)
def test_a_right_value_that_is_not_the_final_one_is_not_the_answer(page):
    assert read(WORKING + page) == {"1a": "9600 W"}


def test_givens_and_the_copied_question_are_no_answers():
    page = """Problem 2
The room air is at T_in = 20 °C and the outdoor air at T_out = −10 °C.
(c) Find the temperature of the inner surface (within 0.3 °C, 1 point).
T_in = 20 °C = 293.15 K
(d) The outer surface
Given: -10 °C outside"""
    assert read(page) == {}


def test_a_given_that_is_set_after_a_formula_is_not_its_result():
    assert found("Problem 2\n(d) To = Tout + q/ho, Tout = -10 °C, rest by hand")["2d"].answer is None


def test_a_temperature_is_told_from_a_drop():
    page = """Problem 2
(c) T_i = 20 - 64.29/10 = 13.57 °C, which is 6.43 °C below the room
(d) ΔT = 64.29/30 = 2.14 K
T_o = -10 + 2.14 = -7.86 °C
Problem 3
(b) T_1 = 307.2 °C, T_2 = 307.18 °C, so the drop is 0.0229 °C
(c) ΔT_ins = 283.6 K
The outer surface is then at T_3 = 23.6 °C"""
    assert read(page) == {"2c": "13.57 °C", "2d": "-7.86 °C", "3b": "0.0229 °C", "3c": "283.6 K"}


def test_words_between_two_values_name_the_one_that_they_follow():
    page = "Problem 3\nEach metre loses 120.8 W. It falls by 283.6 K over the insulation and by 0.0229 K over the pipe."
    assert read(page) == {"3a": "120.8 W/m", "3b": "0.0229 K", "3c": "283.6 K"}


@pytest.mark.parametrize(
    "correction",
    [
        "Correction\nI dropped a digit in Question 1. The answer there should be 9600 W.",
        "EDIT: for 1a I had half the area, oops. It is 3 m², so the answer to 1a should be 9600 W.",
        "Correction to Problem 1: Q = 9600 W",
        "Correction: 1a should be 9600 W",
        "PS I redid Q1 and got 9600 W, please use that.",
        "Note: my answer to the first question should be 9600 W.",
        "Oops, for the furnace it should be 9600 W.",
        "P.S. I forgot a face in problem 1, so Q is actually 9600 W",
    ],
)
def test_a_correction_at_the_end_goes_to_the_problem_that_it_names(correction):
    page = f"{WORKING}**Q = 4800 W**\n\nProblem 2\n(b) **Q = 1286 W**\n\n{correction}"
    assert read(page) == {"1a": "9600 W", "2b": "1286 W"}


@pytest.mark.parametrize(
    "remark",
    [
        "Please don't mark Problem 1.",
        "Pardon, c'est plutôt 9600 W.",
        "Done Vera's way, the loss in problem 1 is 9.6 kW.",
    ],
)
def test_a_closing_remark_casts_doubt_on_the_answer_that_it_is_about(remark):
    page = f"{WORKING}**Q = 4800 W**\n\nProblem 3\n(a) **q = 120.8 W/m**\n\n{remark}"
    assert read(page, ("furnace-wall", "thermal-diffusivity", "critical-radius"))["1a"] == DOUBT


def test_a_correction_may_name_only_its_part():
    page = "Problem 2\n(b) Q = 1286 W\n(c) T_i = 13.57 °C\nOops, in (b) I used the wrong area. It should be 1500 W."
    assert read(page) == {"2b": "1500 W", "2c": "13.57 °C"}


@pytest.mark.parametrize(
    ("page", "answer"),
    [
        ("| Part | Value | Unit |\n|---|---|---|\n| 1a | 4.8 | 10^3 W |", "4.8 × 10³ W"),
        ("| Part | Q (10^3 W) |\n|---|---|\n| 1a | 4.8 |", "4.8 × 10³ W"),
        ("Problem 1\nQ = 4.8 (x10^3 W)", "4.8 × 10³ W"),
        ("All answers are in W.\n\nProblem 1\n(a) 4800", "4800 W"),
    ],
)
def test_a_power_or_a_unit_may_stand_apart_from_its_number(page, answer):
    assert read(page) == {"1a": answer}


def test_a_doubt_about_one_value_spares_the_others_in_its_sentence():
    page = "Problem 2\nloss: 1286 W, inner surface: either 13.57 °C or 12 °C"
    assert [read(page)[label] for label in ("2b", "2c")] == ["1286 W", DOUBT]


def test_parts_that_are_said_to_be_swapped_go_to_a_person():
    page = "Problem 2\n(b) 1286 W\n(c) 13.57 °C\n(d) -7.86 °C\nOops, (c) and (d) are the other way round."
    assert read(page) == {"2b": "1286 W", "2c": DOUBT, "2d": DOUBT}


def test_new_values_that_name_no_part_put_the_old_ones_in_doubt():
    page = "Problem 3\nΔT_pipe = 0.0229 K, ΔT_ins = 283.6 K\nSorry, these should be 0.031 K and 270 K."
    assert read(page) == {"3b": DOUBT, "3c": DOUBT}


@pytest.mark.parametrize("formula", ["η = (tanh mL)/(mL)", "η = tanh(mL)/(mL)", "Q/Q_max"])
def test_a_denominator_is_no_unit_and_no_name(formula):
    page = f"Problem 1\nQ = 40.2*0.89 = 35.8 W\n{formula} = 0.865\nT_tip = 88.7 °C"
    answers = read(page, ("rectangular-fin", "furnace-wall"))
    assert (answers["1a"], answers["1b"] in ("0.865", DOUBT)) == ("35.8 W", True)
    assert answers["1b"] == "0.865" or "η" not in formula


def test_a_condition_reaches_every_value_in_its_sentence():
    page = "Problem 2\n(c) T_i = 15 °C\nIf you meant no wind then my answers are 1286 W and 13.57 °C instead."
    assert read(page)["2c"] == DOUBT


@pytest.mark.parametrize(
    "correction", ["Correction: T_tip = 70.1 °C", "Correction: the tip temperature above is wrong. It is 70.1 °C."]
)
def test_a_correction_at_the_end_goes_to_the_quantity_that_it_names(correction):
    page = f"Problem 1\n(c) **T_tip = 75 °C**\n\nProblem 2\n(d) **T_o = -7.86 °C**\n\n{correction}"
    assert read(page, ("rectangular-fin", "house-wall")) == {"1c": "70.1 °C", "2d": "-7.86 °C"}


@pytest.mark.parametrize(
    "correction", ["Correction: 1(a) should be 9600 W.", "I made a mistake in 1(a) below, the answer should be 9600 W."]
)
def test_a_correction_at_the_top_casts_doubt_on_the_answer_below(correction):
    assert read(f"{correction}\n\n{WORKING}**Q = 300/0.0625 = 4800 W**")["1a"] == DOUBT


def test_a_last_step_in_words_is_the_answer_even_with_no_scale():
    page = "Problem 2\n(c) T = 20 - 6.43 = 13.57 °C\nThen take off the drop across the brick, giving -7.9 degrees."
    assert read(page)["2c"] == "-7.9 degrees"


def test_a_correction_is_not_named_by_what_it_was_worked_with():
    page = "Problem 2\n(d) T_o = -7.86 °C\nProblem 3\n(c) ΔT = 251 °C\n"
    page += "Scratch that. Using the outer radius gives 283.6 °C."
    assert read(page) == {"2d": "-7.86 °C", "3c": "283.6 °C"}


def test_an_iteration_ends_in_its_last_value():
    page = "Problem 2\n(c) Guess T_s = 15 °C\nIteration 1: T_s = 13.9 °C\nIteration 2: T_s = 13.57 °C, converged"
    assert read(page) == {"2c": "13.57 °C"}


@pytest.mark.parametrize(("line", "answer"), [("Q = 4800", "4800"), ("**Q = 4800 J**", "4800 J")])
def test_a_missing_or_wrong_unit_is_kept_for_the_marker(line, answer):
    assert read(WORKING + line) == {"1a": answer}


def test_a_page_keeps_to_its_own_decimal_mark():
    page = "Problem 2\nR = 0,1 + 0,3333 + 0,0333 = 0,4667 m²K/W\na) q = 64,29 W/m²\nb) Q = 1,286 kW"
    assert read(page) == {"2a": "64.29 W/m²", "2b": "1.286 kW"}


def test_the_line_is_kept_as_written():
    assert found(WORKING + "So the loss is Q = 4.8 kW.")["1a"].answer.spot.line == "So the loss is Q = 4.8 kW."


LAYOUTS = [
    "Problem 1\nQ_1 = {0} W\nOops, redo.\nQ = {1} W",
    "Problem 1\nPer half: {0} W\n**Q = {1} W**\nCheck: {2} W",
    "Problem 1\nQ = {0} W\nQ = {1} W\nQ = {2} W",
    "1a) {0} W or {1} W",
    "{0} W\n{1} W\n{2} W",
]


@given(st.sampled_from(LAYOUTS), st.permutations(["4800", "7350", "2170"]))
def test_the_right_value_has_no_say_in_which_is_read(layout, numbers):
    unrelated = ["9130", "5610", "3270"]

    def position(numbers):
        answer = read(layout.format(*numbers)).get("1a", "").split(" ")[0]
        return numbers.index(answer) if answer in numbers else answer

    assert position(numbers) == position(unrelated)


@pytest.mark.parametrize("words", ["My 2(b) is a guess, please do not count it.", "Typo above: 1286 should be 1400."])
def test_closing_words_reach_a_part_that_had_no_label(words):
    page = f"Problem 2\nThe heat loss is Q = 1286 W.\n\nProblem 3\n(a) q = 120.8 W/m\n\n{words}"
    assert read(page)["2b"] == DOUBT
