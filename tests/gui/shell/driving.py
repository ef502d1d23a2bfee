"""Using the window as a person does."""

import queue
import threading

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QMenu

from wdmgui.design.model import Project
from wdmgui.engine.request import NoDesignError, Progress
from wdmgui.gui.shell.origin import Origin
from wdmgui.network import edits


def command(window, text):
    """The menu item with this text."""
    items = (item for menu in window.menuBar().findChildren(QMenu) for item in menu.actions())
    return next(item for item in items if item.iconText() == text)


def show(window, network, design=None):
    window.files.show(Project(network, design), Origin())


def add_node(window):
    window.document.edit("Add node", edits.add_node(window.document.network, 5, 5))


def open_file(qtbot, window, path):
    with qtbot.waitSignal(window.files.reading_changed, check_params_cb=lambda name: not name):
        window.files.open(path)


def press_solve(window):
    QTest.mouseClick(window.toolbar.button(window.solve_commands.solve_action), Qt.MouseButton.LeftButton)


def wait_for_solve(qtbot, window):
    qtbot.waitUntil(lambda: not window.solve_commands.solving.running, timeout=60_000)


def choosing(path):
    """An answer to a file dialog."""

    def choose(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        dialog.accept()

    return choose


class ScriptedSolver:
    """Stands in for the worker process, so that a test decides when each design arrives and how the solve ends."""

    def __init__(self):
        self.asked, self.busy, self._script = [], threading.Event(), queue.SimpleQueue()

    def report(self, design, stage="searching"):
        self._script.put(Progress(seconds=1, stage=stage, lower_bound=design.lower_bound, design=design))

    def end(self, design_or_error):
        self._script.put(design_or_error)

    def __call__(self, network, options, on_progress, should_stop):
        self.asked.append(network)
        self.busy.set()
        best = NoDesignError("Stopped before a design was found.")
        while not should_stop():
            try:
                step = self._script.get(timeout=0.005)
            except queue.Empty:
                continue
            if not isinstance(step, Progress):
                best = step
                break
            best = step.design
            on_progress(step)
        self.busy.clear()
        if isinstance(best, Exception):
            raise best
        return best
