"""Solving one or several nonlinear balances to convergence."""

from collections.abc import Callable, Sequence

_ITERATIONS = 100
_HALVINGS = 40
_PRECISION = 1e-11


def solve_balances(
    imbalance: Callable[..., Sequence[float]], guess: Sequence[float], precision: float = _PRECISION
) -> list[float]:
    """The values near `guess` at which every imbalance is zero, by damped Newton iteration.

    Raises ValueError if it finds none.

    >>> round(solve_balances(lambda x: [x * x - 2], [1.0])[0], 9)
    1.414213562
    """
    point = list(guess)
    errors = imbalance(*point)
    for _ in range(_ITERATIONS):
        slopes = []
        for index, value in enumerate(point):
            nudge = abs(value) * 1e-7 or 1e-7
            moved = imbalance(*point[:index], value + nudge, *point[index + 1 :])
            slopes.append([(after - before) / nudge for after, before in zip(moved, errors, strict=True)])
        step = solve_linear([[*row, error] for *row, error in zip(*slopes, errors, strict=True)])
        if all(abs(move) <= precision * abs(value) + 1e-300 for move, value in zip(step, point, strict=True)):
            return [value - move for value, move in zip(point, step, strict=True)]
        point, errors = _descend(imbalance, point, step, max(map(abs, errors)))
    raise ValueError("the balance does not converge from its guess")


def _descend(
    imbalance: Callable[..., Sequence[float]], point: list[float], step: list[float], worst: float
) -> tuple[list[float], Sequence[float]]:
    share = 1.0
    for _ in range(_HALVINGS):
        trial = [value - share * move for value, move in zip(point, step, strict=True)]
        try:
            errors = imbalance(*trial)
            if max(map(abs, errors)) < worst:
                return trial, errors
        except (ValueError, ArithmeticError):
            pass  # stepped outside the physics: try a shorter step
        share /= 2
    raise ValueError("the balance has no solution near its guess")


def solve_linear(rows: list[list[float]]) -> list[float]:
    """Gauss-Jordan elimination with pivoting, on an augmented matrix."""
    for column in range(len(rows)):
        best = max(range(column, len(rows)), key=lambda index: abs(rows[index][column]))
        rows[column], rows[best] = rows[best], rows[column]
        if not (pivot := rows[column][column]):
            raise ValueError("the balance does not depend on its unknown")
        lead = rows[column] = [value / pivot for value in rows[column]]
        for index, row in enumerate(rows):
            if index != column:
                rows[index] = [value - row[column] * above for value, above in zip(row, lead, strict=True)]
    return [row[-1] for row in rows]
