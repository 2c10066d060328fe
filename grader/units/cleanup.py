"""Reducing typed or pasted text to plain characters: look-alikes, LaTeX and Markdown."""

import html
import re
import unicodedata


def _table(groups: dict[str, str]) -> dict[int, str]:
    return {ord(character): plain for plain, characters in groups.items() for character in characters}


# Applied before Unicode folding, which would turn º into o and ² into 2.
_BEFORE_FOLDING = _table({"°": "º˚∘◦ᵒ○⚬ﾟ゜\u030a", "'": "´’‘′ʼ٬", "-": "˗➖¯", "": "\ufe0f\ufe0e\u034f\u3164"})
_AFTER_FOLDING = _table(
    {
        "-": "‐‑‒–—―−⁃─ー",
        "·": "⋅∙•・‧⸱᛫●⦁",
        "*": "×✕✖⨯∗⋆✗",
        "/": "⁄∕÷⧸╱",
        "µ": "μ",
        "Δ": "∆△",
        "%": "٪",
        ",": "،、",
        "(": "[{",
        ")": "]}",
        "^": "ˆ↑",
        "=": "≈≃≅∼~≒",
        "e": "ᴇ⏨",
        "": '"“”„«»`',
        ".": "。",
    }
)
_CYRILLIC_TWIN = re.compile(r"(?<![а-яА-Я])[СсКх](?![а-яА-Я])")
_SUPERSCRIPT = re.compile("(?:[⁺⁻]|(?<=[^\\s])-(?=[⁰¹²³⁴-⁹]))?[⁰¹²³⁴-⁹]+")
_MISDECODED = {"Â°": "°", "Â²": "²", "Â³": "³", "Â·": "·", "Âµ": "µ", "Ã—": "×", "âˆ’": "−"}

_LATEX_WORDS = {
    **dict.fromkeys(("cdot", "cdotp", "bullet"), "·"),
    **dict.fromkeys(("times", "ast"), "*"),
    **dict.fromkeys(("circ", "degree", "textdegree", "deg"), "°"),
    **dict.fromkeys(("approx", "simeq", "sim", "cong"), "="),
    **dict.fromkeys(("celsius", "degreeCelsius"), " °C"),
    **dict.fromkeys(("mu", "micro", "textmu", "upmu"), "µ"),
    **dict.fromkeys(("quad", "qquad"), " "),
    **{"Omega": "Ω", "Delta": "Δ", "pm": "±", "le": "<", "leq": "<", "ge": ">", "geq": ">", "ne": "≠"},
    **{"neq": "≠", "lt": "<", "gt": ">", "kilo": " kilo", "milli": " milli", "centi": " centi"},
}
_LATEX_STYLE = re.compile(
    r"\\(?:text(?:rm|bf|it|normal)?|math(?:rm|bf|it|sf)|operatorname|mbox|boxed|fbox|underline|boldsymbol|dot"
    r"|rm|bf|it|left|right|displaystyle|SI|si|qty|num|unit|pu|ensuremath)(?![A-Za-z])"
)
_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_FRACTION = re.compile(rf"\\[dt]?frac ?{_GROUP} ?{_GROUP}")
_TYPED_EMPHASIS = re.compile(r"(?=[*_])(?<![\w)*])(\*{1,3}|_{1,3})(?=[^\s*_])(.+?)(?<=[^\s*_])\1(?![\w(*-])")


def clean_characters(text: str) -> str:
    """One spelling for each character and no markup.

    >>> clean_characters("−４.８×10³ W·m⁻²")
    '-4.8*10^3 W·m^-2'
    """
    if "&" in text or "<" in text:
        text = re.sub(r"<sup>([^<]*)</sup>", r"^(\1)", html.unescape(text))
        text = re.sub(r"</?(?:b|i|u|em|strong|sub|p|span|code)>", "", text)
    if "\\" in text or "{" in text or text.count("$") > 1:
        text = _without_latex(text)
    if not text.isascii():
        text = _fold(text)
    if "~" in text:
        text = re.sub(r"(?<=\d)~(?=\D)", " ", text)  # LaTeX's fixed space
    text = " ".join(text.translate(_AFTER_FOLDING).split())
    text = _TYPED_EMPHASIS.sub(r"\2", text)
    return text.replace("**", "^").replace("^°", "°").replace("^(°)", "°")


def _fold(text: str) -> str:
    for garbled, meant in _MISDECODED.items():
        text = text.replace(garbled, meant)
    if not text.isprintable():
        text = "".join(character for character in text if unicodedata.category(character) != "Cf")
    text = text.translate(_BEFORE_FOLDING)
    if "⁰" in text:
        text = re.sub("⁰(?<![\\d⁰¹²³⁴-⁹⁻]⁰) ?(?=[CF])|(?<=\\d)⁰(?= ?[CF]\\b)", "°", text)
    text = _SUPERSCRIPT.sub(lambda match: "^" + match[0], text)
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", text)  # or 1½ would fold to 11/2
    text = unicodedata.normalize("NFKC", text)
    text = _CYRILLIC_TWIN.sub(lambda match: match[0].translate(str.maketrans("СсКх", "CcKx")), text)
    return re.sub(r"[^\D0-9]", lambda match: str(unicodedata.digit(match[0])), text)


def _without_latex(text: str) -> str:
    text = re.sub(r"(?<!\\)\$+(.*?)(?<!\\)\$+", lambda match: match[1] or match[0], text.strip())
    text = re.sub(r"\\[()\[\]!\\]", "", text)
    text = re.sub(r"\\[,;: ]|(?<=\S)~", " ", text)
    text = re.sub(r"\\([%$_*])", r"\1", text).replace("{,}", ",")
    text = _FRACTION.sub(r" (\1)/(\2)", text)
    text = _LATEX_STYLE.sub("", text)
    text = re.sub(r"\\([A-Za-z]+) ?", lambda match: _LATEX_WORDS.get(match[1], f" {match[1]} "), text)
    text = re.sub(r"\^ ?\{ ?([+\-−]?[\d.]+) ?\}", r"^(\1)", text)
    text = re.sub(r"(?<=\d)\} ?\{(?=\d)", " ", text).replace("{", "").replace("}", "")
    return re.sub(r"(µ|kilo|milli|centi) +", r"\1", text)
