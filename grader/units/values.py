"""Every number in a run of text, with the unit that follows it. The text has been through `clean_characters`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.units.grammar import choose_unit, likeliest_unit
from grader.units.measure import Measure
from grader.units.mixed import fraction_at, mixed_at
from grader.units.numerals import NUMBER, DecimalMark, read_numeral, rounding
from grader.units.trade import leading_phrase
from grader.units.unit import Unit, UnreadableError
from grader.units.writing import with_unit

# Powers, subscripts and names such as T2 are passed over whole, so that their digits start no number.
_NUMBER_OR_SKIP = re.compile(
    r"(?P<number>(?<![\w).])\.\d|\d)|[_^] ?\((?:[^()]|\([^()]*\))*\)|\^ ?-?[\d.]+"
    r"|(?!(?<=\d)x\d)[^\W\d]\w*(?:,\d\b|(?<=\d)\.\d+)?"
)
_MONEY_BEFORE = re.compile(r"(US ?\$|[$€£₹¥]|\b(?:USD|EUR|GBP)) ?$")
_UNIT_RUN = re.compile(r"[^=;:,!?<>|→⇒←∴]{0,70}=?")
_NO_UNIT_AHEAD = re.compile(r" ?(?:$|[-+*·=),;]|/ ?(?!(?:[Kms]|°[CF]|h|day)\b)|x ?[\d(]|\(-?\d)")
_ANOTHER_NUMBER = re.compile(r" ?(?:[A-Za-z°']{1,7}[.,]?(?: and)?|/)?[ -]?\d")
_MOST_TOKENS = 9
_WORD = re.compile(r"[^\W\d_]+")
# pint has a meaning for many short English words: `at` is an atmosphere, and `are` an area.
_ENGLISH = re.compile(
    r"(?:a|add|all|am|an|and|are|as|at|be|because|but|by|for|from|has|if|into|is|it|its|of|on|or|out|points?|pts?|marks?"
    r"|since|so|than|that|the|then|this|to|up|down|us|was|we|when|which|with|x|approx\w*|ans(?:wer)?)\W*",
    re.IGNORECASE,
)
_GOES_ON = re.compile(
    r"[kMm]?[WJN]|[ckm]?m|[KCFRLsh]|[kM]?g|[kM]?Pa|ft|hr|lb[mf]?|Btu|BTU|min|mol|mK|kgK|oC|deg[CFK]"
    r"|(?i:per|sq|square|squared|cubic|cubed|deg|degrees?|cent|kelvins?|cel[sc]ius|centigrade|fah?renheit|rankine"
    r"|(?:kilo|centi|milli)?(?:watt|joule|met(?:re|er)|gram|lit(?:re|er)|newton)s?|(?:sec|second|minute|hour|day"
    r"|year|dollar|pound)s?|foot|feet|inch)"
)
_PER = re.compile(
    r" (?:an?|each|every|(?:for|from|through) (?:each|every)) (?=(?:square|met[re]{2}|day|hour|second)\b)"
)
_SYMBOL_OF_NEXT_EQUATION = re.compile(r"[^K°C]\w?")
_A_SYMBOL = re.compile(r"[A-Za-ln-z]\d|[DQRTU][a-z]{2,}\d?")
_GOES_ON_AFTER_A_WORD = re.compile(r" (?:of )?(?:dry )?(?!and/)[^\W\d][\w+]+/(?:[kcm]?[gLms]|h|hr|min|day|lb|mol)\b")
_RUNS_ON = re.compile(r" ?(?:\^|/ ?$|\(\w{0,3}$|\ufffd)| \d(?![\w.,])|(?<![^\W\d]) (?:minus|negative)\b|[^\W\d]")


class Value(NamedTuple):
    """`start` and `end` take in the unit. If `garbled`, what follows the number may be a unit that was not read."""

    start: int
    end: int
    number: str
    unit: str
    garbled: bool = False

    @property
    def text(self) -> str:
        return (
            self.unit + self.number
            if self.unit in ("$", "£") and self.number[0] != "-"
            else with_unit(self.number, self.unit)
        )

    def unit_like(self, measure: Measure) -> Unit:
        """The reading of the unit that suits the measure, if it has one. Raises UnreadableError."""
        return choose_unit(self.unit, measure.unit).unit

    def fits(self, measure: Measure) -> bool:
        """Whether the unit is one for this measure. A bare number fits only what has no dimension."""
        return fits(self.unit, measure.unit)

    def is_in(self, measure: Measure) -> bool:
        """Whether the unit is the measure's own. Raises UnreadableError."""
        return self.fits(measure) and measure.is_own(self.unit_like(measure))

    def si(self, measure: Measure, decimal: DecimalMark) -> float:
        """The value in SI. Raises UnreadableError."""
        return self.unit_like(measure).to_si(read_numeral(self.number, decimal).value, measure.difference)

    def rounding(self, measure: Measure, decimal: DecimalMark, least: int = 3) -> float:
        """How far rounding may have moved it, in SI. Raises UnreadableError."""
        numeral = read_numeral(self.number, decimal)
        return rounding(numeral.value, numeral.digits, least) * self.unit_like(measure).scale


@lru_cache(maxsize=8192)
def fits(unit: str, like: Unit) -> bool:
    """Whether the text can be read as a unit for what `like` measures."""
    try:
        return choose_unit(unit, like).unit.measures(like)
    except UnreadableError:
        return False


def values_in(text: str) -> Iterator[Value]:
    """Signs are left to the caller, as only the context tells a minus from a dash.

    >>> [value.text for value in values_in("T2 = 1.5*10^3 W/m^2 K in 2 hours at $4")]
    ['1.5*10^3 W/m^2 K', '2 hours', '$4']
    """
    position = 0
    while found := _NUMBER_OR_SKIP.search(text, position):
        number = found["number"] and NUMBER.match(text, found.start())
        if not number:
            position = found.end()
            continue
        value = _of_several_numbers(text, number) or _with_unit(text, number.start(), _end_of(number))
        position = value.end
        yield value


@lru_cache(maxsize=1024)
def all_values(text: str) -> tuple[Value, ...]:
    """For a text that is looked at more than once."""
    return tuple(values_in(text))


def _of_several_numbers(text: str, number: re.Match[str]) -> Value | None:
    """In running text, a fraction is a division unless it is of an inch."""
    if not _ANOTHER_NUMBER.match(text, number.end()):
        return None
    if mixed := mixed_at(text, number.start()):
        return Value(number.start(), mixed.end, mixed.number, mixed.unit)
    fraction = fraction_at(text, number.start())
    value = fraction and _with_unit(text, number.start(), fraction.end)
    return value._replace(number=fraction.number) if fraction and value and value.unit.startswith("in") else None


def _end_of(number: re.Match[str]) -> int:
    """Without the full stop of its sentence, or the bracket round it."""
    typed = number[0].removesuffix(".")
    return number.start() + len(typed) - (typed.count(")") > typed.count("("))


def _with_unit(text: str, start: int, end: int) -> Value:
    number = text[start:end]
    if start and text[start - 1] in " $€£₹¥DRP" and (money := _MONEY_BEFORE.search(text, max(0, start - 5), start)):
        return Value(money.start(), end, number, money[1].replace(" ", ""), text[end : end + 1].isalpha())
    if "∠" in (text[end:].lstrip()[:1], text[:start].rstrip()[-1:]):  # a phasor
        return Value(start, end, number, "", garbled=True)
    if _NO_UNIT_AHEAD.match(text, end):
        return Value(start, end, number, "")
    run = _UNIT_RUN.match(text, end)
    length, garbled = _leading_unit(run[0] if run else "")
    return Value(start, end + length, number, text[end : end + length].strip(), garbled)


@lru_cache(maxsize=8192)
def _leading_unit(run: str) -> tuple[int, bool]:
    """How much of the text is a unit, and whether more of it may be."""
    if length := leading_phrase(run):
        return length, False
    for end in reversed(_possible_ends(run)):
        unit = _trimmed(run[:end])
        if unit.strip() and is_unit(unit.strip()):
            rest = run[len(unit) :]
            unspecified = rest.startswith(" per unit") and not re.search(r"/|-\d|per", unit)
            return len(unit), unspecified or bool(_RUNS_ON.match(rest) or _GOES_ON_AFTER_A_WORD.match(rest))
    first = next(iter(run.rstrip("=").split()), "")
    starts_a_sentence = run.startswith(".")
    is_word = re.match(r"[^\W\d]|[°%^\ufffd]", first) and not _ENGLISH.fullmatch(first) and first != "in"
    return 0, bool(is_word) and not starts_a_sentence


def _possible_ends(run: str) -> list[int]:
    """Where the unit may end: after each word, up to the first that is plainly part of the sentence."""
    spelled = _PER.sub(lambda words: " /".ljust(len(words[0])), run)
    tokens = list(re.finditer(r"[^ =]+", spelled))[:_MOST_TOKENS]
    if run.endswith("=") and len(tokens) > 1 and _starts_an_equation(tokens[-1][0], tokens[-2][0]):
        tokens.pop()
    if run.endswith("=") and len(tokens) == 1 and run[0] == " " and _A_SYMBOL.fullmatch(tokens[0][0]):
        return []
    ends = []
    for at, token in enumerate(tokens):
        following = tokens[at + 1][0] if at + 1 < len(tokens) else ""
        if not (_continues(token[0], spelled[: token.start()], run) if at else _opens(token[0], following)):
            break
        if cut := re.search(r"(?<=[^\s(])[*·/+]\(*\d(?!/)|\)\(\d", token[0]):  # 5 W*2
            ends.append(token.start() + cut.start())
            break
        ends.append(token.end())
        if token[0].endswith(".") and token[0].lower() not in ("deg.", "sq.", "cu."):
            break
    return ends


def _starts_an_equation(last: str, before: str) -> bool:
    return bool(_SYMBOL_OF_NEXT_EQUATION.fullmatch(last)) and before[-1] not in "/*·" and before != "per"


def _opens(token: str, following: str) -> bool:
    if token.rstrip(".") == "in":
        return not following.isalpha() or following in ("thick", "long", "wide", "high", "and", "of")
    return not (_ENGLISH.fullmatch(token) or re.fullmatch(r"\([a-f]\)\W*|\..*", token)) or token.rstrip(".") == "A"


def _continues(token: str, before: str, run: str) -> bool:
    before = before.rstrip()
    if token[0].isdigit() or re.match(r"[-+]|\(-?\d", token):
        return False
    if before[-1] in "/·" or before.endswith((" per", "°")) or before.count("(") > before.count(")"):
        return True
    if token[0] == "(" and ")^" not in run:
        return False
    is_compound = "/" in before or "deg" in before
    return all(_GOES_ON.fullmatch(word) or (is_compound and word in "kc") for word in _WORD.findall(token))


def _trimmed(unit: str) -> str:
    unit = unit.rstrip(". '*✓✔")
    while unit.endswith(")") and unit.count(")") > unit.count("("):
        unit = unit[:-1].rstrip(". ")
    return unit


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        return bool(choose_unit(text, likeliest_unit(text)).unit.symbol)
    except UnreadableError:
        return False
