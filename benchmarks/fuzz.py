"""Coverage-guided fuzzing with atheris: python benchmarks/fuzz.py answer|file|expression [libFuzzer flags]

For five minutes, add -max_total_time=300. A fault's input belongs in tests/test_fuzz_findings.py.
"""

import json
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["grader"]):
    import grader
    from grader.bank.build import build_problem
    from grader.bank.draw import seeded
    from grader.bank.library import Bank
    from grader.files.yamltext import Document
    from grader.intake import answer_tables, documents, nested  # noqa: F401  (loaded now, to be instrumented)
    from grader.intake.reader import OUR_FAULT, read_submissions
    from grader.marking.marks import mark_problem
    from grader.marking.rules import Rules
    from grader.marking.slips import slips
    from grader.reports.notation import HTML
    from grader.reports.views import problem_view, unassigned

DATA = Path(__file__).parents[1] / "tests/data"
EXPECTED = ["4800 W", "7.58 W/(m**2*K)", "14.23 degC", "84.1 percent", "26.87", "1 m"]
SUFFIXES = [".txt", ".yaml", ".json", ".csv", ".html", ".rtf", ".md", ".xlsx"]
WALL = unassigned(Bank().load("cold-store-wall").textbook())


def answer(data):
    """No text raises, through diagnosis and follow-through too, and every reading reads back the same."""
    text = data.decode("utf-8", "replace")
    for expected in EXPECTED:
        mark = grader.mark(text, expected)
        if mark.read_as is not None:
            again = grader.mark(mark.read_as, expected)
            assert (again.read_as, again.verdict) == (mark.read_as, mark.verdict), (text, mark, again)
    mark_problem(WALL.variant, dict.fromkeys(WALL.labels, text), WALL.labels, WALL.terms, Rules())


def file(data):
    """No content raises, and a file never comes back as nothing."""
    found = read_submissions("a" + SUFFIXES[data[0] % len(SUFFIXES)], data[1:]) if data else None
    assert found is None or len(found) > 1 or found[0].entries or found[0].notes
    assert found is None or OUR_FAULT not in " ".join(found[0].notes)


def expression(data):
    """An expression gives an author's error, or a problem that can be typeset and diagnosed."""
    text = data.decode("utf-8", "replace")
    givens = {"a": "2", "L": "0.3 m", "k": "0.9 W/(m*K)", "T": "20 degC"}
    rule = {"balance": text, "guess": "a"} if "=" in text and "<" not in text else {"is": text}
    for steps, require in (({"y": rule}, []), ({"y": {"is": "a * 7"}}, [text])):
        data = {"id": "x", "title": "x", "statement": "x", "givens": givens, "steps": steps, "parts": {"y": "y"}}
        try:
            problem = build_problem(Document({**data, "require": require}, "x"))
        except grader.InputError:
            continue
        problem_view(unassigned(seeded(problem, None)), HTML, solved=True)
        slips(problem)


def seeds(target):
    if target == "answer":
        rows = (DATA / "answers.jsonl").read_text("utf-8").splitlines()
        return [json.loads(row)["given"].encode() for row in rows] + [b"$26.8", rb"\frac{W}{m^2}", b"5 watts per sq m"]
    if target == "expression":
        return [b"slab(L, k) * k / L", b"y^2 = a", b"a < 3 and L > '1 cm'", b"ln(a) + min(a, -2) ^ 2", b"T / '1 K'"]
    texts = [
        b"student: 1\nProblem 1\na) 4 W\n1(b) = 3\n| 2a | 5 |",
        b"student: 1\nanswers:\n  a: &x {Q: 1,200 W}\n  b: *x",
        b'{"student": "1", "answers": [{"part": "1a", "answer": "4 W"}]}',
        b'Timestamp;Student;1a (W);a.b\n2025-01-01;1;4;"5"\nstudent,problem,part,answer',
        b"<html><p>1a: 4 m<sup>2</sup><table><tr><td>1</td></tr></table>",
        rb"{\rtf1\ansi\ansicpg1252 1a: 4 \super 2\nosupersub \'b0\u8722 ?}",
        b"student,problem,part,value,unit\n1,a,b,4,W",
        (DATA / "lms/forms/microsoft-quiz.xlsx").read_bytes(),
    ]
    return [bytes([3 if at == 6 else at]) + text for at, text in enumerate(texts)]


if __name__ == "__main__":
    target = sys.argv[1]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds(target)):
            Path(corpus, str(number)).write_bytes(seed)
        fuzzed = {"answer": answer, "file": file, "expression": expression}[target]
        atheris.Setup([sys.argv[0], corpus, "-timeout=5", *sys.argv[2:]], fuzzed)
        atheris.Fuzz()
