"""The labels that open a problem or a part in a worked page: `Problem 2`, `2(b)`, `b)`, `(ii)`, `2.`"""

import re
from typing import NamedTuple

_PROBLEM = (
    r"(?:(?:solutions?|answers?|ans|soln?)\.? ?(?:to |for |of )?)?"
    r"(?:(?P<word>problem[ae]?|question|exercise|task|prob|ques|qn|qu|ex|exercice|ejercicio|aufgabe|soru|opgave|no|nr"
    r"|number|[qp#])\.?[ -]?(?:no\.? ?|number |# ?)?)"
)
_SPELLED = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_END = r"(?![\w'^]|[.,]\d)"
_ITS_PART = rf"(?:[ ._:,;-]{{0,3}}(?:part )?\((?P<bracketed>[a-z]|[ivx]{{2,4}})\)|(?:[._-]?|[ ,:-]{{1,3}}part |\.? (?=[a-z](?:[.):]|$)))(?P<letter>[a-z]){_END}|\.(?P<index>\d){_END})"
_NAMED = re.compile(
    rf"{_PROBLEM}(?:(?P<number>\d\d?)|(?<= )(?P<spelled>{'|'.join(_SPELLED + _ROMAN)})\b)(?:{_ITS_PART}|{_END})",
    re.IGNORECASE,
)
_SOLUTION = re.compile(
    r"(?:solution|answer|ans|soln?)\.? ?(?:to |for )?(?P<number>\d\d?)(?:[.:)]|$)(?!\d)", re.IGNORECASE
)
_NUMBER_AND_PART = re.compile(
    rf"(?:(?:part|answer|ans)\.? (?:to |for )?)?\(?(?P<number>\d\d?)\)?{_ITS_PART}", re.IGNORECASE
)
_BARE_NUMBER = re.compile(
    r"(?P<opens>(?i:part )|\(?)(?P<number>\d\d?)(?P<closes>\.?\)|[.:](?!\d)| - | ;|$| (?=[A-Z][a-z ]))"
)
_PART = re.compile(
    r"(?i:(?:(?:answer|ans|solution)\.? (?:to |for )?)?parts? ?\(?(?P<named>[a-z]|[ivx]{2,4})(?![\w'])\)?"
    r"|(?:(?:answer|ans|solution)\.? ?(?:to |for )?)?\((?P<bracketed>[a-z]|[ivx]{2,4})\)"
    r"|(?P<closed>[a-z]|[ivx]{2,4})\.?\))"
    r"|(?P<dotted>[a-hA-H]|[ivx]{1,4})\.(?= |$)|(?P<spaced>[a-g])(?::| - | ;|$)"
)
_MORE_PARTS = re.compile(
    r"\)?(?:, ?| ?(?:and|&|\+|/) ?| ?(?P<range>-|to) ?)(?:\d?\((?P<one>[a-h])\)|\d?(?P<two>[b-h])(?![\w'(]| ?[=*/]))"
)
_PUNCTUATION = re.compile(r"\)?[ .:;,)]*(?:-+ (?!\d)|= )?")
_IN_A_SENTENCE = re.compile(
    rf"(?i)(?:(?:for|in|on|to|now|next|then|finally|lastly|moving|turning|and|the|my|ok|so),? )+"
    rf"(?:(?={_PROBLEM.replace('?P<word>', '?:')}\d|part |\([a-h]\)|\d\(?[a-h]\b)|(?P<ordinal>{'|'.join(_ORDINALS)}) (?:problem|question|one)\b)"
)
_MAY_OPEN = re.compile(
    r"(?:(?<=[.;!] )|(?<=[:,] )(?=\(|\d?[a-h]\)|\d[a-h]\b|[Pp]art )|(?<=and )(?=\([a-h]\)|for |in part)|(?<=[^\W\d] )(?=\d?[b-h]\) \S|\([b-h]\) \S+ ?=))"
    r"(?=[(\d]|[a-h]\)|(?i:part|problem|question|q\d|for|in |on |now|next|then|finally|lastly|moving|turning|the \w+ (?:problem|question)))"
)
_AFTER_A_TITLE = re.compile(
    r"(?!.*\b(?:as|from|like|see)\b)[^\d=.]{3,60}(?: \(| - |: |, )(\D{1,10}\d\d?[a-h]?)\)?[.:]?"
)
_REFERS_BACK = re.compile(r"(?i)\b(?:from|in|of|see|using|use|as|with|part|parts|eq|equation|than|like)\.? $")
_TRAILING = re.compile(
    r"(?i)[ ,;.)]*(?:(?:<[-=]*|←|⇐|-+|\.\.+|#) ?)?\(?(?:(?:final )?(?:answer|ans)\.? ?(?:to |for )?)?(?:part ?)?"
    r"(?:\(?(?P<number>\d\d?)\.? ?)?(?(number)\(?|(?:\(|(?<=part )|(?<=\()|(?<=ans )|(?<=answer )))(?P<letter>[a-h])\)*(?: answer| ans)?[ .)]*$"
)


class Heading(NamedTuple):
    """`end` is where the text after it starts. A `bare` one, in that form, may be something else."""

    number: int | None
    letters: str
    end: int
    bare: str = ""


def heading_of(text: str) -> Heading | None:
    """The label that the text opens with.

    >>> heading_of("Q2 (b) The flux"), heading_of("ii) T = 3"), heading_of("2.5 W")
    (Heading(number=2, letters='b', end=7, bare=''), Heading(number=None, letters='b', end=4, bare=''), Heading(number=2, letters='e', end=4, bare='index'))
    """
    start = 0
    if prose := _IN_A_SENTENCE.match(text):
        if prose["ordinal"]:
            return Heading(_ORDINALS.index(prose["ordinal"].lower()) + 1, "", prose.end())
        start = prose.end()
    if found := _NAMED.match(text, start) or _NUMBER_AND_PART.match(text, start) or _SOLUTION.match(text, start):
        return _numbered(found, text)
    if found := _PART.match(text, start):
        form = "letter" if found["spaced"] else ""
        return _with_more_parts(Heading(None, _letter(found[found.lastgroup or 0]), found.end(), form), text)
    if found := _BARE_NUMBER.match(text):
        return Heading(int(found["number"]), "", _after(text, found.end()), f"{found['opens']}N{found['closes']}")
    if (found := _AFTER_A_TITLE.fullmatch(text)) and (number := _NAMED.fullmatch(found[1])):
        return (_numbered(number, found[1]) or Heading(None, "", 0))._replace(end=0)
    return None


def _numbered(found: re.Match[str], text: str) -> Heading | None:
    groups = found.groupdict()
    spelled = (groups.get("spelled") or "").lower()
    number = int(groups["number"] or (_SPELLED + _ROMAN).index(spelled) % len(_SPELLED) + 1)
    word, letter = groups.get("word") or "", groups.get("bracketed") or groups.get("letter") or ""
    following = text[found.end() :]
    if len(word) == 1 and not letter and re.match(r" ?[=*/+]", following):
        return None  # Q1 is a heat flow
    if index := groups.get("index"):
        return Heading(number, chr(ord("a") + int(index) - 1), _after(text, found.end()), "" if word else "index")
    if (
        not word
        and groups.get("letter")
        and (re.match(r" ?[*/+]", following) or (letter in "CFKW" and not re.match(r"[.):]", following)))
    ):
        return None  # 2C is a temperature, and 2h/k a formula
    return _with_more_parts(Heading(number, _letter(letter), found.end()), text)


def _letter(typed: str) -> str:
    typed = typed.lower()
    return chr(ord("a") + _ROMAN.index(typed)) if typed in _ROMAN else typed[:1]


def _with_more_parts(heading: Heading, text: str) -> Heading:
    """As in `(c) and (d)` or `a-c`."""
    letters, end = heading.letters, heading.end
    while letters and (more := _MORE_PARTS.match(text, end)):
        last = more["one"] or more["two"]
        letters += "".join(map(chr, range(ord(letters[-1]) + 1, ord(last) + 1))) if more["range"] else last
        end = more.end()
    return heading._replace(letters=letters, end=_after(text, end))


def _after(text: str, position: int) -> int:
    punctuation = _PUNCTUATION.match(text, position)
    return punctuation.end() if punctuation else position


def next_heading(text: str) -> int | None:
    """Where a label stands further on in a line, as in `(a) 5 W, (b) 7 W`. A reference such as `from (a)` is none."""
    for place in _MAY_OPEN.finditer(text):
        at = place.start()
        heading = heading_of(text[at : at + 80])
        if not heading or heading.bare or _REFERS_BACK.search(text[max(0, at - 12) : at]):
            continue
        is_in_brackets = text.count("(", 0, at) > text.count(")", 0, at)
        if not is_in_brackets and text[at + heading.end :].strip(" .") and not _TRAILING.fullmatch(text, at):
            return at
    return None


def trailing_label(tail: str) -> tuple[int | None, str] | None:
    """The label after a value, as in `768 W <- answer (b)`."""
    found = _TRAILING.match(tail) if len(tail) < 40 else None
    return (int(found["number"]) if found["number"] else None, found["letter"].lower()) if found else None
