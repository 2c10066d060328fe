"""Markup that is laid out once for a problem, with holes for each student's numbers."""

from collections.abc import Mapping


def hole(key: str) -> str:
    """A hole to put in markup. Notations strip the NUL that marks it from all users' text."""
    return f"\0{key}\0"


class Stencil:
    def __init__(self, markup: str) -> None:
        self._pieces = markup.split("\0")
        self.keys = self._pieces[1::2]

    def fill(self, values: Mapping[str, str]) -> str:
        pieces = self._pieces.copy()
        pieces[1::2] = [values[key] for key in self.keys]
        return "".join(pieces)
