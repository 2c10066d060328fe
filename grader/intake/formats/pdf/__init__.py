"""A PDF with a text layer, as a document."""

from grader.intake.formats.document import Document
from grader.intake.formats.isolation import begin, isolated


def read(data: bytes) -> Document:
    """Raises InputError for a PDF that is damaged, locked, too long or too slow to read."""
    return isolated(_read_in_worker, data)


def read_soon(data: bytes) -> None:
    """Start reading in the background, for a later `read` of the same data."""
    begin(_read_in_worker, data)


def _read_in_worker(data: bytes) -> Document:
    # Imported here, so that only the worker loads the PDF library.
    from grader.intake.formats.pdf.pages import read_pages

    return read_pages(data)
