"""YAML with every scalar kept as text, line numbers remembered, and limits enforced."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from grader.files import limits
from grader.files.errors import InputError
from grader.files.text import decode, read_bytes

Where: TypeAlias = tuple[str | int, ...]

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class YamlSyntaxError(InputError):
    """The text is not YAML at all, as opposed to YAML that is past a limit."""


@dataclass(frozen=True)
class Node:
    """A scalar, a list, or a mapping whose repeated keys are all kept."""

    line: int
    text: str = ""
    items: tuple["Node", ...] | None = None
    pairs: tuple[tuple["Node", "Node"], ...] | None = None
    size: int = 1
    height: int = 0
    in_braces: bool = False


@dataclass(frozen=True)
class Document:
    """Plain data, and where each piece of it stands in its file."""

    data: Any
    name: str
    lines: dict[Where, int] = field(default_factory=dict)

    def place(self, *where: str | int) -> str:
        """`file:line` of the entry, or of the nearest one that contains it."""
        while where and where not in self.lines:
            where = where[:-1]
        return f"{self.name}:{self.lines[where]}" if where in self.lines else self.name


def parse(text: str, name: str = "") -> Node:
    """The tree of one YAML document."""
    limits.check_size(len(text), limits.TEXT_BYTES, name)
    text = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(4), text.replace("\xa0", " "))
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER), name).document()
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):  # libyaml scans ahead, and may meet its own limit before ours
            raise InputError(f"over the limit of {limits.YAML_DEPTH} levels of nesting. Simplify it.", name) from None
        mark = getattr(error, "problem_mark", None)
        raise YamlSyntaxError(
            f"this is not valid YAML ({getattr(error, 'problem', None) or 'it holds a control character'}). "
            "Check the indentation, and put quotes round any text that holds a colon, comma or brace.",
            _at(name, mark.line + 1) if mark else name,
        ) from None


def load(path: Path) -> Document:
    """Read a YAML file as dicts, lists and strings. A key with no value is left out."""
    return loads(decode(read_bytes(path, limits.TEXT_BYTES), path).text, str(path))


def loads(text: str, path: str) -> Document:
    root = parse(text, path)
    lines: dict[Where, int] = {(): root.line}

    def plain(node: Node, where: Where) -> Any:
        if node.items is not None:
            lines.update({(*where, index): item.line for index, item in enumerate(node.items)})
            return [plain(item, (*where, index)) for index, item in enumerate(node.items)]
        if node.pairs is None:
            return re.sub(r"^[“„‘]([^“”]*)[”“’]$", r"\1", node.text)
        for key, _ in node.pairs:
            if (*where, key.text) in lines:
                raise InputError(f"`{key.text}` is given twice. Remove one.", f"{path}:{key.line}")
            lines[(*where, key.text)] = key.line
        # In {why: a, b} YAML takes `b` for a key. Keeping it lets the schema explain.
        return {
            key.text: plain(value, (*where, key.text))
            for key, value in node.pairs
            if value.text or value.height or node.in_braces
        }

    return Document(plain(root, ()), path, lines)


def _at(name: str, line: int) -> str:
    return f"{name}:{line}" if name else f"line {line}"


class _Builder:
    def __init__(self, events: Iterator[Any], name: str) -> None:
        self.events = events
        self.name = name
        self.anchors: dict[str, Node] = {}
        self.aliases = 0
        self.values = 0

    def document(self) -> Node:
        roots = [self.node(event, 0) for event in self.events if isinstance(event, yaml.NodeEvent)]
        roots = [root for root in roots if root.text or root.height]
        if len(roots) > 1:
            raise YamlSyntaxError("a second document starts here. Remove `---`.", _at(self.name, roots[1].line))
        return roots[0] if roots else Node(1)

    def node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise YamlSyntaxError("text that starts with * needs quotes.", _at(self.name, line))
            node = self.anchors[event.anchor or ""]
            self.aliases += 1
            self.check(line, depth + node.height, node.size)
            return node
        self.check(line, depth, 1)
        if isinstance(event, yaml.ScalarEvent):
            node = Node(line, event.value)
        else:
            children = []
            while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
                children.append(self.node(child, depth + 1))
            size = 1 + sum(child.size for child in children)
            height = 1 + max((child.height for child in children), default=0)
            if isinstance(event, yaml.SequenceStartEvent):
                node = Node(line, items=tuple(children), size=size, height=height)
            else:
                pairs = tuple(zip(children[::2], children[1::2], strict=True))
                node = Node(line, pairs=pairs, size=size, height=height, in_braces=bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def check(self, line: int, depth: int, values: int) -> None:
        self.values += values
        for found, limit, what in (
            (depth, limits.YAML_DEPTH, "levels of nesting"),
            (self.aliases, limits.YAML_ALIASES, "aliases"),
            (self.values, limits.YAML_VALUES, "values, with aliases written out"),
        ):
            if found > limit:
                raise InputError(f"over the limit of {limit} {what}. Simplify it.", _at(self.name, line))
