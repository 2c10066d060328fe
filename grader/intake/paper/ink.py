"""Whether there is writing in or by an answer box. Where that cannot be told there is, so that a person looks."""

from collections.abc import Collection

from PIL import Image, ImageChops, ImageFilter

from grader.intake.paper.alignment import PIXELS_PER_POINT
from grader.intake.paper.page_code import BOX_HEIGHT, BOX_LEFT, BOX_WIDTH, Area, PageCode

# In grey levels below the paper nearby. Hard pencil is about 30, once the grain is smoothed.
_INK, _PRINTED_EDGE = 17, 20
# In pixels. A decimal point has about this many.
_LEAST_IN_A_BOX, _LEAST_IN_A_WORD, _LEAST_ON_A_PAGE = 14, 70, 150
_PALEST_PRINT = 252
# In points.
_EDGE_REACH, _CLEARANCE = 4, 3
_TERMS_END, _TERMS_ABOVE, _GAP_ABOVE, _GAP_BELOW, _MARGIN = 330, 21, 6, 10, 50
_RIM, _HEAD = 24, 64
"""The edges of a page have shadows, and its head and foot a staple or a name."""
_BORDER = 0.02
"""The share of a picture at each side where a scanner leaves shadows."""
_WIDER_THAN_A_PEN, _SOLID = 5, 90


def darkness(page: Image.Image) -> Image.Image:
    """How much darker each place is than the paper round it, so that shadows and tinted paper count for nothing."""
    smooth = page.filter(ImageFilter.BoxBlur(1))
    paper = smooth.reduce(8).filter(ImageFilter.MaxFilter(3)).resize(page.size, Image.Resampling.BILINEAR)
    return ImageChops.subtract(paper, smooth)


def is_blank(picture: Image.Image) -> bool:
    """As the back of a leaf is. Punched holes and the scanner's bed are solid black, and are no writing."""
    solid = picture.filter(ImageFilter.BoxBlur(_WIDER_THAN_A_PEN)).point(lambda level: 255 * (level < _SOLID))
    by_a_solid = solid.filter(ImageFilter.BoxBlur(4 * _WIDER_THAN_A_PEN)).point(lambda level: 255 * (level > 0))
    if solid.histogram()[255] > picture.width * picture.height / 4:  # too dark to tell
        return False
    dark = ImageChops.subtract(darkness(picture), by_a_solid)
    across, down = round(_BORDER * dark.width), round(_BORDER * dark.height)
    inner = dark.crop((across, down, dark.width - across, dark.height - down))
    return sum(inner.histogram()[_INK + 2 :]) < _LEAST_ON_A_PAGE


def is_in_place(dark: Image.Image, top: float) -> bool:
    """A folded corner may be taken for a mark, and paper may curl. A box would then be cut out wrongly."""
    return None not in (_edge_near(dark, top), _edge_near(dark, top + BOX_HEIGHT))


def has_writing(dark: Image.Image, top: float) -> bool:
    """`dark` is the darkness of an upright page, and `top` the box's edge."""
    upper, lower = _edge_near(dark, top), _edge_near(dark, top + BOX_HEIGHT)
    if upper is None or lower is None:
        return True
    right, page_edge = BOX_LEFT + BOX_WIDTH, dark.width / PIXELS_PER_POINT - _MARGIN / 2
    places = (
        (BOX_LEFT + _EDGE_REACH, upper + _CLEARANCE, right - _EDGE_REACH, lower - _CLEARANCE),
        (right + _EDGE_REACH, upper - _TERMS_ABOVE, page_edge, lower + _GAP_BELOW),
        (BOX_LEFT, upper - _GAP_ABOVE, right, upper - _CLEARANCE),
        (_TERMS_END, upper - _TERMS_ABOVE, right, upper - _CLEARANCE),
        (_MARGIN, lower + _CLEARANCE, right, lower + _GAP_BELOW),
    )
    return any(sum(_part(dark, place).histogram()[_INK:]) >= _LEAST_IN_A_BOX for place in places)


def has_other_writing(page: Image.Image, printed: Image.Image, code: PageCode, written: Collection[str]) -> bool:
    """Whether an upright page has ink that is not in its print, nor in or by a box that is `written` in anyway."""
    width, height = code.size
    near_print = printed.resize(page.size).point(lambda level: 255 * (level < _PALEST_PRINT))
    known = near_print.filter(ImageFilter.BoxBlur(_CLEARANCE * PIXELS_PER_POINT)).point(lambda level: 255 * (level > 0))
    for top in (top for label, top in code.boxes if label in written):
        known.paste(255, _in_pixels((BOX_LEFT - _GAP_BELOW, top - _GAP_ABOVE, width, top + BOX_HEIGHT + _GAP_BELOW)))
    added = _part(ImageChops.subtract(darkness(page), known), (_RIM, _HEAD, width - _RIM, height - _HEAD))
    return sum(added.histogram()[_INK + 3 :]) >= _LEAST_IN_A_WORD


def _edge_near(dark: Image.Image, level: float) -> float | None:
    """Where the box's own line runs. If it is not there, the page is not where it seems to be."""
    strip = _part(dark, (BOX_LEFT, level - _EDGE_REACH, BOX_LEFT + BOX_WIDTH, level + _EDGE_REACH))
    rows = list(strip.resize((1, strip.height), Image.Resampling.BOX).tobytes())
    if max(rows, default=0) < _PRINTED_EDGE:
        return None
    return level - _EDGE_REACH + (rows.index(max(rows)) + 0.5) / PIXELS_PER_POINT


def _part(page: Image.Image, area: Area) -> Image.Image:
    return page.crop(_in_pixels(area))


def _in_pixels(area: Area) -> tuple[int, int, int, int]:
    left, top, right, bottom = (round(edge * PIXELS_PER_POINT) for edge in area)
    return left, top, right, bottom
