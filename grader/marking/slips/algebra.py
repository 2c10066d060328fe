"""Each edit of a formula as a slip: made in one step, or as a habit in every step that is like it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations

from grader.bank.expression import Apply, Name, Node, is_equation, names, substitute
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.edits import Editor
from grader.marking.slips.edits.edit import Edit
from grader.marking.slips.formulas import scaled
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.marking.working import written_out
from grader.units.unit import LENGTH

_BY_ANOTHER_ROUTE = 0.5
_IN_ONE_OF_SEVERAL = 0.3
_IN_A_TRIVIAL_STEP = 0.1
_OF_THE_FORMULA = (Kind.INVERTED, Kind.BRACKET, Kind.POWER, Kind.FACTOR)
_AS_A_HABIT = 1.5


def in_formulas(anatomy: Anatomy) -> Iterator[Slip]:
    by_habit: defaultdict[Hashable, dict[str, Edit]] = defaultdict(dict)
    forms = [_form(anatomy, step) for step in anatomy.rules]
    for step, rule in anatomy.rules.items():
        editor, has_twins = Editor(anatomy, step), forms.count(_form(anatomy, step)) > 1
        for edit in (_discounted(anatomy, step, edit) for edit in editor.edits(rule)):
            # One who has the formula wrong has it wrong each time.
            yield _in_one_step(edit, step, _IN_ONE_OF_SEVERAL if has_twins and edit.kind in _OF_THE_FORMULA else 1)
            for habit in _habits(edit, _form(anatomy, step)):
                by_habit[habit].setdefault(step, edit)
        for route in anatomy.problem.steps[step].routes:
            for edit in editor.edits(written_out(route)):
                yield replace(_in_one_step(edit, step, _BY_ANOTHER_ROUTE), route=route)
    distinct = {tuple(edits.items()): edits for edits in by_habit.values() if len(edits) > 1}
    yield from (_as_a_habit(anatomy, edits) for edits in distinct.values())


def _discounted(anatomy: Anatomy, step: str, edit: Edit) -> Edit:
    """Nobody turns a radius upside down on the way from its diameter."""
    own = anatomy.measures[step].unit.dimension
    used = [name for name in names(anatomy.rules[step]) if name in anatomy.measures]
    is_trivial = own == LENGTH and all(anatomy.measures[name].unit.dimension == own for name in used)
    is_absurd = is_trivial and edit.kind in (Kind.INVERTED, Kind.POWER)
    return edit._replace(weight=edit.weight * _IN_A_TRIVIAL_STEP) if is_absurd else edit


def _habits(edit: Edit, form: Hashable) -> list[Hashable]:
    """An edit is repeated in the steps of one form, or wherever the same words describe it."""
    if edit.habit is None:
        return []
    return [(edit.habit, form), (edit.habit, None if edit.kind is Kind.FUNCTION or edit.habit == "drop" else edit.what)]


def _in_one_step(edit: Edit, step: str, share: float) -> Slip:
    return Slip(edit.kind, outcome_of(edit.what), edit.weight * share, {step: edit.node}, step, edit.habit)


def _form(anatomy: Anatomy, step: str) -> Hashable:
    """The same for steps that apply one law or one formula."""
    rule = anatomy.problem.graph.rules[step]
    return anatomy.law(step) or substitute(rule, {name: Name(str(at)) for at, name in enumerate(names(rule))})


def _as_a_habit(anatomy: Anatomy, edits: dict[str, Edit]) -> Slip:
    (step, first), *rest = edits.items()
    if all(edit.what == first.what for _, edit in rest):
        what = f"{first.what}, in {anatomy.listed(edits)}"
    else:
        what = f"{first.what} in {anatomy.symbol(step)}, and likewise in {anatomy.listed(name for name, _ in rest)}"
    changes = {name: edit.node for name, edit in edits.items()}
    return Slip(first.kind, outcome_of(what), first.weight * _AS_A_HABIT, changes, step, first.habit)


def exchanged(anatomy: Anatomy) -> Iterator[Slip]:
    """Two quantities of one sort, each in the other's place: throughout, or in one formula."""
    givens = anatomy.problem.givens
    for one in givens:
        for other in anatomy.alike(one, givens):
            is_a_sibling = anatomy.family(one) == anatomy.family(other)
            if len(anatomy.users(one)) > 1:
                what = f"{anatomy.symbol(other)} used for {anatomy.symbol(one)} throughout"
                yield Slip(Kind.ANOTHER_QUANTITY, outcome_of(what), 0.002, {one: Name(other)})
            if one < other:
                say, changes = (
                    outcome_of(f"{anatomy.listed([one, other])} swapped"),
                    {one: Name(other), other: Name(one)},
                )
                yield Slip(Kind.ANOTHER_QUANTITY, say, 0.006 if is_a_sibling else 0.002, changes)
    for step, rule in anatomy.rules.items():
        for formula in (rule, *map(written_out, anatomy.problem.steps[step].routes)):
            used = [name for name in names(formula) if name in anatomy.measures and name != step]
            for one, other in (pair for pair in combinations(used, 2) if anatomy.alike(pair[0], pair[1:])):
                swapped = substitute(formula, {one: Name(other), other: Name(one)})
                say = outcome_of(f"{anatomy.listed([one, other])} swapped")
                yield Slip(Kind.ANOTHER_QUANTITY, say, 0.003, {step: swapped}, step, route=formula)


def at_every_use(anatomy: Anatomy) -> Iterator[Slip]:
    """What `in_formulas` does at one use of a quantity, for a formula that has it twice."""
    for step, rule in anatomy.rules.items():
        for name in (name for name in names(rule) if name in anatomy.measures and _uses(rule, name) > 1):
            for other in anatomy.alike(name, anatomy.known_before(step)) if name != step else ():
                what = f"{anatomy.symbol(other)} used for {anatomy.symbol(name)}"
                changes = {step: substitute(rule, {name: Name(other)})}
                yield Slip(Kind.ANOTHER_QUANTITY, outcome_of(what), 0.003, changes, step)


def sine_for_cosine(anatomy: Anatomy) -> Iterator[Slip]:
    """The angle is measured from the other axis."""

    def exchange(node: Node) -> Node:
        other = {"sin": "cos", "cos": "sin"}.get(node.op) if isinstance(node, Apply) else None
        return Apply(other, node.args) if other and isinstance(node, Apply) else node

    if changes := anatomy.everywhere(exchange):
        yield Slip(
            Kind.FUNCTION, outcome_of("sine and cosine exchanged"), 0.04, changes, habit=frozenset(("sin", "cos"))
        )


def for_one_use(anatomy: Anatomy) -> Iterator[Slip]:
    """An area that serves twice is worked out again for one of its uses, from the wrong radius."""
    for name, rule in anatomy.rules.items():
        users, inputs = anatomy.users(name), [each for each in names(rule) if each in anatomy.measures]
        for step in users if len(users) > 1 and len(inputs) == 1 else ():
            for other in anatomy.alike(inputs[0], anatomy.known_before(step))[:3]:
                changed = substitute(anatomy.rules[step], {name: substitute(rule, {inputs[0]: Name(other)})})
                what = f"{anatomy.symbol(name)} based on {anatomy.symbol(other)}, not {anatomy.symbol(inputs[0])}"
                yield Slip(Kind.ANOTHER_QUANTITY, outcome_of(what), 0.004, {step: changed}, step)


def _uses(node: Node, name: str) -> int:
    return sum(_uses(arg, name) for arg in node.args) if isinstance(node, Apply) else int(node == Name(name))


def doubled_or_halved(anatomy: Anatomy) -> Iterator[Slip]:
    for step, rule in anatomy.rules.items():
        if not (is_equation(rule) or anatomy.measures[step].is_temperature):
            for factor, how in ((2, "doubled"), (0.5, "halved")):
                say = outcome_of(f"{anatomy.symbol(step)} {how}", "Look for a stray factor of 2.")
                yield Slip(Kind.FACTOR, say, 0.0005, {step: scaled(Name(step), factor)})
