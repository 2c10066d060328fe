"""Moodle XML: pools of variants as cloze questions."""

import base64
import re
from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from grader.assignment.issued import Assigned
from grader.files.spreadsheet import CONTROL


class Question(NamedTuple):
    """One variant. `statement` and `asks` are HTML; `image` is a file name and its content."""

    assigned: Assigned
    statement: str
    asks: list[str]
    image: tuple[str, bytes] | None


def quiz(title: str, questions: Iterable[Question]) -> bytes:
    """A category for each problem, holding its variants."""
    root = Element("quiz")
    counts: dict[str, int] = {}
    for question in questions:
        problem = question.assigned.variant.problem
        if problem.id not in counts:
            category = SubElement(SubElement(root, "question", type="category"), "category")
            _text(category, f"$course$/top/{title.strip('/').replace('/', '//')}/{problem.id}")
        counts[problem.id] = counts.get(problem.id, 0) + 1
        element = SubElement(root, "question", type="cloze")
        _text(SubElement(element, "name"), f"{problem.spec.title}, variant {counts[problem.id]}")
        body = SubElement(element, "questiontext", format="html")
        _text(body, _cloze(question))
        if question.image:
            name, content = question.image
            SubElement(body, "file", name=name, path="/", encoding="base64").text = base64.b64encode(content).decode()
    written: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return written


def _text(parent: Element, text: str) -> None:
    SubElement(parent, "text").text = CONTROL.sub("", text)


def _inert(markup: str) -> str:
    """An author's braces must not open a gap."""
    return re.sub("[{}]", lambda brace: f"&#{ord(brace[0])};", markup)


def _cloze(question: Question) -> str:
    assigned = question.assigned
    parts = assigned.variant.problem.parts.values()
    points = [Fraction(assigned.terms[part.name].points).limit_denominator(100) for part in parts]
    whole = lcm(*(share.denominator for share in points))  # a gap's weight must be an integer
    pieces = [_inert(question.statement)]
    if question.image:
        pieces.append(f'<p><img src="@@PLUGINFILE@@/{question.image[0]}" alt="Figure" style="max-width:100%"></p>')
    for part, ask, share in zip(parts, question.asks, points, strict=True):
        value, measure = assigned.variant.values[part.at], part.measure
        margin = assigned.tolerance(part).margin(value) / measure.unit.scale
        gap = f"{{{max(1, int(share * whole))}:NUMERICAL:={measure.from_si(value):.8g}:{margin:.6g}}}"
        if assigned.terms[part.name].points:
            pieces.append(f"<p>{_inert(ask)}: {gap} {measure.symbol}</p>")
        else:  # any gap would earn something
            pieces.append(f"<p>{_inert(ask)} (not marked).</p>")
    return "\n".join(pieces)
