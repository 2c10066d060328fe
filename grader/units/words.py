"""The text of a unit as words, each with its power."""

import math
import re

from grader.files.errors import shorten
from grader.units.trade import join_phrases
from grader.units.unit import UnreadableError

_MOST_WORDS = 10
_SCALE = r"(celsius|celcius|centigrade|fahrenheit|farenheit|kelvins?|rankine|[cfkr])(?![a-z])"
_PREFIX = r"(kilo|mega|giga|milli|centi|micro|nano)"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\bper[ -]?cent(?:age)?\b", "%"),
        (r"\bbritish thermal units?\b", "Btu"),
        (r"\bbtu's\b", "Btu"),
        (r"\bbtuh\b", "Btu/h"),
        (r"\b(?-i:r/s)\b", "rps"),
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
        (r" (?:an?|each|every|(?:for|from|through) (?:each|every)) (?=[a-z]{3}|(?:lb|kg|ft)\b)", " per "),
        (r"[ -]?\bper\b[ -]?", "/"),
        (r"\b(?:square|sq\.?)[ -]?(?!d\b|uare)([a-z]+)", r"\1^2"),
        (r"\b(?:cubic|cu\b\.?)[ -]?([a-z]+)", r"\1^3"),
        (r"[ -]squared?\b|[ -]sq\b", "^2"),
        (r"[ -]cubed?\b", "^3"),
        (r"(?<=[ \d)])x(?= )|(?<=[m\d])x(?=°?[kc]\b)", "*"),
    )
]
_POWER = r"[+-]?\d{1,2}"
_TOKEN = re.compile(
    rf"""(?P<word>[%$€£₹¥¢‰]|[a-z]+H2O|°?[^\W\d_]+(?:_[^\W_]+)*|°)
      | \ ?\^\ ?(?:\(\ ?(?P<bracketed>{_POWER}(?:\.\d+)?)\ ?\)|(?P<raised>{_POWER}(?:\.\d+)?))(?!\d)
      | (?<=[^\W\d]|\))(?P<attached>-?[1-9])(?!\d)
      | (?P<sign>[()/])
      | (?:^|(?<=\())1(?=\ ?/)
      | [ *·.,-](?![\d.])""",
    re.VERBOSE,
)


def unknown(text: str) -> UnreadableError:
    return UnreadableError(f"“{shorten(text, 30)}” is not a unit that the grader knows. Check its spelling.")


def words_of(text: str) -> list[tuple[str, float, float]]:
    """Each word, with its own power and the one that slashes and brackets give it."""
    source, text = text, join_phrases(text)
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
            raise unknown(source)
        position = token.end()
        if token["word"]:
            words.append((token["word"], 1, side * math.prod(outer for _, outer in groups)))
            last = "word"
        elif power := token["bracketed"] or token["raised"] or token["attached"]:
            if last not in ("word", ")") or not 0 < abs(float(power)) <= 12:
                raise unknown(source)
            if last == "word":
                words[-1] = (words[-1][0], float(power), words[-1][2])
            else:
                words[closed:] = [(word, own, outer * float(power)) for word, own, outer in words[closed:]]
            last = "power"
        elif sign := token["sign"]:
            if last == "/" and sign != "(":
                raise unknown(source)
            if sign == "/":
                side = -1  # all that follows a slash is the denominator
            elif sign == "(":
                groups.append((len(words), side))
                side = 1
            elif groups:
                closed, side = groups.pop()
            else:
                raise unknown(source)
            last = sign
    if groups or last == "/" or not words or text[-1] in "*·-":
        raise unknown(source)
    return words
