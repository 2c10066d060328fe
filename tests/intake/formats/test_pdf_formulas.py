"""Formulas and footnotes, placed as real programs place them. Courier's letters are 0.6 of their size wide."""

import pytest

from grader.intake.formats import pdf
from grader.intake.formats.document import Role, Style
from tests.intake.formats.pdf_samples import handmade, put, stream, styled, texts

BODY = put("The wall loses heat to the air on a cold day, as follows.", y=700, size=10, font="C")


def read(*pages):
    return pdf.read(handmade(*pages))


def at(text, x, y=600, size=10):
    return put(text, x, y, size, "C")


def spread(pieces, x=72, y=600, size=10, gap=0.13):
    """Each piece on its own with a gap after it, as LibreOffice sets a formula."""
    content = ""
    for piece in pieces.split():
        content += at(piece, x, y, size)
        x += (0.6 * len(piece) + gap) * size
    return content


def bar(start, end, y):
    return f"0.5 w {start} {y} m {end} {y} l S "


@pytest.mark.parametrize(
    ("pieces", "text"),
    [("273 , 15 K", "273,15 K"), ("m t a n h x", "m tanh x"), ("2 l n x", "2 ln x"), ("k w t", "k w t")],
)
def test_a_number_or_a_name_that_is_spaced_out_is_closed_up(pieces, text):
    assert texts(read(spread(pieces))) == [text]


def test_a_subscript_that_is_spaced_out_is_closed_up():
    assert texts(read(at("T", 72) + spread("j o i n t", 78.5, 597, 6, gap=0.25))) == ["T_(joint)"]


def test_a_reciprocal_unit_is_no_part_of_its_number():
    assert texts(read(spread("23.09 1/m", gap=0.07))) == ["23.09 1/m"]


def test_a_power_from_two_fonts_is_one_power():
    assert texts(read(at("W m", 72) + at("-", 90, 604.2, 7.4) + at("2", 94.5, 603.6, 6.5))) == ["W m^(-2)"]


def test_a_fonts_own_superscript_amid_text_is_a_power():
    cmap = "begincmap 1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <B3> <0033> endbfchar endcmap"
    font = "/X << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding /ToUnicode 3 0 R >>"
    data = handmade(put("1.3 x 10\\263 W", font="X"), fonts=font, objects=[stream(cmap)])
    assert texts(pdf.read(data)) == ["1.3 x 10^(3) W"]


def test_a_word_drawn_after_its_line_takes_no_space_from_the_end_of_it():
    assert texts(read(at("10", 72) + at("= ", 96) + put("x", 84, size=10))) == ["10x ="]


def test_a_fraction_may_have_a_very_tall_denominator():
    inner = at("1", 103, 588) + bar(102, 110, 585) + at("2", 103, 575) + bar(101, 111, 572) + at("3", 103, 562)
    inner += bar(100, 112, 559) + at("4", 103, 549)
    content = at("q =", 72) + at("9", 103, 607) + bar(98, 114, 603) + inner + at("= 216", 118)
    (line,) = texts(read(content))
    assert line.startswith("q = (9)/(") and line.endswith("(4)) = 216")


def test_a_fraction_may_be_flush_left():
    content = at("28.8", 72) + at("L", 98, 606) + bar(98, 117, 603) + at("day", 98, 593)
    assert texts(read(content)) == ["28.8 (L)/(day)"]


@pytest.mark.parametrize(("top", "lines"), [("730-90", ["(730-90)/(0.10)"]), ("Part 2", ["Part 2", "0.10"])])
def test_figures_close_over_a_bar_are_a_fraction_and_words_are_underlined(top, lines):
    assert texts(read(at(top, 72) + bar(72, 108, 597.2) + at("0.10", 78, 587.5))) == lines


@pytest.mark.parametrize(
    "underbar", [at("_", 114.9, 599.8, 7), at("_", 114.9, 597, 7), "q 7 0 0 1 96 0 cm " + at("_", 0) + "Q"]
)
def test_an_underscore_under_a_result_underlines_it(underbar):
    document = read(at("Q = 20.56 W", 72) + underbar)
    assert texts(document) == ["Q = 20.56 W"]
    assert styled(document, Style.UNDERLINED) == ["20.56 W"]


def test_an_underscore_in_its_own_place_is_text():
    assert texts(read(at("T", 72) + put("_", 78, size=10) + at("in", 83.6))) == ["T_in"]


def test_a_line_over_a_number_is_no_part_of_it():
    assert texts(read(at("20.56 W", 72) + at("\\257", 90, 602))) == ["20.56 W"]


def test_two_numbers_set_apart_are_not_one_in_groups():
    assert texts(read(at("1.832", 72) + at("169 W", 110.5))) == ["1.832\t169 W"]


def note(mark, text, y=50):
    return at(mark, 72, y + 3, 6) + at(text, 76, y, 8)


def test_a_footnote_follows_its_line_and_its_mark_is_no_power():
    page = (
        BODY + at("Q = 5 W", 72) + at("1", 114, 604, 7) + at("Problem 2", 72, 560) + note("1", "see https://a.example")
    )
    document = read(page, page)
    assert texts(document)[1:4] == ["Q = 5 W", "see https://a.example", "Problem 2"]
    assert {line.role for line in document.lines() if "see" in line.text} == {Role.BODY}


def test_a_power_is_told_from_a_mark_of_the_same_figure():
    page = BODY + at("A = 3 m", 72, 640) + at("2", 114, 644, 7) + at("Q = 5 W", 72) + at("2", 114, 604, 7)
    assert texts(read(page + note("2", "Or 6 W.")))[1:] == ["A = 3 m^(2)", "Q = 5 W", "Or 6 W."]


def test_notes_may_have_their_marks_on_the_line():
    page = BODY + at("A = 3 m", 72, 640) + at("21", 114, 644, 7) + at("Q = 5 W", 72) + at("2", 114, 604, 7)
    page += at("1", 72, 70, 8) + at("Or 4.", 86, 70, 8) + at("2", 72, 60, 8) + at("Or 6 W.", 86, 60, 8)
    assert texts(read(page))[1:] == ["A = 3 m^(2)", "Or 4.", "Q = 5 W", "Or 6 W."]


def test_small_print_that_starts_with_a_figure_takes_no_power_away():
    page = BODY + at("A = 3 m", 72) + at("2", 114, 604, 7) + at("2 Walls are plane.", 72, 200, 8)
    assert texts(read(page))[1:] == ["A = 3 m^(2)", "2 Walls are plane."]
