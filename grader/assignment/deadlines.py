"""Due dates and what lateness costs."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal, NamedTuple

from grader.files.errors import count

_PERIODS = {"day": timedelta(days=1), "hour": timedelta(hours=1), "once": timedelta.max}
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


class Lateness(NamedTuple):
    """`penalty` is the share of the earned score that is lost."""

    text: str
    penalty: float


@dataclass(frozen=True)
class Policy:
    zone: tzinfo
    due: datetime | None
    penalty: float
    per: Literal["day", "hour", "once"]
    most: float
    grace_minutes: int
    counts: Literal["last", "first", "best"]
    dates: Literal["month-first", "day-first"] | None

    def lateness(self, time: datetime, extension: datetime | None) -> Lateness | None:
        """None if the time is on or before the student's due date. Seconds do not count."""
        if not (due := extension or self.due):
            return None
        time, due = (each.astimezone(UTC).replace(second=0, microsecond=0) for each in (time, due))
        if (late := time - due) <= timedelta(minutes=self.grace_minutes):
            return None
        if self.per == "day" and late > timedelta(hours=12):
            # A day ends at the same time of day, also when the clocks have changed.
            late = time.astimezone(self.zone).replace(tzinfo=None) - due.astimezone(self.zone).replace(tzinfo=None)
        periods = max(1, math.ceil(late / _PERIODS[self.per]))
        hours, minutes = divmod(math.ceil(late / timedelta(minutes=1)), 60)
        pieces = zip((*divmod(hours, 24), minutes), ("day", "hour", "minute"), strict=True)
        text = " ".join([count(number, noun) for number, noun in pieces if number][:2])
        return Lateness(f"{text} late", round(min(self.most, self.penalty * periods), 9))

    def choose_time(self, readings: list[datetime]) -> datetime:
        """One of `read_time`'s readings: by the `dates` setting, else the nearest to the due date."""
        if self.dates or not (due := self.due):
            return readings[-1 if self.dates == "day-first" else 0]
        return min(readings, key=lambda time: abs(time - due))

    def write(self, time: datetime) -> str:
        """A time in the course's zone, the same in every locale."""
        local = time.astimezone(self.zone)
        return f"{local.day} {_MONTHS[local.month - 1]} {local.year}, {local:%H:%M} {local.tzname()}"

    def describe_penalty(self) -> str:
        """A sentence for the sheet, if lateness costs anything."""
        if not (self.due and self.penalty):
            return ""
        each = "" if self.per == "once" else f" for each {self.per} begun"
        cap = f", up to {self.most * 100:g}%" if self.most < 1 else ""
        return f"Late work loses {self.penalty * 100:g}% of its score{each}{cap}."
