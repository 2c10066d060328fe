"""A page's characters, gathered into words."""

import math
from collections import Counter
from collections.abc import Sequence
from ctypes import c_uint16, c_void_p
from itertools import groupby, repeat
from operator import itemgetter
from typing import Any

from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.characters import (
    ACCENTS,
    BRACKETS,
    MINUS,
    OPERATORS,
    PIECES,
    UNKNOWN,
    Family,
    character,
)
from grader.intake.formats.pdf.geometry import Box, View, middle
from grader.intake.formats.pdf.objects import Objects
from grader.intake.formats.pdf.pens import Pen, find_pens, find_reprints, reprinted
from grader.intake.formats.pdf.words import ASCENT, AXIS, BOLD, DESCENT, SPACE, Kind, Word

_SMALLEST_POINTS = 3
_FAINTEST_OPACITY = 0.06
_HIGH_HALVES, _LOW_HALVES = range(0xD800, 0xDC00), range(0xDC00, 0xE000)
_BLANK_CODES = frozenset(b" \r\n")

_HALF_EM_CODES = frozenset(b"0123456789o")
_SCRIPT_CODES = frozenset(map(ord, "0123456789-−"))

_ALWAYS_TALL = frozenset([*PIECES, *OPERATORS, "√"])
_JUDGED_BY_SHAPE = frozenset([*_ALWAYS_TALL, *BRACKETS, *ACCENTS, UNKNOWN])
_SHARED_BY_BITMAPS = ("=", "Ö")
# Most of a page is these, which need no second look.
_PLAIN = {code: chr(code) for code in range(0x21, 0x7F) if chr(code) not in _JUDGED_BY_SHAPE}
# In ems.
_TALL = 1.15
_SCRIPT_SIZE = 0.65
_SCRIPT_WIDTH = 0.43


class Glyphs:
    """What PDFium knows of each character, in lists, and of the text objects that draw them."""

    def __init__(self, text_page: Any) -> None:
        # Held, or PDFium's copy would be freed. It is closed with its page.
        self._text_page = text_page
        self._text = text = native.handle(text_page.raw)
        count = text_page.count_chars()
        places = range(count)
        self._codes, halves = _read_codes(text, count)
        self._owners: list[int] = list(map(native.char_object, repeat(text), places))
        self._unmapped: list[int] = list(map(native.char_unmapped, repeat(text), places))
        self._rooms = native.RECTANGLE.many(native.char_room, count, repeat(text), places)
        self._join_halves(halves)
        # PDFium's own spaces and line ends belong to no object, or to any.
        self._last = {
            owner: at for at, owner, code in zip(places, self._owners, self._codes, strict=True)
            if owner and (code not in _BLANK_CODES or self._unmapped[at] > 0)
        }  # fmt: skip
        a, b, c, d, self._xs, self._ys = native.MATRIX.many(
            native.char_matrix, len(self._last), repeat(text), self._last.values()
        )
        self._pens = find_pens(list(map(c_void_p, self._last)), list(zip(a, b, c, d, strict=True)))
        if any(pen.family is Family.BITMAP for pen in set(self._pens)):
            self._weigh_bitmaps()

    def turns(self) -> list[int]:
        """The ways up that the page has text, the commonest first."""
        turns = {owner: pen.turn for owner, pen in zip(self._last, self._pens, strict=True)}
        if len(kinds := set(turns.values()) - {None}) <= 1:
            return [turn for turn in kinds if turn is not None]
        return [turn for turn, _ in Counter(map(turns.get, self._owners)).most_common() if turn is not None]

    def has_askew(self) -> bool:
        return any(pen.turn is None and pen.opacity for pen in set(self._pens))

    def words(self, view: View, objects: Objects) -> list[Word]:
        """The words that are upright in a view, without those that their own ink or clipping hides."""
        lefts, rights = self._edges(view)
        sources = self._sources(view, objects)
        words: list[Word] = []
        word: Word | None = None
        word_pen: Pen | None = None
        # Where the typed space before the next word starts. A word in a second font may be drawn after its line.
        blank = math.inf
        rows = zip(self._owners, range(len(lefts)), self._codes, self._unmapped, lefts, rights, strict=True)
        for owner, run in groupby(rows, itemgetter(0)):
            if owner not in sources:
                continue
            pen, base, size, order, (clip_left, _, clip_right, _) = sources[owner]
            top, bottom, space = base - ASCENT * size, base + DESCENT * size, SPACE * size
            narrow = _SCRIPT_WIDTH * size
            are_slashes = pen.family is Family.TEX_LINES
            in_line = word is not None and pen is word_pen and -0.1 < base - word.base < 0.1
            for _, at, code, unmapped, left, right in run:
                if code in _PLAIN and not unmapped:
                    char, by_shape = _PLAIN[code], are_slashes
                else:
                    char = " " if code == 0x20 and not unmapped else character(code, pen.family, unmapped > 0)
                    if char == " ":
                        blank = min(blank, left) if right - left > space else blank
                        continue
                    by_shape = are_slashes or char in _JUDGED_BY_SHAPE or (unmapped != 0 and char in _SHARED_BY_BITMAPS)
                if not char or not clip_left <= (left + right) / 2 <= clip_right:
                    continue
                if by_shape:
                    char, sign = self._sign(at, char, view, pen, base)
                    if sign:
                        sign.order = order
                        words.append(sign)
                        continue
                spaced = blank < right
                if (
                    right - left < narrow
                    and code in _SCRIPT_CODES
                    and (shift := self._own_script(at, view, base, size))
                ):
                    words.append(Word.spread(char, left, right, *shift, order))
                    words[-1].style, words[-1].colour, words[-1].spaced = pen.style, pen.colour, spaced
                    word, blank = None, math.inf
                elif word and in_line and not spaced and word.lefts[-1] <= left < word.right + space:
                    word.chars.append(char)
                    word.lefts.append(left)
                    word.rights.append(right)
                    word.right, blank = right, math.inf
                else:
                    word = Word([char], [left], [right], left, top, right, bottom, base, size, order, pen.style)
                    word.colour, word.spaced = pen.colour, spaced
                    words.append(word)
                    word_pen, in_line, blank = pen, True, math.inf
        return words

    def _join_halves(self, halves: list[int]) -> None:
        """A maths letter comes as two halves. Word writes each such letter twice over one glyph."""
        codes, (lefts, tops, *_) = self._codes, self._rooms
        before = None
        for at in halves:
            if at + 1 == len(codes) or codes[at + 1] not in _LOW_HALVES:
                continue
            codes[at] = 0x10000 + (codes[at] - _HIGH_HALVES.start) * 0x400 + codes[at + 1] - _LOW_HALVES.start
            self._owners[at + 1] = 0
            if (codes[at], lefts[at], tops[at]) == before:
                self._owners[at] = 0
            before = (codes[at], lefts[at], tops[at])

    def _weigh_bitmaps(self) -> None:
        """TeX's bitmap fonts have no names, but the bold ones are wider."""
        pens = dict(zip(self._last, self._pens, strict=True))
        lefts, _, rights, _ = self._rooms
        for at, code in enumerate(self._codes):
            if code in _HALF_EM_CODES and self._unmapped[at] > 0 and (pen := pens.get(self._owners[at])):
                is_wide = pen.size >= 9 and 0.54 < (rights[at] - lefts[at]) / pen.size < 0.6
                if is_wide and pen.family is Family.BITMAP and pen.turn == 0:
                    pen.style |= BOLD

    def _edges(self, view: View) -> tuple[Sequence[float], Sequence[float]]:
        left, top, right, bottom = self._rooms
        starts, ends = ((left, right), (bottom, top), (right, left), (top, bottom))[view.turn]
        sign, shift = view.matrix.a + view.matrix.c, view.matrix.e
        if (sign, shift) == (1, 0):
            return starts, ends
        return [sign * x + shift for x in starts], [sign * x + shift for x in ends]

    def _sources(self, view: View, objects: Objects) -> dict[int, tuple[Pen, float, float, int, Box]]:
        """The pen, baseline, size, order and clip of each text object that can be seen."""
        _, b, _, d, _, f = view.matrix
        left, right, bottom, top = native.INK.many(
            native.char_ink, len(self._last), repeat(self._text), self._last.values()
        )
        heads, feet = ((top, bottom), (left, right), (bottom, top), (right, left))[view.turn]
        reprints = find_reprints(objects.texts, self._last) if len(objects.texts) > len(self._last) else {}
        sources = {}
        for (owner, at), pen, x, y, head, foot in zip(
            self._last.items(), self._pens, self._xs, self._ys, heads, feet, strict=True
        ):
            drawn = objects.texts.get(owner)
            if pen.turn != view.turn or drawn is None:
                continue
            if owner in reprints:
                drawn, pen = reprinted(drawn, reprints[owner], pen)
            base, size = b * x + d * y + f, pen.size
            head, foot = (b + d) * head + f, (b + d) * foot + f
            if foot - head > 4 * size and pen.family is Family.BITMAP:
                # Such a font may be drawn on any scale.
                size = self._room_height(at, view)
            _, clip, _, opacity, _ = drawn.setting
            if size < _SMALLEST_POINTS or pen.opacity * opacity < _FAINTEST_OPACITY:
                continue
            if not (clip.top <= base - AXIS * size <= clip.bottom or clip.top <= (head + foot) / 2 <= clip.bottom):
                continue
            if (base - foot > 0.2 * size or base - head < 0.38 * size) and not self._unmapped[at]:
                base, size = _as_script(self._codes[at], base, size, head, foot)
            sources[owner] = (pen, base, size, drawn.order, clip)
        return sources

    def _own_script(self, at: int, view: View, base: float, size: float) -> tuple[float, float] | None:
        """The baseline and size of a narrow figure amid other text, if it is the font's own superscript."""
        left, right, bottom, top = native.INK.one(native.char_ink, self._text, at)
        ink = view.matrix.box(left, bottom, right, top)
        if self._unmapped[at] or ink.bottom > base or not ink.height:
            return None
        shift = _as_script(self._codes[at], base, size, ink.top, ink.bottom)
        return shift if shift[0] < base else None

    def _room_height(self, at: int, view: View) -> float:
        return view.matrix.box(*(side[at] for side in self._rooms)).height

    def _sign(self, at: int, char: str, view: View, pen: Pen, base: float) -> tuple[str, Word | None]:
        """A character as its shape shows it to be, and a word of its own if it does not sit on the baseline."""
        left, right, bottom, top = native.INK.one(native.char_ink, self._text, at)
        ink, size = view.matrix.box(left, bottom, right, top), pen.size
        if pen.family is Family.TEX_LINES:
            kind = Kind.SLASH
        elif char in ACCENTS and self._unmapped[at] > 0 and _by_shape(char, ink, base, size) == MINUS:
            return MINUS, None
        elif char in ACCENTS:
            kind = Kind.ACCENT
        elif char in _ALWAYS_TALL or ink.height > _TALL * size or pen.family is Family.TEX_LARGE:
            kind = Kind.TALL
        elif char in BRACKETS:
            # A real bracket dips under the baseline. One that does not is a piece of a taller one.
            if ink.bottom > base + 0.05 * size or not ink.height:
                return char, None
            kind = Kind.TALL
        else:
            return _by_shape(char, ink, base, size), None
        if kind is Kind.TALL:
            base = middle(ink) + AXIS * size
            room = view.matrix.box(*(side[at] for side in self._rooms))
            ink = Box(room.left, ink.top, room.right, ink.bottom)
        return char, Word([char], [ink.left], [ink.right], *ink, base, size, 0, pen.style, pen.colour, kind=kind)


def _read_codes(text: native.Handle, count: int) -> tuple[list[int], list[int]]:
    """Each character's code, and the places of the high halves.

    The page's text costs one call, and has the same codes unless PDFium left a character out or split one in two.
    """
    room = (c_uint16 * (2 * count + 1))()
    lowest = _HIGH_HALVES.start
    if native.page_text(text, 0, count, room) == count + 1:
        codes: list[int] = memoryview(room).cast("B").cast("H")[:count].tolist()
        # Only these can differ: the text has U+FFFE for a hyphen that ends a line, for one.
        high = {at: native.char_code(text, at) for at, code in enumerate(codes) if code >= lowest}
        if max(high.values(), default=0) <= 0xFFFF:
            for at, code in high.items():
                codes[at] = code
            return codes, [at for at, code in high.items() if code in _HIGH_HALVES]
    codes = list(map(native.char_code, repeat(text), range(count)))
    return codes, [at for at, code in enumerate(codes) if code >= lowest and code in _HIGH_HALVES]


def _by_shape(char: str, ink: Box, base: float, size: float) -> str:
    """An unknown dash is a minus sign. So is an `=` of that shape, for TeX's bitmap fonts of signs reuse codes."""
    if char == "Ö":
        return "×" if ink.height < ASCENT * size else char
    dash = ink.height < 0.12 * size and 0.2 * size < ink.width < 0.9 * size
    return MINUS if dash and 0.15 * size < base - middle(ink) < 0.45 * size else char


def _as_script(code: int, base: float, size: float, head: float, foot: float) -> tuple[float, float]:
    """A font's own superscripts and subscripts claim the baseline and size of the line. Their ink gives them away."""
    if code < 0x80 and chr(code).isalnum() and foot > head:
        if base - foot > 0.2 * size:
            return base - 0.35 * size, _SCRIPT_SIZE * size
        if foot - base > 0.05 * size:
            return base + 0.15 * size, _SCRIPT_SIZE * size
    elif code in (ord(MINUS), ord("-"), ord("+")) and base - foot > 0.45 * size:
        return base - 0.35 * size, _SCRIPT_SIZE * size
    return base, size
