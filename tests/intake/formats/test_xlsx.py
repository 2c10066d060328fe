import io

import openpyxl
import pytest
from hypothesis import given, settings
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Color, Font, PatternFill

from grader.files.errors import InputError
from grader.intake.formats.xlsx import read
from grader.intake.tables import read_sheets
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import links, sample, shown, unzipped, xml, zipped


def one_cell(value, **settings):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = value
    for name, setting in settings.items():
        setattr(book.active["A1"], name, setting)
    book.save(out)
    return out.getvalue()


def with_sheet(content, **parts):
    return zipped({**unzipped(one_cell(1)), "xl/worksheets/sheet1.xml": xml("worksheet", content), **parts})


def test_a_workbook_from_libreoffice_reads_as_it_looks():
    assert shown(read(sample("calc.xlsx"))) == samples.CALC_BOOK


def test_each_cell_has_its_own_address():
    table = read(sample("calc.xlsx")).blocks[1]
    assert [line.place for cell in table.rows[2] for line in cell] == ["Work!B5", "Work!C5", "Work!F5"]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (768.25, '0 "W"', "768.25 W"),
        (21, r"0.0\ \°\C", "21 °C"),
        (768, '"Q = "0" W"', "Q = 768 W"),
        (84, r"0\%", "84 %"),
        (5, r"#,##0_);\(#,##0\)", "5"),
        (0.00048, "0.0E+00", "0.00048"),
        (0.5, "h:mm", "12:00:00"),
        (True, "General", "True"),
        ("=1+1", "General", "=1+1"),
    ],
)
def test_a_value_keeps_its_digits_and_its_formats_unit(value, number_format, text):
    data = one_cell(value, number_format=number_format)
    assert shown(read(data))[1] == [[text]]
    assert read_sheets(data)[0][0][0].cells == [text]


@pytest.mark.parametrize(
    "settings",
    [
        {"font": Font(color=Color(theme=0))},
        {"fill": PatternFill("solid", fgColor="FF000000")},
        {"number_format": ";;;"},
    ],
)
def test_a_cell_that_cannot_be_seen_is_left_out(settings):
    assert shown(read(one_cell(5, **settings))) == ["HEADING Sheet"]


def test_what_a_merged_cell_covers_is_left_out_however_large_the_area():
    cells = "<sheetData><row><c><v>1</v></c><c><v>9</v></c></row></sheetData>"
    assert shown(read(with_sheet(cells + '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>')))[1] == [["1"]]


def test_a_formula_that_gives_an_empty_text_is_blank():
    assert read_sheets(with_sheet('<sheetData><row><c t="str"><f>""</f><v/></c></row></sheetData>'))[0] == [[]]


def test_text_boxes_and_images_follow_their_sheet():
    runs = '<a:r><a:t>5 m</a:t></a:r><a:r><a:rPr baseline="30000"/><a:t>2</a:t></a:r>'
    parts = {
        "xl/worksheets/_rels/sheet1.xml.rels": links(a=("drawing", "../drawings/one.xml")),
        "xl/drawings/one.xml": xml("x:wsDr", f"<x:sp><x:txBody><a:p>{runs}</a:p></x:txBody></x:sp><x:pic/>"),
    }
    assert shown(read(with_sheet("", **parts))) == ["HEADING Sheet", "5 m{^:2}", "PICTURE"]


def test_a_table_keeps_powers_in_text_that_is_stored_in_its_cell():
    data = one_cell(CellRichText("4.8×10", TextBlock(InlineFont(vertAlign="superscript"), "3"), " W"))
    assert read_sheets(data)[0][0][0].cells == ["4.8×10^(3) W"]


@pytest.mark.parametrize("name", ["calc.xlsx", "calc.xls", "calc.ods"])
def test_a_table_has_hidden_rows_and_columns_but_no_struck_runs_or_hidden_sheets(name):
    (work, more), _ = read_sheets(sample(name))
    assert [(row.number, row.cell(1), row.cell(2), row.cell(3)) for row in work] == [
        (2, "student", "007", ""),
        (3, "1a", "4.8×10^(3) W", ""),
        (4, "filtered", "999", ""),
        (5, "2a", "64.3125 W/m²", "999"),
        (9, "2b", "1.2860", ""),
        (10, "Due", "2026-03-04 17:30:00", ""),
    ]
    assert more[0].cells == ["two\nlines"]


@pytest.mark.parametrize(
    ("data", "cause"), [(samples.OLE, "password-protected"), (zipped({"a": "b"}), "not a workbook")]
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, cause):
    samples.assert_refused(read, data, cause)
    with pytest.raises(InputError, match=f"^class.xlsx: is .*{cause}"):
        read_sheets(data, "class.xlsx")


def test_cells_spread_too_far_apart_are_refused():
    rows = '<row><c r="A1"><v>1</v></c><c r="XFD1"><v>1</v></c></row>' * 200
    samples.assert_refused(read, with_sheet(f"<sheetData>{rows}</sheetData>"), "over the limit")


@settings(max_examples=60)
@given(samples.any_damage("calc.xlsx"))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)
