"""private/web.sqlite: what the web page remembers, and the students' personal links."""

import base64
import json
import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from grader.bank.draw import keyed
from grader.course.receipts import Receipt
from grader.files.errors import InputError, refuse_newer

FORMAT = 1
Setting: TypeAlias = Literal["released", "address"]
_TABLES = f"""
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS revocations (student TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS drafts (student TEXT, label TEXT, text TEXT NOT NULL, PRIMARY KEY (student, label));
    CREATE TABLE IF NOT EXISTS tries (student TEXT, label TEXT, read_as TEXT, PRIMARY KEY (student, label, read_as));
    CREATE TABLE IF NOT EXISTS receipts (student TEXT, time TEXT, code TEXT, answers TEXT, PRIMARY KEY (student, time));
    CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    PRAGMA user_version = {FORMAT};
    COMMIT;
"""


def token(key: bytes, student: str, revocations: int) -> str:
    """The secret part of a student's link: 144 bits, changed by each revocation."""
    return base64.urlsafe_b64encode(keyed(key, "link", student, str(revocations))[:18]).decode()


class HandedIn(NamedTuple):
    receipt: Receipt
    answers: dict[str, str]


class Portal:
    """The database. One connection serves every thread in turn; other processes may use it too."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._turn = threading.Lock()
        try:
            self._db = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
            version = self._db.execute("PRAGMA user_version").fetchone()[0]
            refuse_newer(version, FORMAT, path)
            self._db.execute("PRAGMA journal_mode = WAL")
            # A receipt's proof is its file, which is synced. Syncing every keystroke's draft would be slow.
            self._db.execute("PRAGMA synchronous = NORMAL")
            if version < FORMAT:
                self._db.executescript(_TABLES)
        except sqlite3.Error as error:
            raise self._unusable(error) from None

    def _unusable(self, error: sqlite3.Error) -> InputError:
        return InputError(f"cannot be used ({error}). Free some disk space, or restore it from a backup.", self._path)

    def close(self) -> None:
        self._db.close()

    @contextmanager
    def _transaction(self, mode: str = "IMMEDIATE") -> Iterator[sqlite3.Connection]:
        try:
            with self._turn, self._db:
                self._db.execute(f"BEGIN {mode}")
                yield self._db
        except sqlite3.Error as error:
            raise self._unusable(error) from None

    def _read(self, query: str, *arguments: str) -> list[Any]:
        with self._transaction("DEFERRED") as db:
            return db.execute(query, arguments).fetchall()

    def revocations(self) -> dict[str, int]:
        return dict(self._read("SELECT student, count(*) FROM revocations GROUP BY student"))

    def revoke(self, student: str) -> None:
        with self._transaction() as db:
            db.execute("INSERT INTO revocations VALUES (?)", (student,))

    def drafts(self, student: str) -> dict[str, str]:
        return dict(self._read("SELECT label, text FROM drafts WHERE student = ?", student))

    def save_drafts(self, student: str, answers: Mapping[str, str]) -> None:
        with self._transaction() as db:
            db.executemany(
                "INSERT OR REPLACE INTO drafts VALUES (?, ?, ?)",
                [(student, *each) for each in answers.items()],
            )

    def tries(self, student: str) -> dict[str, list[str]]:
        """The readings that have been checked, by label."""
        found: dict[str, list[str]] = {}
        for label, read_as in self._read("SELECT label, read_as FROM tries WHERE student = ?", student):
            found.setdefault(label, []).append(read_as)
        return found

    def spend_try(self, student: str, label: str, read_as: str, allowed: int) -> None:
        """Count a check, unless none is left. Counting and testing are one statement, so races cannot add one."""
        with self._transaction() as db:
            db.execute(
                "INSERT OR IGNORE INTO tries SELECT :student, :label, :read_as "
                "WHERE (SELECT count(*) FROM tries WHERE student = :student AND label = :label) < :allowed",
                {"student": student, "label": label, "read_as": read_as, "allowed": allowed},
            )

    def add_receipt(self, student: str, receipt: Receipt, answers: Mapping[str, str]) -> None:
        row = (student, receipt.time.isoformat(timespec="microseconds"), receipt.code, json.dumps(answers))
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?)", row)

    def receipts(self, student: str) -> list[HandedIn]:
        """Newest first."""
        rows = self._read("SELECT time, code, answers FROM receipts WHERE student = ? ORDER BY time DESC", student)
        return [
            HandedIn(Receipt(datetime.fromisoformat(time), code), json.loads(answers)) for time, code, answers in rows
        ]

    def setting(self, name: Setting) -> str:
        return "".join(value for (value,) in self._read("SELECT value FROM settings WHERE name = ?", name))

    def set(self, name: Setting, value: str) -> None:
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
