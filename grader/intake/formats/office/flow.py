"""Runs of text, gathered into the lines, tables and pages of a word processor's Document."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Block, Cell, Document, Line, Picture, Role, Span, Style, Table
from grader.intake.formats.notation import styled, tidy
from grader.intake.formats.office.looks import Look, seen

MOST_CELLS = 200_000
_MOST_LINES = 10 * limits.ANSWER_FILE_LINES
_MOST_EQUATION_STEPS = 500_000


@dataclass
class Story:
    """The body, or a cell, margin or text box: its blocks so far, and its open line.

    `anchored` blocks follow that line, and `notes` its paragraph. `page`
    and `paragraph` are set when the line first shows something.
    """

    blocks: list[Block] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    anchored: list[Block] = field(default_factory=list)
    notes: list[Block] = field(default_factory=list)
    role: Role = Role.BODY
    page: int | None = None
    paragraph: int | None = None


class Flow:
    """A document as it is being read. `paged` says that the file records where its pages break."""

    def __init__(self, paged: bool = False) -> None:
        self._paged = paged
        self._story = Story()
        self._margins: dict[tuple[Span, ...], Line] = {}
        self._page = 1
        self._page_is_used = False
        self._paragraphs = 0
        self._characters = 0
        self._lines = 0
        self._cells = 0
        self._equation_steps = 0

    def document(self) -> Document:
        self.end_paragraph()
        return Document((*self._margins.values(), *self._story.blocks))

    def set_heading(self, is_heading: bool) -> None:
        self._story.role = Role.HEADING if is_heading else Role.BODY

    def write(self, text: str, look: Look) -> None:
        if text:
            self.add([seen(text, look)])

    def add(self, spans: Iterable[Span]) -> None:
        for span in spans:
            self._count_characters(span.text)
            if span.text.strip():
                self._story.page = self._story.page or self._page
                self._page_is_used = True
                self._number_paragraph()
            self._story.spans.append(span)

    def add_lines(self, lines: Iterable[Iterable[Span]]) -> None:
        """An equation's lines. The first goes on from the text before it, and the last runs into the text after."""
        for at, line in enumerate(lines):
            if at:
                self.end_line()
            self.add(line)

    def label(self, text: str, look: Look) -> None:
        """Put a list item's number at the start of the line. It is on whichever page the item's text starts."""
        if text := text.strip():
            self._count_characters(text)
            self._story.spans.insert(0, seen(f"{text} ", look._replace(shift=Style.PLAIN, font="")))

    def picture(self) -> None:
        self._story.anchored.append(Picture(self._page if self._paged else None))
        self._page_is_used = True

    def anchor(self, blocks: list[Block], inline: bool = False) -> None:
        """Put a text box after the line that holds it, or in that line if it stands there like a word."""
        if inline and len(blocks) == 1 and isinstance(blocks[0], Line):
            self.add([Span(" "), *blocks[0].spans, Span(" ")])
        else:
            self._story.anchored += blocks

    def end_line(self) -> None:
        self._count_lines(1)
        story = self._story
        if story.spans and (spans := tuple(tidy(story.spans))):
            place = f"paragraph {self._number_paragraph()}"
            line = Line(spans, story.role)
            story.blocks.append(
                line._replace(page=story.page or self._page) if self._paged else line._replace(place=place)
            )
        story.blocks += story.anchored
        story.spans, story.anchored, story.page = [], [], None

    def end_paragraph(self) -> None:
        self.end_line()
        self._story.blocks += self._story.notes
        self._story.role, self._story.paragraph, self._story.notes = Role.BODY, None, []

    def _number_paragraph(self) -> int:
        """Only paragraphs that show something are counted."""
        if self._story.paragraph is None:
            self._paragraphs += 1
            self._story.paragraph = self._paragraphs
        return self._story.paragraph

    def break_page(self, only_if_used: bool = False) -> None:
        """Start a page. A forced break is often recorded again where it took effect, hence `only_if_used`."""
        if self._page_is_used or not only_if_used:
            self._page += 1
        self._page_is_used = False

    def break_page_as_rendered(self) -> None:
        self.break_page(only_if_used=True)
        # A page of nothing but blank lines ends in another such record, which must count too.
        self._page_is_used = True

    def suspend(self) -> Story:
        """Start on something apart, such as a cell or a text box, until `resume`."""
        held, self._story = self._story, Story()
        return held

    def resume(self, held: Story) -> list[Block]:
        """Go back to the story that was suspended, and give what was read since."""
        self.end_paragraph()
        finished, self._story = self._story, held
        return finished.blocks

    @contextmanager
    def apart(self) -> Iterator[list[Block]]:
        """A list that at the end holds whatever was read meanwhile."""
        blocks: list[Block] = []
        held = self.suspend()
        yield blocks
        blocks += self.resume(held)

    @contextmanager
    def note(self) -> Iterator[None]:
        """Read a footnote or endnote, to follow the paragraph that refers to it."""
        before = (self._page, self._page_is_used)
        with self.apart() as blocks:
            yield
        self._page, self._page_is_used = before
        self._story.notes += blocks

    @contextmanager
    def margin(self, place: str) -> Iterator[None]:
        """Read a page header or footer. Its pictures are logos, and are dropped."""
        before = (self._page, self._page_is_used, self._paragraphs)
        with self.apart() as blocks:
            yield
        self._page, self._page_is_used, self._paragraphs = before
        for line in Document(tuple(blocks)).lines():
            self._margins.setdefault(line.spans, Line(line.spans, Role.MARGIN, place=place))

    def _count_characters(self, text: str) -> None:
        self._characters += len(text)
        if self._characters > limits.TEXT_BYTES:
            raise InputError(f"is over the limit of {limits.TEXT_BYTES // limits.MB} MB of text. Shorten it.")

    def _count_lines(self, count: int) -> None:
        """Blank lines and empty cells count too, as they take the same time."""
        self._lines += count
        if self._lines > _MOST_LINES:
            raise InputError(f"is over the limit of {_MOST_LINES} lines. Shorten it.")

    def count_equation(self, element: Element, depth: int = 1) -> None:
        """Refuse equations before they are laid out, which handles each symbol again at every level above it."""
        self._equation_steps += depth if element.text or not len(element) else 1
        if self._equation_steps > _MOST_EQUATION_STEPS:
            raise InputError("is over the limit for the size of its equations. Save it as a PDF.")
        for child in element:
            if not child.tag.endswith("Pr"):
                self.count_equation(child, depth + 1)

    def count_cells(self, count: int) -> None:
        """Refuse table cells before they are made: a few bytes can repeat one a million times."""
        self._cells += count
        if self._cells > MOST_CELLS:
            raise InputError(f"is over the limit of {MOST_CELLS} table cells. Remove what is not needed.")

    def row(self, cells: Iterable[list[Block]]) -> list[list[Block]]:
        """A row's cells, which are read as they are asked for. A row that runs over a page says so in each cell."""
        found = []
        start = end = (self._page, self._page_is_used)
        for cell in cells:
            found.append(cell)
            end = max(end, (self._page, self._page_is_used))
            self._page, self._page_is_used = start
        self._page, self._page_is_used = end
        return found

    def table(self, rows: list[list[list[Block]]]) -> None:
        """Add a table, from the blocks in each cell. One of a single cell is a box round its lines."""
        self.end_line()
        self._count_lines(sum(len(cell) for row in rows for cell in row))
        if sum(map(len, rows)) == 1:
            self._story.blocks += [_boxed(block) for row in rows for cell in row for block in cell]
            return
        width = max(map(len, rows), default=0)
        self.count_cells(sum(width - len(row) for row in rows))
        cells = tuple((*map(_flattened, row), *[()] * (width - len(row))) for row in rows)
        if any(map(any, cells)):
            self._story.blocks.append(Table(cells))
        self._story.blocks += [block for row in rows for cell in row for block in cell if isinstance(block, Picture)]


def _boxed(block: Block) -> Block:
    return block._replace(spans=tuple(styled(block.spans, Style.BOXED))) if isinstance(block, Line) else block


def _flattened(blocks: list[Block]) -> Cell:
    """A cell's lines. Each row of a table inside it is one."""
    return tuple(Document(tuple(blocks)).lines()) if blocks else ()
