"""A web page, as a document."""

from grader.intake.formats.html.reader import read, shown

__all__ = ["read", "shown"]
