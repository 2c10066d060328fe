"""Rules that meet: a grid of cells, or a frame."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from grader.intake.formats.pdf.drawing import WHITE, Drawing, Fill, Rule
from grader.intake.formats.pdf.geometry import Box, around, centre
from grader.intake.formats.pdf.words import AXIS, Shelf, Word

# In points. A browser leaves a gap between the borders of neighbouring cells.
_TOUCH = 2.0
_DOUBLE_RULE = 4.0
_SHORTEST_SIDE = 6
_TALLEST_HEAD = 50
_FEWEST_SQUARES = 20
_MOST_CELLS = 4_000

Place = tuple[int, int]


@dataclass
class Grid:
    """`first` gives, for each row and column, the first place of the merged cell that it is part of."""

    xs: list[float]
    ys: list[float]
    first: dict[Place, Place]

    @property
    def box(self) -> Box:
        return Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])

    def place_of(self, word: Word) -> Place | None:
        row = bisect_right(self.ys, word.base - AXIS * word.size) - 1
        return self.first.get((row, bisect_right(self.xs, centre(word)) - 1))

    def cells(self) -> dict[Place, Box]:
        boxes: dict[Place, list[Box]] = {}
        for (row, column), first in self.first.items():
            boxes.setdefault(first, []).append(
                Box(self.xs[column], self.ys[row], self.xs[column + 1], self.ys[row + 1])
            )
        return {first: around(parts) for first, parts in boxes.items()}


def find_grids(drawing: Drawing, shelf: Shelf) -> list[Grid]:
    """The tables, largest first. Frames go to the drawing, which loses the level rules that either is made of."""
    grids = []
    used: set[Rule] = set()
    for levels, uprights in _meeting(drawing.levels, drawing.uprights):
        grid = _grid(levels, uprights)
        if grid is None:
            continue
        cells = grid.cells()
        placed = [(word, place) for word in shelf.near(*grid.box) if (place := grid.place_of(word))]
        if _is_squared_paper(cells, placed):
            used.update(levels)
            continue
        written = {place for _, place in placed}
        closed = {place for place in written if _is_closed(cells[place], levels, uprights)}
        side_by_side = len({row for row, _ in written}) < len(written)
        if side_by_side and (closed == written or _is_divided(grid, uprights)):
            grids.append(_with_shaded_head(grid, drawing.fills))
            used.update(levels)
        elif closed:
            # Three or more boxes of one width, one on another, are a table of one column.
            if len(closed) < 3 or len(grid.xs) > 2:
                drawing.frames += [cells[place] for place in closed]
            used.update(rule for rule in levels if sum(_touches(rule, upright) for upright in uprights) > 1)
    drawing.levels = [rule for rule in drawing.levels if rule not in used]
    return sorted(grids, key=lambda grid: -grid.box.width * grid.box.height)


def _is_squared_paper(cells: dict[Place, Box], placed: list[tuple[Word, Place]]) -> bool:
    """Writing runs across its lines."""
    across = sum(word.left < cells[place].left - 1 or word.right > cells[place].right + 1 for word, place in placed)
    return len(cells) > _FEWEST_SQUARES and across > 0.25 * len(placed)


def _with_shaded_head(grid: Grid, fills: list[Fill]) -> Grid:
    """A dark heading row may have white rules, or none."""
    left, top, right, _ = grid.box.grown(_TOUCH)
    shaded = [fill.box for fill in fills if abs(fill.box.bottom - grid.ys[0]) < _TOUCH and fill.colour != WHITE]
    head = [box for box in shaded if left < box.left and box.right < right and box.top < top - _SHORTEST_SIDE]
    if not head or around(head).width < 0.9 * grid.box.width or around(head).height > _TALLEST_HEAD:
        return grid
    first = {(0, column): (0, column) for column in range(len(grid.xs) - 1)}
    first |= {(row + 1, column): (start + 1, place) for (row, column), (start, place) in grid.first.items()}
    return Grid(grid.xs, [around(head).top, *grid.ys], first)


def _touches(level: Rule, upright: Rule) -> bool:
    return (
        level.start - _TOUCH <= upright.at <= level.end + _TOUCH
        and upright.start - _TOUCH <= level.at <= upright.end + _TOUCH
    )


def _meeting(levels: list[Rule], uprights: list[Rule]) -> list[tuple[list[Rule], list[Rule]]]:
    """The sets of level and upright rules that hang together."""
    levels = sorted(levels)
    heights = [rule.at for rule in levels]
    leader = list(range(len(levels)))

    def lead(at: int) -> int:
        while leader[at] != at:
            leader[at] = leader[leader[at]]
            at = leader[at]
        return at

    attached = []
    for upright in uprights:
        if upright.end - upright.start < _SHORTEST_SIDE:
            continue
        passed = range(bisect_left(heights, upright.start - _TOUCH), bisect_right(heights, upright.end + _TOUCH))
        if met := [at for at in passed if _touches(levels[at], upright)]:
            attached.append((met[0], upright))
            for at in met[1:]:
                leader[lead(at)] = lead(met[0])
    sets: dict[int, tuple[list[Rule], list[Rule]]] = {}
    for at, upright in attached:
        sets.setdefault(lead(at), ([], []))[1].append(upright)
    for at, level in enumerate(levels):
        if lead(at) in sets:
            sets[lead(at)][0].append(level)
    return list(sets.values())


def _grid(levels: list[Rule], uprights: list[Rule]) -> Grid | None:
    xs, ys = _lines(uprights, levels), _lines(levels, uprights)
    if not 0 < (len(xs) - 1) * (len(ys) - 1) <= _MOST_CELLS:
        return None
    walls, floors = [_along(uprights, x) for x in xs], [_along(levels, y) for y in ys]
    first: dict[Place, Place] = {}
    for row, (top, bottom) in enumerate(pairwise(ys)):
        for column, (left, right) in enumerate(pairwise(xs)):
            if column and not _passes(walls[column], (top + bottom) / 2):
                first[row, column] = first[row, column - 1]
            elif row and not _passes(floors[row], (left + right) / 2):
                first[row, column] = first[row - 1, column]
            else:
                first[row, column] = (row, column)
    return Grid(xs, ys, first)


def _lines(rules: list[Rule], crossing: list[Rule]) -> list[float]:
    """Where the rules lie. A table with no outer border ends where the crossing rules do."""
    ends = [min(rule.start for rule in crossing), max(rule.end for rule in crossing)]
    places = sorted([rule.at for rule in rules] + ends)
    return places[:1] + [place for before, place in pairwise(places) if place - before > _DOUBLE_RULE]


def _along(rules: list[Rule], at: float) -> list[Rule]:
    return [rule for rule in rules if abs(rule.at - at) <= _DOUBLE_RULE + 1]


def _passes(rules: list[Rule], place: float) -> bool:
    return any(rule.start <= place <= rule.end for rule in rules)


def _is_closed(box: Box, levels: list[Rule], uprights: list[Rule]) -> bool:
    x, y = centre(box), (box.top + box.bottom) / 2
    walled = all(_passes(_along(uprights, side), y) for side in (box.left, box.right))
    return walled and all(_passes(_along(levels, side), x) for side in (box.top, box.bottom))


def _is_divided(grid: Grid, uprights: list[Rule]) -> bool:
    """Whether a rule runs down most of the inside. Boxes that merely touch have none."""
    inside = grid.box.grown(-_DOUBLE_RULE - 1)
    return any(
        inside.left < rule.at < inside.right and rule.end - rule.start > 0.7 * grid.box.height for rule in uprights
    )
