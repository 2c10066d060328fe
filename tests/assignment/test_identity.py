"""A sheet belongs to a person, whatever becomes of their id."""

import io
import json
import re
import shutil
from contextlib import closing

import openpyxl
import pytest

import grader
from grader.assignment.paths import Folder
from grader.web.app import create_app
from grader.web.live_assignment import LiveAssignment
from tests.conftest import ROSTER
from tests.gradebook.test_decisions import type_into_review

NO_EMAILS = "id,name\n007,Ada Example\nb2,Ben Sample\nc3,Cy Madeup\n"


def links(hw):
    return {row["id"]: row["link"] for row in hw.rows("private/mail-merge.csv")}


def scores(hw):
    return {student: each["score"] for student, each in hw.grade().items()}


def everything(hw):
    return {name: data for name, data in hw.snapshot(".").items() if name != "private/lock"}


@pytest.mark.parametrize("is_issued_again", [False, True])
@pytest.mark.parametrize(
    ("roster", "old", "new"),
    [
        (NO_EMAILS, "007", "7"),
        (NO_EMAILS, "007", "7.0"),
        ("id\n007\nb2\n", "b2", "B2"),
        (ROSTER, "007", "s900"),
        ("id,login\n007,ada1\nb2,ben1\n", "007", "700"),
    ],
)
def test_a_changed_id_keeps_its_numbers_work_and_overrides(make, roster, old, new, is_issued_again):
    hw = make(roster=roster).issue()
    key, link = hw.key(old), links(hw)[old]
    hw.hand_in(old, hw.answers(old, _1a=3))
    hw.write("overrides.csv", f"student,part,score\n{old},1a,0.5\n")
    hw.grade()
    hw.write("roster.csv", roster.replace(f"\n{old}", f"\n{new}"))
    if is_issued_again:
        assert grader.issue(hw.root).added == []
        assert (hw.key(new), links(hw)[new]) == (key, link)
    assert (scores(hw)[new], hw.review(), hw.graded.changes) == (4.5, [], [])
    hw.write("roster.csv", roster)
    assert scores(hw.issue())[old] == 4.5


@pytest.mark.parametrize(
    ("before", "after", "says"),
    [
        (NO_EMAILS, NO_EMAILS.replace("007", "900"), "grader rename .* 007 900"),
        (ROSTER, ROSTER.replace("007,Ada", "b2,Ada").replace("b2,Ben", "007,Ben"), "was issued to as"),
        (ROSTER, ROSTER.replace("007", "900") + "007,Di Newcomer,di@example.edu\n", "grader rename .* 007 900"),
        ("id\n007\n07\n", "id\n7\n", "007 or 07"),
    ],
    ids=["the same name", "exchanged", "taken over", "ambiguous"],
)
def test_issue_stops_before_it_changes_anything_if_it_cannot_tell(make, before, after, says):
    hw = make(roster=before).issue()
    hw.write("roster.csv", after)
    files = everything(hw)
    with pytest.raises(grader.InputError, match=says):
        hw.issue()
    assert everything(hw) == files


def test_another_person_with_a_like_id_gets_their_own_sheet(hw):
    key = hw.key("007")
    hw.write("roster.csv", ROSTER.replace("007,Ada Example,ada", "7,Di Newcomer,di"))
    assert grader.issue(hw.root).added == ["7"] and hw.key("7") != key


def test_a_record_that_names_nobody_is_followed_by_its_mail_merge_table(data, tmp_path, make):
    hw = make()
    for name in (
        "private/key",
        "private/record.json",
        "assignment.yaml",
        "mine/beam-deflection.yaml",
        "submissions/b2.txt",
    ):
        hw.write(name, (data / "format-1" / name).read_bytes())
    hw.write("private/mail-merge.csv", "email,name,files,id,link\nben@example.edu,Ben Sample,,b2,\n")
    hw.write("roster.csv", ROSTER.replace("b2,Ben Sample", "900,Benjamin Other"))
    assert scores(hw.issue())["900"] == 10


def test_rename_takes_everything_along(make, cli):
    hw = make(roster=NO_EMAILS, settings="due: 2020-01-01 12:00\ntimezone: UTC\nlate: {penalty: 20%, per: once}")
    key, link = hw.issue(pdf=True).key("007"), links(hw)["007"]
    with closing(LiveAssignment(Folder(hw.root))) as live:
        browser = create_app(live).test_client()
        browser.post(link, data={**hw.answers("007", _1a=3), "submit": ""})
        hw.write("overrides.csv", "student;part;score;my notes\r\n7;1a;0,5;seen\r\nb2;;1;\r\n")
        cli("grade", hw.root)
        cli("release", hw.root)
        cli("rename", hw.root, "007", "x9")
        page, feedback = browser.get(link).text, browser.get(f"{link}feedback").text
    assert (hw.key("x9"), links(hw)["x9"]) == (key, link)
    assert "x9" in page and "Receipt <kbd>" in page and "3.6 / 5" in feedback
    assert hw.text("roster.csv") == NO_EMAILS.replace("007", "x9")
    assert (hw.root / "overrides.csv").read_bytes() == b"student;part;score;my notes\r\nx9;1a;0,5;seen\r\nb2;;1;\r\n"
    assert sorted(path.name for path in (hw.root / "issued").iterdir()) == ["b2", "c3", "x9"]
    assert "student: x9" in hw.text("issued/x9/answers.txt") and (hw.root / "issued/x9/sheet.pdf").exists()
    assert (hw.rows("results/gradebook.csv")[0]["id"], scores(hw)["x9"], hw.review()) == ("x9", 3.6, [])
    hw.configure("[furnace-wall, house-wall, oven-box]")
    assert hw.issue(update=True).key("x9") == make("[furnace-wall, house-wall, oven-box]", name="other").issue().key(
        "007"
    )


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("b2", "c3", "already stands for Cy"),
        ("b2", "C3", "already stands"),
        ("b9", "x", "no student"),
        ("b2", "*", "cannot be"),
    ],
)
def test_a_rename_that_cannot_be_changes_nothing(hw, cli, old, new, says):
    files = everything(hw)
    assert says in cli("rename", hw.root, old, new, status=2).output
    assert everything(hw) == files


def test_rename_edits_a_workbook_and_a_file_in_an_old_code_page(make, cli):
    hw = make(roster="id;name\n007;Zoë Exämple\n".encode("cp1252")).issue()
    cli("rename", hw.root, "007", "008")
    assert (hw.root / "roster.csv").read_bytes() == "id;name\n008;Zoë Exämple\n".encode("cp1252")
    (hw.root / "roster.csv").unlink()
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["Class list"], ["name", "id"], ["Zoë Exämple", 8]):
        book.active.append(row)
    book.save(saved)
    cli("rename", hw.write("roster.xlsx", saved.getvalue()).parent, "008", "009")
    assert [cell.value for cell in openpyxl.load_workbook(hw.root / "roster.xlsx").active[3]] == ["Zoë Exämple", "009"]


def test_two_students_exchange_ids_and_keep_their_work(hw, cli):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.hand_in("b2")
    hw.grade()
    hw.write("roster.csv", ROSTER.replace("007,Ada", "b2,Ada").replace("b2,Ben", "007,Ben"))
    for old, new in (("b2", "spare"), ("007", "b2"), ("spare", "007")):
        cli("rename", hw.root, old, new)
    assert (scores(hw), hw.review()) == ({"b2": 4, "007": 5, "c3": None}, [])
    assert "Ada Example · b2" in hw.text("issued/b2/sheet.html")


def test_a_newcomer_with_a_former_id_gets_neither_the_link_nor_the_work(hw, cli):
    key, link = hw.key("007"), links(hw)["007"]
    hw.hand_in("007", name="ada")
    hw.grade()
    cli("rename", hw.root, "007", "900")
    hw.write("roster.csv", hw.text("roster.csv") + "007,Di Newcomer,di@example.edu\n")
    assert hw.issue().key("007") != key and links(hw)["007"] != link
    assert (scores(hw)["900"], scores(hw)["007"]) == (5, None)
    hw.hand_in("007", hw.answers("900", _1a=3), "from ada's old template")
    assert hw.grade()["007"]["status"] == "needs_review"


def test_work_is_not_marked_against_a_sheet_that_was_drawn_in_error(make, cli):
    hw = make(roster="id\n012\nb2\n").issue()
    hw.hand_in("012", name="work")
    hw.write("roster.csv", "id\n021\nb2\n")
    assert "grader rename" in grader.issue(hw.root).warnings[0]
    hw.write("overrides.csv", "student,source\n021,submissions/work.txt\n")
    assert hw.grade()["021"]["status"] == "needs_review"
    assert "set aside" in cli("rename", hw.root, "012", "021").output
    assert (scores(hw)["021"], hw.review()) == (5, [])
    assert json.loads(hw.text("issued/021/check.json"))["student"] == "021"


@pytest.mark.parametrize("who", ["7", "ADA@example.edu", "Ada Example", "#007"])
def test_overrides_match_ids_as_submissions_do(hw, who):
    hw.write("overrides.csv", f"student,score\n{who},3\n")
    assert scores(hw)["007"] == 3


def test_a_shared_email_address_is_warned_of_and_names_nobody(make):
    hw = make(roster=ROSTER.replace("ben@", "Ada@"))
    assert "rows 2 and 3 have the same email address" in grader.issue(hw.root).warnings[0]
    hw.write("submissions/a.txt", "student: ada@example.edu\n1a: 1 W\n")
    hw.grade()
    assert "007 and b2" in hw.review()[0]["cause"] or "007 or b2" in hw.review()[0]["cause"]


def test_a_leavers_id_does_not_bring_their_marks_to_a_newcomer(hw, cli):
    key, link = hw.key("007"), links(hw)["007"]
    hw.hand_in("007")
    hw.write("overrides.csv", "student,part,score\n007,1a,0.5\n")
    hw.grade()
    hw.write("roster.csv", ROSTER.replace("Ada Example,ada", "Kim Newcomer,kim"))
    assert "007 007-left" in cli("grade", hw.root, status=2).output
    cli("rename", hw.root, "007", "007-left")
    assert hw.issue().key("007") != key and links(hw)["007"] != link
    assert hw.grade()["007"]["status"] == "missing"
    assert "007-left has a sheet" in hw.review()[0]["cause"]
    hw.hand_in("007", name="kim")
    assert scores(hw)["007"] == 5


def test_a_wholly_new_name_and_address_can_be_confirmed(hw, cli):
    hw.hand_in("007")
    hw.write("roster.csv", ROSTER.replace("Ada Example,ada", "Kim Newcomer,kim"))
    cli("rename", hw.root, "007", "007")
    assert scores(hw)["007"] == 5


@pytest.mark.parametrize("is_issued_again", [False, True])
def test_work_and_overrides_under_an_old_name_or_address_stay_the_students(hw, is_issued_again):
    hw.write("submissions/a.txt", "student: ada@example.edu\n" + hw.lines("007"))
    hw.write("submissions/Ben Sample.txt", hw.lines("b2"))
    hw.write("overrides.csv", "student,score\nCy Madeup,2\n")
    roster = ROSTER.replace("ada@", "ada.e@").replace("Sample", "Wedded").replace("Madeup", "Double-Barrel")
    hw.write("roster.csv", roster)
    if is_issued_again:
        hw.issue().write("roster.csv", roster.replace("ada.e@", "a.e@"))
    assert (scores(hw), hw.review()) == ({"007": 5, "b2": 5, "c3": 2}, [])


def test_work_stays_with_a_student_through_an_address_that_was_never_issued_to(hw):
    hw.write("roster.csv", ROSTER.replace("ada@", "second@"))
    hw.write("submissions/a.txt", "student: second@example.edu\n" + hw.lines("007"))
    assert scores(hw)["007"] == 5
    hw.write("roster.csv", ROSTER.replace("ada@", "third@"))
    assert scores(hw)["007"] == 5


def test_addresses_that_slip_a_row_are_warned_of(hw):
    hw.write("roster.csv", ROSTER.replace("Example,ada", "Example,ben").replace("Sample,ben", "Sample,ada"))
    assert "passed between students" in grader.issue(hw.root).warnings[0]


def test_a_second_sheet_is_set_aside_though_name_and_address_changed_too(hw, cli):
    hw.hand_in("b2")
    hw.write("roster.csv", ROSTER.replace("b2,Ben Sample,ben", "902,Ben Wedded,bw"))
    hw.issue()
    cli("rename", hw.root, "b2", "902")
    assert scores(hw)["902"] == 5


def test_writing_the_links_again_does_not_forget_whom_format_1_was_issued_to(data, make, cli):
    hw = make()
    for name in ("private/key", "private/record.json", "assignment.yaml", "mine/beam-deflection.yaml"):
        hw.write(name, (data / "format-1" / name).read_bytes())
    hw.write("private/mail-merge.csv", "email,name,files,id,link\nben@example.edu,Ben Sample,,b2,\n")
    hw.write("roster.csv", ROSTER.replace("b2,", "900,"))
    cli("revoke", hw.root, "007")
    assert grader.issue(hw.root).added == []


def test_a_comment_on_a_leavers_work_does_not_give_it_to_the_newcomer(hw, cli):
    hw.hand_in("007")
    hw.grade()
    hw.write("roster.csv", ROSTER.replace("Ada Example,ada", "Kim Newcomer,kim"))
    cli("rename", hw.root, "007", "007-left")
    hw.issue().grade()
    type_into_review(hw, comment="Has left.")
    assert (hw.grade()["007"]["status"], hw.review()) == ("missing", [])


def test_work_on_the_sheet_that_was_set_aside_is_held(make, cli):
    hw = make(roster="id\n012\nb2\n").issue()
    hw.write("roster.csv", "id\n021\nb2\n")
    hw.issue().hand_in("021")
    cli("rename", hw.root, "012", "021")
    assert hw.grade()["021"]["status"] == "needs_review"
    cli("rename", hw.root, *re.search(r"DIR (\S+) (\w+)", hw.review()[0]["cause"]).groups())
    assert (scores(hw)["021"], hw.review()) == (5, [])


def test_an_id_column_that_comes_back_is_the_id_again(hw):
    hw.write("roster.csv", re.sub(r"(?m)^\w+,", "", ROSTER))
    assert list(scores(hw.issue())) == ["ada@example.edu", "ben@example.edu", "cy@example.edu"]
    hw.write("roster.csv", ROSTER)
    assert list(scores(hw.issue())) == ["007", "b2", "c3"]


def test_a_namesake_who_joins_takes_no_work_and_no_override(hw):
    hw.write("submissions/a.txt", "student: Ada Example\n" + hw.lines("007"))
    hw.grade()
    both = ROSTER + "n2,Ada Example,other@example.edu\n"
    hw.write("roster.csv", both)
    assert (scores(hw.issue()), hw.review()) == ({"007": 5, "b2": None, "c3": None, "n2": None}, [])
    hw.write("roster.csv", both.replace("007,Ada Example,ada@example.edu\n", ""))
    assert (hw.grade()["n2"]["status"], hw.review()[0]["student"]) == ("missing", "007")
    hw.write("overrides.csv", "student,score\nAda Example,3\n")
    with pytest.raises(grader.InputError, match="could be 007 or n2"):
        hw.grade()


def test_a_file_that_a_mended_roster_gives_to_another_student_is_a_question(make):
    hw = make(roster=ROSTER.replace("Example,ada", "Example,ben").replace("Sample,ben", "Sample,ada")).issue()
    hw.write("submissions/a.txt", "student: ada@example.edu\n" + hw.lines("007"))
    hw.grade()
    hw.write("roster.csv", ROSTER)
    for _ in range(2):
        assert (scores(hw)["007"], hw.grade()["b2"]["status"]) == (5, "needs_review")


@pytest.mark.parametrize("heading", ["student: Ada Example\n", ""])
def test_a_mark_for_one_problem_does_not_stand_for_work_that_is_in_question(make, heading):
    hw = make(roster="id,name\n007,Ada Example\n" + "n2,Ada Example\n" * bool(heading)).issue()
    hw.write("submissions/a.txt", heading + hw.lines("007"))
    hw.write("overrides.csv", "student,part,score\n007,1a,0.5\n")
    assert hw.grade()["007"]["status"] == "needs_review"


@pytest.mark.parametrize(
    ("who", "rosters"),
    [
        ("007", [ROSTER.replace("007", "900"), ROSTER.replace("007", "900") + "007,Di Newcomer,di@example.edu\n"]),
        ("Ada Example", [ROSTER.replace("Ada Example", "Ada Wedded") + "n2,Ada Example,other@example.edu\n"]),
        ("ada@example.edu", [ROSTER.replace("ada@", "a@").replace("ben@", "ada@")]),
    ],
)
def test_an_override_never_follows_its_words_to_another_student(hw, who, rosters):
    hw.write("overrides.csv", f"student,score\n{who},3\n")
    hw.grade()
    for roster in rosters[:-1]:
        hw.write("roster.csv", roster)
        hw.issue()
    hw.write("roster.csv", rosters[-1])
    with pytest.raises(grader.InputError, match=r"row 2: was for (007|900), but"):
        hw.grade()


def test_an_override_and_a_receipt_outlive_an_id_that_was_never_issued_to(hw):
    hw.write("roster.csv", ROSTER.replace("007", "901").replace("b2", "902"))
    with closing(LiveAssignment(Folder(hw.root))) as live:
        create_app(live).test_client().post(links(hw)["b2"], data={**hw.answers("b2"), "submit": ""})
    hw.write("overrides.csv", "student,score\n901,3\n")
    hw.grade()
    hw.write("roster.csv", ROSTER)
    assert (scores(hw), hw.review()) == ({"007": 3, "b2": 5, "c3": None}, [])


def test_a_decision_that_waits_in_the_review_list_follows_a_rename(hw, cli):
    hw.hand_in("007", hw.answers("007") | {"1a": "3 or 4 kW"})
    hw.write("overrides.csv", "student,part,score\n007,2a,0\nb2,2a,0\n")
    hw.grade()
    type_into_review(hw, score="0.5")
    for old, new in (("007", "spare"), ("b2", "007"), ("spare", "b2")):
        cli("rename", hw.root, old, new)
    assert scores(hw) == {"b2": 3.5, "007": 0, "c3": None}


@pytest.mark.parametrize(("before", "row"), [(ROSTER, "007,Zed Zulu,"), (NO_EMAILS, "007,Zed Zulu")])
def test_a_wholly_new_name_stops_too_and_the_leaver_can_come_back(make, cli, before, row):
    hw = make(roster=before).issue()
    hw.hand_in("007")
    hw.grade()
    header, ada, *others = before.splitlines()
    hw.write("roster.csv", "\n".join([header, row, *others]))
    assert "007 007-left" in cli("issue", hw.root, status=2).output
    hw.write("roster.csv", "\n".join([header, row, *others, ada.replace("007", "7")]))
    cli("rename", hw.root, "007", "7")
    assert scores(hw.issue()) == {"007": None, "b2": None, "c3": None, "7": 5}


def test_a_class_whose_names_are_all_written_another_way_is_only_warned_of(make):
    hw = make(roster="id,name\n1,王伟\n2,李娜\n").issue()
    hw.write("roster.csv", "id,name\n1,Wang Wei\n2,Li Na\n")
    assert "Names have changed" in grader.issue(hw.root).warnings[0]


def test_an_id_that_grade_has_followed_is_not_forgotten(hw):
    answers = hw.answers("007")
    hw.write("roster.csv", ROSTER.replace("007", "900"))
    hw.grade()
    hw.write("roster.csv", ROSTER.replace("007,Ada Example,ada", "900,Ada Wedded,ada.w"))
    hw.issue().hand_in("900", answers)
    assert scores(hw)["900"] == 5


def test_a_newcomer_who_may_be_a_leaver_is_held_if_their_work_is_mostly_wrong(hw, cli):
    answers = hw.answers("007")
    hw.write("roster.csv", ROSTER.replace("007,Ada Example,ada", "900,Max Example,max"))
    hw.issue().hand_in("900", answers)
    assert hw.grade()["900"]["status"] == "needs_review"
    cli("rename", hw.root, "007", "900")
    assert (scores(hw)["900"], hw.review()) == (5, [])


@pytest.mark.parametrize("row", ["900,Zed Other,ada", "007,Zed Example,zed"])
def test_a_leavers_address_or_family_name_is_not_enough_to_take_their_sheet(hw, cli, row):
    hw.write("roster.csv", ROSTER.replace("007,Ada Example,ada", row))
    assert "grader rename" in cli("issue", hw.root, status=2).output
    cli("rename", hw.root, "007", row[:3])
    assert grader.issue(hw.root).added == []


def test_excusing_one_student_does_not_answer_whose_a_file_is(hw, cli):
    answers = hw.answers("007")
    cli("rename", hw.root, "007", "900")
    hw.write("roster.csv", hw.text("roster.csv") + "007,Di Newcomer,di@example.edu\n")
    hw.issue().hand_in("900", {"1a": answers["1a"]})
    hw.hand_in("007", answers, "old handout")
    hw.write("overrides.csv", "student,excused\n007,yes\n")
    assert (hw.grade()["900"]["status"], len(hw.review())) == ("needs_review", 1)


def test_new_ids_with_addresses_that_slipped_a_row_stop_everything(hw):
    hw.write("roster.csv", "id,name,email\nS1,Ada Example,ben@example.edu\nS2,Ben Sample,ada@example.edu\n")
    with pytest.raises(grader.InputError, match="Have the rows slipped"):
        hw.grade()


def exchange(hw, cli, one, other):
    for old, new in ((one, "spare"), (other, one), ("spare", other)):
        cli("rename", hw.root, old, new)


@pytest.mark.parametrize(
    ("head", "is_held"),
    [("student: c3\nname: Ben Sample", False), ("student: ben@example.edu", False), ("student: c3", True)],
)
def test_after_an_exchange_only_a_file_with_nothing_but_the_id_is_in_doubt(hw, cli, head, is_held):
    exchange(hw, cli, "b2", "c3")
    hw.write("submissions/a.txt", f"{head}\n{hw.lines('c3', hw.answers('c3', _1a=3))}")
    assert hw.grade()["c3"]["score"] == (None if is_held else 4)
    assert ["Cy Madeup (now b2)" in row["cause"] for row in hw.review()] == [True] * is_held


def test_ids_that_are_exchanged_straight_after_an_upgrade_keep_their_files(data, make, cli):
    hw = make()
    shutil.rmtree(hw.root)
    shutil.copytree(data / "format-1", hw.root)
    hw.write("roster.csv", re.sub("(?m)^(b2|c3)", lambda old: "c3" if old[0] == "b2" else "b2", hw.text("roster.csv")))
    exchange(hw, cli, "b2", "c3")
    hw.grade()
    assert hw.graded.scores == {"007": None, "c3": 10, "b2": 5}
