"""The one error that is shown to a person, and the wording that goes with it."""

import difflib
from collections.abc import Iterable, Sequence


class InputError(Exception):
    """Input that cannot be used. It reads `place: cause and cure`."""

    def __init__(self, cause: str, place: object = "") -> None:
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause


def refuse_newer(found: int, known: int, place: object) -> None:
    """Refuse a stored file whose format is later than this grader's."""
    if found > known:
        raise InputError("was written by a newer grader. Upgrade grader.", place)


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence offering the nearest known word, with a leading space, or nothing.

    >>> suggest("house-wal", ["house-wall", "steel-tank"])
    ' Did you mean house-wall?'
    """
    folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold()[:100], folded, n=1)
    return f" Did you mean {folded[nearest[0]]}?" if nearest else ""


def shorten(text: str, most: int = 60) -> str:
    """Text cut to a length that can be quoted in a message."""
    return text if len(text) <= most else text[: most - 1] + "…"


def count(number: float, noun: str) -> str:
    """A number with its noun: `1 point`, `2 points`."""
    return f"{number:g} {noun}" + ("" if number == 1 else "s")


def listed(items: Sequence[str], most: int = 10) -> str:
    """The first few of a list that may be long.

    >>> listed(["a", "b", "c"], 2)
    'a, b and 1 more'
    """
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
