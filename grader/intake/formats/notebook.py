"""A Jupyter notebook's text, code and saved outputs. It is never run."""

import json
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats import html, markdown, markup_limits, plain
from grader.intake.formats.document import Block, Document, Line, Picture, Role, Span, Table
from grader.intake.formats.html import tree as html_tree
from grader.intake.formats.latex import tokens as latex_tokens
from grader.intake.formats.latex import typesetter

_MOST_PIECES = 2_000
# JSON is read far more quickly than markup.
_BRACKETS_PER_MARK = 20
# In the order that a viewer prefers them, each with its name in version 3 of the format.
_OUTPUT_KINDS = {
    "application/vnd.plotly.v1+json": "",
    "text/html": "html",
    "text/markdown": "markdown",
    "text/latex": "latex",
    "image/svg+xml": "svg",
    "image/png": "png",
    "image/jpeg": "jpeg",
    "image/gif": "",
    "application/pdf": "pdf",
    "text/plain": "text",
}
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_PROGRAM = re.compile(r"<script\b(?![^<>]*math/tex).*?(?:</script>|\Z)", re.DOTALL)


class _Piece(NamedTuple):
    """`kind` is a media type, or `code` or `picture`."""

    kind: str
    text: str
    cell: int


def read(text: str) -> Document:
    markup_limits.check_size(len(text), limits.FILE_BYTES)
    markup_limits.check_marks((text.count("[") + text.count("{")) // _BRACKETS_PER_MARK)
    pieces = [piece for number, cell in enumerate(_cells(text), 1) for piece in _pieces(cell, number)]
    _check(pieces)
    return Document(tuple(_in_cell(block, piece.cell) for piece in pieces for block in _blocks(piece)))


def _cells(text: str) -> list[dict[str, Any]]:
    try:
        notebook = _mapping(json.loads(text, strict=False))
    except (ValueError, RecursionError):
        notebook = {}
    sheets = _mappings(notebook.get("worksheets")) or [notebook]
    if not all(isinstance(sheet.get("cells"), list) for sheet in sheets):
        raise InputError("is not a notebook that can be opened. Save it again from Jupyter.")
    cells = [cell for sheet in sheets for cell in _mappings(sheet["cells"])]
    if len(cells) + sum(len(_mappings(cell.get("outputs"))) for cell in cells) > _MOST_PIECES:
        raise InputError(f"is over the limit of {_MOST_PIECES} cells and outputs. Remove what is not needed.")
    return cells


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _mappings(value: object) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _text(value: object) -> str:
    """The format stores text either whole or as a list of lines."""
    return "".join(line for line in (value if isinstance(value, list) else [value]) if isinstance(line, str))


def _pieces(cell: dict[str, Any], number: int) -> Iterator[_Piece]:
    metadata = _mapping(cell.get("metadata"))
    view = _mapping(metadata.get("jupyter"))
    source = _text(cell.get("source", cell.get("input")))
    if not (view.get("source_hidden") or metadata.get("hide_input")):
        match cell.get("cell_type"):
            case "code":
                yield _Piece("code", source, number)
            case "markdown" | "heading" as kind:
                source = html_tree.without_embedded_files(source)
                yield _Piece("text/markdown", f"# {source}" if kind == "heading" else source, number)
            case _:
                yield _Piece("text/plain", source, number)
    if view.get("outputs_hidden") or metadata.get("collapsed"):
        return
    # One printed line may be saved in several parts.
    for stream, outputs in groupby(_mappings(cell.get("outputs")), _stream):
        if stream:
            yield _Piece("text/plain", _on_screen("".join(_text(output.get("text")) for output in outputs)), number)
        else:
            yield from filter(None, (_displayed(output, number) for output in outputs))


def _stream(output: dict[str, Any]) -> str:
    return _text(output.get("name", output.get("stream"))) or "stdout" if output.get("output_type") == "stream" else ""


def _on_screen(text: str) -> str:
    """Without its colours, and without what a carriage return has written over."""
    markup_limits.check_size(len(text))
    return "\n".join(line.rstrip("\r").rpartition("\r")[2] for line in _TERMINAL_CODE.sub("", text).split("\n"))


def _displayed(output: dict[str, Any], number: int) -> _Piece | None:
    data = _mapping(output.get("data")) or {kind: output[old] for kind, old in _OUTPUT_KINDS.items() if old in output}
    kind = next((kind for kind in _OUTPUT_KINDS if kind in data), None)
    if kind is None:
        return None
    if not kind.startswith("text/"):
        return _Piece("picture", "", number)
    text = _text(data[kind])
    if kind == "text/plain":
        return _Piece(kind, _on_screen(text), number)
    return _Piece(kind, _PROGRAM.sub("", html_tree.without_embedded_files(text)), number)


def _check(pieces: list[_Piece]) -> None:
    """The limits are on the whole notebook. Code is not parsed, so its brackets do not count."""
    markup_limits.check_size(sum(len(piece.text) for piece in pieces))
    markup_limits.check_lines(sum(piece.text.count("\n") for piece in pieces if piece.kind != "text/html"))
    marked_up = (piece.text for piece in pieces if piece.kind != "code")
    markup_limits.check_marks(sum(map(markup_limits.marks, marked_up)))


def _blocks(piece: _Piece) -> tuple[Block, ...]:
    match piece.kind:
        case "picture":
            return (Picture(),)
        case "code":
            lines = markup_limits.printable(piece.text).split("\n")
            return tuple(Line((Span(line.rstrip()),), Role.CODE) for line in lines if line.strip())
        case "text/html":
            return html.read(piece.text).blocks
        case "text/latex" if all(isinstance(part, str) for part in latex_tokens.split(piece.text)):
            return tuple(Line(tuple(spans)) for spans in typesetter.lines(markup_limits.printable(piece.text)))
        case "text/markdown" | "text/latex":
            return markdown.read(piece.text).blocks
    return plain.read(piece.text).blocks


def _in_cell(block: Block, number: int) -> Block:
    def placed(line: Line) -> Line:
        return line._replace(place=f"cell {number}")

    if isinstance(block, Table):
        return Table(tuple(tuple(tuple(map(placed, cell)) for cell in row) for row in block.rows))
    return placed(block) if isinstance(block, Line) else block
