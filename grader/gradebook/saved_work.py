"""What the web page remembers of each student: drafts, tries, receipts and attachments. Grading reads the drafts."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.links import DATABASE_FORMAT, SETTINGS_TABLE
from grader.files.database import Database
from grader.gradebook.receipts import Receipt

_TABLES = {
    "drafts": "student TEXT, label TEXT, text TEXT NOT NULL, PRIMARY KEY (student, label)",
    # Lateness goes by the minute, so the last save of each minute is all that is needed.
    "saves": "student TEXT, label TEXT, minute TEXT, text TEXT NOT NULL, saved TEXT NOT NULL, typed TEXT NOT NULL, "
    "PRIMARY KEY (student, label, minute)",
    "tries": "student TEXT, label TEXT, read_as TEXT, PRIMARY KEY (student, label, read_as)",
    "receipts": "student TEXT, time TEXT, code TEXT, answers TEXT, PRIMARY KEY (student, time)",
    "attachments": "student TEXT, time TEXT, path TEXT, size INTEGER, digest TEXT, PRIMARY KEY (student, path)",
    "visits": "student TEXT PRIMARY KEY, time TEXT NOT NULL",
    **SETTINGS_TABLE,
}
_MINUTE = len("2027-03-04T17:00")


class HandedIn(NamedTuple):
    receipt: Receipt
    answers: dict[str, str]


class Typing(NamedTuple):
    """`time` is when it was typed, which may be long before it reaches the server."""

    text: str
    time: datetime


class Save(NamedTuple):
    """A draft from before saves were noted has no `time`."""

    label: str
    text: str
    time: datetime | None


class Attached(NamedTuple):
    """`path` is under submissions/."""

    time: datetime
    path: str
    size: int
    digest: str


class Activity(NamedTuple):
    """When a student first opened their page, last typed on it, and last handed in or attached something."""

    opened: datetime | None = None
    drafted: datetime | None = None
    handed_in: datetime | None = None


def _stamp(time: datetime) -> str:
    return time.astimezone(UTC).isoformat(timespec="microseconds")


class SavedWork(Database):
    """The web page's own tables in private/web.sqlite. A `student` is their sheet's seed."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, DATABASE_FORMAT, _TABLES)
        if not self.read("SELECT 1 FROM settings WHERE name = 'saves'"):
            self._adopt_older_drafts()

    def _adopt_older_drafts(self) -> None:
        """Those of students who never submitted, unless they may have been typed with the solutions in view."""
        with self.transaction() as db:
            db.execute(
                "INSERT OR IGNORE INTO saves SELECT student, label, '', text, '', '' FROM drafts "
                "WHERE student NOT IN (SELECT student FROM receipts) "
                "AND NOT EXISTS (SELECT 1 FROM settings WHERE name IN ('released', 'saves') AND value != '')"
            )
            db.execute("INSERT OR REPLACE INTO settings VALUES ('saves', 'noted')")

    def drafts(self, student: str) -> dict[str, str]:
        return dict(self.read("SELECT label, text FROM drafts WHERE student = ?", student))

    def save_drafts(self, student: str, typing: Mapping[str, Typing], now: datetime) -> None:
        """For each part, what was typed last holds, whichever tab or device gets through last."""
        with self.transaction() as db:
            drafts = dict(db.execute("SELECT label, text FROM drafts WHERE student = ?", (student,)))
            last_typed = dict(
                db.execute("SELECT label, max(typed) FROM saves WHERE student = ? GROUP BY 1", (student,))
            )
            for label, (text, typed) in typing.items():
                if text != drafts.get(label, "") and _stamp(typed) >= last_typed.get(label, ""):
                    db.execute("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?)", (student, label, text))
                    save = (student, label, _stamp(now)[:_MINUTE], text, _stamp(now), _stamp(typed))
                    db.execute("INSERT OR REPLACE INTO saves VALUES (?, ?, ?, ?, ?, ?)", save)

    def saves(self, student: str) -> list[Save]:
        """Oldest first."""
        rows = self.read("SELECT label, text, saved FROM saves WHERE student = ? ORDER BY saved, label", student)
        return [Save(label, text, datetime.fromisoformat(saved) if saved else None) for label, text, saved in rows]

    def last_save(self, student: str) -> datetime | None:
        ((saved,),) = self.read("SELECT max(saved) FROM saves WHERE student = ?", student)
        return datetime.fromisoformat(saved) if saved else None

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
        row = (student, _stamp(receipt.time), receipt.code, json.dumps(answers))
        with self.transaction() as db:
            db.execute("INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?)", row)

    def receipts(self, student: str) -> list[HandedIn]:
        """Newest first."""
        rows = self.read("SELECT time, code, answers FROM receipts WHERE student = ? ORDER BY time DESC", student)
        return [
            HandedIn(Receipt(datetime.fromisoformat(time), code), json.loads(answers)) for time, code, answers in rows
        ]

    def add_attachment(self, student: str, file: Attached) -> None:
        with self.transaction() as db:
            db.execute(
                "INSERT OR REPLACE INTO attachments VALUES (?, ?, ?, ?, ?)", (student, _stamp(file.time), *file[1:])
            )

    def attachments(self, student: str) -> list[Attached]:
        """Oldest first."""
        rows = self.read("SELECT time, path, size, digest FROM attachments WHERE student = ? ORDER BY 1, 2", student)
        return [Attached(datetime.fromisoformat(time), *rest) for time, *rest in rows]

    def note_visit(self, student: str, now: datetime) -> None:
        if not self.read("SELECT 1 FROM visits WHERE student = ?", student):
            with self.transaction() as db:
                db.execute("INSERT OR IGNORE INTO visits VALUES (?, ?)", (student, _stamp(now)))

    def activity(self) -> dict[str, Activity]:
        """By student."""
        queries = (
            "SELECT student, time FROM visits",
            "SELECT student, max(saved) FROM saves WHERE text != '' GROUP BY 1",
            "SELECT student, max(time) FROM (SELECT student, time FROM receipts "
            "UNION ALL SELECT student, time FROM attachments) GROUP BY 1",
        )
        times = [{who: datetime.fromisoformat(time) for who, time in self.read(query) if time} for query in queries]
        return {student: Activity(*(each.get(student) for each in times)) for own in times for student in own}
