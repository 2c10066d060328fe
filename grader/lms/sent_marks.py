"""The marks that have gone to an LMS, so that an export does not undo one that was changed there."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from grader.files import atomic
from grader.files.errors import InputError, refuse_newer

FORMAT = 1
EXCUSED = -1.0
"""Stands for an excuse, among marks."""
_ROUNDING = 0.0051


@dataclass
class SentMarks:
    """For one LMS, and by seed.

    `sent` has the marks that may be there, in order, and `replaced` those of someone else that they overwrote.
    `seen` has each cell that its tables have shown, the latest last.
    With `may_replace`, a mark that was changed in the LMS is replaced too.
    """

    sent: dict[str, list[float]] = field(default_factory=dict)
    replaced: dict[str, list[float]] = field(default_factory=dict)
    seen: dict[str, list[str]] = field(default_factory=dict)
    may_replace: bool = False
    _left: list[str] = field(default_factory=list)
    _overwritten: list[str] = field(default_factory=list)

    def latest(self, seed: str, cell: str, is_fresh: bool) -> str:
        """What the LMS has, as far as is known. A roster that was only edited is newer, but says nothing new."""
        seen = self.seen.setdefault(seed, [])
        if is_fresh or (cell and cell not in seen):
            seen[:] = [*(each for each in seen if each != cell), cell]
        return seen[-1] if seen else cell

    def send(self, student: str, seed: str, mark: float, there: float | None) -> bool:
        """Whether the mark is to go out, given the one that the LMS has. It is noted if so."""
        sent = self.sent.get(seed, [])
        if there is not None and _is_among(there, sent):  # those before it have been overwritten
            sent = sent[next(at for at, each in enumerate(sent) if _is_among(there, [each])) :]
        elif there is not None and not _is_among(there, [mark]):
            comparison = f"{student} ({_written(there)} there, {_written(mark)} here)"
            if not _is_among(there, self.replaced.get(seed, [])):
                if sent and not self.may_replace:
                    self._left.append(comparison)
                    return False
                self.replaced.setdefault(seed, []).append(there)
            self._overwritten.append(comparison)
        self.sent[seed] = sent if sent[-1:] == [mark] else [*sent, mark]
        return True

    def warnings(self) -> list[str]:
        cure, warnings = "A mark that is to last belongs in overrides.csv.", []
        if left := ", ".join(self._left):
            warnings.append(
                f"Changed in the LMS since your last export, and so left out: {left}. "
                f"{cure} To send grader's marks instead, add --replace."
            )
        if overwritten := ", ".join(self._overwritten):
            warnings.append(f"Uploading will replace marks that did not come from here: {overwritten}. {cure}")
        return warnings


def _written(mark: float) -> str:
    return "excused" if mark == EXCUSED else f"{mark:g}"


def _is_among(mark: float, marks: list[float]) -> bool:
    return any(abs(mark - each) < _ROUNDING for each in marks)


def load_sent_marks(path: Path, may_replace: bool) -> SentMarks:
    if not path.exists():
        return SentMarks(may_replace=may_replace)
    try:
        data = json.loads(path.read_bytes())
        refuse_newer(data["format"], FORMAT, path)
        sent, replaced = (
            {seed: list(map(float, marks)) for seed, marks in data[name].items()} for name in ("sent", "replaced")
        )
        seen = {seed: list(map(str, cells)) for seed, cells in data["seen"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, OSError, RecursionError):
        raise InputError("is damaged. Delete it: the next export names each mark that it replaces.", path) from None
    return SentMarks(sent, replaced, seen, may_replace)


def save_sent_marks(path: Path, marks: SentMarks) -> None:
    stored = {"format": FORMAT, "sent": marks.sent, "replaced": marks.replaced, "seen": marks.seen}
    content = json.dumps(stored, sort_keys=True)
    atomic.write(path, content + "\n", durable=True)
