"""Which problem and part a value belongs to. The pages and their readings are model-written."""

import pytest

import grader
from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.intake.extract import extract
from grader.intake.finding.search import search
from tests.intake.finding.textbook_sheet import DOUBT, outline, read

WALLS = {"1a": "4800 W", "2a": "64.29 W/m²", "2b": "1286 W", "2c": "13.57 °C", "2d": "-7.86 °C"}
PARTS = "a) q = 64.29 W/m²\nb) Q = 1286 W\nc) T = 13.57 °C\nd) T = -7.86 °C"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Problem 1", "Problem 2"),
        ("Q1", "Q2"),
        ("# Question One", "# Question Two"),
        ("#1", "#2"),
        ("P.1 Furnace", "P.2 House"),
        ("1)", "2)"),
        ("**1.** Furnace", "**2.** House"),
        ("I. Furnace", "II. House"),
        ("Aufgabe 1", "Aufgabe 2"),
        ("A1", "A2"),
        ("Tehtävä 1", "Tehtävä 2"),
        ("Problem 4.1", "Problem 4.2"),
        ("Heat loss through a furnace wall", "Heat loss through a house wall"),
        ("For the first problem,", "For the second problem,"),
        ("k = 1.6 W/mK, L = 15 cm, 1400 K, 1100 K", "k = 0.9 W/mK, L = 0.3 m, 20 °C, -10 °C"),
    ],
)
def test_problems_are_told_apart_however_they_are_headed(first, second):
    furnace, house = f"{first}\nQ = 1.6*1.5*300/0.15 = 4800 W\n\n", f"{second}\n{PARTS}\n\n"
    assert read(furnace + house) == WALLS


def test_problems_may_come_in_any_order():
    assert read(f"Problem 2\n{PARTS}\n\nProblem 1\nQ = 4800 W") == WALLS


@pytest.mark.parametrize(
    "house",
    [
        "(a) 64.29 W/m², (b) 1286 W, (c) 13.57 °C, (d) -7.86 °C",
        "(a) 64.29 W/m² (b) 1286 W (c) 13.57 °C (d) -7.86 °C",
        "(a) The flux and (b) the loss are q = 64.29 W/m² and Q = 1286 W\n(c) 13.57 °C\n(d) -7.86 °C",
        "q = 64.29 W/m², Q = 1286 W\n"
        "T_o = -10 + q/30, which puts the inner surface at 13.57 °C and the outer at -7.86 °C",
        "(a) 64.29 W/m² (b) 1286 W (c)\nT = 13.57 °C (d) T = -7.86 °C",
        "Answer: 64.29 W/m²; 1286 W; 13.57 °C; 7.86 °C below zero.",
        "q = 64.29 W/m², Q = 1286 W\nThe outer and the inner surface are at -7.86 °C and 13.57 °C respectively.",
        "A. Method\nq = 64.29 W/m²\nB. Result\nQ = 1286 W, T_i = 13.57 °C, T_o = -7.86 °C\nC. Discussion\nIt is cold.",
        "(i) 64.29 W/m²\n(ii) 1286 W\n(iii) 13.57 °C\n(iv) -7.86 °C",
        "2.1 q = 64.29 W/m²\n2.2 Q = 1286 W\n2.3 T = 13.57 °C\n2.4 T = -7.86 °C",
        "Part A: 64.29 W/m²\nPart B: 1286 W\nPart C: 13.57 °C\nPart D: -7.86 °C",
        "q = 64.29 W/m² (a)\nQ = 1286 W (b)\nT = 13.57 °C (c)\nT = -7.86 °C (d)",
        "q = 64.29 W/m²\nQ = 1286 W\nT_outer = -7.86 °C\nT_inner = 13.57 °C",
        "The flux is 64.29 W/m², so the wall loses 1286 W. Its outside face is at -7.86 °C and its inside at 13.57 °C.",
        "64.29 W/m²\n1286 W\n13.57 °C\n-7.86 °C",
        "(a) 64.29 W/m²\n(b) From (a), Q = 1286 W\n(c) and (d) T_si = 13.57 °C, T_so = -7.86 °C",
        "(a) Find the flux.\n(b) Find the loss.\n(c) Find the inner surface temperature.\n"
        "(d) Find the outer surface temperature.\nq = 64.29 W/m²\nQ = 1286 W\nT_i = 13.57 °C\nT_o = -7.86 °C",
    ],
)
def test_parts_are_told_by_label_name_dimension_or_order(house):
    assert read(f"Problem 1\nQ = 4800 W\n\nProblem 2\n{house}") == WALLS


def table(*rows):
    lines = ["| " + " | ".join(row.split(";")) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0].split(";")) + "|", *lines[1:]])


@pytest.mark.parametrize(
    "rows",
    [
        ["Part;Answer", "1a;4800 W", "2a;64.29 W/m²", "2b;1286 W", "2c;13.57 °C", "2d;-7.86 °C"],
        ["Part;Value;Unit", "1a;4800;W", "2a;64.29;W/m²", "2b;1286;W", "2c;13.57;°C", "2d;-7.86;°C"],
        ["Part;Unit;Value", "1a;W;4800", "2a;W/m²;64.29", "2b;W;1286", "2c;°C;13.57", "2d;°C;-7.86"],
        ["Part;1a;2a;2b;2c;2d", "Value;4800;64.29;1286;13.57;-7.86", "Unit;W;W/m²;W;°C;°C"],
        ["Problem;(a);(b);(c);(d)", "1;4800 W;;;", "2;64.29 W/m²;1286 W;13.57 °C;-7.86 °C"],
        ["Problem;Part;Result", "1;a;4800 W", "2;a;64.29 W/m²", ";b;1286 W", ";c;13.57 °C", ";d;-7.86 °C"],
    ],
)
def test_a_table_may_lie_either_way(rows):
    assert read(table(*rows)) == WALLS


def test_one_paragraph_may_run_through_the_problems():
    page = "For the furnace I got 4800 W. The house loses 1286 W. The steam pipe loses 120.8 W/m."
    assert read(page) == {"1a": "4800 W", "2b": "1286 W", "3a": "120.8 W/m"}


def test_numbered_steps_are_no_problems():
    page = "Problem 1\n1. A = 1.5 m²\n2. R = 0.0625 K/W\n3. Q = 300/0.0625 = 4800 W\n\nProblem 2\n" + PARTS
    assert read(page) == WALLS


def test_a_summary_gives_what_the_working_leaves_open():
    page = f"Problem 1\nQ = 300/0.0625\n\nProblem 2\n{PARTS}\n\nFinal answers\n1a: 4800 W\n2b: 1286 W"
    assert read(page) == WALLS


def test_a_solvers_results_go_to_the_problems_whose_equations_use_them():
    page = """Problem 1
Q_furnace = k*A*(T_1 - T_2)/L
Problem 2
q_flux = (T_in - T_out)/R
Q_house = q_flux*H*w
T_si = T_in - q_flux/h_i
T_so = T_out + q_flux/h_o
Problem 3
not attempted
SOLUTION
q_flux = 64.29 [W/m^2]
Q_furnace = 4800 [W]
Q_house = 1286 [W]
T_si = 13.57 [C]
T_so = -7.86 [C]"""
    numbers = {label: answer.split()[0] for label, answer in read(page).items() if answer != DOUBT}
    assert numbers == {label: answer.split()[0] for label, answer in WALLS.items()}


def test_a_value_that_could_be_either_of_two_parts_is_given_to_neither():
    assert read("Problem 2\nT = 13.57 °C") == {"2c": DOUBT, "2d": DOUBT}


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize("ending", ["with the answers", "working only"])
def test_the_graders_own_solution_reads_back(problem_id, seed, ending, cli):
    problem = Bank().load(problem_id)
    variant = problem.textbook() if seed is None else seeded(problem, seed)
    page = cli("solve", problem_id, *([] if seed is None else ["--seed", seed])).output
    page = page if ending == "with the answers" else page.rstrip().rpartition("\n\n")[0]
    parts = search(extract("plain", page), [outline(variant, 1)], "point", "solution.txt").parts
    for found, part in zip(parts.values(), problem.parts.values(), strict=True):
        assert found.answer, (part.name, found)
        expected = f"{variant.answer(part)!r} {problem.spec.steps[part.name].unit}"
        mark = grader.mark(found.answer.text, expected, difference=part.measure.difference)
        assert mark.verdict == "correct", (part.name, found.answer)
