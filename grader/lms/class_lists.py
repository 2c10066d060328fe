"""What an LMS's own lists say of the class: who sent what and when, who has longer, and who is excused."""

from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.files.errors import listed
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.overrides import Overrides, Personal
from grader.gradebook.worksheet_times import Listing
from grader.intake.reader import digest_of
from grader.intake.tables import Table
from grader.intake.times import read_time
from grader.lms import canvas, moodle
from grader.lms.downloads import Survey


class ClassLists(NamedTuple):
    """`identities` and `listings` are by sender; `deadlines` and `excused` by student id."""

    identities: dict[str, tuple[str, ...]]
    listings: dict[str, list[Listing]]
    deadlines: dict[str, datetime]
    excused: set[str]
    warnings: list[str]


def read_class_lists(surveyed: Survey, assignment: Assignment, index: NameIndex, arrivals: Arrivals) -> ClassLists:
    """From the roster and from Moodle's worksheets. A date that the latest of them no longer shows is revoked."""
    policy, roster = assignment.settings.policy, assignment.roster
    lists = ClassLists({}, {}, {}, canvas.excused_in(roster, assignment.settings.spec.title), [])
    tables = [("", roster.table, arrivals.latest_run)] if moodle.is_worksheet(roster.table) else []
    tables += [(upload.source, table, upload.run) for upload, table in surveyed.worksheets]
    prefixes = map(surveyed.senders.of, surveyed.sources if tables else ())
    senders = {prefix.sender.id for prefix in prefixes if prefix and prefix.sender.kind == "moodle"}
    latest: dict[tuple[str, bool], moodle.Participant] = {}
    for source, table, run in tables:
        participants = list(moodle.participants(table))
        if senders and senders.isdisjoint(each.id for each in participants):
            cause = f"{source} is another assignment's worksheet, by its participant numbers, so it was not used."
            lists.warnings.extend([cause] if source else [])
            continue
        for participant in participants:
            _note(participant, run, lists, policy, arrivals)
            if source:
                lists.listings.setdefault(participant.id, [])
            if student := index.find_any(participant.identities):
                latest[student.id, bool(source)] = participant
    for (student_id, _), participant in latest.items():
        _note_deadlines(student_id, participant, lists, policy)
    absent = [student for (student, is_given), each in latest.items() if is_given and _is_awaited(each, senders, lists)]
    if absent:
        lists.warnings.append(f"Moodle has work from {listed(absent)}, but no download has it. Download it again.")
    return lists


def _is_awaited(participant: moodle.Participant, senders: set[str], lists: ClassLists) -> bool:
    return bool(lists.listings.get(participant.id)) and not participant.draft and participant.id not in senders


def _note(participant: moodle.Participant, run: int, lists: ClassLists, policy: Policy, arrivals: Arrivals) -> None:
    lists.identities[participant.id] = participant.identities
    if participant.deadlines:
        arrivals.first_seen(run, _digest_of_deadlines(participant))
    if time := _time(participant.time, policy):
        listing = Listing(time, participant.draft, arrivals.first_seen(run, _digest(participant)))
        lists.listings[participant.id] = list(dict.fromkeys((*lists.listings.get(participant.id, ()), listing)))


def _digest(participant: moodle.Participant) -> str:
    return digest_of(f"{participant.id} {participant.time} {participant.draft}")


def _digest_of_deadlines(participant: moodle.Participant) -> str:
    return digest_of(f"{participant.id} {participant.deadlines}")


def _note_deadlines(student: str, participant: moodle.Participant, lists: ClassLists, policy: Policy) -> None:
    for text in participant.deadlines if policy.due else ():
        if time := _time(text, policy):
            lists.deadlines[student] = max(time, lists.deadlines.get(student, time))
        else:
            lists.warnings.append(f"Moodle gives {student} until “{text}”, which cannot be read. Give an `extension`.")


def news_in(worksheet: Table, index: NameIndex, arrivals: Arrivals) -> list[str]:
    """The students for whom it lists a submission or a deadline that no worksheet which was graded has."""

    def is_news(each: moodle.Participant) -> bool:
        has_new_dates = bool(each.deadlines) and _digest_of_deadlines(each) not in arrivals.work
        return has_new_dates or (bool(each.time.strip("- ")) and _digest(each) not in arrivals.work)

    unseen = filter(is_news, moodle.participants(worksheet))
    return [student.id for each in unseen if (student := index.find_any(each.identities))]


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
