"""Which problem and part each passage belongs to."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.intake.finding.items import Item, items
from grader.intake.finding.outline import Outline
from grader.intake.finding.passages import Passage
from grader.intake.finding.problems import numerals_in, problems_of
from grader.units.claims import Claim

_SENTENCE = re.compile(r"[a-z]{3} .*[a-z]{3} ")
# As in `A. Method`, `B. Result`: letters for the stages of a solution, not for parts.
_STAGE = re.compile(
    r"(?i)(?:method|given|knowns?|data|assumptions?|analysis|calculations?|approach|schematic|properties|theory)\W*"
)
_STAGE_TITLE = re.compile(r"(?:[^\W\d]+\W*){1,3}")


class Placed(NamedTuple):
    """A passage without its label. `letters` are the parts that it is under. It `opens` them if it had the label."""

    passage: Passage
    claims: list[Claim]
    problem: int | None
    letters: str
    opens: bool
    declares: bool
    summary: bool


def place(passages: Sequence[Passage], outlines: Sequence[Outline]) -> list[Placed]:
    found = items(passages, outlines)
    letters = {wording.number: "".join(part.letter for part in wording.parts) for wording, _ in outlines}
    givens = {each.number: {given.symbol: numbers[given.name] for given in each.givens} for each, numbers in outlines}
    placed = _with_parts(found, problems_of(found, outlines), letters, givens)
    return list(_without_lists_of_questions(placed, letters))


def _with_parts(
    found: list[Item], problems: list[int | None], known: dict[int, str], givens: dict[int, dict[str, str]]
) -> Iterator[Placed]:
    current: int | None = None
    letters, seen, is_of_one_part, summary_has_ended = "", "", False, False
    worked: set[int | None] = set()
    lettered = (each for each in zip(found, problems, strict=True) if each[0].heading and each[0].heading.letters)
    in_stages = {problem for item, problem in lettered if _STAGE.fullmatch(item.passage.text)}
    for item, problem in zip(found, problems, strict=True):
        heading = item.heading
        is_headed = bool(heading and heading.number == problem and not heading.form)
        if problem != current or (is_headed and heading and not heading.letters):
            # The results of one problem are followed by the working of the next.
            summary_has_ended = summary_has_ended or (problem not in worked and bool(worked))
            current, letters, seen, is_of_one_part = problem, "", "", False
        opens = bool(heading and heading.letters and _is_a_label(heading.letters[0], heading.form, seen))
        opens = opens and not _is_a_given(item, givens.get(problem or 0, {}))
        if opens and problem in in_stages and _STAGE_TITLE.fullmatch(item.passage.text):
            opens, letters = False, ""
        elif heading and opens:
            own = known.get(problem or 0, "")
            letters = heading.letters if len(own) != 1 or heading.letters in own else ""
            seen, is_of_one_part = seen + heading.letters, False
        elif item.opens_summary:
            is_of_one_part = bool(letters) and item.passage.text.lower().startswith(("results", "conclusion"))
            letters, summary_has_ended = letters * is_of_one_part, False
        summary = item.summary and not summary_has_ended
        if not summary and item.claims:
            worked.add(problem)
        declares = bool(heading and heading.declares)
        yield Placed(item.passage, item.claims, problem, letters, opens or is_headed, declares, summary)


def _is_a_label(letter: str, form: str, seen: str) -> bool:
    """`c:` may name a given. It opens a part only in its turn."""
    return form != "letter" or letter == "a" or any(0 <= ord(letter) - ord(before) <= 2 for before in seen)


def _is_a_given(item: Item, numbers: Mapping[str, str]) -> bool:
    """As in `f: 40 %`, where the sheet gives f that value."""
    name = item.heading.letters if item.heading and item.heading.form == "letter" else ""
    return name in numbers and float(numbers[name]) in numerals_in(item.passage.text)


def _without_lists_of_questions(placed: Iterator[Placed], known: dict[int, str]) -> Iterator[Placed]:
    """After a copied list of every part, the working is not under the last of them."""
    listed, is_after_list = "", False
    for each in placed:
        if each.opens:
            has_a_result = each.claims and not _SENTENCE.search(each.passage.text)
            listed = "" if has_a_result or not each.letters else (listed if each.letters != "a" else "") + each.letters
            is_after_list = False
        elif len(listed) > 1 and listed == known.get(each.problem or 0):
            is_after_list = True
        elif each.claims:
            listed = ""
        yield each._replace(letters="") if is_after_list else each
