"""PDFium's functions, called for a whole page's characters or objects at a time.

A call with declared argument types takes twice as long as the work it asks for. So these take none: pass a handle
as `c_void_p`, and a place for a result by `byref`. They are all quick, so they also keep the interpreter's lock.
"""

import ctypes
from array import array
from collections import deque
from collections.abc import Iterable, Sequence
from ctypes import byref, c_double, c_float, c_int, c_uint, c_void_p
from itertools import islice
from typing import Any, TypeAlias

import pypdfium2.raw

Handle: TypeAlias = c_void_p

BLACK = [0, 0, 0, 255]


def _bind(name: str, result: Any = c_int) -> Any:
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(getattr(pypdfium2.raw, name), c_void_p).value or 0)


page_text = _bind("FPDFText_GetText")
char_code = _bind("FPDFText_GetUnicode", c_uint)
char_unmapped = _bind("FPDFText_HasUnicodeMapError")
char_object = _bind("FPDFText_GetTextObject", c_void_p)
char_room = _bind("FPDFText_GetLooseCharBox")
char_ink = _bind("FPDFText_GetCharBox")
char_matrix = _bind("FPDFText_GetMatrix")
text_font = _bind("FPDFTextObj_GetFont", c_void_p)
text_size = _bind("FPDFTextObj_GetFontSize")
text_mode = _bind("FPDFTextObj_GetTextRenderMode")
font_name = _bind("FPDFFont_GetBaseFontName")
font_weight = _bind("FPDFFont_GetWeight")
page_count = _bind("FPDFPage_CountObjects")
page_object = _bind("FPDFPage_GetObject", c_void_p)
form_count = _bind("FPDFFormObj_CountObjects")
form_object = _bind("FPDFFormObj_GetObject", c_void_p)
object_type = _bind("FPDFPageObj_GetType")
object_bounds = _bind("FPDFPageObj_GetBounds")
object_matrix = _bind("FPDFPageObj_GetMatrix")
object_blends = _bind("FPDFPageObj_HasTransparency")
set_active = _bind("FPDFPageObj_SetIsActive")
object_clip = _bind("FPDFPageObj_GetClipPath", c_void_p)
fill_colour = _bind("FPDFPageObj_GetFillColor")
stroke_colour = _bind("FPDFPageObj_GetStrokeColor")
stroke_width = _bind("FPDFPageObj_GetStrokeWidth")
path_mode = _bind("FPDFPath_GetDrawMode")
path_count = _bind("FPDFPath_CountSegments")
path_segment = _bind("FPDFPath_GetPathSegment", c_void_p)
segment_point = _bind("FPDFPathSegment_GetPoint")
segment_type = _bind("FPDFPathSegment_GetType")
clip_paths = _bind("FPDFClipPath_CountPaths")
clip_count = _bind("FPDFClipPath_CountPathSegments")
clip_segment = _bind("FPDFClipPath_GetPathSegment", c_void_p)


def handle(pointer: Any) -> Handle:
    return ctypes.cast(pointer, c_void_p)


class Results:
    """Room for what a function writes through its last arguments: `width` numbers, by `pointers` pointers."""

    _BATCH = 1024

    def __init__(self, number: Any, width: int, pointers: int) -> None:
        self._width = width
        room = (number * (width * self._BATCH))()
        step = ctypes.sizeof(number)
        self._places = [
            [byref(room, (call * width + at) * step) for call in range(self._BATCH)] for at in range(pointers)
        ]
        self._first = [places[0] for places in self._places]
        self._bytes = memoryview(room).cast("B")
        self._numbers = self._bytes.cast(number._type_)
        self._zeros = bytes(width * step)

    def one(self, function: Any, *arguments: object) -> list[Any]:
        """The numbers written, or none if the call fails."""
        return self._numbers[: self._width].tolist() if function(*arguments, *self._first) else []

    def many(self, function: Any, count: int, *arguments: Iterable[object]) -> list[Sequence[Any]]:
        """One sequence for each of the numbers written, over `count` calls. A call that fails leaves zeros."""
        numbers = array(self._numbers.format)
        sources = [iter(argument) for argument in arguments]
        for done in range(0, count, self._BATCH):
            calls = min(self._BATCH, count - done)
            self._bytes[: len(self._zeros) * calls] = self._zeros * calls
            deque(islice(map(function, *sources, *self._places), calls), maxlen=0)
            numbers.frombytes(self._bytes[: len(self._zeros) * calls])
        return [numbers[at :: self._width] for at in range(self._width)]


NUMBER = Results(c_float, 1, 1)
POINT = Results(c_float, 2, 2)
PAIR = Results(c_int, 2, 2)
RECTANGLE = Results(c_float, 4, 1)
BOUNDS = Results(c_float, 4, 4)
INK = Results(c_double, 4, 4)
MATRIX = Results(c_float, 6, 1)
COLOUR = Results(c_uint, 4, 4)
