"""Every window test has its own settings and data folder, and fails on a stray dialog or a leaked thread.

pytest-qt itself fails a test when a slot raises.
"""

import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from wdmgui.gui.model.jobs import Job


@pytest.fixture(autouse=True)
def home(qapp, tmp_path_factory, monkeypatch):
    """The folder that stands in for the user's settings and data."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(folder / "config"))
    monkeypatch.setenv("XDG_DATA_HOME", str(folder / "data"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder / "config"))
    return folder


@pytest.fixture(autouse=True)
def empty_clipboard(qapp):
    yield
    qapp.clipboard().clear()  # the offscreen one outlives Python, and crashes at exit if it holds a Python object


@pytest.fixture(autouse=True)
def no_leaked_threads(qapp):
    before = set(threading.enumerate())
    gc.disable()  # as in the program: a collection inside a job's thread would destroy widgets there
    yield
    started = set(threading.enumerate()) - before
    for thread in started:
        thread.join(0.2)
    leaked = [thread for thread in started if thread.is_alive()]
    for job in (thread for thread in leaked if isinstance(thread, Job)):
        job.cancel()
        job.join()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    assert not leaked, "a thread was still running when the test ended"


class Dialogs:
    """Answers modal dialogs. One that nobody answers is closed, and fails the test, instead of hanging it."""

    PATIENCE = 100  # polls

    def __init__(self):
        self.texts, self.unexpected, self.answers = [], [], []
        self._waiting = (None, 0)

    def answer(self, *answers):
        """Each is the text of a message box's button, or a function that is given the dialog."""
        self.answers += answers

    def poll(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog):
            return
        text = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
        if self.answers:
            self.texts.append(text)
            answer = self.answers.pop(0)
            if callable(answer):
                answer(dialog)
            else:
                {button.text().replace("&", ""): button for button in dialog.buttons()}[answer].click()
            return
        self._waiting = (dialog, self._waiting[1] + 1 if self._waiting[0] is dialog else 0)
        if self._waiting[1] > self.PATIENCE:
            self.unexpected.append(text)
            dialog.reject()


@pytest.fixture(autouse=True)
def dialogs(qapp):
    dialogs = Dialogs()
    timer = QTimer(interval=15)
    timer.timeout.connect(dialogs.poll)
    timer.start()
    yield dialogs
    timer.stop()
    assert not dialogs.unexpected, "a dialog opened that the test did not expect"
    assert not dialogs.answers, "a dialog that the test expected did not open"
