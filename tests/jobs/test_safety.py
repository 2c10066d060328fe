"""A run can fail at any write. benchmarks/crashes.py does the same with real kills and a real full disk."""

import errno
import itertools
import os
import pathlib
import shutil
import subprocess
import sys

import pytest

import grader
from grader.assignment.paths import Folder
from grader.files import atomic


def failures(monkeypatch, job):
    """Run the job with the disk full from its first rename, then its second, until it gets through."""
    for allowed in itertools.count():
        calls = itertools.count()

        def replace(self, target, calls=calls, allowed=allowed):
            if next(calls) >= allowed:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return os.replace(self, target)  # noqa: PTH105

        with monkeypatch.context() as patch:
            patch.setattr(pathlib.Path, "replace", replace)
            try:
                job()
            except grader.InputError as error:
                assert "free disk space" in str(error)
            else:
                assert allowed > 3
                return
        yield allowed


def test_issuing_that_fails_anywhere_is_finished_by_running_again(hw, make, monkeypatch):
    other = make(name="other")
    for _ in failures(monkeypatch, other.issue):
        assert other.issue().snapshot("issued") == hw.snapshot("issued")
        shutil.rmtree(other.root)
        make(name="other")


def test_an_interrupted_update_is_finished_by_a_plain_issue(hw, monkeypatch):
    hw.configure(settings="tolerance: 4%")
    for allowed in failures(monkeypatch, lambda: hw.issue(update=True)):
        if allowed == 3:
            break
    assert "within 4%" not in hw.text("issued/c3/sheet.html")
    assert "within 4%" in hw.issue().text("issued/c3/sheet.html")


@pytest.mark.parametrize("can_swap", [True, False])
def test_results_are_old_or_new_and_never_mixed(hw, monkeypatch, can_swap):
    if not can_swap:
        monkeypatch.setattr(atomic, "exchange", lambda *_: False)
    hw.grade()
    old = hw.snapshot("results")
    hw.hand_in("b2")
    for _ in failures(monkeypatch, hw.grade):
        assert hw.snapshot("results") == old
    assert hw.rows("results/gradebook.csv")[1]["score"] == "5"


def test_a_kill_between_the_two_renames_loses_nothing(hw):
    hw.grade()
    hw.hand_in("b2")
    (hw.root / "results").rename(hw.root / "private/results-being-replaced")
    hw.grade()
    assert [change.student for change in hw.graded.changes] == ["b2"]


def test_a_second_run_is_refused(hw):
    with Folder(hw.root).locked():
        second = subprocess.run([sys.executable, "-m", "grader", "grade", hw.root], capture_output=True, text=True)
    assert second.returncode == 2 and "another grader" in second.stderr


@pytest.mark.parametrize("lock", [".~lock.gradebook.csv#", "~$gradebook.csv"])
def test_an_open_gradebook_gets_a_clear_message(hw, lock):
    hw.grade()
    hw.write(f"results/{lock}", "")
    with pytest.raises(grader.InputError, match=r"gradebook\.csv: is open in a spreadsheet"):
        hw.grade()


def test_marks_are_the_same_in_any_locale_and_zone_as_those_released(tmp_path, data):
    """The fixture was written by Python 3.11, so this also compares Python versions."""
    environment = {**os.environ, "LC_ALL": "C", "TZ": "Asia/Kathmandu", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run([sys.executable, "-m", "grader", "demo", tmp_path], env=environment, check=True, capture_output=True)
    for name in ("gradebook.csv", "results.json"):
        assert (tmp_path / "results" / name).read_bytes() == (data / "golden-demo" / name).read_bytes()
