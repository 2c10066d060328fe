"""Which problem some words are about."""

import re
from collections import Counter
from functools import lru_cache

from grader.intake.finding.outline import Wording
from grader.intake.finding.words import words_in

OPENING = 45
"""How much of a sentence says what it is about."""
_TITLE_WORD, _OTHER_WORD = 1.5, 0.4
_TITLE_END = re.compile(r"[.?:;(]| - ")
_SAYS_NOTHING = frozenset(("loss", "flux", "flow", "transfer", "temperature", "surface", "total", "inner", "outer"))
_LONGEST_TITLE = 100


def titled(text: str, wordings: tuple[Wording, ...]) -> int | None:
    """The problem whose title, or id in words, the text opens with."""
    title = _TITLE_END.split(text[:_LONGEST_TITLE].lstrip("( "), maxsplit=1)[0]
    return _titles(wordings).get(_spelling(title))


def subject_of(text: str, wordings: tuple[Wording, ...]) -> int | None:
    """The one problem that the text has a title word of, which no other problem uses."""
    words = words_in(text)
    pairs = zip(wordings, _vocabularies(wordings), strict=True)
    named = [wording.number for wording, own in pairs if any(own.get(word) == _TITLE_WORD for word in words)]
    return named[0] if len(named) == 1 else None


def word_worth(text: str, wordings: tuple[Wording, ...]) -> list[float]:
    """How much the text's words speak for each problem."""
    words = sorted(words_in(text))
    return [sum(own.get(word, 0) for word in words) for own in _vocabularies(wordings)]


@lru_cache(maxsize=4096)
def _spelling(title: str) -> str:
    return re.sub(r"^the |\ban? |\W", "", title.casefold())


@lru_cache(maxsize=256)
def _titles(wordings: tuple[Wording, ...]) -> dict[str, int]:
    names = {(_spelling(name), each.number) for each in wordings for name in (_TITLE_END.split(each.title)[0], each.id)}
    uses = Counter(spelling for spelling, _ in names)
    return {spelling: number for spelling, number in names if spelling and uses[spelling] == 1}


@lru_cache(maxsize=256)
def _vocabularies(wordings: tuple[Wording, ...]) -> list[dict[str, float]]:
    """For each problem, what its words are worth. One that other problems use too is worth less."""
    titles = [words_in(f"{wording.title} {wording.id.replace('-', ' ')}") for wording in wordings]
    texts = [words_in(" ".join([each.statement, *(part.words for part in each.parts)])) for each in wordings]
    uses = Counter(word for title, text in zip(titles, texts, strict=True) for word in title | text)
    return [
        {word: (_TITLE_WORD if word in title else _OTHER_WORD) / uses[word] for word in (title | text) - _SAYS_NOTHING}
        for title, text in zip(titles, texts, strict=True)
    ]
