"""Which problem each item of a page is about.

Students head their problems in endless ways, or not at all. So every sign is weighed: headings, the sheet's own
numbers, the units of results, and words. The likeliest way through the page is then found as a whole, by Viterbi's
method, with a cost for each change of problem.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from grader.intake.finding.items import Item
from grader.intake.finding.outline import Outline, Wording
from grader.intake.finding.subjects import OPENING, subject_of, titled, word_worth
from grader.units.values import fits

# What each sign is worth.
_HEADING, _NUMBER_IN_TURN = 9.0, 3.0
_ROUND_GIVEN, _GIVEN, _MOST_FOR_GIVENS = 1.0, 1.8, 5.0
_UNIT_OF_A_PART, _UNIT_OF_A_STEP, _MOST_FOR_UNITS = 1.2, 0.6, 4.8
_MOST_FOR_WORDS = 3.0
_NO_SUCH_PART = -3.0
# What a change of problem costs.
_ANYWHERE, _AT_A_BREAK, _AT_ITS_NUMBER, _IN_A_SUMMARY, _OUT_OF_TURN = 3.5, 2.0, 1.2, 0.8, 0.7
_AGAINST_FULL_HEADINGS = 8.0

_SUBJECT_WITH_ITS_NUMBER = re.compile(r"The (?:\w+ ){1,2}(?:of|in) (?i:problem|question) (\d\d?) (?!was|had)")
_NUMERAL = re.compile(r"(?<![\w.^(,])\(?(\d*[.,]?\d+)")


def given_numerals(outline: Outline) -> list[set[float]]:
    """For each given, the sizes in which it may be copied out: as printed, and in SI. Small counts tell nothing."""
    numbers = ((given.measure, float(outline.numbers[given.name])) for given in outline.wording.givens)
    sizes = ({abs(number), round(abs(measure.to_si(number)), 9)} - {0, 1, 2, 3, 4} for measure, number in numbers)
    return list(filter(None, sizes))


def numerals_in(text: str) -> set[float]:
    return {float(numeral.replace(",", ".")) for numeral in _NUMERAL.findall(text)}


def problems_of(items: Sequence[Item], outlines: Sequence[Outline]) -> list[int | None]:
    """The number of each item's problem. What stands above the first heading of a headed page has none."""
    numbers = [outline.wording.number for outline in outlines]
    if len(numbers) == 1 or not items:
        return [numbers[0]] * len(items)
    signs = _Signs(items, outlines)
    path: list[int | None] = [numbers[state] for state in _likeliest_path(signs, len(items), len(numbers))]
    first = next((at for at, item in enumerate(items) if signs.named[at] or item.opens_summary), 0)
    return [None if at < first and number in signs.headed else number for at, number in enumerate(path)]


def _likeliest_path(signs: "_Signs", length: int, states: int) -> list[int]:
    best = [0.0] + [-_OUT_OF_TURN] * (states - 1)
    came_from: list[list[int]] = []
    for at in range(length):
        leader = max(range(states), key=best.__getitem__)
        row, scores = [], []
        for state, (worth, cost) in enumerate(zip(signs.worth(at), signs.costs(at), strict=True)):
            ways = [(best[state], state), (best[leader] - cost - _OUT_OF_TURN, leader)]
            ways += [(best[state - 1] - cost, state - 1)] if state else []
            score, source = max(ways)
            row.append(source)
            scores.append(score + worth)
        best = scores
        came_from.append(row)
    path = [max(range(states), key=best.__getitem__)]
    for row in reversed(came_from[1:]):
        path.append(row[path[-1]])
    return path[::-1]


class _Signs:
    def __init__(self, items: Sequence[Item], outlines: Sequence[Outline]) -> None:
        self.items = items
        self.wordings = tuple(outline.wording for outline in outlines)
        self.givens = [set().union(*given_numerals(outline)) for outline in outlines]
        self.named = [self._named(item) for item in items]
        """The problem that each item plainly names."""
        in_working = zip(self.named, items, strict=True)
        self.headed = {number for number, item in in_working if number and not (item.summary or item.passage.tabled)}
        headings = (item.heading for item in items if not (item.summary or item.passage.tabled))
        self.headed_by_number = {each.number for each in headings if each and not (each.form or each.letters)}
        self.is_fully_headed = self.headed >= {wording.number for wording in self.wordings}
        self.forms_in_turn = set() if self.is_fully_headed else self._forms_in_turn()

    def _named(self, item: Item) -> int | None:
        """A title outranks a number, as a student may number the problems in the order in which they did them."""
        heading = item.heading
        if not (heading and heading.letters) and (number := titled(item.passage.text, self.wordings)):
            return number
        if not heading and (subject := _SUBJECT_WITH_ITS_NUMBER.match(item.passage.text)):
            return int(subject[1])
        return heading.number if heading and not heading.form else None

    def _forms_in_turn(self) -> set[tuple[str, bool]]:
        """The ways of numbering that run once through the problems, and so are no list of steps."""
        runs: defaultdict[tuple[str, bool], list[int]] = defaultdict(list)
        for item in self.items:
            if item.heading and item.heading.form and item.heading.number and not item.summary:
                runs[item.heading.form, item.passage.is_title].append(item.heading.number)
        known = {wording.number for wording in self.wordings} - self.headed_by_number
        return {form for form, run in runs.items() if 1 < len(run) == len(set(run)) and set(run) <= known}

    def worth(self, at: int) -> list[float]:
        """How much the item speaks for each problem."""
        item = self.items[at]
        heading, text = item.heading, item.passage.text
        numerals = numerals_in(text)
        words = [min(_MOST_FOR_WORDS, each) for each in word_worth(text, self.wordings)]
        units = [
            _unit_worth(self.wordings, unit) for unit in sorted({each.values[-1].unit for each in item.claims}) if unit
        ]
        is_counted = heading and (item.summary or (heading.form, item.passage.is_title) in self.forms_in_turn)
        scores = []
        for state, wording in enumerate(self.wordings):
            score = min(_MOST_FOR_GIVENS, sum(map(_given_worth, sorted(numerals & self.givens[state])))) + words[state]
            score += min(_MOST_FOR_UNITS, sum(each[state] for each in units))
            if self.named[at] == wording.number:
                score += _HEADING
            elif heading and heading.number == wording.number and is_counted:
                score += _NUMBER_IN_TURN
            if heading and heading.letters[:1] > wording.parts[-1].letter and not heading.form:
                score += _NO_SUCH_PART
            scores.append(score)
        return scores

    def costs(self, at: int) -> list[float]:
        """What it costs to turn to each problem here."""
        item = self.items[at]
        heading = item.heading
        if self.named[at]:
            return [0.0] * len(self.wordings)
        is_a_break = item.passage.is_title or bool(heading and (heading.letters == "a" or heading.number))
        is_a_list = item.summary or item.passage.tabled
        cost = _IN_A_SUMMARY if item.summary else _AT_A_BREAK if is_a_break or is_a_list else _ANYWHERE
        extra = _AGAINST_FULL_HEADINGS if self.is_fully_headed and not item.summary else 0.0
        opens_with = heading.number if heading else subject_of(item.passage.text[:OPENING], self.wordings)
        return [(min(cost, _AT_ITS_NUMBER) if opens_with == each.number else cost) + extra for each in self.wordings]


def _given_worth(size: float) -> float:
    """Three figures seldom agree by chance."""
    return _GIVEN if len(f"{size:f}".replace(".", "").strip("0")) > 2 else _ROUND_GIVEN


@lru_cache(maxsize=4096)
def _unit_worth(wordings: tuple[Wording, ...], unit: str) -> list[float]:
    def worth(wording: Wording) -> float:
        if any(fits(unit, part.measure.unit) for part in wording.parts):
            return _UNIT_OF_A_PART
        return _UNIT_OF_A_STEP * any(fits(unit, other.measure.unit) for other in (*wording.steps, *wording.givens))

    return list(map(worth, wordings))
