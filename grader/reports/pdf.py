"""PDF through typst, from the same views as the HTML. Users' text reaches typst only as string literals."""

import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pypdf
import typst
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from grader.files.errors import InputError
from grader.files.spreadsheet import CONTROL
from grader.reports.notation import TYPST, typst_string
from grader.reports.pages import TEMPLATES
from grader.reports.views import Page


def _string(value: object) -> Markup:
    return Markup(typst_string(CONTROL.sub("", str(value))))


def _picture(svg: str) -> Markup:
    width = re.search(r' width="(\d+)"', svg)
    return Markup(f"{typst_string(str(svg))}, {width[1] if width else 480}")


def bind(paths: Iterable[Path]) -> bytes:
    """One PDF in which each of these starts on a fresh leaf, for printing on both sides.

    Compiling a class as one document would take over 10 MB of memory for each student.
    """
    writer, out = pypdf.PdfWriter(), io.BytesIO()
    for path in paths:
        if len(writer.pages) % 2:
            writer.add_blank_page()
        try:
            for page in pypdf.PdfReader(path).pages:
                writer.add_page(page, excluded_keys=["/Annots"])  # every sheet's fields have the same names
        except pypdf.errors.PyPdfError:
            raise InputError("is damaged. Delete it, and run the command again.", path) from None
    writer.write(out)
    return out.getvalue()


class Printer:
    """One reused compiler, which can see no file but the templates."""

    def __init__(self, paper: str) -> None:
        self._compiler = typst.Compiler(root=TEMPLATES)
        self._templates = Environment(
            loader=FileSystemLoader(TEMPLATES),
            undefined=StrictUndefined,
            trim_blocks=True,
            keep_trailing_newline=True,
            finalize=lambda value: value if isinstance(value, Markup) else TYPST.text(str(value)),
            auto_reload=False,
        )
        self._templates.filters.update(string=_string, picture=_picture)
        self._templates.globals["paper"] = "us-letter" if paper == "letter" else paper

    def source(self, page: Page, has_boxes: bool = False) -> bytes:
        """typst source for a page that was made with the TYPST notation."""
        return self._templates.get_template("page.typ").render(page=page, has_boxes=has_boxes).encode()

    def key_source(self, title: str, students: Sequence[tuple[str, list[tuple[str, str]]]]) -> bytes:
        """typst source for each student's labels and answers."""
        return self._templates.get_template("key.typ").render(title=title, students=students).encode()

    def compile(self, source: bytes) -> bytes:
        try:
            pdf = self._compiler.compile(source, format="pdf")
        except typst.TypstError as error:
            raise InputError(f"typst cannot make a PDF ({error.message}). Check any image in the problems.") from None
        assert isinstance(pdf, bytes)
        return pdf

    def uncovered(self, texts: Iterable[str]) -> list[str]:
        """The texts that hold a character which no installed font has."""
        foreign = [text for text in texts if not text.isascii()]
        if not foreign or self._covers(foreign):
            return []
        half = len(foreign) // 2
        return self.uncovered(foreign[:half]) + self.uncovered(foreign[half:]) if half else foreign

    def _covers(self, texts: list[str]) -> bool:
        source = "#set document(date: datetime(year: 2000, month: 1, day: 1))\n" + "\n\n".join(map(TYPST.text, texts))
        try:
            # PDF/A forbids missing glyphs, so typst's own font fallback gives the answer.
            self._compiler.compile(source.encode(), format="pdf", pdf_standards="a-2b")
        except typst.TypstError:
            return False
        return True
