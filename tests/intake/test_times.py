from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from grader.intake.times import read_time


@pytest.mark.parametrize(
    ("text", "instants"),
    [
        ("2025/03/04 2:05:00\u202fPM EST", ["2025-03-04T19:05Z"]),
        ("2025/03/04 2:05:00 PM GMT+5:30", ["2025-03-04T08:35Z"]),
        ("Tuesday, 4 March 2025, 2:05 PM", ["2025-03-04T13:05Z"]),
        ("2025-07-04 14:05 CEST", ["2025-07-04T12:05Z"]),
        ("3/4/25 14:05:00", ["2025-03-04T13:05Z", "2025-04-03T12:05Z"]),
        ("25.03.2025 14:05", ["2025-03-25T13:05Z"]),
        ("2025-03-04", ["2025-03-04T22:59:59Z"]),
        ("45720.5", ["2025-03-04T11:00Z"]),
        ("4 March", []),
        ("2025-03-04 14:05 XYZ", []),
        ("-", []),
    ],
)
def test_every_instant_that_a_time_can_mean(text, instants):
    assert read_time(text, ZoneInfo("Europe/Berlin")) == [datetime.fromisoformat(each) for each in instants]
