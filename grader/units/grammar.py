"""The unit of an answer: which readings its text has, and which one the dimension picks."""

import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.files.errors import shorten
from grader.units.cleanup import clean_characters
from grader.units.unit import ONE, TEMPERATURE, Unit, UnreadableError, combine
from grader.units.vocabulary import FOLDED, meanings

_MOST_WORDS = 10
_MOST_READINGS = 64
_SCALE = r"(celsius|celcius|centigrade|fahrenheit|farenheit|kelvins?|rankine|[cfkr])(?![a-z])"
_PREFIX = r"(kilo|mega|giga|milli|centi|micro|nano)"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\bper[ -]?cent(?:age)?\b", "%"),
        (r"\bbritish thermal units?\b", "Btu"),
        (r"\bbtu's\b", "Btu"),
        (r"\bbtuh\b", "Btu/h"),
        (r"\bmbh\b", "kBtu/h"),
        (r"\bmetric ton(?:ne)?s?\b", "tonne"),
        (r"° ?م", "°C"),
        (r"(?<![a-z_])deg(?:rees?)?_?(?=[cfkr]\b)", "°"),
        (r"\bus dollars?\b|\bus\$", "$"),
        (r"\bdegr[eé]+s?(?![a-z_])|(?<![a-z_])deg(?:s\b|\.|\b)", "°"),
        (r"(?:\^ ?\(?[o0°]\)?|(?<![a-z])o|(?<=[mt])o(?=[cf]\b)|^['*]) ?(?=[cfk]\b)", "°"),
        (r"° ?" + _SCALE, lambda match: " °" + ("C" if match[1][0] in "cC" else match[1][0].upper())),
        (r"\b([cf]) ?°(?![a-z])", r"°\1"),
        (r"(?:Δ|\bdelta[ _]) ?(?:°|deg)?([cf])\b", lambda match: f"delta_deg{match[1].upper()}"),
        (r"(?:Δ|\bdelta[ _]) ?°?(?=[kr]\b|kelvin)", ""),
        (_PREFIX + r"[ -](?=(?!per\b)[a-z]{3})", r"\1"),
        (r"^k (?=[wj]\b(?! ?\^? ?\(?-1))", "k"),
        (r" (?:an?|each|every|(?:for|from|through) (?:each|every)) (?=[a-z]{3})", " per "),
        (r"[ -]?\bper\b[ -]?", "/"),
        (r"\b(?:square|sq\.?)[ -]?(?!d\b|uare)([a-z]+)", r"\1^2"),
        (r"\b(?:cubic|cu\b\.?)[ -]?([a-z]+)", r"\1^3"),
        (r"[ -]squared?\b|[ -]sq\b", "^2"),
        (r"[ -]cubed?\b", "^3"),
        (r"(?<=[ \d)])x(?= )|(?<=[m\d])x(?=°?[kc]\b)", "*"),
    )
]
_GLOSSED = re.compile(r"([^()]+) \(([^()]+)\)")  # W (watts)
_POWER = r"[+-]?\d{1,2}"
_TOKEN = re.compile(
    rf"""(?P<word>[%$€£₹¥¢‰]|°?[^\W\d_]+(?:_[^\W_]+)*|°)
      | \ ?\^\ ?(?:\(\ ?(?P<bracketed>{_POWER}(?:\.\d+)?)\ ?\)|(?P<raised>{_POWER}(?:\.\d+)?))(?!\d)
      | (?<=[^\W\d]|\))(?P<attached>-?[1-9])(?!\d)
      | (?P<sign>[()/])
      | (?:^|(?<=\())1(?=\ ?/)
      | [ *·.,-](?![\d.])""",
    re.VERBOSE,
)


class Choice(NamedTuple):
    """The unit as read. `other` is set where letter case left a second one of the same dimension."""

    unit: Unit
    other: Unit | None = None


@lru_cache(maxsize=8192)
def choose_unit(text: str, like: Unit) -> Choice:
    """The likeliest reading that measures the same as `like`, or else the likeliest of all."""
    if glossed := _GLOSSED.fullmatch(text):
        with suppress(UnreadableError):
            if (choice := _choose(glossed[1], like)).unit == _choose(glossed[2], like).unit:
                return choice
    choice = _choose(text, like)
    # What a student is told we read must read back the same. Only nonsense fails this.
    if _choose(clean_characters(choice.unit.symbol), like).unit.symbol != choice.unit.symbol:
        raise _unknown(text)
    return choice


def _choose(text: str, like: Unit) -> Choice:
    readings = _readings(text)
    fitting = [(cost, unit) for cost, unit in readings if unit.measures(like)]
    if fitting:
        cost, unit = fitting[0]
        others = [other for _, other in fitting if cost >= FOLDED and not math.isclose(other.scale, unit.scale)]
        return Choice(unit, others[0] if others else None)
    cost, unit = readings[0]
    # With letter case ignored, too many ordinary words split into symbols.
    if cost >= FOLDED and text.isalpha() and "·" in unit.symbol:
        raise _unknown(text)
    return Choice(unit)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A unit from an author, with no dimension to go by. pint's meaning of a whole word comes first.

    >>> parse_unit("W/m2K").name
    'W/(m**2*K)'
    """
    text = clean_characters(text)
    readings = _readings(text)
    whole = [unit for cost, unit in readings if cost < FOLDED and "·" not in unit.symbol]
    return whole[0] if whole and text.isalpha() and text != "Nm" else readings[0][1]


def _unknown(text: str) -> UnreadableError:
    return UnreadableError(f"“{shorten(text, 30)}” is not a unit that the grader knows. Check its spelling.")


@lru_cache(maxsize=4096)
def _readings(text: str) -> list[tuple[int, Unit]]:
    if not text:
        return [(0, ONE)]
    partial: list[tuple[int, list[tuple[Unit, float]]]] = [(0, [])]
    for word, own_power, group_power in _words(text):
        options = meanings(word)
        if group_power < 0 and word.lower() == "mk":
            options = tuple(option for option in options if len(option.units) == 2)  # never millikelvin
        if not options:
            raise _unknown(word)
        partial = sorted(
            (
                (
                    cost + option.cost,
                    [
                        *factors,
                        *((unit, group_power) for unit in option.units[:-1]),
                        (option.units[-1], group_power * own_power),
                    ],
                )
                for cost, factors in partial
                for option in options
            ),
            key=lambda reading: reading[0],
        )[:_MOST_READINGS]
    try:
        readings = [(cost, combine(factors)) for cost, factors in partial if not _repeats_degree(factors)]
    except ArithmeticError:
        readings = []
    readings = [(cost, unit) for cost, unit in readings if 1e-100 < unit.scale < 1e100]
    if not readings:
        raise _unknown(text)
    return readings


def _repeats_degree(factors: list[tuple[Unit, float]]) -> bool:
    """`°C K` is a hedge between two scales, not a product."""
    return len(factors) > 1 and all(unit.dimension == TEMPERATURE and power == 1 for unit, power in factors)


def _words(text: str) -> list[tuple[str, float, float]]:
    """Each word, with its own power and the one that slashes and brackets give it."""
    source = text
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = text.strip()
    words: list[tuple[str, float, float]] = []
    groups: list[tuple[int, int]] = []
    side, position, last, closed = 1, 0, "", 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or len(words) > _MOST_WORDS:
            if re.search(r"\d", text[position : position + 3]):
                raise UnreadableError("There is more than one number here. Give one number and its unit.")
            raise _unknown(source)
        position = token.end()
        if token["word"]:
            words.append((token["word"], 1, side * math.prod(outer for _, outer in groups)))
            last = "word"
        elif power := token["bracketed"] or token["raised"] or token["attached"]:
            if last not in ("word", ")") or not 0 < abs(float(power)) <= 12:
                raise _unknown(source)
            if last == "word":
                words[-1] = (words[-1][0], float(power), words[-1][2])
            else:
                words[closed:] = [(word, own, outer * float(power)) for word, own, outer in words[closed:]]
            last = "power"
        elif sign := token["sign"]:
            if last == "/" and sign != "(":
                raise _unknown(source)
            if sign == "/":
                side = -1  # all that follows a slash is the denominator
            elif sign == "(":
                groups.append((len(words), side))
                side = 1
            elif groups:
                closed, side = groups.pop()
            else:
                raise _unknown(source)
            last = sign
    if groups or last == "/" or not words or text[-1] in "*·-":
        raise _unknown(source)
    return words
