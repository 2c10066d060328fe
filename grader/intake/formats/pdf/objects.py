"""The objects that a page draws, in order, each with the transformation and clipping that it is drawn under."""

from ctypes import c_void_p
from itertools import repeat
from typing import NamedTuple

from pypdfium2 import raw

from grader.intake.formats.pdf import native
from grader.intake.formats.pdf.geometry import Box, Matrix, View
from grader.intake.formats.pdf.native import Handle

_RECTANGLE_POINTS = 5
# A clip of more points is taken to hide nothing.
_MOST_CLIP_POINTS = 200


class Setting(NamedTuple):
    """`square` says that `clip` is the very shape clipped to, not just a box round it."""

    matrix: Matrix
    clip: Box
    square: bool = True
    opacity: float = 1
    blends: bool = False


class Drawn(NamedTuple):
    handle: Handle
    type: int
    order: int
    setting: Setting

    def is_opaque(self) -> bool:
        return self.setting.opacity == 1 and not self.setting.blends and not native.object_blends(self.handle)

    def bounds(self) -> Box:
        return self.setting.matrix.box(*native.BOUNDS.one(native.object_bounds, self.handle) or (0, 0, 0, 0))


class Objects:
    """`texts` is by address. Groups are opened, so `graphics` holds paths, images and shadings only."""

    def __init__(self, page: Handle, view: View) -> None:
        self.texts: dict[int, Drawn] = {}
        self.graphics: list[Drawn] = []
        self._order = 0
        self._clipped: dict[tuple[int, int], Setting] = {}
        self._groups: list[Setting] = []
        addresses = map(native.page_object, repeat(page), range(native.page_count(page)))
        self._add(list(addresses), Setting(view.matrix, view.page))

    def switch_off(self, orders: set[int]) -> None:
        """Have PDFium pass over some text from now on."""
        for drawn in self.texts.values():
            if drawn.order in orders:
                native.set_active(drawn.handle, 0)

    def _add(self, addresses: list[int], outer: Setting) -> None:
        # Kept alive, because its identity is a key.
        self._groups.append(outer)
        handles = list(map(c_void_p, addresses))
        clips = list(map(c_void_p, map(native.object_clip, handles)))
        types, counts = map(native.object_type, handles), map(native.clip_paths, clips)
        for address, handle, type_, clip, paths in zip(addresses, handles, types, clips, counts, strict=True):
            setting = self._clip(outer, clip, paths) if paths > 0 else outer
            self._order += 1
            if type_ == raw.FPDF_PAGEOBJ_TEXT:
                self.texts[address] = Drawn(handle, type_, self._order, setting)
            elif type_ == raw.FPDF_PAGEOBJ_FORM:
                self._open(handle, setting)
            else:
                self.graphics.append(Drawn(handle, type_, self._order, setting))

    def _open(self, group: Handle, outer: Setting) -> None:
        *_, alpha = native.COLOUR.one(native.fill_colour, group) or native.BLACK
        inner = outer._replace(
            matrix=Matrix(*native.MATRIX.one(native.object_matrix, group)).then(outer.matrix),
            opacity=outer.opacity * alpha / 255,
            blends=outer.blends or bool(native.object_blends(group)),
        )
        self._add([native.form_object(group, at) for at in range(native.form_count(group))], inner)

    def _clip(self, setting: Setting, clip: Handle, paths: int) -> Setting:
        for path in range(paths):
            # Objects under one clip share its points, so the first point's address names it.
            key = (id(setting), native.clip_segment(clip, path, 0))
            if key not in self._clipped:
                self._clipped[key] = _narrowed(setting, clip, path)
            setting = self._clipped[key]
        return setting


def _narrowed(setting: Setting, clip: Handle, path: int) -> Setting:
    count = native.clip_count(clip, path)
    if not 0 < count <= _MOST_CLIP_POINTS:
        return setting._replace(square=False)
    segments = [c_void_p(native.clip_segment(clip, path, at)) for at in range(count)]
    xs, ys = native.POINT.many(native.segment_point, count, segments)
    box = setting.matrix.box(min(xs), min(ys), max(xs), max(ys))
    square = count <= _RECTANGLE_POINTS and len(set(xs)) <= 2 and len(set(ys)) <= 2
    return setting._replace(clip=setting.clip.within(box), square=setting.square and square)
