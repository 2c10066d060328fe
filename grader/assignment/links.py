"""The students' personal links: their secrets, where they lead, and whether they show the feedback yet."""

import base64
from pathlib import Path
from typing import Literal, TypeAlias

from grader.bank.draw import keyed
from grader.files.database import Database

DATABASE_FORMAT = 1
Setting: TypeAlias = Literal["released", "address"]
SETTINGS_TABLE = {"settings": "name TEXT PRIMARY KEY, value TEXT NOT NULL"}
_TABLES = {"revocations": "student TEXT NOT NULL", **SETTINGS_TABLE}


def token(key: bytes, seed: str, revocations: int) -> str:
    """The secret part of a student's link: 144 bits, changed by each revocation."""
    return base64.urlsafe_b64encode(keyed(key, "link", seed, str(revocations))[:18]).decode()


class Links(Database):
    """The tables of private/web.sqlite that the instructor's commands use too. A `student` is their seed."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, DATABASE_FORMAT, _TABLES)

    def revocations(self) -> dict[str, int]:
        return dict(self.read("SELECT student, count(*) FROM revocations GROUP BY student"))

    def revoke(self, student: str) -> None:
        with self.transaction() as db:
            db.execute("INSERT INTO revocations VALUES (?)", (student,))

    def setting(self, name: Setting) -> str:
        return "".join(value for (value,) in self.read("SELECT value FROM settings WHERE name = ?", name))

    def set(self, name: Setting, value: str) -> None:
        with self.transaction() as db:
            db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
