"""What one student can do on their page: draft, check and hand in."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Assigned
from grader.assignment.roster import Student
from grader.bank.problem import Part
from grader.files import atomic, limits
from grader.gradebook.receipts import Receipt, receipted_file
from grader.gradebook.saved_work import Attached, HandedIn, Typing
from grader.marking.check import WORDS
from grader.marking.sealing import sealed_part
from grader.marking.verdict import Form, inspect
from grader.web.live_assignment import LiveAssignment, State

_AGE = re.compile("[0-9]{1,11}")


class Box(NamedTuple):
    """One part's controls. `verdict` and `said` are empty until this very answer has been checked."""

    text: str
    echo: str
    verdict: str
    said: str
    tries_left: int


class StudentWork:
    def __init__(self, live: LiveAssignment, state: State, student: Student) -> None:
        self.links, self.saved = live.links, live.saved
        self.state, self.student = state, student
        self.assignment, self.personal = state.assignment, state.overrides.of(student.id)
        self.seed = self.assignment.seed(student.id)

    @cached_property
    def sheet(self) -> list[Assigned]:
        return self.assignment.sheet(self.student.id)

    @cached_property
    def parts(self) -> dict[str, tuple[Assigned, Part]]:
        """By label."""
        return {
            assigned.labels[name]: (assigned, part)
            for assigned in self.sheet
            for name, part in assigned.variant.problem.parts.items()
        }

    @cached_property
    def feedback(self) -> Path | None:
        """The feedback page, once this student may see it. One with an extension waits for its end."""
        extension = self.personal.extension
        if not self.links.setting("released") or (extension and extension > datetime.now(UTC)):
            return None
        path = self.assignment.folder.results / self.assignment.feedback(self.student.id, ".html")
        return path if path.is_file() else None

    @cached_property
    def closed(self) -> bool:
        """A student who can see the solutions cannot hand in again."""
        return self.student.id in self.state.marked and self.feedback is not None

    @cached_property
    def receipts(self) -> list[HandedIn]:
        """Newest first."""
        return self.saved.receipts(self.seed)

    def attachments(self) -> list[Attached]:
        """Without those that the instructor has withdrawn."""
        submissions = self.assignment.folder.submissions
        return [each for each in self.saved.attachments(self.seed) if (submissions / each.path).exists()]

    def texts(self) -> dict[str, str]:
        """What each box holds, by label."""
        drafts = self.saved.drafts(self.seed)
        return {label: drafts.get(label, "") for label in self.parts}

    def posted(self, form: Mapping[str, str]) -> dict[str, str]:
        """Text past the length limit is kept long enough to be refused."""
        return {label: form[label].strip()[: limits.ANSWER_LENGTH + 1] for label in self.parts if label in form}

    def save(self, form: Mapping[str, str]) -> dict[str, str]:
        """Keep what was typed, and return every box as it then stands.

        A box that is posted as it `was` has not been touched, and leaves what another tab saved. Its `age` is in
        milliseconds.
        """
        now, typing = datetime.now(UTC), {}
        for label, text in self.posted(form).items():
            age = form.get(f"age-{label}", "")
            if form[label] != form.get(f"was-{label}"):
                typing[label] = Typing(text, now - timedelta(milliseconds=int(age) if _AGE.fullmatch(age) else 0))
        if typing and not self.closed:
            self.saved.save_drafts(self.seed, typing, now)
        return self.texts()

    def _inspect(self, label: str, text: str) -> Form:
        part = self.parts[label][1]
        return inspect(text, part.measure, part.demand_unit, self.assignment.settings.rules.decimal)

    def check(self, label: str, text: str) -> None:
        """Spend a try, unless the answer's form is at fault or it has been checked before."""
        form = self._inspect(label, text)
        if form.read_as and not form.fault:
            self.saved.spend_try(self.seed, label, form.read_as, self.assignment.settings.spec.tries)

    def boxes(self, texts: Mapping[str, str], asked: str = "") -> dict[str, Box]:
        """A box for each of these labels. `asked` is the one whose Check was just pressed."""
        tries = self.saved.tries(self.seed)
        return {label: self._box(label, text, tries.get(label, []), label == asked) for label, text in texts.items()}

    def _box(self, label: str, text: str, checked: list[str], asked: bool) -> Box:
        form = self._inspect(label, text)
        left = max(0, self.assignment.settings.spec.tries - len(checked))
        remark = self.assignment.settings.rules.figures.remark(form)[0]
        echo = (
            " ".join(filter(None, (form.read_as and f"Reads as {form.read_as}.", form.message, remark))) if text else ""
        )
        if form.fault or form.read_as not in checked:
            said = "Not checked, and no try was used." if form.fault else "You have no tries left for this part."
            return Box(text, echo, "blank" if asked else "", said if asked else "", left)
        assigned, part = self.parts[label]
        check = sealed_part(assigned.variant, part, assigned.labels, assigned.tolerance(part), salt="")
        outcome = check.check(text, self.assignment.settings.rules)
        return Box(text, echo, outcome.verdict, f"{WORDS[outcome.verdict].capitalize()}. {outcome.hint}".strip(), left)

    def hand_in(self, answers: Mapping[str, str]) -> Receipt:
        """The file is on disk before any receipt exists."""
        record = self.assignment.record
        receipt, content = receipted_file(record.key, self.student.id, self.seed, datetime.now(UTC), answers)
        name = f"web-{record.students[self.student.id].folder}-{receipt.time:%Y%m%dT%H%M%S%f}.json"
        atomic.write(self.assignment.folder.submissions / name, content, durable=True)
        self.saved.add_receipt(self.seed, receipt, answers)
        return receipt
