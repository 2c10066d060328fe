"""The formatting in force at a point in an RTF file, and the characters that its text stands for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from grader.intake.formats.document import Style
from grader.intake.formats.office import symbol_font
from grader.intake.formats.office.looks import Changes, Look
from grader.intake.formats.rtf.groups import Group, Header, Item, Word

_SWITCHES = {"b": "bold", "strike": "struck", "striked": "double_struck", "v": "hidden"}
_COLOURS = {"cf": "ink", "highlight": "marker", "cb": "shade", "chcbpat": "shade"}
_SHIFTS = {"super": Style.RAISED, "sub": Style.LOWERED, "nosupersub": Style.PLAIN}
_UNDERLINE = re.compile(r"ul(|d|db|w|th\w*|l?dash\w*|\w*wave)")
_SIDES = frozenset({"brdrt", "brdrb", "brdrl", "brdrr"})
_RAISED_HALF_POINTS = 4
_CHARACTERS = {
    **{"tab": "\t", "~": " ", "_": "-", "emdash": "—", "endash": "–", "bullet": "•", "emspace": " ", "enspace": " "},
    **{"qmspace": " ", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
}


@dataclass
class State:
    """Each group starts with a copy of the state outside it. `border` is the one that is being described."""

    header: Header
    character: Look
    font: int
    is_deleted: bool = False
    fallback_length: int = 1
    in_table: bool = False
    is_heading: bool = False
    fill: int | None = None
    sides: frozenset[str] = frozenset()
    border: str = ""

    def copy(self) -> "State":
        return replace(self)

    def look(self, around: Look) -> Look:
        """The look of text here. `around` is that of the page, cell or text box."""
        return self.character._replace(
            hidden=self.character.hidden or self.is_deleted,
            font=self.header.font(self.font).name,
            framed=around.framed or self.sides == _SIDES,
            fill=around.fill if self.fill is None else self.fill,
            paper=around.paper,
        )

    def read(self, items: Iterable[Item]) -> Iterator[str | Word | Group]:
        """Text as characters, and the groups and control words. Formatting is applied as it is passed."""
        to_skip, half = 0, ""
        for item in items:
            if isinstance(item, Group):
                to_skip = 0
                yield item
            elif isinstance(item, bytes):
                # After each \u come characters for readers that know no Unicode.
                text, to_skip = item[to_skip:], max(0, to_skip - len(item))
                yield self._decoded(text)
            elif item.name == "u":
                to_skip, character = self.fallback_length, chr((item.number or 0) % 0x10000)
                if "\ud800" <= character < "\udc00":
                    half = character
                else:
                    yield (half + character).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
                    half = ""
            elif to_skip and item.name in _CHARACTERS:
                to_skip -= 1
            elif item.name in _CHARACTERS:
                yield _CHARACTERS[item.name]
            else:
                to_skip = 0
                self._apply(item)
                yield item

    def _decoded(self, text: bytes) -> str:
        font = self.header.font(self.font)
        if symbol_font.is_symbolic(font.name):
            return text.decode("latin-1")
        try:
            return text.decode("mac_roman" if font.code_page == 10000 else f"cp{font.code_page}", "replace")
        except LookupError:
            return text.decode("cp1252", "replace")

    def _apply(self, word: Word) -> None:
        name, number = word.name, word.number or 0
        match name:
            case "plain":
                self.character, self.font, self.is_deleted = Look(), self.header.usual_font, False
            case "pard":
                self.in_table, self.is_heading, self.fill, self.sides = False, False, None, frozenset()
            case "f":
                self.font = number
            case "uc":
                self.fallback_length = max(0, number)
            case "deleted" | "mvfmf":
                self.is_deleted = word.number != 0
            case "intbl" | "itap":
                self.in_table = word.number != 0
            case "s":
                self.is_heading = number in self.header.headings
            case "outlinelevel":
                self.is_heading = number < 9
            case "cbpat":
                self.fill = self.header.colours.get(number)
            case _ if "brdr" in name or name == "box":
                self._apply_border(name)
            case _:
                self.character = self.character.changed(self._character_changes(word))

    def _character_changes(self, word: Word) -> Changes:
        match word.name:
            case name if name in _SWITCHES:
                return {_SWITCHES[name]: word.number != 0}
            case name if name in _COLOURS:
                return {_COLOURS[name]: self.header.colours.get(word.number) if word.number else None}
            case name if name in _SHIFTS:
                return {"shift": Style.PLAIN if word.number == 0 else _SHIFTS[name]}
            case "up" | "dn" if word.number is None or word.number >= _RAISED_HALF_POINTS:
                return {"shift": Style.RAISED if word.name == "up" else Style.LOWERED}
            case "up" | "dn" if word.number == 0:
                return {"shift": Style.PLAIN}
            case "fs" if word.number:
                return {"points": word.number / 2}
            case name if name == "ulnone" or _UNDERLINE.fullmatch(name):
                return {"underlined": name != "ulnone" and word.number != 0}
        return {}

    def _apply_border(self, name: str) -> None:
        """One word names a border, and those after it describe it."""
        is_drawn = name not in ("brdrnone", "brdrnil", "brdrtbl")
        if name in _SIDES or name in ("box", "brdrbtw", "brdrbar") or not name.startswith("brdr"):
            self.border = name
        elif is_drawn:
            return
        if self.border == "chbrdr":
            self.character = self.character._replace(boxed=is_drawn)
        else:
            sides = _SIDES if self.border == "box" else _SIDES & {self.border}
            self.sides = self.sides | sides if is_drawn else self.sides - sides
