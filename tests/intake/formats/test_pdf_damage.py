"""PDFs that cannot be read, and pages that make no sense."""

import io
import random
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pypdf
import pytest

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats import pdf
from grader.intake.formats.pdf.pages import read_pages
from tests.intake.formats.pdf_samples import handmade, put, texts

FOLDER = Path(__file__).parents[2] / "data" / "formats" / "pdf"
ROUNDS = 60


def encrypted(user_password):
    writer, file = pypdf.PdfWriter(clone_from=io.BytesIO(handmade(put("42 W")))), io.BytesIO()
    writer.encrypt(user_password, "owner")
    writer.write(file)
    return file.getvalue()


@pytest.mark.parametrize("data", [b"", b"%PDF-1.7\n", b"not a PDF", handmade(put("42 W"))[:60], handmade()])
def test_a_damaged_pdf_is_refused(data):
    with pytest.raises(InputError, match=r"^is a damaged PDF\. Ask"):
        pdf.read(data)


def test_a_pdf_that_needs_a_password_is_refused():
    with pytest.raises(InputError, match=r"^is a PDF that needs a password"):
        pdf.read(encrypted("secret"))


def test_a_pdf_with_only_an_owners_password_is_read():
    assert texts(pdf.read(encrypted(""))) == ["42 W"]


def test_pages_are_read_up_to_the_limit():
    pages = [put("42 W")] * limits.PDF_PAGES
    assert len(texts(pdf.read(handmade(*pages)))) == limits.PDF_PAGES
    with pytest.raises(InputError, match=f"^is a PDF of {limits.PDF_PAGES + 1} pages, over the limit"):
        pdf.read(handmade(*pages, ""))


def test_the_caller_never_loads_the_pdf_library():
    script = "import sys; from grader.intake.formats import pdf; pdf.read(sys.stdin.buffer.read()); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], input=handmade(put("42 W")), capture_output=True, check=True)
    assert b"pypdfium2" not in done.stdout


# These call the reader in this process, where a fault of its own is not turned into a refusal.


@pytest.mark.parametrize("name", ["writer", "xelatex", "browser"])
def test_spoiled_bytes_are_read_or_refused(name):
    chance, whole = random.Random(name), (FOLDER / f"{name}.pdf").read_bytes()
    for _ in range(ROUNDS // 4):
        data = bytearray(whole)
        for _ in range(chance.choice([1, 5, 50])):
            data[chance.randrange(len(data))] = chance.randrange(256)
        with suppress(InputError):
            read_pages(bytes(data[: chance.choice([len(data), len(data), chance.randrange(len(data))])]))


def scribble(chance, wild):
    """Text, rules and shapes, crowded together."""

    def number():
        return (
            chance.choice([0, -1, 0.001, 1, 1e9]) if wild and chance.random() < 0.1 else chance.randrange(100, 260, 4)
        )

    x, y, length = number(), number(), chance.choice([0, 3, 8, 24, 60])
    text = chance.choice(["7", "(7)", "a7 = 7", "[", "x`", "\\250", "/", "7,", "-7"])
    choices = [put(text, x, y, chance.choice([6, 8, 12, 12, 20]))] * 4
    if wild:
        choices += [
            f"{x} {y} m {x + length} {y} l S ",
            f"{x} {y} m {x} {y + length} l S ",
            f"{x} {y} {length} {chance.choice([0, 1, 16, 40])} re {chance.choice(['S', 'S', 'f', 'B'])} ",
            f"{x} {y} m {' '.join(str(number()) for _ in range(6))} c {chance.choice('Ssf')} ",
            f"{chance.choice([0, 0, 0.5, 1])} g ",
            put(text, x, y, number(), before=f"{' '.join(str(chance.choice([0, 1, -1])) for _ in range(6))} cm"),
        ]
    return chance.choice(choices)


def test_any_page_gives_lines_that_lie_on_it():
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        for line in read_pages(handmade("".join(scribble(chance, wild=True) for _ in range(150)))).lines():
            assert all(0 <= share <= 1 for share in line.box), seed


def test_no_visible_character_is_lost_or_doubled():
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        words = [
            put(chr(0x41 + at), chance.uniform(100, 200), chance.uniform(100, 200), chance.choice([7, 12]))
            for at in range(26)
        ]
        bars = [f"{chance.uniform(100, 200):.1f} {chance.uniform(100, 200):.1f} 12 0.5 re f " for _ in range(20)]
        lines = read_pages(handmade("".join(words + bars))).lines()
        letters = [char for line in lines for span in line.spans for char in span.text if char.isalpha()]
        assert "".join(sorted(letters)) == "ABCDEFGHIJKLMNOPQRSTUVWXYZ", seed
