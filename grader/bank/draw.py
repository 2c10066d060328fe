"""Drawing variants from a keyed hash, until one is fair."""

import hashlib
import hmac
import json
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from grader.bank.fairness import unfair, unphysical
from grader.bank.givens import number_in
from grader.bank.graph import NO_SOLUTION
from grader.bank.problem import Problem, Property, Range, Variant
from grader.files.errors import InputError, suggest
from grader.units.unit import UnreadableError

MOST_DRAWS = 2000


def keyed(key: bytes, *words: str) -> bytes:
    """32 bytes that depend on the key and the words, and on nothing else."""
    return hmac.digest(key, json.dumps(words).encode(), "sha256")


def draw(problem: Problem, key: bytes, student: str, refusals: Counter[str] | None = None) -> Variant:
    """The student's variant. `refusals` counts why draws were thrown away."""
    seed = keyed(key, "variant", student, problem.id)
    reasons: Counter[str] = Counter()
    for attempt in range(MOST_DRAWS):
        outcome = _try(problem, *_roll(problem, seed + attempt.to_bytes(4, "big")))
        if isinstance(outcome, Variant):
            if refusals is not None:
                refusals.update(reasons)
            return outcome
        reasons[outcome] += 1
    reason, times = reasons.most_common(1)[0]
    texts = [f"`{condition.text}` must hold" for condition in problem.conditions]
    raise InputError(
        f"no fair variant of {problem.id} came up in {MOST_DRAWS} draws. The rule that failed most "
        f"({times} times): {reason}. Change the ranges, that rule or the tolerance.",
        problem.document.place(*(("require", texts.index(reason)) if reason in texts else ("givens",))),
    )


def seeded(problem: Problem, seed: int | None, refusals: Counter[str] | None = None) -> Variant:
    """The public variant with this number; with no seed, the textbook's."""
    return problem.textbook() if seed is None else draw(problem, b"public", str(seed), refusals)


def with_givens(variant: Variant, settings: Mapping[str, str]) -> Variant:
    """The variant with some givens or materials set by hand."""
    problem = variant.problem
    numbers, materials = dict(variant.numbers), dict(variant.materials)
    for name, text in sorted(settings.items(), key=lambda setting: setting[0] in numbers):
        place = f"{name}={text}"
        if name in materials:
            if text not in problem.materials[name]:
                raise InputError(f"choose one of: {', '.join(problem.materials[name])}.", place)
            materials[name] = text
            for given in problem.givens.values():
                if isinstance(given.source, Property) and given.source.material == name:
                    numbers[given.name] = given.source.values[text]
        elif name in numbers:
            try:
                numbers[name] = number_in(text, problem.givens[name].measure)
            except UnreadableError as error:
                raise InputError(str(error), place) from None
        else:
            cure = suggest(name, numbers) or f" Its givens are: {', '.join(numbers)}."
            raise InputError(f"{problem.id} has no given `{name}`.{cure}", place)
    return solved(problem, numbers, materials)


def solved(problem: Problem, numbers: Mapping[str, str], materials: Mapping[str, str]) -> Variant:
    """Solve for givens that were not drawn for this problem, and so may have no solution."""
    try:
        variant = problem.variant(numbers, materials)
        if not all(abs(value) < 1e300 for value in variant.values):
            raise OverflowError("a result is not finite")
        if any(variant.values[at] < 0 for at in problem.temperatures):
            raise ValueError("a temperature is below absolute zero")
    except NO_SOLUTION as error:
        raise InputError(f"{problem.id} has no solution for these givens ({error}). Check them.") from None
    return variant


def _roll(problem: Problem, seed: bytes) -> tuple[dict[str, str], dict[str, str]]:
    def pick(name: str, size: int) -> int:
        if size == 1:
            return 0
        return int.from_bytes(hashlib.blake2s(seed + name.encode(), digest_size=12).digest(), "big") % size

    materials = {name: rows[pick(name, len(rows))] for name, rows in problem.materials.items()}
    numbers: dict[str, str] = {}
    for name, given in problem.givens.items():
        source = given.source
        if isinstance(source, Range):
            number = source.low + source.step * pick(name, source.size)
            numbers[name] = format(number + Decimal(numbers[source.plus]) if source.plus else number, "f")
        elif isinstance(source, Property):
            numbers[name] = source.values[materials[source.material]]
        else:
            numbers[name] = source[pick(name, len(source))]
    return numbers, materials


def _try(problem: Problem, numbers: dict[str, str], materials: dict[str, str]) -> Variant | str:
    try:
        values = problem.given_values(numbers)
        for condition in problem.conditions:
            if condition.early and not condition.holds(values):
                return f"`{condition.text}` must hold"
        variant = Variant(problem, numbers, materials, problem.graph.solve(values))
        for condition in problem.conditions:
            if not condition.early and not condition.holds(variant.values):
                return f"`{condition.text}` must hold"
    except NO_SOLUTION as error:
        return f"the steps must have a solution ({error})"
    return unphysical(problem, variant.values) or unfair(variant) or variant
