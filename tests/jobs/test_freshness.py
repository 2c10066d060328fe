"""Nothing stale leaves the tool."""

import json

import openpyxl
import pytest

from tests.conftest import ROSTER
from tests.gradebook.test_decisions import HEDGE, type_into_review

CHANGES = {
    "an override": (lambda hw: hw.write("overrides.csv", "student,score\n007,1.5\n"), 1.5),
    "a submission": (lambda hw: hw.hand_in("007", name="again"), 5),
    "a withdrawal": (lambda hw: (hw.root / "submissions/007.txt").unlink(), None),
    "a setting": (lambda hw: hw.configure(settings="credit: {no_unit: 25%}"), 4.25),
    "the record": (lambda hw: (hw.configure("[house-wall]"), hw.issue(update=True)), 4),
    "the roster": (lambda hw: hw.write("roster.csv", ROSTER.replace("007,Ada Example,ada@example.edu\n", "")), None),
    "the review list": (lambda hw: type_into_review(hw, student="007", problem="", part="", label="", score="2"), 2),
}


def exported(hw):
    return openpyxl.load_workbook(hw.root / "export/grades.xlsx")["Gradebook"]["C2"].value


@pytest.fixture
def hw(hw):
    hw.hand_in("007", hw.answers("007") | {"1a": hw.answers("007")["1a"].split()[0]})
    hw.hand_in("c3", HEDGE)
    assert hw.grade()["007"]["score"] == 4.5
    return hw


@pytest.mark.parametrize("change", CHANGES)
def test_export_grades_again_after_any_change(hw, cli, change):
    make_it, score = CHANGES[change]
    make_it(hw)
    assert "graded again" in cli("export", hw.root, "--to", "xlsx").output
    assert exported(hw) == score
    assert "graded again" not in cli("export", hw.root, "--to", "xlsx").output


@pytest.mark.parametrize("command", [("export", "--to", "xlsx"), ("release",)])
def test_both_say_who_is_held_and_leave_fresh_results_alone(hw, cli, command):
    before = (hw.root / "results/results.json").stat().st_ino
    output = cli(command[0], hw.root, *command[1:]).output
    assert "Held for review" in output and ": c3." in output
    assert (hw.root / "results/results.json").stat().st_ino == before


def test_release_grades_what_has_come_since(hw, cli):
    hw.hand_in("b2")
    cli("release", hw.root)
    assert "5 / 5" in hw.text("results/feedback/b2.html")


def test_results_of_only_are_refreshed_from_the_same_sources(hw, cli, tmp_path):
    (source := tmp_path / "ada.txt").write_text("student: 007\n" + hw.lines("007"))
    hw.grade(source, only=True)
    hw.write("overrides.csv", "student,part,score\n007,2a,0\n")
    assert json.loads(cli("export", hw.root, "--to", "xlsx", "--json").output)["regraded"]["scores"]["007"] == 4
    source.unlink()
    cli("export", hw.root, "--to", "xlsx")
    assert exported(hw) == 4
    hw.write("overrides.csv", "")
    assert "is gone" in cli("export", hw.root, "--to", "xlsx", status=2).output


def test_pdfs_that_were_asked_for_are_kept_up(make):
    hw = make("[furnace-wall]").issue(pdf=True)
    hw.grade(pdf=True)
    printed, feedback = (
        (hw.root / name).read_bytes() for name in ("private/class-sheets.pdf", "results/feedback/b2.pdf")
    )
    hw.write("roster.csv", ROSTER + "d4,Di Newcomer,\n")
    hw.issue().hand_in("b2")
    hw.grade()
    assert (hw.root / "issued/d4/sheet.pdf").exists() and (hw.root / "results/feedback/d4.pdf").exists()
    assert len((hw.root / "private/class-sheets.pdf").read_bytes()) > len(printed)
    assert (hw.root / "results/feedback/b2.pdf").read_bytes() != feedback
