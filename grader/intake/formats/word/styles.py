"""What a Word document's styles and direct formatting say about a run, a paragraph or a table cell."""

import re
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.document import Style
from grader.intake.formats.office.looks import BLACK, WHITE, Changes, Look, colour, mixed
from grader.intake.formats.office.package import is_on, setting, whole

_ANCESTORS = 20
_MOST_SETTINGS = 100
_BODY_LEVEL = 9
_RAISED_HALF_POINTS = 4
_SWITCHES = {
    "b": "bold",
    "u": "underlined",
    "bdr": "boxed",
    "strike": "struck",
    "dstrike": "double_struck",
    "vanish": "hidden",
}
# Set by both the paragraph's style and the run's, these cancel out.
_TOGGLES = ("bold", "struck", "hidden")
_SHIFTS = {"superscript": Style.RAISED, "subscript": Style.LOWERED}
_MARKERS = {
    "black": BLACK,
    "white": WHITE,
    "yellow": 0xFFFF00,
    "green": 0x00FF00,
    "cyan": 0x00FFFF,
    "magenta": 0xFF00FF,
    "blue": 0x0000FF,
    "red": 0xFF0000,
    "darkBlue": 0x000080,
    "darkCyan": 0x008080,
    "darkGreen": 0x008000,
    "darkMagenta": 0x800080,
    "darkRed": 0x800000,
    "darkYellow": 0x808000,
    "darkGray": 0x808080,
    "lightGray": 0xC0C0C0,
}
_EDGES = {"firstRow": 0x20, "lastRow": 0x40, "firstCol": 0x80, "lastCol": 0x100}
_SIDES = {"top": "top", "bottom": "bottom", "left": "left", "start": "left", "right": "right", "end": "right"}


class Paragraph(NamedTuple):
    """A paragraph's settings. `level` is its level in the list `list_id`, and `outline` that in the outline."""

    style: str = ""
    list_id: str = ""
    level: int | None = None
    outline: int = _BODY_LEVEL
    starts_page: bool = False
    fill: int | None = None
    top: bool = False
    bottom: bool = False
    left: bool = False
    right: bool = False

    @property
    def is_heading(self) -> bool:
        return self.outline < _BODY_LEVEL


class TableStyle(NamedTuple):
    """The fills of a table's parts, and the edges that it sets apart."""

    grounds: dict[str, int | None]
    edges: set[str]

    def ground(self, place: tuple[int, int], size: tuple[int, int]) -> int | None:
        """The fill behind the cell at this row and column, in a table of so many rows and columns."""
        (row, column), (rows, columns) = place, size
        on_edge = {
            "firstRow": row == 0,
            "lastRow": row == rows - 1,
            "firstCol": column == 0,
            "lastCol": column == columns - 1,
        }
        stripe = f"band{(row - ('firstRow' in self.edges)) % 2 + 1}Horz"
        parts = [*(edge for edge, is_on_it in on_edge.items() if is_on_it and edge in self.edges), stripe, "wholeTable"]
        return next((ground for part in parts if (ground := self.grounds.get(part)) is not None), None)


class _Definition(NamedTuple):
    """`grounds` are a table style's fills, by the part of the table."""

    run: Changes
    paragraph: dict[str, Any]
    grounds: dict[str, int | None]


class Styles:
    def __init__(self, root: Element) -> None:
        elements = {style.get("styleId", ""): style for style in root.iterfind("style")}
        self._own = {name: _definition(style) for name, style in elements.items()}
        self._parents = {name: setting(style, "basedOn") for name, style in elements.items()}
        self._resolved: dict[str, _Definition] = {}
        self._usual = ""
        for name, style in elements.items():
            if style.get("type") == "paragraph" and style.get("default") in ("1", "true", "on"):
                self._usual = name
        self.base = Look().changed(_run_changes(root.find("docDefaults/rPrDefault/rPr")))

    def _style(self, name: str) -> _Definition:
        """A style with what it inherits."""
        if name not in self._resolved:
            chain = [name]
            while len(chain) < _ANCESTORS and (parent := self._parents.get(chain[-1])) and parent not in chain:
                chain.append(parent)
            resolved = self._resolved[name] = _Definition({}, {}, {})
            for own in (self._own[ancestor] for ancestor in reversed(chain) if ancestor in self._own):
                resolved.run.update(own.run)
                resolved.paragraph.update(own.paragraph)
                resolved.grounds.update(own.grounds)
        return self._resolved[name]

    def paragraph(self, properties: Element | None) -> Paragraph:
        name = setting(properties, "pStyle", self._usual)
        inherited = self._style(name).paragraph if name in self._own else _outline_by_name(name)
        return Paragraph(style=name, **{**inherited, **_paragraph_changes(properties)})

    def paragraph_look(self, paragraph: Paragraph, around: Look) -> Look:
        """The look of a paragraph's text. `around` is that of the page, cell or text box."""
        look = around.changed(self._style(paragraph.style).run)
        if paragraph.fill is not None:
            look = look._replace(fill=paragraph.fill)
        is_framed = paragraph.top and paragraph.bottom and paragraph.left and paragraph.right
        return look._replace(framed=True) if is_framed else look

    def run_look(self, run: Element, around: Look) -> Look:
        look = around
        # A run in an equation has two sets of properties.
        for properties in run.findall("rPr"):
            if name := setting(properties, "rStyle"):
                changes = self._style(name).run
                toggled = {field: getattr(look, field) != changes[field] for field in _TOGGLES if field in changes}
                look = look.changed({**changes, **toggled})
            look = look.changed(_run_changes(properties))
        return look

    def table(self, properties: Element | None) -> TableStyle:
        grounds = dict(self._style(setting(properties, "tblStyle")).grounds)
        if properties is not None and (own := shading(properties.find("shd"))) is not None:
            grounds["wholeTable"] = own
        return TableStyle(grounds, _styled_edges(None if properties is None else properties.find("tblLook")))


def _styled_edges(switches: Element | None) -> set[str]:
    """Older files have only the bits in `val`."""
    if switches is None:
        return {"firstRow", "firstCol"}
    bits = colour(switches.get("val", "").zfill(6)) or 0
    return {
        edge
        for edge, bit in _EDGES.items()
        if bits & bit or switches.get(edge.replace("Col", "Column")) in ("1", "true")
    }


def shading(element: Element | None) -> int | None:
    """The colour of a `shd` element: its fill, under a pattern of another colour."""
    if element is None or element.get("val") == "nil":
        return None
    fill, pattern = colour(element.get("fill")), element.get("val", "")
    share = 100 if pattern == "solid" else whole(pattern.removeprefix("pct"))
    return mixed(WHITE if fill is None else fill, colour(element.get("color")) or BLACK, share / 100) if share else fill


def _definition(style: Element) -> _Definition:
    parts = {"wholeTable": style, **{part.get("type", ""): part for part in style.findall("tblStylePr")[:20]}}
    return _Definition(
        run=_run_changes(style.find("rPr")),
        paragraph={**_outline_by_name(setting(style, "name")), **_paragraph_changes(style.find("pPr"))},
        grounds={name: shading(found) for name, part in parts.items() if (found := part.find("tcPr/shd")) is not None},
    )


def _outline_by_name(name: str) -> dict[str, Any]:
    """Word knows its own heading styles by name, and some programs give them no outline level."""
    return {"outline": 0} if re.fullmatch(r"heading ?\d|title", name, re.IGNORECASE) else {}


def _run_changes(properties: Element | None) -> Changes:
    changes: Changes = {}
    for item in () if properties is None else properties[:_MOST_SETTINGS]:
        value = item.get("val", "")
        match item.tag:
            case tag if tag in _SWITCHES:
                # An underline that has a colour and no kind is not drawn.
                changes[_SWITCHES[tag]] = is_on(item) and (tag != "u" or bool(value) or not item.attrib)
            case "vertAlign" if value in _SHIFTS or "shift" not in changes:
                changes["shift"] = _SHIFTS.get(value, Style.PLAIN)
            case "position" if abs(whole(value)) >= _RAISED_HALF_POINTS:
                changes["shift"] = Style.RAISED if whole(value) > 0 else Style.LOWERED
            case "sz" if whole(value) > 0:
                changes["points"] = whole(value) / 2
            case "color":
                changes["ink"] = colour(value)
            case "textFill" if item.find("noFill") is not None and not _is_outlined(properties):
                changes["hidden"] = True
            case "highlight":
                changes["marker"] = _MARKERS.get(value)
            case "shd":
                changes["shade"] = shading(item)
            case "rFonts" if "ascii" in item.attrib or "asciiTheme" in item.attrib:
                changes["font"] = item.get("ascii", "")[:50]
    return changes


def _is_outlined(properties: Element | None) -> bool:
    return properties is not None and properties.find("textOutline/solidFill") is not None


def _paragraph_changes(properties: Element | None) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for item in () if properties is None else properties[:_MOST_SETTINGS]:
        match item.tag:
            case "numPr":
                if list_id := setting(item, "numId"):
                    changes["list_id"] = list_id
                if level := setting(item, "ilvl"):
                    changes["level"] = whole(level)
            case "outlineLvl":
                changes["outline"] = whole(item.get("val"), _BODY_LEVEL)
            case "pageBreakBefore":
                changes["starts_page"] = is_on(item)
            case "shd":
                changes["fill"] = shading(item)
            case "pBdr":
                changes.update({_SIDES[side.tag]: is_on(side) for side in item if side.tag in _SIDES})
    return changes
