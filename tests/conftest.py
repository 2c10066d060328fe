import csv
import io
import json
import os
import shutil
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from hypothesis import settings

import grader
from grader.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=200)
settings.load_profile("seeded")

DATA = Path(__file__).parent / "data"
ROSTER = "id,name,email\n007,Ada Example,ada@example.edu\nb2,Ben Sample,ben@example.edu\nc3,Cy Madeup,cy@example.edu\n"


class Homework:
    """An assignment folder with a fixed key, and short ways to fill and read it."""

    def __init__(self, root, problems="[furnace-wall, house-wall]", settings="", roster=ROSTER):
        self.root = root
        self.write("private/key", "ab" * 32)
        self.configure(problems, settings)
        self.write("roster.csv", roster)

    def configure(self, problems="[furnace-wall, house-wall]", settings=""):
        self.write("assignment.yaml", f"title: Homework 1\nproblems: {problems}\n{settings}\n")

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def text(self, name):
        return (self.root / name).read_text("utf-8-sig")

    def rows(self, name):
        return list(csv.DictReader(io.StringIO(self.text(name))))

    def issue(self, **options):
        grader.issue(self.root, **options)
        return self

    def key(self, student):
        """Each label's value and unit."""
        rows = self.rows("private/answer-key.csv")
        return {row["label"]: (float(row["value"]), row["unit"]) for row in rows if row["student"] == student}

    def answers(self, student, **factors):
        """Right answers as text. `_2a=1.5` scales that part."""
        return {
            label: f"{value * factors.get('_' + label, 1):.6g} {unit}".strip()
            for label, (value, unit) in self.key(student).items()
        }

    def lines(self, student, answers=None):
        return "".join(f"{label}: {text}\n" for label, text in (answers or self.answers(student)).items())

    def hand_in(self, student, answers=None, name=None):
        return self.write(f"submissions/{name or student}.txt", f"student: {student}\n{self.lines(student, answers)}")

    def grade(self, *sources, **options):
        """The students of results.json, by id."""
        self.graded = grader.grade(self.root, sources, **options)
        return {student["id"]: student for student in json.loads(self.text("results/results.json"))["students"]}

    def review(self):
        return self.rows("results/review.csv")

    def snapshot(self, name):
        files = sorted(path for path in (self.root / name).rglob("*") if path.is_file())
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def make(tmp_path):
    """Makes a Homework that has not been issued."""
    return lambda *arguments, name="hw", **options: Homework(tmp_path / name, *arguments, **options)


@pytest.fixture
def hw(make):
    return make().issue()


@pytest.fixture
def cli():
    def run(*arguments, status=0, input=None):
        result = CliRunner().invoke(main, [str(each) for each in arguments], input=input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture(scope="session")
def data():
    return DATA


@pytest.fixture(scope="session")
def catalogue():
    return yaml.safe_load((DATA / "catalogue.yaml").read_text("utf-8"))


def pytest_generate_tests(metafunc):
    if "problem_id" in metafunc.fixturenames:
        metafunc.parametrize("problem_id", list(yaml.safe_load((DATA / "catalogue.yaml").read_text("utf-8"))))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import Error, sync_playwright

    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=found, args=["--disable-background-networking"])
        except Error:
            if os.environ.get("GRADER_REQUIRE_BROWSER"):
                raise
            pytest.skip("Chromium was not found. Put it on PATH, or run `playwright install chromium`.")
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def violations():
    """What axe-core finds on a page."""
    from axe_playwright_python.sync_playwright import Axe

    def on(page):
        found = Axe().run(page).response["violations"]
        return [(each["id"], [node["html"] for node in each["nodes"]]) for each in found]

    return on
