"""Every sign of whose a submission is, weighed: the instructor's word, then names, then the sheet's own numbers."""

from collections.abc import Iterator
from dataclasses import replace

from grader.course.directory import TO_MARK_IT, Attribution, Directory, either
from grader.course.mentions import name_words
from grader.course.overrides import Overrides, Owner, Word
from grader.course.roster import Student
from grader.course.sheet_numbers import SheetNumbers
from grader.course.sheets import Course
from grader.intake.byline import page_heads
from grader.intake.formats.document import Document
from grader.intake.submission import Sender, Submission


class Ownership:
    def __init__(self, course: Course, directory: Directory, overrides: Overrides) -> None:
        self._course, self._directory, self._overrides = course, directory, overrides
        self._numbers = SheetNumbers(course)
        titles = [course.assignment.spec.title, *(each.problem.spec.title for each in course.record.problems.values())]
        self._title_words = set(name_words(" ".join(titles)))

    def attribute(self, submission: Submission) -> Iterator[tuple[Submission, Attribution]]:
        """The submission with its owner. An email that carries several students' work comes apart."""
        for piece, signs in self._pieces(submission):
            if student := self._instructors_choice(piece, signs):
                yield piece if signs.student in (None, student) else _moved(piece, piece.sender), Attribution(student)
            else:
                yield piece, signs

    def _instructors_choice(self, submission: Submission, signs: Attribution) -> Student | None:
        owners = self._overrides.owners
        owner = owners.get(submission.source) or self._owner_of_attachments(submission)
        if not owner:
            return None
        is_open = not signs.student or signs.disputed or (submission.from_class_table and signs.doubt)
        least = Word.PLAIN if signs.is_shared else Word.IN_PASSING if is_open else Word.AMONG_FILES
        return self._directory.by_id[owner.student] if owner.word >= least else None

    def _owner_of_attachments(self, email: Submission) -> Owner | None:
        """An email goes with its attachments, if they have all been given to one student."""
        owners = [self._overrides.owners.get(file.source) for file in email.enclosed]
        students = {owner and owner.student for owner in owners}
        return owners[0] if len(students) == 1 else None

    def _pieces(self, email: Submission) -> Iterator[tuple[Submission, Attribution]]:
        sender = self._directory.identify(replace(email, enclosed=[])).student if len(email.enclosed) > 1 else None
        owners = [self._of_attachment(file, email, sender) for file in email.enclosed]
        students = list({each.id: each for each in (sender, *owners) if each}.values())
        if len(students) < 2:
            yield email, self._by_signs(email)
            return
        kept = []
        for file, owner in zip(email.enclosed, owners, strict=True):
            if not owner:
                cause = f"This is from an email with the work of several: it could be {either(students)}. {TO_MARK_IT}"
                yield file, Attribution(None, cause, tuple(students))
            elif owner is sender:
                kept.append(file)
            else:
                yield _moved(file, email.sender), Attribution(owner)
        if kept or email.has_answers:
            rest = replace(email, enclosed=kept)
            yield rest, self._by_signs(rest)

    def _of_attachment(self, file: Submission, email: Submission, sender: Student | None) -> Student | None:
        owners = self._overrides.owners
        if owner := owners.get(file.source):
            return self._directory.by_id[owner.student]
        if email.sender:
            return sender
        signs = self._by_signs(replace(file, source=file.source.rpartition("/")[2]))
        if signs.student and not signs.doubt:
            return signs.student
        return self._directory.by_id[owners[email.source].student] if email.source in owners else None

    def _by_signs(self, submission: Submission) -> Attribution:
        names = self._directory.identify(submission)
        if names.student and names.student.id not in self._course.record.students:
            return names
        if shared := self._shared(submission, names):
            return shared
        shown = self._numbers.owner(_pages(submission), names.student.id if names.student else None)
        owner = self._directory.by_id[shown] if shown else None
        if not names.student:
            return self._unnamed(submission, names, owner)
        if owner is names.student:
            return Attribution(owner) if names.is_a_guess else names
        if owner:
            return _with_anothers_numbers(submission, names, names.student, owner)
        if submission.document and not (submission.sender or names.doubt):
            rivals = self._directory.rivals_in_file_name(submission.source, names.student, self._title_words)
            if rivals:
                cause = f"This names {names.student.id}, but its file's name suggests {either(rivals)}. {TO_MARK_IT}"
                return Attribution(None, cause, (names.student, *rivals))
        return names

    def _unnamed(self, submission: Submission, names: Attribution, owner: Student | None) -> Attribution:
        if not owner:
            return names
        if not (names.disputed or submission.claims) and self._directory.has_family_name(submission.source, owner):
            return Attribution(owner)
        return _for_its_numbers(names.doubt or "", names.disputed, owner)

    def _shared(self, submission: Submission, names: Attribution) -> Attribution | None:
        """Several students' pages in one file, as a scanner or a merged PDF gives them."""
        heads = page_heads(submission.document) if submission.document else {}
        first_pages: dict[str, int] = {}
        for page, lines in heads.items():
            if student := self._directory.heading(lines):
                first_pages.setdefault(student.id, page)
        if names.student and first_pages and min(first_pages.values()) > 1:
            first_pages = {**first_pages, names.student.id: 1}
        if len(first_pages) < 2:
            return None
        in_order = sorted(first_pages, key=first_pages.__getitem__)
        whose = " and ".join(f"{student} (page {first_pages[student]})" for student in in_order)
        cause = (
            f"This has the pages of {whose}. Split it into a file for each, or give each a total in overrides.csv. "
            "If it is all one student's, paste this row there with that student."
        )
        return Attribution(None, cause, tuple(self._directory.by_id[each] for each in in_order), is_shared=True)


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
