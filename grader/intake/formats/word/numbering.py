"""The numbers that Word prints before a list's paragraphs, and does not store."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.numerals import BULLET, LABEL_LENGTH, LEVELS, numeral
from grader.intake.formats.office.package import is_on, setting, whole
from grader.intake.formats.word.styles import Paragraph

_SERIES = {
    "lowerLetter": "a",
    "upperLetter": "A",
    "lowerRoman": "i",
    "upperRoman": "I",
    "decimalZero": "01",
    "none": "",
    "bullet": BULLET,
}


class _Level(NamedTuple):
    """`pattern` is like `%1.%2`. The level starts again after any of the first `restarted_by` levels."""

    series: str = "1"
    pattern: str = ""
    start: int = 1
    restarted_by: int = LEVELS
    all_digits: bool = False
    style: str = ""


class _List(NamedTuple):
    """Lists of one `definition` count on from each other, except that each begins anew at its levels in `restarts`."""

    definition: str
    levels: dict[int, _Level]
    restarts: set[int]


class Numbering:
    def __init__(self, root: Element) -> None:
        definitions = {item.get("abstractNumId", ""): item for item in root.iterfind("abstractNum")}
        levels = {name: _levels(item.findall("lvl")) for name, item in definitions.items()}
        # A list style's levels are in the one definition that names it as its own.
        owners = {setting(item, "styleLink", "-"): name for name, item in definitions.items()}
        aliases = {name: owners.get(setting(item, "numStyleLink"), name) for name, item in definitions.items()}
        self._lists: dict[str, _List] = {}
        for item in root.iterfind("num"):
            if (name := aliases.get(setting(item, "abstractNumId"))) is not None:
                own_levels = {**levels[name], **_levels(item.findall("lvlOverride/lvl"))}
                starts = {at: start for at, start in _starts(item).items() if at in own_levels}
                own_levels |= {at: own_levels[at]._replace(start=start) for at, start in starts.items()}
                self._lists[item.get("numId", "")] = _List(name, own_levels, set(starts))
        self._counts: dict[str, dict[int, int]] = {}

    def next_label(self, paragraph: Paragraph) -> str:
        """Count a paragraph, and give its label if it has one."""
        found = self._lists.get(paragraph.list_id)
        if found is None:
            return ""
        depth = paragraph.level
        if depth is None:
            depth = next((at for at, level in found.levels.items() if level.style == paragraph.style != ""), 0)
        if depth not in found.levels:
            return ""
        counts = self._counts.setdefault(found.definition, {})
        _count(counts, found, depth)
        return _label(counts, found.levels, depth)


def _count(counts: dict[int, int], found: _List, depth: int) -> None:
    for at, level in found.levels.items():
        if at < depth:
            counts.setdefault(at, level.start)
        elif at == depth:
            counts[at] = counts[at] + 1 if at in counts and at not in found.restarts else level.start
            found.restarts.discard(at)
        elif depth < level.restarted_by:
            counts.pop(at, None)


def _label(counts: dict[int, int], levels: dict[int, _Level], depth: int) -> str:
    own = levels[depth]
    if own.series == BULLET:
        return BULLET if own.pattern.strip() else ""

    def number(placeholder: re.Match[str]) -> str:
        at = int(placeholder[1]) - 1
        level = levels.get(at, _Level())
        return numeral(counts.get(at, level.start), "1" if own.all_digits else level.series)

    return re.sub(r"%([1-9])", number, own.pattern)


def _levels(elements: list[Element]) -> dict[int, _Level]:
    return {
        depth: _Level(
            series=_SERIES.get(setting(level, ".//numFmt"), "1"),
            pattern=setting(level, "lvlText")[:LABEL_LENGTH],
            start=whole(setting(level, "start")),
            restarted_by=whole(setting(level, "lvlRestart"), LEVELS),
            all_digits=is_on(level.find("isLgl")),
            style=setting(level, "pStyle"),
        )
        for level in elements
        if 0 <= (depth := whole(level.get("ilvl"))) < LEVELS
    }


def _starts(item: Element) -> dict[int, int]:
    return {
        whole(override.get("ilvl")): whole(start)
        for override in item.iterfind("lvlOverride")
        if (start := setting(override, "startOverride"))
    }
