import random

import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role, Style
from grader.intake.formats.plain import read
from tests.intake.formats.text_samples import cells, having, survives_damage, texts

TABLES = [
    "| Part | Answer |\n|:--|--:|\n| 1a | 4800 W |\n|  | 5 K |",
    "+------+--------+\n| Part | Answer |\n+======+========+\n| 1a   | 4800 W |\n|      | 5 K    |\n+------+--------+",
    "┌────┬──────┐\n│Part│Answer│\n├────┼──────┤\n│1a  │4800 W│\n│    │5 K   │\n└────┴──────┘",
    "Part | Answer\n-----+-------\n1a   | 4800 W\n     | 5 K",
]
FRAMES = [
    "+-----------+\n| Q = 768 W |\n+-----------+",
    "╔═══════════╗\n║ Q = 768 W ║\n║           ║\n╚═══════════╝",
    "*************\n* Q = 768 W *\n*************",
]


def test_lines_keep_their_numbers_and_wide_gaps_become_tabs():
    lines = read("  1a:   4800  W\n\n----------\n2a:\t\t5 K").lines()
    assert [(line.place, line.text) for line in lines] == [("line 1", "1a:\t4800 W"), ("line 4", "2a:\t5 K")]


@pytest.mark.parametrize("table", TABLES)
def test_a_drawn_table_is_a_table(table):
    assert cells(read(table)) == [["Part", "Answer"], ["1a", "4800 W"], ["", "5 K"]]


@pytest.mark.parametrize("frame", FRAMES)
def test_a_framed_line_is_boxed(frame):
    document = read(f"so\n{frame}\nnext")
    assert (texts(document), having(Style.BOXED, document)) == (["so", "Q = 768 W", "next"], ["Q = 768 W"])


def test_an_underlined_title_is_a_heading_but_an_underlined_result_is_not():
    document = read("Problem 1\n=========\nQ = 768 W\n---------")
    assert [line.role for line in document.lines()] == [Role.HEADING, Role.BODY]
    assert having(Style.UNDERLINED, document) == ["Q = 768 W"]


def test_typed_emphasis_is_kept():
    document = read("Q = ~~700~~ **768 W/m**2**\n__Answer:__ 5")
    assert (texts(document), having(Style.BOLD, document)) == (
        ["Q =  768 W/m**2", "Answer: 5"],
        ["768 W/m**2", "Answer:"],
    )


@pytest.mark.parametrize("text", ["T**4 - T_s**4", "T_in - T_out", "|q| = |a - b|\n|r| = |c - d|", "-5", "a ** b ** c"])
def test_arithmetic_is_left_alone(text):
    assert texts(read(text)) == text.split("\n")


def test_any_sum_is_left_alone():
    chance = random.Random(1)
    for _ in range(500):
        terms = chance.choices(["2", "0.8", "T_s", "(a_1 - b)", "k", "5.", "q''"], k=6)
        text = "".join(term + chance.choice(["*", "**", " * ", " ** ", "**-", "/", " - "]) for term in terms) + "1"
        assert texts(read(text)) == [text]


@pytest.mark.parametrize(
    ("text", "cause"), [("9" * 2_000_000, "limit of 1 MB"), ("a\n" * 10_001, "10000 lines")], ids=len
)
def test_too_much_is_refused(text, cause):
    with pytest.raises(InputError, match=f"^is .*{cause}"):
        read(text)


def test_no_damage_raises_anything_else():
    survives_damage(read, "\n".join([*TABLES, *FRAMES, "**a** ~~b~~\n====="]))
