"""A list item's number as it is printed."""

BULLET = "•"
LEVELS = 10
# No list has a longer label, and a longer pattern would be filled in again for each of thousands of items.
LABEL_LENGTH = 100

_ROMAN = tuple(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"),
        strict=True,
    )
)


def numeral(number: int, like: str) -> str:
    """A number in the series that starts with `like`: 1, 01, a, A, i or I. An empty `like` prints nothing.

    >>> numeral(4, "i"), numeral(28, "A"), numeral(3, "01")
    ('iv', 'BB', '03')
    """
    if like.lower() not in ("a", "i") or not 0 < number < 1000:
        return str(number).zfill(2 if like == "01" else 1) if like else ""
    text = _roman(number) if like.lower() == "i" else chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    return text.upper() if like.isupper() else text


def _roman(number: int) -> str:
    text = ""
    for value, letters in _ROMAN:
        times, number = divmod(number, value)
        text += letters * times
    return text
