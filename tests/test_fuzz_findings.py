"""Inputs on which benchmarks/fuzz.py found a fault."""

import pytest

import grader
from grader.intake.reader import read_submissions


@pytest.mark.parametrize("text", ["84.mmgkm.mmm$ym-1cccc%"])
def test_a_unit_that_would_not_read_back_is_unreadable(text):
    assert grader.mark(text, "4800 W").verdict == "unreadable"


def test_a_bullet_with_nothing_after_it_is_an_empty_line():
    (submission,) = read_submissions("a.txt", b"*\t\x00\x00\x00\x00")
    assert submission.notes[0].startswith("No answers were found")
