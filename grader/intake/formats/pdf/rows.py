"""The printed lines of a column, each cut at its wide gaps."""

from dataclasses import dataclass

from grader.intake.formats.pdf.geometry import Box, around
from grader.intake.formats.pdf.phrases import WIDE_GAP, Phrase
from grader.intake.formats.pdf.words import BY_BASE, BY_LEFT, Word

# In ems. Text in neighbouring cells or boxes is seldom quite level.
_LEVEL = 0.45


@dataclass(slots=True, eq=False)
class Row:
    """`cells` are from left to right."""

    cells: list[Phrase]
    base: float
    size: float

    @property
    def words(self) -> list[Word]:
        return [word for cell in self.cells for word in cell.words]

    @property
    def box(self) -> Box:
        return around(self.cells)


def find_rows(phrases: list[Phrase]) -> list[Row]:
    levels: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=BY_BASE):
        if levels and phrase.base - levels[-1][0].base < _LEVEL * max(phrase.size, levels[-1][0].size):
            levels[-1].append(phrase)
        else:
            levels.append([phrase])
    return [_row(level) for level in levels]


def _row(level: list[Phrase]) -> Row:
    main = max(level, key=lambda phrase: phrase.right - phrase.left)
    first, *rest = sorted(level, key=BY_LEFT)
    cells = [first]
    for phrase in rest:
        if phrase.left - cells[-1].right > WIDE_GAP * main.size:
            cells.append(phrase)
        else:
            cells[-1].take(phrase)
    return Row(cells, main.base, main.size)


def text_of(phrase: Phrase) -> str:
    """Roughly what a phrase says, to judge what it is."""
    return "".join([leaf.text for word in sorted(phrase.words, key=BY_LEFT) for leaf in word.leaves()])
