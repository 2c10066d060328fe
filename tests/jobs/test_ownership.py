"""Whose work it is: the instructor's word, names, the sheet's own numbers, and files that name nobody."""

import io
import json
import zipfile
from email.message import EmailMessage

import pytest

from tests.intake.formats.pdf_samples import handmade, put
from tests.jobs.test_worked_pages import as_pdf, outcome, settle, worked

GRADED, HELD, MISSING = ("graded", 5), ("needs_review", None), ("missing", None)
PHOTO = b"\xff\xd8\xff"
WRONG = {"_1a": "Therefore Q = 77 W"}
ROSTER = """id,name,email
270101,Tom Wall,twall15@example.edu
270102,Lukas Müller,lm@example.edu
270103,王伟,a@example.edu
270104,王伟明,b@example.edu
270105,David Kim,c@example.edu
270106,David Kim,d@example.edu
270107,Hannah Page,e@example.edu
"""


@pytest.fixture
def large(make):
    return make(roster=ROSTER).issue()


def text(lines):
    return "\n".join(lines)


def with_givens(hw, student, top, **replaced):
    """A page that copies out each problem's givens."""
    problems = json.loads(hw.text("private/record.json"))["students"][student]["problems"]
    givens = {f"Problem {each['number']}": ", ".join(each["givens"].values()) for each in problems}
    lines = worked(hw, student, top, **replaced)
    return text(f"{line}\nGiven: {givens[line]}" if line in givens else line for line in lines)


def first_problem(hw, student, top=None):
    return text(worked(hw, student, top)[:4])


def second_problem(hw, student, top=None):
    lines = worked(hw, student, top)
    return text(lines[:1] + lines[4:])


def outcomes(hw):
    return [outcome(each) for each in hw.grade().values()]


def present(hw):
    return {student: outcome(each) for student, each in hw.grade().items() if each["status"] != "missing"}


def email(sender, **attached):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = sender, "homework"
    mail.set_content("Please see the attached files.")
    for name, lines in attached.items():
        mail.add_attachment(as_pdf(lines), "application", "pdf", filename=f"{name}.pdf")
    return mail.as_bytes()


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize("name", ["heat.txt", "sampleben_b2_70001_heat.txt", "b2/heat.txt"])
def test_the_instructors_word_outranks_every_other_sign(hw, name):
    hw.write(f"submissions/{name}", text(worked(hw, "007", "Ben Sample")))
    hw.write("overrides.csv", f"student,source\n007,submissions/{name}\n")
    assert (outcomes(hw), hw.review()) == ([GRADED, MISSING, MISSING], [])


@pytest.mark.parametrize("cells", [{}, {"comment": "She copied the header."}, {"score": "5"}])
def test_a_pasted_row_with_another_student_moves_its_file(hw, cells):
    hw.write("submissions/heat.eml", email("ben@example.edu", main=worked(hw, "007", "Homework 7")))
    assert outcomes(hw) == [MISSING, HELD, MISSING]
    settle(hw, student="007", **cells)
    assert (outcomes(hw), hw.review()) == ([GRADED, MISSING, MISSING], [])


def test_a_pasted_row_does_not_move_the_rows_of_a_table(hw):
    rows = [",".join([student, *hw.answers(student).values()]) for student in ("007", "b2")]
    hw.write("submissions/form.csv", text(["id,1a,2a,2b,2c,2d", rows[0] + ",more,cells", rows[1]]))
    hw.grade()
    settle(hw, comment="Seen.")
    hw.write("submissions/form.csv", text(["id,1a,2a,2b,2c,2d", *reversed(rows)]))
    assert outcomes(hw) == [GRADED, GRADED, MISSING]


def test_a_row_pasted_for_a_part_does_not_take_a_later_file_of_the_same_name(hw):
    hw.hand_in("007", {**hw.answers("007"), "1a": "5 or 6 W"}, "answers")
    hw.grade()
    settle(hw, comment="Give one value.")
    hw.hand_in("b2", name="answers")
    assert outcomes(hw) == [MISSING, GRADED, MISSING]


@pytest.mark.parametrize("name", ["furnace wall homework", "page 2", "the wall problem redone"])
def test_an_ordinary_word_is_no_family_name(large, name):
    large.write(f"submissions/{name}.txt", text(worked(large, "270102", "")))
    assert (present(large), len(large.review())) == ({}, 1)


def test_a_family_name_alone_takes_no_marks_away(large):
    large.write("submissions/ME320_Wall_hw1.txt", text(worked(large, "270101", "", **WRONG)))
    assert present(large) == {"270101": HELD}
    assert ["Only a word" in row["cause"] for row in large.review()] == [True]
    settle(large)
    assert (present(large), large.review()) == ({"270101": ("graded", 4)}, [])


@pytest.mark.parametrize("name", ["wall", "wall thermo"])
def test_a_family_name_is_borne_out_by_the_sheets_numbers(large, name):
    large.write(f"submissions/{name}.txt", with_givens(large, "270101", "", **WRONG))
    assert (present(large), large.review()) == ({"270101": ("graded", 4)}, [])


@pytest.mark.parametrize(
    ("name", "top", "held"),
    [("main", "Tom Wall", ["270101", "270102"]), ("main", "", ["270102"]), ("wall", "", ["270102"])],
)
def test_a_page_with_anothers_numbers_holds_that_student(large, name, top, held):
    large.write(f"submissions/{name}.txt", with_givens(large, "270102", top))
    assert present(large) == dict.fromkeys(held, HELD)
    assert ["numbers of 270102's sheet" in row["cause"] for row in large.review()] == [True]
    settle(large, student="270102")
    assert (present(large), large.review()) == ({"270102": GRADED}, [])


def test_an_upload_with_anothers_numbers_holds_both(hw):
    hw.write("submissions/exampleada_007_70001_main.txt", with_givens(hw, "b2", ""))
    assert outcomes(hw) == [HELD, HELD, MISSING]
    assert "numbers of b2's sheet" in hw.review()[0]["cause"]


def test_a_page_full_of_numbers_is_nobodys(large):
    numbers = " ".join(f"{n} {n / 10} {n / 100}" for n in range(1, 1600))
    large.write("submissions/main.txt", f"Problem 1\n{numbers}")
    assert present(large) == {}


def test_a_file_named_for_one_student_and_headed_for_another_is_disputed(hw):
    hw.write("submissions/ada.txt", first_problem(hw, "007"))
    hw.write("submissions/ben_p2.txt", second_problem(hw, "b2", "Ada Example"))
    hw.write("submissions/ben_p1.txt", first_problem(hw, "b2", "Ben Sample"))
    assert outcomes(hw) == [HELD, HELD, MISSING]
    settle(hw, student="b2")
    assert outcomes(hw) == [("graded", 1), GRADED, MISSING]


def test_a_nameless_part_holds_those_who_lack_it(hw):
    hw.write("submissions/007.txt", first_problem(hw, "007"))
    hw.write("submissions/b2.txt", second_problem(hw, "b2"))
    hw.hand_in("c3")
    hw.write("submissions/problem2.txt", second_problem(hw, "007", ""))
    assert outcomes(hw) == [HELD, ("graded", 4), GRADED]
    assert [row["given"] for row in hw.review()] == ["blank parts from: 007"]
    assert "Score" not in hw.text("results/feedback/007.html")


@pytest.mark.parametrize(("photos", "expected"), [(1, ("graded", 1)), (2, HELD)])
def test_nameless_photos_hold_those_with_blanks_if_there_is_one_for_each(make, photos, expected):
    hw = make(roster="id\n007\nb2\n").issue()
    for student in ("007", "b2"):
        hw.write(f"submissions/{student}.txt", first_problem(hw, student))
    for number in range(photos):
        hw.write(f"submissions/IMG_204{number}.jpg", PHOTO)
    assert outcomes(hw) == [expected] * 2
    assert [row["given"] for row in hw.review()] == ["blank parts from: 007, b2"] * photos
    settle(hw, comment="A holiday photo.")
    assert (outcomes(hw), hw.review()) == ([("graded", 1)] * 2, [])


def test_two_students_pages_in_one_file_hold_both_until_each_has_a_mark(hw):
    pages = [[*worked(hw, student), *["More words."] * 20] for student in ("007", "b2")]
    escaped = [[line.replace("(", r"\(").replace(")", r"\)") for line in lines] for lines in pages]
    drawn = [text(put(line, y=720 - 20 * at) for at, line in enumerate(lines)) for lines in escaped]
    hw.write("submissions/combined.pdf", handmade(*drawn))
    assert outcomes(hw) == [HELD, HELD, MISSING]
    assert ["007 (page 1) and b2 (page 2)" in row["cause"] for row in hw.review()] == [True]
    settle(hw, student="007", score="5")
    assert (outcomes(hw), len(hw.review())) == ([GRADED, HELD, MISSING], 1)
    hw.write("overrides.csv", "student,score\n007,5\nb2,5\n")
    assert (outcomes(hw), hw.review()) == ([GRADED, GRADED, MISSING], [])


def test_an_email_may_carry_a_friends_work(hw):
    hw.write("submissions/mail.eml", email("ada@example.edu", mine=worked(hw, "007"), his=worked(hw, "b2")))
    hw.write("overrides.csv", "student,source\n007,submissions/mail.eml\n")
    assert (outcomes(hw), hw.review()) == ([GRADED, GRADED, MISSING], [])


def test_a_nameless_attachment_beside_a_friends_is_a_question(hw):
    hw.write("submissions/mail.eml", email("ada@example.edu", main=worked(hw, "007", ""), his=worked(hw, "b2")))
    assert outcomes(hw) == [HELD, GRADED, MISSING]
    settle(hw, student="007")
    assert (outcomes(hw), hw.review()) == ([GRADED, GRADED, MISSING], [])


@pytest.mark.parametrize(
    ("name", "top", "student"),
    [
        ("270101/hw1/solution.txt", "", "270101"),
        ("Tom Wall/hw1/solution.txt", "", "270101"),
        ("twall15.txt", "", "270101"),
        ("main.txt", "Lukas Mueller", "270102"),
        ("Mueller_hw1.txt", "", "270102"),
        ("王伟作业二.txt", "", "270103"),
        ("王伟明作业二.txt", "", "270104"),
    ],
)
def test_a_student_is_known_in_other_spellings_and_places(large, name, top, student):
    large.write(f"submissions/{name}", text(worked(large, student, top)))
    assert (present(large), large.review()) == ({student: GRADED}, [])


def test_an_id_on_a_zip_counts_for_the_folders_in_it(large):
    large.write("submissions/270101.zip", zipped({"hw/solution.txt": text(worked(large, "270101", ""))}))
    assert (present(large), large.review()) == ({"270101": GRADED}, [])


@pytest.mark.parametrize(("top", "expected"), [("270106", {"270106": GRADED}), ("", {"270105": HELD, "270106": HELD})])
def test_a_sender_with_a_namesake_is_on_the_roster(large, top, expected):
    large.write("submissions/David Kim_552_assignsubmission_file/a.txt", text(worked(large, "270106", top)))
    assert present(large) == expected
    assert "not on the roster" not in large.text("results/review.csv")


def test_a_nameless_attachment_with_a_friends_numbers_holds_the_friend(large):
    mine, his = with_givens(large, "270101", "Tom Wall"), with_givens(large, "270102", "")
    large.write("submissions/mail.eml", email("twall15@example.edu", a=mine.split("\n"), b=his.split("\n")))
    assert present(large) == {"270101": GRADED, "270102": HELD}
    assert ["numbers of 270102's sheet" in row["cause"] for row in large.review()] == [True]
    settle(large, student="270102")
    assert (present(large), large.review()) == ({"270101": GRADED, "270102": GRADED}, [])


@pytest.mark.parametrize("top", ["Lukas Müller (270102)", "Lukas Mueller", "Student 270102", ""])
def test_two_solutions_with_no_page_break_hold_both(large, top):
    both = [with_givens(large, "270101", "Tom Wall (270101)"), "More words.\n" * 5, with_givens(large, "270102", top)]
    large.write("submissions/main.txt", text(both))
    assert present(large) == {"270101": HELD, "270102": HELD}
    assert ["and 270102 (" in row["cause"] for row in large.review()] == [True]


@pytest.mark.parametrize("words", ["I checked this with Lukas Müller.", "270102"])
def test_a_friend_or_a_number_amid_the_working_is_no_second_student(large, words):
    lines = worked(large, "270101")
    large.write("submissions/main.txt", text([*lines[:4], *["More words."] * 12, words, *lines[4:]]))
    assert list(present(large)) == ["270101"]


def test_each_message_of_a_mailbox_is_an_email(hw):
    emails = [email(f"{name}@example.edu", main=worked(hw, id_, "")) for name, id_ in (("ada", "007"), ("ben", "b2"))]
    hw.write("submissions/inbox.mbox", b"".join(b"From x Thu Dec 10 12:00:00 2026\n%b\n" % each for each in emails))
    assert (outcomes(hw), hw.review()) == ([GRADED, GRADED, MISSING], [])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("tom_corrected.jpg", PHOTO),
        ("tommo_q2.jpg", PHOTO),
        ("mail.eml", email("Tom <tw2005@mail.example>", scan=[])),
    ],
    ids=["first name", "word of another file", "sender"],
)
@pytest.mark.parametrize(("slip", "expected"), [({}, GRADED), (WRONG, HELD)])
def test_a_nameless_file_holds_the_student_it_hints_at(large, name, content, slip, expected):
    large.write("submissions/tommo.txt", text(worked(large, "270101", **slip)))
    large.write("submissions/main.txt", text(worked(large, "270102", **WRONG)))
    large.write(f"submissions/{name}", content)
    assert present(large) == {"270101": expected, "270102": ("graded", 4)}
    assert [row["given"].partition(";")[0] for row in large.review()] == ["its name suggests: 270101"]
    settle(large, comment="Nothing new.")
    assert (present(large)["270101"][0], large.review()) == ("graded", [])
