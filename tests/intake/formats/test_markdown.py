import random

import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role, Style
from grader.intake.formats.markdown import read
from tests.intake.formats.text_samples import cells, having, survives_damage, texts

SHOWN = {
    "5 W[^1] net[^1]\n\nb\n\n[^1]: Or 6 W.\n\n    Or 7 W.": ["5 W net", "Or 6 W.", "Or 7 W.", "b"],
    "5 W^[Or 6 W.] net": ["5 W net", "Or 6 W."],
    "5 W[^x] and 10^[3]": ["5 W[^x] and 10^[3]"],
    "one\ntwo  \nthree\\\nfour<br>five": ["one", "two", "three", "four", "five"],
    "- a\n* *b* _c_\n\n> d\n> e": ["• a", "• b c", "d", "e"],
    "1. a\n1. b\n   1) c": ["1. a", "2. b", "1) c"],
    "1. a\n3. b": ["1. a", "3. b"],
    "1. $$q = 5$$": ["1. q = 5"],
    r"So $q_1 = 2*a*b$ and \(T_2 = 5\).": ["So q_(1) = 2*a*b and T_(2) = 5."],
    "$$\nq = 1\n- 2\n=\n-1\n$$": ["q = 1 - 2 = -1"],
    "\\[ q = 5 \\]": ["q = 5"],
    "\\begin{align}\na &= 1 \\\\\nb &= 2\n\\end{align}": ["a = 1", "b = 2"],
    "> $$\n> q = 5\n> $$": ["q = 5"],
    "$ q = 5 $": ["q = 5"],
    "It costs $26.8 a day, not $30.": ["It costs $26.8 a day, not $30."],
    "From 26.8$ to 30$ a day": ["From 26.8$ to 30$ a day"],
    r"It costs $26.8, as $q = 5$ and \$2": ["It costs $26.8, as q = 5 and $2"],
    r"L \[m\] = 2\*3": ["L [m] = 2*3"],
    "5 W/m<sup>2</sup> T<sub>in</sub> m^2^ T~out~": ["5 W/m^(2) T_(in) m^(2) T_(out)"],
    "a <!-- 1\n\n2 --> <span style='display: none'>3</span><del>4</del>b": ["a b"],
    "T<Tmax and a<b or c>d &deg;C <ada@uni.example>": ["T<Tmax and a<b or c>d °C <ada@uni.example>"],
    "[table](https://example.org/a_1) [1/h + 2](T1-T2)\n\n[m]: 0.07": ["table [1/h + 2](T1-T2)", "[m]: 0.07"],
    "---\nauthor: Ada\nid: 007\n---\nText": ["author: Ada", "id: 007", "Text"],
    "```python\n# cost $a$\nq = 2 *a* b\n```\n\n    Q = `5 W`": ["# cost $a$", "q = 2 *a* b", "Q = 5 W"],
    "<table>\n<tr>\n<td>1a</td>\n<td>5 W</td>\n</tr>\n</table>": ["1a\t5 W"],
}


@pytest.mark.parametrize("source", SHOWN)
def test_markdown_reads_as_a_viewer_shows_it(source):
    assert texts(read(source)) == SHOWN[source]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        ("**768 W**", Style.BOLD),
        ("***768 W***", Style.BOLD),
        ("**$768\\ W$**", Style.BOLD),
        ("~~768 W~~", Style.STRUCK),
        ("==768 W==", Style.HIGHLIGHTED),
        ("<mark>768 W</mark>", Style.HIGHLIGHTED),
        ("$\\boxed{768\\ W}$", Style.BOXED),
    ],
)
def test_emphasis_is_kept(source, style):
    assert having(style, read(f"q = 2*3*128 = {source}.")) == ["768 W"]


def test_any_sum_is_left_alone():
    chance = random.Random(1)
    for _ in range(300):
        terms = chance.choices(["2", "0.8", "T_s", "(a_1 - b_2)", "k", "q''", "x^2", "5."], k=6)
        text = "q = " + "".join(term + chance.choice(["*", "**", " * ", "*-", "/", " + "]) for term in terms) + "1"
        assert texts(read(text)) == [text]


def test_lines_keep_their_numbers_after_formulas_and_code():
    lines = read("# Title\n$$\nq\n$$\n```\na\n```\nb\nc").lines()
    assert [(line.place, line.role) for line in lines] == [
        ("line 1", Role.HEADING),
        *((f"line {number}", Role.BODY) for number in (2, 6, 8, 9)),
    ]


def test_a_rule_under_a_result_does_not_make_it_a_heading():
    assert [line.role for line in read("Walls\n=====\nQ = 768 W\n---").lines()] == [Role.HEADING, Role.BODY]


def test_a_table_keeps_its_columns_whatever_bars_its_formulas_have():
    assert cells(read("| Part | Answer |\n|---|---|\n| 1a | $|q| = 5$ |\n| 1b |")) == [
        ["Part", "Answer"],
        ["1a", "|q| = 5"],
        ["1b", ""],
    ]


def test_an_image_is_a_picture_however_large():
    document = read(f"![work](scan.png) ![](data:image/png;base64,{'A' * 2_000_000})")
    assert (len(document.pictures), texts(document)) == (2, [])


def test_nesting_that_would_lose_text_is_refused():
    with pytest.raises(InputError, match="nested"):
        read(">" * 500 + " 768 W")


def test_no_damage_raises_anything_else():
    survives_damage(read, "\n\n".join([*SHOWN, "|a|b|\n|-|-|\n|**c**|~~d~~|"]), count=100)
