"""Files that name nobody, and the students who may be waiting for them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.files.errors import shorten
from grader.gradebook.outcome import Result, Status
from grader.gradebook.review import Review
from grader.gradebook.sorting import Nameless

_LONGEST_HINT = 200


class Waiting(NamedTuple):
    """`rows` ask about the files. The students in `held` get no score until a person has looked."""

    rows: list[Review]
    held: set[str]


def could_gain(result: Result) -> bool:
    """Whether a stray file would fill a gap in this student's work."""
    has_gaps = result.status in (Status.GRADED, Status.LATE) and not result.manual_total and bool(result.blank)
    return has_gaps or result.status is Status.MISSING


def waiting_for(files: Sequence[Nameless], results: Sequence[Result]) -> Waiting:
    """`results` are those of the students who could gain.

    A file that answers only some parts holds everyone who left just such a gap. Of other files too little is known,
    so they hold the absent, or those with gaps, only if there is a file for each.
    """
    # Manual marks for some parts do not show that the rest was not handed in.
    absent = [result.student.id for result in results if not result.source]
    blanks = {result.student.id: set(result.blank) for result in results if result.source}
    held = set(absent if len(absent) <= len(files) else ())
    for file in files:
        held.update(_with_room_for(file, blanks) if file.labels else ())
    others = [student for student in blanks if student not in held]
    held.update(others if len(others) <= sum(not file.labels for file in files) else ())
    return Waiting(
        [file.row._replace(given=_hint(file, absent, list(_with_room_for(file, blanks)))) for file in files], held
    )


def _with_room_for(file: Nameless, blanks: dict[str, set[str]]) -> Iterator[str]:
    return (student for student, blank in blanks.items() if file.labels <= blank)


def _hint(file: Nameless, absent: list[str], with_blanks: list[str]) -> str:
    lists = {"its name suggests": list(file.suggested), "nothing else from": absent, "blank parts from": with_blanks}
    return "; ".join(f"{what}: {shorten(', '.join(ids), _LONGEST_HINT)}" for what, ids in lists.items() if ids)
