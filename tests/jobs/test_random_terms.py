"""Random terms, played against a model that works each score out by hand.

After every event the class is graded. Only the student whom the event concerns may move, and in the end the results
must be those of grading everything once, in a folder that has no results.
"""

import csv
import io
import itertools
import json
import os
import pathlib
import random
import shutil
import zipfile
from dataclasses import dataclass, field

import openpyxl
import pytest

import grader
from grader.jobs.export import export
from grader.jobs.rename import rename

PROBLEMS = "[furnace-wall, black-radiator, plate-in-hot-air]"
LABELS = ("1a", "2a", "3a")
POLICY = "due: 2026-03-10 17:00\ntimezone: UTC\nlate: {penalty: 10%, per: day}"
EVENTS = 30


class Killed(BaseException):
    pass


@dataclass
class Work:
    """`right` is by label. `day` is in March, at 10:00, and None for a loose file."""

    path: pathlib.Path
    right: dict
    day: int | None


@dataclass
class Person:
    """One who `is_timed` hands in through an LMS, and the others by loose files."""

    id: str
    name: str
    is_timed: bool
    key: dict = field(default_factory=dict)
    work: list = field(default_factory=list)
    total: float | None = None
    seen_by_total: dict = field(default_factory=dict)

    @property
    def email(self):
        return f"{self.name.split()[0].lower()}@example.edu"

    def score(self):
        if not self.work:
            return self.total
        if self.total is None:
            return self.earned()
        has_work_since = any(work not in self.seen_by_total[self.total] for work in self.work)
        return None if has_work_since and self.earned() > self.total else self.total

    def earned(self):
        in_order = sorted(self.work, key=lambda work: work.day) if self.is_timed else self.work
        return round(
            sum(self._points([work for work in in_order if label in work.right], label) for label in LABELS), 4
        )

    @staticmethod
    def _points(answers, label):
        """If the last answer is right, it is as late as the first right one that stood at the end of a day."""
        if not (answers and answers[-1].right[label]):
            return 0
        standing = {max(0, (work.day or 0) - 10): work.right[label] for work in answers}
        return 1 - 0.1 * min(days for days, is_right in standing.items() if is_right)


class Term:
    def __init__(self, hw, rng, monkeypatch):
        self.hw, self.rng, self.monkeypatch = hw, rng, monkeypatch
        self.numbers, self.people, self.outside = itertools.count(1), [], hw.root.parent / "outside"
        self.outside.mkdir()
        self.pending = []
        for _ in range(4):
            self.join(None)

    def save_roster(self, delimiter=",", encoding="utf-8"):
        rows = [("id", "name", "email"), *((each.id, each.name, each.email) for each in self.people)]
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
        self.hw.write("roster.csv", text.getvalue().encode(encoding))

    def save_overrides(self):
        rows = (f"{each.email},{each.total}\n" for each in self.people if each.total is not None)
        self.hw.write("overrides.csv", "student,score\n" + "".join(rows))

    def perhaps_killed(self, job):
        """One time in three, the job first dies just before one of its writes."""
        if self.rng.random() < 1 / 3:
            writes, allowed = itertools.count(), self.rng.randrange(12)

            def replace(path, target):
                if next(writes) >= allowed:
                    raise Killed
                return os.replace(path, target)  # noqa: PTH105

            with self.monkeypatch.context() as patch:
                patch.setattr(pathlib.Path, "replace", replace)
                try:
                    return job()
                except Killed:
                    pass
        return job()

    # Events. Each returns the person whose mark it may move.

    def join(self, _):
        number = next(self.numbers)
        self.people.append(
            person := Person(f"0{number:03}x"[: 4 + number % 2], f"Pupil{number} Madeup", number % 3 > 0)
        )
        self.save_roster()
        self.perhaps_killed(self.hw.issue)
        person.key = self.hw.key(person.id)
        return person

    def hand_in(self, person):
        number, days = next(self.numbers), {*range(5, 19)} - {work.day for work in person.work}
        right = {label: self.rng.random() < 0.6 for label in self.rng.sample(LABELS, self.rng.randint(1, 3))}
        lines = [f"# version {number}", f"student: {person.id}"]
        lines += [
            f"{label}: {person.key[label][0] * (1 if ok else 7):.6g} {person.key[label][1]}"
            for label, ok in right.items()
        ]
        day = self.rng.choice(sorted(days)) if person.is_timed else None
        name = f"HW_{person.id}_attempt_2026-03-{day:02}-10-00-00_a.txt" if day else "answers.txt"
        (folder := self.outside / str(number)).mkdir()
        if self.rng.random() < 0.5:
            with zipfile.ZipFile(source := folder / "download.zip", "w") as archive:
                archive.writestr(name, "\n".join(lines))
        else:
            (source := folder / name).write_text("\n".join(lines))
        person.work.append(Work(source, right, day))
        self.pending.append(source)
        return person

    def give_again(self, person):
        self.pending += [work.path for work in person.work if self.rng.random() < 0.5]

    def withdraw(self, person):
        if person.work:
            content = person.work.pop(self.rng.randrange(len(person.work))).path.read_bytes()
            (copy,) = (name for name, kept in self.hw.snapshot("submissions").items() if kept == content)
            (self.hw.root / copy).unlink()
        return person

    def grade_some(self, person):
        if person.work:
            self.perhaps_killed(lambda: self.hw.grade(person.work[-1].path, only=True))

    def rename(self, person):
        old, person.id = person.id, f"N{next(self.numbers)}"
        self.perhaps_killed(lambda: rename(self.hw.root, old, person.id))

    def change_id_in_the_roster(self, person):
        person.id = f"0{next(self.numbers):04}"
        self.save_roster()
        self.perhaps_killed(self.hw.issue)

    def resave_roster(self, _):
        """As a spreadsheet does."""
        self.rng.shuffle(self.people)
        for each in self.people:
            each.id = each.id.lstrip("0") if each.id.isdigit() else each.id.swapcase()
        self.save_roster(*self.rng.choice([(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]))
        self.perhaps_killed(self.hw.issue)

    def override(self, person):
        person.total = self.rng.choice([None, 0, 1.5, 3])
        person.seen_by_total.setdefault(person.total, list(person.work))
        self.save_overrides()
        return person

    def export_after_an_override(self, person):
        self.override(person)
        self.perhaps_killed(lambda: export(self.hw.root, "xlsx", None, None, None, 1))
        rows = openpyxl.load_workbook(self.hw.root / "export/grades.xlsx")["Gradebook"].iter_rows(2, values_only=True)
        assert {row[0]: row[2] for row in rows} == {each.id: each.score() for each in self.people}
        return person

    def graded(self):
        """By name, as ids change."""
        sources, self.pending = self.pending, []
        results = self.perhaps_killed(lambda: self.hw.grade(*sources))
        assert {student: each["score"] for student, each in results.items()} == {p.id: p.score() for p in self.people}
        assert all(self.hw.key(person.id) == person.key for person in self.people)
        return {each["name"]: (each["status"], each["score"], each["parts"]) for each in results.values()}


def from_scratch(hw, folder, *kept):
    for name in ("assignment.yaml", "roster.csv", "overrides.csv", "private/key", "private/record.json", *kept):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (hw.root / name).is_dir() else shutil.copy)(hw.root / name, folder / name)
    return folder


@pytest.mark.parametrize("seed", range(12))
def test_a_random_term(make, monkeypatch, tmp_path, seed):
    rng = random.Random(seed)
    term = Term(make(PROBLEMS, POLICY), rng, monkeypatch)
    term.save_overrides()
    events = [*[term.hand_in] * 7, term.join, term.give_again, term.withdraw, term.grade_some, term.rename]
    events += [term.change_id_in_the_roster, term.resave_roster, term.override, term.export_after_an_override]
    before = term.graded()
    for _ in range(EVENTS):
        event = rng.choice(events)
        concerned = event(rng.choice(term.people))
        after = term.graded()
        moved = {name for name in after if after[name] != before.get(name)}
        assert moved <= {concerned and concerned.name}, event.__name__
        before = after

    grader.grade(copy := from_scratch(term.hw, tmp_path / "copy", "submissions", "private/arrivals.json"))
    assert json.loads((copy / "results/results.json").read_bytes()) == json.loads(term.hw.text("results/results.json"))
    # Work that has times needs no memory of its runs.
    timed = [person for person in term.people if person.is_timed and person.total is None]
    sources = [work.path for person in timed for work in person.work]
    at_once = grader.grade(from_scratch(term.hw, tmp_path / "at once"), rng.sample(sources, len(sources))).scores
    assert {person.id: at_once[person.id] for person in timed} == {person.id: person.score() for person in timed}
