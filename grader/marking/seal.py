"""An accepted interval, stored so that an answer can be tested against it but not read from it.

The number line is cut into cells, of which the interval is exactly one: a logarithmic grid for a
relative tolerance, a linear one otherwise. The seal is the grid and a salted hash of that cell.
"""

import hashlib
import math
from typing import NamedTuple

from grader.units.tolerance import Tolerance

_NARROWEST = 1e-13
_DIGITS_TO_LETTERS = str.maketrans("0123456789", "ghjkmnpqrs")


class Seal(NamedTuple):
    """`start` is where the first cell begins, as a share of `width`."""

    logarithmic: bool
    width: float
    start: float
    digest: str

    def opens(self, value: float, salt: str) -> bool:
        """Whether the value is in the sealed interval."""
        return self._digest(value, salt) == self.digest

    def _digest(self, value: float, salt: str) -> str:
        place = (math.log(abs(value)) if value else math.nan) if self.logarithmic else value
        cell = place / self.width - self.start
        if not math.isfinite(cell):
            return ""
        sign = "-" if self.logarithmic and value < 0 else "+"
        return letters(hashlib.sha256(f"{salt}{sign}{math.floor(cell)}".encode("utf-8", "replace")).digest()[:12])


def letters(data: bytes) -> str:
    """Bytes as letters only, so that no run of digits can be taken for an answer."""
    return data.hex().translate(_DIGITS_TO_LETTERS)


def seal(expected: float, tolerance: Tolerance, salt: str) -> Seal:
    """Seal the values that the tolerance accepts."""
    logarithmic = tolerance.relative and expected != 0
    margin = tolerance.margin(expected)
    if logarithmic:
        share = max(tolerance.margin(1), _NARROWEST)
        low, width = math.log(abs(expected)) + math.log1p(-share), math.log1p(share) - math.log1p(-share)
    else:
        margin = max(margin, _NARROWEST * (abs(expected) or 1))
        low, width = expected - margin, 2 * margin
    grid = Seal(logarithmic, width, low / width % 1, "")
    return grid._replace(digest=grid._digest(expected, salt))
