"""What an LMS's own lists say of the class: who sent what and when, who has longer, and who is excused."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.overrides import Overrides, Personal
from grader.gradebook.timing import Listing
from grader.intake.reader import digest_of
from grader.intake.tables import Table
from grader.intake.times import read_time
from grader.lms import canvas, moodle


class ClassLists(NamedTuple):
    """`identities` and `listings` are by sender; `deadlines` and `excused` by student id."""

    identities: dict[str, tuple[str, ...]]
    listings: dict[str, list[Listing]]
    deadlines: dict[str, datetime]
    excused: set[str]
    warnings: list[str]


def read_class_lists(
    worksheets: Sequence[tuple[Table, int]], assignment: Assignment, index: NameIndex, arrivals: Arrivals
) -> ClassLists:
    """From the roster, and from Moodle's `worksheets`, each with its run. A date that it no longer shows is revoked."""
    policy, roster = assignment.settings.policy, assignment.roster
    lists = ClassLists({}, defaultdict(list), {}, canvas.excused_in(roster, assignment.settings.spec.title), [])
    on_the_roster = [(roster.table, arrivals.latest_run)] if moodle.is_worksheet(roster.table) else []
    deadlines: dict[tuple[str, bool], list[str]] = {}
    for table, run in (*on_the_roster, *worksheets):
        for participant in moodle.participants(table):
            lists.identities[participant.id] = participant.identities
            if time := _time(participant.time, policy):
                first_seen = arrivals.first_seen(
                    run, digest_of(f"{participant.id} {participant.time} {participant.draft}")
                )
                if (listing := Listing(time, participant.draft, first_seen)) not in lists.listings[participant.id]:
                    lists.listings[participant.id].append(listing)
            if student := index.find_any(participant.identities):
                deadlines[student.id, table is roster.table] = participant.deadlines
    for (student_id, _), texts in deadlines.items() if policy.due else ():
        for text in texts:
            if time := _time(text, policy):
                lists.deadlines[student_id] = max(time, lists.deadlines.get(student_id, time))
            else:
                lists.warnings.append(
                    f"Moodle gives {student_id} until “{text}”, which cannot be read. Give it under `extension`."
                )
    return lists._replace(listings=dict(lists.listings))


def _time(text: str, policy: Policy) -> datetime | None:
    readings = read_time(text, policy.zone) if text.strip("- ") else []
    return policy.choose_time(readings).astimezone(UTC) if len(readings) == 1 or (readings and policy.dates) else None


def with_allowances(overrides: Overrides, lists: ClassLists, policy: Policy) -> Overrides:
    """The later of two extensions holds. The instructor's own word on an excuse outranks the LMS's."""
    personal = defaultdict(Personal, overrides.personal)
    for student, until in lists.deadlines.items():
        if policy.due and until > (personal[student].extension or policy.due):
            personal[student] = replace(personal[student], extension=until)
    for student in (each for each in lists.excused if personal[each].excused is None):
        personal[student] = replace(personal[student], excused=True)
    return replace(overrides, personal=personal)
