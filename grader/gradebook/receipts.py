"""Submissions made on the web page: ordinary files, whose time is signed so that it can be trusted."""

import hmac
import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import NamedTuple

from grader.bank.draw import keyed
from grader.intake.submission import Entry, Submission

_DRAFT = "draft:"


class Signed(NamedTuple):
    time: datetime | None
    is_a_draft: bool


class Receipt(NamedTuple):
    time: datetime
    code: str


def _code(key: bytes, seed: str, time: str, entries: Iterable[Entry]) -> str:
    return keyed(key, "receipt", seed, time, *(text for entry in entries for text in entry)).hex()[:20]


def _signed_file(key: bytes, student: str, seed: str, stamp: str, answers: Mapping[str, str]) -> tuple[str, str]:
    code = _code(key, seed, stamp, (Entry(*answer) for answer in answers.items()))
    content = {"format": 1, "student": student, "receipt": f"{stamp} {code}", "answers": dict(answers)}
    return code, json.dumps(content, indent=2) + "\n"


def receipted_file(
    key: bytes, student: str, seed: str, time: datetime, answers: Mapping[str, str]
) -> tuple[Receipt, str]:
    """The receipt, and the text of the answer file that carries it."""
    code, text = _signed_file(key, student, seed, time.isoformat(timespec="microseconds"), answers)
    return Receipt(time, code), text


def draft_file(key: bytes, student: str, seed: str, time: datetime | None, answers: Mapping[str, str]) -> str:
    """The same, for answers that were only saved."""
    stamp = _DRAFT + (time.isoformat(timespec="microseconds") if time else "")
    return _signed_file(key, student, seed, stamp, answers)[1]


def verified(key: bytes, seed: str, submission: Submission) -> Signed | None:
    """What the server signed, if the receipt is genuine and the answers are untouched."""
    stamp, _, code = submission.receipt.partition(" ")
    if not hmac.compare_digest(code.encode("utf-8", "replace"), _code(key, seed, stamp, submission.entries).encode()):
        return None
    time = stamp.removeprefix(_DRAFT)
    return Signed(datetime.fromisoformat(time) if time else None, is_a_draft=time != stamp)
