"""What an LMS writes at the start of a name in its download."""

from typing import NamedTuple

from grader.intake.submission import Sender


class Prefix(NamedTuple):
    """`length` is in characters. `upload` is the LMS's number for this one file, if it has one.

    A name that anyone might have given a file `needs_the_id` of its sender to be on the roster, or `needs_the_name` to
    go with that id too. A receipt is the LMS's own note.
    """

    sender: Sender
    length: int
    upload: str = ""
    needs_the_id: bool = False
    needs_the_name: bool = False
    is_receipt: bool = False

    @property
    def sent_as(self) -> str:
        """The same for one upload in every download, and another for each upload that the LMS tells apart."""
        kind, identity, name, time, late, *_ = self.sender
        return " ".join(map(str, filter(None, (kind, identity or name, time, late and "late", self.upload))))
