"""An author's sentences, with `{name}` slots for values and backticks for maths."""

import re
from collections.abc import Collection
from typing import NamedTuple, TypeAlias

from grader.bank.expression import NAME, ExpressionError, Node, parse
from grader.files.errors import suggest


class Slot(NamedTuple):
    """Where a value goes. With `named`, its symbol and an equals sign go first."""

    name: str
    named: bool


class Maths(NamedTuple):
    tree: Node


Prose: TypeAlias = tuple[str | Slot | Maths, ...]

_MARKUP = re.compile(rf"\{{ ?({NAME}) ?(=?) ?\}}|`([^`]+)`")


def parse_prose(text: str, known: Collection[str]) -> Prose:
    """Split one paragraph. A slot must be one of `known`."""
    text = " ".join(text.split())
    spans: list[str | Slot | Maths] = []
    position = 0
    for match in _MARKUP.finditer(text):
        if match[1] and match[1] not in known:
            cure = suggest(match[1], known) or " Use the name of a given."
            raise ExpressionError(f"shows {{{match[1]}}}, which cannot be shown here.{cure}")
        spans += [
            text[position : match.start()],
            Slot(match[1], bool(match[2])) if match[1] else Maths(parse(match[3])),
        ]
        position = match.end()
    return tuple(span for span in (*spans, text[position:]) if span != "")


def parse_paragraphs(text: str, known: Collection[str]) -> tuple[Prose, ...]:
    """Split text at its blank lines."""
    return tuple(parse_prose(paragraph, known) for paragraph in re.split(r"\n\s*\n", text.strip()))
