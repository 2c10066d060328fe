"""The commands that a LaTeX source defines for itself."""

import re
from typing import NamedTuple

from grader.intake.formats.latex.tokens import Tokens, tokenised

DEFINERS = ("newcommand", "renewcommand", "providecommand", "def", "DeclareSIUnit")
# How the standard classes number things. A source may define any of these again.
_STANDARD = {
    "thesection": r"\arabic{section}",
    "thesubsection": r"\thesection.\arabic{subsection}",
    "thesubsubsection": r"\thesubsection.\arabic{subsubsection}",
    "theenumi": r"\arabic{enumi}",
    "theenumii": r"\alph{enumii}",
    "theenumiii": r"\roman{enumiii}",
    "theenumiv": r"\Alph{enumiv}",
    "labelenumi": r"\theenumi.",
    "labelenumii": r"(\theenumii)",
    "labelenumiii": r"\theenumiii.",
    "labelenumiv": r"\theenumiv.",
}


class _Macro(NamedTuple):
    body: list[str]
    arguments: int = 0
    default: list[str] | None = None


class Macros:
    """A definition lasts to the end of its group."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._defined = {name: _Macro([token.text for token in tokenised(body)]) for name, body in _STANDARD.items()}
        self._replaced: list[list[tuple[str, _Macro | None]]] = [[]]

    def __contains__(self, name: str) -> bool:
        return name in self._defined

    def open_group(self) -> None:
        self._replaced.append([])

    def close_group(self) -> None:
        for name, earlier in reversed(self._replaced.pop()):
            if earlier:
                self._defined[name] = earlier
            else:
                del self._defined[name]

    def define(self) -> None:
        tokens = self._tokens
        tokens.take_start(r"\*$")
        name = tokens.word().lstrip("\\")
        count, default = "".join(tokens.option() or "0"), tokens.option()
        while re.fullmatch(r"#\d", tokens.peek()):
            count = tokens.take()[1]
        self._replaced[-1].append((name, self._defined.get(name)))
        self._defined[name] = _Macro(tokens.argument(), int(count) if re.fullmatch(r"\d", count) else 0, default)

    def expand(self, name: str) -> None:
        tokens, macro = self._tokens, self._defined[name]
        given = [] if macro.default is None else [tokens.option() or macro.default]
        given += [tokens.argument() for _ in range(macro.arguments - len(given))]
        arguments = {f"#{number}": argument for number, argument in enumerate(given, 1)}
        tokens.spend(sum(len(arguments.get(token, "1")) for token in macro.body) // 4)
        tokens.put_back(text for token in macro.body for text in arguments.get(token, [token]))
