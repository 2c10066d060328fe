"""Searching text for any of many phrases, whatever its letter case."""

import re
from collections.abc import Iterator


class Phrases:
    """Patterns in lower case, matched as whole words.

    Lowering the text is several times as fast as `re.IGNORECASE`, which cannot skip an alternative by its first letter.

    >>> bool(Phrases("oops", "scratch that").search("No. Scratch that!"))
    True
    """

    def __init__(self, *alternatives: str) -> None:
        self.alternatives = alternatives
        self._pattern = re.compile(rf"(?<![^\W_])(?:{'|'.join(alternatives)})(?![^\W_])")

    def search(self, text: str) -> re.Match[str] | None:
        return self._pattern.search(text.lower())

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        return self._pattern.finditer(text.lower())
