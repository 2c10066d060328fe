import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.isolation import JOBS_AHEAD, begin, isolated
from tests.intake.formats import isolation_samples as readers

ROOT = Path(__file__).parents[3]
PRELUDE = f"""
import os, sys
sys.path.append({str(ROOT)!r})
from grader.files import limits
from grader.intake.formats.isolation import begin, isolated
from tests.intake.formats import isolation_samples as readers
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and process table")


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def has_ended(process_id):
    try:
        return "(zombie)" in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return True


def test_a_large_result_comes_back_whatever_the_reader_prints():
    assert isolated(readers.backwards, b"ab" * 1_000_000) == b"ba" * 1_000_000


def test_one_worker_serves_every_file_and_outlives_a_refusal():
    worker = isolated(readers.process_id, b"")
    with pytest.raises(InputError, match=r"^is not wanted\. Send another\.$"):
        isolated(readers.refuse, b"")
    assert isolated(readers.process_id, b"") == worker != os.getpid()


failures = pytest.mark.parametrize(
    ("reader", "data", "cause"),
    [
        (readers.crash, b"", "is damaged"),
        (readers.fail, b"", "is damaged"),
        (readers.spin, b"", "is too slow"),
        (readers.wait, b"600", "is too slow"),
        pytest.param(readers.hoard, b"%d" % (2 * limits.READER_MEMORY_BYTES), "is too big", marks=linux),
    ],
)


@failures
def test_a_failure_costs_one_file(monkeypatch, reader, data, cause):
    worker = isolated(readers.process_id, b"")
    with monkeypatch.context() as patch:
        if cause == "is too slow":
            patch.setattr(limits, "READER_SECONDS", 0.1)
        with pytest.raises(InputError, match=f"^{cause}"):
            isolated(reader, data)
    assert isolated(readers.process_id, b"") != worker


@failures
def test_a_failure_in_a_job_begun_ahead_costs_one_file(monkeypatch, reader, data, cause):
    with monkeypatch.context() as patch:
        if cause == "is too slow":
            patch.setattr(limits, "READER_SECONDS", 0.2)
        begin(reader, data)
        begin(readers.backwards, b"ab")
        with pytest.raises(InputError, match=f"^{cause}"):
            isolated(reader, data)
        assert isolated(readers.backwards, b"ab") == b"ba"
    begin(readers.backwards, b"cd")
    assert isolated(readers.backwards, b"cd") == b"dc"


def test_jobs_begun_ahead_run_unasked_and_only_once(tmp_path):
    notes = [tmp_path / str(number) for number in range(JOBS_AHEAD)]
    for note in notes:
        begin(readers.sign_in, bytes(note))
    assert eventually(lambda: all(note.exists() for note in notes))
    workers = [isolated(readers.sign_in, bytes(note)) for note in notes]
    assert [note.read_text() for note in notes] == [str(worker) for worker in workers]
    assert len(set(workers)) == JOBS_AHEAD


def test_each_job_gets_its_own_result_however_many_were_begun():
    files = [b"ab" * 100_000, b"cd", b"cd", b"ef", b"gh"]
    begin(readers.wait, b"600")
    for data in files:
        begin(readers.backwards, data)
    assert [isolated(readers.backwards, data) for data in reversed(files)] == [data[::-1] for data in reversed(files)]


def test_waiting_for_the_processor_does_not_use_up_the_deadline(monkeypatch):
    monkeypatch.setattr(limits, "READER_SECONDS", 0.5)
    assert isolated(readers.wait, b"0.6") == b"0.6"


def test_each_thread_gets_its_own_result():
    files = [b"%d." % number for number in range(100)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda data: isolated(readers.backwards, data), files)) == [data[::-1] for data in files]


@linux
def test_a_worker_that_died_between_files_fails_no_file():
    worker = isolated(readers.process_id, b"")
    os.kill(worker, signal.SIGKILL)
    assert eventually(lambda: has_ended(worker))
    assert isolated(readers.backwards, b"ab") == b"ba"


def test_a_script_needs_no_main_guard_and_the_working_directory_is_not_imported(tmp_path):
    (tmp_path / "class").mkdir()
    for name in ("pickle", "queue", "resource"):
        (tmp_path / "class" / f"{name}.py").write_text("raise SystemExit")
    script = tmp_path / "script.py"
    script.write_text(PRELUDE + "sys.path[:0] = ['', os.getcwd()]\nprint(isolated(readers.backwards, b'ab'))")
    done = subprocess.run([sys.executable, script], cwd=tmp_path / "class", capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("b'ba'\n", "")


@linux
def test_a_forked_caller_gets_a_worker_of_its_own():
    script = """
first = isolated(readers.process_id, b'')
if os.fork() == 0:
    sys.exit(isolated(readers.process_id, b'') == first)
sys.exit(os.wait()[1] != 0 or isolated(readers.process_id, b'') != first)
"""
    subprocess.run([sys.executable, "-c", PRELUDE + script], check=True)


@linux
@pytest.mark.parametrize("call", ["isolated", "begin"])
def test_a_killed_caller_leaves_no_hung_worker(tmp_path, call):
    note = tmp_path / "worker"
    script = f"limits.READER_SECONDS = 1; {call}(readers.sign_in_and_hang, {bytes(note)!r}); readers.wait(b'60')"
    with subprocess.Popen([sys.executable, "-c", PRELUDE + script]) as caller:
        assert eventually(lambda: note.exists() and note.read_text())
        caller.kill()
    assert eventually(lambda: has_ended(note.read_text()))
