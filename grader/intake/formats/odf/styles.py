"""What an OpenDocument file's styles say about text, paragraphs, cells and frames."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from grader.intake.formats.document import Style
from grader.intake.formats.office.looks import SOME_COLOUR, Changes, Look, colour
from grader.intake.formats.office.package import whole

_ANCESTORS = 20
_POINTS = {"pt": 1, "px": 0.75, "pc": 12, "in": 72, "cm": 28.35, "mm": 2.835}
_LENGTH = re.compile(r"(-?\d{0,6}\.?\d{1,9})(%|[a-z]{2})")
# A text position is a share of the font's height. Less than this only nudges a character into line.
_SHIFTED_PERCENT = 15
SIDES = ("top", "bottom", "left", "right")

Settings = dict[str, str]
"""A style's own attributes by name, and those of its properties as `text.color` or `table-cell.border-top`."""

_KINDS = {"text", "paragraph", "section", "table", "table-row", "table-cell", "graphic", "drawing-page", "page-layout"}
_KEPT = re.compile(
    r"font-(weight|size|name|family)|text-(underline-style|line-through-style|position)|color|use-window-font-color"
    r"|(background|fill)-color|fill|stroke|opacity|display|border(-top|-bottom|-left|-right)?|break-(before|after)"
    r"|(parent-style|list-style|master-page|data-style)-name|default-outline-level"
)


class Styles:
    """The styles in these containers. A later one's hide an earlier one's of the same name."""

    def __init__(self, containers: Iterable[Element]) -> None:
        self._own: dict[tuple[str, str], Settings] = {}
        self._defaults: dict[str, Settings] = {}
        self._resolved: dict[tuple[str, str], Settings] = {}
        self._looks: dict[tuple[str, str, Look], Look] = {}
        self.others: dict[str, Element] = {}
        self.lists: dict[str, Element] = {}
        self.outline = Element("")
        for container in containers:
            self.add(container)

    def add(self, container: Element) -> None:
        for style in container:
            name, family = style.get("name", ""), style.get("family", "")
            if style.tag == "style":
                self._own[family, name] = _settings(style)
            elif style.tag == "default-style":
                self._defaults[family] = _settings(style)
            elif style.tag == "outline-style":
                self.outline = style
            else:
                (self.lists if style.tag == "list-style" else self.others)[name] = style

    def settings(self, family: str, name: str) -> Settings:
        """A style with what it inherits. `heading` is set if it is, or comes from, one of the built-in headings."""
        if (family, name) not in self._resolved:
            chain = [name]
            while len(chain) < _ANCESTORS and (parent := self._parent(family, chain[-1])) and parent not in chain:
                chain.append(parent)
            resolved = self._resolved[family, name] = dict(self._defaults.get(family, {}))
            for ancestor in reversed(chain):
                _inherit(resolved, self._own.get((family, ancestor), {}))
                if re.fullmatch(r"Heading_20_\d+|Title", ancestor):
                    resolved["heading"] = ancestor
        return self._resolved[family, name]

    def _parent(self, family: str, name: str) -> str:
        return self._own.get((family, name), {}).get("parent-style-name", "")

    def look(self, family: str, name: str, around: Look) -> Look:
        """The look of text in a span, paragraph, section, row or cell of this style."""
        key = (family, name, around)
        if key not in self._looks:
            settings = self.settings(family, name)
            look = around.changed(_text_changes(settings, around))
            if family != "text" and (ground := fill(settings, family)) is not None:
                look = look._replace(fill=ground)
            is_framed = family == "paragraph" and has_borders(settings, family)
            self._looks[key] = look._replace(framed=True) if is_framed else look
        return self._looks[key]


def fill(settings: Settings, kind: str) -> int | None:
    """The colour behind a paragraph, cell, frame or page."""
    drawn = kind if kind in ("drawing-page", "page-layout") else "graphic"
    match settings.get(f"{drawn}.fill"):
        case "solid":
            return colour(settings.get(f"{drawn}.fill-color"))
        case "gradient" | "bitmap" | "hatch":
            return SOME_COLOUR
    return colour(settings.get(f"{kind}.background-color"))


def has_borders(settings: Settings, kind: str, sides: Iterable[str] = SIDES) -> bool:
    borders = (settings.get(f"{kind}.border-{side}", "none") for side in sides)
    return all(border and "none" not in border and "hidden" not in border for border in borders)


def page_fill(layout: Element | None) -> int | None:
    return None if layout is None else fill(_settings(layout), "page-layout")


def _settings(style: Element) -> Settings:
    found = {name: value[:100] for name, value in style.items() if _KEPT.fullmatch(name)}
    for properties in style:
        if (kind := properties.tag.removesuffix("-properties")) not in _KINDS:
            continue
        if border := properties.get("border"):
            found.update({f"{kind}.border-{side}": border[:100] for side in SIDES})
        # In a cell's text, LibreOffice gives the line's type and not its style.
        if line := properties.get("text-line-through-type"):
            found[f"{kind}.text-line-through-style"] = line[:100]
        found.update({f"{kind}.{name}": value[:100] for name, value in properties.items() if _KEPT.fullmatch(name)})
    return found


def _inherit(settings: Settings, own: Settings) -> None:
    before = settings.get("text.font-size", "")
    if "text.color" in own:
        settings.pop("text.use-window-font-color", None)
    settings.update(own)
    if own.get("text.font-size", "").endswith("%") and before and not before.endswith("%"):
        settings["text.font-size"] = f"{_points(own['text.font-size'], _points(before, Look().points)):.2f}pt"


def _points(size: str, inherited: float) -> float:
    found = _LENGTH.fullmatch(size)
    if not found:
        return inherited
    return float(found[1]) * (inherited / 100 if found[2] == "%" else _POINTS.get(found[2], inherited))


def _text_changes(settings: Settings, around: Look) -> Changes:
    changes: Changes = {}
    for name, value in settings.items():
        match name.removeprefix("text.") if name.startswith("text.") else "":
            case "font-weight":
                changes["bold"] = value == "bold" or whole(value) >= 600
            case "text-underline-style":
                changes["underlined"] = value != "none"
            case "text-line-through-style":
                changes["struck"] = value != "none"
            case "text-position":
                changes["shift"] = _shift(value)
            case "font-size":
                changes["points"] = _points(value, around.points)
            case "font-name" | "font-family":
                changes["font"] = value.strip("'").rstrip("0123456789")
            case "color" | "use-window-font-color":
                is_automatic = settings.get("text.use-window-font-color") == "true"
                changes["ink"] = None if is_automatic else colour(settings.get("text.color"))
            case "background-color":
                changes["marker"] = colour(value)
            case "display":
                changes["hidden"] = value == "none"
            case "border-top":
                changes["boxed"] = has_borders(settings, "text")
    # LibreOffice writes an opacity of 0% beside every automatic colour.
    if settings.get("text.opacity") == "0%" and changes.get("ink") is not None:
        changes["hidden"] = True
    return changes


def _shift(position: str) -> Style:
    height = position.partition(" ")[0]
    percent = {"super": 33, "sub": -33}.get(height) or whole(height.rstrip("%").partition(".")[0])
    if abs(percent) < _SHIFTED_PERCENT and position.partition(" ")[2] in ("", "100%"):
        return Style.PLAIN
    return Style.RAISED if percent > 0 else Style.LOWERED if percent else Style.PLAIN
