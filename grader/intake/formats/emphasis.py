"""Which stars, underscores and tildes in typed text are emphasis, and which are arithmetic."""

import re
from collections.abc import Iterator, Mapping

from grader.intake.formats.document import Style

TYPED = {
    **dict.fromkeys(("**", "***", "__", "___"), Style.BOLD),
    "~~": Style.STRUCK,
}
# Italics say nothing about an answer, but their marks must go.
MARKDOWN = {**TYPED, "*": Style.PLAIN, "_": Style.PLAIN, "==": Style.HIGHLIGHTED}

_RUN = re.compile(r"\*+|_+|~+|=+")
_BEFORE_AN_OPENER = frozenset("([{=≈:;,>|*_~—–→⇒“")
_AFTER_A_NUMBER = re.compile(r"[\d)] $")
_FIRST_IDEOGRAPH = "\u2e80"


def pieces(text: str, marks: Mapping[str, Style]) -> Iterator[tuple[str, Style]]:
    """The text between paired marks, each piece with the styles in force.

    >>> [(piece, style.name) for piece, style in pieces("T**4 - T_s**4 = **7 K**", TYPED)]
    [('T**4 - T_s**4 = ', 'PLAIN'), ('7 K', 'BOLD')]
    """
    at = 0
    in_force: set[str] = set()
    for start, mark in sorted(_paired(text, marks)):
        if start > at:
            yield text[at:start], Style(sum({marks[each] for each in in_force}))
        in_force ^= {mark}
        at = start + len(mark)
    if text[at:]:
        yield text[at:], Style.PLAIN


def _paired(text: str, marks: Mapping[str, Style]) -> Iterator[tuple[int, str]]:
    opened: dict[str, int] = {}
    for run in _RUN.finditer(text):
        mark, (start, end) = run[0], run.span()
        if mark not in marks:
            continue
        # `**so *far***` closes two marks with one run.
        closed = [mark] if mark in opened or len(mark) < 3 else [mark[0], mark[:2]]
        if opened.keys() >= set(closed) and _may_close(text, start, end):
            for each in closed:
                yield from ((opened.pop(each), each), (start, each))
                start += len(each)
        elif _may_open(text, start, end):
            opened[mark] = start


def _may_open(text: str, start: int, end: int) -> bool:
    before, after = text[start - 1 : start] or " ", text[end : end + 1] or " "
    if after.isspace() or (text[start] == "=" and after in "<>"):
        return False
    if text[start:end] == "*" and _AFTER_A_NUMBER.search(text[max(start - 2, 0) : start]):
        return False
    return text[start] == "~" or before.isspace() or before in _BEFORE_AN_OPENER or _is_ideograph(before)


def _may_close(text: str, start: int, end: int) -> bool:
    before, after = text[start - 1], text[end : end + 1] or " "
    if text[start] == "~":
        # A stray space must not bring a crossed-out answer back.
        return True
    if before.isspace():
        return False
    if before in ":." or _is_ideograph(after):
        return True
    is_operand = after.isalnum() or after == "("
    # `**768**W` ends its bold, but `T**4` is a power.
    return not is_operand or (text[start:end] == "**" and after.isalpha() and before.isdigit())


def _is_ideograph(character: str) -> bool:
    """Chinese and Japanese have no spaces to put round a mark."""
    return _FIRST_IDEOGRAPH <= character <= "\ud7ff" or "\uff00" <= character <= "\uffef"
