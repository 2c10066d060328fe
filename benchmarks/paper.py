"""A simulated scan of a whole class, shuffled: python benchmarks/paper.py [SEED] [STUDENTS]

It counts the pages that reach their student, and the boxes that are wrongly taken to be empty or not.
"""

import csv
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from scanner import filled_in, scanned, stack

import grader
from grader.assignment.issued import open_assignment
from grader.assignment.paper import PaperReader
from grader.assignment.paths import Folder
from grader.intake.paper.scans import Scans
from grader.intake.reader import photo
from grader.intake.sources import uploads

PROBLEMS = "furnace-wall, house-wall, insulated-steam-pipe, roof-at-night"
LEFT_EMPTY = 0.2


def filled_pages(root, chance):
    """Each page's student and picture, and the boxes that have writing."""
    answers, pages = {}, []
    with (root / "private/answer-key.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            text = chance.choice([f"{float(row['value']):.4g} {row['unit']}"] * 9 + ["1"])
            answers.setdefault(row["student"], {})[row["label"]] = "" if chance.random() < LEFT_EMPTY else text
    for student, own in answers.items():
        printed = filled_in(root / "issued" / student / "sheet.pdf", own, chance)
        pages += [(student, scanned(page, chance)) for page in printed]
    chance.shuffle(pages)
    return pages, {(student, label): bool(text) for student, own in answers.items() for label, text in own.items()}


def main(seed=1, students=100):
    with tempfile.TemporaryDirectory() as scratch:
        root, scan = Path(scratch, "hw"), Path(scratch, "scan.pdf")
        (root / "private").mkdir(parents=True)
        (root / "private/key").write_text(f"{seed:064x}")
        (root / "assignment.yaml").write_text(f"problems: [{PROBLEMS}]\nself_check: none\n")
        (root / "roster.csv").write_text("id,name\n" + "".join(f"s{at},Sample {at}\n" for at in range(students)))
        grader.issue(root, pdf=True)
        pages, is_written = filled_pages(root, random.Random(seed))
        scan.write_bytes(stack(jpeg for _, jpeg in pages))
        times = []
        for _ in range(2):
            start = time.perf_counter()
            grader.grade(root, [scan])
            times.append(time.perf_counter() - start)
        folder = Folder(root)
        reader = PaperReader(open_assignment(folder), Scans(folder.scans))
        found = reader.in_place_of([photo("scan")], next(uploads(scan, "scan")), is_one_students=False)
        owners = {int(each.source.rpartition(" ")[2]): each.claims for each in found}
        fates = Counter(
            "right" if owners.get(number) == [student] else "wrong" if owners.get(number) else "unknown"
            for number, (student, _) in enumerate(pages, 1)
        )
        with (root / "results/review.csv").open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        asked = {(row["student"], row["label"]) for row in rows}
        lacking = {row["student"] for row in rows if "is missing" in row["cause"]}
        boxes = Counter((written, box in asked) for box, written in is_written.items() if box[0] not in lacking)
        print(f"{len(pages)} pages, {scan.stat().st_size / 1e6:.0f} MB: {dict(fates)}")
        print(f"Written boxes: {boxes[True, True]} asked about, {boxes[True, False]} taken as empty")
        print(f"Empty boxes: {boxes[False, False]} taken as empty, {boxes[False, True]} asked about")
        print(f"Graded in {times[0]:.1f} s, and again in {times[1]:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
