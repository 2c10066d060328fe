"""What a reader sees in a file, whatever its format: lines, tables and pictures, in reading order.

A format leaves out whatever cannot be seen. It writes equations on one line, with a fraction as `(top)/(bottom)`,
and list numbers as text.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, IntFlag, auto
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple, TypeAlias


class Style(IntFlag):
    """HIGHLIGHTED is a marker pen, shading, or ink of another colour."""

    PLAIN = 0
    BOLD = auto()
    UNDERLINED = auto()
    BOXED = auto()
    HIGHLIGHTED = auto()
    STRUCK = auto()
    RAISED = auto()
    LOWERED = auto()


class Role(Enum):
    """MARGIN is a page's header or footer, or an email's sender and subject. CODE is a program, not its output."""

    BODY = auto()
    HEADING = auto()
    MARGIN = auto()
    CODE = auto()


class Span(NamedTuple):
    text: str
    style: Style = Style.PLAIN


class Line(NamedTuple):
    """A paragraph, or in a PDF one printed line. A tab stands for a wide gap.

    `page` counts from 1, and is None in a format with no pages. `place` is for such formats: `line 4`, `cell 3`,
    `Sheet1!B7`. `box` is left, top, right and bottom, as shares of the page from its top left corner.
    `wraps` says that the text ran to the edge of its column, so that its sentence may go on in the next line.
    """

    spans: tuple[Span, ...]
    role: Role = Role.BODY
    page: int | None = None
    place: str = ""
    box: tuple[float, float, float, float] | None = None
    wraps: bool = False

    @property
    def text(self) -> str:
        """The line as one would type it, without what is struck out.

        >>> Line((Span("4 W/m"), Span("2", Style.RAISED), Span("5", Style.STRUCK))).text
        '4 W/m^(2)'
        """
        return _text_of(self.spans)


Cell: TypeAlias = tuple[Line, ...]


class Table(NamedTuple):
    """Columns line up: an empty cell is there, and a merged one has its text in its first place."""

    rows: tuple[tuple[Cell, ...], ...]


class Picture(NamedTuple):
    """Something that may hold writing but has no text: a photo, a scan, pen strokes, an embedded object."""

    page: int | None = None


Block: TypeAlias = Line | Table | Picture


class Attachment(NamedTuple):
    name: str
    data: bytes


class AnswerBox(NamedTuple):
    """One on a sheet of our own. Its text is not among the document's lines. `area` is as a line's box."""

    label: str
    text: str
    page: int
    has_ink: bool
    area: tuple[float, float, float, float] | None = None


@dataclass(frozen=True)
class Document:
    """`fields` are a form's names and values. `comments` stand in the margin on screen, and are no answers.

    An email is `dated`.
    """

    blocks: tuple[Block, ...]
    fields: tuple[tuple[str, str], ...] = ()
    attachments: tuple[Attachment, ...] = ()
    comments: tuple[str, ...] = ()
    dated: datetime | None = None
    boxes: tuple[AnswerBox, ...] = ()

    @property
    def pictures(self) -> list[Picture]:
        return [block for block in self.blocks if isinstance(block, Picture)]

    def lines(self) -> Iterator[Line]:
        """Every line, with each row of a table as one, its cells parted by tabs."""
        for block in self.blocks:
            if isinstance(block, Line):
                yield block
            elif isinstance(block, Table):
                yield from (joined([joined(cell, " ") for cell in row if cell], "\t") for row in block.rows if any(row))


def joined(lines: Iterable[Line], gap: str) -> Line:
    """Lines as one, which stands where the first does."""
    first, *rest = list(lines) or [Line(())]
    spans = list(first.spans)
    for line in rest:
        spans += [Span(gap), *line.spans]
    return first._replace(spans=tuple(spans))


# Looked up, because arithmetic on flags is slow.
_STYLES = [Style(bits) for bits in range(2 * max(Style))]
_STRUCK = frozenset(style for style in _STYLES if style & Style.STRUCK)
_RAISED = frozenset(style for style in _STYLES if style & Style.RAISED)
_SCRIPTS = frozenset(style for style in _STYLES if style & (Style.RAISED | Style.LOWERED))
_SHIFTS = [style & (Style.RAISED | Style.LOWERED | Style.STRUCK) for style in _STYLES]
_POWER_AND_DEGREE = re.compile(r"([-−]?\d) ?([oO°º∘◦])")
_DEGREE_SCALE = re.compile(r" ?[CF]\b")


@lru_cache(maxsize=2048)
def _text_of(spans: tuple[Span, ...]) -> str:
    """Each stage of reading asks for the same lines again."""
    return "".join([text for text, style in typed(spans) if style not in _STRUCK])


def typed(spans: Iterable[Span]) -> list[Span]:
    """The spans with superscripts spelled `^(2)` and subscripts `_(in)`. Editors split either into several runs."""
    spans = list(spans)
    if _SCRIPTS.isdisjoint([style for _, style in spans]):
        return spans
    runs = [(shift, list(run)) for shift, run in groupby(spans, lambda span: _SHIFTS[span.style])]
    spelled: list[Span] = []
    for at, (shift, run) in enumerate(runs):
        text = "".join([span.text for span in run]) if shift in _SCRIPTS else ""
        if not text.strip():
            spelled += run
            continue
        if shift in _RAISED:
            following = "".join([span.text for span in runs[at + 1][1]]) if at + 1 < len(runs) else ""
            script = _raised(text.strip(), following)
        else:
            script = f"_({text.strip()})"
        spelled.append(Span(script + " " * text.endswith(" "), run[0].style))
    return spelled


def _raised(text: str, following: str) -> str:
    # People type the degree sign as a raised letter or zero.
    if text in ("o", "O", "°", "º", "∘", "◦") or (text == "0" and _DEGREE_SCALE.match(following)):
        return "°"
    if (both := _POWER_AND_DEGREE.fullmatch(text)) and _DEGREE_SCALE.match(following):
        return f"^({both[1]}) °"
    # A font that has ¹ but no ⁻ is given a raised hyphen.
    if text in ("-", "−") and following.startswith(tuple("⁰¹²³⁴⁵⁶⁷⁸⁹")):
        return "⁻"
    return f"^({text})" if text.strip("′″'\"") else text


_SUPERSCRIPT = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_WHOLE_POWER = re.compile(r"\^(?:\(([-−+]?\d+)\)|([-−]?\d+)(?![.\d]))")
_TIMES_TEN = re.compile(r"(?<=\d)( ?)\*(?= ?10[⁰-⁹¹²³⁻])")
_PLAIN_SUBSCRIPT = re.compile(r"_\(([\w,∞]+)\)")


def readable(text: str) -> str:
    """Typed text for people to read.

    >>> readable("T_(in) = 3*10^(-2) W/m^2")
    'T_in = 3×10⁻² W/m²'
    """
    if "^" in text:
        text = _WHOLE_POWER.sub(lambda power: (power[1] or power[2]).translate(_SUPERSCRIPT), text)
    text = _TIMES_TEN.sub(r"\1×", text) if "*" in text else text
    return _PLAIN_SUBSCRIPT.sub(r"_\1", text) if "_(" in text else text
