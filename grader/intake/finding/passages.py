"""A document as passages of cleaned text. A passage is a line, with those that carry on its sentence or equation."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from grader.intake.finding.grids import table_lines
from grader.intake.formats.document import Block, Document, Line, Role, Style, Table, typed
from grader.units.claims import without_remarks
from grader.units.cleanup import clean_characters
from grader.units.values import is_unit

_EMPHASIS = int(Style.BOLD | Style.UNDERLINED | Style.BOXED | Style.HIGHLIGHTED)
_STRUCK = int(Style.STRUCK)
_LONGEST_LINE = 4000
_LONGEST_PASSAGE = 40
_WRAPPED_LENGTH, _TITLE_START = 55, 8
_BULLET = re.compile(r"^(?:[•◦▪■□●○‣·*>#]+\s+|[•▪■●‣]|[-–—]+\s+(?![\d.,]*\d\s*(?:°|deg|[CF]\b)[^=]*$)|[%/]{1,2} )+")
_PRINTS = re.compile(r"\b(?:f?printf?|sprintf|disp|cat)\(|%\d*\.\d[efg]")
_GAP_IN_AN_EQUATION = re.compile(r"\s*\t\s*(?=[=≈])|(?<=[=≈:])\s*\t\s*|(?<=\d)\t(?=[^\t=\d]{1,4}(?:\W?\d\W*\w?\W?)?$)")
_EQUATION_NUMBER = re.compile(r"\s*\t\s*\(\d[\d.]*\)$")
_DASH_BETWEEN_WORDS = re.compile(r"^([^=]*[^\W\d]\)?) [–—] (?=[^=]*$)|—(?<=[^\W\d]—)")
_ARROWS = str.maketrans(dict.fromkeys("➜➔➝➞➤►▶⟶⇨", "→"))
_PRIMES = str.maketrans({'"': "''", "″": "''", "”": "''"})
_TYPED_EMPHASIS = re.compile(r"(?<![\w)*])(\*{1,3}|_{2,3})(?=[^\s*_])([^*]+?)\1(?![\w(*])|\[\[(.+?)\]\]|\\boxed(.*)")
# What the sheet says of units, tolerances and points gets copied with the question.
_FROM_THE_SHEET = re.compile(
    r"""(?:(?:must\ be\ )?in\ \S+\ ?·\ ?)?within\ [^·]{1,30}·\ ?[\d.]+\ points?
    | (?:\(|,\ )(?:in\ \S+,\ )?within\ [\d.]+\ ?(?:%|°[CF]|K)(?:\ of\ its\ value)?\)?
    | \(?(?<![\d.])[\d.]+\ (?:points?|marks?|pts)\b\)?
    | like\ 4[.,]8\ kW | \d+%\ for\ (?=an\ answer|the\ right) | ,?\ to\ 0[.,]1\ °C(?=\W*$|\W*\ in\ )""",
    re.VERBOSE,
)
_MAY_BE_FROM_THE_SHEET = re.compile(r"within|point|mark|pts|like 4|% for|to 0")
_LEFT_OPEN = re.compile(r"(?:[=+*/(·]|[\w)] -|\de-|\b(?:is|of|the|to|at|and|or|than|about|per|be|are|a))$")
_UNIT_LEFT_OPEN = re.compile(r"[WJ]/\((?:[^()]|\(\d\))*$")
_NUMBER_IN_BRACKETS = re.compile(r"(?<== )\((-?[\d.,]+ ?[*x] ?10\^\(?-?\d+\)?)\)(?= [^\W\dx])")

_NOTE_MARK = re.compile(r"(?<=[.,;])(?:\^\([\d*†]\d?\)|[¹²³⁴-⁹])")
_RULE_AT_THE_END = re.compile(r" [-=_]{3,80}$")
_CARRIES_ON = re.compile(r"=(?!>)|[+*/] |°[CF]\b|(?:[kM]?W|K|%)(?:[/ ]?[m(]\S*)?\.?$|or \d")
_OPENS_SOMETHING = re.compile(
    r"\(?(?:\d{0,2}[a-h]?|[ivx]+)(?:[.):](?: |$)| ;)|(?i:problem|question|part|answer)\b|\d\d?[a-hA-H]\b|\d [ivx]+\b"
)
_EQUATION = re.compile(r"\S+(?: \S)? ?=")


class Piece(NamedTuple):
    """One line of a passage. `start` is where its text begins, and `marked` is what it emphasises."""

    start: int
    line: Line
    marked: str


class Passage(NamedTuple):
    """`tabled` is a value from a table, after its row's and column's headings."""

    text: str
    pieces: tuple[Piece, ...]
    tabled: bool = False

    @property
    def role(self) -> Role:
        return self.pieces[0].line.role

    @property
    def is_title(self) -> bool:
        """Whether it looks like a heading."""
        marked = self.pieces[0].marked
        is_emphasised = bool(marked) and self.text[:_TITLE_START] in marked and "=" not in self.text[:_TITLE_START]
        return self.role is Role.HEADING or is_emphasised

    @property
    def has_struck_number(self) -> bool:
        spans = (span for piece in self.pieces for span in piece.line.spans)
        return any(int(span.style) & _STRUCK and re.search(r"\d", span.text) for span in spans)

    def piece_at(self, position: int) -> Piece:
        return next(piece for piece in reversed(self.pieces) if piece.start <= position)

    def cut(self, start: int, end: int | None = None) -> "Passage":
        """A stretch of this passage, as one of its own."""
        pieces = tuple(piece._replace(start=piece.start - start) for piece in self.pieces)
        first = sum(piece.start <= 0 for piece in pieces) - 1
        return self._replace(text=self.text[start:end], pieces=pieces[first:])


def passages(document: Document) -> list[Passage]:
    """Everything but the page margins, in reading order."""
    found: list[Passage] = []
    for line, tabled in _lines(document.blocks):
        passage = _cleaned(line, tabled)
        if not passage.text and not passage.has_struck_number:
            continue
        if found and _belong_together(found[-1], passage):
            before = found.pop()
            start = before.text + ("" if re.search(r"\de-$", before.text[-3:]) else " ")
            piece = passage.pieces[0]._replace(start=len(start))
            passage = before._replace(text=start + passage.text, pieces=(*before.pieces, piece))
        found.append(passage)
    return found


def _lines(blocks: tuple[Block, ...]) -> Iterator[tuple[Line, bool]]:
    for in_columns, run in groupby(blocks, _is_in_columns):
        for block in _as_table(list(run)) if in_columns else run:
            if isinstance(block, Table):
                yield from table_lines(block)
            elif isinstance(block, Line) and block.role is not Role.MARGIN:
                yield block, False


def _is_in_columns(block: Block) -> bool:
    if not isinstance(block, Line) or block.role in (Role.MARGIN, Role.CODE):
        return False
    return any("\t" in span.text for span in block.spans) and "\t" in block.text.strip() and "=" not in block.text


def _as_table(blocks: list[Block]) -> list[Block]:
    """Lines that are lined up with tabs or spaces."""
    rows = []
    for line in (block for block in blocks if isinstance(block, Line)):
        cells: list[Line] = [line._replace(spans=())]
        for span in line.spans:
            for at, text in enumerate(re.split(r" *\t[\t ]*", span.text)):
                cells += [line._replace(spans=())] if at and cells[-1].spans else []
                cells[-1] = cells[-1]._replace(spans=cells[-1].spans + (span._replace(text=text),) * bool(text))
        rows.append([(cell,) for cell in cells if cell.spans])
    width = max(map(len, rows))
    # A short row under a full one has lost its first cells, which would only have repeated those above.
    return [Table(tuple(((),) * (width - len(row)) + tuple(row) for row in rows))]


def _cleaned(line: Line, tabled: bool) -> Passage:
    spans = [span for span in typed(line.spans) if not int(span.style) & _STRUCK]
    text = "".join(span.text for span in spans)[:_LONGEST_LINE].strip()
    if line.role is Role.CODE or _PRINTS.search(text):
        text = text if text.startswith(("#", "%")) else ""  # a program's results are in its output
    marked = [
        "".join(span.text for span in run)
        for emphasised, run in groupby(spans, lambda span: bool(int(span.style) & _EMPHASIS))
        if emphasised
    ]
    if "*" in text or "__" in text or "[[" in text or "\\" in text:
        marked += [found[2] or found[3] or found[4] for found in _TYPED_EMPHASIS.finditer(text)]
    return Passage(_plain(text), (Piece(0, line, " ; ".join(map(_plain, marked))),), tabled)


def _plain(text: str) -> str:
    text = _RULE_AT_THE_END.sub("", text) if text.endswith(("--", "==", "__")) else text
    text = _BULLET.sub("", text.strip()).translate(_ARROWS)
    if "\t" in text:
        text = _EQUATION_NUMBER.sub("", text)
        text = _GAP_IN_AN_EQUATION.sub(" ", text).replace("\t", " ; ")
    if "–" in text or "—" in text:
        text = _DASH_BETWEEN_WORDS.sub(r"\1: ", text)
    if '"' in text or "″" in text or "”" in text:
        text = re.sub(r"(?<=\b[qQ])[\"″”]", lambda prime: prime[0].translate(_PRIMES), text)
    text = _NOTE_MARK.sub("", text)
    text = _NUMBER_IN_BRACKETS.sub(r"\1", without_remarks(clean_characters(text)))
    return (_FROM_THE_SHEET.sub("", text) if _MAY_BE_FROM_THE_SHEET.search(text) else text).strip()


def _belong_together(before: Passage, after: Passage) -> bool:
    if before.tabled or after.tabled or before.role is not Role.BODY or after.role is not Role.BODY:
        return False
    if not (before.text and after.text) or len(before.pieces) > _LONGEST_PASSAGE:
        return False
    if _CARRIES_ON.match(after.text) or (_UNIT_LEFT_OPEN.search(before.text[-20:]) and ")" in after.text[:8]):
        return True
    if _OPENS_SOMETHING.match(after.text):
        return False
    if _LEFT_OPEN.search(before.text[-8:]):
        return not (before.text.endswith("=") and _EQUATION.match(after.text) and after.text[0].isalpha())
    last, first = before.pieces[-1], after.text.partition(" ")[0].rstrip(".,")
    if last.line.wraps and before.text[-1].isdigit() and is_unit(first) and "=" not in after.text[: len(first) + 2]:
        return True
    if last.line.wraps and not after.text[0].isupper():
        return not _EQUATION.match(after.text) or before.text.endswith(",")
    if before.text.endswith(",") and "=" not in before.text and after.text[0].isdigit():
        return True
    if before.text[-1] in ".:;!" or _EQUATION.match(after.text):
        return False
    if len(before.text) - last.start < _WRAPPED_LENGTH:
        return bool(re.match(r"(?:and|which|so|or|but|is|the|at|to|of) ", after.text))
    # Mail programs and editors break long lines without saying so.
    return is_unit(first) if before.text[-1].isdigit() and first != "x" else after.text[0].islower()
