"""How well what a student calls a value fits what the sheet calls a part."""

from functools import lru_cache

from grader.intake.finding.candidate import Candidate
from grader.intake.finding.outline import Quantity, Wording
from grader.intake.finding.words import read_symbol, shares, words_in

_SAME_SYMBOL = 3.0
_SAME_LETTER = 0.3
_IN_SUBSCRIPT, _IN_NAME, _IN_CONTEXT = 2.0, 2.0, 0.8


@lru_cache(maxsize=4096)
def alike(wording: Wording, part: Quantity) -> tuple[Quantity, ...]:
    """The other parts and steps that a value with this part's unit could be."""
    unit = part.measure.unit
    return tuple(
        other
        for other in (*wording.parts, *wording.steps)
        if other is not part and other.measure.unit.measures(unit) and other.measure.unit.kind == unit.kind
    )


@lru_cache(maxsize=4096)
def words_of(quantity: Quantity) -> frozenset[str]:
    own = words_in(quantity.words) | read_symbol(quantity.symbol).meanings | read_symbol(quantity.name).meanings
    return own | words_in(quantity.name.replace("_", " "))


def _words_of_symbol(quantity: Quantity) -> frozenset[str]:
    return read_symbol(quantity.symbol).meanings


@lru_cache(maxsize=4096)
def _telling_words(wording: Wording, quantity: Quantity) -> tuple[tuple[frozenset[str], float], ...]:
    """Its words, grouped by weight. One that all its likes have tells nothing."""
    likes = alike(wording, quantity)
    weights: dict[float, set[str]] = {}
    for word in words_of(quantity):
        # A word of its own symbol is its own, though another's description may use it too.
        words = _words_of_symbol if word in _words_of_symbol(quantity) else words_of
        sharing = sum(word in words(other) for other in likes)
        if not likes or sharing < len(likes):
            weights.setdefault(1 / (1 + sharing), set()).add(word)
    return tuple((frozenset(words), weight) for weight, words in weights.items())


def likeness(candidate: Candidate, quantity: Quantity, wording: Wording) -> float:
    """Zero if nothing connects them. The sheet's own symbol, or two telling words, gives about 3."""
    score, symbol = 0.0, candidate.symbol
    subscript: frozenset[str] = frozenset()
    if symbol:
        own = (read_symbol(quantity.symbol), read_symbol(quantity.name))
        if any(symbol.same_as(each) for each in own):
            score += _SAME_SYMBOL if symbol.subscript or len(symbol.base) > 1 else _SAME_SYMBOL / 2
        elif symbol.base.lower() == own[0].base.lower():
            score += _SAME_LETTER
        subscript = symbol.meanings
    name = words_in(candidate.name)
    context = words_in(_prose(candidate.context))
    for words, weight in _telling_words(wording, quantity):
        for found, worth in ((subscript, _IN_SUBSCRIPT), (name - subscript, _IN_NAME), (context - name, _IN_CONTEXT)):
            score += worth * weight * min(2, sum(shares(word, words) for word in found))
    return score


def _prose(context: str) -> str:
    """The last lines before a value, without the right sides of their equations."""
    return " ".join(line.partition("=")[0] for line in context.strip().split("\n")[-2:])
