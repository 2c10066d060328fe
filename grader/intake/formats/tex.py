"""A LaTeX source file, as it would be printed. It is never compiled."""

import re
from collections import Counter
from collections.abc import Container
from typing import NamedTuple

from grader.intake.formats import markup_limits
from grader.intake.formats.colours import Colour
from grader.intake.formats.document import Block, Cell, Document, Line, Picture, Role, Span
from grader.intake.formats.grids import Merged, grid
from grader.intake.formats.latex.commands import ENVIRONMENT_ARGUMENTS
from grader.intake.formats.latex.macros import DEFINERS, Macros
from grader.intake.formats.latex.tokens import Tokens
from grader.intake.formats.latex.typesetter import Pen, Typesetter
from grader.intake.formats.notation import tidy
from grader.intake.formats.numerals import numeral

_SECTIONS = ("section", "subsection", "subsubsection")
_LEVELS = ("enumi", "enumii", "enumiii", "enumiv")
_LIST_LABELS = {"enumerate": "", "questions": r"\arabic*.", "parts": r"(\alph*)", "itemize": "•", "description": "{}"}
_COUNTERS = {"arabic": "1", "alph": "a", "Alph": "A", "roman": "i", "Roman": "I"}
_RUNNING_HEADS = ("lhead", "chead", "rhead", "lfoot", "cfoot", "rfoot", "fancyhead", "fancyfoot")
_MACRO_TOKENS = 50_000


class _List(NamedTuple):
    name: str
    counter: str
    label: str


def read(text: str) -> Document:
    text = markup_limits.checked(text)
    setter = _PageSetter(Tokens(text, spare=_MACRO_TOKENS), in_preamble=r"\begin{document}" in text)
    setter.read_until((), Pen(maths=False))
    setter.new_line()
    return Document(tuple(setter.blocks))


class _PageSetter(Typesetter):
    def __init__(self, tokens: Tokens, in_preamble: bool) -> None:
        super().__init__(tokens)
        self.blocks: list[Block] = []
        self._is_printing = not in_preamble
        self._role = Role.BODY
        self._place = ""
        self._label: list[Span] = []
        self._notes: list[Line] = []
        self._macros = Macros(tokens)
        self._lists: list[_List] = []
        self._counters: Counter[str] = Counter(secnumdepth=3)
        self._columns = 1
        self._row_paper: Colour | None = None

    def write(self, text: str, pen: Pen) -> None:
        if self._is_printing:
            if not self._place and text.strip():
                self._place = f"line {self.tokens.line}"
            super().write(text, pen)

    def new_line(self) -> None:
        if self.is_capturing:
            self.spans.append(Span(" "))
            return
        # An item's label waits for its first words, which may be in a displayed formula.
        if any(span.text.strip() for span in self.spans):
            self.blocks.append(Line(tuple(tidy([*self._label, *self.spans])), self._role, place=self._place))
            self._label = []
        self.blocks += self._notes
        self.spans, self._place, self._notes = [], "", []

    def read_until(self, closers: Container[str], pen: Pen) -> str:
        self._macros.open_group()
        closer = super().read_until(closers, pen)
        self._macros.close_group()
        return closer

    def command(self, name: str, pen: Pen) -> Pen | None:
        if name in self._macros:
            self._macros.expand(name)
        elif name in DEFINERS:
            self._macros.define()
        elif name in _COUNTERS:
            self.write(numeral(self._counters[self.tokens.word()], _COUNTERS[name]), pen)
        elif name in (*_SECTIONS, "chapter", "paragraph"):
            self._heading(name, pen)
        elif name in ("item", "question", "part") and self._lists:
            self._item(name, pen)
        elif name in ("title", "author", "date", *_RUNNING_HEADS):
            self.tokens.option()
            self._own_lines(Role.MARGIN if name in _RUNNING_HEADS else Role.BODY, pen)
        elif name in ("cellcolor", "rowcolor"):
            pen = pen._replace(paper=self.colour() or pen.paper)
            self._row_paper = pen.paper if name == "rowcolor" else self._row_paper
            return pen
        elif not self._set_page(name, pen):
            return super().command(name, pen)
        return None

    def _set_page(self, name: str, pen: Pen) -> bool:
        match name:
            case "includegraphics" | "includepdf" | "input" | "include":
                self.tokens.skip("om")
                self._picture()
            case "maketitle" | "and" | "newpage" | "clearpage" | "pagebreak" | "bigskip" | "medskip" | "smallskip":
                self.new_line()
            case "footnote" | "footnotetext" | "endnote" | "thanks":
                self._note(pen)
            case "footnotemark":
                self.tokens.option()
            case "caption" | "intertext":
                self.write(" ", pen)
                self.read_argument(pen._replace(maths=False))
            case "definecolor":
                colour_name = self.tokens.word()
                self.tokens.put_back(["[", self.tokens.word(), "]"])
                self.colours[colour_name] = self.colour() or pen.ink
            case "setcounter":
                counter, value = self.tokens.word(), self.tokens.word()
                self._counters[counter] = int(value) if re.fullmatch(r"\d{1,3}", value) else 0
            case "stepcounter" | "refstepcounter":
                self._counters[self.tokens.word()] += 1
            case "texorpdfstring":
                self.read_argument(pen)
                self.tokens.argument()
            case "multicolumn" | "multirow":
                count = self.tokens.word()
                self.tokens.argument()
                self._columns = int(count) if name == "multicolumn" and re.fullmatch("[1-9]", count) else 1
            case "newenvironment" | "renewenvironment":
                self.tokens.skip("moomm")
            case "iffalse":
                while self.tokens.take() not in ("", r"\fi", r"\else"):
                    pass
            case _:
                return False
        return True

    def _note(self, pen: Pen) -> None:
        """Set a note aside, to follow the paragraph that refers to it."""
        self.tokens.option()
        place = f"line {self.tokens.line}"
        if spans := tidy(self.argument(Pen(maths=False, ink=pen.ink, paper=pen.paper))):
            self._notes.append(Line(tuple(spans), place=place))

    def _heading(self, name: str, pen: Pen) -> None:
        is_starred = bool(self.tokens.take_start(r"\*"))
        self.tokens.option()
        if not is_starred and name in _SECTIONS[: self._counters["secnumdepth"]]:
            self._counters[name] += 1
            for lower in _SECTIONS[_SECTIONS.index(name) + 1 :]:
                self._counters[lower] = 0
            self.tokens.put_back(["{", rf"\the{name}", "~", *self.tokens.argument(), "}"])
        self._own_lines(Role.HEADING, pen)

    def _own_lines(self, role: Role, pen: Pen) -> None:
        self.new_line()
        outer, self._role, self._is_printing = (self._role, self._is_printing), role, True
        self.read_argument(pen)
        self.new_line()
        self._role, self._is_printing = outer

    def _item(self, name: str, pen: Pen) -> None:
        self._end_item()
        self.tokens.skip_spaces()
        current, own_label = self._lists[-1], self.tokens.option()
        if own_label is not None and name == "item":
            self.tokens.put_back(["{", *own_label, "}"])
        else:
            self._counters[current.counter] += 1
            self.tokens.insert("{" + current.label.replace("*", f"{{{current.counter}}}") + "}")
        self._label = [*self.argument(pen), Span(" ")]

    def _end_item(self) -> None:
        """End the line. A label that got no words stands alone."""
        self.new_line()
        self.spans, self._label, self._place = self._label, [], f"line {self.tokens.line}"
        self.new_line()

    def _picture(self) -> None:
        self.new_line()
        if self._is_printing:
            self.blocks.append(Picture())

    def environment(self, name: str, pen: Pen) -> None:
        if not pen.maths:
            self.new_line()
        if name == "document":
            self._is_printing = True
            super().environment(name, pen)
            while self.tokens.take():
                pass
        elif name in ("comment", "tikzpicture", "circuitikz", "verbatim", "lstlisting"):
            self._unread(name, pen)
        elif name in _LIST_LABELS:
            self._list(name, pen)
        elif name in ("tabular", "tabularx", "longtable"):
            self._table(name, pen)
        else:
            if name in ("problem", "question", "exercise"):
                self._problem(name, pen)
            super().environment(name, pen)
        if not pen.maths:
            self.new_line()

    def _problem(self, name: str, pen: Pen) -> None:
        """The numbered environment that homework templates define."""
        self._counters[name] += 1
        given = self.tokens.argument() if self.tokens.peek() == "{" else [str(self._counters[name])]
        self.tokens.put_back(["{", name.title(), " ", *given, " ", *(self.tokens.option() or ()), "}"])
        self._own_lines(Role.HEADING, pen)

    def _unread(self, name: str, pen: Pen) -> None:
        texts = []
        while (text := self.tokens.take()) and not (text == r"\end" and self.tokens.word() == name):
            texts.append(text)
        if name in ("tikzpicture", "circuitikz"):
            self._picture()
        elif name != "comment":
            outer, self._role = self._role, Role.CODE if name == "lstlisting" else Role.BODY
            for line in "".join(texts).split("\n"):
                self.write(line, pen)
                self.new_line()
            self._role = outer

    def _list(self, name: str, pen: Pen) -> None:
        self._end_item()
        options = "".join(self.tokens.option() or ())
        depth = sum(each.name == name for each in self._lists)
        counter = _LEVELS[depth % len(_LEVELS)] if name == "enumerate" else name
        if start := re.search(r"start ?= ?(\d{1,3})", options):
            self._counters[counter] = int(start[1]) - 1
        elif "resume" not in options:
            self._counters[counter] = 0
        self._lists.append(_List(name, counter, _chosen_label(options) or _LIST_LABELS[name] or rf"\label{counter}"))
        super().environment(name, pen)
        self._end_item()
        self._lists.pop()

    def _table(self, name: str, pen: Pen) -> None:
        self.tokens.skip(ENVIRONMENT_ARGUMENTS[name])
        self._end_item()
        rows: list[list[Merged]] = [[]]
        outer, pictures = self.blocks, []
        closer = "&"
        while closer in ("&", "\\\\"):
            self.blocks, self._columns = [], 1
            cell_pen = pen._replace(maths=False, paper=self._row_paper or pen.paper)
            closer = self.read_until(("&", "\\\\", r"\end"), cell_pen)
            self._row_paper = self._row_paper if closer == "&" else None
            self.new_line()
            cell: Cell = tuple(Document(tuple(self.blocks)).lines())
            pictures += Document(tuple(self.blocks)).pictures
            rows[-1].append(Merged(cell, columns=self._columns))
            if closer == "\\\\":
                self.tokens.option()
                rows.append([])
        self.tokens.argument()
        self.blocks = outer
        self.blocks += [*grid(rows), *pictures]


def _chosen_label(options: str) -> str:
    """The label that the enumitem package's `label=` or the enumerate package's `(a)` asks for."""
    if chosen := re.search(r"label ?= ?([^,]{1,80})", options):
        return chosen[1]
    names = {kind: name for name, kind in _COUNTERS.items()}
    label, found = re.subn(r"\b[1aAiI]\b", lambda kind: rf"\{names[kind[0]]}*", options[:80].split(",")[0])
    return label if found and "=" not in label else ""
