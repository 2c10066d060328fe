"""OpenDocument's paragraphs, lists, tables and frames, which text documents and spreadsheets share."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from grader.intake.formats import mathml
from grader.intake.formats.document import Block, Span, Style
from grader.intake.formats.notation import styled
from grader.intake.formats.odf.lists import Item, Lists
from grader.intake.formats.odf.styles import Styles, fill, has_borders
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import SOME_COLOUR, Look, style_of
from grader.intake.formats.office.package import Package, whole

SHAPES = {"frame", "custom-shape", "rect", "ellipse", "circle", "caption", "g", "path", "polyline", "polygon"}
# Comments, the marks of notes, deleted text, the stored copy of a list number, and what describes rather than shows.
NOT_SHOWN = {
    *("annotation", "note-citation", "note-ref", "tracked-changes", "number", "ruby-text", "title", "desc", "forms"),
}
GAPS = {"s": " ", "tab": "\t", "line-break": "\n"}
_FREEHAND = {"path", "polyline", "polygon"}
_ROW_GROUPS = {"table-header-rows", "table-rows", "table-row-group"}
_SPACE = re.compile(r"[ \t\r\n]+")


def spaced(text: str | None) -> str:
    """Text between tags, where any run of white space is one space."""
    return _SPACE.sub(" ", text or "")


def repeats(element: Element, what: str) -> int:
    """How many `rows` or `columns` this element stands for."""
    return max(1, whole(element.get(f"number-{what}-repeated"), 1))


class Text:
    """Reads elements into a flow. `masters` gathers the page styles that paragraphs ask for."""

    def __init__(self, package: Package, styles: Styles, flow: Flow) -> None:
        self.masters: list[str] = []
        self._package = package
        self._styles = styles
        self._flow = flow
        self._lists = Lists(styles.lists, styles.outline)
        self._formulas: dict[str, list[list[Span]] | None] = {}

    def blocks(self, elements: Iterable[Element], look: Look, item: Item | None = None) -> None:
        for element in elements:
            match element.tag:
                case "p" | "h":
                    self._paragraph(element, look, None)
                case "list":
                    self._list(element, look, self._lists.open(element, item))
                case "numbered-paragraph":
                    self._item(element, look, self._lists.open(element, None))
                case "table":
                    self._table(element, self._look("table", element, look))
                case "section" if element.get("display") != "none" and element.get("is-hidden") != "true":
                    self.blocks(element, self._look("section", element, look))
                case "soft-page-break":
                    self._flow.break_page_as_rendered()
                case tag if tag in SHAPES:
                    self._shape(element, look)
                    self._flow.end_line()
                case tag if tag not in NOT_SHOWN and tag != "section" and not tag.endswith("-source"):
                    self.blocks(element, look)

    def _look(self, family: str, element: Element, around: Look) -> Look:
        return self._styles.look(family, element.get("style-name", ""), around)

    def _list(self, element: Element, look: Look, place: Item) -> None:
        for entry in element:
            self._item(entry, look, place._replace(style=entry.get("style-override", place.style)))

    def _item(self, entry: Element, look: Look, place: Item) -> None:
        """Only an item's first paragraph has its number, and only if no inner list comes before it."""
        is_labelled = entry.tag != "list-header"
        start = entry.get("start-value")
        for child in entry:
            if is_labelled and child.tag in ("p", "h"):
                self._paragraph(child, look, place._replace(start=whole(start) if start else None))
            else:
                self.blocks([child], look, place)
            is_labelled &= child.tag in ("soft-page-break", "number")

    def _paragraph(self, element: Element, around: Look, item: Item | None) -> None:
        if element.find("hidden-paragraph[@is-hidden='true']") is not None:
            return
        settings = self._styles.settings("paragraph", element.get("style-name", ""))
        look = self._look("paragraph", element, around)
        if master := settings.get("master-page-name"):
            self.masters.append(master)
        if master or settings.get("paragraph.break-before") == "page":
            self._flow.break_page(only_if_used=True)
        is_outlined = "heading" in settings or whole(settings.get("default-outline-level")) > 0
        self._flow.set_heading(element.tag == "h" or is_outlined)
        if item:
            self._flow.label(self._lists.next_label(item, settings.get("list-style-name", "")), look)
        elif element.tag == "h" and settings.get("list-style-name") != "":
            self._flow.label(self._lists.next_heading_label(element), look)
        self._inline(element, look)
        self._flow.end_paragraph()
        if settings.get("paragraph.break-after") == "page":
            self._flow.break_page()

    def _inline(self, element: Element, look: Look) -> None:
        self._flow.write(spaced(element.text), look)
        for child in element:
            match child.tag:
                case "span":
                    self._inline(child, self._look("text", child, look))
                case "soft-page-break":
                    self._flow.break_page_as_rendered()
                case "note":
                    if not look.hidden:
                        with self._flow.note():
                            self.blocks(child, Look(paper=look.paper))
                case "line-break" if not look.hidden:
                    self._flow.end_line()
                case tag if tag in GAPS:
                    self._flow.write(GAPS[tag], look)
                case tag if tag in SHAPES:
                    self._shape(child, look)
                # The title field has the same name as a shape's title.
                case tag if (tag == "title" or tag not in NOT_SHOWN) and not _is_hidden_field(child):
                    self._inline(child, look)
            self._flow.write(spaced(child.tail), look)

    def _shape(self, shape: Element, around: Look) -> None:
        if around.hidden or shape.get("display") in ("none", "printer"):
            return
        look = self._shape_look(shape, around)
        if shape.tag == "g":
            for member in shape:
                if member.tag in SHAPES:
                    self._shape(member, around)
        elif shape.tag != "frame":
            self._text_box(shape, shape, look)
            outline = shape.find("enhanced-geometry")
            if shape.tag in _FREEHAND or (outline is not None and outline.get("type") == "ooxml-non-primitive"):
                self._flow.picture()
        elif (box := shape.find("text-box")) is not None:
            self._text_box(shape, box, look)
        elif (formula := self._formula(shape.find("object"))) is not None:
            ground = style_of(look._replace(framed=look.framed or around.framed)) or Style.PLAIN
            self._flow.add_lines(styled(line, ground) for line in formula)
        else:
            self._flow.picture()

    def _shape_look(self, shape: Element, around: Look) -> Look:
        settings = self._styles.settings("graphic", shape.get("style-name", ""))
        ground, stroke = fill(settings, "graphic"), settings.get("graphic.stroke")
        if shape.tag == "frame":
            is_framed = has_borders(settings, "graphic") or stroke in ("solid", "dash")
        else:
            # Unlike a frame, a shape is outlined and filled unless its style says otherwise.
            is_framed = stroke != "none"
            ground = ground if "graphic.fill" in settings else SOME_COLOUR
        return Look(framed=is_framed, fill=around.fill if ground is None else ground, paper=around.paper)

    def _text_box(self, shape: Element, content: Element, look: Look) -> None:
        with self._flow.apart() as blocks:
            self.blocks(content, look)
        self._flow.anchor(blocks, inline=shape.get("anchor-type") == "as-char")

    def _formula(self, embedded: Element | None) -> list[list[Span]] | None:
        """The lines of an embedded object, if it is a formula."""
        if embedded is None:
            return None
        if (inline := embedded.find("math")) is not None:
            return self._laid_out(inline)
        name = posixpath.normpath(posixpath.join(embedded.get("href", ""), "content.xml"))
        if name not in self._formulas:
            root = self._package.optional_part(name)
            self._formulas[name] = self._laid_out(root) if root.tag == "math" else None
        return self._formulas[name]

    def _laid_out(self, formula: Element) -> list[list[Span]]:
        self._flow.count_equation(formula)
        return mathml.lines(formula)

    def _table(self, table: Element, look: Look) -> None:
        settings = self._styles.settings("table", table.get("style-name", ""))
        if settings.get("table.display") == "false":
            return
        if settings.get("table.break-before") == "page":
            self._flow.break_page(only_if_used=True)
        rows = []
        for row in _rows(table):
            if row.tag == "soft-page-break":
                self._flow.break_page_as_rendered()
            elif row.get("visibility", "visible") == "visible":
                rows += [self._row(row, self._look("table-row", row, look)) for _ in self._each(row, "rows")]
        self._flow.table(rows)

    def _row(self, row: Element, look: Look) -> list[list[Block]]:
        return self._flow.row(
            self._cell(cell, look) for cell in row if cell.tag.endswith("cell") for _ in self._each(cell, "columns")
        )

    def _cell(self, cell: Element, look: Look) -> list[Block]:
        with self._flow.apart() as blocks:
            if cell.tag == "table-cell":
                self.blocks(cell, self._look("table-cell", cell, look))
        return blocks

    def _each(self, element: Element, what: str) -> range:
        """The repeats of a row or cell, each of which is charged for all that it holds."""
        times = repeats(element, what)
        if times > 1:
            self._flow.count_cells(times * sum(1 for _ in element.iter()))
        return range(times)


def _rows(table: Element) -> Iterator[Element]:
    for child in table:
        if child.tag in _ROW_GROUPS:
            yield from _rows(child)
        elif child.tag in ("table-row", "soft-page-break"):
            yield child


def _is_hidden_field(field: Element) -> bool:
    return field.get("is-hidden") == "true" or field.get("display") == "none" or field.tag == "script"
