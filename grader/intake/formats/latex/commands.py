"""What each LaTeX command shows, for those that a table can describe."""

import unicodedata

from grader.intake.formats.document import Style


def _each(groups: dict[str, str]) -> dict[str, str]:
    return {name: shown for shown, names in groups.items() for name in names.split()}


_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega"
)
_GREEK = {
    prefix + spell(name): unicodedata.lookup(f"greek {case} letter {name.replace('lambda', 'lamda')}")
    for name in _GREEK_NAMES.split()
    for spell, case in ((str.lower, "small"), (str.title, "capital"))
    for prefix in ("", "var", "up", "text")
}
SYMBOLS = {
    **_GREEK,
    **{sign: sign for sign in "%$&#_{}|"},
    **dict.fromkeys(" ,;:>\n\t", " "),
    **_each(
        {
            " ": "quad enspace enskip thinspace medspace thickspace space nobreakspace",
            "\t": "qquad hfill dotfill hrulefill",
            " × ": "times texttimes",
            " ÷ ": "div",
            " ± ": "pm textpm",
            " ≈ ": "approx simeq approxeq thickapprox cong",
            " = ": "coloneqq doteq triangleq",
            " ≡ ": "equiv",
            " ∼ ": "sim",
            " ≠ ": "ne neq",
            " < ": "lt textless",
            " > ": "gt textgreater",
            " ≤ ": "le leq leqslant lesssim",
            " ≥ ": "ge geq geqslant gtrsim",
            " ≪ ": "ll",
            " ≫ ": "gg",
            " ∝ ": "propto",
            " ∴ ": "therefore",
            " ∵ ": "because",
            " ⇒ ": "Rightarrow Longrightarrow implies",
            " ⇔ ": "Leftrightarrow Longleftrightarrow iff",
            " → ": "to rightarrow longrightarrow textrightarrow",
            " ← ": "gets leftarrow longleftarrow",
            " ⇐ ": "Leftarrow Longleftarrow",
            " ◀ ": "blacktriangleleft",
            " ✓ ": "checkmark",
            " ∎ ": "blacksquare square Box qed",
            "·": "cdot cdotp centerdot bullet textperiodcentered",
            "•": "textbullet",
            "*": "ast star",
            "°": "circ degree deg textdegree",
            "°C": "celsius degreeCelsius textcelsius",
            "Ω": "ohm textohm",
            "µ": "micro",
            "Δ": "triangle",
            "∞": "infty infin",
            "∂": "partial",
            "∇": "nabla",
            "∑": "sum",
            "∏": "prod",
            "∫": "int",
            "ℓ": "ell",
            "′": "prime",
            "″": "dprime",
            "…": "dots ldots cdots textellipsis",
            "|": "vert lvert rvert mid textbar",
            "[": "lbrack",
            "]": "rbrack",
            "{": "lbrace",
            "}": "rbrace",
            "/": "slash",
            ":": "colon",
            "−": "textminus",
            "–": "textendash",
            "—": "textemdash",
            "²": "texttwosuperior",
            "³": "textthreesuperior",
            "~": "textasciitilde",
            "_": "textunderscore",
            "\\": "backslash textbackslash",
            "ß": "ss",
            "ø": "o",
            "ł": "l",
            "i": "i",
        }
    ),
}
# Accents in a name. Those of mathematics are left off, so that \dot Q is Q.
ACCENTS = {"'": "\u0301", "`": "\u0300", '"': "\u0308", "^": "\u0302", "~": "\u0303", "c": "\u0327", "v": "\u030c"}


def _styles(groups: dict[Style, str]) -> dict[str, Style]:
    return {name: style for style, names in groups.items() for name in names.split()}


# Commands that show their one argument, in the mode that they stand in or as text.
STYLED = _styles(
    {
        Style.PLAIN: "mathrm mathit mathsf mathtt mathcal mathbb mathscr mathnormal operatorname mathop mathrel "
        "mathbin mathord dot ddot bar hat tilde vec overline widehat widetilde overrightarrow smash mathclap substack",
        Style.BOLD: "mathbf boldsymbol bm pmb symbf bold",
        Style.UNDERLINED: "underline uline uuline ul uwave",
        Style.STRUCK: "cancel bcancel xcancel sout st xout",
    }
)
STYLED_TEXT = _styles(
    {
        Style.PLAIN: "text textrm textit textsf texttt textsc textsl textup textnormal emph mbox hbox url",
        Style.BOLD: "textbf",
        Style.BOXED: "fbox ovalbox doublebox shadowbox",
        Style.HIGHLIGHTED: "hl",
    }
)
STYLED_MATHS = _styles({Style.PLAIN: "ensuremath pu ce", Style.BOXED: "boxed Aboxed"})
SWITCHES = _styles({Style.BOLD: "bf bfseries boldmath"})

# Commands that show nothing, with their arguments: `o` is an optional one and `m` a required one.
UNSEEN = _each(
    {
        "": "! / - @ displaystyle textstyle scriptstyle limits nolimits nonumber notag rm it sf tt sl sc em cal "
        "itshape rmfamily sffamily ttfamily scshape upshape normalfont tiny scriptsize footnotesize small normalsize "
        "large Large LARGE huge Huge centering raggedright raggedleft noindent indent hline toprule midrule "
        "bottomrule relax protect strut mathstrut allowbreak negthinspace xspace qedhere selectfont endhead "
        "tableofcontents appendix fi today thepage "
        "tightlist endfirsthead onehalfspacing doublespacing vfill hrule",
        "m": "label cline phantom hphantom vphantom overset underset stackrel raisebox scalebox href require "
        "hypertarget hyperlink newcounter "
        "vspace pagestyle thispagestyle pagenumbering sisetup geometry hypersetup graphicspath usetikzlibrary "
        "linespread bibliographystyle bibliography class style",
        "om": "usepackage documentclass rotatebox setlist",
        "o": "addlinespace",
        "mm": "setlength addtolength resizebox DeclareMathOperator fontsize",
        "omm": "rule",
        "moom": "newcommand renewcommand providecommand",
        "ooom": "parbox",
        "oo": "makebox",
    }
)
MATHS_ENVIRONMENTS = frozenset(
    ("equation", "align", "aligned", "alignat", "flalign", "gather", "gathered", "multline", "eqnarray", "displaymath")
)
FRAMED_ENVIRONMENTS = frozenset(("tcolorbox", "mdframed", "framed", "shaded", "boxedminipage"))
ENVIRONMENT_ARGUMENTS = _each(
    {
        "m": "alignat alignedat multicols spacing",
        "om": "array tabular longtable minipage boxedminipage empheq",
        "mm": "tabularx",
        "o": "figure table tcolorbox mdframed enumerate itemize description",
    }
)
