import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role, Style
from grader.intake.formats.html import read
from tests.intake.formats.text_samples import cells, having, survives_damage, texts

MATH = "<math><semantics><mrow><mi>q</mi><mo>=</mo><mn>5</mn></mrow><annotation>q=5</annotation></semantics></math>"
SHOWN = {
    "<p>1a: 4.8&times;10<sup>3</sup>&nbsp;W<br>2a: &minus;7.9\n &deg;C": ["1a: 4.8×10^(3) W", "2a: −7.9 °C"],
    "<head><title>1</title><style>p{}</style><P>a<DIV>b</div>c<script>if (a<b) 2</script>": ["a", "b", "c"],
    "1a: 5 W\n2a: T < 6": ["1a: 5 W", "2a: T < 6"],
    "<pre>a  =   1\nb</pre>": ["a =\t1", "b"],
    '<p title="a > b">c</p><p title="d<e">f</p>': ["c", "f"],
    "<ol type=a start=2><li><p>x<li value=5>y<ul><li>z</ul></ol>": ["b. x", "e. y", "• z"],
    "<ol style='list-style-type: upper-roman'><li>x<li hidden>y<li>z</ol>": ["I. x", "II. z"],
    "<p><s>1<p>2</s>3": ["", "3"],
    "<p>5 <font face=Symbol>m</font>m<span style='vertical-align:super'>2</span>": ["5 µm^(2)"],
    "<p><![if !supportLists]>a)<![endif]> x<o:p></o:p><!--[if gte mso 9]>1<![endif]-->": ["a) x"],
    r"<p>So \(q_1 = 5\) for $26 or $30</p>": ["So q_(1) = 5 for $26 or $30"],
    r"<p>$$\begin{aligned}a&amp;=1\\<br>b&amp;=2\end{aligned}$$</p>": ["a = 1", "b = 2"],
    "<p style='color:#fff;background:navy'>a</p><p style='font-size:0'><b style='font-size:9pt'>b</b>": ["a", "b"],
    "<style>@media print {p {display:none}} p:hover, div > .a {display:none}</style><div><p><i class=a>x": ["x"],
}
EQUATIONS = [
    MATH,
    f"<span class=katex><span class=katex-mathml>{MATH}</span><span class=katex-html>q=5</span></span>",
    f"<mjx-container><svg></svg><mjx-assistive-mml>{MATH}</mjx-assistive-mml></mjx-container>",
    f"<span class=MathJax_Preview>q=5</span><span class=MathJax>{MATH}</span><script type=math/tex>q=5</script>",
    f"<img class=equation_image data-equation-content='q=5' src=x><span class=hidden-readable>{MATH}</span>",
    "<img class=equation_image alt='LaTeX: q=5'>",
]
UNSEEN = [
    "<span hidden>1</span>",
    "<!-- <b>1</b> -->",
    "<template><b>1</b></template>",
    *(
        f"<span style='{style}'><b>1</b></span>"
        for style in ("display: NONE", "visibility:hidden", "opacity:0", "color:#FFF", "font-size:0px")
    ),
    "<span style='color:rgba(0,0,0,0)'>1</span>",
    "<span style='color:red;background-color:#f00'>1</span>",
    "<span style='position:absolute;left:-9999px'>1</span>",
    "<font color=white>$x^1$</font>",
    "<style>/* x */ p .a, #b {display:none !important}</style><i class=a style='display:inline'>1</i><i id=b>2</i>",
]


@pytest.mark.parametrize("source", SHOWN)
def test_a_page_reads_as_a_browser_shows_it(source):
    assert texts(read(source)) == SHOWN[source]


@pytest.mark.parametrize("source", EQUATIONS)
def test_an_equation_is_read_once(source):
    document = read(f"<p>So {source}.</p>")
    assert (texts(document), document.pictures) == (["So q = 5."], [])


@pytest.mark.parametrize("source", UNSEEN)
def test_unseen_text_is_left_out(source):
    assert texts(read(f"<p>a {source} b</p>")) == ["a b"]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        ("<strong>768 W</strong>", Style.BOLD),
        ("<style>span.c1{font-weight:700}</style><span class='c0 c1'>768 W</span>", Style.BOLD),
        ("<b style='font-weight:normal'>a <b>768 W</b></b>", Style.BOLD),
        ("<u>768 W</u>", Style.UNDERLINED),
        ("<span style='border:solid windowtext 1.0pt'>768 W</span>", Style.BOXED),
        ("<table><tr><td>768 W</table>", Style.BOXED),
        ("<span style='background:yellow'>768 W</span>", Style.HIGHLIGHTED),
        ("<span style='text-decoration:line-through'>768 W</span>", Style.STRUCK),
    ],
)
def test_emphasis_is_kept(source, style):
    assert having(style, read(f"<div>q = {source}.</div>")) == ["768 W"]


def test_a_frame_round_the_whole_page_is_no_emphasis():
    document = read(f"<div style='border:1px solid;background:#eee'>{'<p>some working' * 100}</div>")
    assert having(Style.BOXED | Style.HIGHLIGHTED, document) == []


def test_a_rule_under_a_block_is_no_underline():
    page = "<p style='border-bottom:1px solid'>a<p><span style='border-bottom:3px double'>b</span>"
    assert having(Style.UNDERLINED, read(page)) == ["b"]


def test_merged_cells_keep_the_columns_in_line():
    table = "<table><tr><th colspan=2>Part<th>Value<tr><td rowspan=2>1<td>a<td><p>5<p>W<tr><td>b<td>6</table>"
    assert cells(read(table)) == [["Part", "", "Value"], ["1", "a", "5 W"], ["", "b", "6"]]


def test_headings_and_a_notebooks_code_have_their_roles():
    page = "<h2>A</h2><div class=input_prompt>In [1]:</div><div class=input_area><pre>q = 1</pre></div><pre>2</pre>"
    assert [line.role for line in read(page).lines()] == [Role.HEADING, Role.CODE, Role.BODY]


def test_pictures_are_counted_but_icons_are_not():
    page = f"<img src='data:image/png;base64,{'A' * 3_000_000}'><svg><text>1</text></svg><img width=1 height=1>"
    assert (len(read(page).pictures), texts(read(page))) == (2, [])


@pytest.mark.parametrize("opener", ["<div>", "<b>", "<table><tr><td>", "<ul><li>", "<math><mrow>"])
def test_deep_nesting_loses_no_text(opener):
    assert texts(read(opener * 3000 + "768"))[-1].endswith("768")


def test_tags_that_never_end_are_text():
    assert texts(read("<a " * 300_000))[0].startswith("<a <a")


def test_too_many_tags_are_refused():
    with pytest.raises(InputError, match=r"^is too heavily formatted"):
        read("<b>" * 300_000)


def test_no_damage_raises_anything_else():
    survives_damage(read, "".join([*SHOWN, *EQUATIONS, *UNSEEN, "<table><tr><td colspan=2>a<td rowspan=2>b"]), 100)


def test_ink_too_faint_to_read_is_left_out_though_such_a_shade_marks_text():
    document = read('<p>Q = <span style="color:#eee">9</span> <span style="background:#eee">5 W</span></p>')
    assert texts(document) == ["Q = 5 W"]
    assert having(Style.HIGHLIGHTED, document) == ["5 W"]
