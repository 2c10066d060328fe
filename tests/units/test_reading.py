import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grader

ROWS = [json.loads(line) for line in (Path(__file__).parents[1] / "data/answers.jsonl").read_text("utf-8").splitlines()]

RIGHT = {
    "4800 W": r"""
        4.8 kw | 4.8 Kw | 4800 WATTS | 4800watt | 4.8 kilowatts | 4.8 Kilo Watts | 4.8 kilo-watt | 4.8 k W
        4800 joules per second | 4800 Joule/Sec | 4.8 kJ/s | 17280 kJ/hr | 16378 btu per hour | 16378 Btuh
        16,378 BTU/H | 6.437 hp | 4130 kcal/h | 4'800 W | 4’800 W | 4,800.0 W | 4.800,0 W | 4 800,0 W | 4_800 W
        4800. W | +4800 W | 4.8E+03 W | 4.8 e3 W | 4.8 E 3 W | 4.8*10**3 W | 4.8X10^3W | 4.8·10³ W | 4,8.10^3 W
        4.8 x 10^(3) W | 4.8 × 10^{3} W | 4.8 10^3 W | 48e2 W | 0.48e4 W | 4·8 kW | 4.8 thousand watts
        4.8 x 10 ^ 3 W | (4.8e3) W | 4.8 x (10^3) W | 4800000e-3 W | 4800000×10⁻³ W | ۴۸۰۰ W | ٤٫٨ kW | ٤٬٨٠٠ W
        ４８００ Ｗ | ４．８ kW | ४८०० W | 4.8 ㎾ | 4800 [W] | 4800 (W) | 4800[W] | (4800 W) | [4.8 kW] | "4800 W"
        Answer: 4800 W | ans = 4.8 kW | Ans. 4800 W | Q=4800W | Q_loss = 4800 W | Q̇ = 4.8 kW | Q ≈ 4800 W
        Q1 = 4800 W | Answer: Q = 4800 W | The heat loss is 4800 W. | ~4800 W | about 4.8 kW | => 4800 W
        Q = kA dT/L = 4800 W | 4800 W (approx.) | 4800 W (heat loss) | 4800 W (3 s.f.) | 4800 W (Ans) | a) 4800 W
        **4800 W** | **4800** W | *4.8 kW* | `4800 W` | __4800 W__ | **Q = 4800 W** | **Answer:** 4800 W
        $4800\,\mathrm{W}$ | $$4.8 \times 10^{3}\ \text{W}$$ | \(4800\ W\) | \boxed{4800 \text{ W}} | $4800$ W
        \SI{4.8}{\kilo\watt} | 4{,}800\,W | \dot{Q} \approx 4.8\,\text{kW} | 4800~W | 4800*W | 4800&nbsp;W
        4.8 times 10^3 W | 4.8(10^3) W | 4.8(10)^3 W | 4800 W (watts) | 16378 BTU's/hr | 16.378 MBH | 1a: 4800 W
        4800 N·m/s | 4800 kg m2 s-3 | 4800 VA | 4.8 x 10<sup>3</sup> W | 4800 W; | 4800 W ✓
    """,
    "7.58 W/(m**2*K)": r"""
        7.58 W/m2.K | 7.58 w/m2k | 7.58 W/M2K | 7.58 W/m2-K | 7.58 W/m^2-K | 7.58 W/m2/K | 7.58 W/m**2/K
        7.58 W/(m2)(K) | 7.58 (W/m2)/K | 7.58 W/m²℃ | 7.58 W/m2oC | 7.58 W/m2 oC | 7.58 W/m^2 deg C | 7.58 W/m2degC
        7.58 Wm-2K-1 | 7.58 W.m-2.K-1 | 7.58 W·m−2·K−1 | 7.58 W m^(-2) K^(-1) | 7.58 W (m^2 K)^-1 | 7.58 W/K/m2
        7.58 W/Km2 | 7.58 W/㎡K | 7.58 W∕m²⋅K | 7.58 W/m²•°K | 7.58 W/m2 x K | 7.58 W/m²×K | 7.58 [W/(m²·K)]
        7.58 watts per square meter per kelvin | 7.58 watts per square metre kelvin | 7.58 W/sq m K
        7.58 Watt per meter squared per degree Celsius | 7.58 W / m ^ 2 K | 7.58 W/m^2*K | 7.58 W/m2 C°
        7.58 \frac{W}{m^2 K} | 7.58\,\frac{\text{W}}{\text{m}^{2}\cdot{}^\circ\text{C}} | 7.58 W/m2°С
        7.58 \mathrm{W\,m^{-2}\,K^{-1}} | 7.58 watt / kelvin / meter ** 2 | 0.00758 kW/m2K | 7.58 J/s.m2.K
        1.335 Btu/h.ft².°F | 1.335 BTU/hr-ft2-F | 1.335 btu/hr ft^2 f | 1.335 Btu/hft2F | 1.335 Btu/(h·ft²·°R)
        1.335 Btu/(hour*ft**2*delta_degF) | 7.58 W/mÂ²Â·K | 7.58 W/(m²·Δ°C) | 7.58 W/m^2^oC | 7.58 W/m2,K
    """,
    "-7.86 degC": r"""
        −7.86 °C | –7.86 °C | —7.86°C | ‐7.86 C | ﹣7.86 C | －7.86 ℃ | - 7.86 °C | minus 7.86 degrees Celsius
        -7,86 ˚C | -7.86 oC | -7.86oC | -7.86° C | -7.86 ᵒC | -7.86⁰C | -7.86 degC | -7.86 DEG C | -7.86 deg. C
        -7.86 degreesC | -7.86 deg_C | -7.86 °م
        -7.86 celsius | -7.86 Centigrade | -7.86 degrees c | -7.86^\circ C | -7.86\,^{\circ}\mathrm{C} | -7.86 ^oC
        265.3 k | 265.3 °K | 265.3 Kelvin | 265.3 kelvins | 265.3 degrees Kelvin | 17.85 ℉ | 17.85 fahrenheit
        T_o = -7.86 C | T_{12} = -7.86 C | T2 = -7.86 C | T(0) = -7.86 C | -7.86 degree_Celsius | -7.86 *C | -7.86 'C
    """,
    "50 delta_degC": "50 K | 50 C | 90 F | 90 R | 50 delta_degC | 50 ∆°C | ΔT = 50 °C | 90 Δ°F | 50 C° | 50 ΔK",
    "25e-6 m": r"25 µm | 25 μm | 25 um | 25 microns | 25 micrometres | 25 \mu m | 0.025 MM | 2.5x10-5 m | 0.000 025 m",
    "26.87": r"""
        $26.8 | 26.8 $ | 26.8$ | 26.8 USD | 26.8 dollars | 26.8 | US$ 26.80 | USD 26.8 | \$26.8 | $26.80 USD
        ₹26.8 | 26.8 SAR
        26,80 € | cost = $26.87 | 2687 cents | $\$26.8$ | 26.8 dimensionless | **$26.80** | 26.8 US dollars
    """,
    "84.1 percent": r"84.1 percent | 84.1 per cent | 84,1 % | 84.1\% | ٨٤٫١٪ | 84.1 ％ | .841 | 84.1 (%)",
    "7.02 L/day": "7.02 l/d | 7.02 litres per day | 7.02 Liters/Day | 0.00702 m3/day | 0.2925 L/hr",
    "108548 W": "108,548 W | 1,08,548 W | 108 548 W | 108.5 kW | 0.1085 MW | 0.1085 Mw | 1.085e5 W",
    "1.166e-4 m**2/s": "1.166e−4 m²/s | 116.6 mm2/s | 1.166 cm^2/sec | 0,0001166 m2 s-1 | 1.166×10-⁴ m2/s",
    "2081 kg": "2081 Kg | 2081 KGS | 2.081 tonnes | 4588 lbs | 2081 kg of ice | 2081 kilograms",
    "0.0034 1/K": "0.0034 1/K | 0.0034 /K | 3.4e-3 K^-1 | 0.0034 per kelvin | 0.0034 1/°C",
    "0.84 m**2*K/W": "0.84 m2K/W | 0.84 m²·°C/W | 0.84 K.m2/W | 0.84 Km^2/W | 0.84 K/(W/m2) | 4.77 h.ft2.F/Btu",
    "200 MPa": "200 mpa | 200 N/mm2 | 29008 psi | 0.2 GPa | 2000 bar | 200 megapascals",
    "12 kN*m": "12 kNm | 12000 Nm | 12 kN-m | 12000 newton metres | 8851 lbf·ft",
}
SPELLINGS = [
    (text.strip(), expected)
    for expected, texts in RIGHT.items()
    for line in texts.strip().splitlines()
    for text in line.split(" | ")
]
UNREADABLE = r"""
    4800 W or 4900 W | 4700-4900 W | 4700 – 4900 W | 4700 to 4900 W | between 4700 and 4900 W | 4800 ± 50 W
    4800 +/- 50 W | > 4800 W | <4800 W | Q >= 4800 W | Q != 4800 W | not 4800 W | maybe 4800 W | 4800 W? | 48 00 W
    4800 4900 W | 4800, 4900 W | 4800 W 4900 W | 4800 W, 4900 W | 4900 W = 4800 W | 4800 W (4900 W) | 4800/4900 W
    4,80,0 W | 4..8 kW | inf W | 4800 W/ | 4800 W^ | 4800 (W | --4800 W | 4700~4800 W | 4800 W or J | 4.8 x 103 W
    4800 was | 1e-999 W | at least 4800 W | 4800 W 2 | 9600/2 W | 4800 W^99 | 4900: 4800 W | 4700 is 4800 W
    Answer - 4800 W
"""


@pytest.mark.parametrize("row", ROWS, ids=lambda row: ascii(row["given"]))
def test_each_labelled_answer_gets_its_verdict(row):
    assert grader.mark(row["given"], row["expected"], row["tolerance"], row["difference"]).verdict == row["verdict"]


@pytest.mark.parametrize(("text", "expected"), SPELLINGS, ids=ascii)
def test_a_right_answer_is_right_however_it_is_spelled_and_reads_back(text, expected):
    mark = grader.mark(text, expected)
    assert mark.verdict == "correct", mark
    assert grader.mark(mark.read_as, expected) == mark


@pytest.mark.parametrize("space", "\u00a0\u202f\u2009\u3000\u200b\u200e\u2060\ufeff\u00ad\t")
def test_odd_spaces_and_invisible_characters_change_nothing(space):
    assert grader.mark(f"{space}4{space}800{space}W{space}", "4800 W").read_as == "4800 W"


@pytest.mark.parametrize("text", [t.strip() for line in UNREADABLE.strip().splitlines() for t in line.split(" | ")])
def test_two_numbers_a_range_or_a_hedge_is_unreadable(text):
    mark = grader.mark(text, "4800 W")
    assert (mark.verdict, mark.read_as) == ("unreadable", None)


@pytest.mark.parametrize(
    ("text", "expected", "verdict"),
    [
        ("4.8 mW", "4.8 MW", "incorrect"),
        ("4.8 MW", "4.8 mW", "incorrect"),
        ("5 Mm", "5 mm", "incorrect"),
        ("4800 Ws", "4800 W", "wrong_unit"),
        ("4.8 kWh", "4800 W", "wrong_unit"),
        ("2 W/mK", "2000 W/K", "wrong_unit"),
        ("7.58 w/mk", "7.58 W/(m**2*K)", "wrong_unit"),
        ("84.1", "84.1 percent", "no_unit"),
        ("0.5", "84.1 percent", "incorrect"),
        ("$0.841", "84.1 percent", "wrong_unit"),
        ("14.2°", "14.2 degC", "no_unit"),
        ("14.2 Δ°C", "14.2 degC", "wrong_unit"),
        ("289 K", "287.4 K", "incorrect"),
        ("1,286 kW", "1286 W", "incorrect"),
        ("\u200b", "1 W", "blank"),
    ],
)
def test_a_near_miss_is_not_rescued(text, expected, verdict):
    assert grader.mark(text, expected).verdict == verdict


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("4,800", "4800", "4,8"),
        ("4.800", "4.8", "4800"),
        ("0,267", "0.267", "0,267"),
        ("1.234,5", "1234.5", "1234,5"),
    ],
)
def test_the_decimal_setting_decides_only_ambiguous_numbers(text, point, comma):
    assert grader.mark(f"{text} W", "1 W").read_as == f"{point} W"
    assert grader.mark(f"{text} W", "1 W", decimal="comma").read_as == f"{comma} W"


@pytest.mark.parametrize(("expected", "tolerance"), [("0 W", "1%"), ("blorp", "1%"), ("1 W", "1 m"), ("1 W", "-1%")])
def test_a_bad_key_is_the_callers_error(expected, tolerance):
    with pytest.raises(grader.InputError):
        grader.mark("1 W", expected, tolerance)


PIECES = [*"0123456789 .,-+*/^()[]{}\\$%°²⁻=:_eExWmKCk", "10^", "per", "\\frac", "deg", "sq", "Btu", "dB"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=25).map("".join), st.sampled_from(list(RIGHT)))
def test_no_text_raises_and_every_reading_reads_back(text, expected):
    mark = grader.mark(text, expected)
    if mark.read_as is not None:
        again = grader.mark(mark.read_as, expected)
        assert (again.read_as, again.verdict) == (mark.read_as, mark.verdict)


@given(st.floats(-200, 2000), st.sampled_from([-0.31, -0.3, 0, 0.3, 0.31]))
def test_the_verdict_does_not_depend_on_the_scale(celsius, error):
    typed = celsius + error
    for text in (
        f"{typed!r} °C",
        f"{typed + 273.15!r} K",
        f"{typed * 1.8 + 32!r} °F",
        f"{typed * 1.8 + 491.67!r} R",
    ):
        assert (grader.mark(text, f"{celsius:.13f} degC", "0.3 K").verdict == "correct") == (abs(error) <= 0.3)


@given(st.floats(1e-3, 1e7), st.floats(1e-3, 1e7))
def test_the_expected_value_never_changes_the_reading(first, second):
    for text in ("4,800 W", "4.8 mw", "1.234 KW"):
        assert grader.mark(text, f"{first:.6e} W").read_as == grader.mark(text, f"{second:.6e} W").read_as
