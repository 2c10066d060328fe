import pytest


@pytest.mark.parametrize("joint", [", 2a: ", "; 2a) ", " and 2a: ", " 2a: "])
def test_two_answers_on_one_line_are_both_marked(hw, joint):
    hw.write("submissions/007.txt", hw.lines("007").replace("\n2a: ", joint).replace("\n2b: ", ", (b) "))
    assert (hw.grade()["007"]["score"], hw.review()) == (5, [])


@pytest.mark.parametrize("line", ["#1a: 5 W", "1a: # 5 W", "1a: 9 W  # oops, actually 5 W", "1a: 5 #/hr", "1a: 5 #"])
def test_what_may_be_an_answer_after_a_hash_goes_to_a_person(hw, line):
    hw.write("submissions/007.txt", f"2a: {hw.answers('007')['2a']}\n{line}\n")
    assert hw.grade()["007"]["status"] == "needs_review"


@pytest.mark.parametrize("comment", ["# 1a: 5 W", "# 2a: from 20 W"])
def test_an_answer_that_was_commented_out_and_replaced_is_no_question(hw, comment):
    hw.write("submissions/007.txt", f"{comment}\n" + hw.lines("007").replace("\n", "  # with k = 0.8\n", 1))
    assert (hw.grade()["007"]["score"], hw.review()) == (5, [])


def test_a_result_that_stands_in_another_parts_answer_goes_to_a_person(hw):
    right = hw.answers("007")
    hw.hand_in("007", {"1a": right["1a"], "2b": f"q = {right['2a']} so Q = {right['2b']}"})
    assert hw.grade()["007"]["status"] == "needs_review"
    assert [row["label"] for row in hw.review()] == ["2a"]


def test_a_reference_to_another_part_is_no_value(hw):
    hw.hand_in("007", {**hw.answers("007"), "2d": "see 2b"})
    assert hw.grade()["007"]["parts"][-1]["verdict"] == "unreadable"
