"""Following the rows of overrides.csv. One that cannot be followed, or does nothing, is refused: marks hang on it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from grader.assignment.issued import Assignment
from grader.files.errors import InputError, listed, suggest
from grader.gradebook.arrivals import load_arrivals
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_cells import extension_in, is_yes, score_in, time_in
from grader.gradebook.override_table import ACTIONS, BLANK, OVERRIDE_COLUMNS, STANDS, OverrideRow, read_override_table
from grader.gradebook.overrides import (
    ABOUT_A_TOTAL,
    NOBODY,
    SINCE_THE_MARK,
    Manual,
    Mention,
    Overrides,
    Owner,
    Personal,
    Reading,
    Word,
    files_in,
    question_key,
    short_name,
)
from grader.gradebook.review import Review
from grader.gradebook.row_owners import RowOwners

EVERYONE = "*"
_Cells: TypeAlias = defaultdict[str, str]
# What can be read of a file differs between releases. Once a person has dealt with one, it stays dealt with.
_WHOLE_FILE_MARKED_BY_HAND = ("This file is a", "No answers were found in this file")
_TABLE_ROW = re.compile(r" row \d+(?:$|; )")
_MOST_FAULTS = 20
_DOES_NOTHING = "does nothing. Fill in `score`, `comment`, `extension`, `excused` or `submitted`, or remove the row."


def load_overrides(assignment: Assignment, index: NameIndex, more: Sequence[OverrideRow] = ()) -> Overrides:
    """Read the file, if there is one, as if it ended with `more` rows."""
    table = read_override_table(assignment.folder.overrides, assignment.settings.spec.encoding)
    return follow_rows(assignment, index, [*table.rows(), *more])


def follow_rows(assignment: Assignment, index: NameIndex, rows: Sequence[OverrideRow]) -> Overrides:
    reader, faults = _Reader(assignment, index, bool(rows)), []
    # A student's own row outranks one for everyone.
    for row in sorted(rows, key=lambda row: row.cells["student"] == EVERYONE):
        try:
            reader.take(row)
        except ValueError as error:
            faults.append(f"{row.place}: {error}")
    refuse(faults)
    return reader.overrides


def refuse(faults: Sequence[str]) -> None:
    if faults:
        raise InputError("\n".join(faults[:_MOST_FAULTS]))


class _Reader:
    def __init__(self, assignment: Assignment, index: NameIndex, has_rows: bool) -> None:
        self.assignment, self.index, self.overrides = assignment, index, Overrides()
        self.owners = RowOwners(assignment, index, load_arrivals(assignment.folder.arrivals).meant if has_rows else {})
        self.overrides.meant = self.owners.meant
        self.policy = assignment.settings.policy
        self._sheet = lru_cache(maxsize=2048)(assignment.sheet)
        self._present_ids = {
            former: student
            for student, sheet in assignment.record.students.items()
            for former in sheet.holder.former_ids
            if former not in assignment.record.students
        }

    def take(self, row: OverrideRow) -> None:
        cells, who = row.cells, row.cells["student"]
        if row.fault:
            raise ValueError(row.fault)
        if not any(cells[column] for column in OVERRIDE_COLUMNS):
            return  # a note in a column of the instructor's own
        acts = any(cells[column] for column in ACTIONS)
        if not (acts or (who and cells["source"])):
            raise ValueError(
                _DOES_NOTHING if who else "does nothing. Say whose it is under `student`, or remove the row."
            )
        self._settle(cells)
        student = self.owners.id_for(row) or ""
        if student in self.index.by_id and student in self.assignment.record.students:
            self._take_for_one(row, student)
        elif student in self.index.by_id:
            self.overrides.warnings.append(f"{row.place} waits until {student} has a sheet.")
        elif who == EVERYONE and acts:
            self._take_for_everyone(row)
        elif who == NOBODY and cells["source"]:
            self._take_owner(row, None)
        else:
            self._take_for_a_stranger(row, has_left=bool(student))

    def _settle(self, cells: _Cells) -> None:
        is_one_of_many = cells["reading"] and not (cells["label"] or _lets_it_stand(cells))
        if is_one_of_many or not (cells["cause"] and (cells["score"] or cells["comment"] or cells["reading"])):
            return
        # A cause may name a student, whose id may have changed since.
        renamed = re.sub(r"[\w@-]+(?:\.[\w@-]+)*", lambda word: self._present_ids.get(word[0], word[0]), cells["cause"])
        for cause in {cells["cause"], renamed}:
            self.overrides.settled.add(question_key(Review("", cause, cells["source"], label=cells["label"])))
        if cells["cause"].startswith(_WHOLE_FILE_MARKED_BY_HAND):
            self.overrides.marked_by_hand.add(short_name(cells["source"]))

    def _take_for_a_stranger(self, row: OverrideRow, has_left: bool) -> None:
        cells, who = row.cells, row.cells["student"]
        actions = [column for column in ACTIONS if cells[column]]
        only_dismisses = cells["cause"] and actions == ["reading" if _lets_it_stand(cells) else "comment"]
        if only_dismisses:
            return
        if has_left:
            self.overrides.warnings.append(f"{row.place} does nothing, as {who} is no longer on the roster.")
        else:
            cure = suggest(who, self.index.by_id) or " Correct the id."
            raise ValueError(
                f"the student “{who}” is not on the roster.{cure}" if who else "names no student. Add one."
            )

    def _take_for_one(self, row: OverrideRow, student: str) -> None:
        cells, personal = row.cells, self.overrides.personal[student]
        if cells["source"]:
            self._take_owner(row, student)
        if cells["submitted"] and cells["source"]:
            personal.times |= dict.fromkeys(files_in(cells["source"]), time_in(cells["submitted"], self.policy))
        elif cells["submitted"]:
            personal.submitted = time_in(cells["submitted"], self.policy)
        if cells["excused"]:
            if personal.excused not in (None, is_excused := is_yes(cells["excused"])):
                raise ValueError(f"contradicts an earlier row on whether {student} is excused. Remove one.")
            personal.excused = is_excused
        if cells["extension"]:
            self._extend(row, [personal])
        if cells["reading"] and not _lets_it_stand(cells):
            self._take_reading(row, student)
        if cells["score"] or cells["comment"] or (_lets_it_stand(cells) and cells["cause"].startswith(SINCE_THE_MARK)):
            labels = self._labels(cells, student)
            if labels == []:
                self._refuse_unless_withdrawn(row, student, f"{student}'s sheet has no")
            else:
                self._take_mark(cells, student, labels)

    def _take_for_everyone(self, row: OverrideRow) -> None:
        cells, students = row.cells, [student.id for student in self.assignment.students]
        everyone = [self.overrides.personal[student] for student in students]
        if cells["submitted"]:
            raise ValueError("gives everyone a time under `submitted`. Name a student, or give an `extension`.")
        if cells["reading"]:
            raise ValueError("gives everyone one `reading`, though each has their own numbers. Name a student.")
        for personal in everyone if cells["excused"] else ():
            personal.excused = is_yes(cells["excused"]) if personal.excused is None else personal.excused
        if cells["extension"]:
            self._extend(row, everyone)
        if cells["score"] or cells["comment"]:
            # With a pool, only some have the problem.
            concerned = {student: labels for student in students if (labels := self._labels(cells, student)) != []}
            if students and not concerned:
                self._refuse_unless_withdrawn(row, students[0], "no sheet has a")
            for student, labels in concerned.items():
                self._take_mark(cells, student, labels)
            apart = [student for student, labels in concerned.items() if self._has_own_score(student, labels or [])]
            if apart and cells["score"]:
                self.overrides.warnings.append(
                    f"{row.place} is for everyone, but their own rows hold for {listed(apart)}."
                )

    def _has_own_score(self, student: str, labels: list[str]) -> bool:
        personal = self.overrides.personal[student]
        own = (personal.parts[label] for label in labels if label in personal.parts)
        has_a_total = bool(labels) and personal.total is not None
        return has_a_total or any(each.score is not None and not each.is_for_everyone for each in own)

    def _take_owner(self, row: OverrideRow, student: str | None) -> None:
        """Of the rows about one file, the plainest counts, and then the last."""
        cells, owners = row.cells, self.overrides.owners
        source, word = cells["source"], _word(cells) if student else Word.PLAIN
        among = min(word, Word.AMONG_FILES) if student else word
        for file, own in (dict.fromkeys(files_in(source), among) | {short_name(source): word}).items():
            if file not in owners or own >= owners[file].word:
                owners[file] = Owner(student, own)
        is_unfilled = student and cells["cause"] and not any(cells[column] for column in ACTIONS)
        question = Review(student or "", cells["cause"], source, label=cells["label"]) if is_unfilled else None
        actions = tuple(column for column in ACTIONS if cells[column])
        self.overrides.mentions.append(Mention(row.place, source, bool(cells["cause"]), actions, question))

    # Marks

    def _labels(self, cells: _Cells, student: str) -> list[str] | None:
        """The parts that a row is about. None if it is about the total."""
        if not (named := _named_part(cells)):
            return None
        sheet, labels = self._sheet(student), self.assignment.labels(student)
        if label := labels.find(named) or labels.find(cells["part"]):
            return [label] if any(label in each.labels.values() for each in sheet) else []
        whole = (each.labels.values() for each in sheet if named.lower() in (each.variant.problem.id, str(each.number)))
        return list(next(whole, ()))

    def _refuse_unless_withdrawn(self, row: OverrideRow, student: str, has_no: str) -> None:
        """A mark for a withdrawn part is kept, as the part may be put back."""
        named, record = _named_part(row.cells), self.assignment.record
        withdrawn = {*record.withdrawn, *(str(each.number) for each in record.students[student].withdrawn)}
        if self.assignment.labels(student).find(named) or named.lower().partition(".")[0] in withdrawn:
            self.overrides.warnings.append(f"{row.place} does nothing while {named} is withdrawn.")
            return
        known = [f"{each.variant.problem.id}.{part}" for each in self._sheet(student) for part in each.labels]
        raise ValueError(f"{has_no} part “{named}”.{suggest(named, known) or ' Correct it.'}")

    def _take_mark(self, cells: _Cells, student: str, labels: list[str] | None) -> None:
        personal = self.overrides.personal[student]
        points = {
            each.labels[part]: terms.points for each in self._sheet(student) for part, terms in each.terms.items()
        }
        if labels is None:
            _take_total(cells, personal, student, sum(points.values()))
            return
        most = sum(points[label] for label in labels)
        score = score_in(cells["score"], most) if cells["score"] else None
        if score is not None and personal.total is not None and cells["student"] != EVERYONE:
            self.overrides.warnings.append(
                f"overrides.csv gives {student} a mark for {listed(labels)} after a total, which it does not change. "
                "Change the total, or remove it."
            )
        for label in labels:
            new = Manual(
                score=None if score is None else round(score * points[label] / (most or 1), 9),
                comment=cells["comment"] if label == labels[0] else "",
                # In a row about a whole file, `given` is a hint and no answer.
                given="" if cells["cause"] and not cells["label"] else cells["given"],
                source=cells["source"],
                is_for_everyone=cells["student"] == EVERYONE,
                is_pasted=bool(cells["cause"]),
            )
            is_a_reply = cells["cause"].startswith(SINCE_THE_MARK)
            merged = _merged(personal.parts.get(label), new, is_a_reply, f"{student} a second score for {label}")
            personal.parts[label] = merged._replace(is_confirmed=True) if is_a_reply else merged

    def _take_reading(self, row: OverrideRow, student: str) -> None:
        cells, text = row.cells, row.cells["reading"]
        labels = self._labels(cells, student)
        if labels == []:
            self._refuse_unless_withdrawn(row, student, f"{student}'s sheet has no")
        elif labels is None or len(labels) > 1:
            raise ValueError(f"has a `reading`, but names no one part. Name it, or write {STANDS} to let all stand.")
        else:
            reading = Reading(labels[0], "" if text.casefold() == BLANK else text, cells["source"])
            self.overrides.personal[student].readings.append(reading)

    # Times

    def _extend(self, row: OverrideRow, students: Iterable[Personal]) -> None:
        if not (due := self.policy.due):
            raise ValueError("gives an extension, but assignment.yaml has no `due`. Add it.")
        until = extension_in(row.cells["extension"], due, self.policy)
        if until <= due:
            self.overrides.warnings.append(f"{row.place}: this extension ends by the due date, so the due date holds.")
            return
        for personal in students:
            personal.extension = max(until, personal.extension or until)


def _lets_it_stand(cells: _Cells) -> bool:
    return cells["reading"].casefold() == STANDS


def _named_part(cells: _Cells) -> str:
    named = ".".join(cell for cell in (cells["problem"], cells["part"]) if cell)
    return named or (cells["label"] if cells["score"] or cells["reading"] or not cells["cause"] else "")


def _take_total(cells: _Cells, personal: Personal, student: str, most: float) -> None:
    if cells["comment"] and cells["comment"] not in personal.comments:
        personal.comments.append(cells["comment"])
    if not cells["score"]:
        return
    score = score_in(cells["score"], most)
    if personal.total is not None and cells["student"] == EVERYONE:
        return
    is_a_reply = cells["cause"].startswith(ABOUT_A_TOTAL)
    if personal.total not in (None, score) and not is_a_reply:
        raise ValueError(
            f"gives {student} a second total, after {personal.total:g} in an earlier row of overrides.csv. Remove one."
        )
    personal.total_source = "; ".join(filter(None, (personal.total_source, cells["source"])))
    personal.total = score


def _merged(old: Manual | None, new: Manual, is_a_reply: bool, second_score: str) -> Manual:
    """A row that `is_a_reply` to the question whether a mark still holds may replace it. A comment lets it stand."""
    if old is None:
        return new
    comment = old.comment if new.comment in old.comment else f"{old.comment} {new.comment}".strip()
    if old.score is None:
        return new._replace(comment=comment)
    if new.is_for_everyone and not old.is_for_everyone:
        # A row from the review list settled what an answer was worth. It did not ask to be left out of a gift.
        is_outdone = old.is_pasted and new.score is not None and new.score >= old.score
        return (new._replace(is_pasted=True) if is_outdone else old)._replace(comment=comment)
    if is_a_reply and new.score is not None:
        return new
    if new.score not in (None, old.score):
        raise ValueError(f"gives {second_score}, after an earlier row of overrides.csv. Remove one.")
    return old._replace(comment=comment, given=new.given or old.given)


def _word(cells: _Cells) -> Word:
    """A pasted row has a student and a source, whatever it was pasted for. A table's rows shift between downloads."""
    is_read = cells["reading"] and not _lets_it_stand(cells)
    is_about_a_part = is_read or (cells["label"] and (cells["score"] or cells["comment"] or cells["reading"]))
    if is_about_a_part or (_TABLE_ROW.search(cells["source"]) and (cells["cause"] or cells["score"])):
        return Word.IN_PASSING
    return Word.WITH_A_SCORE if cells["score"] else Word.PLAIN
