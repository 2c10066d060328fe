"""The CSS properties that apply to an element, from its tag, its attributes and the page's simpler rules."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias
from xml.etree.ElementTree import Element

from grader.intake.formats import markup_limits

Properties: TypeAlias = dict[str, str]

_OF_TAGS = {
    **dict.fromkeys(("b", "strong", "th"), "font-weight:bold"),
    **dict.fromkeys(("u", "ins"), "text-decoration:underline"),
    **dict.fromkeys(("s", "del", "strike"), "text-decoration:line-through"),
    **dict.fromkeys(("pre", "textarea"), "white-space:pre"),
    "sup": "vertical-align:super",
    "sub": "vertical-align:sub",
    "mark": "background:yellow;color:black",
    "fieldset": "border:solid",
}
_OF_ATTRIBUTES = {"color": "color", "text": "color", "bgcolor": "background", "face": "font-family"}
_SHORTHANDS = {
    "background-color": "background",
    "text-decoration-line": "text-decoration",
    "list-style-type": "list-style",
    "border-style": "border",
    "outline": "border",
    "max-height": "height",
}
_KNOWN = re.compile(
    r"display|visibility|opacity|color|background|font(?:-weight|-size|-family)?|text-decoration|vertical-align"
    r"|white-space|list-style|border(?:-top|-bottom|-left|-right)?|position|left|top|text-indent|height|overflow"
    r"|clip|mso-hide"
)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_COMPOUND = re.compile(r"(\*|[A-Za-z][\w-]*)?((?:[.#][\w-]+)*)")
_ON_EVERY_SCREEN = re.compile(r"@media (?:only )?(?:screen|all)(?: ?, ?\w+)*|@layer[\w -]*")
_MOST_COMPARISONS = 1_000_000


class _Rule(NamedTuple):
    """Each step is the names that one element must have, such as `p` and `.note`, or `>`. The subject is first."""

    rank: tuple[int, int, int, int]
    steps: tuple[frozenset[str], ...]
    properties: Properties


_CHILD = frozenset(">")


def declared(text: str) -> Properties:
    """
    >>> declared("COLOR: Red !important; margin: 0; background-color: #ff0")
    {'color': 'Red !important', 'background': '#ff0'}
    """
    properties = {}
    for declaration in text.split(";")[:100]:
        name, _, value = declaration.partition(":")
        name = _SHORTHANDS.get(name.strip().lower(), name.strip().lower())
        if _KNOWN.fullmatch(name):
            properties[name] = value.strip()[:200]
    return properties


_TAG_PROPERTIES = {tag: declared(text) for tag, text in _OF_TAGS.items()}


def names(element: Element) -> frozenset[str]:
    """What a selector may call the element."""
    classes = (f".{name}" for name in element.get("class", "").split()[:30])
    return frozenset((element.tag, f"#{element.get('id', '')}", *classes))


class Sheet:
    """A page's <style> rules. Those with pseudo-classes, attributes or sibling selectors are passed over."""

    def __init__(self, root: Element) -> None:
        self._rules: defaultdict[str, list[_Rule]] = defaultdict(list)
        self._comparisons = 0
        text = "\n".join(style.text or "" for style in root.iter("style") if style.get("media") != "print")
        markup_limits.check_marks(text.count("{") + text.count("}") + text.count(",") + text.count(";") // 4)
        markup_limits.check_size(len(text))
        for order, (selectors, body) in enumerate(_rules(_COMMENT.sub(" ", text))):
            properties = declared(body)
            for steps in filter(None, map(_steps, selectors.split(",") if properties else ())):
                signs = [name[0] for step in steps for name in step if name != ">"]
                rank = (signs.count("#"), signs.count("."), len(signs), order)
                self._rules[min(steps[0], default="")].append(_Rule(rank, steps, properties))

    def properties(self, element: Element, path: Sequence[frozenset[str]]) -> Properties:
        """`path` has the names of the element's ancestors, and then its own."""
        found = dict(_TAG_PROPERTIES.get(element.tag, ()))
        found.update((_OF_ATTRIBUTES[key], value) for key, value in element.items() if key in _OF_ATTRIBUTES)
        layers = (
            [rule.properties for rule in sorted(self._matching(path), key=lambda rule: rule.rank)]
            if self._rules
            else []
        )
        if style := element.get("style"):
            layers.append(declared(style))
        for layer in layers:
            found.update({key: value for key, value in layer.items() if "!" in value or "!" not in found.get(key, "")})
        return {key: value.partition("!")[0].strip().lower() for key, value in found.items()}

    def _matching(self, path: Sequence[frozenset[str]]) -> Iterator[_Rule]:
        for name in ("", *path[-1]):
            for rule in self._rules.get(name, ()):
                self._comparisons += 4 + (len(path) if len(rule.steps) > 1 else 0) // 4
                if self._comparisons > _MOST_COMPARISONS:
                    raise markup_limits.too_intricate()
                if _matches(rule.steps, path):
                    yield rule


def _rules(text: str) -> Iterator[tuple[str, str]]:
    """Selectors and their declarations, outside any condition such as `@media print`."""
    headings: list[str] = []
    conditions = 0
    for before, brace in re.findall(r"([^{}]*)([{}]|\Z)", text):
        if brace == "{":
            headings.append(" ".join(before.rpartition(";")[2].split()))
            conditions += not _ON_EVERY_SCREEN.fullmatch(headings[-1])
        elif brace and headings:
            heading = headings.pop()
            conditions -= not _ON_EVERY_SCREEN.fullmatch(heading)
            if not conditions and not heading.startswith("@"):
                yield heading, before


def _steps(selector: str) -> tuple[frozenset[str], ...]:
    steps = []
    for word in reversed(selector[:300].replace(">", " > ").split()):
        if word == ">":
            steps.append(_CHILD)
        elif compound := _COMPOUND.fullmatch(word):
            tag = [compound[1].lower()] if compound[1] not in (None, "*") else []
            steps.append(frozenset((*tag, *re.findall(r"[.#][\w-]+", compound[2]))))
        else:
            return ()
    return tuple(steps)


def _matches(steps: tuple[frozenset[str], ...], path: Sequence[frozenset[str]]) -> bool:
    at, is_adjacent = len(path) - 1, True
    for step in steps:
        if step is _CHILD:
            is_adjacent = True
            continue
        while at >= 0 and not step <= path[at] and not is_adjacent:
            at -= 1
        if at < 0 or not step <= path[at]:
            return False
        at, is_adjacent = at - 1, False
    return True
