"""A formula that is used in place of one that looks like it. Each field declares its own, in `physics/*_slips.py`."""

import importlib
import pkgutil
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from grader import physics
from grader.bank.expression import Apply, Name, Node, Number, apply, names, parse, rewrite, substitute, walk
from grader.bank.functions import BUILT_IN, LAWS
from grader.marking.slips.anatomy import Anatomy, in_words
from grader.marking.slips.formulas import ONE, Member, reciprocal, total
from grader.marking.slips.slip import Kind, Slip, outcome_of
from grader.marking.working import written_out
from grader.physics.look_alike import LookAlike


class _Pattern(NamedTuple):
    right: Node
    wrong: Node
    declared: LookAlike


@cache
def _declared() -> list[_Pattern]:
    modules = (each.name for each in pkgutil.iter_modules(physics.__path__) if each.name.endswith("_slips"))
    found = (each for name in sorted(modules) for each in importlib.import_module(f"grader.physics.{name}").LOOK_ALIKES)
    return [_Pattern(parse(each.right), parse(each.wrong), each) for each in found]


def of_each_field(anatomy: Anatomy) -> Iterator[Slip]:
    """Look-alikes with the same words are one slip. It is made wherever they fit, or only for one `a` and `b`."""
    by_say: defaultdict[str, list[_Pattern]] = defaultdict(list)
    for pattern in _declared():
        if set(names(pattern.wrong)) <= {*names(pattern.right), *BUILT_IN, *anatomy.measures}:
            by_say[pattern.declared.say].append(pattern)
    nodes = [node for rule in anatomy.problem.graph.rules.values() for node in walk(rule)]
    for say, patterns in by_say.items():
        weight = patterns[0].declared.weight
        yield from _in_each_step_and_all(anatomy, partial(_exchanged, patterns=patterns, only={}), say, weight)
        places = [bound for node in nodes if (bound := _bound(patterns[0].right, node, {}))] if patterns[1:] else []
        for bound in places if len(places) > 1 else ():
            only = {name: node for name, node in bound.items() if name in "ab"}
            changes = _changed(anatomy, partial(_exchanged, patterns=patterns, only=only))
            where = in_words([anatomy.text(node) for node in only.values()] or ["them"])
            yield Slip(Kind.LOOK_ALIKE, say.replace(".", f" between {where}.", 1), weight, changes, habit=say)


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
    changes = _changed(anatomy, change)
    for step, rule in changes.items():
        yield Slip(Kind.LOOK_ALIKE, say, weight / min(2, len(changes)), {step: rule}, habit=say)
    if len(changes) > 1:
        yield Slip(Kind.LOOK_ALIKE, say, weight, changes, habit=say)


def _changed(anatomy: Anatomy, change: Callable[[Node], Node]) -> dict[str, Node]:
    rules = anatomy.problem.graph.rules
    return {step: written_out(new) for step, rule in rules.items() if (new := rewrite(rule, change)) != rule}


def _exchanged(node: Node, patterns: Sequence[_Pattern], only: Mapping[str, Node]) -> Node:
    for pattern in patterns:
        if bound := _bound(pattern.right, node, only):
            return substitute(pattern.wrong, {**BUILT_IN, **bound})
    return node


def _bound(pattern: Node, node: Node, only: Mapping[str, Node]) -> dict[str, Node] | None:
    """What the pattern's names stand for, if it fits."""
    bound = dict(only)
    return bound if _matches(pattern, node, bound) else None


def _matches(pattern: Node, node: Node, bound: dict[str, Node]) -> bool:
    """Any name in the pattern stands for any formula, but for the same one each time."""
    if isinstance(pattern, Name):
        return bound.setdefault(pattern.name, node) == node
    if not (isinstance(pattern, Apply) and isinstance(node, Apply)):
        return pattern == node
    args = (*node.args, ONE) if node.op in LAWS and len(node.args) < len(pattern.args) else node.args
    is_alike = pattern.op == node.op and len(args) == len(pattern.args)
    return is_alike and all(_matches(*pair, bound) for pair in zip(pattern.args, args, strict=True))
