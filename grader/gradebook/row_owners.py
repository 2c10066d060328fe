"""Whom a row of overrides.csv is for. Its text may come to name another student, but the row must not follow it."""

from collections.abc import Mapping

from grader.assignment.issued import Assignment
from grader.assignment.persons import name_key
from grader.assignment.roster import Student
from grader.gradebook.name_index import NameIndex
from grader.gradebook.override_table import OverrideRow


class RowOwners:
    """`before` and `meant` are by a row's content, and have the seed of its student: at the last grading, and now."""

    def __init__(self, assignment: Assignment, index: NameIndex, before: Mapping[str, str]) -> None:
        self._assignment, self._index, self._before = assignment, index, before
        self.meant: dict[str, str] = {}

    def id_for(self, row: OverrideRow) -> str | None:
        """The id of a student on the roster, or of a sheet whose student has left. Raises ValueError."""
        who, key = row.cells["student"], row.id
        earlier = self._assignment.by_seed.get(self._before.get(key, ""))
        named = [student.id for student in self._named(who)]
        if earlier and named and earlier not in named:
            raise ValueError(
                f"was for {earlier}, but “{who}” now means {' or '.join(named)}. If it is still {earlier}'s, "
                "write that id. If not, name the student in another way, or change anything else in the row."
            )
        student = earlier or self._the_only(who, named)
        if student and student in self._assignment.record.students:
            self.meant[key] = self._assignment.seed(student)
        return student

    def _named(self, who: str) -> list[Student]:
        student = self._index.resolve(who)
        return [student] if student else self._index.named(who)

    def _the_only(self, who: str, named: list[str]) -> str | None:
        """A name must be one student's alone, also among those who have left. So must an id that has no sheet yet."""
        sheets = self._assignment.record.students
        if not named:
            return self._assignment.departed(who)
        if not self._index.find(who):
            named += [each for each, sheet in sheets.items() if name_key(sheet.holder.name) == name_key(who)]
        if named[0] not in sheets:
            named += [each for each, sheet in sheets.items() if who in sheet.holder.former_ids]
        if len(set(named)) > 1:
            raise ValueError(f"“{who}” could be {' or '.join(sorted(set(named)))}. Write an id that only one has had.")
        return named[0]
