"""Making a sheet's PDF a form: a text field, named by its part's label, wherever typst left the link `field:1a`."""

import io
from pathlib import Path

import pypdf
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from grader.intake.paper.page_code import PageCode
from grader.reports.pdf_marks import add_marks

_MARK = "field:"
_PRINTS = 4
_NO_SPELL_CHECK = 1 << 22
# At size 0 a viewer shrinks a long answer to fit, so that none of it is cut off in print.
_APPEARANCE = TextStringObject("/Helv 0 Tf 0 0 0.5 rg")
_INSET = 3


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def as_a_form(pdf: bytes, paper: str, homework: str, student: str) -> bytes:
    """With its fields, and with the code that has these tags on each page."""
    writer, fields, out = pypdf.PdfWriter(clone_from=io.BytesIO(pdf)), ArrayObject(), io.BytesIO()
    for number, page in enumerate(writer.pages, 1):
        boxes = []
        for reference in page.annotations or ():
            link = reference.get_object()
            address = str(link.get("/A", {}).get("/URI", ""))
            if address.startswith(_MARK) and page.indirect_reference:
                label = address.removeprefix(_MARK)
                boxes.append((label, round(page.mediabox.height - max(link["/Rect"][1], link["/Rect"][3]))))
                _make_a_field(link, label, page.indirect_reference)
                fields.append(reference)
        add_marks(writer, page, PageCode(paper, homework, student, number, len(writer.pages), tuple(boxes)))
    helvetica = _dictionary(
        Type=NameObject("/Font"),
        Subtype=NameObject("/Type1"),
        BaseFont=NameObject("/Helvetica"),
        Encoding=NameObject("/WinAnsiEncoding"),
    )
    form = _dictionary(Fields=fields, DA=_APPEARANCE, DR=_dictionary(Font=_dictionary(Helv=helvetica)))
    writer.root_object[NameObject("/AcroForm")] = form
    writer.write(out)
    return out.getvalue()


def _make_a_field(link: DictionaryObject, label: str, page: IndirectObject) -> None:
    left, bottom, right, top = (float(edge) for edge in ArrayObject(link.raw_get("/Rect")))
    inner = pypdf.generic.RectangleObject((left + _INSET, bottom + _INSET, right - _INSET, top - _INSET))
    for key in ("/A", "/Border", "/Contents"):
        link.pop(key, None)
    link.update(
        _dictionary(
            Subtype=NameObject("/Widget"),
            FT=NameObject("/Tx"),
            T=TextStringObject(label),
            TU=TextStringObject(f"Answer to {label}, with its unit"),
            F=NumberObject(_PRINTS),
            Ff=NumberObject(_NO_SPELL_CHECK),
            DA=_APPEARANCE,
            Rect=inner,
            P=page,
        )
    )


def is_filled_in(path: Path) -> bool:
    try:
        return any((pypdf.PdfReader(path).get_form_text_fields() or {}).values())
    except (pypdf.errors.PyPdfError, OSError, LookupError, ValueError):
        return False
