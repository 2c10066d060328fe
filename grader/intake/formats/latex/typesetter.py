"""LaTeX mathematics to lines of spans."""

import re
import unicodedata
from collections.abc import Callable, Container
from functools import partial
from typing import NamedTuple

from grader.intake.formats import markup_limits
from grader.intake.formats.colours import BLACK, WHITE, Colour, latex_colour
from grader.intake.formats.document import Span, Style
from grader.intake.formats.latex import commands, siunitx
from grader.intake.formats.latex.tokens import Tokens
from grader.intake.formats.notation import BREAK, fraction, root, rows, script

_DEPTH = 50
_CLOSERS = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_RELATION = re.compile("[=≈]")
_SIZED_BRACKET = re.compile(r"left|right|middle|[bB]igg?[lrm]?")
# TeX shifts only the first character of 10^-3 or T_in, but a reader sees what was meant.
_UNBRACED = {"^": r"[-+]?\d+(?:\.\d+)?", "_": r"\d+|in[sf]?|out|tot(?:al)?|con[dv]|rad|max|min|air|wall|avg"}


class Pen(NamedTuple):
    style: Style = Style.PLAIN
    ink: Colour = BLACK
    paper: Colour = WHITE
    maths: bool = True

    def adding(self, style: Style) -> "Pen":
        return self._replace(style=self.style | style)


def lines(source: str) -> list[list[Span]]:
    r"""What a formula shows, with a line for each row.

    >>> [(span.text, span.style.name) for span in lines(r"\dot Q = \boxed{\frac{7{,}467}{2}\,\mathrm{W}}")[0]]
    [('Q = ', 'PLAIN'), ('(7,467)/(2) W', 'BOXED')]
    """
    # After a number, whoever leaves % unescaped means per cent.
    setter = Typesetter(Tokens(re.sub(r"(?<=\d)( ?)%", r"\1\\%", source)))
    setter.read_until((), Pen())
    return rows(setter.spans)


class Typesetter:
    """Sets tokens as spans. A whole document needs more commands, which a subclass adds."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.spans: list[Span] = []
        self.colours: dict[str, Colour] = {}
        self.is_capturing = False
        self._depth = 0

    def write(self, text: str, pen: Pen) -> None:
        if not pen.ink.hides_on(pen.paper):
            is_marked = pen.ink.is_vivid or pen.paper.shades(WHITE)
            self.spans.append(Span(text, pen.style | Style.HIGHLIGHTED if is_marked else pen.style))

    def new_line(self) -> None:
        self.spans.append(BREAK)

    def read_until(self, closers: Container[str], pen: Pen) -> str:
        """Read a group, and give the token that closed it."""
        self._depth += 1
        if self._depth > _DEPTH:
            raise markup_limits.too_intricate()
        start = len(self.spans)
        while (token := self.tokens.take()) and token not in closers:
            if token == r"\over":
                top, self.spans[start:] = self.spans[start:], []
                self.spans += fraction(top, self._captured(partial(self.read_until, closers, pen)))
                break
            pen = self._read_token(token, pen)
        self._depth -= 1
        return token

    def read_argument(self, pen: Pen) -> None:
        self.tokens.skip_spaces()
        if self.tokens.peek() != "{":
            self.tokens.put_back(["{", *self.tokens.argument(), "}"])
        self.tokens.take()
        self.read_until(("}",), pen)

    def argument(self, pen: Pen) -> list[Span]:
        """The next argument, set aside."""
        return self._captured(lambda: self.read_argument(pen))

    def _captured(self, read: Callable[[], object]) -> list[Span]:
        outer = self.spans, self.is_capturing
        self.spans, self.is_capturing = [], True
        read()
        spans, (self.spans, self.is_capturing) = self.spans, outer
        self.tokens.spend(sum(1 + len(span.text) // 16 for span in spans) // 2)
        return spans

    def _read_token(self, token: str, pen: Pen) -> Pen:
        if token in _CLOSERS:
            self._formula(token, pen)
        elif token[0] == "\\":
            return self.command(token[1:], pen) or pen
        elif token == "{":
            self.read_until(("}",), pen)
        elif token in _UNBRACED and pen.maths:
            if unbraced := self.tokens.take_start(_UNBRACED[token]):
                self.tokens.put_back(["{", unbraced, "}"])
            self._script(Style.RAISED if token == "^" else Style.LOWERED, pen)
        elif token.isspace() or token in ("~", "&"):
            self.new_line() if token.count("\n") > 1 and not pen.maths else self.write(" ", pen)
        elif token != "}":
            self.write(_RELATION.sub(r" \g<0> ", token) if pen.maths else _with_ligatures(token), pen)
        return pen

    def _formula(self, opener: str, pen: Pen) -> None:
        is_displayed = opener in ("$$", r"\[")
        if is_displayed:
            self.new_line()
        # `$a$$b$` is two formulas.
        if self.read_until((_CLOSERS[opener], "$$"), pen._replace(maths=True)) == "$$" and opener == "$":
            self.tokens.put_back("$")
        if is_displayed:
            self.new_line()

    def _script(self, shift: Style, pen: Pen) -> None:
        spans = script(self.argument(pen), shift)
        if "".join(span.text for span in spans) in ("°", "°C", "°F", "′", "′′", "″"):
            self.spans += [Span(span.text, span.style & ~shift) for span in spans]
            if pen.maths and spans[-1].text == "°":
                self.tokens.skip_spaces()
            return
        if pen.maths:
            self._close_up()
        self.spans += spans

    def _close_up(self) -> None:
        while self.spans and self.spans[-1].text == " ":
            self.spans.pop()

    def command(self, name: str, pen: Pen) -> Pen | None:
        """Obey a command. One that changes the pen for the rest of its group gives the new pen."""
        if name.isalpha():
            if name not in commands.SYMBOLS:
                self.tokens.take_start(r"\*$")
            self.tokens.skip_spaces()
        if name in commands.SYMBOLS:
            if commands.SYMBOLS[name] == "·" and pen.maths:
                self._close_up()
            self.write(commands.SYMBOLS[name], pen)
        elif name in commands.UNSEEN:
            self.tokens.skip(commands.UNSEEN[name])
        elif name in commands.STYLED:
            self.read_argument(pen.adding(commands.STYLED[name]))
        elif name in commands.STYLED_TEXT:
            self.read_argument(pen.adding(commands.STYLED_TEXT[name])._replace(maths=False))
        elif name in commands.STYLED_MATHS:
            self.read_argument(pen.adding(commands.STYLED_MATHS[name])._replace(maths=True))
        elif name in commands.SWITCHES:
            return pen.adding(commands.SWITCHES[name])
        elif name == "color":
            return pen._replace(ink=self.colour() or pen.ink)
        elif not (self._decorate(name, pen) or self._lay_out(name, pen) or self._quantity(name, pen)):
            self._show_name(name, pen)
        return None

    def colour(self) -> Colour | None:
        model = "".join(self.tokens.option() or ())
        return latex_colour(model, self.tokens.word(), self.colours)

    def _decorate(self, name: str, pen: Pen) -> bool:
        match name:
            case "textcolor" | "mathcolor":
                self.read_argument(pen._replace(ink=self.colour() or pen.ink))
            case "colorbox":
                self.read_argument(pen._replace(paper=self.colour() or pen.paper))
            case "fcolorbox":
                self.colour()
                self.read_argument(pen.adding(Style.BOXED)._replace(paper=self.colour() or pen.paper))
            case "framebox" | "bbox" | "tcbox" | "tcboxmath":
                self.tokens.skip("oo")
                self.read_argument(pen.adding(Style.BOXED))
            case "cancelto" | "enclose":
                is_struck = "strike" in self.tokens.word() or name == "cancelto"
                self.tokens.option()
                self.read_argument(pen.adding(Style.STRUCK if is_struck else Style.BOXED))
            case "underbrace" | "overbrace":
                self.read_argument(pen)
                if self.tokens.take_start("[_^]"):
                    self.tokens.argument()
            case _ if name in commands.ACCENTS:
                letter = self.tokens.word().lstrip("\\")
                self.write(unicodedata.normalize("NFC", letter and letter + commands.ACCENTS[name]), pen)
            case _:
                return False
        return True

    def _lay_out(self, name: str, pen: Pen) -> bool:
        match name:
            case "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac":
                top, bottom = self.argument(pen), self.argument(pen)
                self.spans += fraction(top, bottom) if top or bottom else []
            case "sqrt":
                self.tokens.put_back(["{", *(self.tokens.option() or ()), "}"])
                index, radicand = self.argument(pen), self.argument(pen)
                self.spans += root(radicand, index) if radicand else []
            case "textsuperscript" | "textsubscript":
                self._script(Style.RAISED if name == "textsuperscript" else Style.LOWERED, pen)
            case "\\" | "newline" | "cr" | "par" | "linebreak":
                self.tokens.take_start(r"\*$")
                self.tokens.option()
                self.new_line()
            case "tag":
                self.write("\t(", pen)
                self.read_argument(pen._replace(maths=False))
                self.write(")", pen)
            case "hspace" | "mspace":
                self.write(" " if re.search("mu|^0?[.]|^-|pt", self.tokens.word()) else "\t", pen)
            case "begin":
                self.environment(self.tokens.word().removesuffix("*"), pen)
            case "end":
                self.tokens.argument()
            case _ if _SIZED_BRACKET.fullmatch(name):
                self.tokens.take_start(r"\.")
            case _:
                return False
        return True

    def environment(self, name: str, pen: Pen) -> None:
        self.tokens.skip(commands.ENVIRONMENT_ARGUMENTS.get(name, ""))
        if name in commands.FRAMED_ENVIRONMENTS or name == "empheq":
            pen = pen.adding(Style.BOXED)
        is_maths = pen.maths or name in commands.MATHS_ENVIRONMENTS or name == "empheq"
        self.read_until((r"\end",), pen._replace(maths=is_maths))
        self.tokens.argument()

    def _quantity(self, name: str, pen: Pen) -> bool:
        if name not in ("SI", "qty", "si", "unit", "num", "ang", "SIrange", "qtyrange", "numrange"):
            return False
        if name == "qty" and self.tokens.peek()[:1] not in ("{", "["):
            return True  # the physics package's sized bracket
        self.tokens.option()
        count = 2 if name.endswith("range") else 0 if name in ("si", "unit") else 1
        written = " to ".join(siunitx.number(self.tokens.word()) for _ in range(count)) + "°" * (name == "ang")
        if not name.startswith(("num", "ang")):
            written += " " * bool(count or pen.maths) + siunitx.unit(self.tokens.word())
        self.tokens.insert(f"{{{written}}}")
        self.read_argument(pen._replace(maths=True))
        return True

    def _show_name(self, name: str, pen: Pen) -> None:
        """For functions such as ln, and for whatever is not known. Arguments are kept apart."""
        follows_a_word = bool(self.spans) and self.spans[-1].text[-1:].isalnum()
        self.write(" " * follows_a_word + name + " " * self.tokens.peek()[:1].isalnum(), pen)
        while self.tokens.peek() == "{":
            self.write(" ", pen)
            self.read_argument(pen)


def _with_ligatures(text: str) -> str:
    return text.replace("---", "—").replace("--", "–").replace("``", "“")
