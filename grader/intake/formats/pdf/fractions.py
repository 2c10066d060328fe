"""Gathering what stands over and under a bar into one word: a fraction, or a root."""

import re
from itertools import pairwise

from grader.intake.formats.pdf.drawing import Rule
from grader.intake.formats.pdf.geometry import around, centre
from grader.intake.formats.pdf.words import AXIS, Kind, Shelf, Word

# In ems. How far from its bar the baseline of a tall numerator may be, and its nearest edge.
_REACH = 4.5
_FURTHEST = 0.95
# The rest of a fraction's line is this near, with its baseline this far under the bar.
_BESIDE = 1.6
_AXES = (0.1, 0.5)
# An underline is nearer to its text than this. Figures have no tails for it to clear.
_CLEAR = 0.36
_CLEAR_OF_FIGURES = 0.25
_FLUSH = 0.15
_OFF_CENTRE = 0.35
_MOST_OVERHANG = 1.3
_DEEPEST = 12
_ROOTS = {"2": "√", "3": "∛", "4": "∜"}


def take_bars(rules: list[Rule], shelf: Shelf, size: float) -> list[Rule]:
    """Replace the words of each fraction and root on the shelf, innermost first. The other rules are left."""
    left = []
    reach = _REACH * size
    for rule in sorted(rules, key=lambda rule: rule.end - rule.start):
        near = shelf.near(rule.start - _BESIDE * size, rule.at - reach, rule.end + _BESIDE * size, rule.at + reach)
        found = _root(rule, near) or _fraction(rule, near, rules, size)
        if found is None or _depth(found[0]) > _DEEPEST:
            left.append(rule)
            continue
        whole, taken = found
        for word in taken:
            shelf.remove(word)
        shelf.add(whole)
        # This may be a storey of a larger one, whose bar is then further from its baseline.
        reach = max(reach, whole.bottom - whole.top + size)
    return left


def _root(bar: Rule, near: list[Word]) -> tuple[Word, list[Word]] | None:
    signs = [word for word in near if word.chars == ["√"] and word.kind is Kind.TALL]
    sign = next(
        (sign for sign in signs if max(abs(sign.right - bar.start), abs(sign.top - bar.at)) < 0.3 * sign.size), None
    )
    if sign is None:
        return None
    level = [word for word in near if word is not sign and bar.at - 1 < word.base - AXIS * word.size < sign.bottom]
    under = [word for word in level if bar.start < centre(word) < bar.end]
    if not under:
        return None
    index = [word for word in level if sign.left < centre(word) < bar.start and word.text in _ROOTS][:1]
    main = max(under, key=lambda word: (word.kind is not Kind.TALL, word.size))
    taken = [sign, *index, *under]
    root = _whole(Kind.ROOT, bar, (under,), taken, main.base, main.size)
    root.chars = [_ROOTS[index[0].text] if index else "√"]
    return root, taken


def _fraction(bar: Rule, near: list[Word], rules: list[Rule], usual: float) -> tuple[Word, list[Word]] | None:
    y, start, end = bar
    spanned = [word for word in near if word.left < end - 0.5 and word.right > start + 0.5]
    top = _storey([word for word in spanned if word.base - AXIS * word.size < y], y)
    bottom = _storey([word for word in spanned if word.base - AXIS * word.size >= y], y)
    if not top or not bottom:
        return None
    both = top + bottom
    size = max(word.size for word in both)
    is_centred = all(abs(centre(around(storey)) - (start + end) / 2) < _OFF_CENTRE * size for storey in (top, bottom))
    # LibreOffice sets a storey of plain text, such as a unit, flush left.
    is_flush = all(abs(around(storey).left - start) < _FLUSH * size for storey in (top, bottom))
    if not (is_centred or is_flush) or not _fit(bar, top, bottom, size):
        return None
    beside = [
        word for word in near
        if word not in both and not start < centre(word) < end
        and _AXES[0] < (word.base - y) / word.size < _AXES[1] and word.size > 0.85 * size
    ]  # fmt: skip
    if not is_centred and not any(0 <= start - word.right < _OFF_CENTRE * size for word in beside):
        return None
    if beside:
        line = min(beside, key=lambda word: (word.kind is Kind.TALL, max(start - word.right, word.left - end)))
        return _whole(Kind.FRACTION, bar, (top, bottom), both, line.base, line.size), both
    if _is_lone_fraction(bar, top, bottom, near, inner=size < 0.85 * usual or _is_nested(bar, rules, size)):
        return _whole(Kind.FRACTION, bar, (top, bottom), both, y + AXIS * size, size), both
    return None


def _storey(words: list[Word], y: float) -> list[Word]:
    """The word nearest to a bar, then those level with it, their scripts included."""
    if not words:
        return []
    words.sort(key=lambda word: max(word.top - y, y - word.bottom))
    first = words[0]
    if max(first.top - y, y - first.bottom) > _FURTHEST * first.size:
        return []
    storey, top, bottom = [first], first.top, first.bottom
    for word in words[1:]:
        shared = min(bottom, word.bottom) - max(top, word.top)
        if shared > 0.35 * min(word.size, bottom - top):
            storey.append(word)
            top, bottom = min(top, word.top), max(bottom, word.bottom)
    return storey


def _fit(bar: Rule, top: list[Word], bottom: list[Word], size: float) -> bool:
    """Whether the bar passes between the storeys, and the wider is about as long as it."""
    length, boxes = bar.end - bar.start, (around(top), around(bottom))
    spare = length - max(box.width for box in boxes)
    crossed = any(
        word.kind is Kind.TEXT and word.base - 0.5 * word.size < bar.at < word.base - 0.15 * word.size
        for word in top + bottom
    )
    return not crossed and -0.5 * size < spare < _MOST_OVERHANG * size


def _is_lone_fraction(bar: Rule, top: list[Word], bottom: list[Word], near: list[Word], inner: bool) -> bool:
    """With nothing beside it to show its line, it must not be an underlined word over the next line, or a table."""
    for storey in (top, bottom):
        box, main = around(storey), max(storey, key=lambda word: word.size)
        level = [word for word in near if word not in storey and abs(word.base - main.base) < 0.5]
        if any(max(box.left - word.right, word.left - box.right) < 0.5 * word.size for word in level):
            return False
        edges = sorted((word.left, word.right) for word in storey)
        if any(after[0] - before[1] > main.size for before, after in pairwise(edges)):
            return False
    main = max(top, key=lambda word: word.size)
    clear = _CLEAR_OF_FIGURES if _is_arithmetic(top) and _is_arithmetic(bottom) else _CLEAR
    return inner or bar.at - main.base > clear * main.size


def _is_arithmetic(storey: list[Word]) -> bool:
    text = " ".join(word.text for word in storey)
    return bool(re.search(r"\d", text)) and not re.search(r"[=≈:]|[^\W\d]{2}", text)


def _is_nested(bar: Rule, rules: list[Rule], size: float) -> bool:
    """Whether a longer bar is centred just over or under this one."""
    return any(
        0.6 * size < abs(rule.at - bar.at) < 2 * size
        and rule.start < bar.start
        and abs(rule.start + rule.end - bar.start - bar.end) < _OFF_CENTRE * size
        and bar.start - rule.start < 3 * size
        for rule in rules
    )


def _whole(kind: Kind, bar: Rule, parts: tuple[list[Word], ...], words: list[Word], base: float, size: float) -> Word:
    box, order = around(words), min(word.order for word in words)
    left, right = min(box.left, bar.start), max(box.right, bar.end)
    return Word([], [], [], left, box.top, right, box.bottom, base, size, order, kind=kind, parts=parts)


def _depth(word: Word) -> int:
    return 1 + max((_depth(inner) for part in word.parts for inner in part if inner.parts), default=0)
