"""What a run of cleaned text says that things come to. Numbers inside its arithmetic are passed over."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.units.grammar import likeliest_unit
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark, read_numeral, rounding, significant_figures
from grader.units.unit import UnreadableError
from grader.units.values import Value, all_values, fits, is_unit

_ROUGHLY = r"(?:approx(?:imately|\.)?|about|around|roughly|nearly|ca\.|circa)"
_REMARK = re.compile(
    r"\(?(?:(?:rounded )?to )?(?<![\w.])\d ?(?:s\.? ?f\b|d\.? ?p\b|sig(?:nificant|\.)? ?(?:fig\w*|digits)"
    r"|decimal(?: places?|s)?)\.?\)?|(?<![\w.])[123][- ]?(?:D|dimensional)\b|(?<![\w.])\d(?:st|nd|rd|th)\b"
    r"|\((?i:approx(?:imately)?\.?|rounded)\)",
)
_MAY_HAVE_A_REMARK = re.compile(r"\d[ -]?[sdDnrt]|\([AaRr][PpOo]")  # far quicker to rule out
_OPERATOR_BEFORE = re.compile(
    r"(?:[\w)%'] ?[*/+·^]|√|(?:[\d)]|\bpi|\b[A-Za-z](?= )) ?x"
    r"|[\d)] :|% of(?: the)?|\b(?:ln|log|exp|sqrt|(?:sin|cos|tan)h?)"
    r"|(?:^|; )[/*](?= )) ?[(-]*$|[\w)']\([(-]*$|\) \([(-]*$"
)
_OPERATOR_AFTER = re.compile(
    r"\)* ?(?:[*+·/] ?[\w(√π-]|\^|(?<= ): \(?\d|[-x] ?(?:\([( -]*)?[\d.]*\d(?![a-h]\b)|- ?[^\W\d]_)"
    r"|\)+ ?\(-?\d|\) ?[^\W\d]\w? ?[(=]"
)
_FACTOR_OF_WHAT_FOLLOWS = re.compile(r" ?(?:\(-?\d|\(\w+ ?[-+_^]|[πσε√]|(?:pi|ln)\b|- ?\(?[^\W\d]\w?(?:\b|_))")
_REST_OF_A_TERM = re.compile(r"(?:[^()=]|\([^()]*\)){0,30}\) ?[*/^]")
# As in `5 W / 7 W` or `5 W x 2`, with no result to follow.
_LEFT_OPEN = re.compile(r" / -?[\d.,]+ ?[^\W\d]| / -?[\d.,]+ ?[%°]| ?[*x] ?\d\W*$")
_POWER_IN_BRACKETS = re.compile(r"(?<=\d) ?\([*x] ?(10\^(?:[^()]|\([^()]*\))+)\)")
_SIGN_IN_BRACKETS = re.compile(r"(?:^|(?<=[=:] ))\(-\) ?(?=\d)")
_MINUS = re.compile(r"(?:(?<![-<])-|\b(?:minus|negative)) ?$")
_VERBS = (
    r"is|are|was|be|equals?|gives?|get|got|obtain(?:ed)?|to|at|of|becomes?|about|around|approx\w*|only|just|and|or"
    r"|reach(?:es)?|yields?|so|therefore"
)
_BEFORE_A_VALUE = re.compile(rf"(?:^|[=:(,;>|→⇒∴]|\b(?:{_VERBS})\b(?<!(?-i:To))) ?$", re.IGNORECASE)
_SAID_AGAIN = re.compile(
    rf"\)?,? ?(?:\(? ?(?:=|or|i\.? ?e\.?,?|that is,?|(?:which )?(?:is|equals|round(?:s|ed) to)|say|[-=]+>|[→⇒])|\() ?"
    rf"(?:{_ROUGHLY} ?|= ?)?",
    re.IGNORECASE,
)
RELATIVE = re.compile(
    r"(?i) (?:above|below|warmer|colder|cooler|hotter|higher|lower|more|less|greater|smaller|larger|thicker"
    r"|(?:under|over) (?:the )?(?:room|outdoor|outside|ambient|air)(?: air)?(?= temp|[,.]|$))\b"
)
_FOR_EACH_METRE = re.compile(r"(?i)\b(?:each|every|per|one|for a) (?P<square>square )?met(?:re|er)\b")
_RANGE_JOINT = re.compile(
    r"(?:(?P<to> (?:up |down )?(?:to|through|till|until) )|(?P<and> and )|(?P<row>, | ?; )"
    r"|(?P<slash>(?: \([^()]*\))? / )| ?\.\.+ ?)"
    r"(?:about |approx\w* )?-?"
)
_A_CHANGE = re.compile(
    r"(?i)\b(?:drop|fall|fell|ris[ei]|rose|cool|heat(?:s|ed)|warm|increas|decreas|go(?:es|ing)|went|reduc|cut|rais|lower"
    r"|chang|jump|convert|round|add|bring|take)\w*\b.*(?:\bfrom|\w(?:ed|ing|s)) (?:\S+ ?= ?|about )?-?$"
)
POWER_BEFORE_A_UNIT = re.compile(r"[*x]? ?(10\^(?:-?\d+|\(-?\d+\))) ?")
_SCALED_NAME = re.compile(r"^[^\d=]*[^\W\d]\)? ?[*x/] ?10\^\S+(?: \(.*\))? ?[=:] ?$")
_BELOW_ZERO = re.compile(r" below (?:zero|freezing)\b| \((?:below (?:zero|freezing)|negative|minus)\)")
_CLAUSE_END = re.compile(r";|!(?!=)|\.(?<!\beq.)(?<!\bans.)(?<!approx.)(?<!i\.e.)(?: |$)", re.IGNORECASE)
_UNIT_IN_NAME = re.compile(r"(?:(?<![_^])\((?:in )?((?:[^()]|\([^()]*\))+)\)|(?:\bin|,) ([^ ]+)) ?(?:is ?)?$")
_A_FORMULAS_END = re.compile(r"(?:[*/·+] ?|(?:(?:sin|cos|tan)h?|exp|ln|log|sqrt) ?|√)\([^()]*\) ?$")
_MOST_ORDINAL = 20
_CELSIUS_OFFSET_DROPPED = 0.15
_FINE_KELVIN = 0.051


class Claim(NamedTuple):
    """One quantity, which may be said several times over, as in `300 K = 27 °C`.

    `lead` and `tail` are the text round it, as far as its clause or its neighbour. With `dashed`, what stands
    before it was taken for a dash and not a minus sign. A `ranged` one is an end of a range, or one of a row.
    """

    values: tuple[Value, ...]
    lead: str
    tail: str
    dashed: bool = False
    ranged: bool = False

    @property
    def start(self) -> int:
        return self.values[0].start

    @property
    def end(self) -> int:
        return self.values[-1].end

    @property
    def has_unit(self) -> bool:
        return bool(self.values[-1].unit) or (len(self.values) > 1 and any(value.unit for value in self.values))

    def fits(self, measure: Measure) -> bool:
        return any(value.fits(measure) for value in self.values if value.unit or not self.has_unit)


def without_remarks(text: str) -> str:
    """Without the likes of `(3 s.f.)` and `1-D`, whose digits are no values, or brackets round a sign or a power."""
    text = _REMARK.sub("", text) if _MAY_HAVE_A_REMARK.search(text) else text
    return _SIGN_IN_BRACKETS.sub("-", _POWER_IN_BRACKETS.sub(r" * \1", text)) if "(" in text else text


def claims_in(text: str) -> list[Claim]:
    """
    >>> [[value.text for value in claim.values] for claim in claims_in("A = 3*4 = 12 m^2, so T = 300 K = 27 °C")]
    [['12 m^2'], ['300 K', '27 °C']]
    """
    groups: list[list[Value]] = []
    dashed = set()
    values = all_values(text)
    for value, after_dash in _stated(text, values):
        if groups and _says_again(text, groups[-1][-1], value):
            groups[-1].append(value)
        else:
            groups.append([value])
            dashed.add(value.start if after_dash else -1)
    ranged = set(_ends_of_ranges(text, values))
    claims = []
    opens = 0
    for at, group in enumerate(groups):
        closes = groups[at + 1][0].start if at + 1 < len(groups) else len(text)
        lead = _CLAUSE_END.split(text[opens : group[0].start])[-1]
        tail = _CLAUSE_END.split(text[group[-1].end : closes], maxsplit=1)[0]
        # In `64 W/m², or 1286 W in all` there is no choice, as they are two quantities.
        lead = "" if at and _is_put_another_way(groups[at - 1][-1], lead, group[0]) else lead
        tail = "" if at + 1 < len(groups) and _is_put_another_way(group[-1], tail, groups[at + 1][0]) else tail
        is_ranged = any(value.end in ranged for value in group)
        claims.append(Claim(_with_named_unit(group, lead), lead, tail, group[0].start in dashed, is_ranged))
        # In `T(x = 2 cm) = 40 °C` the name runs across a value.
        if lead.count("(") <= lead.count(")") or not re.match(r"\) ?(?:[=:]|is\b)", tail):
            opens = group[-1].end
    return claims


def _is_put_another_way(first: Value, gap: str, second: Value) -> bool:
    return gap.strip(" ,(") == "or" and bool(first.unit and second.unit) and not are_alike(first, second)


def _ends_of_ranges(text: str, values: Sequence[Value]) -> Iterator[int]:
    """Where each such value ends. In `it cools from 20 °C to 14 °C` there is no range."""
    for first, second in pairwise(values):
        joint = _RANGE_JOINT.fullmatch(text, first.end, second.start)
        if not joint or (first.unit and second.unit and not are_alike(first, second)):
            continue
        before = text[max(0, first.start - 60) : first.start]
        if joint["to"]:
            is_range = not _A_CHANGE.search(before)
        elif joint["slash"]:
            is_range = bool(first.unit and second.unit) and "=" not in text[second.end :]
        elif joint["and"]:
            is_range = bool(re.search(r"(?i)\bbetween (?:\w+ ){0,2}-?$", before))
        else:
            is_range = not joint["row"] or (not first.unit and bool(re.search(r"(?:^|[=:] ?|\bis )[([{]?-?$", before)))
        if is_range and (second.unit or text.startswith(")", second.end) or not joint["row"]):
            yield from (first.end, second.end)


def _stated(text: str, values: Sequence[Value]) -> Iterator[tuple[Value, bool]]:
    """The values that stand alone, signed, and whether each follows a dash."""
    previous_end = -1
    for value in values:
        follows_value, previous_end = previous_end, value.end
        is_left_open = value.unit and _LEFT_OPEN.match(text, value.end) and "=" not in text[value.end :]
        if (_OPERATOR_AFTER.match(text, value.end) and not is_left_open) or (
            not value.unit and _FACTOR_OF_WHAT_FOLLOWS.match(text, value.end)
        ):
            continue
        if text.endswith("(", 0, value.start) and _REST_OF_A_TERM.match(text, value.end):
            continue
        if value.number.startswith("10^") and re.match(r"\) ?[=:]", text[value.end : value.end + 3]):
            continue  # part of a name, as in `α (10^-6 m²/s) = 43`
        if not value.unit and re.match(r" ?\)", text[value.end : value.end + 2]):
            continue  # the end of a sum, a function's argument, or the number of an equation
        if not value.unit and "·" in value.number and text[value.end : value.end + 2].strip().startswith("="):
            continue  # a product, not a raised decimal point
        before, after_dash = text[max(0, value.start - 24) : value.start], False
        if minus := _MINUS.search(before):
            before, sign = before[: minus.start()], minus[0]
            sign_start = value.start - len(sign)
            spaced_word = before.endswith(" ") and sign_start - 1 != follows_value and not before.endswith(") ")
            if (_BEFORE_A_VALUE.search(before) and (before or sign != "- ")) or (spaced_word and sign != "- "):
                value = value._replace(start=sign_start, number=f"-{value.number}")
            elif sign_start - follows_value in (0, 1) or "=" in _CLAUSE_END.split(text[:sign_start])[-1]:
                continue
            elif sign == "- ":
                after_dash = True
            else:
                value = value._replace(start=sign_start, number=f"-{value.number}")
        elif value.unit in ("°C", "C", "deg C") and (below := _BELOW_ZERO.match(text, value.end)):
            value = value._replace(end=below.end(), number=f"-{value.number}")
        said_again = bool(value.unit) and before.endswith("(") and value.start - follows_value <= 2
        is_listed = bool(value.unit) and before.endswith(" / ") and "=" not in text[value.end :]
        if (said_again or is_listed or not _OPERATOR_BEFORE.search(before)) and not _is_ordinal(value, before):
            yield value, after_dash


def _is_ordinal(value: Value, before: str) -> bool:
    """As in `layer 2` or `Eq. (3)`."""
    if value.unit or not (value.number.isdigit() and len(value.number) < 3 and int(value.number) <= _MOST_ORDINAL):
        return False
    named = re.search(r"(?i)(?<![^\W\d])(?!ans)[^\W\d]{2,}\.? ?[(#]?$", before)
    if before.endswith(("answer to ", "answer for ")):
        return True
    return bool(named) and not _BEFORE_A_VALUE.search(before.rstrip("("))


def _says_again(text: str, first: Value, second: Value) -> bool:
    gap = text[first.end : second.start]
    if text.endswith(" of the ", 0, first.start):
        return False  # as in `a tenth of the 90 °C, which is 9 °C`
    if not _SAID_AGAIN.fullmatch(gap) or text[second.end : second.end + 2] in ("/", "*"):
        return False
    if not (first.unit and second.unit):
        if first.unit and second.garbled:
            return False  # as in `387 W = 4.6 Q_a`
        return "=" in gap or "%" in first.unit + second.unit
    if first.unit == second.unit and gap.strip(" ,(").lower() == "or":
        return False  # a choice, however close the two are
    return are_alike(first, second) and not RELATIVE.match(text, second.end)


def are_alike(first: Value, second: Value) -> bool:
    return fits(second.unit, likeliest_unit(first.unit)) or fits(first.unit, likeliest_unit(second.unit))


def _with_named_unit(values: list[Value], lead: str) -> tuple[Value, ...]:
    """A bare number takes the unit that stands with its name, and `each metre loses 5 W` says 5 W/m too."""
    last = values[-1]
    if _SCALED_NAME.search(lead):
        return tuple(value._replace(garbled=True) for value in values)  # some mean the power, and some its inverse
    if last.unit in ("W", "kW") and (each := _FOR_EACH_METRE.search(lead)):
        return (last._replace(unit=f"{last.unit}/m^2" if each["square"] else f"{last.unit}/m"), *values)
    if len(values) == 1 and not values[0].unit and not values[0].garbled:
        for name in re.split(r"[=:]", lead)[:2]:
            if unit := unit_in_name(name):
                power = POWER_BEFORE_A_UNIT.match(unit)
                number = f"{last.number}*{power[1]}" if power else last.number
                return (last._replace(number=number, unit=unit[power.end() if power else 0 :]),)
    return tuple(values)


def unit_in_name(name: str) -> str:
    """The unit in a name or a column's heading such as `Thickness (m)`, if there is one."""
    named = None if _A_FORMULAS_END.search(name[-40:]) else _UNIT_IN_NAME.search(name[-40:])
    unit = (named[1] or named[2]).strip() if named else ""
    is_label_or_argument = re.fullmatch(r"[a-fi-lno-rt-zA-BD-EG-IL-Z]|[a-z]{2}(?<!cm|mm|km|kg|ft|hr)", unit)
    return unit if (unit in ("W", "N", "V") or not is_label_or_argument) and is_scaled_unit(unit) else ""


def is_scaled_unit(text: str) -> bool:
    """Whether it is a unit, with or without a power of ten before it."""
    power = POWER_BEFORE_A_UNIT.match(text)
    return is_unit(text[power.end() if power else 0 :])


def agree(first: Value, second: Value, measure: Measure, decimal: DecimalMark) -> bool:
    """Whether two values that fit the measure are one, but for rounding. Raises UnreadableError."""
    coarse, fine = sorted((first, second), key=lambda value: -value.rounding(measure, decimal, least=1))
    slack = coarse.rounding(measure, decimal, least=2) + fine.rounding(measure, decimal)
    if measure.is_temperature and first.unit_like(measure).offset != second.unit_like(measure).offset:
        slack = first.rounding(measure, decimal) + second.rounding(measure, decimal) + _CELSIUS_OFFSET_DROPPED
    return abs(first.si(measure, decimal) - second.si(measure, decimal)) <= slack * (1 + 1e-9)


def settle(claim: Claim, measure: Measure, decimal: DecimalMark, demanded: bool = False) -> Value:
    """The one value that a claim amounts to. Raises UnreadableError if its values disagree."""
    values = [value for value in claim.values if value.unit and value.fits(measure)] or [claim.values[-1]]
    last = values[-1]
    for value in claim.values:
        if value is last:
            continue
        same = agree(value, last, measure, decimal) if value in values else _same_digits(value, last, measure, decimal)
        if not same:
            raise UnreadableError(f"This gives {value.text} and {last.text}, which disagree. Give one value.")
    return best_of(values, measure, decimal, demanded)


def best_of(values: list[Value], measure: Measure, decimal: DecimalMark, demanded: bool = False) -> Value:
    """Among values that agree: one in the unit if that is `demanded`, with figures enough, and the last such."""

    def merit(value: Value) -> tuple[bool, float, bool]:
        coarseness = value.rounding(measure, decimal)
        figures = significant_figures(read_numeral(value.number, decimal).digits)[0]
        enough = coarseness <= _FINE_KELVIN if measure.is_temperature else figures >= 3
        as_asked = value.is_in(measure)
        return demanded and as_asked, 0 if enough else -value.rounding(measure, decimal, least=1), as_asked

    return max(reversed(values), key=merit) if len(values) > 1 else values[0]


def _same_digits(bare: Value, value: Value, measure: Measure, decimal: DecimalMark) -> bool:
    """A bare number in a chain may be in the unit that follows, or in SI."""
    first, second = read_numeral(bare.number, decimal), read_numeral(value.number, decimal)
    slack = rounding(first.value, first.digits) + rounding(second.value, second.digits, least=2)
    if abs(first.value - second.value) <= slack:
        return True
    in_si = rounding(first.value, first.digits) + value.rounding(measure, decimal, least=2)
    return abs(first.value - value.si(measure, decimal)) <= in_si + _CELSIUS_OFFSET_DROPPED * measure.is_temperature
