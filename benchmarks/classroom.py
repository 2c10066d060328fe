"""Made-up classes for the benchmarks."""

import csv
from collections import defaultdict
from pathlib import Path

TEN_PROBLEMS = [
    "furnace-wall",
    "black-radiator",
    "house-wall",
    "cold-store-wall",
    "series-parallel-wall",
    "insulated-steam-pipe",
    "iced-water-tank",
    "roof-at-night",
    "concrete-wall-english",
    "critical-radius",
]


def start_class(root: Path, students: int, problems: list[str] = TEN_PROBLEMS, key: int = 1) -> Path:
    """An assignment folder with a fixed key, so that every run draws the same variants."""
    (root / "private").mkdir(parents=True)
    (root / "submissions").mkdir()
    (root / "private/key").write_text(f"{key:064x}")
    (root / "assignment.yaml").write_text(f"title: Benchmark\nproblems: [{', '.join(problems)}]\n")
    (root / "roster.csv").write_text("id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(students)))
    return root


def answer_key(root: Path) -> dict[str, list[dict[str, str]]]:
    """The key's rows, by student."""
    rows = defaultdict(list)
    with (root / "private/answer-key.csv").open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            rows[row["student"]].append(row)
    return rows


def hand_in(root: Path, student: str, answers: dict[str, str]) -> None:
    lines = [f"student: {student}", *(f"{label}: {text}" for label, text in answers.items())]
    (root / "submissions" / f"{student}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
