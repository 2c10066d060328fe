"""A web page as a browser shows it. Nothing is fetched, and no script is run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from grader.intake.formats import markup_limits, plain
from grader.intake.formats.document import Block, Document, Line, Picture, Role, Span, Style
from grader.intake.formats.grids import Merged, grid
from grader.intake.formats.html import css, equations, looks
from grader.intake.formats.html import tree as html_tree
from grader.intake.formats.html.looks import Look
from grader.intake.formats.html.tree import BLOCKS, HEADINGS
from grader.intake.formats.latex import tokens as latex_tokens
from grader.intake.formats.notation import styled, tidy
from grader.intake.formats.numerals import BULLET, numeral
from grader.intake.formats.office import symbol_font

_UNSEEN = {"head", "script", "style", "template", "title", "xml", "noscript", "datalist", "select", "rp", "colgroup"}
# Classes whose rules are in a style sheet that is not saved with the page, and a notebook's furniture.
_UNSEEN |= {".hidden-readable", ".screenreader-only", ".sr-only", ".visually-hidden", ".accesshide", ".anchor-link"}
_UNSEEN |= {".jp-InputPrompt", ".jp-OutputPrompt", ".input_prompt", ".output_prompt", ".output_error"}
_CODE = {".jp-CodeMirrorEditor", ".input_area"}
_PICTURES = {"img", "svg", "canvas", "object", "embed", "iframe", "video", "mjx-container", "v:imagedata"}
_ICON_PIXELS = 24
# The most characters that a frame or a colour can pick out.
_STANDS_OUT = 600
_NUMERALS = {"decimal": "1", "alpha": "a", "latin": "a", "roman": "i"}
_SOURCE_SPACE = re.compile(r"[ \t\n]+")
_WIDE_GAP = re.compile(r"[ \xa0\u2002\u2003]{3,}")
_BREAK = "\ufdd0"


@dataclass
class _List:
    """`like` is the first numeral of the series, or a bullet."""

    like: str
    number: int
    step: int = 1


def read(text: str) -> Document:
    return shown(html_tree.parse(text))


def shown(root: Element, *, from_markdown: bool = False) -> Document:
    """What a tree shows. Markdown's formulas are already marked, and `data-line` says where each line was."""
    markup_limits.checked(html_tree.content(root))
    page = _Page(root, from_markdown)
    # Text with no layout at all was typed as plain text, and its lines are meant.
    has_layout = any(element.tag in BLOCKS - {"body"} or element.tag == "br" for element in root.iter())
    page.read_children(root, Look(preformatted=not has_layout))
    page.end_line()
    markup_limits.check_lines(len(page.blocks))
    return Document(tuple(page.blocks))


class _Page:
    def __init__(self, root: Element, from_markdown: bool) -> None:
        self.blocks: list[Block] = []
        self._from_markdown = from_markdown
        self._sheet = css.Sheet(root)
        self._sizes = html_tree.sizes(root)
        self._has_sources = any(map(equations.is_source, root.iter("script")))
        self._path: list[frozenset[str]] = []
        self._lists: list[_List] = []
        self._rows: list[list[Merged]] | None = None
        self._spans: list[Span] = []
        self._label: list[Span] = []
        self._pictures: list[Picture] = []
        self._role = Role.BODY
        self._place = ""
        self._is_verbatim = from_markdown

    def end_line(self) -> None:
        # An item's label waits for its first words, which may be in a paragraph of their own.
        if any(span.text.strip() for span in self._spans):
            self.blocks.append(Line(tuple(tidy([*self._label, *self._spans])), self._role, place=self._place))
            self._label = []
        self.blocks += self._pictures
        self._spans, self._pictures = [], []

    def read_children(self, element: Element, look: Look) -> None:
        texts = [element.text or ""]
        for child in element:
            # A formula may run over several lines.
            if child.tag == "br" and not child.attrib:
                texts += [_BREAK, child.tail or ""]
                continue
            self._read_text("".join(texts), look)
            self._read(child, look)
            texts = [child.tail or ""]
        self._read_text("".join(texts), look)

    def _read_text(self, text: str, look: Look) -> None:
        if not text:
            return
        may_hold_tex = not self._is_verbatim and ("$" in text or "\\" in text)
        for piece in latex_tokens.split(text) if may_hold_tex else [text]:
            if isinstance(piece, str):
                self._write(piece, look)
            else:
                self._add(equations.typeset(piece._replace(source=piece.source.replace(_BREAK, "\n"))), look)

    def _write(self, text: str, look: Look) -> None:
        text = text.replace("\n", _BREAK) if look.preformatted else _SOURCE_SPACE.sub(" ", text)
        for number, line in enumerate(_WIDE_GAP.sub("\t", text).split(_BREAK)):
            if number:
                self.end_line()
            if look.shows_text and line.strip():
                self._role = look.role
                self._spans.append(Span(symbol_font.shown(line, look.font), look.style))
            elif line:
                self._spans.append(Span("\t" if "\t" in line else " ", look.style))

    def _add(self, equation: equations.Equation, look: Look) -> None:
        for number, spans in enumerate(equation.lines if look.shows_text else ()):
            if number or equation.displayed:
                self.end_line()
            self._role = look.role
            self._spans += styled(spans, look.style) if look.style else spans
        if equation.displayed:
            self.end_line()

    def _read(self, element: Element, look: Look) -> None:
        names = css.names(element)
        if self._from_markdown and (line := element.get("data-line")):
            self.end_line()
            self._place = f"line {line[:9]}"
        if "hidden" in element.attrib or not (names.isdisjoint(_UNSEEN) or equations.is_source(element)):
            return
        self._path.append(names)
        properties = self._sheet.properties(element, self._path)
        if not (properties and looks.is_removed(properties)):
            self._read_shown(element, properties, self._look(element, properties, look))
        self._path.pop()

    def _look(self, element: Element, properties: css.Properties, look: Look) -> Look:
        if properties:
            stands_out = self._sizes[element] <= _STANDS_OUT and element.tag not in ("html", "body", "pre", "code", "a")
            look = looks.changed(look, properties, element.tag, stands_out=stands_out)
        if element.tag in HEADINGS:
            return look._replace(role=Role.HEADING)
        return look if self._path[-1].isdisjoint(_CODE) else look._replace(role=Role.CODE)

    def _read_shown(self, element: Element, properties: css.Properties, look: Look) -> None:
        display = properties.get("display", "block" if element.tag in BLOCKS or element.tag == "br" else "inline")
        is_block = display in ("block", "flex", "grid", "list-item", "table", "table-row")
        if is_block:
            self.end_line()
        if equation := equations.equation(element, self._path[-1], self._has_sources):
            self._add(equation, look)
        elif element.tag in _PICTURES:
            self._pictures += [] if look.invisible or _is_icon(element) else [Picture()]
        else:
            self._read_content(element, properties, look)
        if is_block:
            self.end_line()
        elif display in ("inline-block", "table-cell") and element.tag != "sup":
            self._spans.append(Span(" "))

    def _read_content(self, element: Element, properties: css.Properties, look: Look) -> None:
        match element.tag:
            case "table":
                self._read_table(element, look)
            case "tr" if self._rows is not None:
                self._rows.append([])
                self.read_children(element, look)
            case "td" | "th" if self._rows is not None:
                self._read_cell(element, look, self._rows)
            case "ol" | "ul":
                self._read_list(element, properties, look)
            case "li":
                self._read_item(element, properties, look)
            case "pre" | "code":
                self._read_verbatim(element, look)
            case "input" if element.get("type", "text") in ("text", "number", "email"):
                self._write(f" {element.get('value', '')[:_STANDS_OUT]} ", look)
            case _:
                self.read_children(element, look)

    def _read_verbatim(self, element: Element, look: Look) -> None:
        if element.tag == "pre" and not len(element) and look.shows_text and look.role is Role.BODY and not look.style:
            self._end_item()
            first = _number(element, "data-line", 1) if self._from_markdown else None
            self.blocks += plain.blocks(element.text or "", first)
            return
        outer, self._is_verbatim = self._is_verbatim, True
        self.read_children(element, look)
        self._is_verbatim = outer

    def _read_list(self, element: Element, properties: css.Properties, look: Look) -> None:
        self._end_item()
        like = _series(element, properties, "1" if element.tag == "ol" else BULLET)
        step = -1 if "reversed" in element.attrib else 1
        start = _number(element, "start", len(element.findall("li")) if step < 0 else 1)
        self._lists.append(_List(like, start - step, step))
        self.read_children(element, look)
        self._lists.pop()

    def _read_item(self, element: Element, properties: css.Properties, look: Look) -> None:
        self._end_item()
        current = self._lists[-1] if self._lists else _List(BULLET, 0)
        current.number = _number(element, "value", current.number + current.step)
        like = _series(element, properties, current.like)
        label = like if like in (BULLET, "") else f"{numeral(current.number, like)}."
        if self._from_markdown:
            label = element.get("data-label", label)
        self._label = [Span(f"{label} ")] if label and look.shows_text else []
        self.read_children(element, look)
        self._end_item()

    def _end_item(self) -> None:
        """End the line. A number that got no words stands alone."""
        self.end_line()
        if self._label and self._label[0].text.strip() != BULLET:
            self.blocks.append(Line(tuple(tidy(self._label)), place=self._place))
        self._label = []

    def _read_table(self, element: Element, look: Look) -> None:
        self._end_item()
        cells = list(_cells(element))
        if len(cells) == 1:
            outer, self._rows = self._rows, None
            is_frame = self._sizes[cells[0]] <= _STANDS_OUT
            self.read_children(element, look._replace(style=look.style | Style.BOXED) if is_frame else look)
            self._rows = outer
            return
        rows: list[list[Merged]] = [[]]
        outer, self._rows = self._rows, rows
        self.read_children(element, look)
        self.end_line()
        self._rows = outer
        self.blocks += grid(rows)

    def _read_cell(self, element: Element, look: Look, rows: list[list[Merged]]) -> None:
        start = len(self.blocks)
        self.read_children(element, look)
        self.end_line()
        within = Document(tuple(self.blocks[start:]))
        self.blocks[start:] = within.pictures
        spans = (max(_number(element, name, 1), 1) for name in ("colspan", "rowspan"))
        rows[-1].append(Merged(tuple(within.lines()), *spans))


def _cells(element: Element) -> Iterator[Element]:
    for child in element:
        if child.tag in ("td", "th"):
            yield child
        elif child.tag in ("tr", "thead", "tbody", "tfoot"):
            yield from _cells(child)


def _number(element: Element, name: str, default: int) -> int:
    value = element.get(name, "").strip()
    return int(value) if re.fullmatch(r"-?[0-9]{1,7}", value) else default


def _series(element: Element, properties: css.Properties, default: str) -> str:
    kind = properties.get("list-style", "")
    if like := next((like for name, like in _NUMERALS.items() if name in kind), None):
        return like.upper() if "upper" in kind else like
    if kind.startswith("none"):
        return ""
    return element.attrib["type"] if element.get("type") in ("1", "a", "A", "i", "I") else default


def _is_icon(element: Element) -> bool:
    sides = [looks.pixels(element.get(side, "")) for side in ("width", "height")]
    return all(side is not None and side <= _ICON_PIXELS for side in sides) and "%" not in element.get("width", "")
