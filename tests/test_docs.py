import doctest
import re
import shlex
from pathlib import Path

import pytest

from grader.assignment.settings import AssignmentSpec
from grader.bank.functions import CALLABLE
from grader.bank.library import Bank

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def test_the_tutorial_works_as_written(cli, tmp_path, monkeypatch, make):
    monkeypatch.chdir(tmp_path)
    Path("my-problems").mkdir()
    Path("my-problems/lagged-pipe.yaml").write_text("".join(blocks("tutorial.md", "yaml")), "utf-8")
    commands = blocks("tutorial.md", "console")[0].split("$ grader ")[1:]
    assert len(commands) == 3
    for command in commands:
        arguments, _, printed = command.partition("\n")
        assert cli(*shlex.split(arguments)).output.endswith(printed)
    hw = make()
    hw.write("assignment.yaml", blocks("tutorial.md", "text")[0])
    assert len(hw.issue().key("b2")) == 6


def test_the_python_examples_run():
    failed, attempted = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_the_assignment_and_override_examples_work(make):
    hw = make(roster="id\n007\n012\n031\n044\n")
    hw.write("assignment.yaml", blocks("assignments.md", "yaml")[0] + blocks("grading.md", "yaml")[0])
    hw.write("overrides.csv", blocks("grading.md", "csv")[0])
    assert [each["score"] for each in hw.issue().grade().values()] == [7.5, 8, None, None]


def test_the_references_are_complete():
    assert re.findall(r"(?m)^\| `([\w-]+)`", page("bank.md")) == list(Bank().paths)
    assert [name for name in CALLABLE if not re.search(rf"[` ]{name}[(` ]", page("problem-format.md"))] == []
    assert [key for key in AssignmentSpec.model_fields if f"`{key}`" not in page("assignments.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", path.read_text("utf-8")):
        assert (path.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", (path.parent / target).read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
