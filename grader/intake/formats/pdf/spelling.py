"""The words of one line, written out as spans."""

from itertools import groupby, takewhile

from grader.intake.formats.document import Span, Style, typed
from grader.intake.formats.pdf import spacing
from grader.intake.formats.pdf.phrases import find_phrases
from grader.intake.formats.pdf.words import BY_LEFT, LOWERED, RAISED, STRUCK, Kind, Word

_SHIFTS = RAISED | LOWERED
_STYLES = [Style(bits) for bits in range(2 * max(map(int, Style)))]
_SLASHES = (["/"], ["⁄"], ["∕"])

Run = tuple[str, int]


def spell(words: list[Word], size: float) -> tuple[Span, ...]:
    return tuple([Span(text, _STYLES[style]) for text, style in _runs(words, size)])


def _runs(words: list[Word], size: float) -> list[Run]:
    runs: list[Run] = []
    text, style = "", 0
    before: Word | None = None
    edge = 0.0
    words = spacing.part_reciprocal_units(_in_order(words))
    within_names = spacing.within_names(words)
    for word in words:
        if before is None:
            gap, edge = "", word.right
        else:
            gap = "" if word in within_names else spacing.gap(before, word, (word.left - edge) / size)
            if word.right > edge:
                edge = word.right
        before = word
        if word.style == style and not word.marks and not word.parts:
            text += gap + "".join(word.chars)
            continue
        for more, its_style in _word_runs(word):
            for piece, piece_style in ((gap, style & its_style), (more, its_style)):
                if piece and piece_style != style:
                    runs.append((text, style))
                    text, style = "", piece_style
                text += piece
            gap = ""
    return [run for run in [*runs, (text, style)] if run[0]]


def _in_order(words: list[Word]) -> list[Word]:
    """From left to right, but with a subscript whole before the superscript that stands over it."""
    words = sorted(words, key=BY_LEFT)
    raised = [at for at, word in enumerate(words) if word.style & RAISED]
    for at in raised:
        if at + 2 < len(words) and words[at + 1].chars in _SLASHES:
            _level_slanted_fraction(words, at + 1)
    if not raised or not any(word.style & LOWERED for word in words):
        return words
    ordered: list[Word] = []
    for _, group in groupby(words, lambda word: bool(word.style & _SHIFTS)):
        ordered += sorted(group, key=lambda word: word.style & RAISED)
    return ordered


def _level_slanted_fraction(words: list[Word], at: int) -> None:
    """Small type on both sides of a slash is a fraction, whose top is not a power."""
    slash, top, bottom = words[at], words[at - 1], words[at + 1]
    if (
        top.style & RAISED
        and not slash.style & _SHIFTS
        and not bottom.style & RAISED
        and bottom.size < 0.9 * slash.size
    ):
        for side, shift in ((words[at - 1 :: -1], RAISED), (words[at + 1 :], LOWERED)):
            for word in takewhile(lambda word: word.size < 0.9 * slash.size, side):
                word.style &= ~shift


def _word_runs(word: Word) -> list[Run]:
    if word.parts:
        return _compound_runs(word)
    if not word.marks:
        return [("".join(word.chars), word.style)]
    return [(char, word.style | mark) for char, mark in zip(word.chars, word.marks, strict=True)]


def _compound_runs(word: Word) -> list[Run]:
    """`(top)/(bottom)` or `√(inside)`. The brackets have the styles that all the contents share."""
    parts = [_part_runs(part, word.style & _SHIFTS) for part in word.parts]
    shared = ~(_SHIFTS | STRUCK)
    for _, style in (run for part in parts for run in part):
        shared &= style
    own = word.style | shared if any(parts) else word.style
    if word.kind is Kind.ROOT:
        return [(word.text + "(", own), *parts[0], (")", own)]
    return [("(", own), *parts[0], (")/(", own), *parts[1], (")", own)]


def _part_runs(part: list[Word], shift: int) -> list[Run]:
    words = [word for phrase in find_phrases(part) for word in phrase.words] if len(part) > 1 else part
    runs = [(text.replace("\t", " "), style) for text, style in _runs(words, max(word.size for word in part))]
    if not shift:
        return runs
    spans = typed(Span(text, _STYLES[style]) for text, style in runs)
    return [(span.text, int(span.style) & ~_SHIFTS | shift) for span in spans]
