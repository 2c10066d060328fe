"""An SQLite file that threads and processes share."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from grader.files.errors import InputError, refuse_newer


class Database:
    """One connection, which serves every thread in turn. Several may use one file, each for its own `tables`."""

    def __init__(self, path: Path, version: int, tables: dict[str, str]) -> None:
        self._path = path
        self._turn = threading.Lock()
        try:
            self._db = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
            refuse_newer(self._db.execute("PRAGMA user_version").fetchone()[0], version, path)
            self._db.execute("PRAGMA journal_mode = WAL")
            # A receipt's proof is its file, which is synced. Syncing every keystroke's draft would be slow.
            self._db.execute("PRAGMA synchronous = NORMAL")
        except sqlite3.Error as error:
            raise self._unusable(error) from None
        if tables.keys() - {name for (name,) in self.read("SELECT name FROM sqlite_master")}:
            with self.transaction() as db:
                for name, columns in tables.items():
                    db.execute(f"CREATE TABLE IF NOT EXISTS {name} ({columns})")
                db.execute(f"PRAGMA user_version = {version}")

    def _unusable(self, error: sqlite3.Error) -> InputError:
        return InputError(f"cannot be used ({error}). Free some disk space, or restore it from a backup.", self._path)

    def close(self) -> None:
        self._db.close()

    @contextmanager
    def transaction(self, mode: str = "IMMEDIATE") -> Iterator[sqlite3.Connection]:
        try:
            with self._turn, self._db:
                self._db.execute(f"BEGIN {mode}")
                yield self._db
        except sqlite3.Error as error:
            raise self._unusable(error) from None

    def read(self, query: str, *arguments: str) -> list[Any]:
        with self.transaction("DEFERRED") as db:
            return db.execute(query, arguments).fetchall()
