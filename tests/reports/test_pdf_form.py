"""sheet.pdf, filled in by pypdf and by PDFium, which is the viewer in Chrome and Edge."""

import ctypes
import io
from contextlib import closing

import pypdf
import pypdfium2
import pytest
import typst
from pypdf.annotations import FreeText, Rectangle, Text
from pypdf.generic import NameObject, StreamObject
from pypdfium2 import raw

from grader.bank.library import Bank


@pytest.fixture
def hw(make):
    return make().issue(pdf=True)


def sheet(hw):
    return hw.root / "issued/007/sheet.pdf"


def as_bytes(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def boxes(hw):
    """By label, the page and the rectangle."""
    pages = enumerate(pypdf.PdfReader(sheet(hw)).pages)
    widgets = ((at, each.get_object()) for at, page in pages for each in page.annotations or ())
    return {widget["/T"]: (at, [float(edge) for edge in widget["/Rect"]]) for at, widget in widgets}


def by_pypdf(hw, answers):
    writer = pypdf.PdfWriter(clone_from=sheet(hw))
    writer.update_page_form_field_values(None, answers, auto_regenerate=False)
    return as_bytes(writer.write)


def by_pdfium(hw, answers):
    """With a click in each box, and keys."""
    with closing(pypdfium2.PdfDocument(sheet(hw))) as pdf:
        pdf.init_forms()
        pages = list(pdf)
        for label, (at, (left, bottom, _, _)) in boxes(hw).items():
            page = pages[at]
            for press in (raw.FORM_OnLButtonDown, raw.FORM_OnLButtonUp):
                press(pdf.formenv, page, 0, ctypes.c_double(left + 9), ctypes.c_double(bottom + 9))
            for key in answers.get(label, ""):
                raw.FORM_OnChar(pdf.formenv, page, ord(key), 0)
            raw.FORM_ForceToKillFocus(pdf.formenv)
        return as_bytes(pdf.save)


def flattened(hw, answers):
    with closing(pypdfium2.PdfDocument(by_pdfium(hw, answers))) as pdf:
        for page in pdf:
            raw.FPDFPage_Flatten(page, raw.FLAT_PRINT)
        flat = pypdf.PdfWriter(clone_from=io.BytesIO(as_bytes(pdf.save)))
    flat.root_object.pop("/AcroForm", None)
    assert not any(page.annotations for page in flat.pages)
    return as_bytes(flat.write)


def typed_over(hw, answers, start=None, shift=(-8, 6)):
    """In frames that are askew, and far too tall."""
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(start) if start else sheet(hw))
    for label, text in answers.items():
        at, (left, _, _, top) = boxes(hw)[label]
        left, top = left + shift[0], top + shift[1]
        writer.add_annotation(at, FreeText(text=text, rect=(left, top - 60, left + 120, top)))
    return as_bytes(writer.write)


def marked(hw, pdf):
    return hw.grade(hw.write("../Document (3).pdf", pdf))["007"]


def test_it_has_a_field_for_each_part_and_the_copy_to_print_has_none(hw):
    assert list(pypdf.PdfReader(sheet(hw)).get_fields()) == ["1a", "2a", "2b", "2c", "2d"]
    assert not any(page.annotations for page in pypdf.PdfReader(hw.root / "private/class-sheets.pdf").pages)


@pytest.mark.parametrize("fill", [by_pypdf, by_pdfium, flattened, typed_over])
def test_it_is_read_back_under_any_name(hw, fill):
    answers = {label: text.replace("degC", "°C").replace("**2", "²") for label, text in hw.answers("007").items()}
    result = marked(hw, fill(hw, answers))
    assert (result["score"], hw.review()) == (5, [])
    assert [part["given"] for part in result["parts"]] == list(answers.values())


@pytest.mark.parametrize("fill", [by_pdfium, flattened])
def test_wrong_and_empty_boxes_are_marked_with_no_question(hw, fill):
    result = marked(hw, fill(hw, {"1a": "5 W", "2b": hw.answers("007")["2b"]}))
    assert [part["verdict"] for part in result["parts"]] == ["incorrect", "blank", "correct", "blank", "blank"]
    assert (result["score"], hw.review()) == (1, [])


def test_an_answer_that_misses_its_box_is_not_lost(hw):
    answers = hw.answers("007")
    beside_the_question = {"1a": answers.pop("1a")}
    result = marked(hw, typed_over(hw, beside_the_question, by_pypdf(hw, answers), shift=(150, 50)))
    assert result["score"] == 5 or result["status"] == "needs_review"


def test_a_second_value_in_a_box_goes_to_a_person(hw):
    pdf = typed_over(hw, {"1a": hw.answers("007")["1a"]}, by_pypdf(hw, hw.answers("007", _1a=3)), shift=(100, 0))
    assert marked(hw, pdf)["status"] == "needs_review"


@pytest.mark.parametrize("typed", [{}, {"1a": "5 W"}, {"2a": "5 W/m2"}])
def test_handwriting_in_a_box_goes_to_a_person(hw, typed):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(by_pypdf(hw, {**dict.fromkeys(boxes(hw), ""), **typed})))
    at, rectangle = boxes(hw)["1a"]
    writer.add_annotation(at, Rectangle(rect=rectangle))[NameObject("/Subtype")] = NameObject("/Ink")
    assert marked(hw, as_bytes(writer.write))["status"] == "needs_review"


def test_a_student_can_check_it_and_an_update_does_not_write_over_it(hw, cli):
    sheet(hw).write_bytes(by_pdfium(hw, hw.answers("007")))
    hw.issue(update=True)
    assert "Ready to hand in." in cli("check", sheet(hw)).output


@pytest.mark.parametrize("boxed", ["", "5 W"])
@pytest.mark.parametrize("drop", [23, 24, 25, 26, 32, 38, 44])
def test_a_value_under_its_box_is_never_passed_over(hw, boxed, drop):
    right = hw.answers("007")
    pdf = typed_over(hw, {"2b": right["2b"]}, by_pypdf(hw, {**right, "2b": boxed}), shift=(0, -drop))
    assert marked(hw, pdf)["score"] in (5, None)


def test_a_sticky_note_with_a_value_goes_to_a_person(hw):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(by_pypdf(hw, hw.answers("007", _1a=3))))
    writer.add_annotation(0, Text(text="I meant 5400 W", rect=(20, 20, 40, 40)))
    assert marked(hw, as_bytes(writer.write))["status"] == "needs_review"


def test_a_lost_page_goes_to_a_person(hw):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(flattened(hw, hw.answers("007"))))
    writer.remove_page(1)
    assert marked(hw, as_bytes(writer.write))["status"] == "needs_review"
    assert "no box for 2a" in hw.review()[0]["cause"]


def test_a_unit_beside_the_box_belongs_to_its_number(hw):
    number, unit = hw.answers("007")["1a"].split()
    assert marked(hw, typed_over(hw, {"1a": unit}, by_pypdf(hw, {"1a": number}), shift=(260, 0)))["score"] == 1


@pytest.mark.parametrize("words", ["correction: 6358 W", "Sorry, that is in kW"])
def test_words_that_take_back_a_right_box_go_to_a_person(hw, words):
    pdf = typed_over(hw, {"1a": words}, by_pypdf(hw, hw.answers("007")), shift=(0, -90))
    assert marked(hw, pdf)["status"] == "needs_review"


def test_no_number_that_a_sheet_prints_is_taken_for_the_students(make):
    hw = make(str(list(Bank().paths)), roster="id\n007\n").issue(pdf=True)
    assert (marked(hw, by_pypdf(hw, {"1a": hw.answers("007")["1a"]}))["score"], hw.review()) == (1, [])


def with_a_page(pdf, lines, at=None):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf))
    added = typst.compile("".join(f'#par(text("{line}"))' for line in lines).encode())
    writer.insert_page(pypdf.PdfReader(io.BytesIO(added)).pages[0], len(writer.pages) if at is None else at)
    return as_bytes(writer.write)


@pytest.mark.parametrize("at", [0, None])
@pytest.mark.parametrize("words", ["Correction: my final answer for 2b is", "2b:", "For 2b please use", "Actually"])
def test_another_answer_on_an_added_page_goes_to_a_person(make, words, at):
    hw = make("[furnace-wall, house-wall, rectangular-fin]").issue(pdf=True)  # the fin has `no correction`
    pdf = with_a_page(by_pypdf(hw, hw.answers("007")), [f"{words} {hw.answers('007', _2b=1.37)['2b']}"], at)
    assert marked(hw, pdf)["status"] == "needs_review"


@pytest.mark.parametrize("at", [0, None])
def test_working_that_agrees_with_the_boxes_raises_no_question(make, at):
    hw = make(roster="id,name\n007,Sample 13\n").issue(pdf=True)
    right = hw.answers("007")
    working = ["Problem 2", "R = 0.5231 m2K/W", f"q = dT/R = {right['2a']}", f"Q = q A = {right['2b']}"]
    assert (marked(hw, with_a_page(by_pypdf(hw, right), working, at))["score"], hw.review()) == (5, [])


def test_digits_in_a_name_are_no_answer_on_pages_that_are_turned(make):
    hw = make(roster="id,name\n007,Sample 4711\n").issue(pdf=True)
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(flattened(hw, hw.answers("007"))))
    for page in writer.pages:
        page.rotate(90)
    assert (marked(hw, as_bytes(writer.write))["score"], hw.review()) == (5, [])


@pytest.mark.parametrize("fill", [by_pypdf, flattened])
@pytest.mark.parametrize(("shift", "given"), [(-9, "-3.5 K"), (1, "-3.5 K"), (150, "3.5 K -")])
def test_a_dash_before_a_value_is_its_sign(hw, fill, shift, given):
    pdf = typed_over(hw, {"2d": "-"}, fill(hw, {"2d": "3.5 K"}), shift=(shift, 0))
    assert marked(hw, pdf)["parts"][-1]["given"] == given


@pytest.mark.parametrize("fill", [by_pypdf, flattened])
@pytest.mark.parametrize("words", ["I meant kW", "(unit is kW)", "this one belongs with the next part"])
def test_a_note_beside_a_wrong_box_goes_to_a_person(hw, fill, words):
    pdf = typed_over(hw, {"1a": words}, fill(hw, hw.answers("007", _1a=0.001)), shift=(262, 0))
    assert marked(hw, pdf)["status"] == "needs_review"


def test_ink_over_a_right_box_goes_to_a_person(hw):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(by_pypdf(hw, hw.answers("007"))))
    at, rectangle = boxes(hw)["2b"]
    writer.add_annotation(at, Rectangle(rect=rectangle))[NameObject("/Subtype")] = NameObject("/Ink")
    assert marked(hw, as_bytes(writer.write))["status"] == "needs_review"
    assert [row["label"] for row in hw.review()] == ["2b"]


def test_pages_may_come_in_any_order(hw):
    writer = pypdf.PdfWriter()
    writer.append(io.BytesIO(flattened(hw, hw.answers("007"))), pages=[1, 0])
    assert (marked(hw, as_bytes(writer.write))["score"], hw.review()) == (5, [])


def drawn_on(pdf, at, operators):
    """As a pen stroke or typed text is, once the form is flattened."""
    writer, stream = pypdf.PdfWriter(clone_from=io.BytesIO(pdf)), StreamObject()
    page = writer.pages[at]
    stream.set_data(b"q " + page.get_contents().get_data() + b" Q " + operators.encode())
    page.replace_contents(stream)
    return as_bytes(writer.write)


@pytest.mark.parametrize("boxed", ["", "5 W", "right"])
@pytest.mark.parametrize("shift", [5, 290])
def test_pen_strokes_that_are_flattened_into_a_box_go_to_a_person(hw, boxed, shift):
    right = hw.answers("007")
    at, (left, bottom, _, _) = boxes(hw)["2b"]
    zigzag = " ".join(f"{left + shift + 6 * step} {bottom + 8 + 2 * (step % 2)} l" for step in range(1, 9))
    pdf = flattened(hw, {**right, "2b": right["2b"] if boxed == "right" else boxed})
    assert marked(hw, drawn_on(pdf, at, f"{left + shift} {bottom + 8} m {zigzag} S"))["status"] == "needs_review"
    assert [row["label"] for row in hw.review()] == ["2b"]


def test_a_field_that_is_struck_out_goes_to_a_person(hw):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(by_pypdf(hw, hw.answers("007"))))
    at, rectangle = boxes(hw)["2b"]
    writer.add_annotation(at, Rectangle(rect=rectangle))[NameObject("/Subtype")] = NameObject("/StrikeOut")
    assert marked(hw, as_bytes(writer.write))["status"] == "needs_review"
