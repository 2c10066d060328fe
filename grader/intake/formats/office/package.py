"""The XML parts of a Word, Excel or OpenDocument file, read within the limits and with namespaces dropped.

The same names come in several namespaces (Office's transitional and strict ones, and each editor's extensions), and
where an element stands says enough.
"""

import io
import posixpath
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.archives import open_small_zip, read_member

OLE_MARK = b"\xd0\xcf\x11\xe0"
OLD_OR_LOCKED = "is in an old or password-protected Office format. Save it as xlsx, docx or CSV."
_LOCKED = "is password-protected. Save it again without a password."
_DEPTH = 150
# Time goes with the count of elements. Real files spend more bytes than this on each.
_BYTES_PER_ELEMENT = 12


@contextmanager
def refusing(cause: str) -> Iterator[None]:
    """Turn the errors that damaged content causes into this one message."""
    try:
        yield
    except (ValueError, SyntaxError, LookupError, ArithmeticError, RecursionError):
        raise InputError(cause) from None


class Link(NamedTuple):
    """One part's relationship to another. `kind` is `styles`, `header`, `worksheet` and so on."""

    kind: str
    part: str


class Package:
    """An opened file. `most` is how many bytes of XML one part may have, and all that are read may have twice that."""

    def __init__(self, data: bytes, most: int = limits.DOCUMENT_XML_BYTES) -> None:
        if data.startswith(OLE_MARK):
            raise InputError(OLD_OR_LOCKED)
        self._archive = open_small_zip(data)
        self._members = {member.filename.replace("\\", "/").lower(): member for member in self._archive.infolist()}
        self._most = most
        self._read = 0
        self._elements_left = most // _BYTES_PER_ELEMENT
        if "META-INF/manifest.xml" in self and b"encryption-data" in self.content("META-INF/manifest.xml"):
            raise InputError(_LOCKED)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def content(self, name: str) -> bytes:
        member = self._members[name.lower()]
        self._read += member.file_size
        if member.file_size > self._most or self._read > 2 * self._most:
            raise self._too_big()
        return read_member(self._archive, member, self._most)

    def _too_big(self) -> InputError:
        return InputError(f"is over the limit of {self._most // limits.MB} MB of content. Use a smaller file.")

    def part(self, name: str) -> Element:
        *_, (root, _) = self._elements(name)
        return root

    def optional_part(self, name: str) -> Element:
        """A part, or an empty element if there is none."""
        return self.part(name) if name in self else Element("")

    def stream(self, name: str, tags: Collection[str]) -> Iterator[tuple[Element, list[Element]]]:
        """The outermost elements with these tags, each with its ancestors. None is kept, so a part may be large."""
        for element, ancestors in self._elements(name, tags):
            if ancestors:
                yield element, ancestors
                del ancestors[-1][:]

    def _elements(self, name: str, tags: Collection[str] = ()) -> Iterator[tuple[Element, list[Element]]]:
        """The outermost elements with these tags, and at last the root."""
        from defusedxml.ElementTree import iterparse

        ancestors: list[Element] = []
        wanted = None
        for event, element in iterparse(io.BytesIO(self.content(name)), ("start", "end")):
            if event == "start":
                _drop_namespaces(element)
                ancestors.append(element)
                self._elements_left -= 1
                if self._elements_left < 0:
                    raise self._too_big()
                if len(ancestors) > _DEPTH:
                    raise InputError(f"is over the limit of {_DEPTH} levels of nesting. Save it as a PDF or as text.")
                if wanted is None and element.tag in tags:
                    wanted = element
            elif ancestors.pop() is wanted or not ancestors:
                wanted = None
                yield element, ancestors

    def links(self, name: str) -> dict[str, Link]:
        """The parts that a Word or Excel part refers to, by id. The package's own are those of the name ""."""
        folder, file = posixpath.split(name)
        return {
            link.get("Id", ""): Link(
                kind=link.get("Type", "").rpartition("/")[2],
                part=posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in self.optional_part(posixpath.join(folder, "_rels", f"{file}.rels"))
        }


def linked(links: dict[str, Link], kind: str, usual: str) -> str:
    """The name of the part of this kind, or else its usual name."""
    return next((link.part for link in links.values() if link.kind == kind), usual)


def _drop_namespaces(element: Element) -> None:
    element.tag = element.tag.rpartition("}")[2]
    if "}" in "".join(element.attrib):
        # Of two with one name the first is kept: editors write the standard one before their own.
        element.attrib = {key.rpartition("}")[2]: value for key, value in reversed(element.attrib.items())}


def setting(element: Element | None, path: str, default: str = "") -> str:
    """The `val` of a descendant, which is how Word and Excel store most settings."""
    found = None if element is None else element.find(path)
    return default if found is None else found.get("val", default)


def is_on(element: Element | None) -> bool:
    """Whether a switch such as `<b/>` or `<b val="0"/>` is there and on."""
    return element is not None and element.get("val") not in ("0", "false", "off", "none", "nil")


def whole(text: str | None, default: int = 0) -> int:
    """A whole number in an attribute. One that is missing or garbled does not cost a student the file."""
    try:
        return int(text) if text and len(text) < 12 else default
    except ValueError:
        return default
