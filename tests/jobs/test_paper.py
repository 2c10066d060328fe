"""Sheets that are printed, filled in with a simulated pen, and scanned or photographed."""

import io
import random
import shutil

import pypdf
import pytest
from PIL import Image, ImageDraw

from benchmarks.scanner import filled_in, scanned, stack
from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.intake.paper import page_code
from grader.intake.paper.ink import is_blank
from grader.jobs.showing import show


@pytest.fixture
def hw(make):
    return make().issue(pdf=True)


@pytest.fixture
def chance():
    return random.Random(14)


def pages(hw, student, chance, answers=None, **options):
    answers = hw.answers(student) if answers is None else answers
    return filled_in(hw.root / f"issued/{student}/sheet.pdf", answers, chance, **options)


def scan(hw, printed, chance, name="scan.pdf"):
    return hw.write(f"../{name}", stack(scanned(page, chance) for page in printed))


def boxes_asked(hw):
    return [(row["student"], row["label"], row["source"].rpartition("/")[2]) for row in hw.review() if row["label"]]


def read_them_all(hw, **factors):
    rows = [row for row in hw.review() if row["label"]]
    lines = (
        f"{r['student']},{r['label']},{r['source']},{hw.answers(r['student'], **factors)[r['label']]}\n" for r in rows
    )
    hw.write("overrides.csv", "student,part,source,reading\n" + "".join(lines))


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_the_boxes_are_printed_where_a_scan_looks_for_them(make, paper):
    hw = make(settings=f"paper: {paper}").issue(pdf=True)
    page = pypdf.PdfReader(hw.root / "issued/007/sheet.pdf").pages[0]
    left, bottom, right, top = page.annotations[0].get_object()["/Rect"]  # 3 pt inside the box
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx(page_code.SIZES[paper], abs=0.1)
    expected = (page_code.BOX_LEFT, page_code.BOX_WIDTH, page_code.BOX_HEIGHT)
    assert (left - 3, right - left + 6, top - bottom + 6) == pytest.approx(expected, abs=0.2)


def test_a_shuffled_stack_is_split_read_and_marked(hw, chance):
    (a1, a2), (b1, b2) = pages(hw, "007", chance), pages(hw, "b2", chance, {"2b": "7 W"})
    back = Image.new("L", a1.size, 255)
    results = hw.grade(scan(hw, [b2, a2, back, b1, a1], chance, "c3 and others.pdf"))
    assert [each["status"] for each in results.values()] == ["needs_review", "needs_review", "missing"]
    assert sorted(boxes_asked(hw)) == [
        ("007", "1a", "page 5"),
        *(("007", label, "page 2") for label in ("2a", "2b", "2c", "2d")),
        ("b2", "2b", "page 1"),
    ]
    assert len(hw.review()) == 6
    read_them_all(hw)
    assert ([each["score"] for each in hw.grade().values()], hw.review()) == ([5, 1, None], [])
    shutil.rmtree(hw.root / "private/scans")
    assert hw.grade()["007"]["score"] == 5


def test_missing_doubled_and_unknown_pages_are_named(make, hw, chance):
    (a1, _), (b1, b2) = pages(hw, "007", chance), pages(hw, "b2", chance)
    other = make("[house-wall]", name="other").issue(pdf=True)
    working = Image.new("L", a1.size, 255)
    ImageDraw.Draw(working).text((400, 500), "Q = kA dT / L = 5 kW", 60, font_size=70)
    hw.grade(scan(hw, [a1, b1, b2, b2, working, *pages(other, "c3", chance)], chance))
    named = {row["source"].rpartition("/")[2]: row["cause"] for row in hw.review() if not row["label"]}
    assert named.keys() == {"page 1", "page 4", "page 5", "page 6"}
    assert "Page 2 of this student's sheet is missing" in named["page 1"]
    assert "is doubled" in named["page 4"] and "page 3" in named["page 4"]
    assert "unknown" in named["page 5"] and "beside pages of b2" in named["page 5"]
    assert "another homework" in named["page 6"]


def test_a_missing_page_holds_its_student_until_it_comes(hw, chance):
    first, second = pages(hw, "007", chance)
    hw.grade(scan(hw, [first], chance))
    read_them_all(hw)
    assert hw.grade()["007"]["status"] == "needs_review"
    hw.grade(scan(hw, [second], chance, "rest.pdf"))
    done = hw.text("overrides.csv").split("\n", 1)[1]
    read_them_all(hw)
    hw.write("overrides.csv", hw.text("overrides.csv") + done)
    assert (hw.grade()["007"]["score"], hw.review()) == (5, [])


@pytest.mark.parametrize("shift", [(270, 0), (0, 14), (200, -22), (-50, 200), (40, -24), (-175, 0), (230, -45)])
def test_writing_that_misses_its_box_is_asked_about(hw, chance, shift):
    hw.grade(scan(hw, pages(hw, "007", chance, {"1a": "5123 W"}, shift=shift), chance))
    assert boxes_asked(hw) == [("007", "1a", "page 1")]


def test_a_sheet_with_nothing_in_its_boxes_gets_no_zero(hw, chance):
    assert hw.grade(scan(hw, pages(hw, "007", chance, {}), chance))["007"]["status"] == "needs_review"


def test_a_phone_photo_at_a_slant_is_known_by_its_code(hw, chance):
    page = pages(hw, "b2", chance, {"2c": "14 C"})[1]
    slant = (1.25, 0.1, -420, -0.03, 1.3, -300, 0.00001, 0.00004)
    on_a_desk = page.transform(
        (3000, 4000), Image.Transform.PERSPECTIVE, slant, Image.Resampling.BILINEAR, fillcolor=90
    )
    out = io.BytesIO()
    on_a_desk.rotate(90, expand=True).save(out, "JPEG")
    hw.grade(hw.write("../IMG_0042.jpg", out.getvalue()))
    assert boxes_asked(hw) == [("b2", "2c", "IMG_0042.jpg")]


def test_a_page_outlasts_a_new_id_and_new_sheets(hw, chance, cli):
    printed = pages(hw, "b2", chance, {"2a": "50"})
    cli("rename", hw.root, "b2", "b9")
    hw.configure(settings="instructions: " + "Show all your working. " * 60)
    hw.issue(update=True).grade(scan(hw, printed, chance))
    assert ("b9", "2a", "page 2") in boxes_asked(hw) and {each[0] for each in boxes_asked(hw)} == {"b9"}


def test_the_pictures_of_a_scan_go_when_it_is_withdrawn(hw, chance):
    hw.grade(scan(hw, pages(hw, "007", chance), chance))
    assert list(hw.root.glob("private/scans/*/*.jpg"))
    (hw.root / "submissions/scan.pdf").unlink()
    hw.grade()
    assert not list(hw.root.glob("private/scans/*"))


def test_a_copy_of_a_scan_that_has_been_read_asks_nothing(hw, chance):
    first = scan(hw, pages(hw, "007", chance, {"1a": "5 W"}), chance)
    hw.grade(first)
    read_them_all(hw)
    hw.grade()
    assert (hw.grade(hw.write("../copy.pdf", first.read_bytes()))["007"]["score"], hw.review()) == (1, [])


def test_a_code_that_shows_through_its_leaf_is_no_second_page(hw, chance):
    first, second = pages(hw, "007", chance)
    back = first.transpose(Image.Transpose.FLIP_LEFT_RIGHT).point(lambda level: 255 - (255 - level) * 0.15)
    hw.grade(scan(hw, [first, back, second], chance))
    assert len(boxes_asked(hw)) == 5 and not any("doubled" in row["cause"] for row in hw.review())


@pytest.mark.parametrize(("mode", "name"), [("1", "scan.pdf"), ("L", "scan.pdf"), ("L", "scan.png")])
def test_an_empty_box_in_black_and_white_may_have_had_pencil(hw, chance, mode, name):
    page = pages(hw, "007", chance, {})[0].point(lambda level: 255 * (level > 190)).convert(mode)
    page.save(path := hw.root.parent / name, resolution=300)
    hw.grade(path)
    assert ["black and white" in row["cause"] for row in hw.review() if row["label"]] == [True]


def test_one_line_at_the_top_of_a_back_holds_the_students_on_both_sides(hw, chance):
    own, other = (pages(hw, student, chance, {"2a": "5"}) for student in ("007", "b2"))
    back = Image.new("L", own[0].size, 255)
    ImageDraw.Draw(back).text((400, 150), "1a = 4200 W", 40, font_size=55)
    hw.grade(scan(hw, [*other, back, *own], chance))
    read_them_all(hw)
    assert [each["status"] for each in hw.grade().values()] == ["needs_review", "needs_review", "missing"]


def test_a_blank_back_with_punched_holes_is_nothing(chance):
    back = Image.new("L", (2480, 3508), 255)
    for top in (1250, 2200):
        ImageDraw.Draw(back).ellipse((110, top, 180, top + 70), 0)
    assert sum(is_blank(Image.open(io.BytesIO(scanned(back, chance)))) for _ in range(10)) >= 9


def test_a_page_that_has_curled_is_shown_whole(hw, chance):
    page = pages(hw, "007", chance, {"2b": "5 W"})[1]
    page.paste(page.crop((0, 300, page.width, 2900)), (0, 350))  # the marks stay, and the boxes move by 4 mm
    hw.grade(scan(hw, [page], chance))
    assert len(boxes_asked(hw)) == 4
    assert show(open_assignment(Folder(hw.root)), "submissions/scan.pdf").boxes == []
