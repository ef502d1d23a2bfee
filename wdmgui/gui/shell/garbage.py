"""Python's collection of cycles, kept to the window's thread and to pauses too short to notice."""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from wdmgui.gui.model.jobs import Job

_INTERVAL_MS = 250
_MOST_EXAMINED = 25_000  # objects; about 15 ms of work


class Collector(QObject):
    """Left alone, Python collects in whichever thread is running, and a widget destroyed in a job's thread is a crash.

    A large design is some 100,000 objects, and looking them over would stall the window. So crowds are frozen instead,
    which does not keep reference counting from freeing them, and are looked over once the window is left alone.
    """

    def __init__(self, window: QObject) -> None:
        super().__init__(window)
        self._window = window
        self._backlog = self._was_working = False
        self._unfrozen = 0
        """An estimate. Counting with `gc.get_objects` would break any tuple that a job has half built."""
        gc.disable()
        gc.freeze()
        self._timer = QTimer(self, interval=_INTERVAL_MS)
        self._timer.timeout.connect(self.collect)  # this also gives Python's signal handlers their turn
        self._timer.start()

    def collect(self) -> None:
        counts, working = gc.get_count(), any(job.isRunning() for job in self._window.findChildren(Job))
        due = [age for age, count in enumerate(counts) if count > gc.get_threshold()[age] > 0]
        # A job's new design takes the place of an old one, so the count of new objects does not show it.
        if working or self._was_working or self._unfrozen + counts[0] > _MOST_EXAMINED:
            self._freeze(backlog=True)
        elif self._backlog and not self._in_front():
            gc.unfreeze()
            gc.collect()
            self._freeze(backlog=False)
        elif due:
            self._unfrozen = max(0, self._unfrozen + counts[0] - gc.collect(due[-1]))
        self._was_working = working

    def _freeze(self, backlog: bool) -> None:
        gc.freeze()
        self._backlog, self._unfrozen = backlog, 0

    def _in_front(self) -> bool:
        return QGuiApplication.applicationState() == Qt.ApplicationState.ApplicationActive
