"""Slips of units: a conversion that is left out, turned round or made with the wrong factor."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.bank.expression import Name, Node, Number, apply, names, rewrite, substitute, walk
from grader.marking.slips.anatomy import Anatomy, in_words
from grader.marking.slips.formulas import scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.units.unit import FORCE, LENGTH, PRESSURE, TEMPERATURE, Counting, Unit
from grader.units.writing import rounded, si_symbol

_ALONE, _IN_ONE_STEP, _SELDOM = 0.5, 0.25, 0.05
_GRAVITY, _FOOT = 9.81, 0.3048
_CUSTOMARY_FACTORS = {
    12.0: "inches in a foot",
    144.0: "square inches in a square foot",
    1728.0: "cubic inches in a cubic foot",
    60.0: "seconds in a minute, or minutes in an hour",
    32.17: "lbm·ft/s² in a pound-force",
    550.0: "ft·lbf/s in a horsepower",
    778.2: "ft·lbf in a Btu",
    7000.0: "grains in a pound",
}
_ATMOSPHERE = 101325.0
_FORCE_PER_LENGTH = (("[mass]", 1), ("[time]", -2))
_ACCELERATION = (("[length]", 1), ("[time]", -2))
_SPREAD = "It acts on each unit of length."
_TIME = (("[time]", 1),)


def of_givens(anatomy: Anatomy) -> Iterator[Slip]:
    """For each unit that is not SI, in one given and in all that have it."""
    by_unit: defaultdict[Unit, dict[str, float]] = defaultdict(dict)
    for name, given in anatomy.problem.givens.items():
        for unit, power in () if given.measure.is_temperature else given.measure.unit.as_factors():
            if unit.scale != 1:
                by_unit[unit][name] = power
    for unit, powers in by_unit.items():
        for group in [powers, *({name: power} for name, power in powers.items() if len(powers) > 1)]:
            yield from _of_one_unit(anatomy, unit, group, 1 if group is powers else _ALONE)
    measures = {name: anatomy.measures[name] for powers in by_unit.values() for name in powers}
    if len(by_unit) > 1:
        changes = {name: scaled(Name(name), 1 / measure.unit.scale) for name, measure in measures.items()}
        yield Slip(Kind.UNIT, outcome_of("none of the givens converted to SI"), 0.005, changes)
        lengths = {name: each for name, each in changes.items() if measures[name].unit.dimension == (("[length]", 1),)}
        if len({measures[name].unit for name in lengths}) > 1:
            yield Slip(Kind.UNIT, outcome_of(f"{anatomy.listed(lengths)} never converted to m"), 0.015, lengths)


def _of_one_unit(anatomy: Anatomy, unit: Unit, powers: Mapping[str, float], share: float) -> Iterator[Slip]:
    who, symbol, target = anatomy.listed(powers), unit.symbol.removeprefix("Δ"), _in_si(unit)
    own = {anatomy.measures[name].unit for name in powers}
    is_whole = len(own) == 1 and sum(each.scale != 1 for each, _ in next(iter(own)).as_factors()) == 1
    left = f"{who} left in {next(iter(own)).symbol}" if is_whole else f"the {symbol} in {who} not converted"
    whole = _in_si(next(iter(own))) if is_whole else target
    cure = "Convert it, or set the calculator to degrees." if symbol == "°" else f"Convert to {whole} first."
    ways = [(outcome_of(left, cure), 1.0, 0.035 * _chance_of_converting(anatomy, unit))]
    for taken, weight in _wrong_factors(unit):
        what = f"{who} converted as if 1 {symbol} were {rounded(taken)} {target}"
        cure = f"1 {symbol} is {rounded(unit.scale)} {target}."
        if unit.counting is Counting.TURNS and math.isclose(taken * math.tau, unit.scale):
            what = f"{who} in revolutions, without the 2π that makes them radians"
        elif math.isclose(max(taken / unit.scale, unit.scale / taken), 12):
            what, cure = f"feet and inches mixed up in {who}", "1 ft is 12 in."
        ways.append((outcome_of(what, cure), taken, weight))
    for say, taken, weight in ways:
        changes = {name: scaled(Name(name), (taken / unit.scale) ** power) for name, power in powers.items()}
        yield Slip(Kind.UNIT, say, weight * share, changes, habit=(unit, taken))
        yield from in_one_step(anatomy, Slip(Kind.UNIT, say, weight * share, changes, habit=(unit, taken)))
    if raised := {name: power for name, power in powers.items() if abs(power) > 1}:
        changes = {
            name: scaled(Name(name), unit.scale ** (math.copysign(1, power) - power)) for name, power in raised.items()
        }
        what = f"the factor for {symbol} not raised to its power in {anatomy.listed(raised)}"
        yield Slip(Kind.UNIT, outcome_of(what, "An area needs it squared, and a volume cubed."), 0.015 * share, changes)


def _chance_of_converting(anatomy: Anatomy, unit: Unit) -> float:
    """Where all the work is in feet and pounds, or in moles to the litre, few students ever put a value in SI."""
    is_metric = any(each.symbol in ("m", "mm", "cm") for each in anatomy.units)
    is_native = unit.dimension and unit.dimension != _TIME and not unit.counting
    return _SELDOM if anatomy.keeps_its_units and is_native and not is_metric else 1.0


def gravity_in_metres(anatomy: Anatomy) -> Iterator[Slip]:
    """9.81 is known by heart, and is used beside feet."""
    say = outcome_of("g taken as 9.81 beside lengths in feet", "It is 32.2 ft/s².")
    for name in anatomy.problem.givens if anatomy.is_customary else ():
        is_an_acceleration = anatomy.measures[name].unit.dimension == _ACCELERATION
        if is_an_acceleration and math.isclose(anatomy.problem.textbook().value(name), _GRAVITY, rel_tol=0.01):
            yield Slip(Kind.UNIT, say, 0.015, {name: Number(_GRAVITY * _FOOT)})

    def in_feet(node: Node) -> Node:
        is_gravity = isinstance(node, Number) and node.unit and node.unit.symbol == "ft/s²"
        return replace(node, value=_GRAVITY) if isinstance(node, Number) and is_gravity else node

    if changes := anatomy.everywhere(in_feet):
        yield Slip(Kind.UNIT, say, 0.015, changes)


def weight_as_mass(anatomy: Anatomy) -> Iterator[Slip]:
    """A weight is used as a mass, and so is multiplied by g once more, wherever it appears."""
    gravity = _GRAVITY / _FOOT if anatomy.is_customary else _GRAVITY
    has_gravity = any(measure.unit.dimension == _ACCELERATION for measure in anatomy.measures.values())
    for name, given in anatomy.problem.givens.items() if has_gravity else ():
        if given.measure.unit.dimension == FORCE and name[0] in "Ww":
            say = outcome_of(f"the weight {anatomy.symbol(name)} used as a mass", "The mass is the weight over g.")
            yield Slip(Kind.FACTOR, say, 0.04, {name: scaled(Name(name), gravity)}, habit="weight")


def in_one_step(anatomy: Anatomy, slip: Slip) -> Iterator[Slip]:
    """A slip in the givens, where it is made in only one of the steps that use them."""
    users = list(dict.fromkeys(step for name in slip.changes for step in anatomy.users(name)))
    for step in (step for step in users if len(users) > 1 and slip.changes.keys() <= {*names(anatomy.rules[step])}):
        first, stop, cure = slip.say.partition(". ")
        say = f"{first.removesuffix('.')}, in {anatomy.symbol(step)}{stop or '.'}{cure}"
        changes = {step: substitute(anatomy.rules[step], slip.changes)}
        yield Slip(slip.kind, say, slip.weight * _IN_ONE_STEP, changes, habit=slip.habit)


def _in_si(unit: Unit) -> str:
    if unit.counting:
        return "rad/s" if unit.dimension else "rad"
    return si_symbol(unit.dimension) or "a fraction"


def _wrong_factors(unit: Unit) -> list[tuple[float, float]]:
    """What one of the unit may be taken for in SI, and how often."""
    found = [(1 / unit.scale, 0.002)]
    if math.log10(unit.scale).is_integer():
        is_a_length = unit.dimension == (("[length]", 1),)
        tenfold, thousandfold = (0.008, 0.0005) if is_a_length else (0.002, 0.004)
        found += [(unit.scale * factor, tenfold) for factor in (10, 0.1)]
        found += [(unit.scale * factor, thousandfold) for factor in (1000, 0.001)]
    elif unit.dimension == _TIME:
        found += [(each, 0.01 if each == unit.scale / 60 else 0.003) for each in (60.0, 3600.0, 1440.0, 24.0, 360.0)]
    elif unit.counting is Counting.TURNS:
        found += [(unit.scale / math.tau, 0.02), (unit.scale / 2, 0.004), (math.tau, 0.008)]
    elif unit.symbol in ("ft", "in"):
        found += [(unit.scale * 12, 0.008), (unit.scale / 12, 0.008)]
    elif unit.dimension == TEMPERATURE:
        found = [(1 / unit.scale, 0.015)]
    return [(taken, weight) for taken, weight in found if not math.isclose(taken, unit.scale) and taken != 1]


def of_steps(anatomy: Anatomy) -> Iterator[Slip]:
    """A result in the wrong unit, as an answer or on its way into the next step."""
    problem = anatomy.problem
    for name in (name for name in anatomy.rules if not anatomy.measures[name].is_temperature):
        measure, own = anatomy.measures[name], anatomy.symbol(name)
        if measure.unit.scale != 1:
            in_si = _in_si(measure.unit)
            say = outcome_of(f"{own} left in {measure.symbol}", f"Convert to {in_si} first.")
            as_shown = {name: scaled(Name(name), 1 / measure.unit.scale)}
            changes = {user: substitute(anatomy.rules[user], as_shown) for user in anatomy.users(name) if user != name}
            weight = (0.02 if name in problem.parts else 0.004) * _chance_of_converting(anatomy, measure.unit)
            yield Slip(Kind.UNIT, say, weight, changes, habit=(measure.unit, 1.0))
            for user, rule in changes.items() if len(changes) > 1 else ():
                yield Slip(Kind.UNIT, say, weight * _IN_ONE_STEP, {user: rule}, habit=(measure.unit, 1.0))
        if measure.unit.scale != 1 and name in problem.parts:
            say = f"This is the number for {_in_si(measure.unit)}, labelled as {measure.symbol}. Convert it."
            yield Slip(Kind.UNIT, say, 0.015, {name: scaled(Name(name), measure.unit.scale)}, habit=measure.unit)
            yield from _of_an_answers_unit(name, measure.unit)
    yield from _areas(anatomy)
    yield from _quoted_quantities(anatomy)


def _of_an_answers_unit(name: str, asked: Unit) -> Iterator[Slip]:
    for unit, power in asked.as_factors():
        symbol = unit.symbol.removeprefix("Δ")
        wrong = [(1.0, 0.008), *_wrong_factors(unit)] if unit.scale != 1 else []
        for taken, weight in wrong if len(asked.as_factors()) > 1 or unit.dimension == _TIME else ():
            what = f"1 {symbol} taken as {rounded(taken)} {_in_si(unit)} in converting the answer"
            yield Slip(Kind.UNIT, outcome_of(what), weight, {name: scaled(Name(name), (unit.scale / taken) ** power)})


def _areas(anatomy: Anatomy) -> Iterator[Slip]:
    """Worked out in cm² or mm², and then converted as a length would be."""
    for name in anatomy.rules:
        powers = dict(anatomy.measures[name].unit.dimension)
        units = {anatomy.measures[each].unit for each in anatomy.upstream[name] if each in anatomy.problem.givens}
        if powers.keys() == {"[length]"} and (power := powers["[length]"]) > 1 and len(units) == 1:
            unit = units.pop()
            what = f"{anatomy.symbol(name)} converted with the factor for {unit.symbol}, not raised to its power"
            if unit.scale != 1:
                yield Slip(Kind.UNIT, outcome_of(what), 0.012, {name: scaled(Name(name), unit.scale ** (1 - power))})


def _quoted_quantities(anatomy: Anatomy) -> Iterator[Slip]:
    for step, rule in anatomy.rules.items():
        for quoted in (node for node in walk(rule) if isinstance(node, Number)):
            if quoted.unit and quoted.unit.scale != 1:
                what = f"{anatomy.text(quoted)} not converted to {_in_si(quoted.unit)}"
                yield Slip(Kind.UNIT, outcome_of(what), 0.02, {step: _without_its_unit(rule, quoted)})


def _without_its_unit(rule: Node, quoted: Number) -> Node:
    return rewrite(rule, lambda node: Number(quoted.value) if node == quoted else node)


def of_alternating_values(anatomy: Anatomy) -> Iterator[Slip]:
    """A peak value for a root-mean-square one, and the reverse."""
    has_a_frequency = any(measure.unit.dimension == (("[time]", -1),) for measure in anatomy.measures.values())
    for name, measure in anatomy.measures.items() if has_a_frequency else ():
        if abs(dict(measure.unit.dimension).get("[current]", 0)) == 1:
            for factor, how in ((2**0.5, "multiplied"), (0.5**0.5, "divided")):
                say = outcome_of(f"{anatomy.symbol(name)} {how} by √2", "Check whether it is a peak or an rms value.")
                yield Slip(Kind.FACTOR, say, 0.008, {name: scaled(Name(name), factor)}, habit="rms")


def of_customary_answers(anatomy: Anatomy) -> Iterator[Slip]:
    """Work in US units is never put in SI. Its slip is a factor that is missing at the end, or is there twice."""
    for name, part in anatomy.problem.parts.items() if anatomy.is_customary else ():
        for factor, words in () if part.measure.is_temperature else _CUSTOMARY_FACTORS.items():
            say = f"This is out by a factor of {factor:g}, the number of {words}. Check that conversion."
            habit = "feet for inches" if words.endswith("foot") else factor
            for power in (1, -1):
                yield Slip(Kind.UNIT, say, 0.015, {name: scaled(Name(name), factor**power)}, habit=habit)


def of_frequencies(anatomy: Anatomy) -> Iterator[Slip]:
    """Hertz are used as radians a second, wherever the two meet."""
    counts = {name: measure.unit.counting for name, measure in anatomy.measures.items()}
    changes = anatomy.everywhere(lambda node: Number(0.5) if node == Name("pi") else node)
    if Counting.CYCLES not in counts.values() or not changes:
        return
    say = outcome_of("the frequency f and ω = 2πf taken to be the same", "Check each 2π.")
    yield Slip(Kind.UNIT, say, 0.03, changes, habit="2π")
    if speeds := [name for name in anatomy.problem.givens if counts[name] is Counting.TURNS]:
        in_revolutions = {name: scaled(Name(name), 1 / math.tau) for name in speeds}
        yield Slip(Kind.UNIT, say, 0.03, changes | in_revolutions, habit="2π")


def spread_as_total(anatomy: Anatomy) -> Iterator[Slip]:
    """A load on each metre is taken for the load on the whole span."""
    units = {name: given.measure.unit for name, given in anatomy.problem.givens.items()}
    for load in (name for name, unit in units.items() if unit.dimension == _FORCE_PER_LENGTH):
        metre = next((unit.scale for unit, power in units[load].as_factors() if power == -1), 1.0)
        for span in (name for name, unit in units.items() if unit.dimension == LENGTH):
            say = outcome_of(f"{anatomy.symbol(load)} taken as the whole load on {anatomy.symbol(span)}", _SPREAD)
            yield Slip(Kind.FACTOR, say, 0.015, {load: apply("/", scaled(Name(load), metre), Name(span))}, habit=load)


def in_kilojoules(anatomy: Anatomy) -> Iterator[Slip]:
    """Tables give such properties in kJ, so students convert a given that needed no converting."""
    for name, given in anatomy.problem.givens.items():
        if any(unit.symbol == "J" and power == 1 for unit, power in given.measure.unit.as_factors()):
            say = outcome_of(f"{anatomy.symbol(name)} put in kJ", "Keep it in J, as the other units are SI.")
            yield Slip(Kind.UNIT, say, 0.006, {name: scaled(Name(name), 0.001)})


def of_pressures(anatomy: Anatomy) -> Iterator[Slip]:
    """Gauge for absolute, and the reverse."""
    pressures = [
        name for name, measure in anatomy.measures.items() if measure.unit.dimension == PRESSURE and name[0] in "pP"
    ]
    givens = [name for name in pressures if name in anatomy.problem.givens]
    for group in [*([name] for name in pressures), *([givens] if len(givens) > 1 else [])]:
        for op, how in (("+", "added to"), ("-", "taken from")):
            what = f"atmospheric pressure {how} {in_words([anatomy.symbol(name) for name in group])}"
            changes: dict[str, Node] = {name: apply(op, Name(name), Number(_ATMOSPHERE)) for name in group}
            yield Slip(Kind.UNIT, outcome_of(what, "Check whether it is gauge or absolute."), 0.004, changes, habit=op)
