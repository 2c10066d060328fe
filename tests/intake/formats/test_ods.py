import pytest
from hypothesis import given, settings

from grader.intake.formats.ods import read
from grader.intake.tables import read_sheets
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import sample, shown, xml, zipped


def ods(*rows):
    sheet = f'<table:table table:name="S">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body>"
    return zipped({"content.xml": xml("office:document-content", body)})


def row(*cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'


def cell(text="", times=1, settings="", tag="table-cell"):
    content = f"<text:p>{text}</text:p>" if text and not text.startswith("<") else text
    return f'<table:{tag} table:number-columns-repeated="{times}" {settings}>{content}</table:{tag}>'


def test_a_workbook_from_libreoffice_reads_as_it_looks():
    assert shown(read(sample("calc.ods"))) == samples.CALC_BOOK


def test_repeats_keep_their_places_and_a_million_empty_rows_are_one():
    document = read(
        ods(row(cell("a", 2)), row(cell(times=16384), times=400_000), row(cell(times=2), cell("b"), times=2))
    )
    assert shown(document)[1] == [["a", "a", ""], ["", "", ""], ["", "", "b"], ["", "", "b"]]
    assert list(document.lines())[-1].place == "S!C400003"


def test_comments_and_covered_cells_are_left_out_and_an_image_is_a_picture():
    commented = cell("<office:annotation><text:p>9</text:p></office:annotation><text:p>a</text:p>")
    data = ods(row(commented, cell("9", tag="covered-table-cell"), cell("<draw:frame><draw:image/></draw:frame>")))
    assert shown(read(data)) == ["HEADING S", [["a"]], "PICTURE"]


def test_a_value_keeps_the_digits_that_its_text_drops():
    share = cell("84%", settings='office:value-type="percentage" office:value="0.8412"')
    assert shown(read(ods(row(share, cell(settings='table:formula="of:=1+1"')))))[1] == [["84.12 %", "=1+1"]]


@pytest.mark.parametrize("reader", [read, read_sheets])
@pytest.mark.parametrize(("rows", "columns"), [(999_999_999, 1), (1, 999_999_999), (400_000, 1000)])
def test_a_cell_repeated_past_the_limits_is_refused(reader, rows, columns):
    samples.assert_refused(reader, ods(row(cell("a", columns), times=rows)), "over the limit")


def test_a_long_text_repeated_past_the_limit_is_refused():
    samples.assert_refused(read, ods(row(cell("a" * 30_000, 1000), times=100)), "5 MB of text")


def test_a_text_document_is_not_a_workbook():
    samples.assert_refused(read, sample("writer.odt"), "not a workbook")


@settings(max_examples=60)
@given(samples.any_damage("calc.ods"))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)
