"""Looking at the page as rendered, for the few questions that its objects do not settle."""

import ctypes
from functools import cached_property
from typing import Any

import pypdfium2
from pypdfium2 import raw

from grader.intake.formats.pdf.geometry import Box, View
from grader.intake.formats.pdf.objects import Drawn

_LONG_SIDE_PIXELS = 1_000
_LEAST_CONTRAST = 20


class Pixels:
    def __init__(self, page: Any, view: View) -> None:
        self._page = page
        self._view = view
        self._scale = _LONG_SIDE_PIXELS / max(view.page.width, view.page.height)
        self._alphas: dict[int, tuple[bytes, int, int]] = {}

    @cached_property
    def _grey(self) -> tuple[bytes, int]:
        turn = (self._view.turn * 90 - self._page.get_rotation()) % 360
        bitmap = self._page.render(scale=self._scale, rotation=turn, grayscale=True, may_draw_forms=False)
        try:
            return bytes(bitmap.buffer), bitmap.stride
        finally:
            bitmap.close()

    def is_flat(self, box: Box) -> bool:
        """Whether a patch is all one shade, so that no text shows in it."""
        grey, stride = self._grey
        left, top, right, bottom = (round(edge * self._scale) for edge in box.within(self._view.page))
        patch = b"".join(grey[row * stride + left : row * stride + right] for row in range(top, bottom))
        return bool(patch) and max(patch) - min(patch) < _LEAST_CONTRAST

    def is_solid(self, image: Drawn, box: Box) -> bool:
        """Whether an image lets nothing through in a patch."""
        if image.order not in self._alphas:
            self._alphas[image.order] = self._alpha(image)
        alphas, width, height = self._alphas[image.order]
        whole = image.bounds()
        if not alphas or whole.width <= 0 or whole.height <= 0:
            return False
        if self._view.turn:
            return min(alphas) == 255
        part = box.within(whole)
        left, right = (int((x - whole.left) / whole.width * (width - 1)) for x in (part.left, part.right))
        top, bottom = (int((y - whole.top) / whole.height * (height - 1)) for y in (part.top, part.bottom))
        rows = (alphas[row * width + left : row * width + right + 1] for row in range(top, bottom + 1))
        return min(b"".join(rows), default=0) == 255

    def _alpha(self, image: Drawn) -> tuple[bytes, int, int]:
        handle = ctypes.cast(image.handle, raw.FPDF_PAGEOBJECT)
        rendered = raw.FPDFImageObj_GetRenderedBitmap(self._page.pdf.raw, self._page.raw, handle)
        if not rendered:
            return b"", 0, 0
        bitmap = pypdfium2.PdfBitmap.from_raw(rendered)
        try:
            return bytes(bitmap.buffer)[3::4], bitmap.width, bitmap.height
        finally:
            bitmap.close()
