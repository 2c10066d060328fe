"""An RTF file as nested groups of control words and text, and the tables in its header."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from grader.files.errors import InputError

_DEPTH = 100
_MOST_TOKENS = 500_000
_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?"
    rb"|(?P<text>(?:[^\\{}]++|\\'[0-9a-fA-F]{2}|\\[\\{}])++)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\'(..)|\\(.)")
_CODE_PAGES = {
    **{0: 1252, 77: 10000, 128: 932, 129: 949, 130: 1361, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258},
    **{177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250, 254: 437, 255: 850},
}
_CHARACTER_SETS = {"mac": 10000, "pc": 437, "pca": 850}


class Word(NamedTuple):
    """A control word such as `\\fs24`, or a control symbol such as `\\~`."""

    name: str
    number: int | None = None


Item: TypeAlias = "Word | bytes | Group"


@dataclass
class Group:
    items: list[Item] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The first control word, which says what a group is for."""
        return next((item.name for item in self.items[:2] if isinstance(item, Word) and item.name != "*"), "")

    @property
    def is_optional(self) -> bool:
        """Whether a reader that does not know this group is to skip it."""
        return self.items[:1] == [Word("*")]

    @property
    def words(self) -> dict[str, int]:
        return {item.name: item.number or 0 for item in self.items if isinstance(item, Word)}

    @property
    def groups(self) -> list["Group"]:
        return [item for item in self.items if isinstance(item, Group)]

    @property
    def text(self) -> str:
        """The group's own text, for names and settings."""
        return b"".join(item for item in self.items if isinstance(item, bytes)).decode("latin-1").strip(" ;")

    def find(self, name: str) -> "Group":
        return next((group for group in self.groups if group.name == name), Group())


def parse(data: bytes) -> Group:
    """The outermost group. A file that was cut short is a ValueError."""
    open_groups = [Group()]
    for token in _tokens(data):
        if token == "{":
            open_groups[-1].items.append(group := Group())
            open_groups.append(group)
            if len(open_groups) > _DEPTH:
                raise InputError(f"is over the limit of {_DEPTH} levels of nesting. Save it as a PDF or as text.")
        elif isinstance(token, str):
            group = open_groups.pop()
            if len(open_groups) == 1:
                return group
        else:
            open_groups[-1].items.append(token)
    # LibreOffice leaves a group open after an equation that it cannot convert.
    if len(open_groups) > 1 and data.rstrip().endswith(b"}"):
        return open_groups[1]
    raise ValueError("cut short")


def _tokens(data: bytes) -> Iterator[Word | bytes | str]:
    at = spent = 0
    while token := _TOKEN.match(data, at):
        at = token.end()
        spent += 1 + (token["text"] or b"").count(b"\\")
        if spent > _MOST_TOKENS:
            raise InputError(f"is over the limit of {_MOST_TOKENS} RTF commands. Save it as a PDF or as docx.")
        if token["word"] == b"bin":
            at += max(0, int(token["number"] or 0))
        elif token["word"]:
            yield Word(token["word"].decode(), int(token["number"]) if token["number"] else None)
        elif token["text"]:
            if text := _ESCAPE.sub(_unescaped, token["text"].translate(None, b"\r\n\0")):
                yield text
        elif token["symbol"]:
            yield Word("par" if token["symbol"] in b"\r\n" else token["symbol"].decode("latin-1"))
        else:
            yield token["brace"].decode()


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return escape[2] or bytes([int(escape[1], 16)])


class Font(NamedTuple):
    name: str
    code_page: int


class Header:
    """The fonts, colours and heading styles that the text refers to by number."""

    def __init__(self, root: Group) -> None:
        words = root.words
        named = next((page for name, page in _CHARACTER_SETS.items() if name in words), 1252)
        self._code_page = words.get("ansicpg") or named
        self.usual_font = words.get("deff", -1)
        self.colours = dict(enumerate(_colours(root.find("colortbl"))))
        self.headings = {
            style.words.get("s")
            for style in root.find("stylesheet").groups
            if re.fullmatch(r"heading \d|title", style.text, re.IGNORECASE) or style.words.get("outlinelevel", 9) < 9
        }
        self._fonts: dict[int, Font] = {}
        for entry in _font_entries(root.find("fonttbl")):
            settings = entry.words
            code_page = settings.get("cpg") or _CODE_PAGES.get(settings.get("fcharset", -1), self._code_page)
            self._fonts[settings.get("f", 0)] = Font(entry.text[:50], code_page)

    def font(self, number: int) -> Font:
        return self._fonts.get(number) or Font("", self._code_page)


def _font_entries(table: Group) -> list[Group]:
    """Word puts each font in a group of its own. TextEdit runs them together."""
    entries = [group for group in table.groups if not group.is_optional]
    loose = Group()
    for item in table.items:
        if isinstance(item, Word) and item.name == "f":
            entries.append(loose := Group())
        loose.items.append(item)
    return entries


def _colours(table: Group) -> Iterator[int | None]:
    shares: dict[str, int] = {}
    for item in table.items:
        if isinstance(item, Word) and item.name in ("red", "green", "blue"):
            shares[item.name] = (item.number or 0) & 0xFF
        elif isinstance(item, bytes):
            for _ in range(min(item.count(b";"), 10)):
                yield int.from_bytes(shares.get(name, 0) for name in ("red", "green", "blue")) if shares else None
                shares = {}
