import re
from xml.etree import ElementTree

import pypdf
import pytest

from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.bank.problem import Range
from grader.reports.notation import HTML, PLAIN
from grader.reports.views import problem_view, unassigned

NASTY = '<script>alert(1)</script> #panic() $x$ "q" \\ %s {0}'
OVERLAPS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const boxes = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    return boxes.flatMap(([name, a], at) => [
        ...(a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom ? [name] : []),
        ...boxes.slice(at + 1)
            .filter(([, b]) => Math.min(a.right, b.right) > Math.max(a.left, b.left)
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
            .map(([other]) => `${name} / ${other}`),
    ]);
})"""


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_a_worked_step_shows_formula_numbers_and_result():
    steps = problem_view(unassigned(Bank().load("black-radiator").textbook()), PLAIN, solved=True).solution
    assert [str(step.working) for step in steps[:2]] == [
        "T_s = 60 °C = 333.15 K,  T_surr = 20 °C = 293.15 K",
        "E = σ T_s^4 = 5.67×10⁻⁸ × 333.15^4 = 698.5 W/m²",
    ]


def test_an_english_problem_is_worked_in_english_units():
    steps = problem_view(unassigned(Bank().load("concrete-wall-english").textbook()), PLAIN, solved=True).solution
    assert steps[-1].working == "q = (T_in − T_out)/R = (70 − 20)/1.6 = 31.25 Btu/(h·ft²)"


def test_maths_and_figures_are_well_formed_and_show_the_students_values(problem_id):
    variant = seeded(Bank().load(problem_id), 5)
    view = problem_view(unassigned(variant), HTML, solved=True)
    for markup in (*view.statement, *(step.working for step in view.solution), *(each.svg for each in view.diagrams)):
        assert "".join(ElementTree.fromstring(f"<p>{markup}</p>").itertext()).strip()
    assert bool(view.figure) == (variant.problem.spec.topic != "properties")
    if view.figure:
        shown = re.findall(
            r"= (−?[\d.]+)",
            "".join(text for each in ElementTree.fromstring(view.figure) for text in (*each.itertext(), " ")),
        )
        assert shown and {number.replace("−", "-") for number in shown} <= set(variant.numbers.values())


def extremes(problem):
    """The textbook variant with each range in turn at each end, then some drawn ones."""
    textbook = problem.textbook()
    for name, given in problem.givens.items():
        if isinstance(source := given.source, Range) and not source.plus:
            for number in (source.low, source.low + source.step * (source.size - 1)):
                try:
                    yield problem.variant({**textbook.numbers, name: format(number, "f")}, textbook.materials)
                except (ValueError, ArithmeticError):
                    continue
    yield from (seeded(problem, seed) for seed in range(10))


def test_no_labels_overlap_or_are_cut_off(browser):
    page = browser.new_page()
    for problem in Bank().all():
        views = [problem_view(unassigned(variant), HTML, solved=True) for variant in extremes(problem)]
        page.set_content(
            "".join(svg for view in views for svg in (view.figure or "", *(each.svg for each in view.diagrams)))
        )
        assert page.evaluate(OVERLAPS) == [], problem.id
    page.set_content('<svg><text y="20">one</text><text y="22">two</text></svg>')
    assert page.evaluate(OVERLAPS) == ["one / two"]


def test_pages_fit_a_phone_and_fetch_nothing(browser, make):
    hw = make(str(list(Bank().paths)), roster="id\nb2\n").issue()
    hw.hand_in("b2", {"1a": "W" * 290})
    hw.grade()
    page, requests = browser.new_page(viewport={"width": 360, "height": 700}), []
    page.on("request", lambda request: requests.append(request.url))
    files = [
        hw.root / name for name in ("issued/b2/sheet.html", "results/feedback/b2.html", "results/class-report.html")
    ]
    for path in files:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert requests == [path.as_uri() for path in files]


@pytest.fixture
def nasty(make, data):
    hw = make("[beam-deflection]", "bank: mine", roster='id,name\nb2,"' + NASTY.replace('"', '""') + '"\nc3,Cy\n')
    problem = (data / "beam-deflection.yaml").read_text().replace("A cantilever", NASTY).replace("aluminium", "'<i>#x'")
    hw.write("mine/beam-deflection.yaml", problem + "figure: {image: beam.svg, alt: A beam}\n")
    hw.write(
        "mine/beam.svg",
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><script>x</script>'
        '<rect width="9" height="2"/></svg>',
    )
    hw.issue(pdf=True).hand_in("b2", {"1a": "#panic()<script>"})
    hw.grade(pdf=True)
    return hw


def test_users_text_stays_text_in_pages_and_pdfs(nasty):
    for name in ("issued/b2/sheet.html", "results/feedback/b2.html", "results/class-report.html"):
        assert nasty.text(name).count("<script") == 2 * ("sheet" in name)  # its own data and code
        assert "<script>alert" not in nasty.text(name) and "<i>" not in nasty.text(name)
        assert "&lt;script&gt;" in nasty.text(name)
    assert "data:image/svg+xml;base64," in nasty.text("issued/b2/sheet.html")
    for name in (
        "issued/b2/sheet.pdf",
        "results/feedback/b2.pdf",
        "private/class-sheets.pdf",
        "private/answer-key.pdf",
    ):
        assert "<script>alert(1)</script> #panic() $x$" in pdf_text(nasty.root / name)
    assert "#panic()<script>" in pdf_text(nasty.root / "results/feedback/b2.pdf")
    assert len(pypdf.PdfReader(nasty.root / "private/class-sheets.pdf").pages) == 3  # the second starts on a fresh leaf


def test_every_problem_compiles_to_pdf(make):
    hw = make(str(list(Bank().paths)), roster="id\nb2\n").issue()
    hw.grade(hw.root / "private/answer-key.csv", pdf=True)
    text = pdf_text(hw.root / "results/feedback/b2.pdf")
    assert text.count("Worked solution") == 36 and "84 / 84" in text


def test_a_name_that_no_font_covers_is_reported(make, cli):
    hw = make("[furnace-wall]", roster="id,name\na,Éloïse\nb,Private \U000f1234\n")
    warning = cli("issue", hw.root, "--pdf").stderr
    assert "No installed font covers Private" in warning and "Éloïse" not in warning
