"""The word, which is what the layout moves about, and a way to find the words near a place."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby
from operator import attrgetter

from grader.intake.formats.document import Style

# Plain numbers, because arithmetic on flags is slow.
BOLD, UNDERLINED, BOXED = int(Style.BOLD), int(Style.UNDERLINED), int(Style.BOXED)
HIGHLIGHTED, STRUCK = int(Style.HIGHLIGHTED), int(Style.STRUCK)
RAISED, LOWERED = int(Style.RAISED), int(Style.LOWERED)
HIDDEN = 2 * max(map(int, Style))

# In ems from the baseline. Fonts' own figures are no use: a maths font claims the height of its tallest bracket.
ASCENT = 0.72
DESCENT = 0.2
AXIS = 0.26
# In ems. The thinnest space is 0.11, in TeX's Times, and kerning stays under 0.1.
SPACE = 0.1

BY_LEFT = attrgetter("left")
BY_BASE = attrgetter("base")


class Kind(Enum):
    """TALL is a bracket, root sign or operator that is placed by its middle. SLASH is a piece of a drawn line."""

    TEXT = auto()
    ACCENT = auto()
    TALL = auto()
    SLASH = auto()
    FRACTION = auto()
    ROOT = auto()


@dataclass(slots=True, eq=False)
class Word:
    """Characters side by side in one font. A fraction's or a root's words are in its `parts`.

    `order` is when it was drawn, and `spaced` says that a typed space came before it.
    `marks` holds the styles that only some of its characters have.
    """

    chars: list[str]
    lefts: list[float]
    rights: list[float]
    left: float
    top: float
    right: float
    bottom: float
    base: float
    size: float
    order: int = 0
    style: int = 0
    colour: tuple[int, int, int] = (0, 0, 0)
    spaced: bool = False
    kind: Kind = Kind.TEXT
    marks: list[int] | None = None
    parts: tuple[list["Word"], ...] = ()
    shaded: bool = False

    @classmethod
    def spread(cls, text: str, left: float, right: float, base: float, size: float, order: int) -> "Word":
        """A word whose characters' own places are not known."""
        edges = [left + (right - left) * at / max(len(text), 1) for at in range(len(text) + 1)]
        top, bottom = base - ASCENT * size, base + DESCENT * size
        return cls(list(text), edges[:-1], edges[1:], left, top, right, bottom, base, size, order)

    @property
    def text(self) -> str:
        return "".join(self.chars)

    def leaves(self) -> Iterator["Word"]:
        yield self
        for part in self.parts:
            for word in part:
                yield from word.leaves()

    def mark(self, style: int, left: float, right: float) -> None:
        """Give a style to the characters whose centres lie between two edges."""
        if self.parts:
            if left <= (self.left + self.right) / 2 <= right:
                for word in self.leaves():
                    word.style |= style
        elif left <= self.left and self.right <= right:
            self.style |= style
        elif left < self.right and self.left < right:
            places = zip(self.marks or [0] * len(self.chars), self.lefts, self.rights, strict=True)
            self.marks = [had | style if left <= (start + end) / 2 <= right else had for had, start, end in places]

    def cut(self, start: int, stop: int) -> "Word":
        lefts, rights = self.lefts[start:stop], self.rights[start:stop]
        marks = self.marks and self.marks[start:stop]
        part = replace(self, chars=self.chars[start:stop], lefts=lefts, rights=rights, marks=marks)
        part.left, part.right, part.spaced = lefts[0], rights[-1], self.spaced and not start
        return part


def unhidden(words: Iterable[Word]) -> list[Word]:
    kept = []
    for word in words:
        if word.style & HIDDEN:
            continue
        if not word.marks:
            kept.append(word)
            continue
        start = 0
        for hidden, marks in groupby(word.marks, lambda mark: mark & HIDDEN):
            stop = start + len(list(marks))
            if not hidden:
                kept.append(word.cut(start, stop))
            start = stop
    return kept


def usual_size(words: Iterable[Word]) -> float:
    counts: defaultdict[float, int] = defaultdict(int)
    for word in words:
        counts[word.size] += len(word.chars)
    return max(counts, key=counts.__getitem__, default=10)


class Shelf:
    """Words in order of their baselines."""

    def __init__(self, words: Iterable[Word]) -> None:
        self.words = sorted(words, key=BY_BASE)
        self._bases = [word.base for word in self.words]

    def near(self, left: float, top: float, right: float, bottom: float) -> list[Word]:
        """The words that reach between two edges, with their baselines between two heights."""
        level = self.words[bisect_left(self._bases, top) : bisect_right(self._bases, bottom)]
        return [word for word in level if word.left < right and word.right > left]

    def add(self, word: Word) -> None:
        at = bisect_right(self._bases, word.base)
        self.words.insert(at, word)
        self._bases.insert(at, word.base)

    def remove(self, word: Word) -> None:
        at = self.words.index(word, bisect_left(self._bases, word.base))
        del self.words[at], self._bases[at]
