"""What a person types under `reading` is marked as the student's own answer would be."""

import pytest

import grader

PHOTO = b"\x89PNG not much of a picture"


def read(hw, student, answers, source=""):
    rows = "".join(f"{student},{label},{source},{text}\n" for label, text in answers.items())
    old = hw.text("overrides.csv") if (hw.root / "overrides.csv").exists() else "student,part,source,reading\n"
    hw.write("overrides.csv", old + rows)


def test_a_photo_is_marked_with_follow_through_and_a_diagnosis(hw):
    hw.write("submissions/007.png", PHOTO)
    read(hw, "007", hw.answers("007", _1a=0.01, _2a=1.5, _2b=1.5), "007.png")
    result = hw.grade()["007"]
    assert [part["verdict"] for part in result["parts"]] == ["incorrect"] * 2 + ["carried_forward"] + ["correct"] * 2
    assert "cm" in result["parts"][0]["diagnosis"]
    assert (result["score"], hw.review()) == (3, [])


def test_a_photo_holds_its_student_until_every_part_is_read(hw):
    hw.write("submissions/007.png", PHOTO)
    read(hw, "007", {"1a": hw.answers("007")["1a"]}, "007.png")
    assert hw.grade()["007"]["status"] == "needs_review"
    read(hw, "007", dict.fromkeys(("2a", "2b", "2c", "2d"), "Blank"), "007.png")
    assert (hw.grade()["007"]["score"], hw.review()) == (1, [])


def test_it_is_marked_afresh_when_the_tolerance_changes(hw):
    read(hw, "007", {"1a": hw.answers("007", _1a=1.03)["1a"]})
    assert hw.grade()["007"]["score"] == 0
    hw.configure(settings="tolerance: 5%")
    assert hw.issue(update=True).grade()["007"]["score"] == 1


@pytest.mark.parametrize("source", ["", "007.txt"])
def test_it_replaces_what_was_found_but_not_what_comes_later(hw, tmp_path, source):
    right = hw.answers("007")
    hw.hand_in("007", {**right, "1a": "5 or 6 W"})
    assert hw.grade()["007"]["status"] == "needs_review"
    read(hw, "007", {"1a": "5 W"}, source)
    assert (hw.grade()["007"]["score"], hw.review()) == (4, [])
    (later := tmp_path / "again.txt").write_text(f"student: 007\n1a: {right['1a']}\n")
    assert (hw.grade(later)["007"]["score"], hw.review()) == (5, [])


def test_a_later_row_corrects_an_earlier_one(hw):
    for text in ("5 W", hw.answers("007")["1a"]):
        read(hw, "007", {"1a": text})
    assert hw.grade()["007"]["score"] == 1


def test_it_bears_the_penalty_of_its_file(make):
    hw = make(settings="due: 2026-03-06 17:00\ntimezone: UTC\nlate: 10%").issue()
    hw.write("submissions/007.png", PHOTO)
    rows = "".join(f"007,{label},007.png,{text},\n" for label, text in hw.answers("007").items())
    hw.write("overrides.csv", f"student,part,source,reading,submitted\n{rows}007,,007.png,,2026-03-07 09:00\n")
    assert hw.grade()["007"]["score"] == 4.5


def test_two_photos_are_read_together(hw):
    right = hw.answers("007")
    for name, labels in (("007 a.png", ["1a"]), ("007 b.png", ["2a", "2b", "2c", "2d"])):
        hw.write(f"submissions/{name}", PHOTO + name.encode())
        read(hw, "007", {label: right[label] if label in labels else "blank" for label in right}, name)
    assert (hw.grade()["007"]["score"], hw.review()) == (5, [])


@pytest.mark.parametrize(("row", "says"), [("007,,5 W", "no one part"), ("*,1a,5 W", "own numbers")])
def test_one_that_cannot_be_followed_is_refused(hw, row, says):
    hw.write("overrides.csv", f"student,part,reading\n{row}\n")
    with pytest.raises(grader.InputError, match=says):
        hw.grade()


def test_a_column_of_the_instructors_own_is_not_taken_for_it(hw):
    hw.write("overrides.csv", "student,score,grading\n007,3,second marker\n")
    assert hw.grade()["007"]["score"] == 3
