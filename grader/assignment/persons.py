"""Whether a row of the roster and the holder of a sheet are one person."""

import re

from grader.assignment.record import Holder
from grader.assignment.roster import Student, loose_id
from grader.intake.labels import fold

_SHORTENED = 3


def name_of(student: Student) -> str:
    """Empty if the roster gives none."""
    return "" if student.name == student.id else student.name


def name_key(name: str) -> str:
    """Its words in any order, as exports differ in which name comes first."""
    return " ".join(sorted(_words(name)))


def contacts(person: Student | Holder) -> set[str]:
    """Email address and logins."""
    return {loose_id(text) for text in (person.email, *person.aliases) if text}


def is_same_person(student: Student, holder: Holder) -> bool:
    """By an email address, a login or the name."""
    has_the_name = bool(name_key(holder.name)) and name_key(holder.name) == name_key(name_of(student))
    return has_the_name or not contacts(student).isdisjoint(contacts(holder))


def is_someone_else(student: Student, holder: Holder) -> bool:
    """Whether there is something to compare, and none of it agrees."""
    has_emails = holder.email and student.email and student.email != student.id
    return bool(has_emails or (holder.name and name_of(student))) and not is_same_person(student, holder)


def has_a_wholly_new_name(student: Student, holder: Holder) -> bool:
    """Not a word of it is left, even shortened."""
    old, new = _words(holder.name), _words(name_of(student))
    return bool(old and new) and not _share_a_word(old, new)


def is_plainly_someone_else(student: Student, holder: Holder) -> bool:
    """The name is wholly new. Or only the family name is left, and the email address or login is new too."""
    old, new = _words(holder.name), _words(name_of(student))
    is_a_relative = min(len(old), len(new)) > 1 and not (_share_a_word(old[:-1], new) or _share_a_word(old, new[:-1]))
    is_another = has_a_wholly_new_name(student, holder) or (is_a_relative and has_contacts_to_compare(student, holder))
    return is_another and not is_same_person(student, holder)


def _words(name: str) -> list[str]:
    """With the family name last, if a comma shows which it is."""
    return re.findall(r"[^\W_]+", " ".join(reversed(fold(name).casefold().split(",", 1))))


def _share_a_word(old: list[str], new: list[str]) -> bool:
    return any(one[:_SHORTENED] == other[:_SHORTENED] for one in old for other in new)


def has_contacts_to_compare(student: Student, holder: Holder) -> bool:
    return bool((holder.email and student.email) or (holder.aliases and student.aliases))


def described_as(holder: Holder, student: Student) -> Holder:
    """What the roster says of them now. What it said before is not forgotten, as their work may bear it."""
    name, email = name_of(student) or holder.name, student.email or holder.email
    former_emails = _others((*holder.former_emails, holder.email), email)
    own = tuple(each for each in student.aliases if each not in (*holder.former_ids, *former_emails))
    return holder._replace(
        name=name,
        email=email,
        aliases=own or holder.aliases,
        former_names=_others((*holder.former_names, holder.name), name),
        former_emails=former_emails,
    )


def _others(texts: tuple[str, ...], present: str) -> tuple[str, ...]:
    return tuple(each for each in dict.fromkeys(texts) if each and each != present)
