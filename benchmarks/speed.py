"""Every speed target, as a ratio measured in this one run: python benchmarks/speed.py [--quick]

--quick leaves out the class of 10,000. Needs Linux or macOS, for the memory figure.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pint
import typst
from classroom import answer_key, hand_in, start_class

import grader

GRADER = [sys.executable, "-m", "grader"]
HEAVY = {"pint", "pydantic", "jinja2", "yaml", "rich", "typst", "pypdf", "flask", "openpyxl", "numpy"}
# A child starts with its parent's peak memory, so a small process in between does the measuring.
MEASURE = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def run(*command):
    """Seconds and peak MB."""
    os.sync()
    seconds, peak = subprocess.check_output([sys.executable, "-c", MEASURE, *map(str, command)]).split()
    return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def report(what, figure, target, met):
    print(f"{what:<44}{figure:<36}{target:<12}{'met' if met else 'MISSED'}", flush=True)


def answer(root):
    """Hand in for everyone, a quarter of the answers wrong. Returns (typed, expected, unit) for each."""
    rng, answers = random.Random(1), []
    for student, rows in answer_key(root).items():
        typed = {}
        for row in rows:
            factor = rng.choice([0.1, 0.5, 2, rng.uniform(1.2, 4)]) if rng.random() < 0.25 else 1
            typed[row["label"]] = f"{float(row['value']) * factor:.5g} {row['unit']}".strip()
            answers.append((typed[row["label"]], f"{row['value']} {row['unit']}", row["unit"]))
        hand_in(root, student, typed)
    return answers


def baseline(answers):
    """Plain pint's seconds per answer. It cannot parse °C from text, so those are priced like the rest."""
    registry = pint.UnitRegistry()
    usable = [(text, unit) for text, _, unit in answers if unit != "degC"]
    return min(timed(lambda: [registry.Quantity(text).to(unit) for text, unit in usable]) for _ in range(2)) / len(
        usable
    )


def whole_class(root, students):
    start_class(root, students)
    issue = run(*GRADER, "issue", root)
    answers = answer(root)
    return issue, run(*GRADER, "grade", root), run(*GRADER, "grade", root), answers


def pdf_ratio(root):
    """The extra time that --pdf takes, against typst's time for the very same sources."""
    sources, compile_ = [], typst.Compiler

    class Recorder:
        def __init__(self, **options):
            self.compiler = compile_(**options)

        def compile(self, source, **options):
            sources.append(source)
            return self.compiler.compile(source, **options)

    recorded, plain, printed = (start_class(root / name, 40) for name in ("recorded", "plain", "printed"))
    typst.Compiler = Recorder
    grader.issue(recorded, pdf=True)
    answer(recorded)
    grader.grade(recorded, pdf=True)
    typst.Compiler = compile_
    replay = "import sys, time, typst, pathlib; c = typst.Compiler(); s = [p.read_bytes() for p in sorted(pathlib.Path(sys.argv[1]).glob('*.typ'))]; t = time.perf_counter(); [c.compile(x) for x in s]; print(time.perf_counter() - t)"  # noqa: E501
    for number, source in enumerate(sources):
        (root / f"{number:04}.typ").write_bytes(source)
    own = float(subprocess.check_output([sys.executable, "-c", replay, root]))
    seconds = []
    for folder, flags in ((plain, []), (printed, ["--pdf"])):
        issue = run(*GRADER, "issue", folder, *flags)[0]
        answer(folder)
        seconds.append(issue + run(*GRADER, "grade", folder, *flags)[0])
    return seconds[1] - seconds[0], own


def main(root):
    issue, grade, regrade, answers = whole_class(root / "1000", 1000)
    each = baseline(answers)
    budget = each * len(answers)
    print(f"Python {sys.version.split()[0]}, pint {pint.__version__}, {os.cpu_count()} cores")
    print(f"baseline: {each * 1e6:.0f} µs an answer, {budget:.2f} s for {len(answers)} answers")
    distinct = list({typed.split()[0]: (typed, expected) for typed, expected, _ in answers}.values())
    mark = min(timed(lambda: [grader.mark(*pair) for pair in distinct]) for _ in range(3)) / len(distinct)
    report("mark, against the baseline", f"{each / mark:.1f}x as fast ({mark * 1e6:.1f} µs)", ">= 5x", each / mark >= 5)
    small = {"issue": issue[0], "grade": grade[0], "regrade": regrade[0]}
    for name, seconds in small.items():
        report(
            f"{name} 1,000, against the baseline",
            f"{seconds / budget:.2f}x ({seconds:.1f} s)",
            "<= 4x",
            seconds <= 4 * budget,
        )
    if "--quick" not in sys.argv:
        for (name, before), (seconds, peak) in zip(small.items(), whole_class(root / "10000", 10_000), strict=False):
            figure = f"{seconds / before:.1f}x ({seconds:.0f} s), {peak:.0f} MB"
            report(f"{name} 10,000, against 1,000", figure, "<= 11x, 500", seconds <= 11 * before and peak < 500)
    answers_file = root / "1000/issued/s0/answers.txt"
    hand_in(
        root / "1000", "s0", {row["label"]: f"{row['value']} {row['unit']}" for row in answer_key(root / "1000")["s0"]}
    )
    answers_file.write_bytes((root / "1000/submissions/s0.txt").read_bytes())
    commands = ([*GRADER, "check", answers_file], [sys.executable, "-c", "import pint; pint.UnitRegistry()"])
    check, start = map(min, zip(*([run(*command)[0] for command in commands] for _ in range(15)), strict=True))
    report("check, against starting pint", f"{check / start:.2f}x ({check:.2f} s)", "<= 1.5x", check <= 1.5 * start)
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "grader", "--help"], capture_output=True, text=True
    )
    heavy = HEAVY & {line.split("|")[-1].strip() for line in trace.stderr.splitlines()}
    report(
        "heavy imports in --help",
        f"{', '.join(heavy) or 'none'} ({run(*GRADER, '--help')[0]:.2f} s)",
        "none",
        not heavy,
    )
    extra, own = pdf_ratio(root / "pdf")
    report("PDF for 40, against typst alone", f"{extra / own:.2f}x ({extra:.1f} s)", "<= 2x", extra <= 2 * own)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
