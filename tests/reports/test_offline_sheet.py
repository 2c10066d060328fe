"""sheet.html in a browser with no network, against what `grade` makes of the file that it saves."""

import hashlib
import json
import math
import random
import re

import pytest
from playwright.sync_api import expect

from grader.assignment.issued import open_assignment
from grader.assignment.paths import Folder
from grader.bank.library import Bank
from grader.intake.reader import read_submissions
from grader.marking.verdict import inspect, judge


@pytest.fixture
def context(browser):
    with browser.new_context(offline=True, viewport={"width": 360, "height": 740}) as context:
        yield context


def opened(context, hw, student="007"):
    page = context.new_page()
    page.on("pageerror", lambda error: pytest.fail(str(error)))
    page.goto((hw.root / f"issued/{student}/sheet.html").as_uri())
    return page


def numbers(hw, student="007"):
    return {label: f"{value:.4g}" for label, (value, _) in hw.key(student).items()}


def check(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    page.get_by_role("button", name=f"Check {label}").click()
    return page.locator(f"#said-{label}").inner_text()


def saved(page, hw):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").click()
    download.value.save_as(path := hw.root.parent / download.value.suggested_filename)
    return path


def test_from_an_empty_sheet_to_full_marks(context, hw, violations):
    requests = []
    context.on("request", lambda request: requests.append(request.url))
    page, heat_rate = opened(context, hw), hw.key("007")["1a"][0]
    assert violations(page) == []
    assert "left in cm" in check(page, "1a", f"{heat_rate / 100:.3g}")
    assert check(page, "2a", "12 or so").startswith("Not checked")
    assert violations(page) == []
    page.get_by_role("combobox", name="Unit of 1a").select_option("kW")
    for label, text in {**numbers(hw), "1a": f"{heat_rate / 1000:.4f}".replace(".", ",")}.items():
        assert check(page, label, text) == "Right."
    page.close()
    page = opened(context, hw)
    expect(page.locator("#state")).to_have_text("5 of 5 answered, 5 checked right, not saved to a file")
    assert (hw.grade(saved(page, hw))["007"]["score"], hw.review()) == (5, [])
    page.get_by_role("textbox", name="2d").fill("1")
    expect(page.get_by_text("You have changed an answer since you saved")).to_be_visible()
    page.get_by_text("If no file appears").click()
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert all(url.endswith("sheet.html") for url in requests)


def test_tabs_share_their_typing_and_students_do_not(context, hw):
    one, other, classmate = opened(context, hw), opened(context, hw), opened(context, hw, "b2")
    one.get_by_role("textbox", name="1a").fill("12")
    other.get_by_role("textbox", name="2a").fill("34")
    expect(one.get_by_role("textbox", name="2a")).to_have_value("34")
    assert "1a: 12 W\n" in saved(other, hw).read_text("utf-8")
    expect(classmate.get_by_role("textbox", name="1a")).to_have_value("")


def test_what_is_not_a_plain_number_is_saved_for_the_marker_to_read(context, hw):
    page, key = opened(context, hw), hw.key("007")
    typed = {
        "1a": f"{key['1a'][0] / 1000:.4g} kilowatts",
        "2b": f"{key['2b'][0]:,.0f}",
        "2c": f"{key['2c'][0] + 273.15:.1f}K",
    }
    for label, text in typed.items():
        page.get_by_role("textbox", name=label).fill(text)
    assert hw.grade(saved(page, hw))["007"]["score"] == 3
    expect(page.locator("#saved")).to_contain_text("Left blank: 2a, 2d")


@pytest.mark.parametrize("mode", ["form", "none"])
def test_a_sheet_with_no_verdicts_holds_nothing_of_the_answers(context, make, mode, violations):
    hw = make(settings=f"self_check: {mode}").issue()
    page = opened(context, hw)
    assert all(not (part["right"] or part["hints"]) for part in page.evaluate("Object.values(sheet.parts)"))
    if mode == "form":
        assert check(page, "1a", "5").startswith("Reads as 5 W.")
    assert page.get_by_role("button", name="Check").count() == (5 if mode == "form" else 0)
    assert violations(page) == []


def test_no_answer_can_be_read_in_its_data(hw):
    data = json.loads(re.search(r'application/json">(.*)</script>', hw.text("issued/007/sheet.html"))[1])
    seals = [seal for part in data["parts"].values() for seal in (part["right"], *(when for _, when in part["hints"]))]
    assert len(seals) > 50 and all(seal.isalpha() for seal in seals)
    assert not any(f"{value:.3g}" in json.dumps(data) for value, _ in hw.key("007").values())


def test_with_no_script_and_in_print_it_has_no_controls(browser, context, hw):
    with browser.new_context(java_script_enabled=False) as plain:
        unscripted, printed = opened(plain, hw), opened(context, hw)
        printed.emulate_media(media="print")
        for page in (unscripted, printed):
            assert page.locator(":is(input, select, button, nav):visible").count() == 0
            expect(page.get_by_text("To hand in:")).to_be_visible()


def test_a_sheet_that_is_typed_in_and_printed_is_marked(context, hw):
    page = opened(context, hw)
    for label, text in list(numbers(hw).items())[:4]:
        page.get_by_role("textbox", name=label).fill(text)
    assert (hw.grade(hw.write("../print.pdf", page.pdf()))["007"]["score"], hw.review()) == (4, [])


def test_a_browser_that_keeps_nothing_says_so_and_still_saves(context, hw):
    context.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied') }})")
    page = opened(context, hw)
    expect(page.get_by_text("This browser will not keep your answers")).to_be_visible()
    assert check(page, "1a", numbers(hw)["1a"]) == "Right."
    assert hw.grade(saved(page, hw))["007"]["score"] == 1


def test_its_hash_is_sha_256(context, hw):
    texts = ["é√" * length + "x" * (length % 7) for length in range(60)]
    found = opened(context, hw).evaluate("texts => texts.map(sha256)", texts)
    assert [bytes(each) for each in found] == [hashlib.sha256(text.encode()).digest() for text in texts]


def spellings(chance, right, limits):
    """On, beside and one float from each limit; rounded; and far off."""
    for limit in limits:
        yield from (repr(each) for each in (limit, math.nextafter(limit, math.inf), math.nextafter(limit, -math.inf)))
        yield f"{limit:.{chance.randint(3, 12)}g}"
    near = right + chance.uniform(-1.5, 1.5) * (limits[1] - right)
    yield from (f"{near:.4g}", f"{near:.3f}", f"{near:.4f}".replace(".", ","), f"{near:.3e}".replace("e", " × 10^"))
    yield from (f"{right:.{chance.randint(1, 6)}g}", f"{right:.0f}.", f"{-right:.4g}", f"{right * 1000:.4g}", "0")
    yield from (f"{right + side * (limits[1] - right) / (1 + 1e-9):.13g}" for side in (-1, 1))  # the limit as stated


TERMS = ["", "decimal: comma\ntolerance: 0%", "tolerance: 5%\nsignificant_figures: {least: 3, most: 4, penalty: 10%}"]


@pytest.mark.parametrize("terms", TERMS)
def test_its_verdict_is_always_that_of_the_marker(context, make, terms):
    hw = make(str(list(Bank().paths)), terms, roster="id\n007\n").issue()
    assignment, chance, cases = open_assignment(Folder(hw.root)), random.Random(terms), []
    page, rules = opened(context, hw), assignment.settings.rules
    parts = page.evaluate("sheet.parts")
    for assigned in assignment.sheet("007"):
        for name, part in assigned.variant.problem.parts.items():
            label, key, tolerance = assigned.labels[name], assigned.variant.values[part.at], assigned.tolerance(part)
            for unit, scale, offset, _ in parts[label]["units"]:
                right, *limits = ((key + side * tolerance.margin(key) - offset) / scale for side in (0, -1, 1))
                cases += [(label, typed, unit, part, key, tolerance) for typed in spellings(chance, right, limits)]
    outcomes = page.evaluate(
        """cases => cases.map(([label, typed, unit]) => {
            const answer = readAnswer(sheet, sheet.parts[label], typed, unit);
            return [answer.text, verdictOn(sheet, sheet.parts[label], answer)];
        })""",
        [case[:3] for case in cases],
    )
    verdicts, by_label = [], {}
    for (label, _, _, part, key, tolerance), (text, outcome) in zip(cases, outcomes, strict=True):
        if outcome["verdict"] != "unchecked":
            ((_, read),) = read_submissions("answers.txt", f"{label}: {text}\n".encode())[0].entries
            form = inspect(read, part.measure, part.demand_unit, rules.decimal)
            verdicts.append(judge(form, part.measure, key, tolerance).verdict)
            assert verdicts[-1] == {"correct": "correct", "not_yet": "incorrect"}[outcome["verdict"]], text
            assert bool(outcome["remark"]) == bool(rules.figures.remark(form)[1]), text
            by_label.setdefault(label, []).append((text, outcome["verdict"]))
    assert len(verdicts) > 10_000 / len(TERMS) and verdicts.count("correct") > 150
    sheet = {label: chance.choice(answers) for label, answers in by_label.items()}  # the whole way is too slow for all
    marks = hw.grade(hw.write("../007.txt", "".join(f"{label}: {text}\n" for label, (text, _) in sheet.items())))
    is_right = {mark["label"]: mark["verdict"] == "correct" for mark in marks["007"]["parts"] if mark["label"] in sheet}
    assert is_right == {label: verdict == "correct" for label, (_, verdict) in sheet.items()}


@pytest.mark.parametrize("typed", ["Q = {}", "about {}", "{} (out)", "{} kilowatts"])
def test_the_picked_unit_is_saved_with_words_too(context, hw, typed):
    page = opened(context, hw)
    page.get_by_role("combobox", name="Unit of 1a").select_option("kW")
    page.get_by_role("textbox", name="1a").fill(typed.format(f"{hw.key('007')['1a'][0] / 1000:.3g}"))
    assert hw.grade(saved(page, hw))["007"]["score"] == 1


def test_a_unit_may_be_typed_as_on_a_plain_keyboard(context, hw):
    page, right = opened(context, hw), numbers(hw)
    typed = {"1a": f"{float(right['1a']) * 10:.0f}*10^(-4)kw", "2a": f"{right['2a']} W/m2", "2c": f"{right['2c']} C"}
    typed["2d"] = f"{right['2d']}°"
    typed["2b"] = f"{float(right['2b']) / 1000:.4f}k"
    assert [check(page, label, text) for label, text in typed.items()] == ["Right."] * 5
    assert hw.grade(saved(page, hw))["007"]["score"] == 5


def test_a_student_who_hands_in_the_sheet_itself_is_held(hw):
    hw.write("../in/sheet.html", hw.text("issued/007/sheet.html"))
    answers = hw.write("../in/answers.txt", f"student: b2\n{hw.lines('b2')}")
    assert [each["status"] for each in hw.grade(answers.parent).values()] == ["needs_review", "graded", "missing"]
    assert "Save my answers" in hw.review()[0]["cause"]


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("6,405", "type 6405 or 6.405"), ("6405 watts", "the number alone"), ("80*80", "only a number, like 4800")],
)
def test_it_says_what_keeps_an_answer_from_being_checked(context, hw, typed, advice):
    assert advice in check(opened(context, hw), "1a", typed)
