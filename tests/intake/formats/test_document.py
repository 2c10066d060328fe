"""A line as one would type it."""

import pytest

from grader.intake.formats.document import Line, Span, Style


@pytest.mark.parametrize(
    ("before", "raised", "after", "text"),
    [
        ("W/m", "2o", "C", "W/m^(2) °C"),
        ("ft", "2 ◦", "F", "ft^(2) °F"),
        ("W m", "-", "² K", "W m⁻² K"),
        ("10", "20", " C", "10^(20) C"),
    ],
)
def test_a_raised_run_may_hold_more_or_less_than_a_power(before, raised, after, text):
    assert Line((Span(before), Span(raised, Style.RAISED), Span(after))).text == text
