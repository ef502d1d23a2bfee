"""Using the window as a person does."""

import queue
import threading

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from wdmgui.design.model import Project
from wdmgui.engine.runtime.request import NoDesignError, Progress
from wdmgui.gui.shell.files.origin import Origin
from wdmgui.gui.shell.help.dialogs import commands_under
from wdmgui.network import edits


def command(window, text):
    """The menu item with this text."""
    items = (item for title in window.menuBar().actions() for item in commands_under(title))
    return next(item for item in items if item.iconText().lower() == text.lower())


def show(window, network, design=None):
    window.files.show(Project(network, design), Origin())


def add_node(window):
    window.document.edit("Add node", edits.add_node(window.document.network, 5, 5))


def open_file(qtbot, window, path):
    window.files.open(path)
    qtbot.waitSignal(window.files.reading_changed).wait()


def type_keys(text):
    """To whichever widget has the focus as each key is struck."""
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter))
        QApplication.processEvents()


def drag(widget, start, end):
    QTest.mousePress(widget, Qt.MouseButton.LeftButton, pos=start)
    for point in ((start + end) / 2, end):
        QTest.mouseMove(widget, point)
    QTest.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end)


def press_solve(window):
    QTest.mouseClick(window.toolbar.button(window.solve_commands.solve_action), Qt.MouseButton.LeftButton)


def wait_for_solve(qtbot, window):
    qtbot.waitUntil(lambda: not window.solve_commands.runner.running, timeout=60_000)


def choosing(path):
    """An answer to a file dialog."""

    def choose(dialog):
        dialog.selectedFiles = lambda: [str(path)]  # typing it would race with the dialog's own reading of the folder
        dialog.done(dialog.DialogCode.Accepted)

    return choose


class ScriptedSolver:
    """Stands in for the worker process, so that a test decides when each design arrives and how the solve ends."""

    def __init__(self):
        self.asked, self.busy, self._script = [], threading.Event(), queue.SimpleQueue()

    def report(self, design, stage="searching"):
        self._script.put(Progress(seconds=1, stage=stage, lower_bound=design.lower_bound, design=design))

    def end(self, design_or_error):
        self._script.put(design_or_error)

    def __call__(self, network, options, on_progress, should_stop, start=None):
        self.asked.append(network)
        self.start = start
        self.options = options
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
