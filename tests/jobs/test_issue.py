import json
import re
import shutil

import pytest

import grader
from grader.bank.library import Bank


def givens(hw):
    students = json.loads(hw.text("private/record.json"))["students"]
    return {
        student: {each["problem"]: each["givens"] for each in sheet["problems"]} for student, sheet in students.items()
    }


def test_a_grown_roster_adds_newcomers_and_changes_nothing_else(hw):
    before, key = hw.snapshot("issued"), hw.key("b2")
    hw.write("roster.csv", "id,name\nnew,New Comer\nc3,Cy Renamed\nb2,Ben Sample\n007,Ada Example\n")
    assert grader.issue(hw.root).added == ["new"]
    after = hw.snapshot("issued")
    assert {name: after[name] for name in before} == before
    assert sorted(after.keys() - before.keys()) == [
        f"issued/new/{name}" for name in ("answers.txt", "check.json", "sheet.html")
    ]
    assert hw.key("b2") == key


def test_a_variant_depends_only_on_key_student_and_problem(hw, make):
    other = make("[steel-tank, house-wall, furnace-wall]", roster="id\nzz\nb2\n", name="other").issue()
    assert givens(other)["b2"]["house-wall"] == givens(hw)["b2"]["house-wall"] != givens(hw)["c3"]["house-wall"]
    rekeyed = make(name="rekeyed")
    (rekeyed.root / "private/key").unlink()
    assert givens(rekeyed.issue())["b2"] != givens(hw)["b2"]


def test_the_sheet_shows_exactly_what_the_key_used(hw):
    text = re.sub("<[^>]+>", "", hw.text("issued/b2/sheet.html"))
    w, H, L, k, T1, T2 = (float(re.search(rf"{name} = ([\d.]+)", text)[1]) for name in ("w", "H", "L", "k", "T1", "T2"))
    assert hw.key("b2")["1a"] == (pytest.approx(k * w / 100 * H * (T1 - T2) / (L / 100), rel=1e-12), "W")


def test_each_student_picks_from_a_pool(make):
    pool = ["black-radiator", "black-plates", "steel-tank"]
    hw = make(
        f"[furnace-wall, {{pick: 2, from: {pool}, points: 6}}]", roster="id\n" + "\n".join(map(str, range(30)))
    ).issue()
    picks = {tuple(problems) for problems in givens(hw).values()}
    assert len(picks) == 3 and all(len(pick) == 3 and pick[0] == "furnace-wall" for pick in picks)
    hw.hand_in("4")
    assert (hw.grade()["4"]["score"], hw.grade()["4"]["max_score"]) == (13, 13)


def test_terms_can_be_set_for_the_assignment_a_problem_and_a_part(make):
    house = (
        "{id: house-wall, points: 10, tolerance: 3%, parts: {Q: {points: 4, tolerance: 10 W, credit: {no_unit: 0}}}}"
    )
    hw = make(f"[furnace-wall, {house}]", "tolerance: 5%\ncredit: {no_unit: 25%}").issue()
    key = {label: value for label, (value, _) in hw.key("b2").items()}
    hw.hand_in(
        "b2",
        {
            "1a": key["1a"] * 1.049,
            "2a": f"{key['2a'] * 1.029} W/m2",
            "2b": key["2b"] + 9,
            "2c": f"{key['2c'] + 0.31} C",
        },
    )
    assert [(part["score"], part["max_score"]) for part in hw.grade()["b2"]["parts"]] == [
        (0.25, 1),
        (2, 2),
        (0, 4),
        (0, 2),
        (0, 2),
    ]
    assert all(text in hw.text("issued/b2/sheet.html") for text in ("within 5%", "within 3%", "within 10 W", "25% for"))


def test_editing_the_bank_changes_no_mark_until_it_is_adopted(make):
    hw = make("[furnace-wall]", "bank: mine")
    source = Bank().paths["furnace-wall"].read_text("utf-8")
    hw.write("mine/furnace-wall.yaml", source)
    hw.issue().hand_in("b2")
    hw.hand_in("c3", hw.answers("c3", _1a=3))
    before = givens(hw)
    hw.write(
        "mine/furnace-wall.yaml",
        source.replace("is: (T1 - T2) / R", "is: 3 * (T1 - T2) / R").replace("to: 30", "to: 90"),
    )
    assert hw.issue().grade()["b2"]["score"] == 1
    assert "issue --update" in hw.graded.warnings[0]
    hw.issue(update=True).grade()
    assert givens(hw) == before
    assert [(each.student, each.fell, each.why) for each in hw.graded.changes] == [
        ("b2", True, "1a: the key was corrected"),
        ("c3", False, "1a: the key was corrected"),
    ]
    assert hw.graded.warnings == ["1 mark fell: b2."]
    (kept,) = (hw.root / "private/history").iterdir()
    assert "b2,Ben Sample,1,1" in (kept / "gradebook.csv").read_text()


def test_updating_the_list_of_problems_keeps_labels_and_never_reuses_one(hw):
    key = hw.key("b2")
    hw.write("issued/b2/answers.txt", "1a: 5 W\n")
    hw.configure("[black-radiator, furnace-wall]")
    assert list(hw.issue(update=True).key("b2")) == ["1a", "3a"]
    assert hw.key("b2")["1a"] == key["1a"]
    assert hw.text("issued/b2/answers.txt") == "1a: 5 W\n"


def test_no_id_escapes_the_folder_or_shares_one(make):
    ids = ["../../up", "a/b", "a_b", "Ab", "aB", "CON", "dot.", "dot", ".", "é", "É", "C:\\x", "=1+1", "x" * 200]
    hw = make("[furnace-wall]", roster="id\n" + "\n".join(ids)).issue()
    folders = [path.name for path in (hw.root / "issued").iterdir()]
    assert len({name.casefold() for name in folders}) == len(ids)
    assert all(re.fullmatch(r"\w([\w.-]*\w)?", name, re.ASCII) and name != "CON" for name in folders)
    assert [path.name for path in hw.root.parent.iterdir()] == ["hw"]
    for answers in (hw.root / "issued").glob("*/answers.txt"):
        hw.write(f"submissions/{answers.parent.name}.txt", answers.read_text("utf-8").replace("1a: ", "1a: 1 W"))
    assert ([each["status"] for each in hw.grade().values()], hw.review()) == (["graded"] * len(ids), [])


@pytest.mark.parametrize(
    ("name", "damage", "says"),
    [
        ("key", None, "key is missing"),
        ("key", lambda text: text[:30], "key is damaged"),
        ("key", lambda text: "cd" * 32, "belongs to another assignment"),
        ("record.json", None, "record is missing"),
        ("record.json", lambda text: text[:-200], "record is damaged"),
        ("record.json", lambda text: text.replace('"number": 1', '"number": 7'), "record is damaged"),
        ("record.json", lambda text: text.replace('"format": 1', '"format": 99'), "newer grader"),
        ("", None, "record is missing"),
    ],
)
def test_a_lost_or_damaged_key_or_record_is_refused(hw, name, damage, says):
    path, before = hw.root / "private" / name, hw.snapshot("issued")
    if damage:
        path.write_text(damage(path.read_text()))
    else:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    for job in (hw.issue, hw.grade):
        with pytest.raises(grader.InputError, match=says):
            job()
    assert hw.snapshot("issued") == before


@pytest.mark.parametrize("mode", ["verdict", "form", "none"])
def test_nothing_issued_holds_an_answer_or_the_key(make, mode):
    hw = make("[heated-cylinder, cold-store-wall, roof-at-night]", f"self_check: {mode}").issue()
    files = hw.snapshot("issued/b2")
    assert ("issued/b2/check.json" in files) == (mode != "none")
    numbers = [float(text) for text in re.findall(r"\d+\.?\d*", b" ".join(files.values()).decode())]
    for value, _ in hw.key("b2").values():
        assert not [number for number in numbers if number == pytest.approx(abs(value), rel=2e-5)]
    assert b"abababab" not in b"".join(files.values())
    if mode == "form":
        assert (
            json.loads(files["issued/b2/check.json"])["parts"] == json.loads(hw.text("issued/c3/check.json"))["parts"]
        )


@pytest.mark.parametrize(
    "text",
    [
        "TITLE: “Homework 1”\r\nProblems:\r\n\t- Furnace-Wall\r\n\r\n\t- house-wall\r\n".encode("utf-16"),
        "title: Homework 1 # °\rproblems: furnace-wall, house-wall\r".encode("cp1252"),
        "\ufeff---\ntitle:\xa0Homework 1\nproblems: [‘furnace-wall’, house-wall]\nlate:\n".encode(),
    ],
    ids=range(3),
)
def test_an_assignment_as_people_save_it(hw, make, text):
    other = make(name="other")
    other.write("assignment.yaml", text)
    assert other.issue().snapshot("issued") == hw.snapshot("issued")


def test_the_mail_merge_table_lists_each_students_files(hw):
    row = hw.rows("private/mail-merge.csv")[0]
    assert (row["email"], row["name"]) == ("ada@example.edu", "Ada Example")
    assert sorted(row["files"].split(";")) == list(hw.snapshot("issued/007"))


@pytest.mark.parametrize(
    ("settings", "mode"),
    [
        ("", "verdict"),
        ("tries: 3", "form"),
        ("url: https://hw.example", "form"),
        ("tries: 3\nself_check: verdict", "verdict"),
    ],
)
def test_limited_tries_come_with_no_unlimited_check_unless_it_is_asked_for(hw, settings, mode):
    hw.configure(settings=settings)
    warnings = grader.issue(hw.root).warnings
    assert f'"mode": "{mode}"' in hw.text("issued/b2/check.json")
    assert ('"right": null' in hw.text("issued/b2/sheet.html")) == bool(warnings) == (mode == "form")


def test_a_sheet_says_where_to_hand_in(make):
    sheet = make(settings="hand_in: Upload it to <b>Week 3</b>.").issue().text("issued/b2/sheet.html")
    assert "your name on them. Upload it to &lt;b&gt;Week 3" in sheet and "To check your answers: open" in sheet
