"""Work that was not marked: unread files, other submissions, and answers that are somewhere else."""

import json

import pytest

from tests.intake.formats.pdf_samples import handmade, put
from tests.jobs.test_ownership import GRADED, HELD, PHOTO, WRONG, email, first_problem, second_problem, text
from tests.jobs.test_worked_pages import PICTURE, as_pdf, outcome, settle, worked


def ada(hw):
    """Her outcome, and the number of rows."""
    return outcome(hw.grade()["007"]), len(hw.review())


def attempt(day):
    return f"submissions/HW_007_attempt_2026-12-{day}-10-00-00_main.txt"


@pytest.mark.parametrize(("name", "content"), [("007_corrected.jpg", PHOTO), ("007_corrected.pdf", b"%PDF-1.4 cut")])
@pytest.mark.parametrize(("slip", "expected"), [({}, GRADED), (WRONG, HELD)])
def test_an_unread_file_holds_its_student_if_any_mark_is_lost(hw, name, content, slip, expected):
    hw.write("submissions/007.txt", text(worked(hw, "007", **slip)))
    hw.write(f"submissions/{name}", content)
    assert ada(hw) == (expected, 1)


def test_blank_handouts_beside_a_solution_are_no_question(make):
    hw = make().issue(pdf=True)
    for handout in (hw.root / "issued/007").iterdir():
        hw.write(f"submissions/007/{handout.name}", handout.read_bytes())
    hw.write("submissions/007/main.txt", text(worked(hw, "007", **WRONG)))
    assert ada(hw) == (("graded", 4), 0)
    hw.write("submissions/007/main.txt", first_problem(hw, "007"))
    assert ada(hw)[0] == HELD


def test_untimed_files_that_agree_are_marked_together(hw):
    value, unit = hw.key("007")["1a"]
    hw.write("submissions/part1.txt", first_problem(hw, "007"))
    hw.write("submissions/part2.txt", second_problem(hw, "007"))
    assert ada(hw) == (GRADED, 0)
    hw.write("submissions/part2 (1).txt", second_problem(hw, "007"))
    hw.hand_in("007", {"1a": f"{value:.0f} {unit}"})
    assert ada(hw) == (GRADED, 0)


def test_two_copies_of_an_answer_file_are_no_question(hw):
    hw.hand_in("007")
    hw.hand_in("007", name="007 (1)")
    assert ada(hw) == (GRADED, 0)


@pytest.mark.parametrize(("cells", "score"), [({"comment": "The first stands."}, 5), ({"part": "1a", "score": "0"}, 4)])
def test_untimed_pages_that_disagree_are_one_question(hw, cells, score):
    hw.write("submissions/first.txt", text(worked(hw, "007")))
    hw.write("submissions/second.txt", text(worked(hw, "007", **WRONG)))
    assert ada(hw) == (HELD, 1)
    assert "They differ in 1a." in hw.review()[0]["cause"]
    settle(hw, **cells)
    assert ada(hw) == (("graded", score), 0)


def test_a_right_answer_in_an_answer_file_that_is_passed_over_holds(hw):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.hand_in("007", {"1a": hw.answers("007")["1a"]}, "correction")
    assert ada(hw) == (HELD, 1)


def test_a_part_that_only_an_earlier_attempt_answers_is_kept(hw):
    hw.write(attempt(17), first_problem(hw, "007"))
    hw.write(attempt(18), second_problem(hw, "007"))
    assert ada(hw) == (GRADED, 0)


def test_a_later_attempt_that_is_whole_simply_counts(hw):
    hw.write(attempt(17), text(worked(hw, "007")))
    hw.write(attempt(18), text(worked(hw, "007", **WRONG)))
    assert ada(hw) == (("graded", 4), 0)


def test_an_old_and_a_new_attachment_are_one_question(hw):
    old = worked(
        hw, "007", "", **{f"_{label}": f"({label[1]}) Therefore {answer}" for label, answer in hw.answers("b2").items()}
    )
    hw.write("submissions/mail.eml", email("ada@example.edu", old=old, new=worked(hw, "007", "")))
    assert ada(hw) == (HELD, 1)
    assert "give different values" in hw.review()[0]["cause"]


@pytest.mark.parametrize(
    "words",
    [
        "See the attached scan.",
        "My working is at https://drive.example/xyz",
        "Handed in on paper to your office.",
        "The rest is in a separate file.",
        "I emailed it to you.",
        "I did this one by hand and gave it to you after the lecture.",
        "I handed it in at the department office.",
        "I gave the rest to the TA in class.",
        "Left with the secretary.",
        "Dropped it off on Monday.",
        "I'll bring it tomorrow.",
        "It is on Gradescope.",
    ],
)
def test_blank_parts_and_a_pointer_elsewhere_hold(hw, words):
    hw.write("submissions/007.txt", text([*worked(hw, "007", **WRONG), words]))
    assert ada(hw) == (("graded", 4), 0)
    hw.write("submissions/007.txt", f"{first_problem(hw, '007')}\nProblem 2\n{words}")
    assert ada(hw) == (HELD, 1)
    hw.write("submissions/007.jpg", PHOTO)
    assert ada(hw) == (HELD, 1)


@pytest.mark.parametrize(
    "words", ["I ran out of time.", "The right-hand side is given.", "The fins are attached to the wall."]
)
def test_other_words_beside_blank_parts_do_not_hold(hw, words):
    hw.write("submissions/007.txt", f"{first_problem(hw, '007')}\nProblem 2\n{words}")
    assert ada(hw) == (("graded", 1), 0)


def test_a_covering_note_may_speak_of_its_attachments(hw):
    hw.write("submissions/mail.eml", email("ada@example.edu", main=worked(hw, "007", _2d=None)))
    assert ada(hw) == (("graded", 4), 0)


@pytest.mark.parametrize(("last", "expected"), [([], (("graded", 1), 0)), (["q = dT / R\nprint(q)"], (HELD, 1))])
def test_code_that_was_never_run_holds(hw, last, expected):
    printed = {"output_type": "stream", "name": "stdout", "text": first_problem(hw, "007")}
    cells = [
        {"cell_type": "code", "source": "import math"},
        {"cell_type": "code", "source": "print(report)", "outputs": [printed]},
        *({"cell_type": "code", "source": source} for source in last),
    ]
    hw.write("submissions/007.ipynb", json.dumps({"cells": cells}))
    assert ada(hw) == expected


def test_a_held_student_always_has_a_row(hw):
    hw.write("submissions/007.pdf", as_pdf(["Problem 1"])[:200])
    hw.grade()
    settle(hw, comment="Please send it again.")
    assert ada(hw) == (HELD, 1)
    assert "Give a total" in hw.review()[0]["cause"]
    hw.write("overrides.csv", hw.text("overrides.csv") + "007,,,3\n")
    assert ada(hw) == (("graded", 3), 0)


@pytest.mark.parametrize(("total", "warnings"), [(1, 1), (4, 0)])
def test_a_total_below_the_points_earned_is_warned_of(hw, total, warnings):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.write("overrides.csv", f"student,score\n007,{total}\n")
    assert ada(hw) == (("graded", total), 0)
    assert sum("have earned 4" in warning for warning in hw.graded.warnings) == warnings


IMAGE = "![](photo.jpg)"
STATED = {"_1a": "Answer: Q = 77 W"}


@pytest.mark.parametrize(
    ("at", "inserted", "expected"),
    [
        (99, [IMAGE], (HELD, 1)),
        (99, [IMAGE, "Thank you."], (HELD, 1)),
        (4, ["I redid this one:", IMAGE], (HELD, 1)),
        (1, ["Final answers:", IMAGE], (HELD, 1)),
        (3, [IMAGE], (("graded", 4), 0)),
        (3, ["Sketch:", IMAGE], (("graded", 4), 0)),
    ],
)
def test_a_picture_that_may_correct_a_lost_mark_holds(hw, at, inserted, expected):
    for slip, outcome_and_rows in (({}, (GRADED, 0)), (STATED, expected)):
        lines = worked(hw, "007", **slip)
        hw.write("submissions/007.md", "\n\n".join([*lines[:at], *inserted, *lines[at:]]))
        assert ada(hw) == outcome_and_rows


def test_a_scanned_page_between_typed_ones_holds_until_it_is_looked_at(hw):
    lines = [line.replace("(", r"\(").replace(")", r"\)") for line in worked(hw, "007", **STATED)]
    drawn = [put(line, y=650 - 20 * at) for at, line in enumerate(lines)]
    hw.write("submissions/007.pdf", handmade(text(drawn[:4]), PICTURE, text(drawn[4:])))
    assert ada(hw) == (HELD, 1)
    assert "page 2 is a picture" in hw.review()[0]["cause"]
    settle(hw, comment="Only a sketch.")
    assert ada(hw) == (("graded", 4), 0)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("007.json", '{"doc_id": "1abc", "resource": "x9"}', "no part of the sheet is answered"),
        ("007.gdoc", '{"doc_id": "1abc"}', "is a shortcut"),
        ("007.url", "[InternetShortcut]\nURL=https://drive.example/1", "is a shortcut"),
        ("007.docx", "", "it is empty"),
    ],
)
def test_a_file_that_answers_no_part_stays_held_after_a_comment(hw, name, content, cause):
    hw.write(f"submissions/{name}", content)
    assert ada(hw) == (HELD, 1)
    assert cause in hw.review()[0]["cause"]
    settle(hw, comment="Please send a PDF.")
    assert ada(hw) == (HELD, 1)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Thanks!", (("graded", 4), 0)),
        ("See the attached file.", (("graded", 4), 0)),
        ("Please mark the one I emailed.", (HELD, 1)),
        ("Sorry, this is the wrong file.", (HELD, 1)),
    ],
)
def test_a_greeting_in_moodles_text_box_is_no_question(hw, words, expected):
    hw.write("submissions/Ada Example_51_assignsubmission_onlinetext/onlinetext.html", f"<p>{words}</p>")
    assert ada(hw) == (HELD, 1)
    hw.write("submissions/Ada Example_51_assignsubmission_file/main.txt", text(worked(hw, "007", **WRONG)))
    assert ada(hw) == expected


def test_a_student_who_stays_held_is_no_change(hw):
    hw.write("submissions/007.txt", "I ran out of time.")
    hw.grade()
    hw.hand_in("007", {**hw.answers("007"), "1a": "5 or 6 W"})
    assert (ada(hw), hw.graded.changes) == ((HELD, 1), [])


def test_a_held_students_feedback_gives_no_answer_away(hw):
    hw.hand_in("007", {**hw.answers("007", _2a=1.3, _2b=-1), "1a": "5 or 6 W"})
    giveaways = ["<dt>Answer</dt>", "Worked solution", "too large"]
    assert ada(hw) == (HELD, 1)
    page, diagnosis = hw.text("results/feedback/007.html"), hw.grade()["007"]["parts"][2]["diagnosis"]
    assert "5 or 6 W" in page
    assert [words for words in [*giveaways, diagnosis[:20]] if words in page] == []
    settle(hw, score="0")
    hw.grade()
    assert all(words in hw.text("results/feedback/007.html") for words in [*giveaways, diagnosis[:20]])


@pytest.mark.parametrize(
    ("last_words", "expected"),
    [
        ("My study group counts the door too. That gives Q = 9123 W, so I am going with that.", (HELD, 1)),
        ("With the windows counted it is 9123 W.", (HELD, 1)),
        ("On reflection I would go with 9.12 kW.", (HELD, 1)),
        ("The door was my worry, so leaving it out of the total gives 9123 W, my final answer for (b).", (HELD, 1)),
        ("With twice the area it would be 9123 W.", (GRADED, 0)),
    ],
)
def test_a_new_value_after_a_problems_last_answer_needs_no_words_of_correction(hw, last_words, expected):
    hw.write("submissions/007.txt", text([*worked(hw, "007"), last_words]))
    assert ada(hw) == expected


def test_a_blank_part_is_held_if_its_problem_ends_in_a_value_that_fits_no_part(make):
    hw = make("[nitrogen-sphere]").issue()
    hw.write("submissions/007.txt", "Problem 1\nThe nitrogen gains 25.6 W, so each day 13.8 L boils off.\n")
    assert ada(hw) == (HELD, 1)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("I would be counting it twice. I am going with the convection figure alone as the total.", (HELD, 1)),
        ("That is per hour; the daily figure is 24 times this.", (HELD, 1)),
        ("Multiply this by four for the whole room.", (HELD, 1)),
        ("I would multiply this by four if the wall were larger.", (GRADED, 0)),
        ("I am going with that.", (GRADED, 0)),
    ],
)
def test_an_answer_that_is_changed_only_in_words_holds(hw, words, expected):
    lines = worked(hw, "007")
    hw.write("submissions/007.txt", text([*lines[:4], words, *lines[4:]]))
    assert ada(hw) == expected


def test_a_row_quotes_the_words_that_take_an_answer_back_and_feedback_says_who_settled_it(hw):
    hw.write(
        "submissions/007.txt", text([*worked(hw, "007"), "I do not trust my first result. Please disregard that."])
    )
    assert ada(hw) == (HELD, 1)
    assert "I do not trust my first result" in hw.review()[0]["cause"]
    settle(hw, score="1")
    assert ada(hw) == (GRADED, 0)
    assert "Marked by hand" in hw.text("results/feedback/007.html")
    assert "Unreadable" not in hw.text("results/feedback/007.html")
