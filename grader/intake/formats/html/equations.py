"""The equations in a web page, each read once, whichever program drew it."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats import mathml
from grader.intake.formats.document import Span
from grader.intake.formats.latex import typesetter
from grader.intake.formats.latex.tokens import Formula

_DRAWN_BY_MATHJAX_2 = {".MathJax", ".MathJax_Display", ".MathJax_CHTML", ".MathJax_SVG", ".MathJax_SVG_Display"}
# These hold an equation twice: as MathML, and as a heap of placed letters.
_DRAWINGS = {".katex", ".katex-display", "mjx-container", ".mwe-math-element", *_DRAWN_BY_MATHJAX_2}
_IMAGES = {".equation_image", ".texrender", ".math", ".latex", ".tex"}
_DELIMITED = re.compile(r"\s*(?:\$|\\[(\[]|\\begin)")


class Equation(NamedTuple):
    lines: list[list[Span]]
    displayed: bool = False


def typeset(formula: Formula) -> Equation:
    return Equation(typesetter.lines(formula.source), formula.displayed)


def is_source(element: Element) -> bool:
    """Whether this is the script in which MathJax 2 keeps what it has drawn."""
    return element.tag == "script" and element.get("type", "").startswith("math/tex")


def equation(element: Element, names: frozenset[str], has_sources: bool) -> Equation | None:
    """The equation that an element stands for, if it is one."""
    if element.tag.rpartition(":")[2] == "math":
        return Equation(mathml.lines(element), element.get("display") == "block")
    if is_source(element):
        return typeset(Formula(element.text or "", "display" in element.get("type", "")))
    if ".MathJax_Preview" in names or (has_sources and not names.isdisjoint(_DRAWN_BY_MATHJAX_2)):
        return Equation([])
    if not names.isdisjoint(_DRAWINGS) and (math := next(element.iter("math"), None)) is not None:
        return Equation(mathml.lines(math), math.get("display") == "block")
    source = _source(element, names)
    return typeset(Formula(source, ".display" in names)) if source else None


def _source(element: Element, names: frozenset[str]) -> str:
    if element.tag == "img" and not names.isdisjoint(_IMAGES):
        return element.get("data-equation-content") or element.get("alt", "").removeprefix("LaTeX:").strip("$ ")
    if ".ql-formula" in names:
        return element.get("data-value", "")
    # pandoc leaves bare TeX for KaTeX to draw.
    text = element.text or ""
    is_bare = ".math" in names and not len(element) and not _DELIMITED.match(text)
    return text if is_bare and re.search(r"[\\^_]", text) else ""
