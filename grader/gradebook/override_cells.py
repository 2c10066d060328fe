"""The value of one cell of overrides.csv. Each function raises ValueError, with words that follow the row's place."""

import re
from datetime import UTC, datetime, timedelta

from grader.assignment.deadlines import Policy
from grader.gradebook.override_table import YES
from grader.intake.times import read_time

_NO = ("no", "n", "false", "0")


def is_yes(text: str) -> bool:
    if text.lower() not in YES + _NO:
        raise ValueError(f"`excused` is “{text}”. Write yes, or leave it empty.")
    return text.lower() in YES


def score_in(text: str, most: float) -> float:
    match = re.fullmatch(r"(\d*[.,]?\d+) ?(%?)", text)
    score = float(match[1].replace(",", ".")) * (most / 100 if match[2] else 1) if match else -1
    if not 0 <= score <= most + 1e-6:
        raise ValueError(f"the score is “{text}”. Give points from 0 to {most:g}, or a percentage.")
    return score


def time_in(text: str, policy: Policy) -> datetime:
    readings = read_time(text, policy.zone)
    if len(readings) != 1 and not (readings and policy.dates):
        raise ValueError(f"“{text}” is not one clear time. Write it like 2027-03-04 17:00, or set `dates`.")
    return policy.choose_time(readings)


def extension_in(text: str, due: datetime, policy: Policy) -> datetime:
    length = re.fullmatch(r"\+?(\d{1,3}) ?(d|days?|h|hours?|w|weeks?)", text, re.IGNORECASE)
    if not length:
        return time_in(text, policy)
    number, unit = int(length[1]), length[2][0].lower()
    if unit == "h":
        return due + timedelta(hours=number)
    # The same time of day, even across a change of the clocks.
    return (due.astimezone(policy.zone) + timedelta(days=number * (7 if unit == "w" else 1))).astimezone(UTC)
