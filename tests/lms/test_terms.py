"""What each LMS says of senders, dates and columns, and what happens when it is downloaded twice."""

import json
import re
import zipfile
from email.message import EmailMessage

import pytest

from grader import InputError
from grader.jobs.autograde import autograde
from tests.lms.test_round_trips import table

DUE = "due: 2026-03-06 17:00\ntimezone: UTC\nlate: {penalty: 10%, per: day}"
CANVAS = (
    "Student,ID,SIS Login ID,Section,Homework 1 (77),Homework 2 (78)\n    Points Possible,,,,5,5\n"
    '"Example, Ada",101,ada,A,,\n"शर्मा, प्रिया",102,priya,A,,\n'
)
TWO = "id,name\n101,Ann Able\n102,Bob Best\n"
WORKSHEET = (
    "Identifier,Full name,Email address,Status,Due date,Grade,Maximum grade,Last modified (submission),"
    "Last modified (grade)\n"
)
ADA = "ada@example.edu"


def download(hw, members, name="download.zip"):
    with zipfile.ZipFile(path := hw.write(f"../{name}", b""), "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return path


def worksheet(day, status="Submitted for grading", due="-", number=11):
    return f'{WORKSHEET}Participant {number},Ada Example,{ADA},"{status}","{due}",,5,"{day} March 2026, 10:00 AM",-\n'


def outcomes(hw, *sources):
    return [(each["status"], each["score"]) for each in hw.grade(*sources).values()]


PREFIXES = {
    "blackboard": ("HW_101_attempt_2026-03-03-10-00-00_", "HW_102_attempt_2026-03-03-11-00-00_"),
    "brightspace": ("11-22 - Ann Able - Mar 3, 2026 1000 AM - ", "12-22 - Bob Best - Mar 3, 2026 1100 AM - "),
    "canvas": ("ableann_101_9001_", "bestbob_102_9002_"),
    "moodle": ("Ann Able_11_assignsubmission_file_", "Bob Best_12_assignsubmission_file_"),
}


@pytest.mark.parametrize("lms", PREFIXES)
@pytest.mark.parametrize("imitated", PREFIXES)
@pytest.mark.parametrize("is_zipped", [True, False])
def test_a_students_own_file_name_never_gives_the_sender(make, lms, imitated, is_zipped):
    hw = make(settings=DUE, roster=TWO).issue()
    ann, bob = PREFIXES[lms]
    own = PREFIXES[imitated][1].replace("-03-11", "-04-11") + "a.txt"
    files = {ann + own: hw.lines("101", hw.answers("101", _1a=3)), f"{bob}a.txt": hw.lines("102")}
    for name, content in () if is_zipped else (*files.items(), ("notes/.gitkeep", ""), ("Bob Best.txt", "2a:")):
        hw.write(f"submissions/{name}", content)
    assert outcomes(hw, *[download(hw, files)] * is_zipped) == [("graded", 4), ("graded", 5)]


@pytest.mark.parametrize(
    ("zip_name", "member"),
    [
        ("gradebook_202627_10001_DEMO101_HW_2026-03-10-18-38-24.zip", "HW_102_attempt_2026-03-07-10-00-00_a.txt"),
        ("a.zip", "HW_101_2026_102_attempt_2026-03-07-10-00-00_a.txt"),
        ("a.zip", "123-654 - 102 - Someone Else- 7 March, 2026 1000 AM - a.txt"),
        ("a.zip", "शर्माप्रिया_LATE_102_9002_a.txt"),
        ("a.zip", "ใจดีสมศักดิ์_LATE_102_9002_a.txt"),
        ("a.zip", "van_best_LATE_102_9002_a.txt"),
    ],
)
def test_each_form_of_name_gives_the_sender_and_the_lateness(make, zip_name, member):
    hw = make(settings=DUE, roster=TWO).issue()
    other = {"HW_101_2026_101_attempt_2026-03-01-10-00-00_a.txt": "1a:"} if "_101_" in member else {}
    assert outcomes(hw, download(hw, {member: hw.lines("102"), **other}, zip_name))[1] == ("late", 4.5)


def test_the_heading_of_a_canvas_text_entry_is_no_label(make):
    hw = make(roster=CANVAS).issue()
    typed = hw.lines("101", hw.answers("101", _1a=3)).replace("\n", "<br>")
    page = f"<html><head><title>Problem 1: Ada Example</title></head><body><h1>Problem 1: Ada Example</h1>{typed}"
    assert (outcomes(hw, download(hw, {"exampleada_101_text.html": page}))[0], hw.review()) == (("graded", 4), [])


@pytest.mark.parametrize("is_reversed", [False, True])
def test_two_canvas_downloads_charge_only_what_came_late(make, is_reversed):
    hw = make(settings=DUE, roster=CANVAS).issue()
    zips = [
        {"exampleada_101_9001_a.txt": hw.lines("101", hw.answers("101", _1a=3))},
        {"exampleada_LATE_101_9007_a-1.txt": hw.lines("101")},
    ]
    for members in reversed(zips) if is_reversed else zips:
        outcome = outcomes(hw, download(hw, members))[0]
    assert outcome == ("late", 4.9)


def test_each_moodle_worksheet_times_its_own_download(make):
    hw = make(settings=DUE).issue()
    name = "Ada Example_11_assignsubmission_file/a.txt"
    hw.grade(download(hw, {name: hw.lines("007", hw.answers("007", _1a=3))}))
    assert outcomes(hw, hw.write("../worksheet.csv", worksheet(5)))[0] == ("graded", 4)
    later = download(hw, {name: hw.lines("007")}), hw.write("../worksheet.csv", worksheet(8))
    assert (outcomes(hw, *later)[0], hw.review()) == (("late", 4.8), [])


def test_a_worksheet_may_come_before_its_download(make, cli):
    hw = make(settings=DUE).issue()
    name = "Ada Example_11_assignsubmission_file/a.txt"
    first = download(hw, {name: hw.lines("007", hw.answers("007", _1a=3))})
    hw.grade(first, hw.write("../worksheet.csv", worksheet(5)))
    newer = hw.write("../worksheet.csv", worksheet(8))
    assert "have not been graded, for 007" in cli("export", hw.root, "--to", "moodle", "--template", newer).output
    assert outcomes(hw, newer)[0] == ("needs_review", None)
    assert "has handed in again" in hw.review()[0]["cause"]
    assert (outcomes(hw, download(hw, {name: hw.lines("007")}))[0], hw.review()) == (("late", 4.8), [])


def test_another_assignments_worksheet_moves_no_date(make):
    hw = make(settings=DUE).issue()
    work = download(hw, {"Ada Example_11_assignsubmission_file/a.txt": hw.lines("007")})
    hw.grade(work, hw.write("../own.csv", worksheet(9, due="10 March 2026, 5:00 PM")))
    assert outcomes(hw, hw.write("../other.csv", worksheet(20, number=507)))[0] == ("graded", 5)
    assert "other.csv is another assignment's" in hw.graded.warnings[0]


def test_a_download_that_replaces_everything_with_wrong_answers_is_warned_of(make):
    hw = make(roster=TWO).issue()
    for factor, name in ((1, "right.zip"), (-7, "wrong.zip")):
        wrong = {f"_{label}": factor for label in hw.key("101")}
        hw.grade(download(hw, {f"{n}.txt": hw.lines(n, hw.answers(n, **wrong)) for n in ("101", "102")}, name))
        assert any(f"{name} replaced the work of 2" in each for each in hw.graded.warnings) == (factor < 0)


@pytest.mark.parametrize(
    ("row", "score"),
    [
        ({}, 3.5),
        ({"status": "Submitted for grading - Extension granted until: Tuesday, 10 March 2026, 5:00 PM - - "}, 5),
        ({"due": "Sunday, 8 March 2026, 5:00 PM"}, 4.5),
        ({"due": "Sunday, 1 March 2026, 5:00 PM"}, 3.5),
    ],
)
def test_moodles_extensions_and_overridden_dates_are_honoured(make, row, score):
    hw = make(settings=DUE).issue()
    work = download(hw, {"Ada Example_11_assignsubmission_file/a.txt": hw.lines("007")})
    assert outcomes(hw, work, hw.write("../worksheet.csv", worksheet(9, **row)))[0][1] == score


def test_another_assignments_worksheet_is_refused(make, cli):
    hw = make(roster=worksheet(1)).issue()
    hw.grade(download(hw, {"Ada Example_507_assignsubmission_file/a.txt": hw.lines(ADA)}))
    assert "--template" in cli("export", hw.root, "--to", "moodle", status=2).output
    cli("export", hw.root, "--to", "moodle", "--template", hw.write("../own.csv", worksheet(1, number=507)))


def test_canvas_ex_stays_unless_the_instructor_says_no(make, cli):
    hw = make(roster=CANVAS).issue()
    hw.hand_in("101")
    hw.grade()
    newer = hw.write("../newer.csv", CANVAS.replace("ada,A,", "ada,A,EX"))
    assert "Excused in Canvas, and left so: 101" in cli("export", hw.root, "--to", "canvas", "--template", newer).output
    assert table(hw, "canvas-grades.csv")[2][-1] == "EX"
    hw.write("roster.csv", newer.read_bytes())
    assert outcomes(hw)[0] == ("excused", None)
    hw.write("overrides.csv", "student,excused\n101,no\n")
    cli("export", hw.root, "--to", "canvas")
    assert table(hw, "canvas-grades.csv")[2][-1] == "5"


@pytest.mark.parametrize(
    ("title", "header"), [("Current and voltage at two points",) * 2, ("Final Score drill", "Final score drill")]
)
def test_a_new_canvas_column_keeps_its_title(make, cli, title, header):
    hw = make(roster=CANVAS).issue()
    hw.write("assignment.yaml", hw.text("assignment.yaml").replace("Homework 1", title))
    hw.grade()
    cli("export", hw.root, "--to", "canvas")
    assert table(hw, "canvas-grades.csv")[0][-1] == header


@pytest.mark.parametrize(("folder", "title"), [("hw2", "Homework 2"), ("fins", "Fins"), ("no", "No"), ("a: b", "A: b")])
def test_init_takes_the_title_from_the_folder(cli, tmp_path, folder, title):
    cli("init", tmp_path / folder)
    cli("issue", tmp_path / folder)
    assert f"<h1>{title}</h1>" in (tmp_path / folder / "issued/001/sheet.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("folder", "roster", "lms", "column"),
    [
        ("hw2", CANVAS, "canvas", "Homework 2"),
        ("hw", "Username,Quiz [Total Pts: 10 Score] |5\nada,\n", "blackboard", "Quiz"),
        ("hw", "Username,Homework 1.0 Points Grade\nada,\n", "brightspace", "Homework 1.0"),
    ],
)
def test_another_assignments_column_is_written_only_when_named(make, cli, folder, roster, lms, column):
    hw = make(roster=roster, name=folder).issue()
    hw.grade()
    assert "--column" in cli("export", hw.root, "--to", lms, status=2).output
    cli("export", hw.root, "--to", lms, "--column", column)
    assert column in hw.text(f"export/{lms}-grades.csv")
    assert hw.text(f"export/{lms}-grades.csv").startswith('"') == (lms == "blackboard")


def test_a_part_worth_nothing_has_no_gap_in_a_moodle_quiz(make, cli):
    hw = make("[{id: furnace-wall, points: 0}, {id: house-wall, parts: {q: {points: 0}}}]").issue()
    cli("export", hw.root, "--to", "moodle-xml", "--variants", "1")
    assert re.findall(r"\{(\d+):NUMERICAL", hw.text("export/moodle-questions.xml")) == ["1"] * 3


@pytest.fixture
def gradescope(make, cli):
    hw = make(settings=DUE, roster=TWO).issue()
    cli("export", hw.root, "--to", "gradescope")
    with zipfile.ZipFile(hw.root / "export/autograder.zip") as archive:
        archive.extractall(hw.root / "gs/source", [name for name in archive.namelist() if name.startswith("assign")])
    earlier = []

    def submit(text, users=("101",), day=5, total="15.0"):
        time = f"2026-03-{day:02}T10:00:00.000000+00:00"
        metadata = {"created_at": time, "assignment": {"total_points": total}, "previous_submissions": earlier}
        hw.write("gs/submission_metadata.json", json.dumps(metadata | {"users": [{"sid": each} for each in users]}))
        hw.write("gs/submission/answers.txt", text)
        autograde(hw.root / "gs")
        earlier.append({"submission_time": time, "results": json.loads(hw.text("gs/results/results.json"))})
        return earlier[-1]["results"]

    return hw, submit


@pytest.mark.parametrize(("total", "score"), [("15.0", 5), ("2.0", 2)])
def test_gradescopes_manual_points_are_not_awarded(gradescope, total, score):
    hw, submit = gradescope
    assert submit(hw.lines("101"), total=total)["score"] == score


def test_a_group_is_marked_on_the_sheet_that_it_names(gradescope):
    hw, submit = gradescope
    assert "Say whose sheet" in submit(hw.lines("102"), ("101", "102"))["output"]
    assert submit("student: 102\n" + hw.lines("102"), ("101", "102"))["score"] == 5


def test_gradescope_counts_part_by_part(gradescope):
    hw, submit = gradescope
    first, *rest = hw.lines("101").splitlines(keepends=True)
    assert submit("".join(rest))["score"] == 4
    assert submit(first, day=8)["score"] == 4.8


@pytest.mark.parametrize("order", ["together", "worksheet first", "download first"])
@pytest.mark.parametrize(("factors", "score"), [((1, 3, 1), 5), ((3, 1, 3), 4)])
def test_a_student_may_go_back_to_an_earlier_file_in_moodle(make, factors, score, order):
    hw = make(settings=DUE).issue()
    for day, factor in enumerate(factors, 3):
        files = {"Ada Example_11_assignsubmission_file/a.txt": hw.lines("007", hw.answers("007", _1a=factor))}
        work = download(hw, files | {f"Ben Sample_12_assignsubmission_file/{day}.txt": hw.lines("b2")})
        listed = hw.write("../worksheet.csv", worksheet(day))
        steps = {
            "together": [[work, listed]],
            "worksheet first": [[listed], [work]],
            "download first": [[work], [listed]],
        }
        for sources in steps[order]:
            outcome = outcomes(hw, *sources)[0]
    assert (outcome, hw.review()) == (("graded", score), [])


def test_a_moodle_upload_that_no_worksheet_times_is_held_if_lateness_matters(make):
    hw = make(settings=DUE).issue()
    name = "Ada Example_11_assignsubmission_file/a.txt"
    hw.grade(download(hw, {name: hw.lines("007", hw.answers("007", _1a=3))}), hw.write("../w.csv", worksheet(5)))
    assert outcomes(hw, download(hw, {name: hw.lines("007")}))[0] == ("needs_review", None)
    hw.write("overrides.csv", f"student,submitted,source\n007,2026-03-07 10:00,{hw.review()[0]['source']}\n")
    assert (outcomes(hw)[0], hw.review()) == (("late", 4.9), [])


def test_a_late_flag_is_no_less_late_than_the_work_before_it(make):
    hw = make(settings=DUE, roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_LATE_101_9001_a.txt": hw.lines("101", hw.answers("101", _2a=3))}))
    rows = "student,submitted,source,problem,score\n101,2026-03-09 10:00,download.zip\n*,,,furnace-wall,100%\n"
    hw.write("overrides.csv", rows)
    assert outcomes(hw, download(hw, {"exampleada_LATE_101_9002_a.txt": hw.lines("101")}))[0] == ("late", 3.5)


@pytest.mark.parametrize("downloads", [(["a"], ["a", "b"], ["a"]), (["a", "b"], ["a"])])
def test_a_file_that_the_student_deleted_in_moodle_is_replaced_by_what_is_left(make, downloads):
    hw = make(settings=DUE).issue()
    files = {"a": hw.lines("007"), "b": hw.lines("007", hw.answers("007", _1a=3))}
    for day, names in enumerate(downloads, 3):
        members = {f"Ada Example_11_assignsubmission_file/{name}.txt": files[name] for name in names}
        members[f"Ben Sample_12_assignsubmission_file/{day}.txt"] = hw.lines("b2")
        outcome = outcomes(hw, download(hw, members), hw.write("../worksheet.csv", worksheet(day)))[0]
    assert (outcome, hw.review()) == (("graded", 5), [])


@pytest.mark.parametrize(("flag", "expected"), [("", ("graded", 5)), ("_LATE", ("late", 4.5))])
def test_a_late_flag_from_before_the_due_date_moved_waits_for_a_new_download(make, flag, expected):
    hw = make(settings=DUE, roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_LATE_101_9001_a.txt": hw.lines("101")}))
    hw.configure(settings=DUE.replace("03-06", "03-20"))
    assert outcomes(hw)[0] == ("needs_review", None)
    members = {f"exampleada{flag}_101_9001_a.txt": hw.lines("101"), "priya_102_9002_a.txt": hw.lines("102")}
    assert outcomes(hw, download(hw, members))[0] == expected


@pytest.mark.parametrize("first", [2, 9001])
def test_each_canvas_upload_is_a_submission_however_short_its_number(make, first):
    hw = make(settings=DUE, roster=CANVAS).issue()
    for number, factor in enumerate((1, 3, 1), first):
        work = download(hw, {f"exampleada_101_{number}_a.txt": hw.lines("101", hw.answers("101", _1a=factor))})
        assert outcomes(hw, work)[0] == ("graded", 5 if factor == 1 else 4)


def test_a_loose_name_with_short_numbers_is_not_canvass(make):
    hw = make(roster="id,name\n1,Ann Able\n2,Bob Best\n").issue()
    hw.write("submissions/hw_1_2_final.txt", "student: 2\n" + hw.lines("2"))
    assert (outcomes(hw), hw.review()) == ([("missing", None), ("graded", 5)], [])


def test_the_time_of_a_late_flag_can_be_typed_into_its_row(make):
    hw = make(settings=DUE, roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_LATE_101_9001_a.txt": hw.lines("101")}))
    hw.write("results/review.csv", hw.text("results/review.csv").rstrip() + "2026-03-09 10:00\n")
    assert (outcomes(hw)[0], hw.review()) == (("late", 3.5), [])


def test_an_export_follows_the_newest_table_that_it_has_seen(make, cli):
    hw = make(roster=CANVAS).issue()
    hw.hand_in("101")
    hw.grade()
    newer = hw.write("../newer.csv", CANVAS.replace("ada,A,", "ada,A,EX"))
    for options in (["--template", newer], []):
        cli("export", hw.root, "--to", "canvas", *options)
        assert table(hw, "canvas-grades.csv")[2][-1] == "EX"
    hw = make(roster=worksheet(1), name="moodle").issue()
    work = download(hw, {"Ada Example_11_assignsubmission_file/a.txt": hw.lines(ADA)})
    hw.grade(work, hw.write("../worksheet.csv", worksheet(5)))
    cli("export", hw.root, "--to", "moodle")
    assert "5 March 2026" in hw.text("export/moodle-worksheet.csv")


@pytest.mark.parametrize(
    ("comment", "status"),
    [
        ("Correction: 1a should be 99 W", "needs_review"),
        ("Sorry, my answer to 1a is wrong. It is 99 W.", "needs_review"),
        ("Thanks!", "graded"),
    ],
)
def test_a_correction_in_the_lmss_box_is_not_passed_over_for_a_right_file(hw, comment, status):
    name = "HW_007_attempt_2026-03-03-10-00-00"
    receipt = f"Submission Field:\n\nComments:\n{comment}\n\nFiles:\n"
    assert outcomes(hw, download(hw, {f"{name}.txt": receipt, f"{name}_a.txt": hw.lines("007")}))[0][0] == status


def test_a_resent_file_does_not_silently_undo_a_correction_that_came_by_email(make):
    hw = make(settings=DUE, roster=CANVAS).issue()
    first = hw.lines("101", hw.answers("101", _1a=3))
    hw.grade(download(hw, {"exampleada_101_9001_a.txt": first}))
    hw.hand_in("101")
    assert outcomes(hw)[0] == ("graded", 5)
    assert outcomes(hw, download(hw, {"exampleada_LATE_101_9002_a.txt": first}))[0] == ("needs_review", None)


def test_a_deleted_downloads_time_does_not_pass_to_the_next(make):
    hw = make(settings=DUE).issue()
    name = "Ada Example_11_assignsubmission_file/a.txt"
    first = download(hw, {name: hw.lines("007", hw.answers("007", _1a=3))}, "old.zip")
    hw.grade(first, hw.write("../worksheet.csv", worksheet(5)))
    hw.grade(download(hw, {name: hw.lines("007")}))
    assert outcomes(hw, hw.write("../worksheet.csv", worksheet(8)))[0] == ("late", 4.8)
    (hw.root / "submissions/old.zip").unlink()
    assert (outcomes(hw)[0], hw.review()) == (("late", 4), [])


@pytest.mark.parametrize(
    ("decision", "typed", "expected"), [("comment", "Seen", 3.5), ("submitted", "2026-03-10 10:00", 2.8 + 0.6)]
)
def test_a_loose_file_after_late_work_is_not_on_time(make, decision, typed, expected):
    hw = make(settings=DUE, roster=TWO).issue()
    late = {"HW_101_attempt_2026-03-09-10-00-00_a.txt": hw.lines("101", hw.answers("101", _1a=3))}
    hw.grade(download(hw, late))
    assert outcomes(hw, hw.write("../101.txt", hw.lines("101")))[0] == ("needs_review", None)
    (row,) = hw.review()
    hw.write("overrides.csv", f'student,source,cause,{decision}\n101,{row["source"]},"{row["cause"]}",{typed}\n')
    assert outcomes(hw)[0] == ("late", pytest.approx(expected))


def test_an_upload_that_canvas_did_not_flag_is_not_said_to_lack_a_time(make):
    hw = make(settings=DUE, roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_101_9001_a.txt": hw.lines("101")}), hw.write("../102.txt", hw.lines("102")))
    assert [each for each in hw.graded.warnings if "No time" in each] == [
        "No time came with 1 submission, which therefore counted as on time: 102."
    ]


TABLES = {
    "blackboard": "Last Name,First Name,Username,Homework 1 [Total Pts: 5 Score] |77\nExample,Ada,ada,{}\n",
    "brightspace": "Username,Last Name,First Name,Homework 1 Points Grade <Numeric MaxPoints:5>\n#ada,Example,Ada,{}\n",
    "canvas": 'Student,ID,SIS Login ID,Section,Homework 1 (77)\nPoints Possible,,,,5\n"Example, Ada",101,ada,A,{}\n',
    "moodle": f"{WORKSHEET}Participant 11,Ada Example,ada@example.edu,No submission,-,{{}},5,-,-\n",
}


@pytest.mark.parametrize("lms", TABLES)
def test_a_mark_that_was_changed_in_the_lms_is_not_undone(make, cli, lms):
    hw = make(roster=TABLES[lms].format("")).issue()
    student = hw.rows("private/answer-key.csv")[0]["student"]

    def export(there, *options):
        template = hw.write("../now.csv", TABLES[lms].format(there))
        said = cli("export", hw.root, "--to", lms, "--template", template, *options).output
        last_row = table(hw, "moodle-worksheet.csv" if lms == "moodle" else f"{lms}-grades.csv")[-1]
        return last_row if "ada" in "".join(last_row) else None, " ".join(said.split())

    hw.hand_in(student, hw.answers(student, _1a=3))
    hw.grade()
    for _ in range(2):
        row, said = export("0.00")
        assert "4" in row
        assert f"did not come from here: {student} (0 there, 4 here)" in said
    hw.hand_in(student, name="better")
    row, said = export("4.00")
    assert ("5" in row, "Warning" in said) == (True, False)
    row, said = export("4.50")
    assert (row, f"left out: {student} (4.5 there, 5 here)" in said) == (None, True)
    assert export("4.50", "--replace")[0]


@pytest.mark.parametrize("is_canvas", [False, True])
def test_a_student_who_goes_back_to_better_work_is_held_until_it_is_counted(make, is_canvas):
    hw = make(roster=CANVAS).issue()
    for run, factor in enumerate((1, 3, 1)):
        text = hw.lines("101", hw.answers("101", _1a=factor))
        members = {"exampleada_101_text.html": text.replace("\n", "<br>"), "x_102_text.html": f"1a: {run} W"}
        outcome = outcomes(hw, download(hw, members) if is_canvas else hw.write(f"../101_v{run}.txt", text))[0]
    assert outcome == ("needs_review", None)
    (source,) = (row["source"] for row in hw.review() if row["student"] == "101")
    hw.write("overrides.csv", f"student,source\n-,{source}\n")
    assert outcomes(hw)[0] == ("graded", 5)


@pytest.mark.parametrize("first", ["email", "upload"])
def test_a_canvas_download_does_not_silently_replace_what_may_be_newer(make, first):
    hw = make(roster=CANVAS).issue()
    email = f"From: Ada Example <a@example.edu>\nDate: 5 Mar 2026 10:00 +0000\nSubject: HW\n\n{hw.lines('101')}"
    newer = {"exampleada_101_9090_a.txt": hw.lines("101")}
    assert outcomes(hw, hw.write("../a.eml", email) if first == "email" else download(hw, newer))[0] == ("graded", 5)
    old = download(hw, {"exampleada_101_9010_a.txt": hw.lines("101", hw.answers("101", _1a=3))})
    assert outcomes(hw, old)[0] == ("needs_review", None)


@pytest.mark.parametrize(("there", "cells"), [("4.5", []), ("EX", ["EX"])])
def test_editing_the_roster_does_not_forget_what_the_lms_has(make, cli, there, cells):
    hw = make(roster=CANVAS).issue()
    hw.hand_in("101")
    hw.grade()
    newer = hw.write("../newer.csv", CANVAS.replace("ada,A,", f"ada,A,{there}"))
    for options in ([], ["--template", newer]):
        cli("export", hw.root, "--to", "canvas", *options)
    cli("rename", hw.root, "102", "202")
    cli("export", hw.root, "--to", "canvas")
    assert [row[-1] for row in table(hw, "canvas-grades.csv")[2:]] == cells


@pytest.mark.parametrize("row", ["007,furnace-wall,0.5", "007,,4.5"])
def test_a_mark_typed_just_before_better_work_comes_does_not_cap_it(hw, row):
    hw.hand_in("007", hw.answers("007", _1a=3))
    hw.grade()
    hw.write("overrides.csv", f"student,problem,score\n{row}\n")
    assert outcomes(hw, hw.write("../007.txt", hw.lines("007")))[0] == ("needs_review", None)


def test_a_comment_on_one_moodle_resubmission_does_not_settle_the_next(make):
    hw = make().issue()
    hw.grade(
        download(hw, {"Ada Example_11_assignsubmission_file/a.txt": hw.lines("007")}),
        hw.write("../w.csv", worksheet(3)),
    )
    hw.grade(hw.write("../w.csv", worksheet(4)))
    (row,) = hw.review()
    hw.write("overrides.csv", f'student,source,cause,comment\n007,{row["source"]},"{row["cause"]}",The same file\n')
    assert [outcomes(hw, hw.write("../w.csv", worksheet(day)))[0][0] for day in (4, 5)] == ["graded", "needs_review"]


def test_a_mark_typed_over_an_excuse_or_back_to_an_old_one_is_left(make, cli):
    hw = make(roster=CANVAS).issue()

    def export(override, there):
        hw.write("overrides.csv", f"student,score,excused\n101,{override}\n")
        hw.grade()
        template = hw.write("../now.csv", CANVAS.replace("ada,A,", f"ada,A,{there}"))
        cli("export", hw.root, "--to", "canvas", "--template", template)
        return [row[-1] for row in table(hw, "canvas-grades.csv")[2:]]

    steps = [(",yes", ""), (",yes", "3"), ("2", ""), ("4", "2"), ("4", "4"), ("4", "2")]
    assert [export(*step) for step in steps] == [["EX"], [], ["2"], ["4"], ["4"], []]


def test_a_row_for_everyone_that_lowers_a_right_answer_is_warned_of(hw):
    hw.hand_in("007")
    hw.hand_in("b2", hw.answers("b2", _1a=3))
    hw.write("overrides.csv", "student,problem,score\n*,furnace-wall,50%\n")
    hw.grade()
    assert hw.graded.warnings == ["A row for `*` gives less than their right answers earn to 007."]


def test_a_classmates_file_is_not_a_zero_and_an_older_upload_is_listed(make):
    hw = make(roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_101_9090_a.txt": hw.lines("101", hw.answers("101", _1a=3))}))
    members = {"exampleada_101_9010_a.txt": hw.lines("101"), "x_102_9011_a.txt": f"student: 101\n{hw.lines('101')}"}
    assert outcomes(hw, download(hw, members)) == [("graded", 5), ("needs_review", None)]
    assert "show a newer upload" in hw.review()[0]["cause"]


def test_ids_that_lost_their_zeros_are_warned_of_in_an_export(make, cli):
    hw = make(roster=TABLES["brightspace"].format("").replace("#ada", "#007")).issue()
    hw.hand_in("007")
    hw.write("roster.csv", hw.text("roster.csv").replace("#007", "7"))
    hw.grade()
    assert "without the leading zeros" in " ".join(cli("export", hw.root, "--to", "brightspace").output.split())


def test_an_emailed_draft_does_not_silently_replace_a_canvas_upload(make):
    hw = make(roster=CANVAS).issue()
    hw.grade(download(hw, {"exampleada_101_9010_a.txt": hw.lines("101")}))
    draft = hw.lines("101", hw.answers("101", _1a=3))
    email = f"From: Ada Example <a@example.edu>\nDate: 1 Mar 2026 10:00 +0000\nSubject: HW\n\n{draft}"
    assert outcomes(hw, hw.write("../a.eml", email))[0] == ("needs_review", None)


def test_a_manual_mark_for_a_part_that_a_late_file_left_blank_is_not_late(make):
    hw = make(settings=DUE, roster=CANVAS).issue()
    hw.write("overrides.csv", "student,problem,score\n101,furnace-wall,1\n")
    answers = {label: text for label, text in hw.answers("101").items() if label != "1a"}
    assert outcomes(hw, download(hw, {"exampleada_LATE_101_9001_a.txt": hw.lines("101", answers)}))[0] == ("late", 4.6)


def test_a_file_that_comes_back_under_its_own_name_is_warned_of(hw):
    for factor in (1, 3, 1):
        hw.grade(hw.write("../inbox/007.txt", hw.lines("007", hw.answers("007", _1a=factor))).parent)
    assert "which submissions/version-2/inbox/007.txt has replaced" in hw.graded.warnings[0]


def test_a_newer_download_does_not_stand_in_for_the_one_behind_old_results(make):
    hw = make(settings=DUE, roster=TWO).issue()
    first = download(hw, {"HW_101_attempt_2026-03-03-10-00-00_a.txt": hw.lines("101")}, "first.zip")
    hw.grade(first, only=True)
    (hw.root / "results/inputs.json").unlink()  # as format 1 left them
    second = download(hw, {"HW_101_attempt_2026-03-09-10-00-00_a.txt": hw.lines("101")}, "second.zip")
    with pytest.raises(InputError, match=r"came from first\.zip, not kept"):
        hw.grade(second)
    assert outcomes(hw, first)[0] == ("graded", 5)


def test_a_late_upload_of_a_file_that_came_loose_charges_only_what_is_new(make):
    hw = make(settings=DUE, roster=TWO).issue()
    first, *rest = hw.lines("101").splitlines(keepends=True)
    hw.grade(hw.write("../101.txt", first))
    late = "HW_101_attempt_2026-03-09-10-00-00_"
    assert outcomes(hw, download(hw, {f"{late}101.txt": first, f"{late}b.txt": "".join(rest)}))[0] == ("late", 3.8)


def test_a_first_download_that_is_nowhere_right_is_warned_of(hw):
    wrong = {f"_{label}": -7 for label in hw.key("007")}
    hw.grade(download(hw, {f"{n}.txt": hw.lines(n, hw.answers(n, **wrong)) for n in ("007", "b2", "c3")}))
    assert any("Nearly every answer in submissions/download.zip" in each for each in hw.graded.warnings)


def test_the_time_of_a_resent_attachment_is_not_that_of_the_first_email(make):
    hw = make(settings=DUE, roster=TWO).issue()
    for day in (9, 3):
        email = EmailMessage()
        email["From"], email["Date"] = "Ann Able <a@example.edu>", f"{day} Mar 2026 10:00 +0000"
        email.add_attachment(f"student: 101\n{hw.lines('101')}", filename="a.txt")
        hw.write("overrides.csv", "student,source,submitted\n101,9.eml/a.txt,2026-03-09 10:00\n")
        outcome = outcomes(hw, hw.write(f"../{day}.eml", email.as_bytes()))[0]
    assert outcome in (("graded", 5), ("needs_review", None))


def test_a_time_for_a_resent_copy_does_not_redate_the_upload(make):
    hw = make(settings=DUE, roster=TWO).issue()
    hw.grade(download(hw, {"HW_101_attempt_2026-03-03-10-00-00_a.txt": hw.lines("101")}))
    hw.grade(hw.write("../101.txt", hw.lines("101")))
    hw.write("overrides.csv", "student,submitted\n101,2026-03-09 10:00\n")
    assert outcomes(hw)[0] == ("graded", 5)


def test_an_edited_roster_does_not_bring_back_an_old_maximum(make, cli):
    hw = make(roster=CANVAS).issue()
    hw.hand_in("101")
    hw.grade()
    cli("export", hw.root, "--to", "canvas", "--template", hw.write("../new.csv", CANVAS.replace(",5,5", ",50,5")))
    cli("rename", hw.root, "102", "202")
    assert "had it out of 50" in " ".join(cli("export", hw.root, "--to", "canvas", status=2).output.split())
