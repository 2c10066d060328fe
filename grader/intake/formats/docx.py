"""A Word document, with its changes accepted."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.intake.formats.document import Block, Document, Style
from grader.intake.formats.office import drawings, symbol_font
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import Look, colour
from grader.intake.formats.office.package import Package, is_on, linked, refusing, setting, whole
from grader.intake.formats.word import omml
from grader.intake.formats.word.numbering import Numbering
from grader.intake.formats.word.styles import Styles, shading

_UNREADABLE = "is not a Word document that can be opened. Save it again as docx or text."
_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-"}
_NOT_SHOWN = {"del", "moveFrom", "rt", "pPr", "rPr", "sdtPr", "sdtEndPr", "tcPr", "sectPr"}
_NOTE_MARKS = {"footnoteReference", "endnoteReference"}
_WRAPPERS = {"sdt", "sdtContent", "customXml", "ins", "moveTo"}


def read(data: bytes) -> Document:
    with refusing(_UNREADABLE):
        return _Reader(Package(data)).document()


class _Reader:
    def __init__(self, package: Package) -> None:
        main = linked(package.links(""), "officeDocument", "word/document.xml")
        self._package = package
        self._links = package.links(main)
        self._root = package.part(main)
        self._settings = self._part("settings")
        self._styles = Styles(self._part("styles"))
        self._numbering = Numbering(self._part("numbering"))
        self._flow = Flow(paged=self._root.find(".//lastRenderedPageBreak") is not None)
        # How each section after the first begins, last first.
        self._section_starts = [setting(section, "type", "nextPage") for section in self._sections()][:0:-1]
        # For each field that is open, whether what comes now is hidden, as its instruction is.
        self._fields: list[bool] = []
        self._is_note_reference = False
        self._notes: dict[str, dict[str | None, Element]] = {}

    def _part(self, kind: str) -> Element:
        return self._package.optional_part(linked(self._links, kind, f"word/{kind}.xml"))

    def _sections(self) -> list[Element]:
        return self._root.findall("body//pPr/sectPr") + self._root.findall("body/sectPr")

    def document(self) -> Document:
        body = self._root.find("body")
        if body is None:
            raise ValueError("no body")
        look = self._styles.base
        background = self._root.find("background")
        if background is not None and (paper := colour(background.get("color"))) is not None:
            look = look._replace(paper=paper)
        self._content(body, look)
        for part, kind in self._margins().items():
            self._fields = []
            with self._flow.margin(f"page {kind}"):
                self._content(self._package.optional_part(part), look)
        comments = ("".join(text.text or "" for text in each.iter("t")) for each in self._part("comments"))
        return replace(self._flow.document(), comments=tuple(comments))

    def _margins(self) -> dict[str, str]:
        """The parts that are printed as a `header` or `footer`. Word also keeps those that are switched off."""
        found = {}
        has_even = is_on(self._settings.find("evenAndOddHeaders"))
        for section in self._sections():
            printed = {"default": True, "first": is_on(section.find("titlePg")), "even": has_even}
            for reference in (*section.findall("headerReference"), *section.findall("footerReference")):
                if printed.get(reference.get("type", "default")) and (link := self._links.get(reference.get("id", ""))):
                    found[link.part] = reference.tag.removesuffix("Reference")
        return found

    def _content(self, elements: Iterable[Element], look: Look) -> None:
        for element in elements:
            match element.tag:
                case "p":
                    self._paragraph(element, look)
                case "r":
                    self._run(element, self._styles.run_look(element, look))
                case "tbl":
                    self._table(element, look)
                case "oMath":
                    self._equation(element, look)
                case "oMathPara":
                    self._displayed_equations(element, look)
                case "AlternateContent":
                    self._content(drawings.alternative(element), look)
                case "altChunk" | "contentPart":
                    self._flow.picture()
                case "fldSimple" if "NOTEREF" in element.get("instr", ""):
                    pass
                case tag if tag not in _NOT_SHOWN:
                    self._content(element, look)

    def _paragraph(self, element: Element, around: Look) -> None:
        properties = element.find("pPr")
        paragraph = self._styles.paragraph(properties)
        look = self._styles.paragraph_look(paragraph, around)
        mark = look if properties is None else self._styles.run_look(properties, look)
        # With its end mark deleted or hidden, a paragraph runs on into the next.
        runs_on = mark.hidden or any(element.find(f"pPr/rPr/{tag}") is not None for tag in ("del", "moveFrom"))
        if paragraph.starts_page:
            self._flow.break_page(only_if_used=True)
        if not runs_on:
            self._flow.set_heading(paragraph.is_heading)
            self._flow.label(self._numbering.next_label(paragraph), mark)
        self._content(element, look)
        if not runs_on:
            self._flow.end_paragraph()
        ends_section = element.find("pPr/sectPr") is not None and self._section_starts
        if ends_section and self._section_starts.pop().endswith("Page"):
            self._flow.break_page(only_if_used=True)

    def _run(self, run: Iterable[Element], look: Look) -> None:
        for item in run:
            if item.tag in _NOTE_MARKS:
                if not look.hidden:
                    self._note(item, look)
                return  # any text after it is the note's own mark
            if item.tag in ("fldChar", "instrText"):
                self._field(item)
            elif item.tag == "lastRenderedPageBreak":
                self._flow.break_page_as_rendered()
            elif not look.hidden and not (self._fields and self._fields[-1]):
                self._run_item(item, look)

    def _note(self, reference: Element, look: Look) -> None:
        kind = reference.tag.removesuffix("Reference")
        if kind not in self._notes:
            self._notes[kind] = {note.get("id"): note for note in self._part(f"{kind}s")}
        # Taken out, so that no note is read twice or within itself.
        note = self._notes[kind].pop(reference.get("id", ""), None)
        if note is None:
            return
        first = note.find("p/r")
        if first is not None and reference.get("customMarkFollows") and self._is_mark(first):
            first.clear()
        fields, self._fields = self._fields, []
        with self._flow.note():
            self._content(note, self._styles.base._replace(paper=look.paper))
        self._fields = fields

    def _is_mark(self, run: Element) -> bool:
        return self._styles.run_look(run, self._styles.base).shift is Style.RAISED

    def _run_item(self, item: Element, look: Look) -> None:
        match item.tag:
            case "t":
                self._flow.write((item.text or "").replace("\n", " "), look)
            case "sym":
                self._flow.write(symbol_font.character(int(item.get("char", ""), 16), item.get("font", "")), look)
            case "br" | "cr":
                self._flow.end_line()
                if item.get("type") == "page":
                    self._flow.break_page()
            case "drawing" | "pict":
                self._drawing(item, look)
            case "object" | "contentPart":
                self._flow.picture()
            case "AlternateContent":
                self._run(drawings.alternative(item), look)
            case "ruby":
                self._content(item.iterfind("rubyBase"), look)
            case tag if tag in _CHARACTERS:
                self._flow.write(_CHARACTERS[tag], look)

    def _field(self, item: Element) -> None:
        """Follow a field from its instruction to its result. A second reference to a footnote is no power either."""
        kind = item.get("fldCharType")
        if item.tag == "instrText":
            self._is_note_reference |= "NOTEREF" in (item.text or "")
        elif kind == "begin":
            self._fields.append(True)
            self._is_note_reference = False
        elif kind == "separate" and self._fields:
            self._fields[-1] = self._is_note_reference or any(self._fields[-2:-1])
        elif kind == "end" and self._fields:
            self._fields.pop()

    def _equation(self, element: Element, look: Look) -> None:
        self._flow.count_equation(element)
        self._flow.add_lines(omml.lines(element, lambda run: self._styles.run_look(run, look)))
        if element.find(".//lastRenderedPageBreak") is not None:
            self._flow.break_page_as_rendered()

    def _displayed_equations(self, element: Element, look: Look) -> None:
        for at, equation in enumerate(_within(element, "oMath")):
            if at:
                self._flow.end_line()
            self._flow.write(" ", look)
            self._equation(equation, look)
        self._flow.write(" ", look)

    def _drawing(self, element: Element, look: Look) -> None:
        items = list(drawings.contents(element))
        for box in filter(None, items):
            ground = look.fill if box.fill is None else box.fill
            with self._flow.apart() as blocks:
                self._content(
                    box.content, self._styles.base._replace(framed=box.is_framed, fill=ground, paper=look.paper)
                )
            self._flow.anchor(blocks, inline=element.find("inline") is not None)
        if None in items:
            self._flow.picture()

    def _table(self, table: Element, look: Look) -> None:
        self._flow.end_line()
        rows = [row for row in _within(table, "tr") if row.find("trPr/del") is None]
        style = self._styles.table(table.find("tblPr"))
        read_rows = []
        for at, row in enumerate(rows):
            cells = [cell for cell in _within(row, "tc") if cell.find("tcPr/cellDel") is None]
            grounds = (style.ground((at, column), (len(rows), len(cells))) for column in range(len(cells)))
            looks = (_cell_look(cell, look, ground) for cell, ground in zip(cells, grounds, strict=True))
            read_rows.append(self._flow.row(self._cells(row, zip(cells, looks, strict=True))))
        self._flow.table(read_rows)

    def _cells(self, row: Element, cells: Iterable[tuple[Element, Look]]) -> Iterator[list[Block]]:
        yield from self._empty_cells(whole(setting(row, "trPr/gridBefore")))
        for cell, look in cells:
            with self._flow.apart() as blocks:
                if not _is_covered(cell):
                    self._content(cell, look)
            yield blocks
            yield from self._empty_cells(whole(setting(cell, "tcPr/gridSpan")) - 1)

    def _empty_cells(self, count: int) -> list[list[Block]]:
        count = min(max(count, 0), limits.TABLE_COLUMNS)
        self._flow.count_cells(count)
        return [[]] * count


def _within(element: Element, tag: str) -> Iterator[Element]:
    """The children with this tag, also where a content control or a tracked insertion wraps them."""
    for child in element:
        if child.tag == tag:
            yield child
        elif child.tag in _WRAPPERS:
            yield from _within(child, tag)


def _is_covered(cell: Element) -> bool:
    """Whether a cell is merged into the one above or before it."""
    return any(merge.get("val") != "restart" for merge in (*cell.findall("tcPr/vMerge"), *cell.findall("tcPr/hMerge")))


def _cell_look(cell: Element, around: Look, ground: int | None) -> Look:
    """A table style's stripes stress nothing, so they count as the paper. A cell's own shading does."""
    look = around if ground is None else around._replace(paper=ground, fill=None)
    fill = shading(cell.find("tcPr/shd"))
    return look if fill is None else look._replace(fill=fill)
