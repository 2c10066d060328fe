"""How long the next question takes, against grading the class: python benchmarks/review.py [STUDENTS]

Everyone hands in 29 answers, a quarter of them wrong. One in ten also hands in a page on paper. Half of all the
parts have a reading in overrides.csv already, as they would midway through a class's marking.
"""

import html
import random
import re
import statistics
import sys
import tempfile
import threading
import time
from pathlib import Path
from queue import SimpleQueue
from urllib.parse import urlencode, urljoin
from urllib.request import ProxyHandler, build_opener

from classroom import answer_key, hand_in, start_class
from scanner import filled_in, scanned, stack

import grader
from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.gradebook.overrides import Personal
from grader.jobs.printing import PrintRun
from grader.reports.notation import TYPST
from grader.reports.views import sheet_page
from grader.web.instructor.server import open_page

DECISIONS, ON_PAPER = 40, 10
fetch = build_opener(ProxyHandler({})).open


def fill(root, chance):
    """Returns the rows of the readings."""
    assignment, rows, jpegs = open_assignment(Folder(root)), [], []
    printer = PrintRun(assignment)
    for at, (student, key) in enumerate(zip(assignment.students, answer_key(root).values(), strict=True)):
        factors = [chance.uniform(1.1, 3) if chance.random() < 0.25 else 1 for _ in key]
        answers = {
            row["label"]: f"{float(row['value']) * by:.4g} {row['unit']}" for row, by in zip(key, factors, strict=True)
        }
        hand_in(root, student.id, answers)
        rows += [f"{student.id},{label},{student.id}.txt,{text}\n" for label, text in list(answers.items())[1::2]]
        if at % ON_PAPER == 0:
            page = sheet_page(assignment, student, assignment.sheet(student.id), Personal(), TYPST, [])
            printer.write_form(form := root / "form.pdf", page, student.id)
            jpegs.append(scanned(filled_in(form, answers, chance)[0], chance))
    return rows, stack(jpegs)


def seconds_to_the_next(address):
    """From Enter until the next question and its picture have come."""
    page = fetch(address + "review").read().decode()
    first_box, boxes = re.search(r'href="([^"]*)"[^>]*>1a \((\d+)', page).groups()
    page = fetch(urljoin(address, first_box)).read().decode()
    for _ in range(min(DECISIONS, int(boxes) - 1)):
        form = dict(re.findall(r'type="hidden" name="(q|seen|said)" value="(.*?)"', page)) | {"reading": "5 kW"}
        start = time.perf_counter()
        page = fetch(address + "review", urlencode(form).encode()).read().decode()
        fetch(urljoin(address, html.unescape(re.search(r'<img class="box" src="(.*?)"', page)[1]))).read()
        yield time.perf_counter() - start


def main(students=1000):
    with tempfile.TemporaryDirectory() as scratch:
        root = start_class(Path(scratch, "hw"), students)
        with (root / "assignment.yaml").open("a") as settings:
            settings.write("self_check: none\n")
        grader.issue(root)
        rows, scan = fill(root, random.Random(1))
        start = time.perf_counter()
        grader.grade(root)
        grading = time.perf_counter() - start
        (root / "submissions/scan.pdf").write_bytes(scan)
        (root / "overrides.csv").write_text("student,label,source,reading\n" + "".join(rows), "utf-8")
        grader.grade(root)
        addresses = SimpleQueue()
        threading.Thread(target=open_page, args=(root, 0, addresses.put), daemon=True).start()
        times = list(seconds_to_the_next(addresses.get()))
    print(f"Grading {students} students: {grading:.1f} s. overrides.csv then has {len(rows)} rows.")
    for name, seconds in (("median", statistics.median(times)), ("slowest", max(times))):
        print(f"The next question, {name} of {len(times)}: {seconds:.2f} s, or 1/{grading / seconds:.0f} of that")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
