import pytest

import grader

POLICY = "due: 2026-03-28 17:00\ntimezone: Europe/London\nlate: {penalty: 10%, per: day, most: 50%, grace_minutes: 5}"


def form(hw, *rows):
    lines = [",".join([time, student, *answers.values()]) for time, student, answers in rows]
    hw.write("submissions/form.csv", "\n".join(["Timestamp,Student ID,1a,2a,2b,2c,2d", *lines]))


@pytest.fixture
def hw(make):
    return make(settings=POLICY).issue()


@pytest.mark.parametrize(
    ("time", "score"),
    [
        ("2026-03-28 17:05:59", 5),
        ("2026-03-28 17:06:00", 4.5),
        ("2026/03/28 1:00:00 PM EDT", 5),
        ("2026-03-29 17:00:59", 4.5),  # the clocks went forward, so this day had 23 hours
        ("2026-03-29 17:01:00", 4),
        ("2026-05-01 12:00:00", 2.5),
    ],
)
def test_lateness_comes_from_the_sources_time(hw, time, score):
    form(hw, (time, "b2", hw.answers("b2")))
    result = hw.grade()["b2"]
    assert (result["score"], result["status"]) == (score, "graded" if score == 5 else "late")


def test_a_file_has_no_time_whatever_its_date_or_content_say(hw):
    hw.write("submissions/b2.txt", "receipt: 2030-01-01T00:00:00+00:00 abc\n" + hw.lines("b2"))
    assert hw.grade()["b2"]["score"] == 5
    assert "receipt does not match" in hw.review()[0]["cause"]
    assert "No time came with 1 submission" in hw.graded.warnings[0]


def test_an_ambiguous_date_is_named_until_it_is_set(hw):
    form(hw, ("4/3/2026 10:00:00", "b2", hw.answers("b2")))
    hw.grade()
    assert "Set `dates`" in hw.review()[0]["cause"]
    hw.configure(settings=POLICY + "\ndates: day-first")
    assert (hw.grade()["b2"]["score"], hw.review()) == (5, [])


@pytest.mark.parametrize(("counts", "score", "passed_over"), [("first", 4, 2), ("last", 4.9, 1), ("best", 4.9, 1)])
def test_which_answer_counts(hw, counts, score, passed_over):
    hw.configure(settings=f"{POLICY}\ncounts: {counts}")
    right, wrong = hw.answers("b2"), hw.answers("b2", _1a=3)
    form(hw, ("2026-06-01 10:00", "b2", right), ("2026-03-01 10:00", "b2", wrong), ("2026-03-29 10:00", "b2", right))
    result = hw.grade()["b2"]
    assert (result["score"], len(result["other_submissions"])) == (score, passed_over)


def test_extensions_and_excuses(hw):
    form(hw, *(("2026-03-30 17:00", student, hw.answers(student)) for student in ("007", "b2")))
    hw.write("overrides.csv", "student,extension,excused\n007,2 days,\nb2,2026-03-29 20:00,\nc3,,yes\n")
    assert [(each["score"], each["status"]) for each in hw.grade().values()] == [
        (5, "graded"),
        (4.5, "late"),
        (None, "excused"),
    ]


def test_a_review_row_can_be_pasted_into_the_overrides_and_survives_regrading(hw):
    hw.hand_in("b2", {**hw.answers("b2"), "1a": "-5 or 6 W"})
    hw.write("submissions/mystery.txt", hw.lines("c3"))
    hw.grade()
    header, mystery, hedge = hw.text("results/review.csv").splitlines()
    hw.write("overrides.csv", "\n".join([header, "c3" + mystery, hedge.replace(",,,", ",0.75,Pick <one>.,", 1)]))
    for _ in range(2):
        results = hw.grade()
        assert ([results["b2"]["score"], results["c3"]["score"]], hw.review()) == ([4.75, 5], [])
    assert "Pick &lt;one&gt;." in hw.text("results/feedback/b2.html")
    hw.hand_in("b2")
    hw.grade()
    assert "given for another answer" in hw.review()[0]["cause"]


def test_a_photo_can_be_marked_by_hand(hw):
    hw.write("submissions/b2.jpg", b"\xff\xd8\xff")
    assert (hw.grade()["b2"]["status"], hw.grade()["b2"]["score"]) == ("needs_review", None)
    hw.write("overrides.csv", "student;problem;part;score\nb2;house-wall;;75%\nb2;;1a;0,5\nc3;;;2\n")
    results = hw.grade()
    assert [results["b2"]["score"], results["c3"]["score"]] == [3.5, 2]


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("b3,,,1", "Did you mean"),
        ("b2,house-wall,Z,1", "no part"),
        ("b2,house-wall,q,2", "from 0 to 1"),
        ("b2,,,lots", "Give points"),
    ],
)
def test_an_override_that_cannot_be_followed_is_an_error(hw, row, says):
    hw.write("overrides.csv", f"student,problem,part,score\n{row}\n".replace("b3", "b22"))
    with pytest.raises(grader.InputError, match=f"overrides.csv row 2: .*{says}"):
        hw.grade()


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ("due: 2026-03-04 17:00", ":3: `due` has no time zone"),
        ("due: 3/4/2026\ntimezone: UTC", ":3: `due` is not one clear time"),
        ("timezone: Europe/Lundon", "Did you mean Europe/London?"),
        ("late: {penalty: 10}", "like 50% or 0.5"),
        ("tolerence: 2%", "Did you mean tolerance?"),
        ("tolerance: 0.02", "Add a % sign"),
        ("bank: nowhere", "no such bank folder"),
    ],
)
def test_a_bad_setting_names_its_line(make, settings, says):
    with pytest.raises(grader.InputError) as error:
        make(settings=settings).issue()
    assert says in str(error.value)
