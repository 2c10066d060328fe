"""Plain text, with the tables, frames, titles and emphasis that people draw in it."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from grader.intake.formats import emphasis, markup_limits
from grader.intake.formats.document import Block, Cell, Document, Line, Role, Span, Style, Table

_BARS = "|│┃║"
_BAR = re.compile(f"[{_BARS}]")
_SPACED_BAR = re.compile(rf"(?<!\S)[{_BARS}](?!\S)")
_RULE = re.compile(r"[-=_*#~^+|:.'/\\—–‾\u2500-\u257f \t]+")
_STROKE = re.compile(r"[-=_*#~^—–‾\u2500-\u257f]")
_UNDERLINE = re.compile(r"[-=~^—‾─━═]{3,}")
_SIDES = re.compile(r"(\*+|#+)\s(.*)\s\1")
_GAP = re.compile(r"\s{2,}|\t")
_RESULT = re.compile(r"[=≈]|:\s*[-−+]?\d|^[-−+]?[\d.,]*\d ?[^\W\d]{1,3}(?:$|/)")
_NAMES_A_PROBLEM = re.compile(r"(?i)(?:problem|question|exercise|task|homework)\b")


class _Typed(NamedTuple):
    """One line of the file, without its indent. `above` and `below` are its neighbours."""

    text: str
    place: str
    above: str
    below: str


def read(text: str) -> Document:
    return Document(tuple(blocks(markup_limits.checked(text))))


def blocks(text: str, first_line: int | None = 1) -> Iterator[Block]:
    """The blocks of text that is already known to be within the limits. With no `first_line` they have no place."""
    lines = ["", *(line.strip() for line in text.split("\n")), ""]
    typed = [
        _Typed(line, f"line {first_line + at}" if first_line else "", above=lines[at], below=lines[at + 2])
        for at, line in enumerate(lines[1:-1])
        if line
    ]
    for paragraph in _paragraphs(typed):
        for is_drawn, run in groupby(paragraph, lambda line: _is_rule(line.text) or bool(_BAR.search(line.text))):
            neighbours = list(run)
            yield from _drawing(neighbours) if is_drawn else map(_line, neighbours)


def is_title(text: str) -> bool:
    """Whether underlined text is a title, as people underline their results too."""
    return bool(_NAMES_A_PROBLEM.match(text)) or (len(text) <= 100 and not _RESULT.search(text))


def _paragraphs(lines: list[_Typed]) -> list[list[_Typed]]:
    paragraphs: list[list[_Typed]] = []
    for line in lines:
        if not line.above:
            paragraphs.append([])
        paragraphs[-1].append(line)
    return paragraphs


def _is_rule(text: str) -> bool:
    return bool(_RULE.fullmatch(text)) and len(_STROKE.findall(text)) >= (2 if _BAR.search(text) else 3)


def _line(line: _Typed) -> Line:
    text = line.text
    if _is_rule(line.above) or _is_rule(line.below):
        sides = _SIDES.fullmatch(text)
        if sides and (line.above.startswith(sides[1]) or line.below.startswith(sides[1])):
            return Line(_spans(sides[2], Style.BOXED), place=line.place)
    if not _UNDERLINE.fullmatch(line.below):
        return Line(_spans(text), place=line.place)
    # A rule much longer than the line over it may only part two sections.
    fits = len(line.below) <= len(text) + 4
    if is_title(text) and line.below[0] != "^" and (fits or not line.above or _is_rule(line.above)):
        return Line(_spans(text), Role.HEADING, place=line.place)
    return Line(_spans(text, Style.UNDERLINED if fits else Style.PLAIN), place=line.place)


def _spans(text: str, style: Style = Style.PLAIN) -> tuple[Span, ...]:
    text = _GAP.sub(lambda gap: "\t" if len(gap[0]) > 2 or "\t" in gap[0] else " ", text.strip().replace("\xa0", " "))
    return tuple(Span(piece, marked | style) for piece, marked in emphasis.pieces(text, emphasis.TYPED))


def _drawing(lines: list[_Typed]) -> Iterator[Block]:
    """Neighbouring lines with bars or rules: a frame, a table, or only absolute values."""
    rows = [line for line in lines if not _is_rule(line.text)]
    is_ruled = len(rows) < len(lines)
    has_sides = all(row.text[0] in _BARS and row.text[-1] in _BARS for row in rows)
    cells = [_BAR.split(row.text[1:-1] if has_sides else row.text) for row in rows]
    widths = {len(row) for row in cells}
    if has_sides and is_ruled and not any(_BAR.search(row.text.strip(_BARS)) for row in rows):
        framed = (Line(_spans(row.text.strip(_BARS), Style.BOXED), place=row.place) for row in rows)
        yield from (line for line in framed if line.spans)
    elif max(widths, default=0) > 1 and _is_table(rows, is_ruled and has_sides):
        markup_limits.check_marks(max(widths) * len(rows))
        padded = (texts + [""] * (max(widths) - len(texts)) for texts in cells)
        placed = zip(padded, rows, strict=True)
        yield Table(tuple(tuple(_cell(text, row.place) for text in texts) for texts, row in placed))
    else:
        yield from map(_line, rows)


def _is_table(rows: list[_Typed], is_framed: bool) -> bool:
    # The bars of |q| touch what is between them.
    return is_framed or (len(rows) > 1 and all(_SPACED_BAR.search(row.text) for row in rows))


def _cell(text: str, place: str) -> Cell:
    return (Line(_spans(text), place=place),) if text.strip() else ()
