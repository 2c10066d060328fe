"""Work that bears an id or a name which its student no longer has. It stays theirs, on their own sheet's numbers."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from grader.assignment.issued import Assignment
from grader.assignment.roster import Student
from grader.gradebook.arrivals import Arrivals, content_key
from grader.gradebook.name_index import Attribution, NameIndex
from grader.gradebook.receipts import verified
from grader.gradebook.review import Hold
from grader.intake.submission import Submission


class EarlierIds:
    def __init__(self, assignment: Assignment, index: NameIndex, arrivals: Arrivals) -> None:
        self._assignment, self._index, self._owners = assignment, index, arrivals.owners
        self._known_before, self._graded_as = set(arrivals.owners), arrivals.graded_as
        sheets = assignment.record.students
        self._by_seed = assignment.by_seed
        self._earlier_holders = {
            former: student
            for student, sheet in sheets.items()
            for former in sheet.holder.former_ids
            if former in index.by_id
        }

    def weighed(self, file: Submission, signs: Attribution) -> Attribution:
        """A change of the roster gives no file to another student. A file that is new has its student noted."""
        if file.receipt and signs.doubt and (signer := self._signer(file)):
            return Attribution(signer)
        key = content_key(file)
        if key not in self._owners and (seed := self._seed_before_the_id_passed(file, signs)):
            self._owners[key] = [seed]
            self._known_before.add(key)
        if key in self._known_before and not signs.is_shared:
            earlier = [self._by_seed[seed] for seed in self._owners[key] if seed in self._by_seed]
            if len(earlier) == 1 and not (signs.student and signs.student.id in earlier):
                return self._as_before(earlier[0], signs)
            return signs
        signs = self._with_a_reused_id(file, signs)
        if (
            signs.student
            and signs.student.id in self._assignment.record.students
            and not (signs.doubt or signs.is_a_guess)
        ):
            seeds = self._owners.setdefault(key, [])
            seeds[:] = sorted({*seeds, self._assignment.seed(signs.student.id)})
        return signs

    def _seed_before_the_id_passed(self, file: Submission, signs: Attribution) -> str | None:
        """Results of format 1 noted no owners, but say on whose sheet each file was marked."""
        earlier = self._earlier_holders.get(signs.student.id) if signs.student else None
        seed = self._graded_as.get(file.source)
        return seed if earlier and seed and seed == self._assignment.seed(earlier) else None

    def _as_before(self, earlier: str, signs: Attribution) -> Attribution:
        before, now = self._index.by_id.get(earlier), signs.student
        if not before:
            return Attribution(None, _has_left(earlier), leaver=earlier)
        if not now or before in signs.disputed or self._earlier_holders.get(now.id) == earlier:
            return Attribution(before)
        # The roster may have been wrong then, or be wrong now.
        cause = f"This was first taken for {earlier}'s, but the roster now makes it {now.id}'s. It was marked so."
        return Attribution(now, cause, (now, before), hold=Hold.IF_MARKS_ARE_LOST)

    def _with_a_reused_id(self, file: Submission, signs: Attribution) -> Attribution:
        """An id that has passed from one student to another may mean either."""
        now = signs.student
        if not (now and (earlier := self._earlier_holders.get(now.id))):
            return signs
        before = self._index.by_id.get(earlier)
        if self._is_signed(file, earlier):
            return Attribution(before) if before else Attribution(None, _has_left(earlier), leaver=earlier)
        if file.sender or now.id not in self._assignment.record.students or self._is_signed(file, now.id):
            return signs
        by_name = self._index.identify(_without(now.id, file))
        if by_name.student in (now, before) and by_name.student and not by_name.doubt:
            return signs if by_name.student is now else by_name
        was = f"{before.name} (now {earlier})" if before else earlier
        cause = (
            f"This names only {now.id}, which was once the id of {was}, and is now that of {now.name}. It was marked "
            f"as {now.name}'s. If it is from before the change, write {earlier} under `student`. If not, add a comment."
        )
        return Attribution(now, cause, (now, before) if before else (), hold=Hold.IF_MARKS_ARE_LOST)

    def _signer(self, file: Submission) -> Student | None:
        """A receipt says whose it is, whatever their id was that day."""
        possible = () if file.sender else self._assignment.students
        return next((student for student in possible if self._is_signed(file, student.id)), None)

    def _is_signed(self, file: Submission, student: str) -> bool:
        return bool(file.receipt and verified(self._assignment.record.key, self._assignment.seed(student), file))

    def against_departed(self, file: Submission, attribution: Attribution) -> Attribution:
        """A file with the id of a sheet that nobody on the roster has was most likely worked from that sheet."""
        named = (*file.claims, PurePosixPath(file.source).stem)
        old = attribution.leaver or next(filter(None, map(self._assignment.departed, named)), None)
        if not old or (attribution.disputed and not attribution.student):
            return attribution
        if not (student := attribution.student):
            return attribution._replace(doubt=_has_left(old), leaver=old)
        cause = (
            f"This names {old}, whose sheet has other numbers than {student.id}'s. If that is the sheet which "
            f"they were given, run `grader rename DIR {old} {student.id}`."
        )
        return attribution._replace(doubt=cause, hold=Hold.IF_MARKS_ARE_LOST, leaver="")


def _without(student: str, file: Submission) -> Submission:
    """The file with every sign of its owner but this id."""
    the_id = re.compile(rf"(?<![^\W_]){re.escape(student)}(?![^\W_])", re.IGNORECASE)
    return replace(
        file,
        source=the_id.sub("", file.source),
        claims=[claim for claim in file.claims if not the_id.search(claim)],
        byline=[the_id.sub("", line) for line in file.byline],
        enclosed=[_without(student, each) for each in file.enclosed],
    )


def _has_left(student: str) -> str:
    return (
        f"{student} has a sheet, but is no longer on the roster. If only their id has changed, run `grader rename`. "
        "If they have left, add a comment."
    )
