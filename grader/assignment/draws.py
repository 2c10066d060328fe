"""Deciding what each student gets, and bringing a record up to date without redrawing it."""

import hashlib
import re
from collections.abc import Collection
from string import ascii_lowercase

from grader.assignment.record import Drawn, Frozen, FrozenPart, Holder, Issued, Record
from grader.assignment.settings import Listed, Settings, Slot
from grader.bank.build import own_tolerance, shared_tolerance
from grader.bank.draw import draw, keyed, solved
from grader.bank.library import Bank
from grader.bank.problem import Problem
from grader.files.errors import InputError, suggest

_PLAIN_FOLDER = re.compile(r"\w(?:[\w@.-]{0,58}\w)?")
_RESERVED = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?", re.IGNORECASE)


def freeze(settings: Settings, record: Record) -> dict[str, Frozen]:
    """The assignment's problems as the bank has them now. Parts keep the letters they were issued with."""
    bank = Bank(settings.banks)
    frozen = {}
    for name, listed in settings.listed.items():
        problem = bank.load(bank.id_of(name, settings.document.place(*listed.where)))
        before = record.ever_set(name)
        used = {part: terms.letter for part, terms in before.parts.items()} | dict(before.retired) if before else {}
        spare = (letter for letter in ascii_lowercase if letter not in set(used.values()))
        letters = {part: used.get(part) or next(spare, "z") for part in problem.parts}
        retired = tuple(sorted((part, letter) for part, letter in used.items() if part not in problem.parts))
        frozen[name] = Frozen(problem, _parts(problem, letters, listed, settings), retired)
    return frozen


def _parts(problem: Problem, letters: dict[str, str], listed: Listed, settings: Settings) -> dict[str, FrozenPart]:
    place = settings.document.place(*listed.where)
    for name in (name for terms in listed.terms for name in terms.parts if name not in problem.parts):
        cure = suggest(name, problem.parts) or f" Its parts are: {', '.join(problem.parts)}."
        raise InputError(f"{problem.id} has no part `{name}`.{cure}", place)
    total = next((terms.points for terms in reversed(listed.terms) if terms.points is not None), None)
    own = {name: terms.parts[name].points for terms in listed.terms for name in terms.parts}
    fixed = {name: points for name, points in own.items() if points is not None}
    weight = sum(part.points for name, part in problem.parts.items() if name not in fixed)
    left = None if total is None else total - sum(fixed.values())
    if left is not None and (left < -1e-9 or (left > 1e-9 and not weight)):
        raise InputError(f"the parts of {problem.id} cannot add up to its {total:g} points. Correct either.", place)
    parts = {}
    for name, part in problem.parts.items():
        try:
            general = shared_tolerance(settings.spec.tolerance, part.measure)
        except ValueError as error:
            raise InputError(str(error), settings.document.place("tolerance")) from None
        tolerance = part.tolerance or general
        try:
            for terms in listed.terms:
                tolerance = shared_tolerance(terms.tolerance, part.measure) or tolerance
                if name in terms.parts and (text := terms.parts[name].tolerance):
                    tolerance = own_tolerance(text, part.measure)
        except ValueError as error:
            raise InputError(f"the tolerance of {problem.id}.{name}: {error}", place) from None
        points = part.points if left is None or not weight else left * part.points / weight
        parts[name] = FrozenPart(letters[name], round(fixed.get(name, points), 9), tolerance)
    return parts


def out_of_date(settings: Settings, record: Record) -> list[str]:
    """A warning if `issue --update` would change anything."""
    try:
        now = freeze(settings, record)
    except InputError as error:
        return [f"The issued problems were used, as today's cannot be loaded: {error}"]
    changed = [
        name
        for name in {**now, **record.problems}
        if name not in now or name not in record.problems or _substance(now[name]) != _substance(record.problems[name])
    ]
    if not changed and settings.slots == record.slots:
        return []
    return [
        f"Changed since it was issued: {', '.join(changed) or 'the list of problems'}. "
        "The issued version still holds. Run `grader issue --update` to adopt the change."
    ]


def _substance(frozen: Frozen) -> dict[str, object]:
    """Without the figure of a built-in problem, which a new release may draw better."""
    data = frozen.as_json()
    if frozen.problem.id in Bank().paths:
        data["definition"] = {key: value for key, value in data["definition"].items() if key != "figure"}
    return data


def adopt(settings: Settings, record: Record) -> Record:
    """A record with today's problems and terms, in which everybody keeps their givens and labels."""
    problems, before = freeze(settings, record), record.withdrawn | record.problems
    withdrawn = {name: frozen for name, frozen in before.items() if name not in problems}
    updated = Record(record.key, settings.slots, problems, withdrawn=withdrawn)
    for student, sheet in record.students.items():
        current, earlier = (
            [_carry_over(drawn, before[drawn.problem].problem, problems.get(drawn.problem)) for drawn in each]
            for each in (sheet.problems, sheet.withdrawn)
        )
        updated.students[student] = _fill(updated, sheet._replace(problems=current, withdrawn=earlier))
    return updated


class Newcomers:
    """Draws sheets, each under a folder name and a seed that nobody else has had."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._folders = {sheet.folder.casefold() for sheet in record.students.values()}
        self._seeds = {sheet.holder.seed for sheet in record.students.values()}

    def add(self, student: str) -> None:
        seed = student
        while seed in self._seeds:  # the id was once another's, who keeps those numbers and that link
            seed += "\t"
        self._seeds.add(seed)
        folder = folder_name(student, self._folders)
        self._folders.add(folder.casefold())
        self._record.students[student] = _fill(self._record, Issued(folder, 0, [], [], Holder(seed)))


def folder_name(student: str, in_use: Collection[str]) -> str:
    """The id, if it is a safe name and not `in_use`, which is case-folded."""
    folder = student
    if not _PLAIN_FOLDER.fullmatch(folder) or _RESERVED.fullmatch(folder) or not folder.isascii():
        folder = ""
    while not folder or folder.casefold() in in_use:
        tag = hashlib.sha256(f"{student}/{folder}".encode("utf-8", "replace")).hexdigest()[:8]
        folder = f"{re.sub(r'[^A-Za-z0-9]+', '-', student)[:40].strip('-') or 'student'}-{tag}"
    return folder


def _fill(record: Record, sheet: Issued) -> Issued:
    """The sheet with the record's problems. One that is set again comes back with its number and givens."""
    seed, number, problems = sheet.holder.seed, sheet.last_number, []
    current = {drawn.problem for drawn in sheet.problems}
    spare = {drawn.problem: drawn for drawn in (*sheet.withdrawn, *sheet.problems)}
    for name in (name for slot in record.slots for name in _picks(record.key, seed, slot, current)):
        if name in spare:
            problems.append(spare.pop(name))
        else:
            variant = draw(record.problems[name].problem, record.key, seed)
            number += 1
            problems.append(Drawn(name, number, dict(variant.numbers), dict(variant.materials)))
    problems.sort(key=lambda drawn: drawn.number)
    return sheet._replace(last_number=number, problems=problems, withdrawn=list(spare.values()))


def _picks(key: bytes, student: str, slot: Slot, kept: Collection[str]) -> list[str]:
    if slot.pick == len(slot.pool):
        return list(slot.pool)
    ranked = sorted(slot.pool, key=lambda name: (name not in kept, keyed(key, "pick", student, name)))
    return [name for name in slot.pool if name in ranked[: slot.pick]]


def _carry_over(drawn: Drawn, old: Problem, frozen: Frozen | None) -> Drawn:
    if frozen is None:
        return drawn
    new, givens = frozen.problem, {}
    for name, given in new.givens.items():
        if name in old.givens and given.measure.unit == old.givens[name].measure.unit:
            givens[name] = drawn.givens[name]
        elif name not in old.givens and given.source == (given.textbook,):
            givens[name] = given.textbook
        else:
            raise InputError(
                f"given {name} is new and varies, or has a new unit, so the issued sheets do not fit it. "
                "Undo that change, or give the changed problem a new id.",
                new.document.place("givens", name),
            )
    materials = {name: drawn.materials.get(name, each.textbook) for name, each in new.spec.materials.items()}
    solved(new, givens, materials)
    return drawn._replace(givens=givens, materials=materials)
