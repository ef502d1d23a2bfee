import psutil
import pytest
from PySide6.QtCore import QEvent

from tests.gui.shell.driving import ScriptedSolver
from wdmgui.gui.model import solve_job
from wdmgui.gui.shell.window import MainWindow


@pytest.fixture
def new_window(qtbot, qapp, no_leaked_threads):
    """Makes windows, and checks that they leave no process behind."""
    windows, others = [], set(psutil.Process().children(recursive=True))

    def make():
        window = MainWindow()
        windows.append(window)
        window.showNormal()
        window.resize(1366, 740)
        with qtbot.waitActive(window):
            window.activateWindow()
        return window

    yield make
    for window in windows:
        window.shut_down(keep_work=False)
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert set(psutil.Process().children(recursive=True)) <= others


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def solver(monkeypatch):
    scripted = ScriptedSolver()
    monkeypatch.setattr(solve_job, "solve_in_process", scripted)
    return scripted
