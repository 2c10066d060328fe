"""LaTeX source as a stream of tokens, and where it stands in other text."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.intake.formats import markup_limits
from grader.intake.formats.latex.commands import MATHS_ENVIRONMENTS

_TOKEN = re.compile(
    r"\\[A-Za-z]+|\\.|%[^\n]*(?:\n[ \t]*+(?!\n))?|\s+|\$\$|#\d"
    r"|[^\\%\s${}\[\]^_&~#](?:[^\\%\s${}\[\]^_&~#]| (?=\w))*+|.",
    re.DOTALL,
)
_MOST_TOKENS = 4 * markup_limits.MARKS


class Token(NamedTuple):
    text: str
    line: int


def tokenised(source: str, line: int = 1) -> list[Token]:
    """Commands, braces, white space and runs of ordinary characters, without the comments."""
    texts = _TOKEN.findall(source)
    if len(texts) > _MOST_TOKENS:
        raise markup_limits.too_intricate()
    tokens = []
    for text in texts:
        if text[0] != "%":
            tokens.append(Token(text, line))
        line += text.count("\n")
    return tokens


class Tokens:
    """What is left to read. Reading has a budget, as macros and nested arguments are read more than once."""

    def __init__(self, source: str, spare: int = 200) -> None:
        self._left = tokenised(source)[::-1]
        self._budget = 4 * len(self._left) + len(source) // 4 + spare
        self.line = 1

    def spend(self, effort: int) -> None:
        self._budget -= effort
        if self._budget < 0:
            raise markup_limits.too_intricate()

    def peek(self) -> str:
        """The next token, or nothing at the end."""
        return self._left[-1].text if self._left else ""

    def take(self) -> str:
        if not self._left:
            return ""
        text, self.line = self._left.pop()
        self.spend(1 + len(text) // 16)
        return text

    def put_back(self, texts: Iterable[str]) -> None:
        tokens = [Token(text, self.line) for text in texts if text]
        self.spend(len(tokens) // 4)
        self._left += reversed(tokens)

    def insert(self, source: str) -> None:
        self.put_back(token.text for token in tokenised(source))

    def skip_spaces(self) -> None:
        """Pass over white space, but not over the end of a paragraph."""
        while self.peek().isspace() and self.peek().count("\n") < 2:
            self.take()

    def take_start(self, pattern: str) -> str:
        """The start of the next token, if it matches."""
        if not (match := re.match(pattern, self.peek())):
            return ""
        self.put_back([self.take()[match.end() :]])
        return match[0]

    def argument(self) -> list[str]:
        """The tokens of a required argument, unread."""
        self.skip_spaces()
        if self.peek() != "{":
            return [self.take_start(r"[^\\]") or self.take()]
        self.take()
        return self.up_to("}")

    def option(self) -> list[str] | None:
        """The tokens of an argument in square brackets, if there is one."""
        if self.peek() != "[":
            return None
        self.take()
        return self.up_to("]")

    def word(self) -> str:
        return "".join(self.argument()).strip()

    def skip(self, arguments: str) -> None:
        for kind in arguments:
            self.option() if kind == "o" else self.argument()

    def up_to(self, closer: str) -> list[str]:
        texts, depth = [], 0
        while (text := self.take()) and (depth > 0 or text != closer):
            depth += (text == "{") - (text == "}")
            texts.append(text)
        return texts


_ENVIRONMENT = "|".join(sorted(MATHS_ENVIRONMENTS))
# Each kind stops at the next opener of its own, so that a file of unclosed ones is searched only once.
# A dollar opens nothing before a space, and closes nothing before a digit: `$26.8 or $30` is money.
MATHS = (
    r"\$\$(?P<shown>(?:[^$\\]|\\[\s\S]|\$(?!\$))++)\$\$"
    r"|\\\[(?P<bracketed>(?:[^\\]|\\[^\[\]])++)\\\]"
    r"|\\\((?P<within>(?:[^\\]|\\[^()])++)\\\)"
    rf"|(?P<environment>\\begin\{{(?P<name>(?:{_ENVIRONMENT})\*?)\}}"
    r"(?:(?!\\(?:begin|end)\{(?P=name)\})[\s\S])*+\\end\{(?P=name)\})"
    r"|(?<![\\$])\$(?P<dollars>(?:[^$\\\n]|\\[^$]|\\\$|\n(?![ \t]*\n))++)\$(?!\d)"
)
_MATHS = re.compile(MATHS)
_TEX_SIGN = re.compile(r"\\[A-Za-z,;]|[\^_]")


class Formula(NamedTuple):
    """`displayed` is on lines of its own, not within a sentence."""

    source: str
    displayed: bool


def formula(match: re.Match[str]) -> Formula | None:
    """What a match of MATHS holds, unless its dollars are money."""
    if source := match["shown"] or match["environment"]:
        return Formula(source, displayed=True)
    if source := match["bracketed"]:
        # Markdown that a program wrote escapes its square brackets in the same way: \[m\].
        return Formula(source, displayed=True) if re.search(r"=|\\[A-Za-z,;]|^\s", source) else None
    source = match["within"] or match["dollars"]
    return Formula(source, displayed=False) if match["within"] or not _is_money(source) else None


def _is_money(between: str) -> bool:
    padded = between[0].isspace(), between[-1].isspace()
    if _TEX_SIGN.search(between) and not (between[0].isdigit() and padded[1] and "\\" not in between):
        return False
    if all(padded):
        return "=" not in between or "\n" in between or len(re.findall(r"[a-z]{3,}", between)) > 1
    return any(padded) or between[-1] in "(-–/"


def split(text: str) -> Iterator[str | Formula]:
    """Text and the formulas in it, in order.

    >>> list(split("It costs $26.8, not $30, as $q = 4$."))
    ['It costs $26.8, not $30, as ', Formula(source='q = 4', displayed=False), '.']
    """
    done = at = 0
    while match := _MATHS.search(text, at):
        if found := formula(match):
            yield from (text[done : match.start()], found)
            done = match.end()
        at = match.end() if found else match.start() + 1
    yield text[done:]
