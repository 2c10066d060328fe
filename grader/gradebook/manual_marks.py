"""A person's marks beside the student's answers. A mark says nothing of work that came after it was given."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.files.errors import shorten
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.attempts import Attempt
from grader.gradebook.counting import Counted, lateness_of
from grader.gradebook.history import Answer
from grader.gradebook.outcome import Result
from grader.gradebook.overrides import (
    FILE_HAS_MOVED,
    LATENESS_HAS_CHANGED,
    SINCE_THE_MARK,
    SINCE_THE_TOTAL,
    WORTH_HAS_CHANGED,
    Manual,
    Overrides,
    Personal,
    Word,
    files_in,
)
from grader.gradebook.review import Hold, Review
from grader.intake.reader import digest_of
from grader.marking.marks import PartMark


def with_their_runs(
    overrides: Overrides, assignment: Assignment, arrivals: Arrivals, work: Mapping[str, Sequence[Attempt]]
) -> Overrides:
    """Each score, and each time that names no file, with the run that first saw it. New ones go into `arrivals`."""
    personal = defaultdict(Personal)
    for student, own in overrides.personal.items():
        dated = partial(_dated, arrivals, assignment.seed(student))
        parts = _with_their_worth(own.parts, student, assignment, arrivals)
        for label, manual in parts.items():
            if not manual.is_for_everyone:
                run, typed_after = dated(label, manual.score)
                parts[label] = manual._replace(run=run, typed_after=typed_after)
        total_run, total_typed_after = dated("total", own.total)
        submitted_run, _ = dated("submitted", own.submitted if student in work else None)
        readings = [
            each if each.source else each._replace(run=dated(f"reading {each.label}", each.text)[0])
            for each in own.readings
        ]
        personal[student] = replace(
            own,
            parts=parts,
            readings=readings,
            total_run=total_run,
            total_typed_after=total_typed_after,
            submitted_run=submitted_run,
        )
        if own.total is not None:
            key, points = f"{own.total} {assignment.seed(student)}", str(assignment.points(student))
            personal[student].total_out_of = float(arrivals.out_of.setdefault(key, points))
            if seen := [each for each in work.get(student, ()) if each.run <= (total_run or 0)]:
                now = _penalty(seen, assignment.settings.policy, own)
                then = float(arrivals.out_of.setdefault(f"penalty {key}", str(now)))
                personal[student].penalties_of_the_total = then, now
    return replace(overrides, personal=personal)


def _penalty(attempts: Sequence[Attempt], policy: Policy, personal: Personal) -> float:
    """That of the latest."""
    times = (
        (each, personal.time_of(each.source) or each.time or personal.submitted or each.dated) for each in attempts
    )
    return max(late.penalty if (late := lateness_of(each, time, policy, personal)) else 0.0 for each, time in times)


def _with_their_worth(
    parts: Mapping[str, Manual], student: str, assignment: Assignment, arrivals: Arrivals
) -> dict[str, Manual]:
    """A percentage gives another score when the points change, and so is never out of date."""
    found = dict(parts)
    for assigned in assignment.sheet(student) if parts else ():
        for part, label in assigned.labels.items():
            if (manual := parts.get(label)) and manual.score:
                key, points = f"{label} {manual.score} {assignment.seed(student)}", assigned.terms[part].points
                found[label] = manual._replace(out_of=float(arrivals.out_of.setdefault(key, str(points))))
    return found


def _dated(arrivals: Arrivals, seed: str, what: str, value: object) -> tuple[int | None, int | None]:
    """The run that first saw a decision, and the last one that had been graded before that."""
    if value is None:
        return None, None
    return (
        arrivals.first_seen(arrivals.latest_run, digest_of(f"{what} {value}"), seed),
        arrivals.first_seen(arrivals.last_graded, digest_of(f"{what} {value} typed after"), seed),
    )


def _came_unseen(attempt: Attempt, typed_after: int | None, attempts: Sequence[Attempt]) -> bool:
    """Whether a mark may have been typed for earlier work, just before the run that brought this."""
    return typed_after is not None and attempt.run > typed_after and any(each.run <= typed_after for each in attempts)


def overridden(mark: PartMark, manual: Manual | None, counted: Counted | None, attempts: Sequence[Attempt]) -> PartMark:
    if not manual:
        return mark
    if manual.score is None:
        return mark._replace(comment=manual.comment)
    doubt = _why_it_may_be_outdated(manual, counted, attempts) if counted and not manual.is_for_everyone else None
    if manual.out_of not in (None, mark.max_score) and not manual.is_confirmed:
        doubt = (
            f"{SINCE_THE_MARK} out of {manual.out_of:g}, and the part is now worth {mark.max_score:g}. "
            "Give a new score, or add a comment."
        )
    return mark._replace(score=manual.score, manual=True, comment=manual.comment, doubt=doubt)


def _why_it_may_be_outdated(manual: Manual, counted: Counted, attempts: Sequence[Attempt]) -> str | None:
    answer, score = counted.answer, manual.score or 0
    if manual.given:
        is_same = manual.given.split() == answer.mark.given.split()
        return None if is_same else f"{SINCE_THE_MARK} for another answer, “{shorten(manual.given)}”."
    if seen := _named_by(manual.source, attempts):
        is_news = answer.attempt.run > max(each.run for each in seen) and answer.mark.score != score
        return f"{SINCE_THE_MARK} for {shorten(manual.source, 120)}, before this answer came." if is_news else None
    does_better = counted.points > score or answer.mark.doubt
    is_plainly_later = manual.run is not None and answer.attempt.run > manual.run
    if (is_plainly_later and does_better) or (
        counted.points > score and _came_unseen(answer.attempt, manual.typed_after, attempts)
    ):
        return f"{SINCE_THE_MARK} before this answer came, which may do better. Give a new score, or add a comment."
    return None


def attempts_marked(manual: Manual, answers: Sequence[Answer], attempts: Sequence[Attempt]) -> Sequence[Attempt]:
    """What a manual mark is taken to be for: the file that its row names, else the answer that stood when it was given.

    With neither, it is for any of the student's work. A mark for everyone is earned by handing in at all.
    """
    if manual.is_for_everyone:
        return [*attempts[:1], *(each.attempt for each in answers)]
    stood = [each.attempt for each in answers if manual.run is None or each.attempt.run <= manual.run]
    return _named_by(manual.source, attempts) or stood[-1:] or attempts


def about_the_total(result: Result, personal: Personal, attempts: Sequence[Attempt]) -> Iterator[Review]:
    """Why a manual total may no longer be what was meant."""
    if personal.total_out_of not in (None, result.max_score):
        cause = (
            f"{WORTH_HAS_CHANGED} It was out of {personal.total_out_of:g}, and is now out of {result.max_score:g}. "
            f"Give {result.student.id} a new total, or add a comment to let the old one stand."
        )
        yield Review(result.student.id, cause, given=f"total: {personal.total:g}", hold=Hold.ALWAYS)
    then, now = personal.penalties_of_the_total
    if now > then or (now < then and personal.total != result.max_score):
        cause = (
            f"{LATENESS_HAS_CHANGED} It was {then:.0%}, and is now {now:.0%}. If you allowed for it, "
            f"give {result.student.id} a new total. If not, add a comment."
        )
        yield Review(result.student.id, cause, given=f"total: {personal.total:g}")
    yield from _about_work_since_the_total(result, personal, attempts)


def _about_work_since_the_total(result: Result, personal: Personal, attempts: Sequence[Attempt]) -> Iterator[Review]:
    """A total that names no file is only questioned if the parts have come to earn more, or new work is unread."""
    own = [attempt for attempt in attempts if not attempt.disputed]
    seen = _named_by(personal.total_source, own)
    last_seen = max(attempt.run for attempt in seen) if seen else personal.total_run
    if personal.total is None or last_seen is None:
        return
    typed_after = None if seen else personal.total_typed_after
    since = [each for each in own if each.run > last_seen or _came_unseen(each, typed_after, own)]
    is_unread = personal.total < result.max_score and any(file.failed for each in since for file in each.files)
    if (later := [each.source for each in since]) and (seen or is_unread or result.earned > personal.total):
        cause = f"{SINCE_THE_TOTAL} Give a new total, or add a comment to let the old one stand."
        hint = f"total: {personal.total:g}; the parts now earn {result.earned:g}"
        yield Review(result.student.id, cause, "; ".join(later), given=hint, hold=Hold.ALWAYS)


def about_moved_files(result: Result, overrides: Overrides) -> Iterator[Review]:
    """Marks that were given for a file which has since gone to another student, or been left out.

    The rows name no source, as a reply to one would give the file back.
    """
    student, cure = result.student.id, "Give a new score, remove it, or add a comment to let the old one stand."
    personal = overrides.of(student)

    def has_moved(source: str) -> bool:
        owners = [overrides.owner_of(file) for file in source.split("; ")]
        return all(owner and owner.word is Word.PLAIN and owner.student != student for owner in owners)

    if personal.total is not None and has_moved(personal.total_source):
        cause = f"{FILE_HAS_MOVED}, {shorten(personal.total_source, 120)}. {cure}"
        yield Review(student, cause, given=f"total: {personal.total:g}", hold=Hold.ALWAYS)
    for problem, marks in () if personal.is_final else result.marks.items():
        for mark in (each for each in marks if each.manual and has_moved(personal.parts[each.label].source)):
            file = shorten(personal.parts[mark.label].source, 120)
            cause = f"{SINCE_THE_MARK} for a file that is no longer this student's, {file}. {cure}"
            if not mark.doubt:
                yield Review(student, cause, "", problem, mark.part.name, mark.label, hold=Hold.ALWAYS)


def _named_by(source: str, attempts: Sequence[Attempt]) -> list[Attempt]:
    return [attempt for attempt in attempts if files_in(attempt.source) & files_in(source)] if source else []
