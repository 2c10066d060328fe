import io
import shutil
import zipfile
from collections import defaultdict

import pytest

import grader
from grader.bank.library import Bank
from grader.files import limits


def test_a_class_of_200_gets_full_marks_for_its_key_and_none_right_when_moved(make):
    hw = make(str(list(Bank().paths)[::3]), roster="id\n" + "".join(f"{n:04}\n" for n in range(200))).issue()
    results = hw.grade(hw.root / "private/answer-key.csv")
    assert len(results) == 200 and all(each["score"] == each["max_score"] > 0 for each in results.values())
    moved = defaultdict(dict)
    for row in hw.rows("private/answer-key.csv"):
        value = float(row["value"])
        moved[row["student"]][row["label"]] = f"{value + 20 if row['unit'] == 'degC' else value * 1.3} {row['unit']}"
    for student, answers in moved.items():
        hw.hand_in(student, answers)
    assert {part["verdict"] for each in hw.grade().values() for part in each["parts"]} == {
        "incorrect",
        "carried_forward",
    }


def test_an_absentee_is_missing_and_a_blank_costs_one_part(hw):
    hw.hand_in("007", {**hw.answers("007"), "2a": ""})
    hw.grade()
    assert [list(row.values()) for row in hw.rows("results/gradebook.csv")[:2]] == [
        ["007", "Ada Example", "4", "5", "graded", "1", "3"],
        ["b2", "Ben Sample", "", "5", "missing", "", ""],
    ]


def test_bad_submissions_stop_nothing_and_vanish_nowhere(hw, cli):
    hw.hand_in("007", {**hw.answers("007"), "9z": "3 W"})
    hw.hand_in("b2", hw.answers("b2", _1a=2), "first")
    hw.hand_in("b2", name="second")
    hw.hand_in("nobody", {"1a": "1 W"})
    hw.write("submissions/junk.txt", bytes(range(256)))
    hw.write("submissions/broken.zip", b"PK nope")
    hw.write("submissions/big.txt", b"x" * (limits.FILE_BYTES + 1))
    before = hw.snapshot("submissions")
    assert "7 items need a look" in cli("grade", hw.root, "--strict", status=1).output
    causes = {row["source"].removeprefix("submissions/"): row["cause"] for row in hw.review()}
    expected = {
        "007.txt": "“9z” is unknown",
        "first.txt": "2 submissions",
        "second.txt": "2 submissions",
        "nobody.txt": "“nobody” is unknown",
        "junk.txt": "not a text file",
        "broken.zip": "damaged",
        "big.txt": "limit of 20 MB",
    }
    assert all(says in causes[name] for name, says in expected.items())
    assert [row["score"] for row in hw.rows("results/gradebook.csv")] == ["5", "5", ""]
    assert hw.snapshot("submissions") == before


def test_two_files_with_different_parts_are_marked_together(hw):
    hw.hand_in("b2", {"1a": hw.answers("b2")["1a"]}, "one")
    hw.hand_in("b2", {**hw.answers("b2"), "1a": ""}, "two")
    assert (hw.grade()["b2"]["score"], len(hw.review())) == (5, 2)


def test_a_label_answered_twice_goes_to_review_only_if_the_values_differ(hw):
    value = round(hw.key("b2")["1a"][0])
    hw.write(
        "submissions/b2.txt", f"{hw.lines('b2').replace('1a', '#')}1a: {value} W\n1(a): {value / 1000} kW\n2a: 1 W/m2\n"
    )
    assert [part["verdict"] for part in hw.grade()["b2"]["parts"][:2]] == ["correct", "unreadable"]
    assert [(row["label"], "twice" in row["cause"]) for row in hw.review()] == [("2a", True)]


def test_the_other_decimal_reading_goes_to_review(hw):
    hw.hand_in("b2", {"1a": f"{hw.key('b2')['1a'][0] / 1000:.3f} kW".replace(".", ",")})
    held = hw.grade()["b2"]
    assert (held["status"], held["score"], held["parts"][0]["score"]) == ("needs_review", None, 0)
    assert "would be right as" in hw.review()[0]["cause"]
    hw.configure(settings="decimal: comma")
    assert (hw.grade()["b2"]["score"], hw.review()) == (1, [])


def test_an_id_that_lost_its_zeros_is_marked_and_listed(hw):
    hw.write("submissions/table.csv", f"id,1a\n7,{hw.answers('007')['1a']}\nb2,\n")
    assert hw.grade()["007"]["score"] == 1
    assert "“7” is unknown" in hw.review()[0]["cause"]


def test_a_student_added_without_issuing_is_not_a_silent_zero(hw):
    hw.write("roster.csv", hw.text("roster.csv") + "d4,Dee Placeholder,\n")
    hw.hand_in("d4", {"1a": "1 W"})
    assert hw.grade()["d4"]["status"] == "not_issued"
    assert "Run `grader issue`" in hw.review()[0]["cause"]


def test_zip_members_are_never_written_and_a_huge_one_stops_nobody(hw, tmp_path):
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("answers.txt", "student: c3\n" + hw.lines("c3"))
    with zipfile.ZipFile(tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("../../escape.txt", "student: b2\n" + hw.lines("b2"))
        archive.writestr("007.txt", b" " * 100_000_000)
        archive.writestr("mine.zip", inner.getvalue())
        archive.writestr("__MACOSX/._escape.txt", b"\0\5")
    assert [each["score"] for each in hw.grade(tmp_path / "all.zip").values()] == [None, 5, 5]
    assert [("limit of 20 MB" in row["cause"]) for row in hw.review()] == [True]
    assert not list(tmp_path.parent.rglob("escape.txt"))


@pytest.mark.parametrize(
    ("members", "size", "says"), [(limits.ZIP_MEMBERS + 1, 0, "50000 members"), (6, 19_000_000, "200 times")]
)
def test_a_zip_past_its_limits_is_refused_unread(hw, members, size, says):
    with zipfile.ZipFile(hw.write("submissions/all.zip", b""), "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(members):
            archive.writestr(f"{number}.txt", b" " * size)
    hw.grade()
    (row,) = hw.review()
    assert says in row["cause"]


def test_held_solutions_leave_no_way_to_the_answer(hw):
    hw.hand_in("b2", hw.answers("b2", _1a=1.37))
    hw.grade()
    shown = hw.text("results/feedback/b2.html")
    hw.configure(settings="solutions: hold")
    hw.grade()
    answer = float(format(hw.key("b2")["1a"][0], ".4g"))
    for text in ("<summary>Worked solution", "37% too large", f"{answer:g} W"):
        assert text in shown and text not in hw.text("results/feedback/b2.html")


def test_a_mistyped_source_is_an_error_that_keeps_the_results(hw):
    hw.hand_in("b2")
    hw.grade()
    before = hw.snapshot("results")
    with pytest.raises(grader.InputError, match="no such file"):
        hw.grade("submisions.zip")
    assert hw.snapshot("results") == before


def test_a_regrade_says_why_and_keeps_the_instructors_own_files(hw):
    hw.hand_in("b2", hw.answers("b2", _1a=1.02))
    hw.grade()
    hw.write("results/my-notes.txt", "keep")
    hw.hand_in("c3")
    hw.configure(settings="tolerance: 3%")
    hw.issue(update=True).grade()
    assert [row["why"] for row in hw.rows("results/changes.csv")] == [
        "1a: the tolerance changed",
        "new submission submissions/c3.txt",
    ]
    assert hw.text("results/my-notes.txt") == "keep"


def test_handouts_that_come_back_with_the_answers_are_passed_over(hw):
    hw.write("issued/b2/answers.txt", hw.lines("b2"))
    (hw.root / "issued/c3/answers.txt").unlink()
    for student in ("b2", "c3"):
        shutil.copytree(hw.root / "issued" / student, hw.root / "submissions" / student)
    assert [(each["status"], each["score"]) for each in hw.grade().values()][1:] == [
        ("graded", 5),
        ("needs_review", None),
    ]
    assert {row["student"] for row in hw.review()} == {"c3"}


def test_numbers_at_the_edge_of_floating_point_stop_nothing(hw):
    for student in ("007", "b2", "c3"):
        hw.hand_in(student, {"1a": "1e308 GW", "2a": "1e-320 mW/m2", "2b": "-1.7e308 kW", "2c": "1e308 K", "2d": "0 K"})
    assert [each["score"] for each in hw.grade().values()] == [0, 0, 0]
