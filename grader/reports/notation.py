"""The three ways of writing text and maths: HTML with MathML, typst, and plain text."""

import html
from abc import ABC, abstractmethod
from collections.abc import Sequence

from grader.bank.symbols import Symbol
from grader.files.spreadsheet import CONTROL


class Notation(ABC):
    """Every method that takes a user's text escapes it. The rest take pieces that this notation made."""

    name: str
    stacks = True
    """Whether a fraction's denominator goes under its numerator."""
    gap: str
    """What stands between two equations on one line."""

    @abstractmethod
    def quantity(self, symbol: str, value: str) -> str:
        """A value with its unit, in a sentence, after its symbol if there is one."""

    @abstractmethod
    def text(self, text: str) -> str: ...

    @abstractmethod
    def inline(self, maths: str, display: bool = False) -> str: ...

    @abstractmethod
    def symbol(self, symbol: Symbol) -> str: ...

    @abstractmethod
    def upright(self, text: str) -> str:
        """A number, a unit or a function's name, inside maths."""

    @abstractmethod
    def operator(self, sign: str) -> str:
        """One of + − × = and the comparisons; a comma; or nothing, for a product written side by side."""

    @abstractmethod
    def row(self, pieces: Sequence[str]) -> str: ...

    @abstractmethod
    def brackets(self, inner: str) -> str: ...

    @abstractmethod
    def fraction(self, top: str, bottom: str) -> str: ...

    @abstractmethod
    def power(self, base: str, exponent: str) -> str: ...

    @abstractmethod
    def root(self, inner: str) -> str: ...


class Html(Notation):
    name = "html"
    gap = '<span class="gap"></span>'

    def quantity(self, symbol: str, value: str) -> str:
        named = f"{self.inline(symbol)} = " if symbol else ""
        return f'<span class="quantity">{named}{html.escape(value)}</span>'

    def text(self, text: str) -> str:
        return html.escape(CONTROL.sub("", text))

    def inline(self, maths: str, display: bool = False) -> str:
        return f'<math displaystyle="true">{maths}</math>' if display else f"<math>{maths}</math>"

    def symbol(self, symbol: Symbol) -> str:
        base = (
            '<mrow><mi mathvariant="normal">Δ</mi><mi>T</mi></mrow>'
            if symbol.base == "ΔT"
            else f"<mi>{symbol.base}</mi>"
        )
        return f"<msub>{base}<mtext>{symbol.subscript}</mtext></msub>" if symbol.subscript else base

    def upright(self, text: str) -> str:
        return f"<mn>{html.escape(text)}</mn>"

    def operator(self, sign: str) -> str:
        return f'<mo form="infix">{html.escape(sign)}</mo>' if sign else '<mspace width=".17em"></mspace>'

    def row(self, pieces: Sequence[str]) -> str:
        return f"<mrow>{''.join(pieces)}</mrow>"

    def brackets(self, inner: str) -> str:
        fence = "<mo>" if "<mfrac>" in inner else '<mo stretchy="false">'
        return f"<mrow>{fence}(</mo>{inner}{fence})</mo></mrow>"

    def fraction(self, top: str, bottom: str) -> str:
        return f"<mfrac>{top}{bottom}</mfrac>"

    def power(self, base: str, exponent: str) -> str:
        if base.startswith("<msub>"):
            return f"<msubsup>{base.removeprefix('<msub>').removesuffix('</msub>')}{exponent}</msubsup>"
        return f"<msup>{base}{exponent}</msup>"

    def root(self, inner: str) -> str:
        return f"<msqrt>{inner}</msqrt>"


def typst_string(text: str) -> str:
    """A typst string literal, in which nothing is markup."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "") + '"'


class Typst(Notation):
    name = "typst"
    gap = "#h(2em, weak: true);"

    def quantity(self, symbol: str, value: str) -> str:
        named = f"{self.inline(symbol)} = " if symbol else ""
        return f"#box[{named}#{typst_string(value)}];"

    def text(self, text: str) -> str:
        return f"#{typst_string(CONTROL.sub('', text))};"

    def inline(self, maths: str, display: bool = False) -> str:
        # With nothing before it, a sign would be spaced as a unary one.
        return f'#box($display("" {maths})$);' if display else f"${maths}$"

    def symbol(self, symbol: Symbol) -> str:
        base = " ".join(symbol.base) if len(symbol.base) == 1 or symbol.base == "ΔT" else self.upright(symbol.base)
        return f"attach({base}, br: {self.upright(symbol.subscript)})" if symbol.subscript else base

    def upright(self, text: str) -> str:
        return f"upright({typst_string(text)})"

    def operator(self, sign: str) -> str:
        return {"": "thin", ",": "comma"}.get(sign, sign)

    def row(self, pieces: Sequence[str]) -> str:
        return " ".join(pieces)

    def brackets(self, inner: str) -> str:
        return f"lr(({inner}))"

    def fraction(self, top: str, bottom: str) -> str:
        return f"frac({top}, {bottom})"

    def power(self, base: str, exponent: str) -> str:
        return f"attach({base}, tr: {exponent})"

    def root(self, inner: str) -> str:
        return f"sqrt({inner})"


class Plain(Notation):
    name = "plain"
    stacks = False
    gap = ",  "

    def quantity(self, symbol: str, value: str) -> str:
        return f"{symbol} = {value}" if symbol else value

    def text(self, text: str) -> str:
        return CONTROL.sub("", text)

    def inline(self, maths: str, display: bool = False) -> str:
        return maths.strip()

    def symbol(self, symbol: Symbol) -> str:
        return symbol.plain

    def upright(self, text: str) -> str:
        return text

    def operator(self, sign: str) -> str:
        return {"": " ", ",": ", "}.get(sign, f" {sign} ")

    def row(self, pieces: Sequence[str]) -> str:
        return "".join(pieces)

    def brackets(self, inner: str) -> str:
        return f"({inner})"

    def fraction(self, top: str, bottom: str) -> str:
        return f"{self._whole(top)}/{self._whole(bottom)}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{self._whole(exponent)}"

    def root(self, inner: str) -> str:
        return f"√({inner})"

    def _whole(self, piece: str) -> str:
        return self.brackets(piece) if " " in piece or "/" in piece else piece


HTML, TYPST, PLAIN = Html(), Typst(), Plain()
NOTATIONS = {notation.name: notation for notation in (HTML, TYPST, PLAIN)}
