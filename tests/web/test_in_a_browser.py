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
