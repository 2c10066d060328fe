"""Footnotes, moved from the foot of a page to follow what refers to them, and without their marks."""

import re
from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from grader.intake.formats.document import Block, Line, Span, Style, Table
from grader.intake.formats.pdf.layout import Sized

# As a share of the page's height, and of the size of the text.
_HIGHEST = 0.5
_SMALL = 0.93
_MOST_NOTES = 30
_MARK = r"\d{1,2}|[a-z]|[*∗†‡§]{1,2}"
# LibreOffice sets a note's own mark on the line.
_LEVEL_MARK = re.compile(rf"({_MARK})(?:\s+|(?=[A-Z][a-z]))")
_TAKES_A_POWER = re.compile(r"(?:(?<![A-Za-z])(?:[cmk]?m|ft|in|s|[a-zA-BD-IK-VX-Z])|[\d)\]])$")
_POWERS = ("2", "3", "4")


class _Doubt(IntEnum):
    """How well a raised figure would also read as a power."""

    NONE = auto()
    AFTER_A_POWER = auto()
    POWER = auto()


class _Reference(NamedTuple):
    """`at` is the block's place on its page, and `span` the mark's in its line."""

    doubt: _Doubt
    at: int
    line: Line
    span: int


def with_notes_placed(page: list[Sized], usual: float) -> list[Sized]:
    """A line is a note only if something on the page refers to it."""
    page = list(page)
    starts = {at: start for at, sized in enumerate(page) if (start := _start(sized, usual))}
    moved: set[int] = set()
    following: dict[int, list[Sized]] = {}
    for at, (mark, first, is_raised) in list(starts.items())[-_MOST_NOTES:]:
        reference = _reference(page[: at if is_raised else min(starts)], mark, starts)
        if reference is None or (reference.doubt is _Doubt.POWER and not is_raised):
            continue
        page[reference.at] = _unmarked(page[reference.at], reference, mark)
        stop = at + 1
        while stop < len(page) and stop not in starts and _goes_on(page[stop - 1], page[stop]):
            stop += 1
        moved.update(range(at, stop))
        lines = [page[at]._replace(block=first), *page[at + 1 : stop]]
        following.setdefault(_paragraph_end(page, reference.at, at), []).extend(
            line._replace(is_note=True) for line in lines
        )
    return [one for at, sized in enumerate(page) for one in [sized] * (at not in moved) + following.get(at, [])]


def _start(sized: Sized, usual: float) -> tuple[str, Line, bool] | None:
    """If a line could begin a note: its mark, the rest of it, and whether the mark is raised."""
    line = sized.block
    if not isinstance(line, Line) or not line.spans or not line.box or line.box[1] < _HIGHEST:
        return None
    (text, style), *rest = line.spans
    if style & Style.RAISED and rest and re.fullmatch(_MARK, text.strip()):
        return text.strip(), line._replace(spans=(Span(rest[0].text.lstrip(), rest[0].style), *rest[1:])), True
    if sized.size < _SMALL * usual and (mark := _LEVEL_MARK.match(text)) and (rest or text[mark.end() :]):
        return mark[1], line._replace(spans=(Span(text[mark.end() :], style), *rest)), False
    return None


def _reference(above: list[Sized], mark: str, starts: dict[int, tuple[str, Line, bool]]) -> _Reference | None:
    """The raised mark that is least like a power. Of several that could all be powers, none is touched."""
    found = [
        _Reference(doubt, at, line, place)
        for at, sized in enumerate(above)
        if at not in starts
        for line in _lines(sized.block)
        for place, span in enumerate(line.spans)
        if place and span.text.rstrip().endswith(mark) and span.style & Style.RAISED
        if (doubt := _doubt(line.spans[place - 1].text, span.text.strip(), mark))
    ]
    least = min((reference.doubt for reference in found), default=None)
    best = [reference for reference in found if reference.doubt is least]
    return best[0] if len(best) == 1 or least is _Doubt.NONE else None


def _doubt(before: str, raised: str, mark: str) -> _Doubt | None:
    if re.search(r"(?<![\d.,])10$", before):
        return _Doubt.POWER if raised == mark else None
    if raised == mark:
        return _Doubt.POWER if mark in _POWERS and _TAKES_A_POWER.search(before) else _Doubt.NONE
    return _Doubt.AFTER_A_POWER if re.fullmatch(r"[-−]?\d[ ,]?", raised.removesuffix(mark)) else None


def _lines(block: Block) -> Iterator[Line]:
    if isinstance(block, Table):
        yield from (line for row in block.rows for cell in row for line in cell)
    elif isinstance(block, Line):
        yield block


def _unmarked(sized: Sized, reference: _Reference, mark: str) -> Sized:
    spans = list(reference.line.spans)
    text, style = spans[reference.span]
    left = text.rstrip().removesuffix(mark).rstrip(" ,")
    spans[reference.span : reference.span + 1] = [Span(left, style)] if left else []
    bare = reference.line._replace(spans=tuple(spans))
    if not isinstance(sized.block, Table):
        return sized._replace(block=bare)
    rows = (
        tuple(tuple(bare if line is reference.line else line for line in cell) for cell in row)
        for row in sized.block.rows
    )
    return sized._replace(block=Table(tuple(rows)))


def _goes_on(before: Sized, after: Sized) -> bool:
    upper, lower = (one.block.box if isinstance(one.block, Line) else None for one in (before, after))
    if not upper or not lower or abs(before.size - after.size) > 0.5:
        return False
    return upper[1] < lower[1] < upper[3] + 0.8 * (lower[3] - lower[1])


def _paragraph_end(page: list[Sized], at: int, foot: int) -> int:
    while at + 1 < foot and isinstance(line := page[at].block, Line) and line.wraps:
        at += 1
    return at
