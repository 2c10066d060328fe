"""Where everything is in an assignment folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from grader.files.atomic import cannot_write
from grader.files.errors import InputError

_PATIENCE_SECONDS = 60


class Folder:
    """The paths of one assignment."""

    def __init__(self, root: str | Path) -> None:
        self.root = root = Path(root)
        self.assignment = root / "assignment.yaml"
        self.overrides = root / "overrides.csv"
        self.submissions = root / "submissions"
        self.web_drafts = self.submissions / "web-drafts"
        self.issued = root / "issued"
        self.results = root / "results"
        self.export = root / "export"
        self.private = root / "private"
        self.key = self.private / "key"
        self.record = self.private / "record.json"
        self.mail_merge = self.private / "mail-merge.csv"
        self.first_mail_merge = self.private / "mail-merge-as-issued.csv"
        self.arrivals = self.private / "arrivals.json"
        self.update_unfinished = self.private / "update-unfinished"  # while it exists, a sheet may be out of date
        self.history = self.private / "history"
        self.scans = self.private / "scans"
        self.database = self.private / "web.sqlite"

    def sent_marks(self, lms: str) -> Path:
        return self.private / f"sent-to-{lms}.json"

    def in_history(self) -> Path:
        """A folder for what is being replaced just now."""
        return self.history / f"{datetime.now(UTC):%Y-%m-%dT%H-%M-%S.%fZ}"

    def require_assignment(self) -> None:
        if not self.assignment.is_file():
            raise InputError("has no assignment.yaml. Check the folder, or start one with `grader init`.", self.root)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out. The system drops the lock if this one is killed."""
        from filelock import FileLock, Timeout

        self.require_assignment()
        try:
            self.private.mkdir(mode=0o700, exist_ok=True)
            with FileLock(self.private / "lock", timeout=0):
                yield
        except Timeout:
            raise InputError("another grader is working here. Wait for it, then try again.", self.root) from None
        except OSError as error:
            raise cannot_write(error, error.filename or self.root) from error

    @contextmanager
    def overrides_locked(self) -> Iterator[None]:
        """Held only while overrides.csv is read or changed, so it is waited for. A decision can come during a run."""
        from filelock import FileLock, Timeout

        try:
            with FileLock(self.private / "overrides-lock", timeout=_PATIENCE_SECONDS):
                yield
        except Timeout:
            raise InputError("is in use by another grader. Wait for it, then try again.", self.overrides) from None
