import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role, Style
from grader.intake.formats.tex import read
from tests.intake.formats.text_samples import cells, having, survives_damage, texts

PAGE = r"""\documentclass[12pt]{article}
\usepackage{amsmath} \setlength{\parindent}{0pt} \unknownsetup{99}
\newcommand{\ans}[2][W]{\boxed{#2\ \text{#1}}}
\author{Ren\'ee Example \\ 007}
\begin{document}
\maketitle
\section{Furnace wall}
The loss is % not 999 W
\textbf{large}.
\begin{enumerate}[label=(\alph*)]
  \item \[ Q = \ans{4800} \]
  \item It is $\ans[kW]{4.8}$, or 5\% more.
\end{enumerate}
\section*{Summary}
\begin{tabular}{|l|r|r|} \hline
  \multicolumn{2}{c}{Part} & Value \\ \hline
  1 & a & \SI{4800}{\watt} \\
\end{tabular}
\includegraphics[width=3cm]{sketch.png}
\end{document}
Q = 1 W
"""


def test_a_source_reads_as_it_prints():
    assert texts(read(PAGE)) == [
        "Renée Example",
        "007",
        "1 Furnace wall",
        "The loss is large.",
        "(a) Q = 4800 W",
        "(b) It is 4.8 kW, or 5% more.",
        "Summary",
        "Part\tValue",
        "1\ta\t4800 W",
    ]


def test_headings_boxes_tables_pictures_and_places_are_kept():
    document = read(PAGE)
    assert [line.place for line in document.lines() if line.role is Role.HEADING] == ["line 7", "line 14"]
    assert having(Style.BOXED, document) == ["4800 W", "4.8 kW"]
    assert cells(document) == [["Part", "", "Value"], ["1", "a", "4800 W"]]
    assert len(document.pictures) == 1


def test_nested_lists_take_the_labels_that_latex_gives_them():
    source = r"\begin{enumerate}\item\begin{enumerate}\item x\item[(d)] y\end{enumerate}\item z\end{enumerate}"
    assert texts(read(source)) == ["1.", "(a) x", "(d) y", "2. z"]


def test_numbering_that_the_source_redefines_is_followed():
    source = r"""\renewcommand{\thesection}{Problem \arabic{section}}\renewcommand\labelenumi{\alph{enumi})}
    \setcounter{section}{1}\section{Wall}\begin{enumerate}\item x\end{enumerate}"""
    assert texts(read(source)) == ["Problem 2 Wall", "a) x"]


def test_a_definition_ends_with_its_group():
    assert texts(read(r"{\renewcommand{\sout}{}}\sout{700}768")) == ["768"]


def test_white_text_shows_in_every_cell_of_a_dark_row():
    source = r"\begin{tabular}{ll}\rowcolor{black}\color{white}a&\color{white}b\\c&\color{white}d\end{tabular}"
    assert cells(read(source)) == [["a", "b"], ["c", ""]]


def test_what_is_never_printed_is_left_out():
    assert texts(read(r"a \iffalse 1 \fi\begin{comment} 2 \end{comment}{\color{white} 3}")) == ["a"]


@pytest.mark.parametrize("source", [r"\def\a{\a}\a", r"\def\a{\a\a}\a", r"\def\a#1{\a{#1#1}}\a{x}"])
def test_a_macro_that_never_ends_is_refused(source):
    with pytest.raises(InputError, match="Save it as a PDF"):
        read(source)


def test_no_damage_raises_anything_else():
    survives_damage(read, PAGE)


def test_a_note_follows_its_paragraph_without_its_mark_or_style():
    document = read("\\textbf{5 W\\footnote[7]{Or $6$ W.}} net\n\nb")
    assert texts(document) == ["5 W net", "Or 6 W.", "b"]
    assert having(Style.BOLD, document) == ["5 W"]
