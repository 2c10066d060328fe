"""private/key and private/record.json: what was issued to whom. Grading reads these, never the bank."""

import csv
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
from grader.files.spreadsheet import unguard
from grader.files.yamltext import Document
from grader.units.tolerance import Tolerance

FORMAT = 2
_RESTORE = "Restore private/ from a backup. Drawing again would not match the sheets that students hold."


class FrozenPart(NamedTuple):
    letter: str
    points: float
    tolerance: Tolerance | None


class Frozen(NamedTuple):
    """A problem as issued. `retired` has the name and letter of each part that it has lost since."""

    problem: Problem
    parts: dict[str, FrozenPart]
    retired: tuple[tuple[str, str], ...] = ()

    def as_json(self) -> dict[str, Any]:
        parts = {
            name: {**part._asdict(), "tolerance": part.tolerance and part.tolerance._asdict()}
            for name, part in self.parts.items()
        }
        return {"definition": self.problem.document.data, "parts": parts} | (
            {"retired": self.retired} if self.retired else {}
        )


class Drawn(NamedTuple):
    """One problem on one sheet. A part's label is this number and the part's letter."""

    problem: str
    number: int
    givens: dict[str, str]
    materials: dict[str, str]


class Holder(NamedTuple):
    """Whose a sheet is, as the roster last had them.

    `seed` is the id under which it was drawn. Draws, the link and receipts hang on that, so that the id may change.
    `other_sheet` is the id of a second sheet that was drawn for them, and has been set aside.
    `may_have_been` has the ids of leavers who could not be told from them when they joined.
    """

    seed: str
    name: str = ""
    email: str = ""
    aliases: tuple[str, ...] = ()
    former_ids: tuple[str, ...] = ()
    former_names: tuple[str, ...] = ()
    former_emails: tuple[str, ...] = ()
    other_sheet: str = ""
    may_have_been: tuple[str, ...] = ()


class Issued(NamedTuple):
    """One student's sheet. A number is never given to another problem, even if its own is `withdrawn`."""

    folder: str
    last_number: int
    problems: list[Drawn]
    withdrawn: list[Drawn]
    holder: Holder


@dataclass
class Record:
    """`withdrawn` keeps the problems that are no longer set, so that answers to them are known for what they are."""

    key: bytes
    slots: tuple[Slot, ...] = ()
    problems: dict[str, Frozen] = field(default_factory=dict)
    students: dict[str, Issued] = field(default_factory=dict)
    withdrawn: dict[str, Frozen] = field(default_factory=dict)
    names_its_holders: bool = True
    has_unsaved_ids: bool = False

    @property
    def ids_ever_used(self) -> list[str]:
        return [each for student, sheet in self.students.items() for each in (student, *sheet.holder.former_ids)]

    def ever_set(self, problem: str) -> Frozen | None:
        return self.problems.get(problem) or self.withdrawn.get(problem)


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
    holders = data["holders"] if "holders" in data else _holders_as_mailed(folder)
    problems, withdrawn = (
        {name: _thaw(frozen, f"{folder.record} ({name})") for name, frozen in data.get(part, {}).items()}
        for part in ("problems", "withdrawn")
    )
    return Record(
        key,
        tuple(Slot(slot["pick"], tuple(slot["from"])) for slot in data["slots"]),
        problems,
        {student: _sheet(student, sheet, holders.get(student, {})) for student, sheet in data["students"].items()},
        withdrawn,
        names_its_holders="holders" in data,
    )


def _sheet(student: str, sheet: dict[str, Any], holder: dict[str, Any]) -> Issued:
    return Issued(
        folder=sheet["folder"],
        last_number=sheet["last_number"],
        problems=[Drawn(**drawn) for drawn in sheet["problems"]],
        withdrawn=[Drawn(**drawn) for drawn in sheet.get("withdrawn", ())],
        holder=Holder(
            seed=holder.get("seed", student),
            name=holder.get("name", ""),
            email=holder.get("email", ""),
            aliases=tuple(holder.get("aliases", ())),
            former_ids=tuple(holder.get("former_ids", ())),
            former_names=tuple(holder.get("former_names", ())),
            former_emails=tuple(holder.get("former_emails", ())),
            other_sheet=holder.get("other_sheet", ""),
            may_have_been=tuple(holder.get("may_have_been", ())),
        ),
    )


def keep_who_was_issued_to(folder: Folder, record: Record) -> None:
    """Call this before the mail-merge table is written again, as it may be all that says who the students were."""
    if not record.names_its_holders and folder.mail_merge.exists() and not folder.first_mail_merge.exists():
        atomic.write(folder.first_mail_merge, folder.mail_merge.read_bytes(), durable=True, secret=True)


def _holders_as_mailed(folder: Folder) -> dict[str, dict[str, str]]:
    """A record may name nobody. The mail-merge table that was written with it does."""
    try:
        path = folder.first_mail_merge if folder.first_mail_merge.exists() else folder.mail_merge
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = [{key: unguard(row[key] or "") for key in ("id", "name", "email")} for row in csv.DictReader(file)]
    except (OSError, ValueError, LookupError, csv.Error):
        return {}
    return {row["id"]: {**row, "name": "" if row["name"] == row["id"] else row["name"]} for row in rows}


def save_record(folder: Folder, record: Record) -> None:
    data = {
        "format": _least_format(record),
        "key": _fingerprint(record.key),
        "slots": [{"pick": slot.pick, "from": slot.pool} for slot in record.slots],
        "problems": {name: frozen.as_json() for name, frozen in record.problems.items()},
        "students": {student: _sheet_json(sheet) for student, sheet in record.students.items()},
        "holders": {student: sheet.holder._asdict() for student, sheet in record.students.items()},
        "withdrawn": {name: frozen.as_json() for name, frozen in record.withdrawn.items()},
    }
    atomic.write(folder.record, json.dumps({**data, "checksum": _checksum(data)}) + "\n", durable=True, secret=True)
    folder.first_mail_merge.unlink(missing_ok=True)


def _least_format(record: Record) -> int:
    """A grader that knows only format 1 would give a student whose id has changed a new link and new numbers."""
    return FORMAT if any(sheet.holder.seed != student for student, sheet in record.students.items()) else 1


def _sheet_json(sheet: Issued) -> dict[str, Any]:
    withdrawn = {"withdrawn": [drawn._asdict() for drawn in sheet.withdrawn]} if sheet.withdrawn else {}
    problems = [drawn._asdict() for drawn in sheet.problems]
    return {"folder": sheet.folder, "last_number": sheet.last_number, "problems": problems, **withdrawn}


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
    return Frozen(build_problem(Document(data["definition"], place)), parts, tuple(map(tuple, data.get("retired", ()))))
