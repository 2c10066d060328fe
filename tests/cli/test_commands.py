import json
import subprocess
import sys

import pytest

from grader.cli.main import main


def test_the_demo_shows_every_kind_of_result(cli, tmp_path):
    output = cli("demo", tmp_path).output
    assert all(
        text in output for text in ("1 missing", "1 excused", "1 late", "Marks changed for 3", "agree on one reading")
    )
    results = json.loads((tmp_path / "results/results.json").read_text())
    assert len({part["verdict"] for student in results["students"] for part in student["parts"]}) == 7
    assert [(flag["student"], flag["matches"]) for flag in results["similar"]] == [("s07", "s01")]
    assert json.loads(cli("demo", tmp_path, "--json").output)["scores"]["s01"] == 13


def test_the_demo_and_init_overwrite_nothing(hw, cli):
    before = hw.snapshot("")
    assert "not empty" in cli("demo", hw.root, status=2).output
    assert "already exists" in cli("init", hw.root, status=2).output
    assert hw.snapshot("") == before


@pytest.mark.parametrize("roster", [None, "lms/canvas/gradebook-export.csv"])
def test_a_new_folder_works_as_it_stands(cli, tmp_path, data, roster):
    cli("init", tmp_path, *(["--roster", data / roster] if roster else []))
    issued = cli("issue", tmp_path, "--json")
    assert (json.loads(issued.output)["students"], issued.stderr) == (3, "")
    assert json.loads(cli("grade", tmp_path, "--json", "--strict").output)["statuses"] == {"missing": 3}


def test_a_new_problem_passes_lint_and_previews(cli, tmp_path):
    cli("new", "my-wall", "--bank", tmp_path)
    assert "0 faults" in cli("lint", tmp_path).output
    cli("show", "my-wall", "--bank", tmp_path, "--html", tmp_path / "p.html")
    assert (tmp_path / "p.html").read_text("utf-8").count("<summary>Worked solution") == 3
    assert len(json.loads(cli("list", "--bank", tmp_path, "--json").output)) == 37
    (tmp_path / "bad.yaml").write_text("id: [")
    assert "1 fault found" in cli("lint", tmp_path, status=1).output


def test_solve_takes_givens_in_any_unit(cli):
    answers = json.loads(cli("solve", "furnace-wall", "--set", "L=0.3 m", "--set", "k=0.8", "--json").output)["answers"]
    assert answers == {"Q": {"value": pytest.approx(1200), "unit": "W"}}
    assert "q = 1.1×10⁶ W/m²" in cli("solve", "copper-plate", "--set", "metal=brass").output


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["show", "house-wal"], "Did you mean house-wall?"),
        (["solve", "house-wall", "--set", "T_inn=3"], "Did you mean T_in?"),
        (["solve", "house-wall", "--set", "L=3 kg"], "cannot be converted"),
        (["solve", "house-wall", "--set", "k=0"], "no solution"),
        (["solve", "house-wall", "--set", "L"], "NAME=VALUE"),
        (["practice", "radiaton"], "Did you mean radiation?"),
        (["grde"], "Did you mean grade?"),
        (["grade", "nowhere"], "has no assignment.yaml"),
        (["new", "../up"], "cannot be an id"),
        (["show", "\x1b[2Jx"], "`\ufffd[2Jx`"),
    ],
)
def test_unusable_input_exits_2_with_a_cure(cli, arguments, says):
    assert says in cli(*arguments, status=2).output


@pytest.mark.parametrize("name", main.commands)
def test_help_has_an_example(cli, name):
    assert f"Example: grader {name}" in cli(name, "--help").output


def test_help_imports_nothing_heavy():
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "grader", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in trace.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"pint", "pydantic", "yaml", "jinja2", "rich", "typst", "flask", "openpyxl"}


def test_practice_hints_diagnoses_and_forgives_the_unreadable(cli):
    Q = json.loads(cli("solve", "furnace-wall", "--seed", 3, "--json").output)["answers"]["Q"]["value"]
    typed = f"what\nhint\nhint\n{-Q} W\n{Q} W\ny\ny\nsolution\nn\n"
    output = " ".join(cli("practice", "furnace-wall", "--seed", 3, input=typed).output.split())
    expected = [
        "cost no try",
        "2. Heat crosses",
        "sign is wrong",
        "2 more tries",
        "Correct.",
        "Fourier",
        "furnace is",
        "Goodbye",
    ]
    for text in expected:
        assert text in output
        output = output.partition(text)[2]


def test_practice_leaves_cleanly_at_end_of_input(cli):
    assert cli("practice", "radiation", input="").output.endswith("Goodbye.\n")
