"""Labels as people type them: `2b`, `2(b)`, `Q2.b`, `house-wall.Q`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from grader.intake.submission import Entry

WORD = r"(?:problem|question|exercise|answer|prob|ans|part|ex|no|q|p)\.? ?"
NUMBERED = rf"(?:{WORD})?\(?(\d{{1,3}})(?:[ ._-]{{0,2}}(?:part )?\(?([a-z])(?![a-z]))?"
_SHEET_LABEL = re.compile(rf"{NUMBERED}[ .:)=]*", re.IGNORECASE)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """Text without invisible characters, look-alikes or spare spaces. Letter case is kept."""
    if not text.isascii():
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
        text = re.sub(r"\d", lambda digit: str(unicodedata.digit(digit[0])), text)
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def sheet_label(text: str) -> str | None:
    """`2b` or `2`, if the text is a label of that kind.

    >>> sheet_label("Q2 (B)"), sheet_label("house-wall.Q")
    ('2b', None)
    """
    match = _SHEET_LABEL.fullmatch(fold(text))
    return f"{int(match[1])}{(match[2] or '').lower()}" if match else None


@lru_cache(maxsize=4096)
def is_full_label(text: str) -> bool:
    """Whether it is meant to name both a problem and a part, as `2b` and `house-wall.Q` do."""
    return (sheet_label(text) or "0")[-1].isalpha() or bool(
        re.fullmatch(r"[\w-]{3,}\.[^\W\d]\w*|\W?\d+\.?[^\W\d]\w*", text)
    )


class Labels:
    """The labels of one student's sheet, from (label, problem, part) triples."""

    def __init__(self, parts: Iterable[tuple[str, str, str]]) -> None:
        self._exact: dict[str, str] = {}
        self._loose: dict[str, list[str]] = {}
        for label, problem, part in parts:
            self._exact[label] = self._exact[f"{problem}.{part}"] = label
            number = label.rstrip("abcdefghijklmnopqrstuvwxyz")
            for key in (number, problem, f"{problem}.{part.lower()}", f"{problem}.{label[len(number) :]}"):
                if label not in self._loose.setdefault(key, []):
                    self._loose[key].append(label)
            self._exact[f"{number}.{part}"] = label

    def sort(self, entries: Iterable[Entry]) -> tuple[dict[str, list[str]], list[Entry]]:
        """The texts given for each label, and the entries whose label is unknown."""
        texts: dict[str, list[str]] = {}
        unknown = []
        for entry in entries:
            if label := self.find(entry.label):
                if entry.text.strip():
                    texts.setdefault(label, []).append(entry.text)
            elif entry.text or re.search(r"\d", entry.label):
                unknown.append(entry)
        return texts, unknown

    def find(self, typed: str) -> str | None:
        """The sheet's label that the typed one means, unless it means none or several."""
        if typed in self._exact:
            return self._exact[typed]
        problem, dot, part = fold(typed).partition(".")
        key = sheet_label(typed) or problem.strip().lower().replace(" ", "-") + dot + part.strip()
        # Letter case may tell parts apart, as with q and Q.
        found = [self._exact[key]] if key in self._exact else self._loose.get(key.lower(), [])
        return found[0] if len(found) == 1 else None
