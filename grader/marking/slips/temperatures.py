"""Slips between temperature scales, and between a temperature and a difference."""

from collections.abc import Callable, Iterator

from grader.bank.expression import Apply, Name, Node, Number, apply, constant, names, substitute
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.formulas import scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.units.unit import ZERO_CELSIUS, Unit

_RADIATING = outcome_of("the temperatures left in °C", "Radiation needs kelvin.")
_OFFSET = outcome_of("273 added to a temperature difference", "A difference is the same in K and °C.")
_ZERO = Number(ZERO_CELSIUS)
_ZERO_FAHRENHEIT = 459.67 / 1.8


def _slip(say: str, weight: float, changes: dict[str, Node], habit: str | None = None) -> Slip:
    return Slip(Kind.TEMPERATURE_SCALE, say, weight, changes, habit=habit)


def _zero_of(unit: Unit) -> Number:
    """That of °C for the kelvin, and of °F for °R."""
    return Number(unit.offset or (ZERO_CELSIUS if unit.scale == 1 else _ZERO_FAHRENHEIT))


def _as_shown(anatomy: Anatomy, name: str) -> Node:
    """The number in °C, or in °F if its degrees are of that size."""
    unit = anatomy.measures[name].unit
    above_zero = apply("-", Name(name), _zero_of(unit))
    return above_zero if unit.scale == 1 else scaled(above_zero, 1 / unit.scale)


def _from_shown(unit: Unit, number: Node) -> Node:
    return apply("+", number if unit.scale == 1 else scaled(number, unit.scale), _zero_of(unit))


def left_in_celsius(anatomy: Anatomy) -> Iterator[Slip]:
    shown = {name: _as_shown(anatomy, name) for name in anatomy.measures if anatomy.is_temperature(Name(name))}
    changes: dict[str, Node] = {}
    for step, rule in anatomy.rules.items():
        own = {name: shown[name] for name in names(rule) if name in shown}
        is_radiation = "sigma" in {name.rstrip("'") for name in names(rule)}
        if own and (is_radiation or _needs_kelvin(anatomy, rule)):
            changed = substitute(rule, own)
            is_a_temperature = step in shown and step not in own
            changes[step] = _from_shown(anatomy.measures[step].unit, changed) if is_a_temperature else changed
            is_half_of_it = is_radiation and len(own) == 1 < len(shown)
            say = (
                outcome_of(f"only {anatomy.listed(own)} left in °C")
                if is_half_of_it
                else _say(is_radiation, anatomy, own)
            )
            yield _slip(say, 0.004 if is_half_of_it else 0.03, {step: changes[step]}, "celsius")
            for name in own if len(own) > 1 else ():
                yield _slip(_say(False, anatomy, {name: own[name]}), 0.002, {step: substitute(rule, {name: own[name]})})
    if len(changes) > 1:
        is_radiation = any("sigma" in anatomy.text(rule) or "σ" in anatomy.text(rule) for rule in changes.values())
        yield _slip(_say(is_radiation, anatomy, {}), 0.04, changes, "celsius")
    yield from _fahrenheit_made_absolute(anatomy) if changes else ()
    yield from _givens_on_the_wrong_scale(anatomy, shown)
    in_celsius = [name for name in anatomy.problem.givens if name in shown and anatomy.measures[name].unit.offset]
    lowered: dict[str, Node] = {name: apply("-", Name(name), Number(ZERO_CELSIUS - 237)) for name in in_celsius}
    if changes and not shown.keys() & anatomy.problem.parts.keys():
        yield _slip(outcome_of("237 added for kelvin, in place of 273"), 0.004, lowered)


def _fahrenheit_made_absolute(anatomy: Anatomy) -> Iterator[Slip]:
    """With the wrong zero, or none, and then used as °R."""
    units = {name: anatomy.measures[name].unit for name in anatomy.problem.givens if anatomy.is_temperature(Name(name))}
    in_fahrenheit = {name: unit for name, unit in units.items() if unit.offset and unit.scale != 1}
    if not in_fahrenheit:
        return
    for zero, what in ((0.0, "the temperatures left in °F"), (ZERO_CELSIUS, "273 added to °F")):
        changes: dict[str, Node] = {
            name: apply("+", Name(name), Number(zero * unit.scale - unit.offset))
            for name, unit in in_fahrenheit.items()
        }
        yield _slip(outcome_of(what, "Add 460 for °R."), 0.03, changes, what)


def _say(is_radiation: bool, anatomy: Anatomy, own: dict[str, Node]) -> str:
    if is_radiation:
        return _RADIATING
    scale = next((anatomy.measures[name].symbol for name in own if anatomy.measures[name].unit.offset), "°C")
    cure = "This needs kelvin." if scale == "°C" else "This needs an absolute scale, °R or K."
    return outcome_of(f"{anatomy.listed(own) if own else 'the temperatures'} left in {scale}", cure)


def _needs_kelvin(anatomy: Anatomy, node: Node) -> bool:
    """Whether a temperature is a factor or is raised to a power, so that its zero matters."""
    if not isinstance(node, Apply):
        return False
    is_scaled = node.op in ("*", "/", "^", "sqrt") and any(map(anatomy.is_temperature, node.args))
    return (is_scaled and not constant(node.args[-1]) if node.op != "^" else is_scaled) or any(
        _needs_kelvin(anatomy, arg) for arg in node.args
    )


def _givens_on_the_wrong_scale(anatomy: Anatomy, shown: dict[str, Node]) -> Iterator[Slip]:
    for name in (name for name in anatomy.problem.givens if name in shown):
        measure, own = anatomy.measures[name], anatomy.symbol(name)
        if measure.unit.offset:
            what = f"{own} left in {measure.symbol} beside temperatures in kelvin"
        else:
            what = f"{own} converted to °C beside temperatures in kelvin"
        yield _slip(outcome_of(what), 0.004, {name: shown[name]})
        raised = apply("+", Name(name), _ZERO)
        what = f"273 added to {own} alone" if measure.unit.offset else f"{own} taken as °C, though it is in kelvin"
        yield _slip(outcome_of(what), 0.003, {name: raised})
        if measure.unit.scale != 1:
            yield from _of_fahrenheit(name, own, shown[name])


def _of_fahrenheit(name: str, own: str, number: Node) -> Iterator[Slip]:
    less_32 = apply("-", number, Number(32.0))
    for what, celsius in (
        ("without subtracting 32", scaled(number, 1 / 1.8)),
        ("without dividing by 1.8", less_32),
        ("by multiplying by 1.8", scaled(less_32, 1.8)),
        (f"with no brackets round {own} − 32", apply("-", number, Number(32 / 1.8))),
        ("by dividing before subtracting 32", apply("-", scaled(number, 1 / 1.8), Number(32.0))),
        ("by adding 32", scaled(apply("+", number, Number(32.0)), 1 / 1.8)),
    ):
        yield _slip(outcome_of(f"{own} converted from °F {what}"), 0.008, {name: apply("+", celsius, _ZERO)})


def of_differences(anatomy: Anatomy) -> Iterator[Slip]:
    def at_differences(change: Callable[[Node], Node]) -> Iterator[dict[str, Node]]:
        def is_one(node: Node) -> bool:
            return isinstance(node, Apply) and node.op == "-" and all(map(anatomy.is_temperature, node.args))

        changes = anatomy.everywhere(lambda node: change(node) if is_one(node) else node)
        yield from ({name: rule} for name, rule in changes.items())
        yield from [changes] if len(changes) > 1 else []

    for changes in at_differences(lambda node: apply("+", node, _ZERO)):
        yield _slip(_OFFSET, 0.02, changes, "offset")
    if any(measure.is_temperature and measure.unit.scale != 1 for measure in anatomy.measures.values()):
        for factor, what in ((1.8, "in °F used as kelvin"), (1 / 1.8, "converted to °C beside units that have °F")):
            for changes in at_differences(lambda node, by=factor: scaled(node, by)):  # type: ignore[misc]
                yield _slip(outcome_of(f"a temperature difference {what}"), 0.01, changes, what)
    for name in (name for name, measure in anatomy.measures.items() if measure.difference):
        raised = apply("+", Name(name), _ZERO)
        yield _slip(_OFFSET, 0.02, {name: raised}, "offset")
        for user in anatomy.users(name):
            yield _slip(_OFFSET, 0.01, {user: substitute(anatomy.rules[user], {name: raised})}, "offset")


def without_their_zero(anatomy: Anatomy) -> Iterator[Slip]:
    """A temperature that is left out of a formula counts as 0 °C, not as 0 K."""
    for name in anatomy.problem.givens:
        if anatomy.is_temperature(Name(name)) and len(anatomy.users(name)) > 1:
            say = outcome_of(f"{anatomy.symbol(name)} left out", "Work with the difference from it, then add it back.")
            yield Slip(Kind.TERM, say, 0.01, {name: _ZERO}, habit="zero")
    for step, rule in anatomy.rules.items():
        own = [name for name in names(rule) if name != step and anatomy.is_temperature(Name(name))]
        for name in own:
            zero = Number(anatomy.measures[name].unit.offset or ZERO_CELSIUS)
            cure = (
                "Work with the difference of the temperatures."
                if len(own) > 1
                else "The answer is then only the change from it."
            )
            say = outcome_of(f"{anatomy.symbol(name)} left out", cure)
            yield Slip(Kind.TERM, say, 0.01, {step: substitute(rule, {name: zero})}, habit="zero")
