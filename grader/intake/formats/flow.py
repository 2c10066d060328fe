"""Runs of text, gathered into the lines, tables and pages of a word processor's Document."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Block, Cell, Document, Line, Picture, Role, Span, Style, Table
from grader.intake.formats.looks import Look, seen
from grader.intake.formats.notation import styled, tidy

MOST_CELLS = 200_000

Suspended = tuple[list[Block], list[Span], list[Block], int | None, Role]


class Flow:
    """A document as it is being read. `paged` says that the file records where its pages break."""

    def __init__(self, paged: bool = False) -> None:
        self.page = 1
        self.role = Role.BODY
        self._paged = paged
        self._blocks: list[Block] = []
        self._spans: list[Span] = []
        self._anchored: list[Block] = []
        self._margins: dict[tuple[Span, ...], Line] = {}
        self._in_margin = False
        self._line_page: int | None = None
        self._paragraph = 1
        self._paragraph_shows = False
        self._page_is_new = True
        self._characters = 0
        self._cells = 0

    def document(self) -> Document:
        self.end_paragraph()
        return Document((*self._margins.values(), *self._blocks))

    def write(self, text: str, look: Look) -> None:
        self.add([seen(text, look)])

    def add(self, spans: Iterable[Span]) -> None:
        for span in spans:
            self._characters += len(span.text)
            if self._characters > limits.TEXT_BYTES:
                raise InputError(f"is over the limit of {limits.TEXT_BYTES // limits.MB} MB of text. Shorten it.")
            if span.text.strip():
                self._line_page = self._line_page or self.page
                self._page_is_new = False
            self._spans.append(span)

    def add_lines(self, lines: Iterable[Iterable[Span]]) -> None:
        """An equation's lines. The first goes on from the text before it, and the last runs into the text after."""
        for at, line in enumerate(lines):
            if at:
                self.end_line()
            self.add(line)

    def label(self, text: str, look: Look) -> None:
        """Put a list item's number at the start of the line."""
        if text := text.strip():
            self.write(f"{text} ", look._replace(shift=Style.PLAIN, font=""))
            self._spans.insert(0, self._spans.pop())

    def picture(self) -> None:
        self._anchored.append(Picture(self.page if self._paged else None))
        self._page_is_new = False

    def anchor(self, blocks: list[Block], inline: bool = False) -> None:
        """Put a text box after the line that holds it, or in that line if it stands there like a word."""
        if inline and len(blocks) == 1 and isinstance(blocks[0], Line):
            self.add([Span(" "), *blocks[0].spans, Span(" ")])
        else:
            self._anchored += blocks

    def end_line(self) -> None:
        if spans := tuple(tidy(self._spans)):
            page, place = (self._line_page, "") if self._paged else (None, f"paragraph {self._paragraph}")
            self._blocks.append(Line(spans, self.role, page, place))
            self._paragraph_shows = True
        self._blocks += self._anchored
        self._spans, self._anchored, self._line_page = [], [], None

    def end_paragraph(self) -> None:
        self.end_line()
        self._paragraph += self._paragraph_shows and not self._in_margin
        self._paragraph_shows = False
        self.role = Role.BODY

    def break_page(self, only_if_used: bool = False) -> None:
        """Start a page. A forced break is often recorded again where it took effect, hence `only_if_used`."""
        if not (only_if_used and self._page_is_new):
            self.page += 1
        self._page_is_new = True

    def break_page_as_rendered(self) -> None:
        self.break_page(only_if_used=True)
        # A page of nothing but blank lines ends in another such record, which must count too.
        self._page_is_new = False

    def suspend(self) -> Suspended:
        """Start on something apart, such as a cell or a text box, until `resume`."""
        held = (self._blocks, self._spans, self._anchored, self._line_page, self.role)
        self._blocks, self._spans, self._anchored, self._line_page, self.role = [], [], [], None, Role.BODY
        return held

    def resume(self, held: Suspended) -> list[Block]:
        """Go back to the line that was suspended, and give what was read since."""
        self.end_paragraph()
        blocks = self._blocks
        self._blocks, self._spans, self._anchored, self._line_page, self.role = held
        return blocks

    @contextmanager
    def apart(self) -> Iterator[list[Block]]:
        """A list that at the end holds whatever was read meanwhile."""
        blocks: list[Block] = []
        held = self.suspend()
        yield blocks
        blocks += self.resume(held)

    @contextmanager
    def margin(self, place: str) -> Iterator[None]:
        """Read a page header or footer. Its pictures are logos, and are dropped."""
        before = (self.page, self._page_is_new, self._in_margin)
        self._in_margin = True
        with self.apart() as blocks:
            yield
        self.page, self._page_is_new, self._in_margin = before
        for line in Document(tuple(blocks)).lines():
            self._margins.setdefault(line.spans, Line(line.spans, Role.MARGIN, place=place))

    def count_cells(self, count: int) -> None:
        """Refuse table cells before they are made: a few bytes can repeat one a million times."""
        self._cells += count
        if self._cells > MOST_CELLS:
            raise InputError(f"is over the limit of {MOST_CELLS} table cells. Remove what is not needed.")

    def row(self, cells: Iterable[list[Block]]) -> list[list[Block]]:
        """A row's cells, which are read as they are asked for. A row that runs over a page says so in each cell."""
        found = []
        first_page = last_page = self.page
        for cell in cells:
            found.append(cell)
            last_page, self.page = max(last_page, self.page), first_page
        self.page = last_page
        return found

    def table(self, rows: list[list[list[Block]]]) -> None:
        """Add a table, from the blocks in each cell. One of a single cell is a box round its lines."""
        self.end_line()
        if sum(map(len, rows)) == 1:
            self._blocks += [_boxed(block) for row in rows for cell in row for block in cell]
            return
        width = max(map(len, rows), default=0)
        self.count_cells(sum(width - len(row) for row in rows))
        cells = tuple((*map(_flattened, row), *[()] * (width - len(row))) for row in rows)
        if any(map(any, cells)):
            self._blocks.append(Table(cells))
        self._blocks += [block for row in rows for cell in row for block in cell if isinstance(block, Picture)]


def _boxed(block: Block) -> Block:
    return block._replace(spans=tuple(styled(block.spans, Style.BOXED))) if isinstance(block, Line) else block


def _flattened(blocks: list[Block]) -> Cell:
    """A cell's lines. Each row of a table inside it is one."""
    return tuple(Document(tuple(blocks)).lines()) if blocks else ()
