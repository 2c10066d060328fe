"""Sorting submissions into each student's attempts. The same content twice counts once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.deadlines import Policy
from grader.assignment.issued import Assignment
from grader.assignment.roster import Student
from grader.files import limits
from grader.files.errors import shorten
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.attempts import Attempt, Copy, find_answers
from grader.gradebook.file_names import outward_words
from grader.gradebook.name_index import Attribution, NameIndex
from grader.gradebook.overrides import Overrides
from grader.gradebook.ownership import Owned
from grader.gradebook.review import Hold, Review
from grader.gradebook.timing import stamp_of
from grader.gradebook.worksheet_times import Downloads, Listing, with_listed_times
from grader.intake.submission import Submission

_EVERYONES_FOLDER = re.compile(r"submissions(?:/version-\d+)?|")


class Nameless(NamedTuple):
    """A file that could be anyone's. `labels` are the parts that it answers, if it could be read.

    `words` are those that may hint at its owner, and `suggested` the ids of the students whom they do hint at.
    """

    row: Review
    labels: frozenset[str]
    words: frozenset[str] = frozenset()
    suggested: tuple[str, ...] = ()


class Sorted(NamedTuple):
    """`attempts` is by student id. `review` has the rows that belong to no one student, but for the `nameless`."""

    attempts: dict[str, list[Attempt]]
    review: list[Review]
    nameless: list[Nameless]


def sort_submissions(
    submissions: Iterable[Owned],
    listings: Mapping[str, Sequence[Listing]],
    assignment: Assignment,
    index: NameIndex,
    overrides: Overrides,
    arrivals: Arrivals,
) -> Sorted:
    """The oldest must come first, as its name is the one that overrides know. New work is noted in `arrivals`."""
    sorter = _Sorter(assignment, overrides, arrivals)
    for owned in submissions:
        sorter.take(owned)
    nameless = sorter.with_suggested_owners(index)
    policy, attempts = assignment.settings.policy, {}
    for student, own in sorter.attempts.items():
        copied = [sorter.with_its_copy(each, student) for each in own.values()]
        flagged = [_with_its_due_date(each, sorter.downloads, arrivals, policy) for each in copied]
        attempts[student] = with_listed_times(flagged, listings, sorter.downloads, student, policy)
    return Sorted(attempts, list(dict.fromkeys(sorter.review)), nameless)


def _with_its_due_date(attempt: Attempt, downloads: Downloads, arrivals: Arrivals, policy: Policy) -> Attempt:
    if not (attempt.is_flagged_late and attempt.sender and policy.due):
        return attempt
    return replace(attempt, late_for=arrivals.due_at(downloads.last_run(attempt.sender), policy.due))


class _Sorter:
    def __init__(self, assignment: Assignment, overrides: Overrides, arrivals: Arrivals) -> None:
        self.assignment, self.overrides, self.arrivals = assignment, overrides, arrivals
        self.attempts: defaultdict[str, dict[object, Attempt]] = defaultdict(dict)
        self.review: list[Review] = []
        self.downloads = Downloads(arrivals.runs_by_upload())
        self._nameless: list[tuple[str, Nameless]] = []
        self._users_of_word: defaultdict[str, set[str]] = defaultdict(set)
        self._taken: set[tuple[str, str, str]] = set()
        self._copies: dict[tuple[str, str], Copy] = {}
        self._owners_of_content: defaultdict[str, set[str]] = defaultdict(set)

    def take(self, owned: Owned) -> None:
        submission, attribution, seed = owned
        run = self.arrivals.first_seen(submission.run, submission.digest, seed, submission.sent_as)
        # What names nobody may yet be told apart by its name, so that counts too.
        name = "" if seed or submission.from_class_table else submission.source.rpartition("/")[2]
        identity = submission.digest, seed, submission.sent_as or name
        student = attribution.student
        is_a_loose_copy = student and not submission.sender and student.id in self._owners_of_content[submission.digest]
        self.downloads.note(submission)
        if (is_a_loose_copy or identity in self._taken) and not self._is_singled_out(submission, student):
            if student and not (submission.from_class_table or attribution.is_struck_off):
                self._copies[student.id, submission.digest] = Copy(submission.run, bool(submission.sender))
            return
        self._taken.add(identity)
        if attribution.is_struck_off:
            return
        if not student:
            self._set_aside(submission, attribution)
        elif student.id in self.assignment.record.students:
            self._give(submission, student, attribution, run)
        else:
            doubt = f"{student.id} is on the roster but has no sheet. Run `grader issue`."
            self._ask(_unclaimed(submission, student, doubt, bool(attribution.disputed)))

    def with_its_copy(self, attempt: Attempt, student: str) -> Attempt:
        copies = [copy for file in attempt.files if (copy := self._copies.get((student, file.digest)))]
        return replace(attempt, copy=max(copies)) if copies else attempt

    def _is_singled_out(self, copy: Submission, student: Student | None) -> bool:
        """A second copy counts after all, if the instructor has given it a time, or a student who lacks it."""
        if not student:
            return False
        personal, owner = self.overrides.of(student.id), self.overrides.owner_of(copy.source)
        is_given_anew = owner and student.id not in self._owners_of_content[copy.digest]
        return bool(is_given_anew or any(personal.time_of(file.source) for file in (copy, *copy.enclosed)))

    def with_suggested_owners(self, index: NameIndex) -> list[Nameless]:
        """Hold those whom a nameless file hints at: by their first name, or a word that only their files have."""
        files = []
        for file in (file for digest, file in self._nameless if not (file.labels and self._owners_of_content[digest])):
            ids = {student.id for word in file.words for student in index.with_first_name(word)}
            ids.update(*(users for word in file.words if len(users := self._users_of_word[word]) == 1))
            files.append(file._replace(suggested=tuple(sorted(ids))))
            self._hold((index.by_id[each] for each in ids), file.row.source)
        return files

    def _give(self, submission: Submission, student: Student, attribution: Attribution, run: int) -> None:
        for word in () if submission.from_class_table else _hints(submission):
            self._users_of_word[word].add(student.id)
        for file in (submission, *submission.enclosed):
            self._owners_of_content[file.digest].add(student.id)
        time, is_typed, question, is_a_draft = stamp_of(submission, student.id, self.assignment)
        if question:
            self._ask(question)
        attempt = find_answers(submission, student.id, self.assignment)
        attempt = replace(attempt, time=time, is_typed=is_typed, run=run, is_a_draft=is_a_draft)
        attempt = attempt.noting(*self._about_the_owner(submission, student, attribution, attempt))
        self.downloads.note_answers(submission, attempt)
        # An LMS hands over several files of one attempt.
        # So are the pages that were scanned or photographed for one run.
        is_one_of_several = submission.sender or submission.paper
        own, key = self.attempts[student.id], (submission.sender, run) if is_one_of_several else object()
        own[key] = own[key].joined(attempt) if key in own else attempt

    def _about_the_owner(
        self, submission: Submission, student: Student, attribution: Attribution, attempt: Attempt
    ) -> list[Review]:
        if not attribution.doubt:
            return []
        row = Review(student.id, attribution.doubt, submission.source, hold=attribution.hold)
        if attribution.disputed:
            row = row._replace(hold=Hold.ALWAYS if row.hold is Hold.NEVER else row.hold)
            others = [each for each in attribution.disputed if each is not student]
            # A score that was given in this very row says whose the file is. An excuse or another total does not.
            if not self.overrides.settles(row):
                self._hold(others, submission.source)
                if others and self.overrides.of(student.id).is_final:
                    self.review.append(row)
                    return []
        elif attribution.is_a_guess:
            row = row._replace(hold=Hold.IF_MARKS_ARE_LOST, quiet=not submission.claims)
        return [row] if not row.quiet or any(file.has_answers for file in attempt.files) else []

    def _set_aside(self, submission: Submission, attribution: Attribution) -> None:
        disputed = attribution.disputed
        row = _unclaimed(submission, None, attribution.doubt or "", bool(disputed))
        if attribution.leaver:
            # A pasted row gives the file to its student, and the id in the file may be a newcomer's by now.
            row = row._replace(student=attribution.leaver)
        if attribution.is_shared:
            # A score in the pasted row marks one of them, and says nothing of the others.
            disputed = tuple(each for each in disputed if not self.overrides.of(each.id).is_decided)
            if not disputed:
                return
        elif self.overrides.settles(row):
            return
        is_named = submission.sender or submission.claims or submission.from_class_table or attribution.leaver
        if disputed or is_named or (submission.paper and submission.paper.is_foreign):
            self.review.append(row)
            self._hold(disputed, submission.source)
        else:
            file = Nameless(row, self._labels_answered(submission), frozenset(_hints(submission)))
            self._nameless.append((submission.digest, file))

    def _ask(self, row: Review) -> None:
        if not self.overrides.settles(row):
            self.review.append(row)

    def _hold(self, students: Iterable[Student], source: str) -> None:
        for student in students:
            self.attempts[student.id][object()] = Attempt((Submission(source),), disputed=True)

    def _labels_answered(self, submission: Submission) -> frozenset[str]:
        """As far as anyone's sheet can tell."""
        if not self.assignment.students:
            return frozenset()
        anyone = self.assignment.students[0].id
        attempt = find_answers(submission, anyone, self.assignment)
        return frozenset(self.assignment.labels(anyone).sort(attempt.entries)[0])


def _hints(submission: Submission) -> set[str]:
    """The telling words of its name, and the folder or zip that it is in."""
    if submission.paper:
        return set()
    folder = submission.source.rpartition("/")[0]
    return outward_words(submission) | (set() if _EVERYONES_FOLDER.fullmatch(folder) else {f"{folder}/"})


def _unclaimed(submission: Submission, student: Student | None, doubt: str, is_disputed: bool) -> Review:
    claim = student.id if student else "" if is_disputed else next(iter(submission.claims), submission.name)
    could_not_be_opened = submission.failed and submission.document is None and not submission.enclosed
    causes = submission.notes if could_not_be_opened and not is_disputed else [doubt]
    if submission.paper:
        causes = [doubt]
    elif submission.failed and submission.picture_pages and not (submission.byline or is_disputed):
        causes = [
            "This file is a photo or scan, and names no student in any text. Look at it, and mark it in overrides.csv."
        ]
    return Review(shorten(claim, limits.ID_LENGTH), " ".join(causes), submission.source)
