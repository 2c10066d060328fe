import json
import shutil

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import grader
from grader.bank.draw import seeded
from grader.bank.expression import Apply, ExpressionError, Name, parse
from grader.bank.functions import LAWS, expand
from grader.bank.graph import Graph
from grader.bank.library import BUILT_IN, load_problem, problem_files
from grader.bank.lint import lint
from grader.jobs.start import SCHEMAS, json_schemas

WALL = """\
id: wall
title: Wall
statement: A wall of {A}, {L} thick with {k}, between {T1} and {T2}.
givens:
  L: {textbook: 0.2 m, from: 0.1, to: 0.4, step: 0.01}
  k: 0.8 W/(m*K)
  A: {textbook: 13 m^2, from: 5, to: 30, step: 0.1}
  T1: {textbook: 20 degC, from: 15, to: 25, step: 1}
  T2: 3 degC
steps:
  dT: {is: T1 - T2, unit: K}
  Q: {is: k * A * dT / L, unit: W}
parts:
  Q: {ask: The loss, textbook: 884 W}
"""


@pytest.fixture
def wall(tmp_path):
    def write(old="", new="", more=""):
        assert old in WALL
        path = tmp_path / "wall.yaml"
        path.write_text(WALL.replace(old, new) + more, "utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        ("k * A * dT / L", "k * dT / L", 12, "step Q comes out in W/m², but its unit says W. Is an area missing?"),
        ("k * A * dT / L", "k * A * dt / L", 12, "Did you mean dT?"),
        ("k * A * dT / L", "k A dT / L", 12, "write every product with *"),
        ("k * A * dT / L", '"dT / slab(k, L, A)"', 12, "The order is slab(L, k, A)"),
        ("k * A * dT / L", "dT / slab(L, k, A)", 12, "put quotes round"),
        ("k * A * dT / L", "k * A * dT / (L - L)", 12, "cannot be worked out"),
        ("k * A * dT / L", "k * A * dT / L * 9^9^9", 12, "cannot be worked out"),
        ("k * A * dT / L", "__import__('os').getpid()", 12, "may hold only"),
        ("k * A * dT / L", "L.real", 12, "may hold only"),
        ("k * A * dT / L", "exec(L)", 12, "not a function"),
        ("T1 - T2, unit: K", "T1 - L, unit: K", 11, "combines K with m"),
        ("T1 - T2, unit: K", "T1 - T2, unit: degC", 11, "delta_degC"),
        ("T1 - T2", "Q * L / (k * A)", 11, "cycle"),
        ("from: 0.1, to: 0.4", "from: 0.4, to: 0.1", 5, "Swap"),
        ("step: 0.01", "step: 0", 5, "positive step"),
        ("step: 0.01", "stpe: 0.01", 5, "Did you mean step?"),
        ("0.8 W/(m*K)", "0.8 blorps", 6, "not a unit"),
        ("{T2}.", "{T22}.", 3, "Did you mean T2?"),
        ("Q: {ask", "QQ: {ask", 14, "Did you mean Q?"),
        ("ask: The loss", "tolerance: 2 m, ask: The loss", 14, "such as 0.5 W"),
        ("  T2: 3 degC", "  T2: 3 degC\n  T2: 4 degC", 10, "given twice"),
        ("unit: W}", "unit: W, or: 2 * k * A * dT / L}", 12, "another valid way"),
        ("id: wall", "id: other", 1, "name the file other.yaml"),
        ("id: wall", "format: 2\nid: wall", 1, "Upgrade grader"),
    ],
)
def test_an_authors_error_names_file_line_cause_and_cure(wall, old, new, line, says):
    with pytest.raises(grader.InputError) as error:
        load_problem(wall(old, new))
    assert f"wall.yaml:{line}: " in str(error.value)
    assert says in str(error.value)


def test_impossible_constraints_name_the_one_that_fails_most(wall):
    problem = load_problem(wall(more="require:\n  - L > 0.15\n  - T1 - T2 > 40\n"))
    with pytest.raises(grader.InputError, match=r"wall.yaml:17: .*`T1 - T2 > 40` must hold"):
        seeded(problem, 1)


@pytest.mark.parametrize(
    ("old", "new", "more", "says"),
    [
        ("", "", "mistakes: [{change: {Q: Q * 1.001}, say: Too small to see.}]", "mistake 1 must fail"),
        ("ask: The loss", "tolerance: 0.0000001%, ask: The loss", "require: abs(sin(Q / '1 W' * pi)) > 0.1", "rounds"),
        ("k * A * dT / L, unit: W", "L, unit: m", "", "writing down a given"),
        ("from: 15, to: 25", "from: -15, to: 0", "", "dT must be positive"),
        ("from: 15, to: 25", "from: -400, to: -300", "", "T1 must be above absolute zero"),
    ],
)
def test_an_unfair_variant_is_never_drawn(wall, old, new, more, says):
    with pytest.raises(grader.InputError, match=says):
        seeded(load_problem(wall(old, new, more)), 1)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("  T2: 3 degC", "  T2: 3 degC\n  x: 2 m", "wall.yaml:10: given x is not used"),
        (" with {k}", "", "wall.yaml:6: given k is never shown"),
        ("884 W", "900 W", "comes out as 884 W, but its textbook answer is 900 W"),
    ],
)
def test_lint_finds_loose_ends(wall, old, new, says):
    (finding,) = lint(wall(old, new), 20).findings
    assert says in finding


def test_lint_measures_the_copy_rate(wall):
    path = wall("{textbook: 13 m^2, from: 5, to: 30, step: 0.1}", "{textbook: 13 m^2, choose: [13, 26]}")
    fixed = path.read_text().replace("from: 0.1, to: 0.4, step: 0.01", "").replace("from: 15, to: 25, step: 1", "")
    path.write_text(fixed)
    report = lint(path, 400)
    assert (report.findings, report.distinct, report.ranges) == ([], 2, {"Q": "884 to 1770 W"})
    assert report.copy_rate == pytest.approx(0.5, abs=0.02)
    assert "Widen the ranges" in report.notes[0]


@pytest.mark.parametrize("path", problem_files(BUILT_IN), ids=lambda path: path.stem)
def test_each_built_in_problem_is_clean_and_varied(path):
    report = lint(path, 1000)
    assert (report.findings, report.notes) == ([], [])
    assert report.distinct >= 950
    assert report.copy_rate <= 0.02
    jsonschema.validate(
        yaml.safe_load(path.read_text("utf-8")), json.loads((SCHEMAS / "problem.schema.json").read_text())
    )


def test_the_shipped_schemas_describe_the_models():
    def keys(text):
        schema = json.loads(text)
        return {name: sorted(each["properties"]) for name, each in {**schema["$defs"], "": schema}.items()}

    for name, text in json_schemas().items():
        assert keys((SCHEMAS / name).read_text()) == keys(text)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"problems": ["a"], "titel": "x"}, json.loads((SCHEMAS / "assignment.schema.json").read_text())
        )


def test_a_beam_works_from_yaml_alone(make, data):
    # By hand: I = 50 * 100^3 / 12 mm^4; M = 3 kN * 2 m; sigma = M c / I; delta = P L^3 / (3 E I).
    answers = grader.solve(data / "beam-deflection.yaml").answers
    assert [each.magnitude for each in answers.values()] == pytest.approx([4166667, 6, 72, 9.6])
    hw = make("[beam-deflection]", "bank: mine")
    (hw.root / "mine").mkdir()
    shutil.copy(data / "beam-deflection.yaml", hw.root / "mine")
    key = hw.issue().key("b2")
    hw.hand_in(
        "b2", {"1a": f"{key['1a'][0] / 1e4} cm⁴", "1b": f"{key['1b'][0] * 2} kNm", "1c": f"{key['1c'][0] * 2} N/mm2"}
    )
    assert [part["verdict"] for part in hw.grade()["b2"]["parts"]] == [
        "correct",
        "incorrect",
        "carried_forward",
        "blank",
    ]


@pytest.mark.parametrize("name", LAWS)
def test_the_printed_formula_of_each_law_is_what_it_computes(name):
    law = LAWS[name]
    for size in {len(law.parameters), len(law.parameters) - law.optional}:
        parameters, values = law.parameters[:size], [0.3, 0.7, 1.9, 2.3, 3.1][:size]
        graph = Graph(parameters, {"result": expand(Apply(name, tuple(map(Name, parameters))))}, {})
        assert graph.solve(values)[-1] == pytest.approx(law.compute(*values), rel=1e-12)


@given(st.text(alphabet="ab1.e_+-*/^(),'=<> m[]:\\", max_size=30) | st.text(max_size=30))
def test_the_parser_gives_a_tree_or_an_authors_error(text):
    try:
        assert parse(text) == parse(f" {text} ")
    except ExpressionError as error:
        assert str(error).endswith(".")


def test_draws_are_pinned(data):
    """Changing these would change every variant drawn under an existing key."""
    golden = json.loads((data / "golden-draws.json").read_text())
    for path in (data / "beam-deflection.yaml", *(path for path in problem_files(BUILT_IN) if path.stem in golden)):
        assert [" ".join(seeded(load_problem(path), seed).numbers.values()) for seed in range(3)] == golden[path.stem]


def test_an_ambiguous_unit_is_refused_with_its_cure(wall):
    with pytest.raises(grader.InputError, match="else lbf"):
        load_problem(wall("  Q: {is", "  F: {is: Q * L / '1 m^2/s', unit: lb}\n  Q: {is"))
    charged = wall("  T2: 3 degC\n", "  T2: 3 C\n  V: 5 V\n")
    assert any("T2 is ambiguous" in finding for finding in lint(charged, 5).findings)


def test_a_zero_tolerance_is_warned_of(make):
    issued = grader.issue(make("[furnace-wall]", "tolerance: 0%").root)
    assert "tolerance of furnace-wall is zero for Q" in issued.warnings[0]


@pytest.mark.parametrize(
    ("given", "step", "says"),
    [
        ("dT2: 10 degC", "dT2 - T1, unit: K", "named as a difference"),
        ("N: 90 rpm", "pi * L * N, unit: m/s", "by pi"),
        ("th: 30", "sin(th)", "in radians"),
        ("x1: 2", "x1 * 100, unit: percent", "Remove the 100"),
        ("x1: 2", "x1 * sin(30)", "'30 degree'"),
        ("M: 100 kip*ft\n  S: 60 in^3", "12 * M / S, unit: ksi", "converts a unit with 12"),
        ("m: 100 lbm\n  a: 10 ft/s^2", "m * a / 32.2, unit: lbf", "converts a unit with 32.2"),
        ("x1: 0.1", "atan(x1) * 180 / pi, unit: degree", "converts a unit with 180"),
        ("P: 5 kW\n  t: 2 h", "P * t * 3600, unit: kJ", "converts a unit with 3600"),
        ("T3: 20 degC", "T3 + '273.15 K', unit: K", "in kelvin already"),
        ("T3: 80 degC\n  alpha: 0.004 1/degC", "1 + alpha * T3", "(T3 - '0 °C')"),
        ("f: 60 Hz\n  p: 4", "120 * f / p, unit: rpm", "Write 2 * pi * f"),
        ("th: 35 degree", "cos(90 - th)", "Write '90 degree'"),
        ("x1: 2", "90 - atan(x1), unit: degree", "Write '90 degree'"),
        ("v: 2 m/s", "v / (pi * L), unit: rpm", "gives revolutions"),
        ("gam: 62.4 lbf/ft^3\n  V: 900 gpm", "gam * V * L / 550, unit: hp", "converts a unit with 550"),
        ("s: 2500 N/m\n  m: 1 kg", "sqrt(s / m), unit: Hz", "Divide it by 2 * pi"),
        ("P: 5 kW\n  N: 900 rpm", "60 * P / N, unit: N*m", "converts a unit with 60"),
        ("f: 8 Hz\n  N: 900 rpm", "N / f", "Write 2 * pi * f"),
        ("W: 500 J\n  N: 3000 rpm", "W * N / 2, unit: kW", "divide by '1 rev'"),
        ("V: 40 cm^3\n  N: 900 rpm", "V * N, unit: L/min", "divide by '1 rev'"),
        ("p: 9 bar\n  S: 50 cm^2\n  N: 900 rpm", "p * L * S * N, unit: kW", "divide by '1 rev'"),
        ("s: 0.2 mm\n  N: 600 rpm", "s * N, unit: mm/min", "divide by '1 rev'"),
        ("P: 2 kW\n  t: 5 h", "P * t / 1000, unit: kWh", "converts a unit with 1000"),
        ("p: 40 psig\n  Rg: 287 J/(kg*K)", "p / (Rg * T1), unit: kg/m^3", "Add the atmosphere"),
        ("n: 4e8\n  N: 1500 rpm", "n / N, unit: hour", "multiply by '1 rev'"),
        ("x1: 7.5", "1e6 * x1^3, unit: rev", "multiply by '1 rev'"),
        ("n: 1e6 cycles\n  f: 30 Hz", "n / f, unit: hour", "divide by '1 rev'"),
    ],
)
def test_a_unit_that_gives_a_wrong_key_is_a_finding(wall, given, step, says):
    path = wall("steps:\n", f"  {given}\nsteps:\n  x: {{is: {step}}}\n")
    assert any(says in finding for finding in lint(path, 5).findings)


@pytest.mark.parametrize(
    ("given", "step"),
    [
        ("b: 2 ft\n  d: 10 in", "b * d^3 / 12, unit: in^4"),
        ("w: 2 kip/ft\n  s: 20 ft", "w * s^2 / 12, unit: kip*ft"),
        ("T3: 80 degC\n  alpha: 0.004 1/degC", "1 + alpha * (T3 - '0 °C')"),
        ("f: 60 Hz\n  p: 4", "4 * pi * f / p, unit: rpm"),
        ("M: 50 N*m\n  N: 900 rpm", "M * N, unit: kW"),
        ("P: 5 hp\n  N: 900 rpm", "P / N, unit: lbf*in"),
        ("N: 900 rpm", "L * N, unit: m/s"),
        ("N: 900 rpm", "2 * pi / N, unit: s"),
        ("N: 900 rpm\n  t: 5 s", "N * t / 2, unit: rev"),
        ("N: 900 rpm\n  t: 5 s", "N / t, unit: rad/s^2"),
        ("N: 900 rpm\n  J: 2 kg*m^2", "J * N, unit: kg*m^2/s"),
        ("V: 40 cm^3/rev\n  N: 900 rpm", "V * N, unit: L/min"),
        ("s: 2500 N/m\n  m: 1 kg", "sqrt(s / m), unit: rpm"),
        ("W: 500 J\n  N: 3000 rpm", "W * N / 2 / '1 rev', unit: kW"),
    ],
)
def test_a_number_that_belongs_to_the_formula_is_no_conversion(wall, given, step):
    path = wall("steps:\n", f"  {given}\nsteps:\n  x: {{is: {step}}}\n")
    assert [finding for finding in lint(path, 5).findings if "step x" in finding] == []
