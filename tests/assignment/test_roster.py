import openpyxl
import pytest

import grader
from grader.assignment.roster import read_roster

CLEAN = "id,name,email\n007,Éloïse Fictive,e@example.edu\n010,Ben Sample,b@example.edu\n"


@pytest.mark.parametrize(
    ("name", "ids", "first"),
    [
        ("canvas/gradebook-export.csv", ["1001", "1003", "1002"], "One, Student"),
        ("canvas/gradebook-export-bom-semicolon.csv", ["1001", "1003", "1002"], "One, Student"),
        (
            "moodle/courseid_12_participants.csv",
            ["one@example.edu", "three@example.edu", "two@example.edu"],
            "Student One",
        ),
        ("moodle/worksheet-download.csv", ["one@example.edu", "two@example.edu", "three@example.edu"], "Student One"),
        ("blackboard/grades.csv", ["000001", "000002"], "Student One"),
        ("brightspace/grades.csv", ["000001", "000002"], "000001"),
    ],
)
def test_an_lms_download_is_a_roster(data, name, ids, first):
    students = read_roster(data / "lms" / name).students
    assert ([student.id for student in students], students[0].name) == (ids, first)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace("\n", "\r").encode(),
        (
            "Heat transfer, spring\n,,\n" + CLEAN.replace("id,name,email", " Student ID ,FULL NAME,E-mail") + ",,\n"
        ).encode(),
        CLEAN.replace(",", ", ").encode(),
    ],
    ids=range(6),
)
def test_a_roster_as_people_save_it(tmp_path, content):
    (tmp_path / "roster.csv").write_bytes(content)
    students = read_roster(tmp_path / "roster.csv").students
    assert [(each.id, each.name, each.email) for each in students] == [
        tuple(line.split(",")) for line in CLEAN.split("\n")[1:3]
    ]


def test_a_workbook_keeps_leading_zeros(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "name"], [7, "A"], ["010", "B"]):
        book.active.append(row)
    book.active["A2"].number_format = "000"
    book.save(tmp_path / "roster.xlsx")
    assert [student.id for student in read_roster(tmp_path / "roster.xlsx").students] == ["007", "010"]


def test_a_guessed_code_page_is_named_and_can_be_set(tmp_path):
    (tmp_path / "roster.csv").write_bytes("id,name\n1,فلان مثال\n".encode("cp1256"))
    guessed, told = read_roster(tmp_path / "roster.csv"), read_roster(tmp_path / "roster.csv", "cp1256")
    assert guessed.students[0].name == told.students[0].name == "فلان مثال"
    assert "cp1256" in guessed.warnings[0] and not told.warnings


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("id,name\n1,A\n2,B\n\n1,C\n", "rows 2 and 5: both have the id 1"),
        ("id,name,email\n1,A,a@x\n,B,b@x\n", "row 3: has no id"),
        ("id,name\n1.23457E+11,A\n", "a spreadsheet has rounded"),
        ("id,name\n1,Sample, Ben\n", "quotes round a name"),
        ("1,A\n2,B\n", "no header row"),
        ("id,name\n", "lists no students"),
    ],
)
def test_a_bad_roster_is_refused(tmp_path, content, says):
    (tmp_path / "roster.csv").write_text(content)
    with pytest.raises(grader.InputError, match=says):
        read_roster(tmp_path / "roster.csv")


def test_a_newcomer_with_an_empty_cell_does_not_change_everyones_id(make):
    hw = make(roster="ID number,Email address\n01,a@example.edu\n").issue()
    hw.write("roster.csv", "ID number,Email address\n01,a@example.edu\n,b@example.edu\n")
    with pytest.raises(grader.InputError, match="row 3: has no id"):
        hw.issue()
