"""Work that bears an id which its student no longer has. It must not be marked against another sheet's numbers."""

from pathlib import PurePosixPath

from grader.assignment.issued import Assignment
from grader.assignment.roster import Student
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.name_index import Attribution, NameIndex
from grader.gradebook.receipts import verified_time
from grader.gradebook.review import Hold
from grader.intake.submission import Submission


class EarlierIds:
    def __init__(self, assignment: Assignment, index: NameIndex, arrivals: Arrivals) -> None:
        self._assignment, self._index, self._arrivals = assignment, index, arrivals
        self._earlier_holders = {
            former: student
            for student in assignment.students
            for former in assignment.record.students[student.id].holder.former_ids
            if former in index.by_id
        }

    def weighed(self, file: Submission, signs: Attribution) -> Attribution:
        """An id that has passed from one student to another may mean either."""
        now = signs.student
        before = self._earlier_holders.get(now.id) if now and not file.sender else None
        if not (now and before):
            return signs
        if self._is_surely_from(file, before):
            return Attribution(before)
        if now.id not in self._assignment.record.students or self._is_signed_for(file, now):
            return signs
        cause = f"This names {now.id}, which was once the id of {before.id}. It was marked as {now.id}'s."
        return Attribution(now, cause, (now, before), hold=Hold.IF_MARKS_ARE_LOST)

    def _is_surely_from(self, file: Submission, student: Student) -> bool:
        was_theirs = self._arrivals.has_come_from(file.digest, self._assignment.seed(student.id))
        return was_theirs or self._is_signed_for(file, student)

    def _is_signed_for(self, file: Submission, student: Student) -> bool:
        return bool(
            file.receipt and verified_time(self._assignment.record.key, self._assignment.seed(student.id), file)
        )

    def against_departed(self, file: Submission, attribution: Attribution) -> Attribution:
        """A file with the id of a sheet that nobody on the roster has was most likely worked from that sheet."""
        named = (*file.claims, PurePosixPath(file.source).stem)
        old = next((each for each in named if self._assignment.departed(each)), None)
        if not old:
            return attribution
        if student := attribution.student:
            cause = (
                f"This names {old}, whose sheet has other numbers than {student.id}'s. If that is the sheet which "
                f"they were given, run `grader rename DIR {old} {student.id}`."
            )
            return attribution._replace(doubt=cause, hold=Hold.IF_MARKS_ARE_LOST)
        if attribution.disputed:
            return attribution
        cause = (
            f"{old} has a sheet, but is no longer on the roster. If only their id has changed, run `grader rename`. "
            "If they have left, add a comment."
        )
        return attribution._replace(doubt=cause)
