"""Kill issue, grade and rename at random moments, and fill the disk under them: python benchmarks/crashes.py

Linux only. The full disk is a small tmpfs, which needs root; without root that part is left out.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from classroom import answer_key, hand_in, start_class

KILLS = 100
STUDENTS = 60
rng = random.Random(7)


def command(root, job, *arguments):
    return [sys.executable, "-m", "grader", job, root, *arguments]


def finish(root, *job):
    subprocess.run(command(root, *job), check=True, capture_output=True)


def snapshot(root, *names):
    paths = [path for name in names for path in (root / name, *(root / name).rglob("*")) if path.is_file()]
    return {path.relative_to(root): path.read_bytes() for path in paths}


def answer(root, factor):
    for student, rows in answer_key(root).items():
        hand_in(root, student, {row["label"]: f"{float(row['value']) * factor} {row['unit']}" for row in rows})


class Case:
    """A folder before a job, how to tell that it is whole at any moment (`state`), and what must be so at the end."""

    def __init__(self, name, job, before, state, final):
        self.name, self.job, self.before, self._state, self.final = name, job, before, state, final
        self.done = Path(shutil.copytree(before, before.with_name(f"{name}-done")))
        start = time.perf_counter()
        finish(self.done, *job)
        self.seconds = time.perf_counter() - start
        self.end = snapshot(self.done, *final)

    def state(self, root):
        return self._state(self, root)

    def finishes(self, root):
        finish(root, *self.job)
        return "finished" if snapshot(root, *self.final) == self.end else "UNFINISHED"


def old_or_new(name):
    def state(case, root):
        now = snapshot(root, name)
        return "old" if now == snapshot(case.before, name) else "new" if now == snapshot(case.done, name) else "MIXED"

    return state


def whole_copies(case, root):
    """Every file that was kept still is, and each new one is whole. A draft is never read."""
    now = {path: data for path, data in snapshot(root, "submissions").items() if path.suffix != ".draft"}
    is_whole = snapshot(case.before, "submissions").items() <= now.items() <= snapshot(case.done, "submissions").items()
    return old_or_new("results")(case, root) if is_whole else "DAMAGED COPIES"


def same_marks(case, root):
    """If the instructor grades instead of finishing the rename, everyone has the marks that they had."""
    with tempfile.TemporaryDirectory() as scratch:
        finish(copy := shutil.copytree(root, Path(scratch, "copy")), "grade")
        return "same marks" if marks_by_name(copy) == marks_by_name(case.before) else "MARKS MOVED"


def marks_by_name(root):
    return [line.partition(",")[2] for line in (root / "results/gradebook.csv").read_text().splitlines()]


def cases(home):
    grown = start_class(home / "grown", STUDENTS // 3)
    finish(grown, "issue")
    (grown / "roster.csv").write_text("id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(STUDENTS)))
    sheets = ["issued", "private/record.json", "private/answer-key.csv"]
    yield Case("issue", ["issue"], grown, old_or_new("private/record.json"), sheets)

    graded = Path(shutil.copytree(home / "issue-done", home / "graded"))
    answer(graded, 1)
    (graded / "submissions").rename(home / "mended")
    (graded / "submissions").mkdir()
    answer(graded, 1.5)
    finish(graded, "grade")
    for number in range(STUDENTS):  # scans, so that the copying is a good share of the run
        (home / f"mended/s{number}.jpg").write_bytes(b"\xff\xd8\xff" + rng.randbytes(400_000))
    results = ["results/results.json", "results/gradebook.csv", "results/feedback"]
    kept = [*results, "submissions", "private/arrivals.json"]
    yield Case("grade", ["grade", home / "mended"], graded, whole_copies, kept)

    named = Path(shutil.copytree(graded, home / "named"))
    (named / "overrides.csv").write_text("student,part,score\ns7,1a,0.5\n")
    finish(named, "grade")
    yield Case("rename", ["rename", "s7", "x7"], named, same_marks, [*sheets, *results, "roster.csv", "overrides.csv"])


def kill(case, root):
    while True:
        shutil.rmtree(root, ignore_errors=True)
        shutil.copytree(case.before, root)
        with subprocess.Popen(
            command(root, *case.job), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as process:
            time.sleep(case.seconds * rng.uniform(0.2, 1))  # the start is only imports
            process.kill()
        if process.returncode:
            return f"{case.state(root)}, then {case.finishes(root)}"


def fill(case, disk):
    root = Path(shutil.copytree(case.before, disk / "class"))
    spare = int(
        rng.random() ** 2
        * 0.9
        * sum(len(data) for path, data in case.end.items() if not (root / path).exists() or path.parts[0] == "results")
    )
    (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - spare))
    run = subprocess.run(command(root, *case.job), capture_output=True, text=True)
    told = (
        "clear error"
        if run.returncode == 2 and "No space left" in run.stderr and "Traceback" not in run.stderr
        else f"UNCLEAR {run.stderr}"
    )
    (disk / "filler").unlink()
    state = case.state(root)
    outcome = f"{told}, {state}, then {case.finishes(root)}"
    shutil.rmtree(root)
    return outcome


def main(home):
    for case in cases(home):
        print(
            f"{case.name}, {KILLS} kills:", dict(Counter(kill(case, home / "killed") for _ in range(KILLS))), flush=True
        )
        disk = home / "disk"
        disk.mkdir(exist_ok=True)
        if os.geteuid() or subprocess.run(["mount", "-t", "tmpfs", "-o", "size=90m", "tmpfs", disk]).returncode:
            print(f"{case.name}, full disk: not run, as a tmpfs cannot be mounted")
            continue
        try:
            print(f"{case.name}, 15 full disks:", dict(Counter(fill(case, disk) for _ in range(15))), flush=True)
        finally:
            subprocess.run(["umount", disk], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
