"""Python's collection of cycles, kept to the window's thread and to pauses too short to notice."""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from wdmgui.gui.background import Job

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
        self._backlog = False
        gc.disable()
        gc.freeze()
        self._timer = QTimer(self, interval=_INTERVAL_MS)
        self._timer.timeout.connect(self.collect)  # this also gives Python's signal handlers their turn
        self._timer.start()

    def collect(self) -> None:
        due = [age for age, count in enumerate(gc.get_count()) if count > gc.get_threshold()[age] > 0]
        if self._backlog and self._unattended():
            self._backlog = False
            gc.unfreeze()
            gc.collect()
            gc.freeze()
        elif due and sum(len(gc.get_objects(age)) for age in range(due[-1] + 1)) > _MOST_EXAMINED:
            self._backlog = True
            gc.freeze()
        elif due:
            gc.collect(due[-1])

    def _unattended(self) -> bool:
        in_front = QGuiApplication.applicationState() == Qt.ApplicationState.ApplicationActive
        return not in_front and not any(job.isRunning() for job in self._window.findChildren(Job))
