"""Gathering words into phrases: stretches of one printed line with no wide gap, with their scripts."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from grader.intake.formats.pdf.characters import OPERATORS
from grader.intake.formats.pdf.words import BY_BASE, BY_LEFT, LOWERED, RAISED, Kind, Word

# In ems. LaTeX's columns are only 10 points apart.
WIDE_GAP = 0.72
_TOUCHING = 0.55
# How far over and under the baseline a script may be.
_HIGHEST, _LOWEST = 0.78, 0.5
_CLEAR_OF_LINE = 0.55
_SCRIPT_SIZE = 0.93
_LEVEL_SCRIPT_SIZE = 0.85
# In points.
_LEVEL = 0.4
_REACH = 45


@dataclass(slots=True, eq=False)
class Phrase:
    words: list[Word]
    left: float
    top: float
    right: float
    bottom: float
    base: float
    size: float
    order: int

    def take(self, other: "Phrase") -> None:
        self.words += other.words
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.top, self.bottom = min(self.top, other.top), max(self.bottom, other.bottom)


def find_phrases(words: list[Word]) -> list[Phrase]:
    """The phrases from top to bottom. Their words are marked as raised or lowered, and are in no order."""
    phrases = [phrase for level in _levels(words) for phrase in _split(level)]
    if len(phrases) < 2:
        return phrases
    phrases.sort(key=BY_BASE)
    hosts = _hosts(phrases)
    # The least first, so that a script has gathered its own scripts before it is taken.
    for phrase in sorted(hosts, key=_rank):
        host, shift = hosts[phrase]
        if shift:
            _shift(phrase, shift)
            _follow_operator(phrase, host)
        host.take(phrase)
    return [phrase for phrase in phrases if phrase not in hosts]


def _levels(words: list[Word]) -> list[list[Word]]:
    levels: list[list[Word]] = []
    base = float("-inf")
    for word in sorted(words, key=BY_BASE):
        if word.base - base > _LEVEL:
            levels.append([])
            base = word.base
        levels[-1].append(word)
    return levels


def _split(level: list[Word]) -> list[Phrase]:
    level.sort(key=BY_LEFT)
    phrases: list[Phrase] = []
    last = None
    for word in level:
        if last is None or word.left - last.right > WIDE_GAP * word.size:
            last = Phrase([word], word.left, word.top, word.right, word.bottom, word.base, word.size, word.order)
            phrases.append(last)
            continue
        last.words.append(word)
        if word.right > last.right:
            last.right = word.right
        if word.top < last.top:
            last.top = word.top
        if word.bottom > last.bottom:
            last.bottom = word.bottom
        if word.size > last.size:
            last.size = word.size
    return phrases


def _rank(phrase: Phrase) -> tuple[float, float, float, float]:
    """A phrase can only belong to one of higher rank. A lone bracket ranks under text of its size."""
    text = sum([len(word.chars) or 1 for word in phrase.words if word.kind is not Kind.TALL])
    return round(phrase.size * 2), text, phrase.base, -phrase.left


def _hosts(phrases: list[Phrase]) -> dict[Phrase, tuple[Phrase, int]]:
    """The phrase that each script or stray sign belongs to, and whether it is raised or lowered there."""
    bases = [phrase.base for phrase in phrases]
    reach = min(
        _REACH, max(max(phrase.base - phrase.top, phrase.bottom - phrase.base) + phrase.size for phrase in phrases)
    )
    hosts = {}
    for phrase in phrases:
        left, right, base, least = phrase.left, phrase.right, phrase.base, phrase.size - 0.5
        near = [
            host
            for host in phrases[bisect_left(bases, base - reach) : bisect_right(bases, base + reach)]
            if host.size > least
            and host.top - 0.4 * host.size < base < host.bottom + 1.3 * phrase.size
            and host.left - _TOUCHING * host.size < right
            and left < host.right + _TOUCHING * host.size
            and host is not phrase
        ]
        # A rank takes counting, so it is asked for last.
        offers = [(offer, host) for host in near if (offer := _offer(phrase, host)) and _outranks(host, phrase)]
        if offers:
            (_, shift), host = min(offers, key=lambda pair: pair[0])
            hosts[phrase] = (host, shift)
    return hosts


def _outranks(host: Phrase, phrase: Phrase) -> bool:
    return host.size > phrase.size + 1 or _rank(host) > _rank(phrase)


def _offer(phrase: Phrase, host: Phrase) -> tuple[float, int] | None:
    """How badly a phrase fits as part of another, and its shift there. None if it does not."""
    drop = (phrase.base - host.base) / host.size
    # The sign and the figure of one power may come from two fonts, and differ a little in size and height.
    small = phrase.size < (_SCRIPT_SIZE if abs(drop) > 0.12 else _LEVEL_SCRIPT_SIZE) * host.size
    shift = RAISED if drop < 0 else LOWERED
    if all(word.kind is Kind.TALL for word in phrase.words):
        return (abs(drop), 0) if abs(drop) < 0.3 or (abs(drop) < 1 and phrase.top < host.base < phrase.bottom) else None
    if -_HIGHEST < drop < _LOWEST and not (drop < -_CLEAR_OF_LINE and _collides(phrase, host)):
        before = max([word.right for word in host.words if word.left < phrase.left], default=phrase.left - host.size)
        gap = (phrase.left - before) / host.size
        return abs(gap) + abs(drop) / 4, shift if _is_script(phrase, small, drop, gap) else 0
    if small and any(_hangs_on(phrase, word) for word in host.words if word.kind is not Kind.TEXT):
        return abs(drop) / 4, shift
    return None


def _is_script(phrase: Phrase, small: bool, drop: float, gap: float) -> bool:
    """An equation or a text box may just be a little off its line, but then it does not touch the word before."""
    if small:
        return not -0.12 <= drop <= 0.05 if gap < 0.3 else abs(drop) > 0.2
    is_short = all(word.kind is Kind.TEXT and len(word.chars) <= 4 for word in phrase.words)
    return abs(drop) > 0.15 and gap < 0.15 and is_short and len(phrase.words) <= 2


def _collides(phrase: Phrase, host: Phrase) -> bool:
    """Whether it is over the host's letters, rather than in a gap between them."""
    first = phrase.words[0]
    slack = min(0.45 * host.size, 0.9 * (first.right - first.left))
    letters = (word for word in host.words if word.kind is Kind.TEXT)
    return any(min(word.right, first.right) - max(word.left, first.left) > slack for word in letters)


def _hangs_on(phrase: Phrase, tall: Word) -> bool:
    """Whether it is the power of a tall bracket, or a limit of a sum."""
    if tall.text in OPERATORS and phrase.left < tall.right and tall.left < phrase.right:
        return phrase.bottom > tall.top - 0.5 * tall.size and phrase.top < tall.bottom + 0.5 * tall.size
    follows = -0.3 < (phrase.left - tall.right) / tall.size < 0.3 and tall.text not in ("(", "[", "{")
    return follows and phrase.bottom > tall.top and phrase.top < tall.bottom


def _follow_operator(script: Phrase, host: Phrase) -> None:
    """A sum's limit may start to the left of its sign, and is still read after it."""
    first = script.words[0]
    for sign in host.words:
        if first.left <= sign.left < script.right and sign.text in OPERATORS:
            for at, word in enumerate(script.words, 1):
                word.left = max(word.left, sign.left + at / 100)


def _shift(phrase: Phrase, shift: int) -> None:
    """A style cannot say that a script has a script, so the inner one is spelled out."""
    for word in phrase.words:
        if word.style & (RAISED | LOWERED) and word.chars:
            word.chars[0] = ("^(" if word.style & RAISED else "_(") + word.chars[0]
            word.chars[-1] += ")"
        word.style = word.style & ~(RAISED | LOWERED) | shift
