"""Finding a page's code and corner marks in a picture, and from them the page, upright and square."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import zxingcpp
from PIL import Image, ImageChops, ImageFilter, ImageOps

from grader.intake.paper.page_code import CODE_SIDE, MARK_SIDE, PageCode, Point, read_code
from grader.intake.paper.projection import Projection, through

PIXELS_PER_POINT = 2
# How far a mark may lie from where the code alone puts it: in points, and as a share of its distance from the code.
_NEAR, _SLANT = 20, 0.16
_LEAST_CONTRAST = 70
_FAINTEST_PRINT = 0.27
_QR = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)


class Sighting(NamedTuple):
    """`corners` are the code's, clockwise from its top left."""

    code: PageCode
    corners: list[Point]


def codes_in(picture: Image.Image) -> list[Sighting]:
    for version, scale in _versions(picture):
        found = []
        for barcode in zxingcpp.read_barcodes(version, _QR, try_invert=False):
            at = barcode.position
            corners = (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
            points = [(each.x / scale, each.y / scale) for each in corners]
            if (code := read_code(barcode.text)) and not _shows_through(picture, points):
                found.append(Sighting(code, points))
        if found:
            return found
    return []


def _shows_through(picture: Image.Image, corners: list[Point]) -> bool:
    """A code can be read from the back of a thin leaf, where it is faint."""
    xs, ys = (sorted(round(each) for each in axis) for axis in zip(*corners, strict=True))
    levels = sorted(picture.crop((xs[0], ys[0], xs[-1] + 1, ys[-1] + 1)).tobytes())
    return levels[-len(levels) // 10] - levels[len(levels) // 10] < _FAINTEST_PRINT * levels[-len(levels) // 10]


def _versions(picture: Image.Image) -> Iterator[tuple[Image.Image, float]]:
    """As it is, then with less grain, then enlarged, which parts modules that have run together."""
    yield picture, 1
    yield ImageOps.autocontrast(picture.filter(ImageFilter.GaussianBlur(0.7)), cutoff=0.2), 1
    larger = picture.resize((2 * picture.width, 2 * picture.height), Image.Resampling.BICUBIC)
    yield larger, 2
    yield larger.filter(ImageFilter.UnsharpMask(3)), 2


def upright(picture: Image.Image, sighting: Sighting) -> tuple[Image.Image, bool]:
    """The page, and whether enough marks were found to trust where its boxes lie."""
    code, corners = sighting
    left, top, right, bottom = code.area
    centre = (left + right) / 2, (top + bottom) / 2
    seen_centre = sum(x for x, _ in corners) / 4, sum(y for _, y in corners) / 4
    rough = through([((left, top), corners[0]), ((right, top), corners[1]), ((left, bottom), corners[3])])
    scale, pairs = math.dist(corners[0], corners[1]) / CODE_SIDE, [(centre, seen_centre)]
    for mark in code.marks:
        projection = through(pairs) if len(pairs) == 3 else rough
        reach = (_NEAR + _SLANT * math.dist(mark, centre)) * scale
        if seen := _mark_near(picture, projection.of(mark), reach, MARK_SIDE * scale):
            pairs.append((mark, seen))
    is_aligned = len(pairs) >= 3  # a staple or a thumb may hide one
    return _straightened(picture, through(pairs) if is_aligned else rough, code), is_aligned


def _straightened(picture: Image.Image, projection: Projection, code: PageCode) -> Image.Image:
    size = round(code.size[0] * PIXELS_PER_POINT), round(code.size[1] * PIXELS_PER_POINT)
    data = tuple(projection.from_pixels(PIXELS_PER_POINT))
    return picture.transform(size, Image.Transform.PERSPECTIVE, data, Image.Resampling.BILINEAR, fillcolor=255)


def _mark_near(picture: Image.Image, guess: Point, reach: float, side: float) -> Point | None:
    """The place that is darkest against its surroundings, at a mark's size. The edge of the paper is less so."""
    left, top = max(0, round(guess[0] - reach)), max(0, round(guess[1] - reach))
    right, bottom = min(picture.width, round(guess[0] + reach)), min(picture.height, round(guess[1] + reach))
    if min(right - left, bottom - top) < 2 * side:
        return None
    window = picture.crop((left, top, right, bottom))
    inside, around = (window.filter(ImageFilter.BoxBlur(side * share)) for share in (0.42, 1.3))
    contrast = ImageChops.subtract(around, inside)
    most = max(level for level, pixels in enumerate(contrast.histogram()) if pixels)
    peak = contrast.point(lambda level: 255 * (level >= 0.9 * most)).getbbox()
    if most < _LEAST_CONTRAST or not peak or max(peak[2] - peak[0], peak[3] - peak[1]) > side:
        return None
    return left + (peak[0] + peak[2]) / 2, top + (peak[1] + peak[3]) / 2
