"""Words and symbols, reduced so that `T_s,in`, `inside surface` and `the inner surface` can be compared."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from grader.units.claims import Claim

_FILLER = frozenset(
    """the and for with that this its are was were has have from into through across which where what when then than
    same under each any all per would will can our you get got gives give find found using use also now here there
    rate heat value answer ans result final finally therefore thus hence about comes out works becomes equals based
    part problem question solution calculate determine three significant figures conditions""".split()  # noqa: SIM905
)
_SAME = {
    word: meaning
    for meaning, words in {
        "inner": "inside internal interior indoor indoors room bore ceiling innermost inward",
        "outer": "outside external exterior outdoor outdoors outermost",
        "total": "tot overall combined whole entire sum eq equivalent",
        "drop": "difference fall falls rise change delta diff",
        "surface": "face faces side surfaces surf",
        "insulation": "insulated insulator insulating lagging lagged lag ins covered covering",
        "bare": "uninsulated without uncovered naked",
        "radiation": "radiant radiative radiated rad",
        "convection": "convective conv film",
        "pipe": "tube",
        "loss": "lost loses lose losses",
        "gain": "gains gained",
        "extra": "additional added add more",
        "joint": "contact interface",
        "double": "twice doubled thermopane",
        "share": "fraction percentage percent",
        "efficiency": "eta eff efficient",
        "critical": "crit cr",
        "temperature": "temp temperatures",
        "single": "one",
    }.items()
    for word in words.split()
}
_SAME_IN_A_SUBSCRIPT = {
    **dict.fromkeys(("i", "in", "int", "ri", "si", "is", "wi"), "inner"),
    **dict.fromkeys(("o", "out", "ext", "ro", "e", "so", "se", "os", "wo"), "outer"),
    **{"all": "total", "s": "surface", "w": "wall"},
}
_GREEK = {"eta": "η", "alpha": "α", "theta": "θ", "rho": "ρ", "epsilon": "ε", "sigma": "σ", "tau": "τ", "phi": "φ"}
_WORD = re.compile(r"(?<![\w(])[^\W\d_]{3,}(?![\w(])|(?<=\()[^\W\d_]{4,}|(?<=layer )[A-F\d]\b")
_CHANGE = re.compile(r"(?:Δ|[Dd]elta|del|d(?=T)|D(?=T))[ _]?")
_SUBSCRIPT_PIECE = re.compile(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+|\d+")
_NEXT_EQUATION = re.compile(r"[,;:] |\b(?:and|so|then|therefore|thus|hence|gives?|giving)\b|[=-]>|[⇒→⟹∴]")
_END_OF_NAME = re.compile(r"[,;]|\b(?:and|so|while|which|but|then)\b")
_SYMBOL_AT_END = re.compile(
    r"((?:Δ |[Dd]elta )?[^\W\d](?:[_^]?\((?:[^()]|\([^()]*\))*\)|,\w|/[Ll]\b|['\w\u0307])*+)"
    r"(?: \(.*\))? ?$"
)
_A_WORD = re.compile(r"[A-Za-z][a-z]+")
_A_SYMBOL_RUN_TOGETHER = re.compile(r"(?!(?i:the|total|rate|heat|drop|temp))[TQqRUhkdr][a-z]{1,5}|eta|alpha")
_SUBTRACTED_FROM = re.compile(r"(?<![^\W\d])[Ttθ]\S* ?- ?$")
_SHORTEST_STEM, _SHORT_LEAD, _LONGEST_NAME = 3, 25, 60


class Symbol(NamedTuple):
    """`ΔT_pipe` has the base `T`, the subscript `pipe`, and is a `change`."""

    base: str
    subscript: tuple[str, ...]
    change: bool

    @property
    def meanings(self) -> frozenset[str]:
        return frozenset(_SAME_IN_A_SUBSCRIPT.get(piece) or _SAME.get(piece, piece) for piece in self.subscript)

    def same_as(self, other: "Symbol") -> bool:
        return (self.base.lower(), self.change) == (other.base.lower(), other.change) and (
            "".join(self.subscript) == "".join(other.subscript) or self.meanings == other.meanings
        )


@lru_cache(maxsize=8192)
def words_in(text: str) -> frozenset[str]:
    """The words that say what a text is about.

    >>> sorted(words_in("The temperature of the inside face"))
    ['inner', 'surface', 'temperature']
    """
    text = re.sub(r"(?i)\b(?:twice|doubled?)(?: the| as| so)?[ -](?=thick)", "", text)
    text = re.sub(r"(?i)\b(?:no|without|zero)[ _-](?:air[ -])?(gap)", r"no\1", text)
    text = re.sub(r"(?i)\b(?:no|without)(?: the| any)? (?:insulat|lagg|cover|cement)\w*", "bare", text)
    words = (word.lower() for word in _WORD.findall(text))
    return frozenset(_SAME.get(word, word) for word in words if word not in _FILLER)


@lru_cache(maxsize=8192)
def read_symbol(text: str) -> Symbol:
    """
    >>> read_symbol("ΔT_(pipe)"), read_symbol("Ts,in").subscript
    (Symbol(base='T', subscript=('pipe',), change=True), ('s', 'in'))
    """
    text = "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    change = _CHANGE.match(text)
    text = re.sub(
        r"(?i)_?dot|no_(?=gap)", lambda found: "no" * (found[0] == "no_"), text[change.end() if change else 0 :]
    )
    head = re.match(r"[^\W\d_]*", text)
    word = head[0] if head else ""
    base = word if word in _GREEK or (len(word) > 3 and word.islower() and word[0] not in "qh") else word[:1]
    pieces = tuple(piece.lower() for piece in _SUBSCRIPT_PIECE.findall(text[len(base) :]))
    return Symbol(_GREEK.get(base, base), pieces, bool(change))


def name_in(claim: Claim, line_above: str, shares_its_clause: bool) -> tuple[Symbol | None, str]:
    """The symbol that a value's chain starts with, and the words round the value that are no formula.

    In `5 K over the pipe and 9 K over the wool` the second value shares its clause, and `pipe` is the first one's.
    """
    is_shared = shares_its_clause and "=" not in claim.lead
    clauses = _NEXT_EQUATION.split(_END_OF_NAME.split(claim.lead, maxsplit=1)[-1] if is_shared else claim.lead)
    words = " ".join(clause.partition("=")[0] for clause in clauses)
    says_more = "=" not in clauses[-1] and len(clauses[-1]) > _SHORT_LEAD  # as in `T = 3 + 4, and the other face is at`
    equation = None if says_more else _last_equation(clauses)
    if equation is None and claim.lead.rstrip().endswith(":"):
        equation = claim.lead.rstrip(": ").rpartition(": ")[2]
    if equation is None and len(words) < _SHORT_LEAD:
        equation = _last_equation(_NEXT_EQUATION.split(line_above))
    symbol = _symbol_of((equation or "").partition("=")[0][-_LONGEST_NAME:].strip())
    after = "" if "=" in claim.tail else _END_OF_NAME.split(claim.tail, maxsplit=1)[0][:_LONGEST_NAME]
    is_spelled_out = symbol is None or len(symbol.base) > 1  # as in heat_loss
    return symbol, f"{words} {after}".replace("_", " " if is_spelled_out else "_")


def _last_equation(clauses: list[str]) -> str | None:
    return next((clause for clause in reversed(clauses) if "=" in clause), None)


@lru_cache(maxsize=8192)
def _symbol_of(left_side: str) -> Symbol | None:
    found = _SYMBOL_AT_END.search(left_side)
    if not found or (_A_WORD.fullmatch(found[1]) and not _A_SYMBOL_RUN_TOGETHER.fullmatch(found[1])):
        return None
    if left_side[: found.start()].rstrip("( ").endswith("/"):
        return None  # a ratio
    is_a_difference = _SUBTRACTED_FROM.search(left_side[: found.start()])
    return read_symbol(found[1])._replace(change=True) if is_a_difference else read_symbol(found[1])


def shares(word: str, words: frozenset[str]) -> bool:
    """Whether the word is one of these, or the start of one, or one of them with an ending."""
    if word in words:
        return True
    return len(word) >= _SHORTEST_STEM and any(
        len(other) >= _SHORTEST_STEM and (other.startswith(word) or word.startswith(other)) for other in words
    )
