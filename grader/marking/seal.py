"""An accepted interval, stored so that an answer can be tested against it but not read from it.

The number line is cut into cells, of which the interval is one: a logarithmic grid for a relative tolerance, a
linear one otherwise. The seal is the grid and a salted hash of that cell. A cell's edges move with rounding, so it
is made a hair too wide, and the rest of its hash is the key to the exact limits.
"""

import hashlib
import math
import struct
from typing import NamedTuple

from grader.units.tolerance import Tolerance

_A_HAIR = 1e-12
_DIGITS, _LETTERS = "0123456789", "ghjkmnpqrs"
_SHOWN_BYTES = 12
_TWO_FLOATS = struct.Struct(">dd")


class Seal(NamedTuple):
    """`start` is where the first cell begins, as a share of `width`. With no `limits`, the whole cell is accepted."""

    logarithmic: bool
    width: float
    start: float
    digest: str
    limits: str = ""

    def opens(self, value: float, salt: str) -> bool:
        """Whether the value is in the sealed interval."""
        hashed = self._hash(value, salt)
        if not hashed or letters(hashed[:_SHOWN_BYTES]) != self.digest:
            return False
        if not self.limits:
            return True
        expected, margin = _TWO_FLOATS.unpack(_masked(from_letters(self.limits), hashed))
        return bool(abs(value - expected) <= margin)

    def as_letters(self) -> str:
        """For the sheet's own script, which is the one other place where a seal is opened."""
        grid = letters(_TWO_FLOATS.pack(self.width, self.start))
        return ("x" if self.logarithmic else "y") + grid + self.digest + self.limits

    def _hash(self, value: float, salt: str) -> bytes:
        place = (math.log(abs(value)) if value else math.nan) if self.logarithmic else value
        cell = place / self.width - self.start
        if not math.isfinite(cell):
            return b""
        sign = "-" if self.logarithmic and value < 0 else "+"
        return hashlib.sha256(f"{salt}{sign}{math.floor(cell)}".encode("utf-8", "replace")).digest()


def _masked(data: bytes, hashed: bytes) -> bytes:
    return bytes(byte ^ mask for byte, mask in zip(data, hashed[_SHOWN_BYTES:], strict=False))


_TO_LETTERS, _TO_DIGITS = str.maketrans(_DIGITS, _LETTERS), str.maketrans(_LETTERS, _DIGITS)


def letters(data: bytes) -> str:
    """Bytes as letters only, so that no run of digits can be taken for an answer."""
    return data.hex().translate(_TO_LETTERS)


def from_letters(text: str) -> bytes:
    """Raises ValueError."""
    return bytes.fromhex(text.translate(_TO_DIGITS))


def seal(expected: float, tolerance: Tolerance, salt: str) -> Seal:
    """Seal just the values that the tolerance accepts."""
    grid = _grid(expected, tolerance)
    hashed = grid._hash(expected, salt)
    limits = _masked(_TWO_FLOATS.pack(expected, tolerance.margin(expected)), hashed)
    return grid._replace(digest=letters(hashed[:_SHOWN_BYTES]), limits=letters(limits))


def rough_seal(value: float, window: Tolerance, salt: str) -> Seal:
    """One that is shorter to write, as its edges may be a thousandth out."""
    exact = _grid(value, window)
    width = float(f"{exact.width:.3g}")
    middle = math.log(abs(value)) if exact.logarithmic else value
    grid = exact._replace(width=width, start=round((middle / width - 0.5) % 1, 3))
    return grid._replace(digest=letters(grid._hash(value, salt)[:_SHOWN_BYTES]))


def _grid(expected: float, tolerance: Tolerance) -> Seal:
    logarithmic = tolerance.relative and expected != 0
    if logarithmic:
        share = min(tolerance.margin(1) + _A_HAIR, 1 - _A_HAIR)
        low, width = math.log(abs(expected)) + math.log1p(-share), math.log1p(share) - math.log1p(-share)
    else:
        margin = tolerance.margin(expected) * (1 + _A_HAIR) + _A_HAIR * (abs(expected) or 1)
        low, width = expected - margin, 2 * margin
    return Seal(logarithmic, width, low / width % 1, "")
