"""Units beyond heat transfer. Expected values are from tables of conversion factors."""

import json
import math
import subprocess
import sys

import pint
import pytest

import grader
from grader.marking.verdict import inspect, judge
from grader.units.grammar import parse_unit
from grader.units.measure import Measure
from grader.units.tolerance import DEFAULT
from grader.units.unit import UnreadableError
from grader.units.values import values_in


def test_each_labelled_answer_gets_its_verdict(data):
    for case in map(json.loads, (data / "engineering-units.jsonl").read_text("utf-8").splitlines()):
        allowed = case["verdict"] if isinstance(case["verdict"], list) else [case["verdict"]]
        assert grader.mark(case["given"], case["expected"], case["tolerance"]).verdict in allowed, case


RIGHT = {
    "60 Hz": ["3600 rpm", "377 rad/s", "60 rev/s", "60 cycles per second", "60 1/s", "3600 r/min", "0.06 kHz"],
    "1500 rpm": ["1500 min^-1", "25 rps", "1500 revs per minute", "1500 r.p.m.", "9000 deg/s"],
    "4448 N": ["1000 lbs", "1 kip", "1000 pounds", "1000 pounds-force", "453.6 kgf", "0.5 tons"],
    "135.6 N*m": ["100 lb-ft", "1200 in.lb", "100 ftlb", "100 foot-pounds", "0.1356 kNm", "135600 Nmm"],
    "47.88 Pa": ["1 psf", "1 lb/ft^2", "0.1922 in. w.c.", "4.882 mmH2O", "4.882 mm of water", "0.359 mm of mercury"],
    "101.6 kPa": ["30 in Hg", "30 inches of mercury", "34 ft H₂O", "1.016 bara", "101.6 kPa absolute", "76.2 cm Hg"],
    "10.2 m": ["10.2 m of water", "10.2 m H2O"],
    "30 psig": ["44.7 psia", "206.8 kPa", "206.8 kPag", "2.068 bar(g)", "308.2 kPa abs"],
    "2 L/day": ["2 litres a day", "2 dm^3/d", "0.0833 lph"],
    "0.02832 m^3/s": ["1 cfs", "60 CFM", "448.8 GPM", "1699 lpm"],
    "10.55 kW": ["3 tons", "3 TR", "3 tons of refrigeration", "36 MBH"],
    "8.314 J/(mol*K)": ["1.986 Btu/lbmol.R", "1545 ft-lb/(lb-mol R)", "8.314 kJ/kgmol K"],
    "1.6764 m": ["5' 6\"", "5′6″", "5 feet, 6 inches", "5ft6in", '66"', "5.5'", "5 1/2 ft", "5½ ft"],
    "30.25 degree": ["30° 15'", "30 deg 15 min"],
    "5430 s": ["1 h 30 min 30 s", "1 hour and 30 minutes"],
    "2 A": ["2 amps", "2 Amps", "2 Arms"],
    "25 rad/s": ["25 rads/sec", "3.979 r/s"],
    "122 kN*m": ["90 k-ft", "90 ft-k", "1080 k-in", "90 k'", "90 kft", "12440 kg-m"],
    "4700 ohm": ["4.7 k ohm", "4.7 K ohms", "4.7k"],
    "451.1 kPa": ["4.6 kg/cm2", "65.43 psid", "65.43 p.s.i."],
    "3 lb/h": ["3 lb air/hr", "3 lb of dry air per hour", "3 pph", "1361 gm/h"],
    "746 W": ["1 H.P.", "1 horse power", "1.014 PS", "2.545 KBTU/H"],
    "327000 USD": ["$327k"],
    "59.5 kN": ["59.5 kN C", "13.38 K", "13.38 k"],
    "5.13": ["5.13 OK", "5.13 (unitless)", "5.13 [-]", "5.13 lagging"],
    "2 mol": ["2 mol N2", "2 mol C"],
    "12 ohm": ["12 Ohm", "12R", "12j ohm", "j12 Ω"],
    "25.4 mm": ["Ø25.4 mm"],
    "0.3333": ["1/3"],
    "2 mPa*s": ["2 cP", "2 mPas", "0.002 kg/ms", "0.002 Ns/m2"],
    "2 N/C": ["2 V/m", "2 N/C"],
    "5 mK/W": ["5 m.K/W"],
    "5 W/mC": ["5 W/(m K)"],
}


@pytest.mark.parametrize(("expected", "given"), [(key, each) for key, typed in RIGHT.items() for each in typed])
def test_a_right_answer_is_right_in_its_own_trades_units(expected, given):
    mark = grader.mark(given, expected)
    assert mark.verdict == "correct"
    assert grader.mark(mark.read_as, expected).verdict == "correct"


@pytest.mark.parametrize(
    ("expected", "given", "verdict"),
    [
        ("60 Hz", "60 rad/s", "incorrect"),
        ("377 rad/s", "377 Hz", "incorrect"),
        ("30 psig", "30 psia", "incorrect"),
        ("3 m", "3 m 20 cm", "unreadable"),
        ("2400 W", "4800/2 W", "unreadable"),
        ("100 N", "22.5 lbm", "wrong_unit"),
        ("350 W", "350 var", "wrong_unit"),
        ("3 kvar", "3 kW", "wrong_unit"),
        ("4700 ohm", "4k7", "unreadable"),
        ("2 mol", "2 mol HCl/L", "unreadable"),
        ("164 psi", "164 psi vacuum", "unreadable"),
        ("5 USD", "$5M", "incorrect"),
        ("2.847 A", "I = 2.847∠34.54° A", "unreadable"),
        ("5 W", "j0.5 W", "unreadable"),
        ("4.18 kJ/(kg*K)", "4.18 KJ/Kg", "wrong_unit"),
        ("5 m/s", "5 W/K", "wrong_unit"),
        ("5 W", "5 gas", "unreadable"),
        ("5 W", "5 kinks", "unreadable"),
        ("5 W", "5 J/kgK", "wrong_unit"),
    ],
)
def test_what_only_looks_right_is_not(expected, given, verdict):
    assert grader.mark(given, expected).verdict == verdict


def test_a_direction_that_may_stand_for_a_minus_sign_is_a_doubt():
    force = Measure(parse_unit("kN"))
    doubts = [judge(inspect(text, force), force, -45000, DEFAULT).doubt for text in ("45 kN compression", "45 kN")]
    assert doubts == ["Read as 45 kN, but it would be right as -45 kN.", None]


def test_a_gauge_pressure_that_is_right_as_an_absolute_one_goes_to_a_person(make):
    hw = make("[tank]", "bank: [mine]")
    statement = "id: tank\ntitle: Tank\nstatement: It is at {p}.\ngivens: {p: 150 kPa}\n"
    hw.write("mine/tank.yaml", statement + "steps: {p2: {is: 2 * p, unit: kPa}}\nparts: {p2: The pressure}\n")
    hw.issue().hand_in("007", {"1a": "198.7 kPa gauge"})
    assert hw.grade()["007"]["status"] == "needs_review"


def test_running_text_has_one_value_for_each():
    text = "L = 5 ft 6 in, d = 3/4 in, at 760 mm Hg or 10.2 m of water, and 3/4 of it"
    assert [value.text for value in values_in(text)][:4] == ["66 in", "0.75 in", "760 mm Hg", "10.2 m of water"]


# In a problem file, these have the meaning that engineers give them.
OUR_OWN = {"C", "c", "F", "R", "k", "Nm", "mNm", "kNm", "MNm", "pct", "kilos", "cfm", "kmph", "TR"}


def test_every_unit_of_pints_reads_as_itself_or_is_refused():
    registry, misread = pint.UnitRegistry(), []
    words = [word for word in registry if not word.startswith("_")]
    for word in (prefix + word for prefix in ("", *"pnµumcdhkMGT", "milli", "kilo") for word in words):
        try:
            one, two = (registry.Quantity(number, registry.get_name(word)).to_base_units() for number in (1.0, 2.0))
            unit = parse_unit(word)
        except (pint.PintError, UnreadableError):
            continue
        is_linear = math.isclose(two.magnitude, 2 * one.magnitude)
        is_itself = dict(unit.dimension) == dict(one.dimensionality) and math.isclose(unit.scale, one.magnitude)
        misread += [word] if is_linear and not is_itself and word not in OUR_OWN else []
    assert misread == []


@pytest.mark.parametrize("text", ["mPa*s", "dm^3", "mmol/L", "mg/dL", "lm/m^2", "mN/s", "mK/s", "hPa/km", "mC/m^2"])
def test_a_prefixed_unit_beats_a_split_in_a_compound_too(text):
    assert parse_unit(text).scale == pytest.approx(pint.Quantity(1, text).to_base_units().magnitude)


def test_a_callers_pint_settings_change_no_mark():
    code = (
        "import pint, grader; shared = pint.get_application_registry().get(); shared.default_system = 'US'; "
        "print(grader.solve('furnace-wall').answers['Q'].magnitude, grader.mark('4.8 kW', '4800 W').verdict)"
    )
    value, verdict = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert (float(value), verdict) == (pytest.approx(4800), "correct")


@pytest.mark.parametrize(
    ("expected", "given"),
    [
        ("32.9 W", "32.9 W per fin"),
        ("32.9 W", "32.9 W/pin"),
        ("12 kN", "12 kN per rod"),
        ("16881 USD/yr", "$16881/yr"),
        ("16881 USD/yr", "$16,881 a year"),
        ("96.5 kW", "96.5 kWe"),
        ("802 kW", "0.802 MWth"),
        ("22.3 kip", "22.3 kips ↑"),
        ("-187 ohm", "-j187 Ω"),
        ("2.75", "2.75 pH units"),
        ("251000", "251.0k"),
        ("2.96", "2.96 pH"),
        ("5e-12 H", "5 pH"),
        ("0.618", "0.618 pf"),
        ("4.22", "4.22:1"),
        ("9.25 Hz", "9.25 c/s"),
        ("30.6 ft", "30.6 ft-lbf/lbm"),
        ("0.146 in", "0.146 in down"),
        ("2.75", "2.75 (no units)"),
        ("229000", "2.29E+05, turbulent flow"),
        ("1.08 A", "1.08 A_rms"),
        ("1674000 Btu/h", "1.674 MM Btu/hr"),
    ],
)
def test_what_stands_beside_a_unit_is_not_taken_for_part_of_it(expected, given):
    assert grader.mark(given, expected).verdict == "correct"


@pytest.mark.parametrize(
    ("key", "typed", "verdict"),
    [
        ("0.1645 s", "0.1645 seconds per cycle", "correct"),
        ("0.1645 s", "1.034 s/cycle", "incorrect"),
        ("431 J", "0.431 kJ per cycle", "correct"),
        ("2 mm", "2 mm/rev", "correct"),
        ("40 cm^3/rev", "40 cm^3", "correct"),
        ("40 cm^3/rev", "6.366 cm^3/rad", "correct"),
        ("4.2e8", "4.2e8 cycles", "correct"),
        ("12.57 rad", "2 rev", "correct"),
        ("34.56 rad/s", "34.56 rads^-1", "correct"),
        ("4.957 m/s^2", "0.5055 g", "correct"),
        ("4.957 m/s^2", "4.957 g", "incorrect"),
        ("3.553 A", "3.553 A(rms)", "correct"),
        ("45.66 in^3", "45.66 in.3", "correct"),
        ("0.1449", "0.1449 (underdamped)", "correct"),
        ("1.825", "1.825, safe", "correct"),
        ("398.5 V*A", "0.3985 kvar", "correct"),
        ("398.5 var", "398.5 VA reactive", "correct"),
        ("5.111 hp", "5.111 shp", "correct"),
        ("216.7 Btu/lbm", "216.7 Btu/lb-m", "correct"),
        ("0.2 mol/L", "0.2 moldm-3", "correct"),
        ("1.571 in^4", "1.571 inches to the fourth", "correct"),
        ("4.5e8 mm^4", "4.5e+08 mm to the power 4", "correct"),
        ("4.65 m/s^2", "4.65 m/s to the second power", "correct"),
        ("3.882 mm", "3.882 mm to the fourth", "wrong_unit"),
        ("393 Btu/lb", "393 Btu for each lb", "correct"),
        ("1298 degR", "1298 oR", "correct"),
        ("1.106 ms", "1106 uS", "correct"),
        ("1.106 ms", "1106000 nS", "correct"),
        ("3.416 slug", "3.416 slugs (mass)", "correct"),
        ("3.416 slug", "49.85 kg mass", "correct"),
        ("25 %", "25 mass %", "correct"),
        ("7.48 ft/s^2", "7.48 fps2", "correct"),
        ("4700 ohm", "4.7 k-ohm", "correct"),
        ("20 mA", "20 mArms", "correct"),
    ],
)
def test_what_is_counted_and_other_words_of_mechanics(key, typed, verdict):
    assert grader.mark(typed, key).verdict == verdict


@pytest.mark.parametrize("words", ["I meant kW", "(unit is kW)", "should be negative", "forgot the minus sign"])
def test_words_that_change_a_value_are_not_passed_over(words):
    assert grader.mark(f"8.65 W {words}", "8650 W").verdict == "unreadable"


def test_a_number_in_brackets_keeps_the_unit_of_its_name():
    assert grader.mark("Answer [°C] = (-5.3)", "-5.3 degC").verdict == "correct"
