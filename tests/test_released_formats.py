"""tests/data/format-N is a folder as that format stored it. Never regenerate one: add a folder for a new format."""

import csv
import json
import shutil
from contextlib import closing

import pytest

import grader
from grader.assignment.paths import Folder
from grader.web.app import create_app
from grader.web.live_assignment import LiveAssignment

LINK = "/s/c4QQdhR6DPhVIobuj8qW3fUZ/"


@pytest.fixture
def folder(data, tmp_path):
    return shutil.copytree(data / "format-1", tmp_path / "hw")


def test_the_record_answer_files_and_results_open_whole(folder):
    graded = grader.grade(folder)
    assert (graded.scores, graded.changes, graded.review) == ({"007": None, "b2": 10, "c3": 5}, [], 0)


def test_issuing_again_keeps_the_record(folder):
    before = json.loads((folder / "private/record.json").read_text())["students"]
    grader.issue(folder, update=True)
    assert json.loads((folder / "private/record.json").read_text())["students"] == before


def test_the_problem_file_solves(folder):
    assert grader.solve("beam-deflection", bank=folder / "mine").answers["delta"].magnitude == pytest.approx(9.6)


def test_the_check_file_checks(folder, cli):
    output = cli("check", folder / "submissions/b2.txt", "--check-file", folder / "issued/b2/check.json").output
    assert "Ready to hand in" in output


def test_the_database_keeps_links_drafts_tries_receipts_and_the_release(folder):
    grader.grade(folder)
    live = LiveAssignment(Folder(folder))
    page = create_app(live).test_client().get(LINK).text
    live.close()
    assert all(text in page for text in ('mm**4"', 'id="left-1a">2<', "Receipt <kbd>", "<b>Your feedback"))


@pytest.mark.parametrize("command", [("export", "--to", "xlsx"), ("release",), ("rename", "b2", "b9")])
def test_its_results_can_be_used_without_grading_first(folder, cli, command):
    cli(command[0], folder, *command[1:])
    students = json.loads((folder / "results/results.json").read_text())["students"]
    assert [student["score"] for student in students] == [None, 10, 5]


def test_format_2_keeps_a_changed_id_a_withdrawn_problem_and_the_order_of_arrival(data, tmp_path, cli):
    folder = shutil.copytree(data / "format-2", tmp_path / "hw")
    assert json.loads((folder / "private/record.json").read_text())["format"] == 2
    assert "graded again" not in cli("export", folder, "--to", "xlsx").output
    graded = grader.grade(folder)
    assert (graded.scores, graded.changes, graded.review) == ({"007": None, "b2": 5, "c9": 3}, [], 0)
    with closing(LiveAssignment(Folder(folder))) as live:
        assert "Cy Madeup · c9" in create_app(live).test_client().get(LINK).text


def test_what_comes_with_the_first_run_after_an_upgrade_is_later(folder, tmp_path):
    (worse := tmp_path / "again.txt").write_text("student: b2\n1a: 1 mm**4\n")
    graded = grader.grade(folder, [worse])
    assert (graded.scores["b2"], graded.review) == (9, 0)


def test_an_old_manual_mark_does_not_cap_what_comes_with_the_first_run_after_an_upgrade(folder, tmp_path):
    (folder / "overrides.csv").write_text("student,score\nc3,1\n")
    (tmp_path / "c3.txt").write_text("student: c3\n1a: 1 mm\n")
    assert grader.grade(folder, [tmp_path / "c3.txt"]).held == ["c3"]


def test_a_printed_page_a_reading_a_draft_an_attachment_and_a_check_with_hints(data, tmp_path, cli):
    """The page has writing in boxes 1a and 1c, and only 1a has been read."""
    folder = shutil.copytree(data / "paper-1", tmp_path / "hw")
    assert grader.grade(folder).scores == {"007": None, "b2": 1, "c3": 1}
    rows = csv.DictReader((folder / "results/review.csv").read_text("utf-8-sig").splitlines())
    assert [row["label"] for row in rows if "handwritten" in row["cause"]] == ["1c"]
    assert "sign" in cli("check", folder / "answers.txt", "--check-file", folder / "check.json", status=1).output
