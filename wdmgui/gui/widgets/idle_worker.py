"""Long Python work, done between events."""

from collections.abc import Iterator
from time import perf_counter

from PySide6.QtCore import QObject, QTimer, Signal

_TURN_SECONDS = 0.012


class IdleWorker(QObject):
    """Runs an iterator from the event loop, a few milliseconds at a turn.

    A thread would be worse: it holds the GIL, which a table has to take again for every cell that it paints.
    """

    advanced = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._work: Iterator[object] | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._advance)

    @property
    def finished(self) -> bool:
        return self._work is None

    def start(self, work: Iterator[object] | None) -> None:
        """Drop any earlier work. Small work is finished when this returns."""
        self._work = work
        self._timer.start()
        self._advance()

    def set_paused(self, paused: bool) -> None:
        if paused:
            self._timer.stop()
        elif self._work:
            self._timer.start()

    def _advance(self) -> None:
        deadline = perf_counter() + _TURN_SECONDS
        if not any(perf_counter() > deadline for _ in self._work or ()):
            self._work = None
            self._timer.stop()
        self.advanced.emit()
