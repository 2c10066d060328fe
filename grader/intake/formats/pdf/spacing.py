"""What a gap between two words of a line stands for: nothing, a space or a tab."""

import re
from itertools import accumulate, pairwise

from grader.intake.formats.pdf.phrases import WIDE_GAP
from grader.intake.formats.pdf.words import BOXED, HIGHLIGHTED, LOWERED, RAISED, SPACE, Word

# In ems.
_TAB = 0.92
_SCRIPT_GAP = 0.3
_LETTER_GAP = 0.27
_THIN_SPACE = 0.21
_HAIR = 0.04

_SHIFTS = RAISED | LOWERED
_FIGURES = frozenset("0123456789.-−")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_DEGREES = ("◦", "∘", "°", "o")
_NAMES = re.compile(
    r"(?:arc)?(?:sin|cos|tan|cot)h?|ln|log|exp|erfc?|max|min"
    r"|B(?:tu|TU)|USD|EUR|day|hr|ft|lbm?|[kM]?Pa|[kM]Wh?|[kM]J|kg|[cmk]m"
)
_RECIPROCAL_UNIT = re.compile(r"(?<=\d)1/[a-zA-Z]")


def gap(before: Word, word: Word, ems: float) -> str:
    if ems > _TAB or (ems > SPACE and _are_two_numbers(before, word, ems)):
        return "\t"
    if word.style & _SHIFTS:
        return _gap_before_script(before, word, ems)
    if word.spaced:
        return " " if ems > -SPACE else ""
    if ems <= SPACE:
        # A number run into a fraction would read as a product.
        return " " if word.parts and before.chars and before.chars[-1].isalnum() else ""
    if ems < _SCRIPT_GAP and (before.text in _OPENING or word.text in _CLOSING):
        return ""
    return "" if ems < _THIN_SPACE and _is_one_number(before.text, word.text) else " "


def _are_two_numbers(before: Word, word: Word, ems: float) -> bool:
    """With only a space between them, they would read as one number in groups of three."""
    is_set_apart = ems > WIDE_GAP or (before.style ^ word.style) & (HIGHLIGHTED | BOXED)
    return bool(is_set_apart) and before.text[-1:].isdigit() and word.text[:1].isdigit()


def _is_one_number(before: str, after: str) -> bool:
    """TeX puts a thin space after every comma in maths, even in 1,200. LibreOffice puts one before it too."""
    at_comma = (before[-1:] == "," and after[:1].isdigit()) or (before[-1:].isdigit() and after[:1] == ",")
    return at_comma or (before in _FIGURES and after in _FIGURES)


def _gap_before_script(before: Word, word: Word, ems: float) -> str:
    if word.style & before.style & _SHIFTS:
        is_spelled_out = (before.text + word.text).isalpha() and 1 in (len(before.chars), len(word.chars))
        widest = _SCRIPT_GAP if is_spelled_out else _THIN_SPACE
        return " " if word.spaced or word.left - before.right > widest * word.size else ""
    return " " if ems > _SCRIPT_GAP or (ems > SPACE and word.style & RAISED and word.text in _DEGREES) else ""


def within_names(words: list[Word]) -> set[Word]:
    """The words that only go on with the name of a function or unit.

    A formula editor takes `tanh` for four variables unless it is told otherwise, and spaces them as a product.
    """
    runs: list[list[Word]] = []
    for before, word in pairwise(words):
        if word.spaced or word.left - before.right > _LETTER_GAP * word.size or word.style != before.style:
            continue
        if before.text[-1:].isalpha() and word.text.isalpha():
            if not runs or runs[-1][-1] is not before:
                runs.append([before])
            runs[-1].append(word)
    within = set()
    for run in runs:
        texts = [re.split(r"[\W\d]", word.text)[-1] for word in run]
        places = {edge: at for at, edge in enumerate(accumulate(map(len, texts), initial=0))}
        for name in _NAMES.finditer("".join(texts)):
            if name.start() in places and name.end() in places:
                first, stop = places[name.start()], places[name.end()]
                # `tan h` is meant as it stands.
                if not _NAMES.fullmatch(texts[first]):
                    within.update(run[first + 1 : stop])
    return within


def part_reciprocal_units(words: list[Word]) -> list[Word]:
    """LibreOffice leaves only a hair between a number and a unit, so `23.09 1/m` would read as 23.091 per metre."""
    parted = []
    for word in words:
        unit = _RECIPROCAL_UNIT.search(word.text) if "/" in word.chars else None
        at = unit.start() if unit and len(word.text) == len(word.chars) else 0
        if at and word.lefts[at] - word.rights[at - 1] > _HAIR * word.size:
            parted += [word.cut(0, at), word.cut(at, len(word.chars))]
            parted[-1].spaced = True
        else:
            parted.append(word)
    return parted
