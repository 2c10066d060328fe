"""Splitting a page into the stretches that are read one after another.

Columns are told from tables by the order of drawing: a column is finished before the next begins, so the text
jumps up and to the right, while a table is drawn row by row.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from grader.intake.formats.pdf.geometry import around, middle
from grader.intake.formats.pdf.phrases import Phrase
from grader.intake.formats.pdf.rows import text_of

# As shares of the width of the page's text, and of a column.
_NARROWEST = 0.2
_NARROWEST_SPARSE = 0.3
_FULL = 0.6
# So many lines drawn in one go are a column, however little stands beside them.
_LONG = 8
_DEEPEST = 12
_WORKING = re.compile(r"=.|\d\.\d|\d ?[°A-Z]")


class Column(NamedTuple):
    """`right` is the edge that its text may run to."""

    phrases: list[Phrase]
    right: float


class _Gutter(NamedTuple):
    x: float
    top: float
    bottom: float


def find_columns(whole: Column, width: float, depth: int = 0) -> list[Column]:
    phrases = whole.phrases
    gutter = _gutter(phrases, width) if depth < _DEEPEST else None
    if gutter is None:
        return [whole] if phrases else []
    beside = [phrase for phrase in phrases if gutter.top <= middle(phrase) <= gutter.bottom]
    left = [phrase for phrase in beside if phrase.left < gutter.x]
    right = [phrase for phrase in beside if phrase.left >= gutter.x]
    if not left or not right:
        return [whole]
    parts = (
        Column([phrase for phrase in phrases if middle(phrase) < gutter.top], whole.right),
        Column(left, min(max(around(left).right, gutter.x - 3 * left[0].size), gutter.x)),
        Column(right, whole.right),
        Column([phrase for phrase in phrases if middle(phrase) > gutter.bottom], whole.right),
    )
    return [column for part in parts for column in find_columns(part, width, depth + 1)]


def _gutter(phrases: list[Phrase], width: float) -> _Gutter | None:
    drawn = sorted((phrase for phrase in phrases if phrase.words), key=lambda phrase: phrase.order)
    for at, (last, first) in enumerate(pairwise(drawn), 1):
        if first.top < last.bottom - 1.7 * last.size and first.left > last.left:
            left = _finished(drawn, at)
            # An overlong equation may stick out of its column.
            edge = sorted(phrase.right for phrase in left)[int(0.9 * (len(left) - 1) + 0.5)] if left else first.right
            right = _begun(drawn, at, edge, max(last.bottom, first.bottom))
            if right and _are_columns(left, right, width):
                box = around(left + right)
                return _Gutter(around(right).left - 0.5, min(first.top, around(left).top), box.bottom)
    return None


def _finished(drawn: list[Phrase], at: int) -> list[Phrase]:
    """What was drawn just before a jump, back to the height that the jump goes to."""
    first, start = drawn[at], at
    while start and drawn[start - 1].bottom > first.top and drawn[start - 1].left < first.left:
        # Something lower that was drawn earlier is a footer, or the end of the column before.
        if start < at and drawn[start - 1].top > drawn[start].bottom + 3 * first.size:
            break
        start -= 1
    return drawn[start:at]


def _begun(drawn: list[Phrase], at: int, edge: float, bottom: float) -> list[Phrase]:
    """What is drawn from a jump on, for as long as it keeps to the right of an edge."""
    stop, start = at, drawn[at].left
    while stop < len(drawn) and drawn[stop].left > edge:
        phrase = drawn[stop]
        is_footer = phrase.top > bottom + 1.2 * phrase.size and phrase.left < start - 1
        if is_footer or phrase.top > bottom + 4 * phrase.size or phrase.bottom < drawn[at].top - phrase.size:
            break
        bottom, start = max(bottom, phrase.bottom), min(start, phrase.left)
        stop += 1
    return drawn[at:stop]


def _are_columns(left: list[Phrase], right: list[Phrase], width: float) -> bool:
    pitch = around(right).left - around(left).left
    lines, others = ({round(phrase.base) for phrase in side} for side in (left, right))
    if pitch < _NARROWEST * width or max(len(lines), len(others)) < 3:
        return False
    if all(sum(phrase.right - phrase.left > _FULL * pitch for phrase in side) >= 2 for side in (left, right)):
        return True
    # Labels and their values may be set as two boxes side by side.
    if lines == others and not any(_WORKING.search(text_of(phrase)) for phrase in left):
        return False
    return len(lines) >= _LONG or (len(others) >= 2 and pitch > _NARROWEST_SPARSE * width)
