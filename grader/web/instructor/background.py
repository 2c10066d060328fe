"""One long job at a time, in a thread of its own, while the page shows how far it has come."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from grader.files.errors import InputError
from grader.jobs.progress import Progress
from grader.web.instructor.notices import Notice

T = TypeVar("T")
Work: TypeAlias = Callable[[Progress], Notice]


@dataclass
class Job:
    """`then` is the address of the page that follows it. It has a `notice` once it has ended."""

    doing: str
    then: str
    done: int = 0
    total: int = 0
    notice: Notice | None = None

    def progress(self, items: Sequence[T], doing: str) -> Iterator[T]:
        self.doing, self.total = doing, len(items)
        for self.done, item in enumerate(items):
            yield item
        self.done = self.total


class Background:
    def __init__(self) -> None:
        self.jobs: list[Job] = []
        self._turn = threading.Lock()

    @property
    def is_busy(self) -> bool:
        return bool(self.jobs) and self.jobs[-1].notice is None

    def start(self, doing: str, then: str, work: Work) -> int:
        """Returns the job's number."""
        with self._turn:
            if self.is_busy:
                raise InputError(f"Nothing was done, as a job is running: {self.jobs[-1].doing}. Wait, and try again.")
            self.jobs.append(job := Job(doing, then))
            threading.Thread(target=_run, args=(job, work), daemon=True).start()
            return len(self.jobs) - 1


def _run(job: Job, work: Work) -> None:
    try:
        job.notice = work(job.progress)
    except InputError as error:
        job.notice = Notice(warnings=f"That did not work. {error}".split("\n"))
    except OSError as error:
        job.notice = Notice(warnings=[f"{error.filename}: {error.strerror}. Check its permissions and the disk."])
    except Exception:
        logging.getLogger("grader").exception("A job failed.")
        job.notice = Notice(warnings=["The grader failed, and the terminal has the details. Nothing was lost."])
