"""private/key and private/record.json: what was issued to whom. Grading reads these, never the bank."""

import hashlib
import json
import re
import secrets
import sys
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from grader.assignment.paths import Folder
from grader.assignment.settings import Slot
from grader.bank.build import build_problem
from grader.bank.draw import keyed
from grader.bank.problem import Problem
from grader.files import atomic
from grader.files.errors import InputError, refuse_newer
from grader.files.yamltext import Document
from grader.units.tolerance import Tolerance

FORMAT = 1
_RESTORE = "Restore private/ from a backup. Drawing again would not match the sheets that students hold."


class FrozenPart(NamedTuple):
    letter: str
    points: float
    tolerance: Tolerance | None


class Frozen(NamedTuple):
    """A problem as issued."""

    problem: Problem
    parts: dict[str, FrozenPart]

    def as_json(self) -> dict[str, Any]:
        parts = {
            name: {**part._asdict(), "tolerance": part.tolerance and part.tolerance._asdict()}
            for name, part in self.parts.items()
        }
        return {"definition": self.problem.document.data, "parts": parts}


class Drawn(NamedTuple):
    """One problem on one sheet. A part's label is this number and the part's letter."""

    problem: str
    number: int
    givens: dict[str, str]
    materials: dict[str, str]


class Issued(NamedTuple):
    """One student's sheet. `last_number` is never reused, even if its problem is withdrawn."""

    folder: str
    last_number: int
    problems: list[Drawn]


@dataclass
class Record:
    key: bytes
    slots: tuple[Slot, ...] = ()
    problems: dict[str, Frozen] = field(default_factory=dict)
    students: dict[str, Issued] = field(default_factory=dict)


def open_record(folder: Folder) -> Record:
    """The record, or an empty one under a new key if nothing has been issued."""
    if folder.record.exists():
        return load_record(folder)
    _refuse_if_lost(folder)
    if not folder.key.exists():
        atomic.write(folder.key, secrets.token_hex(32) + "\n", durable=True, secret=True)
    return Record(_load_key(folder))


def load_record(folder: Folder) -> Record:
    """The record of an assignment that has been issued."""
    if not folder.record.exists():
        _refuse_if_lost(folder)
        raise InputError("has not been issued yet. Run `grader issue` first.", folder.root)
    key = _load_key(folder)
    try:
        data = json.loads(folder.record.read_bytes(), object_hook=_share_numbers)
        refuse_newer(data["format"], FORMAT, folder.record)
        whole = data.pop("checksum") == _checksum(data)
    except (ValueError, LookupError, TypeError, OSError, RecursionError):
        whole = False
    if not whole:
        raise InputError(f"the record is damaged or has been edited. {_RESTORE}", folder.record)
    if data["key"] != _fingerprint(key):
        raise InputError(f"the key is damaged, or belongs to another assignment. {_RESTORE}", folder.key)
    return Record(
        key,
        tuple(Slot(slot["pick"], tuple(slot["from"])) for slot in data["slots"]),
        {name: _thaw(frozen, f"{folder.record} ({name})") for name, frozen in data["problems"].items()},
        {
            student: Issued(sheet["folder"], sheet["last_number"], [Drawn(**drawn) for drawn in sheet["problems"]])
            for student, sheet in data["students"].items()
        },
    )


def save_record(folder: Folder, record: Record) -> None:
    data = {
        "format": FORMAT,
        "key": _fingerprint(record.key),
        "slots": [{"pick": slot.pick, "from": slot.pool} for slot in record.slots],
        "problems": {name: frozen.as_json() for name, frozen in record.problems.items()},
        "students": {
            student: {**sheet._asdict(), "problems": [drawn._asdict() for drawn in sheet.problems]}
            for student, sheet in record.students.items()
        },
    }
    atomic.write(folder.record, json.dumps({**data, "checksum": _checksum(data)}) + "\n", durable=True, secret=True)


def _refuse_if_lost(folder: Folder) -> None:
    signs = [folder.results / "results.json", folder.private / "answer-key.csv", folder.database]
    if any(path.exists() for path in signs) or any(folder.issued.glob("*/*")):
        raise InputError(f"the record is missing, but sheets have been issued. {_RESTORE}", folder.record)


def _load_key(folder: Folder) -> bytes:
    try:
        text = folder.key.read_bytes().strip()
    except OSError:
        raise InputError(f"the key is missing or cannot be read. {_RESTORE}", folder.key) from None
    if not re.fullmatch(rb"[0-9a-f]{64}", text):
        raise InputError(f"the key is damaged. {_RESTORE}", folder.key)
    return bytes.fromhex(text.decode())


def _fingerprint(key: bytes) -> str:
    return keyed(key, "fingerprint").hex()[:16]


def _checksum(data: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


def _share_numbers(entry: dict[str, Any]) -> dict[str, Any]:
    """A large class repeats the same few thousand numbers a million times."""
    if "number" in entry and "givens" in entry and isinstance(entry["number"], int):
        entry["givens"] = {name: sys.intern(number) for name, number in entry["givens"].items()}
    return entry


def _thaw(data: dict[str, Any], place: str) -> Frozen:
    parts = {
        name: FrozenPart(part["letter"], part["points"], part["tolerance"] and Tolerance(**part["tolerance"]))
        for name, part in data["parts"].items()
    }
    return Frozen(build_problem(Document(data["definition"], place)), parts)
