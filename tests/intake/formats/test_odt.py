import pytest
from hypothesis import given, settings

from grader.intake.formats.odt import read
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import sample, shown, xml, zipped


def odt(body, styles="", **parts):
    content = f"<office:automatic-styles>{styles}</office:automatic-styles>"
    content += f"<office:body><office:text>{body}</office:text></office:body>"
    return zipped({"content.xml": xml("office:document-content", content), **parts})


def style(name, properties, family="text", parent="", kind=""):
    return (
        f'<style:style style:name="{name}" style:family="{family}" style:parent-style-name="{parent}">'
        f"<style:{kind or family}-properties {properties}/></style:style>"
    )


def p(text, name=""):
    return f'<text:p text:style-name="{name}">{text}</text:p>'


def items(*contents, settings=""):
    entries = (
        text if text.startswith("<text:list-") else f"<text:list-item>{text}</text:list-item>" for text in contents
    )
    return f"<text:list {settings}>{''.join(entries)}</text:list>"


def test_a_page_from_libreoffice_reads_as_it_looks():
    assert shown(read(sample("writer.odt"))) == samples.WRITER_PAGE


def test_formulas_and_lists_from_pandoc_read_as_they_look():
    texts = [line.text.replace(" ", "") for line in read(sample("pandoc.odt")).lines()]
    assert {"(a)Heatrateq=(kAΔT)/(L)=768W", "=4.8×10^(−3)K/W", "ii.outer", "2.Pipe", "2b\t1290\tW/m^(2)"} < set(texts)


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ('fo:font-weight="700"', "a{b:5}"),
        ('style:text-position="33% 58%"', "a{^:5}"),
        ('style:text-position="-33% 58%"', "a{_:5}"),
        ('style:text-position="0% 100%" fo:background-color="transparent" fo:border="none"', "a5"),
        ('style:text-line-through-type="single"', "a{s:5}"),
        ('style:use-window-font-color="true" loext:opacity="0%"', "a5"),
        ('fo:color="#000000" loext:opacity="0%"', "a"),
        ('fo:font-size="10%"', "a"),
        ('fo:font-size="0.5mm"', "a"),
    ],
)
def test_a_span_has_the_style_that_shows_or_is_left_out(properties, expected):
    styles = style("own", "", parent="base") + style("base", properties, parent="own")
    assert shown(read(odt(p('a<text:span text:style-name="own">5</text:span>'), styles))) == [expected]


def test_hidden_sections_paragraphs_and_fields_are_left_out():
    body = (
        f'<text:section text:display="none">{p("9")}</text:section>'
        + p('9<text:hidden-paragraph text:is-hidden="true"/>')
        + f"<text:section>{p('<text:a>a</text:a><text:note-ref>9</text:note-ref>')}</text:section>"
        + p('b<text:hidden-text text:is-hidden="true">9</text:hidden-text>')
    )
    assert shown(read(odt(body))) == ["a", "b"]


def test_any_run_of_spaces_is_one():
    assert shown(read(odt(p('a\n  b<text:s text:c="999999999"/>c<text:tab/>d')))) == ["a b c\td"]


LIST = (
    '<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1" '
    'style:num-suffix="." text:start-value="2"/><text:list-level-style-number text:level="2" style:num-format="A" '
    'text:display-levels="2"/></text:list-style>'
)


def test_lists_count_on_restart_and_show_their_upper_levels():
    named = 'text:style-name="L"'
    body = (
        items(p("a") + p("more") + items(p("b"), p("c")), settings=named)
        + items(items(p("d")), p("e"), settings=f'{named} text:continue-numbering="true"')
        + items(
            f"<text:list-header>{p('f')}</text:list-header>",
            f'<text:list-item text:start-value="7">{p("g")}</text:list-item>',
            p("h"),
            settings=named,
        )
    )
    assert shown(read(odt(body, LIST))) == ["2. a", "more", "2.A b", "2.B c", "2.C d", "3. e", "f", "7. g", "8. h"]


def test_pages_are_counted_only_where_breaks_are_recorded():
    styles = style("new", 'fo:break-before="page"', "paragraph")
    body = p("a", "new") + p("b", "new")
    assert [line.page for line in read(odt(body, styles)).lines()] == [None, None]
    assert [line.page for line in read(odt(body + p("<text:soft-page-break/>c"), styles)).lines()] == [1, 2, 3]


def test_a_shape_gives_its_text_and_a_chart_or_pen_stroke_is_a_picture():
    styles = style("white", 'fo:color="#ffffff"', "paragraph", kind="text")
    chart = '<draw:frame><draw:object xlink:href="./Object 1"/><svg:desc>9</svg:desc></draw:frame>'
    body = p(f"<draw:g><draw:custom-shape>{p('5 W', 'white')}</draw:custom-shape><draw:path/></draw:g>{chart}")
    data = odt(body, styles, **{"Object 1/content.xml": xml("office:document-content", "9")})
    assert shown(read(data)) == ["{xh:5 W}", "PICTURE", "PICTURE"]


def repeated(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{p("a")}</table:table-cell>'
    return odt(
        f'<table:table><table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row></table:table>'
    )


def test_repeated_rows_and_cells_are_all_there():
    assert shown(read(repeated(2, 3))) == [[["a"] * 3] * 2]


REFUSED = {
    "not an OpenDocument text": lambda: sample("calc.ods"),
    "password-protected": lambda: zipped({"META-INF/manifest.xml": "<encryption-data/>", "content.xml": "?"}),
    "nesting": lambda: odt("<text:list>" * 5000 + "</text:list>" * 5000),
    "table cells": lambda: repeated(99_999_999, 99_999_999),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(cause):
    samples.assert_refused(read, REFUSED[cause](), cause)


@settings(max_examples=60)
@given(samples.any_damage("writer.odt") | samples.any_damage("pandoc.odt"))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)


def test_a_note_follows_its_paragraph_without_its_mark():
    note = f"<text:note-citation>1</text:note-citation><text:note-body>{p('Or 6 W.')}</text:note-body>"
    assert shown(read(odt(p(f"5 W<text:note>{note}</text:note> net") + p("b")))) == ["5 W net", "Or 6 W.", "b"]
