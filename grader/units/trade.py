"""The units of the engineering trades that pint lacks, or has in another sense."""

import re
from dataclasses import replace
from functools import lru_cache

from grader.units.definitions import defined
from grader.units.unit import PRESSURE, Datum, Unit, combine

# Each is a product of pint's units, so that `solve` can give it as a quantity.
_PRODUCTS = {
    **{"cfm": "ft^3 min^-1", "cfs": "ft^3 s^-1", "cfh": "ft^3 h^-1", "cmh": "m^3 h^-1", "cumec": "m^3 s^-1"},
    **{"gpm": "gal min^-1", "gph": "gal h^-1", "gpd": "gal day^-1", "mgd": "Mgal day^-1"},
    **{"lpm": "L min^-1", "lps": "L s^-1", "lph": "L h^-1", "fpm": "ft min^-1", "kmph": "km h^-1"},
    **{"psf": "lbf ft^-2", "ksf": "kip ft^-2", "plf": "lbf ft^-1", "klf": "kip ft^-1", "pcf": "lb ft^-3"},
    **{"ips": "in s^-1", "pph": "lb h^-1", "ACH": "h^-1", "cpm": "turn min^-1", "kBtuh": "kBtu h^-1"},
    **{"Vrms": "V", "Arms": "A", "VDC": "V", "VAC": "V", "floz": "fluid_ounce", "daNm": "daN m", "MCM": "kcmil"},
    **{"USgpm": "gal min^-1", "cusec": "ft^3 s^-1", "iwc": "in cmH2O cm^-1", "Msi": "Mpsi"},
    **{"lbmol": "lb mol g^-1", "kgmol": "kmol", "gmol": "mol"},
    **{"MMBtu": "MBtu", "TR": "refrigeration_ton", "var": "VA", "kvar": "kVA", "Mvar": "MVA"},
    **dict.fromkeys(("bhp", "shp", "whp", "ihp"), "hp"),
    **{"microstrain": "ppm", "µε": "ppm"},
}
_SPELLINGS = {
    **{symbol.lower(): symbol for symbol in _PRODUCTS},
    **{"lbmole": "lbmol", "kgmole": "kgmol", "gmole": "gmol", "rt": "TR"},
}
_SECOND_SENSES = {
    **dict.fromkeys(("lb", "lbs", "pound", "pounds"), ("lbf",)),
    **dict.fromkeys(("oz", "ounce", "ounces"), ("ozf",)),
    **dict.fromkeys(("ton", "tons"), ("tonne", "TR", "ton_force")),
    **dict.fromkeys(("mil", "mils"), ("thou",)),
    **dict.fromkeys(("gm", "gms"), ("g",)),
    **dict.fromkeys(("bbl", "bbls", "barrel", "barrels"), ("oil_barrel",)),
    **{
        "nm": ("N m",),
        "cms": ("m^3 s^-1",),
        "cps": ("cP",),
        "mb": ("mbar",),
        "rads": ("rad",),
        "ps": ("metric_horsepower",),
        "fps": ("ft s^-1",),
        "cal": ("kcal",),
    },
    **{"klb": ("kip",), "pcf": ("lbf ft^-3",), "mbtu": ("kBtu",)},
}
OTHER_SENSES = {"r/s": "rad/s"}
"""Whole units that some write for another of the same dimension."""
_IN_CONTEXT = [
    (re.compile(pattern, re.IGNORECASE), word, unit)
    for pattern, word, unit in (
        (r"kg ?/ ?(?:sq\.? ?[cm]m|[cm]m\^?2)", "kg", "kgf"),
        (r"(?:(?:ft|in)[-.· *])?k(?:[-.· */](?:ft|in)(?:\^?2)?)?", "k", "kip"),
        ("k", "k", "kΩ"),
        ("r", "r", "Ω"),
        ("g", "g", "standard_gravity"),
        ("gs", "gs", "standard_gravity"),
        (r"f/s(?:ec)?(?:\^?2)?", "f", "ft"),
        (r"kg[-.· *]c?m", "kg", "kgf"),
        (r"b(?:/.+)?", "b", "Btu"),
        ("kft", "kft", "kip ft"),
        (r"(?:ft[-.· *]lbf|lbf[-.· *]ft) ?/ ?lbm", "lbm", "lbf"),
    )
]

_LENGTHS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "in": r"in\.?|inch(?:es)?",
    "ft": r"ft\.?|feet|foot",
}
_HEAD = re.compile(
    rf"(?<![^\W\d])(?P<length>{'|'.join(_LENGTHS.values())})[ ._-]?\(?(?:of )?"
    r"(?:(?P<mercury>hg|mercury)|h_?2[o0]|water(?: (?:column|gauge|head))?|w\.?[cg]\.?)\)?(?![\w(*])",
    re.IGNORECASE,
)
_WITH_A_DATUM = re.compile(
    r"(?P<unit>(?<![^\W\d])(?:[kmh]?pa|[kp]si|psf|m?bars?|atm|mmHg))[ ,_-]{0,2}"
    r"(?:\((?P<bracketed>a|abs\.?|absolute|g|gau?ge)\)|(?P<bare>abs\b\.?|absolute|gau?ge|[ag](?= ?$)|(?<=\w)[ag]))"
    r"(?![\w/])(?: pressure)?",
    re.IGNORECASE,
)
_OTHER_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), word)
    for pattern, word in (
        (r"(?<![^\W\d])(?:ton(?:ne)?s? (?:of )?(?:refrigeration|cooling)|refrigeration tons?)\b", "TR"),
        (r"(?<![^\W\d])(?:lbm?|pound)[ .·-]mol(?:es?)?\b(?! ?\^? ?\(?-)", "lbmol"),
        (r"(?<![^\W\d])(?:kg|kilogram)[ -]mol(?:es?)?\b(?! ?\^? ?\(?-)", "kgmol"),
        (r"(?<![^\W\d])(?:lbs?|pounds?)[ _-]\(?f(?:orce)?\)(?!\w)|(?<![^\W\d])(?:lbs?|pounds?)[ -]force\b", "lbf"),
        (r"(?<![^\W\d])(?:lbs?|pounds?)(?:[ -]mass\b| ?\(m\))", "lbm"),
        (r"(?<![^\W\d])(?:g|gram)-mol(?:es?)?\b(?! ?\^? ?\(?-)", "gmol"),
        (r"(?<![^\W\d])k[ -]?(?:ohms?\b|Ω)", "kΩ"),
        (r"(?<![^\W\d])fps ?\^?2(?!\d)", "ft/s^2"),
        (r"(?<![^\W\d])(?-i:mps) ?\^?2(?!\d)", "m/s^2"),
        (r"(?<=/) ?lb[ -]m(?![\w^])", "lbm"),
        (r"(?<![^\W\d])mol(?=dm|L ?\^?\(?-)", "mol "),
        (r"(?<![^\W\d])(?:(k?)va|volt[ -]amp(?:ere)?s?) reactive\b", r"\1var"),
        (r"(?<![^\W\d])brake (?:hp|horsepower)\b", "hp"),
        (r"(?<![^\W\d])c\.c\.?(?!\w)", "cc"),
        (r"(?<![^\W\d])k'(?!\w)|(?<=\d) ?'k\b", " k-ft"),
        (r"(?<![^\W\d])(?-i:j) ?(?=ohm|Ω)", " "),
        (r"(?<![^\W\d])k btu", "kBtu"),
        (r"(?<![^\W\d])(?-i:MM) btu", "MMBtu"),
        (r"(?<![^\W\d])(?-i:([mk]?[AV]))(?:[ _]?rms\b| ?\(rms\))", r"\1"),
        (r"(?<![^\W\d])(rad|rev|deg)(s|min)(?= ?\^? ?\(?-[12])", r"\1 \2"),
        (r"(?<![^\W\d])(in|ft)\.(?=\^|[234](?!\d))", r"\1"),
        (r"(?<![^\W\d])g's\b", "gs"),
        (r"(?<![^\W\d])(?:mass|wt\.?) ?%", "%"),
        (r"(?<![^\W\d])(?-i:([kMG]W)[ _]?(?:e|th)\b)", r"\1"),
        (r"(?<![^\W\d])fl\.? ?oz\b", "floz"),
        (r"(?<![^\W\d])horse[ -]power\b|(?<![^\W\d])h\.p\.?(?!\w)", "hp"),
        (r"(?<![^\W\d])b\.t\.u\.?(?!\w)", "Btu"),
        (r"(?<![^\W\d])p\.s\.i\.?(?![\w.])", "psi"),
        (r"(?<![^\W\d])air changes per hour\b", "ACH"),
        (r"(?<![^\W\d])(?-i:c/s)\b", "Hz"),
        (r"(?<![^\W\d])(?:kg|kilograms?)[ -]force\b", "kgf"),
        (r"(?<![^\W\d])r\.p\.m\.?|(?<![^\W\d])r/min\b", "rpm"),
    )
]
_ORDINALS = {"second": 2, "two": 2, "third": 3, "three": 3, "fourth": 4, "four": 4}
_POWER_IN_WORDS = re.compile(
    rf"(?i)(?<=[a-z]) (?:raised )?to the (?:power (?:of )?)?"
    rf"(?:(?P<digit>[234])(?:nd|rd|th)?|(?P<word>{'|'.join(_ORDINALS)}))"
    r"(?: power)?(?=[ .]*$)"
)
_OF_A_SUBSTANCE = re.compile(
    r"(?<=[a-zJW]) (?:of )?(?:dry |moist )?(?:air|da|water|steam|vapou?r|fuel|oil|gas|ice|heat)(?= ?/| per )"
)
_HEAD_WORD = re.compile(r"(mm|cm|m|in|ft)(Hg|H2O)")
_LIQUIDS = {"Hg": "mmHg mm^-1", "H2O": "cmH2O cm^-1"}


def join_phrases(text: str) -> str:
    """With each unit that is written in several words as one word.

    >>> join_phrases("10.2 m of water, 200 kPa (abs), 3 tons of refrigeration")
    '10.2 mH2O, 200 kPa_abs, 3 TR'
    """
    text = _HEAD.sub(_head_as_a_word, with_powers_raised(text))
    text = _WITH_A_DATUM.sub(_datum_as_a_suffix, text)
    for pattern, word in _OTHER_PHRASES:
        text = pattern.sub(word, text)
    return _OF_A_SUBSTANCE.sub("", text)


def leading_phrase(text: str) -> int:
    """The length of such a unit at the start of the text, or 0."""
    start = len(text) - len(text.lstrip())
    patterns = (_WITH_A_DATUM, _HEAD, *(pattern for pattern, _ in _OTHER_PHRASES))
    found = next(filter(None, (pattern.match(text, start) for pattern in patterns)), None)
    return found.end() if found and not re.match(r" ?(?:[/*·^]|per\b)", text[found.end() :]) else 0


def with_powers_raised(text: str) -> str:
    """
    >>> with_powers_raised("2 in to the fourth")
    '2 in^4'
    """
    return _POWER_IN_WORDS.sub(lambda found: f"^{found['digit'] or _ORDINALS[found['word'].lower()]}", text)


def _head_as_a_word(head: re.Match[str]) -> str:
    length = next(symbol for symbol, words in _LENGTHS.items() if re.fullmatch(words, head["length"], re.IGNORECASE))
    return length + ("Hg" if head["mercury"] else "H2O")


def _datum_as_a_suffix(found: re.Match[str]) -> str:
    return f"{found['unit']}_{'abs' if (found['bracketed'] or found['bare'])[0] in 'aA' else 'gauge'}"


def with_datum(unit: Unit, datum: Datum) -> Unit | None:
    """A pressure that is said to be gauge or absolute."""
    return replace(unit, symbol=f"{unit.symbol} ({datum})", datum=datum) if unit.dimension == PRESSURE else None


@lru_cache(maxsize=4096)
def trade_unit(word: str) -> Unit | None:
    if (head := _HEAD_WORD.fullmatch(word)) and not defined(word):
        return _product(f"{head[1]} {_LIQUIDS[head[2]]}", word)
    if word in _PRODUCTS:
        return _product(_PRODUCTS[word], word)
    symbol = _SPELLINGS.get(word.lower()) or _SPELLINGS.get(word.lower().removesuffix("s"))
    return trade_unit(symbol) if symbol and not defined(word) else None


def second_senses(word: str) -> list[Unit]:
    """What the word means where its first sense has the wrong dimension. A head of water may be asked as a length."""
    if head := _HEAD_WORD.fullmatch(word):
        return [_product(head[1])]
    senses = _SECOND_SENSES.get(word.lower(), ()) if word not in ("cal", "ps", "Nm", "NM") else ()
    return [trade_unit(text) or _product(text) for text in senses]


def senses_in_context(word: str, text: str) -> list[Unit]:
    """Those that a word has only in one whole unit, as it would otherwise fit too many."""
    return [_product(unit) for pattern, own, unit in _IN_CONTEXT if word.lower() == own and pattern.fullmatch(text)]


def _product(text: str, symbol: str = "") -> Unit:
    factors = (factor.partition("^") for factor in text.split())
    unit = combine([(known, float(power or 1)) for word, _, power in factors if (known := defined(word))])
    return replace(unit, symbol=symbol or unit.symbol, name=f"({unit.name})" if " " in text else unit.name, factors=())
