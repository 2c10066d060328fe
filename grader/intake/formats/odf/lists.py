"""The numbers before an OpenDocument file's list items and headings, which it does not store."""

import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.numerals import BULLET, LABEL_LENGTH, LEVELS, numeral
from grader.intake.formats.office.package import whole

Counts = dict[int, int]
"""The last number at each depth of one list. The outermost depth is 1."""


class Level(NamedTuple):
    """`pattern` is like `%1%.%2%`."""

    series: str = ""
    pattern: str = ""
    start: int = 1


class Item(NamedTuple):
    """Where a paragraph stands in a list. `start` is a number that the item is given outright."""

    counts: Counts
    style: str
    depth: int
    start: int | None = None


class Lists:
    def __init__(self, styles: dict[str, Element], outline: Element) -> None:
        self._levels = lru_cache(maxsize=None)(lambda name: _levels(styles.get(name, Element(""))))
        self._outline = _levels(outline)
        self._outline_counts: Counts = {}
        self._by_id: dict[str, Counts] = {}
        self._by_style: dict[str, Counts] = {}

    def open(self, element: Element, around: Item | None) -> Item:
        """Enter a list: a new one, one that goes on from an earlier one, or one inside another."""
        style = element.get("style-name", "")
        if around:
            return Item(around.counts, style or around.style, around.depth + 1)
        counts = self._by_id.get(element.get("continue-list") or element.get("list-id") or "")
        if counts is None:
            counts = self._by_style.get(style, {}) if element.get("continue-numbering") == "true" else {}
        self._by_style[style] = counts
        if name := element.get("list-id") or element.get("id"):
            self._by_id[name] = counts
        return Item(counts, style, whole(element.get("level"), 1))

    def next_label(self, item: Item, paragraph_list_style: str) -> str:
        return _next_label(item, self._levels(item.style or paragraph_list_style))

    def next_heading_label(self, heading: Element) -> str:
        if heading.get("is-list-header") == "true":
            return ""
        start = whole(heading.get("start-value"), 1) if heading.get("restart-numbering") == "true" else None
        return _next_label(Item(self._outline_counts, "", whole(heading.get("outline-level"), 1), start), self._outline)


def _next_label(item: Item, levels: dict[int, Level]) -> str:
    if item.depth not in levels:
        return ""
    counts = item.counts
    for depth in range(1, LEVELS + 1):
        start = levels.get(depth, Level()).start
        if depth < item.depth:
            counts.setdefault(depth, start)
        elif depth == item.depth:
            counts[depth] = counts.get(depth, start - 1) + 1 if item.start is None else item.start
        else:
            counts.pop(depth, None)

    def number(placeholder: re.Match[str]) -> str:
        depth = int(placeholder[1])
        return numeral(counts.get(depth, 1), levels.get(depth, Level()).series)

    return re.sub(r"%(\d\d?)%", number, levels[item.depth].pattern)


def _levels(style: Element) -> dict[int, Level]:
    return {depth: _level(level, depth) for level in style if 0 < (depth := whole(level.get("level"))) <= LEVELS}


def _level(element: Element, depth: int) -> Level:
    if element.tag.endswith(("bullet", "image")):
        return Level(pattern=BULLET)
    series = element.get("num-format", "").partition(",")[0]
    shown = range(max(1, depth - whole(element.get("display-levels"), 1) + 1), depth + 1) if series else ()
    numbers = ".".join(f"%{at}%" for at in shown)
    pattern = element.get("num-list-format") or element.get("num-prefix", "") + numbers + element.get("num-suffix", "")
    return Level(series[:2], pattern[:LABEL_LENGTH], whole(element.get("start-value"), 1))
