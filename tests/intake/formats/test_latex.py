import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Document, Line, Style
from grader.intake.formats.latex import typesetter
from tests.intake.formats.text_samples import having, survives_damage, texts


def read(source):
    return Document(tuple(Line(tuple(spans)) for spans in typesetter.lines(source)))


SHOWN = {
    r"\dot{Q}=\frac{kA\Delta T}{L}": "Q = (kAΔT)/(L)",
    r"2*\pi*\rho": "2*π*ρ",
    r"\tfrac12": "(1)/(2)",
    r"{a+b \over c}": "(a+b)/(c)",
    r"4.8\times10^{-3}\,\mathrm{W/(m^2\cdot K)}": "4.8 × 10^(-3) W/(m^(2)·K)",
    r"7\,467\text{ W}": "7 467 W",
    r"7{,}467~\mathrm{W}": "7,467 W",
    r"7,\!467": "7,467",
    r"27^\circ C": "27°C",
    r"27\,^{\circ}\text{C}": "27 °C",
    r"12.2\ \mathrm{{}^{\circ}C}": "12.2 °C",
    r"T_in - T_{\infty,1} + h_1A": "T_(in) - T_(∞,1) + h_(1)A",
    r"10^-3 m^2K": "10^(-3) m^(2)K",
    r"q''\approx 5": "q'' ≈ 5",
    r"\therefore \eta = 84%": "∴ η = 84%",
    r"5\,\mu\mathrm{m}": "5 μm",
    r"2\pi k\ln\left(\frac{r_2}{r_1}\right)": "2πk ln((r_(2))/(r_(1)))",
    r"\sqrt{2}+\sqrt[3]{8}": "√(2)+(8)^(1/3)",
    r"x = 5 \tag{3}": "x = 5\t(3)",
    r"\underbrace{768}_{12}\text{ W}": "768 W",
    r"1\phantom{2}\textcolor{white}{3}{\color[HTML]{FFFFFF}4}\cancel{5}": "1",
    r"\colorbox{black}{\textcolor{white}{768}}": "768",
    r"\mystery{12}{34}": "mystery 12 34",
    r"\SI{4.8e3}{\watt\per\metre\squared\per\kelvin}": "4.8 × 10^(3) W/(m^(2)·K)",
    r"\qty[round-mode=places]{-7.9}{\degreeCelsius}": "-7.9 °C",
    r"\SI{2}{\kilo\joule\per\kg}": "2 kJ/kg",
    r"\num{1290}\si{W.m^{-2}}": "1290 W·m^(-2)",
    r"\SI{84}{\percent}": "84 %",
    r"\SI{3}{\per\second}": "3 1/s",
    r"\SIrange{1}{2}{\square\centi\meter}": "1 to 2 cm^(2)",
}


@pytest.mark.parametrize("source", SHOWN)
def test_a_formula_reads_as_one_would_type_it(source):
    assert texts(read(source)) == [SHOWN[source]]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        (r"\boxed{768}", Style.BOXED),
        (r"\fbox{$768$}", Style.BOXED),
        (r"\mathbf{768}", Style.BOLD),
        (r"{\bf 768}", Style.BOLD),
        (r"\underline{\underline{768}}", Style.UNDERLINED),
        (r"{\color{red}768}", Style.HIGHLIGHTED),
        (r"\colorbox{yellow!30}{768}", Style.HIGHLIGHTED),
        (r"\sout{768}", Style.STRUCK),
    ],
)
def test_emphasis_covers_its_argument_and_no_more(source, style):
    assert having(style, read(f"q = {source} + 1")) == ["768"]


def test_each_row_of_an_alignment_is_a_line():
    assert texts(read(r"\begin{align*} q &= 2 \cdot 3 \\[4pt] &= 6 \\ \end{align*}")) == ["q = 2·3", "= 6"]


@pytest.mark.parametrize("opener", ["{", r"\frac", "x^{", r"\SI{", r"\begin{a}", r"a\over ", r"\("])
def test_endless_nesting_is_refused(opener):
    with pytest.raises(InputError, match=r"^is too heavily formatted"):
        typesetter.lines((opener + "{") * 5000)


def test_no_damage_raises_anything_else():
    survives_damage(read, " ".join(SHOWN))
