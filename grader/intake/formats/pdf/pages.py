"""Opening a PDF and reading it page by page."""

import pypdfium2

from grader.files import limits
from grader.files.errors import InputError
from grader.intake.formats.document import Block, Document, Line, Picture, Span


def read_pages(data: bytes) -> Document:
    try:
        pdf = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError:
        raise InputError("is a damaged PDF. Ask for a new copy.") from None
    if len(pdf) > limits.PDF_PAGES:
        raise InputError(f"is a PDF of {len(pdf)} pages, over the limit of {limits.PDF_PAGES}. Ask for a shorter one.")
    blocks: list[Block] = []
    for number, page in enumerate(pdf, 1):
        lines = page.get_textpage().get_text_range().splitlines()
        blocks += [Line((Span(line),), page=number) for line in lines] or [Picture(number)]
    return Document(tuple(blocks))
