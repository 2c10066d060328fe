import json
import random

import pytest

from grader.jobs.check import check as check_file


def check(cli, hw, text, status):
    return cli("check", hw.write("issued/b2/answers.txt", text), status=status).output


def test_check_and_grade_agree_at_the_limits_too(problem_id, make):
    rng, students = random.Random(problem_id), [f"s{n}" for n in range(12)]
    hw = make(f"[{problem_id}]", roster="id\n" + "\n".join(students)).issue()
    key = hw.grade(hw.root / "private/answer-key.csv")
    distances = [1, -1, 1.001, -1.001, 0.999, -0.999, 0, 1.00001, -0.99999, *(rng.uniform(-3, 3) for _ in range(3))]
    for student, distance in zip(students, distances, strict=True):
        values = hw.key(student)
        answers = {
            part["label"]: f"{values[part['label']][0] + distance * part['tolerance']!r} {part['unit']}"
            for part in key[student]["parts"]
        }
        hw.hand_in(student, answers)
    results = hw.grade()
    for student, distance in zip(students, distances, strict=True):
        checked = check_file(hw.root / f"submissions/{student}.txt", hw.root / f"issued/{student}/check.json").parts
        right = [part["verdict"] == "correct" for part in results[student]["parts"]]
        assert [part.verdict == "correct" for part in checked.values()] == right
        assert abs(abs(distance) - 1) < 1e-4 or set(right) == {abs(distance) < 1}


def test_a_finished_file_is_ready(hw, cli):
    assert "Ready to hand in" in check(cli, hw, "student: b2\n" + hw.lines("b2"), 0)


def test_whatever_would_lose_marks_is_named_but_no_answer(hw, cli):
    output = " ".join(check(cli, hw, "1a: 12 kg\n2a: 5 W/m2\n2b: lots\n2c: 3\n7q: 1 W", 1).split())
    for text in (
        "id is missing",
        "“7q” is unknown",
        "1a wrong unit",
        "2a not yet read as 5 W/m²",
        "2b unreadable",
        "2c no unit",
        "2d blank",
        "may still earn",
    ):
        assert text in output
    assert "too " not in output


def test_a_declared_mistake_gets_its_hint(hw, cli):
    givens = json.loads(hw.text("private/record.json"))["students"]["b2"]["problems"][1]["givens"]
    k, T_in, T_out, L = (float(givens[name]) for name in ("k", "T_in", "T_out", "L"))
    assert "air films" in check(cli, hw, f"2a: {k * (T_in - T_out) / L:.3g} W/m2", 1)


def test_form_mode_says_nothing_of_the_value(make, cli):
    hw = make(settings="self_check: form").issue()
    assert "1a  well formed" in check(cli, hw, "student: b2\n" + hw.lines("b2", hw.answers("b2", _1a=9)), 0)


@pytest.mark.parametrize(("content", "says"), [(None, "is missing"), ("{", "damaged"), ('{"format": 9}', "newer")])
def test_a_missing_or_damaged_check_file(hw, cli, content, says):
    path = hw.root / "issued/b2/check.json"
    path.write_text(content) if content else path.unlink()
    assert says in check(cli, hw, "1a: 1 W", 2)
