"""What the instructor decides, in overrides.csv or straight in review.csv."""

import csv
import io
from email.message import EmailMessage

import pytest

import grader
from grader.bank.library import Bank
from grader.gradebook.override_table import OVERRIDE_COLUMNS
from tests.jobs.test_ownership import PHOTO
from tests.jobs.test_worked_pages import worked

HEADER = ",".join(OVERRIDE_COLUMNS) + "\n"
HEDGE = {"1a": "3 or 4 kW"}


def scores(hw):
    return [each["score"] for each in hw.grade().values()]


def type_into_review(hw, delimiter=",", encoding="utf-8", **cells):
    rows = [{**row, **cells} for row in hw.review()]
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    hw.write("results/review.csv", text.getvalue().encode(encoding))


@pytest.mark.parametrize(
    "before", [None, HEADER, "id;excused;my notes\nc3;yes;ill\n", "student\n", "c3,,,,,,,,,,yes\n"]
)
@pytest.mark.parametrize("saved", [{}, {"delimiter": ";", "encoding": "utf-16", "student": "7", "given": "#NAME?"}])
def test_a_score_typed_into_the_review_list_is_kept_and_used(hw, before, saved):
    hw.hand_in("007", hw.answers("007") | HEDGE)
    if before:
        hw.write("overrides.csv", before)
    status = hw.grade()["c3"]["status"]
    type_into_review(hw, score="0.5", comment="Très bien, but pick one.", **saved)
    for _ in range(2):
        assert (scores(hw)[0], hw.review(), hw.grade()["c3"]["status"]) == (4.5, [], status)
    assert hw.text("overrides.csv").count("Très bien") == hw.text("results/feedback/007.html").count("Très bien") == 1


def test_a_student_typed_into_the_review_list_gets_the_file(hw):
    hw.write("submissions/mystery.txt", hw.lines("c3"))
    hw.grade()
    type_into_review(hw, student="c3")
    assert scores(hw) == scores(hw) == [None, None, 5]


def test_a_bad_score_in_the_review_list_is_refused_there_and_not_lost(hw):
    hw.hand_in("007", HEDGE)
    hw.grade()
    type_into_review(hw, score="7")
    with pytest.raises(grader.InputError, match=r"review\.csv row 2: the score is “7”"):
        hw.grade()
    assert hw.review()[0]["score"] == "7" and not (hw.root / "overrides.csv").exists()


@pytest.mark.parametrize(("cells", "score"), [({"score": "1"}, 1), ({"comment": "It stands."}, 0.5)])
def test_a_mark_for_an_earlier_answer_is_asked_about_once(hw, cells, score):
    hw.hand_in("007", HEDGE)
    hw.grade()
    type_into_review(hw, score="0.5")
    hw.grade()
    hw.hand_in("007", {"1a": hw.answers("007")["1a"]}, "again")
    assert scores(hw)[0] is None
    type_into_review(hw, **cells)
    assert (scores(hw)[0], hw.review()) == (score, [])


@pytest.mark.parametrize(("cells", "score"), [({"score": "5"}, 5), ({"comment": "It stands."}, 2)])
def test_a_total_for_a_photo_does_not_silently_outlive_new_work(hw, cells, score):
    hw.write("submissions/007.jpg", PHOTO)
    hw.grade()
    type_into_review(hw, score="2")
    assert scores(hw)[0] == 2
    hw.hand_in("007")
    assert scores(hw)[0] is None
    type_into_review(hw, **cells)
    assert scores(hw)[0] == score


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (HEADER + "b2,house-wall,q\n", "does nothing"),
        (HEADER + "b2,,,,,soon\n", "does nothing"),
        (HEADER + ",,,,,,,,submissions/b2.txt\n", "does nothing"),
        (HEADER + "b2,,,,,,,,submissions/b3.txt\n", "no submission is called .*b2.txt"),
        ("student,score,extention\nb2,1,2 days\n", "Did you mean extension"),
        ("student,problem,score\n*,house-walls,1\n", "no sheet has a part"),
    ],
)
def test_a_row_that_does_nothing_is_refused(hw, table, says):
    hw.hand_in("b2")
    hw.write("overrides.csv", table)
    with pytest.raises(grader.InputError, match=f"overrides.csv row 2: .*{says}"):
        hw.grade()


def test_a_pasted_row_with_nothing_filled_in_is_refused(hw):
    hw.hand_in("007", HEDGE)
    hw.grade()
    hw.write("overrides.csv", hw.text("results/review.csv"))
    with pytest.raises(grader.InputError, match="row 2: does nothing"):
        hw.grade()


def test_rows_that_events_have_overtaken_stop_nothing(hw):
    hw.write("submissions/mystery.txt", hw.lines("c3"))
    hw.write("overrides.csv", "student,score,source\nc3,,submissions/mystery.txt\nb2,3,\n")
    hw.grade()
    (hw.root / "submissions/mystery.txt").unlink()
    hw.write("roster.csv", "id\n007\nc3\n")
    assert scores(hw) == [None, None]
    assert sum("overrides.csv row" in warning for warning in hw.graded.warnings) == 2


def test_columns_of_the_instructors_own_are_fine(hw):
    hw.write("overrides.csv", "Marked by,student,score,points,date,reason\nTA,b2,3,9,Monday,asked\nTA,,,,,to do\n")
    assert scores(hw) == [None, 3, None]


def test_short_rows_work_under_the_header_that_init_writes(make):
    hw = make(settings="due: 2026-03-04 17:00\ntimezone: UTC\nlate: 10%").issue()
    hw.hand_in("007")
    hw.write("overrides.csv", HEADER + "007,,,,Ill.,3 days,,2026-03-08 10:00\nb2,,,,,,yes,\n")
    assert [(each["status"], each["score"]) for each in hw.grade().values()][:2] == [("late", 4.5), ("excused", None)]


def test_a_star_gives_everyone_who_handed_in_the_marks_for_a_problem(make):
    hw = make(roster="id\n007\nb2\nc3\nd4\ne5\n").issue()
    hw.hand_in("007", {**hw.answers("007", _1a=3), "2a": "1 or 2 W/m2"})
    hw.hand_in("b2", {"1a": hw.answers("b2")["1a"]})
    hw.hand_in("c3", {"1a": "1 W"})
    hw.write("submissions/d4.jpg", PHOTO)
    hw.write("overrides.csv", HEADER + "*,house-wall,,100%,The statement was wrong.\nc3,house-wall,q,0\n")
    assert [(each["status"], each["score"]) for each in hw.grade().values()] == [
        ("graded", 4),
        ("graded", 5),
        ("graded", 3),
        ("needs_review", None),
        ("missing", None),
    ]
    assert "The statement was wrong." in hw.text("results/feedback/b2.html")


def test_a_star_passes_over_those_whose_pool_gave_another_problem(make):
    hw = make("[{pick: 1, from: [black-radiator, furnace-wall]}]", roster="id\n" + "\n".join("abcdefgh")).issue()
    for student in "abcdefgh":
        hw.hand_in(student, {"1a": "1 W"})
    hw.write("overrides.csv", "student,problem,score\n*,furnace-wall,1\n")
    outcomes = {(each["parts"][0]["problem"], each["score"]) for each in hw.grade().values()}
    assert outcomes == {("furnace-wall", 1), ("black-radiator", 0)}


def test_answers_to_a_withdrawn_problem_are_no_questions_and_count_if_it_returns(hw):
    hw.write("submissions/007.txt", hw.text("issued/007/answers.txt").partition("1a:")[0] + hw.lines("007"))
    hw.write("submissions/b2.txt", "\n".join(worked(hw, "b2")))
    hw.write("submissions/c3.txt", hw.lines("c3").replace("2a", "house-wall.q").replace("1a", "furnace-wall.Q"))
    for problems, score in (("[furnace-wall]", 1), ("[house-wall]", 4), ("[furnace-wall, house-wall]", 5)):
        hw.configure(problems)
        assert (scores(hw.issue(update=True)), hw.review()) == ([score] * 3, [])


def test_answers_to_a_withdrawn_part_are_no_questions(make):
    hw = make("[house-wall]", "bank: mine")
    source = Bank().paths["house-wall"].read_text("utf-8")
    hw.write("mine/house-wall.yaml", source)
    hw.issue().hand_in("007")
    before, parts, after = source.partition("\nparts:")
    lines = after.splitlines(keepends=True)
    start = next(at for at, line in enumerate(lines) if line.startswith("  T_o:"))
    end = next(at for at in range(start + 1, len(lines)) if not lines[at].startswith("    "))
    hw.write("mine/house-wall.yaml", before + parts + "".join(lines[:start] + lines[end:]))
    assert (scores(hw.issue(update=True))[0], hw.review()) == (3, [])


def test_a_cell_with_no_heading_in_the_review_list_is_not_dropped(hw):
    hw.hand_in("007", HEDGE)
    hw.grade()
    hw.write("results/review.csv", hw.text("results/review.csv").rstrip() + ",2026-03-04 10:00\n")
    with pytest.raises(grader.InputError, match=r"review\.csv row 2: has more cells"):
        hw.grade()


def test_rows_that_contradict_each_other_on_an_excuse_are_refused(hw):
    hw.write("overrides.csv", "student,excused\nb2,yes\nBen Sample,no\n")
    with pytest.raises(grader.InputError, match="row 3: contradicts"):
        hw.grade()


def test_a_mark_for_a_withdrawn_problem_waits_for_its_return(hw):
    hw.hand_in("007")
    hw.write("overrides.csv", "student,problem,part,score\n007,house-wall,q,0\n007,,2b,0\n*,house-wall,T_i,0\n")
    for problems, score, warnings in (("[furnace-wall]", 1, 3), ("[furnace-wall, house-wall]", 2, 0)):
        hw.configure(problems)
        assert scores(hw.issue(update=True))[0] == score
        assert sum("is withdrawn" in each for each in hw.graded.warnings) == warnings


def test_a_gift_to_everyone_reaches_a_part_that_was_settled_in_review(hw):
    hw.hand_in("007", hw.answers("007") | HEDGE)
    hw.grade()
    type_into_review(hw, score="0")
    assert scores(hw)[0] == 4
    hw.write("overrides.csv", hw.text("overrides.csv") + "*,furnace-wall,,100%\n")
    assert (scores(hw)[0], hw.review()) == (5, [])


def test_a_second_photo_after_a_total_is_one_question(hw):
    for content, score in ((PHOTO, 2), (PHOTO + b"again", 4)):
        hw.write(f"submissions/007_{score}.jpg", content)
        hw.grade()
        assert len(hw.review()) == 1
        type_into_review(hw, score=str(score))
        assert (scores(hw)[0], hw.review()) == (score, [])


@pytest.mark.parametrize("first", ["answers", "photo"])
def test_a_photo_that_follows_a_manual_mark_holds(hw, first):
    hw.hand_in("007", hw.answers("007", _1a=3)) if first == "answers" else hw.write("submissions/007.jpg", PHOTO)
    hw.write("overrides.csv", "student,problem,score\n007,furnace-wall,0.5\n007,house-wall,4\n")
    before = scores(hw)[0]
    hw.write("submissions/007_corrected.jpg", PHOTO + b"new")
    assert before and scores(hw)[0] is None
    type_into_review(hw, comment="No change.")
    assert scores(hw)[0] == before


@pytest.mark.parametrize(("cells", "score"), [({"score": "2"}, 2), ({"comment": "It stands."}, 3)])
def test_a_total_is_questioned_when_the_sheets_points_change(hw, cells, score):
    hw.write("overrides.csv", "student,score\n007,3\n")
    assert scores(hw)[0] == 3
    hw.configure("[house-wall]")
    assert scores(hw.issue(update=True))[0] is None
    type_into_review(hw, **cells)
    assert (scores(hw)[0], hw.review()) == (score, [])


@pytest.mark.parametrize(("typed", "score"), [("1", None), ("100%", 7)])
def test_a_manual_mark_is_a_question_when_its_part_is_worth_more(hw, typed, score):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.write("overrides.csv", f"student,problem,score,comment,cause,given,label\n007,furnace-wall,{typed}\n")
    hw.grade()
    hw.configure("[{id: furnace-wall, points: 3}, house-wall]")
    assert hw.issue(update=True).grade()["007"]["score"] == score
    for row in hw.review():
        reply = f'007,furnace-wall,,It stands,"{row["cause"]}",{row["given"]},1a\n'
        hw.write("overrides.csv", hw.text("overrides.csv") + reply)
        assert hw.grade()["007"]["score"] == 5


def test_a_run_that_stops_at_an_override_says_that_its_source_was_not_kept(hw):
    hw.write("overrides.csv", "student,score\nb2,x\n")
    with pytest.raises(grader.InputError, match=r"row 2.*\nNothing was kept. Name 007.txt again"):
        hw.grade(hw.write("../007.txt", hw.lines("007")))


def test_a_photo_that_is_partly_marked_stays_held_and_a_new_one_outdates_a_total(hw):
    hw.grade(hw.write("../007.jpg", b"\xff\xd8\xff\xe0one"))
    hw.write("overrides.csv", "student,problem,score\n007,furnace-wall,1\n")
    assert hw.grade()["007"]["status"] == "needs_review"
    assert "007 has work that was not read, and no manual mark for 2a" in hw.graded.warnings[0]
    hw.write("overrides.csv", "student,score\n007,2\n")
    assert hw.grade(hw.write("../007.jpg", b"\xff\xd8\xff\xe0two"))["007"]["status"] == "needs_review"


def test_a_score_typed_before_the_points_change_is_a_question(hw):
    hw.grade(hw.write("../007.jpg", b"\xff\xd8\xff\xe0one"))
    hw.write("results/review.csv", hw.text("results/review.csv").replace("007,,,,", "007,,,4,"))
    hw.configure("[house-wall]")
    assert hw.issue(update=True).grade()["007"]["status"] == "needs_review"
    assert "It was out of 5, and is now out of 4" in hw.review()[0]["cause"]


def test_a_comment_leaves_the_rest_of_a_partly_marked_photo_at_nothing(hw):
    hw.grade(hw.write("../007.jpg", PHOTO))
    (row,) = hw.review()
    reply = f'007,,,Only problem 1 is there,"{row["cause"]}",{row["source"]}'
    hw.write("overrides.csv", f"student,problem,score,comment,cause,source\n007,furnace-wall,1\n{reply}\n")
    assert scores(hw)[0] == 1


def test_a_score_typed_into_the_gradebook_is_not_dropped_without_a_word(hw, cli):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.hand_in("b2")
    hw.grade()
    hw.write(
        "results/gradebook.csv", hw.text("results/gradebook.csv").replace("007,Ada Example,4", "7,Ada Example,4.5")
    )
    assert "are not used (007: 4.5)" in " ".join(cli("export", hw.root, "--to", "xlsx").output.split())
    assert scores(hw)[0] == 4
    assert ["(007: 4.5)" in each for each in hw.graded.warnings] == [True]
    hw.grade()
    assert not hw.graded.warnings


LATE = "due: 2027-03-04 17:00\ntimezone: Europe/London\nlate: {penalty: 10%, per: day}"


def test_the_row_for_a_late_photo_says_what_to_take_off(make):
    hw = make(settings=LATE).issue()
    hw.write("submissions/007.jpg", PHOTO)
    hw.write("overrides.csv", "student,source,submitted\n007,007.jpg,2027-03-07 09:00\n")
    hw.grade()
    assert [row["given"] for row in hw.review()] == [
        "2 days 16 hours late: a total bears no penalty, so take off 30% yourself"
    ]


@pytest.mark.parametrize("extension", ["", "007,1 day\n", "007,2 days\n"])
def test_an_extension_never_lowers_a_mark(make, extension):
    hw = make(settings=LATE).issue()
    sent = [("04", hw.answers("007")), ("05", hw.answers("007", _1a=3)), ("08", hw.answers("007"))]
    rows = [f"2027-03-{day} 10:00,007,{','.join(answers.values())}\n" for day, answers in sent]
    hw.write("submissions/form.csv", "Timestamp,Student ID,1a,2a,2b,2c,2d\n" + "".join(rows))
    hw.write("overrides.csv", f"student,extension\n{extension}")
    assert scores(hw)[0] == 5


def test_a_total_is_asked_about_when_the_penalty_that_was_taken_off_it_changes(make):
    hw = make(settings=LATE).issue()
    hw.write("submissions/007.jpg", PHOTO)
    rows = "student,score,source,submitted,extension,cause\n007,,007.jpg,2027-03-05 09:00\n007,4.5\n"
    hw.write("overrides.csv", rows)
    assert (scores(hw)[0], [row for row in hw.review() if "penalty" in row["cause"]]) == (4.5, [])
    hw.write("overrides.csv", rows := rows + "007,,,,3 days\n")
    hw.grade()
    (row,) = [row for row in hw.review() if "was 10%, and is now 0%" in row["cause"]]
    hw.write("overrides.csv", f'{rows}007,5,,,,"{row["cause"]}"\n')
    assert (scores(hw)[0], [row for row in hw.review() if "penalty" in row["cause"]]) == (5, [])


def test_a_photo_whose_every_part_is_marked_leaves_no_row(hw):
    hw.grade(hw.write("../007.jpg", PHOTO))
    hw.write("overrides.csv", "student,problem,score\n007,furnace-wall,1\n007,house-wall,3\n")
    assert (scores(hw)[0], hw.review()) == (4, [])


def test_a_part_mark_that_follows_a_total_is_not_idle_in_silence(hw):
    hw.write("overrides.csv", "student,part,score\n007,,3\n007,1a,1\n")
    assert scores(hw)[0] == 3 and "mark for 1a after a total" in hw.graded.warnings[0]


def test_the_row_for_a_photo_in_a_late_email_says_that_it_is_late(make):
    hw, email = make(settings=LATE).issue(), EmailMessage()
    email["From"], email["Date"] = "ada@example.edu", "Sat, 6 Mar 2027 09:00:00 +0000"
    email.add_attachment(PHOTO, "image", "jpeg", filename="page.jpg")
    hw.grade(hw.write("../sent.eml", bytes(email)))
    assert [row["given"][:26] for row in hw.review()] == ["dated 1 day 16 hours late:"]
    for extension, rows in (("", 0), ("007,,2 days\n", 1)):
        hw.write("overrides.csv", f"student,score,extension\n007,4\n{extension}")
        hw.grade()
        assert sum("was 20%, and is now 0%" in row["cause"] for row in hw.review()) == rows


def test_a_part_mark_that_names_a_late_photo_bears_its_penalty(make):
    hw = make(settings=LATE).issue()
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.grade()
    hw.write("submissions/007.jpg", PHOTO)
    hw.write("overrides.csv", rows := "student,source,submitted,part,score\n007,007.jpg,2027-03-05 09:00\n")
    hw.grade()
    assert "names this file under `source`" in hw.review()[0]["given"]
    hw.write("overrides.csv", rows + "007,007.jpg,,1a,1\n")
    assert scores(hw)[0] == 4.9
