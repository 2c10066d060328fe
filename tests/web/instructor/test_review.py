import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from email.message import EmailMessage

import pytest
from PIL import Image

import grader
from grader.assignment.paths import Folder
from grader.web.app import create_app
from grader.web.live_assignment import LiveAssignment


def photo():
    out = io.BytesIO()
    Image.new("RGB", (60, 80), "white").save(out, "PNG")
    return out.getvalue()


def scores(hw):
    return [each["score"] for each in hw.grade().values()]


@pytest.fixture
def hedged(hw):
    """Everyone is right, but gives 1a as a choice."""
    for student in ("007", "b2", "c3"):
        right = hw.answers(student)
        hw.hand_in(student, {**right, "1a": f"5 W or {right['1a']}"})
    hw.grade()
    return hw


def test_each_kind_of_decision_about_a_part(tab, hedged):
    offered = re.findall(r'name="candidate" value="(.*?)"', tab.get("review").html)
    assert offered == ["5 W", hedged.answers("007")["1a"]]
    assert "(correct)" in tab.decide(candidate=offered[1]).text and "Ben Sample" in tab.text
    assert 'value="Give one answer."' in tab.decide(score="50%", comment="Give one answer.").html
    assert "Nothing needs a look" in tab.decide(action="blank").text
    assert [row["score"] for row in hedged.rows("results/gradebook.csv")] == ["5", "4.5", "4"]
    assert "Give one answer." in hedged.text("results/feedback/b2.html")


def test_like_cases_take_one_decision(tab, hedged):
    alike = re.findall(r'name="alike" value="(.*?)"', tab.get("review").html)
    assert tab.decide(reading="5 W", alike=alike).status == 400
    assert "Nothing needs a look" in tab.decide(action="ok", alike=alike).text
    assert scores(hedged) == [4, 4, 4]


@pytest.mark.parametrize(
    ("fields", "says"), [({"reading": "5 zz"}, "not a unit"), ({"score": "7"}, "from 0 to 1"), ({}, "Type what")]
)
def test_what_cannot_be_followed_is_not_saved_and_stays_in_its_field(tab, hedged, fields, says):
    assert says in tab.get("review").decide(**fields).text
    assert all(f'value="{text}"' in tab.html for text in fields.values())
    assert not (hedged.root / "overrides.csv").exists()


def test_undo_goes_back_step_by_step_also_after_the_run(tab, hedged):
    tab.get("review").decide(reading="5 W").decide(score="1").decide(score="1")
    assert "Cy Madeup (c3)" in tab.undo().text and "Ben Sample (b2)" in tab.undo().text
    assert [row["student"] for row in hedged.rows("overrides.csv")] == ["007"]
    assert scores(hedged) == [4, None, None]


def test_a_second_tab_is_told_before_it_replaces_a_decision(tab, other_tab, hedged):
    tab.get("review"), other_tab.get("review")
    tab.decide(score="1")
    assert "decided elsewhere" in other_tab.decide(score="0.5").text and "007 1a: score 1" in other_tab.text
    assert scores(hedged)[0] == 5
    other_tab.decide(score="0.5")
    assert scores(hedged)[0] == 4.5
    other_tab.undo()
    assert scores(hedged)[0] == 5


def test_no_decision_is_lost_beside_other_tabs_and_the_command_line(app, hw):
    def comment(number):
        return app.test_client().post("/secret/student?id=b2", data={"comment": f"Remark {number}"}).status_code

    hw.hand_in("b2")
    with ThreadPoolExecutor(5) as pool:
        grading = pool.submit(lambda: [grader.grade(hw.root) for _ in range(4)])
        assert set(pool.map(comment, range(40))) == {303}
        grading.result()
    assert len(hw.grade()["b2"]["comments"]) == 40


def test_a_decision_during_a_run_leaves_its_results_stale(tab, hedged, cli):
    def progress(items, doing):
        tab.post("student?id=b2", score="2")
        return items

    grader.grade(hedged.root, progress=progress)
    assert "graded again" in cli("export", hedged.root, "--to", "xlsx").output


def test_the_instructors_own_rows_and_columns_stay(tab, hedged):
    hedged.write("overrides.csv", "student;extension;my note\r\nc3;2 days;ill\r\n")
    tab.get("review").decide(reading="-5,5 W").undo()
    assert hedged.text("overrides.csv").splitlines()[1:] == ["c3;2 days;ill"]


def test_a_nameless_photo_is_given_to_its_student_and_read(tab, hw):
    tab.post("grade", files=(io.BytesIO(photo()), "IMG_1.png"))
    assert "not one student" in tab.get("review").decide(action="owner", owner="nobody").text
    assert "Ben Sample (b2)" in tab.decide(action="owner", owner="b2 · Ben Sample").text
    right = hw.answers("b2")
    tab.decide(**{"reading-1a": right["1a"]})
    assert scores(hw)[1] is None  # as the rest of it may not have been looked at
    tab.get("review").decide(action="ok", **{"reading-2a": right["2a"]})
    assert (scores(hw)[1], hw.review()) == (2, [])


def test_a_file_can_be_left_out_and_brought_back(tab, hw):
    tab.post("grade", files=(io.BytesIO(photo()), "b2.png"))
    assert "Nothing needs a look" in tab.get("review").decide(action="strike").text
    tab.post("bring-back", remove=re.search(r'name="remove" value="(.*?)"', tab.get("class").html)[1])
    assert hw.grade()["b2"]["status"] == "needs_review"


def test_a_photo_in_an_email_is_shown(tab, hw):
    email = EmailMessage()
    email["From"] = "ben@example.edu"
    email.set_content("Here it is.")
    email.add_attachment(photo(), "image", "png", filename="page.png")
    hw.write("submissions/mail.eml", email.as_bytes())
    hw.grade()
    address = re.search(r'<img src="(.*?)"', tab.get("review").html)[1].replace("&amp;", "&")
    assert tab.client.get(address).mimetype == "image/jpeg"


def test_a_students_page_extends_excuses_reads_and_renames(tab, hw):
    hw.hand_in("b2", hw.answers("b2", _1a=2))
    hw.grade()
    tab.post("student?id=b2", submitted="2027-03-06 12:00", **{"reading-1a": hw.answers("b2")["1a"]})
    assert scores(hw)[1] == 4
    for extension, score in (("2 days", 5), ("1 day", 4.5)):
        tab.post("student?id=b2", extension=extension)
        assert scores(hw)[1] == score
    tab.post("student?id=c3", excused="yes")
    assert "b2 is now b9" in tab.post("rename?id=b2", new="b9").text
    assert [(each["id"], each["status"]) for each in hw.grade().values()][1:] == [("b9", "late"), ("c3", "excused")]


def test_the_class_shows_who_has_opened_drafted_and_handed_in(tab, hw, link):
    with closing(LiveAssignment(Folder(hw.root))) as live:
        students = create_app(live).test_client()
        students.get(link("007"))
        students.post(link("b2") + "draft", data={"1a": "5 W"})
        students.post(link("c3"), data={"1a": "5 W", "submit": ""})
    assert re.findall(r"opened|drafted|handed in", tab.get("class").text) == ["opened", "drafted", "handed in"]
    assert "Ada" not in tab.get("class?show=drafted").text


def test_a_decision_that_has_been_graded_hides_no_question(tab, hw):
    for student in ("007", "b2"):
        hw.write(f"submissions/IMG {student[::-1]}x.png", photo() + student.encode())
    hw.write("overrides.csv", "student,source\n007,IMG 700x.png\nb2,IMG 2bx.png\n")
    hw.grade()
    assert "Ben Sample (b2)" in tab.get("review").decide(score="3").text and "Graded" not in tab.text


def test_a_candidate_keeps_its_sign_and_its_line_is_marked(tab, hw):
    hw.hand_in("b2", {"2c": "11.0 °C", "2d": "−11.0 °C or 4.5 °C"})
    hw.grade()
    assert re.findall(r'name="candidate" value="(.*?)"', tab.get("review").html) == ["-11.0 °C", "4.5 °C"]
    assert re.findall("<mark>(..)", tab.html) == ["2d"]


@pytest.mark.parametrize(("choice", "score"), [({"drop": ""}, 5), ({"action": "ok"}, 4.5), ({"score": "0"}, 4)])
def test_a_score_that_new_work_has_overtaken_can_be_dropped_kept_or_changed(tab, hedged, choice, score):
    tab.get("review").decide(score="0.5")
    hedged.grade()
    hedged.grade(hedged.write("../again.txt", f"student: 007\n{hedged.lines('007')}"))
    assert "007 1a: score 0.5" in tab.get("review").text and "Keep my score" in tab.text
    tab.decide(**choice)
    assert scores(hedged)[0] == score


@pytest.mark.parametrize(("choice", "score"), [({"drop": ""}, 5), ({"action": "ok"}, 3)])
def test_so_can_a_total(tab, hw, choice, score):
    tab.post("grade", files=(io.BytesIO(photo()), "b2.png")).get("review").decide(score="3")
    hw.grade(hw.write("../again.txt", f"student: b2\n{hw.lines('b2')}"))
    assert "Keep my total" in tab.get("review").text and "reading-1a" not in tab.html
    tab.decide(**choice)
    assert scores(hw)[1] == score


def test_a_late_photo_that_has_been_read_is_asked_for_its_time(tab, hw):
    hw.write("submissions/canvas/sampleben_LATE_102_906_IMG.png", photo())
    hw.write("roster.csv", "id,name,canvas id\n007,Ada Example,101\nb2,Ben Sample,102\nc3,Cy Madeup,103\n")
    hw.grade()
    tab.get("review").decide(**{f"reading-{label}": text for label, text in hw.answers("b2").items()})
    assert "Nothing needs a look" in tab.decide(submitted="2027-03-07 12:00").text
    assert scores(hw)[1] == 3.5


def test_a_comment_beside_some_readings_is_kept(tab, hw):
    tab.post("grade", files=(io.BytesIO(photo()), "b2.png"))
    tab.get("review").decide(comment="Write larger.", **{"reading-1a": "5 W"})
    result = hw.grade()["b2"]
    assert (result["comments"], result["status"]) == (["Write larger."], "needs_review")


def test_what_another_tab_has_replaced_cannot_be_undone(tab, other_tab, hw):
    tab.post("student?id=b2", **{"score-2b": "0.5"})
    other_tab.post("student?id=b2", **{"score-2b": "0"})
    assert "Nothing was undone" in tab.undo().text
    assert "Saved b2 2b: score 0.5" in other_tab.undo().text


@pytest.mark.parametrize("decision", [{"score": "3"}, {"action": "ok", "reading-1a": "5 W"}])
@pytest.mark.parametrize("move", [{"action": "owner", "owner": "Madeup"}, {"action": "strike"}])
def test_no_mark_stays_behind_in_silence_when_its_file_goes(tab, hw, decision, move):
    tab.post("grade", files=(io.BytesIO(photo()), "b2.png")).get("review").decide(**decision)
    tab.post("student?id=b2", file="submissions/b2.png", **move)
    assert hw.grade()["b2"]["status"] == ("needs_review" if "score" in decision else "missing")
    if "score" in decision:
        tab.get("review?q=" + re.search(r'review\?q=(\w+)">Review this', tab.get("student?id=b2").html)[1]).decide(
            drop=""
        )
        assert hw.grade()["b2"]["status"] == "missing"


def test_readings_go_with_their_file(tab, hw):
    right = {f"reading-{label}": text for label, text in hw.answers("c3").items()}
    tab.post("grade", files=(io.BytesIO(photo()), "b2.png")).get("review").decide(**right)
    tab.post("student?id=b2", file="submissions/b2.png", action="owner", owner="c3")
    assert (scores(hw), hw.review()) == ([None, None, 5], [])


def test_a_mark_with_no_answer_is_asked_about_when_its_points_change(tab, hw):
    tab.post("student?id=b2", **{"score-1a": "1"}).post("student?id=c3", **{"score-1a": "1"})
    hw.grade()
    hw.configure("[{id: furnace-wall, points: 4}, house-wall]")
    hw.issue(update=True).grade()
    assert "Review (1)" in tab.get("review").decide(drop="").text and 'name="alike"' not in tab.html
    tab.decide(score="4")
    assert scores(hw) == [None, None, 4]


def test_two_photos_of_one_upload_that_differ_are_a_question(tab, hw):
    hw.write("roster.csv", "id,name,canvas id\n007,Ada Example,101\nb2,Ben Sample,102\nc3,Cy Madeup,103\n")
    for name in "ab":
        hw.write(f"submissions/canvas/sampleben_102_90{ord(name)}_{name}.png", photo() + name.encode())
    hw.grade()
    right = hw.answers("b2")["1a"]
    tab.get("review").decide(action="ok", **{"reading-1a": right}).decide(action="ok", **{"reading-1a": "5 W"})
    assert f"{right} or 5 W" in tab.text and tab.html.count("<img") == 2
    tab.decide(candidate=right)
    assert (scores(hw)[1], hw.review()) == (1, [])


def test_a_time_that_is_corrected_on_the_students_page_holds(tab, hw):
    hw.hand_in("b2")
    hw.write("overrides.csv", "student,source,submitted\nb2,submissions/b2.txt,2027-03-06 12:00\n")
    assert scores(hw)[1] == 4
    tab.post("student?id=b2", submitted="2027-03-04 16:00")
    assert scores(hw)[1] == 5


@pytest.mark.parametrize("field", ["score", "score-1a", "score-2d"])
@pytest.mark.parametrize("move", [{"action": "owner", "owner": "c3"}, {"action": "strike"}])
def test_a_score_from_the_students_page_is_asked_about_when_its_file_goes(tab, hw, field, move):
    hw.hand_in("b2", {"1a": "5 W"})
    hw.grade()
    tab.post("student?id=b2", **{field: "1"})
    assert (scores(hw)[1], hw.review()) == (1, [])
    tab.post("student?id=b2", file="submissions/b2.txt", **move)
    assert hw.grade()["b2"]["status"] == "needs_review"
