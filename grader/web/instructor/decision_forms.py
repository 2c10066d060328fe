"""From what the instructor has typed to rows of overrides.csv, and from rows back to words."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grader.assignment.issued import Assigned, Assignment
from grader.assignment.roster import Student
from grader.bank.problem import Part
from grader.files.errors import InputError, shorten
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_table import BLANK, STANDS, OverrideRow
from grader.gradebook.overrides import NOBODY, is_about_a_mark, short_name
from grader.gradebook.review import REVIEW_COLUMNS, Review
from grader.jobs.deciding import new_row
from grader.marking.verdict import Verdict, inspect, judge
from grader.reports.views import VERDICTS


class SheetPart(NamedTuple):
    assigned: Assigned
    part: Part

    @property
    def names(self) -> dict[str, str]:
        label = self.assigned.labels[self.part.name]
        return {"problem": self.assigned.variant.problem.id, "part": self.part.name, "label": label}

    @property
    def points(self) -> float:
        return self.assigned.terms[self.part.name].points


def parts_of(assignment: Assignment, student: str) -> dict[str, SheetPart]:
    """By label. There are none for someone with no sheet."""
    sheet = assignment.sheet(student) if student in assignment.record.students else []
    return {
        label: SheetPart(assigned, assigned.variant.problem.parts[name])
        for assigned in sheet
        for name, label in assigned.labels.items()
    }


def checked_reading(text: str, own: SheetPart, assignment: Assignment) -> str:
    """One that the marker cannot read would only come back as another question."""
    text = " ".join(text.split())
    form = inspect(text, own.part.measure, own.part.demand_unit, assignment.settings.rules.decimal)
    if form.fault is Verdict.UNREADABLE and text.casefold() != BLANK:
        cure = "If that is what is written, give a score instead."
        raise InputError(f"{own.names['label']}, “{shorten(text)}”: {form.message} {cure}")
    return BLANK if form.fault is Verdict.BLANK else text


def reply_to(question: Review, form: Mapping[str, str], assignment: Assignment) -> list[OverrideRow]:
    """A button outranks what was left in the field for a reading."""
    asked = {column: getattr(question, column, "") for column in REVIEW_COLUMNS}
    score, comment, action = (form.get(name, "").strip() for name in ("score", "comment", "action"))
    parts = parts_of(assignment, question.student)
    if question.part and question.label in parts:
        reading = action if action in (BLANK, STANDS) else form.get("candidate") or form.get("reading", "").strip()
        reading = reading if reading in ("", STANDS) else checked_reading(reading, parts[question.label], assignment)
        if not (reading or score):
            raise InputError("Type what is written, or give a score. If nothing is written, choose Blank.")
        # The mark is for the answer as it is now read.
        asked["given"] = asked["given"] if reading in ("", STANDS) else "" if reading == BLANK else reading
        return [new_row({**asked, "reading": reading, "score": score, "comment": comment})]
    rows = list(typed_readings(question.student, form, dict.fromkeys(parts, question.source), assignment))
    if submitted := form.get("submitted", "").strip():
        rows.append(new_row({**asked, "submitted": submitted}))
    is_all_read = bool(parts) and sum(bool(row.cells["reading"]) for row in rows) == len(parts)
    if score or ((action == STANDS or is_all_read) and not submitted):
        return [*rows, new_row({**asked, "score": score, "comment": comment, "reading": "" if score else STANDS})]
    if comment:  # with its cause, it would settle the question
        rows.append(new_row({"student": question.student, "comment": comment}))
    if not rows:
        raise InputError("Nothing was typed. Type the answers, give a total, or let it stand.")
    return rows


def typed_readings(
    student: str, form: Mapping[str, str], sources: Mapping[str, str], assignment: Assignment
) -> Iterator[OverrideRow]:
    """`sources` has the file for each label."""
    for label, own in parts_of(assignment, student).items():
        if text := form.get(f"reading-{label}", "").strip():
            reading = checked_reading(text, own, assignment)
            yield new_row({"student": student, **own.names, "source": sources.get(label, ""), "reading": reading})


def owner_row(form: Mapping[str, str], assignment: Assignment, index: NameIndex) -> OverrideRow:
    """The list of students offers each as `id · name`."""
    if not form.get("file"):
        raise InputError("Choose the file.")
    if form["action"] == "strike":
        return new_row({"student": NOBODY, "source": form["file"]})
    typed = form.get("owner", "").strip()
    student = index.resolve(typed) or index.resolve(typed.partition(" · ")[0]) or _by_part_of_a_name(typed, index)
    if not (student and student.id in assignment.record.students):
        raise InputError(f"“{shorten(typed)}” is not one student who has a sheet. Choose from the list.")
    return new_row({"student": student.id, "source": form["file"]})


def _by_part_of_a_name(typed: str, index: NameIndex) -> Student | None:
    words = set(typed.casefold().split())
    students = [each for each in index.by_id.values() if words <= set(each.name.casefold().replace(",", " ").split())]
    return students[0] if words and len(students) == 1 else None


def described(row: OverrideRow, assignment: Assignment) -> str:
    cells = row.cells
    student, file = cells["student"], short_name(cells["source"])
    part = cells["label"] or ".".join(filter(None, (cells["problem"], cells["part"])))
    words = [
        _about_the_reading(row, assignment),
        cells["score"] and f"{'score' if part else 'total'} {cells['score']}",
        cells["extension"] and f"extension {cells['extension']}",
        cells["excused"] and f"excused: {cells['excused']}",
        cells["submitted"] and f"{file or 'work'} handed in {cells['submitted']}",
        cells["comment"] and f"“{cells['comment']}”",
    ]
    if student == NOBODY:
        return f"{file} is not marked"
    if not any(words):
        return f"{file} is {next((each.name for each in assignment.students if each.id == student), '')}'s ({student})"
    return f"{student} {part}".rstrip() + f": {', '.join(filter(None, words))}"


def _about_the_reading(row: OverrideRow, assignment: Assignment) -> str:
    """With its verdict against the key, so that a slip of the keyboard shows at once."""
    text = row.cells["reading"]
    if text.casefold() == STANDS:
        file = short_name(row.cells["source"]) or "it"
        return "your earlier mark stands" if is_about_a_mark(row.cells["cause"]) else f"{file} stands as it was read"
    if text.casefold() in ("", BLANK):
        return text
    if not (own := parts_of(assignment, row.cells["student"]).get(row.cells["label"])):
        return f"reads {text}"
    assigned, part = own
    form = inspect(text, part.measure, part.demand_unit, assignment.settings.rules.decimal)
    verdict = judge(form, part.measure, assigned.variant.values[part.at], assigned.tolerance(part)).verdict
    word = "not the key's value" if verdict is Verdict.INCORRECT else VERDICTS[verdict][1].lower()
    return f"reads {text} ({word})"
