"""Small office files made in memory, real ones from tests/data, and short ways to say what a Document holds."""

import io
import re
import zipfile
from pathlib import Path

import pytest
from hypothesis import strategies as st

from grader.files.errors import InputError
from grader.intake.formats.document import Line, Picture, Style, Table

DATA = Path(__file__).parents[2] / "data/formats/office"
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
MARKS = {
    Style.BOLD: "b",
    Style.UNDERLINED: "u",
    Style.BOXED: "x",
    Style.HIGHLIGHTED: "h",
    Style.STRUCK: "s",
    Style.RAISED: "^",
    Style.LOWERED: "_",
}
# One page, saved by LibreOffice as writer.odt, writer.docx and writer.rtf. Only the footnote's 999 is in sight.
WRITER_PAGE = [
    "MARGIN Ada Example 007",
    "HEADING Problem 1",
    "a) q{_:in} = {bu:64.3 W/m}{bu^:2}",
    "From table 999",
    "(i) T = {s:1213}{h:−7.9 °C}",
    "(ii) ΔT = {h:28 K}",
    "Seen",
    "and {x:5 kW}",
    "b) Went on",
    "HEADING Problem 2 Pipe",
    "a) Began again",
    "• A bullet",
    "{x:Q = 1290 W}",
    "Anchor",
    "{x:L = 7 cm}",
    "R = (L)/(k{^:2})",
    [["{h:Part}", "", "Value"], ["2", "a", ""], ["", "b", "41 °C"]],
    "Then",
    "{x:t = 2 h}",
    "PICTURE",
]
# One workbook, saved by LibreOffice as calc.ods, calc.xlsx and calc.xls. Row 4, column D and one sheet are hidden.
CALC_BOOK = [
    "HEADING Work",
    [
        ["student", "007", "", ""],
        ["1a", "{s:5 }4.8×10{^:3} W", "", ""],
        ["2a", "{b:64.3125 W/m²}", "", "{h:84.1 %}"],
        ["", "", "", ""],
        ["2b", "{x:1.2860}", "", "{s:12}"],
        ["{h:Due}", "2026-03-04 17:30:00", "", ""],
    ],
    "HEADING More",
    [["two / lines"]],
]


def sample(name):
    return (DATA / name).read_bytes()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xml(root, content):
    """A part, with a namespace declared for each prefix that it uses."""
    prefixes = set(re.findall(r"[</ ]([a-z]\w{0,9}):\w", f"<{root} {content}"))
    declared = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in sorted(prefixes - {"xml"}))
    return f"<{root}{declared}>{content}</{root}>"


def links(**targets):
    """A relationships part, from `id=(kind, target)`."""
    items = (f'<Relationship Id="{id}" Type="x/{kind}" Target="{to}"/>' for id, (kind, to) in targets.items())
    return xml("Relationships", "".join(items))


def marked(line):
    """A line with its styles written in: `{b^:2}` is a bold, raised 2."""
    text = "".join(
        f"{{{''.join(mark for one, mark in MARKS.items() if one & style)}:{text}}}" if style else text
        for text, style in line.spans
    )
    return f"{line.role.name} {text}".removeprefix("BODY ")


def shown(document):
    def block(item):
        if isinstance(item, Table):
            return [[" / ".join(map(marked, cell)) for cell in row] for row in item.rows]
        return "PICTURE" if isinstance(item, Picture) else marked(item)

    return [block(item) for item in document.blocks]


def assert_refused(read, data, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(data)
    assert refusal.value.cause.startswith("is ")


def assert_read_or_refused(read, data):
    try:
        document = read(data)
    except InputError as error:
        assert error.cause.endswith(".")
    else:
        assert all(isinstance(line, Line) and line.text.encode() is not None for line in document.lines())


@st.composite
def damaged(draw, data):
    at, cut = draw(st.integers(0, len(data))), draw(st.integers(0, 20))
    return data[:at] + draw(st.binary(max_size=6)) + data[at + cut :]


_VALUES = [b"", b"0", b"-1", b"1.5", b"99999999999", b"1e999", b"nan", b"x", b"%", b"true", b"9" * 5000]
_PIECES = re.compile(rb'(?<==")[^"]*|(?<=>)[^<]+|<[^<>]*/>')


@st.composite
def damaged_inside(draw, data):
    """A sound zip with a part that is lost, has damaged bytes, or is well-formed but has senseless values."""
    members = unzipped(data)
    name = draw(st.sampled_from([name for name in members if name.endswith((".xml", ".rels"))]))
    how = draw(st.integers(0, 5))
    if how == 5:
        del members[name]
    elif how == 4 or not _PIECES.search(members[name]):
        members[name] = draw(damaged(members[name]))
    else:
        pieces = [piece.span() for piece in _PIECES.finditer(members[name])]
        for start, end in sorted(draw(st.sets(st.sampled_from(pieces), min_size=1, max_size=12)), reverse=True):
            members[name] = members[name][:start] + draw(st.sampled_from(_VALUES)) + members[name][end:]
    return zipped(members)


def any_damage(name):
    return damaged(sample(name)) | damaged_inside(sample(name))
