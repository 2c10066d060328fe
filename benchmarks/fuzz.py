"""Coverage-guided fuzzing with atheris: python benchmarks/fuzz.py TARGET [libFuzzer flags]

With no target, it lists them. For two minutes, add -max_total_time=120.
A fault's input belongs in tests/test_fuzz_findings.py.
"""

import ast
import json
import random
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))

with atheris.instrument_imports(include=["grader", "xlrd"]):
    import xlrd  # noqa: F401

    import grader
    from grader.bank.build import build_problem
    from grader.bank.draw import seeded
    from grader.bank.library import Bank
    from grader.files.yamltext import Document
    from grader.intake import answer_tables, nested  # noqa: F401  (loaded now, to be instrumented)
    from grader.intake.extract import extract
    from grader.intake.finding.search import search
    from grader.intake.formats import xls
    from grader.intake.formats.pdf.pages import read_pages
    from grader.intake.reader import OUR_FAULT, read_submissions
    from grader.marking.marks import mark_problem
    from grader.marking.rules import Rules
    from grader.marking.slips import slips
    from grader.reports.notation import HTML
    from grader.reports.views import problem_view, unassigned

    for name in ("plain", "markdown", "tex", "html", "notebook", "eml", "rtf", "docx", "odt", "xlsx", "ods"):
        import_module(f"grader.intake.formats.{name}")

from tests.intake.finding.textbook_sheet import PROBLEMS, sheet
from tests.intake.formats.office_samples import sample, unzipped, zipped
from tests.intake.formats.pdf_samples import handmade

DATA = Path(__file__).parents[1] / "tests/data"
EXPECTED = ["4800 W", "7.58 W/(m**2*K)", "14.23 degC", "84.1 percent", "26.87", "1 m"]
SUFFIXES = [".txt", ".yaml", ".json", ".csv", ".html", ".rtf", ".md", ".xlsx"]
WALL = unassigned(Bank().load("cold-store-wall").textbook())
TESTS = Path(__file__).parents[1] / "tests/intake"
XML_PART = re.compile(r"(document|content|styles|numbering|footnotes|header\d|workbook|sheet1|Strings)\.xml")
XML_VALUE = re.compile(rb'(?<==")[^"]*|(?<=>)[^<]+')
XML_ELEMENT = re.compile(rb"(?=(<[\w:-]+[^<>]*/>|<([\w:-]+)(?: [^<>]*)?>.{0,1500}?</\2>))")
ODD_VALUES = [b"", b"0", b"-1", b"1.5", b"99999999", b"1e999", b"nan", b"true", b"9" * 400]
EMAIL = (
    b"From: =?utf-8?q?Ada?= <ada@example.edu>\nSubject: HW 1\nContent-Type: multipart/mixed; boundary=b\n\n"
    b"--b\nContent-Type: text/plain; charset=utf-8; format=flowed\nContent-Transfer-Encoding: quoted-printable\n\n%s\n"
    b"--b\nContent-Type: text/html\n\n%s\n"
    b"--b\nContent-Disposition: attachment; filename*=utf-8''a.txt\nContent-Transfer-Encoding: base64\n\nNCBX\n--b--\n"
)
# A fraction, a power, an underline, a ruled table, and a footnote.
PAGE = (
    b"BT /C 10 Tf 72 600 Td (q =) Tj 26 6 Td (12) Tj 0 -13 Td (3,5) Tj 24 7 Td (= 4 W/m) Tj /F 7 Tf 42 4 Td (21) Tj "
    b"-20 -5 Td (_) Tj /B 10 Tf -70 -90 Td (a) Tj 60 0 Td (5 K) Tj -60 -20 Td (b) Tj 60 0 Td (6 K) Tj "
    b"/F 6 Tf -60 -400 Td (1) Tj /F 8 Tf 4 -3 Td (Or 5 W.) Tj ET 96 603 m 118 603 l S "
    b"70 500 50 20 re 120 500 50 20 re 70 480 50 20 re 120 480 50 20 re S "
)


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


def shown(read, content):
    """A reader gives lines that can be written out, or an InputError."""
    with suppress(grader.InputError):
        for line in read(content).lines():
            line.text.encode()


def as_text(name, data):
    shown(partial(extract, name), data.decode("utf-8", "replace"))


def in_zip(name, members, parts, data):
    """The first byte chooses the part that the rest stands in for."""
    if data:
        shown(partial(extract, name), zipped(members | {parts[data[0] % len(parts)]: data[1:]}))


def page(data):
    """A content stream, read in this process so that the layout code is covered."""
    shown(read_pages, handmade(data.decode("latin-1")))


def finder(data):
    try:
        document = extract("markdown", data.decode("utf-8", "replace"))
    except grader.InputError:
        return
    search(document, sheet(PROBLEMS), "comma" if len(data) % 2 else "point", "page.md")


def mutate_xml(data, most, seed):
    """Most changes to bytes only make XML ill-formed, so values and whole elements are changed instead."""
    chance = random.Random(seed)
    values, elements = list(XML_VALUE.finditer(data, 1)), list(XML_ELEMENT.finditer(data, 1))
    if not values or not elements or chance.random() < 0.1:
        return atheris.Mutate(data, most)
    if chance.random() < 0.5:
        start, end = chance.choice(values).span()
        changed = re.sub(rb'[^ -~]|[<&"]', b"", atheris.Mutate(data[start:end], end - start + 20))
        new = chance.choice([changed, chance.choice(values)[0], chance.choice(ODD_VALUES)])
    else:
        old, other = chance.choice(elements), chance.choice(elements)[1]
        start, end = old.span(1)
        nested_in = old[1].replace(b"></", b">" + other + b"</", 1)
        new = chance.choice([b"", other, old[1] + other, old[1] * 5, nested_in])
    return (data[:start] + new + data[end:])[:most]


class Target(NamedTuple):
    run: Callable[[bytes], None]
    seeds: list[bytes]
    mutate: Callable[[bytes, int, int], bytes] | None = None


def office_target(name, file_name):
    members = unzipped(sample(file_name))
    parts = [part for part in members if XML_PART.search(part)]
    starts = [bytes([at]) + members[part] for at, part in enumerate(parts)]
    return Target(partial(in_zip, name, members, parts), starts, mutate_xml)


def written_in(*patterns):
    """The strings in some test modules, which between them use most of what a reader knows."""
    modules = (ast.parse(path.read_text("utf-8")) for pattern in patterns for path in sorted(TESTS.glob(pattern)))
    values = (node.value for module in modules for node in ast.walk(module) if isinstance(node, ast.Constant))
    found = (value.encode("utf-8", "replace") if isinstance(value, str) else value for value in values)
    return [value for value in dict.fromkeys(found) if isinstance(value, bytes) and len(value) > 8]


def targets():
    texts = {name: written_in(f"formats/test_{name}.py") for name in ("plain", "markdown", "tex", "html", "eml", "rtf")}
    texts["tex"] += written_in("formats/test_latex.py")
    texts["html"] += written_in("formats/test_mathml.py")
    rtf = [sample("writer.rtf"), *(rb"{\rtf1 " + text + b"}" for text in texts["rtf"])]
    emails = [*texts["eml"], *(EMAIL % (text, text) for text in texts["eml"])]
    notebooks = [notebook(text.decode("utf-8", "replace")) for text in texts["markdown"]]
    pages = [PAGE, *(PAGE + text for text in written_in("formats/test_pdf_pages.py"))]
    return {
        **{run.__name__: Target(run, seeds(run.__name__)) for run in (answer, file, expression)},
        **{name: Target(partial(as_text, name), texts[name]) for name in ("plain", "markdown", "tex", "html")},
        "notebook": Target(partial(as_text, "notebook"), notebooks),
        "eml": Target(partial(shown, partial(extract, "eml")), emails),
        "rtf": Target(partial(shown, partial(extract, "rtf")), rtf),
        **{name: office_target(name, f"writer.{name}") for name in ("docx", "odt")},
        **{name: office_target(name, f"calc.{name}") for name in ("xlsx", "ods")},
        "xls": Target(partial(shown, xls.read_in_worker), [sample("calc.xls")]),
        "pdf": Target(page, pages),
        "finder": Target(finder, written_in("finding/test_*.py")),
    }


def notebook(text):
    shows = {"text/plain": [text], "text/html": text, "text/latex": text}
    outputs = [{"output_type": "execute_result", "data": shows}, {"output_type": "stream", "text": [text]}]
    cells = [{"cell_type": "markdown", "source": [text]}, {"cell_type": "code", "source": "q", "outputs": outputs}]
    return json.dumps({"nbformat": 4, "cells": cells}).encode()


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
    known = targets()
    if len(sys.argv) < 2 or sys.argv[1] not in known:
        sys.exit(f"Name a target: {', '.join(known)}.")
    target = known[sys.argv[1]]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(target.seeds):
            Path(corpus, str(number)).write_bytes(seed)
        mutator = {"custom_mutator": target.mutate} if target.mutate else {}
        atheris.Setup([sys.argv[0], corpus, "-timeout=5", *sys.argv[2:]], target.run, **mutator)
        atheris.Fuzz()
