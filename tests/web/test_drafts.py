"""Work on the web page that was saved, or attached, and not simply submitted."""

import io
import re
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.gradebook.saved_work import SavedWork, Typing
from grader.lms.attachments import AttachmentFolders

PHOTO = b"\xff\xd8\xff\xe0 working"
IN_TIME, LATE = (datetime(2020, 1, day, 11, tzinfo=UTC) for day in (1, 2))


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture
def open_hw(hw):
    """With no due date."""
    hw.configure(settings="tries: 2")
    return hw


def saved_at(hw, time, answers):
    with closing(SavedWork(hw.root / "private/web.sqlite")) as saved:
        saved.save_drafts("b2", {label: Typing(text, time) for label, text in answers.items()}, time)


def fields(page):
    return dict(re.findall(r'<input (?:type="hidden" )?name="([\w-]+)" value="([^"]*)"', page))


def send(client, link, *files, **form):
    return client.post(link, data={**form, "files": [(io.BytesIO(data), name) for name, data in files]})


def ben(hw):
    result = hw.grade()["b2"]
    return result["status"], result["score"]


def test_a_draft_is_marked_and_everyone_is_told(client, open_hw, link, cli):
    hw = open_hw
    hw.grade()
    client.post(f"{link('b2')}draft", data=hw.answers("b2"))
    assert "never submitted" in " ".join(cli("export", hw.root, "--to", "xlsx").output.split())
    assert (ben(hw), hw.review()) == (("graded", 5), [])
    assert "for b2" in hw.graded.warnings[0] and "saved but never submitted" in hw.text("results/feedback/b2.html")
    client.post(link("b2"), data={"submit": ""})
    assert (ben(hw), hw.graded.warnings, len(hw.snapshot("submissions"))) == (("graded", 5), [], 1)


def test_a_mark_does_not_depend_on_whether_an_earlier_draft_was_graded(client, open_hw, link):
    for factor, score in ((1, 5), (3, 4)):
        client.post(f"{link('b2')}draft", data=open_hw.answers("b2", _1a=factor))
        assert ben(open_hw) == ("graded", score)


@pytest.mark.parametrize(("counts", "score"), [("last", 3), ("best", 3), ("first", 2)])
def test_a_draft_never_lowers_what_was_submitted(client, hw, link, counts, score):
    hw.configure(settings=f"counts: {counts}")
    right = hw.answers("b2")
    client.post(link("b2"), data={"1a": right["1a"], "2a": "1 W/m2", "submit": ""})
    client.post(f"{link('b2')}draft", data={"1a": right["1a"][:-1] + "k", "2a": right["2a"], "2c": right["2c"]})
    assert (ben(hw), hw.review()) == (("graded", score), [])


def test_a_draft_keeps_its_follow_through(client, open_hw, link):
    client.post(link("b2"), data={"2a": "7 W/m2", "submit": ""})
    slipped = open_hw.answers("b2", _2a=1.37, _2b=1.37)
    client.post(f"{link('b2')}draft", data={label: slipped[label] for label in ("2a", "2b")})
    assert ben(open_hw) == ("graded", 1)


def test_what_was_saved_in_time_is_not_late_however_it_is_finished(client, hw, link):
    right = hw.answers("b2")
    saved_at(hw, IN_TIME, {"1a": right.pop("1a")})
    saved_at(hw, LATE, right)
    assert ben(hw) == ("late", 1 + 4 * 0.8)
    client.post(link("b2"), data={"submit": ""})
    assert (ben(hw), hw.review()) == (("late", 1 + 4 * 0.8), [])


def test_a_wrong_draft_raises_no_question_about_an_upload(client, open_hw, link):
    client.post(f"{link('b2')}draft", data=open_hw.answers("b2", _1a=3))
    open_hw.hand_in("b2")
    assert (ben(open_hw), open_hw.review()) == (("graded", 5), [])


def test_a_deleted_draft_stays_withdrawn(client, open_hw, link):
    client.post(f"{link('b2')}draft", data=open_hw.answers("b2"))
    open_hw.grade()
    shutil.rmtree(open_hw.root / "submissions/web-drafts")
    assert ben(open_hw) == ben(open_hw) == ("missing", None)


def test_typing_with_the_solutions_in_view_changes_nothing(client, open_hw, link, cli):
    client.post(link("b2"), data={**open_hw.answers("b2", _1a=3), "submit": ""})
    open_hw.grade()
    cli("release", open_hw.root)
    client.post(f"{link('b2')}draft", data=open_hw.answers("b2"))
    assert send(client, link("b2"), ("a.txt", open_hw.lines("b2").encode())).status_code == 409
    assert "instructor. 1a: 7 W<" in client.post(link("b2"), data={"1a": "7 W", "submit": ""}).text
    assert ben(open_hw) == ("graded", 4)


@pytest.mark.parametrize(("released", "outcome"), [("", ("graded", 5)), ("yes", ("missing", None))])
def test_drafts_of_format_1_are_marked_unless_the_solutions_were_out(hw, data, released, outcome):
    shutil.copyfile(data / "format-1/private/web.sqlite", path := hw.root / "private/web.sqlite")
    with closing(sqlite3.connect(path)) as db, db:
        db.executemany("INSERT INTO drafts VALUES ('b2', ?, ?)", hw.answers("b2").items())
        db.execute("UPDATE settings SET value = ?", (released,))
    assert ben(hw) == outcome


def test_tabs_merge_part_by_part(client, open_hw, link):
    right, older = open_hw.answers("b2"), fields(client.get(link("b2")).text)
    client.post(link("b2"), data={**older, **right, "1a": "1 W", "submit": ""})
    client.post(link("b2"), data={**older, "1a": right["1a"], "submit": ""})
    assert {label: fields(client.get(link("b2")).text)[label] for label in right} == right
    assert ben(open_hw) == ("graded", 5)


def test_older_typing_that_arrives_later_gives_way(client, link):
    client.post(f"{link('b2')}draft", data={"1a": "2 W"})
    stale = {"1a": "1 W", "age-1a": "60000", "2a": "3 W", "age-2a": "60000", "check": "1a", "whole": ""}
    boxes = client.post(f"{link('b2')}draft", data=stale).json["boxes"]
    assert (boxes["1a"]["text"], boxes["1a"]["tries_left"], boxes["2a"]["text"]) == ("2 W", 2, "3 W")


def test_the_top_of_the_page_tells_only_what_has_been_checked(client, hw, link):
    hw.configure(settings=f"due: {datetime.now(UTC) + timedelta(hours=2.5):%Y-%m-%d %H:%M}\ntimezone: UTC")
    client.post(link("b2"), data={**hw.answers("b2"), "check": "1a"})
    client.post(link("b2"), data={"submit": ""})
    page = client.get(link("b2")).text
    assert ">1 of 5 right, 4 not checked, handed in, due in 2 h<" in page and "Submit late" not in page


def test_an_attached_page_is_its_senders_at_the_time_that_it_came(client, hw, link, cli):
    assert send(client, link("b2"), ("../007 <b>.txt", hw.lines("b2").encode())).status_code == 303
    assert "007 b.txt" in client.get(link("b2")).text
    cli("rename", hw.root, "b2", "b9")
    assert [each["score"] for each in hw.grade().values()] == [None, 4, None]


def test_a_folder_with_a_made_up_name_vouches_for_nothing(client, hw, link):
    send(client, link("b2"), ("a.txt", hw.lines("b2").encode()))
    (folder,) = (hw.root / "submissions").iterdir()
    folder.rename(folder.with_name(re.sub(r"-\d{4}(?=\d{4}T)", "-2019", folder.name)))
    assert hw.grade()["b2"]["submitted"] is None


@pytest.mark.parametrize(("typed", "attached", "outcome"), [(1, 3, 5), (3, 2, 4), (3, 1, None)])
def test_a_typed_answer_outranks_an_attached_one_or_a_person_is_asked(client, open_hw, link, typed, attached, outcome):
    client.post(link("b2"), data={"1a": open_hw.answers("b2", _1a=typed)["1a"], "submit": ""})
    send(client, link("b2"), ("a.txt", open_hw.lines("b2", open_hw.answers("b2", _1a=attached)).encode()))
    assert ben(open_hw)[1] == outcome


@pytest.mark.parametrize(("box", "outcome"), [("1 W", ("graded", 4)), ("", ("needs_review", None))])
def test_a_photo_is_a_question_only_where_a_box_is_empty(client, open_hw, link, box, outcome):
    send(client, link("b2"), ("IMG.jpg", PHOTO), **{**open_hw.answers("b2"), "1a": box}, submit="")
    assert (ben(open_hw), len(open_hw.review())) == (outcome, 0 if box else 1)


def test_a_file_past_a_limit_is_refused_and_the_rest_is_kept(client, open_hw, link):
    files = [("big.pdf", bytes(20_000_001)), ("run.exe", b"x"), ("empty.pdf", b"")]
    files += [("IMG.jpg", PHOTO + bytes([number])) for number in (0, *range(21))]
    response = send(client, link("b2"), *files, **open_hw.answers("b2"), submit="")
    alerts = re.findall(r'class="warning" role="alert">([^<]*)', response.text)
    for alert, words in zip(alerts, ["20 MB", "kind of file", "empty", "20 files", "were handed in"], strict=True):
        assert words in alert
    assert (len(open_hw.snapshot("submissions")), ben(open_hw)) == (21, ("graded", 5))


def test_an_unreadable_correction_is_a_question_and_leaves_the_page_open(client, open_hw, link, cli):
    client.post(link("b2"), data={"1a": "1 W", "submit": ""})
    client.post(f"{link('b2')}draft", data={"1a": "5 W or 6 W"})
    assert ben(open_hw) == ("needs_review", None) and "5 W or 6 W" in open_hw.review()[0]["cause"]
    cli("release", open_hw.root)
    client.post(link("b2"), data={"1a": open_hw.answers("b2")["1a"], "submit": ""})
    assert ben(open_hw) == ("graded", 1)


def test_submit_does_not_hide_an_attachment_that_does_better(client, open_hw, link):
    send(client, link("b2"), ("a.txt", open_hw.lines("b2").encode()), **{"1a": "1 W"})
    client.post(link("b2"), data={"submit": ""})
    assert ben(open_hw) == ("needs_review", None)


def test_a_photo_in_time_is_a_question_if_its_parts_are_typed_late(client, hw, link):
    folder = AttachmentFolders(open_assignment(Folder(hw.root))).name("b2", IN_TIME)
    hw.write(f"submissions/{folder}/1 IMG.jpg", PHOTO)
    client.post(link("b2"), data={**hw.answers("b2"), "submit": ""})
    assert ben(hw) == ("needs_review", None)
