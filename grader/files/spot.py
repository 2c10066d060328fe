"""A place in a file that was handed in."""

from typing import NamedTuple


class Spot(NamedTuple):
    """`place` stands in for a page in formats with none. `line` is as written, but left out for a plain `1a: 5 W`."""

    source: str
    page: int | None = None
    place: str = ""
    line: str = ""

    @property
    def within_file(self) -> str:
        return f"page {self.page}" if self.page else self.place


def lies_in(source: str, outer: str) -> bool:
    """Whether it names that file, or something within it: a member of a zip, a page, a table's row."""
    return source == outer or source.startswith((f"{outer}/", f"{outer} row "))
