from hypothesis import given, settings

from grader.intake.formats.xls import read
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import sample, shown

BOOK = sample("calc.xls")


def test_a_workbook_from_libreoffice_reads_as_it_looks():
    assert shown(read(BOOK)) == samples.CALC_BOOK


def test_an_old_word_file_is_told_from_a_workbook():
    word = BOOK.replace("Workbook".encode("utf-16-le"), "WordDocu".encode("utf-16-le"))
    samples.assert_refused(read, word, "old or password-protected")


def test_a_workbook_with_a_password_says_so():
    # The record after the workbook's first becomes FILEPASS, whose number is 0x2F.
    second = BOOK.index(b"\x09\x08\x10\x00\x00\x06\x05\x00") + 20
    samples.assert_refused(read, BOOK[:second] + b"\x2f\x00" + BOOK[second + 2 :], "password-protected")


def test_other_bytes_are_not_a_workbook():
    samples.assert_refused(read, b"1a: 5 W", "not a workbook")


@settings(max_examples=30)
@given(samples.damaged(BOOK))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)
