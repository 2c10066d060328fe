"""What the QR code on a printed page says, and where things lie on the page, in points from its top left corner.

Paper outlasts a release, so these figures are a stored format: to change one, add a new `_FORMAT` beside this one.
"""

import re
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
Area: TypeAlias = tuple[float, float, float, float]

SIZES = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
CODE_SIDE, MARK_SIDE = 54.0, 9.0
BOX_LEFT, BOX_WIDTH, BOX_HEIGHT = 153.3, 255.1, 24.0
HOMEWORK_LETTERS, STUDENT_LETTERS = 4, 8

_FORMAT = "GR1"
_MARK_INSET, _CODE_FROM_RIGHT, _CODE_FROM_BOTTOM = 30.0, 44.0, 26.0
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_CODE = re.compile(
    rf"{_FORMAT}([AL])(\w{{{HOMEWORK_LETTERS}}})(\w{{{STUDENT_LETTERS}}})([0-9A-Z]{{4}})((?:[0-9A-Z]{{5}})*)", re.ASCII
)


class PageCode(NamedTuple):
    """`homework` and `student` are tags that give nothing away. `boxes` has each answer box's label and top edge.

    As the page carries its own layout, it can be read after the sheets have been written again.
    """

    paper: str
    homework: str
    student: str
    number: int
    pages: int
    boxes: tuple[tuple[str, int], ...]

    def text(self) -> str:
        """In capitals and digits, which make the smallest code.

        >>> PageCode("a4", "HHHH", "SSSSSSSS", 2, 3, (("2a", 400),)).text()
        'GR1AHHHHSSSSSSSS020302AB4'
        """
        boxes = "".join(_two(int(label[:-1])) + label[-1].upper() + _two(top) for label, top in self.boxes)
        place = _two(self.number) + _two(self.pages)
        return f"{_FORMAT}{self.paper[0].upper()}{self.homework}{self.student}{place}{boxes}"

    @property
    def size(self) -> Point:
        return SIZES[self.paper]

    @property
    def marks(self) -> list[Point]:
        """The centres of the squares in the three other corners."""
        (width, height), inset = self.size, _MARK_INSET
        return [(inset, height - inset), (width - inset, inset), (inset, inset)]

    @property
    def area(self) -> Area:
        """That of the code itself."""
        right, bottom = self.size[0] - _CODE_FROM_RIGHT, self.size[1] - _CODE_FROM_BOTTOM
        return right - CODE_SIDE, bottom - CODE_SIDE, right, bottom


def _two(number: int) -> str:
    return "".join(_DIGITS[digit] for digit in divmod(number, len(_DIGITS)))


def read_code(text: str) -> PageCode | None:
    if not (found := _CODE.fullmatch(text)):
        return None
    paper, homework, student, place, listed = found.groups()
    boxes = tuple((f"{int(box[:2], 36)}{box[2].lower()}", int(box[3:], 36)) for box in re.findall(".....", listed))
    number, pages = int(place[:2], 36), int(place[2:], 36)
    return PageCode("a4" if paper == "A" else "letter", homework, student, number, pages, boxes)
