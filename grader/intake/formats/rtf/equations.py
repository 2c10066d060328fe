"""An equation in an RTF file, which is Word's equation markup with control words for tags."""

import re
from xml.etree.ElementTree import Element, SubElement

from grader.intake.formats.office.flow import Flow
from grader.intake.formats.office.looks import Look
from grader.intake.formats.rtf.groups import Group, Word
from grader.intake.formats.rtf.state import State
from grader.intake.formats.word import omml

_PICTURES = {"mmathPict", "shppict", "nonshppict", "pict"}
_TAG = re.compile(
    r"m(oMath|e|f|num|den|sSup|sSub|sSubSup|sPre|sup|sub|lim|limLow|limUpp|d|rad|deg|nary|func|fName|acc|bar|m|mr"
    r"|borderBox|eqArr|phant|groupChr|\w+Pr|\w*[cC]hr|type|pos|show|degHide|hide\w+|strike\w+)"
)


def write(group: Group, state: State, around: Look, flow: Flow) -> None:
    """Add the equation in this group to the flow."""
    root = Element("math")
    looks: dict[Element, Look] = {}

    def build(group: Group, state: State, parent: Element, is_setting: bool) -> None:
        for item in state.read(group.items):
            if isinstance(item, Group):
                if item.name not in _PICTURES:
                    build(item, state.copy(), parent, is_setting)
            elif isinstance(item, Word):
                if tag := _TAG.fullmatch(item.name):
                    is_setting |= parent.tag.endswith("Pr")
                    parent = SubElement(parent, tag[1], {"val": ""} if is_setting else {})
            elif is_setting:
                parent.set("val", (parent.get("val", "") + item).strip()[:10])
            else:
                run = SubElement(parent, "r")
                SubElement(run, "t").text = item
                looks[run] = state.look(around)

    build(group, state.copy(), root, False)
    flow.count_equation(root)
    equations = _equations(root)
    if not equations:
        flow.picture()  # all that was saved of it
    flow.add_lines(line for equation in equations for line in omml.lines(equation, looks.__getitem__))


def _equations(element: Element) -> list[Element]:
    """The outermost equations. Word puts those of one display on lines of their own."""
    return [found for child in element for found in ([child] if child.tag == "oMath" else _equations(child))]
