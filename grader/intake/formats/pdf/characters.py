"""The character that a glyph stands for, where a PDF says it oddly or not at all."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

UNKNOWN = "\ufffd"
MINUS = "−"

# Each accent that is a glyph of its own, with the mark that follows a letter.
ACCENTS = {
    **{accent: unicodedata.normalize("NFKD", accent)[1] for accent in "˙¨¯‾˜´˘˚¸˝"},
    **{"ˉ": "\u0304", "ˆ": "\u0302", "`": "\u0300", "ˇ": "\u030c"},
    **{mark: mark for mark in map(chr, [*range(0x300, 0x370), 0x20D7])},
}
# The pieces that very tall signs are built from. A brace's straight piece does not say which way it faces.
PIECES = {
    piece: sign
    for sign, pieces in {
        "(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩", "}": "⎫⎬⎭", "∫": "⌠⎮⌡", "√": "⎷", "|": "⎪⏐",
    }.items()
    for piece in pieces
}  # fmt: skip
OPERATORS = frozenset("∑∏∫∮")
BRACKETS = frozenset("()[]{}|‖∣⟨⟩")


class Family(Enum):
    """How a font's codes are laid out. BITMAP is a font with no name, which TeX makes when it lacks an outline."""

    OTHER = auto()
    BITMAP = auto()
    TEX_TEXT = auto()
    TEX_LETTERS = auto()
    TEX_SYMBOLS = auto()
    TEX_LARGE = auto()
    TEX_LINES = auto()
    SYMBOL = auto()
    OPEN_SYMBOL = auto()
    DINGBATS = auto()
    CAMBRIA_MATH = auto()
    KATEX = auto()


_FAMILY_NAMES = {
    Family.TEX_LARGE: r"cmex|lmex|lmmathextension|[tp]xex|newtxex|ntxex|mtex",
    Family.TEX_SYMBOLS: r"cmb?sy|lmb?sy|lmmathsymbols|[tp]xb?sys?$",
    Family.TEX_LETTERS: r"cmmi|lmmi|lmmathitalic",
    Family.TEX_LINES: r"linew?10",
    Family.TEX_TEXT: r"cm[a-z]+\d|(sf|ec|tc)[a-z]{2}\d{4}|lm(roman|sans|mono)\d",
    Family.OPEN_SYMBOL: r"opensymbol|starsymbol",
    Family.SYMBOL: r"symbol|standardsym",
    Family.DINGBATS: r"wingdings|webdings|zapfdingbats",
    Family.CAMBRIA_MATH: r"cambria ?math",
    Family.KATEX: r"katex",
    Family.BITMAP: r"$",
}
_BOLD_NAME = re.compile(
    r"bold|black|heavy|demi|-medi(ital)?$|^cm(ss)?bx|^cmb\d|^cmmib|^cmbsy|^(sf|ec)(bx|bi|sx|rb)|t[bz]i?$"
)


def _table(first: int, characters: str) -> dict[int, str]:
    return dict(enumerate(characters, first))


_ASCII = {code: chr(code) for code in range(0x21, 0x7F)}
_TEX_GREEK = _table(0, "ΓΔΘΛΞΠΣΥΦΨΩ")
_OT1 = _ASCII | _TEX_GREEK | _table(0x0B, "ﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ") | {0x5E: "ˆ", 0x5F: "˙", 0x7B: "–", 0x7C: "—"}
# T1, with the signs of its companion TS1 where a page of English has little use for T1's letters.
_T1 = (
    _ASCII
    | {code: chr(code) for code in range(0xC0, 0xFF)}
    | _table(0, "\ufffd´ˆ˜¨˝˚ˇ˘¯˙¸")
    | _table(0x10, "“”„«»–—")
    | _table(0x19, "ıȷﬀﬁﬂﬃﬄ")
    | _table(0xB0, "°±²³´µ¶·")
    | {0x7F: "-", 0x88: "•", 0x89: "℃", 0xFF: "ß"}
)
_SYMBOL = (
    _table(0x20, " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼")
    | _table(0xA1, "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪")
    | _table(0xF1, "⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭")
)
_CODES = {
    Family.BITMAP: _T1,
    Family.TEX_TEXT: _T1 | _OT1,
    Family.TEX_LETTERS: _ASCII
    | _TEX_GREEK
    | _table(0x0B, "αβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ")
    | _table(0x3A, ".,</>⋆∂")
    | {0x2C: "", 0x60: "ℓ", 0x7E: "\u20d7"},
    Family.TEX_SYMBOLS: _table(0, "−·×∗÷⋄±∓⊕⊖⊗⊘⊙◯◦•≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽\u0338")
    | _table(0x41, "ABCDEFGHIJKLMNOPQRSTUVWXYZ∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|‖↕⇕\\≀√⨿∇∫")
    | {0x37: ""},
    Family.TEX_LARGE: _table(0, "()[]⌊⌋⌈⌉{}⟨⟩⏐⏐/\\()()[]⌊⌋⌈⌉{}⟨⟩/\\()[]⌊⌋⌈⌉{}⟨⟩/\\/\\⎛⎞⎡⎤⎣⎦⎢⎥⎧⎫⎩⎭⎨⎬⎪⏐⎝⎠⎜⎟⟨⟩⊔⊔∮∮")
    | _table(0x50, "∑∏∫∪∩⊎∧∨∑∏∫∪∩⊎∧∨∐∐ˆˆˆ˜˜˜[]⌊⌋⌈⌉{}√√√√⎷⏐⏐")
    # The ends and middles of a brace that lies on its side.
    | dict.fromkeys(range(0x7A, 0x7E), ""),
    Family.SYMBOL: _SYMBOL,
}
_WINGDINGS = {0xE0: "→", 0xE8: "→", 0xF0: "⇒", 0xFC: "✓", 0xFB: "✗"} | dict.fromkeys(
    b"\x6c\x6e\x71\x76\x9f\xa7\xa8\xd8", "•"
)
_ADOBE_PRIVATE = _table(0xF8E5, "‾⏐⎯®©™⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎮⎞⎟⎠⎤⎥⎦⎫⎬⎭") | _table(0xF730, "0123456789")
_OPEN_SYMBOL = (
    _table(0xE001, "•••••→✓••••••")
    | _table(0xE083, "+<>≤≥\ufffd∈f…→√√√‖ˆˇ˘´`˜¯\u20d7")
    | _table(0xE09E, "()")
    | _table(0xE0AC, "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξοπρστυϕχψωεϑϖϱςφ∂")
    | {0xE0A6: "′", 0xE0A7: "|", 0xE0A8: "/"}
)
_RESPELLED = {
    # PDFium's code for a hyphen at the end of a line. A soft hyphen that is in a PDF was printed.
    0x02: "-", 0xAD: "-", 0x2010: "-", 0x2011: "-", 0x2206: "Δ", 0x2126: "Ω", 0x212A: "K", 0x210E: "h",
    **dict.fromkeys([0x200B, 0x200C, 0x200D, 0x2060, 0x2061, 0x2062, 0x2063, 0x2064, 0xFEFF, 0xFE00, 0xFE0F], ""),
    # Braces and brackets that lie on their sides.
    **dict.fromkeys([0x23B4, 0x23B5, *range(0x23DC, 0x23E2), *range(0xFE35, 0xFE39)], ""),
}  # fmt: skip
_SYMBOL_PAGE = 0xF000
_KATEX_NOT = 0xE020
_LIGATURES = range(0xFB00, 0xFB07)
_MATHS_LETTERS = range(0x1D400, 0x1D800)
# Some PDF printers give Cambria Math's tall signs their glyph numbers, which fall among these scripts.
_GLYPH_NUMBERS = range(0x500, 0x1D00)


@lru_cache(maxsize=1024)
def classify_font(name: str, weight: int) -> tuple[Family, bool]:
    """A font's family, and whether it is bold.

    >>> classify_font("ABCDEF+CMBX12", 545)
    (<Family.TEX_TEXT: 3>, True)
    """
    name = name.rpartition("+")[2].lower()
    family = next((family for family, start in _FAMILY_NAMES.items() if re.match(start, name)), Family.OTHER)
    # PDFium guesses the weight from a stem width that most programs make up, so it counts only where the name is mute.
    anonymous = re.fullmatch(r"(cidfont|font|tt|f|t)?[\d_]*", name)
    return family, bool(_BOLD_NAME.search(name) or (anonymous and 700 <= weight <= 900))


@lru_cache(maxsize=8192)
def character(code: int, family: Family, unmapped: bool) -> str:
    """`code` is Unicode, or if `unmapped` the glyph's place in its font. The result may be several letters, or none.

    >>> character(0x1D444, Family.OTHER, False), character(0xF02D, Family.SYMBOL, False)
    ('Q', '−')
    """
    if unmapped or code == 0:
        found = _CODES.get(family, {}).get(code, UNKNOWN)
        return found and character(ord(found), Family.OTHER, False)
    if code in _RESPELLED:
        return _RESPELLED[code]
    if code > 0x10FFFF or (family is Family.CAMBRIA_MATH and code in _GLYPH_NUMBERS):
        return UNKNOWN
    if code in _LIGATURES or code in _MATHS_LETTERS:
        return unicodedata.normalize("NFKC", chr(code))
    if chr(code).isspace() and not 0x1C <= code <= 0x1F:
        return " "
    category = unicodedata.category(chr(code))
    if category == "Co":
        return _private(code, family)
    return UNKNOWN if category in ("Cc", "Cs", "Cn") else chr(code)


def _private(code: int, family: Family) -> str:
    if family is Family.KATEX and code == _KATEX_NOT:
        return "\u0338"
    if family is Family.DINGBATS:
        return _WINGDINGS.get(code - _SYMBOL_PAGE, UNKNOWN)
    if family is Family.OPEN_SYMBOL and code in _OPEN_SYMBOL:
        return _OPEN_SYMBOL[code]
    return _ADOBE_PRIVATE.get(code) or _SYMBOL.get(code - _SYMBOL_PAGE, UNKNOWN)
