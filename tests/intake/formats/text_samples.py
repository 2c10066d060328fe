"""What the tests of the text-based formats share: ways to look at a Document, and seeded damage."""

import random

from grader.files.errors import InputError
from grader.intake.formats.document import Table


def texts(document):
    return [line.text for line in document.lines()]


def having(style, document):
    """The text that has a style, line by line."""
    found = ("".join(span.text for span in line.spans if span.style & style).strip() for line in document.lines())
    return [text for text in found if text]


def cells(document):
    (table,) = (block for block in document.blocks if isinstance(block, Table))
    return [[" ".join(line.text for line in cell) for cell in row] for row in table.rows]


def damaged(sample, count, seed):
    """Copies with pieces cut out, moved or repeated, so that the damage is made of the format's own marks."""
    chance = random.Random(seed)
    for _ in range(count):
        copy = sample
        for _ in range(chance.randint(1, 6)):
            at, start = chance.randrange(len(copy) + 1), chance.randrange(len(sample))
            piece = sample[start : start + chance.randint(0, 12)] * chance.choice((1, 1, 1, 3, 70))
            copy = copy[:at] + piece + copy[at + chance.randint(0, 10) :]
        yield copy


def survives_damage(read, sample, count=200, seed=1):
    for copy in damaged(sample, count, seed):
        try:
            lines = texts(read(copy))
        except InputError as error:
            assert error.cause.startswith("is ") and error.cause.endswith("."), copy
        else:
            assert "\n" not in "".join(lines), copy
            "".join(lines).encode()
