"""Slips in taking a number from the sheet, or from one's own working."""

from collections.abc import Iterator

from grader.bank.expression import Name, Node, Number, apply, names, substitute
from grader.bank.problem import Given, Property, Range
from grader.files.errors import count
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.conversions import in_one_step
from grader.marking.slips.formulas import ONE, scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.physics.rates import SIGMA
from grader.units.measure import Measure

_NEXT_TO_NOTHING = 1e-12
_USUAL_VALUES = {"gamma": (1.4,), "n": (1.4,), "c_v": (1005.0,), "c_p": (718.0,), "rho": (1000.0,), "g": (10.0,)}
_DAY = 86400.0


def _printed(name: str, measure: Measure) -> Node:
    """The number that stands before the quantity's unit."""
    return scaled(apply("-", Name(name), Number(measure.to_si(0))), 1 / measure.unit.scale)


def _in_si(number: Node, measure: Measure) -> Node:
    return apply("+", scaled(number, measure.unit.scale), Number(measure.to_si(0)))


def _transpositions(name: str, measure: Measure, figures: int) -> list[Node]:
    number = apply("rounded", _printed(name, measure), Number(figures))
    return [_in_si(apply("transposed", number, Number(at)), measure) for at in range(3)]


def of_givens(anatomy: Anatomy) -> Iterator[Slip]:
    for name, given in anatomy.problem.givens.items():
        measure, own = given.measure, anatomy.symbol(name)
        positive = _in_si(apply("abs", _printed(name, measure)), measure)
        lost = Slip(Kind.MISCOPIED, outcome_of(f"the minus sign of {own} lost"), 0.03, {name: positive}, habit=name)
        yield from (lost, *in_one_step(anatomy, lost)) if _may_be_negative(given) else ()
        for factor, size in () if measure.is_temperature else ((10, "large"), (0.1, "small")):
            say = outcome_of(f"{own} copied ten times too {size}", "Check its decimal point and zeros.")
            is_small = abs(float(given.textbook)) < 0.1
            yield Slip(Kind.MISCOPIED, say, 0.008 if is_small else 0.002, {name: scaled(Name(name), factor)})
        for changed in _transpositions(name, measure, 10):
            yield Slip(Kind.MISCOPIED, outcome_of(f"two digits of {own} exchanged"), 0.0012, {name: changed})
        yield from _passed_over(anatomy, name, measure)


def _may_be_negative(given: Given) -> bool:
    if isinstance(source := given.source, Range):
        return source.low < 0 or given.textbook.startswith("-") or bool(source.plus and given.measure.is_temperature)
    return any(
        number.startswith("-") for number in (source.values.values() if isinstance(source, Property) else source)
    )


def _passed_over(anatomy: Anatomy, name: str, measure: Measure) -> Iterator[Slip]:
    """A given that was not noticed, so that a plain or a remembered value took its place."""
    own, is_a_time = anatomy.symbol(name), measure.unit.dimension == (("[time]", 1),)
    if not measure.unit.dimension and measure.unit.kind in ("", "ratio"):
        yield Slip(Kind.FACTOR, outcome_of(f"{own} left out, as if it were 1"), 0.012, {name: ONE}, habit="as if 1")
    if not measure.is_temperature:
        nothing = {name: scaled(Name(name), _NEXT_TO_NOTHING)}
        say = outcome_of(f"{own} taken as zero, so that its effect is left out")
        yield Slip(Kind.TERM, say, 0.002 if measure.unit.dimension else 0.008, nothing)
    if len(anatomy.users(name)) > 1 and not measure.is_temperature:
        say = outcome_of(f"1/{own} used for {own} throughout")
        yield Slip(Kind.INVERTED, say, 0.0005, {name: apply("/", ONE, Name(name))})
    usual = (_DAY, measure.unit.scale) if is_a_time else _USUAL_VALUES.get(name, ())
    for value in usual:
        slip = Slip(
            Kind.MISCOPIED,
            outcome_of(f"{measure.write(value)} used in place of the given {own}"),
            0.004,
            {name: Number(value)},
        )
        yield from (slip, *in_one_step(anatomy, slip))


def of_constants(anatomy: Anatomy) -> Iterator[Slip]:
    """The Stefan-Boltzmann constant is the one that is typed by hand."""
    spellings = {"sigma", "sigma'"} - anatomy.measures.keys()
    for value, how in ((SIGMA * 10, "ten times too large"), (SIGMA / 10, "ten times too small"), (5.76e-8, "as 5.76")):
        wrong = dict.fromkeys(spellings, Number(value))
        changes = {step: substitute(rule, wrong) for step, rule in anatomy.rules.items() if spellings & {*names(rule)}}
        if changes:
            yield Slip(Kind.MISCOPIED, outcome_of(f"σ copied {how}", "It is 5.67×10⁻⁸."), 0.008, changes)


def of_results(anatomy: Anatomy) -> Iterator[Slip]:
    """A step that was rounded too far, or an answer that was miscopied from the calculator."""
    parts, cure = anatomy.problem.parts, "Keep at least four figures until the end."
    hidden = [name for name in anatomy.rules if name not in parts and not anatomy.measures[name].is_temperature]
    for figures, words, weight in ((1, "one figure", 0.0007), (2, "two figures", 0.002)):
        changes: dict[str, Node] = {name: apply("rounded", Name(name), Number(figures)) for name in hidden}
        for name, rule in changes.items():
            yield Slip(
                Kind.ROUNDING, outcome_of(f"{anatomy.symbol(name)} rounded to {words}", cure), weight, {name: rule}
            )
        if len(changes) > 1:
            yield Slip(Kind.ROUNDING, outcome_of(f"each step rounded to {words}", cure), weight, changes)
    for places in (1, 2, 3):
        say = outcome_of(f"each step rounded to {count(places, 'decimal place')}", cure)
        yield Slip(Kind.ROUNDING, say, 0.002, {name: apply("to_places", Name(name), Number(places)) for name in hidden})
    for name, part in parts.items():
        for figures in (3, 4):
            for changed in _transpositions(name, part.measure, figures):
                yield Slip(
                    Kind.MISCOPIED, "This is the right answer with two digits exchanged.", 0.001, {name: changed}
                )
