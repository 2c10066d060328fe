"""The text boxes and pictures in a Word or Excel drawing."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.office.looks import BLACK, SOME_COLOUR, WHITE, colour
from grader.intake.formats.office.package import whole

# Photos, charts, diagrams, pen strokes, freehand shapes, embedded objects and WordArt.
_PICTURES = {
    "pic",
    "blip",
    "imagedata",
    "chart",
    "relIds",
    "contentPart",
    "ink",
    "custGeom",
    "polyline",
    "OLEObject",
    "textpath",
}
_NAMED = {"bg1": WHITE, "lt1": WHITE, "white": WHITE, "window": WHITE, "tx1": BLACK, "dk1": BLACK, "black": BLACK}
_OFF = ("f", "false")


class TextBox(NamedTuple):
    content: Element
    is_framed: bool
    fill: int | None


def contents(element: Element) -> Iterator[TextBox | None]:
    """What can be seen in a drawing: each text box, and None for each picture. Plain lines and arrows are neither."""
    if _is_hidden(element):
        return
    if element.tag in _PICTURES:
        yield None
    elif element.tag == "AlternateContent":
        yield from (item for child in alternative(element) for item in contents(child))
    elif (content := element.find("textbox/txbxContent")) is not None:
        fill = None if element.get("filled") in _OFF else _old_colour(element.get("fillcolor", "white"))
        yield TextBox(content, element.get("stroked") not in _OFF, fill)
    elif (content := _text_of(element)) is not None:
        yield TextBox(content, _is_framed(element), _paint(element.find("spPr"), element.find("style/fillRef")))
    else:
        yield from (item for child in element for item in contents(child))


def alternative(element: Element) -> list[Element]:
    """The first of the forms in which one thing is stored, which is the one that Office shows."""
    return list(element[0]) if len(element) else []


def solid_colour(properties: Element | None) -> int | None:
    fill = None if properties is None else properties.find("solidFill")
    return None if fill is None else _colour_in(fill)


def _text_of(shape: Element) -> Element | None:
    content = shape.find("txbx/txbxContent")
    if content is None:
        content = shape.find("txBody")
    # Excel gives every shape a body, and an empty one must not hide that the shape was drawn freehand.
    return (
        content if content is not None and len(content.findall("p/*")) > len(content.findall("p/endParaRPr")) else None
    )


def _is_hidden(element: Element) -> bool:
    names = (*element.findall("docPr"), *element.findall("cNvPr"), *element.findall("*/cNvPr"))
    if element.tag in ("anchor", "inline", "wsp", "sp", "pic") and any(n.get("hidden") in ("1", "true") for n in names):
        return True
    return "visibility:hidden" in element.get("style", "").replace(" ", "")


def _is_framed(shape: Element) -> bool:
    return _paint(shape.find("spPr/ln"), shape.find("style/lnRef")) not in (None, WHITE)


def _paint(properties: Element | None, themed: Element | None) -> int | None:
    """The colour of a shape's inside or outline: its own, or else the theme's."""
    for item in () if properties is None else properties:
        if item.tag.endswith("Fill"):
            return None if item.tag == "noFill" else _colour_in(item)
    return _colour_in(themed) if themed is not None and whole(themed.get("idx")) else None


def _colour_in(element: Element) -> int:
    if not len(element):
        return SOME_COLOUR
    name = element[0].get("lastClr") or element[0].get("val", "")
    found = _NAMED.get(name, colour(name))
    is_tinted = any(change.tag != "alpha" for change in element[0])
    return SOME_COLOUR if found is None or is_tinted else found


def _old_colour(text: str) -> int:
    found = _NAMED.get(text.partition(" ")[0], colour(text))
    return SOME_COLOUR if found is None else found
