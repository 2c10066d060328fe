"""Several submissions: which answer counts for each part, and which parts are late. Each part is worth 1 point."""

from datetime import UTC, datetime
from email.message import EmailMessage

import pytest

from grader.gradebook.receipts import receipted_file
from tests.gradebook.test_decisions import type_into_review

POLICY = "due: 2026-03-10 17:00\ntimezone: UTC\nlate: {penalty: 10%, per: day}"
FIRST, SECOND = ["1a"], ["2a", "2b", "2c", "2d"]
HELD = ("needs_review", None)


@pytest.fixture
def hw(make):
    return make(settings=POLICY).issue()


def answers(hw, only=None, **factors):
    own = hw.answers("007", **factors)
    return {label: own[label] for label in only or own}


def upload(hw, day, typed):
    """Through Blackboard, at 10:00 on a day in March."""
    hw.write(f"submissions/HW_007_attempt_2026-03-{day:02}-10-00-00_a.txt", hw.lines("007", typed))


def receipt(hw, day, typed):
    content = receipted_file(bytes.fromhex("ab" * 32), "007", "007", datetime(2026, 3, day, 10, tzinfo=UTC), typed)[1]
    hw.write(f"submissions/web-{day}.json", content)


def table(hw, day, typed):
    rows = [["student", "timestamp", *typed], ["007", f"2026-03-{day} 10:00", *typed.values()]]
    hw.write("submissions/table.csv", "\n".join(map(",".join, rows)))


def ada(hw):
    result = hw.grade()["007"]
    return result["status"], result["score"]


@pytest.mark.parametrize("hand_in", [upload, receipt])
def test_finishing_late_is_charged_only_on_the_late_parts(hw, hand_in):
    hand_in(hw, 9, answers(hw, SECOND))
    assert ada(hw) == ("graded", 4)
    hand_in(hw, 13, answers(hw))
    assert (ada(hw), hw.review()) == (("late", 4.7), [])
    parts = hw.grade()["007"]["parts"]
    assert [(part["score"], part["late_points"]) for part in parts] == [(1, 0.3), *[(1, 0)] * 4]
    assert "1a: handed in on 13 March 2026, 10:00 UTC, 2 days 17 hours late" in hw.text("results/feedback/007.html")


def test_resending_late_costs_nothing_even_with_other_digits(hw):
    upload(hw, 9, answers(hw))
    upload(hw, 15, answers(hw))
    upload(hw, 16, answers(hw, _1a=1.001))
    assert ada(hw) == ("graded", 5)


def test_resending_with_no_time_does_not_lift_a_penalty(hw):
    upload(hw, 11, answers(hw))
    assert ada(hw) == ("late", 4.5)
    hw.hand_in("007", answers(hw, _1a=1.001))
    assert ada(hw)[1] == 4.5


def test_a_unit_that_is_added_very_late_does_not_lower_the_mark(hw):
    upload(hw, 9, {"1a": answers(hw)["1a"].split()[0]})
    assert ada(hw) == ("graded", 0.5)
    upload(hw, 17, answers(hw, FIRST))
    assert ada(hw) == ("late", 0.5)
    assert "you keep what you had earned on time" in hw.text("results/feedback/007.html")


def test_an_answer_that_was_taken_back_is_late_when_it_returns(hw):
    for day, factor in ((8, 1), (9, 3), (11, 1)):
        upload(hw, day, answers(hw, FIRST, _1a=factor))
    assert ada(hw) == ("late", 0.9)


@pytest.mark.parametrize(("counts", "score"), [("last", 3.6), ("first", 3.7), ("best", 4.6)])
def test_the_setting_is_applied_to_each_part(make, counts, score):
    hw = make("[furnace-wall, black-radiator, plate-in-hot-air, oven-box, black-plates]", f"{POLICY}\ncounts: {counts}")
    labels = list(hw.issue().key("007"))[:5]
    assert [label[1] for label in labels] == ["a"] * 5
    upload(hw, 9, answers(hw, labels[:4], _2a=3))
    upload(hw, 11, answers(hw, labels[:2], _1a=3))
    upload(hw, 13, answers(hw, labels[4:]))
    assert ada(hw) == ("late", score)


def test_follow_through_spans_submissions_and_outlives_the_mended_slip(hw):
    upload(hw, 7, answers(hw, ["2a"], _2a=1.2))
    upload(hw, 8, answers(hw, ["2b"], _2b=1.2))
    assert ada(hw) == ("graded", 1)
    upload(hw, 11, answers(hw, ["2a"]))
    assert ada(hw) == ("late", 1.9)
    assert "from your earlier answer to 2a" in hw.text("results/feedback/007.html")


@pytest.mark.parametrize(("factors", "score"), [((3, 1), 5), ((1, 3), 4)])
def test_among_untimed_work_a_later_run_is_later(hw, factors, score):
    hw.hand_in("007", answers(hw, _1a=factors[0]), "z")
    hw.grade()
    hw.hand_in("007", answers(hw, FIRST, _1a=factors[1]), "a")
    assert (ada(hw), hw.review()) == (("graded", score), [])


def test_a_later_answer_settles_an_earlier_doubt_unless_it_is_late(hw):
    upload(hw, 8, {**answers(hw), "1a": "5 or 6 W"})
    assert ada(hw) == HELD
    upload(hw, 12, answers(hw, FIRST))
    assert ada(hw) == HELD
    upload(hw, 9, answers(hw, FIRST))
    assert (ada(hw), hw.review()) == (("graded", 5), [])


@pytest.mark.parametrize(("day", "expected"), [(9, ("graded", 4)), (12, HELD)])
def test_a_new_copy_replaces_an_unread_one_unless_that_came_in_time(hw, day, expected):
    hw.write("submissions/HW_007_attempt_2026-03-08-10-00-00_a.pdf", b"%PDF-1.4 cut")
    upload(hw, day, answers(hw, _1a=3))
    assert (ada(hw), len(hw.review())) == (expected, 1)


@pytest.mark.parametrize("hand_in", [upload, receipt])
@pytest.mark.parametrize(("vouched", "typed", "factor"), [(8, 9, 3), (13, 9, 1)], ids=["displaces", "backdates"])
def test_a_typed_time_never_silently_outranks_a_vouched_one(hw, hand_in, vouched, typed, factor):
    hand_in(hw, vouched, answers(hw))
    before = ada(hw)
    table(hw, typed, answers(hw, FIRST, _1a=factor))
    assert ada(hw) == HELD
    (row,) = hw.review()
    hw.write("overrides.csv", f"student,source\n-,{row['source']}\n")
    assert (ada(hw), hw.review()) == (before, [])


def test_a_loose_file_may_mend_timed_work_but_not_spoil_it_unseen(hw):
    receipt(hw, 9, answers(hw, _1a=3))
    hw.grade()
    hw.hand_in("007", answers(hw, FIRST), "mended")
    assert (ada(hw), hw.review()) == (("graded", 5), [])
    hw.hand_in("007", answers(hw, ["2a"], _2a=3), "spoilt")
    assert ada(hw) == HELD


@pytest.mark.parametrize("source", ["", "submissions/late.txt"])
def test_a_time_from_the_instructor_is_for_the_late_file_alone(hw, source):
    hw.hand_in("007", answers(hw, SECOND))
    hw.grade()
    hw.hand_in("007", answers(hw), "late")
    hw.write("overrides.csv", f"student,submitted,source\n007,2026-03-12 09:00,{source}\n")
    assert ada(hw) == ("late", 4.8)
    hw.hand_in("007", answers(hw, FIRST), "resent")
    assert ada(hw) == ("late", 4.8)


def test_emails_are_put_in_order_by_their_dates_but_not_charged(hw):
    for name, day, factor in (("a", 12, 3), ("b", 9, 1)):
        message = EmailMessage()
        message["From"], message["Date"] = "ada@example.edu", f"{day} Mar 2026 10:00:00 +0000"
        message.set_content(hw.lines("007", answers(hw, _1a=factor)))
        hw.write(f"submissions/{name}.eml", message.as_bytes())
    assert ada(hw) == ("graded", 4)
    assert ["dated after the due date" in row["cause"] for row in hw.review()] == [True]


@pytest.mark.parametrize(
    ("due", "time", "score"),
    [
        ("2027-03-16 23:59", "2027-03-16 23:59:59", 5),
        ("2027-03-16 23:59", "2027-03-17 00:00:00", 4.5),
        ("2027-03-16 23:59", "2027-03-17 23:59:30", 4.5),
        ("2027-10-30 18:00", "2027-10-31 17:30", 4.5),  # the clocks went back, so this is 24.5 hours
        ("2027-10-30 18:00", "2027-10-31 18:01", 4),
        ("04/03/2027 17:00\ndates: day-first", "2027-03-05 09:00", 4.5),
        ("04/03/2027 17:00\ndates: month-first", "2027-03-05 09:00", 5),
    ],
)
def test_dates(make, due, time, score):
    hw = make(settings=f"due: {due}\ntimezone: Europe/Helsinki\nlate: {{penalty: 10%, per: day}}").issue()
    hw.write("submissions/form.csv", f"Timestamp,id,1a,2a,2b,2c,2d\n{time},007,{','.join(answers(hw).values())}\n")
    assert ada(hw)[1] == score


def test_an_extension_never_makes_a_deadline_earlier(hw):
    upload(hw, 10, answers(hw))
    hw.write("overrides.csv", "student,extension\n007,2026-03-08 12:00\n")
    assert ada(hw) == ("graded", 5)
    assert "the due date holds" in hw.graded.warnings[0]
    assert "Due 10 March" in hw.issue(update=True).text("issued/007/sheet.html")


@pytest.mark.parametrize(
    ("row", "reply", "score"),
    [("1a,0.5", {"score": "1"}, 4.9), ("1a,0.5", {"comment": "No."}, 4.5), (",4.5", {"score": "4.9"}, 4.9)],
)
def test_a_mark_typed_by_hand_does_not_hide_a_better_answer_that_follows_it(hw, row, reply, score):
    upload(hw, 9, answers(hw, _1a=3))
    hw.write("overrides.csv", f"student,part,score\n007,{row}\n")
    assert ada(hw) == ("graded", 4.5)
    upload(hw, 11, answers(hw, _1a=2))
    assert ada(hw) == ("graded", 4.5)
    (hw.root / "submissions/HW_007_attempt_2026-03-11-10-00-00_a.txt").unlink()
    upload(hw, 11, answers(hw))
    assert ada(hw) == HELD
    type_into_review(hw, **reply)
    assert (ada(hw)[1], hw.review()) == (score, [])


def test_a_mark_typed_after_every_answer_simply_stands(hw):
    upload(hw, 8, answers(hw, _1a=3))
    upload(hw, 9, answers(hw))
    hw.grade()
    hw.write("overrides.csv", "student,part,score\n007,1a,0.5\n")
    assert (ada(hw), hw.review()) == (("graded", 4.5), [])


@pytest.mark.parametrize("name", ["copy.txt", "copy.eml"])
def test_a_time_may_be_given_to_an_equal_copy(hw, name):
    upload(hw, 15, answers(hw))
    assert ada(hw) == ("late", 2.5)
    text, message = hw.lines("007").encode(), EmailMessage()
    message["From"] = "ada@example.edu"
    message.set_content("Here it is.")
    message.add_attachment(text, "application", "octet-stream", filename="a.txt")
    hw.write(f"submissions/007/{name}", message.as_bytes() if name.endswith("eml") else text)
    hw.write("overrides.csv", f"student,submitted,source\n007,2026-03-09 10:00,submissions/007/{name}\n")
    assert ada(hw) == ("graded", 5)


def test_a_time_that_names_no_file_stays_with_the_file_that_it_was_typed_for(hw):
    upload(hw, 9, answers(hw, SECOND, _2a=3))
    hw.grade()
    hw.hand_in("007", answers(hw), "finished")
    hw.write("overrides.csv", "student,submitted\n007,2026-03-12 09:00\n")
    assert ada(hw) == ("late", 4.6)
    hw.hand_in("007", answers(hw, FIRST, _1a=1.001), "polished")
    assert ada(hw) == ("late", 4.6)
    hw.configure("[house-wall]", POLICY)
    assert ada(hw.issue(update=True)) == ("late", 3.8)


def test_a_late_time_for_a_resent_file_does_not_touch_the_upload(hw):
    upload(hw, 9, answers(hw))
    hw.hand_in("007", answers(hw), "resent")
    hw.write("overrides.csv", "student,submitted\n007,2026-03-12 09:00\n")
    assert ada(hw) == ("graded", 5)


def test_an_email_in_time_questions_the_penalty_on_its_upload(hw):
    upload(hw, 12, answers(hw))
    assert ada(hw) == ("late", 4)
    message = EmailMessage()
    message["From"], message["Date"] = "ada@example.edu", "9 Mar 2026 10:00:00 +0000"
    message.set_content(hw.lines("007"))
    hw.write("submissions/a.eml", message.as_bytes())
    assert ada(hw) == HELD
    type_into_review(hw, submitted="2026-03-09 10:00")
    assert (ada(hw), hw.review()) == (("graded", 5), [])


def test_what_stood_at_the_deadline_is_not_late_when_it_is_put_back(hw):
    for day, factor in ((9, 1), (11, 3), (12, 1)):
        upload(hw, day, answers(hw, FIRST, _1a=factor))
    assert ada(hw) == ("graded", 1)


def test_a_time_that_names_no_file_may_wait_for_one_and_goes_with_it(hw):
    hw.write("overrides.csv", "student,submitted\n007,2026-03-09 09:00\n")
    hw.grade()
    upload(hw, 12, answers(hw, FIRST))
    assert ada(hw) == ("graded", 1)
    upload(hw, 13, answers(hw))
    assert ada(hw) == ("late", 3.8)
    (hw.root / "submissions/HW_007_attempt_2026-03-12-10-00-00_a.txt").unlink()
    assert ada(hw) == ("late", 3.5)
