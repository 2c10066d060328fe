"""What was seen on one page of a scan."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.intake.paper.page_code import PageCode, read_code


class ScannedPage(NamedTuple):
    """`number` is its place in the scan, and `text` that of its code. `written` are the boxes that are not empty.

    One that `is_aligned` has its boxes where its code says. One that `has_working` has writing outside them.
    """

    number: int
    text: str = ""
    written: Sequence[str] = ()
    is_aligned: bool = False
    has_working: bool = False
    has_no_greys: bool = False
    is_blank: bool = False

    @property
    def empty(self) -> tuple[str, ...]:
        return tuple(label for label, _ in (self.code.boxes if self.code else ()) if label not in self.written)

    @property
    def code(self) -> PageCode | None:
        return read_code(self.text)
