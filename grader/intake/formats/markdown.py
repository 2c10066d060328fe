"""Markdown as a viewer shows it, but with its lines and its arithmetic kept as they were typed.

markdown-it finds the blocks. Its inline rules would take the stars out of `0.8*12*20`, so those are ours.
The result is HTML, since Markdown may hold any.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token

from grader.intake.formats import emphasis, html, markup_limits, plain
from grader.intake.formats.document import Document, Style
from grader.intake.formats.html import tree as html_tree
from grader.intake.formats.latex import tokens as latex_tokens
from grader.intake.formats.latex.tokens import Formula
from grader.intake.formats.numerals import BULLET

_NESTING = 24
_TAGS = "|".join(sorted(html_tree.BLOCKS)) + (
    "|a|b|big|br|code|col|colgroup|del|em|font|html|i|iframe|img|ins|kbd|mark|s|small|span|strike|strong|sub|sup"
    "|tbody|tfoot|thead|tt|u|var"
)
_ADDRESS = r"\((?:<[^<>\n]*+>|[^()\s]*+(?:\([^()\s]*+\)[^()\s]*+)?)(?: +\"[^\"\n]*+\")?\)"
# Whatever Markdown's other rules must not look into.
_LITERAL = re.compile(
    r"(?P<fence>^[ \t]*+(?P<bar>`{3,}+|~{3,}+)(?P<language>[^`~\n]*+)\n"
    r"(?P<fenced>[\s\S]*?)(?:^[ \t]*+(?P=bar)[`~]*+[ \t]*+$|\Z))"
    r"|(?<!`)(?P<ticks>`{1,2})(?P<code>[^`\n]++)(?P=ticks)"
    r"|(?P<markup><!--[\s\S]*?(?:-->|\Z)|<(?P<raw>script|style|pre|math|svg)\b[\s\S]*?(?:</(?P=raw)>|\Z)"
    # `a<b and c>d` is no tag.
    rf"|(?i:</?(?:{_TAGS})(?:\s++(?:[\w-]++ ?= ?(?:\"[^\"<]*+\"|'[^'<]*+'|[^\s<>]++)|hidden|open))*+\s*+/?>))"
    r"|(?P<image>!\[[^\[\]\n]*+\](?:\([^()\n]*+\)|\[[^\[\]\n]*+\])|!\[\[[^\[\]\n]*+\]\])"
    r"|^ {0,3}\[[^\[\]\n]++\]: +(?P<definition>(?:<?(?:https?|data|mailto):|#|<>)[^\n]*+)"
    rf"|{latex_tokens.MATHS}"
    r"|\\(?P<escaped>[!-/:-@\[-`{-~])",
    re.MULTILINE,
)
_LINK = re.compile(rf"\[([^\[\]\n]++)\](?=\((?:<|#|\w+:|www\.|[^()\s]{{1,200}}\.[a-z]{{2,5}}\))){_ADDRESS}")
_SCRIPT = re.compile(r"(?<=\S)\^([-−+]?[\w.]++)\^(?!\d)|(?<=[^\W\d])~([\w,∞]++)~(?!~)")
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n(?=[\w -]+:)((?:.*\n){1,40}?)(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_HELD = re.compile("\ufdd0([0-9]+)[\ufdd1>]")
_NOTE = re.compile(r"^ {0,3}\[\^([^\s\[\]]++)\]:[ \t]*+(.*+(?:\n++(?: {2}|\t).*+)*+)", re.MULTILINE)
_NOTE_MARK = re.compile(r"\[\^([^\s\[\]]++)\]|\^\[([^\s\[\]]++ [^\[\]\n]++)\]")
_GAP = re.compile(r"[ \t]{3,}|\t")
_STYLE_TAGS = {Style.BOLD: "b", Style.STRUCK: "s", Style.HIGHLIGHTED: "mark"}


def read(text: str) -> Document:
    text = markup_limits.checked(html_tree.without_embedded_files(text))
    # A row that is short of cells is filled up, so a table can be far larger than its text.
    tables = (paragraph.split("\n") for paragraph in text.split("\n\n") if "|" in paragraph)
    markup_limits.check_marks(sum(len(rows) * max(row.count("|") for row in rows) for rows in tables))
    source = _Source(_FRONT_MATTER.sub(r"```\n\1```", text))
    tokens = _parser().parse(source.text)
    if any(token.level >= _NESTING - 1 for token in tokens):
        raise markup_limits.too_intricate()
    return html.shown(html_tree.parse("".join(_blocks(tokens, source))), from_markdown=True)


@cache
def _parser() -> MarkdownIt:
    # The reference rule would swallow `[m]: 0.07`.
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": _NESTING})
    return parser.enable("table").disable(["inline", "text_join", "reference"])


class _Source:
    """The text with a stand-in for each piece of code, HTML and TeX."""

    def __init__(self, text: str) -> None:
        self._held: list[str] = []
        self._line_numbers = [1]
        self._line = 1
        self._notes: dict[str, tuple[str, int]] = {}
        self.text = self._without_notes("".join(self._pieces(text)))
        self._labels = set(self._notes)

    def _without_notes(self, text: str) -> str:
        """Set aside the notes that are referred to, with their lines, and leave those lines blank."""
        used = {mark[1] for mark in _NOTE_MARK.finditer(_NOTE.sub("", text))}
        kept, done, line = [], 0, 0
        for note in _NOTE.finditer(text):
            if note[1] in used and note[1] not in self._notes:
                line += text.count("\n", done, note.start())
                self._notes[note[1]] = (note[2], line)
                kept += [text[done : note.start()], "\n" * note[0].count("\n")]
                done, line = note.end(), line + note[0].count("\n")
        return "".join([*kept, text[done:]])

    def _pieces(self, text: str) -> Iterator[str]:
        done = at = 0
        while found := _LITERAL.search(text, at):
            yield self._passed(text[done : found.start()])
            markup = self._as_html(found)
            if markup is None:
                done, at = found.start(), found.start() + (2 if found[0][0] == "\\" else 1)
                # What follows the backslash is the bracket that it escapes.
                done += found[0][0] == "\\"
                continue
            # Emphasis may start straight after a tag, but not after an operand.
            yield f"\ufdd0{len(self._held)}" + (">" if found["markup"] else "\ufdd1")
            self._held.append(markup)
            self._line += found[0].count("\n")
            done = at = found.end()
        yield self._passed(text[done:])

    def _passed(self, text: str) -> str:
        count = text.count("\n")
        self._line_numbers += range(self._line + 1, self._line + count + 1)
        self._line += count
        return text

    def _as_html(self, found: re.Match[str]) -> str | None:
        if found["fence"] and found["language"].strip() == "math":
            return _script(Formula(found["fenced"], displayed=True))
        if found["fence"]:
            return f'<pre data-line="{self._line + 1}">{escape(found["fenced"])}</pre>'
        if literal := found["code"] or found["escaped"]:
            return escape(literal)
        if found["image"]:
            return "<img>"
        if found["markup"] or found["definition"]:
            return found["markup"] or ""
        formula = latex_tokens.formula(found)
        return _script(formula) if formula else None

    def lines(self, text: str, first: int) -> str:
        """The HTML of a paragraph, heading or cell that starts at this line of our text, and of its notes."""
        notes = []

        def take_note(mark: re.Match[str]) -> str:
            if mark[2] or mark[1] in self._notes:
                notes.append((mark[2], first) if mark[2] else self._notes.pop(mark[1]))
            return "" if mark[2] or mark[1] in self._labels else mark[0]

        paragraph = self._marked_up(_NOTE_MARK.sub(take_note, text), first)
        return paragraph + "".join(self._marked_up(*note) for note in notes)

    def _marked_up(self, text: str, first: int) -> str:
        text = _LINK.sub(r"\1", text).replace("<", "&lt;")
        text = "".join(_tagged(piece, style) for piece, style in emphasis.pieces(text, emphasis.MARKDOWN))
        text = _SCRIPT.sub(lambda found: f"<sup>{found[1]}</sup>" if found[1] else f"<sub>{found[2]}</sub>", text)
        numbers = self._line_numbers[first : first + text.count("\n") + 1]
        lines = (_GAP.sub("\xa0" * 3, line.strip().removesuffix("\\")) for line in text.split("\n"))
        marked = "".join(f'<br data-line="{number}">{line}' for number, line in zip(numbers, lines, strict=False))
        return _HELD.sub(lambda held: self._held[int(held[1])], marked)

    def line_number(self, line: int) -> int:
        return self._line_numbers[line]


def _script(formula: Formula) -> str:
    # A formula in a quotation has the quotation's mark on each of its lines.
    source = re.sub(r"\n[ \t]*+> ?", "\n", formula.source).replace("</", "< /")
    return f'<script type="math/tex{"; mode=display" * formula.displayed}">{source}</script>'


def _tagged(text: str, style: Style) -> str:
    for each in style:
        text = f"<{_STYLE_TAGS[each]}>{text}</{_STYLE_TAGS[each]}>"
    return text


def _blocks(tokens: Sequence[Token], source: _Source) -> Iterator[str]:
    numbers: list[int] = []
    line = 0
    for at, token in enumerate(tokens):
        line = token.map[0] if token.map else line
        if token.type in ("inline", "code_block", "fence"):
            yield source.lines(token.content.rstrip("\n"), line + (token.type == "fence"))
        elif token.type == "list_item_open":
            yield f'<li data-line="{source.line_number(line)}" data-label="{_label(token, numbers)}">'
        elif token.type in ("heading_open", "heading_close") and token.markup in ("-", "="):
            # A rule under a result makes a heading of it by accident.
            is_title = plain.is_title(_HELD.sub("=", tokens[at + token.nesting].content))
            yield _tag(token) if is_title else ""
        elif token.tag not in ("p", "blockquote"):
            if token.tag == "ol":
                numbers.append(-1) if token.nesting > 0 else numbers.pop()
            yield _tag(token)


def _tag(token: Token) -> str:
    return f"<{'/' * (token.nesting < 0)}{token.tag}>"


def _label(item: Token, numbers: list[int]) -> str:
    """An item's number. `1. 1. 1.` counts up, but a student who skips from 1 to 3 means problem 3."""
    if not item.info:
        return BULLET
    numbers[-1] = max(int(item.info), numbers[-1] + 1)
    return f"{numbers[-1]}{item.markup}"
