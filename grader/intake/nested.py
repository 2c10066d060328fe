"""An answer file as nested YAML or JSON."""

import json
import re
from typing import Any

from grader.files import limits, yamltext
from grader.files.errors import InputError
from grader.files.yamltext import Node
from grader.intake.lines import take_field
from grader.intake.submission import Entry, Submission


class _Pairs(list[tuple[str, Any]]):
    """A JSON object whose repeated keys are all kept."""


def read_nested(text: str, source: str) -> Submission | None:
    """None if the text is neither JSON nor a YAML mapping, so that it can be read as lines."""
    limits.check_size(len(text), limits.TEXT_BYTES)
    text = re.sub(r"(?m)^[ \t]*//.*", "", text)
    try:
        try:
            data = json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_Pairs)
            root = _from_json(data, 0)
        except ValueError:
            root = yamltext.parse(text.translate(str.maketrans("“”", '""')))
    except RecursionError:
        raise _too_deep() from None
    except yamltext.YamlSyntaxError:
        if text.lstrip().startswith(("{", "[")):
            raise
        return None
    if not root.height:
        return None
    submission = Submission(source)
    _collect(root, (), submission)
    if len(submission.entries) > limits.ANSWER_FILE_LINES:
        raise InputError(f"is over the limit of {limits.ANSWER_FILE_LINES} answers. Hand in only the answers.")
    return submission


def _too_deep() -> InputError:
    return InputError(f"is over the limit of {limits.YAML_DEPTH} levels of nesting. Simplify it.")


def _from_json(data: Any, depth: int) -> Node:
    if depth > limits.YAML_DEPTH:
        raise _too_deep()
    if isinstance(data, _Pairs):
        return Node(0, pairs=tuple((Node(0, key), _from_json(value, depth + 1)) for key, value in data), height=1)
    if isinstance(data, list):
        return Node(0, items=tuple(_from_json(item, depth + 1) for item in data), height=1)
    return Node(0, "" if data is None else str(data))


def _collect(node: Node, path: tuple[str, ...], submission: Submission) -> None:
    if node.pairs is None:
        if node.items is None:
            submission.entries.append(
                Entry(".".join(path), "" if node.line and node.text in ("null", "~") else node.text)
            )
        for item in node.items or ():
            _collect(item, path, submission)
        return
    fields = {key.text.lower(): value.text for key, value in node.pairs if not value.height}
    if (path or "part" in fields or "label" in fields) and fields.keys() & {"answer", "value"}:
        label = fields.get("label") or ".".join([*path, *(fields[key] for key in ("problem", "part") if key in fields)])
        answer = f"{fields.get('answer', fields.get('value'))} {fields.get('unit', '')}"
        submission.entries.append(Entry(label, answer.strip()))
        return
    for key, value in node.pairs:
        if not path and key.text.lower() == "answers" and value.height:
            _collect(value, path, submission)
        elif (
            node.in_braces
            and submission.entries
            and not value.text
            and not value.height
            and key.text[:1].isdigit()
            and " " in key.text
        ):
            # In {Q: 1,290 W} YAML splits the number at its comma.
            label, start = submission.entries.pop()
            submission.entries.append(Entry(label, f"{start},{key.text}"))
        elif path or value.height or not take_field(submission, key.text, value.text):
            _collect(value, (*path, key.text), submission)
