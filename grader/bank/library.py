"""Finding and loading problem files, in the built-in bank and in an instructor's own."""

import base64
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from grader.bank.build import build_problem
from grader.bank.problem import Problem
from grader.bank.schema import TableSpec
from grader.files import limits, yamltext
from grader.files.errors import InputError, suggest
from grader.files.schema import validate
from grader.files.shipped import shipped
from grader.files.text import read_bytes

BUILT_IN = shipped("problem_bank")
_SUFFIXES = (".yaml", ".yml")
_IMAGE_BYTES = 2 * limits.MB


def problem_files(folder: Path) -> list[Path]:
    """The problem files in a bank folder and below it."""
    if not folder.is_dir():
        raise InputError("there is no such bank folder. Check the name.", folder)
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in _SUFFIXES
        and path.name != "assignment.yaml"
        and not any(name in ("tables", "submissions") or name[0] == "." for name in path.relative_to(folder).parts)
    )


class Bank:
    """Problems by id, which is their file's name. One in an earlier folder hides a built-in one."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.paths = dict(_built_in_paths())
        for folder in reversed(folders):
            self.paths.update(_by_id(problem_files(folder)))

    def id_of(self, name: str, place: object = "") -> str:
        """The id that a typed name means."""
        if (folded := name.strip().lower()) not in self.paths:
            cure = suggest(name, self.paths) or " `grader list` shows them all."
            raise InputError(f"there is no problem `{name}`.{cure}", place)
        return folded

    def load(self, name: str) -> Problem:
        """A problem by id, or by the path of its file."""
        if name.lower().endswith(_SUFFIXES):
            return load_problem(Path(name))
        path = self.paths[self.id_of(name)]
        return _load_built_in(path) if path.is_relative_to(BUILT_IN) else load_problem(path)

    def all(self) -> list[Problem]:
        return [self.load(name) for name in self.paths]

    def select(self, names: Sequence[str]) -> list[Problem]:
        """The problems with these ids, files or topics. With none, all."""
        chosen = []
        for name in names:
            if name.lower() in self.paths or name.lower().endswith(_SUFFIXES):
                chosen.append(self.load(name))
            elif in_topic := [problem for problem in self.all() if problem.spec.topic.lower() == name.lower()]:
                chosen += in_topic
            else:
                topics = sorted({problem.spec.topic for problem in self.all()})
                cure = suggest(name, [*topics, *self.paths]) or f" The topics are: {', '.join(topics)}."
                raise InputError(f"there is no problem or topic `{name}`.{cure}")
        return chosen or self.all()


def _by_id(paths: Iterable[Path]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if found.setdefault(path.stem.lower(), path) != path:
            raise InputError(f"has the same id as {found[path.stem.lower()]}. Rename one.", path)
    return found


@cache
def _built_in_paths() -> dict[str, Path]:
    return _by_id(problem_files(BUILT_IN))


@cache
def _load_built_in(path: Path) -> Problem:
    return load_problem(path)


def load_problem(path: Path) -> Problem:
    """Load one file. Its tables and image are copied in, so that its data can be frozen whole."""
    document = yamltext.load(path)
    data = document.data
    if isinstance(data, dict):
        data.setdefault("topic", path.resolve().parent.name)
        materials = data.get("materials")
        for name, material in materials.items() if isinstance(materials, dict) else ():
            if isinstance(material, dict) and isinstance(material.get("table"), str):
                material["table"] = _table(material["table"], path, document.place("materials", name))
        figure = data.get("figure")
        if isinstance(figure, dict) and isinstance(figure.get("image"), str):
            figure["image"] = _image(figure["image"], path.parent, document.place("figure", "image"))
    problem = build_problem(document)
    if problem.id != path.stem.lower():
        raise InputError(f"the id is {problem.id}, so name the file {problem.id}.yaml.", document.place("id"))
    return problem


def _table(name: str, problem: Path, place: str) -> Any:
    folders = (BUILT_IN, *reversed(problem.resolve().parents[:2]))
    tables = {path.stem: path for folder in folders for path in (folder / "tables").glob("*.yaml")}
    if name not in tables:
        cure = suggest(name, tables) or f" Add tables/{name}.yaml to the bank."
        raise InputError(f"there is no table `{name}`.{cure}", place)
    document = yamltext.load(tables[name])
    validate(TableSpec, document)
    return document.data


def _image(name: str, folder: Path, place: str) -> str:
    path = folder / name
    if not path.is_file() or not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"there is no image `{name}` in this problem's folder. Put it there.", place)
    data = read_bytes(path, _IMAGE_BYTES)
    kinds = {
        "png": data.startswith(b"\x89PNG"),
        "jpeg": data.startswith(b"\xff\xd8"),
        "svg+xml": b"<svg" in data,
    }
    kind = next((kind for kind, found in kinds.items() if found), None)
    if not kind:
        raise InputError(f"`{name}` is not a PNG, JPEG or SVG image. Convert it.", place)
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def files_at(name: str) -> list[Path]:
    """The problem files that a typed file, folder or built-in id stands for."""
    path = Path(name)
    if path.is_file():
        return [path]
    if not path.is_dir():
        if path.suffix or len(path.parts) > 1:
            raise InputError("there is no such file or folder. Check the name.", path)
        return [_built_in_paths()[Bank().id_of(name)]]
    if not (files := problem_files(path)):
        raise InputError("holds no problem files. Write one with `grader new`.", path)
    return files
