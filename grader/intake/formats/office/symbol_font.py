"""What the Symbol and Wingdings fonts show for the codes that office files store."""

import re

# Adobe's Symbol encoding from 0x20 and from 0xA0. Minus, micro and the dot are the ones that people type.
_LOW = " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼"
_HIGH = " ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭"
_SYMBOL = {**dict(enumerate(_LOW, 0x20)), **dict(enumerate(_HIGH, 0xA0))}
# The arrows that Word puts in for --> and ==>, its bullets, and ticks.
_WINGDINGS = dict(zip(b" \xdf\xe0\xe7\xe8\xf0\xf3\x6c\xa7\xd8\xfb\xfc\xfe", " ←→⇐⇒⇒⇔•••✗✓☑", strict=True))
# Office stores a symbol font's codes in the private use area, from U+F000.
_PRIVATE = re.compile("[\uf020-\uf0ff]")


def character(code: int, font: str) -> str:
    """One character of a symbol font.

    >>> character(0xF0B0, "Symbol"), character(0xE0, "Wingdings")
    ('°', '→')
    """
    table = _WINGDINGS if font.lower().startswith(("wingdings", "webdings")) else _SYMBOL
    return table.get(code & 0xFF, "\ufffd")


def is_symbolic(font: str) -> bool:
    return font.lower() in ("symbol", "symbolmt", "wingdings")


def shown(text: str, font: str) -> str:
    """Text as it shows in this font."""
    if is_symbolic(font):
        text = "".join(character(ord(letter), font) if " " < letter <= "\xff" else letter for letter in text)
    return text if text.isascii() else _PRIVATE.sub(lambda found: character(ord(found[0]), font), text)
