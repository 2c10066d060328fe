import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.intake.labels import Labels
from grader.intake.reader import OUR_FAULT, read_submissions
from grader.marking.verdict import inspect
from grader.units.grammar import parse_unit
from grader.units.measure import Measure

LABELS = Labels(
    [("1a", "furnace-wall", "Q"), ("2a", "house-wall", "q"), ("2b", "house-wall", "Q"), ("2c", "house-wall", "T_i")]
)
UNITS = {"1a": "W", "2a": "W/m^2", "2b": "W", "2c": "degC"}
WANTED = {"1a": "4800 W", "2a": "64.3 W/m²", "2b": "1290 W", "2c": "-7.9 °C"}
CLEAN = "student: 007\n1a: 4800 W\n2a: 64.3 W/m²\n2b: 1290 W\n2c: -7.9 °C\n"


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def docx(body):
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return zipped({"word/document.xml": f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body></w:document>'})


def run(text, style=""):
    return f"<w:r><w:rPr>{style}</w:rPr><w:t>{text}</w:t></w:r>"


def xlsx(rows, formats=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, style in formats:
        book.active[cell].number_format = style
    book.save(out)
    return out.getvalue()


UP = '<w:vertAlign w:val="superscript"/>'
RTF = r"""{\rtf1\ansi\ansicpg1252\cocoartf2761
{\fonttbl\f0\fswiss\fcharset0 Helvetica;}
\pard\tx566\pardirnatural
\f0\fs24 \cf0 student: 007\
1a: 4.8\'d710
\fs16 \super 3
\fs24 \nosupersub  W\
2a: 64.3 W/m\'b2\
2b: 1290 W\
2c: \uc0\u8722 7.9 \'b0C}"""
FILES = {
    **{
        f"{name}.txt": CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1256", "cp850")
    },
    "mac.txt": CLEAN.replace("²", "2").replace("\n", "\r").encode("mac_roman"),
    "crlf.txt": CLEAN.replace("\n", "  \r\n\r\n"),
    "titled.txt": "Homework 1\nName: Éloïse Fictive\nDate: 4 March 2026\n\n" + CLEAN + "Thanks!\n",
    "upper.txt": "STUDENT ID: 007\n1A: 4800 W\n2A: 64.3 W/M²\n2B: 1290 W\n2C: -7.9 °C",
    "labels.txt": "Student = “007”\n1a) 4800 W\n2(a) 64.3 W/m²\nQ2.b = 1290 W\n(2c)\t−7.9 °C",
    "loose.txt": "id:007\n1. 4800 W\n2 a: q = 64.3 W/m²\n2b 1290 W  # checked\n2c. -7.9 °C",
    "named.txt": "student: 007\nFurnace-Wall.q: 4800 W\nhouse-wall.q: 64.3 W/m²\nhouse-wall.Q = 1290 W\n"
    "house-wall.T_i: -7.9 C",
    "headings.txt": "student: 007\nProblem 1\na) 4800 W\nProblem 2:\n(a) 64.3 W/m²\nb. 1290 W\nc: -7.9 °C",
    "below.txt": "student: 007\n1a:\n4800 W\n2a:\nAnswer: 64.3 W/m²\n2b:\nQ = 1290 W\n2c:\n- 7.9 °C",
    "arabic.txt": "\u200fstudent: 007\n\u200f١a: ٤٨٠٠ W\n２ａ： 64.3 W/m²\n2b: 1290 W\n2c: -7.9 °C",
    "list.md": "# Homework\n**Student:** 007\n- **1a:** 4800 W\n- **2a**: $64.3\\,W/m^2$\n* 2b: `1290 W`\n"
    "> 2c: -7.9 °C",
    "table.md": "student: 007\n\n| Part | Answer |\n|---|---|\n| 1a | 4800 W |\n| 2a | 64.3 W/m² |\n"
    "| 2b | 1290 W |\n| 2c | -7.9 °C |",
    "flat.yaml": CLEAN,
    "not-quite.yaml": CLEAN.replace("4800", "Answer: 4800"),
    "nested.yaml": "student: 007\nanswers:\n\tfurnace-wall: {Q: 4,800 W}\n\thouse-wall:\n\t\tq: 64.3 W/m²\n"
    "\t\tQ: 1290 W\n\t\tT_i: -7.9 C",
    "nested.txt": "student: 007\nanswers:\n  furnace-wall:\n    Q: 4800 W\n"
    "  house-wall: {q: 64.3 W/m², Q: 1290 W, T_i: -7.9 C}",
    "nested.json": json.dumps({"student": "007", "answers": {**WANTED, "1a": {"value": 4800, "unit": "W"}}}),
    "pasted.json": "```json\n// mine\n" + json.dumps({"student": "007", **WANTED}) + "\n```",
    "smart.json": json.dumps({"student": "007", **WANTED}, ensure_ascii=False).replace('"', "”"),
    "columns.csv": "student,007\n1a,4,800 W\n2a,64.3,W/m²\n2b,1290 W\n2c,-7.9 °C",
    "headed.csv": "Student;007\n\nLabel;Answer\n1a;4800 W\n2a;64,3 W/m²\n2b;1290 W\n2c;-7,9 °C",
    "one-column.csv": CLEAN,
    "wide.csv": "Homework 1,,,,\n,,,,\nSTUDENT,1A,2a (W/m²),house-wall.Q,2c: inner surface\n"
    "007,4800 W,64.3,1290 W,-7.9 °C",
    "wide.txt": "student\t1a\t2a\t2b\t2c\n007\t4800 W\t64.3 W/m²\t1290 W\t-7.9 °C".encode("utf-16"),
    "long.csv": "sep=;\nstudent;problem;part;answer\n007;1;a;4800 W\n007;house-wall;q;64,3 W/m²\n;2;b;1290 W\n"
    "007;house-wall;T_i;-7,9 C",
    "wide.xlsx": xlsx(
        [["Answers"], [], ["id", *WANTED], [7, 4800, *list(WANTED.values())[1:]]], [("A4", "000"), ("B4", '0 "W"')]
    ),
    "columns.xlsx": xlsx([["student", "007"], *WANTED.items()]),
    "word.docx": docx(
        f"<w:p>{run('student: 0')}{run('07')}</w:p><w:p>{run('1a: 4.8×10')}{run('3', UP)}{run(' W')}</w:p>"
        f"<w:p>{run('2a: 64.3 W m')}{run('-', UP)}{run('2', UP)}</w:p>"
        f"<w:tbl><w:tr><w:tc><w:p>{run('2b')}</w:p></w:tc><w:tc><w:p>{run('1290 W')}</w:p></w:tc></w:tr></w:tbl>"
        f"<w:p>{run('2c: ')}{run('12', '<w:strike/>')}{run('-7.9')}{run('o', UP)}{run('C')}</w:p>"
    ),
    "textedit.rtf": RTF,
    "online.html": "<html><body><p>student:&nbsp;007</p>"
    "<p>1a: 4.8&times;10<sup>3</sup> W<br>2a: 64.3 W/m<sup>2</sup></p>"
    "<table><tr><td><p>2b</p></td><td>1290 W</td></tr></table><div>2c: &minus;7.9 &deg;C</div><script>1a: 5</script>",
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_as_people_save_it_reads_like_the_clean_one(name):
    content = FILES[name]
    (submission,) = read_submissions(name, content if isinstance(content, bytes) else content.encode())
    texts, unknown = LABELS.sort(submission.entries)
    read = {label: inspect(text, Measure(parse_unit(UNITS[label]))).read_as for label, (text,) in texts.items()}
    assert (submission.claims, read, unknown, submission.notes) == (["007"], WANTED, [], [])


BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{b}: &{b} [{f'*{a}, ' * 9}]\n" for a, b in zip("abcdefgh", "bcdefghi", strict=True)
)
REFUSED = {
    "cut.pdf": (b"%PDF-1.7", "damaged PDF"),
    "photo.txt": (b"\xff\xd8\xff\xe0", "needs a person"),
    "empty.txt": (b"", "No answers"),
    "binary.txt": (bytes(range(256)), "not a text file"),
    "old.doc": (b"\xd0\xcf\x11\xe0", "Save it as"),
    "cut.docx": (FILES["word.docx"][:80], "damaged"),
    "other.xlsx": (zipped({"a": "b"}), "not a workbook"),
    "huge.docx": (zipped({"word/document.xml": " " * 60_000_000}), "limit of 50 MB"),
    "entities.docx": (zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "not a Word document"),
    "aliases.yaml": (BOMB.encode(), "limit of"),
    "deep.yaml": (b"a: " + b"[" * 100_000, "levels of nesting"),
    "deep.json": (b"[" * 100_000, "levels of nesting"),
    "wide.txt": (b"1a: " + b"9" * 2_000_000, "limit of 1 MB"),
    "padded.txt": ((b"1" + b" " * 2990 + b"x\n") * 300, "No answers"),
    "many.json": (json.dumps({f"k{n}": 1 for n in range(6000)}).encode(), "5000 answers"),
    "unclosed.html": (b"<a " * 300_000, "No answers"),
    "long.txt": (b"1a: 1 W\n" * 6000, "5000 lines"),
    "broken.json": (b'{"student": "007", "1a": "1 W"', "not valid YAML"),
    "two.txt": (b"student: a\n1a: 1 W\nstudent: b\n1a: 2 W", "more than one student"),
    "split.csv": (b"student,1a,2a\n007,4,800 W,64 W/m2", "more cells than the header"),
    "quote.csv": (b'student,1a,2a\n007,"4 W,5 W\nb2,6 W,7 W\n', "never closes"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_cannot_be_read_comes_back_with_its_cause(name):
    content, cause = REFUSED[name]
    (submission,) = read_submissions(name, content)
    assert submission.failed
    assert cause in " ".join(submission.notes)


def test_a_dash_that_could_be_a_minus_and_a_stray_number_are_noted():
    (submission,) = read_submissions("a.txt", b"1a - 4800 W\nso that makes 12 W")
    assert submission.entries == [("1a", "4800 W")]
    assert ["minus" in submission.notes[0], "no label" in submission.notes[1]] == [True, True]


def test_no_line_with_a_number_in_it_is_dropped_as_a_title_or_caption():
    (submission,) = read_submissions("a.txt", b"1aa 5 W\n2a: 6 W\nAnswer: 7 W")
    assert (submission.entries, len(submission.notes)) == ([("2a", "6 W"), ("Answer", "7 W")], 1)


def test_letter_case_is_not_guessed_between_two_parts():
    assert [LABELS.find(label) for label in ("HOUSE-WALL.q", "house-wall.Q", "house-wall.t_i", "2")] == [
        "2a",
        "2b",
        "2c",
        None,
    ]


def test_spreadsheet_cells_read_as_they_look():
    (submission,) = read_submissions("a.xlsx", xlsx([["id", "1a", "2a"], ["x", 0.841, "=1+1"]], [("B2", "0.0%")]))
    assert submission.entries == [("1a", "84.1 %"), ("2a", "=1+1")]


@given(st.sampled_from(list(FILES)), st.integers(0, 400), st.integers(0, 20), st.binary(max_size=6))
def test_no_damage_makes_the_reader_raise_or_lose_the_file(name, at, cut, junk):
    content = FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode()
    found = read_submissions(name, content[:at] + junk + content[at + cut :])
    assert len(found) > 1 or found[0].entries or found[0].notes
    assert OUR_FAULT not in " ".join(found[0].notes)


def test_a_fault_of_the_reader_is_that_files_alone(monkeypatch):
    monkeypatch.setattr("grader.intake.reader.read_lines", lambda *_: [][0])
    (submission,) = read_submissions("a.txt", b"1a: 5 W")
    assert submission.failed and "IndexError" in submission.notes[0]
