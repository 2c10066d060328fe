"""Work that bears an id or a name which its student no longer has. It stays theirs, on their own sheet's numbers."""

from pathlib import PurePosixPath

from grader.assignment.issued import Assignment
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.name_index import Attribution, NameIndex
from grader.gradebook.receipts import verified_time
from grader.gradebook.review import Hold
from grader.intake.submission import Submission


class EarlierIds:
    def __init__(self, assignment: Assignment, index: NameIndex, arrivals: Arrivals) -> None:
        self._assignment, self._index, self._named_before = assignment, index, arrivals.seeds_by_digest()
        sheets = assignment.record.students
        self._by_seed = {sheet.holder.seed: student for student, sheet in sheets.items()}
        self._earlier_holders = {
            former: student
            for student, sheet in sheets.items()
            for former in sheet.holder.former_ids
            if former in index.by_id
        }

    def weighed(self, file: Submission, signs: Attribution) -> Attribution:
        """An id that has passed from one student to another may mean either."""
        if not (now := signs.student):
            return self._as_before(file, signs)
        if not (earlier := self._earlier_holders.get(now.id)):
            return signs
        before = self._index.by_id.get(earlier)
        if self._assignment.seed(earlier) in self._named_before.get(file.digest, ()) or self._is_signed(file, earlier):
            return Attribution(before) if before else Attribution(None, _has_left(earlier), leaver=earlier)
        if file.sender or now.id not in self._assignment.record.students or self._is_signed(file, now.id):
            return signs
        cause = f"This names {now.id}, which was once the id of {earlier}. It was marked as {now.id}'s."
        return Attribution(now, cause, (now, before) if before else (), hold=Hold.IF_MARKS_ARE_LOST)

    def _as_before(self, file: Submission, signs: Attribution) -> Attribution:
        """What named one student in an earlier run is still theirs, whatever has become of their name or address."""
        seeds = self._named_before.get(file.digest, ())
        if len(seeds) != 1 or signs.is_shared or not (file.claims or file.byline) or file.sender:
            return signs
        (seed,) = seeds
        student = self._index.by_id.get(self._by_seed.get(seed, ""))
        return Attribution(student) if student and not signs.disputed else signs

    def _is_signed(self, file: Submission, student: str) -> bool:
        return bool(file.receipt and verified_time(self._assignment.record.key, self._assignment.seed(student), file))

    def against_departed(self, file: Submission, attribution: Attribution) -> Attribution:
        """A file with the id of a sheet that nobody on the roster has was most likely worked from that sheet."""
        named = (*file.claims, PurePosixPath(file.source).stem)
        old = next(filter(None, map(self._assignment.departed, named)), None)
        if not old or (attribution.disputed and not attribution.student):
            return attribution
        if not (student := attribution.student):
            return attribution._replace(doubt=_has_left(old), leaver=old)
        cause = (
            f"This names {old}, whose sheet has other numbers than {student.id}'s. If that is the sheet which "
            f"they were given, run `grader rename DIR {old} {student.id}`."
        )
        return attribution._replace(doubt=cause, hold=Hold.IF_MARKS_ARE_LOST)


def _has_left(student: str) -> str:
    return (
        f"{student} has a sheet, but is no longer on the roster. If only their id has changed, run `grader rename`. "
        "If they have left, add a comment."
    )
