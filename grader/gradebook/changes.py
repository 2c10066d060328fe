"""Whose marks a regrade changed, and why."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader.gradebook.outcome import Result
from grader.gradebook.overrides import short_name
from grader.gradebook.results import Stored, StoredPart, as_stored


class Change(NamedTuple):
    student: str
    name: str
    before: float | None
    after: float | None
    fell: bool
    why: str


def changes(old: Mapping[str, Stored], results: Sequence[Result]) -> list[Change]:
    """A row for each student whose score, status or any part's mark is not as it was."""
    found = []
    for result in results:
        before = old.get(result.student.id)
        scores = [(mark.label, mark.score) for marks in result.marks.values() for mark in marks]
        if before is None:
            if old and result.score is not None:
                found.append(
                    Change(result.student.id, result.student.name, None, result.score, False, "new on the roster")
                )
        elif (before.score, before.status, before.max_score) != (
            result.score,
            result.status,
            result.max_score,
        ) or ([(part.label, part.score) for part in before.parts] != scores):
            after = as_stored(result)
            fell = after.status != "excused" and (after.score or 0) < (before.score or 0)
            if (why := "; ".join(_why(before, after))) or before.score != after.score:
                found.append(Change(after.id, after.name, before.score, after.score, fell, why or "marked afresh"))
    present = {result.student.id for result in results}
    found += [
        Change(each.id, each.name, each.score, None, False, "no longer on the roster")
        for each in old.values()
        if each.id not in present and each.score is not None
    ]
    return found


def _why(before: Stored, after: Stored) -> list[str]:
    reasons = []
    if (before.status == "excused") != (after.status == "excused"):
        reasons.append("now excused" if after.status == "excused" else "no longer excused")
    if after.manual_total or (before.manual_total and after.status != "needs_review"):
        reasons.append("a manual total" if after.manual_total else "the manual total was removed")
    reasons += _about_the_sources(before, after)
    if before.late_penalty != after.late_penalty and after.parts:
        reasons.append(f"the late penalty went from {before.late_penalty:.0%} to {after.late_penalty:.0%}")
    if before.parts and after.parts:
        old = {part.label: part for part in before.parts}
        by_reason: dict[str, list[str]] = {}
        for part in after.parts:
            if reason := _part_reason(old.pop(part.label, None), part):
                by_reason.setdefault(reason, []).append(part.label)
        by_reason.update({"withdrawn": list(old)} if old else {})
        reasons += [f"{', '.join(labels)}: {reason}" for reason, labels in by_reason.items()]
    elif any(part.manual for part in (*before.parts, *after.parts)):
        reasons.append("the manual marks changed")
    if not reasons and before.max_score != after.max_score:
        reasons.append(f"now out of {after.max_score:g}")
    if not reasons and before.status != after.status:
        reasons.append(f"was {before.status}, now {after.status}".replace("_", " "))
    return reasons


def _about_the_sources(before: Stored, after: Stored) -> list[str]:
    def files(*sources: str) -> dict[str, str]:
        return {short_name(file): file for source in sources for file in source.split("; ") if file}

    was, now = (files(each.source, *each.other_submissions) for each in (before, after))
    if new := [file for name, file in files(after.source).items() if name not in was]:
        return [f"new submission {'; '.join(new)}"]
    if gone := [file for name, file in files(before.source).items() if name not in now]:
        return [f"{'; '.join(gone)} no longer counts" if now else "the submission is no longer there"]
    return []


def _part_reason(before: StoredPart | None, after: StoredPart) -> str | None:
    if before is None:
        return "added"
    if before.score == after.score:
        return None
    if before.manual or after.manual:
        return "a manual mark" if after.manual else "the manual mark was removed"
    for differs, reason in (
        (before.given != after.given, "a different answer"),
        (before.expected != after.expected, "the key was corrected"),
        (before.tolerance != after.tolerance, "the tolerance changed"),
        (before.max_score != after.max_score, "the points changed"),
        (before.verdict != after.verdict, f"was {before.verdict}, now {after.verdict}".replace("_", " ")),
    ):
        if differs:
            return reason
    return "the credit changed"
