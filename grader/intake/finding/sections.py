"""Which problem and part each passage belongs to."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.intake.finding.headings import Heading, heading_of, next_heading
from grader.intake.finding.outline import Outline, Wording
from grader.intake.finding.passages import Passage
from grader.intake.finding.words import shares, words_in
from grader.units.values import is_unit

_SUMMARY = re.compile(
    r"(?i)(?:\d\.? )?(?:(?:here are |in )?(?:my |the |all |final |table \d\W+|table of |collected )*)"
    r"(?:summary|answers|results|recap|to sum up|conclusions?|answer (?:sheet|table|summary|key))"
    r"(?: (?:of|for|to|table|summary|my|the|all|final|answers|results|are|first|below|at a glance))*(?: ?[:.,]|$| \()"
)
_WORKING = re.compile(r"=[^=]*\d[ )]*[*/·+][^=]*=|(?i:^(?:data|given|known|working|solution|calculations?|details)\b)")
_NUMERAL = re.compile(r"(?<![\w.^(,])\(?(\d+(?:[.,]\d+)?)")
_SAYS_NOTHING_OF_THE_PROBLEM = frozenset(
    ("loss", "flux", "flow", "wall", "transfer", "temperature", "surface", "total")
)
_SHORTEST_TITLE, _LONGEST_TITLE = 6, 100
_PASSAGES_OF_EVIDENCE = 5
_GIVENS_THAT_TELL = 3


class Placed(NamedTuple):
    """A passage without its label. `letters` are the parts that it is under. It `opens` them if it had the label."""

    passage: Passage
    problem: int | None
    letters: str
    opens: bool
    summary: bool


class _Item(NamedTuple):
    passage: Passage
    heading: Heading | None


def place(passages: Sequence[Passage], outlines: Sequence[Outline]) -> list[Placed]:
    placed = list(_Walk(passages, outlines).placed())
    first = outlines[0].wording.number
    opened = {each.problem for each in placed}
    if first not in opened and len(opened) > 1:  # work often starts with no heading
        placed = [each._replace(problem=first) if each.problem is None else each for each in placed]
    return list(_without_lists_of_questions(placed, outlines))


def _items(passages: Sequence[Passage]) -> Iterator[_Item]:
    """Passages cut at each label, and without it."""
    for passage in passages:
        while True:
            heading = heading_of(passage.text[:120])
            if heading and not heading.bare:
                passage = passage.cut(heading.end)
                if not heading.letters and (part := heading_of(passage.text[:120])) and part.number is None:
                    heading, passage = heading._replace(letters=part.letters), passage.cut(part.end)
            cut = next_heading(passage.text)
            yield _Item(passage.cut(0, cut) if cut else passage, heading)
            if not cut:
                break
            passage = passage.cut(cut)


@lru_cache(maxsize=4096)
def _spelling(title: str) -> str:
    return re.sub(r"^(?:an?|the) |\ban? |\W", "", title.casefold())


@lru_cache(maxsize=1024)
def _title_words(wording: Wording) -> frozenset[str]:
    return words_in(f"{wording.title} {wording.id.replace('-', ' ')}")


@lru_cache(maxsize=1024)
def _vocabulary(wording: Wording) -> frozenset[str]:
    return _title_words(wording) | words_in(" ".join([wording.statement, *(part.words for part in wording.parts)]))


def given_numerals(outline: Outline) -> list[set[float]]:
    """For each given, the sizes in which it may be copied out: as printed, and in SI. Small counts tell nothing."""
    numbers = ((given.measure, float(outline.numbers[given.name])) for given in outline.wording.givens)
    sizes = ({abs(number), round(abs(measure.to_si(number)), 9)} - {0, 1, 2, 3, 4} for measure, number in numbers)
    return list(filter(None, sizes))


def numerals_in(text: str) -> set[float]:
    return {float(numeral.replace(",", ".")) for numeral in _NUMERAL.findall(text)}


class _Walk:
    def __init__(self, passages: Sequence[Passage], outlines: Sequence[Outline]) -> None:
        self.items = list(_items(passages))
        self.wordings = {outline.wording.number: outline.wording for outline in outlines}
        self.givens = {outline.wording.number: set().union(*given_numerals(outline)) for outline in outlines}
        self.headed = self._problems_with_headings()
        self.problem: int | None = next(iter(self.wordings)) if len(outlines) == 1 else None
        self.letters = ""
        self.seen_letters: set[str] = set()
        self.summary = False
        self.opened: set[int] = set()
        self.heading_form = ""
        self.list_item: tuple[str, int] | None = None
        """The form and number that the next item of a list inside a problem would have."""

    def _problems_with_headings(self) -> set[int]:
        """Those whose working is plainly headed. A label in a list of answers does not count."""
        headed = set()
        for passage, heading in self.items:
            if heading and heading.number and not (heading.bare or heading.letters or passage.tabled):
                headed.add(heading.number)
            elif not (passage.tabled or (heading and heading.letters)):
                headed |= {self._full_title(passage.text[heading.end if heading else 0 :]) or 0}
        return headed

    def placed(self) -> Iterator[Placed]:
        for at, (passage, heading) in enumerate(self.items):
            if heading and heading.bare == "letter":
                passage, heading = (passage.cut(heading.end), heading) if self._is_next(heading) else (passage, None)
            elif heading and heading.bare:
                passage, heading = self._bare_number(at, passage, heading)
            if heading:
                self._follow(heading, passage)
            elif _SUMMARY.match(passage.text):
                is_of_one_part = bool(self.letters) and passage.text.lower().startswith(("results", "conclusion"))
                self.letters, self.summary = self.letters * is_of_one_part, not is_of_one_part
            elif number := self._unnumbered_problem(at, passage):
                self._open(number, stays_in_summary=bool(re.search(r"\d", passage.text)) or passage.tabled)
            if self.summary and not heading and not passage.tabled and _WORKING.search(passage.text):
                self._open(self.problem, stays_in_summary=False)
            yield Placed(passage, self.problem, self.letters, bool(heading), self.summary)

    def _open(self, number: int | None, stays_in_summary: bool) -> None:
        self.summary = self.summary and stays_in_summary
        self.seen_letters = self.seen_letters if number == self.problem else set()
        self.problem, self.letters, self.list_item = number, "", None
        self.opened |= {number} if number and not self.summary else set()

    def _is_next(self, heading: Heading) -> bool:
        """`c:` may name a given. It opens a part only in its turn."""
        letter = heading.letters[0]
        return letter == "a" or bool({chr(ord(letter) - step) for step in (0, 1, 2)} & self.seen_letters)

    def _follow(self, heading: Heading, passage: Passage) -> None:
        if heading.number is not None:
            # A student may number the problems in the order in which they did them.
            number = self._full_title(passage.text) or heading.number
            has_a_value = bool(heading.letters) or bool(re.search(r"\d", passage.text))
            self._open(number, stays_in_summary=has_a_value or self.opened >= self.wordings.keys())
        wording = self.wordings.get(self.problem or 0)
        known = {part.letter for part in wording.parts} if wording else set()
        if heading.number is None and len(known) == 1 and heading.letters not in known:
            self.letters = ""  # the steps of a problem with one part
        else:
            self.letters = heading.letters
            self.seen_letters |= set(heading.letters)

    def _bare_number(self, at: int, passage: Passage, heading: Heading) -> tuple[Passage, Heading | None]:
        """`2.` may open problem 2 or be the second assumption. `2.1` may be a part or a number."""
        number, rest = heading.number or 0, passage.cut(heading.end)
        if heading.bare == "index":
            wording = self.wordings.get(number)
            is_a_part = wording and heading.letters in [part.letter for part in wording.parts]
            first = rest.text.partition(" ")[0]
            is_a_value = passage.text[heading.end - 2 : heading.end].strip(" 0123456789") == "" and (
                not re.match(r"[^\W\d]", first) or (is_unit(first.rstrip(".,")) and "=" not in rest.text)
            )
            return (rest, heading) if is_a_part and (passage.stands_out or not is_a_value) else (passage, None)
        if self._is_a_problem(at, number, heading.bare, passage, rest):
            self.heading_form = self.heading_form or heading.bare
            if (part := heading_of(rest.text)) and part.number is None:
                return rest.cut(part.end), heading._replace(letters=part.letters)
            return rest, heading
        if heading.bare in ("N", "N "):
            return passage, None
        self.list_item = (heading.bare, number + 1)
        return rest, None

    def _is_a_problem(self, at: int, number: int, form: str, passage: Passage, rest: Passage) -> bool:
        if number not in self.wordings:
            return False
        if self._full_title(rest.text):
            return True
        if form in ("N", "N ") and not passage.stands_out:
            return form == "N " and self._named_by(rest.text) == number
        if self.summary and (number == 1 or self.list_item is None):
            return self._summary_is_of_all(at, number, form)
        if number in self.headed and (number in self.opened or self.list_item == (form, number) or number == 1):
            return False
        if number != self.problem and (self._named_by(rest.text) == number or self._shown_by_givens(at) == number):
            return True
        if self.list_item == (form, number) or number in self.opened | self.headed:
            return False
        if self.problem is None and number == 1:
            return not self._starts_a_short_list(at, form)
        return self.heading_form in ("", form) or passage.stands_out

    def _summary_is_of_all(self, at: int, number: int, form: str) -> bool:
        """A list under one problem's `Results` counts its parts."""
        later = (heading for _, heading in self.items[at:] if heading and heading.number and not heading.bare)
        return not self.opened or (self.opened >= self.wordings.keys() and next(later, None) is None)

    def _starts_a_short_list(self, at: int, form: str) -> bool:
        """Such as general assumptions, above the first problem."""
        following = self.items[at + 1].heading if at + 1 < len(self.items) else None
        is_second = following and (following.number, following.bare) == (2, form)
        return bool(is_second) and not re.search(r"\d", self.items[at].passage.text[2:])

    def _unnumbered_problem(self, at: int, passage: Passage) -> int | None:
        text = passage.text
        if (number := self._full_title(text)) or self.summary:
            number = number or self._named_by(re.split(r"[=:]", text)[0], strictly=False)
            return number if number != self.problem or not re.search(r"\d", text) else None
        if not self.wordings.keys() - self.headed - {self.problem}:
            return None
        opening = re.split(r"[=:,.(]| - ", text)[0]
        is_like_a_title = passage.stands_out or passage.tabled or len(opening.split()) <= 6
        number = self._named_by(opening) if is_like_a_title else None
        if number is None and len(numerals_in(text)) > 1:
            number = self._shown_by_givens(at, passages=1) or self._starts_with_its_givens(at)
        return number if number not in self.headed and number != self.problem else None

    def _starts_with_its_givens(self, at: int) -> int | None:
        number = self._shown_by_givens(at, passages=3)
        if number is None or number in self.opened:
            return None
        here = numerals_in(self.items[at].passage.text)
        return (
            number if len(here & self.givens[number]) > len(here & self.givens.get(self.problem or 0, set())) else None
        )

    def _full_title(self, text: str) -> int | None:
        """The problem whose title this is, word for word."""
        opening = re.split(r"[.?:;(]| - ", text[:_LONGEST_TITLE].lstrip("( "), maxsplit=1)[0]
        if len(opening) < _SHORTEST_TITLE or re.search(r"[=\d]", opening):
            return None
        matches = [
            number for number, wording in self.wordings.items() if _spelling(opening) == _spelling(wording.title)
        ]
        return matches[0] if len(matches) == 1 else None

    def _named_by(self, text: str, strictly: bool = True) -> int | None:
        """The one problem whose title has words of this text that the problem in hand has no use for."""
        words = words_in(text[:_LONGEST_TITLE]) - _SAYS_NOTHING_OF_THE_PROBLEM
        current = self.wordings.get(self.problem or 0)
        telling = words - _vocabulary(current) if current and strictly else words
        counts = {
            number: sum(shares(word, _title_words(wording)) for word in words)
            for number, wording in self.wordings.items()
            if any(shares(word, _title_words(wording)) for word in telling)
        }
        best = [number for number, count in counts.items() if count == max(counts.values())]
        if len(best) != 1 or (current and not strictly and words <= _vocabulary(current) and counts[best[0]] < 2):
            return None
        return best[0]

    def _shown_by_givens(self, at: int, passages: int = _PASSAGES_OF_EVIDENCE) -> int | None:
        """The problem whose numbers the text from here on plainly uses."""
        numerals = numerals_in(self.items[at].passage.text)
        for passage, heading in self.items[at + 1 : at + passages]:
            if heading and heading.number:
                break
            numerals |= numerals_in(passage.text)
        (most, number), *others = sorted(((len(numerals & own), n) for n, own in self.givens.items()), reverse=True)
        return number if most >= _GIVENS_THAT_TELL and all(most >= count + 2 for count, _ in others) else None


def _without_lists_of_questions(placed: list[Placed], outlines: Sequence[Outline]) -> Iterator[Placed]:
    """After a copied list of every part, the working is not under the last of them."""
    wanted = {outline.wording.number: "".join(part.letter for part in outline.wording.parts) for outline in outlines}
    listed, is_after_list = "", False
    for each in placed:
        has_a_result = re.search(r"= ?-?\d|^\W*\d", each.passage.text) and not re.search(
            r"[a-z]{3} .*[a-z]{3} ", each.passage.text
        )
        if each.opens:
            listed = "" if has_a_result or not each.letters else (listed if each.letters != "a" else "") + each.letters
            is_after_list = False
        elif len(listed) > 1 and listed == wanted.get(each.problem or 0):
            is_after_list = True
        elif "=" in each.passage.text:
            listed = ""
        yield each._replace(letters="") if is_after_list else each
