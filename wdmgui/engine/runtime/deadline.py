"""Deadlines."""

import time


class Deadline:
    """A time limit that starts now. It may go to another process, since the monotonic clock is the machine's."""

    def __init__(self, seconds: float) -> None:
        self.seconds = min(seconds, 1e7)  # waits overflow on larger numbers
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

    def less(self, seconds: float) -> "Deadline":
        """A deadline that expires this much sooner; or later, for a negative number."""
        return Deadline(self.seconds - self.elapsed - seconds)
