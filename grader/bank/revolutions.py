"""Formulas that are out by 2π. A revolution is 2π radians in a formula, and a cycle of a frequency in Hz is 1."""

from collections.abc import Iterator

from grader.bank.expression import Apply, Name, Node, Number, constant, is_equation, names, walk
from grader.bank.problem import Problem
from grader.units.unit import FORCE, LENGTH, PRESSURE, Counting, Unit

_ANGLES = (Counting.TURNS, Counting.ANGLE)
_COUNT_CURE = "To count revolutions, {how} by '1 rev'. If radians are meant, {how} by '1 rad'."


def out_by_two_pi(problem: Problem) -> list[str]:
    found = []
    for step, rule in problem.graph.rules.items():
        faults = [*_revolutions_twice(problem, rule), *_turns_and_cycles(problem, step, rule)]
        faults = faults or list(_uncounted_turns(problem, step, rule))
        found += [f"{problem.document.place('steps', step)}: step {step} {fault}" for fault in dict.fromkeys(faults)]
    return found


def rates(problem: Problem, rule: Node, counting: Counting) -> list[str]:
    units = {name: problem.measures[name].unit for name in names(rule) if name in problem.measures}
    return [name for name, unit in units.items() if unit.counting is counting and unit.dimension]


def _revolutions_twice(problem: Problem, rule: Node) -> Iterator[str]:
    beside_pi = {name for above in map(_above, walk(rule)) if "pi" in above for name in above}
    for name in sorted(beside_pi.intersection(rates(problem, rule, Counting.TURNS))):
        yield (
            f"multiplies {name} by pi, but a speed in rpm is in rad/s in a formula. "
            f"Write {name} for 2 * pi * {name}, and leave out any 60."
        )


def _above(node: Node) -> set[str]:
    """The names that are factors of a product, above its line."""
    if isinstance(node, Apply) and node.op in ("*", "/"):
        return _above(node.args[0]) | (_above(node.args[1]) if node.op == "*" else set())
    return {node.name} if isinstance(node, Name) else set()


def _has_a_quoted_unit(rule: Node) -> bool:
    return any(isinstance(node, Number) and node.unit for node in walk(rule))


def _turns_and_cycles(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    if _has_a_quoted_unit(rule):
        return
    unit, has_pi = problem.measures[step].unit, "pi" in names(rule)
    cycles = rates(problem, rule, Counting.CYCLES)
    radians = rates(problem, rule, Counting.TURNS) + rates(problem, rule, Counting.ANGLE)
    is_in_turns = unit.counting is Counting.TURNS and unit.dimension
    must_be_radians = f"is in {unit.symbol}, so its formula must give rad/s"
    if is_in_turns and cycles and not (has_pi or radians):
        yield f"{must_be_radians}, but {cycles[0]} is in cycles. Write 2 * pi * {cycles[0]}, and leave out any 60."
    divisors = (node.args[1] for node in walk(rule) if isinstance(node, Apply) and node.op == "/")
    if is_in_turns and not (cycles or radians) and any("pi" in names(each) for each in divisors):
        yield f"{must_be_radians}, but dividing by pi gives revolutions. Multiply by 2 * pi."
    if cycles and radians and not has_pi:
        yield f"has {radians[0]} in rad/s beside {cycles[0]} in cycles. Write 2 * pi * {cycles[0]}."
    is_a_root = isinstance(rule, Apply) and rule.op == "sqrt"
    if unit.counting is Counting.CYCLES and not (has_pi or cycles) and (is_a_root or radians):
        yield f"is in {unit.symbol}, but its formula gives rad/s. Divide it by 2 * pi."


def _uncounted_turns(problem: Problem, step: str, rule: Node) -> Iterator[str]:
    """The revolutions of a formula must cancel, or come out in the step's unit, unless a radius can take them up."""
    own = problem.measures[step].unit
    used = [problem.measures[name].unit for name in names(rule) if name in problem.measures]
    has_turns = any(factor.counting is Counting.TURNS for unit in (own, *used) for factor, _ in unit.as_factors())
    is_stated = step in problem.parts or bool(problem.spec.steps[step].unit)
    if not (has_turns and is_stated) or is_equation(rule) or _has_a_quoted_unit(rule):
        return
    # Then a length is a stroke, as in p * L * A * N, or a feed.
    is_swept = any(unit.dimension == PRESSURE for unit in used) or own.symbol in ("mm/min", "in/min")
    if not is_swept and any(map(_may_take_up_radians, (own, *used))):
        return
    excess = _turns_of(problem, rule)
    if excess is not None and (excess := excess - _turns_in(own)) in (1, -1):
        cure = _COUNT_CURE.format(how="divide" if excess > 0 else "multiply")
        yield f"is likely out by 2π, as a revolution counts as 2π in a formula, and does not cancel here. {cure}"


def _turns_in(unit: Unit) -> float:
    return sum(power for factor, power in unit.as_factors() if factor.counting in _ANGLES)


def _may_take_up_radians(unit: Unit) -> bool:
    """A radius, a torque, a moment of inertia or a motor's constant. Work in joules is none of them."""
    above = [factor.dimension for factor, power in unit.as_factors() if power > 0]
    is_a_moment = LENGTH in above and any(each in (FORCE, (("[mass]", 1),)) for each in above)
    return not _turns_in(unit) and (unit.dimension == LENGTH or is_a_moment or "[current]" in dict(unit.dimension))


def _turns_of(problem: Problem, node: Node) -> float | None:
    """The power of the angle in it. None if that cannot be told."""
    if isinstance(node, Number):
        return 0
    if isinstance(node, Name):
        is_stated = node.name in problem.givens or node.name in problem.parts
        if is_stated or (node.name in problem.spec.steps and problem.spec.steps[node.name].unit):
            return _turns_in(problem.measures[node.name].unit)
        rule = problem.graph.rules.get(node.name)
        return _turns_of(problem, rule) if rule and not _is_implicit(problem, node.name) else None
    powers = [power for arg in node.args if (power := _turns_of(problem, arg)) is not None]
    if len(powers) < len(node.args):
        return None
    match node.op:
        case "*":
            return powers[0] + powers[1]
        case "/":
            return powers[0] - powers[1]
        case "^" if (exponent := constant(node.args[1])) is not None and abs(exponent) >= 1:
            return powers[0] * exponent
        case "+" | "-" | "neg" | "abs":
            return powers[0] if len(set(powers)) == 1 else None
    return None


def _is_implicit(problem: Problem, step: str) -> bool:
    """Or worked out with a quoted unit, which its author has thought about."""
    rule = problem.graph.rules[step]
    is_in_a_loop = any(step in group and len(group) > 1 for group in problem.graph.groups) or step in names(rule)
    return is_in_a_loop or is_equation(rule) or _has_a_quoted_unit(rule)
