"""An RTF file, as a document."""

from grader.intake.formats.rtf.reader import read

__all__ = ["read"]
