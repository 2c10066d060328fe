import io
import re
import zipfile

import pytest

from grader.assignment.paths import Folder
from grader.assignment.settings import load_settings

SETTINGS = """\
# Week 3
title: Walls   # as on the course page
problems:
  - furnace-wall   # an easy start
  # - roof-at-night
  - {id: house-wall, tolerance: 2%}
  - {pick: 1, from: [black-radiator, black-plates]}
  - steel-tank
  # dropped last year
late: {penalty: 10%, per: hour}
decimal: comma
"""


def save(tab, **fields):
    tab.get("setup")
    was = re.findall(r'name="was-problem" value="(.*?)"', tab.html)
    shown = {name.removeprefix("was-"): value for name, value in tab.hidden().items()}
    return lambda: tab.post("setup", **{**tab.hidden(), **shown, "problem": was, "was-problem": was, **fields})


def test_edits_keep_the_comments_and_all_else(tab, hw):
    hw.write("assignment.yaml", SETTINGS)
    changes = {"points-house-wall": "8", "late": "5%", "title": "No: 007 #1", "due": "2027-03-04 17:00"}
    save(tab, problem=["house-wall", "oven-box"], timezone="Asia/Baghdad", **changes)()
    text, settings = hw.text("assignment.yaml"), load_settings(Folder(hw.root))
    assert all(comment in text for comment in re.findall("#.*", SETTINGS))
    assert list(settings.listed) == ["house-wall", "black-radiator", "black-plates", "oven-box"]
    assert "{id: house-wall, tolerance: 2%, points: 8}" in text and "late: {penalty: 5%, per: hour}" in text
    assert (settings.spec.title, settings.spec.decimal) == ("No: 007 #1", "comma")
    assert settings.policy.due.isoformat() == "2027-03-04T14:00:00+00:00"


def test_an_edit_from_elsewhere_is_not_written_over(tab, hw):
    press = save(tab, title="Walls")
    hw.configure("[furnace-wall, house-wall, oven-box]", "due: 2027-05-05 09:00\ntimezone: UTC")
    press()
    spec = load_settings(Folder(hw.root)).spec
    assert (spec.title, spec.due, len(spec.problems)) == ("Walls", "2027-05-05 09:00", 3)


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"due": "soon"}, "not one clear time"),
        ({"problem": []}, "at least one"),
        ({"points-house-wall": "x"}, "points"),
    ],
)
def test_a_setting_that_cannot_be_used_changes_nothing(tab, hw, fields, says):
    before = hw.text("assignment.yaml")
    assert says in save(tab, **fields)().text and tab.status == 400
    assert hw.text("assignment.yaml") == before


def test_a_new_roster_is_checked_and_the_old_one_kept(tab, hw):
    before = hw.text("roster.csv")
    assert "no header row" in tab.post("roster", roster=(io.BytesIO(b"hello"), "class.csv")).text
    new = before.replace(",", "\t").replace("c3\tCy Madeup\tcy", "d4\tDee Invented\tdee")
    assert "not on it: c3" in tab.post("roster", roster=(io.BytesIO(new.encode()), "class.tsv")).text
    assert [path.name for path in hw.root.glob("roster.*")] == ["roster.tsv"]
    assert [path.read_text() for path in hw.root.glob("private/history/*/roster.csv")] == [before]
    assert "(1 new)" in save(tab, issue="")().text
    names = zipfile.ZipFile(io.BytesIO(tab.client.get("/secret/handout/sheets.zip").data)).namelist()
    assert [name for name in names if name.endswith(".pdf")] == ["007/sheet.pdf", "b2/sheet.pdf", "d4/sheet.pdf"]


def test_a_folder_that_is_something_else_is_left_alone(cli, tmp_path):
    (tmp_path / "thesis.tex").write_text("")
    assert "has no assignment.yaml" in cli("open", tmp_path, "--no-browser", status=2).output
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]
