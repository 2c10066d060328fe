import json
import random
import re

import pytest

from grader.bank.library import Bank
from grader.bank.symbols import symbol
from grader.marking.slips import slips
from grader.reports.notation import HTML
from grader.reports.typeset import typesetter

PROBLEMS = "[furnace-wall, black-radiator, house-wall, series-parallel-wall]"


@pytest.fixture
def hw(make):
    return make(PROBLEMS, roster="id\n" + "".join(f"s{n}\n" for n in range(40))).issue()


def test_copied_answers_are_flagged_to_the_instructor_alone(hw):
    rng = random.Random(1)
    for n in range(2, 39):
        hw.hand_in(
            f"s{n}",
            hw.answers(
                f"s{n}", **{f"_{label}": rng.uniform(0.5, 2) for label in rng.sample(["1a", "2a", "3a", "4b"], 2)}
            ),
        )
    hw.hand_in("s0", hw.answers("s39"))
    hw.hand_in("s1", {"1a": "4800 W", "2a": "279.7 W/m2", "3a": "64.29 W/m2", "3b": "1286 W", "4a": "0.2668 K/W"})
    hw.grade()
    similar = json.loads(hw.text("results/results.json"))["similar"]
    assert [(flag["student"], flag["matches"]) for flag in similar] == [("s0", "s39"), ("s1", "textbook")]
    assert "s39" in hw.text("results/class-report.html")
    assert "s39" not in hw.text("results/feedback/s0.html") + hw.text("results/review.csv")


@pytest.mark.parametrize(("students", "warned"), [(21, True), (19, False)])
def test_a_class_that_agrees_against_the_key_is_reported(hw, students, warned):
    for n in range(40):
        hw.hand_in(f"s{n}", hw.answers(f"s{n}", _1a=1.37 if n < students else 1))
    hw.grade()
    assert ("21 of 40 answers agree with each other, at 1.37 times" in hw.text("results/class-report.html")) == warned
    assert bool(hw.graded.warnings) == warned


def test_facility_and_discrimination(hw):
    # Two in five get both of the first parts wrong and nothing else, so each predicts the rest exactly.
    for n in range(5):
        hw.hand_in(f"s{n}", hw.answers(f"s{n}", **({"_1a": 10, "_2a": 10} if n < 2 else {})))
    hw.grade()
    row = hw.text("results/class-report.html").split("furnace-wall.Q")[1].split("</tr>")[0]
    assert ">60% <" in row and ">1.00<" in row and "2 incorrect" in row


def test_feedback_and_the_report_use_the_sheets_symbols_and_labels(make):
    hw = make("[furnace-wall, insulated-steam-pipe, house-wall]").issue()
    hw.hand_in("b2", {**hw.answers("b2"), "2a": "1 W/m", "3b": "1 W"})
    hw.grade()
    assert "<b>3b</b> " in hw.text("results/class-report.html")
    pipe, wall = Bank().load("insulated-steam-pipe"), Bank().load("house-wall")
    said = typesetter(pipe, HTML).sentence("With D_i <halved>, but not AD_i.")
    assert said == "With <math><msub><mi>D</mi><mtext>i</mtext></msub></math> &lt;halved&gt;, but not AD_i."
    assert symbol(wall, "height").plain == "H"


def test_no_diagnosis_shows_a_name_that_the_sheet_hides(problem_id):
    problem = Bank().load(problem_id)
    hidden = {name for name, given in problem.spec.givens.items() if given.symbol and given.symbol != name}
    automatic = " ".join(slip.say for slip in slips(problem) if slip.kind in ("unconverted", "diameter"))
    assert hidden.isdisjoint(re.findall(r"\w+", automatic))


def test_a_mistake_leads_to_the_feedback_of_those_who_made_it(hw):
    for n in range(3):
        hw.hand_in(f"s{n}", hw.answers(f"s{n}", _1a=-1 if n else 1))
    hw.grade()
    mistakes = hw.text("results/class-report.html").split("Commonest mistakes")[1].split("</section>")[0]
    assert "<b>1a</b>" in mistakes
    assert re.findall(r'href="(.*?)"', mistakes) == ["feedback/s1.html#problem-1", "feedback/s2.html#problem-1"]
