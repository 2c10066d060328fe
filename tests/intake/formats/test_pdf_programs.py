"""PDFs from real programs. What is expected is what their sources, beside them, say."""

from functools import cache
from pathlib import Path

import pytest
import typst

from grader.intake.formats import pdf
from grader.intake.formats.document import Document, Role, Style
from tests.intake.formats.pdf_samples import line_with, styled, tables, texts

FOLDER = Path(__file__).parents[2] / "data" / "formats" / "pdf"
LATEX = ["latex", "latex-bitmap", "xelatex"]
TYPST = """
#set page(numbering: "1", background: rotate(-45deg, text(60pt, gray)[DRAFT]))
#set math.equation(numbering: "(1)")
= Problem 1
The flux is 1.2 × 10#super[3] W/m#super[2] at T#sub[1] = −5 °C, or 10#super[−3] MW.
$ dot(Q) = 1/(1/h + L/k) = sqrt(8/2) + T_s^4 = -768 "W"/("m"^2 "K") $
It is #strike[500 W] *600 W* or #underline[700 W] or #highlight[800 W] or #box(stroke: 1pt, inset: 3pt)[900 W] then.
#table(columns: 3, [Part], [Note], [Value], [1a], [], [768 W])
"""


@cache
def sample(name: str) -> Document:
    return pdf.read(typst.compile(TYPST.encode()) if name == "typst" else (FOLDER / f"{name}.pdf").read_bytes())


def with_role(name: str, role: Role) -> list[str]:
    return [line.text for line in sample(name).lines() if line.role is role]


@pytest.mark.parametrize("name", LATEX)
@pytest.mark.parametrize(
    "text",
    [
        "The coefficient of the first surface is sufficiently different from that of the office floor",
        "25 W m^(−2) K^(−1)",
        "−12.5 °C",
        "Q̇ = (kAΔT)/(L) = (0.8 × 12",
        "εσ (T_(s)^(4) − T_(∞)^(4)) ≈ −1.25 × 10^(3) (W)/(m^(2))\t(2)",
        "U = (1)/((1)/(h_(i)) + (L)/(k)) = 7 467 (W)/(m^(2) K)\t(3)",
        "m = √((hP)/(kA_(c))) = √(144) + 1 = 13 m^(−1)\t(4)",
        "R = [(ln ((r_(2))/(r_(1))))/(2πk)]^(2) = (3)/(4) K/W\t(5)",
        "θ = e^(−(t)/(τ)) + e^(−x^(2)) = ∑_(n=1)^(5) a_(n) + ∫_(0)^(L) f dx ≠ 5",
        "(a) Inline h = (q)/(ΔT) = 41 °C and h̄ = 12, Nu = 3.66, 20°C.",
        "T = −4 K – café",
        "by convec-",
        "{((1)/(2))/((3)/(4))} = (((1)/(2))/((3)/(4))) = 0.67",
    ],
)
def test_latex_reads_as_typed(name, text):
    assert text in "\n".join(texts(sample(name)))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("latex-columns", "Q = 1,200 W"),
        ("latex-columns", "Nu = 0.023 Re_(D)^(4/5) Pr^(0.4) = (3)/(4) W"),
        ("latex-columns", "(12)/(5)"),
        ("latex-columns", "Answer"),
        ("latex-columns", "sideways 5 W"),
        ("browser", "The first flux is 1.2 × 10^(3) W/m^(2) K at T_(in) = −5 °C, or 7 467 W."),
        ("browser", "Q̇ = (kA)/(L) = ((1)/((2)/(3)))^(2) + √((8)/(2)) + T_(s)^(4) = − 768 W"),
        ("browser", "h = 25 (W)/(m^(2)K) outside"),
        ("browser", "a. first 1 W"),
        ("writer", "a)\tfirst 1 W"),
        ("writer-columns", "of five fluffy Q̇ = 5 W, ṁ = 2 kg/s, 1 200 W, 3 400 W, non-breaking -7 K. 768.5 W"),
        ("typst", "The flux is 1.2 × 10^(3) W/m^(2) at T_(1) = −5 °C, or 10^(−3) MW."),
        ("typst", "Q̇ = (1)/((1)/(h) + (L)/(k)) = √((8)/(2)) + T_(s)^(4) = −768 (W)/(m^(2) K)\t(1)"),
    ],
)
def test_a_printed_line_is_one_line(name, text):
    assert text in texts(sample(name))


def test_libreoffice_equations_keep_their_shape():
    tight = [text.replace(" ", "") for text in texts(sample("writer"))]
    assert "Q̇=(kAΔT)/(L)=(0.8×12)/(0.25)=−768W" in tight
    assert "m=√((hP)/(kA_(c)))+((1)/(2))^(2)+T_(s)^(4)≈25(W)/(m^(2)K)" in tight


@pytest.mark.parametrize("name", [*LATEX, "browser", "writer", "typst"])
def test_emphasis_is_told_from_fraction_bars_and_table_rules(name):
    latex = name in LATEX
    underlined = {"browser": ["700 W, roughly"]}.get(name, ["700 W", "710 W net", "T = −4 K"] if latex else ["700 W"])
    assert styled(sample(name), Style.UNDERLINED) == underlined
    assert styled(sample(name), Style.STRUCK) == (["500 W", "55", "77 W"] if latex else ["500 W"])
    assert "600 W" in styled(sample(name), Style.BOLD)


@pytest.mark.parametrize(
    ("name", "boxed"),
    [
        ("latex", ["768 W", "(3)/(4) K/W", "88 W", "Answer", "The loss is 4.8 kW."]),
        ("browser", ["900 W", "Answer: 4.8 kW", "q = k * A / L", "print(q)\t# watts"]),
        ("writer-columns", ["Q = 768 W boxed paragraph", "Second box", "12 W/m2", "Only cell 5 W"]),
        ("typst", ["900 W"]),
    ],
)
def test_frames_box_their_text_and_table_cells_do_not(name, boxed):
    assert styled(sample(name), Style.BOXED) == boxed


@pytest.mark.parametrize(
    ("name", "marked"),
    [
        ("latex", {"800 W", "99 W"}),
        ("browser", {"800 W", "950 W"}),
        ("writer-columns", {"13 W/m2"}),
        ("typst", {"800 W"}),
    ],
)
def test_marker_and_coloured_ink_highlight(name, marked):
    assert marked <= set(styled(sample(name), Style.HIGHLIGHTED))


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("latex", "Part|Quantity|Value;1a|Heat rate|768 W;1b||−3.5 K;2|Flux|64 W/m^(2)"),
        ("latex", "Part|Note|Value;3a|a long note that wraps in its cell|12 W;3b||(1)/(2) m"),
        ("latex-columns", "Part|Value;1a|−5 W;1b|10^(3) W"),
        ("browser", "Part|Note|Value;1a|a long note that wraps in its cell|768 W;1b||−3 K;Total of both parts||5 W"),
        ("browser", "Part|Symbol|Value;2a|Q|12 W;2b||13 W"),
        ("browser", "3a|14 W;3b|15 W"),
        ("browser-columns", "|T|q;0|20.5|-3.25;1|21.5|4.25"),
        ("writer", "Part|Note|Value;1a|wall|768 W;1b||3 K"),
        ("writer-columns", "1|a|5 W;|b|6 W;2||7 W"),
        ("typst", "Part|Note|Value;1a||768 W"),
    ],
)
def test_cells_stay_in_their_columns(name, table):
    assert [row.split("|") for row in table.split(";")] in tables(sample(name))


def test_wrapped_cells_without_rules_stay_in_their_row():
    assert tables(sample("browser-columns"))[-1][1] == [
        "1b",
        "The flux through the same wall of the furnace on the same day",
        "64 W",
    ]


def test_aligned_equations_are_neither_a_table_nor_columns():
    assert len(tables(sample("latex"))) == 2
    assert "A = 12\tT = 20" in texts(sample("latex"))


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("latex", ["Problem 2", "Left starts", "40 W", "left column ends", "Right starts", "2.35", "A full line"]),
        ("latex-columns", ["Number One", "Wall", "1,200", "(12)/(5)", "Pipe", "2.35", "-40.5"]),
        ("browser-columns", ["whole width", "One starts", "first ends", "Two starts", "second ends", "Three starts"]),
        ("writer-columns", ["Problem 1", "b) 6 W", "d) 1 W", "Problem 2", "d) 2 W"]),
    ],
)
def test_columns_are_read_one_after_another(name, order):
    whole = "\n".join(texts(sample(name)))
    assert sorted(order, key=whole.index) == order


def test_headers_footers_and_headings_have_their_roles():
    assert with_role("latex", Role.MARGIN) == ["Ada Example\tHomework 1", "1", "Ada Example\tHomework 1", "2"]
    assert with_role("latex", Role.HEADING) == ["Problem 1", "Problem 2"]
    assert with_role("browser", Role.MARGIN)[0].endswith("\tHomework 1")
    assert with_role("browser", Role.MARGIN)[1].startswith("about:blank")


def test_a_notebooks_program_is_code_and_its_output_is_not():
    assert with_role("browser-columns", Role.CODE) == ["In [1]:\tq = 5 * 3", "print(q)"]


def test_a_line_that_reaches_the_margin_wraps():
    assert line_with(sample("writer"), "The first flux").wraps
    assert not line_with(sample("writer"), "sentence wraps").wraps


@pytest.mark.parametrize(
    ("name", "hidden"),
    [
        ("latex", "hidden"),
        ("typst", "DRAFT"),
        *(("browser", word) for word in ("white", "clear", "tiny", "redacted", "clipped", "covered")),
    ],
)
def test_what_cannot_be_seen_is_left_out(name, hidden):
    assert hidden not in "".join(texts(sample(name)))


@pytest.mark.parametrize("name", [*LATEX, "latex-columns", "browser", "browser-columns", "writer", "typst"])
def test_boxes_rules_and_simple_diagrams_are_not_pictures(name):
    assert not sample(name).pictures
