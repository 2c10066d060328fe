import subprocess
import sys

import pytest
from playwright.sync_api import expect


@pytest.fixture
def server(hw, link):
    command = [sys.executable, "-m", "grader", "serve", hw.root, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        try:
            assert process.stdout.readline().startswith("Serving at http://127.0.0.1:")
            yield
        finally:
            process.terminate()
        assert link("b2").split("/")[-2] not in process.stdout.read()


@pytest.mark.parametrize("width", [360, 1280])
def test_from_link_to_feedback(browser, server, hw, link, cli, width):
    page, requests, errors = browser.new_page(viewport={"width": width, "height": 800}), [], []
    page.on("request", lambda request: requests.append(request))
    page.on("console", lambda message: errors.append(message.text))
    page.goto(link("b2"))
    box = page.get_by_role("textbox", name="1a The rate of heat loss")
    box.press_sequentially("4,8 kw")
    expect(page.locator("#echo-1a")).to_have_text("Reads as 4.8 kW.")
    page.reload()
    expect(box).to_have_value("4,8 kw")
    box.press("Enter")
    page.get_by_role("button", name="Check 1a").click()
    expect(page.locator("#said-1a")).to_contain_text("Not yet")
    expect(page.locator("#left-1a")).to_have_text("1")
    box.fill("")
    for label, text in hw.answers("b2").items():  # by keyboard alone
        page.keyboard.type(text)
        for key in ("Tab", "Enter"):
            page.keyboard.press(key)
        expect(page.locator(f"#said-{label}")).to_have_text("Right.")
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#receipt")).to_contain_text("Received")
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert hw.grade()["b2"]["score"] == 4
    cli("release", hw.root)
    page.reload()
    page.get_by_role("link", name="Your feedback").click()
    expect(page.locator(".headline")).to_have_text("4 / 5")
    assert all(each.url.startswith(link("b2").split("/s/")[0]) and not each.headers.get("referer") for each in requests)
    assert errors == []


def test_without_javascript(browser, server, hw, link):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto(link("b2"))
    page.get_by_role("textbox", name="1a").fill(hw.answers("b2")["1a"])
    page.get_by_role("button", name="Check 1a").click()
    expect(page.locator("#said-1a")).to_have_text("Right.")
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#receipt")).to_contain_text("Left blank: 2a, 2b, 2c, 2d")
    assert hw.grade()["b2"]["parts"][0]["verdict"] == "correct"
    page.get_by_role("link", name="Practice").click()
    page.get_by_role("link", name="Heat loss through a furnace wall").click()
    page.get_by_role("button", name="Show the solution").click()
    expect(page.get_by_text("By Fourier's law")).to_be_visible()


def box(page, label):
    return page.get_by_role("textbox", name=label)


def test_typing_outlasts_a_lost_connection_and_a_restart(browser, server, hw, link, violations):
    with browser.new_context() as before:
        page = before.new_page()
        page.goto(link("b2"))
        before.set_offline(True)
        box(page, "1a").fill("12 W")
        page.get_by_role("button", name="Submit").click()
        expect(page.locator("#notice")).to_contain_text("Not saved yet")
        assert violations(page) == []
        kept = before.storage_state()
    assert not hw.snapshot("submissions")
    with browser.new_context(storage_state=kept) as after:
        page = after.new_page()
        page.goto(link("b2"))
        expect(box(page, "1a")).to_have_value("12 W")
        expect(page.locator("#kept-1a")).to_contain_text("Saved")
        assert page.evaluate("localStorage.length") == 0
    assert hw.grade()["b2"]["parts"][0]["given"] == "12 W"


def test_an_older_window_hands_in_what_both_have_typed(browser, server, hw, link):
    older, newer, right = browser.new_page(), browser.new_page(), hw.answers("b2")
    for page in (older, newer):
        page.goto(link("b2"))
    for label in ("2a", "2b", "2c", "2d"):
        box(newer, label).fill(right[label])
    expect(newer.locator("#kept-2d")).to_contain_text("Saved")
    box(older, "1a").fill(right["1a"])
    older.get_by_role("button", name="Submit").click()
    expect(older.locator("#receipt")).not_to_contain_text("Left blank")
    assert hw.grade()["b2"]["score"] == 4


def test_a_page_that_was_opened_in_time_warns_before_it_submits_late(browser, server, hw, link):
    hw.write("overrides.csv", "student,extension\nb2,2999-01-01\n")
    page = browser.new_page()
    page.goto(link("b2"))
    box(page, "1a").fill("12 W")
    expect(page.locator("#kept-1a")).to_contain_text("Saved")
    hw.write("overrides.csv", "student,extension\n")
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("#late")).to_contain_text("loses 20%")
    assert not hw.snapshot("submissions")
    page.get_by_role("button", name="Submit late").click()
    expect(page.locator("#receipt")).to_contain_text("late")


@pytest.mark.parametrize("width", [360, 1280])
def test_axe_finds_nothing_in_any_state(browser, server, hw, link, cli, violations, width):
    page = browser.new_context(viewport={"width": width, "height": 800}, bypass_csp=True).new_page()

    def look(at):
        expect(at).to_be_visible()
        assert violations(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") == width

    page.goto(link("b2"))
    look(page.get_by_text("0 of 5 answered, not handed in"))
    for label, text in {"1a": hw.answers("b2")["1a"], "2a": "1 W/m2", "2b": "5"}.items():
        box(page, label).fill(text)
        page.get_by_role("button", name=f"Check {label}").click()
    look(page.get_by_text("no try was used"))
    files = [{"name": name, "mimeType": "image/png", "buffer": name.encode()} for name in ("page.png", "page.gif")]
    page.get_by_label("Worked pages or photos").set_input_files(files)
    page.get_by_role("button", name="Submit").click()
    look(page.get_by_text("page.gif was not attached"))
    box(page, "2c").fill("20 C")
    look(page.get_by_text("You have changes that are not handed in"))
    page.get_by_role("link", name="Practice").click()
    look(page.get_by_text("Choose a problem"))
    page.get_by_role("link", name="Heat loss through a house wall").click()
    page.get_by_role("button", name="Show the solution").click()
    look(page.get_by_text("Worked solution"))
    hw.write("overrides.csv", "student,part,score\nb2,2d,0\n")
    hw.grade()
    cli("release", hw.root)
    page.goto(link("b2"))
    look(page.get_by_text("this assignment is closed"))
    page.get_by_role("link", name="Your feedback").click()
    look(page.get_by_text("Homework 1: feedback"))
    page.goto(link("b2")[:-3] + "/")
    look(page.get_by_text("That did not work"))


def test_a_file_that_is_only_chosen_is_not_left_behind_in_silence(browser, server, link):
    page = browser.new_page()
    page.goto(link("b2"))
    box(page, "1a").click()
    page.get_by_label("Worked pages or photos").set_input_files({"name": "a.png", "mimeType": "", "buffer": b"x"})
    expect(page.locator("#notice")).to_contain_text("not attached yet")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.get_by_role("link", name="Practice").click()
    expect(page.get_by_text("Choose a problem")).to_be_visible()
    assert asked == ["beforeunload"]


def test_typing_that_comes_after_the_close_is_shown_and_kept(browser, server, hw, link, cli):
    hw.hand_in("b2")
    hw.grade()
    page = browser.new_page()
    page.goto(link("b2"))
    cli("release", hw.root)
    box(page, "1a").fill("12 W")
    expect(page.locator("#notice")).to_contain_text("1a: 12 W")
    page.reload()
    expect(page.locator("#notice")).to_contain_text("closed before this was saved")
