"""How many answers are found in worked pages: python benchmarks/pages.py [--list] FOLDER...

Each folder is an issued assignment with its submissions, and a truth.json that labels every part `correct`, `wrong`,
`blank` or `person` (hedged, or only in a picture). The folders are copied, never changed.
"""

import csv
import json
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import grader


def graded(folder):
    """Each student's result, and the review rows."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "hw")
        shutil.copytree(folder, copy, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("issued", "results"))
        for path in (copy, *copy.rglob("*")):
            path.chmod(0o700)
        grader.grade(copy)
        students = json.loads((copy / "results/results.json").read_text("utf-8"))["students"]
        with (copy / "results/review.csv").open(encoding="utf-8-sig") as review:
            return {student["id"]: student for student in students}, list(csv.DictReader(review))


def outcome(truth, verdict, is_held):
    if truth == "correct":
        return "found" if verdict == "correct" else "held, not found" if is_held else "LOST"
    if verdict == "correct":
        return "PASSED"
    if truth == "person":
        return "sent to a person" if is_held else "NOT SENT TO A PERSON"
    is_as_labelled = (verdict == "blank") == (truth == "blank") and verdict not in (None, "unreadable")
    return "not right, and read so" if is_as_labelled else "not right, and held" if is_held else "MISREAD"


def measure(folder, listing=None):
    """Counts of outcomes. `listing` is called with a line for each part that was not read as labelled."""
    results, review = graded(folder)
    counts = Counter({"review rows": len(review)})
    for student, page in json.loads((folder / "truth.json").read_text("utf-8")).items():
        parts = {part["label"]: part for part in results[student]["parts"]}
        # Work that names nobody cannot hold its student. It is in the review list instead.
        is_unclaimed = not parts and any(page["file"] in row["source"] for row in review)
        is_held = results[student]["status"] == "needs_review" or is_unclaimed
        counts.update(
            {"pages": 1, "held": is_held, "held without need": is_held and "person" not in page["parts"].values()}
        )
        for label, truth in page["parts"].items():
            part = parts.get(label, {})
            counts[came := outcome(truth, part.get("verdict"), is_held)] += 1
            counts["right answers"] += truth == "correct"
            causes = [row["cause"] for row in review if (row["student"], row["label"]) == (student, label)]
            if listing and (
                came not in ("found", "sent to a person", "not right, and read so") or (causes and truth != "person")
            ):
                listing(
                    f"{folder.name}/{page['file']} {label} [{truth}] {came}: {part.get('given')!r} {' '.join(causes)}"
                )
    for row in review if listing else ():
        if not row["label"]:
            listing(f"{folder.name}/{row['source']} [file] {row['cause']}")
    return counts


if __name__ == "__main__":
    listing = print if "--list" in sys.argv else None
    counts = sum((measure(Path(name), listing) for name in sys.argv[1:] if name != "--list"), Counter())
    for name in sorted({*counts, "LOST", "PASSED"}, key=str.lower):
        print(f"{counts[name]:5}  {name}")
    print(f"Found {counts['found'] / counts['right answers']:.1%} of the right answers.")
