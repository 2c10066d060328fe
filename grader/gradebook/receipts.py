"""Submissions made on the web page: ordinary files, whose time is signed so that it can be trusted."""

import hmac
import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import NamedTuple

from grader.bank.draw import keyed
from grader.intake.submission import Entry, Submission


class Receipt(NamedTuple):
    time: datetime
    code: str


def _code(key: bytes, seed: str, time: str, entries: Iterable[Entry]) -> str:
    return keyed(key, "receipt", seed, time, *(text for entry in entries for text in entry)).hex()[:20]


def receipted_file(
    key: bytes, student: str, seed: str, time: datetime, answers: Mapping[str, str]
) -> tuple[Receipt, str]:
    """The receipt, and the text of the answer file that carries it."""
    stamp = time.isoformat(timespec="microseconds")
    code = _code(key, seed, stamp, (Entry(*answer) for answer in answers.items()))
    content = {"format": 1, "student": student, "receipt": f"{stamp} {code}", "answers": dict(answers)}
    return Receipt(time, code), json.dumps(content, indent=2) + "\n"


def verified_time(key: bytes, seed: str, submission: Submission) -> datetime | None:
    """The server's time, if the receipt is genuine and the answers are untouched."""
    stamp, _, code = submission.receipt.partition(" ")
    genuine = hmac.compare_digest(code.encode("utf-8", "replace"), _code(key, seed, stamp, submission.entries).encode())
    return datetime.fromisoformat(stamp) if genuine else None
