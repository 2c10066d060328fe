"""What the paint under and over a word does to it: hide it, or make it stand out."""

from collections import Counter, defaultdict

from grader.intake.formats.pdf.drawing import WHITE, Colour, Fill
from grader.intake.formats.pdf.geometry import Box
from grader.intake.formats.pdf.pixels import Pixels
from grader.intake.formats.pdf.words import AXIS, HIDDEN, HIGHLIGHTED, Shelf, Word, unhidden

# Out of 255, in the channel that differs most.
_LEAST_CONTRAST = 20
_LEAST_TINT = 6
_LEAST_HUE = 50
# Shading over more of the page than this, or ink on more of the text, is the page's own colour.
_BACKGROUND_SHARE = 0.4
_USUAL_INK_SHARE = 0.8


def visible(words: list[Word], fills: list[Fill], page: Box, pixels: Pixels) -> list[Word]:
    """The words that can be seen, with those on shading or in coloured ink highlighted."""
    paint = _paint_at(words, fills)
    pale = {colour for colour in {word.colour for word in words} if _contrast(colour, WHITE) < _LEAST_CONTRAST}
    for word in words if paint or pale else ():
        if word in paint or word.colour in pale:
            over = [fill for fill in paint[word] if fill.order > word.order]
            _lay_on(word, [fill for fill in paint[word] if fill.order <= word.order], page, pixels)
            _cover(word, over, pixels)
    words = unhidden(words)
    _highlight_ink(words)
    return words


def _paint_at(words: list[Word], fills: list[Fill]) -> defaultdict[Word, list[Fill]]:
    """The fills that reach the middle of each word's height, in the order painted."""
    paint: defaultdict[Word, list[Fill]] = defaultdict(list)
    first = min((word.order for word in words), default=0)
    # White paper painted white.
    start = next((at for at, fill in enumerate(fills) if fill.colour != WHITE or fill.order > first), len(fills))
    if fills[start:]:
        shelf = Shelf(words)
        for fill in fills[start:]:
            left, top, right, bottom = fill.box
            for word in shelf.near(left + 0.5, top, right - 0.5, bottom + 2):
                if top <= word.base - AXIS * word.size:
                    paint[word].append(fill)
    return paint


def _lay_on(word: Word, under: list[Fill], page: Box, pixels: Pixels) -> None:
    """The last fill under the word's centre is its background."""
    x = (word.left + word.right) / 2
    fill = next((fill for fill in reversed(under) if fill.box.left <= x <= fill.box.right), None)
    if fill is None or (fill.square and fill.opaque and fill.colour):
        hidden = _contrast(word.colour, (fill and fill.colour) or WHITE) < _LEAST_CONTRAST
    else:
        # Dark ink is taken to show on an image, which saves rendering a page that has a letterhead.
        doubtful = _contrast(word.colour, fill.colour or WHITE) < _LEAST_CONTRAST
        hidden = doubtful and pixels.is_flat(_core(word, page))
    if hidden:
        word.style |= HIDDEN
    for shading in under[-1:] if fill is None else [fill, under[-1]]:
        box = shading.box
        is_background = box.width * box.height > _BACKGROUND_SHARE * page.width * page.height
        if shading.colour and _contrast(shading.colour, WHITE) >= _LEAST_TINT and not is_background:
            word.mark(HIGHLIGHTED, box.left, box.right)
            word.shaded = True


def _cover(word: Word, over: list[Fill], pixels: Pixels) -> None:
    for fill in over:
        patch = _core(word, fill.box)
        if fill.box.top > word.base - 2 * AXIS * word.size:
            continue
        if not fill.opaque:
            if fill.colour and _contrast(fill.colour, WHITE) >= _LEAST_TINT:
                word.mark(HIGHLIGHTED, fill.box.left, fill.box.right)
        elif pixels.is_solid(fill.image, patch) if fill.image and fill.square else fill.square or pixels.is_flat(patch):
            word.mark(HIDDEN, fill.box.left, fill.box.right)


def _core(word: Word, within: Box) -> Box:
    return Box(word.left, max(word.top, word.base - 0.6 * word.size), word.right, word.base).within(within)


def _highlight_ink(words: list[Word]) -> None:
    uses = Counter([word.colour for word in words])
    inks = {ink for ink in uses if max(ink) - min(ink) >= _LEAST_HUE and uses[ink] < _USUAL_INK_SHARE * len(words)}
    for word in words if inks else ():
        if word.colour in inks:
            word.style |= HIGHLIGHTED


def _contrast(one: Colour, other: Colour) -> int:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(one[2] - other[2]))
