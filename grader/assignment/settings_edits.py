"""Changing a few settings in the text of assignment.yaml. Its comments, and all that is not changed, stay."""

import io
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError

from grader.files.errors import InputError

_COMMENT = re.compile(r"(?m)(?:^|(?<=\s))#.*$")
_WIDTH = 4096


def edited_settings(text: str, values: Mapping[str, str], points: Mapping[str, str] | None) -> str:
    """An empty value removes its key. `points` has every problem that is to be set singly, and None leaves them.

    >>> print(edited_settings("title: A  # short\\nproblems: [x, y]\\n", {"title": "B"}, {"y": "4", "z": ""}))
    title: B  # short
    problems: [{id: y, points: 4}, z]
    <BLANKLINE>
    """
    yaml, out = YAML(), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, _WIDTH
    yaml.indent(mapping=2, sequence=4, offset=2)
    try:
        settings = yaml.load(text)
    except (YAMLError, ValueError):
        raise InputError("cannot be changed from here without risk to the rest. Edit it in a text editor.") from None
    for key, value in values.items():
        if key == "late" and isinstance(settings.get(key), dict):
            settings[key]["penalty"] = value or "0%"
        elif value:
            settings[key] = value
        else:
            settings.pop(key, None)
    if points is not None:
        settings["problems"] = _with_problems(settings["problems"], points)
    yaml.dump(settings, out)
    return _with_every_comment(out.getvalue(), text)


def _with_problems(entries: Any, points: Mapping[str, str]) -> CommentedSeq:
    """Those that stay keep their order and their other terms. A pool is left as it is."""
    entries = CommentedSeq(name.strip() for name in entries.split(",")) if isinstance(entries, str) else entries
    for at in reversed(range(len(entries))):
        if (name := _id_of(entries[at])) and name not in points:
            del entries[at]
    entries.extend(name for name in points if name not in map(_id_of, entries))
    for at, entry in enumerate(entries):
        if name := _id_of(entry):
            entries[at] = _with_points(entry, points[name])
    return entries  # type: ignore[no-any-return]


def _id_of(entry: Any) -> str:
    return str(entry.get("id") or "" if isinstance(entry, dict) else entry).strip().lower()


def _with_points(entry: Any, points: str) -> Any:
    if not isinstance(entry, dict):
        if not points:
            return entry
        entry = CommentedMap(id=entry)
        entry.fa.set_flow_style()
    if not points:
        entry.pop("points", None)
    elif str(entry.get("points")) != points:
        entry["points"] = int(points) if points.isdecimal() else float(points) if _is_a_number(points) else points
    return entry


def _is_a_number(text: str) -> bool:
    return bool(re.fullmatch(r"\d*\.\d+", text))


def _with_every_comment(new: str, old: str) -> str:
    """A comment hangs on the line before it, and so goes when that does. Such a one is put back at the end."""
    had, has = (Counter(each.rstrip() for each in _COMMENT.findall(text)) for text in (old, new))
    return new + "".join(f"{comment}\n" for comment in (had - has).elements())
