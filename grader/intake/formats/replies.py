"""An email's own words, without the earlier messages that it quotes."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from grader.intake.formats import html, markup_limits, plain
from grader.intake.formats.document import Block, Document, Line
from grader.intake.formats.html import css
from grader.intake.formats.html import tree as html_tree

_FORWARD_SUBJECT = re.compile(r"(?i)\s*(?:fwd?|wg|tr|rv|enc|转发) ?[:：]")
_FORWARD_MARK = re.compile(r"(?i)forwarded message|weitergeleitete nachricht|message transféré|mensaje reenviado")
_QUOTED_SENDER = re.compile(r"(?m)^> ?From: ")
_QUOTE_MARK = re.compile(r"(?m)^> ?")
_WROTE = re.compile(
    r"(?:On|Am|Le|El|Em|Op|Il|在) ?.{5,250}(?:wrote|schrieb.{0,100}|écrit|escribió|escreveu|写道) ?[:：]"
)
_SENDER = re.compile(r"\*?(?:From|Von|De|发件人) ?[:：]")
_SENT = re.compile(r"\*?(?:Sent|Date|Gesendet|Datum|Envoyé|Enviado(?: el)?|Fecha|发送时间) ?[:：]")
_ADDRESSED = re.compile(r"\*?(?:To|An|À|Para|收件人) ?[:：]")
_NOT_WORDS = re.compile(r"(?i)sent from my .*|get outlook for .*|\W*original message\W*|\W*")
_QUOTES = {".gmail_quote", ".yahoo_quoted", ".protonmail_quote", ".moz-cite-prefix"}


def from_plain(text: str, subject: str) -> Sequence[Block]:
    text = markup_limits.checked(text)
    if _FORWARD_MARK.search(text) and _QUOTED_SENDER.search(text):
        text = _QUOTE_MARK.sub("", text)
    lines = text.split("\n")
    own = list(plain.blocks("\n".join("" if line.startswith(">") else line for line in lines)))
    own = _before_history(own, subject, is_marked=bool(_QUOTE_MARK.search(text)))
    return own if _has_words(own) else list(plain.blocks("\n".join(line.lstrip("> ") for line in lines)))


def from_html(text: str, subject: str) -> Sequence[Block]:
    root = html_tree.parse(text)
    quotes = [element for element in root.iter() if _is_quote(element)]
    for quote in quotes:
        quote.set("hidden", "")
    own = _before_history(html.shown(root).blocks, subject, is_marked=bool(quotes))
    if _has_words(own):
        return own
    for quote in quotes:
        del quote.attrib["hidden"]
    return html.shown(root).blocks


def _is_quote(element: Element) -> bool:
    if "hidden" in element.attrib or (element.get("type") != "cite" and css.names(element).isdisjoint(_QUOTES)):
        return False
    # Mail programs wrap a forwarded message in the same way.
    opening = "".join(text[:200] for text, _ in zip(element.itertext(), range(12), strict=False)).strip()
    return not (_FORWARD_MARK.search(opening[:80]) or _SENDER.match(opening))


def _before_history(blocks: Sequence[Block], subject: str, is_marked: bool) -> list[Block]:
    """The blocks up to where earlier messages start. If those were marked and are gone, own text may follow."""
    texts = [block.text if isinstance(block, Line) else "" for block in blocks]
    is_forwarding = bool(_FORWARD_SUBJECT.match(subject))
    dropped: set[int] = set()
    for at, text in enumerate(texts):
        is_forwarding = is_forwarding or bool(_FORWARD_MARK.search(text))
        attribution = _attribution(texts[at : at + 2])
        if (attribution and not is_marked) or (_is_header(texts[at : at + 5]) and not is_forwarding):
            dropped.update(range(at, len(texts)))
            break
        is_forwarding = is_forwarding and not _is_header(texts[at : at + 5])
        dropped.update(range(at, at + attribution))
    return [block for at, block in enumerate(blocks) if at not in dropped]


def _attribution(texts: list[str]) -> int:
    """How many of these lines say "On Monday, Ada wrote:", which a long address wraps."""
    for count in (1, 2):
        sentence = " ".join(texts[:count])
        if _WROTE.fullmatch(sentence) and re.search(r"@|\d:\d\d|20\d\d", sentence):
            return count
    return 0


def _is_header(texts: list[str]) -> bool:
    return bool(_SENDER.match(texts[0])) and all(any(map(field.match, texts)) for field in (_SENT, _ADDRESSED))


def _has_words(blocks: Sequence[Block]) -> bool:
    return any(not _NOT_WORDS.fullmatch(line.text[:200]) for line in Document(tuple(blocks)).lines())
