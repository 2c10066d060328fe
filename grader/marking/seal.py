"""An accepted interval, stored so that an answer can be tested against it but not read from it.

The number line is cut into cells, of which the interval is one: a logarithmic grid for a relative tolerance, a
linear one otherwise. The seal is the grid and a salted hash of that cell. A cell's edges move with rounding, so it
is made a hair too wide, and the rest of its hash is the key to the exact limits.
"""

import binascii
import hashlib
import math
import struct
from functools import lru_cache
from typing import NamedTuple

from grader.units.tolerance import Tolerance

_A_HAIR = 1e-12
_TO_LETTERS = bytes.maketrans(b"0123456789", b"ghjkmnpqrs")
_TO_DIGITS = str.maketrans("ghjkmnpqrs", "0123456789")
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
        hashed = _hash(self.logarithmic, self.width, self.start, value, salt)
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


def _hash(logarithmic: bool, width: float, start: float, value: float, salt: str) -> bytes:
    """Of the cell that the value is in."""
    place = (math.log(abs(value)) if value else math.nan) if logarithmic else value
    cell = place / width - start
    if not math.isfinite(cell):
        return b""
    sign = "-" if logarithmic and value < 0 else "+"
    return hashlib.sha256(f"{salt}{sign}{math.floor(cell)}".encode("utf-8", "replace")).digest()


def _masked(data: bytes, hashed: bytes) -> bytes:
    return bytes(byte ^ mask for byte, mask in zip(data, hashed[_SHOWN_BYTES:], strict=False))


def letters(data: bytes) -> str:
    """Bytes as letters only, so that no run of digits can be taken for an answer."""
    return binascii.hexlify(data).translate(_TO_LETTERS).decode()


def from_letters(text: str) -> bytes:
    """Raises ValueError."""
    return bytes.fromhex(text.translate(_TO_DIGITS))


def seal(expected: float, tolerance: Tolerance, salt: str) -> Seal:
    """Seal just the values that the tolerance accepts."""
    grid = _grid(expected, tolerance)
    hashed = _hash(grid.logarithmic, grid.width, grid.start, expected, salt)
    limits = _masked(_TWO_FLOATS.pack(expected, tolerance.margin(expected)), hashed)
    return grid._replace(digest=letters(hashed[:_SHOWN_BYTES]), limits=letters(limits))


def rough_seal(value: float, window: Tolerance, salt: str) -> Seal:
    """One that is quicker to make and shorter to write, as its edges may be a little out."""
    logarithmic = window.relative and value != 0
    width = _rough_width(window.amount if logarithmic or not window.relative else 0) or _A_HAIR * (abs(value) or 1)
    middle = math.log(abs(value)) if logarithmic else value
    start = round((middle / width - 0.5) % 1, 3)
    return Seal(logarithmic, width, start, letters(_hash(logarithmic, width, start, value, salt)[:_SHOWN_BYTES]))


@lru_cache(maxsize=256)
def _rough_width(half: float) -> float:
    return float(f"{2 * half:.3g}")


def _grid(expected: float, tolerance: Tolerance) -> Seal:
    logarithmic = tolerance.relative and expected != 0
    if logarithmic:
        share = min(tolerance.margin(1) + _A_HAIR, 1 - _A_HAIR)
        low, width = math.log(abs(expected)) + math.log1p(-share), math.log1p(share) - math.log1p(-share)
    else:
        margin = tolerance.margin(expected) * (1 + _A_HAIR) + _A_HAIR * (abs(expected) or 1)
        low, width = expected - margin, 2 * margin
    return Seal(logarithmic, width, low / width % 1, "")
