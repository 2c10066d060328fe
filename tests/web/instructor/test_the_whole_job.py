"""From an empty folder to exported marks in a browser, with axe-core on each page."""

import io
import os
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.scanner import filled_in, scanned, stack

NAMES = ["Ada Example", "Ben Sample", "Cy Madeup", "Dee Invented", "Eli Pretend", "Fay Specimen", "Gus Notreal"]
ROSTER = "id,name\n" + "".join(f"s{at},{name}\n" for at, name in enumerate(NAMES, 1))


@pytest.fixture
def hw(make):
    empty = make()
    for name in ("assignment.yaml", "roster.csv", "private/key"):
        (empty.root / name).unlink()
    (empty.root / "private").rmdir()
    return empty


@pytest.fixture
def address(hw):
    command = [sys.executable, "-m", "grader", "open", hw.root, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()
        assert "Traceback" not in process.stdout.read()


class Instructor:
    def __init__(self, page, violations):
        self.page, self._violations = page, violations

    def sees(self, words, state=""):
        """Set GRADER_PICTURES to a folder, to keep a picture of each state."""
        expect(self.page.get_by_text(words).first).to_be_visible(timeout=120_000)
        self.page.wait_for_load_state()
        for width in (390, 1280) if state else ():
            self.page.set_viewport_size({"width": width, "height": 800})
            assert self._violations(self.page) == [], state
            assert self.page.evaluate("document.documentElement.scrollWidth") == width, state
            if folder := os.environ.get("GRADER_PICTURES"):
                self.page.screenshot(path=Path(folder, f"{state}-{width}.png"), full_page=True)

    def drops(self, name, content):
        self.page.locator(".drop input").set_input_files({"name": name, "mimeType": "", "buffer": content})

    def types(self, text, key="Enter"):
        self.page.keyboard.type(text)
        self.page.keyboard.press(key)

    def goes_to(self, name):
        self.page.get_by_role("link", name=name).first.click()

    def presses(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def downloads(self, name):
        with self.page.expect_download() as download:
            self.goes_to(name)
        return io.BytesIO(download.value.path().read_bytes())


def set_up(me):
    me.sees("Drop your class list", "empty")
    me.drops("class.csv", ROSTER.encode())
    me.sees("The roster has 7 students")
    me.goes_to("Show Heat loss through a house wall")
    expect(me.page.frame_locator("iframe").get_by_text("The brick wall of a house")).to_be_visible()
    me.page.locator("[name=problem][value=insulated-steam-pipe]").uncheck()
    me.page.get_by_label("Points for Heat loss through a furnace wall").fill("2")
    me.page.get_by_label("Due").fill("soon")
    me.presses("Save")
    me.sees("not one clear time", "refused")
    me.page.get_by_label("Due").fill("2027-03-04 17:00")
    me.page.route(
        "**/job/*?state", lambda route: route.fulfill(json={"doing": "Writing sheets", "done": 3, "total": 7})
    )
    me.presses("Save and issue")
    me.sees("3 of 7", "working")
    me.page.unroute("**/job/*?state")
    me.sees("There are sheets for 7 students", "issued")
    return zipfile.ZipFile(me.downloads("A folder for each student"))


def hand_in(me, hw, sheets, scratch):
    """s1 to s3 give 1a as a choice, s4 and s5 write on paper, s6 sends a photo, and s7 is ill."""
    chance, archive = random.Random(1), io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        for student in ("s1", "s2", "s3"):
            right = hw.answers(student)
            lines = hw.lines(student, {**right, "1a": f"{right['1a']} or 950 W"})
            files.writestr(f"{student}.txt", f"student: {student}\n{lines}")
    me.goes_to("Class")
    me.sees("Drop work here", "class-before")
    me.drops("submissions.zip", archive.getvalue())
    me.sees("3 held")
    sheets.extractall(scratch)
    written = {"s4": hw.answers("s4", _2a=2, _2b=2), "s5": {"1a": hw.answers("s5")["1a"], "2d": "?"}}
    pages = [page for each in written for page in filled_in(scratch / each / "sheet.pdf", written[each], chance)]
    me.drops("scan.pdf", stack(scanned(page, chance) for page in reversed(pages)))
    me.sees("5 held")
    own_page = filled_in(scratch / "s6/sheet.pdf", hw.answers("s6"), chance)[1].crop((100, 100, 2400, 2600))
    own_page.save(photo := io.BytesIO(), "JPEG")
    me.drops("IMG_0042.jpg", photo.getvalue())
    me.sees("Kept 1 file: submissions/IMG_0042.jpg", "class")
    return written


def review(me, hw, written):
    me.goes_to("Review")
    me.sees("Whose is this?", "whose")
    me.types("Fay Specimen")
    me.sees("Ada Example (s1), 1a", "candidates")
    me.types("", "Alt+2")
    me.sees("reads 950 W (not the key's value)")
    me.types("", "Alt+u")
    me.sees("Undone. Removed s1 1a")
    me.types("", "Alt+1")
    me.sees("Ben Sample (s2), 1a")
    me.types("", "Alt+a")
    me.types("", "Alt+s")
    me.types("1", "Tab")
    me.types("Give one answer.")
    me.sees("Dee Invented (s4), 1a", "box")
    me.types(written["s4"]["1a"])
    me.sees("Eli Pretend (s5), 1a")
    me.types(written["s5"]["1a"])
    for label in ("2a", "2b", "2c", "2d"):
        me.sees(f"Dee Invented (s4), {label}")
        me.types(written["s4"][label])
    me.sees("Eli Pretend (s5), 2d")
    me.types("", "Alt+b")
    me.sees("Fay Specimen (s6)", "photo")
    for text in {**hw.answers("s6"), "1a": ""}.values():
        me.types(text)
    me.sees("Nothing needs a look", "reviewed")


def test_from_an_empty_folder_to_exported_marks(browser, address, hw, violations, tmp_path):
    page, requests = browser.new_context(bypass_csp=True).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    me = Instructor(page, violations)
    review(me, hw, hand_in(me, hw, set_up(me), tmp_path / "sheets"))
    me.goes_to("Class")
    me.goes_to("Gus Notreal")
    me.presses("Excuse")
    me.sees("excused: yes")
    me.goes_to("Class")
    me.goes_to("Dee Invented")
    me.sees("Your decisions", "student")
    me.goes_to("Class")
    me.presses("Export")
    me.sees("Exported.", "exported")
    marks = openpyxl.load_workbook(me.downloads("Download grades.xlsx"))["Gradebook"]
    assert [row[2] for row in list(marks.values)[1:]] == [6, 5, 5, 5, 2, 4, None]
    me.presses("Release the feedback")
    me.sees("The feedback is released")
    me.goes_to("Report")
    me.sees("Facility", "report")
    page.goto(address + "student?id=nobody")
    me.sees("No student with this id", "error")
    assert all(url.startswith(address) for url in requests)
