from xml.etree.ElementTree import Element, SubElement, fromstring

import pytest

from grader.intake.formats import mathml
from grader.intake.formats.document import Document, Line, Style
from tests.intake.formats.text_samples import having, texts


def read(body, namespace=""):
    return Document(tuple(Line(tuple(spans)) for spans in mathml.lines(fromstring(f"<math{namespace}>{body}</math>"))))


SHOWN = {
    "<mi>q</mi><mo>=</mo><mfrac><mrow><mi>k</mi><mo>&#x2062;</mo><mi>A</mi></mrow><mi>L</mi></mfrac>": "q = (kA)/(L)",
    "<mn>4.8</mn><mo>×</mo><msup><mn>10</mn><mrow><mo>−</mo><mn>3</mn></mrow></msup>": "4.8×10^(−3)",
    "<msubsup><mi>T</mi><mi>s</mi><mn>4</mn></msubsup>": "T_(s)^(4)",
    "<msup><mi>e</mi><msup><mi>t</mi><mn>2</mn></msup></msup>": "e^(t^(2))",
    "<mover><mi>Q</mi><mo>˙</mo></mover>": "Q",
    "<msup><mn>27</mn><mo>∘</mo></msup><mi>C</mi>": "27°C",
    "<mn>5</mn><mspace width='0.167em'/><mi>kg</mi><mi>K</mi>": "5 kg K",
    "<mn>7</mn><mo>,</mo><mspace width='-0.167em'/><mn>467</mn>": "7,467",
    "<msqrt><mn>2</mn></msqrt><mfenced><mi>a</mi><mi>b</mi></mfenced>": "√(2)(a,b)",
    "<semantics><mn>1</mn><annotation encoding='StarMath 5.0'>2</annotation></semantics>": "1",
    "<mn>1</mn><mphantom><mn>2</mn></mphantom><mstyle mathcolor='white'><mn>3</mn></mstyle>": "1",
    "<menclose notation='updiagonalstrike'><mn>12</mn></menclose><mn>34</mn>": "34",
}


@pytest.mark.parametrize("namespace", ["", ' xmlns="http://www.w3.org/1998/Math/MathML"'])
@pytest.mark.parametrize("body", SHOWN)
def test_an_equation_reads_as_one_would_type_it(body, namespace):
    assert texts(read(body, namespace)) == [SHOWN[body]]


def test_each_row_of_a_table_is_a_line():
    row = "<mtr><mtd><mi>{}</mi></mtd><mtd><mo>=</mo><mn>{}</mn></mtd></mtr>"
    assert texts(read(f"<mtable>{row.format('a', 1)}{row.format('b', 2)}</mtable>")) == ["a = 1", "b = 2"]


def test_boxes_bold_and_colour_are_kept():
    document = read("<menclose notation='box'><mn>1</mn></menclose><mn>𝟐</mn><mn mathcolor='red'>3</mn>")
    assert [having(style, document) for style in (Style.BOXED, Style.BOLD, Style.HIGHLIGHTED)] == [["1"], ["2"], ["3"]]


@pytest.mark.parametrize("tag", ["mrow", "mfrac", "msup", "munder", "mroot", "mmultiscripts", "mlabeledtr"])
def test_deep_nesting_and_missing_children_lose_no_text(tag):
    root = innermost = Element("math")
    for _ in range(3000):
        innermost = SubElement(innermost, tag)
    SubElement(innermost, "mn").text = "768"
    assert [span.text for (span,) in mathml.lines(root)] == ["768"]
