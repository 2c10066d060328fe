"""Slips in what is handed in as the answer: another quantity, or the right digits with the wrong sign or size."""

from collections.abc import Iterator

from grader.bank.expression import Apply, Name, Node, Number, apply
from grader.bank.problem import Part
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.formulas import ONE, factors, scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.units.unit import LENGTH, ZERO_CELSIUS
from grader.units.writing import rounded

_LARGEST_POWER = 12


def another_quantity(anatomy: Anatomy) -> Iterator[Slip]:
    """Most often an earlier step, at which the student stopped."""
    for name, part in anatomy.problem.parts.items():
        for other in anatomy.known_before(name):
            measure, is_earlier = anatomy.measures[other], other in anatomy.upstream[name]
            is_alike = bool(anatomy.alike(name, [other]))
            if other in anatomy.problem.givens and not is_alike:
                continue
            if not (is_alike or is_earlier) or measure.is_temperature > is_alike:
                continue
            if part.measure.is_temperature and not (is_alike or measure.difference):
                continue
            words = _described(anatomy, other)
            if is_earlier and other not in anatomy.problem.givens:
                say = f"This is {words}, from an earlier step. The working has to go on from there."
            else:
                say = f"This is {words}, which is not what this part asks for."
            value = Name(other) if is_alike else _relabelled(Name(other), measure.unit.scale, part)
            yield Slip(Kind.ANOTHER_RESULT, say, 0.008 if is_alike else 0.002, {name: value})
        yield from _other_side(anatomy, name, part)


def without_the_last_root(anatomy: Anatomy) -> Iterator[Slip]:
    """The student solved for the square, by whatever route, and stopped there."""
    for name, rule in anatomy.rules.items():
        if any(isinstance(node, Apply) and node.op == "sqrt" for _, node in factors(rule)):
            say = outcome_of(f"the square root for {anatomy.symbol(name)} never taken")
            yield Slip(Kind.POWER, say, 0.008, {name: apply("^", Name(name), Number(2.0))}, habit=("^", 0.5))


def _described(anatomy: Anatomy, name: str) -> str:
    own, called = anatomy.symbol(name), anatomy.called(Name(name))
    return own if called == own else f"{own}, for {called}"


def _relabelled(value: Node, scale: float, part: Part) -> Node:
    return apply("+", scaled(value, part.measure.unit.scale / scale), Number(part.measure.to_si(0)))


def _other_side(anatomy: Anatomy, name: str, part: Part) -> Iterator[Slip]:
    """The remainder for the share, and a temperature for the drop to it."""
    own = Name(name)
    if part.measure.unit.kind == "ratio":
        say = "This is the share that remains, not the one that is asked for."
        yield Slip(Kind.ANOTHER_RESULT, say, 0.006, {name: apply("-", ONE, own)}, habit="remainder")
    for other in (each for each in anatomy.problem.givens if anatomy.is_temperature(Name(each))):
        if part.measure.difference:
            for op in "+-":
                celsius = apply("-", apply(op, Name(other), own), Number(ZERO_CELSIUS))
                say = f"This is the temperature that is reached from {anatomy.symbol(other)}, not the difference."
                yield Slip(Kind.ANOTHER_RESULT, say, 0.003, {name: celsius}, habit="level")
        elif part.measure.is_temperature:
            distance = _relabelled(apply("abs", apply("-", own, Name(other))), part.measure.unit.scale, part)
            say = f"This is the difference from {anatomy.symbol(other)}, not the temperature itself."
            yield Slip(Kind.ANOTHER_RESULT, say, 0.004, {name: distance}, habit="zero")


def once_too_often(anatomy: Anatomy) -> Iterator[Slip]:
    """A given that is applied to the result, though it has been used already or has no place there."""
    for name, part in anatomy.problem.parts.items():
        for given in () if part.measure.is_temperature else anatomy.problem.givens:
            measure = anatomy.measures[given]
            for op, how in () if measure.is_temperature else (("*", "multiplied"), ("/", "divided")):
                what = f"the result also {how} by {anatomy.symbol(given)}"
                weight = 0.004 if not measure.unit.dimension else 0.0008 if measure.unit.dimension == LENGTH else 0.0001
                yield Slip(Kind.FACTOR, outcome_of(what), weight, {name: apply(op, Name(name), Name(given))})


def of_the_pen(anatomy: Anatomy) -> Iterator[Slip]:
    for name, part in anatomy.problem.parts.items():
        own, zero = Name(name), Number(part.measure.to_si(0))
        number = apply("-", own, zero)
        say = "The size is right, but the sign is wrong."
        if part.measure.is_temperature:  # it has no convention, so dropping a minus and adding one are two habits
            for op in "+-":
                yield Slip(
                    Kind.SIGN, say, 0.03, {name: apply(op, zero, apply("abs", number))}, habit=f"written as {op}"
                )
        else:
            yield Slip(Kind.SIGN, say, 0.03, {name: apply("-", zero, number)}, habit="answer's sign")
        for power in (power for power in range(-_LARGEST_POWER, _LARGEST_POWER + 1) if power):
            size = f"{rounded(10.0 ** abs(power)).removeprefix('1×')} times too {'large' if power > 0 else 'small'}"
            say = f"The digits are right, but a power of ten is not: this is {size}."
            weight = (0.015 if abs(power) <= 3 or power % 3 == 0 else 0.004) * (
                0.1 if part.measure.is_temperature else 1
            )
            yield Slip(
                Kind.POWER_OF_TEN, say, weight, {name: apply("+", scaled(number, 10.0**power), zero)}, habit=power
            )
        for op in "+-" if part.measure.is_temperature else ():
            say = "This is 273 degrees out. Check whether your number is in K or in °C."
            yield Slip(Kind.TEMPERATURE_SCALE, say, 0.015, {name: apply(op, own, Number(ZERO_CELSIUS))}, habit=op)
