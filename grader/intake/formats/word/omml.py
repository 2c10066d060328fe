"""An equation from Word's equation editor, as lines of spans. Accents, such as the dot of a rate, are dropped."""

import re
import unicodedata
from collections.abc import Callable
from functools import reduce
from operator import and_
from xml.etree.ElementTree import Element

from grader.intake.formats.document import Span, Style
from grader.intake.formats.notation import BREAK, fraction, root, script, styled
from grader.intake.formats.office import symbol_font
from grader.intake.formats.office.looks import Look, seen
from grader.intake.formats.office.package import is_on, setting

_SHIFTS = Style.RAISED | Style.LOWERED
_MATHS_ALPHABETS = re.compile("[\U0001d400-\U0001d7ff\u210e]")
_FUNCTIONS = {"ln", "log", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "erfc"}
_STRIKES = ("strikeH", "strikeV", "strikeBLTR", "strikeTLBR")
_SIDES = ("hideTop", "hideBot", "hideLeft", "hideRight")


def lines(equation: Element, look_of: Callable[[Element], Look]) -> list[list[Span]]:
    """The lines of an `oMath` element. `look_of` gives the look of one of its runs."""
    found: list[list[Span]] = [[]]
    for span in _Equation(look_of).row(equation):
        if span.text == BREAK.text:
            found.append([])
        else:
            found[-1].append(span)
    return found


class _Equation:
    def __init__(self, look_of: Callable[[Element], Look]) -> None:
        self._look_of = look_of
        self._arrays = 0

    def row(self, element: Element | None) -> list[Span]:
        spans: list[Span] = []
        for child in () if element is None else element:
            piece = self._piece(child)
            if spans and piece and _needs_gap(spans[-1].text, child.tag, piece[0].text):
                spans.append(Span(" ", spans[-1].style & piece[0].style & ~_SHIFTS))
            spans += piece
        return spans

    def _argument(self, element: Element, name: str = "e") -> list[Span]:
        return _unbroken(self.row(element.find(name)))

    def _piece(self, element: Element) -> list[Span]:
        match element.tag:
            case "r":
                return self._run(element)
            case "f":
                return self._fraction(element)
            case "sSup" | "sSub" | "sSubSup":
                return self._argument(element) + self._scripts(element)
            case "sPre":
                return self._scripts(element) + self._argument(element)
            case "limLow" | "limUpp":
                return self._limit(element)
            case "d":
                return self._delimited(element)
            case "rad":
                return self._radical(element)
            case "nary":
                body = self._argument(element)
                sign = _around(setting(element, "naryPr/chr", "∫"), body)
                return [sign, *self._scripts(element), _around(" ", body), *body]
            case "func":
                name, body = self._argument(element, "fName"), self._argument(element)
                return name + (body if _text(body).startswith(("(", "[")) else [_around(" ", body), *body])
            case "bar":
                is_under = setting(element, "barPr/pos", "bot") == "bot"
                return styled(self._argument(element), Style.UNDERLINED if is_under else Style.PLAIN)
            case "borderBox":
                return self._box(element)
            case "eqArr":
                return self._array(element)
            case "m":
                return _parted([_parted(list(map(self.row, row)), Span(" ")) for row in element.iterfind("mr")], BREAK)
            case "phant" if (show := element.find("phantPr/show")) is not None and not is_on(show):
                return []
            case tag if tag in ("del", "moveFrom") or tag.endswith("Pr"):
                return []
        return self.row(element)

    def _run(self, run: Element) -> list[Span]:
        look = self._look_of(run)
        if setting(run, "rPr/sty") in ("b", "bi"):
            look = look._replace(bold=True)
        return self._run_content(run, look)

    def _run_content(self, run: Element, look: Look) -> list[Span]:
        spans = []
        for child in run:
            if child.tag == "t":
                spans.append(seen(self._plain(child.text or ""), look))
            elif child.tag == "sym":
                spans.append(seen(symbol_font.character(int(child.get("char", ""), 16), child.get("font", "")), look))
            elif child.tag == "br":
                spans.append(BREAK)
            elif child.tag == "ins":
                spans += self._run_content(child, self._look_of(child))
        return [span for span in spans if span.text]

    def _plain(self, text: str) -> str:
        if self._arrays:
            # In an array, & lines the rows up and # sets the equation's number at the margin.
            text = text.replace("&", "").replace("#", "\t")
        text = re.sub("[\n\r\u2000-\u200a\u205f]", " ", text)
        return _MATHS_ALPHABETS.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)

    def _fraction(self, element: Element) -> list[Span]:
        top, bottom = self._argument(element, "num"), self._argument(element, "den")
        both = top + bottom
        if not _text(both).strip():
            return []
        if setting(element, "fPr/type") == "noBar":
            return [*top, _around(" ", both), *bottom]
        return fraction(top, bottom)

    def _scripts(self, element: Element) -> list[Span]:
        lowered, raised = self._argument(element, "sub"), self._argument(element, "sup")
        return script(lowered, Style.LOWERED) + script(raised, Style.RAISED)

    def _limit(self, element: Element) -> list[Span]:
        body = self._argument(element)
        if element.find("e/groupChr") is not None:
            return body  # the caption of a brace is neither a power nor an index
        shift = Style.LOWERED if element.tag == "limLow" else Style.RAISED
        return body + script(self._argument(element, "lim"), shift)

    def _delimited(self, element: Element) -> list[Span]:
        items = [self.row(item) for item in element.iterfind("e")]
        every = [span for item in items for span in item]
        if not _text(every).strip():
            return []
        opening, between, closing = (
            _around(setting(element, f"dPr/{name}", usual)[:1], every)
            for name, usual in (("begChr", "("), ("sepChr", "|"), ("endChr", ")"))
        )
        return [span for span in (opening, *_parted(items, between), closing) if span.text]

    def _radical(self, element: Element) -> list[Span]:
        body = self._argument(element)
        degree = [] if is_on(element.find("radPr/degHide")) else self._argument(element, "deg")
        return styled(root(body, degree), _around("", body).style) if body else []

    def _box(self, element: Element) -> list[Span]:
        body = self.row(element.find("e"))
        switches = {switch.tag for switch in element.iterfind("borderBoxPr/*") if is_on(switch)}
        if switches.intersection(_STRIKES):
            return styled(body, Style.STRUCK)
        return body if switches.issuperset(_SIDES) else styled(body, Style.BOXED)

    def _array(self, element: Element) -> list[Span]:
        self._arrays += 1
        rows = [self.row(row) for row in element.iterfind("e")]
        self._arrays -= 1
        return _parted(rows, BREAK)


def _needs_gap(before: str, tag: str, after: str) -> bool:
    """Word sets a fraction or a function a little apart, with no space typed."""
    return (tag in ("f", "func") and before[-1:].isalnum()) or (before in _FUNCTIONS and after[:1].isalnum())


def _text(spans: list[Span]) -> str:
    return "".join(span.text for span in spans)


def _around(text: str, content: list[Span]) -> Span:
    """A bracket or sign, in the style that all its content has: that of a struck-out fraction is struck out too."""
    styles = [int(span.style) for span in content if span.text.strip()]
    return Span(text, Style(reduce(and_, styles) if styles else 0) & ~_SHIFTS)


def _unbroken(spans: list[Span]) -> list[Span]:
    return [Span(" ") if span.text == BREAK.text else span for span in spans]


def _parted(items: list[list[Span]], gap: Span) -> list[Span]:
    return [span for item in items for span in (gap, *item)][1:]
