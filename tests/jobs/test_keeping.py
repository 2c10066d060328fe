"""Grading remembers: sources are copied into submissions/, and everything there is marked."""

import json
import os
import shutil
import zipfile

import pytest

import grader
from grader.files import limits
from tests.gradebook.test_decisions import type_into_review


@pytest.fixture
def loose(tmp_path):
    """Writes a file outside the assignment. A dict makes a zip."""

    def write(name, content):
        path = tmp_path / "downloads" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, dict):
            path.write_text(content, "utf-8")
            return path
        with zipfile.ZipFile(path, "w") as archive:
            for member, text in content.items():
                archive.writestr(member, text)
        return path

    return write


def work(hw, student, only=None, **factors):
    answers = hw.answers(student, **factors)
    return f"student: {student}\n" + hw.lines(student, {label: answers[label] for label in only or answers})


def scores(hw, *sources, **options):
    return [each["score"] for each in hw.grade(*sources, **options).values()]


def test_a_late_file_adds_to_the_class(hw, loose):
    zipped = loose("all.zip", {"a.txt": work(hw, "007"), "b.txt": work(hw, "b2", _1a=3)})
    assert scores(hw, zipped) == [5, 4, None]
    zipped.unlink()
    assert scores(hw, loose("late.txt", work(hw, "c3"))) == [5, 4, 5]
    assert [change.student for change in hw.graded.changes] == ["c3"]
    assert list(hw.snapshot("submissions")) == ["submissions/all.zip", "submissions/late.txt"]


def test_deleting_a_file_withdraws_it(hw, loose):
    hw.grade(loose("first.txt", work(hw, "007", _1a=3)))
    assert scores(hw, loose("second.txt", work(hw, "007", ["1a"])))[0] == 5
    (hw.root / "submissions/second.txt").unlink()
    assert scores(hw)[0] == 4
    (hw.root / "submissions/first.txt").unlink()
    assert hw.grade()["007"]["status"] == "missing"


def test_a_new_file_under_an_old_name_replaces_no_file(hw, loose):
    hw.grade(loose("answers.txt", work(hw, "007")))
    hw.grade(loose("answers.txt", work(hw, "b2")))
    assert scores(hw, loose("answers.txt", work(hw, "c3"))) == [5, 5, 5]
    kept = hw.snapshot("submissions")
    assert list(kept) == [f"submissions/{each}answers.txt" for each in ("", "version-2/", "version-3/")]
    hw.grade(loose("answers.txt", work(hw, "b2")))
    assert hw.snapshot("submissions") == kept and "Already kept" in hw.graded.notes[0]


@pytest.mark.parametrize("again", ["the same zip", "a new download", "in place", "put back", "loose"])
def test_the_same_content_again_does_not_undo_a_correction(hw, loose, again):
    first = {"ada.txt": work(hw, "007", _1a=3), "junk.txt": "\0"}
    hw.grade(loose("all.zip", first))
    assert scores(hw, loose("fix.txt", work(hw, "007", ["1a"])))[0] == 5
    more, sources = {**first, "ben.txt": work(hw, "b2")}, []
    if again == "in place":
        shutil.copy(loose("all.zip", more), hw.root / "submissions")
    elif again == "put back":
        (hw.root / "submissions/all.zip").unlink()
        hw.grade()
        sources = [loose("other name.zip", more)]
    elif again == "loose":
        sources = [loose("copy of ada.txt", first["ada.txt"])]
    else:
        sources = [loose("all.zip", first if again == "the same zip" else more)]
    assert scores(hw, *sources)[0] == 5
    assert [row["source"].rpartition("/")[2] for row in hw.review()] == ["junk.txt"]


def test_equal_files_of_two_students_both_count(hw, loose):
    assert [each["status"] for each in hw.grade(*(loose(f"{n}.txt", "1a: 1 W") for n in ("007", "b2"))).values()] == [
        "graded",
        "graded",
        "missing",
    ]


def test_a_forms_table_may_be_downloaded_again_and_again(hw, loose):
    def row(student, day, **factors):
        return ",".join([f"2026-03-{day} 10:00", student, *hw.answers(student, **factors).values()]) + "\n"

    head, ada, stranger = "Timestamp,Student ID,1a,2a,2b,2c,2d\n", row("007", 11, _1a=3), "2026-03-11 11:00,zz,1 W\n"
    hw.grade(loose("form.csv", head + ada + stranger))
    results = hw.grade(loose("form.csv", head + row("b2", 12) + stranger + ada))
    assert [(each["score"], each["other_submissions"]) for each in results.values()][:2] == [(4, []), (5, [])]
    assert [row["source"] for row in hw.review()] == ["submissions/form.csv row 3"]


def test_only_marks_what_it_is_given_and_keeps_nothing(hw, loose, cli):
    hw.grade(loose("ada.txt", work(hw, "007")))
    kept = hw.snapshot("submissions") | {"arrivals": hw.text("private/arrivals.json")}
    assert scores(hw, loose("ben.txt", work(hw, "b2")), only=True) == [None, 5, None]
    assert hw.snapshot("submissions") | {"arrivals": hw.text("private/arrivals.json")} == kept
    assert "cover just ben.txt" in cli("export", hw.root, "--to", "xlsx").output
    assert scores(hw) == [5, None, None]
    assert any("came from ben.txt" in warning for warning in hw.graded.warnings)


def test_sources_are_never_changed_and_folders_keep_their_shape(hw, loose):
    source = loose("late/b2/answers.txt", hw.lines("b2"))
    loose("late/.DS_Store", "")
    before = source.stat().st_mtime_ns
    assert scores(hw, source.parents[1])[1] == 5
    assert hw.snapshot("submissions") == {"submissions/late/b2/answers.txt": source.read_bytes()}
    assert source.stat().st_mtime_ns == before


def test_a_file_that_cannot_be_copied_is_not_forgotten(hw, loose):
    huge = loose("007.pdf", "")
    os.truncate(huge, limits.KEPT_BYTES + 1)
    for sources in ([huge, loose("b2.txt", work(hw, "b2"))], []):
        assert [each["status"] for each in hw.grade(*sources).values()] == ["needs_review", "graded", "missing"]
        assert "limit of 200 MB" in hw.review()[0]["cause"]


def test_a_name_as_long_as_the_system_allows_is_kept(hw, loose):
    assert scores(hw, loose("x" * 250 + ".txt", work(hw, "007")))[0] == 5


def test_a_run_that_is_refused_keeps_nothing(hw, loose):
    hw.write("overrides.csv", "student,score\nnobody,1\n")
    with pytest.raises(grader.InputError, match="row 2"):
        hw.grade(loose("ada.txt", work(hw, "007")))
    assert hw.snapshot("submissions") == {}


def test_an_override_written_for_a_source_holds_for_its_copy(hw, loose):
    zipped = loose("all.zip", {"mystery.txt": hw.lines("c3")})
    hw.write("overrides.csv", "student,source\nc3,all.zip/mystery.txt\n")
    assert scores(hw, zipped, only=True) == scores(hw, zipped) == [None, None, 5]


def test_without_the_order_of_arrival_doubt_goes_to_a_person(hw, loose):
    hw.grade(loose("one.txt", work(hw, "007", _2a=3)))
    assert scores(hw, loose("two.txt", work(hw, "007", _1a=3)))[0] == 4
    hw.write("private/arrivals.json", "{")
    with pytest.raises(grader.InputError, match=r"arrivals\.json: is damaged"):
        hw.grade()
    (hw.root / "private/arrivals.json").unlink()
    assert hw.grade()["007"]["status"] == "needs_review"


def test_marks_from_a_source_that_format_1_never_kept_are_not_dropped(hw, loose, cli):
    zipped = loose("all.zip", {"ada.txt": work(hw, "007", _1a=3), "ben.txt": work(hw, "b2")})
    hw.grade(zipped, only=True)
    (hw.root / "results/inputs.json").unlink()
    assert "used as they stand" in cli("export", hw.root, "--to", "xlsx").output
    with pytest.raises(grader.InputError, match=r"came from all\.zip"):
        hw.grade(loose("fix.txt", work(hw, "007")))
    assert json.loads(hw.text("results/results.json"))["students"][1]["score"] == 5
    assert scores(hw, zipped) == [5, 5, None]


def test_a_killed_copys_draft_is_cleared_and_the_web_pages_is_not(hw, loose):
    for name in ("ada.txt", "web-b2.json"):
        hw.write(f"submissions/.{name}.12-34.draft", "1a: ")
    hw.grade(loose("ada.txt", work(hw, "007")))
    assert list(hw.snapshot("submissions")) == ["submissions/.web-b2.json.12-34.draft", "submissions/ada.txt"]


@pytest.mark.parametrize("is_the_old_deleted", [False, True])
def test_a_withdrawn_row_stays_withdrawn_in_a_table_that_a_spreadsheet_saved(hw, loose, is_the_old_deleted):
    def table(student, *times):
        rows = (",".join([time, student, *hw.answers("007", _1a=n).values()]) for n, time in enumerate(times, 1))
        return "\n".join(["Timestamp,Student ID,1a,2a,2b,2c,2d", *rows])

    hw.write("overrides.csv", "student,source\n-,form.csv row 3\n")
    assert scores(hw, loose("form.csv", table("007", "2026/03/04 2:05:10 PM EST", "2026/03/05 9:00:20 AM EST")))[0] == 5
    if is_the_old_deleted:
        (hw.root / "submissions/form.csv").unlink()
    assert scores(hw, loose("saved.csv", table("007", "3/4/2026 14:05", "3/5/2026 9:00")))[0] == 5
    assert hw.graded.warnings == []


def test_a_folder_that_is_graded_again_does_not_bring_back_what_was_withdrawn(hw, loose):
    ada = loose("late/ada.txt", work(hw, "007"))
    hw.grade(loose("late/ben.txt", work(hw, "b2")).parent)
    (hw.root / "submissions/late/ada.txt").unlink()
    assert scores(hw, loose("late/cy.txt", work(hw, "c3")).parent) == [None, 5, 5]
    assert "you had withdrawn it: late/ada.txt" in hw.graded.notes[-1]
    assert scores(hw, ada) == [5, 5, 5]
    shutil.rmtree(hw.root / "submissions")
    assert scores(hw, ada.parent) == [5, 5, 5]


@pytest.mark.parametrize("news", ["work", "a decision", "points"])
def test_results_of_format_1_that_plainly_lack_something_do_not_go_out(hw, loose, cli, news):
    hw.grade(loose("ada.txt", work(hw, "007").replace("1a: ", "1a: 5 W or ")), only=True)
    for name in ("inputs.json", ".review-as-written.csv"):
        (hw.root / "results" / name).unlink()
    if news == "work":
        hw.hand_in("b2")
    elif news == "a decision":
        type_into_review(hw, score="0.5")
    else:
        hw.configure("[house-wall]")
        hw.issue(update=True)
    assert "and lack what is in" in cli("release", hw.root, status=2).output
    assert "came from ada.txt" in cli("grade", hw.root, status=2).output


def test_work_may_be_withdrawn_by_its_name_in_the_newer_download(hw, loose):
    ada = {"exampleada_007_9001_a.txt": hw.lines("007")}
    hw.grade(loose("old.zip", ada))
    assert scores(hw, loose("new.zip", ada | {"ben.txt": work(hw, "b2")})) == [5, 5, None]
    hw.write("overrides.csv", "student,source\n-,new.zip/exampleada_007_9001_a.txt\n")
    assert scores(hw) == scores(hw) == [None, 5, None]


def test_the_only_file_of_a_folder_stays_withdrawn_until_it_is_named(hw, loose):
    source = loose("late/ada.txt", work(hw, "007"))
    hw.grade(source.parent)
    (hw.root / "submissions/late/ada.txt").unlink()
    assert scores(hw, source.parent)[0] is None
    shutil.rmtree(hw.root / "submissions/late")
    assert scores(hw, source.parent)[0] == 5
    assert "Brought back, though you had deleted it: late/ada.txt." in hw.graded.notes
