"""What lines drawn near words mean: underlined, boxed, or struck out."""

from grader.intake.formats.pdf.drawing import Drawing, Rule
from grader.intake.formats.pdf.geometry import Box, middle
from grader.intake.formats.pdf.words import AXIS, BOXED, STRUCK, UNDERLINED, Kind, Shelf, Word

# In ems: heights over the baseline, and depths under it.
_THROUGH = (0.14, 0.52)
_SNUG_UNDERLINE = 0.2
_LOW_UNDERLINE = 0.5
_OVERHANG = 0.35
_STRIKE_OVERHANG = 4
# A taller frame is round a whole solution, and singles nothing out.
_TALLEST_FRAME = 11


def emphasise(shelf: Shelf, drawing: Drawing, size: float) -> None:
    for rule in drawing.levels:
        near = shelf.near(rule.start + 0.3, rule.at - 2 * size, rule.end - 0.3, rule.at + 2 * size)
        if not _strike(rule, near):
            _underline(rule, near)
    for frame in drawing.frames:
        if frame.height < _TALLEST_FRAME * size:
            for word in shelf.near(*frame):
                if frame.top < word.base - 2 * AXIS * word.size:
                    word.mark(BOXED, frame.left, frame.right)
    for slash in drawing.slashes:
        _cancel(slash, shelf, size)


def _strike(rule: Rule, near: list[Word]) -> bool:
    crossed = [word for word in near if _THROUGH[0] < (word.base - rule.at) / word.size < _THROUGH[1]]
    main = [word for word in crossed if word.kind is not Kind.TALL]
    # A rule that is far longer than the text is part of a diagram, or the ruling of the paper.
    if not main or _covered(rule, main) < 0.3:
        return False
    line = max(main, key=lambda word: word.size)
    if _overhang(rule, main) > _STRIKE_OVERHANG * line.size:
        return False
    for word in near:
        if word in crossed or _is_script_of(word, line):
            word.mark(STRUCK, rule.start, rule.end)
    return True


def _underline(rule: Rule, near: list[Word]) -> None:
    over = [word for word in near if -0.03 < (rule.at - _foot(word)) / word.size < _LOW_UNDERLINE]
    if not over:
        return
    line = max(over, key=lambda word: word.size)
    over = [word for word in near if word in over or _is_script_of(word, line) or abs(word.base - line.base) < 0.5]
    fits = _overhang(rule, over) < _OVERHANG * line.size and _covered(rule, over) > 0.7
    if fits or (rule.at - line.base < _SNUG_UNDERLINE * line.size and _covered(rule, over) > 0.2):
        for word in over:
            word.mark(UNDERLINED, rule.start, rule.end)


def _foot(word: Word) -> float:
    return word.bottom - 0.25 * word.size if word.kind is Kind.FRACTION else word.base


def _is_script_of(word: Word, line: Word) -> bool:
    return word.size < line.size and -0.65 < (word.base - line.base) / line.size < 0.4


def _overhang(rule: Rule, words: list[Word]) -> float:
    return max(min(word.left for word in words) - rule.start, rule.end - max(word.right for word in words))


def _covered(rule: Rule, words: list[Word]) -> float:
    """The share of a rule's length that has text along it."""
    return sum(min(word.right, rule.end) - max(word.left, rule.start) for word in words) / (rule.end - rule.start)


def _cancel(slash: Box, shelf: Shelf, size: float) -> None:
    """A slanting line strikes out what its box holds, if that is mostly text. A diagram's lines have little."""
    near = shelf.near(slash.left, slash.top - 2 * size, slash.right, slash.bottom + 3 * size)
    leaves = [leaf for word in near for leaf in word.leaves() if not leaf.parts]
    held = [
        word for word in leaves
        if word.left < slash.right and word.right > slash.left and slash.top - 1 < middle(word) < slash.bottom + 1
    ]  # fmt: skip
    area = sum((min(word.right, slash.right) - max(word.left, slash.left)) * word.size for word in held)
    if area > (0.35 if slash.height < 2 * size else 0.12) * slash.width * max(slash.height, size):
        for word in held:
            word.mark(STRUCK, slash.left, slash.right)
        for word in near:
            if word.parts and all(leaf.style & STRUCK for leaf in word.leaves() if not leaf.parts):
                word.mark(STRUCK, word.left, word.right)
