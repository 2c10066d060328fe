"""Which lines are headings, and which are running headers, footers and page numbers. In doubt, a line is body."""

import re
from collections import Counter
from typing import NamedTuple

from grader.intake.formats.document import Block, Line, Role, Table
from grader.intake.formats.pdf.geometry import Box, around, centre
from grader.intake.formats.pdf.layout import Sized
from grader.intake.formats.pdf.notes import with_notes_placed

_HEADING_SIZE = 1.14
_LONGEST_HEADING = 120
# As shares of the page's height, from its nearer edge. LaTeX's own margins are very deep.
_EDGE = 0.075
_MARGIN = 0.135
_DEEP_MARGIN = 0.19
_MOST_LINES = 3

_NUMBER = r"(?:page|p\.|seite|página)? ?[-–—]? ?{page} ?(?:[-–—]|(?:/|of|von|de) ?{pages}|\| ?p ?a ?g ?e)?"
_PRINT_STAMP = re.compile(r"(?:https?|file)://|about:blank|localhost:\d|\d+[/.-]\d+[/.-]\d+,? \d+:\d\d", re.IGNORECASE)
_WORK = re.compile(
    r"[=≈∴]|^\(?\d{0,2}[a-z]?[.):]|^\d+[a-z]\b|\b(problem|question|exercise|part|task|solution|answers?|ans|given|find)\b"
    r"|^[pq]\.? ?\d",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"\d\.\d|\d ?(°|%|[kMm]?[WJKm]\b|kg\b|s\b|h\b|min\b|Btu\b)")


class _Edge(NamedTuple):
    """A line at the top or bottom of a page. `depth` is how far in it reaches, and `gap` is in its own heights."""

    at: int
    text: str
    box: Box
    depth: float
    gap: float
    is_top: bool


def with_roles(pages: list[list[Sized]]) -> list[Block]:
    usual = _usual_size(pages)
    pages = [with_notes_placed(page, usual) for page in pages]
    edges = [_edges(page) for page in pages]
    seen = Counter(
        key for number, page in enumerate(edges, 1) for key in {_key(edge, number) for side in page for edge in side}
    )
    blocks: list[Block] = []
    for number, (page, sides) in enumerate(zip(pages, edges, strict=True), 1):
        margins = {at for side in sides for at in _margins(side, number, len(pages), seen)}
        for at, (block, size, _) in enumerate(page):
            if isinstance(block, Line) and at in margins:
                block = block._replace(role=Role.MARGIN, wraps=False)
            elif isinstance(block, Line) and size >= _HEADING_SIZE * usual and _may_head(block):
                block = block._replace(role=Role.HEADING)
            blocks.append(block)
    return blocks


def _usual_size(pages: list[list[Sized]]) -> float:
    """The largest size that much of the text has, since code and tables may outweigh the prose."""
    sizes: Counter[float] = Counter()
    for block, size, _ in (sized for page in pages for sized in page):
        if isinstance(block, Line) and block.role is Role.BODY:
            sizes[round(size, 1)] += sum([len(span.text) for span in block.spans])
    most = max(sizes.values(), default=0)
    return max((size for size, letters in sizes.items() if letters >= 0.5 * most), default=0)


def _may_head(line: Line) -> bool:
    text = line.text
    return line.role is Role.BODY and len(text) <= _LONGEST_HEADING and "=" not in text and any(map(str.isalnum, text))


def _edges(page: list[Sized]) -> tuple[list[_Edge], list[_Edge]]:
    """The first few lines from the top, and from the bottom."""
    boxes = [(box, at) for at, (block, _, _) in enumerate(page) if (box := _box(block))]
    sides: tuple[list[_Edge], list[_Edge]] = ([], [])
    for side, is_top in zip(sides, (True, False), strict=True):
        reach = sorted(
            ((box.top, box.bottom) if is_top else (1 - box.bottom, 1 - box.top), box, at) for box, at in boxes
        )
        for place, ((start, depth), box, at) in enumerate(reach[:_MOST_LINES]):
            line = page[at].block
            if not isinstance(line, Line) or page[at].is_note or not start < depth < _DEEP_MARGIN:
                break
            following = next((begins for (begins, _), _, _ in reach[place + 1 :] if begins > depth - box.height / 2), 1)
            side.append(_Edge(at, line.text, box, depth, (following - depth) / box.height, is_top))
    return sides


def _box(block: Block) -> Box | None:
    if isinstance(block, Table):
        return around(Box(*line.box) for row in block.rows for cell in row for line in cell if line.box)
    return Box(*block.box) if isinstance(block, Line) and block.box else None


def _key(edge: _Edge, number: int) -> tuple[str, int]:
    """What stays the same from page to page."""
    return re.sub(rf"(?i)(^|\t|page ){number}(?=$|\t| ?/| of)", r"\1#", edge.text), round(edge.box.top * 200)


def _margins(side: list[_Edge], number: int, pages: int, seen: Counter[tuple[str, int]]) -> list[int]:
    """The outermost lines that look like a margin's, if they stand clear of the body."""
    for count, edge in enumerate(side, 1):
        numbered = _has_page_number(edge, number, pages)
        stamped = edge.depth < _EDGE and bool(_PRINT_STAMP.search(edge.text))
        repeated = seen[_key(edge, number)] > 1
        if not (numbered or stamped or _is_running(edge, repeated)):
            break
        if stamped or edge.gap > (0.5 if numbered or repeated else 1.2):
            return [edge.at for edge in side[:count]]
    return []


def _has_page_number(edge: _Edge, number: int, pages: int) -> bool:
    pattern = _NUMBER.format(page=number, pages=pages)
    first, *rest = edge.text.split("\t")
    if not rest and first == str(number):
        # A bare number on the left may be an answer, or a problem's number.
        return centre(edge.box) > 0.45 and (edge.gap > 1 or edge.depth < _EDGE)
    if not rest:
        return bool(re.fullmatch(pattern, first, re.IGNORECASE)) and (centre(edge.box) > 0.45 or "age" in first.lower())
    at_right = edge.box.right > 0.75 and re.fullmatch(pattern, rest[-1], re.IGNORECASE)
    return bool(at_right) and edge.depth < _MARGIN and not _WORK.search(first)


def _is_running(edge: _Edge, repeated: bool) -> bool:
    if _WORK.search(edge.text.replace("Problem Set", "")) or _QUANTITY.search(edge.text):
        return False
    if repeated:
        return edge.depth < _MARGIN or "\t" in edge.text
    return edge.is_top and edge.depth < _EDGE and ("\t" in edge.text or edge.box.left > 0.3) and edge.box.height < 0.016
