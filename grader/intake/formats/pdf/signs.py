"""Signs that are not one glyph on the baseline: accents, underbars, tall brackets, slashes and drawn minus signs."""

import math
import unicodedata

from grader.intake.formats.pdf.characters import ACCENTS, MINUS, PIECES, UNKNOWN
from grader.intake.formats.pdf.drawing import Drawing, Rule
from grader.intake.formats.pdf.geometry import Box, around, centre, middle
from grader.intake.formats.pdf.words import AXIS, UNDERLINED, Kind, Shelf, Word

_NEGATION = "\u0338"
_BARS = frozenset("_‾¯ˉ\u0304\u0305\u0331\u0332")
_DOTLESS = {"ı": "i", "ȷ": "j"}
# In ems.
_MINUS_LENGTHS = (0.25, 0.95)
_MINUS_HEIGHTS = (0.17, 0.42)
_LARGEST_TEXT_POINTS = 30


def settle_signs(words: list[Word], drawing: Drawing, size: float) -> Shelf:
    """The words with accents on their letters and tall signs whole. TeX's slashes go to the drawing."""
    text = Kind.TEXT  # Looking up a member is slow.
    signs = [word for word in words if word.kind is not text]
    shelf = Shelf([word for word in words if word.kind is text])
    for bar in [word for word in shelf.words if word.chars[0] == "_" and set(word.chars) == {"_"}]:
        if _underline(bar, bar.base + 0.1 * bar.size, shelf):
            shelf.remove(bar)
    for accent in signs:
        if accent.kind is Kind.ACCENT and not (accent.text in _BARS and _underline(accent, middle(accent), shelf)):
            _put_on_letter(accent, shelf)
    for sign in _stacked([sign for sign in signs if sign.kind is Kind.TALL]):
        sign.size = min(sign.size, size)
        sign.base = middle(sign) + AXIS * sign.size
        shelf.add(sign)
    for root in drawing.roots:
        if inside := shelf.near(root.right, root.top, root.right + size, root.bottom):
            base = middle(root) + AXIS * size
            shelf.add(Word(["√"], [root.left], [root.right], *root, base, size, inside[0].order, kind=Kind.TALL))
    drawing.slashes += _slashes([sign for sign in signs if sign.kind is Kind.SLASH])
    return shelf


def _underline(bar: Word, y: float, shelf: Shelf) -> bool:
    """Underline what a bar glyph lies under, if anything. A typed underscore has a place of its own in its line."""
    level = shelf.near(-math.inf, y - 0.7 * bar.size, math.inf, y)
    line = [word for word in level if word.chars[0] != "_"]
    shared = sum(max(0, min(word.right, bar.right) - max(word.left, bar.left)) for word in line)
    earlier = [word for word in line if word.order < bar.order]
    is_in_a_space = any(word.size > bar.size and 0 <= word.left - centre(bar) < 0.4 * word.size for word in earlier)
    if shared < 0.3 * (bar.right - bar.left) and not is_in_a_space:
        return False
    right = bar.right
    if right - bar.left < bar.size:
        # A browser that cannot stretch the glyph centres it under what it has just drawn.
        right = max([right, *(word.right for word in earlier)])
    left = 2 * centre(bar) - right
    for word in shelf.near(left, y - 1.3 * bar.size, right, y + 0.3 * bar.size):
        word.mark(UNDERLINED, left, right)
    return True


def _put_on_letter(accent: Word, shelf: Shelf) -> None:
    x, mark = centre(accent), ACCENTS[accent.text]
    reach = 0.15 * accent.size
    under = shelf.near(x - reach, accent.top - reach, x + reach, accent.bottom + 1.4 * accent.size)
    # A backtick, say, stands beside its neighbours and not over them.
    if accent.text != mark:
        under = [word for word in under if word.left < x < word.right]
    if not under:
        if accent.text != mark:
            accent.kind = Kind.TEXT
            accent.left, accent.right = accent.left - reach, accent.right + reach
            shelf.add(accent)
        return
    word = min(under, key=lambda word: abs(word.base - accent.bottom - 0.6 * word.size))
    at = min(range(len(word.chars)), key=lambda at: abs((word.lefts[at] + word.rights[at]) / 2 - x))
    if accent.text in _BARS and not word.chars[at].isalpha():
        return  # a line over a number is no part of it
    letter = word.chars[at] if mark == _NEGATION else _DOTLESS.get(word.chars[at], word.chars[at])
    word.chars[at] = unicodedata.normalize("NFC", letter + mark)


def _stacked(signs: list[Word]) -> list[Word]:
    """Pieces that stand on one another are one sign."""
    whole: list[Word] = []
    growing: list[Word] = []
    for sign in sorted(signs, key=lambda sign: sign.top):
        growing = [above for above in growing if above.bottom + 0.5 >= sign.top]
        is_piece = sign.text in PIECES or sign.text in ("|", "∣", UNKNOWN)
        above = next((above for above in growing if abs(above.left - sign.left) < 0.3), None)
        name = PIECES.get(sign.text, sign.text)
        if above and (is_piece or above.text in (name, UNKNOWN) or sign.top < above.bottom - 0.05):
            above.bottom = max(above.bottom, sign.bottom)
            if above.text in ("|", UNKNOWN) and name != UNKNOWN:
                above.chars = [name]
        else:
            sign.chars = [name]
            whole.append(sign)
            growing.append(sign)
    return whole


def _slashes(pieces: list[Word]) -> list[Box]:
    """TeX builds a slanting line from glyphs, drawn one after another."""
    boxes: list[Box] = []
    for piece in pieces:
        box = around([piece])
        if boxes and not boxes[-1].grown(1).within(box).empty:
            box = around([boxes.pop(), box])
        boxes.append(box)
    return boxes


def take_minus_signs(rules: list[Rule], shelf: Shelf) -> list[Rule]:
    """Turn each short rule that stands free, just before a word and level with it, into a word. The rest are left."""
    left = []
    for rule in rules:
        if following := _after_minus(rule, shelf):
            minus = Word.spread(MINUS, rule.start, rule.end, following.base, following.size, following.order)
            if following.left - rule.end < 0.2 * following.size:
                minus.right = following.left
            minus.style = following.style
            shelf.add(minus)
        else:
            left.append(rule)
    return left


def _after_minus(rule: Rule, shelf: Shelf) -> Word | None:
    y, start, end = rule
    length = end - start
    if length > _LARGEST_TEXT_POINTS:
        return None
    for word in shelf.near(end, y, end + 2 * length, y + 2 * length):
        size = word.size
        if (
            _MINUS_LENGTHS[0] < length / size < _MINUS_LENGTHS[1]
            and _MINUS_HEIGHTS[0] < (word.base - y) / size < _MINUS_HEIGHTS[1]
            and -0.1 < (word.left - end) / size < 0.6
        ):
            # A fraction's bar has its denominator within its own length.
            crowd = shelf.near(start + 0.2 * length, y - 0.1 * size, end - 0.2 * length, y + 1.1 * size)
            return None if crowd else word
    return None
