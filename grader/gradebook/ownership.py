"""Every sign of whose a submission is, weighed: the instructor's word, then names, then the sheet's own numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.issued import Assignment
from grader.assignment.roster import Student
from grader.gradebook.arrivals import Arrivals
from grader.gradebook.earlier_ids import EarlierIds
from grader.gradebook.mentions import name_words, spellings
from grader.gradebook.name_index import TO_MARK_IT, Attribution, NameIndex, either
from grader.gradebook.overrides import Overrides, Owner, Word
from grader.gradebook.sheet_numbers import SheetNumbers
from grader.intake.byline import inner_heads, is_about_the_student, page_heads, starts_again
from grader.intake.formats.document import Document
from grader.intake.submission import PaperPage, Sender, Submission


class Owned(NamedTuple):
    """`seed` is that of the student whom the file itself points to, if any. No decision of a person changes it."""

    submission: Submission
    attribution: Attribution
    seed: str


class Ownership:
    def __init__(self, assignment: Assignment, index: NameIndex, overrides: Overrides, arrivals: Arrivals) -> None:
        self._assignment, self._index, self._overrides = assignment, index, overrides
        self._earlier_ids = EarlierIds(assignment, index, arrivals)
        self._numbers = SheetNumbers(assignment)
        titles = [
            assignment.settings.spec.title,
            *(each.problem.spec.title for each in assignment.record.problems.values()),
        ]
        self._title_words = set(name_words(" ".join(titles)))

    def attribute(self, submission: Submission) -> Iterator[Owned]:
        """The submission with its owner. An email that carries several students' work comes apart."""
        is_struck_off = self._is_struck_off(submission)
        for piece, signs in self._pieces(self._without_struck_attachments(submission)):
            signs = self._earlier_ids.weighed(piece, signs)
            sheet = self._assignment.record.students.get(signs.student.id) if signs.student else None
            seed = sheet.holder.seed if sheet else ""
            if is_struck_off:
                yield Owned(piece, Attribution(None, is_struck_off=True), seed)
            elif student := self._instructors_choice(piece, signs):
                moved = piece if signs.student in (None, student) else _moved(piece, piece.sender)
                yield Owned(
                    moved, self._earlier_ids.against_departed(piece, Attribution(student, leaver=signs.leaver)), seed
                )
            else:
                yield Owned(piece, self._earlier_ids.against_departed(piece, signs), seed)

    def _is_struck_off(self, file: Submission) -> bool:
        owner = self._overrides.owner_of(file.source)
        return bool(owner and owner.student is None)

    def _without_struck_attachments(self, email: Submission) -> Submission:
        kept = [file for file in email.enclosed if not self._is_struck_off(file)]
        return email if len(kept) == len(email.enclosed) else replace(email, enclosed=kept)

    def _instructors_choice(self, submission: Submission, signs: Attribution) -> Student | None:
        owner = self._overrides.owner_of(submission.source) or self._owner_of_attachments(submission)
        if not (owner and owner.student):
            return None
        is_open = not signs.student or signs.disputed or (submission.from_class_table and signs.doubt)
        least = Word.PLAIN if signs.is_shared else Word.IN_PASSING if is_open else Word.AMONG_FILES
        return self._index.by_id[owner.student] if owner.word >= least else None

    def _owner_of_attachments(self, email: Submission) -> Owner | None:
        """An email goes with its attachments, if they have all been given to one student."""
        owners = [self._overrides.owner_of(file.source) for file in email.enclosed]
        students = {owner and owner.student for owner in owners}
        return owners[0] if len(students) == 1 else None

    def _pieces(self, email: Submission) -> Iterator[tuple[Submission, Attribution]]:
        sender = self._index.identify(replace(email, enclosed=[])).student if len(email.enclosed) > 1 else None
        signs = [self._of_attachment(file, email, sender) for file in email.enclosed]
        suggested = (student for each in signs for student in (each.student, *each.disputed))
        students = list({each.id: each for each in (sender, *suggested) if each}.values())
        if len(students) < 2:
            yield email, self._by_signs(email)
            return
        kept = []
        for file, own in zip(email.enclosed, signs, strict=True):
            owner = own.student
            if own.disputed:
                yield file, own
            elif not owner:
                cause = f"This is from an email with the work of several: it could be {either(students)}. {TO_MARK_IT}"
                yield file, Attribution(None, cause, tuple(students))
            elif owner is sender:
                kept.append(file)
            else:
                yield _moved(file, email.sender), Attribution(owner)
        if kept or email.has_answers:
            rest = replace(email, enclosed=kept)
            yield rest, self._by_signs(rest)

    def _of_attachment(self, file: Submission, email: Submission, sender: Student | None) -> Attribution:
        """Its student, or those whom it is open between, or nobody."""
        if (owner := self._overrides.owner_of(file.source)) and owner.student:
            return Attribution(self._index.by_id[owner.student])
        if email.sender:
            return Attribution(sender)
        signs = self._by_signs(replace(file, source=file.source.rpartition("/")[2]))
        if signs.student and not signs.doubt:
            return Attribution(signs.student)
        if (owner := self._overrides.owner_of(email.source)) and owner.student:
            return Attribution(self._index.by_id[owner.student])
        if signs.student or not signs.disputed:
            return Attribution(None)
        if signs.disputed == (sender,):
            return Attribution(sender)
        if sender and sender not in signs.disputed and not signs.is_shared:
            return signs._replace(disputed=(*signs.disputed, sender))
        return signs

    def _by_signs(self, submission: Submission) -> Attribution:
        if (page := submission.paper) and not (page.number or submission.sender):
            return self._of_an_unknown_page(page)
        # A code outranks the scan's name, which is that of the whole stack.
        names = self._index.identify(replace(submission, source="") if submission.paper else submission)
        if names.student and names.student.id not in self._assignment.record.students:
            return names
        if shared := self._shared(submission, names):
            return shared
        shown = self._numbers.owner(_pages(submission), names.student.id if names.student else None)
        owner = self._index.by_id[shown] if shown else None
        if not names.student:
            return self._unnamed(submission, names, owner)
        if owner is names.student:
            return Attribution(owner) if names.is_a_guess else names
        if owner:
            return _with_anothers_numbers(submission, names, names.student, owner)
        if submission.document and not (submission.sender or names.doubt):
            rivals = self._index.rivals_in_file_name(submission.source, names.student, self._title_words)
            if rivals:
                cause = f"This names {names.student.id}, but its file's name suggests {either(rivals)}. {TO_MARK_IT}"
                return Attribution(None, cause, (names.student, *rivals))
        return names

    def _of_an_unknown_page(self, page: PaperPage) -> Attribution:
        """It may be a back or a further leaf of the student on either side of it, so both wait for it."""
        if page.is_foreign:
            return Attribution(None, f"This page is unknown: its code is of another homework. {TO_MARK_IT}")
        students = tuple(self._index.by_id[each] for each in page.beside if each in self._index.by_id)
        place = f" It lies beside pages of {' and '.join(each.id for each in students)}." if students else ""
        cause = f"This page is unknown: it has no code that could be read.{place} {TO_MARK_IT}"
        return Attribution(None, cause, students)

    def _unnamed(self, submission: Submission, names: Attribution, owner: Student | None) -> Attribution:
        if not owner:
            return names
        if not (names.disputed or submission.claims) and self._index.has_family_name(submission.source, owner):
            return Attribution(owner)
        return _for_its_numbers(names.doubt or "", names.disputed, owner)

    def _shared(self, submission: Submission, names: Attribution) -> Attribution | None:
        """Several students' work in one file, as a scanner, a merged PDF or pasting gives it."""
        document = _pages(submission)
        starts = self._starts(document, names.student) if document else {}
        if len(starts) < 2:
            return None
        whose = " and ".join(f"{student} ({start})" for student, start in starts.items())
        cause = (
            f"This has the pages of {whose}. Split it into a file for each, or give each a total in overrides.csv. "
            "If it is all one student's, paste this row there with that student."
        )
        return Attribution(None, cause, tuple(self._index.by_id[each] for each in starts), is_shared=True)

    def _starts(self, document: Document, named: Student | None) -> dict[str, str]:
        """By student id, where their work begins."""
        starts: dict[str, str] = {}
        for page, lines in sorted(page_heads(document).items()):
            if student := self._index.heading(lines):
                starts.setdefault(student.id, f"page {page}")
        if named and "page 1" not in starts.values():
            top = "page 1" if starts else "at the top"
            starts = {named.id: top} | starts | {named.id: top}
        for line in inner_heads(document):
            student = self._index.heading([line.text])
            if student and (is_about_the_student(line.text) or _has_name(line.text, student)):
                starts.setdefault(student.id, line.place or (f"page {line.page}" if line.page else "further down"))
        is_repeated = len(starts) == 1 and starts_again(document)
        if named and is_repeated and (other := self._numbers.second_owner(document, named.id)):
            starts[other] = "by the numbers of their sheet"
        return starts


def _has_name(line: str, student: Student) -> bool:
    """Amid working, an id alone may be any number."""
    own = {word for words in spellings(student.name) for word in words if word.isalpha()}
    return not own.isdisjoint(name_words(line))


def _moved(submission: Submission, sender: Sender | None) -> Submission:
    """It keeps its sender's time, but not their place in the LMS, where the mark would go to the wrong student."""
    return replace(submission, sender=sender._replace(kind="") if sender else None)


def _pages(submission: Submission) -> Document | None:
    documents = [file.document for file in (submission, *submission.enclosed) if file.document]
    return Document(tuple(block for document in documents for block in document.blocks)) if documents else None


def _with_anothers_numbers(submission: Submission, names: Attribution, named: Student, owner: Student) -> Attribution:
    if names.is_a_guess:
        return _for_its_numbers("No student id was found.", (), owner)
    if submission.sender:
        cause = f"This is from {named.id}, but has the numbers of {owner.id}'s sheet. It was marked as {named.id}'s."
        return Attribution(named, cause, (named, owner))
    return _for_its_numbers(f"This names {named.id}.", names.disputed or (named,), owner)


def _for_its_numbers(doubt: str, disputed: tuple[Student, ...], owner: Student) -> Attribution:
    cause = f"{doubt.removesuffix(TO_MARK_IT).rstrip()} It has the numbers of {owner.id}'s sheet. {TO_MARK_IT}"
    return Attribution(None, cause, disputed if owner in disputed else (*disputed, owner))
