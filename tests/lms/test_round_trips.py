"""From each sample roster, through a download named as the LMS names it, to an upload that obeys its importer."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

DUE = "due: 2025-03-04 17:00\ntimezone: America/New_York\nlate: 20%"
ONE, TWO = "one@example.edu", "two@example.edu"


@pytest.fixture
def course(make, data):
    return lambda roster, settings=DUE: make(settings=settings, roster=(data / "lms" / roster).read_bytes()).issue()


def download(hw, members):
    with zipfile.ZipFile(hw.write("submissions/download.zip", b""), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def page(text):
    return "<!DOCTYPE html><html><body><p>" + text.replace("\n", "<br>") + "</p></body></html>"


def table(hw, name):
    return list(csv.reader(io.StringIO(hw.text(f"export/{name}"))))


@pytest.mark.parametrize("roster", ["gradebook-export.csv", "gradebook-export-bom-semicolon.csv"])
def test_canvas(course, cli, roster):
    hw = course(f"canvas/{roster}")
    first, *rest = hw.lines("1001", hw.answers("1001", _1a=3)).splitlines(keepends=True)
    download(
        hw,
        {
            "onestudent_1001_70001_answers.txt": "student: 1002\n" + first,
            "onestudent_1001_70002_more_2.txt": "".join(rest),
            "twostudent_LATE_1002_text.html": page(hw.lines("1002")),
        },
    )
    assert [each["score"] for each in hw.grade().values()] == [4, None, 4]
    assert [row["cause"][:24] for row in hw.review()] == ["The LMS says this is fro", "The LMS says late, with "]
    assert "already bear a late penalty: 1002" in cli("export", hw.root, "--to", "canvas").output
    assert table(hw, "canvas-grades.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework 1 (501)"],
        ["    Points Possible", "", "", "", "", "10"],
        ["One, Student", "1001", "000001", "sone", "Section A", "8"],
        ["Three, Student", "1003", "", "sthree", "Section A and Section B", "EX"],
        ["Two, Student", "1002", "000002", "stwo", "Section B", "8"],
    ]
    hw.write("overrides.csv", "student,excused\nsthree,yes\n")
    hw.write("assignment.yaml", hw.text("assignment.yaml").replace("Homework 1", "Final Score Prep"))
    hw.grade()
    cli("export", hw.root, "--to", "canvas")
    rows = table(hw, "canvas-grades.csv")
    assert not re.search("(Current|Final) (Score|Points|Grade)", rows[0][-1])
    assert [row[-1] for row in rows[1:]] == ["5", "4", "EX", "4"]


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle_worksheet(course, cli, data, joint):
    hw = course("moodle/worksheet-download.csv")
    download(
        hw,
        {
            f"Participant_3002_assignsubmission_file{joint}answers.txt": hw.lines(ONE, hw.answers(ONE, _1a=3)),
            f"Student Two_3003_assignsubmission_onlinetext{joint}onlinetext.html": page(hw.lines(TWO)),
        },
    )
    assert ([each["status"] for each in hw.grade().values()], hw.review()) == (["graded", "late", "missing"], [])
    cli("export", hw.root, "--to", "moodle")
    original = list(csv.reader(io.StringIO((data / "lms/moodle/worksheet-download.csv").read_text("utf-8-sig"))))
    header, *rows = table(hw, "moodle-worksheet.csv")
    assert header == original[0]
    assert [(row[0], row[4], row[9], len(row)) for row in rows] == [(row[0], "8", row[9], 11) for row in original[1:3]]
    assert rows[0][10] == "<p>Score: 8 out of 10. Points were lost on 1a.</p>"
    assert rows[1][10].startswith("<p>First look.</p>")
    with zipfile.ZipFile(hw.root / "export/moodle-feedback.zip") as archive:
        assert archive.namelist() == [
            f"Student {who}_assignsubmission_file_feedback.html" for who in ("One_3002", "Two_3003")
        ]
        assert archive.read(archive.namelist()[0]).decode() == hw.text(f"results/feedback/{ONE}.html")


def test_moodle_participants_match_by_name_and_a_worksheet_adds_the_time(course, cli, data):
    hw = course("moodle/courseid_12_participants.csv")
    download(hw, {"Student Two_3003_assignsubmission_file/a.txt": hw.lines(TWO)})
    assert hw.grade()[TWO]["score"] == 5
    shutil.copy(data / "lms/moodle/worksheet-download.csv", hw.root / "submissions")
    assert (hw.grade()[TWO]["score"], hw.review()) == (4, [])
    cli("export", hw.root, "--to", "moodle", "--max", "100")
    assert [row[:2] for row in table(hw, "moodle-grades.csv")] == [["Email address", "Homework 1"], [TWO, "80"]]


def test_blackboard(course, cli):
    hw = course("blackboard/grades.csv")
    receipt = (
        "Name: Student\nDate Submitted: Tuesday, March 4, 2025\n\nSubmission Field:\n{}\n\nComments:\nNone.\n\nFiles:\n"
    )
    one, two = "HW_1_sone_attempt_2025-03-04-14-05-00", "HW_1_stwo_attempt_2025-03-04-19-05-00"
    download(
        hw,
        {
            f"{one}.txt": receipt.format("See the file."),
            f"{one}_a.txt": hw.lines("000001"),
            f"{two}.txt": receipt.format(hw.lines("000002")),
        },
    )
    assert ([each["score"] for each in hw.grade().values()], hw.review()) == ([5, 4], [])
    cli("export", hw.root, "--to", "blackboard")
    assert [row[2:] for row in table(hw, "blackboard-grades.csv")] == [
        ["Username", "Student ID", "Homework 1 [Total Pts: 10 Score] |900001"],
        ["sone", "000001", "10"],
        ["stwo", "000002", "8"],
    ]
    assert "The columns are" in cli("export", hw.root, "--to", "blackboard", "--column", "Quiz", status=2).output


def test_brightspace(make, cli, data):
    hw = make(
        settings=DUE, roster="OrgDefinedId,Last Name,First Name\n#000001,One,Student\n#000002,Two,Student\n"
    ).issue()
    download(
        hw, {"40002-600001 - Student Two - Mar 4, 2025 1005 PM/answers.txt": hw.lines("000002"), "index.html": page("")}
    )
    assert ([each["score"] for each in hw.grade().values()], hw.review()) == ([None, 4], [])
    cli("export", hw.root, "--to", "brightspace", "--template", data / "lms/brightspace/grades.csv")
    assert table(hw, "brightspace-grades.csv") == [
        ["OrgDefinedId", "Username", "Homework 1 Points Grade <Numeric MaxPoints:10>", "End-of-Line Indicator"],
        ["#000002", "#stwo", "8", "#"],
    ]


@pytest.mark.parametrize(
    "sample",
    [
        "canvas/submissions.zip",
        *(f"moodle/submissions-{form}.zip" for form in ("flat", "folders", "folders-before-4.1")),
        "blackboard/gradebook_DEMO101_Homework1_2025-03-05-09-00-00.zip",
        "brightspace/submissions.zip",
        *(
            f"forms/{name}"
            for name in (
                "google-direct.csv",
                "google-direct-quiz.csv",
                "google-sheet.csv",
                "microsoft-quiz.csv",
                "microsoft-quiz.xlsx",
            )
        ),
    ],
)
def test_every_sample_download_reaches_its_student(make, data, sample):
    roster = "".join(
        f"{n},Student {name},{name.lower()}@example.edu,s{name.lower()}\n"
        for n, name in enumerate(("One", "Two", "Three"), 1001)
    )
    hw = make("[furnace-wall]", "dates: month-first", "id,name,email,username\n" + roster).issue()
    result = hw.grade(data / "lms" / sample)["1001"]
    assert [part["given"] for part in result["parts"]] == ["9.81"]
    assert all("figure_2" in row["source"] for row in hw.review())
    assert (result["submitted"] or "2025-03-04").startswith("2025-03-04")


def test_a_template_of_the_wrong_kind_is_named(hw, cli):
    hw.grade()
    assert "is not a Canvas gradebook export" in cli("export", hw.root, "--to", "canvas", status=2).output


def test_users_text_stays_text_in_every_table(make, cli):
    hw = make(roster="id,name\nb2,=1+1\nc3,@SUM(A1)\n").issue()
    hw.hand_in("b2", {"1a": "=cmd|x", "2c": "-7.9", "-9z": "-3"})
    hw.grade()
    assert [row["name"] for name in ("results/gradebook.csv", "private/mail-merge.csv") for row in hw.rows(name)] == [
        "'=1+1",
        "'@SUM(A1)",
    ] * 2
    assert [row["given"] for row in hw.review()] == ["-3", "'=cmd|x"]
    cli("export", hw.root, "--to", "xlsx")
    book = openpyxl.load_workbook(hw.root / "export/grades.xlsx")
    cells = (book["Gradebook"]["B2"], book["Parts"]["E2"], book["Gradebook"]["D2"])
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("=cmd|x", "s"), (5, "n")]


def test_moodle_xml_holds_cloze_variants_that_solve_their_own_statements(make, cli):
    hw = make("[{id: plate-in-hot-air, points: 1.5}, house-wall]").issue()
    cli("export", hw.root, "--to", "moodle-xml", "--variants", "4")
    questions = ElementTree.parse(hw.root / "export/moodle-questions.xml").getroot()
    assert [each.get("type") for each in questions] == ["category", *["cloze"] * 4] * 2
    assert questions[0].findtext("category/text") == "$course$/top/Homework 1/plate-in-hot-air"
    for question in questions[1:5]:
        text = question.findtext("questiontext/text")
        T_air, T_s, A, h = map(float, re.findall(r" = ([\d.]+)", text))
        ((weight, value, margin),) = re.findall(r"\{(\d+):NUMERICAL:=([^:]+):([^}]+)\}", text)
        assert [int(weight), float(value), float(margin)] == pytest.approx(
            [3, h * A * (T_air - T_s), float(value) / 100], rel=1e-5
        )
        assert f"@@PLUGINFILE@@/{question.find('questiontext/file').get('name')}" in text


@pytest.mark.skipif(sys.platform == "win32", reason="Gradescope runs Bash")
@pytest.mark.parametrize(
    ("sid", "email", "score"), [("000001", "x@example.edu", 8), (None, ONE, 8), (None, "x@example.edu", 0)]
)
def test_the_autograder_runs_in_gradescopes_layout(make, cli, data, tmp_path, sid, email, score):
    hw = make(roster=f"id,name,email\n000001,Student One,{ONE}\n").issue()
    cli("export", hw.root, "--to", "gradescope", "--max", "10")
    root = tmp_path / "autograder"
    with zipfile.ZipFile(hw.root / "export/autograder.zip") as archive:
        archive.extractall(root / "source")
        assert all(archive.getinfo(name).external_attr >> 16 & 0o111 for name in ("setup.sh", "run_autograder"))
    shutil.copy(root / "source/run_autograder", root)
    (root / "submission").mkdir()
    (root / "submission/answers.txt").write_text(hw.lines("000001", hw.answers("000001", _1a=3)))
    metadata = json.loads((data / "lms/gradescope/submission_metadata.json").read_text())
    metadata["users"][0].update(sid=sid, email=email)
    (root / "submission_metadata.json").write_text(json.dumps(metadata))
    shutil.rmtree(hw.root)
    path = f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}"  # noqa: PTH120
    subprocess.run(["bash", "run_autograder"], cwd=root, check=True, env={**os.environ, "PATH": path})
    results = json.loads((root / "results/results.json").read_text())
    assert results["score"] == score
    assert ("1a: Read as" if score else "not on the roster") in results["output"]
    assert [test["visibility"] for test in results.get("tests", [])] == ["after_published"] * (5 if score else 0)
