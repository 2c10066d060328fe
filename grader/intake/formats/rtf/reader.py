"""An RTF file as Word, WordPad, TextEdit and LibreOffice save it, with its changes accepted."""

import re

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Document
from grader.intake.formats.numerals import BULLET
from grader.intake.formats.office import symbol_font
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import SOME_COLOUR, WHITE, Look, seen
from grader.intake.formats.office.package import refusing, whole
from grader.intake.formats.rtf import equations
from grader.intake.formats.rtf.groups import Group, Header, Word, parse
from grader.intake.formats.rtf.state import State
from grader.intake.formats.rtf.tables import Rows

_UNREADABLE = "is not an RTF file that can be opened. Save it again as plain text."
_NOT_SHOWN = {
    *("fonttbl", "colortbl", "stylesheet", "info", "listtable", "listoverridetable", "revtbl", "filetbl", "pn"),
    *("annotation", "xe", "tc", "fldinst", "nonshppict", "nonesttables", "shprslt", "mmathPict"),
    *("ftnsep", "ftnsepc", "aftnsep", "aftnsepc"),
}
_PICTURES = {"pict", "shppict", "object", "NeXTGraphic"}
_MARGIN = re.compile(r"(header|footer)([lrf]?)")
_SYMBOL_FIELD = re.compile(r"SYMBOL +(\d{1,5})\b")


def read(data: bytes) -> Document:
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"is over the limit of {limits.FILE_BYTES // limits.MB} MB. Use a smaller file.")
    if not data.startswith(b"{\\rtf"):
        raise InputError(_UNREADABLE)
    with refusing(_UNREADABLE):
        return _Reader(parse(data)).document()


class _Reader:
    def __init__(self, root: Group) -> None:
        self._root = root
        self._header = Header(root)
        words = root.words
        # Word also keeps the headers that are switched off.
        self._printed_margins = {"": True, "r": True, "l": "facingp" in words, "f": "titlepg" in words}
        self._flow = Flow()
        self._rows = Rows(self._flow, self._header.colours)
        # A label comes before the settings that say whether its paragraph is in a table.
        self._waiting_label: tuple[str, Look] | None = None
        paper = _fill(_properties(root.find("background").find("shp").find("shpinst")))
        self._around = Look(paper=WHITE if paper is None else paper)

    def document(self) -> Document:
        self._story(self._root, self._around)
        return self._flow.document()

    def _story(self, group: Group, around: Look) -> None:
        """Read the body, a margin or a text box. Each has formatting and tables of its own."""
        outside = (self._rows, self._around)
        self._rows, self._around = Rows(self._flow, self._header.colours), around
        self._content(group, State(self._header, Look(), self._header.usual_font))
        self._rows.finish()
        self._rows, self._around = outside

    def _content(self, group: Group, state: State) -> None:
        for item in state.read(group.items):
            if isinstance(item, Group):
                self._group(item, state.copy())
            elif isinstance(item, Word):
                self._word(item, state)
            elif item:
                self._flow.write(item, self._prepare(state))

    def _prepare(self, state: State) -> Look:
        """Get ready to add something to the current paragraph, and give its look."""
        self._rows.prepare(state.in_table)
        self._flow.set_heading(state.is_heading)
        if self._waiting_label:
            self._flow.label(*self._waiting_label)
            self._waiting_label = None
        fill = self._rows.fill
        return state.look(self._around if fill is None else self._around._replace(fill=fill))

    def _word(self, word: Word, state: State) -> None:
        match word.name:
            case "par" | "sect" | "page" if not (state.is_deleted or state.character.hidden):
                self._prepare(state)
                self._flow.end_paragraph()
            case "line" | "nestrow" | "column" if not state.is_deleted:
                self._flow.end_line()
            case "nestcell":
                self._flow.write("\t", self._prepare(state))
            case "cell":
                if self._waiting_label:
                    self._prepare(state)
                self._rows.end_cell()
            case "row":
                self._rows.end_row()
            case _:
                self._rows.define(word.name, word.number or 0)

    def _group(self, group: Group, state: State) -> None:
        match group.name:
            case "listtext" | "pntext":
                self._label(group, state)
            case "field":
                self._field(group, state)
            case "mmath" | "moMath" | "moMathPara":
                equations.write(group, state, self._prepare(state), self._flow)
            case "shp" | "shpgrp":
                self._shape(group, state)
            case "footnote":
                self._note(group, state)
            case "upr":
                self._content(group.find("ud"), state)
            case "nesttableprops":
                self._flow.end_line()
            case name if name in _PICTURES:
                if not self._prepare(state).hidden:
                    self._flow.picture()
            case name if margin := _MARGIN.fullmatch(name):
                if self._printed_margins[margin[2]]:
                    with self._flow.margin(f"page {margin[1]}"):
                        self._story(group, self._around)
            case name if name not in _NOT_SHOWN and not group.is_optional:
                self._content(group, state)

    def _note(self, group: Group, state: State) -> None:
        """A footnote or an endnote. Its mark is a control word, which shows nothing."""
        look = self._prepare(state)
        if not look.hidden:
            with self._flow.note():
                self._story(group, Look(paper=look.paper))

    def _label(self, group: Group, state: State) -> None:
        """A list item's number, which the editor wrote out for readers that do not count."""
        text = "".join(self._plain(group, state))
        look = state.look(self._around)
        if label := seen(text, look).text.strip():
            is_bullet = label == "o" or not any(map(str.isalnum, label))
            self._waiting_label = (BULLET if is_bullet else label, look)

    def _plain(self, group: Group, state: State) -> list[str]:
        pieces = []
        for item in state.read(group.items):
            if isinstance(item, str):
                pieces.append(item)
            elif isinstance(item, Group) and not item.is_optional:
                pieces += self._plain(item, state)
        return pieces

    def _field(self, group: Group, state: State) -> None:
        instruction = "".join(self._plain(group.find("fldinst"), state.copy()))
        if symbol := _SYMBOL_FIELD.search(instruction):
            font = "Wingdings" if "Wingdings" in instruction else "Symbol"
            self._flow.write(symbol_font.character(int(symbol[1]), font), self._prepare(state)._replace(font=""))
        elif "NOTEREF" not in instruction:
            self._content(group, state)

    def _shape(self, group: Group, state: State) -> None:
        shape = group.find("shpinst")
        properties = _properties(shape)
        look = self._prepare(state)
        if look.hidden or properties.get("fHidden") == "1":
            return
        if {"pib", "pVerticies", "pInkData"} & properties.keys():
            self._flow.picture()
        fill = _fill(properties)
        inside = Look(framed=properties.get("fLine") != "0", fill=look.fill if fill is None else fill, paper=look.paper)
        with self._flow.apart() as blocks:
            self._story(shape.find("shptxt"), inside)
        self._flow.anchor(blocks, inline=properties.get("fPseudoInline") == "1")
        for member in shape.groups:
            if member.name in ("shp", "shpgrp"):
                self._shape(member, state)


def _properties(shape: Group) -> dict[str, str]:
    return {entry.find("sn").text: entry.find("sv").text for entry in shape.groups if entry.name == "sp"}


def _fill(properties: dict[str, str]) -> int | None:
    """A shape's colour is stored with blue first. A fourth byte means that it is taken from elsewhere."""
    stored = whole(properties.get("fillColor"), -1)
    if stored < 0 or properties.get("fFilled") == "0":
        return None
    return SOME_COLOUR if stored > WHITE else int.from_bytes(stored.to_bytes(3, "little"))
