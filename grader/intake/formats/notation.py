"""Equations written on one line, in the same way whether they come from LaTeX or MathML."""

import re
from collections.abc import Iterable
from itertools import groupby

from grader.intake.formats.document import Span, Style, typed

# Parts the rows of an equation until `rows` is called.
BREAK = Span("\n")
RELATIONS = frozenset("=≈≃≅∼≡≠<>≤≥≪≫⇒⟹⇔⟺→⟶∴∵∝≐≔")
_SCRIPTS = Style.RAISED | Style.LOWERED
_SPACES = re.compile(r"[^\S\t]+")
_AROUND_A_GAP = re.compile(r" ?\t[ \t]*")


def styled(spans: Iterable[Span], style: Style) -> list[Span]:
    return [Span(span.text, span.style | style) for span in spans]


def script(spans: Iterable[Span], shift: Style) -> list[Span]:
    """A superscript or subscript. A script within it is spelled out, as a span can be shifted only once."""
    return [Span(span.text, span.style & ~_SCRIPTS | shift) for span in typed(inline(spans))]


def fraction(top: Iterable[Span], bottom: Iterable[Span]) -> list[Span]:
    """`(top)/(bottom)`. The brackets take any style that the whole fraction has."""
    top, bottom = inline(top), inline(bottom)
    shared = ~_SCRIPTS if top or bottom else Style.PLAIN
    for span in (*top, *bottom):
        shared &= span.style
    return [Span("(", shared), *top, Span(")/(", shared), *bottom, Span(")", shared)]


def root(radicand: Iterable[Span], index: Iterable[Span] = ()) -> list[Span]:
    if degree := inline(index):
        return [Span("("), *inline(radicand), Span(")"), *script([Span("1/"), *degree], Style.RAISED)]
    return [Span("√("), *inline(radicand), Span(")")]


def inline(spans: Iterable[Span]) -> list[Span]:
    """The spans on one line, whatever rows they had."""
    return tidy(Span(span.text.replace("\t", " "), span.style) for span in spans)


def rows(spans: Iterable[Span]) -> list[list[Span]]:
    """The spans parted at each BREAK, without empty rows."""
    runs = groupby(spans, lambda span: span.text == BREAK.text)
    return [row for is_break, run in runs if not is_break and (row := tidy(run))]


def tidy(spans: Iterable[Span]) -> list[Span]:
    """One span for each run of a style, one space or tab between words, and none at the ends.

    >>> [span.text for span in tidy([Span(" q "), Span(" = "), Span(" 4", Style.BOLD), Span(" ")])]
    ['q = ', '4']
    """
    kept: list[Span] = []
    for style, run in groupby((span for span in spans if span.text), lambda span: span.style):
        text = _AROUND_A_GAP.sub("\t", _SPACES.sub(" ", "".join(span.text for span in run)))
        if not kept or kept[-1].text[-1] == "\t":
            text = text.lstrip()
        elif kept[-1].text[-1] == " ":
            text = text.lstrip(" ")
        if text:
            kept.append(Span(text, style))
    while kept and kept[-1].text.isspace():
        kept.pop()
    return [*kept[:-1], Span(kept[-1].text.rstrip(), kept[-1].style)] if kept else []
