"""Work that runs beside the window."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

Report = Callable[[object], None]
ShouldStop = Callable[[], bool]


class Job(QThread):
    """Runs `work(report, should_stop)` in a thread. Its signals arrive in the window's thread.

    Exactly one of `succeeded` and `failed` is sent. The owner must `stop()` and `wait()` before it goes away.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(Exception)

    def __init__(self, work: Callable[[Report, ShouldStop], object], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._work = work
        self._stop = threading.Event()  # unlike requestInterruption, it holds even before the thread has started

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        """Ask the work to end soon; this does not wait."""
        self._stop.set()

    def run(self) -> None:
        try:
            result = self._work(self.progressed.emit, self._stop.is_set)
        except Exception as error:
            self.failed.emit(error)
        else:
            self.succeeded.emit(result)
