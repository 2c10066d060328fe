"""Single features of PDF, on pages written by hand. Courier's letters are 0.6 of their size wide."""

import pytest

from grader.intake.formats import pdf
from grader.intake.formats.document import Picture, Role, Style
from tests.intake.formats.pdf_samples import handmade, line_with, put, stream, styled, tables, texts

SEEN = put("seen", y=700)
STATES = "/ExtGState << /Clear << /ca 0 >> /Half << /ca 0.4 >> /Marker << /BM /Multiply >> >>"
IMAGE = "/Subtype /Image /Width 2 /Height 2 /BitsPerComponent 8 /ColorSpace /DeviceGray /Filter /ASCIIHexDecode"
IMAGES = [
    stream("80 90 A0 B0>", IMAGE),
    stream("00 00 00 00>", IMAGE),
    stream("80 90 A0 B0>", IMAGE + " /SMask 4 0 R"),
    stream("FF FF FF FF>", IMAGE),
]
PAINTS = STATES + " /XObject << /Photo 3 0 R /Black 4 0 R /Glass 5 0 R /White 6 0 R >>"
PATCH = "60 590 200 30 re"


def read(*pages, **parts):
    return pdf.read(handmade(*pages, **{"resources": PAINTS, "objects": IMAGES} | parts))


def image(name, width=200, height=30, x=60, y=590):
    return f"q {width} 0 0 {height} {x} {y} cm /{name} Do Q "


def annotated(content, *annotations):
    return read(content, page_keys=f"/Annots [{' '.join(f'<< /Type /Annot {keys} >>' for keys in annotations)}]")


@pytest.mark.parametrize(
    "content",
    [
        put("42 W", before="1 g"),
        put("42 W", before="0.98 g"),
        put("42 W", before="3 Tr"),
        put("42 W", before="/Clear gs"),
        put("42 W", size=2),
        put("42 W", x=700),
        put("42 W", y=-30),
        put("42 W", before="0 0 50 50 re W n"),
        f"0 0 1 rg {PATCH} f " + put("42 W"),
        put("42 W") + f"1 g {PATCH} f",
        put("42 W") + f"0 g {PATCH} f",
        put("42 W") + "1 g 40 580 m 40 680 200 680 200 580 c f",
        put("42 W") + "1 G 20 w 60 604 m 200 604 l S",
        put("42 W") + image("Photo"),
        image("White") + put("42 W", before="1 g"),
    ],
)
def test_text_that_cannot_be_seen_is_left_out(content):
    assert texts(read(SEEN + content)) == ["seen"]


@pytest.mark.parametrize(
    "content",
    [
        f"0 g {PATCH} f " + put("42 W", before="1 g"),
        image("Black") + put("42 W", before="1 g"),
        image("Photo") + put("42 W"),
        put("42 W") + image("Glass"),
        put("42 W") + f"/Half gs 1 1 0 rg {PATCH} f",
        put("42 W") + f"/Marker gs 1 1 0 rg {PATCH} f",
        put("42 W") + f"0 0 50 50 re W n 1 g {PATCH} f",
        put("42 W") + "1 g 40 580 m 400 580 l 400 640 l f",
        put("42 W") + f"1 g 0 0 612 792 re {PATCH} f*",
        put("42 W") + f"1 g 0 0 612 792 re {PATCH} 0 0 9 9 re f*",
        put("42 W", before="1 g") + put("42 W"),
        put("17 W") + f"1 g {PATCH} f 0 g " + put("42 W"),
        put("42 W", size=1, x=6, y=50, before="12 0 0 12 0 0 cm"),
        put("42 W", before="1 Tr 1 g"),
    ],
)
def test_text_that_shows_is_kept(content):
    assert texts(read(content)) == ["42 W"]


def test_text_outside_the_crop_box_is_left_out():
    assert texts(read(SEEN + put("42 W"), page_keys="/CropBox [50 650 500 750]")) == ["seen"]


def test_text_in_a_group_is_moved_and_clipped_with_it():
    group = stream(put("inside", 10, 10) + put("outside", 10, 100), "/Subtype /Form /BBox [0 0 200 50]")
    document = read(SEEN + "1 0 0 1 72 720 cm /G Do", resources="/XObject << /G 3 0 R >>", objects=[group])
    assert texts(document) == ["inside", "seen"]


@pytest.mark.parametrize(
    "content", [put("42 W", font="B"), put("42 W", before="2 Tr"), put("42 W") + put("42 W", x=72.3)]
)
def test_bold_may_be_a_font_a_stroke_or_a_second_print(content):
    document = read(SEEN + content)
    assert texts(document) == ["seen", "42 W"]
    assert styled(document, Style.BOLD) == ["42 W"]


def test_kerning_makes_no_space_and_a_gap_does():
    assert texts(read("BT /F 12 Tf 72 600 Td [(7) -60 (6) 40 (8) -170 (W) -2000 (net)] TJ ET")) == ["768 W\tnet"]


def test_a_raised_digit_of_full_size_is_a_power():
    assert texts(read("BT /F 12 Tf 72 600 Td (5 x 10) Tj 3 Ts (3) Tj 0 Ts ( W) Tj ET")) == ["5 x 10^(3) W"]


@pytest.mark.parametrize("minus", ["100 603 6 0.7 re f", "0.7 w 100 603.3 m 106 603.3 l S"])
def test_a_drawn_minus_sign_is_read(minus):
    assert texts(read(put("T =", font="C") + put("5 K", x=107) + minus)) == ["T = −5 K"]


def test_a_minus_sign_at_the_end_of_a_line_is_kept():
    assert texts(read(put("it is T-") + put("five", y=586))) == ["it is T-", "five"]


def mapped(name, pairs):
    """A font X whose codes stand for the given UTF-16."""
    entries = " ".join(f"<{ord(code):02X}> <{target}>" for code, target in pairs.items())
    cmap = "begincmap 1 begincodespacerange <00> <FF> endcodespacerange"
    cmap += f" {len(pairs)} beginbfchar {entries} endbfchar endcmap"
    return {
        "fonts": f"/X << /Type /Font /Subtype /Type1 /BaseFont /{name} /ToUnicode 3 0 R >>",
        "objects": [stream(cmap)],
    }


def test_the_symbol_fonts_private_codes_become_characters():
    font = mapped("SymbolMT", {"D": "F044", "-": "F02D", "a": "F0B0", "b": "F0B4", "c": "F0BB"})
    assert texts(read(put("D-abc", font="X"), **font)) == ["Δ−°×≈"]


def test_a_maths_letter_that_word_maps_twice_is_read_once():
    assert texts(read(put("QQ=5", font="X"), **mapped("CambriaMath", {"Q": "D835DC44D835DC44"}))) == ["QQ=5"]


def test_an_unknown_glyph_is_shown_and_an_unknown_dash_is_a_minus():
    font = mapped("Helvetica", {"x": "E123", "-": "E124"})
    assert texts(read(put("is x5 or -6 K", font="X"), **font)) == ["is \ufffd5 or −6 K"]


@pytest.mark.parametrize("code", [0, 1, 32])
def test_a_lone_glyph_with_no_name_is_not_dropped(code):
    font = (
        "/X << /Type /Font /Subtype /Type3 /FontBBox [0 0 800 800] /FontMatrix [.001 0 0 .001 0 0]"
        " /CharProcs << /g 3 0 R >>"
        f" /Encoding << /Differences [{code} /g] >> /FirstChar {code} /LastChar {code} /Widths [780] >>"
    )
    dash = stream("780 0 80 230 700 270 d1 80 230 620 40 re f")
    content = put("T =", font="C") + put(f"\\{code:03o}", x=98, font="X") + put("5 K", x=107.4)
    assert texts(read(content, fonts=font, objects=[dash])) == ["T = −5 K"]


def test_a_line_through_part_of_a_word_strikes_that_part():
    assert texts(read(put("500600 W", size=10, font="C") + "72 603 m 90 603 l S")) == ["600 W"]


def test_a_cross_over_a_paragraph_strikes_it_all():
    attempt = "".join(put("Q = 5 * 100 = 500 W", y=y) for y in (600, 586, 572))
    document = read(attempt + "70 570 m 200 612 l S 70 612 m 200 570 l S " + put("Q = 600 W", y=550))
    assert [text for text in texts(document) if text] == ["Q = 600 W"]


@pytest.mark.parametrize(
    ("rotate", "matrix"),
    [(0, "1 0 0 1 0 0"), (90, "0 1 -1 0 612 0"), (180, "-1 0 0 -1 612 792"), (270, "0 -1 1 0 0 792")],
)
def test_a_rotated_page_reads_upright(rotate, matrix):
    content = (
        f"{matrix} cm "
        + put("first", y=500)
        + put("10", y=480, font="C")
        + put("3", 86.4, 485, 8)
        + "72 498 25 0.6 re f"
    )
    document = read(content, page_keys=f"/Rotate {rotate}")
    assert texts(document) == ["first", "10^(3)"]
    assert styled(document, Style.UNDERLINED) == ["first"]
    width, height = (792, 612) if rotate % 180 else (612, 792)
    left, top, _, bottom = line_with(document, "first").box
    assert left == pytest.approx(72 / width, abs=0.002)
    assert top < (height - 500) / height < bottom


@pytest.mark.parametrize("text", ["Problem 2", "Q = 768 W", "768 W", "Solution", "b\\) 12", "1"])
@pytest.mark.parametrize("y", [750, 40])
def test_work_at_the_edge_of_every_page_is_body(text, y):
    page = put(text, y=y) + put("the body", y=400)
    assert {line.role for line in read(page, page).lines()} == {Role.BODY}


def test_a_repeated_line_and_a_page_number_are_margins():
    pages = [put("Ada Example", y=750) + put("body", y=700) + put(f"Page {at} of 2", 280, 40) for at in (1, 2)]
    lines = list(read(*pages).lines())
    assert [line.role for line in lines] == [Role.MARGIN, Role.BODY, Role.MARGIN] * 2
    assert [line.page for line in lines] == [1, 1, 1, 2, 2, 2]


def test_labels_and_values_set_as_two_boxes_are_not_columns():
    rows = [["Heat rate", "768 W"], ["Heat flux", "64 W/m2"], ["Surface", "12 C"]]
    content = "".join(put(row[side], 72 + 250 * side, 600 - 14 * at) for side in (0, 1) for at, row in enumerate(rows))
    assert tables(read(content)) == [rows]


def test_a_scan_with_a_text_layer_is_only_a_picture():
    scan = image("Photo", 612, 792, 0, 0)
    document = read(scan + put("42 W", before="3 Tr"), put("42 W") + scan)
    assert document.blocks == (Picture(1), Picture(2))


@pytest.mark.parametrize(("width", "height", "pictures"), [(60, 12, 1), (9, 9, 0), (400, 1, 0)])
def test_an_image_is_a_picture_if_it_could_hold_an_answer(width, height, pictures):
    assert len(read(SEEN + image("Photo", width, height)).pictures) == pictures


def test_pen_strokes_are_a_picture():
    letter = "0 0 m 8 5 8 15 2 15 c -3 15 0 5 6 0 c 8 -2 9 2 10 4 c S 1 0 0 1 12 0 cm "
    assert read(SEEN + "1 0 0 1 72 600 cm " + letter * 4).pictures == [Picture(1)]


def test_a_page_with_only_marks_is_a_picture_and_a_blank_one_is_nothing():
    assert read("72 72 m 200 300 l S", "", "1 g 0 0 612 792 re f").blocks == (Picture(1),)


@pytest.mark.parametrize(
    ("subtype", "style"),
    [("Highlight", Style.HIGHLIGHTED), ("StrikeOut", Style.STRUCK), ("Underline", Style.UNDERLINED)],
)
def test_markup_styles_the_text_under_it(subtype, style):
    keys = f"/Subtype /{subtype} /Rect [89 597 115 609] /QuadPoints [89 609 115 609 89 597 115 597]"
    assert styled(annotated(put("is 42 W net", size=10, font="C"), keys), style) == ["42 W"]


def test_a_typed_note_is_a_line_at_its_place():
    note = "/Subtype /FreeText /Rect [72 640 300 660] /Contents (Q = 768 W)"
    hidden = "/Subtype /FreeText /Rect [72 540 300 560] /Contents (no) /F 2"
    assert texts(annotated(SEEN + put("after"), note, hidden)) == ["seen", "Q = 768 W", "after"]


def test_ink_is_a_picture():
    assert annotated(SEEN, "/Subtype /Ink /Rect [72 540 300 560] /InkList [[72 540 300 560]]").pictures == [Picture(1)]


@pytest.mark.parametrize("root", ["/AcroForm << /Fields [3 0 R 4 0 R] >>", ""])
def test_a_filled_field_is_named_and_stands_on_its_blank(root):
    widget = "<< /Type /Annot /Subtype /Widget /FT /Tx /T ({}) /V ({}) /Rect [{}] >>"
    fields = [widget.format("1a", "768", "96 596 130 612"), widget.format("1b", "", "96 496 130 512")]
    content = put("Q = _____ W", size=10, font="C")
    document = read(content, page_keys="/Annots [3 0 R 4 0 R]", root=root, objects=fields)
    assert document.fields == (("1a", "768"),)
    assert [text.split() for text in texts(document)] == [["Q", "=", "768", "W"]]


@pytest.mark.parametrize("squared", [False, True])
def test_the_ruling_of_the_paper_means_nothing(squared):
    paper = "".join(f"0 {at} m 612 {at} l S " + f"{at} 0 m {at} 792 l S " * squared for at in range(2, 792, 15))
    sentence = "The wall loses heat to the air at a rate of 768 W on a cold day"
    assert texts(read(paper + put(sentence, y=599))) == [sentence]


def test_a_correction_keeps_the_digits_that_it_shares_with_what_it_covers():
    assert texts(read(put("17.5") + f"1 g {PATCH} f 0 g " + put("12.5"))) == ["12.5"]


def test_a_root_sign_drawn_as_a_shape_is_read():
    tick = "100 603 m 101 603 102 599 103 597 c 105 601 107 607 109 611 c"
    sign = f"q 90 590 41 30 re W n {tick} 4000 611 l 4000 610.5 l 109.5 610.5 l 103 596 l f Q "
    assert texts(read(put("m =", font="C") + sign + put("144", x=110))) == ["m = √(144)"]
