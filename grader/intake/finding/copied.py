"""Blanking the sentences that a student copied from the question, whose numbers and words are not theirs."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.intake.finding.outline import Wording
from grader.intake.finding.sections import Placed

_SENTENCE = re.compile(r"(?:[^.?]|\.(?! |$)){40,}[.?]?")
_WORD = re.compile(r"\b[a-z]{2,}\b")
_LEAST_PHRASES, _SHARE_COPIED = 5, 0.7


def without_copied(placed: Sequence[Placed], wordings: Sequence[Wording]) -> list[Placed]:
    phrases = _phrases_of(tuple(wordings))
    return [_blanked(each, phrases) for each in placed]


def _blanked(placed: Placed, phrases: frozenset[tuple[str, ...]]) -> Placed:
    """Spaces take the sentence's place, so that positions in the passage hold."""
    text, claims = placed.passage.text, placed.claims
    for sentence in _SENTENCE.finditer(text):
        own = _phrases(sentence[0])
        if len(own) >= _LEAST_PHRASES and len(own & phrases) >= _SHARE_COPIED * len(own):
            start, end = sentence.span()
            text = text[:start] + "." + " " * (end - start - 1) + text[end:]
            claims = [claim for claim in claims if not start <= claim.start < end]
    return placed._replace(passage=placed.passage._replace(text=text), claims=claims)


def _phrases(text: str) -> set[tuple[str, ...]]:
    words = _WORD.findall(text.lower())
    return set(zip(words, words[1:], words[2:], strict=False))


@lru_cache(maxsize=256)
def _phrases_of(wordings: tuple[Wording, ...]) -> frozenset[tuple[str, ...]]:
    """Of the statements only. A part's own words are also how its answer is announced."""
    return frozenset().union(*(_phrases(re.sub(r"\{[^}]*\}", " ", wording.statement)) for wording in wordings))
