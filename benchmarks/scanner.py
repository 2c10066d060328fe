"""A simulated pen and scanner, for the paper benchmark and the tests. The writing is a font, set unevenly."""

import io
from contextlib import closing

import pypdf
import pypdfium2
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

PRINT_DPI = 300
_SCALE = PRINT_DPI / 72


def filled_in(sheet, answers, chance, shift=(0, 0)):
    """The printed pages of a sheet.pdf, with these answers, by label, in ink or pencil."""
    with closing(pypdfium2.PdfDocument(sheet)) as pdf:
        pages = [page.render(scale=_SCALE, grayscale=True).to_pil().convert("L") for page in pdf]
    shade, size = chance.choice([20, 60, 120, 165]), chance.uniform(10, 16)
    font = ImageFont.load_default(size * _SCALE)
    for picture, page in zip(pages, pypdf.PdfReader(sheet).pages, strict=True):
        for widget in (each.get_object() for each in page.annotations or ()):
            left, bottom, _, _ = widget["/Rect"]
            x, y = left + shift[0] + chance.uniform(0, 90), page.mediabox.height - bottom - 4 + shift[1]
            for letter in answers.get(widget["/T"], ""):
                place = x * _SCALE, (y + chance.uniform(-1.2, 1.2)) * _SCALE
                ImageDraw.Draw(picture).text(place, letter, shade, font, anchor="ls")
                x += font.getlength(letter) / _SCALE + chance.uniform(0, 1.5)
    return pages


def scanned(page, chance, dpi=150, skew=3.0):
    """As a JPEG: askew, shifted, half of them upside down, on grey paper, blurred and grainy."""
    angle = chance.uniform(-skew, skew) + chance.choice([0, 180])
    shift = chance.uniform(-20, 20), chance.uniform(-20, 20)
    turned = page.rotate(angle, Image.Resampling.BILINEAR, translate=shift, fillcolor=chance.choice([255, 255, 40]))
    size = round(page.width * dpi / PRINT_DPI), round(page.height * dpi / PRINT_DPI)
    small = turned.resize(size, Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(chance.uniform(0.3, 0.7)))
    black, white, grain = chance.uniform(10, 50), chance.uniform(225, 250), chance.randint(6, 14)
    small = small.point(lambda level: black + level * (white - black) / 255)
    noise = Image.frombytes("L", size, chance.randbytes(size[0] * size[1])).point(lambda level: level * grain / 128)
    out = io.BytesIO()
    ImageChops.add(small, noise, offset=-grain).save(out, "JPEG", quality=chance.randint(45, 75))
    return out.getvalue()


def stack(jpegs, dpi=150):
    """One PDF, as a document feeder makes it."""
    out = io.BytesIO()
    with closing(pypdfium2.PdfDocument.new()) as pdf:
        for jpeg in jpegs:
            image = pypdfium2.PdfImage.new(pdf)
            image.load_jpeg(io.BytesIO(jpeg), inline=True)
            width, height = (pixels * 72 / dpi for pixels in image.get_px_size())
            image.set_matrix(pypdfium2.PdfMatrix().scale(width, height))
            page = pdf.new_page(width, height)
            page.insert_obj(image)
            page.gen_content()
        pdf.save(out)
    return out.getvalue()
