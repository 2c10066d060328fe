"""Limiting how often one link may ask. Nobody's use counts against anybody else."""

import threading
import time
from collections.abc import Hashable


class Throttle:
    """A token bucket for each key."""

    def __init__(self, burst: int, per_second: float) -> None:
        self._burst, self._per_second = burst, per_second
        self._buckets: dict[Hashable, tuple[float, float]] = {}
        self._turn = threading.Lock()

    def wait(self, key: Hashable) -> float:
        """Zero if the request may go ahead, else the seconds until one may."""
        with self._turn:
            now = time.monotonic()
            tokens, then = self._buckets.get(key, (self._burst, now))
            tokens = min(self._burst, tokens + (now - then) * self._per_second)
            self._buckets[key] = (tokens - 1 if tokens >= 1 else tokens, now)
            return 0.0 if tokens >= 1 else (1 - tokens) / self._per_second
