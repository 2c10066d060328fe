import zipfile

import pytest

from grader.files.errors import InputError
from grader.intake.ahead import read_ahead
from grader.intake.reader import read_submissions
from grader.intake.sources import Upload, uploads
from tests.intake.formats.pdf_samples import handmade, put


def answer_pdf(watts):
    return handmade(put(f"1a: {watts} W"))


def test_a_zip_reads_the_same_with_pdfs_read_ahead(tmp_path):
    files = [answer_pdf(1), b"1a: 2 W", answer_pdf(3), b"%PDF-1.7 cut short", answer_pdf(3), answer_pdf(6), b"1a: 7 W"]
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for number, data in enumerate(files):
            archive.writestr(f"{number}.{'pdf' if data.startswith(b'%PDF') else 'txt'}", data)

    def read(each):
        return [found for upload in each for found in read_submissions(upload.source, upload.read())]

    ahead = read(read_ahead(uploads(tmp_path, "in")))
    assert ahead == read(uploads(tmp_path, "in"))
    assert [found.failed for found in ahead] == [False, False, False, True, False, False, False]


def test_a_file_that_cannot_be_fetched_fails_in_its_turn():
    def refuse():
        raise InputError("is locked.")

    first, second = read_ahead([Upload("a.pdf", lambda: answer_pdf(1)), Upload("b.pdf", refuse)])
    assert not read_submissions(first.source, first.read())[0].failed
    with pytest.raises(InputError, match="is locked"):
        second.read()


@pytest.mark.parametrize(("first", "rest", "held"), [("txt", "pdf", 1), ("pdf", "pdf", 2), ("pdf", "txt", 6)])
def test_only_a_few_files_are_held_at_once(first, rest, held):
    fetched = []

    def upload(kind):
        data = answer_pdf(1) if kind == "pdf" else b"1a: 1 W"
        return Upload(f"file.{kind}", lambda: fetched.append(kind) or data)

    next(read_ahead(map(upload, [first] + [rest] * 20)))
    assert len(fetched) == held
