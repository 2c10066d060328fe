"""What worked PDFs add to grading, against pypdfium2 alone: python benchmarks/pdf_speed.py [STUDENTS]

Each figure is the best of a few rounds, and each is taken in a new process. Needs Linux or macOS, for processor time.
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import pypdfium2
import typst
from classroom import hand_in, start_class
from speed import report

import grader
from grader.assignment.issued import Assigned, open_assignment
from grader.assignment.paths import Folder

PROBLEMS = ["furnace-wall", "house-wall", "insulated-steam-pipe", "iced-water-tank"]
PAGES = 3
ROUNDS = 3
TARGET = 3

GRADE = "import sys, grader; grader.grade(sys.argv[1])"
READ = """
import pathlib, sys
from grader.intake.formats import pdf
for path in pathlib.Path(sys.argv[1]).glob("submissions/*.pdf"):
    pdf.read(path.read_bytes())
"""
BASELINE = """
import pathlib, sys, pypdfium2
for path in pathlib.Path(sys.argv[1]).glob("submissions/*.pdf"):
    pdf = pypdfium2.PdfDocument(path.read_bytes())
    for page in pdf:
        text = page.get_textpage()
        text.get_text_range(), [text.get_charbox(at) for at in range(text.count_chars())]
    pdf.close()
"""
PREAMBLE = """
#set page(paper: "us-letter", margin: 1in, numbering: "1")
#set text(size: 12pt)
#set par(leading: 0.9em, spacing: 1.5em)
"""


class Cost(NamedTuple):
    """In seconds. `processor` is over all the processes."""

    wall: float
    processor: float

    def less(self, other: "Cost") -> "Cost":
        return Cost(self.wall - other.wall, self.processor - other.processor)


def cost(script: str, root: Path) -> Cost:
    shutil.rmtree(root / "results", ignore_errors=True)
    os.sync()
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, "-c", script, root], check=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return Cost(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def maths(formula: str) -> str:
    """A step's formula as typst's maths."""

    def symbol(name: re.Match[str]) -> str:
        letter, _, index = name[0].partition("_")
        letter = letter if len(letter) == 1 else f'"{letter}"'
        return f'{letter}_"{index}" ' if index else letter

    return re.sub(r"\b[A-Za-z]\w*", symbol, formula).replace("**", "^").replace("*", " dot ")


def quantity(assigned: Assigned, name: str) -> tuple[str, str]:
    """A given's or a step's number and unit, as a student types them."""
    measure = assigned.variant.problem.measures[name]
    number = float(f"{measure.from_si(assigned.variant.value(name)):.4g}")
    unit = measure.unit.name.replace("delta_degC", "K").replace("degC", "°C").replace("**", "^").replace("*", "·")
    return f"{number:.10g}", unit


def typeset(assigned: Assigned, name: str) -> str:
    return re.sub(r"\^(\d)", r"#super[\1];", "~".join(quantity(assigned, name)))


def working(assigned: Assigned) -> list[str]:
    """One problem's paragraphs: the givens, each step with its reason, and each result in bold."""
    problem = assigned.variant.problem
    givens = ", ".join(f"${maths(name)}$ = {typeset(assigned, name)}" for name in problem.givens)
    paragraphs = [f"== Problem {assigned.number}: {problem.spec.title}", f"Given: {givens}."]
    for name, step in problem.spec.steps.items():
        formula = f" = display({maths(step.formula)})" if step.formula else ""
        equation, value = f"${maths(name)}{formula}$", typeset(assigned, name)
        if name in assigned.labels:
            paragraphs.append(f"({assigned.labels[name][-1]}) {step.why} \\\n{equation} = *{value}*")
        else:
            paragraphs.append(f"{step.why} {equation} = {value}")
    return paragraphs


def hand_in_both(worked: Path, tidy: Path) -> None:
    """The same right answers from each student: as a worked PDF in one folder, and as `1a: ...` in the other."""
    assignment, compiler = open_assignment(Folder(worked)), typst.Compiler()
    for student in assignment.students:
        sheet = assignment.sheet(student.id)
        paragraphs = [PREAMBLE, "= Heat Transfer, Homework 1", f"Name: {student.name} \\\nStudent ID: {student.id}"]
        paragraphs += [paragraph for assigned in sheet for paragraph in working(assigned)]
        pdf = compiler.compile("\n\n".join(paragraphs).encode())
        (worked / "submissions" / f"homework-{student.id}.pdf").write_bytes(pdf)
        answers = {label: " ".join(quantity(each, name)) for each in sheet for name, label in each.labels.items()}
        hand_in(tidy, student.id, answers)


def characters_a_page(root: Path) -> float:
    counts = []
    for path in root.glob("submissions/*.pdf"):
        pdf = pypdfium2.PdfDocument(path)
        assert len(pdf) == PAGES, f"{path.name} has {len(pdf)} pages"
        counts += [page.get_textpage().count_chars() for page in pdf]
        pdf.close()
    return sum(counts) / len(counts)


def right_answers(root: Path) -> int:
    """The points that the last run gave, at one for each part. A student who is held for review has none."""
    students = json.loads((root / "results/results.json").read_text(encoding="utf-8"))["students"]
    return round(sum(student["score"] or 0 for student in students))


def main(root: Path, students: int) -> None:
    worked, tidy, empty = start_class(root / "worked", students, PROBLEMS), root / "tidy", root / "empty"
    grader.issue(worked)
    shutil.copytree(worked, tidy)
    hand_in_both(worked, tidy)
    print(f"Python {sys.version.split()[0]}, pypdfium2 {pypdfium2.PYPDFIUM_INFO}, {os.cpu_count()} cores")
    print(f"{students} PDFs of {PAGES} pages, {characters_a_page(worked):.0f} characters a page")
    # Starting Python and importing are taken off each figure, by a run with no PDFs.
    pairs = [(BASELINE, empty), (READ, empty), (GRADE, tidy)]
    runs = [(script, folder) for script, without in pairs for folder in (worked, without)]
    rounds = [[cost(*run) for run in runs] for _ in range(ROUNDS)]
    best = [Cost(*map(min, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]
    baseline, reading, added = (full.less(bare) for full, bare in zip(best[::2], best[1::2], strict=True))
    print(f"baseline: {baseline.wall:.2f} s, {baseline.processor:.2f} s of processor time")

    def against(seconds: float, own: float) -> str:
        return f"{seconds / own:.2f}x ({seconds:.1f} s)"

    found, typed = right_answers(worked), right_answers(tidy)
    report("right answers found in the PDFs", f"{found} of {typed}", "all", found == typed > 0)
    met = added.wall <= TARGET * baseline.wall
    report("what PDFs add, against the baseline", against(added.wall, baseline.wall), f"<= {TARGET}x", met)
    print(f"{'  in processor time':<44}{against(added.processor, baseline.processor)}")
    print(f"{'  of which, reading the PDFs':<44}{against(reading.processor, baseline.processor)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 300)
