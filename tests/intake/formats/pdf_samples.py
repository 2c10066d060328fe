"""PDFs written operator by operator, and ways to look at what is read from them."""

from collections.abc import Sequence

from grader.intake.formats.document import Document, Line, Style, Table

FONTS = {"F": "Helvetica", "B": "Helvetica-Bold", "C": "Courier"}


def stream(content: str, keys: str = "") -> str:
    return f"<< {keys} /Length {len(content)} >>\nstream\n{content}\nendstream"


def handmade(
    *pages: str, page_keys: str = "", fonts: str = "", resources: str = "", root: str = "", objects: Sequence[str] = ()
) -> bytes:
    """Letter pages with the given contents. `objects` are numbered from 3."""
    fonts += "".join(
        f"/{key} << /Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding >>"
        for key, name in FONTS.items()
    )
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * at} 0 R" for at in range(len(pages)))
    bodies = [
        f"<< /Type /Catalog /Pages 2 0 R {root} >>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{kids}] >>",
        *objects,
    ]
    for content in pages:
        keys = f"/Contents {len(bodies) + 2} 0 R /Resources << /Font << {fonts} >> {resources} >> {page_keys}"
        bodies += [f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] {keys} >>", stream(content)]
    file, places = "%PDF-1.7\n", ""
    for number, body in enumerate(bodies, 1):
        places += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(bodies) + 1
    end = f"xref\n0 {size}\n0000000000 65535 f \n{places}"
    end += f"trailer << /Size {size} /Root 1 0 R >>\nstartxref\n{len(file)}\n%%EOF"
    return (file + end).encode("latin-1")


def put(text: str, x: float = 72, y: float = 600, size: float = 12, font: str = "F", before: str = "") -> str:
    return f"q {before} BT /{font} {size} Tf {x} {y} Td ({text}) Tj ET Q "


def texts(document: Document) -> list[str]:
    return [line.text for line in document.lines()]


def styled(document: Document, style: Style) -> list[str]:
    """Each stretch of a line that has a style."""
    marked = ("".join(span.text if span.style & style else "\n" for span in line.spans) for line in document.lines())
    return [stretch for line in marked for stretch in line.split("\n") if stretch]


def tables(document: Document) -> list[list[list[str]]]:
    found = [block for block in document.blocks if isinstance(block, Table)]
    return [[[" ".join(line.text for line in cell) for cell in row] for row in table.rows] for table in found]


def line_with(document: Document, text: str) -> Line:
    return next(line for line in document.lines() if text in line.text)
