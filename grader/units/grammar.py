"""The unit of an answer: which readings its text has, and which one the dimension picks."""

import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.files.errors import shorten
from grader.units.cleanup import clean_characters
from grader.units.conventions import as_asked
from grader.units.definitions import defined
from grader.units.familiar import ELECTROSTATIC, FAMILIAR, THERMAL
from grader.units.trade import OTHER_SENSES, senses_in_context
from grader.units.unit import ONE, TEMPERATURE, Unit, UnreadableError, combine
from grader.units.vocabulary import FOLDED, JOINED, SECOND_SENSE, Meaning, has_an_engineering_meaning, meanings
from grader.units.words import unknown, words_of

_MOST_READINGS = 64
_HIGHEST_USUAL_POWER = 4
_GLOSSED = re.compile(r"([^()]+) \(([^()]+)\)")  # W (watts)


class Choice(NamedTuple):
    """The unit as read. `other` is set where the text leaves a second one of the same dimension."""

    unit: Unit
    other: Unit | None = None


class _Reading(NamedTuple):
    """`is_split` if some word was taken for several symbols."""

    cost: int
    unit: Unit
    is_split: bool = False

    @property
    def has_a_high_power(self) -> bool:
        """As in `4k7`, which is a resistor's marking."""
        return any(abs(power) > _HIGHEST_USUAL_POWER for _, power in self.unit.as_factors())

    @property
    def is_plausible(self) -> bool:
        return not self.is_split or self.unit.dimension in FAMILIAR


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
        raise unknown(text)
    return choice._replace(other=_choose(OTHER_SENSES[text], like).unit) if text in OTHER_SENSES else choice


def _choose(text: str, like: Unit) -> Choice:
    readings = _readings(text)
    if fitting := [reading for reading in readings if reading.unit.measures(like)]:
        best, *rest = fitting
        unit, other = as_asked(best.unit, like)
        # The letter case of an everyday symbol is believed, so that mW is never MW. That of ML is not.
        rivals = (each.unit for each in rest if each.cost < best.cost + JOINED or (best.cost and each.cost >= FOLDED))
        return Choice(unit, other or next((each for each in rivals if not math.isclose(each.scale, unit.scale)), None))
    best = _likeliest(readings)
    # With letter case ignored, too many ordinary words split into symbols.
    is_outlandish = (best.cost or best.has_a_high_power) and best.unit.dimension not in FAMILIAR
    if is_outlandish or (best.is_split and best.cost >= FOLDED and text.isalpha()):
        raise unknown(text)
    return Choice(best.unit)


def _likeliest(readings: list[_Reading]) -> _Reading:
    """The cheapest, unless only another has a dimension in which such a spelling is usual: W/mC, or N/C."""
    best = readings[0]
    if best.unit.dimension in THERMAL or best.unit.dimension == TEMPERATURE:
        return best
    as_cheap = (each for each in readings if each.cost // FOLDED == best.cost // FOLDED)
    usual = (each for each in as_cheap if each.unit.dimension in (THERMAL if each.is_split else ELECTROSTATIC))
    return next((each for each in usual if "/" in each.unit.symbol), best)


@lru_cache(maxsize=4096)
def likeliest_unit(text: str) -> Unit:
    """A unit with no dimension to go by. A word that pint knows comes before any split.

    >>> likeliest_unit("W/m2K").name, likeliest_unit("mPa*s").symbol
    ('W/(m**2*K)', 'mPa·s')
    """
    best = _likeliest(_readings(clean_characters(text)))
    if not best.is_plausible and best.cost >= FOLDED:
        raise unknown(text)
    return best.unit


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A unit from an author. One that pint would read otherwise is refused, unless engineers agree on it."""
    if re.search(r"\bmils?\b", text):
        raise UnreadableError("“mil” may be a length or an angle. Write thou for a thousandth of an inch.")
    unit, pints = likeliest_unit(text), defined(text)
    is_the_same = pints and (pints.dimension, f"{pints.scale:.9g}") == (unit.dimension, f"{unit.scale:.9g}")
    if pints and not is_the_same and not has_an_engineering_meaning(text):
        raise UnreadableError(f"“{shorten(text, 30)}” has two meanings as a unit. Write its name in full.")
    return unit


@lru_cache(maxsize=4096)
def _readings(text: str) -> list[_Reading]:
    """The cheapest first."""
    if not text:
        return [_Reading(0, ONE)]
    words = words_of(text)
    partial: list[tuple[int, list[tuple[Unit, float]]]] = [(0, [])]
    for word, own_power, group_power in words:
        options = _options(word, is_thermal=group_power < 0 or any(other == "W" for other, _, _ in words))
        options += [Meaning(options[0].cost + SECOND_SENSE, (unit,)) for unit in senses_in_context(word, text)]
        longer = (
            (cost + option.cost, factors + _factors(option, own_power, group_power))
            for cost, factors in partial
            for option in options
        )
        partial = sorted(longer, key=lambda reading: reading[0])[:_MOST_READINGS]
    try:
        readings = [
            _Reading(cost, combine(factors), len(factors) > len(words))
            for cost, factors in partial
            if not _is_no_product(factors)
        ]
    except ArithmeticError:
        readings = []
    readings = [reading for reading in readings if 1e-100 < reading.unit.scale < 1e100]
    if not readings:
        raise unknown(text)
    return readings


def _options(word: str, is_thermal: bool) -> list[Meaning]:
    """In W/mK and mK/W, there is no millikelvin."""
    options = [each for each in meanings(word) if len(each.units) == 2 or not (is_thermal and word.lower() == "mk")]
    if not options:
        raise unknown(word)
    return options


def _factors(meaning: Meaning, own_power: float, group_power: float) -> list[tuple[Unit, float]]:
    """Of symbols run together, only the last takes the power."""
    *first, last = meaning.units
    return [*((unit, group_power) for unit in first), (last, group_power * own_power)]


def _is_no_product(factors: list[tuple[Unit, float]]) -> bool:
    """`°C K` is a hedge between two scales, and `30° A` the end of a phasor. Neither is a product."""
    above = [unit.symbol for unit, power in factors if power > 0]
    if "°" in above[:1] and len(above) > 1:
        return True
    return len(factors) > 1 and all(unit.dimension == TEMPERATURE and power == 1 for unit, power in factors)
