"""A formula that is used in place of one that looks like it. Each field declares its own, in `physics/*_slips.py`."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from grader import physics
from grader.bank.expression import Apply, Name, Node, Number, apply, names, parse, rewrite, substitute
from grader.bank.functions import BUILT_IN, LAWS
from grader.marking.slips.anatomy import Anatomy
from grader.marking.slips.formulas import ONE, Member, reciprocal, total
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.marking.working import written_out
from grader.physics.look_alike import LookAlike


@cache
def _declared() -> list[tuple[Node, Node, LookAlike]]:
    modules = (each.name for each in pkgutil.iter_modules(physics.__path__) if each.name.endswith("_slips"))
    found = (each for name in sorted(modules) for each in importlib.import_module(f"grader.physics.{name}").LOOK_ALIKES)
    return [(parse(each.right), parse(each.wrong), each) for each in found]


def of_each_field(anatomy: Anatomy) -> Iterator[Slip]:
    for right, wrong, look_alike in _declared():
        if not set(names(wrong)) <= {*names(right), *BUILT_IN, *anatomy.measures}:
            continue
        change = partial(_exchanged, right=right, wrong=wrong)
        yield from _in_each_step_and_all(anatomy, change, look_alike.say, look_alike.weight)


def of_networks(anatomy: Anatomy) -> Iterator[Slip]:
    for op, rebuild, weight, say in (
        (
            "parallel",
            total,
            0.03,
            outcome_of("side-by-side resistances added as if in series", "Add their reciprocals."),
        ),
        ("parallel", _conductance, 0.03, outcome_of("the parallel sum left as a conductance", "Take its reciprocal.")),
        ("parallel", _mean, 0.004, outcome_of("side-by-side resistances averaged", "Add their reciprocals.")),
        ("series", _parallel, 0.008, outcome_of("resistances in series combined as if in parallel", "Add them.")),
    ):

        def change(node: Node, op: str = op, rebuild: Callable[[Sequence[Member]], Node] = rebuild) -> Node:
            return rebuild([Member(1, arg) for arg in node.args]) if isinstance(node, Apply) and node.op == op else node

        yield from _in_each_step_and_all(anatomy, change, say, weight)


def _conductance(members: Sequence[Member]) -> Node:
    return total([Member(1, reciprocal(node)) for _, node in members])


def _parallel(members: Sequence[Member]) -> Node:
    return reciprocal(_conductance(members))


def _mean(members: Sequence[Member]) -> Node:
    return apply("/", total(members), Number(len(members)))


def _in_each_step_and_all(anatomy: Anatomy, change: Callable[[Node], Node], say: str, weight: float) -> Iterator[Slip]:
    rules = anatomy.problem.graph.rules
    changes = {step: written_out(new) for step, rule in rules.items() if (new := rewrite(rule, change)) != rule}
    for step, rule in changes.items():
        yield Slip(Kind.LOOK_ALIKE, say, weight / min(2, len(changes)), {step: rule}, habit=say)
    if len(changes) > 1:
        yield Slip(Kind.LOOK_ALIKE, say, weight, changes, habit=say)


def _exchanged(node: Node, right: Node, wrong: Node) -> Node:
    bound: dict[str, Node] = {}
    return substitute(wrong, {**BUILT_IN, **bound}) if _matches(right, node, bound) else node


def _matches(pattern: Node, node: Node, bound: dict[str, Node]) -> bool:
    """Any name in the pattern stands for any formula, but for the same one each time."""
    if isinstance(pattern, Name):
        return bound.setdefault(pattern.name, node) == node
    if not (isinstance(pattern, Apply) and isinstance(node, Apply)):
        return pattern == node
    args = (*node.args, ONE) if node.op in LAWS and len(node.args) < len(pattern.args) else node.args
    is_alike = pattern.op == node.op and len(args) == len(pattern.args)
    return is_alike and all(_matches(*pair, bound) for pair in zip(pattern.args, args, strict=True))
