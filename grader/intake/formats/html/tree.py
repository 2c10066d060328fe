"""HTML as people and programs write it, to a tree of elements.

html.parser and lexbor take far too long over a megabyte of unclosed tags, and libxml2 drops what lies deep.
"""

import html
import re
from xml.etree.ElementTree import Element, SubElement

from grader.files import limits
from grader.intake.formats import markup_limits


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


HEADINGS = _names("h1 h2 h3 h4 h5 h6")
BLOCKS = HEADINGS | _names(
    "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form "
    "header hr legend li main nav ol p pre section summary table td textarea th tr ul"
)
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_RAW = _names("script style title textarea")
_IN_HEAD = _names("base link meta noscript script style template title xml")
_FORMATTING = _names("b big code em font i s small strike strong tt u")
_TABLE_PARTS = _names("caption table tbody td tfoot th thead tr")
_CELLS = _names("td th caption")
# An opening tag ends any of the first set that is open, looking no further out than the second.
_ENDS = {
    **dict.fromkeys(BLOCKS - {"textarea"}, (_names("p"), _CELLS | {"table", "template"})),
    **dict.fromkeys(HEADINGS, (HEADINGS | {"p"}, BLOCKS)),
    **dict.fromkeys(("dd", "dt"), (_names("dd dt"), _CELLS | {"dl"})),
    **dict.fromkeys(("td", "th"), (_CELLS, _names("table"))),
    "li": (_names("li"), _CELLS | {"ol", "ul"}),
    "tr": (_names("tr caption"), _names("table")),
}
# As in a browser, an element that would lie deeper becomes the next sibling of the deepest one.
_DEPTH = 64
_MOST_REOPENED = 4
# Reading an element takes about five times as long as reading a stray closing tag.
_ELEMENT_EFFORT = 5

_TAG = (
    r"<(?P<closing>/?)(?P<tag>[A-Za-z][\w:.-]*+)(?P<attributes>(?:[\s/](?:=\s*+\"[^\"]*+\"|=\s*+'[^']*+'|[^<>])*+)?)>"
)
# Without its quotes read as such, a tag cannot run on past the next one.
_PLAIN_TAG = re.compile(
    r"<(?:(/?)([A-Za-z][\w:.-]*+)([\s/][^<>]*+)?>|!--|[!?][^<>]*+>|[A-Za-z][\w:.-]*+\s[^<>]*=[\"'])"
)
_QUOTED_TAG = re.compile(_TAG)
_LONGEST_QUOTED_TAG = 2_000
_ATTRIBUTE = re.compile(r"([^\s=/]++)(?:\s*+=\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\S*+)))?")
_EMBEDDED_FILE = re.compile(r";base64,[A-Za-z0-9+/=\r\n]+")


def without_embedded_files(source: str) -> str:
    return _EMBEDDED_FILE.sub(";base64,", source)


def parse(source: str) -> Element:
    """The tree. Names are in lower case, and comments are left out."""
    markup_limits.check_size(len(source), limits.FILE_BYTES)
    source = markup_limits.printable(without_embedded_files(source))
    builder, at = _Builder(), 0
    while found := _PLAIN_TAG.search(source, at):
        builder.text(source[at : found.start()])
        at = _read_tag(builder, source, found)
    builder.text(source[at:])
    return builder.finished()


def _read_tag(builder: "_Builder", source: str, found: re.Match[str]) -> int:
    """Give the tag to the builder, and say where it ends."""
    builder.count((1 if found[1] else _ELEMENT_EFFORT - 1) + len(found[0]) // 100)
    if found[0] == "<!--":
        end = source.find("-->", found.start() + 2)
        return len(source) if end < 0 else end + 3
    if found[0][1] in "!?":
        return found.end()
    if not found[2] or found[0].count('"') % 2 or found[0].count("'") % 2:
        # A quoted value holds < or >.
        builder.count(10)
        found = _QUOTED_TAG.match(source, found.start(), found.start() + _LONGEST_QUOTED_TAG) or found
    if not found[2]:
        builder.text(found[0])
        return found.end()
    name, attributes = found[2].lower(), found[3] or ""
    if found[1]:
        builder.close(name)
    elif name in _RAW and not attributes.endswith("/"):
        closer = re.compile(f"</{name}", re.IGNORECASE).search(source, found.end())
        end = closer.start() if closer else len(source)
        builder.open(name, attributes).text = source[found.end() : end]
        return end
    else:
        builder.open(name, attributes)
    return found.end()


def unescaped(text: str) -> str:
    if "&" not in text:
        return text
    # Python refuses to convert a very long number.
    return markup_limits.printable(html.unescape(re.sub(r"&#\d{9,}", "?", text)))


def content(root: Element) -> str:
    """The text and TeX that reading the tree would have to go through, for the limits to be checked on."""
    texts = []
    for element in root.iter():
        is_program = element.tag in ("script", "style") and not element.get("type", "").startswith("math/")
        texts += ["" if is_program else element.text or "", element.tail or ""]
        if element.attrib:
            texts.append(element.get("data-equation-content") or element.get("data-value") or element.get("alt", ""))
    return " ".join(filter(str.strip, texts)).replace("<", "")


def sizes(root: Element) -> dict[Element, int]:
    """How many characters each element holds."""
    found: dict[Element, int] = {}
    for element in reversed(list(root.iter())):
        own = 0 if element.tag in ("script", "style", "annotation") else len((element.text or "").strip())
        found[element] = own + sum(found[child] + len((child.tail or "").strip()) for child in element)
    return found


class _Builder:
    def __init__(self) -> None:
        self._open = [Element("root")]
        self._names = ["root"]
        self._texts: list[str] = []
        self._interrupted: list[Element] = []
        self._marks = self._characters = 0

    def finished(self) -> Element:
        self._place_text()
        return self._open[0]

    def count(self, marks: int) -> None:
        self._marks += marks
        markup_limits.check_marks(self._marks // _ELEMENT_EFFORT)

    def text(self, text: str) -> None:
        if text:
            self._characters += len(text)
            # Indents and entities make the source of a text longer than the text.
            markup_limits.check_size(self._characters, 2 * limits.TEXT_BYTES)
            if self._names[-1] == "head" and text.strip():
                self.close("head")
            if self._interrupted and text.strip():
                self._resume()
            self._texts.append(unescaped(text))

    def _place_text(self) -> None:
        if not self._texts:
            return
        parent, text, self._texts = self._open[-1], "".join(self._texts), []
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + text
        else:
            parent.text = (parent.text or "") + text

    def open(self, name: str, attributes: str) -> Element:
        if self._names[-1] == "head" and name not in _IN_HEAD:
            self.close("head")
        if name in _ENDS:
            self._end(*_ENDS[name])
        elif name != "br":
            self._resume()
        values = {key.lower(): unescaped("".join(value)) for key, *value in reversed(_ATTRIBUTE.findall(attributes))}
        self.count(len(values) // 4)
        return self._add(name, values, stays_open=name not in _VOID and not attributes.endswith("/"))

    def _add(self, name: str, values: dict[str, str], stays_open: bool) -> Element:
        self._place_text()
        if len(self._open) > _DEPTH:
            del self._open[-1], self._names[-1]
        element = SubElement(self._open[-1], name, values)
        if stays_open:
            self._open.append(element)
            self._names.append(name)
        return element

    def close(self, name: str) -> None:
        if name == "br":
            self.open(name, "")
        elif any(element.tag == name for element in self._interrupted):
            self._interrupted = [element for element in self._interrupted if element.tag != name]
        elif name in _TABLE_PARTS:
            self._end(frozenset([name]), frozenset(["table"]))
        elif name not in ("body", "html", "root"):
            self._end(HEADINGS if name in HEADINGS else frozenset([name]), _CELLS)

    def _end(self, names: frozenset[str], bounds: frozenset[str]) -> None:
        if names.isdisjoint(self._names):
            return
        for depth in range(len(self._names) - 1, 0, -1):
            if self._names[depth] in names:
                self._cut(depth)
                return
            if self._names[depth] in bounds:
                return

    def _cut(self, depth: int) -> None:
        """Close the element at this depth. Bold and the like that were left open within it go on after it."""
        self._place_text()
        closed, *within = self._open[depth:]
        del self._open[depth:], self._names[depth:]
        left_open = [element for element in within if element.tag in _FORMATTING] + self._interrupted
        self._interrupted = [] if closed.tag in _TABLE_PARTS else left_open[:_MOST_REOPENED]

    def _resume(self) -> None:
        interrupted, self._interrupted = self._interrupted, []
        for element in interrupted:
            self.count(_ELEMENT_EFFORT)
            self._add(element.tag, element.attrib, stays_open=True)
