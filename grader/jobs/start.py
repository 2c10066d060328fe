"""Starting things: an assignment folder, or a problem file."""

import json
import re
from pathlib import Path

from grader.assignment.paths import Folder
from grader.assignment.roster import SUFFIXES, read_roster
from grader.assignment.settings import AssignmentSpec, title_for
from grader.bank.schema import PROBLEM_ID, ProblemSpec
from grader.files import atomic
from grader.files.errors import InputError
from grader.files.shipped import PACKAGE
from grader.files.spreadsheet import to_csv
from grader.files.text import read_bytes
from grader.gradebook.override_table import OVERRIDE_COLUMNS
from grader.intake.sources import shown_name

SCHEMAS = PACKAGE / "schemas"
_HERE = Path(__file__).parent
_SAMPLE_ROSTER = (
    "id,name,email\n001,Ada Example,ada@example.edu\n002,Ben Sample,ben@example.edu\n003,Cy Madeup,cy@example.edu\n"
)


def json_schemas() -> dict[str, str]:
    """What the files in SCHEMAS should hold."""
    return {
        f"{name}.schema.json": json.dumps(model.model_json_schema(), indent=1) + "\n"
        for name, model in (("problem", ProblemSpec), ("assignment", AssignmentSpec))
    }


def _with_schema(template: Path, kind: str, folder: Path) -> str:
    """A template's text. The schema that it points editors to is put beside it."""
    name = f".{kind}.schema.json"
    atomic.write(folder / name, (SCHEMAS / name[1:]).read_bytes())
    return f"# yaml-language-server: $schema={name}\n{template.read_text('utf-8')}"


def start_assignment(root: Path, roster: Path | None = None, *, with_a_sample: bool = True) -> None:
    """Make a folder that can be issued as it stands. Nothing that is there is replaced."""
    folder = Folder(root)
    if folder.assignment.exists():
        raise InputError("already exists. Edit it, or choose another folder.", folder.assignment)
    has_roster = any((root / f"roster{suffix}").exists() for suffix in SUFFIXES)
    if roster:
        read_roster(roster)
        if has_roster:
            raise InputError("already has a roster. Remove it, or leave out --roster.", root)
        atomic.write(
            root / f"roster{roster.suffix.lower() if roster.suffix.lower() in SUFFIXES else '.csv'}",
            read_bytes(roster),
        )
    elif with_a_sample and not has_roster:
        atomic.write(root / "roster.csv", _SAMPLE_ROSTER)
    if not folder.overrides.exists():
        atomic.write(folder.overrides, to_csv([OVERRIDE_COLUMNS]))
    folder.submissions.mkdir(exist_ok=True)
    title = title_for(shown_name(root.resolve()))
    written = title if re.fullmatch(r"[^\W\d]\w* [\w ]+", title) else json.dumps(title, ensure_ascii=False)
    starter = _with_schema(_HERE / "starters/assignment.yaml", "assignment", root)
    atomic.write(folder.assignment, starter.replace("title: TITLE", f"title: {written}"))


def start_problem(name: str, folder: Path) -> Path:
    """Write a commented problem that passes lint."""
    if not re.fullmatch(PROBLEM_ID, name):
        raise InputError(f"`{name}` cannot be an id. Use lower-case letters, digits and hyphens, such as my-wall.")
    path = folder / f"{name}.yaml"
    if path.exists():
        raise InputError("already exists. Choose another id.", path)
    atomic.write(
        path,
        _with_schema(_HERE / "starters/problem.yaml", "problem", folder).replace("id: ID", f"id: {name}"),
    )
    return path
