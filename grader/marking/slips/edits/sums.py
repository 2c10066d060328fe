"""Slips in a sum: a term dropped, doubled or with the wrong sign."""

from collections.abc import Iterator
from itertools import combinations

from grader.bank.expression import Apply, Name, Number, apply, constant
from grader.marking.slips.anatomy import in_words
from grader.marking.slips.edits.edit import Edit, Editing
from grader.marking.slips.formulas import (
    ONE,
    Member,
    reciprocal,
    replaced,
    scaled,
    total,
    without,
)
from grader.marking.slips.slip import Kind


class Sums(Editing):
    def of_a_sum(self, members: list[Member]) -> Iterator[Edit]:
        is_of_temperatures = any(self._anatomy.is_temperature(node) for _, node in members)
        for at, member in enumerate(members):
            yield from self._of_a_term(members, at, member, is_of_temperatures)
        for group in self._groups(members):
            what = f"{in_words([self._anatomy.called(members[at].node) for at in group])} left out"
            habit = tuple(members[at].node for at in group)
            yield Edit(Kind.TERM, what, 0.015 if len(group) == 2 else 0.004, total(without(members, group)), habit)
            if len(group) == 2 and len(set(habit)) == 2:
                twice = total([*members, *(members[at] for at in group)])
                yield Edit(Kind.TERM, what.replace(" left out", " counted twice"), 0.003, twice, ("twice", habit))
        if all(side > 0 for side, _ in members):
            yield from self._other_ways_to_combine(members, is_of_temperatures)
        elif len(members) == 2:
            yield from self._of_a_difference(members)
        yield from self._powers_gathered(members)

    def _of_a_term(self, members: list[Member], at: int, member: Member, is_of_temperatures: bool) -> Iterator[Edit]:
        side, node = member
        words, is_a_temperature = self._anatomy.called(node), self._anatomy.is_temperature(node)
        is_repeated = members.count(member) > 1
        dropped = f"{words} counted only once" if is_repeated else f"{words} left out"
        yield Edit(Kind.TERM, dropped, 0.012, total(without(members, [at])), ("term", node))
        if at or side < 0:
            flipped = total(replaced(members, at, member.flipped))
            if is_of_temperatures and not is_a_temperature:
                what = f"the change of temperature, {self._text(node)}, taken the wrong way round"
                yield Edit(Kind.SIGN, what, 0.015, flipped, "drop")
            else:
                what = f"{words} {'subtracted, not added' if side > 0 else 'added, not subtracted'}"
                yield Edit(
                    Kind.SIGN, what, 0.006 if len(members) == 2 or side < 0 else 0.001, flipped, ("sign", side, at)
                )
        if not is_a_temperature and constant(node) is None:
            weight = 0.004 if len(members) == 2 and isinstance(node, Name) else 0.0015
            for factor, how in ((2, "counted twice"), (0.5, "halved")):
                changed = total(replaced(members, at, Member(side, scaled(node, factor))))
                yield Edit(Kind.TERM, f"{words} {how}", weight, changed, ("term scaled", at, factor))

    def _groups(self, members: list[Member]) -> list[list[int]]:
        """Terms that go together, as both films do, and all the terms but one."""
        by_law: dict[str, list[int]] = {}
        for at, (_, node) in enumerate(members):
            by_law.setdefault(self._anatomy.law(node.name) if isinstance(node, Name) else "", []).append(at)
        groups = [group for law, group in by_law.items() if law]
        groups += [[other for other in range(len(members)) if other != at] for at in range(len(members))]
        groups += [[at for at, each in enumerate(members) if each == member] for member in dict.fromkeys(members)]
        return [group for at, group in enumerate(groups) if 1 < len(group) < len(members) and group not in groups[:at]]

    def _other_ways_to_combine(self, members: list[Member], is_of_temperatures: bool) -> Iterator[Edit]:
        if is_of_temperatures:
            return
        mean = apply("/", total(members), Number(float(len(members))))
        yield Edit(Kind.TERM, "the terms averaged, not added", 0.0007, mean)
        inverted = total([Member(1, reciprocal(node)) for _, node in members])
        yield Edit(Kind.INVERTED, "the reciprocals of the terms added", 0.003, reciprocal(inverted), "reciprocals")
        yield Edit(Kind.INVERTED, "each term upside down", 0.001, inverted, "each inverted")
        for group in (group for group in self._groups(members) if len(group) == 2):
            pair = reciprocal(total([Member(1, reciprocal(members[at].node)) for at in group]))
            what = f"{in_words([self._anatomy.called(members[at].node) for at in group])} combined by their reciprocals"
            yield Edit(Kind.INVERTED, what, 0.002, total([*without(members, group), Member(1, pair)]), what)
        for _, node in members[:1]:
            others = self._anatomy.alike(node.name, self._known) if isinstance(node, Name) else []
            for other in (Name(each) for each in others if Member(1, Name(each)) not in members):
                what = f"{self._anatomy.called(other)} included, where it does not belong"
                yield Edit(Kind.TERM, what, 0.002, total([*members, Member(1, other)]), ("extra", other))

    def _of_a_difference(self, members: list[Member]) -> Iterator[Edit]:
        backwards = total([each.flipped for each in reversed(members)])
        yield Edit(Kind.SIGN, f"the difference {self._text(total(members))} the wrong way round", 0.006, backwards)
        own = [node.name for _, node in members if isinstance(node, Name) and self._anatomy.is_temperature(node)]
        if not own:
            what = f"{self._anatomy.called(members[1].node)} alone in place of {self._text(total(members))}"
            yield Edit(Kind.TERM, what, 0.006 if members[0].node == ONE else 0.002, members[1].node)
        known = [own[0], *self._anatomy.alike(own[0], self._known)[:5]] if own[1:] else []
        for pair in (pair for pair in combinations(known, 2) if set(pair) != set(own)):
            other = apply("abs", apply("-", *map(Name, pair)))
            what = f"the difference between {self._anatomy.listed(pair)} in place of {self._text(total(members))}"
            yield Edit(Kind.ANOTHER_QUANTITY, what, 0.0005, other)

    def _powers_gathered(self, members: list[Member]) -> Iterator[Edit]:
        powers = [node for _, node in members if isinstance(node, Apply) and node.op == "^"]
        if len(powers) == len(members) and len({power.args[1] for power in powers}) == 1:
            bases = total([Member(side, power.args[0]) for (side, _), power in zip(members, powers, strict=True)])
            gathered = apply("^", bases, powers[0].args[1])
            yield Edit(Kind.BRACKET, f"{self._text(gathered)} for {self._text(total(members))}", 0.012, gathered, "^")
