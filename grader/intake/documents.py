"""The text of a docx, RTF or HTML file. Superscripts become powers, and table cells tabs."""

import html
import re
from xml.etree.ElementTree import Element

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.archives import open_small_zip, read_member

# What the Symbol font shows for the codes that Word stores.
_SYMBOL_FONT = {"B0": "°", "2D": "-", "B4": "×", "D7": "·", "6D": "µ", "44": "Δ", "57": "Ω"}
_HTML_TOKEN = re.compile(r"<(/?)([A-Za-z][\w:]*+)[^<>]*+>|<[!?][^<>]*+>|([^<]+|<)")
_BLOCKS = {"p", "div", "br", "li", "tr", "pre", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_CELLS = {"td", "th"}
_HIDDEN = {"script", "style", "title", "xml", "del", "s", "strike"}


def _raised(text: str) -> str:
    text = text.strip()
    return "°" if text in ("o", "°", "º") else f"^({text})" if text else ""


def _join_powers(text: str) -> str:
    """Editors split one superscript into several runs, and some type the degree as a raised zero."""
    return re.sub(r"\^\(0\)(?= ?[CF]\b)", "°", text.replace(")^(\0", "").replace("\0", ""))


def docx_text(data: bytes) -> str:
    """The body of a Word document, with its changes accepted."""
    from defusedxml import ElementTree

    with open_small_zip(data) as archive:
        try:
            xml = read_member(archive, archive.getinfo("word/document.xml"), limits.DOCUMENT_XML_BYTES)
            return _join_powers(_word_text(ElementTree.fromstring(xml)))
        except (KeyError, ValueError, SyntaxError, RecursionError, LookupError):
            raise InputError("is not a Word document that can be opened. Save it again as docx or text.") from None


def _word_text(element: Element) -> str:
    tag = element.tag.rpartition("}")[2]
    attributes = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    if tag == "t":
        return element.text or ""
    if tag in ("del", "moveFrom", "pPr", "Fallback"):
        return ""
    if tag == "sym":
        return _SYMBOL_FONT.get(attributes.get("char", "")[-2:].upper(), "\ufffd")
    pieces = [_word_text(child) for child in element]
    text = "".join(pieces)
    if tag == "r":
        style = {
            child.tag.rpartition("}")[2]: next(iter(child.attrib.values()), "")
            for child in element.iterfind("{*}rPr/*")
        }
        if style.get("strike", "0") not in ("0", "false"):
            return ""
        return _raised(text).replace("^(", "^(\0") if style.get("vertAlign") == "superscript" else text
    if tag == "tr":
        return "\t".join(" ".join(cell.split()) for cell in pieces if cell) + "\n"
    marks = {
        "p": f"{text}\n",
        "br": "\n",
        "cr": "\n",
        "tab": "\t",
        "noBreakHyphen": "-",
        "sup": _raised(text),
    }
    return {**marks, "num": f" ({text})", "den": f"/({text})"}.get(tag, text)


def rtf_text(data: bytes) -> str:
    """The text of an RTF file, as TextEdit and WordPad save it."""
    from striprtf.striprtf import rtf_to_text

    limits.check_size(len(data), limits.TEXT_BYTES)
    source = data.decode("latin-1")
    source = re.sub(
        r"\\super(?![a-z])((?:\s|\\[a-z]+-?\d*)*)([^\\{}]*)",
        lambda run: f"{run[1]} {_raised(run[2])}".replace("  ", " "),
        source,
    )
    try:
        text = str(rtf_to_text(source, errors="replace"))  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, TypeError):
        raise InputError("is not an RTF file that can be opened. Save it again as plain text.") from None
    return _join_powers(text.replace("|", "\t"))


def html_text(source: str) -> str:
    """The visible text of an LMS's online-text page.

    html.parser is not used, as it takes minutes over a megabyte of unclosed tags.
    """
    limits.check_size(len(source), limits.TEXT_BYTES)
    pieces: list[str] = []
    inside: set[str] = set()
    for closing, name, text in _HTML_TOKEN.findall(source):
        if tag := name.lower():
            (inside.discard if closing else inside.add)(tag)
            if closing and tag in _CELLS:
                pieces.append("\t")
            elif tag in _BLOCKS and (tag == "tr" or not inside & _CELLS):
                pieces.append("\n")
        elif not inside & _HIDDEN:
            text = html.unescape(re.sub(r"&#\d{9,}", "?", text.strip("\n") if "tr" in inside else text))
            pieces.append(_raised(text) if "sup" in inside else text)
    return _join_powers("".join(pieces))
