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
