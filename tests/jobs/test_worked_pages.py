"""Whole worked solutions through `grade`: whose they are, when a student is held, and what is said of them."""

import csv
import io
import json
import shutil
from email.message import EmailMessage

import pytest

import grader
from tests.intake.formats.office_samples import xml, zipped
from tests.intake.formats.pdf_samples import handmade, put

PICTURE = "q 300 0 0 200 72 100 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI Q"
NAMES = {"1a": "Q", "2a": "q", "2b": "Q", "2c": "T_i", "2d": "T_o"}


def worked(hw, student, top=None, **replaced):
    """The lines of a page with right answers. `_2b="text"` replaces that part's line, and None drops it."""
    lines = [top if top is not None else f"Student {student}"]
    for label, answer in hw.answers(student).items():
        lines += [f"Problem {label[0]}", "I assume steady flow in one dimension."] if label[1] == "a" else []
        lines.append(replaced.get(f"_{label}", f"({label[1]}) Therefore {NAMES[label]} = {answer}"))
    return [line for line in lines if line is not None]


def as_pdf(lines, drawing=""):
    drawn = (put(line.replace("(", r"\(").replace(")", r"\)"), y=720 - 20 * at) for at, line in enumerate(lines))
    return handmade("\n".join([*drawn, drawing]))


def outcome(student):
    return student["status"], student["score"]


def settle(hw, **cells):
    rows = [{**row, **cells} for row in hw.review()]
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    hw.write("overrides.csv", text.getvalue())


def test_a_class_of_worked_solutions_is_graded(data, tmp_path):
    root = shutil.copytree(data / "worked", tmp_path / "hw")
    grader.grade(root)
    results = {each["id"]: each for each in json.loads((root / "results/results.json").read_text("utf-8"))["students"]}
    for student, page in json.loads((root / "truth.json").read_text("utf-8")).items():
        passed = {part["label"] for part in results[student]["parts"] if part["verdict"] == "correct"}
        assert passed == {label for label, truth in page["parts"].items() if truth == "correct"}, page["file"]
        assert "person" not in page["parts"].values() or outcome(results[student]) == ("needs_review", None)
    assert len((root / "results/review.csv").read_text("utf-8").splitlines()) <= 1 + 3


def test_results_and_feedback_say_where_an_answer_stood(hw):
    lines = worked(hw, "007", _1a=f"The wall <b>loses</b> {hw.answers('007')['1a']} in all.")
    hw.write("submissions/main.pdf", as_pdf(lines))
    found = hw.grade()["007"]["parts"][0]["found"]
    assert (found["file"], found["page"], found["line"]) == ("submissions/main.pdf", 1, lines[3])
    feedback = hw.text("results/feedback/007.html")
    assert "main.pdf, page 1" in feedback
    assert "The wall &lt;b&gt;loses&lt;/b&gt;" in feedback


@pytest.mark.parametrize(
    ("name", "top"),
    [
        ("HW1_007_final.pdf", "Homework 1"),
        ("Ada Example hw1.pdf", "Homework 1"),
        ("example_hw1.pdf", "Homework 1"),
        ("main.pdf", "Ada Example, 3 March 2027"),
        ("main.pdf", "EXAMPLE, Ada"),
        ("main.pdf", "Heat transfer - ada@example.edu"),
        ("main.pdf", "Student ID: 007"),
        ("main.pdf", "Ada Example. I worked with Ben Sample."),
    ],
)
def test_a_page_is_attributed_by_its_first_lines_or_its_name(hw, name, top):
    hw.write(f"submissions/{name}", as_pdf(worked(hw, "007", top)))
    assert [outcome(each) for each in hw.grade().values()] == [("graded", 5), ("missing", None), ("missing", None)]
    assert hw.review() == []


def test_an_inner_diameter_is_no_student(make):
    hw = make(roster="id,name\n8,Ada Example\n9,Ben Sample\n").issue()
    hw.write("submissions/main.pdf", as_pdf(["Ben Sample", "ID = 8 cm", *worked(hw, "9", "")]))
    assert [outcome(each) for each in hw.grade().values()] == [("missing", None), ("graded", 5)]


def test_a_page_that_names_two_students_holds_both_until_it_is_given_to_one(hw):
    hw.write("submissions/Ben Sample hw1.pdf", as_pdf(worked(hw, "007", "Ada Example")))
    assert [each["status"] for each in hw.grade().values()] == ["needs_review", "needs_review", "missing"]
    assert ["007 or b2" in row["cause"] for row in hw.review()] == [True]
    settle(hw, student="007")
    assert [outcome(each) for each in hw.grade().values()] == [("graded", 5), ("missing", None), ("missing", None)]


@pytest.mark.parametrize(("cells", "score"), [({"score": "0.5"}, 4.5), ({"comment": "Give one value."}, 4)])
def test_a_hedge_is_one_question_and_holds_its_student_until_it_is_settled(hw, cells, score):
    right = hw.answers("007")["2b"]
    hw.write("submissions/main.pdf", as_pdf(worked(hw, "007", _2b=f"(b) Q = {right} or maybe 77 W")))
    held = hw.grade()["007"]
    assert outcome(held) == ("needs_review", None)
    assert [part["score"] for part in held["parts"]] == [1, 1, 0, 1, 1]
    (row,) = hw.review()
    assert row["label"] == "2b"
    assert f"{right} (page 1), which matches the key; 77 W (page 1)" in row["cause"]
    settle(hw, **cells)
    assert (outcome(hw.grade()["007"]), hw.review()) == (("graded", score), [])


def test_a_right_value_that_was_passed_over_earns_nothing_but_a_look(hw):
    right = hw.answers("007")["1a"]
    hw.write("submissions/main.pdf", as_pdf(worked(hw, "007", _1a=f"Q = 77 W. A classmate has {right}.")))
    student = hw.grade()["007"]
    assert (outcome(student), student["parts"][0]["verdict"]) == (("needs_review", None), "incorrect")


@pytest.mark.parametrize(
    ("part", "drawing", "expected"),
    [
        ({}, PICTURE, ("graded", 5)),
        ({"_2d": None}, "", ("graded", 4)),
        ({"_2d": None}, PICTURE, ("needs_review", None)),
    ],
)
def test_a_picture_holds_a_student_only_if_a_part_is_blank(hw, part, drawing, expected):
    hw.write("submissions/main.pdf", as_pdf(worked(hw, "007", **part), drawing))
    assert outcome(hw.grade()["007"]) == expected


@pytest.mark.parametrize(
    "content",
    [as_pdf([], PICTURE), as_pdf(["I ran out of time."]), as_pdf(["Problem 1"])[:200], b"", handmade(*[""] * 61)],
    ids=["scan", "no answers", "cut short", "empty", "too long"],
)
def test_a_file_that_gives_nothing_is_one_question_and_stops_nobody(hw, content):
    hw.write("submissions/007.pdf", content)
    hw.write("submissions/b2.pdf", as_pdf(worked(hw, "b2")))
    assert [outcome(each) for each in hw.grade().values()] == [("needs_review", None), ("graded", 5), ("missing", None)]
    assert [row["student"] for row in hw.review()] == ["007"]


@pytest.mark.parametrize("handout", ["answers.txt", "sheet.pdf"])
def test_an_untouched_handout_is_held(make, handout):
    hw = make().issue(pdf=True)
    hw.write(f"submissions/{handout}", (hw.root / "issued/007" / handout).read_bytes())
    student = hw.grade()["007"]
    assert outcome(student) == ("needs_review", None)
    assert (len(hw.review()), {part["verdict"] for part in student["parts"]} - {"blank"}) == (1, set())


def test_a_page_of_endless_numbers_goes_to_a_person(hw):
    hw.write("submissions/007.md", "Problem 1\n\n" + "1.5 W, 2.5 W, 3.5 W, 4.5 W, 5.5 W\n" * 2001)
    assert outcome(hw.grade()["007"]) == ("needs_review", None)
    assert ["over the limit of 10000 numbers" in row["cause"] for row in hw.review()] == [True]


def test_a_later_line_outranks_a_labelled_answer_only_to_correct_or_hedge_it(hw):
    for student, line in {"007": "Sorry, 1a should be 77 W", "b2": "or 77 W", "c3": "Thanks for the extension"}.items():
        first, _, rest = hw.lines(student).partition("\n")
        hw.write(f"submissions/{student}.txt", f"student: {student}\n{first}\n{line}\n{rest}")
    assert [each["parts"][0]["verdict"] for each in hw.grade().values()] == ["incorrect", "unreadable", "correct"]


def test_a_right_value_that_is_only_said_beside_another_holds_its_student(hw):
    said = f"The loss through the wall comes to {hw.answers('007')['1a']} (with the door open it is 77 W)."
    hw.write("submissions/007.md", "\n\n".join(worked(hw, "007", _1a=said)))
    student = hw.grade()["007"]
    assert (outcome(student), student["parts"][0]["verdict"]) == (("needs_review", None), "correct")
    assert ["beside it stands 77 W" in row["cause"] for row in hw.review()] == [True]


@pytest.mark.parametrize(("comment", "status"), [("Typo, this should be 81.5 °C", "needs_review"), ("Nice!", "graded")])
def test_a_margin_comment_is_no_answer_but_may_need_a_look(hw, comment, status):
    paragraphs = "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in worked(hw, "007"))
    parts = {
        "word/document.xml": xml("w:document", f"<w:body>{paragraphs}</w:body>"),
        "word/comments.xml": xml("w:comments", f"<w:comment><w:p><w:r><w:t>{comment}</w:t></w:r></w:p></w:comment>"),
    }
    hw.write("submissions/hw.docx", zipped(parts))
    student = hw.grade()["007"]
    assert (student["status"], {part["verdict"] for part in student["parts"]}) == (status, {"correct"})


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("I found a slip in the hot one. My final answer there is 77 W.", ""),
        ("", "Comments\n\nIt could equally be 77 W."),
        ("Correction: my heat loss is 77 W, not what I wrote below.", ""),
        ("", "PS the first one is really 77 W"),
    ],
)
def test_a_value_that_the_student_speaks_for_but_no_part_took_holds_them(hw, above, below):
    name, *lines = worked(hw, "007")
    hw.write("submissions/007.md", "\n\n".join([name, above, *lines, below]))
    assert outcome(hw.grade()["007"]) == ("needs_review", None)
    assert any("77 W" in row["cause"] for row in hw.review())


def test_news_of_a_later_version_elsewhere_holds_a_student(hw):
    lines = [*worked(hw, "007"), "I redid Problem 2 on paper and gave it to the TA."]
    hw.write("submissions/007.md", "\n\n".join(lines))
    assert outcome(hw.grade()["007"]) == ("needs_review", None)
    assert any("on paper" in row["cause"] for row in hw.review())


def test_another_homework_is_one_question(hw, make):
    other = make("[oven-box, roof-at-night]", name="other").issue()
    lines = ["Ada Example", "Homework 2", *(f"{label}) {text}" for label, text in other.answers("007").items())]
    hw.write("submissions/main.pdf", as_pdf(lines))
    assert outcome(hw.grade()["007"]) == ("needs_review", None)
    assert ["another homework" in row["cause"] for row in hw.review()] == [True]


def test_an_attachment_belongs_to_the_sender(hw):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "ben@example.edu", "my homework"
    mail.set_content("Here it is, 2 days early.")
    mail.add_attachment(as_pdf(worked(hw, "b2", "")), "application", "pdf", filename="main.pdf")
    hw.write("submissions/mail.eml", mail.as_bytes())
    assert (outcome(hw.grade()["b2"]), hw.review()) == (("graded", 5), [])


def test_a_covering_note_that_corrects_its_attachment_holds_the_student(hw):
    mail = EmailMessage()
    mail["From"] = "ben@example.edu"
    mail.set_content("Please ignore my last answer, it should be 208.6 °C.")
    mail.add_attachment(as_pdf(worked(hw, "b2")), "application", "pdf", filename="main.pdf")
    hw.write("submissions/mail.eml", mail.as_bytes())
    assert outcome(hw.grade()["b2"]) == ("needs_review", None)
    assert ["208.6 °C" in row["cause"] for row in hw.review()] == [True]


def test_a_student_can_check_a_worked_page(hw, cli):
    page = hw.write("issued/007/main.pdf", as_pdf(worked(hw, "007")))
    cli("check", page)
    page.write_bytes(as_pdf(worked(hw, "007", _2b="(b) Q = 77 W")))
    assert "77 W" in cli("check", page, status=1).output
