import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.intake.formats.rtf import read
from tests.intake.formats import office_samples as samples
from tests.intake.formats.office_samples import sample, shown

HEADER = (
    r"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset2{\*\panose 05}Symbol;}"
    r"{\f2\fcharset161 Arial Greek;}{\f3\fcharset128 MS Mincho;}}"
    r"{\colortbl;\red255\green255\blue255;\red0\green0\blue128;}{\stylesheet{Normal;}{\s1 heading 1;}}"
)
TEXTEDIT = rb"""{\rtf1\ansi\ansicpg1252\cocoartf2761
{\fonttbl\f0\fswiss\fcharset0 Helvetica;\f1\fnil\fcharset204 Times;}
\pard\tx566\pardirnatural
\f0\fs24 \cf0 student: 007 \f1 \'c0\f0 \
1a: 4.8\'d710
\fs16 \super 3
\fs24 \nosupersub  W\
2c: \uc0\u8722 7.9 \'b0C}"""


def rtf(body):
    return (HEADER + body + "}").encode("latin-1")


def test_a_page_from_libreoffice_reads_as_it_looks():
    assert shown(read(sample("writer.rtf"))) == samples.WRITER_PAGE


def test_a_page_from_textedit_reads_as_typed():
    assert [line.text for line in read(TEXTEDIT).lines()] == ["student: 007 А", "1a: 4.8×10^(3) W", "2c: −7.9 °C"]


ROW = r"\trowd\clcbpat2\cellx100\cellx200"
PAGES = {
    r"{{\mmath{\*\shppict{\pict 1234}}}\par a": ["PICTURE", "a"],
    r"{\f2 \'c4}T {\f1 q\'b4} {\f3 \'94\'4d\'83\\}": ["ΔT θ× 熱ソ"],
    r"\u8722\'2d7 {\uc2\u176??}C \u-10179?\u-8704? \{a\}\~b": ["−7 °C 😀 {a} b"],
    r"\b a\b0 b\ul c\ulnone d\striked1 e\plain f\up6 g\up0 h": ["{b:a}b{u:c}d{s:e}f{^:g}h"],
    r"a{\v 9}{\deleted 9\par}{\fs4 9}{\revised b}{\cf1 9}{\cf1\highlight2 c}{\cb1 d}": ["ab {h:c}d"],
    r"\s1 a\par\pard\brdrb\brdrs b\par\pard\box\brdrs c\par\pard\box\brdrnone d": ["HEADING a", "b", "{x:c}", "d"],
    r"{\pntext a)\tab}{\*\pn\pnlvlbody{\pntxta )}}5 W\par{\listtext\f1 \'b7\tab}b": ["a) 5 W", "• b"],
    r"5 m{\super\chftn{\footnote 9}}{\*\unknown 9}{\info{\title 9}}": ["5 m", "9"],
    r"5 m{\super\chftn{\*\footnote\ftnalt{\super\chftn} Or 6 m.}} long\par b": ["5 m long", "Or 6 m.", "b"],
    r"5 m{\v\chftn{\footnote 9}}": ["5 m"],
    r'{\field{\*\fldinst HYPERLINK "x"}{\fldrslt 5}}{\field{\*\fldinst SYMBOL 176 \\f "Symbol"}{\fldrslt}}C': ["5°C"],
    r"{\headerf 9}{\footerr 007}a": ["MARGIN 007", "a"],
    r"a{\*\shppict{\pict\bin3 }}}}}{\nonshppict{\pict 00}}{\object{\result 9}}": ["a", "PICTURE", "PICTURE"],
    r"{\shp{\*\shpinst{\sp{\sn fLine}{\sv 0}}{\shptxt b\par}}{\shprslt b}}a": ["a", "b"],
    ROW + r"\intbl{\cf1 a}\cell{\cf1 9}\cell\row\trowd\cellx205\intbl b\cell\row\pard c": [
        [["{h:a}", ""], ["b", ""]],
        "c",
    ],
    ROW + r"\intbl\cell\itap2 a\nestcell b\nestcell{\*\nesttableprops\trowd\nestrow}{\nonesttables\par}c\cell\row": [
        [["", "a\tb / c"]]
    ],
    r"{\mmath{\*\moMath{\mr q=}{\md{\mdPr{\mbegChr [}{\mendChr ]}}{\me{\mf{\mfPr{\mctrlPr\f0 }}{\mnum{\i{\mr\msty2 1}}}"
    r"{\mden{\msSup{\me{\mr r}}{\msup 2}}}}}}}{\mmathPict{\pict 00}}}": ["q=[(1)/(r{^:2})]"],
}


@pytest.mark.parametrize("body", PAGES)
def test_what_word_and_wordpad_write_reads_as_it_looks(body):
    assert shown(read(rtf(body))) == PAGES[body]


REFUSED = {
    "not an RTF file": lambda: rtf("1a: 4800 W")[:-5],
    "nesting": lambda: rtf("{" * 5000),
    "1 MB of text": lambda: rtf("9" * 1_100_000),
    "RTF commands": lambda: rtf(r"\'41" * 600_000),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(cause):
    samples.assert_refused(read, REFUSED[cause](), cause)


def test_a_photo_does_not_count_as_text():
    assert shown(read(rtf(r"a{\pict " + "ff" * 2_000_000 + "}"))) == ["a", "PICTURE"]


WORDS = "u u-10000 u-9000 uc-1 bin-1 f3 f9 fs-1 cf9 cell row intbl pard par trowd cellx-5 mf me mdPr mchr ansicpg1"
SOUP = st.recursive(
    st.sampled_from(["a", r"\'81", *(f"\\{word} " for word in WORDS.split())]),
    lambda inner: st.builds(
        lambda name, pieces: f"{{{name}{''.join(pieces)}}}",
        st.sampled_from(["", r"\mmath ", r"\header ", r"\listtext ", r"\field "]),
        st.lists(inner, max_size=8),
    ),
)


@settings(max_examples=100)
@given(samples.damaged(sample("writer.rtf")) | SOUP.map(rtf))
def test_no_damage_raises_anything_but_an_input_error(data):
    samples.assert_read_or_refused(read, data)
