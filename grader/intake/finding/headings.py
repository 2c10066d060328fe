"""The labels that open a problem or a part in a worked page: `Problem 2`, `2(b)`, `b)`, `(ii)`, `2.`"""

import re
from typing import NamedTuple

_SPELLED = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_PROBLEM_WORD = (
    r"problem[ae]?|question|exercise|task|prob|ques|qn|qu|ex|exercice|ejercicio|esercizio|aufgabe|soru|opgave|zadanie"
    r"|no|nr|number|[qp\#]"
)
_ANSWER = r"(?P<answer>(?:final\ )?(?:answers?|ans|solutions?|soln?)\b\.?\ ?(?:to\ |for\ |of\ )?)?"
_END = r"(?![\w'^]|[.,]\d)"
_LETTER = r"(?:[ivx]{2,4}|[a-z])"
_ITS_PART = rf"""(?:
      [ ._:,;-]{{0,3}}(?:part\ )?\((?P<bracketed>{_LETTER})\)
    | (?:[._-]?|[ ,:-]{{1,3}}part\ |\.?\ (?={_LETTER}(?:[.):]|\ ;|$)))(?P<letter>{_LETTER}){_END}
    | (?:[.-]|\((?=\d\)(?:\ [^\W\d]|[:.]|$)))(?P<index>\d\d?){_END}
    )"""
_FLAGS = re.IGNORECASE | re.VERBOSE

_NAMED = re.compile(
    rf"""{_ANSWER}(?P<word>{_PROBLEM_WORD})\.?[ -]?(?:n[o°]\.?\ ?|number\ |[#]\ ?|\((?=\d+\)))?
    (?:(?P<number>\d\d?)|(?<=\ )(?P<spelled>{"|".join(_SPELLED + _ROMAN)})\b)(?:\)?{_ITS_PART}|{_END})""",
    _FLAGS,
)
_NUMBER_AND_PART = re.compile(rf"{_ANSWER}(?:part\ )?\(?(?P<number>\d\d?)\)?{_ITS_PART}", _FLAGS)
_SOLUTION_OF = re.compile(rf"(?=[as]){_ANSWER}(?P<number>\d\d?)(?:[.:)](?!\d)|$)", re.IGNORECASE)
_PART = re.compile(
    rf"""(?i:{_ANSWER}(?:
          (?:parts?|point|item)\ ?\(?(?P<named>{_LETTER})(?![\w'])\)?
        | \((?P<bracketed>{_LETTER})\)
        | (?P<closed>{_LETTER})\.?\)
    ))
    | (?P<ordinal>\d)°\)
    | (?P<dotted>[a-hA-H]|[ivx]{{1,4}})\.(?=\ |$)
    | (?P<loose>[a-g]|[ivx]{{1,4}})(?::|\ -\ |\ ;|$)""",
    re.VERBOSE,
)
_LISTED = re.compile(
    r"(?P<opens>(?i:part |step )|\(?)(?P<number>\d\d?)(?P<closes>\.?\)|[.:](?!\d)| [-·] (?![\d.]+ ?[=*/(])| ;|,(?=\D))"
)
_NUMBER_IN_A_TITLE = re.compile(
    r"(?P<opens>(?:[^\W\d]+\.? ?)?)(?P<number>\d\d?)(?:\.(?P<index>\d))?(?=$|[.:]? (?:- )?[^\W\d]{2}|: | ∴)"
    r"|(?P<roman>[IVX]{1,4})(?:[.:)]| ;| -)(?: |$)"
)
_AFTER_A_TITLE = re.compile(
    r"(?!.*\b(?:as|from|like|see)\b)[^\d=.]{3,60}(?: \(| - |: |, )(\D{1,10}\d\d?[a-h]?)\)?[.:]?"
)
_IN_A_SENTENCE = re.compile(
    rf"""(?:(?:for|in|on|to|now|next|then|finally|lastly|moving|turning|and|the|my|ok|so),?\ )+
    (?: (?=(?:{_PROBLEM_WORD})\.?\ ?\d|part\ |\(?[a-h]\)|\d\(?[a-h]\b)
      | (?P<ordinal>{"|".join(_ORDINALS)})\ (?:problem|question|one)\b )""",
    _FLAGS,
)
_MORE_PARTS = re.compile(
    r"\)?(?:, ?| ?(?:and|y|et|und|&|\+|/) ?| ?(?P<range>-|to) ?)"
    r"(?:\d?\((?P<one>[a-h])\)|\d?(?P<two>[b-h])(?![\w'(]| ?[=*/]))"
)
_PUNCTUATION = re.compile(r"\)?(?: of \d\b)?[ .:;,)]*(?:-+ (?![\d.]+ ?(?:°|C\b))|= |· )?")
_ARITHMETIC_FOLLOWS = re.compile(r"\)?(?:[*/^]| [*/+·] (?![A-Z][a-z]{2}))")

_MAY_OPEN = re.compile(
    r"""(?<=[.;!]\ )(?=[(\d]|[a-h][.)]|(?i:part|problem|question|q\d|for|in\ |on\ |now|next|then|finally|lastly|moving))
    | (?<=[:,]\ )(?=\(|\d[a-h]\b|[Pp]art\ )
    | (?<=and\ )(?=\([a-h]\)|for\ |in\ part)
    | (?<=\S\ )(?=\d?[a-h]\)\ \S|\([b-h]\)\ \S+\ ?=)""",
    re.VERBOSE,
)
_REFERS_BACK = re.compile(r"(?i)\b(?:from|in|of|see|using|use|as|with|part|parts|eq|equation|than|like)\.? $")
_TRAILING = re.compile(
    r"""[ ,;.)]*(?:(?:<[-=]*|←|⇐|-+|\.\.+|[#])\ ?)?\(?(?:(?:final\ )?(?:answer|ans)\.?\ ?(?:to\ |for\ )?)?(?:part\ ?)?
    (?:\(?(?P<number>\d\d?)\.?\ ?)?
    (?(number)\(?|(?:\(|(?<=part\ )|(?<=\()|(?<=ans\ )|(?<=answer\ )))
    (?P<letter>[a-h])\)*(?:\ answer|\ ans)?[ .)]*$""",
    _FLAGS,
)
_BEFORE_IN_PASSING = re.compile(
    r"^(?!.*\b(?:[Ff]rom|[Uu]sing|[Ww]ith|as|like|than) (?:\S+ ){0,4}\([a-h]\))"
    r".*\b(?:[Ff]or|in|to|of) (?:part )?\(([a-h])\)(?:,| is| was| comes| I| we) [^\d()=]{0,30}$"
)
_AFTER_IN_PASSING = re.compile(r" (?:\((?:part|item) |for (?:part )?\()([a-h])\)")
_LONGEST_LABEL = 120


class Heading(NamedTuple):
    """`end` is where the text after it starts. It `declares` an answer if it says so, as `Answer (b)` does.

    One with a `form` may be something else: `N.` an item of any list, `letter` a symbol, `N.N` a number.
    `minor` is the 1 of `2.1`.
    """

    number: int | None
    letters: str
    end: int
    form: str = ""
    minor: int = 0
    declares: bool = False


def heading_of(text: str, last_letter: str = "z") -> Heading | None:
    """The label that the text opens with. No part of the sheet comes after `last_letter`.

    >>> heading_of("Q2 (b) The flux")[:3], heading_of("ii) T = 3")[:3], heading_of("(q)/(A) = 5", "d")
    ((2, 'b', 7), (None, 'b', 4), None)
    """
    text, start = text[:_LONGEST_LABEL], 0
    if prose := _IN_A_SENTENCE.match(text):
        if prose["ordinal"]:
            return Heading(_ORDINALS.index(prose["ordinal"].lower()) + 1, "", prose.end())
        start = prose.end()
    for read in (_numbered, _lettered, _listed, _in_a_title):
        heading = read(text, start)
        if heading and heading.letters[:1] <= last_letter:
            return heading
    return None


def _numbered(text: str, start: int) -> Heading | None:
    found = _NAMED.match(text, start) or _NUMBER_AND_PART.match(text, start) or _SOLUTION_OF.match(text, start)
    if not found or _ARITHMETIC_FOLLOWS.match(text, found.end()):
        return None
    groups, following = found.groupdict(), text[found.end() :]
    word, letter = groups.get("word") or "", groups.get("bracketed") or groups.get("letter") or ""
    is_a_heat_flow = len(word) == 1 and not letter and following.lstrip().startswith("=")
    is_a_quantity = not word and groups.get("letter") in tuple("CFKWV") and not re.match(r"[.):]| - ", following)
    if is_a_heat_flow or is_a_quantity:
        return None
    spelled = (groups.get("spelled") or "").lower()
    number = int(groups["number"] or (_SPELLED + _ROMAN).index(spelled) % len(_SPELLED) + 1)
    heading = Heading(number, _letter(letter), found.end(), declares=_declares(found))
    if groups.get("index"):
        heading = heading._replace(minor=int(groups["index"]), form="" if word else "N.N")
    return _with_more_parts(heading, text)


def _lettered(text: str, start: int) -> Heading | None:
    found = _PART.match(text, start)
    if not found or _ARITHMETIC_FOLLOWS.match(text, found.end()):
        return None
    letter, form = _letter(found[found.lastgroup or 0]), "letter" if found["loose"] else ""
    return _with_more_parts(Heading(None, letter, found.end(), form, declares=_declares(found)), text)


def _listed(text: str, start: int) -> Heading | None:
    found = _LISTED.match(text)
    if not found or _ARITHMETIC_FOLLOWS.match(text, found.end()):
        return None
    return Heading(int(found["number"]), "", _after(text, found.end()), f"{found['opens']}N{found['closes']}".lower())


def _in_a_title(text: str, start: int) -> Heading | None:
    """A number that may count the problems in words of any language. It stays in the text."""
    if (after := _AFTER_A_TITLE.fullmatch(text)) and (heading := _numbered(after[1], 0)):
        return heading._replace(end=0)
    if not (found := _NUMBER_IN_A_TITLE.match(text)):
        return None
    if roman := (found["roman"] or "").lower():
        return Heading(_ROMAN.index(roman) + 1, "", 0, "roman") if roman in _ROMAN else None
    return Heading(int(found["index"] or found["number"]), "", 0, f"{found['opens']}N".lower())


def _declares(found: re.Match[str]) -> bool:
    return "ans" in (found["answer"] or "").lower()


def _letter(typed: str) -> str:
    typed = _ROMAN[int(typed) - 1] if typed.isdigit() else typed.lower()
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


def next_heading(text: str, last_letter: str, opened_by: str) -> int | None:
    """Where a label stands further on in a line, as in `(a) 5 W, (b) 7 W`. A reference such as `from (a)` is none.

    In a line that is `opened_by` a part's letter, the next letter needs no punctuation before it.
    """
    places = [place.start() for place in _MAY_OPEN.finditer(text)]
    if opened_by and (in_turn := f"{text} ".find(f" ({chr(ord(opened_by[-1]) + 1)}) ")) > 0:
        places.append(in_turn + 1)
    for at in sorted(places):
        if text.count("(", 0, at) > text.count(")", 0, at) or _REFERS_BACK.search(text[max(0, at - 12) : at]):
            continue
        heading = heading_of(text[at : at + _LONGEST_LABEL], last_letter)
        if heading and heading.end and not heading.form:
            is_last = not text[at + heading.end :].strip(" .") or _TRAILING.fullmatch(text, at)
            # It labels the value before it, unless that has a label and the line has only wrapped.
            return at if not is_last or (opened_by and heading.letters > opened_by) else None
    return None


def trailing_label(tail: str) -> tuple[int | None, str] | None:
    """The label after a value, as in `768 W <- answer (b)`."""
    found = _TRAILING.match(tail) if len(tail) < _LONGEST_LABEL else None
    return (int(found["number"]) if found["number"] else None, found["letter"].lower()) if found else None


def label_in_passing(lead: str, tail: str) -> str:
    """The letter in `the flux in (b) is 5 W` or `5 W (part b), so`, if there is one."""
    found = _BEFORE_IN_PASSING.search(lead) or _AFTER_IN_PASSING.match(tail)
    return found[1] if found else ""
