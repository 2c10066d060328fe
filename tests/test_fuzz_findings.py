"""Inputs on which benchmarks/fuzz.py found a fault."""

import pytest

import grader
from grader.intake.extract import extract
from grader.intake.reader import read_submissions
from tests.intake.formats.office_samples import sample


@pytest.mark.parametrize("text", ["84.mmgkm.mmm$ym-1cccc%"])
def test_a_unit_that_would_not_read_back_is_unreadable(text):
    assert grader.mark(text, "4800 W").verdict == "unreadable"


def test_a_bullet_with_nothing_after_it_is_an_empty_line():
    (submission,) = read_submissions("a.txt", b"*\t\x00\x00\x00\x00")
    assert submission.notes[0].startswith("No answers were found")


def test_a_workbook_whose_sectors_loop_is_refused_as_damaged_not_as_slow():
    book = bytearray(sample("calc.xls"))
    # The table of small sectors starts at byte 1536. The second now leads back to the first.
    book[1540:1544] = bytes(4)
    with pytest.raises(grader.InputError, match="not a workbook that can be opened"):
        extract("xls", bytes(book))
