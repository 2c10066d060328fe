"""Markup that is laid out once for a problem, with holes for each student's numbers."""

from collections.abc import Mapping

from markupsafe import Markup


def hole(key: str) -> str:
    """A hole to put in markup. The NUL that marks it is stripped from all users' text."""
    return f"\0{key}\0"


class Stencil:
    def __init__(self, markup: str) -> None:
        pieces = markup.replace("%", "%%").split("\0")
        pieces[1::2] = [f"%({key})s" for key in pieces[1::2]]
        self._template = "".join(pieces)

    def fill(self, values: Mapping[str, str]) -> Markup:
        """The values go in as they are, so they must be numbers or already escaped."""
        return Markup(self._template % values)
