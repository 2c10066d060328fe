"""Inputs on which benchmarks/fuzz.py found a fault."""

import pytest

import grader


@pytest.mark.parametrize("text", ["84.mmgkm.mmm$ym-1cccc%"])
def test_a_unit_that_would_not_read_back_is_unreadable(text):
    assert grader.mark(text, "4800 W").verdict == "unreadable"
