"""Presentation MathML to lines of spans."""

import re
import unicodedata
from itertools import zip_longest
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.colours import BLACK, WHITE, Colour, colour
from grader.intake.formats.document import Span, Style
from grader.intake.formats.notation import BREAK, RELATIONS, fraction, root, rows, script, styled

# No equation is nested this deeply. What lies below is read as flat text.
_DEPTH = 40
_TOKENS = {"mi", "mn", "mo", "mtext", "ms"}
_UNSEEN = {"annotation", "annotation-xml", "mphantom", "none", "mprescripts"}
_SHIFTS = {
    **dict.fromkeys(("msub", "munder"), (Style.LOWERED,)),
    **dict.fromkeys(("msup", "mover"), (Style.RAISED,)),
    **dict.fromkeys(("msubsup", "munderover"), (Style.LOWERED, Style.RAISED)),
}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2061\u2062\u2063\u2064"))
_UNDERLINES = set("_‾¯―─\u0332")
_OPERATOR_WITH_LIMITS = re.compile("[∑∏∫∬∮]|lim|max|min")
_MATH_LETTER = re.compile("[\U0001d400-\U0001d7ffℎ]")


class _Pen(NamedTuple):
    ink: Colour = BLACK
    paper: Colour = WHITE
    bold: bool = False
    depth: int = 0


def lines(element: Element) -> list[list[Span]]:
    """What a `math` element shows, with a line for each row of a table.

    >>> from xml.etree.ElementTree import fromstring
    >>> (line,) = lines(fromstring("<math><mi>q</mi><mo>=</mo><mfrac><mn>1</mn><mi>R</mi></mfrac></math>"))
    >>> line[0].text
    'q = (1)/(R)'
    """
    return rows(_spans(element, _Pen()))


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def _spans(element: Element, pen: _Pen) -> list[Span]:
    name = _name(element)
    if name in _UNSEEN:
        return []
    # MathML 1 in OpenOffice files puts its attributes in the namespace too.
    attributes = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    pen = _with_attributes(pen, attributes)
    if name in _TOKENS or pen.depth > _DEPTH:
        return _token(name, "".join(element.itertext()), pen)
    if name == "mspace":
        return _space(attributes)
    parts = [_spans(child, pen) for child in element]
    if name in _SHIFTS and parts:
        return _scripted(name, parts)
    spans = _laid_out(name, attributes, parts) if parts else _token("mtext", element.text or "", pen)
    if name == "menclose":
        return styled(spans, _enclosure(attributes.get("notation", "")))
    # KaTeX and Temml draw a box with CSS.
    return styled(spans, Style.BOXED) if re.search(r"border ?:[^;]{0,40}solid", attributes.get("style", "")) else spans


def _with_attributes(pen: _Pen, attributes: dict[str, str]) -> _Pen:
    weight = attributes.get("mathvariant", attributes.get("fontweight"))
    return _Pen(
        ink=colour(attributes.get("mathcolor", attributes.get("color", ""))) or pen.ink,
        paper=colour(attributes.get("mathbackground", "")) or pen.paper,
        bold=pen.bold if weight is None else "bold" in weight,
        depth=pen.depth + 1,
    )


def _token(name: str, text: str, pen: _Pen) -> list[Span]:
    if pen.ink.hides_on(pen.paper):
        return []
    text = re.sub(r"\s", " ", text.translate(_INVISIBLE))
    if name != "mtext" and text.strip():
        text = text.strip()
    style = Style.HIGHLIGHTED if pen.ink.is_vivid or pen.paper.shades(WHITE) else Style.PLAIN
    if pen.bold or any("BOLD" in unicodedata.name(letter, "") for letter in _MATH_LETTER.findall(text)):
        style |= Style.BOLD
    text = _MATH_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    return [Span(f" {text} " if text in RELATIONS else text, style)] if text else []


def _space(attributes: dict[str, str]) -> list[Span]:
    if attributes.get("linebreak") == "newline":
        return [BREAK]
    width = attributes.get("width", "0")
    if ems := re.fullmatch(r"(\d{1,3}(?:\.\d+)?)em", width):
        return [Span("\t" if float(ems[1]) >= 2 else " ")] if float(ems[1]) else []
    return [] if re.match(r"-|negative|0(?![.\d])", width) else [Span(" ")]


def _laid_out(name: str, attributes: dict[str, str], parts: list[list[Span]]) -> list[Span]:
    match name, parts:
        case "mfrac", [top, bottom]:
            return fraction(top, bottom)
        case "msqrt", _:
            return root(_in_a_row(parts))
        case "mroot", [radicand, index]:
            return root(radicand, index)
        case "semantics" | "maction", [shown, *_]:
            return shown
        case "mtable", _:
            return _parted(parts, BREAK)
        case "mtr", _:
            return _parted(parts, Span(" "))
        case "mlabeledtr", [label, *cells]:
            return [*_parted(cells, Span(" ")), Span("\t"), *label]
        case "mfenced", _:
            inside = _parted(parts, Span(attributes.get("separators", ",").strip()[:1]))
            return [Span(attributes.get("open", "(")), *inside, Span(attributes.get("close", ")"))]
        case "mmultiscripts", [base, *scripts]:
            shifts = zip_longest(scripts[:2], (Style.LOWERED, Style.RAISED)[: len(scripts)])
            return [*base, *(span for part, shift in shifts for span in script(part, shift))]
    return _in_a_row(parts)


def _parted(parts: list[list[Span]], gap: Span) -> list[Span]:
    return [span for part in parts for span in (gap, *part)][1:]


def _in_a_row(parts: list[list[Span]]) -> list[Span]:
    """Neighbours side by side. Names of several letters are kept apart, so that `kg` `K` is not `kgK`."""
    spans: list[Span] = []
    for part in filter(None, parts):
        before, after = spans[-1].text if spans else "", part[0].text
        if before[-1:].isalpha() and after[:1].isalpha() and len(before + after) > 2:
            spans.append(Span(" ", spans[-1].style & part[0].style))
        spans += part
    return spans


def _scripted(name: str, parts: list[list[Span]]) -> list[Span]:
    base, *scripts = parts
    if not name.startswith("msu") and not (base and _OPERATOR_WITH_LIMITS.fullmatch(base[0].text)):
        # An accent, a brace or a remark, which is no power or index.
        mark = "".join(span.text for span in scripts[0]) if scripts else ""
        return styled(base, Style.UNDERLINED) if name == "munder" and mark in _UNDERLINES else base
    shifted = zip(scripts, _SHIFTS[name], strict=False)
    return [*base, *(span for part, shift in shifted for span in script(part, shift))]


def _enclosure(notation: str) -> Style:
    words = set(notation.split())
    if "strike" in notation or "updiagonalarrow" in words:
        return Style.STRUCK
    if words & {"box", "roundedbox", "circle"} or words >= {"left", "right", "top", "bottom"}:
        return Style.BOXED
    return Style.UNDERLINED if "bottom" in words else Style.PLAIN
