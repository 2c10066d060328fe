"""The QR code and the corner marks of a printed page, by which a scan of it is known and set straight."""

import re
from collections.abc import Iterator

import pypdf
import zxingcpp
from pypdf.generic import ArrayObject, NameObject, StreamObject

from grader.intake.paper.page_code import CODE_SIDE, MARK_SIDE, PageCode


def add_marks(writer: pypdf.PdfWriter, page: pypdf.PageObject, code: PageCode) -> None:
    """They are drawn first, where nothing that the page does can move them."""
    stream = StreamObject()
    stream.set_data("\n".join(["/Artifact BMC q 0 g", *_squares(code), *_modules(code), "f Q EMC\n"]).encode())
    own = page.raw_get("/Contents")
    rest = own.get_object() if isinstance(own.get_object(), ArrayObject) else [own]
    page[NameObject("/Contents")] = ArrayObject([writer._add_object(stream.flate_encode()), *rest])


def _squares(code: PageCode) -> Iterator[str]:
    half = MARK_SIDE / 2
    return (f"{x - half:.2f} {code.size[1] - y - half:.2f} {MARK_SIDE} {MARK_SIDE} re f" for x, y in code.marks)


def _modules(code: PageCode) -> Iterator[str]:
    """As one path, in a grid of its own, so that no seam shows between them."""
    barcode = zxingcpp.create_barcode(code.text(), zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    image = zxingcpp.write_barcode_to_image(barcode, scale=1, add_quiet_zones=False)
    count, pixels = image.shape[0], bytes(memoryview(image))  # type: ignore[arg-type]
    (left, top, _, _), side = code.area, CODE_SIDE / count
    yield f"{side:.5f} 0 0 {-side:.5f} {left:.2f} {code.size[1] - top:.2f} cm"
    for row in range(count):
        for run in re.finditer(b"\0+", pixels[row * count : (row + 1) * count]):
            yield f"{run.start()} {row} {len(run[0])} 1 re"
