"""Times as forms, LMSs and instructors write them."""

import re
import warnings
from datetime import datetime, timedelta, timezone, tzinfo
from functools import partial

from dateutil import parser

_US_ZONES = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_DAY_OR_MONTH_FIRST = re.compile(r"\d{1,2}([/.-])\d{1,2}\1\d{2}")


def read_time(text: str, zone: tzinfo) -> list[datetime]:
    """Every instant that the text can mean: none, one, or month-first then day-first.

    A time with no zone is in `zone`. A date with no time is the end of that day.
    """
    text = " ".join(text[:100].split())
    if re.fullmatch(r"[3-7]\d{4}[.,]\d+", text):  # a spreadsheet's count of days
        text = str(datetime(1899, 12, 30) + timedelta(seconds=round(float(text.replace(",", ".")) * 86400)))
    # dateutil follows POSIX in reading GMT+8 as eight hours behind.
    text = re.sub(
        r"\s*(?:GMT|UTC)\s*([+-])(\d{1,2})(?::?(\d\d))?$",
        lambda m: f" {m[1]}{int(m[2]):02}{m[3] or '00'}",
        text,
    )
    found = []
    for day_first in (False, True) if _DAY_OR_MONTH_FIRST.match(text) else (False,):
        try:
            with warnings.catch_warnings(action="error"):
                read = partial(parser.parse, text, dayfirst=day_first, tzinfos=partial(_zone, zone))
                time = read(default=datetime(2001, 1, 1))
                late = read(default=datetime(2004, 3, 3, 23))
            if time.date() != late.date():
                return []
            if time.hour != late.hour:
                time = time.replace(hour=23, minute=59, second=59)
            if 1970 < time.year < 3000:
                # A fixed offset makes differences real time, across a change of the clocks too.
                offset = time.replace(tzinfo=time.tzinfo or zone).utcoffset()
                found.append(time.replace(tzinfo=timezone(offset or timedelta())))
        except (ValueError, OverflowError, Warning):
            continue
    return list(dict.fromkeys(found))


def _zone(own: tzinfo, name: str | None, offset: int | None) -> tzinfo:
    if offset is not None:
        return timezone(timedelta(seconds=offset))
    if name is None:
        return own
    for month in (1, 7):
        season = datetime(2026, month, 15, tzinfo=own)
        if season.tzname() == name:
            return timezone(season.utcoffset() or timedelta())
    if name not in _US_ZONES:
        raise ValueError(f"unknown time zone {name}")
    return timezone(timedelta(hours=_US_ZONES[name]))
