"""Running a reader in another process, so that a crash, a hang or a hunger for memory costs one file only.

The worker is not started by `multiprocessing`, which would run the caller's script a second time.
"""

import atexit
import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, NamedTuple, TypeVar, cast

from grader.files import limits
from grader.files.errors import InputError

T = TypeVar("T")

# The deadline is in processor time, so that a busy machine fails no good file. The clock catches a reader that waits.
CLOCK_ALLOWANCE = 6
START_SECONDS = 60
# How many jobs can be begun ahead. Each has a worker, and so the memory limit, to itself.
JOBS_AHEAD = 2

_TOO_SLOW = "is too slow to read. Ask for a simpler copy, or mark it by hand."
_TOO_BIG = "is too big to read in the memory allowed. Ask for a simpler copy, or mark it by hand."
_BROKEN = "is damaged, or too complex to read. Ask for a new copy, or mark it by hand."
_NO_WORKER = "is unread, because the process that reads it did not start. Reinstall grader."

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_LENGTH_BYTES = 8


class _Job(NamedTuple):
    function: Callable[[bytes], object]
    data: bytes
    seconds: float
    memory: int


class _Outcome(Enum):
    """After a failure the worker's state is unknown, so it is replaced."""

    READ = auto()
    REFUSED = auto()
    FAILED = auto()


def isolated(function: Callable[[bytes], T], data: bytes) -> T:
    """What a module-level function returns for the data. Whatever goes wrong is an InputError."""
    job = _job(function, data)
    outcome, value = next((worker for worker in _ahead if worker.begun == job), _worker).run(job)
    if outcome is not _Outcome.READ:
        raise InputError(value)
    return cast(T, value)


def begin(function: Callable[[bytes], object], data: bytes) -> None:
    """Start on a job that `isolated` will soon be asked for. This changes how long that takes, and nothing else.

    With `JOBS_AHEAD` jobs begun and not yet asked for, the oldest is dropped.
    """
    min(_ahead, key=lambda worker: (worker.begun is not None, worker.begun_at)).begin(_job(function, data))


def _job(function: Callable[[bytes], object], data: bytes) -> _Job:
    return _Job(function, data, limits.READER_SECONDS, limits.READER_MEMORY_BYTES)


class _Worker:
    """The caller's end: one process, started when first needed, that takes one job at a time.

    `begun` is a job that the process has been sent, and whose reply has not been taken.
    """

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self.begun: _Job | None = None
        self.begun_at = 0.0

    def begin(self, job: _Job) -> None:
        with self._turn:
            if self.begun:
                self.stop()
            try:
                if process := self._process or self._restart():
                    with _time_limit(process, START_SECONDS):
                        _offer(process, pickle.dumps(job))
                    self.begun, self.begun_at = job, time.monotonic()
            finally:
                # Also after Ctrl-C, which may leave half a request in the pipe.
                if not self.begun:
                    self.stop()

    def run(self, job: _Job) -> tuple[_Outcome, Any]:
        with self._turn:
            if self.begun not in (None, job):
                self.stop()
            outcome = _Outcome.FAILED
            try:
                outcome, value = self._ask(job)
            finally:
                # Also after Ctrl-C, or the next file would get this file's reply.
                if outcome is _Outcome.FAILED:
                    self.stop()
            return outcome, value

    def stop(self) -> None:
        if process := self._process:
            process.kill()
            process.wait()
            self._let_go()

    def disown(self) -> None:
        """In a forked copy of the caller: the worker belongs to the original."""
        self._turn = threading.Lock()
        self._let_go()

    def _let_go(self) -> None:
        process, self._process, self.begun = self._process, None, None
        for pipe in (process.stdin, process.stdout) if process else ():
            if pipe:
                pipe.close()

    def _restart(self) -> subprocess.Popen[bytes] | None:
        """A new process, once it is ready. None if it does not start."""
        self.stop()
        with suppress(OSError):
            self._process = _start()
        is_ready = self._process and _exchange(self._process, b"", START_SECONDS)[0] is not None
        return self._process if is_ready else None

    def _ask(self, job: _Job) -> tuple[_Outcome, Any]:
        seconds = job.seconds * CLOCK_ALLOWANCE
        request, self.begun = None if self.begun else pickle.dumps(job), None
        reply, late = _exchange(self._process, request, seconds) if self._process else (None, False)
        if reply is None and not late:
            # A used worker may have died of an earlier file, so only a new one's death is put down to this file.
            if not (process := self._restart()):
                return _Outcome.FAILED, _NO_WORKER
            reply, late = _exchange(process, pickle.dumps(job), seconds)
        if reply is None:
            return _Outcome.FAILED, _TOO_SLOW if late else _BROKEN
        return cast(tuple[_Outcome, Any], pickle.loads(reply))


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START, *_import_path()],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
    )


def _import_path() -> list[str]:
    """The caller's, without the working directory, which may hold students' files."""
    home = str(Path(__file__).parents[__name__.count(".")])
    here = os.path.realpath(os.curdir)
    return [entry for entry in sys.path if Path(entry).is_absolute() and os.path.realpath(entry) != here] + [home]


def _exchange(process: subprocess.Popen[bytes], request: bytes | None, seconds: float) -> tuple[bytes | None, bool]:
    """The reply, or None if the process ended, and whether it ran out of time. A request of None was sent earlier."""
    assert process.stdout
    with _time_limit(process, seconds) as late:
        if request is not None:
            _offer(process, request)
        reply = _receive(process.stdout)
        if reply is None:
            status = process.wait()
            if sys.platform != "win32" and status == -signal.SIGPROF:
                late.set()
    return reply, late.is_set()


@contextmanager
def _time_limit(process: subprocess.Popen[bytes], seconds: float) -> Iterator[threading.Event]:
    """Kills the process when the time is up, and sets the event."""
    late = threading.Event()

    def give_up() -> None:
        late.set()
        process.kill()

    timer = threading.Timer(seconds, give_up)
    timer.daemon = True
    timer.start()
    try:
        yield late
    finally:
        timer.cancel()


def _offer(process: subprocess.Popen[bytes], request: bytes) -> None:
    """A process that has ended is noticed when its reply is due."""
    assert process.stdin
    with suppress(OSError):
        _send(process.stdin, request)


def _send(pipe: IO[bytes], message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(_LENGTH_BYTES) + message)
    while rest:
        rest = rest[pipe.write(rest) :]


def _receive(pipe: IO[bytes]) -> bytes | None:
    length = _take(pipe, _LENGTH_BYTES)
    return None if length is None else _take(pipe, int.from_bytes(length))


def _take(pipe: IO[bytes], size: int) -> bytes | None:
    taken = bytearray()
    while len(taken) < size:
        if not (more := pipe.read(min(size - len(taken), limits.MB))):
            return None
        taken += more
    return bytes(taken)


def serve() -> None:
    """The worker's end. An empty request asks whether it is ready."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A reader makes many small objects and few cycles, so frequent collections only cost time.
    gc.set_threshold(50_000)
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    # Whatever a library prints must not be taken for a reply.
    os.dup2(2, 1)
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        request = requests.get()
        _send(replies, request and _answer(request))


def _listen(requests: SimpleQueue[bytes]) -> None:
    """The pipe closes however the caller ends, and that ends the worker, even in the middle of a job."""
    try:
        pipe = os.fdopen(os.dup(0), "rb", buffering=0)
        while (request := _receive(pipe)) is not None:
            requests.put(request)
    finally:
        os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        job: _Job = pickle.loads(request)
        _cap_memory(job.memory)
        _set_deadline(job.seconds)
        return pickle.dumps((_Outcome.READ, job.function(job.data)))
    except InputError as error:
        return pickle.dumps((_Outcome.REFUSED, error.cause))
    except MemoryError:
        return pickle.dumps((_Outcome.FAILED, _TOO_BIG))
    except BaseException:  # A panic in a Rust library is not an Exception.
        return pickle.dumps((_Outcome.FAILED, _BROKEN))
    finally:
        _set_deadline(0)


def _set_deadline(seconds: float) -> None:
    """Neither timer needs the interpreter, which a hung library may never hand back. Zero clears them."""
    if sys.platform != "win32":
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
    if seconds:
        # Later than the caller's own timer: this one is for a worker whose caller is gone.
        faulthandler.dump_traceback_later(seconds * (CLOCK_ALLOWANCE + 1), exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # macOS refuses this limit, and so does a system that already has a lower one.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (size, resource.getrlimit(resource.RLIMIT_AS)[1]))


_worker = _Worker()
_ahead = [_Worker() for _ in range(JOBS_AHEAD)]
for _each in (_worker, *_ahead):
    atexit.register(_each.stop)
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=_each.disown)
