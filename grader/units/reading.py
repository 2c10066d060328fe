"""Reading a typed answer as one number and one unit."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.files import limits
from grader.units.cleanup import clean_characters
from grader.units.grammar import choose_unit, parse_unit
from grader.units.measure import Measure
from grader.units.mixed import fraction_at, mixed_at, with_marks_as_units
from grader.units.numerals import DecimalMark, Numeral, read_numeral, rounding
from grader.units.sentence import read_sentence
from grader.units.trade import join_phrases
from grader.units.unit import LENGTH, Unit, UnreadableError
from grader.units.writing import exact, with_unit

# Most answers are a plain number, a space and a unit, and need no cleaning.
_PLAIN = re.compile(r"(-?)(\d{1,30}(?:\.\d{1,30})?)((?:e[+-]?\d\d?)?) ([A-Za-z°%].*)", re.ASCII)
_HEDGE = re.compile(
    r"[<>≤≥≠±?]|\+ ?/? ?-|!=|\b(?:or|not|no|maybe|perhaps|probably|possibly|either|between|guess|think|unsure"
    r"|least|most|less|more|under|over|above|below)\b",
    re.IGNORECASE,
)
_ROUGHLY = r"approx(?:imately|\.)?|about|around|roughly|nearly|ca\.|circa"
_LEAD = re.compile(
    rf"(?:[^=:]*[=:] ?|\D*?\b(?:is|are|was|equals)\b ?|(?:final )?(?:answer|ans)\b\.? ?|(?:{_ROUGHLY}) ?"
    r"|\(?[a-h]\) ?|[∴→⇒Ø⌀] ?|(?-i:pH)(?: of)? ?(?=\d)|\+? ?(?-i:j)(?=[\d.]+ ?k?(?:ohm|Ω)))*",
    re.IGNORECASE,
)
_TAIL = re.compile(
    rf"(?:[ .,;!✓✔]|(?<![^\W\d_])\(?(?:(?:final )?(?:answer|ans)|{_ROUGHLY}|rounded|total|(?:heat )?(?:loss|lost|gain"
    r"|gained)"
    r"|(?-i:OK)|lag(?:ging)?|lead(?:ing)?|mass|unitless|dimensionless|pH units|acidic|basic|inductive"
    r"|capacitive|down(?:wards?)?|(?:laminar|turbulent)(?: flow)?|(?:un)?(?:safe|stable)"
    r"|(?:under|over|critically )damped|(?:sub|super)(?:sonic|critical)|p\.?u|(?<=\()-(?=\))"
    r"|(?<=\()(?:to )?\d ?(?:s\.? ?f|d\.? ?p|sig\.? ?figs?)|of (?!.*\bper\b)[a-z]+)\.?\)?)$",
    re.IGNORECASE,
)
# A species after an amount, and C for compression after a force or a stress.
_OF_WHAT = re.compile(
    r"(\d ?(?:[km]?mol|lbm?|[km]?g)(?= (?!K$)(?:[A-Z][a-z]?\d?){1,4}$)"
    r"|\d ?(?:[kM]?N|[kMG]Pa|kips?|[kp]si|lbf)(?= C$)).*"
)
_MONEY_FIRST = re.compile(r"(-?) ?(US ?\$|[$€£₹¥]|USD|EUR|GBP) ?(.*?)(?: ?(?:USD|dollars?))?$", re.IGNORECASE)
# Things whose names pint has as units: a fin is a femto-inch.
_FOR_EACH_THING = re.compile(r"(?i)(?: per bar|(?: per | ?/ ?)(?:fin|pin|rod|link|chain|point|grain|drop|stone))\W*$")
_AFTER_A_PURE_NUMBER = re.compile(r"(?<=\d) ?(?:p\.?f\.?|PF|pH|times|[x×]|: ?1|to 1)$")
_ONLY_A_REFERENCE = re.compile(
    r"(?i)\D{0,40}\b(?:see|as|in|from|part) \(?\d{1,3}\(?(?-i:[a-f])\)?(?: above| below)?\W*"
)
_A_BACKSLASH = re.compile(r"(?<=[a-zJNW23])\\(?=(?:s|sec|h|hr|min|m|kg|lbm?|K)(?:\^?\d)?$)")
_LOOSE_NUMBER = re.compile(r"(?<![\w(^,])\d|^\(\d")


class Reading(NamedTuple):
    """An answer as read. `other` is a second reading that the text alone cannot rule out."""

    number: float
    unit: Unit
    digits: str
    other: "Reading | None" = None

    def text(self, decimal: DecimalMark = "point") -> str:
        """The reading, spelled so that it reads back the same."""
        number = exact(self.number)
        return with_unit(number.replace(".", ",") if decimal == "comma" else number, self.unit.symbol)

    def rounding(self) -> float:
        """Half of the last typed digit, in the typed unit."""
        return rounding(self.number, self.digits)


def read_answer(text: str, like: Unit | None, decimal: DecimalMark = "point") -> Reading | None:
    """Read an answer; None if it is blank. Raises UnreadableError.

    The dimension of `like` chooses between readings of the unit. The expected value is never
    passed in, so it cannot.

    >>> read_answer("h = 7,6 w/m2.k", parse_unit("W/(m**2*K)")).text()
    '7.6 W/(m²·K)'
    """
    if len(text) > limits.ANSWER_LENGTH:
        if text.isspace():
            return None
        raise UnreadableError(f"This is over the limit of {limits.ANSWER_LENGTH} characters. Give only the result.")
    text = _A_BACKSLASH.sub("/", text) if "\\" in text else text
    text = text.removesuffix("↑")  # a direction, where it cannot start a power
    plain = _PLAIN.fullmatch(text) if decimal == "point" else None
    if plain and (rest := _plain_unit(plain[4])) is not None:
        sign, digits, power = plain.group(1, 2, 3)
        either_way = digits[-4:-3] == "." and len(digits) <= 7 and digits[0] != "0" and not power
        regrouped = float(sign + digits.replace(".", "") + power) if either_way else None
        numeral = Numeral(float(sign + digits + power), digits, regrouped, rest)
    else:
        cleaned = clean_characters(_with_primes_read(text, like))
        if not cleaned.strip("_ "):
            return None
        numeral = _split(cleaned, decimal)
    if like is None:
        return Reading(numeral.value, parse_unit(numeral.rest), numeral.digits)
    unit, other_unit = choose_unit(numeral.rest, like)
    other = None
    if other_unit:
        other = Reading(numeral.value, other_unit, numeral.digits)
    elif numeral.other is not None:
        other = Reading(numeral.other, unit, numeral.digits)
    return Reading(numeral.value, unit, numeral.digits, other)


def read_written(text: str, measure: Measure, decimal: DecimalMark = "point", demanded: bool = False) -> Reading | None:
    """Read a student's answer, which may be a chain of equalities or a sentence. Raises UnreadableError.

    >>> read_written("q = 0.8*12*20/0.25 = 768 W into the room", Measure(parse_unit("W"))).text()
    '768 W'
    """
    if _ONLY_A_REFERENCE.fullmatch(text):
        raise UnreadableError("This only points to another part. Give the number and its unit here too.")
    text = text if measure.symbol else _AFTER_A_PURE_NUMBER.sub("", text)
    try:
        reading = read_answer(text, measure.unit, decimal)
    except UnreadableError:
        if len(text) > limits.ANSWER_LENGTH or not (value := read_sentence(text, measure, decimal, demanded)):
            raise
        return read_answer(value, measure.unit, decimal)
    if reading and not (reading.unit.symbol and reading.unit.measures(measure.unit)):
        if not measure.symbol and (thousands := re.fullmatch(r"([^k]*\d) ?k", text.strip())):
            return read_written(f"{thousands[1]}e3", measure, decimal, demanded)
        if (for_one := _FOR_EACH_THING.sub("", text)) != text:
            return read_written(for_one, measure, decimal, demanded)
        # The unit may stand with the name, as in `Thickness [m] = 0.07`, or run into a word, as in `5 W in all`.
        with suppress(UnreadableError):
            named = read_answer(read_sentence(text, measure, decimal, demanded) or text, measure.unit, decimal)
            return named if named and named.unit.measures(measure.unit) else reading
    return reading


def read_quantity(text: str) -> Reading:
    """A quantity from an author, such as `0.3 m`. Raises UnreadableError."""
    reading = read_answer(text, None)
    if reading is None:
        raise UnreadableError("It is empty. Give a number and its unit, like 4.8 kW.")
    return reading


def _with_primes_read(text: str, like: Unit | None) -> str:
    if like and like.dimension == LENGTH:
        return with_marks_as_units(text, "ft", "in")
    return with_marks_as_units(text, "arcmin", "arcsec") if like and like.kind == "angle" else text


@lru_cache(maxsize=4096)
def _plain_unit(text: str) -> str | None:
    """The cleaned unit, if the text after a plain number leaves that number as it is."""
    try:
        numeral = _split(clean_characters(f"7 {text}"), "point")
    except UnreadableError:
        return None
    is_untouched = (numeral.value, numeral.digits) == (7, "7")
    return numeral.rest if is_untouched and not re.search(r"[=:]|^[eE*xX·]", text) else None


def _split(text: str, decimal: DecimalMark) -> Numeral:
    text = re.sub(r"^(?:[=-]+>|> (?=\D)|\d\d?[a-h][:)] )", "", text).strip()
    text = re.sub(r"(?<![\w)])- ?j(?=[\d.]+ ?k?(?:ohm|Ω))", "-", text)
    text = re.sub(r"(?i) ?\(no units?\)$", "", text)
    text = re.sub(r"(?<=\d) ?oR$", " °R", text)  # which would be taken for `or`
    lead = _LEAD.match(text)
    start = lead.end() if lead else 0
    # Words such as `over` may name the quantity, but only a name may stand before the number.
    if _HEDGE.search(text[start:]) or _HEDGE.search(re.sub(r"(?i)over|under|above|below|between", "", text[:start])):
        raise UnreadableError("This gives a choice, a range or a doubt. Give one number and its unit.")
    if re.search(r"(?i)\bans(?:wer)?\.? - ", text):
        raise UnreadableError("This dash may or may not be a minus sign. Give only the number and its unit.")
    if _LOOSE_NUMBER.search(text[:start]):
        raise UnreadableError("There is more than one number here. Give only the result and its unit.")
    text = _OF_WHAT.sub(r"\1", join_phrases(text[start:]))
    while tail := _TAIL.search(text):
        text = text[: tail.start()]
    text = re.sub(r"^\(([^()]*(?:\([^()]*\)[^()]*)*)\)$", r"\1", text).strip("' ")
    text = re.sub(r"^\(([+-]?[\d.,]+(?: ?[e*x] ?[-+^\d]+)?)\)", r"\1", text)
    if money := _MONEY_FIRST.match(text):
        amount = re.sub(r"(?<=\d) ?([kKM])$", lambda suffix: "e6" if suffix[1] == "M" else "e3", money[3])
        amount, per = re.split(r"(?= ?/| per | an? |$)", amount, maxsplit=1)
        text = f"{money[1]}{amount} {money[2].replace(' ', '')}{per}"
    numeral = _several_as_one(text) or read_numeral(text, decimal)
    if re.match(r" ?(?:[-+*/^.,;:]|to|and|x)? ?\(?[-+]?\d(?! ?/ ?\D)", numeral.rest):
        raise UnreadableError("There is more than one number here. Give only the result and its unit.")
    return numeral._replace(rest=numeral.rest.strip())


def _several_as_one(text: str) -> Numeral | None:
    start = int(text.startswith("-"))
    if not (mixed := mixed_at(text, start) or fraction_at(text, start)):
        return None
    return Numeral(float(text[:start] + mixed.number), mixed.number, None, f" {mixed.unit}{text[mixed.end :]}")
