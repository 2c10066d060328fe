"""The pages of a PDF, or a photo, as pictures. The libraries are native code, so this runs only in a worker."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pypdfium2
from PIL import Image, ImageOps

from grader.files.errors import InputError

_PDF_START = 1024
_FEW_GREYS = 0.05


def is_a_pdf(path: Path) -> bool:
    with path.open("rb") as file:
        return b"%PDF-" in file.read(_PDF_START)


@contextmanager
def _pdf(path: Path) -> Iterator[Any]:
    try:
        with closing(pypdfium2.PdfDocument(path)) as pdf:
            pdf.init_forms()
            yield pdf
    except pypdfium2.PdfiumError:
        raise InputError("is a damaged or locked PDF. Ask for a new copy.") from None


@contextmanager
def _photo(path: Path) -> Iterator[Image.Image]:
    import pi_heif

    pi_heif.register_heif_opener(decode_threads=1)
    try:
        with Image.open(path, formats=("JPEG", "PNG", "HEIF", "TIFF", "WEBP", "GIF", "BMP")) as image:
            yield image
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        raise InputError("is a damaged picture, or too large. Ask for a new copy.") from None


def page_count(path: Path) -> int:
    if is_a_pdf(path):
        with _pdf(path) as pdf:
            return len(pdf)
    with _photo(path) as image:
        return int(getattr(image, "n_frames", 1)) if image.format == "TIFF" else 1


def page_picture(path: Path, number: int, long_side: int) -> Image.Image:
    """In colour, and the way up that a viewer shows it. Pages count from 1."""
    if is_a_pdf(path):
        with _pdf(path) as pdf, closing(pdf[number - 1]) as page:
            rendered: Image.Image = page.render(scale=long_side / max(page.get_size())).to_pil()
            return rendered.convert("RGB")
    with _photo(path) as image:
        image.seek(number - 1 if image.format == "TIFF" else image.tell())
        image.draft("RGB", (long_side * 3 // 4, long_side * 3 // 4))
        turned = ImageOps.exif_transpose(image)
    turned.thumbnail((long_side, long_side))
    if not turned.has_transparency_data:
        return turned.convert("RGB")
    return Image.alpha_composite(Image.new("RGBA", turned.size, "white"), turned.convert("RGBA")).convert("RGB")


def is_black_and_white(path: Path, number: int) -> bool:
    """By the pixels as they are stored, as drawing a page smooths them into greys."""
    if not is_a_pdf(path):
        with _photo(path) as image:
            image.seek(number - 1 if image.format == "TIFF" else image.tell())
            return _has_no_greys(image)
    with _pdf(path) as pdf, closing(pdf[number - 1]) as page:
        images = list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
        return bool(images) and all(_has_no_greys(each.get_bitmap().to_pil()) for each in images)


def _has_no_greys(image: Image.Image) -> bool:
    levels = image.convert("L").histogram()
    return sum(levels[64:192]) < _FEW_GREYS * sum(levels[:64])


def as_jpeg(picture: Image.Image) -> bytes:
    out = io.BytesIO()
    picture.save(out, "JPEG", quality=80)
    return out.getvalue()
