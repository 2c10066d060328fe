"""The answer boxes of our own sheet. Each is known by the words before it, which outlast printing and flattening."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from grader.intake.formats.document import AnswerBox, Document
from grader.intake.formats.pdf.annotations import Annotations
from grader.intake.formats.pdf.drawing import Drawing
from grader.intake.formats.pdf.geometry import Box
from grader.intake.formats.pdf.layout import Page
from grader.intake.formats.pdf.words import AXIS, BY_LEFT, STRUCK, Shelf, Word

_CAPTION = re.compile(r"Answer ?box ?(\d{1,3}[a-z])")
# In ems of the caption. Typing runs over a box's edge, but the lines above and below are not its own.
_REACH, _HALF_HEIGHT, _CAPTION_WIDTH = 48, 1.6, 7
# In points.
_NOTE_LINE, _SIGN_REACH = 14, 12
_MOST_NUMBERS = 40
_NUMBER = re.compile(r"(?<![\w^])\d")
_DASHES = ("-", "−", "–", "—")


class _Place(NamedTuple):
    label: str
    caption: list[Word]
    room: Box

    def holds(self, left: float, middle: float) -> bool:
        return self.room.left <= left <= self.room.right and self.room.top <= middle <= self.room.bottom


def take_boxes(
    page: Page, words: list[Word], added: Annotations, drawing: Drawing
) -> tuple[list[AnswerBox], list[Word]]:
    """What each box holds, and the words that are left. Notes that lie in a box are taken out of `added`."""
    boxes = []
    for place in list(_places(words)):
        words = [word for word in words if word not in place.caption]
        printed = [word for word in words if place.holds(word.left, word.base - AXIS * word.size)]
        notes = [note for note in added.notes if _is_typed_in(note[0], place)]
        words = [word for word in words if word not in printed]
        added.notes = [note for note in added.notes if note not in notes]
        pieces = [(min(word.left for word in printed), _spelled(page, printed, drawing))] if printed else []
        pieces += [(box.left, text) for box, text in sorted(notes)]
        pieces += [(place.room.right, value) for name, value in added.fields if name == place.label]
        around = place.room._replace(bottom=place.room.bottom + place.room.height / 2)
        has_ink = any(not each.grown(0.1).within(around).empty for each in (*drawing.pictures, *drawing.freehand))
        strikes = [*drawing.slashes, *(box for box, style in added.markup if style == STRUCK)] if notes else []
        has_ink |= any(not each.grown(0.1).within(place.room).empty for each in strikes)  # they do not reach a field
        area = page.view.shares(place.room, page.shown_turn)
        boxes.append(AnswerBox(place.label, _as_one(pieces), page.number, has_ink, area))
    return boxes, words


def _places(words: list[Word]) -> Iterator[_Place]:
    starts = [word for word in words if word.chars[:6] == list("Answer")]
    shelf = Shelf(words if starts else ())
    for first in starts:
        em, level = first.size, first.base - AXIS * first.size
        line = shelf.near(first.left, first.base - em / 10, first.left + _CAPTION_WIDTH * em, first.base + em / 10)
        line = sorted((word for word in line if (word.size, word.colour) == (em, first.colour)), key=BY_LEFT)
        for caption in (line[:count] for count in (3, 2, 1)):
            if found := _CAPTION.fullmatch(" ".join(word.text for word in caption)):
                left, half = first.left, _HALF_HEIGHT * em
                yield _Place(found[1], caption, Box(left, level - half, left + _REACH * em, level + half))
                break


def _is_typed_in(note: Box, place: _Place) -> bool:
    """A note's frame may be far larger than its text, which starts at the top, or be drawn close round it."""
    left = max(note.left, place.room.left) if note.right > place.room.left else note.left
    return place.holds(left, note.top + min(note.height, _NOTE_LINE) / 2) or (
        note.height <= 1.5 * place.room.height and place.holds(left, note.top + note.height / 2)
    )


def _spelled(page: Page, words: list[Word], drawing: Drawing) -> str:
    """With powers raised, and without what is struck out. Two values on top of each other are a choice."""
    numbers = [word for word in words if _NUMBER.match(word.text.lstrip("-−"))]
    if any(_overlap(one, other) for one, other in combinations(numbers[:_MOST_NUMBERS], 2)):
        return " or ".join(word.text for word in numbers)
    lines = Drawing(levels=list(drawing.levels), slashes=list(drawing.slashes))
    blocks = tuple(sized.block for sized in page.lay_out(words, lines))
    return " ".join(line.text for line in Document(blocks).lines())


def _overlap(one: Word, other: Word) -> bool:
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > one.size / 2 and abs(one.base - other.base) < 0.7 * one.size


def _as_one(pieces: list[tuple[float, str]]) -> str:
    """Each piece comes with its left edge. A viewer may keep a field beside its flattened copy.

    Text with no number is a unit, but for a dash before the number, or just inside its frame.
    """
    distinct = {"".join(text.split()): " ".join(text.split()) for _, text in pieces if text.strip()}
    numbers = [text for text in distinct.values() if _NUMBER.search(text)]
    start = min((left for left, text in pieces if _NUMBER.search(text)), default=0)
    signs = {text.strip() for left, text in pieces if text.strip() in _DASHES and left < start + _SIGN_REACH}
    sign = "-" if signs and numbers and not numbers[0].startswith(_DASHES) else ""
    units = [text for text in distinct.values() if text not in numbers and text not in signs]
    return " ".join([sign + " or ".join(numbers), *units]).strip()
