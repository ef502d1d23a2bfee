"""Deadlines."""

import math
import time

_LONGEST_SECONDS = 1e7
"""Waits overflow on larger numbers."""


class Deadline:
    """A time limit that starts now. It may go to another process, since the monotonic clock is the machine's."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.seconds = min(seconds, _LONGEST_SECONDS)
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self.seconds - self.elapsed)

    @property
    def expired(self) -> bool:
        return self.elapsed >= self.seconds

    def sooner_by(self, seconds: float) -> "Deadline":
        return Deadline(self.seconds - self.elapsed - seconds)

    def later_by(self, grace_seconds: float) -> "Deadline":
        return Deadline(self.seconds - self.elapsed + grace_seconds)
