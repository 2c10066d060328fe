"""An OpenDocument text file, with its changes accepted."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from grader.intake.formats.document import Document
from grader.intake.formats.odf.styles import Styles, fill, page_fill
from grader.intake.formats.odf.text import Text
from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import Look
from grader.intake.formats.office.package import Package, refusing

_UNREADABLE = "is not an OpenDocument text file that can be opened. Save it again as odt, docx or text."


def read(data: bytes) -> Document:
    with refusing(_UNREADABLE):
        return _document(Package(data))


def _document(package: Package) -> Document:
    content, shared = package.part("content.xml"), package.optional_part("styles.xml")
    body = content.find("body/text")
    if body is None:
        raise ValueError("no text")
    # The body and the page styles each have automatic styles of their own, with the same names.
    body_styles, page_styles = (
        Styles([*shared.findall("styles"), *root.findall("automatic-styles")]) for root in (content, shared)
    )
    masters = {master.get("name", ""): master for master in shared.iterfind("master-styles/master-page")}
    usual = "Standard" if "Standard" in masters else next(iter(masters), "")
    look = _page_look(masters.get(usual, Element("")), page_styles)

    flow = Flow(paged=body.find(".//soft-page-break") is not None)
    text = Text(package, body_styles, flow)
    text.blocks(body, look)
    margins = Text(package, page_styles, flow)
    for master in _used(masters, [*text.masters, usual]):
        for margin in master:
            if margin.tag.startswith(("header", "footer")) and margin.get("display") != "false":
                with flow.margin(f"page {margin.tag.partition('-')[0]}"):
                    margins.blocks(margin, look)
    comments = (" ".join("".join(line.itertext()) for line in each.findall("p")) for each in body.iter("annotation"))
    return replace(flow.document(), comments=tuple(comments))


def _page_look(master: Element, styles: Styles) -> Look:
    paper = fill(styles.settings("drawing-page", master.get("style-name", "")), "drawing-page")
    if paper is None:
        paper = page_fill(styles.others.get(master.get("page-layout-name", "")))
    return Look() if paper is None else Look(paper=paper)


def _used(masters: dict[str, Element], names: list[str]) -> list[Element]:
    """These page styles, and those that follow on from them."""
    found: dict[str, Element] = {}
    for name in names:
        while name in masters and name not in found:
            found[name] = masters[name]
            name = masters[name].get("next-style-name", "")
    return list(found.values())
