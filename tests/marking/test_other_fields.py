"""Follow-through in problems that are worked in US units and round numbers. The answers are worked by hand."""

import pytest

from grader.bank.library import load_problem
from grader.marking.marks import mark_problem
from grader.marking.rules import Rules
from grader.reports.views import unassigned

BEAM = """
givens: {L: 25 ft, w: 0.8 kip/ft, P: 14 kip, a: 5 ft, S: 98.3 in^3}
steps:
  R_B: {is: w*L/2 + P*a/L, unit: kip}
  R_A: {is: w*L + P - R_B, unit: kip}
  M: {is: R_A*a - w*a^2/2, unit: kip*ft}
  s: {is: M/S, unit: ksi}
parts: {R_B: At B, R_A: At A, M: The moment, s: The stress}
"""
TANK = """
givens: {V: 90 gal, R: 53.35 ft*lbf/(lbm*degR), p1: 74.7 psi, T1: 54 degF, T2: 210 degF}
steps:
  m: {is: p1*V/(R*T1), unit: lbm}
  p2: {is: p1*T2/T1, unit: psi}
parts: {m: The mass, p2: The pressure}
"""
CIRCUIT = """
givens: {R: 47 ohm, X_C: 68.2 ohm}
steps:
  X: {is: -X_C * 1.5, unit: ohm}
  phi: {is: atan(X / R), unit: degree}
parts: {X: The reactance, phi: The angle}
"""


@pytest.fixture
def marks(tmp_path):
    def of(body, *answers):
        path = tmp_path / "own.yaml"
        path.write_text(f"id: own\ntitle: Own\nstatement: As given.\n{body}")
        assigned = unassigned(load_problem(path).textbook())
        typed = dict(zip(assigned.labels, answers, strict=False))
        return mark_problem(assigned.variant, typed, assigned.labels, assigned.terms, Rules())

    return of


def test_a_length_that_is_left_out_counts_as_one_foot(marks):
    moment = marks(BEAM, "12.8 kip", "21.2 kip", "11.20 kip*ft")[2]  # 21.2 - 0.8 * 25 / 2
    assert "a left out" in moment.diagnosis.say


def test_reactions_that_come_out_equal_are_carried(marks):
    assert [mark.score for mark in marks(BEAM, "17 kip", "17 kip")[:2]] == [0, 1]


def test_round_guesses_that_follow_by_chance_earn_nothing(marks):
    assert marks(BEAM.replace("98.3", "96.1"), "", "", "80 kip*ft", "10 ksi")[3].score == 0
    assert marks(BEAM.replace("98.3", "96.1"), "", "", "80.2 kip*ft", "10 ksi")[3].score == 1


@pytest.mark.parametrize(
    ("mass", "pressure", "says"),
    [("7.415 lbm", "110.3 psi", "273 added to °F"), ("44.92 lbm", "290.5 psi", "left in °F")],
)
def test_fahrenheit_with_the_wrong_zero_is_named_in_its_own_terms(marks, mass, pressure, says):
    first, second = marks(TANK, mass, pressure)
    assert says in first.diagnosis.say and "460" in first.diagnosis.say
    assert second.verdict == "carried_forward"


def test_a_sign_in_a_word_or_a_whole_turn_is_a_question_for_a_person(marks):
    reactance, angle = marks(CIRCUIT, "102.3 Ω capacitive", "294.7°")
    assert reactance.doubt and angle.doubt


def test_hertz_used_as_radians_a_second_costs_one_part(marks):
    body = """
givens: {f: 50 Hz, L: 0.2 H, C: 0.00004 farad, R: 30 ohm}
steps:
  X: {is: 2*pi*f*L - 1/(2*pi*f*C), unit: ohm}
  Z: {is: sqrt(R^2 + X^2), unit: ohm}
  f0: {is: 1/(2*pi*sqrt(L*C)), unit: Hz}
parts: {Z: The impedance, f0: The resonant frequency}
"""
    first, second = marks(body, "490.9 ohm", "353.6 Hz")  # from X = 10 - 500
    assert "2π" in first.diagnosis.say and second.verdict == "carried_forward"


def test_a_spread_load_that_is_taken_as_the_total_costs_one_part(marks):
    body = BEAM.replace("R_A*a - w*a^2/2", "w*L^2/8")
    assert [mark.score for mark in marks(body, "3.20 kip", "11.6 kip", "2.50 kip*ft")[:3]] == [0, 1, 1]


def test_a_right_number_is_held_if_its_unit_is_wrong_only_in_another_letter_case(marks):
    assert [bool(marks(CIRCUIT, f"-102.3 {unit}")[0].doubt) for unit in ("v", "V", "kg")] == [True, False, False]


@pytest.mark.parametrize("figures", [3, 4])
def test_a_slip_that_only_may_be_the_cause_is_still_charged_once(marks, figures):
    body = """
givens: {m: 0.288 kg, c_v: 0.718 kJ/(kg*K), R: 0.287 kJ/(kg*K), T1: 300 K, T2: 435 K, V: 0.1 m^3}
steps:
  p: {is: m * R * T2 / V, unit: kPa}
  Q: {is: m * c_v * (T2 - T1), unit: kJ}
  dS: {is: m * c_v * ln(T2 / T1), unit: kJ/K}
parts: {p: The pressure, Q: The heat, dS: The entropy}
"""
    with_c_p = f"{39.074:.{figures}g} kJ", f"{0.107545:.{figures}g} kJ/K"
    assert [mark.score for mark in marks(body, "360 kPa", *with_c_p)] == [1, 0, 1]


OTTO = """
givens: {T1: 65 degF, r: 11, k: 1.4}
steps: {T2: {is: T1*r^(k-1), unit: %s, difference: false}}
parts: {T2: After compression}
"""
ACID = """
givens: {Ka: 1.8e-5 mol/L, c: 0.2 mol/L}
steps: {H: {is: sqrt(Ka*c), unit: mol/L}}
parts: {H: The concentration}
"""
PIPE = """
givens: {f: 0.023, L: 350 ft, D: 0.5 ft, V: 7.3 ft/s, g: 32.2 ft/s^2}
steps: {h: {is: f*L/D*V^2/(2*g), unit: ft}}
parts: {h: The head loss}
"""


@pytest.mark.parametrize(
    ("body", "typed", "says"),
    [
        (OTTO % "degR", "169.6 °R", "left in °F"),  # 65 * 11^0.4
        (OTTO % "degF", "169.6 °F", "left in °F"),
        (ACID, "3.6e-6 mol/L", "square root"),
        (PIPE, "1.825 ft", "square of V forgotten"),  # 0.023 * 700 * 7.3 / 64.4
        (PIPE, "43.73 ft", "9.81"),
    ],
)
def test_a_slip_is_worked_in_the_sheets_own_units(marks, body, typed, says):
    assert says in marks(body, typed)[0].diagnosis.say


def test_r_for_radians_goes_to_a_person(marks):
    body = "givens: {s: 900 N/m, m: 1 kg}\nsteps: {w: {is: sqrt(s/m), unit: rad/s}}\nparts: {w: The frequency}"
    assert "30 rad/s" in marks(body, "30 r/s")[0].doubt


def test_a_weight_that_is_used_as_a_mass_costs_one_part(marks):
    body = """
givens: {W: 115 lbf, mu: 0.27, v: 26.91 ft/s, g: 32.2 ft/s^2}
steps: {F: {is: mu*W, unit: lbf}, KE: {is: W/g*v^2/2, unit: ft*lbf}}
parts: {F: The friction, KE: The energy}
"""
    friction, energy = marks(body, "999.8 lb", "41640 ft-lb")
    assert "used as a mass" in friction.diagnosis.say and energy.verdict == "carried_forward"


def test_a_slip_in_grams_and_moles_is_named_with_a_plain_formula(marks):
    body = "givens: {m: 2.1 g, M: 60.05 g/mol}\nsteps: {n: {is: m/M, unit: mol}}\nparts: {n: The amount}"
    say = marks(body, "126.1 mol")[0].diagnosis.say
    assert "M multiplying" in say and "× 1" not in say


SOLUTION = """
givens: {n: 0.0413 mol, V: 0.51 L, K: 0.03}
steps: {c: {is: n/V, unit: mol/L}, H: {is: K*c, unit: mol/L}}
parts: {c: The concentration, H: The ions}
"""


def test_zeros_that_are_typed_as_figures_show_working(marks):
    assert marks(SOLUTION, "0.0200 M", "6.00e-4 M")[1].verdict == "carried_forward"
    assert marks(SOLUTION, "0.02 M", "6e-4 M")[1].verdict == "incorrect"


def test_nudged_numbers_that_follow_by_chance_earn_nothing(marks):
    body = BEAM.replace("98.3", "58.8")
    assert marks(body, "14.3 kip", "25.5 kip", "24.7 kip*ft", "5.04 ksi")[3].score == 0  # 24.7 * 12 / 58.8


@pytest.mark.parametrize("typed", ["12.8 skip", "12.8 kip-s"])
def test_a_right_number_is_never_halved_for_letters_that_run_into_its_unit(marks, typed):
    mark = marks(BEAM, typed)[0]
    assert mark.doubt


COOLING = """
givens: {m: 2 kg, c: 0.718 kJ/(kg*K), T1: 500 K, T2: 335 K}
steps: {Q: {is: m*c*(T2-T1), unit: kJ}}
parts: {Q: The heat transfer}
"""


@pytest.mark.parametrize("typed", ["236.9 kJ out", "236.9 kJ rejected", "Q_out = 236.9 kJ", "236.940 kJ (lost)"])
def test_a_sign_that_is_given_in_words_goes_to_a_person(marks, typed):
    assert "would be right as -236.9" in marks(COOLING, typed)[0].doubt


def test_a_plain_wrong_sign_does_not(marks):
    assert marks(COOLING, "236.9 kJ")[0].doubt is None


def test_a_prefix_with_no_unit_goes_to_a_person(marks):
    assert marks(COOLING, "Answer [J] = -0.2369M")[0].doubt


def test_a_backslash_is_a_slash(marks):
    assert marks(PIPE.replace("f*L/D*V^2/(2*g), unit: ft", "2*V, unit: ft/s"), r"14.6 ft\s")[0].score == 1


def test_work_that_is_counted_as_negative_throughout_costs_one_part(marks):
    body = """
givens: {cp: 1.005 kJ/(kg*K), T1: 300 K, T2: 460 K, m: 2.3 kg/s}
steps: {w: {is: cp*(T2-T1), unit: kJ/kg}, P: {is: m*w, unit: kW}}
parts: {w: The work, P: The power}
"""
    assert [mark.score for mark in marks(body, "-160.8 kJ/kg", "-369.8 kW")] == [0, 1]


def test_half_a_unit_beside_the_picked_one_goes_to_a_person(marks):
    body = "givens: {P: 536.1 W, L: 3 m}\nsteps: {q: {is: P/L, unit: W/m}}\nparts: {q: The loss}"
    assert marks(body, "Answer [W/m] = 178.7 per m")[0].doubt


def test_so_does_a_fraction_where_only_percent_could_be_picked(marks):
    body = "givens: {a: 42.3 W, b: 50 W}\nsteps: {eta: {is: a/b, unit: percent}}\nparts: {eta: The efficiency}"
    assert marks(body, "Answer [%] = η = 0.846")[0].doubt


@pytest.mark.parametrize(("outside", "typed", "score"), [(-25, ("8 °C", "21 °C"), 1), (-10, ("-7 °C", "6 °C"), 0)])
def test_a_minus_that_is_dropped_is_another_slip_than_one_that_is_added(marks, outside, typed, score):
    body = f"""
givens: {{T: {outside} degC, a: {{textbook: 17 K, difference: true}}, b: {{textbook: 4 K, difference: true}}}}
steps: {{T1: {{is: T + a, unit: degC}}, T2: {{is: T + b, unit: degC}}}}
parts: {{T1: One, T2: The other}}
"""
    assert marks(body, *typed)[1].score == score


def test_a_result_of_a_sure_slip_may_happen_to_be_printed(marks):
    body = """
givens: {R: 41 ohm, w: 377 rad/s, C: 98 uF, X: 128.2 ohm, V: 135 V}
steps: {XC: {is: 1/(w*C), unit: ohm}, Z: {is: sqrt(R^2+(X-XC)^2), unit: ohm}, I: {is: V/Z, unit: A}}
parts: {XC: The reactance, Z: The impedance}
"""
    assert [mark.score for mark in marks(body, "0.03695 Ω", "135 Ω")] == [0, 1]
