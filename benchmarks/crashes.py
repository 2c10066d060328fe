"""Kill issue and grade at random moments, and fill the disk under them: python benchmarks/crashes.py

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


def command(job, root):
    return [sys.executable, "-m", "grader", job, root]


def finish(job, root):
    subprocess.run(command(job, root), check=True, capture_output=True)


def snapshot(root, *names):
    paths = [path for name in names for path in (root / name, *(root / name).rglob("*")) if path.is_file()]
    return {path.relative_to(root): path.read_bytes() for path in paths}


def answer(root, factor):
    for student, rows in answer_key(root).items():
        hand_in(root, student, {row["label"]: f"{float(row['value']) * factor} {row['unit']}" for row in rows})


class Case:
    """A folder before a job, and what must be whole at any moment (`guarded`) and at the end (`final`)."""

    def __init__(self, job, before, guarded, final):
        self.job, self.before, self.guarded, self.final = job, before, guarded, final
        done = Path(shutil.copytree(before, before.with_name(f"{job}-done")))
        start = time.perf_counter()
        finish(job, done)
        self.seconds = time.perf_counter() - start
        self.old, self.new, self.end = snapshot(before, guarded), snapshot(done, guarded), snapshot(done, *final)

    def state(self, root):
        now = snapshot(root, self.guarded)
        return "old" if now == self.old else "new" if now == self.new else "MIXED"

    def finishes(self, root):
        finish(self.job, root)
        return "finished" if snapshot(root, *self.final) == self.end else "UNFINISHED"


def cases(home):
    grown = start_class(home / "grown", STUDENTS // 3)
    finish("issue", grown)
    (grown / "roster.csv").write_text("id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(STUDENTS)))
    yield Case("issue", grown, "private/record.json", ["issued", "private/record.json", "private/answer-key.csv"])
    graded = Path(shutil.copytree(home / "issue-done", home / "graded"))
    answer(graded, 1.5)
    finish("grade", graded)
    answer(graded, 1)
    yield Case("grade", graded, "results", ["results/results.json", "results/gradebook.csv", "results/feedback"])


def kill(case, root):
    while True:
        shutil.rmtree(root, ignore_errors=True)
        shutil.copytree(case.before, root)
        with subprocess.Popen(command(case.job, root), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            time.sleep(case.seconds * rng.uniform(0.3, 1))  # the start is only imports
            process.kill()
        if process.returncode:
            return f"{case.state(root)}, then {case.finishes(root)}"


def fill(case, disk):
    root = Path(shutil.copytree(case.before, disk / "class"))
    spare = int(
        rng.random() ** 2
        * 0.9
        * sum(len(data) for path, data in case.end.items() if not (root / path).exists() or case.job == "grade")
    )
    (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - spare))
    run = subprocess.run(command(case.job, root), capture_output=True, text=True)
    told = (
        "clear error"
        if run.returncode == 2 and "No space left" in run.stderr and "Traceback" not in run.stderr
        else f"UNCLEAR {run.stderr}"
    )
    state = case.state(root)
    (disk / "filler").unlink()
    outcome = f"{told}, {state}, then {case.finishes(root)}"
    shutil.rmtree(root)
    return outcome


def main(home):
    for case in cases(home):
        print(
            f"{case.job}, {KILLS} kills:", dict(Counter(kill(case, home / "killed") for _ in range(KILLS))), flush=True
        )
        disk = home / "disk"
        disk.mkdir(exist_ok=True)
        if os.geteuid() or subprocess.run(["mount", "-t", "tmpfs", "-o", "size=60m", "tmpfs", disk]).returncode:
            print(f"{case.job}, full disk: not run, as a tmpfs cannot be mounted")
            continue
        try:
            print(f"{case.job}, 15 full disks:", dict(Counter(fill(case, disk) for _ in range(15))), flush=True)
        finally:
            subprocess.run(["umount", disk], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
