"""What the web page remembers of each student: drafts, tries and receipts."""

import json
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.links import DATABASE_FORMAT
from grader.files.database import Database
from grader.gradebook.receipts import Receipt

_TABLES = {
    "drafts": "student TEXT, label TEXT, text TEXT NOT NULL, PRIMARY KEY (student, label)",
    "tries": "student TEXT, label TEXT, read_as TEXT, PRIMARY KEY (student, label, read_as)",
    "receipts": "student TEXT, time TEXT, code TEXT, answers TEXT, PRIMARY KEY (student, time)",
}


class HandedIn(NamedTuple):
    receipt: Receipt
    answers: dict[str, str]


class SavedWork(Database):
    """The web page's own tables in private/web.sqlite. A `student` is their sheet's seed."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, DATABASE_FORMAT, _TABLES)

    def drafts(self, student: str) -> dict[str, str]:
        return dict(self.read("SELECT label, text FROM drafts WHERE student = ?", student))

    def save_drafts(self, student: str, answers: Mapping[str, str]) -> None:
        with self.transaction() as db:
            db.executemany(
                "INSERT OR REPLACE INTO drafts VALUES (?, ?, ?)",
                [(student, *each) for each in answers.items()],
            )

    def tries(self, student: str) -> dict[str, list[str]]:
        """The readings that have been checked, by label."""
        found: dict[str, list[str]] = {}
        for label, read_as in self.read("SELECT label, read_as FROM tries WHERE student = ?", student):
            found.setdefault(label, []).append(read_as)
        return found

    def spend_try(self, student: str, label: str, read_as: str, allowed: int) -> None:
        """Count a check, unless none is left. Counting and testing are one statement, so races cannot add one."""
        with self.transaction() as db:
            db.execute(
                "INSERT OR IGNORE INTO tries SELECT :student, :label, :read_as "
                "WHERE (SELECT count(*) FROM tries WHERE student = :student AND label = :label) < :allowed",
                {"student": student, "label": label, "read_as": read_as, "allowed": allowed},
            )

    def add_receipt(self, student: str, receipt: Receipt, answers: Mapping[str, str]) -> None:
        row = (student, receipt.time.isoformat(timespec="microseconds"), receipt.code, json.dumps(answers))
        with self.transaction() as db:
            db.execute("INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?)", row)

    def receipts(self, student: str) -> list[HandedIn]:
        """Newest first."""
        rows = self.read("SELECT time, code, answers FROM receipts WHERE student = ? ORDER BY time DESC", student)
        return [
            HandedIn(Receipt(datetime.fromisoformat(time), code), json.loads(answers)) for time, code, answers in rows
        ]
