import pytest
from hypothesis import given, settings

from grader.intake.formats.docx import read
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import links, sample, shown, xml, zipped


def docx(body, styles="", numbering="", **parts):
    return zipped(
        {
            "word/document.xml": xml("w:document", f"<w:body>{body}</w:body>"),
            "word/styles.xml": xml("w:styles", styles),
            "word/numbering.xml": xml("w:numbering", numbering),
            **parts,
        }
    )


def r(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


def p(content, settings=""):
    return f"<w:p><w:pPr>{settings}</w:pPr>{content if content.startswith('<') else r(content)}</w:p>"


def val(tag, value):
    return f'<w:{tag} w:val="{value}"/>'


def style(name, content, parent=""):
    return f'<w:style w:styleId="{name}">{val("basedOn", parent)}{content}</w:style>'


def tc(content, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{content if content.startswith('<') else p(content)}</w:tc>"


def table(*rows, settings=""):
    return f"<w:tbl><w:tblPr>{settings}</w:tblPr>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl>"


def field(instruction, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{result}{end}"


UP, WHITE = val("vertAlign", "superscript"), val("color", "FFFFFF")


def test_a_page_from_libreoffice_reads_as_it_looks():
    assert shown(read(sample("writer.docx"))) == samples.WRITER_PAGE


def test_a_page_from_pandoc_reads_as_it_looks():
    assert [line.text for line in read(sample("pandoc.docx")).lines()] == [
        "Problem 1",
        "(a) Heat rate q=(kA ΔT)/(L)=768 W",
        "(b) Flux is 64.3 W/m^(2) and T_(in) =  21 °C.",
        "See page 3.",
        "R =√(x^(2)+1)",
        "=4.8×10^(−3) K/W",
        "Q=(1+ln r_(2))sin x",
        *("Problem 2", "1. Wall", "i. inner", "ii. outer", "2. Pipe", "• a bullet"),
        *("Part\tValue\tUnit", "2a\tW", "2b\t1290\tW/m^(2)"),
    ]


def test_a_power_split_over_runs_and_a_raised_o_read_as_typed():
    body = p(r("64.3 W m") + r("-", UP) + r("2", UP)) + p(r("12", "<w:strike/>") + r("-7.9") + r("o", UP) + r("C"))
    assert [line.text for line in read(docx(body)).lines()] == ["64.3 W m^(-2)", "-7.9°C"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (val("b", "0") + val("u", "none") + val("strike", "false") + val("highlight", "white"), "a5"),
        ('<w:u w:color="000000"/><w:shd w:val="clear" w:fill="auto"/>' + val("color", "434343"), "a5"),
        (val("u", "double"), "a{u:5}"),
        ("<w:dstrike/>", "a{s:5}"),
        (val("position", "6"), "a{^:5}"),
        ('<w:shd w:val="pct15" w:color="auto" w:fill="FFFFFF"/>', "a{h:5}"),
        (WHITE + val("highlight", "black"), "a{h:5}"),
        (val("sz", "6"), "a5"),
        (val("sz", "5"), "a"),
        ("<w:vanish/>", "a"),
        (val("color", "FEFEFE"), "a"),
        (val("color", "FFFF00") + val("highlight", "yellow"), "a"),
        ("<w14:textFill><w14:noFill/></w14:textFill>", "a"),
    ],
)
def test_a_run_has_the_style_that_shows_or_is_left_out(settings, expected):
    assert shown(read(docx(p(r("a") + r("5", settings))))) == [expected]


def test_styles_are_inherited_even_in_a_cycle_and_bold_twice_is_plain():
    styles = (
        style("Loud", "<w:rPr><w:b/></w:rPr>", "Final")
        + style("Final", f"<w:rPr>{val('u', 'single')}</w:rPr>", "Loud")
        + style("berschrift1", val("name", "heading 1") + "<w:rPr><w:b/></w:rPr>")
        + style("Mine", "", "berschrift1")
    )
    body = p(r("5", val("rStyle", "Final"))) + p(r("a") + r("b", val("rStyle", "Loud")), val("pStyle", "Mine"))
    assert shown(read(docx(body, styles))) == ["{bu:5}", "HEADING {b:a}{u:b}"]


def test_a_rule_under_a_paragraph_is_no_box():
    assert shown(read(docx(p("5", f"<w:pBdr>{val('bottom', 'single')}</w:pBdr>")))) == ["5"]


def test_changes_are_accepted_and_a_deleted_paragraph_mark_joins_lines():
    first = p(r("Q = ") + f"<w:del>{r('1')}</w:del><w:moveFrom>{r('2')}</w:moveFrom>", "<w:rPr><w:del/></w:rPr>")
    second = p(f"<w:ins>{r('3', '<w:rPrChange><w:rPr><w:b/></w:rPr></w:rPrChange>')}</w:ins>")
    assert shown(read(docx(first + second))) == ["Q = 3"]


def test_controls_fields_and_links_give_their_text_and_note_marks_give_none():
    control = f"<w:sdt><w:sdtPr>{val('alias', 'x')}</w:sdtPr><w:sdtContent>{r('1a: ')}</w:sdtContent></w:sdt>"
    note = f'<w:r><w:rPr>{UP}</w:rPr><w:footnoteReference w:customMarkFollows="1"/><w:t>2</w:t></w:r>'
    content = control + field("=2+3", r("5")) + f"<w:hyperlink>{r(' m')}</w:hyperlink>"
    assert shown(read(docx(p(content + note + field("NOTEREF _Ref1", r("2", UP)))))) == ["1a: 5 m"]


def test_symbol_fonts_give_what_they_show():
    signs = '<w:r><w:sym w:font="Wingdings" w:char="F0E0"/><w:sym w:font="Symbol" w:char="F0B0"/></w:r>'
    assert shown(read(docx(p(r("Dq\xb4\xbb", '<w:rFonts w:ascii="Symbol"/>') + signs)))) == ["Δθ×≈→°"]


def level(depth, series, pattern, more=""):
    return f'<w:lvl w:ilvl="{depth}">{val("start", 1)}{val("numFmt", series)}{val("lvlText", pattern)}{more}</w:lvl>'


NUMBERING = (
    '<w:abstractNum w:abstractNumId="0">'
    + level(0, "upperRoman", "Problem %1")
    + level(1, "decimal", "%1.%2", "<w:isLgl/>" + val("pStyle", "Part"))
    + level(2, "lowerLetter", "(%3)", val("lvlRestart", 0))
    + "</w:abstractNum>"
    + "".join(
        f'<w:num w:numId="{number}">{val("abstractNumId", 0)}<w:lvlOverride w:ilvl="0">{own}</w:lvlOverride></w:num>'
        for number, own in ((1, ""), (2, ""), (3, val("startOverride", 9)), (4, level(0, "decimalZero", "%1.")))
    )
)


@pytest.mark.parametrize(
    ("items", "labels"),
    [
        ([(1, 0), (1, 1), (1, 1), (1, 0), (1, 1)], ["Problem I", "1.1", "1.2", "Problem II", "2.1"]),
        ([(1, 0), (2, 0), (3, 0), (3, 0), (4, 0)], ["Problem I", "Problem II", "Problem IX", "Problem X", "11."]),
        ([(1, 2), (1, 0), (1, 2)], ["(a)", "Problem II", "(b)"]),
        ([(0, 0), (7, 0), (1, 5)], []),
    ],
)
def test_list_numbers_are_written_out(items, labels):
    body = "".join(p("", f"<w:numPr>{val('ilvl', depth)}{val('numId', name)}</w:numPr>") for name, depth in items)
    assert shown(read(docx(body, numbering=NUMBERING))) == labels


def test_a_style_numbers_its_paragraphs_unless_one_opts_out():
    styles = style("Part", f"<w:pPr><w:numPr>{val('numId', 1)}</w:numPr></w:pPr>")
    part = val("pStyle", "Part")
    body = p("a", part) + p("b", part + f"<w:numPr>{val('numId', 0)}</w:numPr>") + p("c", part)
    assert shown(read(docx(body, styles, NUMBERING))) == ["1.1 a", "b", "1.2 c"]


def m(tag, *children, **arguments):
    def math(text):
        return text if text.startswith("<") else f"<m:r><m:t>{text}</m:t></m:r>"

    named = "".join(f"<m:{name}>{math(text)}</m:{name}>" for name, text in arguments.items())
    return f"<m:{tag}>{''.join(map(math, children))}{named}</m:{tag}>"


STRUCK_5 = "<m:r><m:rPr/><w:rPr><w:strike/></w:rPr><m:t>5</m:t></m:r>"
EQUATIONS = [
    (["2", m("f", num="𝑘𝐴", den="ℎ")], ["2 (kA)/(h)"]),
    ([m("sSubSup", e="T", sub="s", sup="4")], ["T{_:s}{^:4}"]),
    ([m("sSup", e="e", sup=m("sSup", e="x", sup="2"))], ["e{^:x^(2)}"]),
    ([m("d", m("e", "a"), m("e", "b"), dPr='<m:begChr m:val="["/><m:endChr m:val=""/>')], ["[a|b"]),
    ([m("rad", deg="3", e="V")], ["(V){^:1/3}"]),
    (["2", m("func", fName="ln", e="r")], ["2 ln r"]),
    ([m("nary", sub="0", sup="L", e="dx")], ["∫{_:0}{^:L} dx"]),
    ([m("acc", accPr='<m:chr m:val="\u0307"/>', e="Q")], ["Q"]),
    ([m("eqArr", m("e", "q&amp;=2"), m("e", "&amp;=3#(1)"))], ["q=2", "=3\t(1)"]),
    ([m("borderBox", e="5 W")], ["{x:5 W}"]),
    ([m("borderBox", borderBoxPr="<m:strikeBLTR/>", e="5"), "6"], ["{s:5}6"]),
    ([m("f", num=STRUCK_5, den=STRUCK_5)], ["{s:(5)/(5)}"]),
    ([m("limLow", e=m("groupChr", e="5 W"), lim="2")], ["5 W"]),
    (["1", m("phant", phantPr='<m:show m:val="0"/>', e="9"), "<w:del><m:r><m:t>9</m:t></m:r></w:del>"], ["1"]),
]


@pytest.mark.parametrize(("pieces", "expected"), EQUATIONS)
def test_an_equation_is_written_on_one_line(pieces, expected):
    assert shown(read(docx(p(m("oMathPara", m("oMath", *pieces)))))) == expected


def text_box(content, shape, placing="anchor"):
    box = f"<w:txbxContent>{p(content)}</w:txbxContent>"
    drawing = f"<wp:{placing}><wps:wsp>{shape}<wps:txbx>{box}</wps:txbx></wps:wsp></wp:{placing}>"
    return (
        f"<w:r><mc:AlternateContent><mc:Choice><w:drawing>{drawing}</w:drawing></mc:Choice><mc:Fallback><w:pict>"
        f"<v:shape><v:textbox>{box}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def test_a_text_box_is_read_once_at_its_anchor():
    themed = "".join(f'<a:{part}Ref idx="1"><a:schemeClr val="accent1"/></a:{part}Ref>' for part in ("ln", "fill"))
    filled = text_box(r("5 W", WHITE), f"<wps:style>{themed}</wps:style>")
    bare = text_box("6 W", "<wps:spPr><a:noFill/><a:ln><a:noFill/></a:ln></wps:spPr>", "inline")
    assert shown(read(docx(p(filled + r("Q is")) + p(r("q =") + bare)))) == ["Q is", "{xh:5 W}", "q = 6 W"]


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("<w:object><o:OLEObject/></w:object>", 1),
        ("<w:drawing><c:chart/></w:drawing>", 1),
        ("<w:drawing><w14:contentPart/></w:drawing>", 1),
        ("<w:pict><v:shape><v:imagedata/></v:shape></w:pict>", 1),
        ('<w:pict><v:rect o:hr="t"/></w:pict>', 0),
    ],
)
def test_what_may_hold_writing_is_a_picture(content, count):
    assert len(read(docx(p(f"<w:r>{content}</w:r>"))).pictures) == count


def test_cells_line_up_and_an_inner_table_gives_lines():
    inner = table(tc("a") + tc("b"), tc("c") + tc("<w:p><w:r><w:object/></w:r></w:p>"))
    rows = (
        f"<w:trPr>{val('gridBefore', 1)}</w:trPr>" + tc("wide", val("gridSpan", 2)),
        f"<w:trPr><w:del/></w:trPr>{tc('9')}",
        tc("9", "<w:vMerge/>") + f"<w:sdt><w:sdtContent>{tc(inner)}</w:sdtContent></w:sdt>",
    )
    assert shown(read(docx(table(*rows)))) == [[["", "wide", ""], ["", "a\tb / c", ""]], "PICTURE"]


def test_white_text_shows_on_a_table_styles_dark_first_row():
    dark = '<w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:fill="000080"/></w:tcPr></w:tblStylePr>'
    rows = (tc(p(r("Part", WHITE))) + tc("x"), tc(p(r("9", WHITE))) + tc("y"))
    body = table(*rows, settings=val("tblStyle", "Grid") + val("tblLook", "04A0"))
    assert shown(read(docx(body, style("Grid", dark)))) == [[["Part", "x"], ["", "y"]]]


def test_only_the_margins_that_are_printed_are_read():
    section = '<w:headerReference w:type="first" r:id="a"/><w:footerReference w:type="default" r:id="b"/>'
    parts = {
        "word/_rels/document.xml.rels": links(a=("header", "header1.xml"), b=("footer", "/word/footer1.xml")),
        "word/header1.xml": xml("w:hdr", p("Ada")),
        "word/footer1.xml": xml("w:ftr", p("007")),
    }
    assert shown(read(docx(p("a") + f"<w:sectPr>{section}</w:sectPr>", **parts))) == ["MARGIN 007", "a"]
    with_first = docx(f"<w:sectPr>{section}<w:titlePg/></w:sectPr>", **parts)
    assert shown(read(with_first)) == ["MARGIN Ada", "MARGIN 007"]


FORCED, RENDERED = '<w:r><w:br w:type="page"/></w:r>', "<w:r><w:lastRenderedPageBreak/></w:r>"


def test_each_page_break_counts_once():
    item = f"<w:numPr>{val('numId', 1)}</w:numPr>"
    split_row = table(tc(p(RENDERED + r("c"))) + tc(p(RENDERED + r("d"))))
    body = p(r("a") + FORCED) + p(RENDERED + r("b"), item) + split_row + p("e")
    assert [line.page for line in read(docx(body, numbering=NUMBERING)).lines()] == [1, 2, 3, 3]


def test_without_rendered_breaks_lines_are_placed_by_paragraph():
    lines = read(docx(p(r("a") + FORCED + r("b")) + p("") + p("c"))).lines()
    assert [(line.page, line.place) for line in lines] == [(None, f"paragraph {number}") for number in (1, 1, 2)]


def test_the_main_part_may_have_another_name():
    parts = {"word/document2.xml": xml("w:document", f"<w:body>{p('a')}</w:body>")}
    assert shown(read(zipped({**parts, "_rels/.rels": links(a=("officeDocument", "/word/document2.xml"))}))) == ["a"]


REFUSED = {
    "damaged": lambda: docx(p("a"))[:80],
    "password-protected": lambda: samples.OLE,
    "not a Word document": lambda: zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    "5 MB": lambda: docx(" " * 6_000_000),
    "1 MB of text": lambda: docx(p("9" * 1_100_000)),
    "50000 lines": lambda: docx("<w:p/>" * 50_001),
    "nesting": lambda: docx("<w:sdt>" * 5000 + "</w:sdt>" * 5000),
    "table cells": lambda: docx(table(tc("a", val("gridSpan", 999_999)) * 200)),
    "equations": lambda: docx(p(m("oMath", "<m:d><m:e>" * 60, *"1" * 5000, "</m:e></m:d>" * 60))),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(cause):
    samples.assert_refused(read, REFUSED[cause](), cause)


@settings(max_examples=60)
@given(samples.any_damage("writer.docx") | samples.any_damage("pandoc.docx"))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_a_note_follows_its_paragraph_without_its_mark(kind):
    mark = f'<w:r><w:rPr>{UP}</w:rPr><w:{kind}Reference w:id="2"/></w:r>'
    text = p(f"<w:r><w:{kind}Ref/></w:r>" + r(" Or 6 W.") + mark)
    notes = xml(f"w:{kind}s", f'<w:{kind} w:id="1">{p("unused")}</w:{kind}><w:{kind} w:id="2">{text}</w:{kind}>')
    data = docx(p(r("5 W") + mark + r(" net")) + p("b"), **{f"word/{kind}s.xml": notes})
    assert shown(read(data)) == ["5 W net", "Or 6 W.", "b"]
