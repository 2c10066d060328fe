"""Deciding what each student gets, and bringing a record up to date without redrawing it."""

import hashlib
import re
from string import ascii_lowercase

from grader.assignment.record import Drawn, Frozen, FrozenPart, Issued, Record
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
        before = record.problems.get(name)
        letters = {part: terms.letter for part, terms in before.parts.items()} if before else {}
        spare = (letter for letter in ascii_lowercase if letter not in set(letters.values()))
        letters = {part: letters.get(part) or next(spare, "z") for part in problem.parts}
        frozen[name] = Frozen(problem, _parts(problem, letters, listed, settings))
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
        if name not in now or name not in record.problems or now[name].as_json() != record.problems[name].as_json()
    ]
    if not changed and settings.slots == record.slots:
        return []
    return [
        f"Changed since it was issued: {', '.join(changed) or 'the list of problems'}. "
        "The issued version still holds. Run `grader issue --update` to adopt the change."
    ]


def adopt(settings: Settings, record: Record) -> Record:
    """A record with today's problems and terms, in which everybody keeps their givens and labels."""
    updated = Record(record.key, settings.slots, freeze(settings, record))
    for student, sheet in record.students.items():
        kept = {
            drawn.problem: _carry_over(drawn, record.problems[drawn.problem].problem, frozen.problem)
            for drawn in sheet.problems
            if (frozen := updated.problems.get(drawn.problem))
        }
        updated.students[student] = _fill(updated, student, sheet, kept)
    return updated


def add_student(record: Record, student: str, folders: set[str]) -> None:
    """Draw a newcomer's sheet. `folders` holds the folder names in use, case-folded, and grows."""
    folder = student
    if not _PLAIN_FOLDER.fullmatch(folder) or _RESERVED.fullmatch(folder) or not folder.isascii():
        folder = ""
    while not folder or folder.casefold() in folders:
        tag = hashlib.sha256(f"{student}/{folder}".encode("utf-8", "replace")).hexdigest()[:8]
        folder = f"{re.sub(r'[^A-Za-z0-9]+', '-', student)[:40].strip('-') or 'student'}-{tag}"
    folders.add(folder.casefold())
    record.students[student] = _fill(record, student, Issued(folder, 0, []), {})


def _fill(record: Record, student: str, sheet: Issued, kept: dict[str, Drawn]) -> Issued:
    problems, number = [], sheet.last_number
    for name in (name for slot in record.slots for name in _picks(record.key, student, slot, kept)):
        if name in kept:
            problems.append(kept[name])
        else:
            variant = draw(record.problems[name].problem, record.key, student)
            number += 1
            problems.append(Drawn(name, number, dict(variant.numbers), dict(variant.materials)))
    return Issued(sheet.folder, number, sorted(problems, key=lambda drawn: drawn.number))


def _picks(key: bytes, student: str, slot: Slot, kept: dict[str, Drawn]) -> list[str]:
    if slot.pick == len(slot.pool):
        return list(slot.pool)
    ranked = sorted(slot.pool, key=lambda name: (name not in kept, keyed(key, "pick", student, name)))
    return [name for name in slot.pool if name in ranked[: slot.pick]]


def _carry_over(drawn: Drawn, old: Problem, new: Problem) -> Drawn:
    givens = {}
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
